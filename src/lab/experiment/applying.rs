//! Carrying out an edit: admitting it, saying what else it changed, and following it on the screen.

use super::edit::Circumstances;
use super::remarks::side_effects;
use super::{Edit, ViewChange};
use crate::lab::history::UndoStep;
use crate::lab::{Lab, Notice, Pane, Unfolded};
use crate::scenario::{Companion, Guide, Panel, Scenario};

impl Lab {
    pub(in crate::lab) fn edit(&mut self, edit: &Edit, undo_step: UndoStep) -> bool {
        if let Some(refusal) = self.lock_refusal(edit) {
            self.screen.say(Some(refusal));
            return false;
        }
        let mut next = Scenario::clone(&self.scenario);
        let problem = self.engine.solved(&next.problem);
        let circumstances = Circumstances {
            problem: problem.as_deref(),
            window: self.window(),
            is_size_own: self.setup.is_size_own,
        };
        if let Err(complaint) = edit.apply(&mut next, &circumstances) {
            self.screen.say(Some(complaint));
            return false;
        }
        if next.is_same(&self.scenario) {
            self.screen.notice = None;
            return false;
        }
        let before = self.scenario.clone();
        let is_committed = self.commit(next, undo_step).is_ok();
        if is_committed {
            self.remark_on(edit, &before, &self.scenario.clone());
            self.follow_up(edit);
            self.follow_with_editor(edit);
            self.setup.note(edit, &before, &self.scenario, problem.is_some());
        }
        // Where no answer is to be recorded, whoever changes a setting wants to see what the change does.
        let is_setting = !matches!(edit, Edit::View(_) | Edit::Window(_) | Edit::Seed(_));
        if is_committed && is_setting && self.course.is_asking() && !self.awaits_prediction() {
            self.course.attempt.shows_run = true;
            self.course.attempt.is_revealed = self.course.task().is_some_and(|task| task.name().is_none());
        }
        is_committed
    }

    pub(in crate::lab) fn remark_on(&mut self, edit: &Edit, before: &Scenario, after: &Scenario) {
        if let Some(text) = side_effects(edit, before, after) {
            self.screen.notice = Some(Notice::undoable(text));
        }
    }

    fn follow_up(&mut self, edit: &Edit) {
        match *edit {
            Edit::Row(ref change) => self.screen.row = change.row(),
            Edit::View(ViewChange::Panel(panel)) => {
                self.screen.open.tab = (panel != Panel::None).then_some(Pane::Panel)
            }
            Edit::View(
                ViewChange::Companion(Companion::ControlVariate)
                | ViewChange::Map(Some(_))
                | ViewChange::Guide(Guide::Residuals, true),
            ) => self.screen.open.tab = Some(Pane::Companion),
            Edit::RemoveLane(_) => {
                self.screen.open.enlarged = None;
                self.screen.unfolded.take_if(|strip| matches!(strip, Unfolded::Lane(_)));
            }
            Edit::Pin(_) => self.screen.open.menu = None,
            _ => {}
        }
    }
}
