//! The reader's place in a lesson, her attempt at its task, and her progress.

mod attempt;
mod marking;
mod place;
mod turning;

pub use attempt::{Attempt, Attempting};
pub use place::Place;

use super::history::UndoStep;
use super::{Action, Lab};
use crate::lesson::{BuiltIn, Kind, Lesson, Progress, Task, built_in, short_path};
use crate::scenario::Scenario;
use marking::{Marking, Review};
use std::rc::Rc;

#[derive(Default)]
pub struct Course {
    pub place: Option<Place>,
    /// The step that was left for the lab.
    pub left_place: Option<Place>,
    pub attempt: Attempt,
    pub progress: Rc<Progress>,
    pub review: Option<Review>,
    marking: Vec<Marking>,
}

#[derive(Clone, Debug)]
pub enum Studying {
    /// Shows a lesson's step, with its own scenario unless another is given.
    Teach(Place, Option<Rc<Scenario>>),
    /// Shows a step, with its theorem scrolled into view and a way back.
    ShowTheorem(Place),
    /// Follows a link in the text, and offers a way back.
    Follow(Place),
    FollowShortPath(bool),
    /// A clicker's buttons: they move through a lesson, or outside one, through the run.
    Forward,
    Back,
    LeaveLesson,
    OpenLesson(Rc<Lesson>),
    /// Keeps a lesson at hand without opening it.
    Shelve(Rc<Lesson>),
    RestoreStep,
    SetProgress(Rc<Progress>),
    /// Looks at a file of progress, which has the given name.
    Review(String, Rc<Progress>),
    /// Asks first, if the user has answers of her own.
    ProposeAdoption,
    AdoptReview,
    CloseReview,
}

impl Course {
    pub fn task(&self) -> Option<&Task> {
        self.place.as_ref()?.current().task.as_ref()
    }

    /// Whether the step's question is open, so that the run ahead is hidden.
    pub fn is_asking(&self) -> bool {
        self.task().is_some_and(Task::is_prediction) && !self.attempt.is_revealed && !self.attempt.shows_run
    }

    /// The lessons that Next and Back go through.
    pub fn route(&self) -> Vec<&'static BuiltIn> {
        if self.progress.follows_short_path { short_path() } else { built_in().iter().collect() }
    }

    pub fn is_tuned_by_goal(&self, lane: usize) -> bool {
        let (Some(place), Some(Kind::Reach { solution, .. })) =
            (&self.place, self.task().map(|task| &task.kind))
        else {
            return false;
        };
        place.current().scenario.lanes.get(lane) != solution.lanes.get(lane)
    }

    pub fn is_marking(&self) -> bool {
        !self.marking.is_empty()
    }

    pub(super) fn stop_marking(&mut self) {
        self.marking.clear();
        self.attempt.answer.take_if(|_| self.attempt.verdict.is_none());
    }
}

impl Lab {
    pub(super) fn study(&mut self, action: Studying) {
        match action {
            Studying::Teach(place, scenario) => self.teach(place, scenario),
            Studying::ShowTheorem(place) => {
                self.follow_link(place);
                self.screen.theorem_visits += 1;
            }
            Studying::Follow(place) => self.follow_link(place),
            Studying::FollowShortPath(follows) => {
                Rc::make_mut(&mut self.course.progress).follows_short_path = follows
            }
            Studying::Forward if self.course.place.is_some() => self.forward(),
            Studying::Forward => self.apply(Action::Step(1)),
            Studying::Back if self.course.place.is_some() => self.back(),
            Studying::Back => self.apply(Action::Step(-1)),
            Studying::LeaveLesson => {
                self.course.left_place = self.course.place.take();
                self.arrivals += 1;
            }
            Studying::OpenLesson(lesson) => self.open_lesson(&lesson),
            Studying::Shelve(lesson) => _ = self.authoring.shelf.keep_opened(&lesson),
            Studying::RestoreStep => {
                if let Some(place) = self.course.place.clone() {
                    self.commit(Scenario::clone(&place.current().scenario), UndoStep::New).ok();
                    self.code_editor.forget_unsettled();
                    self.note_unchecked_code();
                    self.cue();
                    self.pose_question();
                }
            }
            Studying::SetProgress(progress) => {
                self.course.progress = progress;
                self.mark_what_is_unmarked();
            }
            Studying::Review(source, progress) => self.open_review(source, Rc::unwrap_or_clone(progress)),
            Studying::ProposeAdoption => self.propose_adoption(),
            Studying::AdoptReview => self.adopt_review(),
            Studying::CloseReview => self.course.review = None,
        }
    }
}

#[cfg(test)]
mod asking_tests;
#[cfg(test)]
pub mod tests;
#[cfg(test)]
mod written_tests;
