//! The strip above the figures: the problem's settings, its constants, and the tool in hand.

use super::problem_fields::{constraint_choice, definition, digit_choices, layer_choice, stream_fields};
use super::solution::{has_numbers, open_solution};
use super::{data, show_menu};
use crate::base::number::short;
use crate::catalog;
use crate::lab::{
    Action, Dialog, Edit, Experimenting, Lab, Mode, Showing, Tool, Unfolded, ViewChange, with_row,
};
use crate::lesson::Part;
use crate::plot::{companion_of, unknown_name};
use crate::problem::Problem;
use crate::scenario::{Companion, Group, Scenario};
use crate::ui::Shell;
use crate::ui::browser::fresh_seed;
use crate::ui::widgets::{
    TextBox, button, choice_select, menu_button, quantity, select, setting_controls, slot, toggle,
};
use yew::prelude::*;

const RARE: [&str; 5] = ["correlation", "curve", "shape", "intercept", "start_spread"];

pub fn problem_button(shell: Shell, lab: &Lab) -> Html {
    let name = catalog::problem_name(&lab.scenario().problem);
    html! {
        <span class="problem">
            { menu_button("Problem", name, shell.on(Action::Screen(Showing::Open(Some(Dialog::Problems))))) }
        </span>
    }
}

pub fn settings_switch(shell: Shell, lab: &Lab) -> Html {
    let is_open = lab.screen.unfolded == Some(Unfolded::Problem);
    toggle("Settings", is_open, shell.on(Action::Screen(Showing::ToggleSettings(Unfolded::Problem))))
}

pub fn rare_switch(shell: Shell, lab: &Lab) -> Html {
    toggle(
        "More settings",
        lab.screen.shows_rare_settings,
        shell.on(Action::Screen(Showing::ToggleRareSettings)),
    )
}

/// Whether the run is counted in steps or in passes. A scenario that was saved with both counts in passes.
fn budget_unit(shell: Shell, scenario: &Scenario) -> Html {
    let mut options = vec![("steps".to_owned(), true), ("passes".to_owned(), true)];
    let has_both = scenario.passes.is_some() && scenario.step_limit.is_some();
    options.extend(has_both.then(|| ("both".to_owned(), false)));
    let chosen = usize::from(scenario.passes.is_some()) + usize::from(has_both);
    let on_choose = shell
        .on_choice(|place| Action::Edit(if place == 0 { Edit::CountInSteps } else { Edit::CountInPasses }));
    html! { <label class="field">{ "budget in" }{ select("budget in", options, chosen, on_choose) }</label> }
}

pub fn knobs(shell: Shell, lab: &Lab) -> Option<Html> {
    let scenario = lab.scenario();
    let (is_lab, has_problem) = (lab.mode() == Mode::Lab, lab.shows(Part::Problem));
    let is_unfolded = has_problem && lab.screen.unfolded == Some(Unfolded::Problem);
    let has_rare = is_unfolded && lab.screen.shows_rare_settings;
    let outline = scenario.problem.outline();
    let first_field = scenario.problem.clone().settings().first().map(|setting| setting.field);
    let is_side = |field: &str| field.starts_with("constraint.");
    let of_problem = |field: &str| {
        let leads = match field {
            "degree" => outline.degree > 1 || scenario.problem.is_curved() && !outline.is_network(),
            _ if !outline.offers.paths() && outline.degree == 1 => {
                matches!(field, "angles" | "noise" | "hidden[0]" | "shape")
            }
            _ => !is_lab && Some(field) == first_field,
        };
        let is_common = !RARE.contains(&field) && !is_side(field);
        is_unfolded && is_common || lab.singles_out(field) && !is_side(field) || has_problem && leads
    };
    let of_constraint = |field: &str| {
        is_side(field) && (has_problem || lab.singles_out(field) || lab.singles_out("constraint"))
    };
    let of_run = |field: &str| match field {
        _ if lab.singles_out(field) => true,
        "runs" => scenario.runs > 1 && (is_unfolded || !is_lab && lab.shows(Part::Extras)),
        "passes" => is_unfolded && scenario.passes.is_some(),
        "steps" => is_unfolded,
        _ => false,
    };
    let sliders = |group: Group, is_wanted: &dyn Fn(&str) -> bool| {
        let has_any =
            group.settings(&mut Scenario::clone(scenario)).iter().any(|setting| is_wanted(setting.field));
        has_any.then(|| setting_controls(shell, scenario, group, is_wanted))
    };
    let is_folded = |field: &str| has_rare && RARE.contains(&field) && !of_problem(field) && !of_run(field);
    let problem = lab.engine.shown().map(|shown| &*shown.problem);
    let has_constants = if is_lab { is_unfolded } else { lab.shows(Part::Constants) };
    let parts = [
        (has_problem && !is_lab)
            .then(|| html! { <>{ problem_button(shell, lab) }{ settings_switch(shell, lab) }</> }),
        definition(shell, &scenario.problem).filter(|_| has_problem),
        digit_choices(shell, &scenario.problem).filter(|_| has_problem || lab.singles_out("digits")),
        layer_choice(shell, &scenario.problem)
            .filter(|_| is_unfolded && outline.is_network() || lab.singles_out("hidden")),
        sliders(Group::Problem, &of_problem),
        stream_fields(shell, &scenario.problem).filter(|_| is_unfolded),
        constraint_choice(shell, lab).filter(|_| is_unfolded || lab.singles_out("constraint")),
        sliders(Group::Problem, &of_constraint),
        sliders(Group::Run, &of_run),
        (is_unfolded && (outline.loss.is_some() || scenario.passes.is_some()))
            .then(|| budget_unit(shell, scenario)),
        own_buttons(shell, lab, has_problem),
        scenario
            .problem
            .clone()
            .data_seed()
            .filter(|_| is_unfolded)
            .map(|_| button("New data", shell.on_choice(|_| Action::Edit(Edit::DataSeed(fresh_seed()))))),
        is_unfolded.then(|| rare_switch(shell, lab)),
        sliders(Group::Problem, &is_folded),
        sliders(Group::Run, &|field| scenario.runs > 1 && is_folded(field)),
        layer_choice(shell, &scenario.problem)
            .filter(|_| has_rare && !outline.is_network() && !lab.singles_out("hidden")),
        has_rare.then(|| further_settings(shell, lab)),
        (!is_lab && lab.shows(Part::Extras)).then(|| show_menu::show_menu(shell, lab)),
        problem.filter(|_| has_constants).map(|problem| constants(shell, problem)),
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
    let companion =
        lab.engine.shown().map(|shown| companion_of(&shown.problem, &scenario.view)).unwrap_or_default();
    let on_companion = shell.on_view_choice(|place| ViewChange::Companion(Companion::ALL[place]));
    html! {
        <>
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

fn constants(shell: Shell, problem: &Problem) -> Html {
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
            { slot(has_numbers(problem).then(|| html! { <button type="button" class="link" onclick={open_solution(shell)}>{ "x* in numbers" }</button> })) }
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
            { "Click a line or a point, or type its number" }
            <TextBox label="Example for the next step" class="row-number" text="" {on_commit} />
        </label>
    }
}
