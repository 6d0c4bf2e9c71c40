//! A term, a symbol or a theorem explained where it stands, and the lists of terms and symbols.

use super::statements;
use crate::lab::search::Query;
use crate::lab::{Action, Explained, Lab, Showing, Topic};
use crate::lesson::Meaning;
use crate::lesson::glossary::{Term, term};
use crate::results::quoted;
use crate::ui::Shell;
use crate::ui::widgets::{prose, slot, swatch, toggle, typeset};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// In rem.
const WIDTH: f64 = 23.0;

fn about(shell: Shell, lab: &Lab, topic: &Topic) -> Option<Html> {
    match topic {
        Topic::Term(key) => Some(entry(lab, term(key)?)),
        Topic::Theorem(name) => statements::citation(shell, lab, name),
        Topic::Symbol(signs) => {
            let symbol = lab.course.place.as_ref()?.lesson.symbols.find(signs)?;
            let Meaning::Words(words) = symbol.meaning else { return None };
            Some(
                html! { <><h3>{ typeset(&format!("${}$ in this lesson", symbol.tex)) }</h3>{ prose(words) }</> },
            )
        }
    }
}

pub fn explanation(shell: Shell, lab: &Lab) -> Html {
    let card = |explained: &Explained| {
        let content = about(shell, lab, &explained.topic)?;
        let [width, height] = lab.surroundings.window;
        let card_width = (WIDTH * 14.0 * lab.style().scale).min(width - 12.0);
        let left = (explained.top[0] - 0.5 * card_width).min(width - card_width - 6.0).max(6.0);
        let side = match explained.top[1] > 0.55 * height {
            true => format!(
                "bottom:{:.0}px;max-height:{:.0}px",
                height - explained.top[1] + 6.0,
                explained.top[1] - 12.0
            ),
            false => format!(
                "top:{:.0}px;max-height:{:.0}px",
                explained.bottom[1] + 6.0,
                height - explained.bottom[1] - 12.0
            ),
        };
        Some(html! {
            <div class="explanation" ~style={format!("width:{card_width:.0}px;left:{left:.0}px;{side}")}>
                { content }
            </div>
        })
    };
    html! { <div aria-live="polite">{ slot(lab.screen.open.explained.as_ref().and_then(card)) }</div> }
}

pub fn list(shell: Shell, lab: &Lab) -> Html {
    let oninput = shell.on_choice(|event: InputEvent| {
        Action::Screen(Showing::Search(event.target_unchecked_into::<HtmlInputElement>().value()))
    });
    let lists_symbols = lab.screen.lists_symbols;
    let tab = |name, symbols| {
        toggle(name, lists_symbols == symbols, shell.on(Action::Screen(Showing::ListSymbols(symbols))))
    };
    let mut found = Query::new(&lab.screen.query).all_terms();
    found.retain(|term| !lists_symbols || !term.symbols.is_empty());
    let symbol = |term: &&Term| {
        let all = term.symbols.split(' ').take(3).collect::<Vec<_>>().join(r",\ ");
        html! {
            <>
                <dt>{ typeset(&format!("${all}$")) }</dt>
                <dd><strong>{ term.name }{ ". " }</strong>{ typeset(term.meaning) }</dd>
            </>
        }
    };
    html! {
        <div class="help">
            <div class="row glossary-search">
                <input type="search" aria-label="Search" placeholder="A word or a symbol" maxlength="200" {oninput} />
                { tab("Terms", false) }
                { tab("Symbols", true) }
            </div>
            <div class="help-page" tabindex="0" role="region" aria-label="Entries">
                <p role="status" class={(!found.is_empty()).then_some("unseen")}>{ format!("{} found", found.len()) }</p>
                if lists_symbols {
                    <p class="hint">{ "These hold throughout the course. Each step of a lesson lists its own under Symbols." }</p>
                    <dl class="symbols">{ for found.iter().map(symbol) }</dl>
                } else {
                    { articles(lab, &found) }
                }
            </div>
        </div>
    }
}

pub fn articles(lab: &Lab, terms: &[&Term]) -> Html {
    html! {
        <div class="glossary">
            { for terms.iter().map(|term| html! { <article>{ entry(lab, term) }</article> }) }
        </div>
    }
}

fn entry(lab: &Lab, term: &Term) -> Html {
    html! {
        <>
            <h3>{ term.name }</h3>
            <p>{ typeset(term.meaning) }</p>
            { slot((!term.other_names.is_empty()).then(|| html! { <p class="hint">{format!("Also: {}.", term.other_names)}</p> })) }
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
        // A lesson may speak of a quantity that its experiment does not measure.
        _ if values.iter().all(Option::is_none) && lab.course.place.is_some() => return Html::default(),
        _ if values.iter().all(Option::is_none) => {
            return html! { <p class="now">{ typeset(&format!("This experiment has no {symbol}.")) }</p> };
        }
        Some(Some(first)) if values.iter().all(|value| value.as_ref() == Some(first)) => first.into(),
        _ => values.iter().enumerate().filter_map(of_lane).collect::<Html>(),
    };
    html! { <p class="now quantities">{ typeset(&format!("Now {symbol} =")) }{ shown }</p> }
}
