//! What opening a file or pasted text does.

use crate::compute::Compute;
use crate::import::decode_text;
use crate::lab::{Action, Drafting, Experimenting, Studying};
use crate::scenario::Checked;
use crate::service::{Opened, is_lesson, open};
use std::rc::Rc;

/// A longer text would make the editor's box slow.
const LONGEST_FAULTY_DRAFT: usize = 1_000_000;

/// For the editor, which takes a lesson that has mistakes.
pub fn open_faulty_draft(source: &str, bytes: &[u8]) -> Option<Action> {
    if bytes.len() > LONGEST_FAULTY_DRAFT {
        return None;
    }
    let text = decode_text(bytes).ok().filter(|text| is_lesson(source, text))?;
    Some(Action::Write(Drafting::Begin(text.replace("\r\n", "\n").into())))
}

/// `source` is what to call it on screen.
pub async fn open_file(compute: &Compute, source: &str, file: Rc<Vec<u8>>) -> Checked<Action> {
    Ok(match open(compute, source, file).await? {
        Opened::Table(imported) => Action::Experiment(Experimenting::Import(Rc::new(imported))),
        Opened::Lesson(lesson) => Action::Course(Studying::OpenLesson(Rc::new(lesson))),
        Opened::Progress(progress) => Action::Course(Studying::Review(source.into(), Rc::new(progress))),
        Opened::Scenario(scenario) => Action::Experiment(Experimenting::Load(scenario)),
    })
}
