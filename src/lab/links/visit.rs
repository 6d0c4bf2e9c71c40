//! What a reload, or the browser's Back button, brings back besides the link.

use crate::lab::editors::Unsettled;
use crate::lab::{Action, DraftId, Drafting, Experimenting, Lab, Place, Studying, follow};
use crate::lesson::Lesson;
use crate::scenario::{Checked, Scenario};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A scenario that no link can carry is kept up to this many numbers. Browsers limit what an entry may hold.
const MOST_CELLS: usize = 100_000;
const MOST_BYTES: usize = 2_000_000;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Visit {
    pub is_presenting: bool,
    pub is_writing: bool,
    /// The draft that was in the editor, and its open step.
    pub draft: Option<(DraftId, Option<usize>)>,
    code_open_on: Option<usize>,
    unsettled: Vec<Unsettled>,
    is_asking: bool,
    is_revealed: bool,
    paused_at: Option<f64>,
    /// The file of an open lesson that is too long for a link, and the open step.
    own_lesson: Option<(String, usize)>,
    /// The file of a scenario that is too large for a link.
    unlinked: Option<String>,
}

impl Visit {
    /// What returning does, given the address's `fragment`.
    pub fn actions(&self, fragment: &str) -> Checked<Vec<Action>> {
        let opening = match &self.unlinked {
            Some(file) => Action::Experiment(Experimenting::Load(Rc::new(crate::admit::open_text(file)?))),
            None if fragment.is_empty() => return Err("Its table was too large to be kept.".into()),
            None => follow(fragment)?,
        };
        let opening = match (opening, &self.own_lesson) {
            (Action::Experiment(Experimenting::Load(scenario)), Some((file, step))) => {
                let lesson = Rc::new(Lesson::read(file)?);
                let place = Place::at(lesson, *step).ok_or("That step of the lesson does not exist.")?;
                Action::Course(Studying::Teach(place, Some(scenario)))
            }
            (opening, _) => opening,
        };
        let resume = Action::Resume(Rc::new(self.clone()));
        let Some((id, step)) = self.draft else { return Ok(vec![opening, resume]) };
        // The address has the text as it was then, and the shelf has it as it is now.
        let scenario = match opening {
            Action::Experiment(Experimenting::Load(scenario))
            | Action::Course(Studying::Teach(_, Some(scenario))) => Some(scenario),
            _ => None,
        };
        Ok(vec![Action::Write(Drafting::Return { id, step, scenario }), resume])
    }
}

impl Lab {
    pub fn visit(&self, has_link: bool) -> Visit {
        let own_place = self.course.place.as_ref().filter(|place| {
            !has_link && place.lesson.number.is_none() && place.lesson.source.len() <= MOST_BYTES
        });
        let is_kept = |scenario: &&Scenario| !has_link && scenario.problem.outline().cells() <= MOST_CELLS;
        Visit {
            is_presenting: self.screen.is_presenting,
            is_writing: self.screen.is_writing,
            draft: self
                .screen
                .is_writing
                .then(|| (self.authoring.draft.id, self.course.place.as_ref().map(|place| place.step))),
            code_open_on: self.code_editor.opened,
            unsettled: self.code_editor.unsettled.clone(),
            is_asking: self.course.is_asking(),
            is_revealed: self.course.attempt.is_revealed,
            // JSON has no infinity, which stands for the end of the run.
            paused_at: (!self.playhead.is_playing()).then(|| self.playhead.destination().min(f64::MAX)),
            own_lesson: own_place.map(|place| (place.lesson.source.to_string(), place.step)),
            unlinked: Some(&*self.scenario).filter(is_kept).map(|scenario| scenario.to_json().to_string()),
        }
    }

    pub(in crate::lab) fn resume(&mut self, visit: &Visit) {
        if self.screen.is_presenting && !visit.is_presenting {
            return self.forget_rehearsal();
        }
        self.code_editor.opened = visit.code_open_on;
        self.code_editor.unsettled.clone_from(&visit.unsettled);
        self.review_unsettled();
        self.course.attempt.shows_run |= !visit.is_asking;
        self.course.attempt.is_revealed |= visit.is_revealed;
        if let Some(time) = visit.paused_at {
            self.playhead.rest_at(time);
        }
    }
}
