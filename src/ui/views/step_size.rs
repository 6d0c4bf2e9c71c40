//! A lane's step size: the slider, its sweep, its later changes, and for a rule that decays, a picture of α_k.

use crate::base::number::{grouped, short, typed};
use crate::base::vector::largest;
use crate::catalog::likeness;
use crate::catalog::tuning::slider_span;
use crate::lab::{Action, Edit, Experimenting, Lab};
use crate::lesson::Part;
use crate::method::{StepKind, StepSizes, definition, horizon};
use crate::plot::Plot;
use crate::scenario::Group;
use crate::scenario::{Change, Lane, StepRule};
use crate::theory::{Landmark, landmarks};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, Slider, TextBox, Track, icon_button, inset_plot, slot, term};
use yew::prelude::*;

const PICTURE_POINTS: u64 = 48;

pub fn step_size(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Html {
    if definition(&lane.method).step_kind == StepKind::Unused {
        return html! { <p class="hint">{ "The line search is exact, so there is no step size to set." }</p> };
    }
    let problem = lab.engine.shown().map(|shown| &shown.problem);
    let span = problem.map_or((0.01, 10.0), |problem| slider_span(lane, problem));
    // A mark names a size of the first step.
    let scaled = |mark: Landmark| Landmark { size: mark.size * lane.step.size_per_first_step(), ..mark };
    let marks: Vec<_> = problem
        .map_or(vec![], |problem| landmarks(&likeness(&lane.method), problem))
        .into_iter()
        .map(scaled)
        .collect();
    let track = Track { span, is_logarithmic: true, is_whole: false, starts_at_zero: false };
    let is_relaxation = definition(&lane.method).step_kind == StepKind::Relaxation;
    let (label, key) = match lane.step {
        StepRule::Constant { .. } | StepRule::Formula { .. } if is_relaxation => {
            ("relaxation step size", "relaxation")
        }
        StepRule::Constant { .. } | StepRule::Formula { .. } => ("step size", "step-size"),
        StepRule::Power { .. } => ("numerator c", "step-rule"),
        StepRule::Epochs { .. } => ("first step", "step-rule"),
        StepRule::Backtracking { .. } => ("first trial", "step-size"),
    };
    let is_swept = lab.scenario().view.sweep && lab.screen.open.enlarged != Some(Plot::Sweep(index));
    html! {
        <div
            class={classes!("step-size", is_swept.then_some("swept"), (!marks.is_empty() || lab.offers_cuts()).then_some("marked"))}
        >
            <Slider
                {shell}
                {label}
                caption={term(key, if key == "relaxation" { key } else { label }.into())}
                value={lane.step.size()}
                {track}
                {marks}
                edit={move |size| Edit::step_size(index, size)}
            >
                { slot(is_swept.then(|| inset_plot(shell, Plot::Sweep(index), "the sweep"))) }
            </Slider>
            { slot(lab.offers_cuts().then(|| cut_button(shell, lab, index))) }
            <>
                { for lane.changes.iter().enumerate().map(|(place, _)| change(shell, lab, index, place, track)) }
            </>
            { slot(decay(shell, lab, index)) }
        </div>
    }
}

/// It shares the line of the slider's marks, so that pausing moves nothing.
fn cut_button(shell: Shell, lab: &Lab, index: usize) -> Html {
    let button = |k: u64| {
        html! {
            <button
                type="button"
                class="link"
                title={format!("Divide the step size by 10 from step {} on", grouped(k))}
                onclick={shell.on(Action::Experiment(Experimenting::Cut(index)))}
            >
                { "Cut here" }
            </button>
        }
    };
    html! { <div class="cut">{ slot(lab.step_to_cut_at(index).map(button)) }</div> }
}

fn change(shell: Shell, lab: &Lab, index: usize, place: usize, track: Track) -> Html {
    let Change { at, size } = lab.scenario().lanes[index].changes[place];
    let edit = move |value| Edit::Set { group: Group::Change(index, place), field: "size", value };
    let track = Track { span: (track.span.0 / 100.0, track.span.1), ..track };
    let remove = || {
        let label = format!("Remove the change at step {}", grouped(at));
        icon_button(Icon::CLOSE, &label, Some(shell.on_edit(Edit::RemoveChange(index, place))))
    };
    html! {
        <div class="change" role="group" aria-label={format!("From step {}", grouped(at))}>
            <Slider
                {shell}
                label="changed size"
                caption={Html::from(format!("from {}", grouped(at)))}
                value={size}
                {track}
                {edit}
            />
            { slot(lab.offers_cuts().then(remove)) }
        </div>
    }
}

fn decay(shell: Shell, lab: &Lab, index: usize) -> Option<Html> {
    let scenario = lab.scenario();
    let lane = &scenario.lanes[index];
    let sizes = StepSizes::of(lane, scenario.problem.outline().rows, horizon(scenario, lane));
    if let StepRule::Formula { factor, .. } = &sizes.rule {
        let text = factor.text().to_owned();
        let factor = match lab.shows(Part::More) || lab.singles_out("factor") {
            true => {
                let on_commit = shell.on_choice(move |text| Action::Edit(Edit::Factor(index, text)));
                html! {
                    <TextBox
                        label="factor in k, n and T"
                        class="factor"
                        {text}
                        keeps_refused=true
                        {on_commit}
                    />
                }
            }
            false => html! { <code class="factor" translate="no">{ text }</code> },
        };
        return Some(html! {
            <p class="decay typed">
                { picture(&sizes, sizes.horizon) }
                <span>{ "times" }</span>
                { factor }
            </p>
        });
    }
    let formula = match sizes.rule {
        StepRule::Power { exponent, hold, offset, cap, .. } => {
            let count = if hold == 1 { "k".into() } else { format!("⌊k/{hold}⌋") };
            let base = format!("({count} + {})", short(offset));
            let quotient = match exponent {
                1.0 => format!("c/{base}"),
                0.5 => format!("c/√{base}"),
                _ => format!("c/{base}^{}", typed(exponent, 3)),
            };
            cap.map_or(quotient.clone(), |cap| format!("min({}, {quotient})", short(cap)))
        }
        StepRule::Epochs { shrink, .. } => format!("α₀ × {} each epoch", short(shrink)),
        _ => return None,
    };
    // Over a long run a power would look like a corner.
    let steps = match sizes.rule {
        StepRule::Power { hold, offset, .. } => {
            sizes.horizon.min((hold as f64 * (8.0 * offset + 16.0)) as u64)
        }
        _ => sizes.horizon,
    };
    Some(html! {
        <p class="decay">
            { picture(&sizes, steps) }
            <span>{ format!("αₖ = {formula}") }</span>
            <span>{ format!("α₀ = {}", short(sizes.at(0))) }</span>
        </p>
    })
}

fn picture(sizes: &StepSizes, steps: u64) -> Html {
    let alphas: Vec<f64> =
        (0..=PICTURE_POINTS).map(|point| sizes.at(point * steps / PICTURE_POINTS)).collect();
    let top = largest(alphas.iter().copied());
    let corner = |(point, alpha): (usize, &f64)| {
        let share = alpha / top;
        share.is_finite().then(|| format!("{},{:.1} ", point + 1, 19.0 - 17.0 * share))
    };
    let points: String = alphas.iter().enumerate().filter_map(corner).collect();
    html! {
        <svg
            viewBox="0 0 50 20"
            role="img"
            aria-label={format!("The step size over the first {steps} steps")}
        >
            <path d="M1 0V19H50" />
            <polyline {points} />
        </svg>
    }
}
