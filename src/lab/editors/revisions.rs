//! Undo and redo in the lesson editor, across all its drafts.

use super::shelf::DraftId;
use std::rc::Rc;

const DEPTH: usize = 500;
const MOST_BYTES: usize = 30_000_000;

/// A draft as it once stood.
#[derive(Clone)]
pub struct Revision {
    pub id: DraftId,
    pub text: Rc<str>,
}

#[derive(Default)]
pub struct Revisions {
    past: Vec<Revision>,
    future: Vec<Revision>,
    /// Where the last typing ended, if nothing else has happened since.
    typed_up_to: Option<usize>,
}

/// Where two texts first differ, and what the new one has there in place of the old one's.
pub fn difference<'a>(old: &str, new: &'a str) -> (usize, &'a str) {
    let alike = |(a, b): &(u8, u8)| a == b;
    let start = new.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(alike).count());
    let ends = old.bytes().skip(start).rev().zip(new.bytes().skip(start).rev());
    let end = new.ceil_char_boundary(new.len() - ends.take_while(alike).count());
    (start, &new[start..end.max(start)])
}

impl Revisions {
    pub fn push(&mut self, before: Revision) {
        self.past.push(before);
        self.future.clear();
        self.typed_up_to = None;
        let bytes = |past: &[Revision]| past.iter().map(|revision| revision.text.len()).sum::<usize>();
        while self.past.len() > DEPTH || self.past.len() > 1 && bytes(&self.past) > MOST_BYTES {
            self.past.remove(0);
        }
    }

    /// The letters of one word are undone together.
    pub fn push_typing(&mut self, before: Revision, text: &str) {
        let (start, typed) = difference(&before.text, text);
        let is_added = text.len() == before.text.len() + typed.len();
        if !(is_added && self.typed_up_to == Some(start) && !typed.contains(char::is_whitespace)) {
            self.push(before);
        }
        self.typed_up_to = is_added.then_some(start + typed.len());
    }

    pub fn undo(&mut self, current: Revision) -> Option<Revision> {
        self.typed_up_to = None;
        self.past.pop().inspect(|_| self.future.push(current))
    }

    pub fn redo(&mut self, current: Revision) -> Option<Revision> {
        self.typed_up_to = None;
        self.future.pop().inspect(|_| self.past.push(current))
    }

    pub fn has_past_and_future(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }
}
