//! A text field that reports on Enter or on leaving, and never overwrites what is half typed.

use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct TextBoxProps {
    pub label: AttrValue,
    pub text: AttrValue,
    pub on_commit: Callback<String>,
    #[prop_or_default]
    pub class: &'static str,
}

#[function_component]
pub fn TextBox(props: &TextBoxProps) -> Html {
    let (node, is_typing) = (use_node_ref(), use_mut_ref(|| false));
    let (shown, typing, text) = (node.clone(), is_typing.clone(), props.text.clone());
    use_effect(move || {
        let stale =
            shown.cast::<HtmlInputElement>().filter(|input| !*typing.borrow() && input.value() != *text);
        stale.inspect(|input| input.set_value(&text));
    });
    let set_typing = |value: bool| {
        let is_typing = is_typing.clone();
        Callback::from(move |()| *is_typing.borrow_mut() = value)
    };
    let stop_typing = set_typing(false);
    let onchange = props.on_commit.reform(move |event: Event| {
        stop_typing.emit(());
        event.target_unchecked_into::<HtmlInputElement>().value()
    });
    html! {
        <input ref={node} type="text" class={props.class} aria-label={&props.label} autocomplete="off" spellcheck="false"
            oninput={set_typing(true).reform(drop)} onblur={set_typing(false).reform(drop)} {onchange} />
    }
}
