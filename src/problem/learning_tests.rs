//! Fresh samples, held-out rows, polynomial features, margins and constraints.

use super::*;
use crate::base::vector::{smallest, squared_norm};
use crate::run::Gauge;
use crate::scenario::Quantity;
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn stream(rest: Value) -> Value {
    with(
        json!({ "kind": "streaming_regression", "variances": [1, 0.25, 2], "truth": [1, -2, 0.5], "noise": 0.8 }),
        rest,
    )
}

fn refusal(problem: Value, method: &str) -> String {
    crate::admit::open_value(scenario_json(&problem, &[], 5, lane(json!(method), 0.1, "uniform")))
        .unwrap_err()
}

#[test]
fn fresh_pairs_have_the_mean_and_the_variance_that_theory_gives() {
    let experiment = experiment(&stream(json!({})), &[0.0; 3], 1, lane(json!("sgd"), 1.0, "uniform"));
    let (runs, mut swarm) = (40_000, experiment.swarm(40_000));
    finish(swarm.advance_to(1));
    // From 0 with α = 1 the iterate is −g, and −∇R(0) = H·truth.
    let pull = [1.0, -0.5, 1.0];
    let means: Vec<f64> = (0..3).map(|j| mean(swarm.iterates().iter().skip(j).step_by(3).copied())).collect();
    assert_close(&means, &pull, 0.03);
    let variance =
        swarm.iterates().chunks(3).map(|x| squared_distance(x, &pull)).sum::<f64>() / f64::from(runs);
    // (eᵀHe + σ²)·tr H + eᵀH²e
    let wanted = (2.5 + 0.64) * 3.25 + 2.25;
    assert_close(&[variance], &[wanted], 0.04);
    assert_close(&[Gauge::new(&experiment, Quantity::GradientVariance).measure(&[0.0; 3])], &[wanted], 1e-12);
}

#[test]
fn averaged_sgd_comes_near_the_statistical_limit_and_not_below_it() {
    let averaging = with(lane(json!("sgd"), 0.03, "uniform"), json!({ "average": "uniform" }));
    let experiment = experiment(&stream(json!({})), &[1.0, -2.0, 0.5], 4000, averaging);
    let limit = 0.64 * 3.0 / (2.0 * 4000.0);
    assert_close(&[experiment.problem.statistical_limit().unwrap() / 4000.0], &[limit], 1e-15);
    let ratio = ensemble(&experiment, 400, Quantity::Gap).averaged.last().unwrap().mean / limit;
    assert!((0.88..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn least_squares_on_fixed_samples_has_its_known_population_gap() {
    let gap = |seed| {
        let problem = problem(&stream(json!({ "count": 20, "data_seed": seed })));
        problem.population.as_ref().unwrap().population_gap(&problem.optimum.points[0])
    };
    // σ²d/(2(m − d − 1))
    let ratio = mean((0..600).map(gap)) / (0.64 * 3.0 / 32.0);
    assert!((0.88..1.12).contains(&ratio), "{ratio}");
}

#[test]
fn svrg_ends_the_training_gap_but_not_the_population_gap() {
    let svrg = lane(json!({ "kind": "svrg", "inner": 60 }), 0.02, "uniform");
    let trace = trace(&experiment(&stream(json!({ "count": 30 })), &[], 9000, svrg));
    assert!(*trace.gap.last().unwrap() < 1e-15 && *trace.unseen.last().unwrap() > 1e-3);
}

#[test]
fn held_out_rows_are_kept_from_training_and_give_the_test_loss() {
    let rows: Vec<[f64; 1]> = (0..10).map(|row| [f64::from(row)]).collect();
    let targets: Vec<f64> = (0..10).map(|row| f64::from(row * row)).collect();
    let problem = problem(&with(table("squared", json!(rows), json!(targets)), json!({ "holdout": 0.3 })));
    let features = |model: &Model| (0..model.count()).map(|index| model.row(index)[0]).collect::<Vec<_>>();
    let (training, test) = (features(problem.data().unwrap()), features(problem.held_out.as_ref().unwrap()));
    assert_eq!((training.len(), test.len()), (7, 3));
    assert!((0..10).map(f64::from).all(|row| training.contains(&row) != test.contains(&row)));
    let wanted = mean(test.iter().map(|a| 0.5 * (2.0 * a - a * a).powi(2)));
    assert_close(&[problem.test_loss(&[2.0]).unwrap()], &[wanted], 1e-12);
}

#[test]
fn with_more_weights_than_points_sgd_from_zero_reaches_the_interpolant_of_least_norm() {
    let two_points =
        with(table("squared", json!([[1], [-1]]), json!([3, 1])), json!({ "degree": 3, "intercept": true }));
    let trace = trace(&experiment(&two_points, &[], 400, lane(json!("sgd"), 0.1, "uniform")));
    // The rows (1, 1, 1, 1) and (1, −1, 1, −1) are orthogonal, so it is (3a₁ + a₂)/4.
    assert_close(trace.iterate(400), &[1.0, 0.5, 1.0, 0.5], 1e-10);
}

#[test]
fn logistic_descent_turns_towards_the_maximum_margin() {
    // The first two points are the support vectors: 2x₁ = 1 and x₂ = 1.
    let points = table("logistic", json!([[2, 0], [0, -1], [3, 4]]), json!([1, -1, 1]));
    let experiment = experiment(&points, &[0.0; 2], 10_000, lane(json!("gd"), 1.0, "uniform"));
    assert_close(experiment.problem.optimum.widest.as_ref().unwrap(), &[0.5, 1.0], 1e-6);
    // In the long run exp(2x₁) = 4t and exp(x₂) = t, with t = αk/n, so the margin rises like 1/log k to √0.8.
    let (margins, time) = (trace_of(&experiment, Quantity::Margin).measured, 10_000.0_f64 / 3.0);
    assert_close(&margins[10_000..], &[time.ln() / time.ln().hypot(0.5 * (4.0 * time).ln())], 1e-3);
    assert!(margins[100] < margins[10_000] && margins[10_000] < 0.8_f64.sqrt());
}

#[test]
fn a_constrained_quadratic_has_its_own_optimum_and_its_start_is_projected() {
    let mean = json!({ "kind": "streaming_mean", "mean": 2, "sd": 1, "constraint": { "kind": "box", "upper": 0.5 } });
    let experiment = experiment(&mean, &[9.0], 1, lane(json!("gd"), 0.1, "uniform"));
    let optimum = &experiment.problem.optimum;
    assert_eq!(
        (&optimum.points[0][..], optimum.value, &experiment.start[..]),
        (&[0.5][..], Some(1.625), &[0.5][..])
    );
}

#[test]
fn separable_classes_have_no_minimiser_only_if_the_set_is_open_that_way() {
    let points = table("logistic", json!([[1, 1], [-2, -1]]), json!([1, -1]));
    let solved = |set: Value| problem(&with(points.clone(), json!({ "constraint": set }))).optimum.clone();
    assert_eq!(solved(json!({ "kind": "box", "lower": 0 })).attainment, Attainment::Never);
    assert_eq!(solved(json!({ "kind": "box", "upper": 1 })).points, [[1.0, 1.0]]);
}

#[test]
fn a_scan_in_the_unit_box_stays_in_it_and_ends_nearer_its_image() {
    let scan = json!({ "kind": "tomography", "size": 16, "angles": 6 });
    let end = |problem: &Value| {
        let experiment = experiment(problem, &[], 5000, lane(json!("kaczmarz"), 1.0, "uniform"));
        let trace = trace_of(&experiment, Quantity::ImageError);
        (*trace.measured.last().unwrap(), smallest(trace.x.iter().copied()), largest(trace.x.iter().copied()))
    };
    let free = end(&scan);
    let boxed = end(&with(scan, json!({ "constraint": { "kind": "box", "lower": 0, "upper": 1 } })));
    assert!(free.1 < 0.0 && boxed.1 == 0.0 && boxed.2 <= 1.0 && boxed.0 < 0.9 * free.0, "{free:?} {boxed:?}");
}

#[test]
fn what_cannot_take_a_constraint_says_why() {
    let ball = json!({ "constraint": { "kind": "ball", "radius": 0.1 } });
    let constrained = with(random_table(1, "squared", 6, 2), ball.clone());
    for method in ["newton", "adam", "random_line_search"] {
        assert!(refusal(constrained.clone(), method).contains("no constraint: "), "{method}");
    }
    assert!(refusal(with(constrained.clone(), json!({ "hidden": [2] })), "gd").contains("convex problems"));
    let upside_down = json!({ "constraint": { "kind": "box", "lower": 1, "upper": 0 } });
    assert!(refusal(with(constrained.clone(), upside_down), "gd").contains("lower must be below upper"));
    let straying = trace(&experiment(&constrained, &[], 5, lane(code("", "x = x + 1"), 0.1, "uniform")));
    assert!(straying.reason_for_stop().unwrap().contains("‖x‖ ≤ 0.1"));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_point_of_the_set_is_below_the_constrained_optimum(seed: u32, kind in 0..5_usize, shape in 0..4_usize, size in 0.02..3.0, l1 in 0..2, l2 in 0..2) {
        let loss = ["squared", "logistic", "squared_hinge", "softmax", "hinge"][kind];
        let set = [
            json!({ "kind": "ball", "radius": size }),
            json!({ "kind": "box", "lower": -0.5 * size, "upper": size }),
            json!({ "kind": "box", "lower": size - 1.0, "upper": size }),
            json!({ "kind": "box", "lower": 0 }),
        ][shape].clone();
        let changes = json!({ "constraint": set, "l1": 0.05 * f64::from(l1), "l2": 0.05 * f64::from(l2) });
        let problem = problem(&with(random_table(seed, loss, 30, 3), changes));
        let (best, regulariser) = (&problem.optimum.points[0], problem.outline.regulariser);
        prop_assert!(regulariser.allows(best));
        for (trial, direction) in normals(seed ^ 5, 40 * best.len()).chunks(best.len()).enumerate() {
            let mut other = plus(best, libm::exp10(-((trial % 8) as f64)), direction);
            regulariser.project(&mut other);
            prop_assert!(problem.value(&other) >= problem.optimum.value.unwrap() - 1e-11);
        }
        // On a smooth loss, x* is a fixed point of the proximal gradient step.
        if let Some(smoothness) = problem.constants.smoothness {
            let mut next = plus(best, -1.0 / smoothness, &problem.gradient_at(best));
            regulariser.prox(&mut next, 1.0 / smoothness);
            prop_assert!(squared_norm(&plus(&next, -1.0, best)).sqrt() < 1e-7);
        }
    }
}

#[test]
fn a_quadratic_plus_waves_has_bounds_that_hold_everywhere() {
    let bounds =
        |formula: &str| GlobalBounds::of(&ProblemSpec::Formula { formula: formula.into(), noise: 0.0 });
    for (formula, smoothness, floor) in [
        ("x^2 + 3 sin(x)^2", 8.0, Some(0.0)),
        ("x^2/2 + y^2 + cos(3x)", 10.0, Some(-1.0)),
        ("(x - 1)^2 + 2 sin(x) cos(x)", 6.0, Some(-1.0)),
        ("cos(x + y)", 2.0, Some(-1.0)),
        ("x y", 1.0, None),
    ] {
        let found = bounds(formula).unwrap();
        assert_close(&[found.smoothness], &[smoothness], 1e-12);
        assert_close(found.floor.as_slice(), floor.as_slice(), 1e-12);
    }
    assert!(
        ["x^4", "x sin(x)", "sin(x^2)", "exp(x)", "1/x", "x/0"]
            .into_iter()
            .all(|formula| bounds(formula).is_none())
    );
}
