//! How X = ∇fᵢ(x) and Z = ∇fᵢ(x̃) vary together over the rows.

use super::estimator::{each_row, mean_reference};
use super::{Claim, Moment, OneStep, term};
use crate::base::vector::{dot, spread_indices, squared_distance, squared_norm};
use crate::problem::{Components, FiniteSum, Problem};
use crate::scenario::Form;
use crate::theory::facts::Facts;
use crate::theory::facts::needs;
use std::ops::Range;

const MOST_POINTS: usize = 1500;

/// Each is a sum over some of the unknowns.
#[derive(Clone, Copy, Default)]
pub struct Variances {
    /// Var X
    pub fresh: f64,
    /// Var Z
    pub earlier: f64,
    pub covariance: f64,
    /// Var(X − Z)
    pub difference: f64,
}

impl Variances {
    /// NaN if X or Z does not vary.
    pub fn correlation(&self) -> f64 {
        self.covariance / self.fresh.sqrt() / self.earlier.sqrt()
    }
}

/// One unknown's entries of X and Z.
pub struct Scatter {
    /// (Z, X) for every row, or for evenly spaced rows of a large table.
    pub points: Vec<[f64; 2]>,
    /// Over all the rows.
    pub variances: Variances,
    /// Where Z was taken.
    pub place: &'static str,
}

/// The points are those of the first of `unknowns`.
async fn compare(problem: &Problem, sum: &dyn FiniteSum, moment: &Moment, unknowns: Range<usize>) -> Scatter {
    let Moment { x, reference, .. } = moment;
    let mean_fresh = problem.gradient_at(x);
    let mean_earlier = mean_reference(sum, reference, x.len()).await;
    let share = 1.0 / sum.count() as f64;
    let mut drawn = spread_indices(sum.count(), MOST_POINTS).peekable();
    let mut fresh = vec![0.0; x.len()];
    let mut earlier = vec![0.0; x.len()];
    let mut points = vec![];
    let mut variances = Variances::default();
    each_row(sum, x.len(), &mut |index| {
        sum.component_gradient(index, x, &mut fresh);
        reference.write_gradient(sum, index, &mut earlier);
        if drawn.next_if_eq(&index).is_some() {
            points.push([earlier[unknowns.start], fresh[unknowns.start]]);
        }
        for j in unknowns.clone() {
            fresh[j] -= mean_fresh[j];
            earlier[j] -= mean_earlier[j];
        }
        let (fresh, earlier) = (&fresh[unknowns.clone()], &earlier[unknowns.clone()]);
        variances.fresh += share * squared_norm(fresh);
        variances.earlier += share * squared_norm(earlier);
        variances.covariance += share * dot(fresh, earlier);
        variances.difference += share * squared_distance(fresh, earlier);
    })
    .await;
    Scatter { points, variances, place: reference.place() }
}

/// `None` if the problem has no rows.
pub async fn scatter(problem: &Problem, moment: &Moment, unknown: usize) -> Option<Scatter> {
    let Components::Sum(sum) = problem.components() else { return None };
    Some(compare(problem, sum, moment, unknown..unknown + 1).await)
}

pub async fn control_variate(facts: &Facts<'_>, moment: &Moment) -> OneStep {
    let dimension = moment.x.len();
    let is_stream = facts.problem.outline.form == Form::Pairs;
    let variances = match facts.problem.components() {
        Components::Sum(sum) => compare(facts.problem, sum, moment, 0..dimension).await.variances,
        // X and Z have the same noise added. A fresh pair's noise depends on x, and is not worked out.
        Components::Fresh(fresh) => {
            let variance = if is_stream { f64::NAN } else { fresh.variance(&moment.x) };
            Variances { fresh: variance, earlier: variance, covariance: variance, difference: 0.0 }
        }
    };
    let gloss = r"$X = \nabla f_i(x)$ for a uniform draw of $i$, and $Z$ is the same example's gradient ";
    OneStep {
        statement: &[r"$\text{Var}(X - Z) = \text{Var}\,X + \text{Var}\,Z - 2\,\text{Cov}(X, Z)$"],
        gloss: format!("{gloss}{}.", moment.reference.place()),
        left: term(r"$\text{Var}(X - Z)$", "corrected", variances.difference),
        claim: Claim::Equal,
        right: vec![
            term(r"$\text{Var}\,X$", "uncorrected", variances.fresh),
            term(r"$+\text{Var}\,Z$", "the correction's own", variances.earlier),
            term(r"$-2\,\text{Cov}(X, Z)$", "what cancels", -2.0 * variances.covariance),
        ],
        hypotheses: is_stream
            .then(|| needs(false, "a finite sum", "no pair is seen twice"))
            .into_iter()
            .collect(),
        numbers: vec![(r"$\text{correlation}$", variances.correlation())],
    }
}
