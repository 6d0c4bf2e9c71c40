//! A scenario with its problem solved, and what follows from that at once.

use crate::catalog::lane_names;
use crate::catalog::tuning::slider_span;
use crate::plot::Plane;
use crate::problem::Problem;
use crate::run::{Experiment, checkpoints};
use crate::scenario::{Panel, Proof, Scenario};
use crate::theory::fitting_proof;
use std::rc::Rc;

/// The scenario in the plots. It lags behind the controls while a large problem is being solved.
pub struct Shown {
    pub scenario: Rc<Scenario>,
    pub problem: Rc<Problem>,
    pub plane: Plane,
    /// The times that the playhead stops at: steps, or evaluations under a budget.
    pub timeline: Vec<u64>,
    pub names: Vec<String>,
    pub lanes: Vec<ShownLane>,
}

pub struct ShownLane {
    pub experiment: Experiment,
    pub checkpoints: Vec<u64>,
    pub slider_span: (f64, f64),
}

impl Shown {
    pub(super) fn new(scenario: &Rc<Scenario>, problem: Rc<Problem>) -> Self {
        let lane = |index| {
            let experiment = Experiment::new(scenario, &problem, index);
            let slider_span = slider_span(&experiment.lane, &problem);
            ShownLane { checkpoints: experiment.checkpoints(), slider_span, experiment }
        };
        Self {
            plane: Plane::new(scenario, &problem),
            timeline: checkpoints(&problem, scenario.budget().unwrap_or(scenario.steps())),
            names: lane_names(scenario, problem.constants.smoothness),
            lanes: (0..scenario.lanes.len()).map(lane).collect(),
            scenario: scenario.clone(),
            problem,
        }
    }

    /// The statement that the panel or the trajectory plot is to show.
    pub fn proof(&self) -> Option<Proof> {
        let view = &self.scenario.view;
        match view.panel {
            _ if !self.problem.outline.offers.theory => None,
            Panel::Proof => Some(view.proof.unwrap_or(fitting_proof(&self.scenario.lanes[view.focus]))),
            _ => view.proof.filter(|&proof| proof == Proof::CyclicPass),
        }
    }
}

/// The fractional index of `time` in the increasing list `times`.
pub fn locate(times: &[u64], time: f64) -> f64 {
    let index = times.partition_point(|&tick| tick as f64 <= time).saturating_sub(1);
    match times.get(index..index + 2) {
        Some(&[from, to]) => index as f64 + (time - from as f64) / (to - from) as f64,
        _ => index as f64,
    }
}
