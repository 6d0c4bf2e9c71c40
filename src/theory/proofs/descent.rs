//! Statements about the step that the run really takes.

use super::{Claim, Moment, OneStep, error, term};
use crate::base::vector::{plus, squared_norm};
use crate::problem::Enclosure;
use crate::scenario::{Loss, MethodSpec};
use crate::theory::facts::{Facts, needs};

pub fn descent(facts: &Facts, moment: &Moment) -> OneStep {
    let problem = facts.problem;
    let Moment { x, next, alpha, .. } = moment;
    let (smoothness, smooth) = match Enclosure::of(problem, facts.start) {
        Some(enclosure) => {
            let is_inside = enclosure.contains(x) && enclosure.contains(next);
            let what = format!("a step within {}, where L bounds the curvature", enclosure.text());
            (enclosure.smoothness, needs(is_inside, what, "this one is not"))
        }
        None => (facts.smoothness, facts.smooth()),
    };
    let slope = squared_norm(&problem.gradient_at(x));
    let fall = alpha * (1.0 - 0.5 * alpha * smoothness) * slope;
    // Taking f* from both sides keeps their digits, and keeps it from filling both bars.
    let has_gap = problem.optimum.value.is_some() && problem.outline.regulariser.is_zero();
    let height = |x: &[f64]| if has_gap { problem.gap(x) } else { problem.smooth_value(x) };
    let (after, before, gloss) = if has_gap {
        (
            r"$f(x^+) - f^*$",
            r"$f(x) - f^*$",
            r"$x^+$ is the next iterate. Both sides are measured from the least value $f^*$.",
        )
    } else {
        (r"$f(x^+)$", r"$f(x)$", r"$x^+$ is the next iterate.")
    };
    let is_full = matches!(facts.lane.method, MethodSpec::Gd { .. });
    OneStep {
        statement: &[r"$f(x^+) \le f(x) - \alpha (1 - \tfrac{\alpha L}{2}) \|\nabla f(x)\|^2$"],
        gloss: gloss.into(),
        left: term(after, "after the step", height(next)),
        claim: Claim::AtMost,
        right: vec![
            term(before, "before it", height(x)),
            term(
                r"$-\alpha (1 - \alpha L / 2) \|\nabla f\|^2$",
                if fall < 0.0 { "allowed rise" } else { "sure fall" },
                -fall,
            ),
        ],
        hypotheses: vec![
            needs(is_full, "a step along the full gradient", "this method takes another"),
            smooth,
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![(r"$\alpha$", *alpha), (r"$L$", smoothness), (r"$\|\nabla f\|^2$", slope)],
    }
}

pub fn pythagoras(facts: &Facts, moment: &Moment) -> OneStep {
    let Moment { x, next, alpha, row, .. } = moment;
    let error = error(facts, x);
    let next_error = plus(&error, 1.0, &plus(next, -1.0, x));
    let equations = facts.problem.data().filter(|model| model.loss.kind == Loss::Squared);
    let (residual, squared_distance_to_row) = match (equations, *row) {
        (Some(model), Some(row)) => {
            let residual = model.residual(row, x);
            (residual, residual * residual * model.facts(row).inverse_squared_norm)
        }
        _ => (f64::NAN, f64::NAN),
    };
    OneStep {
        statement: &[r"$\|e^+\|^2 = \|e\|^2 - \alpha (2 - \alpha) \frac{r_i^2}{\|a_i\|^2}$"],
        gloss: r"$e = x - x^*$ is the error, and $r_i = a_i^\top x - b_i$ is the residual of the row that comes next.".into(),
        left: term(r"$\|e^+\|^2$", "after the step", squared_norm(&next_error)),
        claim: Claim::Equal,
        right: vec![
            term(r"$\|e\|^2$", "before it", squared_norm(&error)),
            term(r"$-\alpha (2 - \alpha) r_i^2 / \|a_i\|^2$", "this row's part", -alpha * (2.0 - alpha) * squared_distance_to_row),
        ],
        hypotheses: vec![
            needs(facts.lane.method == MethodSpec::Kaczmarz {}, "a step of Kaczmarz's method", "this method is another"),
            facts.consistent(),
        ],
        numbers: vec![(r"$\alpha$", *alpha), (r"$r_i$", residual)],
    }
}
