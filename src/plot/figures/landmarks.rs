//! Marks that trajectories in one and in two unknowns share.

use crate::plot::ink::{Grip, Pen, Point, Stroke};
use crate::plot::{LaneScene, Scene};
use crate::problem::{Nature, Objective, Stationary};

/// The start, the optimum, stationary points and dropout's limit. `place` says where a vector is drawn.
pub fn draw(pen: &mut Pen, scene: &Scene, lanes: &[&LaneScene], place: &dyn Fn(&[f64]) -> Point) {
    let (ink, problem) = (scene.style.ink(), scene.problem);
    let start = place(&scene.scenario.start);
    if problem.outline.regulariser.allows(&scene.scenario.start) {
        draw_start(pen, start);
    } else {
        let projected = place(&scene.scenario.feasible_start());
        pen.arrow(start, projected, Stroke::dashed(ink.faded(0.7), 1.3));
        pen.handle(start, Grip::Start, ink);
        pen.chief_label(projected, "x₀", ink);
    }
    let stationary = match &problem.objective {
        Objective::Function(function) => &function.stationary[..],
        _ => &[],
    };
    let (marked, named) = worth_marking(scene, lanes, &|x| pen.frame().covers(pen.frame().pixel(place(x))));
    for (number, point) in marked.iter().enumerate() {
        let is_global = problem.optimum.points.contains(&point.x);
        let (kind, name) = match point.nature {
            Nature::Minimum => (0, if is_global { "minimum" } else { "local minimum" }),
            Nature::Flat => (1, "flat"),
            Nature::Maximum => (2, "local maximum"),
            Nature::Saddle => (3, "saddle"),
        };
        if is_global {
            pen.star(place(&point.x), ink)
        } else {
            pen.hollow(place(&point.x), kind, 5.5, ink)
        }
        if number < named {
            pen.label(place(&point.x), name, ink);
        }
    }
    if let (Some(optimum), []) = (&scene.plane.optimum, stationary) {
        if let ([flat], 2) = (&problem.optimum.flat_directions[..], optimum.len()) {
            let normal = place(flat);
            let ends = pen.span_of_line(
                [-normal[1], normal[0]],
                normal[0] * place(optimum)[1] - normal[1] * place(optimum)[0],
            );
            pen.line(ends, Stroke::dashed(ink.faded(0.6), 1.4));
        }
        pen.star(place(optimum), ink);
        pen.chief_label(place(optimum), "x*", ink);
    }
    for lane in lanes {
        if let Some(limit) = lane.prediction.dropout_limit.as_ref().filter(|_| scene.shows_future) {
            pen.star(place(limit), scene.style.lane(lane.index));
            pen.label(place(limit), "dropout's limit", scene.style.lane(lane.index));
        }
    }
}

/// The stationary points in view, and how many of the first to name. In a crowd, the lanes' own and the minima matter.
fn worth_marking(
    scene: &Scene,
    lanes: &[&LaneScene],
    is_in_view: &dyn Fn(&[f64]) -> bool,
) -> (Vec<Stationary>, usize) {
    const MOST_NAMED: usize = 6;
    const MOST_MARKED: usize = 30;
    let Objective::Function(function) = &scene.problem.objective else { return (vec![], 0) };
    let mut marked: Vec<Stationary> = vec![];
    for lane in lanes
        .iter()
        .filter(|lane| scene.shows_future && lane.trace.len() > 1 && scene.problem.optimum.value.is_none())
    {
        let reached = function.stationary_near(lane.trace.iterate(lane.trace.len() - 1));
        marked.extend(reached.filter(|point| is_in_view(&point.x) && !point.is_among(&marked)));
    }
    let own = marked.len();
    let mut others: Vec<&Stationary> =
        function.stationary.iter().filter(|point| is_in_view(&point.x) && !point.is_among(&marked)).collect();
    let is_crowded = own + others.len() > MOST_NAMED;
    if own + others.len() > MOST_MARKED {
        others.retain(|point| point.nature == Nature::Minimum);
    }
    marked.extend(others.into_iter().cloned());
    let named = if is_crowded { own } else { marked.len() };
    (marked, named)
}

pub fn draw_start(pen: &mut Pen, at: Point) {
    pen.handle(at, Grip::Start, pen.style.ink());
    pen.chief_label(at, "x₀", pen.style.ink());
}

/// The radius of the smallest ball that a theorem gives.
pub fn noise_ball(lane: &LaneScene) -> Option<f64> {
    lane.prediction.bounds.iter().filter_map(|(theorem, _)| theorem.ball).reduce(f64::min).map(f64::sqrt)
}

/// `place` is given each run's position and number.
pub fn draw_cloud(pen: &mut Pen, lane: &LaneScene, place: &dyn Fn(Point, usize) -> Point) {
    let Some((from, to, t)) = lane.glide(lane.ensemble.raw.len()) else { return };
    let runs = lane.ensemble.cloud(from).iter().zip(lane.ensemble.cloud(to));
    let points = runs
        .enumerate()
        .map(|(run, (a, b))| place([0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])), run));
    let opacity = if lane.ensemble.cloud_runs > 300 { 0.4 } else { 0.6 };
    pen.specks(points, 1.7, pen.style.lane(lane.index).faded(opacity));
}
