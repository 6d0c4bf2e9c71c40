//! All that can be added to the picture, each with a line on what it shows.

use super::solution::open_solution;
use crate::base::number::typed;
use crate::base::typed_number::Expected;
use crate::lab::{
    Action, Edit, Experimenting, Lab, Menu, Showing, Tool, ViewChange, editing_refusal, with_number,
};
use crate::method::definition;
use crate::plot::guide_applies;
use crate::scenario::Group;
use crate::scenario::{Choice, Companion, Guide, Mapped, Panel, ProblemSpec};
use crate::theory::{cyclic_frame, expectation_refusal};
use crate::ui::Shell;
use crate::ui::widgets::{Opener, Switch, TextBox, button, popover, setting_controls, slot};
use yew::prelude::*;

const USUAL_ENSEMBLE: f64 = 200.0;

pub fn show_menu(shell: Shell, lab: &Lab) -> Html {
    popover(shell, lab, Menu::Show, Opener::Text("Show"), &|| switches(shell, lab))
}

/// Why no lane has an exact expectation, if none has.
fn no_expectation(lab: &Lab) -> Option<String> {
    let cases: Vec<_> = lab.engine.shown()?.lanes.iter().map(|lane| lane.experiment.case()).collect();
    if cases.iter().any(|&case| expectation_refusal(case).is_none() || cyclic_frame(case).is_some()) {
        return None;
    }
    cases.into_iter().find_map(expectation_refusal).map(|reason| format!("The exact expectation {reason}."))
}

fn switches(shell: Shell, lab: &Lab) -> Html {
    let (scenario, tool) = (lab.scenario(), lab.screen.open.tool);
    let view = &scenario.view;
    let of_view = |name, summary, is_on: bool, change: fn(bool) -> ViewChange| Switch {
        name,
        summary,
        is_on,
        refusal: None,
        action: Action::Edit(Edit::View(change(!is_on))),
    };
    let panel = |name, summary, panel: Panel| Switch {
        name,
        summary,
        is_on: view.panel == panel,
        refusal: None,
        action: Action::Edit(Edit::View(ViewChange::Panel(if view.panel == panel {
            Panel::None
        } else {
            panel
        }))),
    };
    let of_tool = |name, summary, wanted: Tool, refusal: Option<&str>| Switch {
        name,
        summary,
        is_on: tool == wanted,
        refusal: refusal.map(String::from),
        action: Action::Screen(Showing::ToggleTool(wanted)),
    };
    let many_runs = Switch {
        name: "Many runs",
        summary: "A cloud of runs with other draws, and their mean and median.",
        is_on: scenario.runs > 1,
        refusal: None,
        action: Action::Edit(Edit::Set {
            group: Group::Run,
            field: "runs",
            value: if scenario.runs > 1 { 1.0 } else { USUAL_ENSEMBLE },
        }),
    };
    let expectation = Switch {
        refusal: no_expectation(lab),
        ..of_view(
            "Expectation",
            "The exact average over all possible draws.",
            view.expectation,
            ViewChange::Expectation,
        )
    };
    let overlay = Switch {
        refusal: (scenario.lanes.len() == 1).then(|| "There is only one method.".into()),
        ..of_view("Overlay", "All the trajectories in one plot.", view.overlay, ViewChange::Overlay)
    };
    let control_variate = of_view(
        "Control variate",
        "Each example's gradient now, against its earlier one.",
        view.companion == Companion::ControlVariate,
        |is_on| ViewChange::Companion(if is_on { Companion::ControlVariate } else { Companion::Auto }),
    );
    let outline = scenario.problem.outline();
    let single_runs = of_view(
        "Single runs",
        "Fifteen of them, faintly, in place of the band.",
        view.single_runs,
        ViewChange::SingleRuns,
    );
    let has_plane = outline.dimension() > 1 && outline.offers.paths();
    let surface = Switch {
        refusal: (!has_plane).then(|| "A surface needs trajectories in two parameters.".into()),
        ..of_view(
            "Surface",
            "The objective in three dimensions. Drag to turn it.",
            view.surface,
            ViewChange::Surface,
        )
    };
    let map = |name, summary, mapped: Mapped| {
        let (is_on, has_lane) = (
            view.mapped() == Some(mapped),
            scenario.lanes.iter().any(|lane| mapped.field_of(lane).is_some()),
        );
        let refusal = (!has_lane).then(|| format!("No method has a {} to set. SGD has one.", mapped.label()));
        Switch {
            name,
            summary,
            is_on,
            refusal,
            action: Action::Edit(Edit::View(ViewChange::Map((!is_on).then_some(mapped)))),
        }
    };
    let can_sample = scenario.problem.outline().loss.is_some()
        && scenario.lanes.iter().any(|lane| definition(&lane.method).samples());
    let no_sampling = (!can_sample).then_some("This needs a method that samples examples.");
    let editing = if matches!(scenario.problem, ProblemSpec::Mean { .. }) {
        "Add, drag and delete values."
    } else {
        "Add, drag and delete points or lines."
    };
    html! {
        <div class="show-menu">
            <div class="switches">
                <h2>{ "On the plots" }</h2>
                { many_runs.html(shell) }
                { slot((scenario.runs > 1).then(|| html! { <>{ setting_controls(shell, scenario, Group::Run, &|field| field == "runs") }{ single_runs.html(shell) }</> })) }
                { expectation.html(shell) }
                { of_view("Bounds", "Those of the theorems that hold.", view.bounds, ViewChange::Bounds).html(shell) }
                { of_view("Sweep", "The final gap at every step size, along each slider.", view.sweep, ViewChange::Sweep).html(shell) }
                { overlay.html(shell) }
                { surface.html(shell) }
                { guides(shell, lab) }
            </div>
            <div class="switches">
                <h2>{ "Beside them" }</h2>
                { map("Momentum map", "The result at every step size and momentum.", Mapped::Momentum).html(shell) }
                { map("Batch map", "The result at every step size and batch.", Mapped::Batch).html(shell) }
                { panel("This step", "The paused step close up, with its numbers.", Panel::Step).html(shell) }
                { panel("Theory", "The theorems that apply, and their bounds.", Panel::Theory).html(shell) }
                { panel("One step of a proof", "Both sides of an inequality, at this iterate.", Panel::Proof).html(shell) }
                { slot(outline.loss.filter(|_| outline.offers.theory).map(|_| control_variate.html(shell))) }
                <h2>{ "By hand" }</h2>
                { of_tool("Be the sampler", "Click the example for each step yourself.", Tool::Sample, no_sampling).html(shell) }
                { of_tool("Edit data", editing, Tool::Edit, editing_refusal(&scenario.problem)).html(shell) }
                <div class="row">
                    { slot((!lab.course.is_asking()).then(|| button("Pin the curves", shell.on(Action::Experiment(Experimenting::Pin))))) }
                    { slot(outline.has_hessian().then(|| button("x* in numbers", open_solution(shell)))) }
                </div>
            </div>
        </div>
    }
}

fn guide_summary(guide: Guide) -> &'static str {
    match guide {
        Guide::Chord => "From x₀ to a second point that you can drag.",
        Guide::Tangent => "The line that touches the graph at x₀.",
        Guide::Parabolas => "Of curvature L and μ, touching at x₀.",
        Guide::Residuals => "Each point's residual from the first method's line.",
        Guide::Gradient => "The arrow −α∇f at the iterate.",
        Guide::Dropout => "The contours of what dropout minimises.",
        Guide::Units => "The line on which each unit of the first layer switches.",
    }
}

/// Only those that this problem can show.
fn guides(shell: Shell, lab: &Lab) -> Html {
    let switch = |&guide: &Guide| {
        let shown = lab.engine.shown()?;
        let is_on = lab.scenario().view.guides.contains(&guide);
        let action = Action::Edit(Edit::View(ViewChange::Guide(guide, !is_on)));
        let switch =
            Switch { name: guide.label(), summary: guide_summary(guide), is_on, refusal: None, action };
        let end = lab.chord_end().filter(|_| guide == Guide::Chord);
        guide_applies(guide, &shown.scenario, &shown.problem)
            .then(|| html! { <>{ switch.html(shell) }{ slot(end.map(|end| chord_end_box(shell, end))) }</> })
    };
    Guide::ALL.iter().map(switch).map(slot).collect()
}

fn chord_end_box(shell: Shell, end: f64) -> Html {
    let move_end = |end| Action::Edit(Edit::ChordEnd(end));
    let on_commit =
        shell.on_choice(move |text: String| with_number("The chord's end", &text, Expected::Any, move_end));
    html! {
        <label class="field">
            { "its end, y =" }
            <TextBox label="End of the chord" class="short-number" text={typed(end, 4)} {on_commit} />
        </label>
    }
}
