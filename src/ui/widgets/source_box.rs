//! A text area for a long source, which reports its text and caret once typing rests.

use crate::ui::keys::undo_or_redo;
use gloo_timers::callback::Timeout;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlTextAreaElement};
use yew::prelude::*;

/// Milliseconds.
const REST: u32 = 120;

#[derive(Properties, PartialEq)]
pub struct SourceBoxProps {
    pub id: &'static str,
    pub label: &'static str,
    pub placeholder: &'static str,
    pub text: Rc<str>,
    /// A byte to scroll to, whenever the count beside it changes.
    pub focus: (usize, u32),
    pub on_change: Callback<(Rc<str>, usize)>,
    /// The browser's own undo forgets everything whenever a button changes the text.
    pub on_undo: Callback<()>,
    pub on_redo: Callback<()>,
}

/// The text, and the byte at the caret. The browser counts in UTF-16.
fn reading(field: &HtmlTextAreaElement) -> (Rc<str>, usize) {
    let text = field.value();
    let mut units = field.selection_start().ok().flatten().unwrap_or(0) as usize;
    let at_caret = text.char_indices().find(|(_, letter)| {
        let is_reached = units == 0;
        units = units.saturating_sub(letter.len_utf16());
        is_reached
    });
    let caret = at_caret.map_or(text.len(), |(byte, _)| byte);
    (text.into(), caret)
}

/// Puts the caret at a byte, and scrolls it into the upper part of the box.
fn show_byte(field: &HtmlTextAreaElement, byte: usize) {
    let text = field.value();
    let before = text.get(..byte).unwrap_or(&text);
    // Lines wrap, so the height of what comes before is measured and not counted.
    field.set_value(before);
    let height_before = field.scroll_height();
    field.set_value(&text);
    let units = before.encode_utf16().count() as u32;
    field.set_selection_range(units, units).ok();
    let is_far_down = height_before > field.client_height();
    field.set_scroll_top(if is_far_down { height_before - field.client_height() / 4 } else { 0 });
}

/// Lines count from 1.
pub fn show_line(field: &Element, line: usize) {
    let field: &HtmlTextAreaElement = field.unchecked_ref();
    field.focus().ok();
    show_byte(field, field.value().split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum());
}

#[function_component]
pub fn SourceBox(props: &SourceBoxProps) -> Html {
    let node = use_node_ref();
    let waiting = use_mut_ref(|| None::<Timeout>);
    // What was last reported must not be written back, for more may have been typed since.
    let reported = use_mut_ref(|| None::<Rc<str>>);
    let (shown, known) = (node.clone(), reported.clone());
    let last_focus = use_mut_ref(|| props.focus);
    // A new focus comes with a text that a button or Undo has set, even if that is the text of the last render.
    use_effect_with((props.text.clone(), props.focus), move |(text, focus)| {
        if last_focus.replace(*focus) != *focus || known.borrow().as_ref() != Some(text) {
            known.take();
            shown.cast::<HtmlTextAreaElement>().inspect(|field| field.set_value(text));
        }
    });
    let shown = node.clone();
    use_effect_with(props.focus, move |&(byte, _)| {
        drop(shown.cast().inspect(|field| show_byte(field, byte)))
    });
    let (field, on_change) = (node.clone(), props.on_change.clone());
    let is_unreported = use_memo((), |()| Cell::new(false));
    let news = is_unreported.clone();
    let report = Callback::from(move |()| {
        news.set(false);
        if let Some((text, caret)) = field.cast().as_ref().map(reading) {
            reported.replace(Some(text.clone()));
            on_change.emit((text, caret));
        }
    });
    // A report that came after leaving could overwrite what a button has just put in the text's place.
    let pending = waiting.clone();
    let report_now = report.reform(move |()| drop(pending.take()));
    let onblur = report_now.reform(drop);
    let (flush, on_undo, on_redo) = (report_now.clone(), props.on_undo.clone(), props.on_redo.clone());
    let typed = is_unreported.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let Some(is_undo) = undo_or_redo(&event) else { return };
        event.prevent_default();
        // A second press may come before the first has reached the box, whose text is then not news.
        if is_unreported.get() {
            flush.emit(());
        }
        if is_undo { on_undo.emit(()) } else { on_redo.emit(()) }
    };
    let report_soon = Callback::from(move |()| {
        let report = report.clone();
        waiting.replace(Some(Timeout::new(REST, move || report.emit(()))));
    });
    html! {
        <textarea
            ref={node}
            id={props.id}
            aria-label={props.label}
            placeholder={props.placeholder}
            spellcheck="false"
            translate="no"
            oninput={report_soon.reform(move |_| typed.set(true))}
            onclick={report_soon.reform(drop)}
            onkeyup={report_soon.reform(drop)}
            {onblur}
            {onkeydown}
        />
    }
}
