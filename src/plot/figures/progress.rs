//! The shared plot: every lane's gap, or another quantity, over time.

use super::clock::Clock;
use super::curves::{Curve, Kind, LaneCurves, RESIDUE, is_value_axis_log, lane_curves, plotted_quantity};
use super::ghosts::{Ghost, ghosts};
use super::legend::Legend;
use super::over_time::{chart, draw_head, draw_past, lane_tag, sketch};
use super::scale::{Scale, Scaling, room_for_hidden_run};
use super::sheet::Sheet;
use super::zoom::{held_spans, steered_range};
use super::{changes, level, readout, stopping};
use crate::base::number::grouped;
use crate::base::vector::largest;
use crate::plot::ink::{Figure, Pen, Point, Span, Stroke, Tag, last_inside};
use crate::plot::wording::lane_sentences;
use crate::plot::{LaneScene, Scene};
use crate::scenario::{Choice, Quantity, Range};

/// Where a lane's curves go in the plot.
#[derive(Clone, Copy)]
struct Layout<'a> {
    clock: Clock,
    x: Span,
    scale: &'a Scale,
}

impl Layout<'_> {
    fn points(self, lane: &LaneScene, values: impl Iterator<Item = f64>) -> Vec<Point> {
        self.clock.curve(lane, values.map(|value| self.scale.height(value)))
    }

    /// A bound may speak of some steps only, and is drawn through those.
    fn known_points(self, lane: &LaneScene, values: &[f64]) -> Vec<Point> {
        let mut points = self.points(lane, values.iter().copied());
        points.retain(|point| !point[1].is_nan());
        points
    }
}

pub fn draw<'a>(scene: &'a Scene<'a>, lanes: &[&LaneScene], sheet: Sheet) -> Figure {
    let (clock, all, ghosts) = (Clock::new(scene), lane_curves(scene), ghosts(scene));
    let quantity = plotted_quantity(scene.scenario.view.quantity, scene.problem);
    let (x, scale) = axes_for(scene, &all, &ghosts, sheet.pointing.held.map(|held| held.y));
    let layout = Layout { clock, x, scale: &scale };
    let ghost_points = |ghost: &Ghost| {
        Layout { clock: ghost.clock, ..layout }.points(ghost.lane, ghost.values.iter().copied())
    };
    let leading: Vec<Vec<Point>> =
        all.iter().map(|curves| layout.points(curves.lane, curves.leading().iter().copied())).collect();
    let mut tags: Vec<Tag> =
        lanes.iter().zip(&leading).map(|(lane, curve)| noted_tag(scene, lane, curve, layout)).collect();
    if let ([first] | [first, _], true) = (&all[..], scene.shows_future) {
        tags.extend(bound_tags(scene, first, layout));
    }
    for ghost in ghosts.iter().filter(|ghost| !ghost.name.is_empty()) {
        let (end, color) =
            (last_inside(x, scale.span, &ghost_points(ghost)), ghost.color.mixed(scene.style.ink(), 0.35));
        tags.push(Tag {
            name: ghost.name.clone(),
            note: String::new(),
            color,
            end,
            marker: Some(ghost.lane.index),
        });
    }
    let legend = Legend::new(scene, &all, sheet);
    let mut pen = chart(scene, sheet, layout.x, &scale, legend.height() + 0.5 * scene.style.em(), &tags);
    legend.draw(&mut pen);
    for curves in all.iter().filter(|curves| curves.shows(Kind::Band) && scene.shows_future) {
        draw_band(&mut pen, scene, curves.lane, usize::MAX, layout);
    }
    for ghost in &ghosts {
        pen.curve(ghost_points(ghost), Stroke::solid(ghost.color, 2.0));
    }
    draw_limits(&mut pen, &all, layout);
    let mut runs = vec![];
    for curves in &all {
        for curve in curves.shown().filter(|curve| !curve.kind.is_theory()) {
            let points = layout.points(curves.lane, curve.values.iter().copied());
            let stroke =
                curve.kind.stroke_in_company(scene.style.lane(curves.lane.index), curves.is_run_outshone());
            sketch(&mut pen, scene, &points, stroke);
            runs.push((curves.lane, points, stroke));
        }
    }
    pen.end_backdrop();

    for curves in all.iter().filter(|curves| curves.shows(Kind::Band) && !scene.shows_future) {
        draw_band(&mut pen, scene, curves.lane, curves.lane.position as usize + 1, layout);
    }
    for (lane, points, stroke) in runs {
        draw_past(&mut pen, lane, &points, stroke);
    }
    for curves in &all {
        for curve in curves.shown().filter(|curve| curve.kind.is_theory() && curve.kind != Kind::Limit) {
            draw_theory(&mut pen, scene, curves.lane, curve, layout);
        }
    }
    let of_marks = level::draw(&mut pen, scene, &all, clock, &scale)
        + &stopping::draw(&mut pen, scene, &all, quantity, clock, &scale);
    for (lane, curve) in lanes.iter().zip(&leading) {
        changes::draw_over_time(&mut pen, lane, clock);
        draw_head(&mut pen, lane, curve);
    }
    // Pointing at the names reads the values at the end.
    let hover = sheet.pointing.hover.map(|[across, down]| [across.min(pen.frame().across.high), down]);
    if let Some(hover) = hover.filter(|&hover| pen.frame().covers(hover)) {
        readout::draw(&mut pen, &all, clock, &scale, hover);
    }
    pen.finish(summary(scene, lanes, quantity, &scale) + &of_marks + &ghost_sentences(&ghosts, &scale))
}

/// The curve that carries a lane's name, in shares of the frame's width and height.
pub fn leading_shape<'a>(scene: &'a Scene<'a>, lane: usize) -> Vec<Point> {
    let all = lane_curves(scene);
    let (x, scale) = axes_for(scene, &all, &ghosts(scene), None);
    let layout = Layout { clock: Clock::new(scene), x, scale: &scale };
    let points = all.get(lane).map_or(vec![], |curves| layout.known_points(curves.lane, curves.leading()));
    let shares = points.into_iter().map(|[x, y]| [layout.x.fraction(x), scale.span.fraction(y)]);
    shares.filter(|share| share[0].is_finite()).collect()
}

/// Of the time and of the value, in the plot's coordinates.
pub fn progress_spans<'a>(scene: &'a Scene<'a>) -> [Span; 2] {
    let (x, scale) = axes_for(scene, &lane_curves(scene), &ghosts(scene), None);
    [x, scale.span]
}

/// The range that holds the axes as they are.
pub fn progress_range<'a>(scene: &'a Scene<'a>) -> Range {
    steered_range(scene, &|_, span| span)
}

/// `dragged` is the span of values that a drag keeps.
fn axes_for(scene: &Scene, all: &[LaneCurves], ghosts: &[Ghost], dragged: Option<Span>) -> (Span, Scale) {
    let [times, values] = held_spans(scene);
    let span_of = |scene: &Scene| Clock::new(scene).span(scene, &scene.lanes.iter().collect::<Vec<_>>());
    let fitted = || {
        Span::of([scene].into_iter().chain(&scene.pins).map(span_of).flat_map(|span| [span.low, span.high]))
    };
    (times.unwrap_or_else(fitted), scale_for(scene, all, ghosts, values.or(dragged)))
}

fn summary(scene: &Scene, lanes: &[&LaneScene], quantity: Quantity, scale: &Scale) -> String {
    let mut summary = format!("{} by {}.", quantity.label(), scene.scenario.view.against.label());
    summary += &lane_sentences(lanes, &|lane, record| scale.describe(lane.trace.measured[record]));
    for lane in lanes.iter().filter(|lane| scene.shows_future && lane.ensemble.diverged > 0) {
        let (diverged, runs) = (grouped(lane.ensemble.diverged as u64), grouped(scene.scenario.runs));
        summary += &format!(" {}: {diverged} of {runs} runs diverged.", lane.name);
    }
    summary
}

fn ghost_sentences(ghosts: &[Ghost], scale: &Scale) -> String {
    let sentence = |ghost: &Ghost| {
        let name = if ghost.name.is_empty() { ghost.lane.name } else { &ghost.name };
        Some(format!(" Pinned: {name}, ending at {}.", scale.describe(*ghost.values.last()?)))
    };
    ghosts.iter().filter_map(sentence).collect()
}

fn noted_tag(scene: &Scene, lane: &LaneScene, curve: &[Point], layout: Layout) -> Tag {
    let y = layout.scale.span;
    let note = match lane.ensemble.diverged {
        _ if !scene.shows_future => String::new(),
        0 if curve.last().is_some_and(|end| end[1] > y.high || end[1] < y.low) => "(off scale)".into(),
        0 => String::new(),
        count => format!("({} diverged)", grouped(count as u64)),
    };
    Tag { note, ..lane_tag(scene, lane, curve, layout.x, y) }
}

/// Where a lane has several bounds, says which is which.
fn bound_tags(scene: &Scene, curves: &LaneCurves, layout: Layout) -> Vec<Tag> {
    let bounds: Vec<&Curve> = curves.shown().filter(|curve| curve.kind.is_bound()).collect();
    let mut tags = vec![];
    for bound in bounds.iter().filter(|_| bounds.len() > 1) {
        let end = last_inside(layout.x, layout.scale.span, &layout.known_points(curves.lane, &bound.values));
        if end.is_some() {
            let color = scene.style.muted();
            tags.push(Tag { name: bound.name.into(), note: String::new(), color, end, marker: None });
        }
    }
    tags
}

fn scale_for(scene: &Scene, all: &[LaneCurves], ghosts: &[Ghost], held: Option<Span>) -> Scale {
    let quantity = plotted_quantity(scene.scenario.view.quantity, scene.problem);
    let mut values: Vec<f64> = ghosts.iter().flat_map(|ghost| &ghost.values).copied().collect();
    let mut usual =
        ghosts.iter().filter_map(|ghost| ghost.values.first()).fold(0.0, |most, &first| first.max(most));
    for curves in all {
        let lane = curves.lane;
        for curve in curves.shown() {
            let visible = scene.visible(lane, &curve.values);
            if curve.kind.is_bound() {
                // A bound's start is shown; after that it is free to leave.
                values.extend(visible.iter().find(|value| value.is_finite()));
            } else if curve.kind == Kind::Run && curves.is_run_outshone() {
                // Its chance dips need not stretch the axis.
                let stretches = visible.chunks(visible.len() / 40 + 1);
                values.extend(stretches.map(|stretch| largest(stretch.iter().copied())));
            } else {
                values.extend(visible);
            }
        }
        if curves.shows(Kind::Band) {
            values.extend(
                scene
                    .visible(lane, &lane.ensemble.raw)
                    .iter()
                    .flat_map(|summary| <[f64; 2]>::from(summary.band)),
            );
        }
        // A diverging lane leaves by the top, and does not flatten the others.
        let has_diverged = scene.is_seen_to_diverge(lane) || scene.shows_future && lane.ensemble.diverged > 0;
        let typical = if curves.shows(Kind::Run) { &lane.trace.measured } else { curves.leading() };
        let sizes =
            scene.visible(lane, typical).iter().map(|value| value.abs()).filter(|size| size.is_finite());
        usual = sizes.take(if has_diverged { 1 } else { usize::MAX }).fold(usual, f64::max);
    }
    let is_log = is_value_axis_log(scene);
    let ceiling = if usual > 0.0 { usual * if is_log { 1e3 } else { 2.0 } } else { f64::MAX };
    let floor = if quantity == Quantity::Gap { scene.problem.optimum.floor } else { 0.0 };
    let trusts_zero = floor == 0.0 || scene.problem.quadratic.is_some();
    let floor = if values.contains(&RESIDUE) { floor.max(RESIDUE) } else { floor };
    values.extend(room_for_hidden_run(scene, usual, is_log));
    values.extend(scene.scenario.view.epsilon.filter(|&level| level > floor));
    Scale::new(&values, Scaling { is_log, ceiling, floor, trusts_zero, held })
}

/// The spread of an ensemble: a band, or some of its runs.
fn draw_band(pen: &mut Pen, scene: &Scene, lane: &LaneScene, records: usize, layout: Layout) {
    if scene.scenario.view.single_runs {
        let stroke = Kind::single_run(pen.style.lane(lane.index));
        for run in 1..lane.ensemble.kept_runs() {
            pen.curve(layout.points(lane, lane.ensemble.values_of(run).take(records)), stroke);
        }
        return;
    }
    let summaries = || lane.ensemble.raw.iter().take(records);
    let lower = layout.points(lane, summaries().map(|summary| summary.band.0));
    let upper = layout.points(lane, summaries().map(|summary| summary.band.1));
    pen.band(lower, upper, Kind::Band.stroke(pen.style.lane(lane.index)).color);
}

/// A limit is the problem's, so lanes that have the same one share it.
fn draw_limits(pen: &mut Pen, all: &[LaneCurves], layout: Layout) {
    let style = pen.style;
    // It is opaque, so that it gets no darker where several lie.
    let stroke = Kind::Limit.stroke(style.ink());
    let stroke = Stroke { color: style.paper().mixed(style.ink(), stroke.color.alpha), ..stroke };
    for curves in all {
        for curve in curves.shown().filter(|curve| curve.kind == Kind::Limit) {
            pen.curve(layout.known_points(curves.lane, &curve.values), stroke);
        }
    }
}

/// Theory is known ahead of the run, so all of it is drawn, unless that would answer a question.
fn draw_theory(pen: &mut Pen, scene: &Scene, lane: &LaneScene, curve: &Curve, layout: Layout) {
    // A closed form lies on its run, and would vanish in the run's colour.
    let color = if curve.kind == Kind::ClosedForm { scene.style.ink() } else { scene.style.lane(lane.index) };
    let known = if scene.shows_future { usize::MAX } else { lane.position as usize + 1 };
    let points = layout.known_points(lane, &curve.values[..known.min(curve.values.len())]);
    pen.curve(points, curve.kind.stroke(color));
}
