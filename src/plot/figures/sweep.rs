//! The final gap for every step size: a strip that lies along the slider.

use crate::base::number::short;
use crate::plot::ink::{Align, Axis, Figure, Frame, Pen, Point, Span, Stroke, draw_axes, left_margin};
use crate::plot::{LaneScene, Scene};
use crate::run::SWEEP_POINTS;
use libm::log10;

/// Half the slider's thumb, so that the strip and the track line up.
const INSET: f64 = 9.0;

/// The horizontal coordinate is log₁₀ α.
pub fn draw(scene: &Scene, lane: &LaneScene, size: Point) -> Figure {
    let (style, em, color) = (scene.style, scene.style.em(), scene.style.lane(lane.index));
    let x = Span { low: log10(lane.sweep_span.0), high: log10(lane.sweep_span.1) };
    let is_log = scene.problem.optimum.value.is_some();
    let least =
        lane.sweep.iter().filter_map(|point| point.final_gap).filter(|&gap| gap > 0.0).fold(1.0, f64::min);
    let height = |gap: f64| if is_log { log10(gap.max(least).max(scene.problem.optimum.floor)) } else { gap };
    let first = height(scene.problem.gap(&scene.scenario.start));
    let heights =
        lane.sweep.iter().filter_map(|point| point.final_gap).map(|gap| height(gap).min(first + 1.0));
    let y = Span::of(heights.chain([first])).padded(0.12, 0.12);
    // Along the slider there is no room for axes; a saved figure has them.
    let (has_axes, y_axis) = (size[1] > 10.0 * em, if is_log { Axis::Log } else { Axis::Linear });
    let margins = if has_axes {
        [left_margin(y_axis, y, style), 4.0, 10.0, 1.8 * em]
    } else {
        [INSET, 1.0, INSET, 1.0]
    };
    let mut pen = Pen::new(size, Frame::new(size, margins, x, y), style);
    if has_axes {
        draw_axes(&mut pen, Axis::Log, y_axis, f64::NEG_INFINITY);
    }
    let frame = pen.frame();
    pen.block(x, y, style.terrain().faded(0.08));
    let half = 0.5 * x.length() / (SWEEP_POINTS - 1) as f64;
    let mut diverges_from = None;
    for stretch in lane.sweep.chunk_by(|a, b| a.final_gap.is_some() == b.final_gap.is_some()) {
        if let (None, Some(last)) = (stretch[0].final_gap, stretch.last()) {
            pen.block(
                Span { low: log10(stretch[0].size) - half, high: log10(last.size) + half },
                y,
                style.warning().faded(0.2),
            );
            diverges_from.get_or_insert(stretch[0].size);
        }
    }
    pen.line(
        lane.sweep.iter().map(|point| [log10(point.size), point.final_gap.map_or(f64::NAN, height)]),
        Stroke::solid(color, 1.8),
    );
    pen.upright(log10(lane.experiment.lane.step.size()), Stroke::solid(style.ink(), 1.3));
    pen.pixel_text(
        [frame.across.low + 0.3 * em, frame.down.high - 0.8 * em],
        "final gap",
        Align::Left,
        style.muted(),
    );
    if diverges_from.is_some_and(|size| frame.across.high - frame.pixel([log10(size), 0.0])[0] > 4.4 * em) {
        pen.pixel_text(
            [frame.across.high - 0.3 * em, frame.down.high - 0.8 * em],
            "diverges",
            Align::Right,
            style.warning(),
        );
    }
    let best = lane
        .sweep
        .iter()
        .filter_map(|point| Some((point.size, point.final_gap?)))
        .min_by(|a, b| a.1.total_cmp(&b.1));
    let best = best
        .map_or(String::new(), |(size, gap)| format!(" It is least, {}, at {}.", short(gap), short(size)));
    let edge = diverges_from.map_or(String::new(), |size| format!(" Runs diverge from {}.", short(size)));
    pen.finish(format!("Final gap by step size.{best}{edge}"))
}
