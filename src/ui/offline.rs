//! One HTML file that holds the app and a lecturer's lessons, and opens on them.

use super::browser::{element, window};
use super::{Shell, saving};
use crate::lab::{Action, Studying};
use crate::lesson::Lesson;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[wasm_bindgen]
extern "C" {
    /// See `static/boot.js`.
    #[wasm_bindgen(catch, js_name = offlineCopy)]
    async fn offline_copy(lessons: Vec<String>) -> Result<JsValue, JsValue>;
}

/// It opens on the first of `lessons`.
pub fn save(shell: Shell, lessons: &[Rc<Lesson>]) {
    let sources = lessons.iter().map(|lesson| lesson.source.to_string()).collect();
    let title = lessons.first().map(|first| first.title.text()).unwrap_or_default();
    spawn_local(async move {
        match offline_copy(sources).await.ok().and_then(|page| page.as_string()) {
            Some(page) => saving::save_text(shell, &title, "html", "text/html", &page),
            None => shell.notify(
                "The app's own files could not be read again. Check the connection, and try once more."
                    .into(),
            ),
        }
    });
}

/// Takes in the lessons that this page holds, if it is such a file.
pub fn open_own_lessons(shell: Shell) {
    let listed = element("lessons").and_then(|list| list.text_content()).unwrap_or_default();
    let sources: Vec<String> = serde_json::from_str(&listed).unwrap_or_default();
    let mut lessons = vec![];
    for source in &sources {
        match Lesson::read(source) {
            Ok(lesson) => lessons.push(Rc::new(lesson)),
            Err(mistake) => shell.notify(format!("A lesson in this file could not be opened. {mistake}")),
        }
    }
    lessons.iter().rev().for_each(|lesson| shell.dispatch(Action::Course(Studying::Shelve(lesson.clone()))));
    if let Some(first) = lessons.first().filter(|_| window().location().hash().unwrap_or_default().is_empty())
    {
        shell.dispatch(Action::Course(Studying::OpenLesson(first.clone())));
    }
}
