//! Any scenario, computed in slices away from the screen, to be drawn at the end of its run.

use super::engine::{Engine, Framing};
use super::slot::Turn;
use crate::base::pace::pause;
use crate::catalog::tuning::with_lanes_tuned;
use crate::plot::{Frame, Scene, Style};
use crate::scenario::{Panel, Scenario};
use std::rc::Rc;

pub struct Offscreen {
    engine: Engine,
    time: f64,
    shows_future: bool,
}

impl Offscreen {
    /// The scenario must have been admitted. The step sizes of `derived_lanes` are set from its problem.
    pub async fn compute(scenario: &Rc<Scenario>, derived_lanes: &[usize]) -> Self {
        let mut offscreen = Self { engine: Engine::default(), time: f64::INFINITY, shows_future: true };
        offscreen.engine.follow(scenario, true, false);
        offscreen.settle().await;
        if let Some(problem) = offscreen.engine.solved(&scenario.problem) {
            offscreen.engine.follow(
                &Rc::new(with_lanes_tuned(scenario, derived_lanes, &problem)),
                false,
                false,
            );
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
            if self.engine.resume_next() == Turn::Finished {
                self.engine.follow_shown_pins();
            }
            pause().await;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::pace::finish;
    use crate::catalog;
    use crate::lab::tests::{after, new_lab};
    use crate::lab::{Action, Experimenting};

    #[test]
    fn it_computes_what_the_screen_does_and_ends_at_the_last_record() {
        let place = catalog::problems().iter().position(|entry| entry.name == "Logistic regression").unwrap();
        let (scene, lab) = (
            &catalog::problems()[place].scene,
            after(new_lab(), [Action::Experiment(Experimenting::ChooseProblem(place))]),
        );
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
}
