//! Which combinations make sense. The screen and the API share these words.

use super::cost::{state_size, step_work};
use super::{Sampling, definition};
use crate::scenario::{Average, Lane, Loss, MethodSpec, Order, Outline, Penalty, StepRule, limits};

type Reason = Option<&'static str>;

pub(super) fn needs_rows(problem: &Outline) -> Reason {
    problem.loss.is_none().then_some("This method needs a finite sum over examples.")
}

fn method_refusal(method: &MethodSpec, problem: &Outline) -> Reason {
    let lane = Lane::new(method.clone(), StepRule::constant(1.0), Order::default());
    (definition(method).refusal)(problem).or_else(|| too_large(&lane, problem))
}

fn too_large(lane: &Lane, problem: &Outline) -> Reason {
    if state_size(lane, problem) > limits::STATE {
        return Some("Its table would pass the limit of 3×10⁷ numbers on a problem this large.");
    }
    (step_work(lane, problem) > limits::STEP_WORK)
        .then_some("One step would pass the limit of 2×10⁸ multiplications on a problem this large.")
}

pub fn order_refusal(order: &Order, method: &MethodSpec, problem: &Outline) -> Reason {
    match (order, definition(method).sampling) {
        (Order::Uniform {}, _) | (_, Sampling::Whole) => None,
        _ if problem.loss.is_none() => {
            Some("This problem has no fixed examples to choose among: each draw is fresh.")
        }
        (Order::Greedy {}, Sampling::AnyRow) => None,
        (Order::Greedy {}, _) => Some("Greedy selection is for Kaczmarz only."),
        (Order::Weighted {}, Sampling::Unweighted) => {
            Some("Importance sampling would bias this method, which does not rescale its samples.")
        }
        _ => None,
    }
}

pub fn step_refusal(step: &StepRule, method: &MethodSpec, problem: &Outline) -> Reason {
    match (step, method) {
        (StepRule::Backtracking { .. }, MethodSpec::Gd { momentum: 0.0, .. }) => match problem.loss {
            Some(Loss::Hinge) => Some("Backtracking needs a smooth loss, and the hinge has a kink."),
            _ => None,
        },
        (StepRule::Backtracking { .. }, _) => Some("Backtracking is for gradient descent without momentum."),
        _ => None,
    }
}

/// The field at fault, and the reason.
pub fn refusal(lane: &Lane, problem: &Outline) -> Option<(&'static str, &'static str)> {
    if let Some(reason) = method_refusal(&lane.method, problem) {
        return Some(("method", reason));
    }
    if let Some(reason) = order_refusal(&lane.order, &lane.method, problem) {
        return Some(("order", reason));
    }
    if let Some(reason) = step_refusal(&lane.step, &lane.method, problem).or_else(|| too_large(lane, problem))
    {
        return Some(("step", reason));
    }
    let is_backtracking = matches!(lane.step, StepRule::Backtracking { .. });
    if lane.average == Average::Epoch && !matches!(lane.step, StepRule::Epochs { .. }) {
        return Some(("average", "The epoch average needs the epochs schedule."));
    }
    if lane.average == Average::Weighted && is_backtracking {
        return Some(("average", "The weighted average needs step sizes that are known in advance."));
    }
    if lane.penalty != Penalty::Prox && is_backtracking && problem.regulariser.l1 > 0.0 {
        return Some(("penalty", "Backtracking handles the ℓ₁ penalty by its prox only."));
    }
    if let Some(constraint) = problem.regulariser.constraint {
        if lane.penalty == Penalty::IncrementalProx {
            return Some(("penalty", "The incremental prox takes no constraint. Use the prox."));
        }
        if lane.dropout > 0 && constraint.is_ball() {
            return Some((
                "dropout",
                "Dropout holds some parameters still, and the projection onto a ball moves them all.",
            ));
        }
    }
    if lane.dropout > 0 && !definition(&lane.method).takes_dropout {
        return Some(("dropout", "Dropout is for SGD only."));
    }
    None
}
