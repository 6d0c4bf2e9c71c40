//! Many runs of a lane. Where stepping is most of the work, they are shared out, and their values are
//! summarised here in the order of the runs. Otherwise one worker takes them all, and sends only summaries.

use crate::compute::{Compute, Outlet, Request, Stream};
use crate::problem::Problem;
use crate::run::{Ensemble, Experiment, Gathering, Reading, gather, measure_runs};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// Values that the shares of one ensemble may send, since a share that runs ahead has them kept for it.
const MOST_SENT: f64 = 4e6;
/// Multiplications that cost as much as sending one value and ranking it.
const SENDING_WORK: f64 = 200.0;

#[derive(Serialize, Deserialize)]
pub struct SummariseRuns {
    experiment: Experiment<()>,
    gathering: Gathering,
}

#[derive(Serialize, Deserialize)]
pub struct MeasureRuns {
    experiment: Experiment<()>,
    gathering: Gathering,
    share: Range<usize>,
}

fn work_of_one(experiment: &Experiment, gathering: Gathering) -> f64 {
    experiment.stepping_work() + experiment.measuring_work(gathering.quantity)
}

pub fn ensemble_work(experiment: &Experiment, gathering: Gathering) -> f64 {
    gathering.runs as f64 * work_of_one(experiment, gathering)
}

impl Request for SummariseRuns {
    const NAME: &'static str = "ensemble";
    type On = Rc<Problem>;
    type Chunk = Ensemble;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        ensemble_work(&self.experiment.on(problem.clone()), self.gathering)
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Ensemble>) {
        gather(&self.experiment.on(problem), self.gathering, &|part| out.send(part)).await;
    }
}

impl Request for MeasureRuns {
    const NAME: &'static str = "share of an ensemble";
    type On = Rc<Problem>;
    type Chunk = Reading;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        self.share.len() as f64 * work_of_one(&self.experiment.on(problem.clone()), self.gathering)
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Reading>) {
        measure_runs(&self.experiment.on(problem), self.gathering, self.share, &mut |reading| {
            out.send(reading)
        })
        .await;
    }
}

fn share_count(compute: &Compute, experiment: &Experiment, gathering: Gathering) -> usize {
    let work = ensemble_work(experiment, gathering);
    let values = (gathering.runs * experiment.checkpoints().len()) as f64;
    // Typed runs stop together at the first mistake, and under a budget all stop with run 0, whatever its steps cost.
    let are_independent = experiment.lane.method.code().is_none()
        && (experiment.budget.is_none() || !experiment.lane.searches());
    let is_worth_sharing = are_independent && values <= MOST_SENT && work > SENDING_WORK * values;
    if is_worth_sharing { compute.shares(work).min(gathering.runs) } else { 1 }
}

/// The parts are put together by [`Ensemble::append`].
pub fn ensemble(compute: &Compute, experiment: &Experiment, gathering: Gathering) -> Stream<Ensemble> {
    let (count, problem) = (share_count(compute, experiment, gathering), || experiment.problem.clone());
    if count == 1 {
        return compute.ask(problem(), SummariseRuns { experiment: experiment.on(()), gathering });
    }
    let ask_for = |part: usize| {
        let share = part * gathering.runs / count..(part + 1) * gathering.runs / count;
        compute.ask(problem(), MeasureRuns { experiment: experiment.on(()), gathering, share })
    };
    let mut shares: Vec<_> = (0..count).map(ask_for).collect();
    Stream::new(async move |out| {
        let mut keys = vec![];
        while let Some(mut whole) = shares[0].next().await {
            for share in &mut shares[1..] {
                let Some(reading) = share.next().await else { return };
                whole.join(reading);
            }
            let mut part = Ensemble::default();
            part.take_in(whole, &mut keys);
            out.send(part);
        }
    })
}
