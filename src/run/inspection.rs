//! Replays a run to one iterate, so that theory can be checked there.

use super::anatomy::stepped;
use super::{Experiment, is_in_range};
use crate::base::vector::{plus, squared_norm};
use crate::method::{Detail, Fork, Swarm, definition};
use crate::problem::Components;
use crate::scenario::{MethodSpec, Order, Proof, TableStart};
use crate::theory::{Moment, OneStep, Pass, Reference, Scatter, one_step, scatter};

const MOST_PASS_POINTS: u64 = 400;

#[derive(Clone, Copy, PartialEq)]
pub struct Questions {
    pub proof: Option<Proof>,
    /// The unknown whose entries of the rows' gradients are to be compared.
    pub scattered: Option<usize>,
}

/// The answers at x_k. There are none if the run does not survive that far.
#[derive(Default)]
pub struct Inspection {
    pub k: u64,
    pub one_step: Option<OneStep>,
    pub pass: Option<Pass>,
    pub scatter: Option<Scatter>,
}

pub async fn inspect(experiment: &Experiment, k: u64, questions: Questions) -> Inspection {
    let mut inspection = Inspection { k, ..Inspection::default() };
    let mut swarm = experiment.swarm(1);
    if questions.proof == Some(Proof::CyclicPass) {
        // The run's last iterate belongs to the pass that made it.
        let step = k.min(experiment.steps.saturating_sub(1));
        swarm.advance_to(step - step % experiment.problem.outline.rows as u64).await;
        inspection.pass = pass(experiment, swarm.fork(Fork::Faithful)).await;
    }
    swarm.advance_to(k).await;
    if !is_in_range(swarm.iterates()) {
        return Inspection { pass: None, ..inspection };
    }
    let moment = moment(experiment, &swarm).await;
    if let Some(proof) = questions.proof {
        inspection.one_step =
            Some(one_step(experiment.case(), proof, &moment, inspection.pass.as_ref()).await);
    }
    if let Some(unknown) = questions.scattered {
        inspection.scatter = scatter(&experiment.problem, &moment, unknown).await;
    }
    inspection
}

async fn moment(experiment: &Experiment, before: &Swarm) -> Moment {
    let after = stepped(before, Fork::Faithful).await;
    let mut reference = match experiment.lane.method {
        _ if !before.table().is_empty() => Reference::Table(before.table().to_vec()),
        // A table is made only by the first step.
        MethodSpec::Sag { table: TableStart::Zero } | MethodSpec::Saga { table: TableStart::Zero } => {
            Reference::Table(vec![0.0; after.table().len()])
        }
        _ => Reference::Start(experiment.start.clone()),
    };
    for detail in after.explain(before) {
        if let Detail::Snapshot(snapshot) = detail {
            reference = Reference::Snapshot(snapshot);
        }
    }
    Moment {
        x: before.iterates().to_vec(),
        next: after.iterates().to_vec(),
        alpha: after.found_alpha().unwrap_or(before.next_alpha()),
        row: after.last_row(),
        reference,
    }
}

/// The next n steps of `swarm`. `None` unless each looks at one row, and the run survives them.
async fn pass(experiment: &Experiment, mut swarm: Swarm) -> Option<Pass> {
    let Experiment { problem, lane, .. } = experiment;
    let Components::Sum(sum) = problem.components() else { return None };
    if !definition(&lane.method).samples() || lane.method.batch() > 1 || lane.order == (Order::Greedy {}) {
        return None;
    }
    let count = sum.count() as u64;
    let alpha = swarm.next_alpha();
    let mut x = swarm.iterates().to_vec();
    let mut pass = Pass {
        first_step: swarm.k(),
        points: vec![x.clone()],
        full_step: plus(&x, -alpha * count as f64, &problem.gradient_at(&x)),
        alpha,
        is_alpha_steady: true,
        has_each_row_once: true,
        largest_gradient: 0.0,
    };
    let mut is_used = vec![false; sum.count()];
    let mut gradient = vec![0.0; x.len()];
    for taken in 1..=count {
        pass.is_alpha_steady &= swarm.next_alpha() == alpha;
        swarm.advance_to(pass.first_step + taken).await;
        let row = swarm.last_row()?;
        pass.has_each_row_once &= !is_used[row];
        is_used[row] = true;
        sum.component_gradient(row, &x, &mut gradient);
        pass.largest_gradient = pass.largest_gradient.max(squared_norm(&gradient).sqrt());
        x.copy_from_slice(swarm.iterates());
        if taken == count || taken.is_multiple_of(count.div_ceil(MOST_PASS_POINTS)) {
            pass.points.push(x.clone());
        }
    }
    (is_in_range(&x) && is_in_range(&pass.full_step)).then_some(pass)
}
