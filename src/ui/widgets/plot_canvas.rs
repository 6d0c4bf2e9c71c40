//! Puts a plot's canvas in the page. The frame loop draws on it; Yew never does.

use super::measured::SizeWatch;
use super::{Icon, icon_button};
use crate::lab::{Action, Showing};
use crate::plot::Plot;
use crate::ui::browser::listen;
use crate::ui::surface::Surface;
use crate::ui::{Shell, pointer};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    shell: Shell,
    plot: Plot,
    is_map: bool,
}

pub fn plot_canvas(shell: Shell, plot: Plot) -> Html {
    let is_map = plot == Plot::Companion && shell.lab().scenario().view.mapped().is_some();
    html! { <PlotCanvas {shell} {plot} {is_map} /> }
}

pub fn enlarge_button(shell: Shell, plot: Plot, name: &str) -> Html {
    icon_button(
        Icon::ENLARGE,
        &format!("Enlarge {name}"),
        Some(shell.on(Action::Screen(Showing::Enlarge(Some(plot))))),
    )
}

/// A plot with no head of its own, which has that button in its corner.
pub fn inset_plot(shell: Shell, plot: Plot, name: &str) -> Html {
    html! { <div class="inset">{ plot_canvas(shell, plot) }{ enlarge_button(shell, plot, name) }</div> }
}

/// Returns what undoes it.
fn mount(shell: Shell, surface: Surface) -> Option<impl FnOnce()> {
    let surface = Rc::new(surface);
    let resized = surface.clone();
    let watch = SizeWatch::new(&surface.canvas, move |size| {
        resized.size.set(size);
        shell.request_frame();
    })?;
    let mut listeners = pointer::attach(shell, &surface);
    // A context that was lost comes back blank.
    for canvas in [&surface.canvas, &surface.backdrop] {
        listeners.push(listen(canvas, "contextrestored", move |_: &Event| shell.repaint()));
    }
    shell.surfaces.borrow_mut().push(surface.clone());
    Some(move || {
        drop((watch, listeners));
        shell.surfaces.borrow_mut().retain(|other| !Rc::ptr_eq(other, &surface));
    })
}

#[function_component]
fn PlotCanvas(&Props { shell, plot, is_map }: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), plot), move |(node, _)| {
        let unmount = node.cast().and_then(|canvas| mount(shell, Surface::new(plot, canvas)?));
        move || unmount.into_iter().for_each(|unmount| unmount())
    });
    let (class, tabindex) = match plot {
        Plot::Path(_) => ("path", Some("0")),
        Plot::Progress => ("progress", None),
        Plot::Companion if is_map => ("companion map", Some("0")),
        Plot::Companion => ("companion", None),
        Plot::Sweep(_) => ("sweep", None),
        Plot::CloseUp(_) => ("close-up", None),
        Plot::Section(_) => ("section", None),
        Plot::Ages(_) => ("ages", None),
    };
    html! {
        <div class={classes!("canvas", class)}>
            <canvas ref={node} role="img" aria-label="Plot" {tabindex} />
            <p class="blank hint" />
        </div>
    }
}
