//! The named special cases of the methods, and which of them a lane is.

use super::recipes::Recipe;
use crate::method::definition;
use crate::scenario::{Lane, Loss, MethodSpec, Order, Outline, Penalty, StepRule};

pub type Text = &'static str;

/// A name, a summary and an update rule in TeX.
pub type Wording = (Text, Text, Text);

pub const BACKTRACKING: Wording = (
    "Backtracking",
    "Shrinks its step by a factor s until f falls enough.",
    r"$x_{k+1} = x_k - \alpha s^j \nabla f(x_k)$",
);

pub const HEAVY_BALL: Wording = (
    "Heavy ball",
    "Keeps part of the last step, and so rolls along valleys.",
    r"$x_{k+1} = x_k - \alpha_k \nabla f(x_k) + \beta (x_k - x_{k-1})$",
);

pub const NESTEROV: Wording = (
    "Nesterov",
    "Momentum that takes the gradient at the point it is coasting to.",
    r"$x_{k+1} = y - \alpha_k \nabla f(y),$ $y = x_k + \beta (x_k - x_{k-1})$",
);

pub const INCREMENTAL: Wording = (
    "Incremental gradient",
    "SGD that takes the components in a fixed cycle.",
    r"$x_{k+1} = x_k - \alpha_k \nabla f_{k \bmod n}(x_k)$",
);

pub const SGD_WITH_MOMENTUM: Wording = (
    "SGD with momentum",
    "Momentum smooths the noise as well as the valley.",
    r"$x_{k+1} = x_k - \alpha_k \nabla f_i(x_k) + \beta (x_k - x_{k-1})$",
);

pub const EPOCH_DOUBLING: Wording = (
    "Epoch doubling",
    "SGD that halves its step and doubles its epoch, averaging each.",
    r"$\alpha_k = \alpha / 2^e \text{ for } 2^e T \text{ steps}$",
);

pub const PERCEPTRON: Wording = (
    "Perceptron",
    "Moves only when the sampled point's margin is below 1.",
    r"$w_{k+1} = (1 - \alpha \lambda) w_k + \alpha b_i a_i$",
);

pub const IAG: Wording = (
    "IAG",
    "The incremental aggregated gradient: SAG in a fixed cycle.",
    r"$x_{k+1} = x_k - \tfrac{\alpha_k}{n} \sum_i T_i$",
);

pub const PROXIMAL_GRADIENT: Wording = (
    "Proximal gradient",
    "A gradient step, then soft thresholding, which makes exact zeros.",
    r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k \nabla f(x_k))$",
);

pub const PROXIMAL_SGD: Wording = (
    "Proximal SGD",
    "Soft thresholding after each sampled step.",
    r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k \nabla f_i(x_k))$",
);

pub const PROX_SVRG: Wording = (
    "Prox-SVRG",
    "Soft thresholding after each variance-reduced step.",
    r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k v_k)$",
);

const PROJECTED_GRADIENT: Wording = (
    "Projected gradient",
    "A gradient step, then the nearest point of the set.",
    r"$x_{k+1} = P(x_k - \alpha_k \nabla f(x_k))$",
);

const PROJECTED_SGD: Wording = (
    "Projected SGD",
    "The nearest point of the set, after each sampled step.",
    r"$x_{k+1} = P(x_k - \alpha_k \nabla f_i(x_k))$",
);

pub const SUBGRADIENT: Wording = (
    "Subgradient descent",
    "Takes a subgradient where there is no gradient, with a decaying step.",
    r"$x_{k+1} = x_k - \alpha_k g,$ $g \in \partial F(x_k)$",
);

pub fn plain_wording(method: &MethodSpec) -> Wording {
    let method = definition(method);
    (method.name, method.summary, method.rule)
}

/// The most particular case that fits a lane. Orders and decaying rules are named apart.
fn wording_of(lane: &Lane, problem: &Outline) -> Wording {
    if let Some(recipe) = Recipe::of(&lane.method) {
        return recipe.wording();
    }
    let is_proximal = !problem.regulariser.is_zero() && lane.penalty == Penalty::Prox;
    let is_projected = problem.regulariser.constraint.is_some() && problem.regulariser.l1 == 0.0;
    match lane.method {
        MethodSpec::Gd { .. } if matches!(lane.step, StepRule::Backtracking { .. }) => BACKTRACKING,
        MethodSpec::Gd { momentum: 0.0, .. } if is_projected => PROJECTED_GRADIENT,
        MethodSpec::Sgd { momentum: 0.0, .. } if is_projected => PROJECTED_SGD,
        MethodSpec::Gd { momentum: 0.0, .. } if is_proximal => PROXIMAL_GRADIENT,
        MethodSpec::Gd { momentum: 0.0, .. }
            if problem.regulariser.l1 > 0.0 && lane.penalty == Penalty::Subgradient
                || problem.loss == Some(Loss::Hinge) =>
        {
            SUBGRADIENT
        }
        MethodSpec::Gd { momentum, nesterov } if momentum > 0.0 => {
            if nesterov {
                NESTEROV
            } else {
                HEAVY_BALL
            }
        }
        MethodSpec::Sgd { momentum, .. } if momentum > 0.0 => SGD_WITH_MOMENTUM,
        MethodSpec::Sgd { .. } if is_proximal => PROXIMAL_SGD,
        MethodSpec::Sgd { batch: 1, .. } if problem.loss == Some(Loss::Hinge) => PERCEPTRON,
        MethodSpec::Svrg { .. } if is_proximal => PROX_SVRG,
        MethodSpec::Sag { .. } if lane.order == (Order::Cyclic {}) => IAG,
        _ => plain_wording(&lane.method),
    }
}

pub fn method_name(lane: &Lane, problem: &Outline) -> Text {
    wording_of(lane, problem).0
}

pub fn update_rule(lane: &Lane, problem: &Outline) -> Text {
    wording_of(lane, problem).2
}
