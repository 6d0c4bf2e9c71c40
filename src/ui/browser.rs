//! Short ways to ask the browser for things.

use gloo_events::{EventListener, EventListenerOptions};
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Document, Element, Event, EventTarget, MediaQueryList, Window};

pub fn window() -> Window {
    js_sys::global().unchecked_into()
}

pub fn document() -> Document {
    window().document().expect("a page has a document")
}

pub fn element(id: &str) -> Option<Element> {
    document().get_element_by_id(id)
}

pub fn target_of(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}

/// Milliseconds.
pub fn now() -> f64 {
    thread_local! {
        static CLOCK: Option<web_sys::Performance> = window().performance();
    }
    CLOCK.with(|clock| clock.as_ref().map_or_else(js_sys::Date::now, web_sys::Performance::now))
}

/// Whether this page is inside another. `frameElement` would not say so across origins.
pub fn is_framed() -> bool {
    window().top().ok().flatten().is_none_or(|top| !js_sys::Object::is(&top, &window()))
}

pub fn media(query: &str) -> Option<MediaQueryList> {
    window().match_media(query).ok().flatten()
}

/// The listener may prevent the event's default, and stops when it is dropped.
pub fn listen<E: JsCast>(
    target: &EventTarget,
    name: &'static str,
    mut handle: impl FnMut(&E) + 'static,
) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event: &Event| handle(event.unchecked_ref()))
}

pub fn fresh_seed() -> u32 {
    getrandom::u32().unwrap_or_else(|_| now() as u32)
}

pub fn is_in(event: &Event, selector: &str) -> bool {
    target_of(event).is_some_and(|target| target.matches(selector) == Ok(true))
}

pub fn is_in_text_box(event: &Event) -> bool {
    is_in(event, "input[type=text], textarea")
}

/// Opens the browser's dialog for printing. False if a sandbox has ignored that, which it does without an error.
pub fn print() -> bool {
    let has_begun = Rc::new(Cell::new(false));
    let note = has_begun.clone();
    let _listener = listen(&window(), "beforeprint", move |_: &Event| note.set(true));
    window().print().is_ok() && (has_begun.get() || !is_framed())
}

/// False if a sandbox or a pop-up blocker has refused.
pub fn open_tab(address: &str) -> bool {
    let tab = window().open_with_url_and_target(address, "_blank").ok().flatten();
    tab.map(|tab| tab.set_opener(&JsValue::NULL)).is_some()
}
