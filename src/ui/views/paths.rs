//! The trajectory plots.

use super::lanes::lane_color;
use crate::lab::{Action, Edit, Lab};
use crate::plot::{Plot, divergence_notice, paths_title, unbroken};
use crate::ui::Shell;
use crate::ui::steering::{ZOOM_STEP, zoomed};
use crate::ui::widgets::{Icon, enlarge_button, icon_button, plot_canvas, slot, swatch};
use yew::prelude::*;

/// With no number `across`, all lanes share one plot.
pub fn paths(shell: Shell, lab: &Lab, across: Option<usize>) -> Html {
    let names = lab.lane_names();
    let plots = if across.is_some() { (0..names.len()).map(Some).collect() } else { vec![None] };
    html! {
        <div class="paths" ~style={format!("--across:{}", across.unwrap_or(1))}>
            { for plots.into_iter().map(|lane| trajectory(shell, lab, lane, &names)) }
        </div>
    }
}

fn trajectory(shell: Shell, lab: &Lab, lane: Option<usize>, names: &[String]) -> Html {
    let title = lane.map_or(paths_title(&lab.scenario().problem), |lane| &names[lane]);
    let is_last = lane.is_none_or(|lane| lane + 1 == names.len());
    let has_moved = lab
        .course
        .place
        .as_ref()
        .is_none_or(|place| place.current().scenario.view.window != lab.scenario().view.window);
    html! {
        <div class="trajectory" ~style={lane.map_or(String::new(), |lane| lane_color(lab, lane))}>
            <div class="card-head">
                <h2 title={title.to_owned()}>{ slot(lane.map(swatch)) }{ title }</h2>
                <div class="plot-tools">
                    { slot(fit_button(shell, lab).filter(|_| is_last && has_moved)) }
                    { enlarge_button(shell, Plot::Path(lane), title) }
                </div>
            </div>
            { plot_canvas(shell, Plot::Path(lane)) }
            { divergence(lab, lane) }
        </div>
    }
}

pub fn divergence(lab: &Lab, lane: Option<usize>) -> Html {
    let names = lab.lane_names();
    let notice = |index: usize| {
        let jobs = lab.engine.lanes.get(index).filter(|_| !lab.course.is_asking())?;
        let trace = jobs.trace.result();
        let in_ensemble = || {
            let ensemble = jobs.ensemble.result();
            ensemble
                .mistake
                .as_ref()
                .map(|mistake| format!("One of the many runs stopped them all. {mistake}"))
        };
        let text =
            divergence_notice(&lab.engine.shown()?.lanes[index].experiment, trace).or_else(in_ensemble)?;
        let class = trace.mistake.as_ref().filter(|mistake| mistake.is_blank).map(|_| "waiting");
        Some(html! {
            <p {class}>
                { if lane.is_none() { format!("{}: {text}", unbroken(&names[index])) } else { text } }
            </p>
        })
    };
    let lanes = (0..names.len()).filter(|&index| lane.is_none_or(|lane| lane == index));
    html! { <div class="divergence" role="status">{ for lanes.filter_map(notice) }</div> }
}

fn fit_button(shell: Shell, lab: &Lab) -> Option<Html> {
    lab.scenario()
        .view
        .window
        .map(|_| icon_button(Icon::FIT, "Fit the view", Some(shell.on_edit(Edit::Window(None)))))
}

pub fn zoom_buttons(shell: Shell, lab: &Lab) -> Html {
    let zoom = |factor: f64| {
        shell.on_choice(move |_| {
            let lab = shell.lab();
            let fixed =
                lab.engine.shown().and_then(|shown| Some(shown.plane.project(shown.plane.optimum.as_ref()?)));
            Action::Edit(Edit::Window(
                lab.window().map(|window| zoomed(window, factor, fixed.unwrap_or(window.center))),
            ))
        })
    };
    html! {
        <>
            { slot(fit_button(shell, lab)) }
            { icon_button(Icon::PLUS, "Zoom in", Some(zoom(1.0 / ZOOM_STEP))) }
            { icon_button(Icon::MINUS, "Zoom out", Some(zoom(ZOOM_STEP))) }
        </>
    }
}
