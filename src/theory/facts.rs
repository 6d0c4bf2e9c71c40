//! The numbers and hypotheses that several theorems share. A number that does not exist is NaN.

use crate::base::number::{short, with_digits};
use crate::base::vector::{dot, plus, squared_distance, squared_norm};
use crate::code::Operator;
use crate::method::StepSizes;
use crate::problem::Problem;
use crate::scenario::{Lane, MethodSpec, Order, Penalty, Regulariser, StepRule};
use crate::theory::Case;
use crate::theory::theorem::Hypothesis;
use std::f64::consts::FRAC_2_PI;

/// Lets a step size that was computed elsewhere count as equal to 1/L.
pub const SLACK: f64 = 1e-9;
/// A typed factor is checked against a limit at each step, and that is redone on every drag.
const MOST_STEPS_CHECKED: u64 = 20_000;

#[derive(Clone)]
pub struct Facts<'a> {
    pub problem: &'a Problem,
    pub lane: &'a Lane,
    pub start: &'a [f64],
    pub start_spread: f64,
    pub steps: u64,
    pub sizes: StepSizes,
    /// The largest α_k, if they follow a typed factor or are constant between changes.
    pub peak: Option<f64>,
    pub minimiser: Option<Vec<f64>>,
    /// D² = E‖x₀ − x*‖²
    pub distance: f64,
    /// E F(x₀) − F*, or a bound on it.
    pub first_gap: f64,
    pub smoothness: f64,
    pub max_smoothness: f64,
    pub mu: f64,
    /// σ²
    pub noise: f64,
    pub rows: f64,
}

pub fn needs(holds: bool, what: impl Into<String>, otherwise: impl AsRef<str>) -> Hypothesis {
    let what = what.into();
    Hypothesis { holds, text: if holds { what } else { format!("needs {what}; {}", otherwise.as_ref()) } }
}

#[derive(Clone, Copy)]
pub enum Relation {
    AtMost,
    Below,
    Equal,
}

/// A step size, with the words for it.
struct StepSize {
    symbol: &'static str,
    subject: &'static str,
    value: f64,
    /// Why `value` is NaN, if it is.
    absence: &'static str,
}

impl StepSize {
    fn related(self, relation: Relation, name: &str, limit: f64) -> Hypothesis {
        let Self { symbol, subject, value: alpha, absence } = self;
        let (sign, holds) = match relation {
            Relation::AtMost => ("≤", alpha <= limit * (1.0 + SLACK)),
            Relation::Below => ("<", alpha < limit),
            Relation::Equal => ("=", (alpha / limit - 1.0).abs() <= SLACK),
        };
        if limit.is_nan() {
            return needs(
                false,
                format!("{symbol} {sign} {name}"),
                if name.contains("Lₘₐₓ") {
                    "no constant bounds every sample's curvature"
                } else {
                    "the objective has no smoothness constant"
                },
            );
        }
        let value = if name == short(limit) { String::new() } else { format!(" = {}", short(limit)) };
        let otherwise = match short(alpha) {
            _ if alpha.is_nan() => absence.into(),
            rounded if rounded == short(limit) => format!("{subject} is {}", with_digits(alpha, 7)),
            rounded => format!("{subject} is {rounded}"),
        };
        needs(holds, format!("{symbol} {sign} {name}{value}"), otherwise)
    }
}

/// E f(start + sz) − f(start) for a standard normal z: s²·tr(H)/2 on a quadratic, and otherwise at most s²·dL/2.
fn smooth_lift(problem: &Problem, start: &[f64], spread: f64) -> f64 {
    if spread == 0.0 {
        return 0.0;
    }
    // Projecting the starts moves their mean. It brings none further from the start, so E‖δ‖ ≤ s√d.
    if let Regulariser { constraint: Some(_), l1 } = problem.outline.regulariser {
        let root = (start.len() as f64).sqrt();
        let slope = |x: &[f64]| squared_norm(&problem.gradient_at(x)).sqrt();
        let slopes =
            slope(start) + problem.optimum.points.first().map_or(0.0, |best| slope(best)) + l1 * root;
        return slopes * spread * root
            + 0.5 * problem.constants.smoothness.unwrap_or(f64::NAN) * (spread * root).powi(2);
    }
    let total_curvature = match &problem.quadratic {
        Some(form) => form.hessian.trace(),
        None => problem.dimension() as f64 * problem.constants.smoothness.unwrap_or(f64::NAN),
    };
    0.5 * spread * spread * total_curvature
}

/// NaN if some step size is none, or there are too many to look at.
fn peak(sizes: &StepSizes, steps: u64) -> Option<f64> {
    let turning_points: Vec<u64> = match sizes.rule {
        StepRule::Formula { .. } if steps > MOST_STEPS_CHECKED => return Some(f64::NAN),
        StepRule::Formula { .. } => (0..steps.max(1)).collect(),
        StepRule::Constant { .. } if !sizes.changes.is_empty() => {
            sizes.changes.iter().map(|change| change.at).filter(|&at| at < steps).chain([0]).collect()
        }
        _ => return None,
    };
    Some(turning_points.iter().fold(0.0, |peak, &k| Operator::Maximum.apply(peak, sizes.at(k))))
}

impl<'a> Facts<'a> {
    pub fn new(case: Case<'a>) -> Self {
        let Case { problem, lane, start, start_spread, steps, .. } = case;
        let sizes = case.step_sizes();
        let unknowns = start.len() as f64;
        // E|start + sz| ≤ |start| + s·E|z|, and E|z| = √(2/π).
        let penalty_lift = problem.outline.regulariser.l1 * unknowns * start_spread * FRAC_2_PI.sqrt();
        let lift = smooth_lift(problem, start, start_spread) + penalty_lift;
        let scatter = unknowns * start_spread * start_spread;
        let minimiser = problem.minimiser_near(start);
        let constants = problem.constants;
        Self {
            distance: minimiser.as_ref().map_or(f64::NAN, |x| squared_distance(x, start) + scatter),
            first_gap: problem.optimum.value.map_or(f64::NAN, |_| problem.gap(start) + lift),
            smoothness: constants.smoothness.unwrap_or(f64::NAN),
            max_smoothness: constants.max_smoothness.unwrap_or(f64::NAN),
            mu: constants.strong_convexity,
            noise: constants.noise_at_optimum.unwrap_or(f64::NAN),
            rows: problem.outline.rows as f64,
            peak: peak(&sizes, steps),
            sizes,
            problem,
            lane,
            start,
            start_spread,
            steps,
            minimiser,
        }
    }

    /// The same for another lane on the problem.
    pub fn of_lane(&self, lane: &'a Lane) -> Self {
        let sizes = StepSizes::of(lane, self.sizes.rows, self.sizes.horizon);
        Self { lane, peak: peak(&sizes, self.steps), sizes, ..self.clone() }
    }

    pub fn alpha(&self) -> f64 {
        self.sizes.constant().unwrap_or(f64::NAN)
    }

    /// D_f = E f(x₀) − f(x*) − ∇f(x*)ᵀ(x₀ − x*), or a bound on it.
    pub fn bregman(&self) -> f64 {
        let Self { problem, start, .. } = *self;
        let Some(best) = &self.minimiser else { return f64::NAN };
        let tangent = problem.smooth_value(best) + dot(&problem.gradient_at(best), &plus(start, -1.0, best));
        (problem.smooth_value(start) - tangent).max(0.0) + smooth_lift(problem, start, self.start_spread)
    }

    pub fn smooth(&self) -> Hypothesis {
        let otherwise =
            if self.problem.outline.convex { "the hinge has a kink" } else { "no L holds everywhere" };
        needs(self.smoothness.is_finite(), "a smooth loss", otherwise)
    }

    pub fn consistent(&self) -> Hypothesis {
        if let Some(unmet) = self.unconstrained() {
            return unmet;
        }
        needs(
            self.problem.optimum.value == Some(0.0),
            "a consistent system",
            "the equations have no common solution",
        )
    }

    pub fn convex(&self) -> Hypothesis {
        let is_convex = self.problem.outline.convex;
        let otherwise = if is_convex { "none is known" } else { "this one is not convex" };
        needs(is_convex && self.minimiser.is_some(), "a convex problem with a minimiser", otherwise)
    }

    pub fn strongly_convex(&self) -> Hypothesis {
        self.curved_by(self.mu, "μ", "strong convexity, μ > 0")
    }

    /// A `curvature` above 0, and the minimiser that it promises.
    pub fn curved_by(&self, curvature: f64, symbol: &str, what: &str) -> Hypothesis {
        let otherwise = if curvature > 0.0 {
            "no minimiser is known".into()
        } else {
            format!("{symbol} is {}", short(curvature))
        };
        needs(curvature > 0.0 && self.minimiser.is_some(), what, otherwise)
    }

    pub fn no_regulariser(&self) -> Hypothesis {
        let l1 = self.problem.outline.regulariser.l1;
        self.unconstrained()
            .unwrap_or_else(|| needs(l1 == 0.0, "no ℓ₁ penalty", format!("τ is {}", short(l1))))
    }

    /// A hypothesis that is listed only where it fails.
    pub fn unconstrained(&self) -> Option<Hypothesis> {
        let constraint = self.problem.outline.regulariser.constraint?;
        Some(needs(false, "no constraint", format!("here {}", constraint.text())))
    }

    pub fn prox(&self) -> Hypothesis {
        let holds = self.problem.outline.regulariser.l1 == 0.0 || self.lane.penalty == Penalty::Prox;
        needs(holds, "the prox for any ℓ₁ penalty", "this method handles it otherwise")
    }

    pub fn plain(&self) -> Hypothesis {
        let has_momentum = self.lane.method.momentum() > 0.0;
        let otherwise = if has_momentum { "momentum is on" } else { "dropout is on" };
        needs(!has_momentum && self.lane.dropout == 0, "no momentum or dropout", otherwise)
    }

    pub fn uniform(&self) -> Hypothesis {
        needs(self.lane.order == Order::Uniform {}, "independent uniform draws", "the sampling is different")
    }

    /// A constant α in the given relation to the limit called `name`.
    pub fn step(&self, relation: Relation, name: &str, limit: f64) -> Hypothesis {
        let found =
            StepSize { symbol: "α", subject: "α", value: self.alpha(), absence: "α is not constant" };
        found.related(relation, name, limit)
    }

    /// The same for a theorem whose proof goes step by step, so that α may follow a schedule.
    pub fn each_step(&self, relation: Relation, name: &str, limit: f64) -> Hypothesis {
        let Some(peak) = self.peak else { return self.step(relation, name, limit) };
        let absence = if self.steps > MOST_STEPS_CHECKED {
            "a typed schedule is checked for up to 20,000 steps"
        } else {
            "the schedule has no value at some step"
        };
        StepSize { symbol: "every α", subject: "the largest", value: peak, absence }
            .related(relation, name, limit)
    }

    /// This lane in its plainest form, with the step rule `step`.
    pub fn plain_lane(&self, step: StepRule) -> Lane {
        let method = match self.lane.method {
            MethodSpec::Gd { .. } => MethodSpec::GD,
            MethodSpec::Sgd { batch, .. } => MethodSpec::Sgd { batch, momentum: 0.0, nesterov: false },
            ref other => other.clone(),
        };
        Lane::new(method, step, Order::default())
    }
}
