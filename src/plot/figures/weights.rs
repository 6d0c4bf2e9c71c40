//! Bar charts: the weights beside the optimum's, and the ages of a gradient table's entries.

use super::sheet::Sheet;
use crate::base::number::grouped;
use crate::base::number::vector_text;
use crate::method::Detail;
use crate::plot::ink::{
    Align, Axis, Color, Figure, NAME_ROW, Pen, Span, Stroke, TICK_ROW, draw_axes, left_margin, name_across,
    shortened, text_width, tick_level,
};
use crate::plot::wording::{class_names, entry_name, lane_sentences};
use crate::plot::{LaneScene, Scene};
use crate::run::Anatomy;
use crate::scenario::ProblemSpec;

/// Unknowns without names of their own are numbered, if there are more than this.
const MOST_NAMED: usize = 8;
/// A name is cut no shorter than this many ems. Beyond that, some bars go without.
const SHORTEST_NAME: f64 = 3.5;
/// More ages than this are drawn as one skyline.
const MOST_BARS: usize = 200;

/// The bars stand at whole numbers from `first`, with `rows` rows of text below that of the ticks.
fn bar_chart(scene: &Scene, sheet: Sheet, first: usize, bars: usize, y: Span, rows: usize) -> Pen {
    let (style, em) = (scene.style, scene.style.em());
    let x = Span { low: first as f64 - 0.6, high: (first + bars) as f64 - 0.4 };
    let bottom = (TICK_ROW + NAME_ROW * rows as f64) * em;
    let mut pen =
        sheet.pen(sheet.frame([left_margin(Axis::Linear, y, style), 1.4 * em, 10.0, bottom], x, y), style);
    pen.level(0.0, Stroke::solid(style.muted().faded(0.7), 1.0));
    pen
}

fn write_caption(pen: &mut Pen, caption: &str) {
    let (size, left) = (pen.style.small(), pen.frame().across.low);
    let caption = shortened(caption, pen.figure.size[0] - left, size);
    pen.write([left, 0.65 * pen.style.em()], &caption, size, Align::Left, pen.style.muted());
}

/// Centres a name of at most `room` pixels below `x`, in one of the rows under the plot.
fn write_below(pen: &mut Pen, name: &str, x: f64, row: usize, room: f64, color: Color) {
    let (size, across) = (pen.style.smallest(), pen.frame().pixel([x, 0.0])[0]);
    let to_edge = pen.figure.size[0] - 1.0 - across;
    let name = shortened(name, room.min(0.5 * room + to_edge) - 4.0, size);
    let across = across + (to_edge - 0.5 * text_width(&name, size)).min(0.0);
    let down = tick_level(pen) + NAME_ROW * pen.style.em() * row as f64;
    pen.write([across, down], &name, size, Align::Center, color);
}

/// The chart of the weights, with each bar's name below it. Names that need the room take rows in turn.
fn named_chart(scene: &Scene, sheet: Sheet, first: usize, y: Span) -> Pen {
    let (style, problem, count) = (scene.style, scene.problem, scene.problem.dimension());
    let has_names = matches!(&problem.spec, ProblemSpec::Table(table) if !table.names.is_empty());
    if !has_names && count > MOST_NAMED {
        let mut pen = bar_chart(scene, sheet, first, count, y, 1);
        draw_axes(&mut pen, Axis::Count, Axis::Linear, f64::NEG_INFINITY);
        name_across(&mut pen, "parameter");
        return pen;
    }
    let names: Vec<String> = (0..count).map(|j| entry_name(&problem.spec, &problem.outline, j)).collect();
    let slot = (sheet.size[0] - left_margin(Axis::Linear, y, style) - 10.0).max(1.0) / (count as f64 + 0.2);
    let are_short = names.iter().all(|name| text_width(name, style.smallest()) + 4.0 <= slot);
    let crowding = if are_short { 1 } else { ((SHORTEST_NAME * style.em() / slot).ceil() as usize).max(2) };
    let rows = crowding.min(if sheet.size[1] > 20.0 * style.em() { 4 } else { 2 });
    let stride = crowding.div_ceil(rows);
    let (outputs, width) = (problem.outline.outputs, problem.outline.width as f64);
    let mut pen = bar_chart(scene, sheet, first, count, y, rows - 1 + usize::from(outputs > 1));
    draw_axes(&mut pen, Axis::Bare, Axis::Linear, f64::NEG_INFINITY);
    for (turn, (j, name)) in names.iter().enumerate().step_by(stride).enumerate() {
        let (x, room) = ((first + j) as f64, slot * (stride * rows) as f64);
        pen.upright(x, Stroke::solid(style.muted().faded(0.13), 1.0));
        write_below(&mut pen, name, x, turn % rows, room, style.muted());
    }
    for (class, name) in class_names(problem).iter().enumerate().filter(|_| outputs > 1) {
        let start = first as f64 + class as f64 * width - 0.5;
        if class > 0 {
            pen.upright(start, Stroke::solid(style.muted().faded(0.5), 1.0));
        }
        write_below(&mut pen, name, start + 0.5 * width, rows, slot * width, style.ink());
    }
    pen
}

fn bar(pen: &mut Pen, at: f64, width: f64, height: f64, color: Color) {
    pen.block(Span::around(at, 0.5 * width), Span { low: height.min(0.0), high: height.max(0.0) }, color);
}

pub fn draw(scene: &Scene, lanes: &[&LaneScene], sheet: Sheet) -> Figure {
    let (style, outline) = (scene.style, scene.problem.outline);
    let (first, count) = (usize::from(!outline.intercept), outline.dimension());
    let optimum = scene.plane.optimum.clone().unwrap_or_default();
    let ends = lanes
        .iter()
        .filter(|lane| !scene.is_seen_to_diverge(lane))
        .flat_map(|lane| scene.last_visible(lane).unwrap_or_default());
    let natural = Span::of(optimum.iter().chain(&scene.scenario.start).chain(ends).copied().chain([0.0]))
        .padded(0.12, 0.12);
    let caption = match (optimum.is_empty(), outline.regulariser.l1 > 0.0) {
        (true, _) => "",
        (false, true) => "bars: x*    hollow: exactly 0",
        (false, false) => "bars: x*",
    };
    let mut pen = named_chart(scene, sheet, first, sheet.pointing.held.map_or(natural, |held| held.y));
    write_caption(&mut pen, caption);
    for (j, &weight) in optimum.iter().enumerate() {
        bar(&mut pen, (first + j) as f64, 0.8, weight, style.terrain().faded(0.3));
    }
    pen.end_backdrop();
    let radius =
        (0.55 * pen.frame().across.length() / (count * lanes.len()) as f64 / style.scale).clamp(2.4, 5.0);
    for (place, lane) in lanes.iter().enumerate() {
        let offset = 0.8 * ((place as f64 + 0.5) / lanes.len() as f64 - 0.5);
        for (j, weight) in lane.iterate_now().into_iter().flatten().enumerate() {
            let (at, color) = ([(first + j) as f64 + offset, weight], style.lane(lane.index));
            if weight == 0.0 && outline.regulariser.l1 > 0.0 {
                pen.hollow(at, lane.index, radius, color)
            } else {
                pen.marker(at, lane.index, radius, color)
            }
        }
    }
    let describe = |lane: &LaneScene, record| {
        let x = lane.trace.iterate(record);
        format!(
            "{}, with {} of {count} exactly zero",
            vector_text(x),
            x.iter().filter(|&&weight| weight == 0.0).count()
        )
    };
    pen.finish(format!("The weights.{}", lane_sentences(lanes, &describe)))
}

pub fn ages_in(step: &Anatomy) -> Option<&[u64]> {
    step.details
        .iter()
        .find_map(|detail| if let Detail::Ages(ages) = detail { Some(&ages[..]) } else { None })
}

pub fn ages(scene: &Scene, lane: &LaneScene, step: &Anatomy, sheet: Sheet) -> Option<Figure> {
    let ages = ages_in(step)?;
    let oldest = ages.iter().copied().max()?;
    let y = Span { low: 0.0, high: 1.05 * oldest.max(2) as f64 };
    let mut pen = bar_chart(scene, sheet, 0, ages.len(), y, 0);
    write_caption(&mut pen, "age of each example's entry, in steps");
    draw_axes(&mut pen, Axis::Count, Axis::Linear, f64::NEG_INFINITY);
    let (width, color) = (0.8 * ages.len().div_ceil(MOST_BARS) as f64, scene.style.terrain().faded(0.5));
    let tops = ages.iter().enumerate().map(|(row, &age)| [row as f64, age as f64]);
    if ages.len() > MOST_BARS {
        pen.band(vec![[0.0, 0.0], [(ages.len() - 1) as f64, 0.0]], tops.collect(), color);
    } else {
        tops.for_each(|[row, age]| bar(&mut pen, row, width, age, color));
    }
    for &row in &step.rows {
        bar(&mut pen, row as f64, width, ages[row] as f64, scene.style.lane(lane.index));
        pen.badge([row as f64, ages[row] as f64], lane.index, 3.5, scene.style.lane(lane.index));
    }
    Some(pen.finish(format!("The greatest age in the table is {}.", grouped(oldest))))
}
