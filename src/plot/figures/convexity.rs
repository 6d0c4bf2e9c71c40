//! A chord, a tangent and two parabolas on the graph of a function of one unknown.

use crate::base::number::short;
use crate::base::vector::{largest, smallest};
use crate::plot::Scene;
use crate::plot::ink::{Align, Color, Grip, Pen, Point, Span, Stroke};
use crate::problem::Problem;
use crate::scenario::Guide;

/// The graph must pass a line by this share of the plot's height to count as crossing it.
const ROUNDING: f64 = 1e-9;

/// `curve` samples `height` across the plot. Returns sentences for the figure's summary.
pub fn draw(pen: &mut Pen, scene: &Scene, curve: &[Point], height: &dyn Fn(f64) -> f64) -> String {
    let (problem, start) = (scene.problem, scene.scenario.start[0]);
    let touch = [start, height(start)];
    let slope = problem.gradient_at(&[start])[0] + problem.outline.regulariser.slope(start);
    let model = |curvature: f64, x: f64| touch[1] + (x - start) * (slope + 0.5 * curvature * (x - start));
    let mut summary = String::new();
    if scene.shows_guide(Guide::Parabolas) {
        summary += &draw_parabolas(pen, problem, curve, start, &model);
    }
    if scene.shows_guide(Guide::Tangent) {
        summary += &draw_tangent(pen, curve, start, slope, &|x| model(0.0, x));
    }
    if scene.shows_guide(Guide::Chord) {
        let end = scene.scenario.view.chord_end_in(scene.window, start);
        summary += &draw_chord(pen, curve, [touch, [end, height(end)]], height);
    }
    summary
}

/// The stretches of `curve` on one side of `line`, each with its ends on the line. `side` is 1 above and −1 below.
fn stretches(curve: &[Point], line: &dyn Fn(f64) -> f64, side: f64, tolerance: f64) -> Vec<Vec<Point>> {
    let excess = |[x, y]: Point| side * (y - line(x)) - tolerance;
    let mut stretches = vec![];
    let mut stretch: Vec<Point> =
        curve.first().copied().filter(|&first| excess(first) > 0.0).into_iter().collect();
    for pair in curve.windows(2) {
        let (before, after) = (excess(pair[0]), excess(pair[1]));
        if (before > 0.0) != (after > 0.0) && (before - after).is_finite() {
            let x = pair[0][0] + (pair[1][0] - pair[0][0]) * before / (before - after);
            stretch.push([x, line(x)]);
        }
        if after > 0.0 {
            stretch.push(pair[1]);
        } else if !stretch.is_empty() {
            stretches.push(std::mem::take(&mut stretch));
        }
    }
    stretches.push(stretch);
    stretches.retain(|stretch| stretch.len() > 1);
    stretches
}

fn shade(pen: &mut Pen, stretch: &[Point], line: &dyn Fn(f64) -> f64, color: Color) {
    let ends = [stretch[stretch.len() - 1][0], stretch[0][0]].map(|x| [x, line(x)]);
    pen.area(stretch.iter().copied().chain(ends), color);
}

/// Marks where the graph is on the `side` of `line` that convexity forbids. Returns whether it is anywhere.
fn mark_breaches(pen: &mut Pen, curve: &[Point], line: &dyn Fn(f64) -> f64, side: f64, name: &str) -> bool {
    let (warning, y) = (pen.style.warning(), pen.frame().y);
    let breaches = stretches(curve, line, side, ROUNDING * y.length());
    for breach in &breaches {
        // The region under a tangent can be large, and can hold the one over a chord.
        shade(pen, breach, line, warning.faded(if side > 0.0 { 0.25 } else { 0.09 }));
        pen.line(breach.iter().copied(), Stroke::solid(warning, 3.4));
    }
    let depth = |point: &&Point| side * (point[1] - line(point[0]));
    if let Some(&deepest) = breaches.iter().flatten().max_by(|a, b| depth(a).total_cmp(&depth(b))) {
        pen.chief_label(deepest, name, warning);
    }
    !breaches.is_empty()
}

/// The point of a guide's line that is well inside the plot and farthest from the graph, where a name is unambiguous.
fn place_for_name(pen: &Pen, curve: &[Point], line: &dyn Fn(f64) -> f64, side: f64) -> Option<Point> {
    let (across, up) = (pen.frame().x.padded(-0.12, -0.12), pen.frame().y.padded(-0.1, -0.14));
    let inside = curve.iter().filter(|&&[x, y]| across.contains(x) && up.contains(line(x)) && y.is_finite());
    // Where the line lies on the graph, `side` settles which end is taken.
    let room = |&&[x, y]: &&Point| (y - line(x)).abs() / up.length() + 1e-6 * side * across.fraction(x);
    inside.max_by(|a, b| room(a).total_cmp(&room(b))).map(|&[x, _]| [x, line(x)])
}

fn draw_tangent(pen: &mut Pen, curve: &[Point], start: f64, slope: f64, line: &dyn Fn(f64) -> f64) -> String {
    if !line(start).is_finite() {
        return " There is no tangent at x₀.".into();
    }
    let (color, x) = (pen.style.lane(2), pen.frame().x);
    let dips = mark_breaches(pen, curve, line, -1.0, "below the tangent");
    pen.line([x.low, x.high].map(|x| [x, line(x)]), Stroke::solid(color, 2.0));
    if let Some(at) = place_for_name(pen, curve, line, 1.0) {
        pen.chief_label(at, "tangent", color);
    }
    format!(
        " The tangent has slope {}, and the graph {} it.",
        short(slope),
        if dips { "dips below" } else { "stays above" }
    )
}

fn draw_chord(pen: &mut Pen, curve: &[Point], [from, to]: [Point; 2], height: &dyn Fn(f64) -> f64) -> String {
    let (color, ink) = (pen.style.lane(3), pen.style.ink());
    let line = |x: f64| from[1] + (to[1] - from[1]) * (x - from[0]) / (to[0] - from[0]);
    let [left, right] = if from[0] < to[0] { [from, to] } else { [to, from] };
    let mut under = vec![left];
    under.extend(curve.iter().filter(|point| left[0] < point[0] && point[0] < right[0]));
    under.push(right);
    for stretch in stretches(&under, &line, -1.0, 0.0) {
        shade(pen, &stretch, &line, color.faded(0.1));
    }
    let rises = mark_breaches(pen, &under, &line, 1.0, "above the chord");
    pen.line([from, to], Stroke::solid(color, 2.0));

    let middle = from[0].midpoint(to[0]);
    let (on_chord, on_graph) = ([middle, from[1].midpoint(to[1])], [middle, height(middle)]);
    pen.line([on_chord, on_graph], Stroke::solid(ink, 1.2));
    pen.badge(on_chord, 0, 3.6, color);
    pen.badge(on_graph, 0, 3.6, ink);
    pen.label(on_chord, &format!("mean of F: {}", short(on_chord[1])), color);
    pen.label(on_graph, &format!("F at the mean: {}", short(on_graph[1])), ink);

    // Where F has no value the handle waits at the foot of the plot, so that it can be dragged back.
    let handle = [to[0], if to[1].is_finite() { pen.frame().y.clamp(to[1]) } else { pen.frame().y.at(0.05) }];
    pen.handle(handle, Grip::ChordEnd, color);
    pen.chief_label(handle, "y", color);
    format!(
        " The chord runs to {}, and the graph {} it. At its middle the chord is {} and the graph is {}. The up and down arrows move its end.",
        short(to[0]),
        if rises { "rises above" } else { "stays below" },
        short(on_chord[1]),
        short(on_graph[1])
    )
}

/// The least and greatest F″ over `curve`'s span. A kink makes one of them infinite.
fn curvatures_in_view(problem: &Problem, curve: &[Point]) -> [f64; 2] {
    let places: Vec<f64> = curve.iter().filter(|point| point[1].is_finite()).map(|point| point[0]).collect();
    let curvatures: Vec<f64> = places.iter().map(|&x| problem.hessian(&[x])[(0, 0)]).collect();
    let slopes: Vec<f64> = places.iter().map(|&x| problem.gradient_at(&[x])[0]).collect();
    let (mut least, mut most) = (smallest(curvatures.iter().copied()), largest(curvatures));
    // Between two samples, a smooth slope changes at about a rate that F″ has at some sample.
    let fastest = 2.0 * least.abs().max(most.abs()) + ROUNDING;
    for (places, slopes) in places.windows(2).zip(slopes.windows(2)) {
        let rate = (slopes[1] - slopes[0]) / (places[1] - places[0]);
        if rate > fastest {
            most = f64::INFINITY;
        } else if rate < -fastest {
            least = f64::NEG_INFINITY;
        }
    }
    [least, most]
}

fn draw_parabolas(
    pen: &mut Pen,
    problem: &Problem,
    curve: &[Point],
    start: f64,
    model: &dyn Fn(f64, f64) -> f64,
) -> String {
    let (color, frame) = (pen.style.lane(1), pen.frame());
    let ([least, most], scope) = if problem.outline.convex {
        let smoothness = problem.constants.smoothness.filter(|_| problem.outline.regulariser.is_zero());
        ([problem.constants.strong_convexity, smoothness.unwrap_or(f64::INFINITY)], "")
    } else {
        (curvatures_in_view(problem, curve), " in view")
    };
    let lower = if least < 0.0 { "least curvature" } else { "μ" };
    let mut summary = String::new();
    let mut notes = 0.0;
    for (name, curvature, side) in [("L", most, -1.0), (lower, least, 1.0)] {
        if !curvature.is_finite() {
            let note = format!("no {name}: the graph has a kink");
            notes += 1.0;
            let at = [frame.across.middle(), frame.down.low + (0.9 + 1.4 * notes) * pen.style.em()];
            pen.pixel_text(at, &note, Align::Center, color);
            summary += &format!(" There is {note}.");
            continue;
        }
        let parabola = |x: f64| model(curvature, x);
        // A steep parabola is sampled only where it is in the plot.
        let slope = (model(0.0, start + frame.x.length()) - model(0.0, start)).abs() / frame.x.length();
        let reach = 2.0 * slope / curvature.abs() + (2.0 * frame.y.length() / curvature.abs()).sqrt();
        let span = Span { low: frame.x.low.max(start - reach), high: frame.x.high.min(start + reach) };
        let points = (0..=120).map(|index| span.at(f64::from(index) / 120.0)).map(|x| [x, parabola(x)]);
        pen.line(points, if side < 0.0 { Stroke::solid(color, 1.8) } else { Stroke::dashed(color, 1.8) });
        let label = format!("{name} = {}{scope}", short(curvature));
        if let Some(at) = place_for_name(pen, curve, &parabola, side) {
            pen.chief_label(at, &label, color);
        }
        summary += &format!(" A parabola touches at x₀ with {label}.");
    }
    summary
}
