//! The methods, one to a file, with their step rules and orders.

mod adaptive;
mod averaging;
mod backtracking;
mod cost;
mod draws;
mod forms;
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
mod typed;

pub use backtracking::MOST_TRIALS;
pub use cost::{
    evaluations_per_step, horizon, state_size, step_work, step_work_on, steps_allowed, steps_within,
};
pub use draws::{Draws, probability};
pub use forms::{as_typed, code_form};
pub use oracle::Halt;
pub use refusal::{order_refusal, refusal, step_refusal};
pub use schedule::{Schedule, StepSizes};
pub use swarm::{Fork, Swarm};
pub use typed::{Tape, Typed, missing_name};

use crate::problem::{Problem, Row, Scales};
use crate::scenario::{Lane, MethodSpec, Order, Outline, StepRule};
use oracle::{Needs, Oracle};
use stepper::{Stepper, copies};

/// Takes x, α and a row.
type RowRule = fn(&mut [f64], f64, Row);

/// A method is its settings and its memory, stepped like an iterator.
trait Method: Clone + 'static {
    /// The method's `Definition` must refuse any problem that is not this.
    type Needs: Needs + ?Sized;

    /// Set if a step is no more than this rule on one drawn row. It can then be fed rows by the block.
    const ON_ROW: Option<RowRule> = None;

    /// Replaces x_k with x_{k+1}.
    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<Self::Needs>);

    /// What was particular to the step that `before` has just taken from `x` to become `self`.
    fn explain(&self, _before: &Self, _step: &Taken) -> Vec<Detail> {
        vec![]
    }

    /// The stored gradient of each component, row by row. Empty if the method keeps none, or none yet.
    fn table(&self) -> &[f64] {
        &[]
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

/// What α is to a method.
#[derive(Clone, Copy, PartialEq)]
pub enum StepKind {
    /// The multiple of a gradient that is subtracted, so a size that suits one such method means something to another.
    TimesGradient,
    /// The share of a natural step, such as a projection, that is taken. From 2 on, the method diverges.
    Relaxation,
    /// About how far each unknown moves.
    Distance,
    /// Whatever the user's code makes of it.
    Typed,
    /// Each step is an exact search.
    Unused,
}

/// What a step asks of the components.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    /// It looks at all of them, so their order does not matter.
    Whole,
    /// Its direction is a batch's mean gradient at x, rescaled if the draws are weighted.
    Batch,
    /// It needs every component to be as likely as any other.
    Unweighted,
    /// It takes one row in any order, even a greedy one.
    AnyRow,
    /// Typed code draws as it likes.
    Typed,
}

/// Multiplications in a step, roughly.
pub struct Work {
    pub for_each_evaluation: f64,
    pub besides: f64,
}

/// What the rest of the app knows of a method.
#[derive(Clone, Copy)]
pub struct Definition {
    pub name: &'static str,
    pub summary: &'static str,
    pub rule: &'static str,
    /// Where it comes from.
    pub source: &'static str,
    pub sampling: Sampling,
    pub step_kind: StepKind,
    /// Whether a step ends with the regulariser's prox.
    pub has_prox: bool,
    /// Whether it keeps a gradient for each component.
    pub has_table: bool,
    pub takes_dropout: bool,
    /// Whether `forms.rs` writes it in Python.
    pub has_code_form: bool,
    /// Why the method cannot run on a problem, if it cannot.
    pub refusal: fn(&Outline) -> Option<&'static str>,
    /// A constant step size that works.
    pub step_size: fn(Scales) -> f64,
    /// Component evaluations in a typical step.
    pub evaluations: fn(&Lane, &Outline) -> f64,
    pub work: fn(&Lane, &Outline) -> Work,
}

impl Definition {
    /// Whether a step looks at sampled components, so that the order matters.
    pub fn samples(&self) -> bool {
        self.sampling != Sampling::Whole
    }
}

pub fn definition(method: &MethodSpec) -> Definition {
    match method {
        MethodSpec::Gd { .. } => gradient::GD,
        MethodSpec::Sgd { .. } => gradient::SGD,
        MethodSpec::Kaczmarz {} => kaczmarz::KACZMARZ,
        MethodSpec::ProximalPoint {} => proximal_point::PROXIMAL_POINT,
        MethodSpec::Sag { .. } => saga::SAG,
        MethodSpec::Saga { .. } => saga::SAGA,
        MethodSpec::Svrg { .. } => svrg::SVRG,
        MethodSpec::Newton {} => newton::NEWTON,
        MethodSpec::RandomLineSearch {} => random_line_search::RANDOM_LINE_SEARCH,
        MethodSpec::Adagrad { .. } => adaptive::ADAGRAD,
        MethodSpec::Rmsprop { .. } => adaptive::RMSPROP,
        MethodSpec::Adam { .. } => adaptive::ADAM,
        MethodSpec::Code(code) => typed::definition(code),
    }
}

/// `starts` holds each run's x₀, one after another.
fn instantiate(lane: &Lane, problem: &Problem, starts: &[f64]) -> Box<dyn Stepper> {
    use adaptive::{Adaptive, Kind};
    use gradient::{Estimate, Gradient, Settings};
    let dimension = problem.dimension();
    let rows = problem.outline.rows;
    let runs = starts.len() / dimension;
    let from_each_start = |settings: Settings| -> Box<dyn Stepper> {
        Box::new(
            starts.chunks_exact(dimension).map(|start| Gradient::new(start, settings)).collect::<Vec<_>>(),
        )
    };
    let batch = lane.method.batch();
    let adaptive = |kind, epsilon| copies(Adaptive::new(kind, epsilon, dimension, batch), runs);
    match lane.method {
        MethodSpec::Gd { momentum, nesterov } => {
            if let StepRule::Backtracking { shrink, .. } = lane.step {
                return copies(backtracking::Backtracking::new(dimension, shrink), runs);
            }
            let settings = Settings { estimate: Estimate::Full, momentum, nesterov, dropout: 0 };
            from_each_start(settings)
        }
        MethodSpec::Sgd { momentum, nesterov, .. } => {
            let dropout = lane.dropout as usize;
            let settings = Settings { estimate: Estimate::Batch(batch), momentum, nesterov, dropout };
            from_each_start(settings)
        }
        MethodSpec::Kaczmarz {} => match lane.order {
            Order::Greedy {} => copies(kaczmarz::Greedy, runs),
            _ => copies(kaczmarz::Kaczmarz, runs),
        },
        MethodSpec::ProximalPoint {} => copies(proximal_point::ProximalPoint::new(dimension), runs),
        MethodSpec::Sag { table } => copies(saga::Saga::biased(dimension, rows, table), runs),
        MethodSpec::Saga { table } => copies(saga::Saga::unbiased(dimension, table), runs),
        MethodSpec::Svrg { inner, snapshot } => copies(svrg::Svrg::new(dimension, inner, snapshot), runs),
        MethodSpec::Newton {} => copies(newton::Newton, runs),
        MethodSpec::RandomLineSearch {} => copies(random_line_search::RandomLineSearch::default(), runs),
        MethodSpec::Adagrad { epsilon, .. } => adaptive(Kind::Adagrad, epsilon),
        MethodSpec::Rmsprop { decay, epsilon, .. } => adaptive(Kind::Rmsprop { decay }, epsilon),
        MethodSpec::Adam { beta1, beta2, epsilon, .. } => adaptive(Kind::Adam { beta1, beta2 }, epsilon),
        MethodSpec::Code(ref code) => Box::new(Typed::new(code, problem, runs)),
    }
}

#[cfg(test)]
mod tests;
