//! A lane's final gap at many step sizes. Each worker takes every so-manyth, so that the curve grows from the left.

use crate::compute::{Compute, Outlet, Request, Stream};
use crate::problem::Problem;
use crate::run::{Experiment, SWEEP_POINTS, SweepPoint, sweep_point};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
pub struct SweepSizes {
    experiment: Experiment<()>,
    span: (f64, f64),
    first: usize,
    stride: usize,
}

fn whole_work(experiment: &Experiment) -> f64 {
    SWEEP_POINTS as f64 * (experiment.stepping_work() + experiment.problem.gap_work() as f64)
}

impl Request for SweepSizes {
    const NAME: &'static str = "sweep";
    type On = Rc<Problem>;
    type Chunk = SweepPoint;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        whole_work(&self.experiment.on(problem.clone())) / self.stride as f64
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<SweepPoint>) {
        let experiment = self.experiment.on(problem);
        let blow_up = experiment.blow_up();
        for point in (self.first..SWEEP_POINTS).step_by(self.stride) {
            out.send(sweep_point(&experiment, self.span, point, blow_up).await);
        }
    }
}

pub fn sweep(compute: &Compute, experiment: &Experiment, span: (f64, f64)) -> Stream<SweepPoint> {
    let stride = compute.shares(whole_work(experiment));
    let ask_for = |first| {
        compute.ask(
            experiment.problem.clone(),
            SweepSizes { experiment: experiment.on(()), span, first, stride },
        )
    };
    Stream::in_turns((0..stride).map(ask_for).collect())
}
