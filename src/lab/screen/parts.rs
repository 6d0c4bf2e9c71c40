//! What each way of using the screen shows.

use super::Tool;
use super::layout::{Arrangement, Needs, Pane};
use crate::lab::{Lab, Surroundings};
use crate::lesson::{Part, Step};
use crate::plot::{companion_of, has_surface};
use crate::scenario::{Companion, Lane, Panel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Lab,
    Lesson,
    Present,
    Embedded,
}

const PANES: [(Pane, Part); 3] =
    [(Pane::Paths, Part::Paths), (Pane::Progress, Part::Progress), (Pane::Companion, Part::SecondPlot)];

impl Lab {
    pub fn mode(&self) -> Mode {
        if self.screen.embedded.is_some() {
            Mode::Embedded
        } else if self.screen.is_presenting {
            Mode::Present
        } else if self.course.place.is_some() {
            Mode::Lesson
        } else {
            Mode::Lab
        }
    }

    fn step(&self) -> Option<&Step> {
        self.course.place.as_ref().map(|place| place.current())
    }

    pub fn shows(&self, part: Part) -> bool {
        if let Some(parts) = &self.screen.embedded {
            return parts.contains(&part);
        }
        match self.step() {
            _ if part == Part::Transport => true,
            Some(step) if Part::PLOTS.contains(&part) => {
                step.figures.is_empty() || step.figures.contains(&part)
            }
            Some(step) => step.controls.contains(&part),
            None if self.screen.is_presenting => {
                Part::PLOTS.contains(&part) || matches!(part, Part::StepSize | Part::Problem)
            }
            None => true,
        }
    }

    /// Whether the lesson step names a setting, to be shown by itself.
    pub fn singles_out(&self, field: &str) -> bool {
        self.step().is_some_and(|step| step.settings.iter().any(|name| name == field))
    }

    pub fn has_lane_controls(&self) -> bool {
        (0..self.scenario.lanes.len()).any(|lane| self.has_controls_for(lane))
    }

    pub fn has_controls_for(&self, lane: usize) -> bool {
        let mut scenario = crate::scenario::Scenario::clone(&self.scenario);
        let mut is_singled_out = |group: crate::scenario::Group| {
            group.settings(&mut scenario).iter().any(|setting| self.singles_out(setting.field))
        };
        [Part::StepSize, Part::Method, Part::More].into_iter().any(|part| self.shows(part))
            || crate::scenario::Group::of_lane(lane).into_iter().any(&mut is_singled_out)
    }

    /// Whether a step size can be cut from the paused step on.
    pub fn offers_cuts(&self) -> bool {
        self.singles_out("changes")
            || self.shows(Part::More)
            || self.mode() == Mode::Present && self.course.place.is_none()
    }

    /// The panes that there is something to show in, the most important first.
    fn panes(&self) -> Vec<Pane> {
        let has_companion = self
            .engine
            .shown()
            .is_some_and(|shown| companion_of(&shown.problem, &shown.scenario.view) != Companion::None);
        let named = self.step().map_or(&[][..], |step| &step.figures);
        let mut parts = PANES.to_vec();
        parts.sort_by_key(|(_, part)| named.iter().position(|each| each == part).unwrap_or(usize::MAX));
        parts.retain(|&(pane, part)| self.shows(part) && (pane != Pane::Companion || has_companion));
        if self.scenario.is_graph_only() && self.shows(Part::Paths) {
            parts.retain(|&(pane, _)| pane == Pane::Paths);
        }
        let mut panes: Vec<Pane> = parts.into_iter().map(|(pane, _)| pane).collect();
        match self.scenario.view.panel {
            // Theory speaks of the first plot, and a step's panel is a figure itself.
            Panel::Theory if !named.is_empty() && !panes.is_empty() => panes.insert(1, Pane::Panel),
            Panel::None if self.setup.imported.is_none() => {}
            _ => panes.insert(0, Pane::Panel),
        }
        panes
    }

    /// Where the stage is small, a reader has the controls among the words.
    pub fn has_controls_in_text(&self) -> bool {
        let is_small = self.surroundings.is_upright() || self.surroundings.is_low();
        is_small && self.mode() == Mode::Lesson && self.screen.open.enlarged.is_none()
    }

    /// There the stage has room for one figure, and the others that the step names stand in its text.
    pub fn panes_in_text(&self) -> Vec<Pane> {
        let is_small = self.surroundings.is_phone() || self.surroundings.is_low();
        let are_named = self.step().is_some_and(|step| !step.figures.is_empty());
        if is_small && are_named && self.has_controls_in_text() {
            self.panes().into_iter().skip(1).collect()
        } else {
            vec![]
        }
    }

    /// Whether this is the step's plot against time, and is empty because the run waits for a prediction.
    pub fn awaits_run_in(&self, pane: Pane) -> bool {
        let has_history = self
            .engine
            .shown()
            .is_some_and(|shown| companion_of(&shown.problem, &shown.scenario.view) == Companion::History);
        let against_time =
            if has_history && !self.shows(Part::Progress) { Pane::Companion } else { Pane::Progress };
        let is_at_start =
            self.engine.shown().is_some_and(|shown| self.playhead.tick_in(&shown.timeline) == 0);
        pane == against_time
            && self.course.is_asking()
            && is_at_start
            && !self.playhead.is_playing()
            && !self.is_sketching()
    }

    pub fn arrangement(&self) -> Arrangement {
        let Surroundings { scale, window, stage, .. } = self.surroundings;
        let is_touched = self.surroundings.is_touched();
        let line = if is_touched { 46.0 } else { 33.0 } * self.style().scale / scale;
        let more_lines =
            |lane: &Lane| usize::from(lane.step.constant_size().is_none()) + lane.changes.len().min(3);
        let lines = 2 + self.scenario.lanes.iter().map(more_lines).max().unwrap_or(0);
        let mut controls_height = 28.0 + line * lines as f64;
        if self.scenario.view.sweep {
            controls_height += line + 56.0;
        }
        if self.surroundings.is_upright() || self.has_controls_in_text() || !self.has_lane_controls() {
            controls_height = 0.0;
        }
        let has_surface =
            self.engine.shown().is_some_and(|shown| has_surface(&shown.problem, &self.scenario.view));
        let has_map = self.scenario.view.mapped().is_some();
        let in_text = self.panes_in_text();
        let fit_in_text = if self.surroundings.is_phone() { 2 } else { 1 };
        let needs = Needs {
            stage: stage.unwrap_or([window[0] - 16.0, window[1] - 130.0]).map(|length| length / scale),
            panes: self.panes().into_iter().filter(|pane| !in_text.contains(pane)).collect(),
            are_named: self.step().is_some_and(|step| !step.figures.is_empty())
                || has_map
                || self.screen.open.tool == Tool::Edit
                || self.scenario.problem.outline().offers.true_image,
            has_map,
            lanes: self.scenario.lanes.len(),
            wants_overlay: self.scenario.view.overlay
                || has_surface
                || in_text.contains(&Pane::Paths) && self.scenario.lanes.len() > fit_in_text,
            controls_height,
            is_touched,
        };
        needs.arrange()
    }
}
