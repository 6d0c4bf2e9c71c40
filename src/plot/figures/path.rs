//! Trajectories over the objective's contours, at equal aspect.

use super::curves::Kind;
use super::plane_frame::{ellipse, plane_pen, row_line};
use super::sheet::Sheet;
use super::surface::{has_surface, surface_pen};
use super::trail::{Trail, draw_settled, thinning_note, tint, unbroken_records};
use super::{anatomy, changes, constraint, constructions, ghosts, landmarks};
use crate::base::number::vector_text;
use crate::base::vector::dot;
use crate::plot::ink::{Align, Axis, Figure, Frame, Grip, Pen, Point, Stroke, draw_axes, shortened};
use crate::plot::rows::{lines_shown, rows_as_lines};
use crate::plot::wording::{lane_sentences, unknown_name};
use crate::plot::{LaneScene, Scene};
use crate::scenario::{View, Window};

/// A path longer than this many widths of the plot is a tangle, of which only the first and latest steps are bold.
const TANGLE: f64 = 4.0;
const VIVID_IN_A_TANGLE: usize = 15;
/// A run of no more records than this has a marker on each.
const MOST_MARKED: usize = 121;

pub fn draw<'a>(scene: &Scene, lanes: &[&'a LaneScene<'a>], sheet: Sheet) -> Figure {
    let (style, plane, rows) = (scene.style, scene.plane, rows_as_lines(scene.problem));
    let is_flat = !has_surface(scene.problem, &scene.scenario.view);
    let mut pen = if is_flat { plane_pen(sheet, scene.window, style) } else { surface_pen(scene, sheet) };
    // Where the rows are drawn they are the subject, and the contours give way.
    scene.contours.draw(&mut pen, if rows.is_some() { 0.42 } else { 0.6 });
    if is_flat {
        draw_axes(&mut pen, Axis::Linear, Axis::Linear, f64::NEG_INFINITY);
    }
    if scene.problem.outline.regulariser.l1 > 0.0 {
        let kink = Stroke::solid(style.muted().faded(0.55), 1.0);
        pen.upright(0.0, kink);
        pen.level(0.0, kink);
    }
    if let Some(model) = rows {
        let (opacity, width) = match model.count() {
            ..=8 => (0.95, 1.5),
            9..=40 => (0.65, 1.0),
            _ => (0.28, 1.0),
        };
        for index in lines_shown(model) {
            let ends = row_line(&pen, model, index);
            pen.line(ends, Stroke::solid(style.muted().faded(opacity), width));
            pen.grip(Grip::Row(index), ends[0], ends[1]);
        }
    }
    constraint::draw_in_plane(&mut pen, scene);
    draw_widest_direction(&mut pen, scene);
    if is_flat {
        name_axes(&mut pen, scene);
    }
    note_thinning(&mut pen, scene, lanes);
    for lane in lanes {
        constructions::draw_dropout(&mut pen, scene, lane);
    }
    ghosts::draw_paths(&mut pen, scene, lanes);
    for lane in lanes.iter().filter(|_| scene.scenario.view.single_runs && scene.shows_future) {
        draw_single_runs(&mut pen, lane);
    }
    let trails: Vec<Trail> = lanes.iter().map(|lane| trail_of(&pen, scene, lane)).collect();
    for trail in trails.iter().filter(|_| scene.shows_future) {
        // All of the run, and not just its future, so that it stays the same from frame to frame.
        trail.draw(&mut pen, 0..=usize::MAX, Stroke::solid(tint(style, trail.lane.index, 0.36), 1.0));
    }
    draw_settled(&mut pen, scene, &trails);
    pen.end_backdrop();

    for lane in lanes {
        draw_spread(&mut pen, scene, lane, lane.index == lanes[0].index);
    }
    for trail in &trails {
        draw_lane(&mut pen, scene, trail, lanes.len() == 1);
        changes::draw_on_path(&mut pen, scene, trail.lane, &trail.points);
    }
    for lane in lanes {
        if let Some(pass) = constructions::pass_of(scene, lane) {
            constructions::draw_pass(&mut pen, scene, pass, &|x, _| plane.project(x));
        }
        if let Some([from, to]) = constructions::gradient_step(scene, lane) {
            constructions::draw_gradient_step(&mut pen, plane.project(&from), plane.project(&to));
        }
    }
    landmarks::draw(&mut pen, scene, lanes, &|x| plane.project(x));
    for lane in lanes {
        if let Some(step) = lane.anatomy {
            anatomy::draw(&mut pen, scene, lane, step, false);
        }
        if let Some(now) = lane.iterate_now().map(|x| plane.project(&x)) {
            pen.badge(now, lane.index, 5.5, style.lane(lane.index));
            if lanes.len() > 1 && lane.position >= 1.0 {
                pen.chief_label(now, lane.name, style.lane(lane.index));
            }
        }
    }
    pen.finish(summary(scene, lanes))
}

/// The ray that logistic descent turns towards on separable data.
fn draw_widest_direction(pen: &mut Pen, scene: &Scene) {
    let Some(&[across, up]) = scene.problem.optimum.widest.as_deref() else { return };
    let (ink, Window { center, radius }) = (scene.style.ink(), scene.window);
    let along =
        |distance: f64| scene.plane.project(&[across, up]).map(|entry| entry * distance / across.hypot(up));
    let nearest = dot(&along(1.0), &center).max(0.0);
    pen.line([[0.0; 2], along(nearest + 4.0 * radius)], Stroke::dashed(ink.faded(0.7), 1.4));
    pen.label(along(nearest + 0.7 * radius), "maximum margin", ink);
}

pub fn summary(scene: &Scene, lanes: &[&LaneScene]) -> String {
    let optimum = scene
        .plane
        .optimum
        .as_ref()
        .map_or(String::new(), |x| format!(" The optimum is {}.", vector_text(x)));
    let positions =
        lane_sentences(lanes, &|lane, record| format!("x is {}", vector_text(lane.trace.iterate(record))));
    let pass = lanes.iter().find_map(|lane| constructions::pass_of(scene, lane));
    let pass = pass.map_or(String::new(), constructions::pass_sentence);
    let [around, above] = scene.scenario.view.turn.unwrap_or(View::USUAL_TURN).map(f64::round);
    let surface = match has_surface(scene.problem, &scene.scenario.view) {
        true => format!(" on the objective's surface, turned by {around}° and seen from {above}° above,"),
        false => String::new(),
    };
    format!("Trajectory{surface} from {}.{optimum}{positions}{pass}", vector_text(&scene.scenario.start))
}

fn name_axes(pen: &mut Pen, scene: &Scene) {
    let (Frame { across, down, .. }, em, muted) = (pen.frame(), pen.style.em(), pen.style.muted());
    let name = |axis: usize| {
        let name = unknown_name(&scene.problem.spec, &scene.problem.outline, scene.plane.axes[axis]);
        shortened(&name, across.length() - 0.8 * em, em)
    };
    let (left, foot) = (across.low + 0.4 * em, down.high - 0.8 * em);
    pen.pixel_text([across.high - 0.4 * em, foot], &name(0), Align::Right, muted);
    pen.pixel_text([left, down.low + 0.8 * em], &name(1), Align::Left, muted);
    if scene.problem.dimension() > 2 {
        let through = if scene.plane.optimum.is_some() { "slice through x*" } else { "slice through x₀" };
        let size = pen.style.small();
        if !pen.write([left, foot], through, size, Align::Left, muted) {
            pen.write([left, down.low + 2.0 * em], through, size, Align::Left, muted);
        }
    }
}

pub fn note_thinning(pen: &mut Pen, scene: &Scene, lanes: &[&LaneScene]) {
    let (Frame { across, down, .. }, style) = (pen.frame(), pen.style);
    let at = [across.high - 0.4 * style.em(), down.low + 0.8 * style.em()];
    thinning_note(scene, lanes).map(|note| pen.write(at, note, style.small(), Align::Right, style.muted()));
}

fn projected(scene: &Scene, vectors: &[f64]) -> Vec<Point> {
    vectors.chunks_exact(scene.problem.dimension()).map(|x| scene.plane.project(x)).collect()
}

/// Whether a cloud, an average or one pass is the subject, and the run only its setting.
fn is_outshone(scene: &Scene, lane: &LaneScene) -> bool {
    !lane.trace.average_x.is_empty()
        || scene.scenario.runs > 1
        || constructions::pass_of(scene, lane).is_some()
}

fn bold_stroke(scene: &Scene, lane: &LaneScene) -> Stroke {
    let color = scene.style.lane(lane.index);
    if is_outshone(scene, lane) { Stroke::solid(color.faded(0.5), 1.3) } else { Stroke::solid(color, 2.0) }
}

fn trail_of<'a>(pen: &Pen, scene: &Scene, lane: &'a LaneScene<'a>) -> Trail<'a> {
    let points = projected(scene, &lane.trace.x);
    let is_tangled = pen.is_longer(scene.visible(lane, &points), TANGLE);
    let vivid = if is_tangled { VIVID_IN_A_TANGLE } else { usize::MAX };
    let strength = if is_outshone(scene, lane) { 0.42 } else { 0.6 };
    let between = projected(scene, &lane.trace.between);
    Trail { lane, points, between, vivid, faded: Stroke::solid(tint(scene.style, lane.index, strength), 1.0) }
}

fn is_tangled(trail: &Trail) -> bool {
    trail.vivid == VIVID_IN_A_TANGLE
}

fn draw_lane(pen: &mut Pen, scene: &Scene, trail: &Trail, is_alone: bool) {
    let (lane, color) = (trail.lane, scene.style.lane(trail.lane.index));
    let (Some(record), Some(now)) = (lane.record(), lane.iterate_now()) else { return };
    if let Some(model) = rows_as_lines(scene.problem) {
        for row in lane.lit_rows() {
            pen.line(row_line(pen, model, row), Stroke::solid(color.faded(0.3), 4.5));
        }
    }
    let bold = bold_stroke(scene, lane);
    trail.draw_latest(pen, scene.plane.project(&now), bold);
    if is_tangled(trail) {
        trail.draw(pen, 0..=trail.first_vivid().min(trail.vivid), bold);
    } else if lane.checkpoints.len() <= MOST_MARKED && !is_outshone(scene, lane) {
        for &corner in &trail.points[..=record] {
            pen.marker(corner, lane.index, 2.5, color);
        }
    }
    let (averages, _) = lane.split(&projected(scene, &lane.trace.average_x));
    if let Some(&average) = averages.last() {
        draw_joined_or_dotted(pen, lane, &averages, Kind::Average.stroke(color));
        pen.hollow(average, lane.index, 5.5, color);
        if is_alone {
            pen.label(average, "average", color);
        }
    }
}

/// `points` are one for each record so far, and then the one at the playhead.
fn draw_joined_or_dotted(pen: &mut Pen, lane: &LaneScene, points: &[Point], stroke: Stroke) {
    let unbroken = unbroken_records(lane);
    let is_whole = unbroken == lane.checkpoints.len();
    let (joined, dotted) = points.split_at(if is_whole { points.len() } else { unbroken.min(points.len()) });
    pen.line(joined.iter().copied(), stroke);
    pen.specks(dotted.iter().copied(), 0.5 * stroke.width, stroke.color);
}

/// The first steps of some of the other runs.
fn draw_single_runs(pen: &mut Pen, lane: &LaneScene) {
    let (ensemble, stroke) = (lane.ensemble, Kind::single_run(pen.style.lane(lane.index)));
    let records = unbroken_records(lane).min(ensemble.raw.len()).min(MOST_MARKED);
    for run in 1..ensemble.kept_runs().min(ensemble.cloud_runs) {
        pen.line((0..records).map(|record| ensemble.cloud(record)[run]), stroke);
    }
}

/// The ensemble's cloud, and what theory says of it.
fn draw_spread(pen: &mut Pen, scene: &Scene, lane: &LaneScene, is_named: bool) {
    let (color, ink, [a, b]) = (scene.style.lane(lane.index), scene.style.ink(), scene.plane.axes);
    landmarks::draw_cloud(pen, lane, &|point, _| point);
    if let (Some(radius), Some(optimum)) = (landmarks::noise_ball(lane), &scene.plane.optimum) {
        let center = scene.plane.project(optimum);
        let circle = ellipse(center, [radius, 0.0], [0.0, radius]);
        pen.area(circle.clone(), color.faded(0.06));
        pen.line(circle, Stroke::dashed(color, 1.6));
        pen.label([center[0] + 0.7 * radius, center[1] + 0.71 * radius], "noise ball", color);
    }
    let Some(exact) = &lane.prediction.expectation else { return };
    let Some((from, to, t)) = lane.glide(exact.gap.len()) else { return };
    let now = |value: &dyn Fn(usize) -> f64| value(from) + t * (value(to) - value(from));
    let center = [a, b].map(|axis| now(&|record| exact.mean(record, axis)));
    let means = (0..=from).map(|record| [exact.mean(record, a), exact.mean(record, b)]);
    let means: Vec<Point> = means.chain([center]).collect();
    draw_joined_or_dotted(pen, lane, &means, Stroke { width: 1.8, ..Kind::Exact.stroke(ink) });
    // Twice the covariance's Cholesky factor maps the unit circle to the two-sigma ellipse.
    let [xx, xy, yy] = [(a, a), (a, b), (b, b)].map(|(i, j)| now(&|record| exact.covariance(record, i, j)));
    let width = xx.max(0.0).sqrt();
    let shear = if width > 0.0 { xy / width } else { 0.0 };
    let height = (yy - shear * shear).max(0.0).sqrt();
    pen.line(
        ellipse(center, [2.0 * width, 2.0 * shear], [0.0, 2.0 * height]),
        Stroke::solid(ink.faded(0.8), 1.5),
    );
    pen.badge(center, 0, 3.2, ink);
    if from > 0 && is_named {
        let rise = yy.max(0.0).sqrt();
        let top = [center[0] + if rise > 0.0 { 2.0 * xy / rise } else { 0.0 }, center[1] + 2.0 * rise];
        pen.label(top, "exact mean ± 2 s.d.", ink);
    }
}
