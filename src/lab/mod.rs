//! The state of the app and the one reducer that changes it. Nothing here touches the browser.

mod action;
mod address;
mod attempt;
mod coding;
mod course;
mod draft;
mod edit;
mod editing;
mod history;
#[cfg(test)]
mod import_tests;
mod importing;
mod lane_changes;
mod layout;
mod marking;
mod opening;
mod own_rules;
mod painting;
mod playhead;
mod preview;
mod remarks;
mod revisions;
mod rows;
mod screen;
mod shelf;
mod typing;
mod view_change;
mod visit;

pub use action::{Action, Tool};
pub use address::follow;
pub use attempt::{Attempt, Attempting};
pub use coding::{Coding, Listing};
pub use course::Place;
pub use draft::Drafting;
pub use edit::Edit;
pub use layout::{Arrangement, Cell, Column, Pane};
pub use opening::{open_faulty_draft, open_file};
pub use painting::Painting;
pub use playhead::{SPEEDS, Transport};
pub use rows::{MOST_LISTED_VALUES, RowEdit, as_table, editing_refusal};
pub use screen::{Brush, Dialog, Explained, Menu, Mode, Notice, SavedFile, Screen, Surroundings};
pub use shelf::{DraftId, Shelved};
pub use typing::{with_number, with_numbers, with_row};
pub use view_change::ViewChange;
pub use visit::Visit;

use crate::admit::admit;
use crate::catalog::{self, tuning};
use crate::compute::Compute;
use crate::import::Imported;
use crate::lesson::{Part, Progress};
use crate::plot::{Contours, Scene, Style};
use crate::results::{Engine, Framing, Turn, reading};
use crate::scenario::{Guide, Panel, Scenario, Window};
use coding::CodeEditor;
use draft::Draft;
use history::{History, Snapshot, UndoStep};
use marking::{Marking, Review};
use playhead::Playhead;
use shelf::Shelf;
use std::rc::Rc;

/// A drag in progress. All of it is one change, and the axes hold still.
struct Drag {
    optimum_notice: Option<&'static str>,
    window: Option<Window>,
}

pub struct Effort {
    pub has_worked: bool,
    /// Whether there is more that could be done without waiting for a worker.
    pub has_more: bool,
}

pub struct Lab {
    scenario: Rc<Scenario>,
    history: History,
    drag: Option<Drag>,
    /// The lanes whose step sizes are to be derived once the problem is solved.
    untuned: Vec<usize>,
    /// The edit that called for that, if it was not the opening of a new problem.
    tuning_cause: Option<Edit>,
    /// Counts the problems and lesson steps that were opened. Each is a page to the browser's Back button.
    pub arrivals: u32,
    /// Step sizes that the user has set herself, which a change of method then leaves alone.
    own_sizes: Vec<f64>,
    pub place: Option<Place>,
    /// The step that was left for the lab.
    pub left_place: Option<Place>,
    /// The table that the scenario came from, while its panel is open.
    pub imported: Option<Rc<Imported>>,
    /// Set while an imported table of classes is first solved.
    needs_minimiser: bool,
    /// The step's question is open, so the run ahead is hidden.
    pub is_asking: bool,
    pub attempt: Attempt,
    marking: Vec<Marking>,
    pub progress: Rc<Progress>,
    pub review: Option<Review>,
    pub shelf: Shelf,
    pub draft: Draft,
    code_editor: CodeEditor,
    pub engine: Engine,
    pub playhead: Playhead,
    pub screen: Screen,
    pub surroundings: Surroundings,
}

impl Lab {
    pub fn new(surroundings: Surroundings, compute: Compute) -> Self {
        // An earlier release's drafts have ids below 2³².
        let mut shelf = Shelf::new((1 << 32) + (DraftId::from(surroundings.tab) << 20));
        let mut lab = Self {
            scenario: Rc::new(catalog::opening()),
            history: History::default(),
            drag: None,
            untuned: vec![],
            tuning_cause: None,
            arrivals: 0,
            own_sizes: vec![],
            place: None,
            left_place: None,
            imported: None,
            needs_minimiser: false,
            is_asking: false,
            attempt: Attempt::default(),
            marking: vec![],
            progress: Rc::default(),
            review: None,
            draft: Draft { id: shelf.fresh_id(), ..Draft::default() },
            shelf,
            code_editor: CodeEditor::default(),
            engine: Engine::new(compute),
            playhead: Playhead::default(),
            screen: Screen { parts_to_embed: Part::EMBEDDED.into(), shade: 1.0, ..Screen::default() },
            surroundings,
        };
        lab.cue();
        lab
    }

    pub fn scenario(&self) -> &Rc<Scenario> {
        &self.scenario
    }

    /// Whether the plots have caught up with the controls.
    pub fn is_current(&self) -> bool {
        self.engine.shown().is_some_and(|shown| Rc::ptr_eq(&shown.scenario, &self.scenario))
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// It takes up room, so it neither comes nor goes under a dragging hand.
    pub fn optimum_notice(&self) -> Option<&'static str> {
        match &self.drag {
            Some(drag) => drag.optimum_notice,
            None => crate::plot::optimum_notice(&self.engine.shown()?.problem),
        }
    }

    pub fn can_undo_and_redo(&self) -> (bool, bool) {
        self.history.has_past_and_future()
    }

    pub fn style(&self) -> Style {
        let is_dark = self.screen.wants_dark.unwrap_or(self.surroundings.prefers_dark);
        Style { is_dark, scale: self.surroundings.scale * if self.screen.is_presenting { 1.3 } else { 1.0 } }
    }

    pub fn lane_names(&self) -> Vec<String> {
        let smoothness = self.engine.shown().and_then(|shown| shown.problem.constants.smoothness);
        catalog::lane_names(&self.scenario, smoothness)
    }

    pub fn lane_captions(&self) -> Vec<String> {
        catalog::lane_captions(&self.scenario)
    }

    /// Puts the playhead where the scenario opens.
    fn cue(&mut self) {
        match self.scenario.view.at {
            Some(time) => self.playhead.rest_at(time as f64),
            None if self.surroundings.reduces_motion => self.playhead.rest_at(f64::INFINITY),
            None => self.playhead.play_from_start(),
        }
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot {
            scenario: self.scenario.clone(),
            place: self.place.clone(),
            imported: self.imported.clone(),
            untuned: self.untuned.clone(),
            unsettled: self.code_editor.unsettled.clone(),
            draft: self.place.as_ref().filter(|place| self.is_of_draft(place)).map(|_| self.draft.id),
            records: vec![],
        }
    }

    /// Makes `next` the scenario, unless it is refused.
    fn commit(&mut self, next: Scenario, undo_step: UndoStep) -> bool {
        self.screen.say(admit(&next, Some(&self.scenario)).err());
        if self.screen.notice.is_none() {
            if undo_step == UndoStep::New {
                self.history.push(self.snapshot());
            }
            self.scenario = Rc::new(next);
        }
        self.screen.notice.is_none()
    }

    pub fn window(&self) -> Option<Window> {
        let shown = self.engine.shown()?;
        let held =
            self.drag.as_ref().and_then(|drag| drag.window).filter(|_| shown.scenario.view.window.is_none());
        Some(held.unwrap_or_else(|| shown.plane.window(&shown.scenario, &shown.problem)))
    }

    /// Where the chord ends, if one is drawn.
    pub fn chord_end(&self) -> Option<f64> {
        let Scenario { start, view, .. } = &*self.scenario;
        let has_chord = start.len() == 1 && view.guides.contains(&Guide::Chord);
        Some(view.chord_end_in(self.window().filter(|_| has_chord)?, start[0]))
    }

    /// Starts what the scenario calls for and cancels what it has outdated.
    fn plan(&mut self) {
        self.penalise_if_unbounded();
        if !self.untuned.is_empty()
            && let Some(problem) = self.engine.solved(&self.scenario.problem)
        {
            let tuned = tuning::with_lanes_tuned(&self.scenario, &self.untuned, &problem);
            if let Some(edit) = self.tuning_cause.take() {
                self.remark_on(&edit, &self.scenario.clone(), &tuned);
            }
            self.scenario = Rc::new(tuned);
            self.untuned.clear();
        }
        let draft = self.engine.draft(&self.scenario.problem);
        if let Some(draft) =
            draft.as_ref().filter(|_| !self.untuned.is_empty() && self.tuning_cause.is_none())
        {
            let tuned = tuning::with_lanes_tuned(&self.scenario, &self.untuned, draft);
            if tuned.lanes != self.scenario.lanes {
                self.scenario = Rc::new(tuned);
            }
        }
        self.engine.follow(&self.scenario, !self.untuned.is_empty() && draft.is_none(), self.drag.is_some());
        if let (Some(window), Some(size)) = (self.window(), self.surroundings.path_size) {
            self.engine.map_contours(crate::plot::path_frame(size, window, self.style()));
        }
        let is_examining = self.scenario.view.panel == Panel::Step && self.playhead.is_at_rest();
        self.engine.examine(is_examining.then(|| self.playhead.time()));
        self.engine.inspect(self.playhead.time(), !self.playhead.is_at_rest());
        let watched = self.lane_in_editor().filter(|_| self.playhead.is_at_rest());
        self.engine.watch_variables(watched.map(|lane| (lane, self.playhead.time())));
    }

    /// The step from which a lane's step size can be cut: the one that it is paused at, short of both ends.
    pub fn step_to_cut_at(&self, lane: usize) -> Option<u64> {
        let shown = self.engine.shown().filter(|_| !self.playhead.is_playing())?;
        let k = self.engine.step_at(lane, self.playhead.destination())?;
        (k > 0 && k < shown.lanes[lane].experiment.steps && !self.playhead.is_at_end(&shown.timeline))
            .then_some(k)
    }

    pub fn is_marking(&self) -> bool {
        !self.marking.is_empty()
    }

    pub fn is_busy(&self) -> bool {
        self.engine.is_busy() || self.is_marking()
    }

    /// Works in slices until `has_time` says no, or nothing is left but to wait for workers.
    pub fn work(&mut self, has_time: &mut dyn FnMut() -> bool) -> Effort {
        let mut effort = Effort { has_worked: false, has_more: false };
        self.plan();
        loop {
            let turn = match self.engine.resume_next() {
                Turn::Waiting => self.resume_marking(),
                turn => turn,
            };
            effort.has_more = turn != Turn::Waiting;
            effort.has_worked |= effort.has_more;
            if turn == Turn::Finished {
                self.plan();
                self.review_unsettled();
            }
            if !effort.has_more || !has_time() {
                return Effort { has_more: effort.has_more && self.is_busy(), ..effort };
            }
        }
    }

    /// The number's value in each lane, at the playhead.
    pub fn readings(&self, name: &str) -> Vec<Option<f64>> {
        let in_each = |scene: &Scene| (0..scene.lanes.len()).map(|lane| reading(scene, name, lane)).collect();
        self.with_scene(self.style(), None, |scene| in_each(scene)).unwrap_or_default()
    }

    /// Moves the playhead on by `seconds`.
    pub fn tick(&mut self, seconds: f64) {
        if let Some(shown) = self.engine.shown() {
            self.playhead.tick(seconds, &shown.timeline);
            // A step of no steps is at its end from the start, and must still wait for its answer.
            let has_run =
                shown.timeline.len() > 1 && self.is_current() && self.playhead.is_at_end(&shown.timeline);
            if has_run && self.is_asking {
                self.is_asking = false;
                self.attempt.is_revealed = true;
                self.screen.notice = None;
            }
        }
    }

    /// `contours` take the place of the screen's, for a figure of another shape.
    pub fn with_scene<T>(
        &self,
        style: Style,
        contours: Option<&Contours>,
        draw: impl for<'a> FnOnce(&'a Scene<'a>) -> T,
    ) -> Option<T> {
        // Under reduced motion, steps jump and do not glide.
        let is_still = self.playhead.is_at_rest() || self.surroundings.reduces_motion;
        let (time, window) = (self.playhead.time(), self.window()?);
        let framing = Framing { time, is_still, window, shows_future: !self.is_asking, style, contours };
        self.engine.with_scene(framing, draw)
    }
}

#[cfg(test)]
mod asking_tests;
#[cfg(test)]
mod coding_tests;
#[cfg(test)]
mod course_tests;
#[cfg(test)]
mod keeping_tests;
#[cfg(test)]
pub mod tests;
