//! Bounds on the stochastic gradient method.

use crate::base::vector::{mean, squared_norm};
use crate::problem::loss::curvature_bound;
use crate::problem::{Components, GlobalBounds};
use crate::scenario::{Average, Lane, Loss, StepRule};
use crate::theory::facts::{Facts, Relation, needs};
use crate::theory::theorem::{Bounded, Curve, Theorem};

pub fn sg_averaged(facts: &Facts) -> Theorem {
    let outline = facts.problem.outline;
    let is_bounded = matches!(outline.loss, Some(Loss::Hinge | Loss::Logistic)) && outline.l2 == 0.0;
    let noise = match facts.problem.data() {
        Some(model) if is_bounded => model.total_squared_norm() / facts.rows,
        _ => f64::NAN,
    };
    let best = (facts.distance / noise / (facts.steps + 1) as f64).sqrt();
    Theorem {
        name: "sg_averaged",
        title: "Averaged iterate",
        statement: r"$\mathbb{E} F(\bar{x}_k) - F^* \le \frac{D^2 + B^2 \sum_t \alpha_t^2}{2 \sum_t \alpha_t}$",
        quantity: Bounded::AverageGap,
        is_on_average: true,
        hypotheses: vec![
            needs(is_bounded, "bounded gradients", "only the hinge and logistic losses with λ = 0 have them"),
            needs(
                facts.lane.average == Average::Weighted,
                "the average weighted by step size",
                "this method does not keep it",
            ),
            facts.convex(),
            facts.uniform(),
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$D^2$", facts.distance),
            (Theorem::NOISE, noise),
            (r"$\text{best } \alpha = D/(B\sqrt{T+1})$", best),
        ],
        ball: None,
        adopted: Some(Lane { average: Average::Weighted, ..facts.plain_lane(StepRule::constant(best)) }),
        curve: Curve::Averaged { distance: facts.distance, noise, sizes: facts.sizes.clone() },
    }
}

/// L_g² and B² in E‖g‖² ≤ L_g²‖x − x*‖² + B².
fn second_moment(facts: &Facts) -> (f64, f64) {
    let Some(model) = facts.problem.data() else {
        // For normal pairs, the variance grows with the error, by at most L·(L + tr H)·‖x − x*‖².
        let growth = facts.problem.population.as_ref().map_or(0.0, |pairs| facts.smoothness + pairs.trace());
        let batch = facts.lane.method.batch() as f64;
        return (facts.smoothness * (facts.smoothness + growth / batch), facts.noise / batch);
    };
    let mean_square =
        |term: &dyn Fn(f64) -> f64| mean(model.squared_norms().iter().map(|&norm| term(norm) * term(norm)));
    match curvature_bound(model.loss.kind) {
        Some(c) if facts.noise == 0.0 => (mean_square(&|norm| c * norm + model.l2), 0.0),
        Some(c) => (2.0 * mean_square(&|norm| c * norm + model.l2), 2.0 * facts.noise),
        None => {
            let pull = model.l2 * facts.minimiser.as_ref().map_or(f64::NAN, |x| squared_norm(x).sqrt());
            (2.0 * model.l2 * model.l2, 2.0 * mean_square(&|norm| norm.sqrt() + pull))
        }
    }
}

pub fn sg_recursion(facts: &Facts) -> Theorem {
    let mu = facts.mu;
    let alpha = facts.alpha();
    let (growth, noise) = second_moment(facts);
    let best = if noise == 0.0 {
        StepRule::constant(mu / growth)
    } else {
        StepRule::Power {
            size: 2.0 / mu,
            exponent: 1.0,
            hold: 1,
            offset: 2.0 * growth / (mu * mu),
            cap: None,
        }
    };
    Theorem {
        name: "sg_recursion",
        title: "One-step recursion",
        statement: r"$r_{k+1} \le (1 - 2\mu\alpha_k + \alpha_k^2 L_g^2) r_k + \alpha_k^2 B^2$",
        quantity: Bounded::SquaredDistance,
        is_on_average: true,
        hypotheses: vec![facts.strongly_convex(), facts.uniform(), facts.plain(), facts.no_regulariser()],
        numbers: vec![
            (r"$r_0 = D^2$", facts.distance),
            (r"$\mu$", mu),
            (Theorem::GROWTH, growth),
            (Theorem::NOISE, noise),
        ],
        ball: Some(alpha * noise / (2.0 * mu - alpha * growth)),
        adopted: Some(facts.plain_lane(best)),
        curve: Curve::Recursion { distance: facts.distance, mu, growth, noise, sizes: facts.sizes.clone() },
    }
}

pub fn sg_noise_ball(facts: &Facts) -> Theorem {
    let alpha = facts.alpha();
    let limit = 1.0 / facts.max_smoothness;
    let pull = facts.mu * (1.0 - alpha * facts.max_smoothness);
    let rate = 1.0 - 2.0 * alpha * pull;
    let level = alpha * facts.noise / pull;
    Theorem {
        name: "sg_noise_ball",
        title: "Noise ball",
        statement: r"$\mathbb{E}\|x_k - x^*\|^2 \le (1 - 2\alpha c)^k D^2 + \frac{\alpha \sigma^2}{c}$",
        quantity: Bounded::SquaredDistance,
        is_on_average: true,
        hypotheses: vec![
            facts.each_step(Relation::Below, "1/Lₘₐₓ", limit),
            facts.strongly_convex(),
            facts.uniform(),
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$c = \mu(1 - \alpha L_{\max})$", pull),
            (r"$D^2$", facts.distance),
            (r"$\sigma^2$", facts.noise),
            (r"$\alpha \sigma^2 / c$", level),
        ],
        ball: Some(level),
        adopted: Some(facts.plain_lane(StepRule::constant(if alpha < limit { alpha } else { 0.5 * limit }))),
        curve: Curve::Geometric { first: facts.distance, rate, level, period: 1 },
    }
}

pub fn prox_sg(facts: &Facts) -> Theorem {
    let (alpha, limit) = (facts.alpha(), 0.5 / facts.max_smoothness);
    let (rate, level) = (1.0 - alpha * facts.mu, 2.0 * alpha * facts.noise / facts.mu);
    Theorem {
        name: "prox_sg",
        title: "Proximal or projected SGD",
        statement: r"$\mathbb{E}\|x_k - x^*\|^2 \le (1 - \alpha\mu)^k D^2 + \frac{2\alpha\sigma^2}{\mu}$",
        quantity: Bounded::SquaredDistance,
        is_on_average: true,
        hypotheses: vec![
            facts.step(Relation::AtMost, "1/(2Lₘₐₓ)", limit),
            facts.strongly_convex(),
            facts.uniform(),
            facts.plain(),
            facts.prox(),
        ],
        numbers: vec![
            (r"$D^2$", facts.distance),
            (r"$\sigma^2$", facts.noise),
            (r"$2\alpha\sigma^2/\mu$", level),
        ],
        ball: Some(level),
        adopted: Some(facts.plain_lane(StepRule::constant(alpha.min(limit)))),
        curve: Curve::Geometric { first: facts.distance, rate, level, period: 1 },
    }
}

pub fn sg_convex(facts: &Facts) -> Theorem {
    let (alpha, limit) = (facts.alpha(), 0.25 / facts.max_smoothness);
    let level = 2.0 * alpha * facts.noise;
    Theorem {
        name: "sg_convex",
        title: "Smooth convex SGD",
        statement: r"$\mathbb{E} F(\bar{x}_k) - F^* \le \frac{D^2}{\alpha (k + 1)} + 2\alpha\sigma^2$",
        quantity: Bounded::AverageGap,
        is_on_average: true,
        hypotheses: vec![
            facts.step(Relation::AtMost, "1/(4Lₘₐₓ)", limit),
            needs(
                facts.lane.average == Average::Uniform,
                "the uniform average",
                "this method does not keep it",
            ),
            facts.convex(),
            facts.uniform(),
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$D^2$", facts.distance),
            (r"$\sigma^2$", facts.noise),
            (r"$2\alpha\sigma^2$", level),
        ],
        ball: None,
        adopted: Some(Lane {
            average: Average::Uniform,
            ..facts.plain_lane(StepRule::constant(alpha.min(limit)))
        }),
        curve: Curve::Reciprocal { numerator: facts.distance / alpha, offset: 1, level },
    }
}

/// A V with E‖g − ∇f(x)‖² ≤ V at every x, for one draw. NaN if none is known.
fn variance_bound(facts: &Facts) -> f64 {
    let problem = facts.problem;
    let model = match (problem.components(), problem.data()) {
        (Components::Fresh(fresh), _) if problem.population.is_none() => return fresh.variance(facts.start),
        (_, Some(model)) => model,
        _ => return f64::NAN,
    };
    let mean_norm = model.total_squared_norm() / facts.rows;
    match model.loss.kind {
        // |ℓ′| ≤ 1, and ‖∇ℓ‖² ≤ 2 for softmax. The penalty's gradient is the same in every draw.
        Loss::Logistic => mean_norm,
        Loss::Softmax => 2.0 * mean_norm,
        // With equal rows, as in a mean, the components' gradients differ by the same at every x.
        Loss::Squared if (1..model.count()).all(|index| model.row(index) == model.row(0)) => facts.noise,
        _ => f64::NAN,
    }
}

pub fn sg_stationary(facts: &Facts) -> Theorem {
    let global = GlobalBounds::of(&facts.problem.spec);
    let smoothness = global.as_ref().map_or(facts.smoothness, |global| global.smoothness);
    let first_gap = global.and_then(|global| global.floor).map_or(facts.first_gap, |floor| {
        let lift = 0.5 * smoothness * facts.start.len() as f64 * facts.start_spread * facts.start_spread;
        facts.problem.value(facts.start) + lift - floor
    });
    let (alpha, variance) = (facts.alpha(), variance_bound(facts) / facts.lane.method.batch() as f64);
    let level = alpha * smoothness * variance;
    Theorem {
        name: "sg_stationary",
        title: "Small gradients, without convexity",
        statement: r"$\frac{1}{k} \sum_{t<k} \mathbb{E}\|\nabla f(x_t)\|^2 \le \frac{2 \Delta_0}{\alpha k} + \alpha L V$",
        quantity: Bounded::MeanSquaredGradient,
        is_on_average: true,
        hypotheses: vec![
            needs(smoothness.is_finite(), "an L that holds everywhere", "none is known"),
            facts.step(Relation::AtMost, "1/L", 1.0 / smoothness),
            needs(variance.is_finite(), "a variance of at most V everywhere", "no such V is known"),
            needs(first_gap.is_finite(), "a lower bound on f", "none is known"),
            facts.uniform(),
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$L$", smoothness),
            (r"$V$", variance),
            (r"$\Delta_0$", first_gap),
            (r"$\alpha L V$", level),
        ],
        ball: None,
        adopted: Some(facts.plain_lane(StepRule::constant(alpha.min(1.0 / smoothness)))),
        curve: Curve::Reciprocal { numerator: 2.0 * first_gap / alpha, offset: 0, level },
    }
}
