//! A modal dialog. The browser traps the focus in it and closes it on Escape.

use super::{Icon, icon_button, translatable};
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

/// Events from inside bubble up to the dialog. Its own come from its backdrop or from Escape.
fn is_own(event: &Event, dialog: &NodeRef) -> bool {
    event.target() == dialog.get().map(Into::into)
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
    // A selection that is dragged past the edge also ends in a click on the backdrop.
    let is_pressed_outside = use_mut_ref(|| false);
    let onpointerdown = {
        let (dialog, is_pressed_outside) = (node.clone(), is_pressed_outside.clone());
        move |event: PointerEvent| *is_pressed_outside.borrow_mut() = is_own(&event, &dialog)
    };
    let onclick = {
        let (dialog, on_close) = (node.clone(), props.on_close.clone());
        move |event: MouseEvent| {
            if is_pressed_outside.take() && is_own(&event, &dialog) {
                on_close.emit(());
            }
        }
    };
    let oncancel = {
        let (dialog, on_close) = (node.clone(), props.on_close.clone());
        move |event: Event| {
            if is_own(&event, &dialog) {
                on_close.emit(());
            }
        }
    };
    translatable(html! {
        <dialog ref={node} aria-label={props.title} {oncancel} {onpointerdown} {onclick}>
            <div class="dialog-head">
                <h2>{ props.title }</h2>
                { icon_button(Icon::CLOSE, "Close", Some(props.on_close.reform(drop))) }
            </div>
            <div class="dialog-body">{ props.children.clone() }</div>
        </dialog>
    })
}
