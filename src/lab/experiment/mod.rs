//! The experiment: opening one, changing it, and what is known of it besides its scenario.

mod applying;
mod budget;
mod edit;
mod importing;
mod lane_changes;
mod own_rules;
mod painting;
mod remarks;
mod rows;
mod setup;
mod view_change;

#[cfg(test)]
pub use edit::Circumstances;
pub use edit::Edit;
pub use painting::Painting;
pub use rows::{MOST_LISTED_VALUES, RowEdit, as_table, editing_refusal};
pub use setup::Setup;
pub use view_change::ViewChange;

use super::history::UndoStep;
use super::{Lab, Transport};
use crate::admit::admit;
use crate::catalog;
use crate::import::Imported;
use crate::scenario::{Checked, Scenario, View};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Experimenting {
    Load(Rc<Scenario>),
    ChooseProblem(usize),
    Import(Rc<Imported>),
    CloseImport,
    /// Scans a square picture, on the scan that is open or on the usual one.
    Scan(Rc<Vec<f64>>),
    /// Takes the next step on `row`, in one lane or in all that sample.
    Sample {
        lane: Option<usize>,
        row: usize,
    },
    /// Cuts a lane's step size from the paused step on.
    Cut(usize),
    Pin,
}

impl Lab {
    pub(super) fn experiment(&mut self, action: Experimenting) {
        match action {
            Experimenting::Load(scenario) => {
                if self.load(Rc::unwrap_or_clone(scenario), vec![]).is_ok() {
                    self.course.place = None;
                }
            }
            Experimenting::ChooseProblem(entry) => self.choose_problem(entry),
            Experimenting::Import(imported) => self.import(imported),
            Experimenting::CloseImport => self.setup.imported = None,
            Experimenting::Scan(picture) => self.scan(picture),
            Experimenting::Sample { lane, row } => self.sample(lane, row),
            // A ghost would give a hidden run away.
            Experimenting::Pin if self.course.is_asking() => {}
            Experimenting::Pin => {
                if let Some(range) = self.with_scene(self.style(), None, crate::plot::progress_range) {
                    self.edit(&Edit::Pin(range), UndoStep::New);
                }
            }
            Experimenting::Cut(lane) => {
                if let Some(at) = self.step_to_cut_at(lane) {
                    self.edit(&Edit::Cut(lane, at), UndoStep::New);
                }
            }
        }
    }

    /// Makes `next` the scenario, unless it is refused. The reason is then shown, and returned.
    pub(super) fn commit(&mut self, next: Scenario, undo_step: UndoStep) -> Checked {
        let admission = admit(&next, Some(&self.scenario));
        self.screen.say(admission.clone().err());
        admission?;
        if undo_step == UndoStep::New {
            self.history.push(self.snapshot());
        }
        self.scenario = Rc::new(next);
        Ok(())
    }

    /// Begins afresh on `scenario`. The step sizes of the lanes in `untuned` are to be derived from its problem.
    pub(super) fn load(&mut self, scenario: Scenario, untuned: Vec<usize>) -> Checked {
        self.commit(scenario, UndoStep::New)?;
        self.setup = Setup::new(untuned);
        self.screen.open = Default::default();
        self.code_editor = Default::default();
        // It is not the experiment that an open question is about.
        self.course.attempt.shows_run = true;
        self.arrivals += 1;
        self.cue();
        Ok(())
    }

    /// The new problem brings its own lanes, and keeps what is switched on.
    fn choose_problem(&mut self, entry: usize) {
        let Some(entry) = catalog::problems().get(entry) else { return };
        let mut scenario = entry.scene.scenario.clone();
        let (old, new) = (&self.scenario.view, &mut scenario.view);
        // What the last scene switched on for itself is not the user's choice.
        let given = catalog::problem_entry(&self.scenario.problem)
            .map_or(View::default(), |entry| entry.scene.scenario.view.clone());
        new.overlay |= old.overlay && !given.overlay;
        new.expectation |= old.expectation && !given.expectation;
        let View { panel, bounds, sweep, surface, turn, map, .. } = *old;
        scenario.view = View { panel, bounds, sweep, surface, turn, ..scenario.view };
        scenario.view.map =
            map.filter(|mapped| scenario.lanes.iter().any(|lane| mapped.field_of(lane).is_some()));
        self.load_with_own_rules(scenario, entry.scene.derived_lanes.clone()).ok();
    }

    fn scan(&mut self, picture: Rc<Vec<f64>>) {
        let is_scan = |scenario: &Scenario| scenario.problem.outline().offers.true_image;
        let usual = catalog::problems().iter().position(|entry| is_scan(&entry.scene.scenario));
        if let Some(usual) = usual.filter(|_| !is_scan(&self.scenario)) {
            self.choose_problem(usual);
            self.course.place = None;
        }
        if self.edit(&Edit::Paint(Painting::Picture(picture)), UndoStep::New) {
            self.cue();
        }
    }

    fn sample(&mut self, lane: Option<usize>, row: usize) {
        self.command(Transport::Pause);
        let k = self.playhead.destination() as u64;
        let histories = self.engine.rows_so_far(lane, k);
        if self.edit(&Edit::Listed { histories, row, k }, UndoStep::New) {
            self.plan();
            self.playhead.rest_at(k as f64);
            self.command(Transport::GlideTo(k as f64 + 1.0));
        }
    }

    /// The step from which a lane's step size can be cut: the one that it is paused at, short of both ends.
    pub fn step_to_cut_at(&self, lane: usize) -> Option<u64> {
        let shown = self.engine.shown().filter(|_| !self.playhead.is_playing())?;
        let k = self.engine.step_at(lane, self.playhead.destination())?;
        (k > 0 && k < shown.lanes[lane].experiment.steps && !self.playhead.is_at_end(&shown.timeline))
            .then_some(k)
    }
}

#[cfg(test)]
mod import_tests;
