//! What to do with a file or with pasted text, judged by its content. Of its name, only `.md` counts.

use super::{Action, Drafting};
use crate::admit::open_value;
use crate::import::{Corrections, Imported, decode_text, is_workbook};
use crate::lesson::{Lesson, Progress, is_markdown, is_version_one, markdown_of_version_one};
use crate::scenario::{Checked, parse_json};
use std::rc::Rc;

/// A longer text would make the editor's box slow.
const LONGEST_FAULTY_DRAFT: usize = 1_000_000;

fn is_lesson(source: &str, text: &str) -> bool {
    !text.trim_start().starts_with('{') && (is_markdown(text) || source.to_lowercase().ends_with(".md"))
}

/// For the editor, which takes a lesson that has mistakes.
pub fn open_faulty_draft(source: &str, bytes: &[u8]) -> Option<Action> {
    if bytes.len() > LONGEST_FAULTY_DRAFT {
        return None;
    }
    let text = decode_text(bytes).ok().filter(|text| is_lesson(source, text))?;
    Some(Action::Write(Drafting::Begin(text.replace("\r\n", "\n").into())))
}

/// `source` is what to call it on screen.
pub async fn open_file(source: &str, bytes: &[u8]) -> Checked<Action> {
    let as_table = async || {
        let imported = Imported::read(source.into(), Rc::new(bytes.into()), Corrections::default()).await?;
        Ok(Action::Import(Rc::new(imported)))
    };
    if is_workbook(bytes) {
        return as_table().await;
    }
    let text = decode_text(bytes)?;
    let is_json = text.trim_start().starts_with('{');
    if is_lesson(source, &text) {
        return Ok(Action::OpenLesson(Rc::new(Lesson::read(&text)?)));
    }
    // JSON with something pasted before it should be refused as JSON.
    if !is_json && !text.lines().take(9).any(|line| line.contains("\"version\":")) {
        return as_table().await;
    }
    let document = parse_json(&text)?;
    Ok(if Progress::is_meant(&document) {
        Action::Review(source.into(), Rc::new(Progress::from_json(document)?))
    } else if is_version_one(&document) {
        let lesson = Lesson::read(&markdown_of_version_one(document)?);
        Action::OpenLesson(Rc::new(lesson.map_err(|mistake| mistake.text)?))
    } else {
        Action::Load(Rc::new(open_value(document)?))
    })
}
