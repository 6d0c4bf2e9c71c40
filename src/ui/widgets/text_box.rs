//! A text field that reports on Enter or on leaving, and never overwrites what is half typed.

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct TextBoxProps {
    pub label: AttrValue,
    pub text: AttrValue,
    pub on_commit: Callback<String>,
    #[prop_or_default]
    pub class: &'static str,
    /// Whether text that was refused stays, to be corrected.
    #[prop_or_default]
    pub keeps_refused: bool,
}

/// Whether `target` is such a box, with nothing in it but what the app has taken in.
pub fn is_settled_box(target: &Element) -> bool {
    target.get_attribute("data-settled").is_some_and(|text| text == value_of(target))
}

fn value_of(field: &JsValue) -> String {
    field.unchecked_ref::<HtmlInputElement>().value()
}

#[function_component]
pub fn TextBox(props: &TextBoxProps) -> Html {
    let (node, is_typing) = (use_node_ref(), use_mut_ref(|| false));
    let accepted = is_typing.clone();
    let keeps_refused = props.keeps_refused;
    use_effect_with(props.text.clone(), move |_| *accepted.borrow_mut() &= !keeps_refused);
    let (shown, typing, text) = (node.clone(), is_typing.clone(), props.text.clone());
    use_effect(move || {
        let stale = shown.get().filter(|field| !*typing.borrow() && value_of(field) != *text);
        stale.inspect(|field| field.unchecked_ref::<HtmlInputElement>().set_value(&text));
    });
    let set_typing = |value: bool| {
        let is_typing = is_typing.clone();
        Callback::from(move |()| {
            if value || !keeps_refused {
                is_typing.replace(value);
            }
        })
    };
    let stop_typing = set_typing(false);
    let onchange = props.on_commit.reform(move |event: Event| {
        stop_typing.emit(());
        event.target().map(|field| value_of(&field)).unwrap_or_default()
    });
    html! {
        <input
            ref={node}
            type="text"
            class={props.class}
            data-settled={props.text.clone()}
            aria-label={&props.label}
            autocomplete="off"
            spellcheck="false"
            oninput={set_typing(true).reform(drop)}
            onblur={set_typing(false).reform(drop)}
            {onchange}
        />
    }
}
