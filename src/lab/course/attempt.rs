//! The learner's attempt at the open step's task.

use crate::lab::history::UndoStep;
use crate::lab::{Edit, Lab, Mode, Pane};
use crate::lesson::{Answer, Kind, Record, Sketch, Task, Trend, Unchecked, Verdict};
use crate::plot::Point;
use crate::scenario::Group;
use crate::scenario::Scenario;
use crate::service::with_free_settings;
use std::rc::Rc;

#[derive(Default)]
pub struct Attempt {
    pub answer: Option<Answer>,
    /// `None` while the answer is being checked.
    pub verdict: Option<Verdict>,
    /// Whether the explanation is shown.
    pub is_revealed: bool,
    /// Whether the run is shown though the question is open.
    pub(in crate::lab) shows_run: bool,
    pub shows_hint: bool,
    pub sketch: Sketch,
    /// What is in the box for an estimate or a formula.
    pub typed: String,
    /// The lines of a proof that have been chosen, in order.
    pub proof: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Attempting {
    Choose(usize),
    Type(String),
    Arrange(Vec<usize>),
    Estimate(f64),
    /// A stretch of the sketch, in shares of the plot's width and height.
    Draw(Point, Point),
    Pick(Trend),
    /// Hands in the sketch, the formula, the proof, the code, or the lanes as they are.
    Submit,
    Hint,
    Reveal,
    Again,
    /// Brings back the settings or the code that were checked last.
    RecallAnswer,
}

impl Lab {
    /// A lecture, and an author's preview, leave the learner's record alone.
    pub fn keeps_progress(&self) -> bool {
        self.mode() != Mode::Present && !self.screen.is_writing
    }

    pub(in crate::lab) fn begin_attempt(&mut self) {
        self.course.attempt = Attempt::default();
        if let Some(place) = self.course.place.clone().filter(|_| self.keeps_progress()) {
            let (key, step) = (place.lesson.key(), place.current());
            let progress = Rc::make_mut(&mut self.course.progress);
            let record = progress.record_mut(&key, &step.record).clone();
            progress.last = Some((key, step.name.clone()));
            self.take_up(record);
        }
        self.pose_question();
    }

    /// The step as the learner left it. Her settings and code are part of it, so that Undo leaves both together.
    fn take_up(&mut self, record: Record) {
        let is_settled = self.course.task().is_some_and(Task::is_prediction) || record.is_right();
        let Unchecked { typed, proof, sketch, code } = record.unchecked;
        if self.is_step_as_written() {
            match (code.map(Answer::Code).as_ref(), &record.answer) {
                (Some(work), _) | (None, Some(work)) => self.put_on_screen(work, UndoStep::Joined),
                (None, None) => {}
            }
        }
        self.course.attempt = Attempt { typed, sketch: sketch.unwrap_or_default(), ..Attempt::default() };
        self.arrange(proof);
        let is_untouched = self.course.attempt.typed.is_empty() && self.course.attempt.proof.is_empty();
        if let Some(answer @ (Answer::Formula(_) | Answer::Proof(_))) =
            record.answer.as_ref().filter(|_| is_untouched)
        {
            self.put_on_screen(answer, UndoStep::Joined);
        }
        if let Some(answer) = record.answer.filter(|_| is_settled && self.course.task().is_some()) {
            if let Answer::Sketch(sketch) = &answer {
                self.course.attempt.sketch = sketch.clone();
            }
            self.course.attempt.answer = Some(answer);
            self.course.attempt.verdict = record.verdict;
            self.course.attempt.is_revealed = true;
        }
    }

    fn put_on_screen(&mut self, answer: &Answer, undo_step: UndoStep) {
        match (answer, &self.course.place, self.lane_with_code_shown()) {
            (Answer::Code(code), _, Some(lane)) => _ = self.take_code(lane, code.clone(), undo_step),
            (Answer::Lanes(lanes), Some(place), _) => {
                if let Some(scenario) = with_free_settings(place.current(), lanes) {
                    self.commit(scenario, undo_step).ok();
                }
            }
            (Answer::Formula(text), ..) => self.course.attempt.typed.clone_from(text),
            (Answer::Proof(order), ..) => self.arrange(order.clone()),
            _ => {}
        }
    }

    /// A saved order may name a line twice, or one that is gone.
    fn arrange(&mut self, mut order: Vec<usize>) {
        let Some(Kind::Prove(proof)) = self.course.task().map(|task| &task.kind) else { return };
        let mut is_free = vec![true; proof.lines.len()];
        order.retain(|&line| is_free.get_mut(line).is_some_and(std::mem::take));
        self.course.attempt.proof = order;
    }

    /// Whether the verdict was on other settings, or other code, than those on screen.
    pub fn is_verdict_outdated(&self) -> bool {
        let Some(place) = &self.course.place else { return false };
        let is_on_screen = |judged: Scenario| {
            let Scenario { seed, view, .. } = Scenario::clone(&self.scenario);
            Scenario { seed, view, ..judged }.is_same(&self.scenario)
        };
        match &self.course.attempt.answer {
            Some(Answer::Lanes(lanes)) => {
                let as_answered =
                    Scenario { lanes: lanes.clone(), ..Scenario::clone(&place.current().scenario) };
                !is_on_screen(as_answered)
                    && !with_free_settings(place.current(), lanes).is_some_and(is_on_screen)
            }
            Some(Answer::Code(code)) => self.listing().is_some_and(|listing| listing.code != *code),
            Some(Answer::Formula(text)) => self.course.attempt.typed != *text,
            Some(Answer::Proof(order)) => self.course.attempt.proof != *order,
            _ => false,
        }
    }

    fn note_unchecked(&mut self, note: impl FnOnce(&mut Unchecked)) {
        if let Some(place) = self.course.place.as_ref().filter(|_| self.keeps_progress()) {
            let progress = Rc::make_mut(&mut self.course.progress);
            note(&mut progress.record_mut(&place.lesson.key(), &place.current().record).unchecked);
        }
    }

    /// Keeps the code that the step shows, if the learner has changed it.
    pub(in crate::lab) fn note_unchecked_code(&mut self) {
        let Some((lane, place)) = self.lane_with_code_shown().zip(self.course.place.as_ref()) else { return };
        let code_in = |scenario: &Scenario| scenario.lanes.get(lane)?.method.code().cloned();
        let own = self.unsettled_code(lane).cloned().or_else(|| code_in(&self.scenario));
        let own = own.filter(|own| Some(own) != code_in(&place.current().scenario).as_ref());
        self.note_unchecked(|unchecked| unchecked.code = own);
    }

    /// A lecture begins with its question open, whatever was done at the desk.
    pub(in crate::lab) fn forget_rehearsal(&mut self) {
        if self.course.task().is_some() {
            let has_answer = self.course.attempt.is_revealed || self.course.attempt.answer.is_some();
            self.course.attempt = Attempt::default();
            if has_answer || !self.course.task().is_some_and(Task::is_prediction) {
                self.show_as_written();
                self.code_editor.forget_unsettled();
            }
            self.pose_question();
        }
    }

    /// Whether a reader has yet to give an answer that the run would give away.
    pub fn awaits_prediction(&self) -> bool {
        self.course.is_asking()
            && self.mode() != Mode::Present
            && self.course.task().and_then(Task::name).is_some()
    }

    pub(in crate::lab) fn warn_of_forfeit(&mut self) {
        if self.awaits_prediction() {
            let warning =
                "Playing shows the answer. Give yours before the run ends, or the task stays unanswered.";
            self.screen.say(Some(warning.into()));
        }
    }

    pub(in crate::lab) fn pose_question(&mut self) {
        self.course.attempt.shows_run = false;
        if self.course.is_asking() {
            self.playhead.rest_at(self.scenario.view.at.unwrap_or(0) as f64);
        }
    }

    /// Whether the shared plot is a sheet to draw on.
    pub fn is_sketching(&self) -> bool {
        self.sketch().is_some() && !self.course.attempt.is_revealed
    }

    /// The lane that is sketched, while the plot is the one that the task is about.
    pub fn sketch(&self) -> Option<(usize, &Sketch)> {
        let Kind::Sketch { lane } = self.course.task()?.kind else { return None };
        self.is_step_as_written().then_some((lane, &self.course.attempt.sketch))
    }

    pub fn is_step_as_written(&self) -> bool {
        self.course.place.as_ref().is_some_and(|place| self.scenario.is_same(&place.current().scenario))
    }

    /// While a goal is to be reached, only the lanes may change.
    pub(in crate::lab) fn lock_refusal(&self, edit: &Edit) -> Option<String> {
        let is_locked =
            matches!(self.course.task()?.kind, Kind::Reach { .. }) && !self.course.attempt.is_revealed;
        let is_free = match edit {
            Edit::Set { group, .. } => !matches!(group, Group::Problem | Group::Run),
            Edit::Method(..) | Edit::Order(..) | Edit::StepRule(..) | Edit::Adopt(..) => true,
            Edit::Factor(..) | Edit::Cut(..) | Edit::RemoveChange(..) | Edit::Code(..) => true,
            Edit::View(_)
            | Edit::Window(_)
            | Edit::Seed(_)
            | Edit::Pin(_)
            | Edit::Pair { .. }
            | Edit::Rename(..) => true,
            _ => false,
        };
        (is_locked && !is_free).then(|| {
            "The problem and its start are locked for this task. Open it in the lab to change them.".into()
        })
    }

    pub(in crate::lab) fn attempt(&mut self, action: Attempting) {
        match action {
            Attempting::Choose(choice) => self.answer(Answer::Choice(choice)),
            Attempting::Estimate(guess) => self.answer(Answer::Estimate(guess)),
            Attempting::Type(text) => {
                self.course.attempt.typed = format!("{text:.400}");
                self.note_unchecked(|unchecked| unchecked.typed = format!("{text:.400}"));
            }
            Attempting::Arrange(order) => {
                self.arrange(order.clone());
                self.note_unchecked(|unchecked| unchecked.proof = order);
            }
            Attempting::RecallAnswer => {
                if let Some(answer) = self.course.attempt.answer.clone() {
                    self.put_on_screen(&answer, UndoStep::New);
                }
            }
            Attempting::Draw(from, to) => {
                let mut sketch = self.course.attempt.sketch.clone();
                sketch.draw(from, to);
                self.set_sketch(sketch);
            }
            Attempting::Pick(trend) => {
                self.set_sketch(trend.sketch());
                self.screen.open.tab = Some(Pane::Progress);
            }
            Attempting::Submit if self.course.task().is_some_and(Task::is_prediction) => {
                self.answer(Answer::Sketch(self.course.attempt.sketch.clone()));
            }
            Attempting::Submit => match (self.course.task().map(|task| &task.kind), self.listing()) {
                (Some(Kind::Code(_)), Some(listing)) => self.answer(Answer::Code(listing.code)),
                (Some(Kind::Formula(_)), _) => {
                    self.answer(Answer::Formula(self.course.attempt.typed.clone()))
                }
                (Some(Kind::Prove(_)), _) => self.answer(Answer::Proof(self.course.attempt.proof.clone())),
                _ => self.answer(Answer::Lanes(self.scenario.lanes.clone())),
            },
            Attempting::Hint => self.course.attempt.shows_hint = true,
            Attempting::Reveal => {
                self.reveal();
                self.cue();
            }
            Attempting::Again => {
                self.course.attempt = Attempt::default();
                self.show_as_written();
                self.cue();
                self.pose_question();
            }
        }
    }

    fn set_sketch(&mut self, sketch: Sketch) {
        self.course.attempt.sketch = sketch.clone();
        self.note_unchecked(|unchecked| unchecked.sketch = Some(sketch));
    }

    fn answer(&mut self, answer: Answer) {
        let Some(place) = self.course.place.clone().filter(|place| place.current().task.is_some()) else {
            return;
        };
        self.course.attempt.answer = Some(answer.clone());
        self.course.attempt.verdict = None;
        let is_prediction = self.course.task().is_some_and(Task::is_prediction);
        if is_prediction {
            self.reveal();
            self.cue();
        }
        if self.keeps_progress() {
            let record = Rc::make_mut(&mut self.course.progress)
                .record_mut(&place.lesson.key(), &place.current().record);
            // A goal that was once met stays met.
            if is_prediction || !record.is_right() {
                record.answer = Some(answer.clone());
                record.verdict = None;
                record.unchecked = Unchecked::default();
            }
        }
        self.mark(place, answer);
    }

    /// The explanation speaks of the step as it was written, or of a goal's solution, so that is shown.
    pub(in crate::lab) fn reveal(&mut self) {
        self.course.attempt.is_revealed = true;
        self.screen.notice = None;
        match self.course.task().map(|task| &task.kind) {
            Some(Kind::Reach { solution, .. }) => {
                let solution = Scenario::clone(solution);
                self.commit(solution, UndoStep::New).ok();
            }
            Some(Kind::Code(code_task)) => {
                let solved = code_task.scenario_with(&code_task.solution);
                self.commit(solved, UndoStep::New).ok();
                self.code_editor.forget_unsettled();
            }
            Some(Kind::Question | Kind::Formula(_) | Kind::Prove(_)) | None => {}
            Some(_) => self.show_as_written(),
        }
    }

    fn show_as_written(&mut self) {
        let Some(place) = self.course.place.clone().filter(|_| !self.is_step_as_written()) else { return };
        self.commit(Scenario::clone(&place.current().scenario), UndoStep::New).ok();
        self.screen.notice = Some(crate::lab::Notice::undoable("The experiment is back as the task has it."));
    }
}
