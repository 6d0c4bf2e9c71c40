//! The strip above the figures: the problem's settings, its constants, and the tool in hand.

use super::{data, show_menu};
use crate::base::number::{short, typed};
use crate::catalog;
use crate::lab::{
    Action, Dialog, Edit, Experimenting, Lab, MOST_LISTED_VALUES, Mode, Showing, Tool, ViewChange,
};
use crate::lab::{with_numbers, with_row};
use crate::lesson::Part;
use crate::plot::{companion_of, unknown_name};
use crate::problem::Problem;
use crate::scenario::Group;
use crate::scenario::{Companion, ProblemSpec, formula};
use crate::ui::Shell;
use crate::ui::browser::fresh_seed;
use crate::ui::widgets::{
    TextBox, button, choice_select, menu_button, quantity, select, setting_controls, slot, toggle, typeset,
};
use std::rc::Rc;
use yew::prelude::*;

pub fn problem_button(shell: Shell, lab: &Lab) -> Html {
    let name = catalog::problem_name(&lab.scenario().problem);
    html! {
        <span class="problem">
            { menu_button("Problem", name, shell.on(Action::Screen(Showing::Open(Some(Dialog::Problems))))) }
        </span>
    }
}

pub fn settings_switch(shell: Shell, lab: &Lab) -> Html {
    toggle(
        "Settings",
        lab.screen.shows_problem_settings,
        shell.on(Action::Screen(Showing::ToggleProblemSettings)),
    )
}

pub fn knobs(shell: Shell, lab: &Lab) -> Option<Html> {
    let scenario = lab.scenario();
    let (is_lab, has_problem) = (lab.mode() == Mode::Lab, lab.shows(Part::Problem));
    let is_unfolded = has_problem && lab.screen.shows_problem_settings;
    let has_rows = scenario.problem.outline().loss.is_some();
    let is_pictured = !scenario.problem.outline().offers.paths();
    let first_field = scenario.problem.clone().settings().first().map(|setting| setting.field);
    let of_problem = |field: &str| {
        let leads = match field {
            _ if is_pictured => matches!(field, "angles" | "noise" | "hidden[0]" | "shape"),
            _ => !is_lab && Some(field) == first_field,
        };
        is_unfolded || lab.singles_out(field) || has_problem && leads
    };
    let of_run = |field: &str| match field {
        _ if lab.singles_out(field) => true,
        "runs" => scenario.runs > 1 && (is_unfolded || !is_lab && lab.shows(Part::Extras)),
        "start_spread" => scenario.runs > 1 && is_unfolded,
        _ => is_unfolded && (field == "steps" || has_rows),
    };
    let mut copy = crate::scenario::Scenario::clone(scenario);
    let has_sliders = Group::Problem.settings(&mut copy).iter().any(|setting| of_problem(setting.field))
        || Group::Run.settings(&mut copy).iter().any(|setting| of_run(setting.field));
    let sliders = || {
        html! {
            <>
                { setting_controls(shell, scenario, Group::Problem, &of_problem) }
                { setting_controls(shell, scenario, Group::Run, &of_run) }
            </>
        }
    };
    let problem = lab.engine.shown().map(|shown| &*shown.problem);
    let has_constants = if is_lab { is_unfolded } else { lab.shows(Part::Constants) };
    let parts = [
        (has_problem && !is_lab)
            .then(|| html! { <>{ problem_button(shell, lab) }{ settings_switch(shell, lab) }</> }),
        definition(shell, &scenario.problem).filter(|_| has_problem),
        digit_choices(shell, &scenario.problem).filter(|_| has_problem || lab.singles_out("digits")),
        layer_choice(shell, &scenario.problem).filter(|_| is_unfolded || lab.singles_out("hidden")),
        has_sliders.then(sliders),
        own_buttons(shell, lab, has_problem),
        is_unfolded.then(|| further_settings(shell, lab)),
        (!is_lab && lab.shows(Part::Extras)).then(|| show_menu::show_menu(shell, lab)),
        problem.filter(|_| has_constants).map(constants),
        lab.optimum_notice()
            .filter(|_| is_lab || has_constants)
            .map(|notice| html! { <p class="hint">{ notice }</p> }),
        tool(shell, lab),
    ];
    let is_needed = parts.iter().any(Option::is_some);
    is_needed.then(
        || html! { <div class="card knobs" role="group" aria-label="Settings">{ for parts.map(slot) }</div> },
    )
}

/// What the user types to say what the problem is.
fn definition(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
    let (label, text, on_commit) = match problem {
        ProblemSpec::Formula { formula, .. } => {
            ("Formula", formula.clone(), shell.on_choice(|text| Action::Edit(Edit::Formula(text))))
        }
        ProblemSpec::Mean { values } if values.len() <= MOST_LISTED_VALUES => {
            let take = |values: Vec<f64>| match values.len() {
                0 => Action::Notify(Some("The mean needs at least one value.".into())),
                _ => Action::Edit(Edit::Values(Rc::new(values))),
            };
            let read = move |text: String| with_numbers("Each value", &text, take);
            (
                "Values",
                values.iter().map(|&value| typed(value, 15)).collect::<Vec<_>>().join(", "),
                shell.on_choice(read),
            )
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

fn digit_choices(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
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

fn layer_choice(shell: Shell, problem: &ProblemSpec) -> Option<Html> {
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

/// What only a network or a scan offers.
fn own_buttons(shell: Shell, lab: &Lab, has_problem: bool) -> Option<Html> {
    let outline = lab.scenario().problem.outline();
    if outline.offers.random_start && (has_problem || lab.singles_out("start")) {
        return Some(button("New start", shell.on_choice(|_| Action::Edit(Edit::NewStart(fresh_seed())))));
    }
    let can_paint = outline.offers.true_image && (has_problem || lab.singles_out("image"));
    can_paint.then(|| {
        toggle(
            "Paint",
            lab.screen.open.tool == Tool::Edit,
            shell.on(Action::Screen(Showing::ToggleTool(Tool::Edit))),
        )
    })
}

fn further_settings(shell: Shell, lab: &Lab) -> Html {
    let scenario = lab.scenario();
    let new_data = shell.on_choice(|_| Action::Edit(Edit::DataSeed(fresh_seed())));
    let companion = lab
        .engine
        .shown()
        .map(|shown| companion_of(&shown.problem, scenario.view.companion))
        .unwrap_or_default();
    let on_companion = shell.on_view_choice(|place| ViewChange::Companion(Companion::ALL[place]));
    html! {
        <>
            { slot(scenario.problem.clone().data_seed().map(|_| button("New data", new_data))) }
            <label class="field">
                { "second plot" }
                { choice_select("second plot", &companion, &|_| true, on_companion) }
            </label>
            { slot(slice(shell, lab)) }
        </>
    }
}

/// Which two unknowns are drawn, when there are more.
fn slice(shell: Shell, lab: &Lab) -> Option<Html> {
    let problem = &lab.scenario().problem;
    let outline = problem.outline();
    let axes = lab
        .engine
        .shown()
        .filter(|_| outline.dimension() > 2 && problem.outline().offers.paths())?
        .plane
        .axes;
    let axis = |place: usize, label: &str| {
        let option = |unknown| (unknown_name(problem, &outline, unknown), unknown != axes[1 - place]);
        let with_axis = move |unknown| {
            ViewChange::Slice(if place == 0 { [unknown, axes[1]] } else { [axes[0], unknown] })
        };
        select(
            label,
            (0..outline.dimension()).map(option).collect(),
            axes[place],
            shell.on_view_choice(with_axis),
        )
    };
    Some(html! { <div class="field">{ "slice" }{ axis(0, "slice across") }{ axis(1, "slice up") }</div> })
}

fn constants(problem: &Problem) -> Html {
    let (constants, outline) = (problem.constants, problem.outline);
    let values = [
        (r"$L$", constants.smoothness),
        (r"$L_{\max}$", constants.max_smoothness.filter(|_| outline.loss.is_some())),
        (r"$\mu$", (outline.convex && outline.offers.theory).then_some(constants.strong_convexity)),
        (r"$\sigma^2$", constants.noise_at_optimum),
        (r"$F^*$", problem.optimum.value),
    ];
    html! {
        <p class="quantities constants">
            { for values.into_iter().filter_map(|(symbol, value)| Some(quantity(symbol, &short(value?)))) }
        </p>
    }
}

fn tool(shell: Shell, lab: &Lab) -> Option<Html> {
    let content = match lab.screen.open.tool {
        Tool::Look => return None,
        Tool::Sample => row_chooser(shell, lab.scenario().problem.outline().rows),
        Tool::Edit => data::editing_tools(shell, lab)?,
    };
    Some(html! {
        <div class="tool">
            { content }
            { button("Done", shell.on(Action::Screen(Showing::ToggleTool(lab.screen.open.tool)))) }
        </div>
    })
}

/// The keyboard's way to be the sampler.
fn row_chooser(shell: Shell, rows: usize) -> Html {
    let on_commit = shell.on_choice(move |text: String| {
        with_row(&text, rows, |row| Action::Experiment(Experimenting::Sample { lane: None, row }))
    });
    html! {
        <label class="field sampler">
            { "Click a line or a point, or type its row" }
            <TextBox label="Row for the next step" class="row-number" text="" {on_commit} />
        </label>
    }
}
