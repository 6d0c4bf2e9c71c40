//! What a drag, a zoom and an arrow key do to each kind of plot, apart from its grips.
//! A place is given in shares of the frame's width and height, from its bottom left.

use super::Shell;
use crate::base::number::rounded;
use crate::lab::{Edit, ViewChange};
use crate::plot::{Frame, MapAxes, Plot, Point, Span, has_surface, steered_range};
use crate::scenario::{View, Window};

pub const ZOOM_STEP: f64 = 1.5;
/// Degrees for a drag across the whole frame, and up the whole of it.
const TURN: Point = [240.0, 160.0];
/// The share of the frame by which an arrow key drags.
const NUDGE: f64 = 0.05;

pub enum Steering {
    Plane(Window, Frame),
    Surface(Window),
    Curves,
    Map(MapAxes, Frame),
}

/// `window` scaled by `factor` about the point `fixed`.
pub fn zoomed(window: Window, factor: f64, fixed: Point) -> Window {
    let radius = (window.radius * factor).clamp(1e-50, 1e50);
    let center =
        [0, 1].map(|axis| fixed[axis] + (window.center[axis] - fixed[axis]) * radius / window.radius);
    Window { center, radius }
}

fn value_at(frame: &Frame, place: Point) -> Point {
    [frame.x.at(place[0]), frame.y.at(place[1])]
}

fn range(shell: Shell, steer: &dyn Fn(usize, Span) -> Span) -> Option<Edit> {
    let lab = shell.lab();
    let range = lab.with_scene(lab.style(), None, |scene| steered_range(scene, steer))?;
    Some(Edit::View(ViewChange::Range(Some(range))))
}

fn pair(axes: &MapAxes, at: Point) -> Edit {
    let (size, value) = axes.settings_at(at);
    Edit::Pair { lane: axes.lane, size, field: axes.field, value }
}

pub fn shifted(shell: Shell, window: Window, by: Point) -> Edit {
    let is_flat = shell.lab().scenario().start.len() == 1;
    let center = [window.center[0] + by[0], if is_flat { 0.0 } else { window.center[1] + by[1] }];
    Edit::Window(Some(Window { center, ..window }))
}

impl Steering {
    /// `frame` is that of the plot as it is drawn.
    pub fn of(shell: Shell, plot: Plot, frame: Frame) -> Option<Self> {
        let lab = shell.lab();
        let shown = lab.engine.shown()?;
        match plot {
            Plot::Path(_) if has_surface(&shown.problem, &shown.scenario.view) => {
                lab.window().map(Self::Surface)
            }
            Plot::Path(_) if shown.problem.outline.offers.paths() => Some(Self::Plane(lab.window()?, frame)),
            // Where the curves are hidden, their axes must stay as the question has them.
            _ if lab.course.is_asking() => None,
            Plot::Progress => Some(Self::Curves),
            Plot::Companion => {
                Some(Self::Map(lab.with_scene(lab.style(), None, |scene| scene.map_axes())??, frame))
            }
            _ => None,
        }
    }

    /// Whether one finger steers it. Otherwise that scrolls the page.
    pub fn takes_one_finger(&self) -> bool {
        matches!(self, Self::Surface(_) | Self::Map(..))
    }

    pub fn dragged(&self, shell: Shell, from: Point, to: Point) -> Option<Edit> {
        let by = [to[0] - from[0], to[1] - from[1]];
        match self {
            Self::Map(axes, frame) => Some(pair(axes, value_at(frame, to))),
            _ if from == to => None,
            Self::Plane(window, frame) => {
                Some(shifted(shell, *window, [-by[0] * frame.x.length(), -by[1] * frame.y.length()]))
            }
            Self::Surface(_) => {
                let [around, above] = shell.lab().scenario().view.turn.unwrap_or(View::USUAL_TURN);
                let around = (around - TURN[0] * by[0] + 180.0).rem_euclid(360.0) - 180.0;
                let above = (above - TURN[1] * by[1]).clamp(View::ELEVATIONS.0, View::ELEVATIONS.1);
                Some(Edit::View(ViewChange::Turn(Some(
                    [around, above].map(|degrees| (10.0 * degrees).round() / 10.0),
                ))))
            }
            // Curves that all fit have nowhere to go, and a drag reads their values.
            Self::Curves if shell.lab().scenario().view.range.is_none() => None,
            Self::Curves => range(shell, &|axis, span| span.padded(by[axis], -by[axis])),
        }
    }

    pub fn zoomed(&self, shell: Shell, factor: f64, fixed: Point) -> Option<Edit> {
        match self {
            Self::Plane(window, frame) => {
                Some(Edit::Window(Some(zoomed(*window, factor, value_at(frame, fixed)))))
            }
            Self::Surface(window) => Some(Edit::Window(Some(zoomed(*window, factor, window.center)))),
            Self::Curves => range(shell, &|axis, span| {
                let share = fixed[axis].clamp(0.0, 1.0);
                span.padded((factor - 1.0) * share, (factor - 1.0) * (1.0 - share))
            }),
            Self::Map(..) => None,
        }
    }

    /// An arrow key, as a direction.
    pub fn nudged(&self, shell: Shell, direction: Point, is_shifted: bool) -> Option<Edit> {
        let lab = shell.lab();
        let shown = lab.engine.shown()?;
        let stride = |window: &Window| direction.map(|sign| sign * rounded(window.radius / 20.0, 1));
        match self {
            Self::Plane(window, _) | Self::Surface(window) if is_shifted => {
                Some(shifted(shell, *window, stride(window).map(|length| 2.0 * length)))
            }
            Self::Plane(window, _) => match (stride(window), lab.chord_end()) {
                (by, Some(end)) if by[1] != 0.0 => Some(Edit::ChordEnd(rounded(end + by[1], 14))),
                (by, _) => {
                    let from = shown.plane.project(&shown.scenario.start);
                    Some(Edit::Start(shown.plane.axes, [0, 1].map(|axis| rounded(from[axis] + by[axis], 14))))
                }
            },
            Self::Map(axes, frame) => {
                let experiment = &shown.lanes[axes.lane].experiment;
                let [across, up] = axes.place_of(experiment);
                // A small batch must still move by a whole one.
                let rise = if axes.field == "batch" { 0.18 } else { 0.02 };
                let (size, value) = axes
                    .settings_at([across + direction[0] * 0.02 * frame.x.length(), up + direction[1] * rise]);
                let size = if direction[0] == 0.0 { experiment.lane.step.size() } else { size };
                Some(Edit::Pair { lane: axes.lane, size, field: axes.field, value })
            }
            Self::Surface(_) | Self::Curves => {
                self.dragged(shell, [0.0; 2], direction.map(|sign| NUDGE * sign))
            }
        }
    }

    /// Back to the view that the app chooses.
    pub fn reset(&self, shell: Shell) -> Option<Edit> {
        match self {
            Self::Surface(_) if shell.lab().scenario().view.turn.is_some() => {
                Some(Edit::View(ViewChange::Turn(None)))
            }
            Self::Plane(..) | Self::Surface(_) => Some(Edit::Window(None)),
            Self::Curves => Some(Edit::View(ViewChange::Range(None))),
            Self::Map(..) => None,
        }
    }
}
