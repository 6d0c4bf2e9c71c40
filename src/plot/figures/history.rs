//! Second plots over time: one unknown of the iterate, or the gradient's norm.

use super::Pointing;
use super::clock::Clock;
use super::scale::Scale;
use crate::base::number::short;
use crate::base::vector::squared_norm;
use crate::plot::ink::{Axis, Figure, Frame, Pen, Point, Span, Stroke, draw_axes, left_margin};
use crate::plot::plane::spread_indices;
use crate::plot::plane::{component_minimisers, unknown_name};
use crate::plot::wording::lane_sentences;
use crate::plot::{LaneScene, Scene};

pub fn draw(scene: &Scene, lanes: &[&LaneScene], size: Point, pointing: Pointing) -> Figure {
    let (style, clock, unknown) = (scene.style, Clock::new(scene), scene.plane.axes[0]);
    let dimension = scene.problem.dimension();
    let entries =
        |vectors: &[f64]| vectors.iter().skip(unknown).step_by(dimension).copied().collect::<Vec<f64>>();
    let optimum = scene.plane.optimum.as_ref().map(|x| x[unknown]);
    let steady =
        lanes.iter().filter(|lane| lane.trace.ending.is_none()).flat_map(|lane| entries(&lane.trace.x));
    let y = pointing.held.map_or_else(
        || Span::of(steady.chain(optimum).chain([scene.scenario.start[unknown]])).padded(0.1, 0.1),
        |held| held.y,
    );
    let margins = [left_margin(Axis::Linear, y, style), 4.0, 10.0, 1.8 * style.em()];
    let mut pen = Pen::new(size, Frame::new(size, margins, clock.span(scene, lanes), y), style);
    let x = pen.frame().x;
    if !matches!(scene.problem.spec, crate::scenario::ProblemSpec::Mean { .. })
        && component_minimisers(scene.problem).nth(1).is_some()
    {
        pen.block(
            x,
            Span::of(component_minimisers(scene.problem).map(|(_, at)| at)),
            style.highlight().faded(0.16),
        );
    }
    draw_axes(&mut pen, clock.axis(), Axis::Linear, f64::NEG_INFINITY);
    if let Some(optimum) = optimum {
        pen.level(optimum, Stroke::dashed(style.ink().faded(0.7), 1.3));
        pen.label([x.low, optimum], "x*", style.ink());
    }
    pen.end_backdrop();
    for lane in lanes {
        let color = style.lane(lane.index);
        let is_averaged = !lane.trace.average_x.is_empty();
        for (vectors, stroke) in [
            (
                &lane.trace.x,
                if is_averaged { Stroke::solid(color.faded(0.45), 1.1) } else { Stroke::solid(color, 1.9) },
            ),
            (&lane.trace.average_x, Stroke::solid(color, 2.8)),
        ] {
            let (past, future) = clock.split(lane, &entries(vectors));
            if scene.shows_future {
                pen.curve(future, Stroke { color: stroke.color.faded(0.25), ..stroke });
            }
            pen.curve(past.iter().copied(), stroke);
            past.last().into_iter().for_each(|&head| pen.badge(head, lane.index, 4.5, color));
        }
    }
    let values = lane_sentences(lanes, &|lane, record| short(lane.trace.iterate(record)[unknown]));
    pen.finish(format!(
        "{} over time.{values}",
        unknown_name(&scene.problem.spec, &scene.problem.outline, unknown)
    ))
}

/// For functions of one or two unknowns, whose gradients are cheap enough to take while drawing.
pub fn gradient_norm(scene: &Scene, lanes: &[&LaneScene], size: Point, pointing: Pointing) -> Figure {
    let (style, clock) = (scene.style, Clock::new(scene));
    let norm = |lane: &LaneScene, record| {
        squared_norm(&scene.problem.gradient_at(lane.trace.iterate(record))).sqrt()
    };
    let measure = |lane: &&LaneScene| {
        spread_indices(lane.trace.len(), 400).map(|record| (record, norm(lane, record))).collect()
    };
    let curves: Vec<Vec<(usize, f64)>> = lanes.iter().map(measure).collect();
    let values: Vec<f64> = curves.iter().flatten().map(|point| point.1).collect();
    let ceiling = 1e4 * values.iter().copied().find(|&value| value > 0.0).unwrap_or(1.0);
    let scale = Scale::new(&values, ceiling, true, 0.0, true, pointing.held.map(|held| held.y));
    let margins = [left_margin(scale.axis(), scale.span, style), 4.0, 10.0, 1.8 * style.em()];
    let mut pen = Pen::new(size, Frame::new(size, margins, clock.span(scene, lanes), scale.span), style);
    draw_axes(&mut pen, clock.axis(), scale.axis(), scale.lowest_tick());
    scale.annotate(&mut pen);
    pen.end_backdrop();
    for (lane, curve) in lanes.iter().zip(curves) {
        let (Some(now), color) = (lane.record(), style.lane(lane.index)) else { continue };
        let place = |&(record, value): &(usize, f64)| [clock.at(lane, record), scale.height(value)];
        let head = place(&(now, norm(lane, now)));
        pen.curve(
            curve.iter().filter(|_| scene.shows_future).map(place),
            Stroke::solid(color.faded(0.25), 1.9),
        );
        pen.curve(
            curve.iter().filter(|point| point.0 < now).map(place).chain([head]),
            Stroke::solid(color, 1.9),
        );
        pen.badge(head, lane.index, 4.5, color);
    }
    pen.finish(format!(
        "Gradient norm over time.{}",
        lane_sentences(lanes, &|lane, record| short(norm(lane, record)))
    ))
}
