//! When the control that has the focus goes or is disabled, the focus moves to what was around it.

use super::browser::{document, listen, target_of, window};
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement};

thread_local! {
    /// What had the focus last, and then its ancestors.
    static TRAIL: RefCell<Vec<Element>> = RefCell::default();
}

pub fn install() {
    listen(&window(), "focusin", |event: &Event| {
        TRAIL.set(
            std::iter::successors(target_of(event), |element: &Element| element.parent_element()).collect(),
        );
    })
    .forget();
}

/// After each render.
pub fn keep_in_page() -> Option<()> {
    let trail = TRAIL.with_borrow(Vec::clone);
    let (last, around) = trail.split_first()?;
    let active = document().active_element()?;
    let is_lost = active.matches("body, :disabled").ok()? && document().has_focus().ok()?;
    if !is_lost {
        return None;
    }
    let is_usable = |element: &&Element| {
        let takes_focus = *element == last && !last.matches("input, textarea").unwrap_or(true)
            || element.has_attribute("tabindex");
        element.is_connected() && takes_focus && element.matches(":disabled") == Ok(false)
    };
    let was_reading = trail.iter().any(|element| element.class_list().contains("lesson-words"));
    let found = |selector: &str| document().query_selector(selector).ok().flatten();
    let heir = [last].into_iter().chain(around).find(is_usable).cloned();
    let heir = match heir {
        Some(heir) if heir.tag_name() != "MAIN" || !was_reading => Some(heir),
        _ => found("dialog[open]")
            .or_else(|| found(".lesson-words").filter(|_| was_reading))
            .or_else(|| found("main")),
    };
    let options = web_sys::FocusOptions::new();
    options.set_prevent_scroll(true);
    heir?.dyn_into::<HtmlElement>().ok()?.focus_with_options(&options).ok()
}
