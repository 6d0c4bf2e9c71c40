//! Bounds on gradient descent.

use crate::base::number::{short, with_digits};
use crate::base::vector::{largest, smallest};
use crate::method::MOST_TRIALS;
use crate::problem::Enclosure;
use crate::scenario::{Lane, MethodSpec, StepRule};
use crate::theory::facts::{Facts, Relation, SLACK, needs};
use crate::theory::theorem::{Bounded, Curve, Hypothesis, Theorem};

fn short_steps(facts: &Facts, smoothness: f64) -> Hypothesis {
    facts.each_step(Relation::AtMost, "1/L", 1.0 / smoothness)
}

pub fn gd_convex(facts: &Facts) -> Theorem {
    let limit = 1.0 / facts.smoothness;
    Theorem {
        name: "gd_convex",
        title: "Convex descent",
        statement: r"$F(x_k) - F^* \le \frac{D^2}{2 \alpha k}$",
        quantity: Bounded::Gap,
        is_on_average: false,
        hypotheses: vec![short_steps(facts, facts.smoothness), facts.convex(), facts.plain(), facts.prox()],
        numbers: vec![(r"$D^2$", facts.distance), (r"$\alpha$", facts.alpha())],
        ball: None,
        adopted: Some(facts.plain_lane(StepRule::constant(limit))),
        curve: Curve::reciprocal(facts.distance / (2.0 * facts.alpha())),
    }
}

pub fn gd_strongly_convex(facts: &Facts) -> Theorem {
    let rate = 1.0 - facts.alpha() * facts.mu;
    Theorem {
        name: "gd_strongly_convex",
        title: "Strongly convex descent",
        statement: r"$\|x_k - x^*\|^2 \le (1 - \alpha \mu)^k D^2$",
        quantity: Bounded::SquaredDistance,
        hypotheses: vec![
            short_steps(facts, facts.smoothness),
            facts.strongly_convex(),
            facts.plain(),
            facts.prox(),
        ],
        numbers: vec![(r"$1 - \alpha \mu$", rate), (r"$D^2$", facts.distance)],
        curve: Curve::Geometric { first: facts.distance, rate, level: 0.0, period: 1 },
        ..gd_convex(facts)
    }
}

pub fn gd_stationary(facts: &Facts) -> Theorem {
    let enclosure = Enclosure::of(facts.problem, facts.start);
    let smoothness = enclosure.as_ref().map_or(facts.smoothness, |enclosure| enclosure.smoothness);
    let mut hypotheses = vec![
        short_steps(facts, smoothness),
        needs(facts.problem.optimum.value.is_some(), "a lower bound on f", "none is known"),
        facts.plain(),
        facts.no_regulariser(),
    ];
    let mut numbers = vec![(r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap), (r"$\alpha$", facts.alpha())];
    if let Some(enclosure) = enclosure {
        numbers.push((r"$L_{\text{box}}$", smoothness));
        hypotheses.push(needs(
            facts.start_spread == 0.0,
            format!(
                "curvature at most L = {} in the box {}, which holds every point where f ≤ f(x₀)",
                short(smoothness),
                enclosure.text()
            ),
            "no box holds starts that are spread",
        ));
    }
    Theorem {
        name: "gd_stationary",
        title: "Small gradients",
        statement: r"$\min_{t<k} \|\nabla f(x_t)\|^2 \le \frac{2 \Delta_0}{\alpha k}$",
        quantity: Bounded::MinSquaredGradient,
        hypotheses,
        numbers,
        curve: Curve::reciprocal(2.0 * facts.first_gap / facts.alpha()),
        ..gd_convex(&Facts { smoothness, ..facts.clone() })
    }
}

/// Every α ≤ 1/L passes the search's test, so the one that it settles on is at least α_min.
pub fn gd_backtracking(facts: &Facts) -> Theorem {
    let shrink = if let StepRule::Backtracking { shrink, .. } = facts.lane.step { shrink } else { f64::NAN };
    let first_trials = || facts.lane.changes.iter().map(|change| change.size).chain([facts.lane.step.size()]);
    let least = smallest(first_trials()).min(shrink / facts.smoothness);
    let last_trial = largest(first_trials()) * libm::pow(shrink, (MOST_TRIALS - 1) as f64);
    let mut hypotheses = vec![facts.convex(), facts.smooth(), facts.prox()];
    if last_trial > 1.0 / facts.smoothness {
        let what = format!("a search that reaches 1/L within {MOST_TRIALS} trials");
        hypotheses.push(needs(false, what, format!("its last is {}", short(last_trial))));
    }
    Theorem {
        name: "gd_backtracking",
        title: "Descent with backtracking",
        statement: r"$F(x_k) - F^* \le \frac{D^2}{2 \alpha_{\min} k}$",
        quantity: Bounded::Gap,
        is_on_average: false,
        hypotheses,
        numbers: vec![
            (r"$D^2$", facts.distance),
            (r"$\alpha_{\min} = \min\{\text{first trial}, \text{shrink}/L\}$", least),
        ],
        ball: None,
        adopted: None,
        curve: Curve::reciprocal(facts.distance / (2.0 * least)),
    }
}

pub fn nesterov(facts: &Facts) -> Theorem {
    let root = (facts.smoothness / facts.mu).sqrt().max(1.0);
    let (wanted, momentum) = ((root - 1.0) / (root + 1.0), facts.lane.method.momentum());
    let looks_ahead = matches!(facts.lane.method, MethodSpec::Gd { nesterov: true, .. });
    let (first, rate) = (facts.first_gap + 0.5 * facts.mu * facts.distance, 1.0 - 1.0 / root);
    let method = MethodSpec::Gd { momentum: wanted, nesterov: true };
    Theorem {
        name: "nesterov",
        title: "Nesterov's accelerated rate",
        statement: r"$F(x_k) - F^* \le (1 - \tfrac{1}{\sqrt{\kappa}})^k (\Delta_0 + \tfrac{\mu}{2} D^2)$",
        quantity: Bounded::Gap,
        is_on_average: false,
        hypotheses: vec![
            facts.step(Relation::Equal, "1/L", 1.0 / facts.smoothness),
            needs(
                (momentum - wanted).abs() <= SLACK,
                format!("β = (√κ − 1)/(√κ + 1) = {}", short(wanted)),
                format!("β is {}", with_digits(momentum, 7)),
            ),
            needs(looks_ahead, "Nesterov's look-ahead", "this method is the heavy ball"),
            facts.strongly_convex(),
            facts.prox(),
        ],
        numbers: vec![
            (r"$\kappa = L/\mu$", root * root),
            (r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap),
            (r"$D^2$", facts.distance),
        ],
        ball: None,
        adopted: Some(Lane { method, ..facts.plain_lane(StepRule::constant(1.0 / facts.smoothness)) }),
        curve: Curve::Geometric { first, rate, level: 0.0, period: 1 },
    }
}
