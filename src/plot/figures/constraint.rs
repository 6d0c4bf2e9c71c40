//! The constraint's set, where it meets the plane or the line that is drawn. What lies outside it is veiled.

use crate::base::vector::squared_norm;
use crate::plot::Scene;
use crate::plot::ink::{Frame, Pen, Point, Span, Stroke, rectangle};
use crate::scenario::Constraint;
use std::f64::consts::PI;

fn edge_stroke(pen: &Pen) -> Stroke {
    Stroke::solid(pen.style.ink().faded(0.85), 1.8)
}

fn veil(pen: &mut Pen, outline: impl IntoIterator<Item = Point>) {
    pen.area(outline, pen.style.paper().mixed(pen.style.muted(), 0.25).faded(0.55));
}

/// Anticlockwise and closed. An open side of a box lies outside the frame.
fn outline(pen: &Pen, scene: &Scene, constraint: Constraint) -> Vec<Point> {
    if let Constraint::Ball { radius } = constraint {
        let elsewhere = squared_norm(&scene.plane.point_at([0.0; 2]));
        let radius = (radius * radius - elsewhere).max(0.0).sqrt();
        // The corners crowd towards the middle of the view, so that the edge is round at any zoom.
        let Frame { x, y, .. } = pen.frame();
        let (towards, seen) =
            (libm::atan2(y.middle(), x.middle()), ((x.length() + y.length()) / radius).min(3.0));
        let corner = |part: i32| {
            let share = f64::from(part) / 80.0;
            let (sin, cos) = libm::sincos(towards + seen * share + (PI - seen) * share.powi(9));
            [radius * cos, radius * sin]
        };
        return (-80..=80).map(corner).collect();
    }
    let (lower, upper) = constraint.range();
    let within = |span: Span| {
        let wide = span.padded(0.1, 0.1);
        Span { low: wide.clamp(lower), high: wide.clamp(upper) }
    };
    let mut corners = rectangle(within(pen.frame().x), within(pen.frame().y));
    corners.push(corners[0]);
    corners
}

pub fn draw_in_plane(pen: &mut Pen, scene: &Scene) {
    let Some(constraint) = scene.problem.outline.regulariser.constraint else { return };
    let edge = outline(pen, scene, constraint);
    let reach = |span: Span, axis: usize| {
        Span::of(edge.iter().map(|at| at[axis]).chain([span.low, span.high])).padded(0.1, 0.1)
    };
    let around = rectangle(reach(pen.frame().x, 0), reach(pen.frame().y, 1));
    // The hole is joined to the outer ring by a cut of no width.
    veil(pen, around.iter().chain(&around[..1]).chain(edge.iter().rev()).copied());
    pen.line(edge.iter().copied(), edge_stroke(pen));
    // The name goes where the edge is farthest from the action.
    let (frame, goal) = (pen.frame(), scene.plane.project(&scene.plane.anchor));
    let shares = [0.25, 0.5, 0.75];
    let places = edge.windows(2).flat_map(|ends| {
        shares.map(|t| [0, 1].map(|axis| ends[0][axis] + t * (ends[1][axis] - ends[0][axis])))
    });
    let is_well_inside =
        |at: &Point| frame.x.padded(-0.1, -0.1).contains(at[0]) && frame.y.padded(-0.1, -0.1).contains(at[1]);
    let start = scene.plane.project(&scene.scenario.start);
    let clearance = |at: &Point| {
        [goal, start]
            .map(|other| (at[0] - other[0]).hypot(at[1] - other[1]))
            .into_iter()
            .fold(f64::MAX, f64::min)
    };
    if let Some(at) = places.filter(is_well_inside).max_by(|a, b| clearance(a).total_cmp(&clearance(b))) {
        pen.label(at, &constraint.text(), pen.style.ink());
    }
}

pub fn draw_on_line(pen: &mut Pen, scene: &Scene) {
    let Some(constraint) = scene.problem.outline.regulariser.constraint else { return };
    let (frame, (lower, upper)) = (pen.frame(), constraint.range());
    for (side, far) in [(lower, frame.x.low), (upper, frame.x.high)] {
        veil(pen, rectangle(Span { low: frame.x.clamp(side), high: far }, frame.y));
        if frame.x.contains(side) {
            pen.upright(side, edge_stroke(pen));
        }
    }
}
