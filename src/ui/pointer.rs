//! Mouse, touch and keys on a plot: moving the start, panning, zooming, hovering and choosing rows.

use super::Shell;
use super::browser::{is_framed, listen};
use super::keys::keeps_arrows;
use super::surface::Surface;
use crate::base::number::rounded;
use crate::lab::{
    Action, Attempting, Brush, Edit, Experimenting, Painting, RowEdit, Showing, Tool, ViewChange,
};
use crate::plot::{Frame, Geometry, Grip, Plot, Point};
use crate::scenario::Window;
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::Reflect;
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::{Event, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

/// Pixels within which a grip can be taken.
const MOUSE_REACH: f64 = 13.0;
const FINGER_REACH: f64 = 24.0;
/// A pause this long, in milliseconds, ends a turn of the wheel.
const WHEEL_REST: u32 = 350;
pub const ZOOM_STEP: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Start,
    ChordEnd,
    Pan,
    Size,
    Sketch,
    Paint,
    Row(usize, Geometry),
    /// A row's line, and the point that it turns about.
    Turn(usize, Point),
}

struct Hand {
    shell: Shell,
    surface: Rc<Surface>,
    hold: Option<Hold>,
    /// The pointers that are down, and where each was last.
    pointers: Vec<(i32, Point)>,
    wheel_rest: Option<Timeout>,
    pinch_scale: f64,
}

type Handler = fn(&mut Hand, &Event);

pub fn attach(shell: Shell, surface: &Rc<Surface>) -> Vec<EventListener> {
    use wasm_bindgen::JsCast;
    let hand = Rc::new(RefCell::new(Hand {
        shell,
        surface: surface.clone(),
        hold: None,
        pointers: vec![],
        wheel_rest: None,
        pinch_scale: 1.0,
    }));
    let handlers: [(&'static str, Handler); 11] = [
        ("pointerdown", |hand, event| hand.press(event.unchecked_ref())),
        ("pointermove", |hand, event| hand.travel(event.unchecked_ref())),
        ("pointerup", |hand, event| hand.lift(event.unchecked_ref())),
        ("pointercancel", |hand, event| hand.lift(event.unchecked_ref())),
        ("pointerleave", |hand, event| hand.leave(event.unchecked_ref())),
        ("wheel", |hand, event| hand.wheel(event.unchecked_ref())),
        ("gesturestart", |hand, event| hand.pinch(event.unchecked_ref())),
        ("gesturechange", |hand, event| hand.pinch(event.unchecked_ref())),
        ("keydown", |hand, event| hand.key(event.unchecked_ref())),
        ("dblclick", |hand, _| hand.reset()),
        ("touchstart", |hand, event| hand.claim_touch(event)),
    ];
    let attach_one = |(name, handler): (&'static str, Handler)| {
        let hand = hand.clone();
        listen(&surface.canvas, name, move |event: &Event| handler(&mut hand.borrow_mut(), event))
    };
    handlers.into_iter().map(attach_one).collect()
}

/// `window` scaled by `factor` about the point `fixed`.
pub fn zoomed(window: Window, factor: f64, fixed: Point) -> Window {
    let radius = (window.radius * factor).clamp(1e-50, 1e50);
    let center =
        [0, 1].map(|axis| fixed[axis] + (window.center[axis] - fixed[axis]) * radius / window.radius);
    Window { center, radius }
}

/// The value under a pixel, with no more digits than the pixel resolves.
fn tidy(frame: &Frame, pixel: Point) -> Point {
    let inside = [frame.across.clamp(pixel[0]), frame.down.clamp(pixel[1])];
    let [x, y] = frame.value(inside);
    let digits = |value: f64, range: f64| {
        rounded(value, (4.5 + libm::log10(value.abs() / range)).clamp(1.0, 17.0) as usize)
    };
    [digits(x, frame.x.length()), digits(y, frame.y.length())]
}

impl Hand {
    fn position(&self, event: &MouseEvent) -> Point {
        let bounds = self.surface.canvas.get_bounding_client_rect();
        [f64::from(event.client_x()) - bounds.left(), f64::from(event.client_y()) - bounds.top()]
    }

    fn frame(&self) -> Frame {
        self.surface.figure.borrow().frame
    }

    /// The window, if this is a trajectory plot.
    fn window(&self) -> Option<Window> {
        let lab = self.shell.lab();
        lab.window().filter(|_| {
            matches!(self.surface.plot, Plot::Path(_)) && lab.scenario().problem.outline().offers.paths()
        })
    }

    fn grip(&self, event: &PointerEvent) -> Option<Grip> {
        let reach = if event.pointer_type() == "touch" { FINGER_REACH } else { MOUSE_REACH };
        let (at, figure) = (self.position(event), self.surface.figure.borrow());
        let near =
            |wants_row: bool| figure.grip_near(at, reach, |grip| matches!(grip, Grip::Row(_)) == wants_row);
        match self.shell.lab().screen.open.tool {
            Tool::Look => near(false),
            Tool::Sample if self.surface.plot == Plot::Progress => near(false),
            Tool::Sample => near(true),
            Tool::Edit => near(false).or_else(|| near(true)),
        }
    }

    fn press(&mut self, event: &PointerEvent) {
        if event.button() != 0 {
            return;
        }
        self.pointers.retain(|_| !event.is_primary());
        self.pointers.push((event.pointer_id(), self.position(event)));
        self.surface.canvas.set_pointer_capture(event.pointer_id()).ok();
        self.hold = match (self.grip(event), self.surface.plot) {
            (_, Plot::Path(_)) if self.pointers.len() > 1 => Some(Hold::Pan),
            (Some(Grip::Start), _) => Some(Hold::Start),
            (Some(Grip::Curve(kind)), _) => {
                self.shell.dispatch(Action::Edit(Edit::View(ViewChange::Curve(kind))));
                None
            }
            (Some(Grip::ChordEnd), _) => Some(Hold::ChordEnd),
            _ if self.geometry() == Some(Geometry::Pixels) => Some(Hold::Paint),
            (grip, _) if self.geometry().is_some() => self.edit_row(grip, self.position(event)),
            (Some(Grip::Row(_)), _) if self.shell.lab().screen.open.tool == Tool::Edit => None,
            (Some(Grip::Row(row)), plot) => {
                self.shell.dispatch(Action::Experiment(Experimenting::Sample {
                    lane: if let Plot::Path(lane) = plot { lane } else { None },
                    row,
                }));
                None
            }
            (None, Plot::Path(_)) => Some(Hold::Pan),
            (None, Plot::Sweep(_)) => Some(Hold::Size),
            (None, Plot::Progress) if self.shell.lab().is_sketching() => Some(Hold::Sketch),
            (None, _) => None,
        };
        if self.hold.is_none_or(|hold| matches!(hold, Hold::Size | Hold::Sketch | Hold::Paint)) {
            self.travel(event);
        }
    }

    /// How this plot draws rows, while they are being edited.
    fn geometry(&self) -> Option<Geometry> {
        let lab = self.shell.lab();
        let shown = lab.engine.shown().filter(|_| lab.screen.open.tool == Tool::Edit)?;
        self.surface.plot.geometry(&shown.problem, &shown.scenario.view)
    }

    /// Applies the brush where the pointer went down, and returns what the pointer then holds.
    fn edit_row(&self, grip: Option<Grip>, pixel: Point) -> Option<Hold> {
        let (geometry, frame, shell) = (self.geometry()?, self.frame(), self.shell);
        let (brush, class, count) = (
            shell.lab().screen.brush,
            shell.lab().screen.class,
            shell.lab().scenario().problem.outline().rows,
        );
        let at = tidy(&frame, pixel);
        let (action, hold) = match (brush, grip) {
            (Brush::Place, Some(Grip::Row(row))) => {
                (Action::Screen(Showing::ChooseRow(row)), Some(Hold::Row(row, geometry)))
            }
            (Brush::Place, _) if frame.covers(pixel) => {
                let hold = if geometry == Geometry::Lines {
                    Hold::Turn(count, at)
                } else {
                    Hold::Row(count, geometry)
                };
                (Action::Drag(Edit::Row(RowEdit::Place { row: count, geometry, at, class })), Some(hold))
            }
            (Brush::Turn, Some(Grip::Row(row))) => {
                let middle = self.surface.figure.borrow().middle_of(Grip::Row(row))?;
                (Action::Screen(Showing::ChooseRow(row)), Some(Hold::Turn(row, frame.value(middle))))
            }
            (Brush::Relabel, Some(Grip::Row(row))) => (Action::Edit(Edit::Row(RowEdit::Relabel(row))), None),
            (Brush::Delete, Some(Grip::Row(row))) => (Action::Edit(Edit::Row(RowEdit::Delete(row))), None),
            _ => return None,
        };
        shell.dispatch(action);
        hold
    }

    /// One finger scrolls the page, unless it has hold of something.
    fn claim_touch(&self, event: &Event) {
        if self.hold.is_some_and(|hold| hold != Hold::Pan) || self.pointers.len() > 1 {
            event.prevent_default();
        }
    }

    fn travel(&mut self, event: &PointerEvent) {
        let (at, frame) = (self.position(event), self.frame());
        let edit = match (self.hold, self.surface.plot) {
            (Some(Hold::Start), _) => self.move_start(tidy(&frame, at)),
            (Some(Hold::ChordEnd), _) => Some(Edit::ChordEnd(tidy(&frame, at)[0])),
            (Some(Hold::Pan), _) => self.pan(event.pointer_id(), at).map(|window| Edit::Window(Some(window))),
            (Some(Hold::Size), Plot::Sweep(lane)) => {
                Some(Edit::step_size(lane, rounded(libm::exp10(tidy(&frame, at)[0]), 3)))
            }
            (Some(Hold::Row(row, geometry)), _) => {
                Some(Edit::Row(RowEdit::Place { row, geometry, at: tidy(&frame, at), class: 0 }))
            }
            (Some(Hold::Turn(row, pivot)), _) => {
                Some(Edit::Row(RowEdit::Turn { row, pivot, through: frame.value(at) }))
            }
            (Some(Hold::Sketch), _) => {
                let stroke = self.stroke(event.pointer_id(), at);
                return stroke
                    .into_iter()
                    .for_each(|[from, to]| self.shell.dispatch(Action::Attempt(Attempting::Draw(from, to))));
            }
            (Some(Hold::Paint), _) => {
                let shade = self.shell.lab().screen.shade;
                self.stroke(event.pointer_id(), at)
                    .map(|[from, to]| Edit::Paint(Painting::Stroke { from, to, shade }))
            }
            (_, plot) => {
                self.surface
                    .canvas
                    .class_list()
                    .toggle_with_force("gripping", self.grip(event).is_some())
                    .ok();
                // A readout would give away the run that a question hides.
                return self.hover(
                    Some(at).filter(|_| plot == Plot::Progress && !self.shell.lab().course.is_asking()),
                );
            }
        };
        edit.into_iter().for_each(|edit| self.shell.dispatch(Action::Drag(edit)));
    }

    /// From where the pointer last was to `at`, in shares of the frame's width and height.
    fn stroke(&mut self, pointer: i32, at: Point) -> Option<[Point; 2]> {
        let (_, last) = self.pointers.iter_mut().find(|(id, _)| *id == pointer)?;
        let (from, frame) = (std::mem::replace(last, at), self.frame());
        Some(
            [from, at].map(|[across, down]| [frame.across.fraction(across), 1.0 - frame.down.fraction(down)]),
        )
    }

    fn move_start(&self, to: Point) -> Option<Edit> {
        Some(Edit::Start(self.shell.lab().engine.shown()?.plane.axes, to))
    }

    /// With two fingers down, the other one stays put and the view scales about it.
    fn pan(&mut self, pointer: i32, at: Point) -> Option<Window> {
        let (window, frame) = (self.window()?, self.frame());
        let from = std::mem::replace(&mut self.pointers.iter_mut().find(|(id, _)| *id == pointer)?.1, at);
        if let Some(&(_, other)) = self.pointers.iter().find(|(id, _)| *id != pointer) {
            let apart = |point: Point| (point[0] - other[0]).hypot(point[1] - other[1]).max(8.0);
            return Some(zoomed(window, apart(from) / apart(at), frame.value(other)));
        }
        let (from, to) = (frame.value(from), frame.value(at));
        (from != to).then(|| self.shifted(window, [from[0] - to[0], from[1] - to[1]]))
    }

    fn shifted(&self, window: Window, by: Point) -> Window {
        let is_flat = self.shell.lab().scenario().start.len() == 1;
        Window {
            center: [window.center[0] + by[0], if is_flat { 0.0 } else { window.center[1] + by[1] }],
            ..window
        }
    }

    fn lift(&mut self, event: &PointerEvent) {
        self.pointers.retain(|(id, _)| *id != event.pointer_id());
        self.hold = self.hold.filter(|_| !self.pointers.is_empty());
    }

    fn hover(&self, at: Option<Point>) {
        if self.surface.hover.replace(at) != at {
            self.shell.request_frame();
        }
    }

    /// A finger leaves as it lifts, and its readout should stay to be read.
    fn leave(&self, event: &PointerEvent) {
        if event.pointer_type() != "touch" {
            self.hover(None);
        }
    }

    fn wheel(&mut self, event: &WheelEvent) {
        // Inside another page, the bare wheel belongs to that page.
        if is_framed() && !event.ctrl_key() {
            return;
        }
        let line = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        let pixels = line * event.delta_y();
        // A trackpad reports a pinch by the factor s as Ctrl and a turn of −100·ln s pixels.
        let exponent = if event.ctrl_key() { 0.01 * pixels } else { 0.002 * pixels };
        self.zoom(event, libm::exp(exponent.clamp(-0.6, 0.6)));
    }

    /// Safari reports a trackpad's pinch by its scale so far. On a touch screen the pointers say the same.
    fn pinch(&mut self, event: &MouseEvent) {
        let scale = Reflect::get(event, &"scale".into()).ok().and_then(|scale| scale.as_f64());
        if let Some(scale) = scale.filter(|scale| *scale > 0.0 && self.pointers.is_empty()) {
            let before = std::mem::replace(&mut self.pinch_scale, scale);
            self.zoom(event, if event.type_() == "gesturestart" { 1.0 } else { before / scale });
        }
    }

    /// Scales the window about the pointer. A run of these is one change.
    fn zoom(&mut self, event: &MouseEvent, factor: f64) {
        let Some(window) = self.window() else { return };
        event.prevent_default();
        let window = zoomed(window, factor, self.frame().value(self.position(event)));
        let shell = self.shell;
        shell.dispatch(Action::Drag(Edit::Window(Some(window))));
        self.wheel_rest = Some(Timeout::new(WHEEL_REST, move || shell.release()));
    }

    fn reset(&self) {
        if self.window().is_some() && self.shell.lab().screen.open.tool == Tool::Look {
            self.shell.dispatch(Action::Edit(Edit::Window(None)));
        }
    }

    fn key(&self, event: &KeyboardEvent) {
        let Some(window) =
            self.window().filter(|_| !(event.ctrl_key() || event.meta_key() || event.alt_key()))
        else {
            return;
        };
        let chord_end = self.shell.lab().chord_end();
        let nudge = |direction: Point| {
            let by = direction.map(|sign| sign * rounded(window.radius / 20.0, 1));
            let from =
                self.shell.lab().engine.shown().map(|shown| shown.plane.project(&shown.scenario.start))?;
            match event.shift_key() {
                true => Some(Edit::Window(Some(self.shifted(window, by.map(|length| 2.0 * length))))),
                false if direction[1] != 0.0 && chord_end.is_some() => {
                    chord_end.map(|end| Edit::ChordEnd(rounded(end + by[1], 14)))
                }
                false => self.move_start([0, 1].map(|axis| rounded(from[axis] + by[axis], 14))),
            }
        };
        let edit = match event.key().as_str() {
            arrow if arrow.starts_with("Arrow") && !keeps_arrows(self.shell, event) => None,
            "ArrowLeft" => nudge([-1.0, 0.0]),
            "ArrowRight" => nudge([1.0, 0.0]),
            "ArrowUp" => nudge([0.0, 1.0]),
            "ArrowDown" => nudge([0.0, -1.0]),
            "+" | "=" => Some(Edit::Window(Some(zoomed(window, 1.0 / ZOOM_STEP, window.center)))),
            "-" => Some(Edit::Window(Some(zoomed(window, ZOOM_STEP, window.center)))),
            "0" => Some(Edit::Window(None)),
            _ => None,
        };
        if let Some(edit) = edit {
            event.prevent_default();
            self.shell.dispatch(Action::Edit(edit));
        }
    }
}
