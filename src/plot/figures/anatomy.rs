//! One step, drawn with the steps that could have been taken instead.

use super::plane_frame::{plane_pen, row_line};
use super::sheet::Sheet;
use crate::base::number::grouped;
use crate::base::number::vector_text;
use crate::base::vector::{dot, plus};
use crate::method::Detail;
use crate::plot::ink::{Axis, Color, Figure, Pen, Point, Span, Stroke, draw_axes};
use crate::plot::{LaneScene, Scene};
use crate::run::Anatomy;
use crate::scenario::Window;

/// The step by itself, framed to fit, with every part named.
pub fn close_up(scene: &Scene, lane: &LaneScene, step: &Anatomy, sheet: Sheet) -> Figure {
    let mut points = vec![step.from.clone(), step.to.clone(), step.gradient_step.clone()];
    points.extend(step.unshrunk.clone());
    points.extend(step.alternatives.iter().flat_map(|alternatives| alternatives.points.clone()));
    for detail in &step.details {
        match detail {
            Detail::Momentum(carried) => points.push(plus(&step.from, 1.0, carried)),
            Detail::Correction(correction) => points.push(plus(&step.to, step.alpha, correction)),
            Detail::Rejected(trials) => {
                points.extend(trials.iter().rev().take(2).map(|(_, point)| point.clone()))
            }
            _ => {}
        }
    }
    let extent = |axis: usize| {
        let values = || points.iter().map(|point| point[axis]);
        Span { low: crate::base::vector::smallest(values()), high: crate::base::vector::largest(values()) }
    };
    let [x, y] = scene.plane.axes.map(extent);
    let least = 1e-12 * (x.middle().abs() + y.middle().abs()) + 1e-200;
    let radius = (0.68 * (x.length() * (sheet.size[1] / sheet.size[0]).min(1.0)).max(y.length())).max(least);
    let mut pen = plane_pen(sheet, Window { center: [x.middle(), y.middle()], radius }, scene.style);
    draw_axes(&mut pen, Axis::Linear, Axis::Linear, f64::NEG_INFINITY);
    super::constraint::draw_in_plane(&mut pen, scene);
    draw(&mut pen, scene, lane, step, true);
    pen.finish(format!(
        "Step {} goes from {} to {}.",
        grouped(step.k),
        vector_text(&step.from),
        vector_text(&step.to)
    ))
}

pub fn draw(pen: &mut Pen, scene: &Scene, lane: &LaneScene, step: &Anatomy, is_named: bool) {
    let (color, ink, muted) = (scene.style.lane(lane.index), scene.style.ink(), scene.style.muted());
    let place = |x: &[f64]| scene.plane.project(x);
    let (from, to) = (place(&step.from), place(&step.to));
    let mut names: Vec<(Point, &str, Color)> = vec![(to, "this step", color)];
    for point in step.alternatives.iter().flat_map(|alternatives| &alternatives.points) {
        pen.line([from, place(point)], Stroke::solid(color.faded(0.13), 0.9));
        pen.dot(place(point), 2.4, color.faded(0.55));
    }
    for detail in &step.details {
        match detail {
            Detail::Projection(row) => {
                draw_projection(pen, scene, step, *row, color.faded(if is_named { 0.45 } else { 0.0 }))
            }
            Detail::Momentum(carried) => {
                let coasted = place(&plus(&step.from, 1.0, carried));
                pen.arrow(from, coasted, Stroke::solid(muted, 1.8));
                pen.arrow(coasted, to, Stroke::dashed(muted, 1.3));
                names.push((coasted, "momentum", muted));
            }
            Detail::Correction(correction) => {
                let plain = place(&plus(step.unshrunk.as_ref().unwrap_or(&step.to), step.alpha, correction));
                pen.arrow(from, plain, Stroke::dashed(muted, 1.3));
                pen.arrow(plain, step.unshrunk.as_deref().map_or(to, place), Stroke::solid(muted, 1.8));
                names.push((plain, "before correction", muted));
            }
            Detail::Snapshot(snapshot) => {
                pen.hollow(place(snapshot), 3, 6.0, ink);
                pen.label(place(snapshot), "snapshot", ink);
            }
            Detail::Rejected(trials) => {
                pen.line(
                    trials.iter().map(|(_, point)| place(point)).chain([to]),
                    Stroke::dashed(scene.style.warning().faded(0.7), 1.2),
                );
                trials.iter().for_each(|(_, point)| pen.hollow(place(point), 0, 4.5, scene.style.warning()));
                names.extend(
                    trials.last().map(|(_, point)| (place(point), "rejected", scene.style.warning())),
                );
            }
            Detail::Term(..) | Detail::Ages(_) => {}
        }
    }
    if let Some(unshrunk) = step.unshrunk.as_deref().map(place).filter(|&unshrunk| unshrunk != to) {
        let is_projection = scene.problem.outline.regulariser.l1 == 0.0;
        pen.arrow(from, unshrunk, Stroke::dashed(color.faded(0.7), 1.5));
        pen.hollow(unshrunk, 0, 4.0, muted);
        pen.arrow(unshrunk, to, Stroke::solid(scene.style.highlight(), 2.2));
        names.push((
            unshrunk,
            if is_projection { "before the projection" } else { "before the prox" },
            muted,
        ));
    }
    pen.arrow(from, to, Stroke::solid(color, 2.8));
    if let Some(alternatives) = &step.alternatives {
        pen.ring(place(&alternatives.mean), 6.0, Stroke::solid(color, 2.0));
        names.push((
            place(&alternatives.mean),
            if alternatives.is_complete { "mean step" } else { "sample mean" },
            color,
        ));
    }
    let (true_step, taken) = (pen.frame().pixel(place(&step.gradient_step)), pen.frame().pixel(to));
    if (true_step[0] - taken[0]).hypot(true_step[1] - taken[1]) > 0.5 {
        pen.arrow(from, place(&step.gradient_step), Stroke::solid(ink, 1.6));
        names.push((place(&step.gradient_step), "gradient step", ink));
    }
    if is_named {
        pen.badge(from, lane.index, 4.5, color);
        names.into_iter().for_each(|(at, name, color)| pen.label(at, name, color));
    }
}

/// The row's line, and the right angle where the step meets it.
fn draw_projection(pen: &mut Pen, scene: &Scene, step: &Anatomy, row: usize, line_color: Color) {
    let Some(model) = scene.problem.data().filter(|model| model.width == 2 && scene.plane.axes == [0, 1])
    else {
        return;
    };
    pen.line(row_line(pen, model, row), Stroke::solid(line_color, 3.0));
    let (normal, residual) = (model.row(row), model.residual(row, &step.from));
    let foot = plus(&step.from, -residual * model.facts(row).inverse_squared_norm, normal);
    let (frame, length) = (pen.frame(), dot(normal, normal).sqrt());
    let side = (10.0 * pen.style.scale * frame.x.length() / frame.across.length())
        .min(0.6 * residual.abs() / length);
    let up = [0, 1].map(|axis| side * residual.signum() * normal[axis] / length);
    let corner =
        |along: f64, out: f64| [foot[0] - along * up[1] + out * up[0], foot[1] + along * up[0] + out * up[1]];
    pen.line([corner(1.0, 0.0), corner(1.0, 1.0), corner(0.0, 1.0)], Stroke::solid(scene.style.ink(), 1.3));
}

/// The same for one unknown, along the height `level`.
pub fn draw_on_line(pen: &mut Pen, scene: &Scene, lane: &LaneScene, step: &Anatomy, level: f64) {
    let (color, ink) = (scene.style.lane(lane.index), scene.style.ink());
    let lower = level - 0.06 * pen.frame().y.length();
    if let Some(alternatives) = &step.alternatives {
        alternatives.points.iter().for_each(|point| pen.dot([point[0], level], 3.0, color.faded(0.45)));
        pen.ring([alternatives.mean[0], level], 6.0, Stroke::solid(color, 2.0));
        pen.label([alternatives.mean[0], level], "possible steps, and their mean", color);
        pen.arrow([step.from[0], lower], [step.gradient_step[0], lower], Stroke::solid(ink, 1.6));
        pen.label([step.gradient_step[0], lower], "gradient step", ink);
    }
    if let Some(&[unshrunk]) = step.unshrunk.as_deref().filter(|&unshrunk| unshrunk != step.to) {
        let upper = 2.0 * level - lower;
        pen.arrow([step.from[0], level], [unshrunk, upper], Stroke::dashed(color.faded(0.7), 1.5));
        pen.arrow([unshrunk, upper], [step.to[0], upper], Stroke::solid(scene.style.highlight(), 2.2));
    }
    pen.arrow([step.from[0], level], [step.to[0], level], Stroke::solid(color, 2.8));
}
