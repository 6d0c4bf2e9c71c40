//! Owns the state, and runs the frame loop. No frame is asked for while nothing moves.

use super::browser::{self, listen, media, now, window};
use super::surface::Surface;
use super::{address, backend, crash, memory, views};
use crate::compute::Compute;
use crate::lab::{Action, Edit, Effort, Lab, Surroundings, ViewChange};
use crate::plot::Point;
use gloo_events::EventListener;
use std::cell::{Cell, OnceCell, Ref, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Event;
use yew::Callback;

/// Milliseconds of each frame that computing may take; the rest is for drawing.
const WORK_BUDGET: f64 = 10.0;
/// Milliseconds between updates of the page's text while results stream in.
const STREAMING_REFRESH: f64 = 200.0;

const DARK: &str = "(prefers-color-scheme: dark)";
const STILL: &str = "(prefers-reduced-motion: reduce)";

pub struct State {
    lab: RefCell<Lab>,
    pub surfaces: RefCell<Vec<Rc<Surface>>>,
    pub rerender: RefCell<Callback<()>>,
    pub address: address::Keeper,
    pub stored: memory::Stored,
    /// Counts the files that were opened, so that a slow one cannot replace a later one.
    pub openings: Cell<u32>,
    /// Where the pointer last went down, until Tab is pressed.
    pub pointed_at: RefCell<Option<web_sys::Element>>,
    on_frame: OnceCell<Closure<dyn Fn(f64)>>,
    is_frame_requested: Cell<bool>,
    /// The time of the last frame, while the playhead moves.
    last_frame: Cell<Option<f64>>,
    is_page_stale: Cell<bool>,
    last_render: Cell<f64>,
}

/// A handle on the state, which lives as long as the page.
#[derive(Clone, Copy)]
pub struct Shell(&'static State);

impl PartialEq for Shell {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::ops::Deref for Shell {
    type Target = State;

    fn deref(&self) -> &State {
        self.0
    }
}

fn sense(known: Surroundings) -> Surroundings {
    let matches = |query| media(query).is_some_and(|list| list.matches());
    let length = |value: Result<JsValue, JsValue>| value.ok().and_then(|value| value.as_f64()).unwrap_or(0.0);
    let size = [length(window().inner_width()), length(window().inner_height())];
    Surroundings {
        prefers_dark: matches(DARK),
        reduces_motion: matches(STILL),
        has_touch: matches("(pointer: coarse)"),
        // Type grows with a large screen.
        scale: (size[0] / 1400.0).min(size[1] / 790.0).clamp(1.0, 2.0),
        window: size,
        ..known
    }
}

impl Shell {
    pub fn create() -> Self {
        let made = Rc::new(OnceCell::<Self>::new());
        let hearer = made.clone();
        let compute = backend::connect(Rc::new(move || _ = hearer.get().map(|shell| shell.hear_news())));
        let surroundings = sense(Surroundings { tab: browser::fresh_seed(), ..Surroundings::default() });
        let shell = Self(Box::leak(Box::new(State {
            lab: RefCell::new(Lab::new(surroundings, compute)),
            surfaces: RefCell::default(),
            rerender: RefCell::default(),
            address: address::Keeper::default(),
            stored: memory::Stored::default(),
            openings: Cell::new(0),
            pointed_at: RefCell::default(),
            on_frame: OnceCell::new(),
            is_frame_requested: Cell::new(false),
            last_frame: Cell::new(None),
            is_page_stale: Cell::new(true),
            last_render: Cell::new(0.0),
        })));
        made.get_or_init(|| shell);
        let notice_change = move |_: &Event| {
            let surroundings = sense(shell.lab().surroundings);
            shell.lab.borrow_mut().surroundings = surroundings;
            shell.refresh();
        };
        listen(&window(), "resize", notice_change).forget();
        [DARK, STILL]
            .into_iter()
            .filter_map(media)
            .for_each(|list| listen(&list, "change", notice_change).forget());
        listen(&browser::document().fonts(), "loadingdone", move |_: &Event| shell.repaint()).forget();
        // A phone may drop a hidden page's canvases without a word.
        listen(&browser::document(), "visibilitychange", move |_: &Event| shell.repaint()).forget();
        shell.watch_pixel_ratio();
        for name in ["pointerup", "pointercancel"] {
            listen(&window(), name, move |_: &Event| shell.release()).forget();
        }
        shell.request_frame();
        shell
    }

    /// The ratio changes, with no resize, when the window moves to the projector.
    fn watch_pixel_ratio(self) {
        let Some(list) = media(&format!("(resolution: {}dppx)", window().device_pixel_ratio())) else {
            return;
        };
        let on_change = move |_: &Event| {
            self.repaint();
            self.watch_pixel_ratio();
        };
        EventListener::once(&list, "change", on_change).forget();
    }

    pub fn note_stage(self, size: Point) {
        let before = self.lab.borrow_mut().surroundings.stage.replace(size);
        if before != Some(size) {
            self.refresh();
        }
    }

    /// Paints every plot afresh.
    pub fn repaint(self) {
        self.surfaces.borrow().iter().for_each(|surface| surface.forget_picture());
        self.request_frame();
    }

    pub fn lab(self) -> Ref<'static, Lab> {
        self.0.lab.borrow()
    }

    pub fn compute(self) -> Compute {
        self.lab().engine.compute.clone()
    }

    fn hear_news(self) {
        if self.lab().is_busy() {
            self.request_frame();
        }
    }

    pub fn dispatch(self, action: Action) {
        address::prepare_for(self, &action);
        self.lab.borrow_mut().apply(action);
        self.refresh();
    }

    pub fn release(self) {
        if self.lab().is_dragging() {
            self.dispatch(Action::Release);
        }
    }

    pub fn notify(self, notice: String) {
        self.dispatch(Action::Notify(Some(notice)));
    }

    /// A listener that dispatches `action`.
    pub fn on<E>(self, action: Action) -> Callback<E> {
        Callback::from(move |_| self.dispatch(action.clone()))
    }

    pub fn on_edit<E>(self, edit: Edit) -> Callback<E> {
        self.on(Action::Edit(edit))
    }

    pub fn on_view<E>(self, change: ViewChange) -> Callback<E> {
        self.on_edit(Edit::View(change))
    }

    /// A listener that dispatches the action for what was chosen.
    pub fn on_choice<T: 'static>(self, action: impl Fn(T) -> Action + 'static) -> Callback<T> {
        Callback::from(move |chosen| self.dispatch(action(chosen)))
    }

    pub fn on_view_choice<T: 'static>(self, change: impl Fn(T) -> ViewChange + 'static) -> Callback<T> {
        self.on_choice(move |chosen| Action::Edit(Edit::View(change(chosen))))
    }

    fn refresh(self) {
        crash::note(self.lab().scenario());
        self.is_page_stale.set(true);
        self.request_frame();
    }

    pub fn request_frame(self) {
        if !self.is_frame_requested.replace(true) {
            let callback = self.on_frame.get_or_init(|| Closure::new(move |time| self.frame(time)));
            window().request_animation_frame(callback.as_ref().unchecked_ref()).ok();
        }
    }

    fn frame(self, time: f64) {
        self.is_frame_requested.set(false);
        let started = now();
        let (has_more, is_moving) = {
            let mut lab = self.lab.borrow_mut();
            let before = (!lab.playhead.is_at_rest(), lab.course.is_asking());
            lab.surroundings.path_size =
                self.surfaces.borrow().iter().find_map(|surface| surface.path_size());
            lab.tick(self.last_frame.get().map_or(0.0, |last| ((time - last) / 1000.0).clamp(0.0, 0.1)));
            let Effort { has_worked, has_more } = lab.work(&mut || now() - started < WORK_BUDGET);
            let (is_busy, is_moving) = (lab.is_busy(), !lab.playhead.is_at_rest());
            let has_news = has_worked && (!is_busy || started - self.last_render.get() > STREAMING_REFRESH);
            self.is_page_stale
                .set(self.is_page_stale.get() || has_news || before != (is_moving, lab.course.is_asking()));
            (has_more, is_moving)
        };
        self.last_frame.set(is_moving.then_some(time));
        self.draw();
        if self.is_page_stale.replace(false) {
            self.last_render.set(started);
            address::keep(self);
            memory::keep(self);
            self.rerender.borrow().clone().emit(());
        }
        if has_more || is_moving {
            self.request_frame();
        }
    }

    fn draw(self) {
        let lab = self.lab();
        lab.with_scene(lab.style(), None, |scene| {
            for surface in self.surfaces.borrow().iter() {
                surface.draw(scene, &lab);
            }
        });
        views::show_playhead(&lab);
        views::show_live_values(&lab);
    }
}
