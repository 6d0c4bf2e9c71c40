//! The step at the playhead: a close-up, the update rule with its numbers, and the objective along it.

use crate::base::number::{grouped, short, vector_text};
use crate::base::vector::plus;
use crate::catalog;
use crate::lab::{Action, Lab, Transport};
use crate::method::{Detail, StepKind, definition};
use crate::plot::Plot;
use crate::run::Anatomy;
use crate::ui::Shell;
use crate::ui::widgets::{button, inset_plot, quantity, typeset};
use yew::prelude::*;

pub fn step_panel(shell: Shell, lab: &Lab) -> Option<Html> {
    let shown = lab.engine.shown()?;
    let focus = shown.scenario.view.focus;
    let rule = catalog::update_rule(&shown.scenario.lanes[focus], &shown.problem.outline);
    let method = &shown.scenario.lanes[focus].method;
    let anatomy = lab.engine.lanes[focus].anatomy.result();
    let has_table = definition(method).has_table;
    // The close-up of a plain gradient step would be one arrow.
    let is_plain = !definition(method).samples()
        && method.momentum() == 0.0
        && matches!(definition(method).step_kind, StepKind::TimesGradient | StepKind::Relaxation)
        && shown.problem.outline.regulariser.is_zero();
    let status = match anatomy {
        Some(step) => numbers(step, if shown.problem.outline.regulariser.l1 > 0.0 { "prox" } else { "P" }),
        None if lab.playhead.is_playing() => {
            button("Pause to look at a step", shell.on(Action::Transport(Transport::Pause)))
        }
        None if !lab.playhead.is_at_rest() || lab.engine.progress().is_some() => Html::default(),
        None => html! { <p class="hint">{ "The run does not survive this step." }</p> },
    };
    Some(html! {
        <>
            if shown.problem.dimension() > 1 && !is_plain && shown.problem.outline.offers.paths() {
                { inset_plot(shell, Plot::CloseUp(focus), "the close-up") }
            }
            <p
                class="formula"
            >
                { typeset(rule) }
            </p>
            <div class="step-numbers">{ status }</div>
            if has_table {
                { inset_plot(shell, Plot::Ages(focus), "the ages") }
            } else {
                { inset_plot(shell, Plot::Section(focus), "the objective along the step") }
            }
        </>
    })
}

/// x⁺ = x − α·direction + momentum, with the prox around it where there is one.
fn equation(step: &Anatomy, prox: &str) -> String {
    let carried = step
        .details
        .iter()
        .find_map(|detail| if let Detail::Momentum(carried) = detail { Some(carried) } else { None });
    let coasted = carried.map_or(step.from.clone(), |carried| plus(&step.from, 1.0, carried));
    let back = plus(&coasted, -1.0, step.unshrunk.as_ref().unwrap_or(&step.to));
    let direction: Vec<f64> =
        back.iter().map(|entry| if step.alpha > 0.0 { entry / step.alpha } else { 0.0 }).collect();
    let momentum = carried.map_or(String::new(), |carried| format!(" + {}", vector_text(carried)));
    let sum = format!(
        "{} − {} × {}{momentum}",
        vector_text(&step.from),
        short(step.alpha),
        vector_text(&direction)
    );
    let line = format!(
        "{} = {}",
        if step.unshrunk.is_some() { format!("{prox}({sum})") } else { sum },
        vector_text(&step.to)
    );
    line.replace(", ", ",\u{a0}")
}

fn numbers(step: &Anatomy, prox: &str) -> Html {
    let mut rows: Vec<String> = step.rows.iter().take(6).map(usize::to_string).collect();
    rows.extend((step.rows.len() > 6).then(|| "…".to_owned()));
    let term = |detail: &Detail| match detail {
        Detail::Term(symbol, value) => Some(quantity(symbol, &vector_text(value))),
        Detail::Rejected(trials) => Some(quantity(r"$j$", &format!("{} trials rejected", trials.len()))),
        _ => None,
    };
    html! {
        <>
            <p class="equation">{ equation(step, prox) }</p>
            <p class="quantities">
                { quantity(r"$k$", &grouped(step.k)) }
                if !rows.is_empty() { { quantity(r"$i$", &rows.join(", ")) } }
                { for step.details.iter().filter_map(term) }
            </p>
        </>
    }
}
