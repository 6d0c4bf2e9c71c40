//! Kaczmarz's method: x⁺ = x − α(aᵢᵀx − bᵢ)aᵢ/‖aᵢ‖², a projection when α = 1.

use super::{Definition, Detail, Method, Oracle, RowRule, Taken};
use crate::base::vector::add_product;
use crate::problem::RowFacts;
use crate::scenario::Loss;

pub const KACZMARZ: Definition = Definition {
    name: "Kaczmarz",
    summary: "Projects onto one equation's line at a time.",
    rule: r"$x_{k+1} = x_k - \alpha_k \frac{a_i^\top x_k - b_i}{\|a_i\|^2} a_i$",
    samples: true,
    has_prox: false,
    refusal: |problem| match problem.loss {
        Some(Loss::Squared) if problem.l1 == 0.0 && problem.l2 == 0.0 => None,
        Some(Loss::Squared) => Some("Kaczmarz cannot handle a penalty: it needs l1 = 0 and l2 = 0."),
        _ => Some("Kaczmarz needs rows of equations with the squared loss."),
    },
    step_size: |_| 1.0,
};

#[inline(always)]
fn project(x: &mut [f64], alpha: f64, row: &[f64], facts: RowFacts) {
    add_product(x, facts.residual(row, x), -alpha * facts.inverse_squared_norm, row);
}

fn explain_projection(step: &Taken) -> Vec<Detail> {
    let (Some(model), Some(index)) = (step.problem.data(), step.sampled) else { return vec![] };
    vec![
        Detail::Projection(index),
        Detail::Term(r"$a_i$", model.row(index).to_vec()),
        Detail::Term(r"$a_i^\top x_k - b_i$", vec![model.residual(index, step.from)]),
    ]
}

#[derive(Clone)]
pub struct Kaczmarz;

impl Method for Kaczmarz {
    const ON_ROW: Option<RowRule> = Some(project);

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        let index = oracle.draw();
        project(x, alpha, oracle.model.row(index), oracle.model.facts(index));
    }

    fn explain(&self, _before: &Self, step: &Taken) -> Vec<Detail> {
        explain_projection(step)
    }
}

/// Projects onto the farthest hyperplane; the first of them, in a tie.
#[derive(Clone)]
pub struct Greedy;

impl Method for Greedy {
    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        let (model, rows) = (oracle.model, oracle.pass().outline.rows);
        let distance =
            |index| model.residual(index, x).abs() * model.facts(index).inverse_squared_norm.sqrt();
        let distances = (0..rows).rev().map(|index| (index, distance(index)));
        let farthest = distances.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        oracle.state.draws.set_last(farthest);
        project(x, alpha, model.row(farthest), model.facts(farthest));
    }

    fn explain(&self, _before: &Self, step: &Taken) -> Vec<Detail> {
        explain_projection(step)
    }
}
