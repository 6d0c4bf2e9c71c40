//! A lane's method as code: its text, any mistake in it, its variables, and the names that exist.

use super::lanes::lane_color;
use crate::base::number::grouped;
use crate::code::{FUNCTIONS, GIVENS, Given, Section};
use crate::lab::{Action, Coding, Lab, Listing, Mode};
use crate::lesson::Kind;
use crate::run::{Watch, Watched};
use crate::ui::Shell;
use crate::ui::widgets::{CodeBox, Icon, icon_button, slot, swatch};
use yew::prelude::*;

const STATUS: &str = "code-status";
const MOST_VARIABLES: usize = 30;

/// The editor as a card of its own, unless a lesson's words hold it.
pub fn card(shell: Shell, lab: &Lab) -> Option<Html> {
    let lane = lab.lane_in_editor()?;
    let is_asked_for = lab.lane_with_code_shown().is_some();
    if is_asked_for && lab.mode() == Mode::Lesson {
        return None;
    }
    let close = || icon_button(Icon::CLOSE, "Close the code", Some(shell.on(Action::Code(Coding::Close))));
    Some(html! {
        <section class="card code-card" aria-label="Code" ~style={lane_color(lab, lane)}>
            <div class="card-head">
                <h2>{ swatch(lane) }{ &lab.lane_names()[lane] }</h2>
                <div class="plot-tools">{ slot((!is_asked_for).then(close)) }</div>
            </div>
            <div class="code-scroll">{ slot(editor(shell, lab, None)) }</div>
        </section>
    })
}

/// `buttons` go right under the code.
pub fn editor(shell: Shell, lab: &Lab, buttons: Option<Html>) -> Option<Html> {
    lab.engine.shown()?;
    let Some(listing) = lab.listing() else {
        return Some(html! {
            <p class="hint">
                { "Each step of this method is a search of its own, so it has no form as code." }
            </p>
        });
    };
    // On a phone the focus would raise the keyboard over the plots.
    let opened_for =
        (lab.lane_with_code_shown().is_none() && !lab.surroundings.is_touched()).then_some(listing.lane);
    let text_box = |section, label, placeholder| {
        let mistake =
            listing.mistake.as_ref().filter(|mistake| mistake.section == section && !mistake.is_blank);
        html! {
            <>
                <p class="code-title">{ label }</p>
                <CodeBox
                    {label}
                    {placeholder}
                    described_by={STATUS}
                    text={listing.code.source(section).clone()}
                    faulty={mistake.map(|mistake| mistake.span)}
                    opened_for={opened_for.filter(|_| section == Section::Step)}
                    on_change={shell.on_choice(move |text| Action::Code(Coding::Type(section, text)))}
                />
            </>
        }
    };
    // A task that needs no setup spares the learner the question.
    let has_setup = match lab.course.task().map(|task| &task.kind) {
        Some(Kind::Code(code_task)) => {
            [&code_task.starter, &listing.code].iter().any(|code| !code.source(Section::Setup).is_empty())
        }
        _ => true,
    };
    Some(html! {
        <div class="code" ~style={lane_color(lab, listing.lane)}>
            { slot(has_setup.then(|| text_box(Section::Setup, "Once, at the start", "# such as v = zeros(d)"))) }
            { text_box(Section::Step, "In each step", "# give x its next value") }
            { status(lab, &listing) }
            { slot(buttons) }
            { variables(lab, &listing) }
            { names() }
        </div>
    })
}

fn status(lab: &Lab, listing: &Listing) -> Html {
    let is_built_in = lab.scenario().lanes[listing.lane].method.code().is_none();
    let ignores_alpha = listing.code.program().is_ok_and(|program| !program.reads(Given::Alpha));
    let (class, text) = match &listing.mistake {
        Some(mistake) if mistake.is_blank => ("hint", "Replace the dots. It runs as you type.".into()),
        Some(mistake) => ("mistake", mistake.to_string()),
        None if is_built_in => ("hint", "Change anything, and your code runs in its place.".into()),
        None if listing.code.program().is_ok_and(|program| !program.changes_x()) => {
            ("hint", "Nothing is assigned to x yet, so it stays where it is.".into())
        }
        None if ignores_alpha => {
            ("hint", "This rule does not read alpha, so the slider does nothing.".into())
        }
        None => ("hint", "It runs as you type.".into()),
    };
    html! { <p id={STATUS} class={classes!("code-status", class)} role="status">{ text }</p> }
}

fn variables(lab: &Lab, listing: &Listing) -> Html {
    let watch = lab.engine.watch.result();
    let table = |Watch { k, alpha, variables }: &Watch| {
        let row = |variable: &Watched| {
            html! {
                <tr>
                    <th scope="row" translate="no">{ &variable.name }</th>
                    <td>{ &variable.before }</td>
                    <td>{ &variable.after }</td>
                </tr>
            }
        };
        let whose = if listing.is_unsettled { "The last good run, at" } else { "At" };
        html! {
            <table class="variables">
                <caption>{ format!("{whose} k = {}, with alpha = {alpha}", grouped(*k)) }</caption>
                <thead>
                    <tr>
                        <td />
                        <th scope="col">{ "before the step" }</th>
                        <th scope="col">{ "after it" }</th>
                    </tr>
                </thead>
                <tbody>{ for variables.iter().take(MOST_VARIABLES).map(row) }</tbody>
            </table>
        }
    };
    match watch {
        _ if listing.mistake.as_ref().is_some_and(|mistake| mistake.is_blank) => Html::default(),
        Some(watch) => table(watch),
        None if lab.playhead.is_at_rest() => Html::default(),
        None => html! { <p class="hint">{ "Pause the run to see the variables." }</p> },
    }
}

fn names() -> Html {
    let entry = |(names, meaning): (String, &str)| {
        html! {
            <><dt translate="no">{ names }</dt><dd>{ meaning }</dd></>
        }
    };
    let givens = GIVENS.iter().map(|&(name, _, meaning)| (name.to_owned(), meaning));
    let functions = FUNCTIONS.chunk_by(|a, b| a.meaning == b.meaning).map(|alike| {
        (alike.iter().map(|entry| entry.usage).collect::<Vec<_>>().join("  "), alike[0].meaning)
    });
    let language = [
        ("+ - * / ** % //".to_owned(), "entry by entry; u @ v is the dot product"),
        ("if elif else for while break".to_owned(), "as in Python, with an indented block"),
    ];
    html! {
        <details class="names">
            <summary>{ "Names you can use" }</summary>
            <dl>{ for givens.chain(functions).chain(language).map(entry) }</dl>
        </details>
    }
}
