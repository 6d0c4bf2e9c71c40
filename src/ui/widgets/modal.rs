//! A modal dialog. The browser traps the focus in it and closes it on Escape.

use super::{Icon, icon_button};
use crate::ui::browser::document;
use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, HtmlElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: &'static str,
    pub on_close: Callback<()>,
    pub children: Html,
}

#[function_component]
pub fn Modal(props: &ModalProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>();
        let opener = document().active_element().and_then(|element| element.dyn_into::<HtmlElement>().ok());
        dialog.iter().for_each(|dialog| drop(dialog.show_modal()));
        // The browser returns the focus only from a dialog that is still in the page when it closes.
        move || {
            dialog.iter().for_each(HtmlDialogElement::close);
            opener.iter().for_each(|opener| drop(opener.focus()));
        }
    });
    let (backdrop, on_close) = (node.clone(), props.on_close.clone());
    let onclick = move |event: MouseEvent| {
        if event.target() == backdrop.get().map(Into::into) {
            on_close.emit(());
        }
    };
    html! {
        <dialog ref={node} aria-label={props.title} oncancel={props.on_close.reform(drop)} {onclick}>
            <div class="dialog-head">
                <h2>{props.title}</h2>
                {icon_button(Icon::CLOSE, "Close", Some(props.on_close.reform(drop)))}
            </div>
            <div class="dialog-body">{props.children.clone()}</div>
        </dialog>
    }
}
