//! A lesson's step: all of it when reading, and its caption and question when presenting.

use super::task::task;
use super::{code_editor, statements};
use crate::lab::{Action, Lab, Mode, Place, Studying};
use crate::lesson::{Expression, Kind, Task, built_in};
use crate::results::quoted;
use crate::results::value_in;
use crate::ui::Shell;
use crate::ui::browser::document;
use crate::ui::widgets::{Icon, prose, prose_line, slot};
use std::collections::BTreeMap;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

const MOST_DOTS: usize = 12;

pub fn whereabouts(place: &Place) -> Html {
    let count = place.lesson.steps.len();
    let unit = place
        .lesson
        .number
        .map(|number| html! { <span class="unit">{ built_in()[number].unit }{ "\u{2002}›" }</span> });
    let dot = |step: usize| {
        html! {
            <i
                class={classes!((step < place.step).then_some("passed"), (step == place.step).then_some("current"))}
            />
        }
    };
    html! {
        <div class="whereabouts">
            { slot(unit) }
            <h2>{ prose_line(&place.lesson.title) }</h2>
            { slot((count <= MOST_DOTS).then(|| html! { <span class="dots" aria-hidden="true">{for (0..count).map(dot)}</span> })) }
            <span class="hint">{ format!("{} of {count}", place.step + 1) }</span>
        </div>
    }
}

/// On a small screen, further `figures` and the `controls` stand among the words.
pub fn step(shell: Shell, lab: &Lab, place: &Place, figures: Html, mut controls: Option<Html>) -> Html {
    let step = place.current();
    let is_reading = lab.mode() != Mode::Present;
    let has_code_task = step.task.as_ref().is_some_and(|task| matches!(task.kind, Kind::Code(_)));
    let shows_code = lab.mode() == Mode::Lesson && lab.lane_with_code_shown().is_some() && !has_code_task;
    // A body with headings is a lesson's summary, which would push the code out of sight.
    let is_code_first = step.body.markup().contains("<h4");
    let code = |is_first: bool| {
        (shows_code && is_first == is_code_first).then(|| code_editor::editor(shell, lab, None)).flatten()
    };
    let is_goal = step.task.as_ref().is_some_and(|task| matches!(task.kind, Kind::Reach { .. }));
    let goal_controls = controls.take_if(|_| is_goal);
    // They must not come between a question and the words that lead to it.
    let mut figures = Some(figures);
    let early_figures = figures.take_if(|_| step.task.is_none());
    let when_reading = |content: &dyn Fn() -> Html| slot(is_reading.then(content));
    let needs = &place.lesson.prerequisites;
    let prerequisites =
        || html! { <div class="source"><strong>{ "Prerequisites: " }</strong>{ prose(needs) }</div> };
    let restore = || {
        html! {
            <button
                type="button"
                class="restore"
                aria-label="Restore this step"
                title="Restore this step"
                onclick={shell.on(Action::Course(Studying::RestoreStep))}
            >
                { Icon::UNDO.html() }
                <span>{ "Restore" }</span>
            </button>
        }
    };
    // A new key gives each step a fresh scroll position and a folded Why.
    let key = format!("{:?} {}", place.lesson.number, place.step);
    html! {
        <section class="card lesson" aria-label="Lesson">
            { slot((lab.mode() != Mode::Lesson).then(|| whereabouts(place))) }
            <div {key} class="lesson-words" tabindex="0">
                <div class="step-head">
                    <h3>{ slot(is_reading.then(|| prose_line(&step.heading))) }</h3>
                    { slot((!lab.is_step_as_written()).then(restore)) }
                </div>
                <div class="caption">{ prose(&step.caption) }</div>
                { slot(early_figures) }
                { slot(code(true)) }
                { when_reading(&|| prose(&step.body)) }
                { when_reading(&|| step.theorems.iter().map(|each| statements::theorem(place, each)).collect()) }
                { slot(code(false)) }
                { slot(step.task.as_ref().filter(|_| is_reading).map(task_title)) }
                { slot(step.task.as_ref().map(|each| task(shell, lab, each, goal_controls))) }
                { slot(controls) }
                { slot(figures) }
                { when_reading(&|| statements::fold("Why", &step.why)) }
                { when_reading(&|| step.exercises.iter().map(|each| statements::exercise(place, each)).collect()) }
                { when_reading(&|| statements::symbols(place)) }
                { slot((is_reading && place.step == 0 && !needs.is_empty()).then(prerequisites)) }
            </div>
            <p class="unseen" aria-live="polite">
                { format!("Step {}: {}", place.step + 1, step.heading.text()) }
            </p>
        </section>
    }
}

/// It sticks to the foot of the words until it is scrolled to, so that no task goes unseen.
fn task_title(task: &Task) -> Html {
    let title = match task.kind {
        Kind::Question => "Think",
        Kind::Choose(_) => "Predict",
        Kind::Estimate { .. } => "Estimate",
        Kind::Sketch { .. } => "Sketch",
        Kind::Reach { .. } => "Reach the goal",
        Kind::Code(_) => "Write the rule",
        Kind::Formula(_) => "Find the formula",
        Kind::Prove(_) => "Prove it",
    };
    let onclick =
        |_| document().query_selector(".task").ok().flatten().iter().for_each(Element::scroll_into_view);
    html! { <h4 class="task-title" {onclick}>{ title }</h4> }
}

/// Writes the values that the words quote directly, so that neither Yew nor a translator has to redo the words.
pub fn show_live_values(lab: &Lab) -> Option<()> {
    lab.course.place.as_ref()?;
    let slots = document().query_selector_all(".lesson [data-live]").ok()?;
    lab.with_scene(lab.style(), None, |scene| {
        let mut texts = BTreeMap::<String, String>::new();
        for slot in (0..slots.length()).filter_map(|place| slots.item(place)) {
            let source = slot.unchecked_ref::<Element>().get_attribute("data-live").unwrap_or_default();
            let text = texts.entry(source).or_insert_with_key(|source| {
                let value = Expression::read(source).ok().and_then(|expression| value_in(scene, &expression));
                value.map_or("–".into(), quoted)
            });
            if slot.text_content().as_ref() != Some(text) {
                slot.set_text_content(Some(text));
            }
        }
    })
}
