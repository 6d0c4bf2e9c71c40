//! What is known of the experiment besides its scenario: where its table came from, and who set its step sizes.

use super::Edit;
use crate::catalog::tuning::with_lanes_tuned;
use crate::import::Imported;
use crate::lab::Lab;
use crate::scenario::{Group, Scenario, limits};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Setup {
    /// The lanes whose step sizes are to be derived once the problem is solved.
    untuned: Vec<usize>,
    /// The edit that called for that, if it was not the opening of a new problem.
    tuning_cause: Option<Edit>,
    /// For each lane, whether the user set its step size herself. A change of method then leaves it alone.
    pub(super) is_size_own: [bool; limits::LANES],
    /// The table that the scenario came from, while its panel is open.
    pub imported: Option<Rc<Imported>>,
    /// Set while an imported table of classes is first solved.
    pub(super) needs_minimiser: bool,
}

impl Setup {
    pub(super) fn new(untuned: Vec<usize>) -> Self {
        Self { untuned, ..Self::default() }
    }

    pub(super) fn lanes_with_derived_sizes(&self, scenario: &Scenario) -> Vec<usize> {
        (0..scenario.lanes.len()).filter(|&lane| !self.is_size_own[lane]).collect()
    }

    /// `edit` has turned `before` into `after`, on a problem that was or was not solved by then.
    pub(super) fn note(&mut self, edit: &Edit, before: &Scenario, after: &Scenario, is_solved: bool) {
        match *edit {
            Edit::Set { group: Group::Step(lane), field: "size", .. }
            | Edit::StepRule(lane, _)
            | Edit::Pair { lane, .. } => self.is_size_own[lane] = true,
            Edit::Formula(_) | Edit::Layers(_) | Edit::Variances(_) | Edit::Set { field: "degree", .. } => {
                self.untuned = self.lanes_with_derived_sizes(after);
                self.tuning_cause = Some(edit.clone());
            }
            Edit::AddLane => self.is_size_own[before.lanes.len()] = self.is_size_own[before.lanes.len() - 1],
            Edit::RemoveLane(removed) => {
                self.is_size_own[removed] = false;
                self.is_size_own[removed..].rotate_left(1);
                self.untuned.retain(|&lane| lane != removed);
                self.untuned.iter_mut().filter(|lane| **lane > removed).for_each(|lane| *lane -= 1);
            }
            Edit::Method(lane, _) | Edit::Adopt(lane, _) => {
                self.is_size_own[lane] &= before.lanes[lane].step.size() == after.lanes[lane].step.size();
                if !is_solved && !self.is_size_own[lane] && matches!(edit, Edit::Method(..)) {
                    self.untuned.push(lane);
                    self.tuning_cause = Some(edit.clone());
                }
            }
            _ => {}
        }
    }
}

impl Lab {
    /// Derives the step sizes that wait for the problem. Returns whether the lanes can be run yet.
    pub(in crate::lab) fn tune(&mut self) -> bool {
        if self.setup.untuned.is_empty() {
            return true;
        }
        if let Some(problem) = self.engine.solved(&self.scenario.problem) {
            let tuned = with_lanes_tuned(&self.scenario, &std::mem::take(&mut self.setup.untuned), &problem);
            if let Some(edit) = self.setup.tuning_cause.take() {
                self.remark_on(&edit, &self.scenario.clone(), &tuned);
            }
            self.scenario = Rc::new(tuned);
            return true;
        }
        let Some(unsolved) = self.engine.unsolved(&self.scenario.problem) else { return false };
        let tuned = with_lanes_tuned(&self.scenario, &self.setup.untuned, &unsolved);
        if self.setup.tuning_cause.is_none() && tuned.lanes != self.scenario.lanes {
            self.scenario = Rc::new(tuned);
        }
        true
    }
}
