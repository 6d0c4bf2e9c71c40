//! Carrying out an edit: admitting it, saying what else it changed, and following it on the screen.

use super::edit::Circumstances;
use super::history::UndoStep;
use super::remarks::side_effects;
use super::{Edit, Lab, Notice, Pane, ViewChange};
use crate::scenario::Group;
use crate::scenario::{Companion, Guide, Panel, Scenario};

impl Lab {
    pub(super) fn edit(&mut self, edit: &Edit, undo_step: UndoStep) -> bool {
        if let Some(refusal) = self.lock_refusal(edit) {
            self.screen.say(Some(refusal));
            return false;
        }
        let mut next = Scenario::clone(&self.scenario);
        let problem = self.engine.solved(&next.problem);
        let circumstances =
            Circumstances { problem: problem.as_deref(), window: self.window(), own_sizes: &self.own_sizes };
        if let Err(complaint) = edit.apply(&mut next, &circumstances) {
            self.screen.say(Some(complaint));
            return false;
        }
        if next.is_same(&self.scenario) {
            self.screen.notice = None;
            return false;
        }
        let before = self.scenario.clone();
        let is_committed = self.commit(next, undo_step);
        if is_committed {
            self.remark_on(edit, &before, &self.scenario.clone());
            self.follow_up(edit, undo_step);
            self.follow_with_editor(edit);
            self.note_untuned(edit, problem.is_some());
        }
        // Where no answer is to be recorded, whoever changes a setting wants to see what the change does.
        let is_setting = !matches!(edit, Edit::View(_) | Edit::Window(_) | Edit::Seed(_));
        if is_committed && is_setting && self.is_asking && !self.awaits_prediction() {
            self.is_asking = false;
            self.attempt.is_revealed = self.task().is_some_and(|task| task.name().is_none());
        }
        is_committed
    }

    pub(super) fn remark_on(&mut self, edit: &Edit, before: &Scenario, after: &Scenario) {
        if let Some(text) = side_effects(edit, before, after) {
            self.screen.notice = Some(Notice::undoable(text));
        }
    }

    fn follow_up(&mut self, edit: &Edit, undo_step: UndoStep) {
        match *edit {
            Edit::Row(ref change) => self.screen.row = change.row(),
            Edit::Set { group: Group::Step(_), field: "size", value } => {
                if undo_step == UndoStep::Joined {
                    self.own_sizes.pop();
                }
                self.own_sizes.push(value);
            }
            Edit::StepRule(lane, _) => self.own_sizes.push(self.scenario.lanes[lane].step.size()),
            Edit::View(ViewChange::Panel(panel)) => {
                self.screen.tab = (panel != Panel::None).then_some(Pane::Panel)
            }
            Edit::View(
                ViewChange::Companion(Companion::ControlVariate) | ViewChange::Guide(Guide::Residuals, true),
            ) => self.screen.tab = Some(Pane::Companion),
            Edit::RemoveLane(_) => self.screen.enlarged = None,
            _ => {}
        }
    }

    /// Those whose step size the user did not set.
    pub(super) fn lanes_with_derived_sizes(&self) -> Vec<usize> {
        let lanes = &self.scenario.lanes;
        (0..lanes.len()).filter(|&lane| !self.own_sizes.contains(&lanes[lane].step.size())).collect()
    }

    fn note_untuned(&mut self, edit: &Edit, is_solved: bool) {
        match *edit {
            Edit::Formula(_) | Edit::Layers(_) => {
                self.untuned = self.lanes_with_derived_sizes();
                self.tuning_cause = Some(edit.clone());
            }
            Edit::RemoveLane(removed) => {
                self.untuned.retain(|&lane| lane != removed);
                self.untuned.iter_mut().filter(|lane| **lane > removed).for_each(|lane| *lane -= 1);
            }
            Edit::Method(lane, _) if !is_solved && self.lanes_with_derived_sizes().contains(&lane) => {
                self.untuned.push(lane);
                self.tuning_cause = Some(edit.clone());
            }
            _ => {}
        }
    }
}
