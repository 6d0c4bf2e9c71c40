//! What comes in from outside: addresses, the browser's history, and files.

mod address;
mod opening;
mod visit;

pub use address::follow;
pub use opening::{open_faulty_draft, open_file};
pub use visit::Visit;
