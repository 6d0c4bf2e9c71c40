//! Any scenario, computed in slices away from the screen, to be drawn at the end of its run.

use super::engine::{Engine, Framing};
use super::tuning::with_lanes_tuned;
use crate::admit::admit;
use crate::base::pace::{SLICE, spend};
use crate::plot::{Frame, Scene, Shape, Style, thumbnail_frame, thumbnail_shapes, thumbnail_style};
use crate::scenario::{Order, Panel, ProblemSpec, Quantity, Scenario};
use std::rc::Rc;

/// More than these would not show in a thumbnail.
const THUMBNAIL_RUNS: u64 = 60;
const THUMBNAIL_ROWS: u64 = 300;
const THUMBNAIL_STEPS: u64 = 3000;

pub struct Offscreen {
    engine: Engine,
    time: f64,
    shows_future: bool,
}

impl Offscreen {
    /// The scenario must have been admitted. The step sizes of `derived_lanes` are set from its problem.
    pub async fn compute(scenario: &Rc<Scenario>, derived_lanes: &[usize]) -> Self {
        let mut offscreen = Self { engine: Engine::default(), time: f64::INFINITY, shows_future: true };
        offscreen.engine.follow(scenario, true);
        offscreen.settle().await;
        if let Some(problem) = offscreen.engine.solved(&scenario.problem) {
            offscreen.engine.follow(&Rc::new(with_lanes_tuned(scenario, derived_lanes, &problem)), false);
            offscreen.settle().await;
            offscreen.engine.inspect(f64::INFINITY, false);
            offscreen.settle().await;
        }
        offscreen
    }

    /// As the scenario opens if it opens paused, with the step that its panel shows.
    pub async fn paused(scenario: &Rc<Scenario>) -> Self {
        Self::at(scenario, scenario.view.at.map_or(f64::INFINITY, |time| time as f64)).await
    }

    /// As it stands while a question is open.
    pub async fn asking(scenario: &Rc<Scenario>) -> Self {
        Self { shows_future: false, ..Self::at(scenario, scenario.view.at.unwrap_or(0) as f64).await }
    }

    async fn at(scenario: &Rc<Scenario>, time: f64) -> Self {
        let mut offscreen = Self::compute(scenario, &[]).await;
        offscreen.time = time;
        offscreen.engine.examine((scenario.view.panel == Panel::Step).then_some(offscreen.time));
        offscreen.engine.inspect(offscreen.time, false);
        offscreen.settle().await;
        offscreen
    }

    /// Trajectory plots have no contours until this has been given their frame.
    pub async fn map_contours(&mut self, frame: Frame) {
        self.engine.map_contours(frame);
        self.settle().await;
    }

    async fn settle(&mut self) {
        while self.engine.is_busy() {
            self.engine.resume_next();
            spend(SLICE).await;
        }
    }

    pub fn with_scene<T>(&self, style: Style, draw: impl for<'a> FnOnce(&'a Scene<'a>) -> T) -> Option<T> {
        let shown = self.engine.shown()?;
        let window = shown.plane.window(&shown.scenario, &shown.problem);
        let framing = Framing {
            time: self.time,
            is_still: true,
            window,
            shows_future: self.shows_future,
            style,
            contours: None,
        };
        self.engine.with_scene(framing, draw)
    }
}

/// The shapes of a scenario's thumbnail, on a sheet of [`crate::plot::THUMBNAIL_SIZE`].
pub async fn draw_thumbnail(scenario: &Scenario, derived_lanes: &[usize], is_dark: bool) -> Vec<Shape> {
    let style = thumbnail_style(is_dark);
    let (mut light, mut derived_lanes) = (lightened(scenario), derived_lanes);
    if light.problem.is_pictured() {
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
    short.steps = short.steps.min(THUMBNAIL_STEPS * if short.problem.outline().is_scan() { 5 } else { 1 });
    short.view.sweep = false;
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
    use crate::base::pace::{Task, finish};
    use crate::lab::tests::{after, new_lab};
    use crate::lab::{Action, catalog};

    #[test]
    fn it_computes_what_the_screen_does_and_ends_at_the_last_record() {
        let place = catalog::problems().iter().position(|entry| entry.name == "Logistic regression").unwrap();
        let (scene, lab) =
            (&catalog::problems()[place].scene, after(new_lab(), [Action::ChooseProblem(place)]));
        let offscreen = finish(Offscreen::compute(&Rc::new(scene.scenario.clone()), &scene.derived_lanes));
        let checked = offscreen.with_scene(lab.style(), |scene| {
            for (lane, jobs) in scene.lanes.iter().zip(&lab.engine.lanes) {
                assert_eq!(lane.trace.x, jobs.trace.result().x);
                assert_eq!(lane.record(), Some(lane.trace.len() - 1));
            }
            scene.lanes.len()
        });
        assert_eq!(checked, Some(2));
    }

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
