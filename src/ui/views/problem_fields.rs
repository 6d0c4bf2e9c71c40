//! The controls for those of a problem's fields that no slider suits.

use crate::base::number::{rounded, short, typed};
use crate::base::vector::{largest, squared_norm};
use crate::lab::{Action, Edit, Lab, MOST_LISTED_VALUES, with_numbers};
use crate::scenario::{Constraint, ProblemSpec, formula};
use crate::ui::Shell;
use crate::ui::widgets::{TextBox, select, slot, term, typeset};
use std::rc::Rc;
use yew::prelude::*;

const USUAL_SAMPLE: u64 = 40;

fn listed(values: &[f64]) -> String {
    values.iter().map(|&value| typed(value, 15)).collect::<Vec<_>>().join(", ")
}

/// What the user types to say what the problem is.
pub fn definition(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
    let (label, text, on_commit) = match problem {
        ProblemSpec::Formula { formula, .. } => {
            ("Formula", formula.clone(), shell.on_choice(|text| Action::Edit(Edit::Formula(text))))
        }
        ProblemSpec::Mean { values, .. } if values.len() <= MOST_LISTED_VALUES => {
            let take = |values: Vec<f64>| match values.len() {
                0 => Action::Notify(Some("The mean needs at least one value.".into())),
                _ => Action::Edit(Edit::Values(Rc::new(values))),
            };
            let read = move |text: String| with_numbers("Each value", &text, take);
            ("Values", listed(values), shell.on_choice(read))
        }
        _ => return None,
    };
    let understood = matches!(problem, ProblemSpec::Formula { .. })
        .then(|| formula::parse(&text).ok())
        .flatten()
        .map(|term| {
            let unknowns = if term.unknowns() > 1 { "x, y" } else { "x" };
            let tex = format!(r"$\displaystyle f({unknowns}) = {}$", formula::tex(&term));
            html! {
                <div class="understood" role="group" aria-label="Read as" tabindex="0">{ typeset(&tex) }</div>
            }
        });
    let noise = if let ProblemSpec::Formula { noise, .. } = *problem { Some(noise) } else { None };
    let noise = noise.filter(|&noise| noise > 0.0);
    Some(html! {
        <div class="typed-problem">
            <label class="field">{ label }<TextBox {label} {text} keeps_refused=true {on_commit} /></label>
            { slot(understood) }
            { slot(noise.map(|noise| html! { <p class="hint">{format!("Stochastic methods see its gradient with noise {}.", short(noise))}</p> })) }
        </div>
    })
}

pub fn digit_choices(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
    let &ProblemSpec::Digits { digits: pair, .. } = problem else { return None };
    let choice = |place: usize, label: &str| {
        let with = move |digit| {
            Action::Edit(Edit::Digits(if place == 0 { [digit, pair[1]] } else { [pair[0], digit] }))
        };
        let options = (0..10).map(|digit| (digit.to_string(), digit != pair[1 - place])).collect();
        select(label, options, pair[place], shell.on_choice(with))
    };
    Some(html! {
        <div class="field">
            { "tell" }
            { choice(0, "first digit") }
            { "from" }
            { choice(1, "second digit") }
        </div>
    })
}

pub fn layer_choice(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
    let (hidden, _) = problem.network().filter(|_| problem.outline().outputs == 1)?;
    let options = ["none", "1", "2", "3"].map(|name| (name.to_owned(), true)).into();
    let on_choose = shell.on_choice(|count| Action::Edit(Edit::Layers(count)));
    Some(html! {
        <label class="field">
            { "hidden layers" }
            { select("hidden layers", options, hidden.len(), on_choose) }
        </label>
    })
}

/// Whether each pair is fresh, and the lists that say what the pairs are.
pub fn stream_fields(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
    let ProblemSpec::StreamingRegression { variances, truth, count, .. } = problem else { return None };
    let list = |label: &'static str, values: &[f64], edit: fn(Vec<f64>) -> Edit| {
        let on_commit = shell.on_choice(move |text: String| {
            with_numbers("Each entry", &text, |values| Action::Edit(edit(values)))
        });
        html! { <label class="field">{ label }<TextBox {label} class="list" text={listed(values)} keeps_refused=true {on_commit} /></label> }
    };
    let options = ["fresh at each step", "one fixed sample"].map(|name| (name.to_owned(), true)).into();
    let on_choose =
        shell.on_choice(|place| Action::Edit(Edit::FixSample((place == 1).then_some(USUAL_SAMPLE))));
    Some(html! {
        <>
            <label class="field">{ "data" }{ select("data", options, usize::from(count.is_some()), on_choose) }</label>
            { list("variances", variances, Edit::Variances) }
            { list("true weights", truth, Edit::Truth) }
        </>
    })
}

/// A new set is of a size that leaves out the unconstrained minimiser, so that it matters.
pub fn constraint_choice(shell: Shell, lab: &Lab) -> Option<Html> {
    let problem = &lab.scenario().problem;
    let outline = Some(problem.outline()).filter(|outline| outline.convex)?;
    let best = lab.engine.shown().and_then(|shown| shown.plane.optimum.clone()).unwrap_or_default();
    let share = if problem.constraint().is_some() { 1.0 } else { 0.7 };
    let within = |size: f64| if (1e-6..1e40).contains(&size) { rounded(share * size, 2) } else { 1.0 };
    let side = within(largest(best.iter().map(|entry| entry.abs())));
    let (lower, radius) = match outline.offers.true_image {
        true => (0.0, rounded(0.3 * (outline.dimension() as f64).sqrt(), 2)),
        false => (-side, within(squared_norm(&best).sqrt())),
    };
    let choices = [
        ("none", None),
        ("ball", Some(Constraint::Ball { radius })),
        ("box", Some(Constraint::Box { lower: Some(lower), upper: Some(side) })),
        ("lower bound", Some(Constraint::Box { lower: Some(0.0), upper: None })),
        ("upper bound", Some(Constraint::Box { lower: None, upper: Some(side) })),
    ];
    let shape = |set: Option<Constraint>| {
        set.map(|set| (set.is_ball(), set.range().0.is_finite(), set.range().1.is_finite()))
    };
    let chosen = choices.iter().position(|(_, set)| shape(*set) == shape(problem.constraint()))?;
    let options = choices.iter().map(|(name, _)| ((*name).to_owned(), true)).collect();
    let on_choose = shell.on_choice(move |place: usize| Action::Edit(Edit::Constraint(choices[place].1)));
    Some(html! {
        <div class="field">{ term("constraint", "constraint".into()) }{ select("constraint", options, chosen, on_choose) }</div>
    })
}
