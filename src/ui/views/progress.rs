//! The shared plot's title, and the choice of what it shows.

use super::lanes::plotted;
use crate::base::number::typed;
use crate::base::typed_number::Expected;
use crate::lab::{Action, Edit, Experimenting, Lab, Menu, Mode, ViewChange, with_number};
use crate::lesson::Part;
use crate::plot::{has_negative_values, legend_kinds};
use crate::run::is_measurable;
use crate::scenario::{Against, Choice, CurveKind, Quantity};
use crate::ui::Shell;
use crate::ui::steering::{Steering, ZOOM_STEP};
use crate::ui::widgets::{Icon, Opener, Switch, TextBox, choice_select, icon_button, popover, slot, term};
use yew::prelude::*;

pub fn title(quantity: Quantity) -> Html {
    let key = match quantity {
        Quantity::Gap => "gap",
        Quantity::Distance | Quantity::SquaredDistance => "distance",
        Quantity::Objective => "objective",
        Quantity::GradientNorm => "gradient",
        Quantity::PopulationGap => "population-risk",
        Quantity::Norm => "norm",
        Quantity::Margin => "margin",
        Quantity::MinSquaredGradient | Quantity::MeanSquaredGradient => "least-gradient",
        Quantity::GradientVariance => "variance",
        Quantity::StepSize => "step-size",
        Quantity::TestLoss | Quantity::TestError => "test-loss",
        Quantity::ImageError => "image-error",
    };
    html! { <h2>{ term(key, quantity.label().into()) }</h2> }
}

pub fn options(shell: Shell, lab: &Lab) -> Html {
    let view = &lab.scenario().view;
    // It waits for a first change, to keep the opening screen plain. Show has it from the start.
    let can_pin = match lab.mode() {
        _ if lab.course.is_asking() => false,
        _ if lab.course.place.is_some() => lab.shows(Part::Extras),
        Mode::Lab => lab.can_undo_and_redo().0,
        mode => mode == Mode::Present || lab.shows(Part::Extras),
    };
    let quiet = |label: &str, title: &'static str, onclick: Callback<MouseEvent>| html! { <button type="button" class="quiet" {title} {onclick}>{ label }</button> };
    let has_moved = view.range.is_some()
        && lab.course.place.as_ref().is_none_or(|place| place.current().scenario.view.range != view.range);
    html! {
        <>
            { slot((can_pin && !view.pins.is_empty()).then(|| quiet("Unpin", "Remove the ghosts", shell.on_view(ViewChange::Unpin)))) }
            { slot(can_pin.then(|| quiet("Pin", "Leave these curves as ghosts, and hold the axes", shell.on(Action::Experiment(Experimenting::Pin))))) }
            { slot(has_moved.then(|| icon_button(Icon::FIT, "Fit the curves", Some(shell.on_view(ViewChange::Range(None)))))) }
            { popover(shell, lab, Menu::Plot, Opener::Icon(Icon::SLIDERS, "What to plot"), &|| choices(shell, lab)) }
        </>
    }
}

/// They keep the start of the run and its highest value in place.
fn zoom_buttons(shell: Shell) -> Html {
    let zoom = |icon, label, factor: f64| {
        let onclick = move |_| {
            Steering::Curves
                .zoomed(shell, factor, [0.0, 1.0])
                .into_iter()
                .for_each(|edit| shell.dispatch(Action::Edit(edit)))
        };
        icon_button(icon, label, Some(onclick.into()))
    };
    html! { <div class="field">{ "zoom" }{ zoom(Icon::PLUS, "Zoom in on the curves", 1.0 / ZOOM_STEP) }{ zoom(Icon::MINUS, "Zoom out of the curves", ZOOM_STEP) }</div> }
}

fn choices(shell: Shell, lab: &Lab) -> Html {
    let view = &lab.scenario().view;
    let problem = lab.engine.shown().map(|shown| &*shown.problem);
    let is_offered =
        |place: usize| problem.is_none_or(|problem| is_measurable(Quantity::ALL[place], problem));
    let on_quantity = shell.on_view_choice(|place| ViewChange::Quantity(Quantity::ALL[place]));
    // A lesson's budget is its author's.
    let is_free = lab.course.place.is_none();
    let on_against = shell.on_choice(move |place: usize| {
        Action::Edit(if is_free {
            Edit::Against(Against::ALL[place])
        } else {
            Edit::View(ViewChange::Against(Against::ALL[place]))
        })
    });
    let switch = |name, is_on: bool, change: ViewChange| Switch {
        name,
        summary: "",
        is_on,
        refusal: None,
        action: Action::Edit(Edit::View(change)),
    };
    let mut log_y = switch("logarithmic scale", view.log_y, ViewChange::LogY(!view.log_y));
    if lab.with_scene(lab.style(), None, has_negative_values) == Some(true) {
        log_y.is_on = false;
        log_y.refusal = Some("Some values are negative, and have no logarithm.".into());
    }
    let kinds = lab.with_scene(lab.style(), None, legend_kinds).unwrap_or_default();
    let curve = |kind: &CurveKind| {
        switch(kind.label(), !view.hidden.contains(kind), ViewChange::Curve(*kind)).html(shell)
    };
    html! {
        <div class="switches">
            <label class="field">
                { "plot" }
                { choice_select("Quantity", &plotted(lab), &is_offered, on_quantity) }
            </label>
            <label class="field">
                { "against" }
                { choice_select("Against", &view.against, &|_| true, on_against) }
            </label>
            { epsilon_box(shell, view.epsilon) }
            { slot((!lab.course.is_asking()).then(|| zoom_buttons(shell))) }
            { log_y.html(shell) }
            { switch("logarithmic time", view.log_x, ViewChange::LogX(!view.log_x)).html(shell) }
            { slot((!kinds.is_empty()).then(|| html! { <><h2>{"Curves"}</h2>{for kinds.iter().map(curve)}</> })) }
        </div>
    }
}

fn epsilon_box(shell: Shell, epsilon: Option<f64>) -> Html {
    let set = |level: Option<f64>| match level {
        Some(..=0.0) => {
            Action::Notify(Some("ε must be above 0, such as 1e-6. Leave it empty for none.".into()))
        }
        _ => Action::Edit(Edit::View(ViewChange::Epsilon(level))),
    };
    let on_commit = shell.on_choice(move |text: String| match text.trim() {
        "" => set(None),
        text => with_number("ε", text, Expected::Any, |level| set(Some(level))),
    });
    let text = epsilon.map_or(String::new(), |level| typed(level, 6));
    html! {
        <label class="field">
            { "steps to reach ε =" }
            <TextBox label="Level ε" class="short-number" {text} {on_commit} />
        </label>
    }
}
