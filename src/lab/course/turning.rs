//! Moving through lessons.

use super::Place;
use crate::lab::{Action, Dialog, Drafting, Lab, Mode, Notice, Showing, Studying, Transport};
use crate::lesson::{Kind, Lesson, Task, built_in};
use crate::scenario::Scenario;
use std::rc::Rc;

impl Lab {
    /// Shows a step's words, with its own scenario unless another is given.
    pub(in crate::lab) fn teach(&mut self, mut place: Place, scenario: Option<Rc<Scenario>>) {
        let is_as_written = scenario.is_none();
        let scenario = scenario.unwrap_or_else(|| place.current().scenario.clone());
        self.put_trial_aside();
        if self.load(Rc::unwrap_or_clone(scenario), vec![]).is_err() {
            return;
        }
        self.screen.unfolded = None;
        if place.lesson.number.is_none() && !self.is_of_draft(&place) {
            place.lesson = self.authoring.shelf.keep_opened(&place.lesson);
        }
        // The draft stays on the shelf, and no other lesson stands beside its text.
        self.screen.is_writing &= self.is_of_draft(&place);
        self.course.place = Some(place);
        self.course.left_place = None;
        if is_as_written {
            self.take_up_trial();
        }
        self.begin_attempt();
    }

    pub(in crate::lab) fn follow_link(&mut self, place: Place) {
        let origin = self.course.place.clone().filter(|origin| !origin.is_same(&place));
        self.teach(place, None);
        if let Some(origin) = origin {
            let text = format!("You came from “{:.60}”.", origin.current().heading.text());
            let offers = vec![("Go back".into(), Action::Course(Studying::Teach(origin, None)))];
            self.screen.notice = Some(Notice { text, offers });
        }
    }

    /// One button carries a lecture: from a question to its run, to its answer, to the next step.
    pub(in crate::lab) fn forward(&mut self) {
        let Some(place) = self.course.place.clone() else { return };
        let is_prediction = place.current().task.as_ref().map(Task::is_prediction);
        let presents_solution = is_prediction == Some(false) && self.mode() == Mode::Present;
        let awaits_answer =
            (is_prediction == Some(true) || presents_solution) && !self.course.attempt.is_revealed;
        // A formula or a proof has no run of its own to play.
        let is_written =
            matches!(self.course.task().map(|task| &task.kind), Some(Kind::Formula(_) | Kind::Prove(_)));
        if awaits_answer && is_written {
            self.reveal();
        } else if !awaits_answer {
            if presents_solution && !is_written && self.playhead.is_playing() {
                self.command(Transport::End);
            } else if let Some(next) = place.next(&self.course.route()) {
                self.teach(next, None);
            } else if self.keeps_progress() {
                self.show(Showing::Open(Some(Dialog::Score)));
            }
        } else if self.course.is_asking() && !self.playhead.is_playing() && self.scenario.steps() > 0 {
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

    pub(in crate::lab) fn back(&mut self) {
        if let Some(previous) =
            self.course.place.as_ref().and_then(|place| place.previous(&self.course.route()))
        {
            self.teach(previous, None);
        }
    }

    pub(in crate::lab) fn open_lesson(&mut self, lesson: &Rc<Lesson>) {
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
        let mut own =
            self.course.place.iter().map(|place| &place.lesson).chain(self.authoring.shelf.lessons());
        let built_in = built_in().iter().find(|entry| entry.name == key).map(|entry| entry.lesson());
        built_in.or_else(|| own.find(|lesson| lesson.key() == key)).cloned()
    }

    /// The open lesson, or else the one in the editor.
    pub fn lesson_at_hand(&self) -> Option<&Rc<Lesson>> {
        let drafted = self.authoring.draft.lesson.as_ref().filter(|_| self.screen.is_writing);
        self.course.place.as_ref().map(|place| &place.lesson).or(drafted)
    }

    /// Where the learner left off.
    pub fn last_place(&self) -> Option<Place> {
        let (lesson, step) = self.course.progress.last.as_ref()?;
        Place::within(&self.lesson_by_key(lesson)?, Some(step))
    }
}
