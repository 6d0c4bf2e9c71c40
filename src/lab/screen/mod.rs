//! What is open or switched on, apart from the scenario.

mod layout;
mod parts;
pub mod search;
mod showing;

pub use layout::{Arrangement, Cell, Column, Pane};
pub use parts::Mode;
pub use showing::Showing;

use super::{Action, DraftId};
use crate::lesson::Part;
use crate::plot::{Plot, Point};

/// What a click on a row or a data point does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Look,
    Sample,
    Edit,
}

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
    Theorems,
    Printing,
    Score,
    /// It takes the whole page.
    Paper(Paper),
    Share,
    Export,
    Saved,
    BlockedLink,
    Glossary,
    Keys,
    Help,
    Solution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paper {
    Handout,
    /// A unit's exercises.
    Sheet {
        unit: usize,
        has_solutions: bool,
    },
    Book,
}

/// The strip of settings that is open. There is one at a time, so that the plots keep their room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolded {
    Problem,
    Lane(usize),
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

#[derive(Clone, Debug, PartialEq)]
pub enum Topic {
    /// A key of the glossary.
    Term(&'static str),
    /// The signs of a symbol to which the open lesson gives its own words.
    Symbol(String),
    Theorem(String),
}

/// What is explained beside the place where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Explained {
    pub topic: Topic,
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

/// What is open over the experiment, and closes when another experiment comes.
#[derive(Default)]
pub struct Open {
    pub dialog: Option<Dialog>,
    pub menu: Option<Menu>,
    pub explained: Option<Explained>,
    /// The pane that was last brought to the front of its tabs.
    pub tab: Option<Pane>,
    pub enlarged: Option<Plot>,
    pub tool: Tool,
}

/// Links and undo ignore it.
#[derive(Default)]
pub struct Screen {
    pub open: Open,
    pub notice: Option<Notice>,
    pub brush: Brush,
    /// The class of new points, and the row in the row editor.
    pub class: usize,
    pub row: usize,
    pub shade: f64,
    pub unfolded: Option<Unfolded>,
    /// Whether that strip has its rare settings too.
    pub shows_rare_settings: bool,
    /// What Help is searching for, and otherwise its page and the heading to scroll to.
    pub query: String,
    pub manual_place: (usize, String),
    /// Whether the glossary lists symbols in place of terms.
    pub lists_symbols: bool,
    /// It grows when a theorem is to be scrolled into view.
    pub theorem_visits: u32,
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
    pub(super) fn new() -> Self {
        Self { parts_to_embed: Part::EMBEDDED.into(), shade: 1.0, ..Self::default() }
    }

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

    /// A phone on its side, or a page that is zoomed to 200%.
    pub fn is_low(&self) -> bool {
        self.window[1] < 480.0
    }

    pub fn is_phone(&self) -> bool {
        self.window[0] < 640.0
    }

    pub fn is_touched(&self) -> bool {
        self.has_touch || self.is_phone()
    }
}
