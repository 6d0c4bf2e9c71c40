//! A pass over the rows, seen as one full gradient step with an error.

use super::{Claim, OneStep, term};
use crate::base::vector::squared_distance;
use crate::scenario::MethodSpec;
use crate::theory::facts::{Facts, SLACK, needs};

/// The n steps of a run from a multiple of n.
pub struct Pass {
    pub first_step: u64,
    /// From x₀ to x_n: every iterate, or evenly spaced ones of a long pass.
    pub points: Vec<Vec<f64>>,
    /// x₀ − αn∇f(x₀)
    pub full_step: Vec<f64>,
    /// That of the first step.
    pub alpha: f64,
    pub is_alpha_steady: bool,
    pub has_each_row_once: bool,
    /// G, the largest norm of a gradient that was sampled.
    pub largest_gradient: f64,
}

impl Pass {
    /// x_n
    pub fn end(&self) -> &[f64] {
        &self.points[self.points.len() - 1]
    }

    /// ‖αε‖
    pub fn miss(&self) -> f64 {
        squared_distance(self.end(), &self.full_step).sqrt()
    }
}

pub fn cyclic_pass(facts: &Facts, pass: Option<&Pass>) -> OneStep {
    let is_unit = |norm: &f64| (norm - 1.0).abs() <= SLACK;
    let is_sgd = match (&facts.lane.method, facts.problem.data()) {
        (MethodSpec::Sgd { batch: 1, .. }, Some(_)) => true,
        (MethodSpec::Kaczmarz {}, Some(model)) => model.squared_norms().iter().all(is_unit),
        _ => false,
    };
    let mut hypotheses = vec![needs(is_sgd, "SGD on one example at a time", "this method does otherwise")];
    if let Some(pass) = pass {
        hypotheses.push(needs(
            pass.has_each_row_once,
            "each example once in the pass",
            "this pass repeats some",
        ));
        hypotheses.push(needs(pass.is_alpha_steady, "one step size for the whole pass", "α changes"));
    }
    hypotheses.extend([facts.smooth(), facts.plain(), facts.no_regulariser()]);
    let (alpha, largest, miss) =
        pass.map_or((f64::NAN, f64::NAN, f64::NAN), |pass| (pass.alpha, pass.largest_gradient, pass.miss()));
    let pairs = 0.5 * facts.rows * (facts.rows - 1.0);
    OneStep {
        statement: &[
            r"$x_n = x_0 - \alpha (n \nabla f(x_0) + \varepsilon)$",
            r"$\|\varepsilon\| \le \alpha L_{\max} G \, n (n - 1) / 2$",
        ],
        gloss: r"$x_0$ is where this pass began, and $G$ is the norm of its largest sampled gradient.".into(),
        left: term(r"$\|\varepsilon\|$", "the pass's error", miss / alpha),
        claim: Claim::AtMost,
        right: vec![term(
            r"$\alpha L_{\max} G \, n (n - 1) / 2$",
            "at worst",
            alpha * facts.max_smoothness * largest * pairs,
        )],
        hypotheses,
        numbers: vec![
            (r"$\alpha$", alpha),
            (r"$n$", facts.rows),
            (r"$L_{\max}$", facts.max_smoothness),
            (r"$G$", largest),
        ],
    }
}
