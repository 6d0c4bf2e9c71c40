//! The nodes of a map. Each worker takes every so-manyth bundle of them, so that the coarse ones come first.

use crate::compute::{Compute, Outlet, Request, Stream};
use crate::problem::Problem;
use crate::run::{Experiment, Grid, map_nodes};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Multiplications in a bundle, which is one message.
const BUNDLE_WORK: f64 = 2e6;

#[derive(Serialize, Deserialize)]
pub struct FillMap {
    experiment: Experiment<()>,
    grid: Grid,
    first: usize,
    stride: usize,
}

fn whole_work(experiment: &Experiment, grid: &Grid) -> f64 {
    grid.node_count(experiment) as f64 * grid.node_work(experiment)
}

impl Request for FillMap {
    const NAME: &'static str = "map";
    type On = Rc<Problem>;
    type Chunk = Vec<f64>;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        whole_work(&self.experiment.on(problem.clone()), &self.grid) / self.stride as f64
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Vec<f64>>) {
        let (experiment, grid) = (self.experiment.on(problem), self.grid);
        let nodes: Vec<_> = map_nodes().take(grid.node_count(&experiment)).collect();
        let in_bundle = ((BUNDLE_WORK / grid.node_work(&experiment)) as usize).clamp(1, 64);
        let blow_up = experiment.blow_up();
        for bundle in nodes.chunks(in_bundle).skip(self.first).step_by(self.stride) {
            let mut gaps = vec![];
            for node in bundle {
                gaps.push(grid.gap_at(&experiment, node.place, blow_up).await);
            }
            out.send(gaps);
        }
    }
}

/// The final gaps, in the order of [`map_nodes`].
pub fn map(compute: &Compute, experiment: &Experiment, grid: &Grid) -> Stream<Vec<f64>> {
    let stride = compute.shares(whole_work(experiment, grid));
    let ask_for = |first| {
        compute.ask(
            experiment.problem.clone(),
            FillMap { experiment: experiment.on(()), grid: grid.clone(), first, stride },
        )
    };
    Stream::in_turns((0..stride).map(ask_for).collect())
}
