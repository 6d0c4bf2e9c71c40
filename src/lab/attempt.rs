//! The learner's attempt at the open step's task.

use super::history::UndoStep;
use super::{Edit, Group, Lab, Mode, Pane};
use crate::lesson::{Answer, Kind, Sketch, Task, Trend, Verdict};
use crate::plot::Point;
use crate::scenario::Scenario;
use std::rc::Rc;

#[derive(Default)]
pub struct Attempt {
    pub answer: Option<Answer>,
    /// `None` while the answer is being checked.
    pub verdict: Option<Verdict>,
    /// Whether the explanation is shown.
    pub is_revealed: bool,
    pub shows_hint: bool,
    pub sketch: Sketch,
}

#[derive(Clone, Debug)]
pub enum Attempting {
    Choose(usize),
    Estimate(f64),
    /// A stretch of the sketch, in shares of the plot's width and height.
    Draw(Point, Point),
    Pick(Trend),
    /// Hands in the sketch, the code, or the lanes as they are.
    Submit,
    Hint,
    Reveal,
    Again,
}

impl Lab {
    pub fn task(&self) -> Option<&Task> {
        self.place.as_ref()?.current().task.as_ref()
    }

    /// A lecture, and an author's preview, leave the learner's record alone.
    fn keeps_progress(&self) -> bool {
        self.mode() != Mode::Present && !self.screen.is_writing
    }

    pub(super) fn begin_attempt(&mut self) {
        self.attempt = Attempt::default();
        let Some(place) = self.place.clone() else { return };
        if self.keeps_progress() {
            let (key, name) = (place.lesson.key(), &place.current().name);
            let progress = Rc::make_mut(&mut self.progress);
            let record = progress.record_mut(&key, name).clone();
            progress.last = Some((key, name.clone()));
            let is_right = record.is_right();
            if let (Some(Answer::Code(code)), Some(lane)) = (&record.answer, self.lane_in_editor())
                && self.is_step_as_written()
            {
                // Her code is part of the step, so that Undo leaves both together.
                self.code_editor.is_typing = true;
                self.take_code(lane, code.clone());
                self.code_editor.is_typing = false;
            }
            if self.task().is_some_and(|task| record.answer.is_some() && (task.is_prediction() || is_right)) {
                let sketch = if let Some(Answer::Sketch(sketch)) = &record.answer {
                    sketch.clone()
                } else {
                    Sketch::default()
                };
                self.attempt = Attempt {
                    answer: record.answer,
                    verdict: record.verdict,
                    is_revealed: true,
                    shows_hint: false,
                    sketch,
                };
            }
        }
        self.pose_question();
    }

    pub(super) fn pose_question(&mut self) {
        self.is_asking = !self.attempt.is_revealed && self.task().is_some_and(Task::is_prediction);
        if self.is_asking {
            self.playhead.rest_at(self.scenario.view.at.unwrap_or(0) as f64);
        }
    }

    /// Whether the shared plot is a sheet to draw on.
    pub fn is_sketching(&self) -> bool {
        self.sketch().is_some() && !self.attempt.is_revealed
    }

    /// The lane that is sketched, while the plot is the one that the task is about.
    pub fn sketch(&self) -> Option<(usize, &Sketch)> {
        let Kind::Sketch { lane } = self.task()?.kind else { return None };
        self.is_step_as_written().then_some((lane, &self.attempt.sketch))
    }

    pub fn is_step_as_written(&self) -> bool {
        self.place.as_ref().is_some_and(|place| self.scenario.is_same(&place.current().scenario))
    }

    /// While a goal is to be reached, only the lanes may change.
    pub(super) fn lock_refusal(&self, edit: &Edit) -> Option<String> {
        let is_locked = matches!(self.task()?.kind, Kind::Reach { .. }) && !self.attempt.is_revealed;
        let is_free = match edit {
            Edit::Set { group, .. } => !matches!(group, Group::Problem | Group::Run),
            Edit::Method(..) | Edit::Order(..) | Edit::StepRule(..) | Edit::Adopt(..) => true,
            Edit::Factor(..) | Edit::Cut(..) | Edit::RemoveChange(..) | Edit::Code(..) => true,
            Edit::View(_) | Edit::Window(_) | Edit::Seed(_) => true,
            _ => false,
        };
        (is_locked && !is_free).then(|| {
            "The problem and its start are locked for this task. Open it in the lab to change them.".into()
        })
    }

    pub(super) fn attempt(&mut self, action: Attempting) {
        match action {
            Attempting::Choose(choice) => self.answer(Answer::Choice(choice)),
            Attempting::Estimate(guess) => self.answer(Answer::Estimate(guess)),
            Attempting::Draw(from, to) => self.attempt.sketch.draw(from, to),
            Attempting::Pick(trend) => {
                self.attempt.sketch = trend.sketch();
                self.screen.tab = Some(Pane::Progress);
            }
            Attempting::Submit if self.task().is_some_and(Task::is_prediction) => {
                self.answer(Answer::Sketch(self.attempt.sketch.clone()));
            }
            Attempting::Submit => match (self.task().map(|task| &task.kind), self.listing()) {
                (Some(Kind::Code(_)), Some(listing)) => self.answer(Answer::Code(listing.code)),
                _ => self.answer(Answer::Lanes(self.scenario.lanes.clone())),
            },
            Attempting::Hint => self.attempt.shows_hint = true,
            Attempting::Reveal => {
                self.reveal();
                self.cue();
            }
            Attempting::Again => {
                self.attempt = Attempt::default();
                self.show_as_written();
                self.cue();
                self.pose_question();
            }
        }
    }

    fn answer(&mut self, answer: Answer) {
        let Some(place) = self.place.clone().filter(|place| place.current().task.is_some()) else { return };
        self.attempt.answer = Some(answer.clone());
        self.attempt.verdict = None;
        let is_prediction = self.task().is_some_and(Task::is_prediction);
        if is_prediction {
            self.reveal();
            self.cue();
        }
        if self.keeps_progress() {
            let record =
                Rc::make_mut(&mut self.progress).record_mut(&place.lesson.key(), &place.current().name);
            // A goal that was once met stays met.
            if is_prediction || !record.is_right() {
                record.answer = Some(answer.clone());
                record.verdict = None;
            }
        }
        self.mark(place, answer);
    }

    /// The explanation speaks of the step as it was written, or of a goal's solution, so that is shown.
    pub(super) fn reveal(&mut self) {
        self.attempt.is_revealed = true;
        self.is_asking = false;
        match self.task().map(|task| &task.kind) {
            Some(Kind::Reach { solution, .. }) => {
                let solution = Scenario::clone(solution);
                self.commit(solution, UndoStep::New);
            }
            Some(Kind::Code(exercise)) => {
                let solved = exercise.scenario_with(&exercise.solution);
                self.commit(solved, UndoStep::New);
                self.code_editor.forget_unsettled();
            }
            Some(Kind::Question) | None => {}
            Some(_) => self.show_as_written(),
        }
    }

    fn show_as_written(&mut self) {
        let Some(place) = self.place.clone().filter(|_| !self.is_step_as_written()) else { return };
        self.commit(Scenario::clone(&place.current().scenario), UndoStep::New);
        self.screen.notice = Some(super::Notice::undoable("The experiment is back as the task has it."));
    }
}
