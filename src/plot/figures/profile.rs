//! A problem of one unknown: the objective's graph, with the data on a line below it.

use super::sheet::Sheet;
use super::trail::{Trail, draw_settled, tint};
use super::{constraint, constructions, convexity, landmarks, path};
use crate::base::number::short;
use crate::base::vector::spread_indices;
use crate::plot::ink::{
    Align, Axis, Figure, Grip, Pen, Point, Span, Stroke, TICK_ROW, draw_axes, left_margin, shortened,
};
use crate::plot::rows::{component_minimisers, region_of_confusion};
use crate::plot::wording::unknown_name;
use crate::plot::{LaneScene, Scene};
use crate::problem::Model;
use crate::scenario::ProblemSpec;

const VIVID_HOPS: usize = 40;
/// Under guides, the components of more rows than this would be clutter.
const FEW_ROWS: usize = 5;

fn graph(span: Span, points: usize, function: &dyn Fn(f64) -> f64) -> Vec<Point> {
    (0..=points).map(|index| span.at(index as f64 / points as f64)).map(|x| [x, function(x)]).collect()
}

/// fᵢ(x)
fn component(model: &Model, index: usize, x: f64) -> f64 {
    model.loss_of_scores(index, &mut [model.row(index)[0] * x]) + model.l2_penalty(&[x])
}

pub fn draw<'a>(scene: &Scene, lanes: &[&'a LaneScene<'a>], sheet: Sheet) -> Figure {
    let (problem, style) = (scene.problem, scene.style.suited_to(sheet.size));
    let (em, least) = (style.em(), problem.optimum.value.unwrap_or(0.0));
    let x = Span::around(scene.window.center[0], scene.window.radius);
    // On least squares this form costs nothing per row.
    let height = |x: f64| least + problem.height(&[x]);
    let has_guides = scene.scenario.has_graph_guides();
    let is_calm = scene.scenario.is_graph_only();
    let samples = match problem.gap_work() {
        100_001.. => 24,
        // A kink needs close samples to look sharp.
        ..=5_000 if has_guides => 480,
        _ => 120,
    };
    let curve = graph(x, samples, &height);
    let heights = Span::of(
        curve
            .iter()
            .map(|point| point[1])
            .chain(problem.data().filter(|model| !is_calm || model.count() <= FEW_ROWS).map(|_| 0.0)),
    );
    let padded = if has_guides { heights.padded(0.3, 0.18) } else { heights.padded(0.14, 0.04) };
    let y = sheet.pointing.held.filter(|held| held.x == x).map_or(padded, |held| held.y);
    let margins = [left_margin(Axis::Linear, y, style), 4.0, 8.0, TICK_ROW * em];
    let mut pen = sheet.pen(sheet.frame(margins, x, y), style);
    let (frame, rail) = (pen.frame(), y.at(0.055));

    for piece in curve.split(|point| !point[1].is_finite()) {
        if let [[left, _], .., [right, _]] = *piece {
            pen.area(
                piece.iter().copied().chain([[right, y.high], [left, y.high]]),
                style.terrain().faded(0.09),
            );
        }
    }
    draw_axes(&mut pen, Axis::Linear, Axis::Linear, if is_calm { f64::NEG_INFINITY } else { y.at(0.11) });
    if !is_calm {
        draw_data(&mut pen, scene, rail);
    } else if let Some(model) = problem.data().filter(|model| model.count() <= FEW_ROWS) {
        draw_components(&mut pen, model, 0..model.count());
    }
    pen.line(curve.iter().copied(), Stroke::solid(style.ink(), 2.0));
    constraint::draw_on_line(&mut pen, scene);
    let name = shortened(&unknown_name(&problem.spec, &problem.outline, 0), 0.6 * frame.across.length(), em);
    pen.pixel_text(
        [frame.across.high - 0.4 * em, frame.down.high - 0.7 * em],
        &name,
        Align::Right,
        style.muted(),
    );
    pen.pixel_text([frame.across.middle(), frame.down.low + 0.9 * em], "F(x)", Align::Center, style.muted());
    let trail_of = |&lane: &&'a LaneScene<'a>| Trail {
        lane,
        points: lane.trace.x.iter().zip(&lane.trace.gap).map(|(&x, gap)| [x, least + gap]).collect(),
        between: vec![],
        vivid: VIVID_HOPS,
        faded: Stroke::solid(tint(style, lane.index, 0.36), 1.0),
    };
    let trails: Vec<Trail> = lanes.iter().map(trail_of).collect();
    path::note_thinning(&mut pen, scene, lanes);
    draw_settled(&mut pen, scene, &trails);
    pen.end_backdrop();

    let of_guides =
        if has_guides { convexity::draw(&mut pen, scene, &curve, &height) } else { String::new() };
    if is_calm {
        let start = scene.scenario.start[0];
        landmarks::draw_start(&mut pen, [start, height(start)]);
        return pen.finish(format!("The graph of F, with x₀ at {}.{of_guides}", short(start)));
    }
    for trail in &trails {
        draw_lane(&mut pen, scene, trail, rail, &height);
    }
    landmarks::draw(&mut pen, scene, lanes, &|x| [x[0], height(x[0])]);
    for lane in lanes {
        let color = style.lane(lane.index);
        if let Some(&[now]) = lane.iterate_now().as_deref() {
            pen.line([[now, rail], [now, height(now)]], Stroke::solid(color.faded(0.5), 1.0));
            pen.badge([now, height(now)], lane.index, 6.0, color);
        }
    }
    pen.finish(path::summary(scene, lanes) + &of_guides)
}

fn draw_components(pen: &mut Pen, model: &Model, rows: impl Iterator<Item = usize>) {
    let stroke = Stroke::solid(pen.style.muted().faded(0.22), 0.9);
    for index in rows {
        pen.line(graph(pen.frame().x, 48, &|x| component(model, index, x)), stroke);
    }
}

fn draw_data(pen: &mut Pen, scene: &Scene, rail: f64) {
    let (style, frame) = (scene.style, pen.frame());
    if let ProblemSpec::StreamingMean { mean, sd, .. } = scene.problem.spec {
        let bell = |x: f64| frame.y.at(0.11 * libm::exp(-0.5 * (x - mean) * (x - mean) / (sd * sd)));
        let base = [[frame.x.high, frame.y.low], [frame.x.low, frame.y.low]];
        pen.area(graph(frame.x, 120, &bell).into_iter().chain(base), style.highlight().faded(0.3));
        pen.label([mean + 1.2 * sd, frame.y.at(0.05)], "the stream", style.muted());
    }
    let minimisers: Vec<(usize, f64)> = component_minimisers(scene.problem).collect();
    let Some(model) = scene.problem.data().filter(|_| !minimisers.is_empty()) else { return };
    if let Some(region) = region_of_confusion(scene.problem) {
        pen.block(region, frame.y, style.highlight().faded(0.16));
        pen.label([frame.x.clamp(region.low), frame.y.at(0.38)], "region of confusion", style.ink());
    }
    draw_components(pen, model, spread_indices(minimisers.len(), 30).map(|place| minimisers[place].0));
    pen.level(rail, Stroke::solid(style.muted().faded(0.6), 1.0));
    for (index, at) in spread_indices(minimisers.len(), 400).map(|place| minimisers[place]) {
        pen.badge([at, rail], 0, 3.8, style.muted());
        pen.grip(Grip::Row(index), [at, rail], [at, rail]);
    }
}

fn draw_lane(pen: &mut Pen, scene: &Scene, trail: &Trail, rail: f64, height: &dyn Fn(f64) -> f64) {
    let (lane, color, frame) = (trail.lane, scene.style.lane(trail.lane.index), pen.frame());
    let on_graph = |x: f64| [x, height(x)];
    if let (Some(radius), Some(optimum)) = (landmarks::noise_ball(lane), &scene.plane.optimum) {
        pen.block(Span::around(optimum[0], radius), frame.y, color.faded(0.08));
        pen.label([optimum[0] + radius, frame.y.at(0.7)], "noise ball", color);
    }
    // The cloud is spread up a strip so that its density shows.
    landmarks::draw_cloud(pen, lane, &|point, run| {
        [point[0], frame.y.at(0.74 + 0.14 * (run as f64 * 0.618_034).fract())]
    });
    if let Some((exact, (record, ..))) =
        lane.prediction.expectation.as_ref().and_then(|exact| Some((exact, lane.glide(exact.gap.len())?)))
    {
        let (mean, spread, level) =
            (exact.mean(record, 0), 2.0 * exact.covariance(record, 0, 0).max(0.0).sqrt(), frame.y.at(0.71));
        pen.line([[mean - spread, level], [mean + spread, level]], Stroke::solid(scene.style.ink(), 1.8));
        pen.badge([mean, level], 0, 3.2, scene.style.ink());
        pen.label([mean, frame.y.at(0.62)], "exact mean ± 2 s.d.", scene.style.ink());
    }
    if let Some(model) = scene.problem.data() {
        for row in lane.lit_rows().into_iter().take(12) {
            pen.line(graph(frame.x, 64, &|x| component(model, row, x)), Stroke::solid(color.faded(0.5), 2.2));
            if model.loss.kind == crate::scenario::Loss::Squared {
                pen.badge([model.target(row) / model.row(row)[0], rail], lane.index, 5.5, color);
            }
        }
    }
    if let Some(pass) = constructions::pass_of(scene, lane) {
        // Steps along one line would hide each other, so time runs down the plot.
        constructions::draw_pass(pen, scene, pass, &|x, done| [x[0], frame.y.at(0.88 - 0.35 * done)]);
    }
    if let Some([from, to]) = constructions::gradient_step(scene, lane) {
        constructions::draw_gradient_step(pen, on_graph(from[0]), [to[0], height(from[0])]);
    }
    let (Some(record), Some(now)) = (lane.record(), lane.iterate_now()) else { return };
    trail.draw_latest(pen, on_graph(now[0]), Stroke::solid(color.faded(0.75), 1.6));
    for &hop in &trail.points[trail.first_vivid()..=record] {
        pen.marker(hop, lane.index, 2.8, color);
    }
    if let Some(&[average]) = lane.vector_now(&lane.trace.average_x).as_deref() {
        pen.hollow(on_graph(average), lane.index, 6.0, color);
        pen.label(on_graph(average), "average", color);
    }
    if let Some(step) = lane.anatomy {
        super::anatomy::draw_on_line(pen, scene, lane, step, frame.y.at(0.5));
    }
}
