//! The trajectory plots, and each lane's controls below them.

use super::lane_color;
use crate::base::number::parse;
use crate::lab::{Action, Dialog, Edit, Group, Lab, catalog};
use crate::method::definition;
use crate::plot::{Plot, divergence_notice};
use crate::scenario::{Lane, MethodSpec, Order, Panel, StepRule, limits};
use crate::theory::landmarks;
use crate::ui::Shell;
use crate::ui::pointer::{ZOOM_STEP, zoomed};
use crate::ui::widgets::{
    Icon, Slider, TextBox, Track, icon_button, menu_button, plot_canvas, setting_controls, toggle, typeset,
};
use yew::prelude::*;

pub fn lanes(shell: Shell, lab: &Lab) -> Html {
    let (scenario, names) = (lab.scenario(), lab.lane_names());
    let count = names.len();
    // Beside a panel there is no room for more than two plots.
    let is_overlaid = count > 1 && scenario.view.overlay || count > 2 && scenario.view.panel != Panel::None;
    let plots = if is_overlaid { vec![None] } else { (0..count).map(Some).collect() };
    html! {
        <div class={classes!("lanes", is_overlaid.then_some("overlaid"))} style={format!("--lanes:{count}")}>
            {for plots.into_iter().map(|lane| trajectory(shell, lab, lane, &names))}
            {for (0..count).map(|lane| controls(shell, lab, lane, &names[lane], is_overlaid))}
        </div>
    }
}

fn swatch(lane: usize) -> Html {
    html! { <span class={format!("swatch swatch-{lane}")} aria-hidden="true" /> }
}

fn trajectory(shell: Shell, lab: &Lab, lane: Option<usize>, names: &[String]) -> Html {
    let zoom = |factor: f64| {
        Callback::from(move |_| {
            let lab = shell.lab();
            let fixed =
                lab.engine.shown().and_then(|shown| Some(shown.plane.project(shown.plane.optimum.as_ref()?)));
            let window = lab.window().map(|window| zoomed(window, factor, fixed.unwrap_or(window.center)));
            drop(lab);
            shell.dispatch(Action::Edit(Edit::Window(window)));
        })
    };
    let divergence = |index: usize| {
        let ending = lab.engine.lanes.get(index)?.trace.result().ending?;
        let text = divergence_notice(&lab.engine.shown()?.lanes[index].experiment, ending);
        Some(html! { <p>{lane.is_none().then(|| format!("{}: ", names[index]))}{text}</p> })
    };
    let (title, view) = (lane.map_or("Trajectories", |lane| &names[lane]), &lab.scenario().view);
    let is_last = lane.is_none_or(|lane| lane + 1 == names.len());
    html! {
        <section class="card trajectory" aria-label={title.to_owned()} style={lane.map(|lane| format!("{};--order:{}", lane_color(lab, lane), 2 * lane))}>
            <div class="card-head">
                <h2>{lane.map(swatch)}{title}</h2>
                if is_last && names.len() < limits::LANES {
                    <div class="plot-tools">
                        <button type="button" class="toggle" aria-label="Add a lane" onclick={shell.on_edit(Edit::AddLane)}>{"+ lane"}</button>
                    </div>
                }
            </div>
            {plot_canvas(shell, Plot::Path(lane))}
            if is_last {
                <div class="zoom">
                    {icon_button(Icon::PLUS, "Zoom in", Some(zoom(1.0 / ZOOM_STEP)))}
                    {icon_button(Icon::MINUS, "Zoom out", Some(zoom(ZOOM_STEP)))}
                    if view.window.is_some() { {icon_button(Icon::FIT, "Fit the view", Some(shell.on_edit(Edit::Window(None))))} }
                </div>
            }
            <div class="divergence" role="status">
                {for (0..names.len()).filter(|&index| lane.is_none_or(|lane| lane == index)).filter_map(divergence)}
            </div>
        </section>
    }
}

fn controls(shell: Shell, lab: &Lab, index: usize, name: &str, is_named: bool) -> Html {
    let scenario = lab.scenario();
    let (lane, outline, count) = (&scenario.lanes[index], scenario.problem.outline(), scenario.lanes.len());
    let open = |dialog| shell.on(Action::Open(Some(dialog)));
    html! {
        <section class="card lane-controls" aria-label={format!("Lane {}: {name}", index + 1)}
            style={format!("{};--order:{}", lane_color(lab, index), 2 * index + 1)}>
            <div class="row pickers">
                if is_named { {swatch(index)} }
                {menu_button("Method", catalog::method_name(lane, &outline), open(Dialog::Methods(index)))}
                if definition(lane.method).samples && outline.loss.is_some() {
                    {menu_button("Order", catalog::order_entry(&lane.order).name, open(Dialog::Orders(index)))}
                }
                if lane.step.constant_size().is_none() && !matches!(lane.step, StepRule::Backtracking { .. }) {
                    {menu_button("Step rule", catalog::step_rule_entry(lane.step).name, open(Dialog::StepRules(index)))}
                }
                <div class="lane-tools">
                    {toggle("More", lab.screen.shows_lane_settings, None, shell.on(Action::ToggleLaneSettings))}
                    if count > 1 { {icon_button(Icon::CLOSE, "Remove this lane", Some(shell.on_edit(Edit::RemoveLane(index))))} }
                </div>
            </div>
            {step_size(shell, lab, index, lane)}
            if lab.screen.shows_lane_settings { {more(shell, lab, index, lane)} }
        </section>
    }
}

fn step_size(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Html {
    if lane.method == (MethodSpec::RandomLineSearch {}) {
        return html! { <p class="hint">{"The line search is exact, so there is no step size to set."}</p> };
    }
    let problem = lab.engine.shown().map(|shown| &shown.problem);
    let span = problem.map_or((0.01, 10.0), |problem| crate::lab::slider_span(lane, problem));
    let marks = problem.map_or(vec![], |problem| landmarks(lane.method, problem));
    let track = Track { span, is_logarithmic: true, is_whole: false, starts_at_zero: false };
    html! {
        <div class={classes!("step-size", lab.scenario().view.sweep.then_some("swept"))}>
            <Slider {shell} label="step size" value={lane.step.size()} {track} {marks} edit={move |size| Edit::step_size(index, size)}>
                if lab.scenario().view.sweep { {plot_canvas(shell, Plot::Sweep(index))} }
            </Slider>
        </div>
    }
}

fn more(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Html {
    let (scenario, rule) = (lab.scenario(), catalog::step_rule_entry(lane.step));
    let outline = scenario.problem.outline();
    let applies = |_, field: &str| match field {
        "penalty" => outline.l1 > 0.0 && definition(lane.method).has_prox,
        "dropout" => outline.dimension() > 1 && matches!(lane.method, MethodSpec::Sgd { .. }),
        _ => true,
    };
    let has_momentum = lane.method.momentum() > 0.0;
    html! {
        <div class="more">
            if lane.method != (MethodSpec::RandomLineSearch {}) {
                <div class="field">
                    {"step rule"}
                    {menu_button("Step rule", rule.name, shell.on(Action::Open(Some(Dialog::StepRules(index)))))}
                </div>
                {setting_controls(shell, scenario, Group::Step(index), &|place, _| place > 0)}
            }
            {setting_controls(shell, scenario, Group::Method(index), &|_, field| field != "nesterov" || has_momentum)}
            {setting_controls(shell, scenario, Group::Lane(index), &applies)}
            {listed_rows(shell, index, &lane.order)}
            <p class="formula">{typeset(catalog::update_rule(lane, &outline))}</p>
        </div>
    }
}

fn listed_rows(shell: Shell, lane: usize, order: &Order) -> Option<Html> {
    let Order::Listed { indices } = order else { return None };
    let on_commit = move |text: String| {
        let row =
            |word: &str| parse(word).filter(|row| row.fract() == 0.0 && *row >= 0.0).map(|row| row as u32);
        match text.split([',', ';', ' ']).filter(|word| !word.is_empty()).map(row).collect() {
            Some(indices) => shell.dispatch(Action::Edit(Edit::Order(lane, Order::Listed { indices }))),
            None => shell.notify("The rows must be whole numbers from 0 up, such as 2, 0, 1.".into()),
        }
    };
    let text = indices.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
    Some(html! { <label class="field wide">{"rows"}<TextBox label="rows" {text} {on_commit} /></label> })
}
