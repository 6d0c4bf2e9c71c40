//! What to do with a file, judged by its content and not by its name.

use super::Action;
use crate::admit::open_value;
use crate::lesson::Lesson;
use crate::scenario::{Checked, parse_json};
use std::rc::Rc;

pub async fn open_file(bytes: &[u8]) -> Checked<Action> {
    let document = parse_json(&String::from_utf8_lossy(bytes))?;
    Ok(match Lesson::is_meant(&document) {
        true => Action::OpenLesson(Rc::new(Lesson::from_json(document)?)),
        false => Action::Load(Rc::new(open_value(document)?)),
    })
}
