//! A small picture of a scenario.

use super::LARGE_WORK;
use crate::admit::admit;
use crate::compute::{Outlet, Request};
use crate::plot::{Shape, thumbnail_frame, thumbnail_shapes, thumbnail_style};
use crate::results::Offscreen;
use crate::scenario::{Order, ProblemSpec, Quantity, Scenario, View, wire};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// More than these would not show in a thumbnail.
const THUMBNAIL_RUNS: u64 = 60;
const THUMBNAIL_ROWS: u64 = 300;
const THUMBNAIL_STEPS: u64 = 3000;

/// All that decides a picture.
#[derive(Clone, Serialize, Deserialize)]
pub struct DrawThumbnail {
    #[serde(with = "wire::scenario")]
    pub scenario: Rc<Scenario>,
    pub derived_lanes: Vec<usize>,
    pub is_dark: bool,
}

impl PartialEq for DrawThumbnail {
    fn eq(&self, other: &Self) -> bool {
        self.is_dark == other.is_dark
            && self.derived_lanes == other.derived_lanes
            && self.scenario.is_same(&other.scenario)
    }
}

impl Request for DrawThumbnail {
    const NAME: &'static str = "thumbnail";
    type On = ();
    type Chunk = Vec<Shape>;

    fn work(&self, (): &()) -> f64 {
        LARGE_WORK
    }

    async fn serve(self, (): (), out: Outlet<Vec<Shape>>) {
        out.send(draw_thumbnail(&self.scenario, &self.derived_lanes, self.is_dark).await);
    }
}

/// The shapes of a scenario's thumbnail, on a sheet of [`crate::plot::THUMBNAIL_SIZE`].
async fn draw_thumbnail(scenario: &Scenario, derived_lanes: &[usize], is_dark: bool) -> Vec<Shape> {
    let style = thumbnail_style(is_dark);
    let (mut light, mut derived_lanes) = (lightened(scenario), derived_lanes);
    if !light.problem.outline().offers.paths() {
        // It shows one lane's picture and no curve.
        let last = light.lanes.len() - 1;
        light.lanes.drain(..last);
        (light.view.focus, light.view.quantity) = (0, Quantity::StepSize);
        derived_lanes = if derived_lanes.contains(&last) { &[0] } else { &[] };
    }
    let mut offscreen = Offscreen::compute(&Rc::new(light), derived_lanes).await;
    if let Some(frame) = offscreen.with_scene(style, thumbnail_frame).flatten() {
        offscreen.map_contours(frame).await;
    }
    offscreen.with_scene(style, thumbnail_shapes).unwrap_or_default()
}

/// A scenario of the same look for less work.
fn lightened(scenario: &Scenario) -> Scenario {
    let mut short = scenario.clone();
    short.runs = short.runs.min(THUMBNAIL_RUNS);
    // A scan's steps are cheap, and its picture needs many.
    short.step_limit =
        Some(short.steps().min(THUMBNAIL_STEPS * if short.problem.outline().is_scan() { 5 } else { 1 }));
    short.view = View { sweep: false, map: None, pins: vec![], ..short.view };
    let mut small = short.clone();
    let names_rows = small.lanes.iter().any(|lane| matches!(lane.order, Order::Listed { .. }));
    if let ProblemSpec::Regression { count, .. } | ProblemSpec::Classification { count, .. } =
        &mut small.problem
        && !names_rows
    {
        *count = THUMBNAIL_ROWS.min(*count);
    }
    // A batch, for one, may need the rows that were cut.
    if admit(&small, None).is_ok() { small } else { short }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::pace::Task;
    use crate::catalog;

    #[test]
    fn thumbnails_are_wordless_cheap_and_all_different() {
        let mut pictures = vec![];
        for entry in catalog::problems() {
            let mut task =
                Task::new(draw_thumbnail(&entry.scene.scenario, &entry.scene.derived_lanes, false));
            let shapes =
                (0..300).find_map(|_| task.resume()).unwrap_or_else(|| panic!("{} is slow", entry.name));
            assert!(!shapes.iter().any(|shape| matches!(shape, Shape::Text { .. })), "{}", entry.name);
            let has_image = shapes.iter().any(|shape| matches!(shape, Shape::Image { .. }));
            assert!((has_image || shapes.len() > 4) && !pictures.contains(&shapes), "{}", entry.name);
            pictures.push(shapes);
        }
    }
}
