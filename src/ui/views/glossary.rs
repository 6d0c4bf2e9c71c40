//! A term explained where it stands, and the list of them all.

use crate::lab::{Explained, Lab};
use crate::lesson::glossary::{Term, term, terms};
use crate::results::quoted;
use crate::ui::widgets::{slot, swatch, typeset};
use yew::prelude::*;

/// In rem.
const WIDTH: f64 = 23.0;

pub fn explanation(lab: &Lab) -> Html {
    let card = |explained: &Explained| {
        let term = term(explained.key)?;
        let [width, height] = lab.surroundings.window;
        let card_width = (WIDTH * 14.0 * lab.style().scale).min(width - 12.0);
        let left = (explained.top[0] - 0.5 * card_width).min(width - card_width - 6.0).max(6.0);
        let side = match explained.top[1] > 0.55 * height {
            true => format!("bottom:{:.0}px", height - explained.top[1] + 6.0),
            false => format!("top:{:.0}px", explained.bottom[1] + 6.0),
        };
        Some(html! {
            <div class="explanation" ~style={format!("width:{card_width:.0}px;left:{left:.0}px;{side}")}>
                { entry(lab, term) }
            </div>
        })
    };
    html! { <div aria-live="polite">{ slot(lab.screen.open.explained.as_ref().and_then(card)) }</div> }
}

pub fn list(lab: &Lab) -> Html {
    let mut sorted: Vec<&Term> = terms().iter().collect();
    sorted.sort_by_key(|term| term.name);
    articles(lab, &sorted)
}

pub fn articles(lab: &Lab, terms: &[&Term]) -> Html {
    html! {
        <div class="glossary" tabindex="0">
            { for terms.iter().map(|term| html! { <article>{ entry(lab, term) }</article> }) }
        </div>
    }
}

fn entry(lab: &Lab, term: &Term) -> Html {
    html! {
        <>
            <h3>{ term.name }</h3>
            <p>{ typeset(term.meaning) }</p>
            { slot((!term.formula.is_empty()).then(|| typeset(term.formula))) }
            { slot(term.value.map(|(symbol, reading)| value_now(lab, symbol, reading))) }
        </>
    }
}

fn value_now(lab: &Lab, symbol: &str, reading: &str) -> Html {
    if lab.course.is_asking() {
        return html! { <p class="now">{ "Its value is hidden while the question is open." }</p> };
    }
    let values: Vec<Option<String>> =
        lab.readings(reading).into_iter().map(|value| value.map(quoted)).collect();
    let of_lane = |(lane, value): (usize, &Option<String>)| {
        Some(html! {
            <span class="quantity" ~style={super::lanes::lane_color(lab, lane)}>
                { swatch(lane) }
                { value.clone()? }
            </span>
        })
    };
    let shown = match values.first() {
        _ if values.iter().all(Option::is_none) => {
            return html! { <p class="now">{ typeset(&format!("This experiment has no {symbol}.")) }</p> };
        }
        Some(Some(first)) if values.iter().all(|value| value.as_ref() == Some(first)) => first.into(),
        _ => values.iter().enumerate().filter_map(of_lane).collect::<Html>(),
    };
    html! { <p class="now quantities">{ typeset(&format!("Now {symbol} =")) }{ shown }</p> }
}
