//! The theorems on a lane's method, with this problem's numbers and each hypothesis checked.

use super::lanes::plotted;
use crate::base::number::{grouped, short};
use crate::lab::{Edit, Lab, ViewChange};
use crate::method::definition;
use crate::scenario::{Choice, Quantity};
use crate::theory::{
    Bounded, Case, Crossing, Hypothesis, Theorem, cyclic_frame, expectation_refusal, first_at_or_below,
    theorems,
};
use crate::ui::Shell;
use crate::ui::widgets::{button, quantity, slot, typeset};
use yew::prelude::*;

pub fn theory_panel(shell: Shell, lab: &Lab) -> Option<Html> {
    let shown = lab.engine.shown()?;
    let case = shown.lanes[shown.scenario.view.focus].experiment.case();
    let (mut theorems, failing): (Vec<_>, Vec<_>) =
        theorems(case).into_iter().partition(|theorem| theorem.holds());
    theorems.extend(failing);
    let source = definition(&case.lane.method).source;
    let absence = match !shown.problem.outline.offers.theory {
        true => "The theorems need x* or μ, which are not computed for a scan.",
        false => "No theorem here covers this method.",
    };
    Some(html! {
        <>
            if theorems.is_empty() { <p class="hint">{ absence }</p> }
            { for theorems.iter().map(|each| theorem(shell, lab, case, each)) }
            if case.start_spread > 0.0 && !theorems.is_empty() {
                <p class="hint">
                    { "The starts are spread, so each number that depends on x₀ is its mean over them, or a bound on that mean." }
                </p>
            }
            if !source.is_empty() {
                <p class="hint">{ format!("The method: {source}.") }</p>
            }
            { exact(case, shown.scenario.view.expectation) }
        </>
    })
}

fn theorem(shell: Shell, lab: &Lab, case: Case, theorem: &Theorem) -> Html {
    let view = &lab.scenario().view;
    let bounded = theorem.quantity.quantity();
    let known = theorem.numbers.iter().filter(|(_, value)| value.is_finite());
    let plot_it = shell.on_view(ViewChange::Bounded(bounded));
    let adopted = theorem.adopted.clone().filter(|lane| lane != case.lane);
    let is_rescaled =
        theorem.holds() && bounded == Quantity::SquaredDistance && view.quantity == Quantity::Gap;
    let is_rescaled = is_rescaled
        && case.problem.outline.regulariser.is_zero()
        && case.problem.constants.smoothness.is_some();
    html! {
        <article class={classes!("theorem", theorem.holds().then_some("holds"))}>
            <h3>
                { theorem.title }
                <span class="verdict">{ if theorem.holds() { "holds" } else { "does not apply" } }</span>
            </h3>
            <p class="formula">{ typeset(theorem.statement) }</p>
            <p class="quantities">{ for known.map(|(symbol, value)| quantity(symbol, &short(*value))) }</p>
            { hypotheses(&theorem.hypotheses) }
            { slot(steps_to_epsilon(lab, theorem)) }
            if theorem.holds() && theorem.is_on_average {
                <p class="hint">{ "It bounds an expectation: one run may cross it." }</p>
            }
            if is_rescaled {
                <p class="hint">{ "On the gap plot it is multiplied by L/2." }</p>
            }
            <div class="row">
                <button type="button" data-reference={format!("theorem:{}", theorem.name.replace('_', "-"))}>
                    { "In the course" }
                </button>
                { adopted.map(|lane| button("Adopt its settings", shell.on_edit(Edit::Adopt(view.focus, lane)))) }
                if theorem.holds() && (view.quantity != bounded || !view.bounds) {
                    { button("Plot what it bounds", plot_it) }
                }
            </div>
        </article>
    }
}

pub fn hypotheses(hypotheses: &[Hypothesis]) -> Html {
    let item = |hypothesis: &Hypothesis| {
        html! {
            <li class={if hypothesis.holds { "met" } else { "unmet" }}>{ &hypothesis.text }</li>
        }
    };
    html! { <ul>{ for hypotheses.iter().map(item) }</ul> }
}

/// Counts past a billion are rounded.
fn step_count(steps: u64) -> String {
    if steps < 1_000_000_000 { grouped(steps) } else { short(steps as f64) }
}

/// What the theorem promises for ε, beside what the run took.
fn steps_to_epsilon(lab: &Lab, theorem: &Theorem) -> Option<Html> {
    let view = &lab.engine.shown()?.scenario.view;
    let level = view.epsilon.filter(|_| !lab.course.is_asking())?;
    let jobs = &lab.engine.lanes[view.focus];
    let (_, promise) = *jobs.prediction.result().promises.iter().find(|(name, _)| *name == theorem.name)?;
    let promised = match promise.steps {
        Some(steps) => format!("k = {}", step_count(steps)),
        None => format!("not by k = {}", step_count(promise.horizon)),
    };
    let mut rows = vec![("the bound guarantees", promised)];
    // Only the plotted quantity is measured along the run.
    if promise.quantity == plotted(lab) {
        let (trace, ensemble) = (jobs.trace.result(), jobs.ensemble.result());
        let last = trace.k.last().copied().unwrap_or(0);
        let text = |crossing: Option<Crossing>| {
            crossing.map_or(format!("not by k = {}", grouped(last)), Crossing::text)
        };
        let (name, crossing, summaries) = match theorem.quantity {
            Bounded::AverageGap => {
                ("the run's average took", trace.average_reaches(level), &ensemble.averaged)
            }
            _ => ("the run took", trace.reaches(level), &ensemble.raw),
        };
        rows.push((name, text(crossing)));
        if !summaries.is_empty() {
            let means: Vec<f64> = summaries.iter().map(|summary| summary.mean).collect();
            rows.push(("the mean of the runs took", text(first_at_or_below(&trace.k, &means, level))));
        }
    }
    Some(html! {
        <table class="reaching">
            <caption>{ format!("{} down to ε = {}", promise.quantity.label(), short(level)) }</caption>
            { for rows.into_iter().map(|(name, steps)| html! { <tr><th scope="row">{name}</th><td>{steps}</td></tr> }) }
        </table>
    })
}

fn exact(case: Case, is_drawn: bool) -> Html {
    let statement = match (cyclic_frame(case), expectation_refusal(case)) {
        (Some(_), _) => r"$\|x_k\| = \|x_1\| \cos^{k-1}(\pi/n)$",
        (None, None) => r"$\mathbb{E} F(x_k) - F^* = \tfrac{1}{2} \operatorname{tr}(H S_k)$",
        (None, Some(reason)) => {
            return html! { <p class="hint">{ format!("The exact expectation {reason}.") }</p> };
        }
    };
    html! {
        <article class="theorem holds">
            <h3>{ "Exact result" }<span class="verdict">{ "holds" }</span></h3>
            <p class="formula">{ typeset(statement) }</p>
            if !is_drawn { <p class="hint">{ "Choose Expectation under Show to draw it." }</p> }
        </article>
    }
}
