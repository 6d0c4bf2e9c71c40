//! A step's theorems, exercises and symbols.

use crate::lab::{Action, Lab, Place, Studying};
use crate::lesson::{Exercise, Meaning, Prose, Symbol, Theorem, label};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, prose, prose_line, slot, typeset};
use yew::prelude::*;

pub fn heading(kind: &str, lesson: Option<usize>, ordinal: usize, title: &Prose) -> Html {
    Html::from_html_unchecked(
        format!("<span>{}</span>", label(kind, lesson, ordinal, title.line_markup())).into(),
    )
}

pub fn fold(name: &'static str, words: &Prose) -> Html {
    let shown = || html! { <details class="why"><summary>{ name }</summary>{ prose(words) }</details> };
    slot((!words.is_empty()).then(shown))
}

pub fn theorem(place: &Place, theorem: &Theorem) -> Html {
    let source = || html! { <div class="source"><strong>{ "Quoted without proof. " }</strong>{ prose(&theorem.source) }</div> };
    html! {
        <>
            <section class="statement">
                <h4>{ heading("Theorem", place.lesson.number, theorem.ordinal, &theorem.title) }</h4>
                { prose(&theorem.claim) }
                { slot((!theorem.source.is_empty()).then(source)) }
            </section>
            { fold("Proof", &theorem.proof) }
        </>
    }
}

pub fn exercise(place: &Place, exercise: &Exercise) -> Html {
    html! {
        <section class="exercise">
            <h4>{ heading("Exercise", place.lesson.number, exercise.ordinal, &exercise.title) }</h4>
            { prose(&exercise.question) }
            { fold("Hint", &exercise.hint) }
            { fold("Solution", &exercise.solution) }
        </section>
    }
}

/// The theorem of this name, with a way to its step.
pub fn citation(shell: Shell, lab: &Lab, name: &str) -> Option<Html> {
    let place = Place::of_theorem(name, lab.course.place.as_ref().map(|place| &place.lesson))?;
    let theorem = place.current().theorems.iter().find(|theorem| theorem.name == name)?;
    let onclick = shell.on(Action::Course(Studying::ShowTheorem(place.clone())));
    Some(html! {
        <>
            <h3>{ heading("Theorem", place.lesson.number, theorem.ordinal, &theorem.title) }</h3>
            { prose(&theorem.claim) }
            <p><button type="button" class="link" {onclick}>{ "Go to it" }{ Icon::FORWARD.html() }</button></p>
        </>
    })
}

/// What a tap on a symbol would tell, for the keyboard.
pub fn symbols(place: &Place) -> Html {
    let used = place.lesson.symbols.used_in(&place.current().prose());
    let each = |symbol: &Symbol| {
        let meaning = match symbol.meaning {
            Meaning::Term(own) => {
                html! { <><strong>{ own.name }{ ". " }</strong>{ typeset(own.meaning) }</> }
            }
            Meaning::Words(words) => prose_line(words),
        };
        html! { <><dt>{ typeset(&format!("${}$", symbol.tex)) }</dt><dd>{ meaning }</dd></> }
    };
    slot((!used.is_empty()).then(|| {
        html! {
            <details class="why symbol-list">
                <summary>{ "Symbols" }</summary>
                <dl class="symbols">{ for used.iter().map(each) }</dl>
            </details>
        }
    }))
}
