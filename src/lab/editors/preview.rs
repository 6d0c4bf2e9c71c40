//! Beside the editor stands the step at the caret. An experiment that is not in the text yet is never thrown away.

use crate::catalog;
use crate::lab::history::UndoStep;
use crate::lab::{Lab, Place};
use crate::scenario::Scenario;
use std::rc::Rc;

/// What was tried on a step of the preview, kept while the caret is elsewhere.
pub struct Trial {
    place: Place,
    tried: Rc<Scenario>,
}

/// Whether two versions of the draft have the same step there, with the same experiment.
fn is_alike(old: &Place, new: &Place) -> bool {
    old.lesson.number.is_none()
        && (old.step == new.step || old.current().name == new.current().name)
        && old.current().scenario.is_same(&new.current().scenario)
}

impl Lab {
    /// The step of the draft that is open, or was left for the lab. `None` while the text has a mistake.
    pub fn drafted_place(&self) -> Option<Place> {
        let is_drafted = |place: &Place| self.authoring.draft.mistake.is_none() && self.is_of_draft(place);
        self.course.place.clone().or(self.course.left_place.clone()).filter(is_drafted)
    }

    pub(in crate::lab) fn is_of_draft(&self, place: &Place) -> bool {
        self.authoring.draft.lesson.as_ref().is_some_and(|lesson| Rc::ptr_eq(&place.lesson, lesson))
    }

    /// Whether the user has set up an experiment in the lab that no step of the draft has.
    pub fn has_loose_experiment(&self) -> bool {
        let mut steps = self.authoring.draft.lesson.iter().flat_map(|lesson| &lesson.steps);
        let is_as_left = |place: &Place| place.current().scenario.is_same(&self.scenario);
        self.course.place.is_none()
            && !self.course.left_place.as_ref().is_some_and(is_as_left)
            && !self.scenario.is_same(&catalog::opening())
            && !steps.any(|step| step.scenario.is_same(&self.scenario))
    }

    pub(in crate::lab) fn preview_at(&mut self, caret: usize) {
        match (&self.authoring.draft.lesson, &self.authoring.draft.mistake) {
            (Some(lesson), None) => self.preview_if_free(lesson.step_at(caret)),
            (Some(_), Some(_)) => {}
            (None, _) => self.preview(0),
        }
    }

    /// A loose experiment stays on screen, and the step becomes the one that it would be used for.
    pub(in crate::lab) fn preview_if_free(&mut self, step: usize) {
        if self.has_loose_experiment() {
            self.course.left_place = self.step_of_draft(step);
        } else {
            self.preview(step);
        }
    }

    pub(in crate::lab) fn step_of_draft(&self, step: usize) -> Option<Place> {
        let lesson = self.authoring.draft.lesson.clone()?;
        Some(Place { step: step.min(lesson.steps.len() - 1), lesson })
    }

    /// Typing words leaves the experiment, and whatever was tried on it, as it is.
    pub(in crate::lab) fn preview(&mut self, step: usize) {
        let Some(place) = self.step_of_draft(step) else {
            // No other lesson may stand beside the editor.
            self.course.place = None;
            return;
        };
        let is_open = |open: &Place| open.step == place.step && is_alike(open, &place);
        if self.course.place.as_ref().is_some_and(is_open) {
            self.course.place = Some(place);
        } else if self.course.place.is_none() && self.course.left_place.as_ref().is_some_and(is_open) {
            self.course.left_place = Some(place);
        } else {
            // Moving the caret is not a page for the browser's Back button.
            let arrivals = self.arrivals;
            self.teach(place, None);
            self.arrivals = arrivals;
        }
    }

    /// Called before the preview leaves its step.
    pub(in crate::lab) fn put_trial_aside(&mut self) {
        let is_tried = self.screen.is_writing && !self.is_step_as_written();
        if let Some(place) = self.course.place.clone().filter(|_| is_tried) {
            self.authoring.draft.trials.retain(|trial| !is_alike(&trial.place, &place));
            self.authoring.draft.trials.push(Trial { place, tried: self.scenario.clone() });
        }
    }

    /// Called when the preview has come to a step.
    pub(in crate::lab) fn take_up_trial(&mut self) {
        let Some(place) = self.course.place.as_ref().filter(|_| self.screen.is_writing) else { return };
        if let Some(found) =
            self.authoring.draft.trials.iter().position(|trial| is_alike(&trial.place, place))
        {
            let tried = self.authoring.draft.trials.remove(found).tried;
            self.commit(Rc::unwrap_or_clone(tried), UndoStep::Joined).ok();
        }
    }
}
