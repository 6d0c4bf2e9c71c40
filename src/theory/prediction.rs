//! The curves that theory draws beside a run.

use super::reaching::promise;
use super::{Case, Expectation, Promise, Target, Theorem, cyclic_frame, expectation, theorems};

/// Each list lines up with the steps that were asked for.
#[derive(Default)]
pub struct Prediction {
    /// The theorems that hold.
    pub bounds: Vec<(Theorem, Vec<f64>)>,
    /// When each theorem that holds, by name, promises to reach the target.
    pub promises: Vec<(&'static str, Promise)>,
    pub expectation: Option<Expectation>,
    /// ‖x_k‖² on the cyclic frame; otherwise empty.
    pub closed_form: Vec<f64>,
    /// Where a lane with dropout heads, on least squares.
    pub dropout_limit: Option<Vec<f64>>,
}

/// The curves that are asked for.
#[derive(Clone, Copy, PartialEq)]
pub struct Wanted {
    pub bounds: bool,
    /// The expectation and the closed form.
    pub exact: bool,
    pub target: Option<Target>,
}

pub async fn predict(case: Case<'_>, steps: &[u64], wanted: Wanted) -> Prediction {
    let mut prediction = Prediction::default();
    if case.lane.dropout > 0
        && case.problem.outline.regulariser.is_zero()
        && let Some(form) = &case.problem.quadratic
    {
        prediction.dropout_limit = form.dropout_limit(case.lane.dropout as usize);
    }
    if wanted.bounds {
        for theorem in theorems(case).into_iter().filter(Theorem::holds) {
            let values = theorem.values(steps).await;
            prediction.bounds.push((theorem, values));
        }
    }
    if let Some(target) = wanted.target {
        for theorem in theorems(case).into_iter().filter(Theorem::holds) {
            prediction.promises.push((theorem.name, promise(&theorem, case.problem, target, steps).await));
        }
    }
    if wanted.exact {
        prediction.expectation = expectation(case, steps).await;
        if let Some(at) = cyclic_frame(case) {
            prediction.closed_form = steps.iter().map(|&k| at(k)).collect();
        }
    }
    prediction
}
