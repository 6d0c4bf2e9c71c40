//! A text area for code. Its own text is clear, and lies over a coloured copy that gives it its height.

use crate::code::{Class, MOST_CHARS, Span, highlighted};
use crate::ui::browser::document;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{HtmlDocument, HtmlTextAreaElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct CodeBoxProps {
    pub label: &'static str,
    pub placeholder: &'static str,
    /// The id of the element that tells of mistakes.
    pub described_by: &'static str,
    pub text: Rc<str>,
    pub faulty: Option<Span>,
    /// Whether it takes the focus when this comes to name a lane, or another.
    pub opened_for: Option<usize>,
    pub on_change: Callback<Rc<str>>,
}

fn class_name(class: Class) -> Option<&'static str> {
    match class {
        Class::Keyword => Some("keyword"),
        Class::Function => Some("function"),
        Class::Given => Some("given"),
        Class::Number => Some("numeral"),
        Class::Comment => Some("comment"),
        Class::Blank => Some("blank"),
        _ => None,
    }
}

fn coloured(text: &str, faulty: Option<Span>) -> Html {
    // Text far past the limit is shown plain, so that a huge paste stays cheap.
    let (read, rest) = text.split_at(text.floor_char_boundary(4 * MOST_CHARS));
    let is_faulty =
        |span: &Span| faulty.is_some_and(|faulty| faulty.start < span.end && span.start < faulty.end);
    let piece = |(class, span): &(Class, Span)| {
        html! {
            <span class={classes!(class_name(*class), is_faulty(span).then_some("faulty"))}>
                { span.of(read) }
            </span>
        }
    };
    let line = |pieces: &Vec<(Class, Span)>| {
        let has_fault = pieces.iter().any(|(_, span)| is_faulty(span));
        html! {
            <div class={classes!(has_fault.then_some("has-fault"))}>{ for pieces.iter().map(piece) }</div>
        }
    };
    html! { <>{ for highlighted(read).iter().map(line) }if !rest.is_empty() { <div>{ rest }</div> }</> }
}

/// After Enter, the new line starts under the one above, or deeper if that opens a block.
fn indent(field: &HtmlTextAreaElement) {
    let caret = field.selection_start().ok().flatten().unwrap_or(0) as usize;
    let before = String::from_utf16_lossy(&field.value().encode_utf16().take(caret).collect::<Vec<_>>());
    let above = before.rsplit('\n').nth(1).unwrap_or_default();
    let opens_block = above.split('#').next().unwrap_or_default().trim_end().ends_with(':');
    let margin =
        above[..above.len() - above.trim_start().len()].to_owned() + if opens_block { "    " } else { "" };
    if !margin.is_empty() {
        // Unlike setting the value, this keeps the browser's own undo.
        document()
            .unchecked_into::<HtmlDocument>()
            .exec_command_with_show_ui_and_value("insertText", false, &margin)
            .ok();
    }
}

/// A click on a blank selects it, so that typing replaces it.
fn select_blank(field: &HtmlTextAreaElement) -> Option<()> {
    let caret = field.selection_start().ok()??;
    let is_selecting = field.selection_end().ok()? != Some(caret);
    let letters: Vec<u16> = field.value().encode_utf16().collect();
    let is_blank = |&start: &u32| letters.get(start as usize..start as usize + 3) == Some(&[b'.'.into(); 3]);
    let start = (caret.saturating_sub(3)..=caret).find(is_blank).filter(|_| !is_selecting)?;
    field.set_selection_range(start, start + 3).ok()
}

#[function_component]
pub fn CodeBox(props: &CodeBoxProps) -> Html {
    let node = use_node_ref();
    let (shown, text) = (node.clone(), props.text.replace("\r\n", "\n"));
    use_effect(move || {
        let stale = shown.cast::<HtmlTextAreaElement>().filter(|field| field.value() != text);
        stale.inspect(|field| field.set_value(&text));
    });
    let focused = node.clone();
    use_effect_with(props.opened_for, move |lane| {
        lane.and(focused.cast::<HtmlTextAreaElement>()).inspect(|field| drop(field.focus()));
    });
    let on_change = props.on_change.clone();
    let oninput = move |event: InputEvent| {
        let field: HtmlTextAreaElement = event.target_unchecked_into();
        // A script's event may have no type.
        if js_sys::Reflect::get(&event, &"inputType".into()).is_ok_and(|kind| kind == "insertLineBreak") {
            indent(&field);
        }
        on_change.emit(field.value().into());
    };
    let onclick = |event: MouseEvent| {
        select_blank(&event.target_unchecked_into());
    };
    html! {
        <div class="code-box" translate="no">
            <div class="coloured" aria-hidden="true">{ coloured(&props.text, props.faulty) }</div>
            <textarea
                ref={node}
                aria-label={props.label}
                placeholder={props.placeholder}
                aria-describedby={props.described_by}
                aria-invalid={props.faulty.is_some().to_string()}
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                autocorrect="off"
                {oninput}
                {onclick}
            />
        </div>
    }
}
