//! Everything that a user or a script can do, and what each does to the state.

use super::history::{History, Snapshot};
use super::{Drafting, Drag, Edit, Lab, Place, Transport, catalog};
use crate::import::Imported;
use crate::lesson::{Lesson, Part};
use crate::scenario::{Scenario, View};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Problems,
    Methods(usize),
    Orders(usize),
    StepRules(usize),
    Data,
    Lessons,
    Draft,
    Share,
    Export,
    Keys,
}

/// What a click on a row or a data point does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Look,
    Sample,
    Edit,
}

/// What a click does while the data is being edited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brush {
    #[default]
    Place,
    Turn,
    Relabel,
    Delete,
}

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
    Load(Rc<Scenario>),
    ChooseProblem(usize),
    Import(Rc<Imported>),
    CloseImport,
    Brush(Brush),
    ChooseClass(usize),
    ChooseRow(usize),
    /// Takes the next step on `row`, in one lane or in all that sample.
    Sample {
        lane: Option<usize>,
        row: usize,
    },
    Transport(Transport),
    /// One step forward, or back if negative.
    Step(i32),
    Open(Option<Dialog>),
    ToggleTool(Tool),
    ToggleProblemSettings,
    ToggleLaneSettings,
    Notify(Option<String>),
    /// Shows a lesson's step, with its own scenario unless another is given.
    Teach(Place, Option<Rc<Scenario>>),
    /// A clicker's button: to another step of the lesson, or outside one, of the run.
    Turn(i32),
    LeaveLesson,
    OpenLesson(Rc<Lesson>),
    RestoreDraft(Rc<Lesson>),
    Write(Drafting),
    TogglePresenting,
    /// Dark or not; `None` follows the system.
    Theme(Option<bool>),
    Embed(Vec<Part>),
    ToggleEmbedded(Part),
}

impl Lab {
    pub fn apply(&mut self, action: Action) {
        if !matches!(action, Action::Drag(_) | Action::Notify(_) | Action::Transport(_)) {
            self.drag = None;
        }
        match action {
            Action::Edit(edit) => {
                self.edit(&edit, true);
                self.screen.dialog = None;
            }
            Action::Drag(edit) => {
                let window = self.window();
                if self.edit(&edit, self.drag.is_none()) {
                    self.drag.get_or_insert(Drag { window });
                }
            }
            Action::Release => {}
            Action::Cancel => self.cancel(),
            Action::Undo | Action::Redo => {
                let travel = if matches!(action, Action::Undo) { History::undo } else { History::redo };
                let current = self.snapshot();
                let reached = travel(&mut self.history, current);
                self.restore(reached);
            }
            Action::Import(imported) => self.import(imported),
            Action::CloseImport => self.imported = None,
            Action::Brush(brush) => self.screen.brush = brush,
            Action::ChooseClass(class) => self.screen.class = class,
            Action::ChooseRow(row) => self.screen.row = row,
            Action::Load(scenario) => {
                if self.load(Rc::unwrap_or_clone(scenario), false) {
                    self.place = None;
                }
            }
            Action::ChooseProblem(entry) => self.choose_problem(entry),
            Action::Sample { lane, row } => self.sample(lane, row),
            Action::Transport(command) => self.command(command),
            Action::Step(direction) => {
                self.command(Transport::GlideTo(
                    self.engine.neighbouring_time(self.playhead.destination(), direction),
                ));
            }
            Action::Open(dialog) => (self.screen.dialog, self.screen.notice) = (dialog, None),
            Action::ToggleTool(tool) => self.toggle_tool(tool),
            Action::ToggleProblemSettings => self.screen.shows_problem_settings ^= true,
            Action::ToggleLaneSettings => self.screen.shows_lane_settings ^= true,
            Action::Notify(notice) => self.screen.notice = notice,
            Action::Teach(place, scenario) => self.teach(place, scenario),
            Action::Turn(by) => match &self.place {
                Some(place) => {
                    place.turned(by as isize).into_iter().for_each(|place| self.teach(place, None))
                }
                None => self.apply(Action::Step(by)),
            },
            Action::LeaveLesson => (self.place, self.is_asking) = (None, false),
            Action::OpenLesson(lesson) => self.open_lesson(lesson),
            Action::RestoreDraft(lesson) => self.draft = lesson,
            Action::Write(change) => self.write(change).unwrap_or_default(),
            Action::TogglePresenting => self.screen.is_presenting ^= true,
            Action::Theme(wants_dark) => self.screen.wants_dark = wants_dark,
            Action::Embed(parts) => self.screen.embedded = Some(parts),
            Action::ToggleEmbedded(part) => {
                self.screen.parts_to_embed = part.toggled_in(&self.screen.parts_to_embed)
            }
        }
        self.plan();
    }

    fn edit(&mut self, edit: &Edit, is_new_change: bool) -> bool {
        let mut next = Scenario::clone(&self.scenario);
        let problem = self.engine.solved(&next.problem);
        if let Err(complaint) = edit.apply(&mut next, problem.as_deref(), self.window()) {
            self.screen.notice = Some(complaint);
            return false;
        }
        if next.is_same(&self.scenario) {
            self.screen.notice = None;
            return false;
        }
        let is_committed = self.commit(next, is_new_change);
        self.awaits_tuning |= is_committed
            && (problem.is_none() && edit.derives_step_size() || matches!(edit, Edit::Formula(_)));
        if let Edit::Row(change) = edit {
            self.screen.row = change.row();
        }
        // Whoever changes the experiment wants to see what the change does.
        self.is_asking &= !is_committed || matches!(edit, Edit::View(_) | Edit::Window(_));
        is_committed
    }

    /// A problem that is still being solved has nothing to show, so its change is taken back.
    fn cancel(&mut self) {
        match self.engine.shown().filter(|_| !self.is_current()).map(|shown| shown.scenario.clone()) {
            Some(scenario) => {
                self.history.push(self.snapshot());
                self.restore(Some(Snapshot { scenario, place: None, imported: None, awaits_tuning: false }));
            }
            None => self.engine.cancel(),
        }
    }

    fn restore(&mut self, snapshot: Option<Snapshot>) {
        if let Some(Snapshot { scenario, place, imported, awaits_tuning }) = snapshot {
            (self.scenario, self.place, self.imported, self.awaits_tuning) =
                (scenario, place, imported, awaits_tuning);
            (self.is_asking, self.screen.notice) = (false, None);
        }
    }

    pub(super) fn load(&mut self, scenario: Scenario, needs_tuning: bool) -> bool {
        let is_committed = self.commit(scenario, true);
        if is_committed {
            (self.is_asking, self.imported) = (false, None);
            (self.awaits_tuning, self.screen.dialog, self.screen.tool) = (needs_tuning, None, Tool::Look);
            self.cue();
        }
        is_committed
    }

    /// The new problem brings its own lanes, and keeps what is switched on.
    fn choose_problem(&mut self, entry: usize) {
        let Some(mut scenario) = catalog::problems().get(entry).map(|entry| entry.scenario.clone()) else {
            return;
        };
        let View { overlay, panel, bounds, expectation, sweep, .. } = self.scenario.view;
        scenario.view = View { overlay, panel, bounds, expectation, sweep, ..scenario.view };
        self.load(scenario, true);
    }

    fn command(&mut self, command: Transport) {
        let Some(shown) = self.engine.shown() else { return };
        self.playhead.command(command, &shown.timeline, self.surroundings.reduces_motion);
    }

    fn toggle_tool(&mut self, tool: Tool) {
        self.screen.tool = if self.screen.tool == tool { Tool::Look } else { tool };
        self.screen.brush = Brush::Place;
        if self.screen.tool == Tool::Sample {
            self.command(Transport::Pause);
            if self.engine.shown().is_some_and(|shown| self.playhead.is_at_end(&shown.timeline)) {
                self.playhead.rest_at(0.0);
            }
        }
    }

    fn sample(&mut self, lane: Option<usize>, row: usize) {
        self.command(Transport::Pause);
        let k = self.playhead.destination() as u64;
        let histories = self.engine.rows_so_far(lane, k);
        if self.edit(&Edit::Listed { histories, row, k }, true) {
            self.plan();
            self.playhead.rest_at(k as f64);
            self.command(Transport::GlideTo(k as f64 + 1.0));
        }
    }
}
