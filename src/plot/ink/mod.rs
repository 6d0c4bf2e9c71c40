//! Drawing tools that know nothing of optimisation.

mod axes;
mod camera;
mod clip;
mod cloud;
pub mod drape;
mod figure;
mod frame;
mod key;
mod label;
mod margin;
mod pen;
mod render;
mod simplify;
mod style;
mod text;

pub use axes::{Axis, NAME_ROW, TICK_ROW, draw_axes, left_margin, name_across, tick_level};
pub use camera::Camera;
pub use clip::last_inside;
pub use cloud::Cloud;
pub use figure::{Align, Figure, Grip, Point, Raster, Shape};
pub use frame::{Frame, Span, rectangle};
pub use key::Key;
pub use margin::{Margin, Tag};
pub use pen::{Dash, Pen, Stroke};
pub use render::{SUBPIXELS, render};
pub use simplify::squared_distance_to_segment;
pub use style::{Color, Style};
pub use text::{Patch, shortened, text_width, unbroken, wrapped};
