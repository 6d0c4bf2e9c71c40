//! The changes that controls make to how a scenario is shown.

use crate::scenario::{Against, Companion, CurveKind, Guide, Mapped, Panel, Proof, Quantity, Range, View};

#[derive(Clone, Copy, Debug)]
pub enum ViewChange {
    Quantity(Quantity),
    /// Plots this quantity, with the bounds on it.
    Bounded(Quantity),
    Against(Against),
    LogY(bool),
    LogX(bool),
    Companion(Companion),
    Slice([usize; 2]),
    Panel(Panel),
    Proof(Proof),
    Epsilon(Option<f64>),
    Guide(Guide, bool),
    Focus(usize),
    Overlay(bool),
    Expectation(bool),
    Sweep(bool),
    Bounds(bool),
    SingleRuns(bool),
    Map(Option<Mapped>),
    Surface(bool),
    Turn(Option<[f64; 2]>),
    Range(Option<Range>),
    /// Removes the ghosts, and frees the axes.
    Unpin,
    /// Hides a kind of curve, or shows it again.
    Curve(CurveKind),
}

impl ViewChange {
    pub fn apply(self, view: &mut View) {
        let axes = |view: &View| (view.quantity, view.against, view.log_x, view.log_y);
        let before = axes(view);
        self.set(view);
        if axes(view) != before {
            view.range = None;
        }
    }

    fn set(self, view: &mut View) {
        match self {
            Self::Bounds(is_on) => view.bounds = is_on,
            Self::SingleRuns(is_on) => view.single_runs = is_on,
            Self::Map(mapped) => {
                view.map = mapped;
                if view.companion == Companion::Map {
                    view.companion = Companion::Auto;
                }
            }
            Self::Surface(is_on) => view.surface = is_on,
            Self::Turn(turn) => view.turn = turn,
            Self::Range(range) => view.range = range,
            Self::Unpin => (view.pins, view.range, view.window) = (vec![], None, None),
            Self::Quantity(quantity) => view.quantity = quantity,
            Self::Bounded(quantity) => {
                view.quantity = quantity;
                view.bounds = true;
            }
            Self::Against(against) => view.against = against,
            Self::LogY(is_on) => view.log_y = is_on,
            Self::LogX(is_on) => view.log_x = is_on,
            Self::Companion(Companion::Map) => view.map = view.map.or(Some(Mapped::Momentum)),
            Self::Companion(companion) => (view.companion, view.map) = (companion, None),
            Self::Slice(axes) => {
                view.slice = Some(axes);
                view.window = None;
            }
            Self::Panel(panel) => {
                view.bounds |= panel == Panel::Theory;
                // A cyclic pass is drawn among the trajectories, and leaves with its panel.
                if view.panel == Panel::Proof {
                    view.proof = None;
                }
                view.panel = panel;
            }
            Self::Proof(proof) => view.proof = Some(proof),
            Self::Epsilon(level) => view.epsilon = level,
            Self::Guide(guide, is_on) => {
                view.guides.retain(|&other| other != guide);
                view.guides.extend(is_on.then_some(guide));
                if guide == Guide::Residuals && is_on {
                    view.companion = Companion::Data;
                }
            }
            Self::Focus(lane) => view.focus = lane,
            Self::Overlay(is_on) => view.overlay = is_on,
            Self::Expectation(is_on) => view.expectation = is_on,
            Self::Curve(kind) if view.hidden.contains(&kind) => view.hidden.retain(|hidden| *hidden != kind),
            Self::Curve(kind) => view.hidden.push(kind),
            Self::Sweep(is_on) => view.sweep = is_on,
        }
    }
}
