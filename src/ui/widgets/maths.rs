//! Text with formulas in it.

use yew::prelude::*;

/// TeX and its MathML, sorted. See `build.rs`.
static FORMULAS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/formulas.rs"));

/// Only MathML made at build time is ever inserted as markup. Everything else stays text.
pub fn typeset(text: &str) -> Html {
    let is_balanced = text.matches('$').count().is_multiple_of(2);
    let piece = |(place, piece): (usize, &str)| match FORMULAS.binary_search_by_key(&piece, |(tex, _)| tex) {
        _ if place.is_multiple_of(2) => Html::from(piece),
        Ok(found) => Html::from_html_unchecked(FORMULAS[found].1.into()),
        Err(_) => Html::from(format!("${piece}$")),
    };
    if is_balanced { text.split('$').enumerate().map(piece).collect() } else { Html::from(text) }
}
