//! A small picture of a scenario. Pictures are computed a few at a time, and kept.

use crate::base::pace::as_long_as;
use crate::compute::Compute;
use crate::plot::{Shape, THUMBNAIL_SIZE};
use crate::scenario::Scenario;
use crate::service::DrawThumbnail;
use crate::ui::Shell;
use crate::ui::backend::in_turns;
use crate::ui::browser::window;
use crate::ui::surface::paint;
use gloo_timers::future::TimeoutFuture;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

/// In CSS pixels, unless the style sheet sets `--thumbnail-width`.
const WIDTH: f64 = 112.0;
const AT_ONCE: usize = 2;
const MOST_KEPT: usize = 120;

#[derive(Properties, PartialEq)]
struct Props {
    shell: Shell,
    subject: DrawThumbnail,
}

thread_local! {
    /// Pictures that are yet to be begun. A canvas is held weakly, so that leaving the page cancels its picture.
    static WAITING: RefCell<VecDeque<(DrawThumbnail, Weak<HtmlCanvasElement>)>> = RefCell::default();
    static UNDER_WAY: Cell<usize> = const { Cell::new(0) };
    static KEPT: RefCell<VecDeque<(DrawThumbnail, Vec<Shape>)>> = RefCell::default();
}

pub fn thumbnail(shell: Shell, scenario: Rc<Scenario>, derived_lanes: Vec<usize>) -> Html {
    let is_dark = shell.lab().style().is_dark;
    html! { <Thumbnail {shell} subject={DrawThumbnail { scenario, derived_lanes, is_dark }} /> }
}

#[function_component]
fn Thumbnail(Props { shell, subject }: &Props) -> Html {
    let compute = shell.compute();
    let node = use_node_ref();
    use_effect_with((node.clone(), subject.clone()), move |(node, subject)| {
        let canvas = node.cast::<HtmlCanvasElement>().map(Rc::new);
        if let Some(canvas) = &canvas {
            request(compute, subject, canvas);
        }
        move || drop(canvas)
    });
    let [width, height] = THUMBNAIL_SIZE;
    let style = format!("width:var(--thumbnail-width,{WIDTH}px);aspect-ratio:{width}/{height}");
    html! { <canvas ref={node} class="thumbnail" aria-hidden="true" {style} /> }
}

fn request(compute: Compute, subject: &DrawThumbnail, canvas: &Rc<HtmlCanvasElement>) {
    if show_kept(subject, canvas) {
        return;
    }
    WAITING.with_borrow_mut(|waiting| waiting.push_back((subject.clone(), Rc::downgrade(canvas))));
    if UNDER_WAY.get() < AT_ONCE {
        UNDER_WAY.set(UNDER_WAY.get() + 1);
        spawn_local(work_through_the_queue(compute));
    }
}

/// Returns whether the picture was there to show.
fn show_kept(subject: &DrawThumbnail, canvas: &HtmlCanvasElement) -> bool {
    KEPT.with_borrow(|kept| {
        let Some((_, shapes)) = kept.iter().find(|(known, _)| known == subject) else { return false };
        // Two pixels to one keep it sharp when a large screen enlarges it.
        let width = WIDTH * window().device_pixel_ratio().max(2.0);
        canvas.set_width(width.round() as u32);
        canvas.set_height((width * THUMBNAIL_SIZE[1] / THUMBNAIL_SIZE[0]).round() as u32);
        paint(canvas, THUMBNAIL_SIZE, shapes);
        true
    })
}

async fn work_through_the_queue(compute: Compute) {
    while let Some((subject, canvas)) = WAITING.with_borrow_mut(VecDeque::pop_front) {
        if canvas.strong_count() == 0 {
            continue;
        }
        // Many quick pictures in a row would block the page as one slow one does.
        TimeoutFuture::new(0).await;
        let drawing = as_long_as(|| canvas.strong_count() > 0, compute.answer((), subject.clone()));
        if let Some(shapes) = in_turns(drawing).await.flatten() {
            KEPT.with_borrow_mut(|kept| {
                kept.truncate(MOST_KEPT - 1);
                kept.push_front((subject.clone(), shapes));
            });
        }
        canvas.upgrade().map(|canvas| show_kept(&subject, &canvas));
    }
    UNDER_WAY.set(UNDER_WAY.get() - 1);
}
