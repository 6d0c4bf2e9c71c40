//! Runs of a lane, and what is recorded of them.

mod anatomy;
mod checkpoints;
mod ensemble;
mod gauge;
mod inspection;
mod map;
mod sweep;
mod trace;
mod watch;

pub use anatomy::{Anatomy, Section, dissect};
pub use checkpoints::{Recording, checkpoints};
pub use ensemble::{Ensemble, Gathering, Reading, Summary, gather, measure_runs};
pub use gauge::{Gauge, is_measurable, unseen_counterpart};
pub use inspection::{Inspection, Questions, inspect};
pub use map::{Grid, MAP_NODES, is_noisy, map_nodes};
pub use sweep::{SWEEP_POINTS, SweepPoint, sweep_point};
pub use trace::{Cause, Trace, record};
pub use watch::{Watch, Watched, watch};

use crate::base::pace::{finish, spend};
use crate::base::random::{Purpose, Random};
use crate::base::vector::{is_in_range, largest};
use crate::method::{StepSizes, Swarm, as_typed, step_work_on, steps_allowed, steps_within};
use crate::problem::Problem;
use crate::scenario::{Code, Lane, Quantity, Scenario, wire};
use crate::theory::Case;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// A run whose gap ends this many times above the problem's own scale has diverged.
const BLOW_UP: f64 = 1e6;

/// Multiplications between two parts of a result that is sent as it grows.
const PART_WORK: f64 = 1e6;

/// All that decides a lane's iterates. It travels to a worker without its problem.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Experiment<On = Rc<Problem>> {
    pub problem: On,
    #[serde(with = "wire::json")]
    pub lane: Lane,
    pub start: Vec<f64>,
    /// Zero unless there are several runs.
    pub start_spread: f64,
    pub steps: u64,
    /// The scenario's steps, if it gives any.
    pub step_limit: Option<u64>,
    /// The cost at which the run stops early.
    pub budget: Option<u64>,
    pub seed: u32,
    pub recording: Recording,
}

impl<On> Experiment<On> {
    pub fn on<Other>(&self, problem: Other) -> Experiment<Other> {
        let Self { start_spread, steps, step_limit, budget, seed, recording, .. } = *self;
        let (lane, start) = (self.lane.clone(), self.start.clone());
        Experiment { problem, lane, start, start_spread, steps, step_limit, budget, seed, recording }
    }
}

impl Experiment {
    pub fn new(scenario: &Scenario, problem: &Rc<Problem>, lane: usize) -> Self {
        let lane = Lane { label: String::new(), ..scenario.lanes[lane].clone() };
        let steps = steps_allowed(scenario, &lane);
        let budget = scenario.budget();
        Self {
            problem: problem.clone(),
            lane,
            start: scenario.feasible_start(),
            start_spread: if scenario.runs > 1 { scenario.start_spread } else { 0.0 },
            steps,
            step_limit: scenario.step_limit,
            budget,
            seed: scenario.seed,
            recording: Recording::of(problem),
        }
    }

    /// What a schedule knows as T.
    pub fn horizon(&self) -> u64 {
        self.step_limit.unwrap_or(self.steps)
    }

    /// Another lane, on the same budget.
    pub fn with_lane(&self, lane: Lane) -> Self {
        Self {
            steps: steps_within(self.step_limit, self.budget, &lane, &self.problem.outline),
            lane,
            ..self.clone()
        }
    }

    pub fn case(&self) -> Case<'_> {
        Case {
            problem: &self.problem,
            lane: &self.lane,
            start: &self.start,
            start_spread: self.start_spread,
            steps: self.steps,
            horizon: self.horizon(),
        }
    }

    /// The same lane, run by `code`.
    pub fn with_code(&self, code: Code) -> Self {
        Self { lane: as_typed(&self.lane, code), ..self.clone() }
    }

    pub fn step_sizes(&self) -> StepSizes {
        self.case().step_sizes()
    }

    pub fn has_spent_budget(&self, swarm: &Swarm) -> bool {
        self.budget.is_some_and(|budget| swarm.cost() >= budget)
    }

    /// The steps at which the run is recorded.
    pub fn checkpoints(&self) -> Vec<u64> {
        self.recording.checkpoints(&self.lane, self.steps)
    }

    /// Multiplications in the steps of one run, roughly.
    pub fn stepping_work(&self) -> f64 {
        self.steps as f64 * step_work_on(&self.lane, &self.problem) as f64
    }

    /// The same in measuring it at every checkpoint.
    pub fn measuring_work(&self, quantity: Quantity) -> f64 {
        let quantities = [quantity].into_iter().chain(unseen_counterpart(quantity, &self.problem));
        let each: usize = quantities.map(|quantity| Gauge::work_of(self, quantity)).sum();
        self.checkpoints().len() as f64 * (20 + each) as f64
    }

    pub fn swarm(&self, runs: usize) -> Swarm {
        finish(self.swarm_of(0..runs))
    }

    /// Each run's x₀ depends on the seed and its number alone, so all lanes share them.
    async fn swarm_of(&self, runs: Range<usize>) -> Swarm {
        let mut starts = self.start.repeat(runs.len());
        for (run, start) in runs.clone().zip(starts.chunks_exact_mut(self.start.len())) {
            if run > 0 && self.start_spread > 0.0 {
                let mut random = Random::new(self.seed, run as u32, Purpose::Starts);
                for entry in start.iter_mut() {
                    *entry += self.start_spread * random.normal();
                }
                self.problem.outline.regulariser.project(start);
                spend(60 * start.len()).await;
            }
        }
        Swarm::new(&self.problem, &self.lane, self.horizon(), starts, self.seed, runs)
    }

    /// The size of gap that counts as divergence.
    pub fn blow_up(&self) -> f64 {
        let problem = &self.problem;
        let sizes = [
            problem.gap(&self.start),
            // A quadratic's gap does not cancel, so the origin sets no more than the scale of rounding.
            problem.value(&vec![0.0; self.start.len()])
                * if problem.quadratic.is_some() { 1e-16 } else { 1.0 },
            problem.optimum.value.unwrap_or(1.0),
            problem.added_noise() * problem.added_noise(),
        ];
        BLOW_UP * largest(sizes.map(f64::abs).into_iter().filter(|size| size.is_finite()))
    }
}

#[cfg(test)]
mod tests;
