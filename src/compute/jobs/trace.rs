//! The run of a lane that is drawn.

use crate::compute::{Compute, Outlet, Request, Stream};
use crate::problem::Problem;
use crate::run::{Experiment, Trace, record};
use crate::scenario::Quantity;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
pub struct RecordRun {
    experiment: Experiment<()>,
    quantity: Quantity,
}

pub fn trace_work(experiment: &Experiment, quantity: Quantity) -> f64 {
    experiment.stepping_work() + experiment.measuring_work(quantity)
}

impl Request for RecordRun {
    const NAME: &'static str = "trace";
    type On = Rc<Problem>;
    type Chunk = Trace;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        trace_work(&self.experiment.on(problem.clone()), self.quantity)
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Trace>) {
        record(&self.experiment.on(problem), self.quantity, &|part| out.send(part)).await;
    }
}

/// The parts are put together by [`Trace::append`].
pub fn trace(compute: &Compute, experiment: &Experiment, quantity: Quantity) -> Stream<Trace> {
    compute.ask(experiment.problem.clone(), RecordRun { experiment: experiment.on(()), quantity })
}
