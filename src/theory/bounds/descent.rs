//! Bounds on gradient descent.

use super::facts::{Facts, Relation, needs};
use crate::scenario::StepRule;
use crate::theory::theorem::{Bounded, Curve, Theorem};

pub fn gd_convex(facts: &Facts) -> Theorem {
    let limit = 1.0 / facts.smoothness;
    Theorem {
        name: "gd_convex",
        title: "Convex descent",
        statement: r"$F(x_k) - F^* \le \frac{D^2}{2 \alpha k}$",
        quantity: Bounded::Gap,
        is_on_average: false,
        hypotheses: vec![
            facts.step(Relation::AtMost, "1/L", limit),
            facts.convex(),
            facts.plain(),
            facts.prox(),
        ],
        numbers: vec![(r"$D^2$", facts.distance), (r"$\alpha$", facts.alpha())],
        ball: None,
        adopted: Some(facts.plain_lane(StepRule::constant(limit))),
        curve: Curve::Reciprocal(facts.distance / (2.0 * facts.alpha())),
    }
}

pub fn gd_strongly_convex(facts: &Facts) -> Theorem {
    let rate = 1.0 - facts.alpha() * facts.mu;
    let mut convex = gd_convex(facts);
    convex.hypotheses[1] = facts.strongly_convex();
    Theorem {
        name: "gd_strongly_convex",
        title: "Strongly convex descent",
        statement: r"$\|x_k - x^*\|^2 \le (1 - \alpha \mu)^k D^2$",
        quantity: Bounded::SquaredDistance,
        numbers: vec![(r"$1 - \alpha \mu$", rate), (r"$D^2$", facts.distance)],
        curve: Curve::Geometric { first: facts.distance, rate, level: 0.0, period: 1 },
        ..convex
    }
}

pub fn gd_stationary(facts: &Facts) -> Theorem {
    let mut convex = gd_convex(facts);
    convex.hypotheses[1] = needs(facts.first_gap.is_finite(), "a lower bound on f", "none is known");
    convex.hypotheses[3] = facts.no_l1();
    Theorem {
        name: "gd_stationary",
        title: "Small gradients",
        statement: r"$\min_{j<k} \|\nabla f(x_j)\|^2 \le \frac{2 \Delta_0}{\alpha k}$",
        quantity: Bounded::MinSquaredGradient,
        numbers: vec![(r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap), (r"$\alpha$", facts.alpha())],
        curve: Curve::Reciprocal(2.0 * facts.first_gap / facts.alpha()),
        ..convex
    }
}
