//! The horizontal axis of plots over time: steps, evaluations or passes.

use crate::plot::ink::{Axis, Point, Span};
use crate::plot::{LaneScene, Scene};
use crate::scenario::{Against, Lane};

#[derive(Clone, Copy)]
pub struct Clock {
    against: Against,
    rows: f64,
    is_log: bool,
    /// What a hidden run costs in all would show at the end of the axis.
    hides_ticks: bool,
}

impl Clock {
    pub fn new(scene: &Scene) -> Self {
        let view = &scene.scenario.view;
        let is_cost_open = scene.scenario.passes.is_none() && scene.scenario.lanes.iter().any(Lane::searches);
        let hides_ticks = !scene.shows_future && view.against != Against::Steps && is_cost_open;
        Self {
            against: view.against,
            rows: scene.problem.outline.rows as f64,
            is_log: view.log_x,
            hides_ticks,
        }
    }

    pub fn axis(self) -> Axis {
        match self.against {
            _ if self.hides_ticks => Axis::Bare,
            _ if self.is_log => Axis::Log,
            Against::Passes => Axis::Linear,
            _ => Axis::Count,
        }
    }

    fn place(self, k: u64, cost: f64) -> f64 {
        let time = match self.against {
            Against::Steps => k as f64,
            Against::Evaluations => cost,
            Against::Passes => cost / self.rows,
        };
        if self.is_log { libm::log10(time) } else { time }
    }

    /// Past the end of a run that diverged, cost goes on at its mean rate.
    pub fn at(self, lane: &LaneScene, record: usize) -> f64 {
        let (k, trace) = (lane.checkpoints[record], &lane.trace);
        let rate = || {
            trace
                .cost
                .last()
                .zip(trace.k.last())
                .map_or(1.0, |(&cost, &k)| cost.max(1) as f64 / k.max(1) as f64)
        };
        self.place(k, trace.cost.get(record).map_or_else(|| rate() * k as f64, |&cost| cost as f64))
    }

    pub fn span(self, scene: &Scene, lanes: &[&LaneScene]) -> Span {
        let last = |lane: &&LaneScene| self.at(lane, lane.checkpoints.len() - 1);
        let budget = scene.scenario.budget().filter(|_| self.against != Against::Steps);
        let end = lanes
            .iter()
            .map(last)
            .fold(f64::MIN, f64::max)
            .min(budget.map_or(f64::MAX, |cost| self.place(0, cost as f64)));
        let first = |lane: &&LaneScene| self.at(lane, 1.min(lane.checkpoints.len() - 1));
        let start =
            if self.is_log { lanes.iter().map(first).fold(f64::MAX, f64::min).max(-9.0) } else { 0.0 };
        Span { low: start, high: if end > start { end } else { start + 1.0 } }
    }

    /// A curve with one of `heights` for each record.
    pub fn curve(self, lane: &LaneScene, heights: impl Iterator<Item = f64>) -> Vec<Point> {
        heights.enumerate().map(|(record, y)| [self.at(lane, record), y]).collect()
    }
}
