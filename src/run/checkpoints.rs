//! The steps at which a run is recorded. Measuring costs a pass over the data, so long runs are thinned.

use crate::problem::Problem;
use crate::scenario::limits::RECORDS;
use crate::scenario::{Form, Lane, Outline};
use serde::{Deserialize, Serialize};

/// Multiplications to spend on measuring a thinned run.
const MEASURING: usize = 30_000_000;
/// Numbers to keep of a run whose iterates are large.
const KEPT: usize = 1_500_000;

/// How closely the runs on a problem are recorded.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Recording {
    /// About how many records a thinned run has.
    room: u64,
    is_toy: bool,
}

impl Recording {
    fn new(outline: &Outline, gap_work: usize) -> Self {
        let room = match outline.form {
            Form::Plain | Form::Pairs => (MEASURING / gap_work).clamp(60, 1200),
            Form::Scan { .. } => (KEPT / outline.dimension()).clamp(100, 400),
            Form::Network { weights } => (MEASURING / 3 / gap_work).min(KEPT / weights).clamp(60, 400),
        };
        Self { room: room as u64, is_toy: outline.is_toy() && !outline.is_network() }
    }

    /// For results that are handed over whole. Each record of a scan is then an image to copy, and a pass to measure.
    pub fn brief(self, outline: &Outline) -> Self {
        if !outline.offers.cheap_gap { Self { room: 10, ..self } } else { self }
    }

    pub fn of(problem: &Problem) -> Self {
        Self::new(&problem.outline, problem.gap_work())
    }

    /// Before the problem is solved. Solving can only find a gap dearer to measure, which leaves fewer records.
    pub fn foreseen(outline: &Outline) -> Self {
        Self::new(outline, outline.gap_work())
    }

    /// In increasing order, from 0 to `steps`.
    pub fn checkpoints(self, lane: &Lane, steps: u64) -> Vec<u64> {
        let mut checkpoints = self.shared(steps);
        let shared = checkpoints.len();
        // SVRG's bound speaks only of its snapshots, so as many of those are added as there is room for.
        if let Some(inner) = lane.method.epoch_length() {
            for epoch in self.thinned(steps / inner) {
                checkpoints.push(epoch * inner);
            }
        }
        checkpoints.extend(lane.changes.iter().map(|change| change.at).filter(|&at| at < steps));
        if checkpoints.len() > shared {
            checkpoints.sort_unstable();
            checkpoints.dedup();
        }
        checkpoints
    }

    fn shared(self, steps: u64) -> Vec<u64> {
        if self.is_toy && steps <= RECORDS {
            return (0..=steps).collect();
        }
        self.thinned(steps)
    }

    /// Every count up to `last` if there is room. Otherwise the first ones, then strides that grow
    /// geometrically up to an even spacing: both a linear and a logarithmic axis are then well covered.
    fn thinned(self, last: u64) -> Vec<u64> {
        if last <= self.room {
            return (0..=last).collect();
        }
        let first = self.room / 10;
        let even_stride = (2 * last).div_ceil(self.room);
        let mut counts = vec![0];
        let mut count = 0;
        while count < last {
            let stride = (2 * count / first).saturating_sub(1).clamp(1, even_stride);
            count = last.min(count + stride);
            counts.push(count);
        }
        counts
    }
}

/// The steps at which every lane on `problem` is recorded. [`super::Experiment::checkpoints`] has all of one lane's.
pub fn checkpoints(problem: &Problem, steps: u64) -> Vec<u64> {
    Recording::of(problem).shared(steps)
}
