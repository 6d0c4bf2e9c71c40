//! Drawing tools that know nothing of optimisation.

mod axes;
mod clip;
mod figure;
mod frame;
mod label;
mod pen;
mod render;
mod style;

pub use axes::{Axis, draw_axes, left_margin};
pub use figure::{Align, Figure, Grip, Point, Shape, text_width};
pub use frame::{Frame, Span};
pub use pen::{Dash, Pen, Stroke};
pub use render::{SUBPIXELS, render};
pub use style::{Color, Style};
