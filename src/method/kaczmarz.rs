//! Kaczmarz's method: x⁺ = x − α(aᵢᵀx − bᵢ)aᵢ/‖aᵢ‖², a projection when α = 1.
//! Under a constraint, x⁺ is then projected onto its set.

use super::{Definition, Detail, Method, Needs, Oracle, RowRule, Sampling, StepKind, Taken, Work};
use crate::problem::{Row, Rows};
use crate::scenario::{Constraint, Loss, Order};

pub const KACZMARZ: Definition = Definition {
    name: "Kaczmarz",
    summary: "Projects onto one equation's line at a time.",
    rule: r"$x_{k+1} = x_k - \alpha_k \frac{a_i^\top x_k - b_i}{\|a_i\|^2} a_i$",
    source: "Kaczmarz (1937); with random rows, Strohmer and Vershynin (2009)",
    sampling: Sampling::AnyRow,
    step_kind: StepKind::Relaxation,
    has_table: false,
    takes_dropout: false,
    has_code_form: true,
    evaluations: |lane, problem| if lane.order == (Order::Greedy {}) { problem.rows as f64 } else { 1.0 },
    work: |_, problem| {
        let projecting =
            |set: Constraint| if set.is_ball() { 2 * problem.dimension() } else { problem.row_work() };
        let besides = problem.regulariser.constraint.map_or(0, projecting) as f64;
        Work { for_each_evaluation: problem.row_work() as f64, besides }
    },
    has_prox: true,
    refusal: |problem| match problem.loss {
        _ if !problem.offers.linear_model => {
            Some("Kaczmarz needs linear equations, and a network's are not.")
        }
        Some(Loss::Squared) if problem.regulariser.l1 == 0.0 && problem.l2 == 0.0 => None,
        Some(Loss::Squared) => Some("Kaczmarz cannot handle a penalty: it needs l1 = 0 and l2 = 0."),
        _ => Some("Kaczmarz needs rows of equations with the squared loss."),
    },
    step_size: |_| 1.0,
};

#[inline(always)]
fn project(x: &mut [f64], alpha: f64, row: Row) {
    let residual = row.residual(x);
    row.add_product_to(x, residual, -alpha * row.inverse_squared_norm());
}

/// A step on a sparse row can have taken only that row's unknowns out of a box.
fn return_to_set(x: &mut [f64], row: Row, constraint: Option<Constraint>) {
    match constraint {
        Some(ball @ Constraint::Ball { .. }) => ball.project(x),
        Some(sides) => row.entries().for_each(|(column, _)| sides.project(&mut x[column..=column])),
        None => {}
    }
}

fn explain_projection(step: &Taken) -> Vec<Detail> {
    let Some(rows) = <dyn Rows>::of(step.problem) else { return vec![] };
    let Some(index) = step.sampled else { return vec![] };
    let row = rows.row_at(index);
    vec![
        Detail::Projection(index),
        Detail::Term(r"$a_i$", row.to_vec(step.from.len())),
        Detail::Term(r"$a_i^\top x_k - b_i$", vec![row.residual(step.from)]),
    ]
}

#[derive(Clone)]
pub struct Kaczmarz;

impl Method for Kaczmarz {
    type Needs = dyn Rows;

    const ON_ROW: Option<RowRule> = Some(project);

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<dyn Rows>) {
        let index = oracle.draw();
        let row = oracle.row(index);
        project(x, alpha, row);
        return_to_set(x, row, oracle.regulariser().constraint);
    }

    fn explain(&self, _before: &Self, step: &Taken) -> Vec<Detail> {
        explain_projection(step)
    }
}

/// Projects onto the farthest hyperplane; the first of them, in a tie.
#[derive(Clone)]
pub struct Greedy;

impl Method for Greedy {
    type Needs = dyn Rows;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<dyn Rows>) {
        let rows = oracle.all_rows();
        let mut farthest = 0;
        let mut greatest = 0.0;
        for index in 0..rows.count() {
            let row = rows.row_at(index);
            let distance = row.residual(x).abs() * row.inverse_squared_norm().sqrt();
            if distance > greatest {
                farthest = index;
                greatest = distance;
            }
        }
        oracle.state.draws.set_last(farthest);
        project(x, alpha, rows.row_at(farthest));
        return_to_set(x, rows.row_at(farthest), oracle.regulariser().constraint);
    }

    fn explain(&self, _before: &Self, step: &Taken) -> Vec<Detail> {
        explain_projection(step)
    }
}
