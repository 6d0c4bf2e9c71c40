//! The figures, in the cells that the arrangement gives them.

use super::lanes::plotted;
use super::{lineup, panel, paths, progress};
use crate::lab::{Action, Arrangement, Cell, Lab, Pane, Showing};
use crate::plot::{Plot, paths_title};
use crate::scenario::{Choice, Panel};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, Measured, enlarge_button, icon_button, plot_canvas, slot};
use yew::prelude::*;

/// `controls` go under the first columns.
pub fn stage(shell: Shell, lab: &Lab, arrangement: &Arrangement, controls: Option<Html>) -> Html {
    let column = |(place, column): (usize, &crate::lab::Column)| {
        let rows = if place < arrangement.controlled_columns { "1" } else { "1 / span 2" };
        html! {
            <div class="stage-column" ~style={format!("grid-area:1 / {};grid-row:{rows}", place + 1)}>
                { for column.cells.iter().map(|each| cell(shell, lab, arrangement, each)) }
            </div>
        }
    };
    let (widths, figures, controlled): (String, Html, usize) = match lab.screen.open.enlarged {
        Some(plot) => ("minmax(0,1fr)".into(), enlarged(shell, lab, plot), 1),
        None => (
            arrangement.columns.iter().map(|column| format!("minmax(0,{:.1}fr) ", column.width)).collect(),
            arrangement.columns.iter().enumerate().map(column).collect(),
            arrangement.controlled_columns,
        ),
    };
    let under = |controls| {
        html! {
            <div class="stage-controls" ~style={format!("grid-column:1 / span {controlled}")}>{ controls }</div>
        }
    };
    html! {
        <Measured
            class="stage"
            style={format!("grid-template-columns:{widths}")}
            on_size={Callback::from(move |size| shell.note_stage(size))}
        >
            { figures }
            { slot(controls.map(under)) }
            { slot(lab.screen.open.dialog.is_none().then(|| super::notice(shell, lab))) }
        </Measured>
    }
}

/// The figures that stand in a step's text. One that would be empty waits for the run.
pub fn in_text(shell: Shell, lab: &Lab, arrangement: &Arrangement) -> Html {
    let panes = lab.panes_in_text().into_iter().filter(|pane| !lab.awaits_run_in(*pane));
    let figure = |pane| cell(shell, lab, arrangement, &Cell { height: 1.0, panes: vec![pane] });
    html! { <div class="text-figures">{ for panes.map(figure) }</div> }
}

fn enlarged(shell: Shell, lab: &Lab, plot: Plot) -> Html {
    let title = lab.with_scene(lab.style(), None, |scene| plot.title(scene)).unwrap_or_default();
    let tools = match plot {
        Plot::Path(_) if lab.scenario().problem.outline().offers.paths() => {
            Some(paths::zoom_buttons(shell, lab))
        }
        Plot::Progress => Some(progress::options(shell, lab)),
        _ => None,
    };
    let notices = if let Plot::Path(lane) = plot { Some(paths::divergence(lab, lane)) } else { None };
    html! {
        <section class="card figure" aria-label={title.clone()}>
            <div class="card-head">
                <h2>{ title }</h2>
                <div class="plot-tools">
                    { slot(tools) }
                    { icon_button(Icon::SHRINK, "Back to all the plots", Some(shell.on(Action::Screen(Showing::Enlarge(None))))) }
                </div>
            </div>
            { plot_canvas(shell, plot) }
            { slot(notices) }
        </section>
    }
}

fn companion_title(lab: &Lab) -> String {
    let Some(shown) = lab.engine.shown() else { return String::new() };
    crate::plot::companion_title(&shown.problem, &shown.scenario.view, shown.plane.axes[0])
}

fn name(lab: &Lab, pane: Pane) -> String {
    match (pane, lab.scenario().view.panel) {
        (Pane::Paths, _) if !lab.scenario().problem.outline().offers.paths() => {
            paths_title(&lab.scenario().problem).into()
        }
        (Pane::Paths, _) => "Paths".into(),
        (Pane::Progress, _) => plotted(lab).label().into(),
        (Pane::Companion, _) => companion_title(lab),
        (Pane::Panel, Panel::None) => "Your table".into(),
        (Pane::Panel, panel) => panel.label().into(),
    }
}

fn tabs(shell: Shell, lab: &Lab, panes: &[Pane], front: Pane) -> Html {
    let tab = |&pane: &Pane| {
        html! {
            <button
                type="button"
                class="tab"
                aria-pressed={(pane == front).to_string()}
                onclick={shell.on(Action::Screen(Showing::Tab(pane)))}
            >
                { name(lab, pane) }
            </button>
        }
    };
    html! { <div class="tabs" role="group" aria-label="Figures">{ for panes.iter().map(tab) }</div> }
}

fn cell(shell: Shell, lab: &Lab, arrangement: &Arrangement, cell: &Cell) -> Html {
    let front = lab.screen.open.tab.filter(|pane| cell.panes.contains(pane)).unwrap_or(cell.panes[0]);
    let (has_tabs, name) = (cell.panes.len() > 1, name(lab, front));
    let title = match front {
        _ if has_tabs => Some(tabs(shell, lab, &cell.panes, front)),
        // Each trajectory has a head of its own.
        Pane::Paths => None,
        Pane::Progress => Some(progress::title(plotted(lab))),
        _ => Some(html! { <h2>{ &name }</h2> }),
    };
    let (tools, body) = match front {
        Pane::Paths => (Html::default(), paths::paths(shell, lab, arrangement.paths_across)),
        Pane::Progress => (
            html! { <>{ progress::options(shell, lab) }{ enlarge_button(shell, Plot::Progress, &name) }</> },
            plot_canvas(shell, Plot::Progress),
        ),
        Pane::Companion => {
            (enlarge_button(shell, Plot::Companion, &name), plot_canvas(shell, Plot::Companion))
        }
        Pane::Panel => (panel::close_button(shell, lab), panel::body(shell, lab)),
    };
    // An empty plot has nothing to enlarge or to choose.
    let tools = slot((!lab.awaits_run_in(front)).then_some(tools));
    let head =
        |title| html! { <div class="card-head">{ title }<div class="plot-tools">{ tools }</div></div> };
    html! {
        <section
            class={classes!("card", "figure", has_tabs.then_some("tabbed"))}
            aria-label={name}
            ~style={format!("flex:{:.1} 1 0", cell.height)}
        >
            { slot(title.map(head)) }
            { body }
            { slot(lab.awaits_run_in(front).then(|| lineup::lineup(lab))) }
        </section>
    }
}
