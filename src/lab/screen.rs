//! What is open or switched on, apart from the scenario, and what each way of using the screen shows.

use super::layout::{Arrangement, Needs, Pane};
use super::{Action, DraftId, Lab, Tool};
use crate::lesson::{Part, Step};
use crate::plot::{Plot, Point, companion_of};
use crate::scenario::{Companion, Lane, Panel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Problems,
    Methods(usize),
    Orders(usize),
    StepRules(usize),
    Data,
    Lessons,
    Drafts,
    Offline,
    Handout,
    Share,
    Export,
    Saved,
    BlockedLink,
    Glossary,
    Keys,
}

/// What drops down from a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Menu {
    Show,
    More,
    Plot,
    Playback,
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
pub struct SavedFile {
    pub name: String,
    /// An address that shows it, if it is a picture.
    pub picture: Option<String>,
    pub text: Option<String>,
}

/// A term of the glossary that is open beside the place where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Explained {
    pub key: &'static str,
    /// The middle of that place's top and bottom edges, in the window.
    pub top: Point,
    pub bottom: Point,
    /// Whether it was clicked open, and so outlasts the pointer.
    pub is_pinned: bool,
}

#[derive(Clone, Debug)]
pub struct Notice {
    pub text: String,
    /// Buttons, each with its label.
    pub offers: Vec<(String, Action)>,
}

impl Notice {
    /// It tells of a change that Undo takes back.
    pub fn undoable(text: impl Into<String>) -> Self {
        Self { text: text.into(), offers: vec![("Undo that".into(), Action::Undo)] }
    }
}

/// Links and undo ignore it.
#[derive(Default)]
pub struct Screen {
    pub dialog: Option<Dialog>,
    pub menu: Option<Menu>,
    pub explained: Option<Explained>,
    pub notice: Option<Notice>,
    /// The pane that was last brought to the front of its tabs.
    pub tab: Option<Pane>,
    pub enlarged: Option<Plot>,
    pub tool: Tool,
    pub brush: Brush,
    /// The class of new points, and the row in the row editor.
    pub class: usize,
    pub row: usize,
    pub shade: f64,
    pub shows_problem_settings: bool,
    pub shows_lane_settings: bool,
    pub is_presenting: bool,
    pub is_writing: bool,
    /// `None` follows the system.
    pub wants_dark: Option<bool>,
    /// What was typed into the box for a table, which outlasts its dialog.
    pub pasted: String,
    /// The last file saved, if a page around this one may have blocked it.
    pub saved: Option<SavedFile>,
    /// The lessons that an offline file is to hold besides the one that it opens on.
    pub offline_extras: Vec<DraftId>,
    /// The last link that could not be opened in a tab.
    pub blocked_link: String,
    /// The parts to show, when this page is inside another.
    pub embedded: Option<Vec<Part>>,
    /// The parts that the Share dialog's snippet asks for.
    pub parts_to_embed: Vec<Part>,
}

impl Screen {
    pub fn say(&mut self, text: Option<String>) {
        self.notice = text.map(|text| Notice { text, offers: vec![] });
    }
}

/// What the browser reports of its surroundings.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Surroundings {
    pub prefers_dark: bool,
    pub reduces_motion: bool,
    pub has_touch: bool,
    /// A random number that tells this tab from others.
    pub tab: u32,
    /// The size of type, relative to the usual.
    pub scale: f64,
    pub window: Point,
    /// The sizes of the stage and of a trajectory plot, once they are in the page.
    pub stage: Option<Point>,
    pub path_size: Option<Point>,
}

impl Surroundings {
    /// Whether the words and controls go below the figures, and scroll there.
    pub fn is_upright(&self) -> bool {
        let [width, height] = self.window;
        width < 640.0 || width < 1100.0 && height > width
    }

    pub fn is_phone(&self) -> bool {
        self.window[0] < 640.0
    }

    pub fn is_touched(&self) -> bool {
        self.has_touch || self.is_phone()
    }
}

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
        } else if self.place.is_some() {
            Mode::Lesson
        } else {
            Mode::Lab
        }
    }

    fn step(&self) -> Option<&Step> {
        self.place.as_ref().map(|place| place.current())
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
            || self.mode() == Mode::Present && self.place.is_none()
    }

    /// The panes that there is something to show in, the most important first.
    fn panes(&self) -> Vec<Pane> {
        let has_companion = self.engine.shown().is_some_and(|shown| {
            companion_of(&shown.problem, shown.scenario.view.companion) != Companion::None
        });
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
            Panel::None if self.imported.is_none() => {}
            _ => panes.insert(0, Pane::Panel),
        }
        panes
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
        if self.surroundings.is_upright() || !self.has_lane_controls() {
            controls_height = 0.0;
        }
        let needs = Needs {
            stage: stage.unwrap_or([window[0] - 16.0, window[1] - 130.0]).map(|length| length / scale),
            panes: self.panes(),
            are_named: self.step().is_some_and(|step| !step.figures.is_empty())
                || self.screen.tool == Tool::Edit
                || self.scenario.problem.outline().offers.true_image,
            lanes: self.scenario.lanes.len(),
            wants_overlay: self.scenario.view.overlay,
            controls_height,
            is_touched,
        };
        needs.arrange()
    }
}
