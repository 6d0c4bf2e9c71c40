//! The state of the app and the one reducer that changes it. Nothing here touches the browser.

mod action;
mod course;
mod editors;
mod experiment;
mod history;
mod links;
mod playhead;
mod screen;
mod typing;

pub use action::Action;
pub use course::{Attempt, Attempting, Place, Studying};
pub use editors::{Coding, DraftId, Drafting, Listing, Shelved};
pub use experiment::{
    Edit, Experimenting, MOST_LISTED_VALUES, Painting, RowEdit, ViewChange, as_table, editing_refusal,
};
pub use links::{Visit, follow, open_faulty_draft, open_file};
pub use playhead::{SPEEDS, Transport};
pub use screen::{
    Arrangement, Brush, Cell, Column, Dialog, Explained, Menu, Mode, Notice, Pane, Paper, SavedFile, Showing,
    Surroundings, Tool, Topic, Unfolded, search,
};
pub use typing::{with_number, with_numbers, with_row};

use crate::catalog;
use crate::compute::Compute;
use crate::plot::{Contours, Scene, Style};
use crate::results::{Engine, Framing, Turn, reading};
use crate::scenario::{Guide, Panel, Scenario, Window};
use course::Course;
use editors::{Authoring, CodeEditor};
use experiment::Setup;
use history::{History, Snapshot};
use playhead::Playhead;
use screen::Screen;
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
    pub setup: Setup,
    history: History,
    drag: Option<Drag>,
    /// Counts the problems and lesson steps that were opened. Each is a page to the browser's Back button.
    pub arrivals: u32,
    pub course: Course,
    pub authoring: Authoring,
    code_editor: CodeEditor,
    pub screen: Screen,
    pub playhead: Playhead,
    pub engine: Engine,
    pub surroundings: Surroundings,
}

impl Lab {
    pub fn new(surroundings: Surroundings, compute: Compute) -> Self {
        let mut lab = Self {
            scenario: Rc::new(catalog::opening()),
            setup: Setup::default(),
            history: History::default(),
            drag: None,
            arrivals: 0,
            course: Course::default(),
            authoring: Authoring::new(surroundings.tab),
            code_editor: CodeEditor::default(),
            screen: Screen::new(),
            playhead: Playhead::default(),
            engine: Engine::new(compute),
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
            None => self
                .engine
                .shown()
                .and_then(|shown| crate::plot::optimum_notice(&shown.problem, &shown.scenario.start)),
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
            place: self.course.place.clone(),
            setup: self.setup.clone(),
            unsettled: self.code_editor.unsettled.clone(),
            draft: self
                .course
                .place
                .as_ref()
                .filter(|place| self.is_of_draft(place))
                .map(|_| self.authoring.draft.id),
            records: vec![],
        }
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
        let can_run = self.tune();
        self.engine.follow(&self.scenario, !can_run, self.drag.is_some());
        if let (Some(window), Some(size)) = (self.window(), self.surroundings.path_size) {
            self.engine.map_contours(crate::plot::path_frame(size, window, self.style()));
        }
        let is_examining = self.scenario.view.panel == Panel::Step && self.playhead.is_at_rest();
        self.engine.examine(is_examining.then(|| self.playhead.time()));
        self.engine.inspect(self.playhead.time(), !self.playhead.is_at_rest());
        let watched = self.lane_in_editor().filter(|_| self.playhead.is_at_rest());
        self.engine.watch_variables(watched.map(|lane| (lane, self.playhead.time())));
    }

    pub fn is_busy(&self) -> bool {
        self.engine.is_busy() || self.course.is_marking()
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
            if has_run && self.course.is_asking() {
                self.course.attempt.is_revealed = true;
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
        let framing =
            Framing { time, is_still, window, shows_future: !self.course.is_asking(), style, contours };
        self.engine.with_scene(framing, draw)
    }
}

#[cfg(test)]
mod keeping_tests;
#[cfg(test)]
pub mod tests;
#[cfg(test)]
mod view_tests;
