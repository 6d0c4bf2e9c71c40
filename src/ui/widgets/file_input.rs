//! A button that chooses a file and opens it.

use crate::ui::{Shell, opening};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn file_input(shell: Shell, label: &'static str, accept: &'static str) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| opening::open(shell, file));
        // Otherwise choosing the same file again would go unnoticed.
        input.set_value("");
    };
    html! { <label class="file-button">{ label }<input type="file" {accept} {onchange} /></label> }
}
