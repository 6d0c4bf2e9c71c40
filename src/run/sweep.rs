//! The final gap of a lane at each of many step sizes, with the same random draws.

use super::{Experiment, is_in_range};
use crate::base::pace::spend;
use crate::method::Swarm;
use serde::{Deserialize, Serialize};

pub const SWEEP_POINTS: usize = 97;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SweepPoint {
    pub size: f64,
    /// `None` if the run diverged.
    pub final_gap: Option<f64>,
}

/// The steps at which a trial is checked. Under a budget it must end where the lane's own run would.
fn stops(experiment: &Experiment) -> Vec<u64> {
    if experiment.budget.is_some() {
        return experiment.checkpoints();
    }
    let next = |&k: &u64| (k < experiment.steps).then(|| experiment.steps.min(2 * k + 64));
    std::iter::successors(Some(0), next).collect()
}

/// The sizes are spread geometrically over `span`. `blow_up` is the experiment's.
pub async fn sweep_point(
    experiment: &Experiment,
    span: (f64, f64),
    point: usize,
    blow_up: f64,
) -> SweepPoint {
    let size = span.0 * libm::pow(span.1 / span.0, point as f64 / (SWEEP_POINTS - 1) as f64);
    let mut trial = experiment.clone();
    trial.lane.step = trial.lane.step.with_size(size);
    SweepPoint { size, final_gap: gap_after(&trial, &mut trial.swarm(1), trial.steps, blow_up).await }
}

/// Runs on to step `last`, or to the end of the budget. `None` if the run has diverged.
pub(super) async fn gap_after(trial: &Experiment, swarm: &mut Swarm, last: u64, blow_up: f64) -> Option<f64> {
    for k in stops(trial) {
        if swarm.k() >= last || !is_in_range(swarm.iterates()) || trial.has_spent_budget(swarm) {
            break;
        }
        swarm.advance_to(k.min(last)).await;
    }
    let gap = trial.problem.gap(swarm.iterates());
    spend(trial.problem.gap_work()).await;
    (is_in_range(swarm.iterates()) && gap.abs() <= blow_up).then_some(gap)
}
