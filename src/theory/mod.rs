//! What can be said of a lane without running it: bounds, exact expectations and step-size limits.

mod bounds;
mod closed_form;
mod expectation;
mod facts;
mod momentum;
mod prediction;
mod proofs;
mod reaching;
mod stability;
mod theorem;

pub use bounds::theorems;
pub use closed_form::cyclic_frame;
pub use expectation::{Expectation, expectation, expectation_refusal};
pub use momentum::MomentumRates;
pub use prediction::{Prediction, Wanted, predict};
pub use proofs::{
    Moment, OneStep, Outcome, Pass, Reference, Scatter, Term, fitting_proof, one_step, scatter,
};
pub use reaching::{Crossing, Promise, Target, first_at_or_below};
pub use stability::{Landmark, landmarks, stability_limit};
pub use theorem::{Bounded, Hypothesis, Theorem};

use crate::method::StepSizes;
use crate::problem::Problem;
use crate::scenario::Lane;

/// A lane on a problem.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub problem: &'a Problem,
    pub lane: &'a Lane,
    pub start: &'a [f64],
    /// The standard deviation of each entry of x₀ about `start`.
    pub start_spread: f64,
    pub steps: u64,
    /// The scenario's steps, which a schedule knows as T.
    pub horizon: u64,
}

impl Case<'_> {
    pub fn step_sizes(self) -> StepSizes {
        StepSizes::of(self.lane, self.problem.outline.rows, self.horizon)
    }
}

#[cfg(test)]
mod expectation_tests;
#[cfg(test)]
mod schedule_tests;
#[cfg(test)]
mod tests;
