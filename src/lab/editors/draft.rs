//! The lesson that the user is writing: its text, and the buttons that change it.

use super::preview::Trial;
use super::revisions::{Revision, Revisions, difference};
use super::shelf::{DraftId, Shelved};
use crate::lab::{Action, Lab, Notice, Place};
use crate::lesson::{Lesson, Mistake, writing};
use crate::scenario::Scenario;
use std::rc::Rc;

#[derive(Default)]
pub struct Draft {
    /// Its entry on the shelf, which it has unless it is blank.
    pub id: DraftId,
    pub text: Rc<str>,
    /// The last version that could be read, which stays in the preview while the text has a mistake.
    pub lesson: Option<Rc<Lesson>>,
    pub mistake: Option<Mistake>,
    pub revisions: Revisions,
    /// The byte that the editor should show, and a count of such requests.
    pub focus: (usize, u32),
    pub(in crate::lab) trials: Vec<Trial>,
}

#[derive(Clone, Debug)]
pub enum Drafting {
    Open,
    Close,
    /// Takes in what an earlier visit or another tab has stored under an id, or has removed.
    Recall(DraftId, Option<Shelved>),
    /// After a reload or the browser's Back: the draft, any step that was open, and any experiment other than that step's.
    Return {
        id: DraftId,
        step: Option<usize>,
        scenario: Option<Rc<Scenario>>,
    },
    /// Turns to a new draft with this text, which may have mistakes.
    Begin(Rc<str>),
    Switch(DraftId),
    Delete(DraftId),
    /// The text as typed, and the byte at the caret.
    Type(Rc<str>, usize),
    StartFrom(Rc<Lesson>),
    AddStep,
    /// Gives the previewed step the experiment on screen.
    Recapture,
    Insert(&'static str),
    Undo,
    Redo,
}

impl Draft {
    fn revision(&self) -> Revision {
        Revision { id: self.id, text: self.text.clone() }
    }

    fn show_byte(&mut self, byte: usize) {
        self.focus = (byte, self.focus.1 + 1);
    }
}

impl Lab {
    pub(in crate::lab) fn write(&mut self, change: Drafting) {
        match change {
            Drafting::Open => {
                self.open_editor();
                let latest = self.authoring.shelf.entries().iter().find(|entry| entry.is_draft);
                if let Some(latest) = latest.filter(|_| self.authoring.draft.text.is_empty()) {
                    self.load_draft(latest.id);
                }
                self.preview_if_free(self.drafted_place().map_or(0, |place| place.step));
            }
            Drafting::Close => self.screen.is_writing = false,
            Drafting::Recall(id, entry) => self.recall(id, entry),
            Drafting::Return { id, step, scenario } => {
                self.open_editor();
                self.load_draft(id);
                if let Some(place) = step.and_then(|step| self.step_of_draft(step)) {
                    self.teach(place, scenario);
                    self.show_previewed_step();
                } else {
                    self.course.place = None;
                    self.course.left_place = self.step_of_draft(0);
                    scenario.map(|scenario| self.load(Rc::unwrap_or_clone(scenario), vec![]));
                }
            }
            Drafting::Begin(text) => {
                let id = self.authoring.shelf.id_for(&text);
                self.turn_to(Revision { id, text });
            }
            Drafting::StartFrom(lesson) => self.write(Drafting::Begin(lesson.source.clone())),
            Drafting::Switch(id) => {
                if let Some(entry) = self.authoring.shelf.get(id) {
                    self.turn_to(Revision { id, text: entry.text.clone() });
                }
            }
            Drafting::Delete(id) => self.delete_draft(id),
            Drafting::Type(text, caret) => {
                let had_preview = self.authoring.draft.lesson.is_some();
                if text != self.authoring.draft.text {
                    let before = self.authoring.draft.revision();
                    self.authoring.draft.revisions.push_typing(before, &text);
                    self.set_draft(Revision { id: self.authoring.draft.id, text });
                }
                match &self.authoring.draft.lesson {
                    Some(first_readable) if !had_preview => self.preview(first_readable.step_at(caret)),
                    _ => self.preview_at(caret),
                }
            }
            Drafting::AddStep => {
                let text = writing::with_step_added(&self.authoring.draft.text, &self.captured());
                self.rewrite(&text, usize::MAX);
            }
            Drafting::Recapture => {
                if let Some(Place { lesson, step }) = self.drafted_place() {
                    self.rewrite(&writing::with_scenario(&lesson, step, &self.captured()), step);
                }
            }
            Drafting::Insert(text) => {
                if let Some(Place { lesson, step }) = self.drafted_place() {
                    self.revise(&writing::with_text_added(&lesson, step, text));
                    self.preview_if_free(step);
                    self.show_previewed_step();
                }
            }
            Drafting::Undo => self.travel_in_text(Revisions::undo),
            Drafting::Redo => self.travel_in_text(Revisions::redo),
        }
    }

    fn open_editor(&mut self) {
        self.screen.is_writing = true;
        self.screen.open.dialog = None;
        self.screen.notice = None;
    }

    fn set_draft(&mut self, Revision { id, text }: Revision) {
        self.authoring.shelf.write(id, text.clone());
        self.load_draft(id);
        self.authoring.draft.text = text;
    }

    /// Makes the shelf's entry the draft. With no such entry, the draft is blank.
    fn load_draft(&mut self, id: DraftId) {
        let (draft, entry) = (&mut self.authoring.draft, self.authoring.shelf.get(id));
        if draft.id != id || entry.is_none() {
            draft.lesson = None;
            draft.trials.clear();
        }
        draft.id = id;
        draft.text = entry.map(|entry| entry.text.clone()).unwrap_or_default();
        draft.mistake = entry.and_then(|entry| entry.reading().err().cloned());
        if let Some(Ok(lesson)) = entry.map(Shelved::reading) {
            draft.lesson = Some(lesson.clone());
        }
    }

    fn turn_to(&mut self, other: Revision) {
        self.open_editor();
        if other.id != self.authoring.draft.id {
            let before = self.authoring.draft.revision();
            self.authoring.draft.revisions.push(before);
        }
        self.set_draft(other);
        self.preview(0);
        self.authoring.draft.show_byte(0);
    }

    fn recall(&mut self, id: DraftId, entry: Option<Shelved>) {
        let is_awaited = self.screen.is_writing
            && self.authoring.draft.text.is_empty()
            && entry.as_ref().is_some_and(|entry| entry.is_draft);
        match entry {
            Some(entry) => self.authoring.shelf.restore(entry),
            None => self.authoring.shelf.remove(id),
        }
        if id == self.authoring.draft.id || is_awaited {
            let step = self.drafted_place().map_or(0, |place| place.step);
            self.load_draft(id);
            if self.screen.is_writing {
                self.preview_if_free(step);
            }
        }
    }

    fn delete_draft(&mut self, id: DraftId) {
        let Some(entry) = self.authoring.shelf.get(id) else { return };
        let text = format!("“{:.60}” is deleted.", entry.title());
        self.authoring.draft.revisions.push(Revision { id, text: entry.text.clone() });
        self.authoring.shelf.remove(id);
        if id == self.authoring.draft.id {
            self.load_draft(id);
            self.preview(0);
        }
        self.screen.notice =
            Some(Notice { text, offers: vec![("Bring it back".into(), Action::Write(Drafting::Undo))] });
    }

    fn travel_in_text(&mut self, travel: fn(&mut Revisions, Revision) -> Option<Revision>) {
        let current = self.authoring.draft.revision();
        let Some(mut reached) = travel(&mut self.authoring.draft.revisions, current.clone()) else { return };
        let mut caret = 0;
        if reached.id == current.id {
            let (start, restored) = difference(&current.text, &reached.text);
            caret = start + if restored.contains('\n') { 0 } else { restored.len() };
        } else if let Some(entry) = self.authoring.shelf.get(reached.id) {
            // Another tab may have gone on with it.
            reached.text = entry.text.clone();
        }
        self.set_draft(reached);
        self.preview_at(caret);
        self.authoring.draft.show_byte(caret);
    }

    fn revise(&mut self, text: &str) {
        if *self.authoring.draft.text != *text {
            let before = self.authoring.draft.revision();
            self.authoring.draft.revisions.push(before);
            self.set_draft(Revision { id: self.authoring.draft.id, text: text.into() });
        }
    }

    /// The text now holds the experiment on screen, as the given step's.
    fn rewrite(&mut self, text: &str, step: usize) {
        self.revise(text);
        if self.authoring.draft.mistake.is_none() {
            self.course.place = None;
            self.course.left_place = None;
            self.preview(step);
            self.show_previewed_step();
        }
    }

    fn show_previewed_step(&mut self) {
        if let Some(place) = self.drafted_place() {
            self.authoring.draft.show_byte(place.lesson.offset_of(place.step));
        }
    }

    /// The scenario as it is on screen: if paused part of the way through, it opens there.
    fn captured(&self) -> Scenario {
        let mut scenario = Scenario::clone(&self.scenario);
        let is_midway = self.engine.shown().is_some_and(|shown| !self.playhead.is_at_end(&shown.timeline));
        let is_paused = is_midway && !self.playhead.is_playing();
        // A question holds the playhead by itself.
        if !self.course.is_asking() {
            let time = is_paused.then(|| self.playhead.destination() as u64);
            scenario.view.at = time.filter(|&time| time > 0 || scenario.view.at == Some(0));
        }
        scenario
    }
}
