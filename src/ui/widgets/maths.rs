//! Text with formulas in it, and terms that explain themselves.

use crate::lesson::Prose;
use crate::lesson::glossary::terms;
use crate::typeset::text_markup;
use yew::prelude::*;

/// `text` has TeX between dollar signs. The result is one element, whose inside Yew leaves alone.
pub fn typeset(text: &str) -> Html {
    Html::from_html_unchecked(format!("<span>{}</span>", text_markup(text)).into())
}

pub fn prose(prose: &Prose) -> Html {
    Html::from_html_unchecked(format!(r#"<div class="prose">{}</div>"#, prose.markup()).into())
}

pub fn prose_line(prose: &Prose) -> Html {
    Html::from_html_unchecked(format!("<span>{}</span>", prose.line_markup()).into())
}

/// Opens the glossary's entry `key`. See `ui::explaining`.
pub fn term(key: &'static str, label: Html) -> Html {
    html! { <button type="button" class="term" data-term={key}>{ label }</button> }
}

/// A symbol and its value. The keyboard can reach a symbol that the glossary has, squared or not.
pub fn quantity(symbol: &str, value: &str) -> Html {
    let bare = symbol.replace("^2$", "$");
    let known = terms().iter().find(|term| term.value.is_some_and(|(own, _)| own == symbol || own == bare));
    let symbol = known.map_or_else(
        || typeset(symbol),
        |known| {
            html! {
                <button type="button" class="term" data-term={known.key} title={known.name}>
                    { typeset(symbol) }
                </button>
            }
        },
    );
    html! { <span class="quantity">{ symbol }{ format!(" = {value}") }</span> }
}
