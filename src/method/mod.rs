//! The methods, one to a file, with their step rules and orders.

mod adaptive;
mod backtracking;
mod draws;
mod gradient;
mod kaczmarz;
mod newton;
mod oracle;
mod proximal_point;
mod random_line_search;
mod refusal;
mod saga;
mod schedule;
mod stepper;
mod svrg;
mod swarm;

pub use draws::{Draws, probability};
pub use oracle::{Halt, sampling_weight};
pub use refusal::{order_refusal, refusal, state_size, step_refusal, step_work, steps_allowed};
pub use schedule::Schedule;
pub use swarm::{Fork, Swarm};

use crate::problem::{Problem, RowFacts, Scales};
use crate::scenario::{Lane, MethodSpec, Outline};
use oracle::Oracle;
use stepper::{Stepper, copies};

/// Takes x, α, a row and its facts.
type RowRule = fn(&mut [f64], f64, &[f64], RowFacts);

/// A method is its settings and its memory, stepped like an iterator.
trait Method: Clone + 'static {
    /// Set if a step is no more than this rule on one drawn row. It can then be fed rows by the block.
    const ON_ROW: Option<RowRule> = None;

    /// Replaces x_k with x_{k+1}.
    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle);

    /// What was particular to the step that `before` has just taken from `x` to become `self`.
    fn explain(&self, _before: &Self, _step: &Taken) -> Vec<Detail> {
        vec![]
    }
}

pub struct Taken<'a> {
    pub problem: &'a Problem,
    pub from: &'a [f64],
    pub sampled: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Detail {
    /// A symbol of the update rule, in TeX, and its value.
    Term(&'static str, Vec<f64>),
    /// The step ran along this row's normal.
    Projection(usize),
    /// β(x − x⁻)
    Momentum(Vec<f64>),
    /// The step's direction is a sampled gradient plus this.
    Correction(Vec<f64>),
    Snapshot(Vec<f64>),
    /// Steps since each entry of the table was refreshed.
    Ages(Vec<u64>),
    /// Step sizes that backtracking rejected, and the points that they led to.
    Rejected(Vec<(f64, Vec<f64>)>),
}

/// What the rest of the app knows of a method.
pub struct Definition {
    pub name: &'static str,
    pub summary: &'static str,
    pub rule: &'static str,
    /// Whether a step looks at sampled components, so that the order matters.
    pub samples: bool,
    /// Whether a step ends with the ℓ₁ penalty's prox.
    pub has_prox: bool,
    /// Why the method cannot run on a problem, if it cannot.
    pub refusal: fn(&Outline) -> Option<&'static str>,
    /// A constant step size that works.
    pub step_size: fn(Scales) -> f64,
}

pub fn definition(method: MethodSpec) -> &'static Definition {
    match method {
        MethodSpec::Gd { .. } => &gradient::GD,
        MethodSpec::Sgd { .. } => &gradient::SGD,
        MethodSpec::Kaczmarz {} => &kaczmarz::KACZMARZ,
        MethodSpec::ProximalPoint {} => &proximal_point::PROXIMAL_POINT,
        MethodSpec::Sag { .. } => &saga::SAG,
        MethodSpec::Saga { .. } => &saga::SAGA,
        MethodSpec::Svrg { .. } => &svrg::SVRG,
        MethodSpec::Newton {} => &newton::NEWTON,
        MethodSpec::RandomLineSearch {} => &random_line_search::RANDOM_LINE_SEARCH,
        MethodSpec::Adagrad { .. } => &adaptive::ADAGRAD,
        MethodSpec::Rmsprop { .. } => &adaptive::RMSPROP,
        MethodSpec::Adam { .. } => &adaptive::ADAM,
    }
}

fn instantiate(lane: &Lane, start: &[f64], rows: usize, runs: usize) -> Box<dyn Stepper> {
    use crate::scenario::StepRule::Backtracking;
    use adaptive::{Adaptive, Kind};
    let (dimension, batch) = (start.len(), lane.method.batch());
    match (lane.method, lane.step) {
        (MethodSpec::Gd { .. }, Backtracking { shrink, .. }) => {
            copies(backtracking::Backtracking::new(dimension, shrink), runs)
        }
        (MethodSpec::Gd { momentum, nesterov }, _) => {
            copies(gradient::Gradient::new(start, None, momentum, nesterov, 0), runs)
        }
        (MethodSpec::Sgd { momentum, nesterov, .. }, _) => copies(
            gradient::Gradient::new(start, Some(batch), momentum, nesterov, lane.dropout as usize),
            runs,
        ),
        (MethodSpec::Kaczmarz {}, _) if lane.order == (crate::scenario::Order::Greedy {}) => {
            copies(kaczmarz::Greedy, runs)
        }
        (MethodSpec::Kaczmarz {}, _) => copies(kaczmarz::Kaczmarz, runs),
        (MethodSpec::ProximalPoint {}, _) => copies(proximal_point::ProximalPoint::new(dimension), runs),
        (MethodSpec::Sag { table }, _) => copies(saga::Saga::new(dimension, 1.0 / rows as f64, table), runs),
        (MethodSpec::Saga { table }, _) => copies(saga::Saga::new(dimension, 1.0, table), runs),
        (MethodSpec::Svrg { inner, snapshot }, _) => {
            copies(svrg::Svrg::new(dimension, inner, snapshot), runs)
        }
        (MethodSpec::Newton {}, _) => copies(newton::Newton, runs),
        (MethodSpec::RandomLineSearch {}, _) => copies(random_line_search::RandomLineSearch::default(), runs),
        (MethodSpec::Adagrad { .. }, _) => copies(Adaptive::new(Kind::Adagrad, dimension, batch), runs),
        (MethodSpec::Rmsprop { .. }, _) => copies(Adaptive::new(Kind::Rmsprop, dimension, batch), runs),
        (MethodSpec::Adam { .. }, _) => copies(Adaptive::new(Kind::Adam, dimension, batch), runs),
    }
}

#[cfg(test)]
mod tests;
