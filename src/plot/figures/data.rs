//! Data space: the points, with each lane's boundary or fit, and the sampled point lit.

use super::regions::Response;
use super::sheet::Sheet;
use crate::base::matrix::solve_definite;
use crate::base::number::vector_text;
use crate::base::number::{grouped, short, subscript};
use crate::base::vector::{add_scaled, dot, spread_indices};
use crate::plot::ink::{
    Align, Axis, Color, Figure, Grip, Key, NAME_ROW, Pen, Point, Span, Stroke, TICK_ROW, draw_axes,
    left_margin, name_across, shortened, text_width,
};
use crate::plot::wording::{class_names, class_of, lane_sentences};
use crate::plot::{LaneScene, Scene};
use crate::problem::{Model, Network, Problem};
use crate::scenario::{Guide, Loss, ProblemSpec};
use nalgebra::DMatrix;

const MOST_POINTS: usize = 1000;
/// As many as [`draw_point`] can tell apart.
const MOST_CLASSES: usize = 8;

struct DataView<'a> {
    problem: &'a Problem,
    model: &'a Model,
    network: Option<&'a Network>,
    /// The place of the first feature in a row.
    first: usize,
    features: usize,
}

impl DataView<'_> {
    fn is_regression(&self) -> bool {
        self.model.loss.kind == Loss::Squared
    }

    /// A regression on several features is drawn as fitted against observed values.
    fn is_fitted(&self) -> bool {
        self.is_regression() && self.features > 1
    }

    fn position(&self, index: usize, x: &[f64]) -> Point {
        let (row, target) = (self.model.row(index), self.model.target(index));
        match self.features {
            1 => [row[self.first], target],
            _ if self.is_fitted() => {
                [target, self.network.map_or_else(|| dot(row, x), |network| network.output(row, x))]
            }
            _ => [row[self.first], row[self.first + 1]],
        }
    }

    /// The plane that best fits a score of more than two features, over the points that are drawn.
    fn fitted_score(&self, weights: &[f64]) -> Option<[f64; 3]> {
        let (mut gram, mut moments) = ([0.0; 9], [0.0; 3]);
        for row in spread_indices(self.model.count(), MOST_POINTS).map(|index| self.model.row(index)) {
            let seen = [row[self.first], row[self.first + 1], 1.0];
            gram.chunks_exact_mut(3).zip(seen).for_each(|(sums, entry)| add_scaled(sums, entry, &seen));
            add_scaled(&mut moments, dot(row, weights), &seen);
        }
        solve_definite(&DMatrix::from_column_slice(3, 3, &gram), &moments, 1e-12)?.try_into().ok()
    }

    /// Each class's score as (weight across, weight up, constant).
    fn scores(&self, x: &[f64]) -> Vec<[f64; 3]> {
        let affine = |weights: &[f64]| {
            if self.features > 2 {
                return self.fitted_score(weights).unwrap_or_default();
            }
            let second = weights.get(self.first + 1).copied().unwrap_or(0.0);
            [weights[self.first], second, if self.first == 1 { weights[0] } else { 0.0 }]
        };
        let other_class = (self.model.loss.kind != Loss::Softmax).then_some([0.0; 3]);
        other_class.into_iter().chain(x.chunks(self.model.width).map(affine)).collect()
    }

    /// Each point's vertical miss from the line with the weights `x`.
    fn draw_residuals(&self, pen: &mut Pen, x: &[f64], color: Color) {
        let width = if self.model.count() > 100 { 0.7 } else { 1.5 };
        for index in spread_indices(self.model.count(), MOST_POINTS) {
            let point = self.position(index, x);
            pen.line(
                [point, [point[0], dot(self.model.row(index), x)]],
                Stroke::solid(color.faded(0.6), width),
            );
        }
    }

    /// The lines that the maximum-margin boundary keeps clear to, where the score is ±1.
    fn draw_widest(&self, pen: &mut Pen, stroke: Stroke) {
        let Some(widest) = &self.problem.optimum.widest else { return };
        self.draw_model(pen, widest, stroke);
        if self.features > 2 || self.problem.outline.degree > 1 {
            return;
        }
        let [across, up, constant] = self.scores(widest)[1];
        let [near, far] = [1.0, -1.0].map(|level| pen.span_of_line([across, up], level - constant));
        pen.area([near[0], near[1], far[1], far[0]], pen.style.highlight().faded(0.2));
        let [from, to] = pen.span_of_line([across, up], -constant);
        let mut places = (0..=40)
            .map(|part| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(part) / 40.0));
        let frame = pen.frame();
        if let Some(at) =
            places.find(|at| frame.x.contains(at[0]) && frame.y.padded(-0.1, -0.1).contains(at[1]))
        {
            pen.label(at, "maximum margin", pen.style.ink());
        }
    }

    /// A table's held-out rows, faintly.
    fn draw_held_out(&self, pen: &mut Pen, radius: f64) {
        let (ProblemSpec::Table(_), Some(model)) = (&self.problem.spec, &self.problem.held_out) else {
            return;
        };
        let view = Self { model, ..*self };
        for index in spread_indices(model.count(), MOST_POINTS) {
            let (pixel, class) = (pen.frame().pixel(view.position(index, &[])), view.class_of(index));
            if pen.frame().covers(pixel) {
                draw_point(pen, pixel, class, radius, 0.3);
            }
        }
    }

    fn class_of(&self, index: usize) -> usize {
        if self.is_regression() { 1 } else { class_of(self.model, index) }
    }

    fn draw_model(&self, pen: &mut Pen, x: &[f64], stroke: Stroke) {
        if self.problem.outline.degree > 1 {
            let mut response = Response::new(self.problem, self.model, x);
            if self.is_regression() {
                return response.draw_curve(pen, stroke);
            }
            // The last class's border is part of the others'.
            let classes = (self.model.outputs - 1).max(1);
            return (0..classes).for_each(|class| response.field(pen, class).draw_border(pen, stroke));
        }
        let scores = self.scores(x);
        if self.is_regression() {
            let (span, [slope, _, level]) = (pen.frame().x, scores[1]);
            return pen.line([span.low, span.high].map(|a| [a, level + slope * a]), stroke);
        }
        for (a, b) in (0..scores.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            draw_border(pen, &scores, a, b, stroke);
        }
    }
}

/// The stretch of the line where classes `a` and `b` tie, on which no other class beats them.
fn draw_border(pen: &mut Pen, scores: &[[f64; 3]], a: usize, b: usize, stroke: Stroke) {
    let lead = |other: &[f64; 3]| [0, 1, 2].map(|term| scores[a][term] - other[term]);
    let [across, up, constant] = lead(&scores[b]);
    let ends = pen.span_of_line([across, up], -constant);
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (_, other) in scores.iter().enumerate().filter(|&(class, _)| class != a && class != b) {
        let [first, last] = ends.map(|end| dot(&lead(other), &[end[0], end[1], 1.0]));
        match (first < 0.0, last < 0.0) {
            (true, true) => return,
            (true, false) => enter = enter.max(first / (first - last)),
            (false, true) => leave = leave.min(first / (first - last)),
            (false, false) => {}
        }
    }
    if enter < leave {
        pen.line(
            [enter, leave].map(|t| [0, 1].map(|axis| ends[0][axis] + t * (ends[1][axis] - ends[0][axis]))),
            stroke,
        );
    }
}

/// Classes differ by shape and shade alone, because colour means a lane.
fn draw_point(pen: &mut Pen, pixel: Point, class: usize, radius: f64, opacity: f64) {
    let (kind, shade) = [(0, 0.0), (0, 0.8), (2, 0.4), (1, 0.0), (3, 0.8), (1, 0.4), (2, 0.0), (3, 0.0)]
        [class % MOST_CLASSES];
    pen.pixel_marker(
        pixel,
        kind,
        radius,
        pen.style.ink().faded(opacity * if shade == 0.0 { 0.75 } else { shade }),
    );
    if shade == 0.0 {
        pen.pixel_marker(pixel, kind, radius - 1.1, pen.style.paper());
    }
}

pub fn draw(scene: &Scene, model: &Model, lanes: &[&LaneScene], sheet: Sheet) -> Figure {
    let (style, em, first) = (scene.style, scene.style.em(), usize::from(scene.problem.outline.intercept));
    let view = DataView {
        problem: scene.problem,
        model,
        network: scene.problem.network(),
        first,
        features: scene.problem.outline.features,
    };
    let shown =
        || spread_indices(model.count(), if view.is_fitted() { MOST_POINTS / 4 } else { MOST_POINTS });
    let extent = |axis: usize| {
        Span::of(shown().map(|index| view.position(index, &scene.plane.anchor)[axis])).padded(0.1, 0.1)
    };
    // With one feature the classes lie on rows.
    let has_rows = view.features == 1 && !view.is_regression();
    let (x, y) = (extent(0), extent(usize::from(!view.is_fitted())));
    // A polynomial swings beyond its points.
    let y = if view.is_regression() && scene.problem.outline.degree > 1 { y.padded(0.2, 0.2) } else { y };
    let (y, y_axis) = if has_rows { (y.padded(0.3, 0.3), Axis::Bare) } else { (y, Axis::Linear) };
    // The names stand outside the frame, where they hide no points.
    let (x_name, y_name) = axis_names(scene, &view);
    let y_name = shortened(&y_name, 0.6 * sheet.size[0], style.small());
    let classes: Vec<String> =
        class_names(scene.problem).iter().take(MOST_CLASSES).map(|name| shortened(name, 7.0, 1.0)).collect();
    let classes: Vec<&str> = classes.iter().map(String::as_str).collect();
    let key =
        Key::new(&classes, Key::MARKER, text_width(&y_name, style.small()) + 1.5 * em, sheet.size[0], style);
    let top = key.height().max(1.25 * em) + 4.0;
    let frame = sheet.frame([left_margin(y_axis, y, style), top, 10.0, (TICK_ROW + NAME_ROW) * em], x, y);
    let is_equal =
        !view.is_regression() && view.features > 1 && (0.1..10.0).contains(&(x.length() / y.length()));
    let frame = sheet.pointing.held.unwrap_or(if is_equal { frame.with_equal_aspect() } else { frame });
    let mut pen = sheet.pen(frame, style);
    pen.write([6.0, 0.65 * em], &y_name, style.small(), Align::Left, style.muted());
    name_across(&mut pen, &x_name);
    for class in 0..classes.len() {
        if let Some(sample) = key.write_name(&mut pen, class, style.muted()) {
            draw_point(&mut pen, sample, class, 3.7, 1.0);
        }
    }
    let iterates: Vec<_> = lanes.iter().map(|lane| lane.iterate_now()).collect();
    let is_curved = view.network.is_some() || scene.problem.outline.degree > 1;
    let field_of = |x: &Option<Vec<f64>>| {
        (is_curved && !view.is_regression() && model.outputs == 1).then_some(())?;
        Some(Response::new(scene.problem, model, x.as_ref()?).field(&pen, 0))
    };
    let fields: Vec<_> = iterates.iter().map(field_of).collect();
    if let [Some(field)] = &fields[..] {
        field.draw_regions(&mut pen, style.lane(lanes[0].index));
    }
    draw_axes(&mut pen, Axis::Linear, y_axis, f64::NEG_INFINITY);
    let radius = if model.count() > 300 { 2.3 } else { 3.7 };
    let guide = Stroke::dashed(style.ink().faded(0.6), 1.3);
    if view.is_fitted() {
        pen.line([[x.low; 2], [x.high; 2]], guide);
    } else {
        view.draw_widest(&mut pen, guide);
        view.draw_held_out(&mut pen, radius);
        for (index, at) in shown()
            .map(|index| (index, view.position(index, &[])))
            .filter(|&(_, at)| frame.covers(frame.pixel(at)))
        {
            draw_point(&mut pen, frame.pixel(at), view.class_of(index), radius, 1.0);
            pen.grip(Grip::Row(index), at, at);
        }
        scene.plane.optimum.iter().for_each(|optimum| view.draw_model(&mut pen, optimum, guide));
    }
    // Regions lie under the points, and move.
    if fields.iter().all(Option::is_none) {
        pen.end_backdrop();
    }

    for ((lane, now), field) in lanes.iter().zip(iterates).zip(fields) {
        let (Some(now), color) = (now, style.lane(lane.index)) else { continue };
        if view.is_fitted() {
            for (index, at) in shown().map(|index| (index, view.position(index, &now))) {
                pen.marker(at, lane.index, 2.6, color.faded(0.7));
                pen.grip(Grip::Row(index), at, at);
            }
        } else if view.network.is_some() {
            let mut response = Response::new(scene.problem, model, &now);
            if scene.shows_guide(Guide::Units) {
                response.draw_units(&mut pen, color);
            }
            match field {
                Some(field) => field.draw_border(&mut pen, Stroke::solid(color, 2.4)),
                None => response.draw_curve(&mut pen, Stroke::solid(color, 2.4)),
            }
        } else {
            if lane.index == 0 && scene.shows_guide(Guide::Residuals) {
                view.draw_residuals(&mut pen, &now, color);
            }
            match field {
                Some(field) => field.draw_border(&mut pen, Stroke::solid(color, 2.4)),
                None => view.draw_model(&mut pen, &now, Stroke::solid(color, 2.4)),
            }
        }
        for row in lane.lit_rows() {
            pen.ring(
                view.position(row, &now),
                7.0 + 2.5 * (lane.index as f64).min(1.0 + 0.6 * lane.index as f64),
                Stroke::solid(color, 2.2),
            );
        }
    }
    let describe = |lane: &LaneScene, record| {
        let x = lane.trace.iterate(record);
        match scene.problem.error_rate(Some(model).filter(|model| model.count() <= MOST_POINTS), x) {
            Some(rate) => format!("{}% of the points are on the wrong side", short(100.0 * rate)),
            None if view.network.is_some() => {
                format!("the objective is {}", short(lane.trace.gap_at(record, &lane.experiment.problem)))
            }
            None => format!("the weights are {}", vector_text(x)),
        }
    };
    pen.finish(format!("{} data points.{}", grouped(model.count() as u64), lane_sentences(lanes, &describe)))
}

/// Across, then up.
fn axis_names(scene: &Scene, view: &DataView) -> (String, String) {
    let names = if let ProblemSpec::Table(table) = &scene.problem.spec { &table.names[..] } else { &[] };
    let feature =
        |index: usize| names.get(index).cloned().unwrap_or_else(|| format!("a{}", subscript(index + 1)));
    let target = names.last().map_or("b", String::as_str);
    match view.features {
        1 => (feature(0), target.to_owned()),
        _ if view.is_fitted() => (format!("observed {target}"), "fitted".to_owned()),
        2 => (feature(0), feature(1)),
        _ if view.network.is_some() || scene.problem.outline.degree > 1 => {
            (format!("{}; others at their means", feature(0)), feature(1))
        }
        _ => (format!("{}; boundaries approximate", feature(0)), feature(1)),
    }
}
