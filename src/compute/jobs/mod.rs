//! The jobs on a problem and its lanes, and how the large ones are cut into parts.

mod contours;
mod ensemble;
mod map;
mod sheet;
mod solve;
mod sweep;
mod trace;

pub use contours::TraceContours;
pub use ensemble::{MeasureRuns, SummariseRuns, ensemble, ensemble_work};
pub use map::{FillMap, map};
pub use sheet::{ReadSheet, read_sheet};
pub use solve::{Solve, SolvedSpec, solve, unsolved};
pub use sweep::{SweepSizes, sweep};
pub use trace::{RecordRun, trace, trace_work};
