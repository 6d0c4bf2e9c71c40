//! Bar charts: the weights beside the optimum's, and the ages of a gradient table's entries.

use super::Pointing;
use crate::base::number::grouped;
use crate::method::Detail;
use crate::plot::ink::{Align, Axis, Figure, Frame, Pen, Point, Span, Stroke, draw_axes, left_margin};
use crate::plot::plane::spread_indices;
use crate::plot::wording::{lane_sentences, vector_text};
use crate::plot::{LaneScene, Scene};
use crate::run::Anatomy;

fn bar_chart(scene: &Scene, size: Point, first: usize, bars: usize, y: Span, caption: &str) -> Pen {
    let (style, em) = (scene.style, scene.style.em());
    let x = Span { low: first as f64 - 0.6, high: (first + bars) as f64 - 0.4 };
    let mut pen = Pen::new(
        size,
        Frame::new(size, [left_margin(Axis::Linear, y, style), 1.4 * em, 10.0, 1.8 * em], x, y),
        style,
    );
    draw_axes(&mut pen, Axis::Count, Axis::Linear, f64::NEG_INFINITY);
    pen.level(0.0, Stroke::solid(style.muted().faded(0.7), 1.0));
    pen.pixel_text([pen.frame().across.low, 0.65 * em], caption, Align::Left, style.muted());
    pen
}

fn bar(pen: &mut Pen, at: f64, width: f64, height: f64, color: crate::plot::ink::Color) {
    pen.block(Span::around(at, 0.5 * width), Span { low: height.min(0.0), high: height.max(0.0) }, color);
}

pub fn draw(scene: &Scene, lanes: &[&LaneScene], size: Point, pointing: Pointing) -> Figure {
    let (style, outline) = (scene.style, scene.problem.outline);
    let (first, count) = (usize::from(!outline.intercept), outline.dimension());
    let optimum = scene.plane.optimum.clone().unwrap_or_default();
    let ends = lanes
        .iter()
        .filter(|lane| lane.trace.ending.is_none())
        .flat_map(|lane| lane.trace.x.iter().rev().take(count));
    let natural = Span::of(optimum.iter().chain(&scene.scenario.start).chain(ends).copied().chain([0.0]))
        .padded(0.12, 0.12);
    let caption = match (optimum.is_empty(), outline.l1 > 0.0) {
        (true, _) => "",
        (false, true) => "bars: x*    hollow: exactly 0",
        (false, false) => "bars: x*",
    };
    let mut pen = bar_chart(scene, size, first, count, pointing.held.map_or(natural, |held| held.y), caption);
    for (j, &weight) in optimum.iter().enumerate() {
        bar(&mut pen, (first + j) as f64, 0.8, weight, style.terrain().faded(0.3));
    }
    pen.end_backdrop();
    let radius =
        (0.55 * pen.frame().across.length() / (count * lanes.len()) as f64 / style.scale).clamp(2.4, 5.0);
    for (place, lane) in lanes.iter().enumerate() {
        let offset = 0.8 * ((place as f64 + 0.5) / lanes.len() as f64 - 0.5);
        for (j, weight) in lane.iterate_now().into_iter().flatten().enumerate() {
            let (at, color) = ([(first + j) as f64 + offset, weight], style.lane(lane.index));
            if weight == 0.0 && outline.l1 > 0.0 {
                pen.hollow(at, lane.index, radius, color)
            } else {
                pen.marker(at, lane.index, radius, color)
            }
        }
    }
    let describe = |lane: &LaneScene, record| {
        let x = lane.trace.iterate(record);
        format!(
            "{}, with {} of {count} exactly zero",
            vector_text(x),
            x.iter().filter(|&&weight| weight == 0.0).count()
        )
    };
    pen.finish(format!("The weights.{}", lane_sentences(lanes, &describe)))
}

pub fn ages(scene: &Scene, lane: &LaneScene, step: &Anatomy, size: Point) -> Option<Figure> {
    let ages = step
        .details
        .iter()
        .find_map(|detail| if let Detail::Ages(ages) = detail { Some(ages) } else { None })?;
    let oldest = ages.iter().copied().max()?;
    let y = Span { low: 0.0, high: 1.05 * oldest.max(2) as f64 };
    let mut pen = bar_chart(scene, size, 0, ages.len(), y, "age of each table entry, in steps");
    let width = 0.8 * ages.len().div_ceil(200) as f64;
    for row in spread_indices(ages.len(), 200) {
        bar(&mut pen, row as f64, width, ages[row] as f64, scene.style.terrain().faded(0.5));
    }
    for &row in &step.rows {
        bar(&mut pen, row as f64, width, ages[row] as f64, scene.style.lane(lane.index));
        pen.badge([row as f64, ages[row] as f64], lane.index, 3.5, scene.style.lane(lane.index));
    }
    Some(pen.finish(format!("The greatest age in the table is {}.", grouped(oldest))))
}
