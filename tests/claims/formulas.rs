//! The answer of each Formula task, against the same quantity found by brute force at one point.

use super::brute_force::*;
use crate::lesson::{Kind, built_in};
use crate::problem::value_of_term;
use crate::scenario::formula::parse_in;

/// The variables in the order of the task's ranges, and the quantity there.
fn case(step: &str) -> (Vec<f64>, f64) {
    match step {
        "gradient-descent/the-best-step" => (
            vec![5.0, 0.5],
            argmin(|alpha| (1.0 - 5.0 * alpha).abs().max((1.0 - 0.5 * alpha).abs()), 0.0, 1.0),
        ),
        "running-mean/the-level" => (vec![0.3, 2.0], iterate(9.0, 200, |r, _| 0.49 * r + 0.09 * 4.0) / 2.0),
        "cyclic-or-random/two-rates" => {
            let rows: Vec<Pair> = directions(7).collect();
            let end = iterate([0.0, 1.0], 7, |x, k| relaxed(x, rows[(k as usize + 1) % 7], 0.0, 1.0));
            (vec![7.0], dot(end, end))
        }
        "minibatches/the-critical-batch" => {
            (vec![2.0, 5.0, 0.01], first_step(|b| b * 0.01 / 4.0 >= 0.2 - 1e-12))
        }
        "averaging/the-best-step" => {
            (vec![3.0, 2.0, 50.0], argmin(|alpha| 9.0 / (2.0 * alpha * 51.0) + alpha * 2.0, 0.001, 9.0))
        }
        "perceptron-to-softmax/squared-hinge" => {
            (vec![4.0, 0.3], curvature(|x| (1.0 - 2.0 * x).max(0.0).powi(2) + 0.15 * x * x, 0.0))
        }
        "momentum/the-map" => {
            let is_unstable = |alpha: f64| heavy_ball(2.0, alpha, 0.6, 4000).abs() > 1.0;
            (vec![0.6, 2.0], 0.01 * (first_step(|hundredths| is_unstable(0.01 * hundredths + 0.005))))
        }
        "lower-bounds/root-kappa" => {
            (vec![0.01, 0.9], argmin(|k| (0.9_f64.powf(k) - 0.01).abs(), 0.0, 100.0))
        }
        "control-variates/one-snapshot" => {
            // X = 2Z + U, where Z and U are independent signs.
            let outcomes =
                [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[z, u]| 2.0 * z + u - 0.7 * z);
            (vec![5_f64.sqrt(), 1.0, 2.0, 0.7], variance(&outcomes))
        }
        "variance-reduction/iag-as-momentum" => {
            let age = |beta: f64| iterate(0.0, 500, |sum, k| sum + k * (1.0 - beta) * beta.powf(k));
            (vec![9.0], argmin(|beta| (age(beta) - mean((0..9).map(f64::from))).abs(), 0.0, 0.9))
        }
        "fresh-samples/cramer-rao" => (vec![2.0, 5.0, 0.01], first_step(|k| 4.0 * 5.0 / (2.0 * k) <= 0.01)),
        "proximal-methods/the-same-rate" => (
            vec![0.4, 0.3, 2.0],
            [0.3, 1.0, 2.0].map(|h| heavy_ball(h, 0.4, 0.0, 1).abs()).into_iter().fold(0.0, f64::max),
        ),
        "constraints/projection" => {
            let angle = argmin(|angle| (angle.cos() - 3.0).hypot(angle.sin() - 4.0), 0.0, 2.0);
            (vec![1.0, 5.0], angle.cos() / 3.0)
        }
        "constraints/coordinate-descent" => {
            let change = |u: f64| 3.0 * u + u * u;
            (vec![3.0, 2.0], -change(argmin(change, -9.0, 9.0)))
        }
        "saddles/sgd-without-convexity" => {
            (vec![3.0, 8.0, 2.0, 500.0], argmin(|alpha| 6.0 / (alpha * 500.0) + alpha * 16.0, 0.001, 1.0))
        }
        "neural-network/backpropagation" => {
            (vec![0.7, -1.5, 0.8_f64.tanh(), 2.0], slope(|w| 0.7 * -1.5 * (2.0 * w).tanh(), 0.4))
        }
        _ => panic!("{step} has no check"),
    }
}

#[test]
fn every_formula_is_the_quantity_that_its_question_asks_for() {
    for entry in built_in() {
        for step in &entry.lesson().steps {
            let Some(Kind::Formula(task)) = step.task.as_ref().map(|task| &task.kind) else { continue };
            let (point, found) = case(&format!("{}/{}", entry.name, step.name));
            let term = parse_in(&task.solution, &task.variables).unwrap();
            let stated = value_of_term(&term.at(&point), [f64::NAN; 2]);
            assert!((stated - found).abs() <= 1e-5 * found.abs(), "{}: {stated} against {found}", step.name);
        }
    }
}
