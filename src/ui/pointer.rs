//! Mouse, touch and keys on a plot: moving the start, panning, zooming, hovering and choosing rows.

use super::Shell;
use super::browser::{is_framed, listen};
use super::keys::keeps_arrows;
use super::steering::{Steering, ZOOM_STEP};
use super::surface::Surface;
use crate::base::number::rounded;
use crate::lab::{
    Action, Attempting, Brush, Edit, Experimenting, Painting, RowEdit, Showing, Tool, ViewChange,
};
use crate::plot::{Frame, Geometry, Grip, Plot, Point};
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

#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Start,
    ChordEnd,
    /// The plot itself.
    Steer,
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

    fn steering(&self) -> Option<Steering> {
        Steering::of(self.shell, self.surface.plot, self.frame())
    }

    /// A pixel, in shares of the frame's width and height from its bottom left.
    fn shares(&self, [across, down]: Point) -> Point {
        [self.frame().across.fraction(across), 1.0 - self.frame().down.fraction(down)]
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
            _ if self.pointers.len() > 1 && self.steering().is_some() => Some(Hold::Steer),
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
            (None, Plot::Sweep(_)) => Some(Hold::Size),
            (None, Plot::Progress) if self.shell.lab().is_sketching() => Some(Hold::Sketch),
            // The margins of a map are for reading.
            (None, Plot::Companion) if !self.frame().covers(self.position(event)) => None,
            (None, _) => self.steering().map(|_| Hold::Steer),
        };
        if self.hold.is_none_or(|hold| matches!(hold, Hold::Size | Hold::Sketch | Hold::Paint | Hold::Steer))
        {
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
        let is_taken =
            |hold| hold != Hold::Steer || self.steering().is_some_and(|steering| steering.takes_one_finger());
        if self.hold.is_some_and(is_taken) || self.pointers.len() > 1 {
            event.prevent_default();
        }
    }

    fn travel(&mut self, event: &PointerEvent) {
        let (at, frame) = (self.position(event), self.frame());
        let edit = match (self.hold, self.surface.plot) {
            (Some(Hold::Start), _) => self.move_start(tidy(&frame, at)),
            (Some(Hold::ChordEnd), _) => Some(Edit::ChordEnd(tidy(&frame, at)[0])),
            (Some(Hold::Steer), plot) => {
                self.hover(Some(at).filter(|_| plot == Plot::Progress));
                self.steer(event.pointer_id(), at)
            }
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
        let from = std::mem::replace(last, at);
        Some([from, at].map(|pixel| self.shares(pixel)))
    }

    fn move_start(&self, to: Point) -> Option<Edit> {
        Some(Edit::Start(self.shell.lab().engine.shown()?.plane.axes, to))
    }

    /// With two fingers down, the other one stays put and the view scales about it.
    fn steer(&mut self, pointer: i32, at: Point) -> Option<Edit> {
        let from = std::mem::replace(&mut self.pointers.iter_mut().find(|(id, _)| *id == pointer)?.1, at);
        let steering = self.steering()?;
        let Some(&(_, other)) = self.pointers.iter().find(|(id, _)| *id != pointer) else {
            return steering.dragged(self.shell, self.shares(from), self.shares(at));
        };
        let apart = |point: Point| (point[0] - other[0]).hypot(point[1] - other[1]).max(8.0);
        steering.zoomed(self.shell, apart(from) / apart(at), self.shares(other)).filter(|_| from != at)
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

    /// Scales the view about the pointer. A run of these is one change.
    fn zoom(&mut self, event: &MouseEvent, factor: f64) {
        let (shell, fixed) = (self.shell, self.shares(self.position(event)));
        let Some(edit) = self.steering().and_then(|steering| steering.zoomed(shell, factor, fixed)) else {
            return;
        };
        event.prevent_default();
        shell.dispatch(Action::Drag(edit));
        self.wheel_rest = Some(Timeout::new(WHEEL_REST, move || shell.release()));
    }

    fn reset(&self) {
        let is_looking = self.shell.lab().screen.open.tool == Tool::Look;
        if let Some(edit) =
            self.steering().filter(|_| is_looking).and_then(|steering| steering.reset(self.shell))
        {
            self.shell.dispatch(Action::Edit(edit));
        }
    }

    fn key(&self, event: &KeyboardEvent) {
        let is_bare = !(event.ctrl_key() || event.meta_key() || event.alt_key());
        let Some(steering) = self.steering().filter(|_| is_bare) else { return };
        let nudge = |direction: Point| steering.nudged(self.shell, direction, event.shift_key());
        let edit = match event.key().as_str() {
            arrow if arrow.starts_with("Arrow") && !keeps_arrows(self.shell, event) => None,
            "ArrowLeft" => nudge([-1.0, 0.0]),
            "ArrowRight" => nudge([1.0, 0.0]),
            "ArrowUp" => nudge([0.0, 1.0]),
            "ArrowDown" => nudge([0.0, -1.0]),
            "+" | "=" => steering.zoomed(self.shell, 1.0 / ZOOM_STEP, [0.5; 2]),
            "-" => steering.zoomed(self.shell, ZOOM_STEP, [0.5; 2]),
            "0" => steering.reset(self.shell),
            _ => None,
        };
        if let Some(edit) = edit {
            event.prevent_default();
            self.shell.dispatch(Action::Edit(edit));
        }
    }
}
