//! Randomized methods whose expected error falls geometrically, and SAGA's slower rate when it does not.

use crate::base::number::short;
use crate::problem::Model;
use crate::scenario::{Average, Lane, MethodSpec, Order, Snapshot, StepRule, TableStart, limits};
use crate::theory::facts::{Facts, Relation, SLACK, needs};
use crate::theory::theorem::{Bounded, Curve, Hypothesis, Theorem};

fn geometric(first: f64, rate: f64) -> Curve {
    Curve::Geometric { first, rate, level: 0.0, period: 1 }
}

/// σ_min²/‖A‖_F²
pub fn kaczmarz_ratio(facts: &Facts) -> f64 {
    facts.mu * facts.rows / facts.problem.data().map_or(f64::NAN, Model::total_squared_norm)
}

pub fn kaczmarz(facts: &Facts) -> Theorem {
    let alpha = facts.alpha();
    let total = facts.problem.data().map_or(f64::NAN, Model::total_squared_norm);
    let largest = facts.problem.data().map_or(f64::NAN, Model::largest_squared_norm);
    let has_equal_norms = largest * facts.rows <= total * (1.0 + SLACK);
    let is_weighted = match facts.lane.order {
        Order::Weighted {} => true,
        Order::Uniform {} => has_equal_norms,
        _ => false,
    };
    let ratio = kaczmarz_ratio(facts);
    let order = if has_equal_norms { Order::Uniform {} } else { Order::Weighted {} };
    let otherwise = if facts.lane.order == (Order::Uniform {}) {
        "the rows' norms differ"
    } else {
        "the sampling is different"
    };
    Theorem {
        name: "kaczmarz",
        title: "Randomized Kaczmarz",
        statement: r"$\mathbb{E}\|x_k - x^*\|^2 \le (1 - \alpha(2 - \alpha) c)^k D^2$",
        quantity: Bounded::SquaredDistance,
        is_on_average: true,
        hypotheses: vec![
            facts.each_step(Relation::Below, "2", 2.0),
            needs(is_weighted, "independent draws with pᵢ ∝ ‖aᵢ‖²", otherwise),
            facts.consistent(),
            needs(facts.mu > 0.0, "full column rank", "the columns are dependent"),
        ],
        numbers: vec![(r"$c = \sigma_{\min}^2 / \|A\|_F^2$", ratio), (r"$D^2$", facts.distance)],
        ball: None,
        adopted: Some(Lane { order, ..facts.plain_lane(StepRule::constant(1.0)) }),
        curve: geometric(facts.distance, 1.0 - alpha * (2.0 - alpha) * ratio),
    }
}

pub fn svrg(facts: &Facts) -> Theorem {
    let (inner, snapshot) = match facts.lane.method {
        MethodSpec::Svrg { inner, snapshot } => (inner, snapshot),
        _ => (1, Snapshot::Last),
    };
    let alpha = facts.alpha();
    let most = facts.max_smoothness;
    let margin = 1.0 - 2.0 * alpha * most;
    let rate = if margin > 0.0 {
        1.0 / (facts.mu * alpha * margin * inner as f64) + 2.0 * alpha * most / margin
    } else {
        f64::NAN
    };
    let rate_text =
        if rate.is_nan() { "at this α it has no value".into() } else { format!("ρ is {}", short(rate)) };
    let long_enough = ((20.0 * most / facts.mu).ceil() as u64).clamp(1, limits::STEPS);
    let method = MethodSpec::Svrg { inner: long_enough, snapshot: Snapshot::Average };
    Theorem {
        name: "svrg",
        title: "SVRG at its snapshots",
        statement: r"$\mathbb{E} F(\tilde{x}_s) - F^* \le \rho^s \Delta_0$",
        quantity: Bounded::Gap,
        is_on_average: true,
        hypotheses: vec![
            facts.step(Relation::Below, "1/(2Lₘₐₓ)", 0.5 / most),
            needs(rate < 1.0, "ρ < 1", rate_text),
            needs(snapshot != Snapshot::Last, "an average or random snapshot", "this method takes the last"),
            facts.strongly_convex(),
            facts.uniform(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$\rho = \frac{1/(\mu \alpha T) + 2 \alpha L_{\max}}{1 - 2 \alpha L_{\max}}$", rate),
            (r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap),
        ],
        ball: None,
        adopted: Some(Lane { method, ..facts.plain_lane(StepRule::constant(0.1 / most)) }),
        curve: Curve::Geometric { first: facts.first_gap, rate, level: 0.0, period: inner },
    }
}

const SAGA: MethodSpec = MethodSpec::Saga { table: TableStart::Start };

fn saga_step_size(facts: &Facts) -> f64 {
    1.0 / (3.0 * facts.max_smoothness)
}

fn saga_hypotheses(facts: &Facts, convexity: Hypothesis) -> Vec<Hypothesis> {
    vec![
        facts.step(Relation::Equal, "1/(3Lₘₐₓ)", saga_step_size(facts)),
        convexity,
        needs(facts.lane.method == SAGA, "a first table of gradients at the start", "it starts at zero"),
        facts.uniform(),
        facts.prox(),
    ]
}

pub fn saga(facts: &Facts) -> Theorem {
    let l2 = facts.problem.outline.l2;
    let size = saga_step_size(facts);
    let rate = 1.0 - (0.25 / facts.rows).min(l2 * size);
    let first = facts.distance + 2.0 * facts.rows * size * facts.bregman();
    Theorem {
        name: "saga",
        title: "SAGA's linear rate",
        statement: r"$\mathbb{E}\|x_k - x^*\|^2 \le (1 - \min\{\tfrac{1}{4n}, \tfrac{\lambda}{3L_{\max}}\})^k C$",
        quantity: Bounded::SquaredDistance,
        is_on_average: true,
        hypotheses: saga_hypotheses(facts, facts.curved_by(l2, "λ", "an ℓ₂ penalty, λ > 0")),
        numbers: vec![
            (r"$1 - \text{rate}$", 1.0 - rate),
            (r"$C = D^2 + \tfrac{2n}{3L_{\max}} D_f(x_0, x^*)$", first),
        ],
        ball: None,
        adopted: Some(Lane { method: SAGA, ..facts.plain_lane(StepRule::constant(size)) }),
        curve: geometric(first, rate),
    }
}

pub fn saga_convex(facts: &Facts) -> Theorem {
    let mut linear = saga(facts);
    let mut hypotheses = saga_hypotheses(facts, facts.convex());
    hypotheses.push(needs(
        facts.lane.average == Average::Uniform,
        "the uniform average",
        "this method does not keep it",
    ));
    let bregman = facts.bregman();
    let numerator =
        facts.first_gap + 8.0 * facts.max_smoothness * facts.distance + 4.0 * facts.rows * bregman;
    Theorem {
        name: "saga_convex",
        title: "SAGA's averaged iterate",
        statement: r"$\mathbb{E} F(\bar{x}_k) - F^* \le \frac{\Delta_0 + 8 L_{\max} D^2 + 4 n D_f}{k + 1}$",
        quantity: Bounded::AverageGap,
        hypotheses,
        numbers: vec![
            (r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap),
            (r"$D^2$", facts.distance),
            (r"$D_f(x_0, x^*)$", bregman),
        ],
        adopted: linear.adopted.take().map(|lane| Lane { average: Average::Uniform, ..lane }),
        curve: Curve::Reciprocal { numerator, offset: 1, level: 0.0 },
        ..linear
    }
}

pub fn sag(facts: &Facts) -> Theorem {
    let size = 1.0 / (16.0 * facts.max_smoothness);
    let rate = 1.0 - (0.125 / facts.rows).min(facts.mu * size);
    let first =
        facts.first_gap + 4.0 * facts.max_smoothness * facts.distance / facts.rows + facts.noise * size;
    let method = MethodSpec::Sag { table: TableStart::Zero };
    Theorem {
        name: "sag",
        title: "SAG's linear rate",
        statement: r"$\mathbb{E} F(x_k) - F^* \le (1 - \min\{\tfrac{1}{8n}, \tfrac{\mu}{16L_{\max}}\})^k C$",
        quantity: Bounded::Gap,
        is_on_average: true,
        hypotheses: vec![
            facts.step(Relation::Equal, "1/(16Lₘₐₓ)", size),
            needs(facts.lane.method == method, "a first table of zeros", "it starts with gradients"),
            facts.strongly_convex(),
            facts.uniform(),
            facts.no_regulariser(),
        ],
        numbers: vec![
            (r"$1 - \text{rate}$", 1.0 - rate),
            (r"$C = \Delta_0 + \tfrac{4 L_{\max} D^2}{n} + \tfrac{\sigma^2}{16 L_{\max}}$", first),
        ],
        ball: None,
        adopted: Some(Lane { method, ..facts.plain_lane(StepRule::constant(size)) }),
        curve: geometric(first, rate),
    }
}

pub fn random_line_search(facts: &Facts) -> Theorem {
    let rate = 1.0 - facts.mu / (facts.start.len() as f64 * facts.smoothness);
    Theorem {
        name: "random_line_search",
        title: "The price of a random direction",
        statement: r"$\mathbb{E} F(x_k) - F^* \le (1 - \tfrac{\mu}{d L})^k \Delta_0$",
        quantity: Bounded::Gap,
        is_on_average: true,
        hypotheses: vec![facts.strongly_convex(), facts.smooth(), facts.no_regulariser()],
        numbers: vec![(r"$\mu / (d L)$", 1.0 - rate), (r"$\Delta_0 = F(x_0) - F^*$", facts.first_gap)],
        ball: None,
        adopted: None,
        curve: geometric(facts.first_gap, rate),
    }
}
