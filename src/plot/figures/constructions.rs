//! What is drawn over a trajectory to explain it: the gradient's step, a pass against a full step, and dropout's objective.

use super::plane_frame::ellipse;
use crate::base::number::{grouped, short};
use crate::base::vector::plus;
use crate::plot::ink::{Pen, Point, Stroke};
use crate::plot::{LaneScene, Scene};
use crate::scenario::{Guide, StepRule};
use crate::theory::Pass;

const MOST_ARROWS: usize = 30;
const DROPOUT_LEVELS: u32 = 4;

fn halfway(from: Point, to: Point) -> Point {
    [from[0].midpoint(to[0]), from[1].midpoint(to[1])]
}

/// The iterate x at the playhead, and x − α∇f(x).
pub fn gradient_step(scene: &Scene, lane: &LaneScene) -> Option<[Vec<f64>; 2]> {
    let record = lane.record().filter(|_| scene.shows_guide(Guide::Gradient))?;
    let (trace, rule) = (&lane.trace, &lane.experiment.lane.step);
    let (x, k) = (trace.iterate(record), trace.k[record]);
    if let StepRule::Backtracking { .. } = rule {
        // A search's α shows only in the step that it took.
        let is_plain_step =
            trace.k.get(record + 1) == Some(&(k + 1)) && scene.problem.outline.regulariser.is_zero();
        return is_plain_step.then(|| [x.to_vec(), trace.iterate(record + 1).to_vec()]);
    }
    let mut gradient = vec![0.0; x.len()];
    match &scene.problem.quadratic {
        Some(form) => form.gradient(x, &mut gradient),
        None => scene.problem.gradient(x, &mut gradient),
    }
    Some([x.to_vec(), plus(x, -lane.experiment.step_sizes().at(k), &gradient)])
}

pub fn draw_gradient_step(pen: &mut Pen, from: Point, to: Point) {
    let ink = pen.style.ink();
    pen.arrow(from, to, Stroke::solid(ink, 2.4));
    pen.chief_label(halfway(from, to), "−α∇f", ink);
}

/// The pass that is to be drawn on this lane's trajectory.
pub fn pass_of<'a>(scene: &'a Scene, lane: &LaneScene) -> Option<&'a Pass> {
    scene.inspection.pass.as_ref().filter(|_| lane.index == scene.scenario.view.focus)
}

/// `place` is given a vector and the share of the pass that is done there.
pub fn draw_pass(pen: &mut Pen, scene: &Scene, pass: &Pass, place: &dyn Fn(&[f64], f64) -> Point) {
    let (color, ink, warning) =
        (pen.style.lane(scene.scenario.view.focus), pen.style.ink(), pen.style.warning());
    let last = pass.points.len() - 1;
    let points: Vec<Point> =
        pass.points.iter().enumerate().map(|(index, x)| place(x, index as f64 / last as f64)).collect();
    let full = place(&pass.full_step, 1.0);
    pen.arrow(points[0], full, Stroke::solid(ink, 2.0));
    if last <= MOST_ARROWS {
        for pair in points.windows(2) {
            pen.arrow(pair[0], pair[1], Stroke::solid(color, 2.0));
        }
    } else {
        pen.line(points.iter().copied(), Stroke::solid(color, 2.0));
    }
    pen.line([full, points[last]], Stroke::solid(warning, 2.6));
    pen.badge(points[last], 0, 2.6, warning);
    pen.badge(full, 0, 2.6, warning);
    pen.chief_label(halfway(full, points[last]), "error αε", warning);
    pen.chief_label(halfway(points[0], full), "−αn∇f", ink);
    // The steps are named where they stray farthest from the full step's line.
    let stray = |point: &&Point| {
        ((point[0] - points[0][0]) * (full[1] - points[0][1])
            - (point[1] - points[0][1]) * (full[0] - points[0][0]))
            .abs()
    };
    let named = points[..last].iter().max_by(|a, b| stray(a).total_cmp(&stray(b))).unwrap_or(&points[0]);
    pen.label(*named, &format!("{} steps", grouped(scene.problem.outline.rows as u64)), color);
}

pub fn pass_sentence(pass: &Pass) -> String {
    format!(
        " The pass from step {} ends {} away from one full step.",
        grouped(pass.first_step),
        short(pass.miss())
    )
}

/// Level sets of the mean of f over the coordinates that are dropped, in the slice through its minimiser.
pub fn draw_dropout(pen: &mut Pen, scene: &Scene, lane: &LaneScene) {
    let (Some(form), Some(limit)) = (&scene.problem.quadratic, &lane.prediction.dropout_limit) else {
        return;
    };
    if !scene.shows_guide(Guide::Dropout) || !scene.shows_future || lane.index != scene.scenario.view.focus {
        return;
    }
    let [a, b] = scene.plane.axes;
    let [xx, xy, yy] = [(a, a), (a, b), (b, b)]
        .map(|(i, j)| form.dropout_curvature(lane.experiment.lane.dropout as usize, i, j));
    // Two conjugate radii of the ellipse uᵀMu = 1.
    let height = 1.0 / (yy - xy * xy / xx).sqrt();
    let (first, second) = ([1.0 / xx.sqrt(), 0.0], [-height * xy / xx, height]);
    let extent = libm::hypot(first[0], second[0]).max(height);
    let (center, color) = (scene.plane.project(limit), scene.style.lane(lane.index));
    for level in 1..=DROPOUT_LEVELS {
        let scale = 0.7 * scene.window.radius * f64::from(level) / f64::from(DROPOUT_LEVELS) / extent;
        let [first, second] = [first, second].map(|radius| radius.map(|entry| scale * entry));
        pen.line(ellipse(center, first, second), Stroke::dashed(color.faded(0.6), 1.2));
        if level == DROPOUT_LEVELS {
            let top = [center[0] + second[0], center[1] + second[1]];
            let bottom = [center[0] - second[0], center[1] - second[1]];
            pen.label(
                if pen.frame().y.contains(top[1]) { top } else { bottom },
                "dropout's objective",
                color,
            );
        }
    }
}
