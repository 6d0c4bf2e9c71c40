//! The two editors: of a lane's code, and of the user's own lessons.

mod code;
mod draft;
mod preview;
mod revisions;
mod shelf;

pub use code::{CodeEditor, Coding, Listing, Unsettled};
pub use draft::Drafting;
pub use shelf::{DraftId, Shelved};

use draft::Draft;
use shelf::Shelf;

pub struct Authoring {
    pub shelf: Shelf,
    pub draft: Draft,
}

impl Authoring {
    /// `tab` is a random number that tells this tab from others.
    pub(super) fn new(tab: u32) -> Self {
        // An earlier release's drafts have ids below 2³².
        let mut shelf = Shelf::new((1 << 32) + (DraftId::from(tab) << 20));
        Self { draft: Draft { id: shelf.fresh_id(), ..Draft::default() }, shelf }
    }
}

#[cfg(test)]
mod code_tests;
