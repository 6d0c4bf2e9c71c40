//! Everything that a user or a script can do. Each part of the state has a list of its own.

use super::Drag;
use super::history::{History, Snapshot, UndoStep};
use super::{
    Attempting, Coding, Drafting, Edit, Experimenting, Lab, Notice, Showing, Studying, Transport, Visit,
};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Action {
    Edit(Edit),
    /// An edit that later ones of the same drag replace.
    Drag(Edit),
    Release,
    /// Stops the computations that are under way.
    Cancel,
    Undo,
    Redo,
    Transport(Transport),
    /// One step forward, or back if negative.
    Step(i32),
    Notify(Option<String>),
    Ask(Notice),
    /// Brings back what a reload or the browser's Back button would lose.
    Resume(Rc<Visit>),
    Experiment(Experimenting),
    Course(Studying),
    Attempt(Attempting),
    Write(Drafting),
    Code(Coding),
    Screen(Showing),
}

impl Action {
    /// Whether it can open another problem or lesson step.
    pub fn may_arrive(&self) -> bool {
        use {
            Experimenting::{ChooseProblem, Import, Load},
            Studying::{Back, Forward, LeaveLesson, OpenLesson, Teach},
        };
        matches!(
            self,
            Self::Experiment(Load(_) | ChooseProblem(_) | Import(_))
                | Self::Course(Teach(..) | Forward | Back | LeaveLesson | OpenLesson(_))
        )
    }
}

impl Lab {
    pub fn apply(&mut self, action: Action) {
        let is_passing = matches!(action, Action::Screen(Showing::Explain(_)));
        if !is_passing && !matches!(action, Action::Drag(_) | Action::Notify(_) | Action::Transport(_)) {
            self.drag = None;
        }
        self.code_editor.is_typing &= is_passing || matches!(action, Action::Code(Coding::Type(..)));
        match action {
            Action::Edit(edit) => {
                self.edit(&edit, UndoStep::New);
                self.screen.open.dialog = None;
            }
            Action::Drag(edit) => {
                let held = Drag { window: self.window(), optimum_notice: self.optimum_notice() };
                if self.edit(&edit, UndoStep::joined_if(self.is_dragging())) {
                    self.drag.get_or_insert(held);
                }
            }
            Action::Release => {}
            Action::Cancel => self.cancel(),
            Action::Undo | Action::Redo => {
                let travel = if matches!(action, Action::Undo) { History::undo } else { History::redo };
                let current = self.snapshot();
                let reached = travel(&mut self.history, current, &mut self.course.progress);
                self.restore(reached);
            }
            Action::Transport(command) => self.command(command),
            Action::Step(direction) => {
                self.command(Transport::GlideTo(
                    self.engine.neighbouring_time(self.playhead.destination(), direction),
                ));
            }
            Action::Notify(notice) => self.screen.say(notice),
            Action::Ask(notice) => self.screen.notice = Some(notice),
            Action::Resume(visit) => self.resume(&visit),
            Action::Experiment(action) => self.experiment(action),
            Action::Course(action) => self.study(action),
            Action::Attempt(action) => self.attempt(action),
            Action::Write(change) => self.write(change),
            Action::Code(action) => self.code(action),
            Action::Screen(action) => self.show(action),
        }
        self.plan();
    }

    /// A problem that is still being solved has nothing to show, so its change is taken back.
    fn cancel(&mut self) {
        self.course.stop_marking();
        match self.engine.shown().filter(|_| !self.is_current()).map(|shown| shown.scenario.clone()) {
            Some(scenario) => {
                self.history.push(self.snapshot());
                self.restore(Some(Snapshot {
                    scenario,
                    place: None,
                    setup: Default::default(),
                    ..self.snapshot()
                }));
            }
            None => self.engine.cancel(),
        }
    }

    fn restore(&mut self, snapshot: Option<Snapshot>) {
        let Some(snapshot) = snapshot else { return };
        self.scenario = snapshot.scenario;
        self.code_editor.unsettled = snapshot.unsettled;
        let place = match snapshot.place {
            Some(place) if snapshot.draft == Some(self.authoring.draft.id) => self.step_of_draft(place.step),
            place => place.filter(|_| !self.screen.is_writing),
        };
        let is_same_place = self
            .course
            .place
            .as_ref()
            .zip(place.as_ref())
            .is_some_and(|(open, restored)| open.is_same(restored));
        self.course.place = place;
        self.setup = snapshot.setup;
        self.screen.notice = None;
        if is_same_place {
            self.note_unchecked_code();
        } else {
            self.begin_attempt();
        }
    }

    pub(super) fn command(&mut self, command: Transport) {
        // With no steps, no run can end and so give the answer.
        if self.course.is_asking() && self.scenario.steps() == 0 && matches!(command, Transport::End) {
            self.reveal();
        }
        // A key may be pressed before the first problem is solved.
        let ends = [0, self.scenario.steps().max(1)];
        let timeline = self.engine.shown().map_or(&ends[..], |shown| &shown.timeline);
        self.playhead.command(command, timeline, self.surroundings.reduces_motion);
        if !matches!(command, Transport::Pause | Transport::Speed(_) | Transport::Restart) {
            self.warn_of_forfeit();
        }
    }
}
