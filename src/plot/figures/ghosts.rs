//! The pinned lanes, drawn pale under the present ones.

use super::clock::Clock;
use super::curves::{lane_curves, plotted_quantity};
use super::trail::Trail;
use crate::catalog::differences;
use crate::plot::ink::{Color, Pen, Stroke, Style};
use crate::plot::{LaneScene, Scene};

pub struct Ghost<'a> {
    pub lane: &'a LaneScene<'a>,
    pub clock: Clock,
    /// Those of the curve that stood for the lane, one for each record.
    pub values: Vec<f64>,
    /// The lane's name, and what has changed since. Empty while nothing has, and the ghost lies under its lane.
    pub name: String,
    pub color: Color,
}

/// Each later pin is a little stronger.
fn color(style: Style, lane: usize, pin: usize, pins: usize) -> Color {
    let greyed = style.lane(lane).mixed(style.muted(), 0.35);
    style.paper().mixed(greyed, 0.6 - 0.08 * (pins - 1 - pin) as f64)
}

fn name(pinned: &Scene, scene: &Scene, lane: &LaneScene) -> String {
    let changes = differences(pinned.scenario, scene.scenario, lane.index);
    match changes.as_str() {
        "" => changes,
        _ if pinned.lanes.len() == 1 || changes.to_lowercase().contains(&lane.name.to_lowercase()) => changes,
        _ if lane.name.to_lowercase().contains(&changes.to_lowercase()) => lane.name.into(),
        _ => format!("{}, {changes}", lane.name),
    }
}

/// Those that measure what the shared plot does.
pub fn ghosts<'a>(scene: &'a Scene<'a>) -> Vec<Ghost<'a>> {
    let quantity = |scene: &Scene| plotted_quantity(scene.scenario.view.quantity, scene.problem);
    let mut ghosts = vec![];
    for (pin, pinned) in
        scene.pins.iter().enumerate().filter(|(_, pinned)| quantity(pinned) == quantity(scene))
    {
        ghosts.extend(lane_curves(pinned).into_iter().map(|curves| Ghost {
            lane: curves.lane,
            clock: Clock::new(pinned),
            values: curves.leading().to_vec(),
            name: name(pinned, scene, curves.lane),
            color: color(scene.style, curves.lane.index, pin, scene.pins.len()),
        }));
    }
    ghosts
}

/// For a file of numbers: each ghost's lane, its name, and its values.
pub fn ghost_curves<'a>(scene: &'a Scene<'a>) -> Vec<(&'a LaneScene<'a>, String, Vec<f64>)> {
    let named = ghosts(scene).into_iter().filter(|ghost| !ghost.name.is_empty());
    named.map(|ghost| (ghost.lane, ghost.name, ghost.values)).collect()
}

/// The pinned paths of these `lanes`, and of lanes that are gone if all share the plot.
pub fn draw_paths(pen: &mut Pen, scene: &Scene, lanes: &[&LaneScene]) {
    let is_wanted = |ghost: &&LaneScene| {
        lanes.len() == scene.lanes.len() || lanes.iter().any(|lane| lane.index == ghost.index)
    };
    let dimension = scene.problem.dimension();
    for (pin, pinned) in
        scene.pins.iter().enumerate().filter(|(_, pinned)| pinned.problem.dimension() == dimension)
    {
        for lane in pinned.lanes.iter().filter(is_wanted) {
            let points: Vec<_> =
                lane.trace.x.chunks_exact(dimension).map(|x| scene.plane.project(x)).collect();
            let (end, color) =
                (points.last().copied(), color(scene.style, lane.index, pin, scene.pins.len()));
            let stroke = Stroke::solid(color, 1.5);
            Trail { lane, points, between: vec![], vivid: 0, faded: stroke }.draw(
                pen,
                0..=usize::MAX,
                stroke,
            );
            end.inspect(|&end| pen.hollow(end, lane.index, 4.5, color));
        }
    }
}
