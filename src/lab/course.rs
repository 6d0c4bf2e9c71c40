//! Moving through lessons.

use super::{Drafting, Lab, Mode, Transport};
use crate::lesson::{Lesson, Step, Task, built_in, released_step};
use crate::scenario::Scenario;
use std::rc::Rc;

/// A step of a lesson.
#[derive(Clone, Debug)]
pub struct Place {
    pub lesson: Rc<Lesson>,
    pub step: usize,
}

impl Place {
    pub fn at(lesson: Rc<Lesson>, step: usize) -> Option<Self> {
        (step < lesson.steps.len()).then_some(Self { lesson, step })
    }

    pub fn start_of(lesson: &Rc<Lesson>) -> Self {
        Self { lesson: lesson.clone(), step: 0 }
    }

    /// The step that an address names, or counts from 1. With neither, the first.
    pub fn within(lesson: &Rc<Lesson>, step: Option<&str>) -> Option<Self> {
        let index = match step {
            None => 0,
            Some(step) => lesson.step_named(step).or_else(|| step.parse::<usize>().ok()?.checked_sub(1))?,
        };
        Self::at(lesson.clone(), index)
    }

    /// The same for a built-in lesson, whose counted steps keep their meaning when others are added.
    pub fn named(lesson: &str, step: Option<&str>) -> Option<Self> {
        let moved = step.and_then(|step| released_step(lesson, step.parse().ok()?));
        let (lesson, step) = moved.map_or((lesson, step), |(lesson, step)| (lesson, Some(step)));
        Self::within(built_in().iter().find(|entry| entry.name == lesson)?.lesson(), step)
    }

    pub fn current(&self) -> &Step {
        &self.lesson.steps[self.step]
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.lesson, &other.lesson) && self.step == other.step
    }

    /// After a built-in lesson's last step comes the next lesson.
    pub fn next(&self) -> Option<Self> {
        let next_lesson = || Some(Self::start_of(built_in().get(self.lesson.number? + 1)?.lesson()));
        Self::at(self.lesson.clone(), self.step + 1).or_else(next_lesson)
    }

    pub fn previous(&self) -> Option<Self> {
        if let Some(step) = self.step.checked_sub(1) {
            return Self::at(self.lesson.clone(), step);
        }
        let lesson = built_in()[self.lesson.number?.checked_sub(1)?].lesson();
        Self::at(lesson.clone(), lesson.steps.len() - 1)
    }
}

impl Lab {
    /// Shows a step's words, with its own scenario unless another is given.
    pub(super) fn teach(&mut self, mut place: Place, scenario: Option<Rc<Scenario>>) {
        let is_as_written = scenario.is_none();
        let scenario = scenario.unwrap_or_else(|| place.current().scenario.clone());
        self.put_trial_aside();
        if !self.load(Rc::unwrap_or_clone(scenario), vec![]) {
            return;
        }
        self.screen.shows_lane_settings = false;
        self.screen.shows_problem_settings = false;
        if place.lesson.number.is_none() && !self.is_of_draft(&place) {
            place.lesson = self.shelf.keep_opened(&place.lesson);
        }
        // The draft stays on the shelf, and no other lesson stands beside its text.
        self.screen.is_writing &= self.is_of_draft(&place);
        self.place = Some(place);
        self.left_place = None;
        if is_as_written {
            self.take_up_trial();
        }
        self.begin_attempt();
    }

    /// One button carries a lecture: from a question to its run, to its answer, to the next step.
    pub(super) fn forward(&mut self) {
        let Some(place) = self.place.clone() else { return };
        let is_prediction = place.current().task.as_ref().map(Task::is_prediction);
        let presents_solution = is_prediction == Some(false) && self.mode() == Mode::Present;
        let awaits_answer = (is_prediction == Some(true) || presents_solution) && !self.attempt.is_revealed;
        if !awaits_answer {
            if presents_solution && self.playhead.is_playing() {
                self.command(Transport::End);
            } else if let Some(next) = place.next() {
                self.teach(next, None);
            }
        } else if self.is_asking && !self.playhead.is_playing() && self.scenario.steps > 0 {
            self.playhead.play();
            self.warn_of_forfeit();
        } else {
            self.reveal();
            if presents_solution {
                self.cue();
            } else {
                self.command(Transport::End);
            }
        }
    }

    pub(super) fn back(&mut self) {
        if let Some(previous) = self.place.as_ref().and_then(Place::previous) {
            self.teach(previous, None);
        }
    }

    pub(super) fn open_lesson(&mut self, lesson: &Rc<Lesson>) {
        if self.screen.is_writing {
            return self.write(Drafting::StartFrom(lesson.clone()));
        }
        self.teach(Place::start_of(lesson), None);
        if let [first, rest @ ..] = &lesson.blemishes()[..] {
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!(" The editor lists {} more.", rest.len())
            };
            self.screen.say(Some(format!("{first}{more}")));
        }
        self.mark_what_is_unmarked();
    }

    /// The lesson that saved progress knows by `key`, if it is here.
    pub fn lesson_by_key(&self, key: &str) -> Option<Rc<Lesson>> {
        let mut own = self.place.iter().map(|place| &place.lesson).chain(self.shelf.lessons());
        let built_in = built_in().iter().find(|entry| entry.name == key).map(|entry| entry.lesson());
        built_in.or_else(|| own.find(|lesson| lesson.key() == key)).cloned()
    }

    /// The open lesson, or else the one in the editor.
    pub fn lesson_at_hand(&self) -> Option<&Rc<Lesson>> {
        let drafted = self.draft.lesson.as_ref().filter(|_| self.screen.is_writing);
        self.place.as_ref().map(|place| &place.lesson).or(drafted)
    }

    /// Where the learner left off.
    pub fn last_place(&self) -> Option<Place> {
        let (lesson, step) = self.progress.last.as_ref()?;
        Place::within(&self.lesson_by_key(lesson)?, Some(step))
    }
}
