//! The browser's part in computing: the page's ways to its workers, a worker's own loop, and work in turns.

mod pools;
mod turns;
mod worker;

pub use pools::connect;
pub use turns::{in_turns, while_wanted};
pub use worker::{serve_jobs, serve_tables};
