//! Small controls that the views share.

mod basics;
mod code_box;
mod file_input;
mod maths;
mod measured;
mod modal;
mod plot_canvas;
mod popover;
mod select;
mod setting;
mod slider;
mod source_box;
mod switch;
mod text_box;
mod thumbnail;
mod translatable;

pub use basics::{Icon, button, icon_button, menu_button, slot, swatch, toggle};
pub use code_box::CodeBox;
pub use file_input::file_input;
pub use maths::{prose, prose_line, quantity, term, typeset};
pub use measured::Measured;
pub use modal::Modal;
pub use plot_canvas::{enlarge_button, inset_plot, plot_canvas};
pub use popover::{Opener, popover};
pub use select::{choice_select, select};
pub use setting::setting_controls;
pub use slider::{Slider, Track};
pub use source_box::{SourceBox, show_line};
pub use switch::Switch;
pub use text_box::{TextBox, is_settled_box};
pub use thumbnail::thumbnail;
pub use translatable::translatable;
