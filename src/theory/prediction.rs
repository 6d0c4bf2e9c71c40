//! The curves that theory draws beside a run.

use super::{Case, Expectation, Theorem, cyclic_frame, expectation, theorems};

/// Each list lines up with the steps that were asked for.
#[derive(Default)]
pub struct Prediction {
    /// The theorems that hold.
    pub bounds: Vec<(Theorem, Vec<f64>)>,
    pub expectation: Option<Expectation>,
    /// ‖x_k‖² on the cyclic frame; otherwise empty.
    pub closed_form: Vec<f64>,
    /// Where a lane with dropout heads, on least squares.
    pub dropout_limit: Option<Vec<f64>>,
}

pub async fn predict(case: Case<'_>, steps: &[u64], with_bounds: bool, with_exact: bool) -> Prediction {
    let form = case.problem.quadratic.as_ref().filter(|_| case.lane.dropout > 0);
    let dropout_limit = form.and_then(|form| form.dropout_limit(case.lane.dropout as usize));
    let mut prediction = Prediction { dropout_limit, ..Prediction::default() };
    if with_bounds {
        for theorem in theorems(case).into_iter().filter(Theorem::holds) {
            let values = theorem.values(steps).await;
            prediction.bounds.push((theorem, values));
        }
    }
    if with_exact {
        prediction.expectation = expectation(case, steps).await;
        prediction.closed_form =
            cyclic_frame(case).map_or(vec![], |at| steps.iter().map(|&k| at(k)).collect());
    }
    prediction
}
