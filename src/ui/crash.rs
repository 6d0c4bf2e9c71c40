//! Should the app panic, the page says so and offers the scenario for saving.

use super::browser::element;
use super::saving::text_address;
use crate::export::json_file;
use crate::scenario::Scenario;
use std::cell::Cell;
use std::rc::Rc;

thread_local! {
    /// Kept apart from the state, which a panic may leave borrowed.
    static SCENARIO: Cell<Option<Rc<Scenario>>> = const { Cell::new(None) };
}

pub fn note(scenario: &Rc<Scenario>) {
    SCENARIO.set(Some(scenario.clone()));
}

pub fn install() {
    yew::set_custom_panic_hook(Box::new(|panic| {
        show(&panic.to_string());
    }));
}

fn show(reason: &str) -> Option<()> {
    web_sys::console::error_1(&reason.into());
    element("crash")?.remove_attribute("hidden").ok()?;
    element("app")?.remove();
    element("crash-reason")?.set_text_content(Some(reason));
    let address = text_address("application/json", &json_file(&SCENARIO.take()?.to_json()))?;
    let link = element("crash-save")?;
    link.set_attribute("href", &address).and(link.remove_attribute("hidden")).ok()
}
