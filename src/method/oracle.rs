//! A method's access to the problem. Evaluations are counted here and nowhere else.

use super::{Draws, probability};
use crate::base::random::Random;
use crate::base::vector::{add_scaled, combine, sign};
use crate::problem::loss::RowLoss;
use crate::problem::{Components, FiniteSum, Problem, Row, Rows};
use crate::scenario::{Lane, Order, Penalty, Regulariser, soft_threshold};
use serde::{Deserialize, Serialize};

/// Why a method could not take a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Halt {
    SingularHessian,
    NoTrialAccepted,
    /// A typed factor is negative, or is no finite number.
    BadStepSize,
    /// In typed code.
    Mistake,
}

/// What a run carries besides x and its method's memory.
#[derive(Clone)]
pub struct RunState {
    pub draws: Draws,
    /// For choices other than the sample, so that lanes with one order see the same indices.
    pub choices: Random,
    pub cost: u64,
    /// Entries of A that were read but are not yet in `cost`, being less than a row.
    pub unpaid_entries: u32,
    /// The step size that a line search settled on.
    pub found_alpha: Option<f64>,
    pub halt: Option<Halt>,
}

impl RunState {
    /// Up to `most` indices of the order, at the cost of the evaluations that will use them.
    #[inline(always)]
    pub fn draw_block(&mut self, sum: &dyn FiniteSum, most: usize) -> &[u32] {
        let block = self.draws.take(sum, most);
        self.cost += block.len() as u64;
        block
    }
}

/// What all runs of a lane share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub problem: &'a Problem,
    is_weighted: bool,
    /// Whether a sampled step has no weight before it and no prox after.
    is_plain: bool,
    penalty: Penalty,
    pub regulariser: Regulariser,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, lane: &Lane, regulariser: Regulariser) -> Self {
        let is_weighted = matches!(lane.order, Order::Weighted {});
        Self {
            problem,
            is_weighted,
            is_plain: !is_weighted && regulariser.is_zero(),
            penalty: lane.penalty,
            regulariser,
        }
    }
}

/// What a method needs a problem to be: any [`Problem`], a [`FiniteSum`], or [`Rows`].
/// It decides which questions the method's [`Oracle`] takes.
pub trait Needs {
    fn of(problem: &Problem) -> Option<&Self>;
}

impl Needs for Problem {
    fn of(problem: &Problem) -> Option<&Self> {
        Some(problem)
    }
}

impl Needs for dyn FiniteSum {
    #[inline(always)]
    fn of(problem: &Problem) -> Option<&Self> {
        problem.sum()
    }
}

impl Needs for dyn Rows {
    #[inline(always)]
    fn of(problem: &Problem) -> Option<&Self> {
        <dyn FiniteSum>::of(problem)?.as_rows()
    }
}

pub struct Oracle<'a, P: ?Sized = Problem> {
    context: &'a Context<'a>,
    source: &'a P,
    pub state: &'a mut RunState,
    pub k: u64,
}

impl<'a, P: ?Sized> Oracle<'a, P> {
    #[inline(always)]
    pub fn new(context: &'a Context<'a>, source: &'a P, state: &'a mut RunState, k: u64) -> Self {
        Self { context, source, state, k }
    }

    pub fn regulariser(&self) -> Regulariser {
        self.context.regulariser
    }

    /// For its sizes, and for reading A, which [`Oracle::charge_entries`] pays for.
    #[inline(always)]
    pub fn problem(&self) -> &'a Problem {
        self.context.problem
    }

    /// L, where there is one.
    pub fn smoothness(&self) -> Option<f64> {
        self.context.problem.constants.smoothness
    }

    /// The whole problem, at the cost of one pass over it.
    pub fn pass(&mut self) -> &'a Problem {
        self.state.cost += self.context.problem.outline.rows as u64;
        self.context.problem
    }

    /// x ← prox(x + scale·direction), with the ℓ₁ penalty handled as the lane asks.
    #[inline(always)]
    pub fn shift(&self, x: &mut [f64], scale: f64, direction: &[f64], alpha: f64) {
        if self.context.regulariser.is_zero() {
            add_scaled(x, scale, direction);
        } else {
            self.shift_with_penalty(x, scale, direction, alpha);
        }
    }

    fn shift_with_penalty(&self, x: &mut [f64], scale: f64, direction: &[f64], alpha: f64) {
        let regulariser = self.context.regulariser;
        // The other two ways of handling it are for the ℓ₁ penalty alone.
        let shrink = alpha * regulariser.l1;
        let dimension = x.len();
        let turn = (self.k % dimension as u64) as usize;
        for (j, (x, direction)) in x.iter_mut().zip(direction).enumerate() {
            let moved = *x + scale * direction;
            *x = match self.context.penalty {
                Penalty::Prox => moved,
                // ατ may have overflowed, and must not be multiplied by sign(0).
                Penalty::Subgradient if *x == 0.0 => moved,
                Penalty::Subgradient => moved - shrink * sign(*x),
                Penalty::IncrementalProx if j == turn => soft_threshold(moved, dimension as f64 * shrink),
                Penalty::IncrementalProx => moved,
            };
        }
        if self.context.penalty == Penalty::Prox {
            regulariser.prox(x, alpha)
        } else {
            regulariser.project(x)
        }
    }

    /// Ends the run. A run that has ended has no finite iterate.
    pub fn halt(&mut self, x: &mut [f64], reason: Halt) {
        if x.iter().all(|entry| entry.is_finite()) {
            self.state.halt = Some(reason);
        }
        x.fill(f64::NAN);
    }
}

impl<'a> Oracle<'a, Problem> {
    /// The components, for what costs nothing: drawing them, and their chances.
    #[inline(always)]
    pub fn components(&self) -> Components<'a> {
        self.source.components()
    }

    /// The components, at the cost of evaluating one.
    #[inline(always)]
    pub fn component(&mut self) -> Components<'a> {
        self.state.cost += 1;
        self.components()
    }

    /// Charges one evaluation for each row's worth of entries of A.
    pub fn charge_entries(&mut self, entries: usize) {
        let width = self.source.outline.width;
        let entries = entries + self.state.unpaid_entries as usize;
        self.state.cost += (entries / width) as u64;
        self.state.unpaid_entries = (entries % width) as u32;
    }

    /// The chance of a row in one draw.
    pub fn chance(&self, sum: &dyn FiniteSum, index: usize) -> f64 {
        let order = if self.context.is_weighted { Order::Weighted {} } else { Order::Uniform {} };
        probability(&order, sum, index)
    }

    /// The mean gradient of the next `batch` components.
    pub fn batch_gradient(&mut self, x: &[f64], batch: usize, out: &mut [f64]) {
        self.state.cost += batch as u64;
        let draws = &mut self.state.draws;
        let sum = match self.source.components() {
            Components::Sum(sum) => sum,
            Components::Fresh(fresh) => return fresh.batch_gradient(x, batch, &mut draws.random, out),
        };
        if batch == 1 && !self.context.is_weighted {
            return sum.component_gradient(draws.next(sum), x, out);
        }
        out.fill(0.0);
        let mut total_weight = 0.0;
        for _ in 0..batch {
            let index = draws.next(sum);
            let weight = if self.context.is_weighted { sum.importance().weight(index) } else { 1.0 };
            sum.add_loss_gradient(index, x, weight, out);
            total_weight += weight;
        }
        combine(out, 1.0 / batch as f64, sum.l2() * total_weight / batch as f64, x);
    }

    /// Has the problem do x ← x − α∇fᵢ(x) itself, which is quicker. Returns false, and does nothing,
    /// if the step needs more than that: a fresh draw, a weight before it or a prox after.
    #[inline(always)]
    pub fn try_descend(&mut self, x: &mut [f64], alpha: f64, scratch: &mut [f64]) -> bool {
        let Components::Sum(sum) = self.source.components() else { return false };
        if !self.context.is_plain {
            return false;
        }
        self.state.cost += 1;
        sum.descend(self.state.draws.next(sum), x, alpha, scratch);
        true
    }
}

impl<P: FiniteSum + ?Sized> Oracle<'_, P> {
    /// n
    pub fn count(&self) -> usize {
        self.source.count()
    }

    /// The next index of the order.
    #[inline(always)]
    pub fn draw(&mut self) -> usize {
        self.state.draws.next(self.source)
    }

    /// ∇fᵢ(x), at the cost of one evaluation.
    #[inline(always)]
    pub fn gradient(&mut self, index: usize, x: &[f64], out: &mut [f64]) {
        self.state.cost += 1;
        self.source.component_gradient(index, x, out);
    }
}

impl<'a> Oracle<'a, dyn Rows> {
    /// aᵢ and bᵢ, at the cost of one evaluation.
    #[inline(always)]
    pub fn row(&mut self, index: usize) -> Row<'a> {
        self.state.cost += 1;
        self.source.row_at(index)
    }

    /// Every row, at the cost of one pass.
    pub fn all_rows(&mut self) -> &'a dyn Rows {
        self.pass();
        self.source
    }

    /// ℓ
    pub fn loss(&self) -> RowLoss {
        self.source.loss()
    }

    /// λ
    pub fn l2(&self) -> f64 {
        self.source.l2()
    }

    /// ‖aᵢ‖²
    pub fn squared_norm(&self, index: usize) -> f64 {
        self.source.importance().squared_norms()[index]
    }
}
