//! A drop-down list whose shown value is set through its node, since a render may leave it stale.

use crate::scenario::Choice;
use crate::typeset::escape;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    label: AttrValue,
    /// Each with whether it can be chosen.
    options: Vec<(String, bool)>,
    chosen: usize,
    on_choose: Callback<usize>,
}

pub fn select(label: &str, options: Vec<(String, bool)>, chosen: usize, on_choose: Callback<usize>) -> Html {
    html! { <Select label={label.to_owned()} {options} {chosen} {on_choose} /> }
}

pub fn choice_select(
    label: &str,
    choice: &dyn Choice,
    is_enabled: &dyn Fn(usize) -> bool,
    on_choose: Callback<usize>,
) -> Html {
    let options = choice.labels().iter().enumerate().map(|(place, &label)| (label.into(), is_enabled(place)));
    select(label, options.collect(), choice.position(), on_choose)
}

#[function_component]
fn Select(props: &Props) -> Html {
    let node = use_node_ref();
    let (shown, chosen) = (node.clone(), props.chosen);
    use_effect(move || {
        let stale =
            shown.cast::<HtmlSelectElement>().filter(|select| select.selected_index() != chosen as i32);
        stale.inspect(|select| select.set_selected_index(chosen as i32));
    });
    let onchange = props
        .on_choose
        .reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize);
    // An option holds nothing but text, so to be safe from a translator they are all replaced together.
    let mut options = String::new();
    for (text, is_enabled) in &props.options {
        options +=
            &format!("<option{}>{}</option>", if *is_enabled { "" } else { " disabled" }, escape(text));
    }
    html! {
        <select ref={node} aria-label={&props.label} {onchange}>
            { Html::from_html_unchecked(options.into()) }
        </select>
    }
}
