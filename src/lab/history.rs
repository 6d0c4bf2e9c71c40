//! Undo and redo.

use super::editors::Unsettled;
use super::experiment::Setup;
use super::{DraftId, Place};
use crate::lesson::{Progress, Records};
use crate::scenario::{ProblemSpec, Scenario};
use std::collections::BTreeMap;
use std::rc::Rc;

const DEPTH: usize = 200;
/// Of tables and their files, which the past may keep alive. The last step is kept whatever its size.
const MOST_BYTES: usize = 100_000_000;

pub struct Snapshot {
    pub scenario: Rc<Scenario>,
    pub place: Option<Place>,
    pub setup: Setup,
    pub unsettled: Vec<Unsettled>,
    /// The draft that `place` is in, whose text may have changed since.
    pub draft: Option<DraftId>,
    /// The records of progress that the change replaced.
    pub records: Records,
}

#[derive(Default)]
pub struct History {
    past: Vec<Snapshot>,
    future: Vec<Snapshot>,
}

fn travel(
    ahead: &mut Vec<Snapshot>,
    behind: &mut Vec<Snapshot>,
    mut current: Snapshot,
    progress: &mut Rc<Progress>,
) -> Option<Snapshot> {
    let mut reached = ahead.pop()?;
    if !reached.records.is_empty() {
        current.records = Rc::make_mut(progress).swap(std::mem::take(&mut reached.records));
    }
    behind.push(current);
    Some(reached)
}

impl History {
    pub fn push(&mut self, previous: Snapshot) {
        self.past.push(previous);
        self.future.clear();
        while self.past.len() > DEPTH || self.past.len() > 1 && self.bytes() > MOST_BYTES {
            self.past.remove(0);
        }
    }

    /// What several snapshots share counts once.
    fn bytes(&self) -> usize {
        let mut held = BTreeMap::new();
        for Snapshot { scenario, setup: Setup { imported, .. }, place, .. } in &self.past {
            for problem in imported.iter().map(|imported| &imported.problem).chain([&scenario.problem]) {
                if let ProblemSpec::Table(table) = problem {
                    // Each row is a list of its own, which takes about four numbers' room.
                    held.insert(Rc::as_ptr(&table.rows).addr(), 8 * table.rows.len() * (table.columns() + 4));
                }
            }
            if let Some(sheet) = imported.as_ref().map(|imported| &imported.sheet) {
                held.insert(Rc::as_ptr(&sheet.file).addr(), sheet.file.len());
                held.insert(Rc::as_ptr(sheet).addr(), 8 * sheet.row_numbers.len() * sheet.columns.len());
            }
            if let Some(source) = place.as_ref().map(|place| &place.lesson.source) {
                held.insert(source.as_ptr().addr(), source.len());
            }
        }
        held.values().sum()
    }

    pub fn undo(&mut self, current: Snapshot, progress: &mut Rc<Progress>) -> Option<Snapshot> {
        travel(&mut self.past, &mut self.future, current, progress)
    }

    pub fn redo(&mut self, current: Snapshot, progress: &mut Rc<Progress>) -> Option<Snapshot> {
        travel(&mut self.future, &mut self.past, current, progress)
    }

    pub fn has_past_and_future(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }
}

/// Whether a change is undone by itself, or with the one before it, as in a drag.
#[derive(Clone, Copy, PartialEq)]
pub enum UndoStep {
    New,
    Joined,
}

impl UndoStep {
    pub fn joined_if(is_continued: bool) -> Self {
        if is_continued { Self::Joined } else { Self::New }
    }
}
