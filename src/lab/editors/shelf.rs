//! The lessons that are not built in: those that the user writes, and those that she opened from links and files.

use crate::lesson::{Lesson, Mistake, title_of};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::rc::Rc;

/// Of the lessons that were only opened, the latest so many stay, and the browser keeps so many bytes.
const MOST_OPENED: usize = 50;
const MOST_OPENED_BYTES: usize = 1_000_000;

pub type DraftId = u64;

/// As the browser stores it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shelved {
    pub id: DraftId,
    pub text: Rc<str>,
    /// Whether it has been in the editor. If so, only the user removes it.
    pub is_draft: bool,
    /// Higher for one that was used more lately.
    pub recency: u64,
    #[serde(skip)]
    reading: OnceCell<Result<Rc<Lesson>, Mistake>>,
}

impl Shelved {
    pub fn reading(&self) -> Result<&Rc<Lesson>, &Mistake> {
        self.reading.get_or_init(|| Lesson::read(&self.text).map(Rc::new)).as_ref()
    }

    /// Found without reading the lesson, which may have mistakes.
    pub fn title(&self) -> &str {
        title_of(&self.text).unwrap_or("No title")
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (self.id, self.is_draft, self.recency) == (other.id, other.is_draft, other.recency)
            && self.text == other.text
    }
}

#[derive(Default)]
pub struct Shelf {
    /// The most recent comes first.
    entries: Vec<Shelved>,
    /// Each tab begins at a random number, so that two tabs give different ids.
    last_id: DraftId,
}

impl Shelf {
    pub fn new(first_id: DraftId) -> Self {
        Self { entries: vec![], last_id: first_id }
    }

    pub fn entries(&self) -> &[Shelved] {
        &self.entries
    }

    pub fn get(&self, id: DraftId) -> Option<&Shelved> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    /// Those that can be read.
    pub fn lessons(&self) -> impl Iterator<Item = &Rc<Lesson>> {
        self.entries.iter().filter_map(|entry| entry.reading().ok())
    }

    /// Those that the browser should keep.
    pub fn to_keep(&self) -> Vec<&Shelved> {
        let mut room = MOST_OPENED_BYTES;
        let mut fits = |bytes: usize| room.checked_sub(bytes).map(|rest| room = rest).is_some();
        self.entries.iter().filter(|entry| entry.is_draft || fits(entry.text.len())).collect()
    }

    pub(super) fn fresh_id(&mut self) -> DraftId {
        self.last_id += 1;
        self.last_id
    }

    /// The entry that has this text, or else a new id.
    pub(super) fn id_for(&mut self, text: &str) -> DraftId {
        let known = self.entries.iter().find(|entry| *entry.text == *text).map(|entry| entry.id);
        known.unwrap_or_else(|| self.fresh_id())
    }

    pub(super) fn remove(&mut self, id: DraftId) {
        self.entries.retain(|entry| entry.id != id);
    }

    /// Takes in an entry as it was stored.
    pub(super) fn restore(&mut self, entry: Shelved) {
        self.remove(entry.id);
        let place = self.entries.partition_point(|other| other.recency > entry.recency);
        self.entries.insert(place, entry);
    }

    fn put_first(&mut self, mut entry: Shelved) {
        entry.recency = self.entries.first().map_or(0, |first| first.recency.saturating_add(1));
        self.restore(entry);
    }

    /// A blank draft is not kept.
    pub(super) fn write(&mut self, id: DraftId, text: Rc<str>) {
        let same = self.get(id).filter(|entry| entry.text == text);
        let reading = same.map(|entry| entry.reading.clone()).unwrap_or_default();
        if text.trim().is_empty() {
            self.remove(id);
        } else {
            self.put_first(Shelved { id, text, is_draft: true, recency: 0, reading });
        }
    }

    /// Keeps a lesson that was opened, and returns the shelf's own copy. It takes the place of an
    /// earlier lesson of the same title, unless that is a draft.
    pub(in crate::lab) fn keep_opened(&mut self, lesson: &Rc<Lesson>) -> Rc<Lesson> {
        if let Some(known) = self.entries.iter().find(|entry| entry.text == lesson.source) {
            return known.reading.get_or_init(|| Ok(lesson.clone())).clone().unwrap_or(lesson.clone());
        }
        let title = title_of(&lesson.source);
        let mut opened = 1;
        self.entries.retain(|entry| {
            let stays = entry.is_draft || title_of(&entry.text) != title && opened < MOST_OPENED;
            opened += usize::from(stays && !entry.is_draft);
            stays
        });
        let (id, text) = (self.fresh_id(), lesson.source.clone());
        self.put_first(Shelved { id, text, is_draft: false, recency: 0, reading: Ok(lesson.clone()).into() });
        lesson.clone()
    }
}
