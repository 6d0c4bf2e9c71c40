//! The bar at the top, and the problem's settings that fold out of it.

use super::{notice, on_view};
use crate::lab::{Action, Dialog, Edit, Group, Lab, catalog};
use crate::plot::{companion_of, unknown_name};
use crate::scenario::{Choice, Scenario};
use crate::ui::Shell;
use crate::ui::browser::fresh_seed;
use crate::ui::widgets::{
    Icon, button, choice_select, icon_button, menu_button, select, setting_controls, toggle,
};
use yew::prelude::*;

pub fn header(shell: Shell, lab: &Lab) -> Html {
    let (scenario, (can_undo, can_redo)) = (lab.scenario(), lab.can_undo_and_redo());
    let open = |dialog| shell.on(Action::Open(Some(dialog)));
    html! {
        <header>
            <div class="bar">
                <h1>{"Descent Lab"}</h1>
                <div class="problem-controls">
                    {menu_button("Problem", catalog::problem_name(&scenario.problem), open(Dialog::Problems))}
                    {setting_controls(shell, scenario, Group::Problem, &|place, _| place == 0)}
                    {toggle("Settings", lab.screen.shows_problem_settings, None, shell.on(Action::ToggleProblemSettings))}
                </div>
                <div class="actions">
                    {icon_button(Icon::UNDO, "Undo", can_undo.then(|| shell.on(Action::Undo)))}
                    {icon_button(Icon::REDO, "Redo", can_redo.then(|| shell.on(Action::Redo)))}
                    <button type="button" class="plain" aria-label="Keys" title="Keys" onclick={open(Dialog::Keys)}>{"?"}</button>
                </div>
            </div>
            if lab.screen.shows_problem_settings { {settings(shell, lab)} }
            if lab.screen.dialog.is_none() { {notice(shell, lab)} }
        </header>
    }
}

fn settings(shell: Shell, lab: &Lab) -> Html {
    let scenario = lab.scenario();
    let has_rows = scenario.problem.outline().loss.is_some();
    let new_data = Callback::from(move |_| shell.dispatch(Action::Edit(Edit::DataSeed(fresh_seed()))));
    let companion = lab
        .engine
        .shown()
        .map(|shown| companion_of(&shown.problem, scenario.view.companion))
        .unwrap_or_default();
    let on_companion = on_view(shell, |view, place| view.companion.choose(place));
    html! {
        <div class="settings" role="group" aria-label="Settings">
            {setting_controls(shell, scenario, Group::Problem, &|place, _| place > 0)}
            if scenario.problem.clone().data_seed().is_some() { {button("New data", new_data)} }
            {setting_controls(shell, scenario, Group::Run, &|_, field| field == "steps" || field == "passes" && has_rows)}
            <label class="field">{"second plot"}{choice_select("second plot", &companion, &|_| true, on_companion)}</label>
            {slice(shell, lab, scenario)}
        </div>
    }
}

/// Which two unknowns are drawn, when there are more.
fn slice(shell: Shell, lab: &Lab, scenario: &Scenario) -> Option<Html> {
    let outline = scenario.problem.outline();
    let axes = lab.engine.shown().filter(|_| outline.dimension() > 2)?.plane.axes;
    let axis = |place: usize, label: &str| {
        let options = (0..outline.dimension())
            .map(|unknown| (unknown_name(&outline, unknown), unknown != axes[1 - place]));
        let with_axis = move |unknown| if place == 0 { [unknown, axes[1]] } else { [axes[0], unknown] };
        let on_slice = on_view(shell, |view, axes| (view.slice, view.window) = (Some(axes), None));
        select(label, options.collect(), axes[place], on_slice.reform(with_axis))
    };
    Some(html! { <div class="field">{"slice"}{axis(0, "slice across")}{axis(1, "slice up")}</div> })
}
