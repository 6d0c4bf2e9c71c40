//! What the browser keeps between visits: the chosen theme, and the lesson being written.

use super::Shell;
use super::browser::window;
use crate::lab::Action;
use crate::lesson::Lesson;
use crate::scenario::parse_json;
use std::rc::Rc;

const THEME: &str = "descent-lab.theme";
const DRAFT: &str = "descent-lab.lesson";

fn recall(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(key).ok()?
}

/// Storage may be full or forbidden.
fn remember(key: &str, value: Option<&str>) -> Option<()> {
    let storage = window().local_storage().ok()??;
    value.map_or_else(|| storage.remove_item(key), |value| storage.set_item(key, value)).ok()
}

pub fn restore(shell: Shell) {
    shell.dispatch(Action::Theme(recall(THEME).map(|theme| theme == "dark")));
    if let Some(Ok(lesson)) = recall(DRAFT).map(|text| parse_json(&text).and_then(Lesson::from_json)) {
        shell.dispatch(Action::RestoreDraft(Rc::new(lesson)));
    }
}

/// Remembers the other theme, and returns the action that switches to it.
/// Switching to the theme that the system prefers goes back to following the system.
pub fn switch_theme(shell: Shell) -> Action {
    let is_dark = !shell.lab().style().is_dark;
    let wish = (is_dark != shell.lab().surroundings.prefers_dark).then_some(is_dark);
    remember(THEME, wish.map(|is_dark| if is_dark { "dark" } else { "light" }));
    Action::Theme(wish)
}

pub fn keep_draft(shell: Shell) {
    let text = shell.lab().draft.to_json().to_string();
    if remember(DRAFT, Some(&text)).is_none() {
        shell.notify("The browser cannot keep this lesson between visits. Save it as a file.".into());
    }
}
