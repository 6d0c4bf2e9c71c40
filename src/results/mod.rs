//! The results that a scenario calls for, kept up to date, and the scene that plots draw from them.

mod engine;
mod lane_results;
mod offscreen;
mod readings;
mod shown;
mod slot;

pub use engine::{Engine, Framing};
pub use offscreen::Offscreen;
pub use readings::{quoted, reading, value_in};
pub use shown::locate;
pub use slot::Turn;
