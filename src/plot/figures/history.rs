//! Second plots over time: one unknown of the iterate, or the gradient's norm.

use super::clock::Clock;
use super::curves::Kind;
use super::over_time::{chart, draw_head, draw_past, lane_tag, sketch};
use super::scale::{Scale, Scaling, room_for_hidden_run};
use super::sheet::Sheet;
use crate::base::number::short;
use crate::plot::ink::{Figure, Point, Span, Stroke, Tag};
use crate::plot::rows::region_of_confusion;
use crate::plot::wording::{lane_sentences, unknown_name};
use crate::plot::{LaneScene, Scene};

const TOP: f64 = 6.0;

pub fn draw(scene: &Scene, lanes: &[&LaneScene], sheet: Sheet) -> Figure {
    let (style, problem, clock, unknown) =
        (scene.style, scene.problem, Clock::new(scene), scene.plane.axes[0]);
    let curve_of = |lane: &LaneScene, vectors: &[f64]| {
        clock.curve(lane, vectors.chunks_exact(problem.dimension()).map(|x| x[unknown]))
    };
    let optimum = scene.plane.optimum.as_ref().map(|x| x[unknown]);
    let mut shown: Vec<f64> = optimum.into_iter().chain([scene.scenario.start[unknown]]).collect();
    // Each lane's iterates, then their averages if it has any.
    let mut curves: Vec<Vec<Vec<Point>>> = vec![];
    for lane in lanes {
        let mut own = vec![curve_of(lane, &lane.trace.x)];
        if !scene.is_seen_to_diverge(lane) {
            shown.extend(scene.visible(lane, &own[0]).iter().map(|point| point[1]));
        }
        if !lane.trace.average_x.is_empty() {
            own.push(curve_of(lane, &lane.trace.average_x));
        }
        curves.push(own);
    }
    let x = clock.span(scene, lanes);
    let room = if scene.shows_future { 0.1 } else { 0.5 };
    let y = sheet.pointing.held.map_or_else(|| Span::of(shown).padded(room, room), |held| held.y);
    let mut tags: Vec<Tag> = lanes
        .iter()
        .zip(&curves)
        .map(|(lane, own)| lane_tag(scene, lane, &own[own.len() - 1], x, y))
        .collect();
    if let Some(optimum) = optimum.filter(|&optimum| y.contains(optimum)) {
        let end = Some([x.high, optimum]);
        tags.push(Tag { name: "x*".into(), note: String::new(), color: style.ink(), end, marker: None });
    }
    let mut pen = chart(scene, sheet, x, &Scale::linear(y), TOP, &tags);
    if let Some(region) = region_of_confusion(problem) {
        pen.block(x, region, style.highlight().faded(0.16));
    }
    if let Some(optimum) = optimum {
        pen.level(optimum, Stroke::dashed(style.ink().faded(0.7), 1.3));
    }
    let mut runs = vec![];
    for (lane, own) in lanes.iter().zip(&curves) {
        for (curve, kind) in own.iter().zip([Kind::Run, Kind::Average]) {
            let stroke = kind.stroke_in_company(style.lane(lane.index), own.len() > 1);
            sketch(&mut pen, scene, curve, stroke);
            runs.push((lane, curve, stroke));
        }
    }
    pen.end_backdrop();

    for (lane, curve, stroke) in runs {
        draw_past(&mut pen, lane, curve, stroke);
    }
    for (lane, own) in lanes.iter().zip(&curves) {
        draw_head(&mut pen, lane, &own[own.len() - 1]);
    }
    let values = lane_sentences(lanes, &|lane, record| short(lane.trace.iterate(record)[unknown]));
    pen.finish(format!("{} over time.{values}", unknown_name(&problem.spec, &problem.outline, unknown)))
}

/// For functions of one or two unknowns.
pub fn gradient_norm(scene: &Scene, lanes: &[&LaneScene], sheet: Sheet) -> Figure {
    let clock = Clock::new(scene);
    let norms: Vec<&[f64]> = lanes.iter().map(|lane| &lane.trace.gradient_norm[..]).collect();
    let mut values: Vec<f64> =
        lanes.iter().zip(&norms).flat_map(|(lane, norms)| scene.visible(lane, norms)).copied().collect();
    let first = values.iter().copied().find(|&value| value > 0.0).unwrap_or(1.0);
    values.extend(room_for_hidden_run(scene, first, true));
    let ceiling = 1e4 * first;
    let held = sheet.pointing.held.map(|held| held.y);
    let scale = Scale::new(&values, Scaling { is_log: true, ceiling, held, ..Scaling::PLAIN });
    let x = clock.span(scene, lanes);
    let (mut curves, mut tags) = (vec![], vec![]);
    for (lane, norms) in lanes.iter().zip(&norms) {
        let curve = clock.curve(lane, norms.iter().map(|&norm| scale.height(norm)));
        tags.push(lane_tag(scene, lane, &curve, x, scale.span));
        curves.push(curve);
    }
    let mut pen = chart(scene, sheet, x, &scale, TOP, &tags);
    let stroke = |lane: &LaneScene| Kind::Run.stroke(scene.style.lane(lane.index));
    for (lane, curve) in lanes.iter().zip(&curves) {
        sketch(&mut pen, scene, curve, stroke(lane));
    }
    pen.end_backdrop();

    for (lane, curve) in lanes.iter().zip(&curves) {
        draw_past(&mut pen, lane, curve, stroke(lane));
    }
    for (lane, curve) in lanes.iter().zip(&curves) {
        draw_head(&mut pen, lane, curve);
    }
    let values = lane_sentences(lanes, &|lane, record| short(norms[lane.index][record]));
    pen.finish(format!("Gradient norm over time.{values}"))
}
