//! The jobs on whole scenarios, lessons and files, and the list of all that a worker can do.

mod book;
mod code_check;
mod exports;
mod handout;
mod marking;
mod opening;
mod report;
mod statements;
mod thumbnail;

pub use book::WriteCourse;
pub use exports::{WriteCsv, WritePython, WriteSvg};
pub use handout::WriteHandout;
pub use marking::{Mark, SEEDS, with_free_settings};
#[cfg(test)]
pub use marking::{true_trend, true_value, verdict};
pub use opening::{Opened, is_lesson, open, reread_table};
pub use report::report;
pub use thumbnail::DrawThumbnail;

use crate::compute::jobs::{
    FillMap, MeasureRuns, ReadSheet, RecordRun, Solve, SummariseRuns, SweepSizes, TraceContours,
};
use crate::compute::{Handler, Server, handler, restore_problem};

/// Multiplications that stand for any job that is sure to be worth sending to a worker.
const LARGE_WORK: f64 = 1e8;

pub fn worker() -> Server {
    static JOBS: &[Handler] = &[
        handler::<Solve>(),
        handler::<RecordRun>(),
        handler::<SummariseRuns>(),
        handler::<MeasureRuns>(),
        handler::<SweepSizes>(),
        handler::<FillMap>(),
        handler::<TraceContours>(),
        handler::<Mark>(),
        handler::<WriteHandout>(),
        handler::<WriteCourse>(),
        handler::<WritePython>(),
        handler::<WriteCsv>(),
        handler::<WriteSvg>(),
        handler::<DrawThumbnail>(),
        handler::<opening::Recognise>(),
    ];
    Server::new(JOBS, Some(restore_problem))
}

pub fn table_reader() -> Server {
    static JOBS: &[Handler] = &[handler::<ReadSheet>()];
    Server::new(JOBS, None)
}
