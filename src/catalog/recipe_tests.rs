//! What each recipe is known for.

use super::recipes::RECIPES;
use crate::base::vector::{largest, mean, squared_distance, squared_norm};
use crate::run::{Experiment, Trace};
use crate::scenario::{MethodSpec, Quantity};
use crate::testing::*;
use serde_json::{Value, json};

fn recipe(name: &str, size: f64) -> Value {
    let recipe = RECIPES.iter().find(|recipe| recipe.wording().0 == name).unwrap();
    lane(json!(MethodSpec::Code(recipe.code())), size, "uniform")
}

fn built_in(name: &str, size: f64) -> Value {
    lane(json!(name), size, "uniform")
}

fn last_gap(run: &Trace) -> f64 {
    run.gap[run.len() - 1]
}

fn last_mean_gap(lane: &Experiment) -> f64 {
    ensemble(lane, 60, Quantity::Gap).raw.last().unwrap().mean
}

#[test]
fn coordinate_descent_zeroes_one_slope_a_step_and_a_sweep_costs_a_pass() {
    let lane =
        experiment(&random_table(1, "squared", 12, 4), &[1.0; 4], 200, recipe("Coordinate descent", 1.0));
    let run = trace(&lane);
    for k in 0..8 {
        assert!(lane.problem.gradient_at(run.iterate(k + 1))[k % 4].abs() < 1e-13);
    }
    assert_eq!(run.cost[8] - run.cost[4], 12);
    assert!(last_gap(&run) < 1e-20);
}

#[test]
fn extended_kaczmarz_reaches_the_least_squares_solution_where_kaczmarz_cannot() {
    let problem = random_table(2, "squared", 12, 3);
    let gap = |lane| last_mean_gap(&experiment(&problem, &[1.0; 3], 600, lane));
    assert!(gap(recipe("Extended Kaczmarz", 1.0)) < 1e-20 && gap(built_in("kaczmarz", 1.0)) > 0.05);
}

#[test]
fn accelerated_kaczmarz_wins_on_nearly_parallel_rows() {
    let rows: Vec<_> = (0..10).map(|i| f64::from(i) * 0.004).map(|t| [t.cos(), t.sin()]).collect();
    let problem = table("squared", json!(rows), json!(vec![0; 10]));
    let lane = |lane| experiment(&problem, &[0.0, 1.0], 2000, lane);
    // With λ = nμ, Liu and Wright bound the squared error by 4/λ·exp(−k√λ/n) from this start. Plain Kaczmarz has (1 − μ)^k.
    let accelerated = lane(recipe("Accelerated Kaczmarz", 1.0));
    let lambda = 10.0 * accelerated.problem.constants.strong_convexity;
    let error = |lane: &Experiment| ensemble(lane, 60, Quantity::SquaredDistance).raw.last().unwrap().mean;
    assert!(error(&accelerated) < 4.0 / lambda * (-200.0 * lambda.sqrt()).exp());
    assert!(error(&accelerated) < 0.02 * error(&lane(built_in("kaczmarz", 1.0))));
}

#[test]
fn fista_keeps_beck_and_teboulles_bound_which_proximal_gradient_breaks() {
    let problem = with(table("squared", json!([[1, 0], [0, 0.03]]), json!([1, 0.3])), json!({ "l1": 1e-4 }));
    let excess = |lane| {
        let lane = experiment(&problem, &[0.0, 0.0], 1000, lane);
        let (run, distance) = (trace(&lane), squared_norm(&lane.problem.optimum.points[0]));
        // L = 1/2, so the bound is 2L·D²/(k + 1)².
        largest((1..run.len()).map(|k| run.gap[k] * ((k + 1) * (k + 1)) as f64 / distance))
    };
    assert!(excess(recipe("FISTA", 2.0)) <= 1.0 && excess(built_in("gd", 2.0)) > 10.0);
}

#[test]
fn sarah_converges_with_a_constant_step_where_sgd_levels_off() {
    let problem = with(random_table(3, "logistic", 20, 2), json!({ "l2": 0.1 }));
    let lane = |lane| experiment(&problem, &[1.0, -1.0], 1000, lane);
    assert!(
        last_mean_gap(&lane(recipe("SARAH", 0.2))) < 1e-14
            && last_mean_gap(&lane(built_in("sgd", 0.2))) > 1e-3
    );
    assert_eq!(trace(&lane(recipe("SARAH", 0.2))).cost[20], 20 + 2 * 19);
}

#[test]
fn adamw_decays_a_weight_by_a_fixed_share_whatever_its_gradient() {
    // No row sees the second unknown.
    let problem = table("squared", json!([[1, 0], [2, 0]]), json!([1, 1]));
    let end = |problem: &Value, lane| trace(&experiment(problem, &[3.0, 3.0], 20, lane)).iterate(20)[1];
    assert_close(&[end(&problem, recipe("AdamW", 0.1))], &[3.0 * 0.999_f64.powi(20)], 1e-13);
    // Adam scales a penalty's gradient up to steps of about α.
    assert!(end(&with(problem, json!({ "l2": 0.01 })), built_in("adam", 0.1)) < 1.2);
}

#[test]
fn sign_descent_is_blind_to_the_scale_of_each_unknown() {
    let run = |condition: f64| {
        let bowl = json!({ "kind": "noisy_quadratic", "condition": condition });
        trace(&experiment(&bowl, &[2.0, -1.0], 3, recipe("Sign descent", 0.25))).x
    };
    assert_eq!((run(1.0), &run(1000.0)[6..]), (run(1000.0), &[1.25, -0.25][..]));
}

#[test]
fn clipping_bounds_every_step_and_survives_a_cliff_that_throws_sgd() {
    let cliff = json!({ "kind": "formula", "formula": "x^4 + x^2", "noise": 0.1 });
    let run = |lane| trace(&experiment(&cliff, &[5.0], 200, lane));
    let clipped = run(recipe("Gradient clipping", 0.1));
    assert!(
        (0..200).all(|k| squared_distance(clipped.iterate(k), clipped.iterate(k + 1)).sqrt() < 0.1 + 1e-12)
    );
    assert!(
        mean(clipped.x[100..].iter().map(|x| x.abs())) < 0.05 && run(built_in("sgd", 0.1)).ending.is_some()
    );
}
