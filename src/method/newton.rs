//! Newton's method: x⁺ = x − α∇²f(x)⁻¹∇f(x). On a singular Hessian, the shortest such step.

use super::{Definition, Halt, Method, Oracle, Sampling, StepKind, Work};
use crate::base::matrix::{LEAST_PIVOT, solve_definite, solve_shortest};
use crate::base::vector::add_scaled;
use crate::problem::Problem;
use crate::scenario::Loss;

pub const NEWTON: Definition = Definition {
    name: "Newton",
    summary: "Jumps to the stationary point of the local quadratic model.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla^2 f(x_k)^{-1} \nabla f(x_k)$",
    source: "Newton and Raphson, in the 17th century",
    sampling: Sampling::Whole,
    step_kind: StepKind::Relaxation,
    has_table: false,
    takes_dropout: false,
    has_code_form: true,
    evaluations: |_, problem| problem.rows as f64,
    work: |_, problem| {
        let dimension = problem.dimension() as f64;
        // Softmax with no penalty always has a singular Hessian, which takes an SVD.
        let is_singular = problem.outputs > 1 && problem.l2 == 0.0;
        let solving = if is_singular { 30.0 } else { 1.0 } * dimension.powi(3) + 500.0;
        Work { for_each_evaluation: dimension * dimension / 2.0, besides: solving }
    },
    has_prox: false,
    refusal: |problem| {
        if !problem.has_hessian() {
            return Some("Newton needs the Hessian, which is not formed for a scan or a network.");
        }
        if problem.regulariser.constraint.is_some() {
            return Some(
                "Newton takes no constraint: projecting its step does not lead to the constrained minimiser.",
            );
        }
        let has_corner = problem.loss == Some(Loss::Hinge) || !problem.regulariser.is_zero();
        has_corner.then_some("Newton needs a smooth objective: no hinge loss, and l1 = 0.")
    },
    step_size: |_| 1.0,
};

#[derive(Clone)]
pub struct Newton;

impl Method for Newton {
    type Needs = Problem;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        let problem = oracle.pass();
        let gradient = problem.gradient_at(x);
        let hessian = problem.hessian(x);
        match solve_definite(&hessian, &gradient, LEAST_PIVOT).or_else(|| solve_shortest(&hessian, &gradient))
        {
            Some(direction) => add_scaled(x, -alpha, &direction),
            None => oracle.halt(x, Halt::SingularHessian),
        }
    }
}
