//! The shared plot's title, and the choice of what it shows.

use super::lanes::plotted;
use crate::base::number::typed;
use crate::base::typed_number::Expected;
use crate::lab::{Action, Edit, Lab, Menu, ViewChange, with_number};
use crate::plot::{has_negative_values, legend_kinds};
use crate::run::is_measurable;
use crate::scenario::{Against, Choice, CurveKind, Quantity};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, Opener, Switch, TextBox, choice_select, popover, slot, term};
use yew::prelude::*;

pub fn title(quantity: Quantity) -> Html {
    let key = match quantity {
        Quantity::Gap => "gap",
        Quantity::Distance | Quantity::SquaredDistance => "distance",
        Quantity::Objective => "objective",
        Quantity::GradientNorm => "gradient",
        Quantity::MinSquaredGradient => "least-gradient",
        Quantity::GradientVariance => "variance",
        Quantity::StepSize => "step-size",
        Quantity::TestLoss | Quantity::TestError => "test-loss",
        Quantity::ImageError => "image-error",
    };
    html! { <h2>{ term(key, quantity.label().into()) }</h2> }
}

pub fn options(shell: Shell, lab: &Lab) -> Html {
    popover(shell, lab, Menu::Plot, Opener::Icon(Icon::SLIDERS, "What to plot"), &|| choices(shell, lab))
}

fn choices(shell: Shell, lab: &Lab) -> Html {
    let view = &lab.scenario().view;
    let problem = lab.engine.shown().map(|shown| &*shown.problem);
    let is_offered =
        |place: usize| problem.is_none_or(|problem| is_measurable(Quantity::ALL[place], problem));
    let on_quantity = shell.on_view_choice(|place| ViewChange::Quantity(Quantity::ALL[place]));
    let on_against = shell.on_view_choice(|place| ViewChange::Against(Against::ALL[place]));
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
