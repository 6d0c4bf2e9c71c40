//! A heat map of a lane's result, over its step size and one other setting.

use super::sheet::Sheet;
use crate::base::number::short;
use crate::base::vector::{largest, smallest};
use crate::plot::ink::{
    Align, Axis, Color, Figure, NAME_ROW, Pen, Point, Raster, Shape, Span, Stroke, Style, TICK_ROW,
    draw_axes, left_margin, name_across, shortened, text_width,
};
use crate::plot::{MapAxes, Scene};
use crate::run::{MAP_NODES, is_noisy, map_nodes};
use crate::scenario::{Choice, Mapped};
use crate::theory::MomentumRates;
use libm::{exp, exp10, log, log10};

/// Samples of an exact map, across and up.
const EXACT_NODES: [usize; 2] = [120, 80];
/// An exact map's colours span this factor in speed, which is −log(rate).
const SPEEDS: f64 = 40.0;
/// In ems: the room for the colour bar and its labels.
const KEY: f64 = 3.2;

/// A map's values as colours.
struct Heat {
    /// From 0 for the worst to 1 for the best, row by row from the top left. −∞ is divergence, and NaN is not known.
    merits: Vec<f64>,
    nodes: [usize; 2],
    name: &'static str,
    /// Merits on the colour bar, with their labels.
    ticks: Vec<(f64, String)>,
    /// The best place, and the value there.
    best: Option<(Point, f64)>,
}

fn color(merit: f64, style: Style) -> Color {
    match merit {
        f64::NEG_INFINITY => style.paper().mixed(style.warning(), 0.16),
        _ if merit.is_nan() => style.paper(),
        _ => style.heat(merit),
    }
}

fn node_place(axes: &MapAxes, nodes: [usize; 2], place: [usize; 2]) -> Point {
    let spans = axes.axes();
    [0, 1].map(|axis| spans[axis].1.at(place[axis] as f64 / (nodes[axis] - 1) as f64))
}

fn exact_heat(axes: &MapAxes, rates: MomentumRates) -> Heat {
    let (best, least) = rates.best();
    let fastest = -log(least.max(0.05));
    let merit = |rate: f64| 1.0 + log(-log(rate.min(1.0)) / fastest) / log(SPEEDS);
    let [columns, rows] = EXACT_NODES;
    let [(_, sizes), (_, values)] = axes.axes();
    let mut merits = Vec::with_capacity(columns * rows);
    for row in (0..rows).rev() {
        let beta = values.at(row as f64 / (rows - 1) as f64);
        merits.extend((0..columns).map(|column| {
            merit(rates.rate(sizes.at(column as f64 / (columns - 1) as f64), beta)).clamp(0.0, 1.0)
        }));
    }
    let rate_at = |merit: f64| exp(-fastest * libm::pow(SPEEDS, merit - 1.0));
    // Near 1, a rate needs two digits after its nines.
    let label = |rate: f64| format!("{rate:.*}", (2.0 - log10(1.0 - rate)).clamp(2.0, 7.0) as usize);
    let ticks = [0.0, 0.5, 1.0].map(|merit| (merit, label(rate_at(merit)))).into();
    Heat { merits, nodes: EXACT_NODES, name: "exact rate", ticks, best: Some((best, least)) }
}

fn measured_heat(scene: &Scene, axes: &MapAxes) -> Heat {
    let (problem, [columns, rows]) = (scene.problem, MAP_NODES);
    let is_log = problem.optimum.value.is_some() || problem.sum().is_some();
    let finished = || scene.map.iter().copied().filter(|gap| gap.is_finite());
    let first = problem.gap(&scene.lanes[axes.lane].experiment.start);
    let floor = problem.optimum.floor.max(1e-16 * first);
    let height = |gap: f64| if is_log { log10(gap.max(floor).max(f64::MIN_POSITIVE)) } else { gap };
    // All that ends above where it began is equally bad.
    let heights = Span::of([height(smallest(finished())), height(largest(finished()).min(first))]);
    let merit =
        |gap: f64| if gap.is_finite() { (1.0 - heights.fraction(height(gap))).clamp(0.0, 1.0) } else { -gap };
    let mut merits = vec![f64::NAN; columns * rows];
    for (node, &gap) in map_nodes().zip(scene.map) {
        // A node stands for those around it, until they are known themselves.
        let around = |axis: usize| {
            node.place[axis].saturating_sub(node.stride / 2)
                ..(node.place[axis] + node.stride.div_ceil(2)).min(MAP_NODES[axis])
        };
        around(1).for_each(|row| merits[(rows - 1 - row) * columns..][around(0)].fill(merit(gap)));
    }
    // A fine node's patch may have covered a coarse one.
    for (node, &gap) in map_nodes().zip(scene.map) {
        merits[(rows - 1 - node.place[1]) * columns + node.place[0]] = merit(gap);
    }
    let axis = if is_log { Axis::Log } else { Axis::Linear };
    let ticks =
        axis.ticks(heights, 4.0).into_iter().map(|(tick, label)| (1.0 - heights.fraction(tick), label));
    let known = map_nodes().zip(scene.map).filter(|(_, gap)| gap.is_finite());
    let best = known
        .min_by(|a, b| a.1.total_cmp(b.1))
        .map(|(node, &gap)| (node_place(axes, MAP_NODES, node.place), gap));
    let name = match (is_noisy(scene.lanes[axes.lane].experiment), problem.optimum.value) {
        (true, Some(_)) => "late mean gap",
        (true, None) => "late mean objective",
        (false, Some(_)) => "final gap",
        (false, None) => "final objective",
    };
    Heat { merits, nodes: MAP_NODES, name, ticks: ticks.filter(|_| best.is_some()).collect(), best }
}

fn draw_image(pen: &mut Pen, across: Span, down: Span, raster: Raster) {
    pen.figure.shapes.push(Shape::Image {
        corner: [across.low, down.low],
        size: [across.length(), down.length()],
        raster,
    });
}

fn draw_key(pen: &mut Pen, heat: &Heat) {
    let (style, size, frame) = (pen.style, pen.style.small(), pen.frame());
    let left = frame.across.low + text_width(heat.name, size) + 1.2 * size;
    let across = Span { low: left, high: (frame.across.high - 1.2 * size).min(left + 18.0 * size) };
    pen.write([frame.across.low, 0.8 * size], heat.name, size, Align::Left, style.muted());
    if across.length() > 4.0 * size && !pen.is_wordless {
        let bar = Raster::of(33, (0..=32).map(|part| style.heat(f64::from(part) / 32.0)));
        draw_image(pen, across, Span::around(0.8 * size, 0.35 * size), Raster { is_smooth: true, ..bar });
        for (merit, label) in &heat.ticks {
            let at = across.at(*merit);
            pen.pixel_line(&[[at, 0.45 * size], [at, 1.4 * size]], Stroke::solid(style.muted(), 1.0));
            pen.write([at, 2.1 * size], label, size, Align::Center, style.muted());
        }
    }
}

fn draw_edge(pen: &mut Pen, axes: &MapAxes, rates: MomentumRates) {
    let (frame, style) = (pen.frame(), pen.style);
    let on_edge = |share: f64| axes.place(rates.edge(frame.y.at(share)), frame.y.at(share));
    let edge = || (0..=24).map(|part| on_edge(f64::from(part) / 24.0));
    if rates.is_of_run {
        let beyond = [[frame.x.high, frame.y.high], [frame.x.high, frame.y.low]];
        pen.area(edge().chain(beyond), color(f64::NEG_INFINITY, style));
    }
    pen.line(edge(), Stroke::solid(style.warning(), 2.0));
    let [across, down] = frame.pixel(on_edge(0.12));
    let at = [across + 1.6 * style.em(), down];
    if !pen.write(at, "edge of stability", style.small(), Align::Left, style.warning()) {
        pen.write(
            [across - 0.6 * style.em(), down],
            "edge of stability",
            style.small(),
            Align::Right,
            style.warning(),
        );
    }
}

/// Words that stay legible on any colour.
fn name_point(pen: &mut Pen, at: Point, text: &str, color: Color) {
    let (frame, size) = (pen.frame(), pen.style.small());
    let ([across, down], half) = (frame.pixel(at), 0.5 * text_width(text, size) + 3.0);
    let across = Span { low: frame.across.low + half, high: frame.across.high - half }.clamp(across);
    for down in [down - 1.6 * size, down + 1.6 * size] {
        let patch = (Span::around(across, half), Span::around(down, 0.65 * size));
        if frame.down.contains(patch.1.low)
            && frame.down.contains(patch.1.high)
            && pen.write([across, down], text, size, Align::Center, color)
        {
            pen.pixel_block(patch.0, patch.1, pen.style.paper().faded(0.85));
            let last = pen.figure.shapes.len() - 1;
            return pen.figure.shapes.swap(last - 1, last);
        }
    }
}

pub fn draw(scene: &Scene, sheet: Sheet) -> Option<Figure> {
    let axes = scene.map_axes().filter(|_| scene.shows_future)?;
    let (style, em, lane) = (scene.style, scene.style.em(), &scene.lanes[axes.lane]);
    let heat = axes.exact().map_or_else(|| measured_heat(scene, &axes), |rates| exact_heat(&axes, rates));
    let [(x_axis, x), (y_axis, y)] = axes.axes();
    // Each pixel of the image has its node in the middle.
    let half_cell =
        |span: Span, nodes: usize| span.padded(0.5 / (nodes - 1) as f64, 0.5 / (nodes - 1) as f64);
    let (x, y) = (half_cell(x, heat.nodes[0]), half_cell(y, heat.nodes[1]));
    let margins = [left_margin(y_axis, y, style), (KEY + 1.1) * em, 10.0, (TICK_ROW + NAME_ROW) * em];
    let mut pen = sheet.pen(sheet.frame(margins, x, y), style);
    let frame = pen.frame();
    let raster = Raster::of(heat.nodes[0], heat.merits.iter().map(|&merit| color(merit, style)));
    draw_image(&mut pen, frame.across, frame.down, Raster { is_smooth: axes.exact().is_some(), ..raster });
    axes.rates.inspect(|&rates| draw_edge(&mut pen, &axes, rates));
    draw_axes(&mut pen, x_axis, y_axis, f64::NEG_INFINITY);
    draw_key(&mut pen, &heat);
    let setting = axes.grid.mapped.label();
    let symbol = if axes.grid.mapped == Mapped::Momentum { " β" } else { "" };
    pen.write(
        [4.0, frame.down.low - 1.15 * em],
        &format!("{setting}{symbol}"),
        style.small(),
        Align::Left,
        style.muted(),
    );
    name_across(&mut pen, "step size α");
    if axes.rates.is_none() && heat.merits.last() == Some(&f64::NEG_INFINITY) {
        let corner = [frame.across.high - 0.3 * em, frame.down.high - 0.8 * em];
        pen.write(corner, "diverges", style.small(), Align::Right, style.warning());
    }
    pen.end_backdrop();

    let mut summary = format!("Map of the {} of {} by step size and {setting}.", heat.name, lane.name);
    let now = axes.place_of(lane.experiment);
    let rate = axes
        .rates
        .map(|rates| rates.rate(lane.experiment.lane.step.size(), lane.experiment.lane.method.momentum()));
    let reading = match (rate, axes.exact()) {
        (Some(rate), Some(_)) => Some(format!("rate {}", short(rate))),
        (Some(rate), None) => Some(format!("rate of the mean {}", short(rate))),
        (None, _) => None,
    };
    let now = [x.clamp(now[0]), y.clamp(now[1])];
    if let Some(reading) = reading {
        name_point(&mut pen, now, &reading, style.lane(lane.index));
        summary += &format!(" Here: {reading}.");
    } else {
        name_point(&mut pen, now, &shortened(lane.name, 12.0 * em, em), style.lane(lane.index));
    }
    if let Some((best, value)) = heat.best {
        let size = if x_axis == Axis::Log { exp10(best[0]) } else { best[0] };
        pen.star(best, style.ink());
        name_point(&mut pen, best, &format!("best {}", short(value)), style.ink());
        summary += &format!(
            " It is least, {}, at step size {} and {setting} {}.",
            short(value),
            short(size),
            short(axes.grid.value_at(best[1]))
        );
    }
    pen.badge(now, lane.index, 6.5, style.lane(lane.index));
    Some(pen.finish(summary))
}
