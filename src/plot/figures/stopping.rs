//! The step at which each lane does best on the test data.

use super::clock::Clock;
use super::curves::{Kind, LaneCurves};
use super::scale::Scale;
use crate::base::number::{grouped, short};
use crate::plot::Scene;
use crate::plot::ink::{Dash, Pen, Stroke};
use crate::run::unseen_counterpart;
use crate::scenario::Quantity;

fn test_curve<'a>(scene: &Scene, curves: &'a LaneCurves, quantity: Quantity) -> Option<&'a [f64]> {
    if matches!(quantity, Quantity::TestLoss | Quantity::TestError) {
        return Some(curves.leading());
    }
    let is_beside = unseen_counterpart(quantity, scene.problem) == Some(Quantity::TestLoss);
    curves.shown().find(|curve| is_beside && curve.kind == Kind::HeldOut).map(|curve| &curve.values[..])
}

/// Returns sentences for the figure's summary.
pub fn draw(
    pen: &mut Pen,
    scene: &Scene,
    all: &[LaneCurves],
    quantity: Quantity,
    clock: Clock,
    scale: &Scale,
) -> String {
    let mut summary = String::new();
    // Where it is would give a hidden run away.
    for curves in all.iter().filter(|_| scene.shows_future) {
        let (lane, values) = (curves.lane, test_curve(scene, curves, quantity).unwrap_or_default());
        let finite = values.iter().enumerate().filter(|(_, value)| value.is_finite());
        let Some((record, &least)) = finite.min_by(|a, b| a.1.total_cmp(b.1)) else { continue };
        let (at, color) = ([clock.at(lane, record), scale.height(least)], pen.style.lane(lane.index));
        let k = grouped(lane.checkpoints[record]);
        pen.ring(at, 7.5, Stroke::solid(color, 2.0));
        // The curves crowd here, so the name goes further down.
        let foot = [at[0], pen.frame().y.at(0.1 + 0.08 * lane.index as f64).min(at[1])];
        pen.line([at, foot], Stroke { color, width: 1.3, dash: Dash::Dotted });
        pen.chief_label(foot, &format!("best stop, k = {k}"), color);
        summary += &format!(" {} does best on the test data at step {k}: {}.", lane.name, short(least));
    }
    summary
}
