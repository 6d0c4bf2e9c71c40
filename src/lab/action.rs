//! Everything that a user or a script can do, and what each does to the state.

use super::Attempting;
use super::history::{History, Snapshot, UndoStep};
use super::{Brush, Dialog, DraftId, Drafting, Drag, Edit, Explained, Lab, Menu, Notice, Pane, Place, Visit};
use super::{Coding, Painting, SavedFile, Transport};
use crate::catalog;
use crate::import::Imported;
use crate::lesson::{Lesson, Part, Progress};
use crate::plot::Plot;
use crate::scenario::{Scenario, View};
use std::rc::Rc;

/// What a click on a row or a data point does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Look,
    Sample,
    Edit,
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
    /// The grey that a brush paints, from 0 to 1.
    ChooseShade(f64),
    /// Scans a square picture, on the scan that is open or on the usual one.
    Scan(Rc<Vec<f64>>),
    /// Takes the next step on `row`, in one lane or in all that sample.
    Sample {
        lane: Option<usize>,
        row: usize,
    },
    Transport(Transport),
    /// One step forward, or back if negative.
    Step(i32),
    Open(Option<Dialog>),
    Menu(Option<Menu>),
    Explain(Option<Explained>),
    Tab(Pane),
    Enlarge(Option<Plot>),
    ToggleTool(Tool),
    ToggleProblemSettings,
    ToggleLaneSettings,
    Notify(Option<String>),
    Ask(Notice),
    /// Shows a lesson's step, with its own scenario unless another is given.
    Teach(Place, Option<Rc<Scenario>>),
    /// A clicker's buttons: they move through a lesson, or outside one, through the run.
    Forward,
    Back,
    Resume(Rc<Visit>),
    LeaveLesson,
    OpenLesson(Rc<Lesson>),
    /// Keeps a lesson at hand without opening it.
    Shelve(Rc<Lesson>),
    RestoreStep,
    Attempt(Attempting),
    SetProgress(Rc<Progress>),
    /// Looks at a file of progress, which has the given name.
    Review(String, Rc<Progress>),
    /// Asks first, if the user has answers of her own.
    ProposeAdoption,
    AdoptReview,
    CloseReview,
    Write(Drafting),
    Code(Coding),
    /// Cuts a lane's step size from the paused step on.
    Cut(usize),
    Present(bool),
    Paste(String),
    ShowSaved(SavedFile),
    ShowBlockedLink(String),
    /// Dark or not; `None` follows the system.
    Theme(Option<bool>),
    Embed(Vec<Part>),
    ToggleEmbedded(Part),
    ToggleOfflineExtra(DraftId),
}

impl Action {
    /// Whether it can open another problem or lesson step.
    pub fn may_arrive(&self) -> bool {
        use Action::{Back, ChooseProblem, Forward, Import, LeaveLesson, Load, OpenLesson, Teach};
        matches!(
            self,
            Load(_) | ChooseProblem(_) | Import(_) | Teach(..) | Forward | Back | LeaveLesson | OpenLesson(_)
        )
    }
}

impl Lab {
    pub fn apply(&mut self, action: Action) {
        if !matches!(action, Action::Drag(_) | Action::Notify(_) | Action::Transport(_) | Action::Explain(_))
        {
            self.drag = None;
        }
        self.code_editor.is_typing &= matches!(action, Action::Code(Coding::Type(..)) | Action::Explain(_));
        match action {
            Action::Edit(edit) => {
                self.edit(&edit, UndoStep::New);
                self.screen.dialog = None;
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
                let reached = travel(&mut self.history, current, &mut self.progress);
                self.restore(reached);
            }
            Action::Import(imported) => self.import(imported),
            Action::CloseImport => self.imported = None,
            Action::Brush(brush) => self.screen.brush = brush,
            Action::ChooseClass(class) => self.screen.class = class,
            Action::ChooseRow(row) => self.screen.row = row,
            Action::ChooseShade(shade) => self.screen.shade = shade,
            Action::Scan(picture) => self.scan(picture),
            Action::Load(scenario) => {
                if self.load(Rc::unwrap_or_clone(scenario), vec![]) {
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
            Action::Open(dialog) => {
                // The contents show scores, and their marking may have been cancelled.
                if dialog == Some(Dialog::Lessons) && !self.is_marking() {
                    self.mark_what_is_unmarked();
                }
                self.screen.offline_extras.clear();
                self.screen.dialog = dialog;
                self.screen.notice = None;
                self.screen.menu = None;
                self.screen.explained = None;
            }
            Action::Menu(menu) => self.screen.menu = menu,
            Action::Explain(explained) => self.screen.explained = explained,
            Action::Tab(pane) => self.screen.tab = Some(pane),
            Action::Enlarge(plot) => self.screen.enlarged = plot,
            Action::ToggleTool(tool) => self.toggle_tool(tool),
            Action::ToggleProblemSettings => {
                self.screen.shows_problem_settings = !self.screen.shows_problem_settings;
                self.screen.menu = None;
            }
            Action::ToggleLaneSettings => self.screen.shows_lane_settings = !self.screen.shows_lane_settings,
            Action::Notify(notice) => self.screen.say(notice),
            Action::Ask(notice) => self.screen.notice = Some(notice),
            Action::Teach(place, scenario) => self.teach(place, scenario),
            Action::Forward if self.place.is_some() => self.forward(),
            Action::Forward => self.apply(Action::Step(1)),
            Action::Back if self.place.is_some() => self.back(),
            Action::Back => self.apply(Action::Step(-1)),
            Action::Resume(visit) => self.resume(&visit),
            Action::LeaveLesson => {
                self.left_place = self.place.take();
                self.is_asking = false;
                self.arrivals += 1;
            }
            Action::OpenLesson(lesson) => self.open_lesson(&lesson),
            Action::Shelve(lesson) => _ = self.shelf.keep_opened(&lesson),
            Action::RestoreStep => {
                if let Some(place) = self.place.clone() {
                    self.commit(Scenario::clone(&place.current().scenario), UndoStep::New);
                    self.code_editor.forget_unsettled();
                    self.note_unchecked_code();
                    self.cue();
                    self.pose_question();
                }
            }
            Action::Attempt(action) => self.attempt(action),
            Action::SetProgress(progress) => {
                self.progress = progress;
                self.mark_what_is_unmarked();
            }
            Action::Review(source, progress) => self.open_review(source, Rc::unwrap_or_clone(progress)),
            Action::ProposeAdoption => self.propose_adoption(),
            Action::AdoptReview => self.adopt_review(),
            Action::CloseReview => self.review = None,
            Action::Write(change) => self.write(change),
            Action::Code(action) => self.code(action),
            Action::Cut(lane) => {
                if let Some(at) = self.step_to_cut_at(lane) {
                    self.edit(&Edit::Cut(lane, at), UndoStep::New);
                }
            }
            Action::Present(is_presenting) => {
                let is_starting = is_presenting && !self.screen.is_presenting;
                self.screen.is_presenting = is_presenting;
                if is_starting {
                    self.forget_rehearsal();
                }
                self.screen.menu = None;
                self.screen.dialog = None;
            }
            Action::Paste(text) => self.screen.pasted = text,
            Action::ShowSaved(file) => {
                self.screen.saved = Some(file);
                self.screen.dialog = Some(Dialog::Saved);
            }
            Action::ShowBlockedLink(link) => {
                self.screen.blocked_link = link;
                self.screen.dialog = Some(Dialog::BlockedLink);
            }
            Action::Theme(wants_dark) => self.screen.wants_dark = wants_dark,
            Action::Embed(parts) => self.screen.embedded = Some(parts),
            Action::ToggleOfflineExtra(id) => {
                let extras = &mut self.screen.offline_extras;
                if extras.extract_if(.., |extra| *extra == id).count() == 0 {
                    extras.push(id);
                }
            }
            Action::ToggleEmbedded(part) => {
                self.screen.parts_to_embed = part.toggled_in(&self.screen.parts_to_embed)
            }
        }
        self.plan();
    }

    /// A problem that is still being solved has nothing to show, so its change is taken back.
    fn cancel(&mut self) {
        self.marking.clear();
        self.attempt.answer.take_if(|_| self.attempt.verdict.is_none());
        match self.engine.shown().filter(|_| !self.is_current()).map(|shown| shown.scenario.clone()) {
            Some(scenario) => {
                self.history.push(self.snapshot());
                self.restore(Some(Snapshot {
                    scenario,
                    place: None,
                    imported: None,
                    untuned: vec![],
                    ..self.snapshot()
                }));
            }
            None => self.engine.cancel(),
        }
    }

    fn scan(&mut self, picture: Rc<Vec<f64>>) {
        let is_scan = |scenario: &Scenario| scenario.problem.outline().offers.true_image;
        let usual = catalog::problems().iter().position(|entry| is_scan(&entry.scene.scenario));
        if let Some(usual) = usual.filter(|_| !is_scan(&self.scenario)) {
            self.choose_problem(usual);
            self.place = None;
        }
        if self.edit(&Edit::Paint(Painting::Picture(picture)), UndoStep::New) {
            self.cue();
        }
    }

    fn restore(&mut self, snapshot: Option<Snapshot>) {
        let Some(snapshot) = snapshot else { return };
        self.scenario = snapshot.scenario;
        self.code_editor.unsettled = snapshot.unsettled;
        let place = match snapshot.place {
            Some(place) if snapshot.draft == Some(self.draft.id) => self.step_of_draft(place.step),
            place => place.filter(|_| !self.screen.is_writing),
        };
        let is_same_place =
            self.place.as_ref().zip(place.as_ref()).is_some_and(|(open, restored)| open.is_same(restored));
        self.place = place;
        self.imported = snapshot.imported;
        self.untuned = snapshot.untuned;
        self.screen.notice = None;
        if is_same_place {
            self.note_unchecked_code();
        } else {
            self.begin_attempt();
        }
    }

    /// The step sizes of the lanes in `untuned` are to be derived from the problem.
    pub(super) fn load(&mut self, scenario: Scenario, untuned: Vec<usize>) -> bool {
        let is_committed = self.commit(scenario, UndoStep::New);
        if is_committed {
            self.is_asking = false;
            self.imported = None;
            self.untuned = untuned;
            self.screen.dialog = None;
            self.screen.tool = Tool::Look;
            self.screen.menu = None;
            self.screen.explained = None;
            self.screen.tab = None;
            self.screen.enlarged = None;
            self.own_sizes.clear();
            self.code_editor = Default::default();
            self.tuning_cause = None;
            self.arrivals += 1;
            self.cue();
        }
        is_committed
    }

    /// The new problem brings its own lanes, and keeps what is switched on.
    fn choose_problem(&mut self, entry: usize) {
        let Some(entry) = catalog::problems().get(entry) else { return };
        let mut scenario = entry.scene.scenario.clone();
        let View { overlay, panel, bounds, expectation, sweep, .. } = self.scenario.view;
        scenario.view = View { overlay, panel, bounds, expectation, sweep, ..scenario.view };
        self.load_with_own_rules(scenario, entry.scene.derived_lanes.clone());
    }

    pub(super) fn command(&mut self, command: Transport) {
        // With no steps, no run can end and so give the answer.
        if self.is_asking && self.scenario.steps == 0 && matches!(command, Transport::End) {
            self.reveal();
        }
        // A key may be pressed before the first problem is solved.
        let ends = [0, self.scenario.steps.max(1)];
        let timeline = self.engine.shown().map_or(&ends[..], |shown| &shown.timeline);
        self.playhead.command(command, timeline, self.surroundings.reduces_motion);
        if !matches!(command, Transport::Pause | Transport::Speed(_) | Transport::Restart) {
            self.warn_of_forfeit();
        }
    }

    fn toggle_tool(&mut self, tool: Tool) {
        self.screen.tool = if self.screen.tool == tool { Tool::Look } else { tool };
        self.screen.brush = Brush::Place;
        self.screen.menu = None;
        if let Some(shown) = self.engine.shown() {
            let has_points = Plot::Companion.geometry(&shown.problem, &shown.scenario.view).is_some();
            self.screen.tab = Some(if has_points { Pane::Companion } else { Pane::Paths });
        }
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
        if self.edit(&Edit::Listed { histories, row, k }, UndoStep::New) {
            self.plan();
            self.playhead.rest_at(k as f64);
            self.command(Transport::GlideTo(k as f64 + 1.0));
        }
    }
}
