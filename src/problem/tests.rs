use super::*;
use crate::base::pace::finish;
use crate::base::vector::squared_norm;
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

const LOSSES: [&str; 5] = ["squared", "logistic", "squared_hinge", "softmax", "hinge"];

fn every_kind() -> Vec<Value> {
    let tables =
        LOSSES.map(|loss| with(random_table(3, loss, 12, 3), json!({ "l2": 0.1, "intercept": true })));
    let landscapes =
        ["double_well", "saddle", "rosenbrock"].map(|name| json!({ "kind": "landscape", "name": name }));
    let quadratic = json!({ "kind": "noisy_quadratic", "condition": 7, "rotation": 20 });
    let formulas = [
        "sin(x)cos(y) + tan(x/9) - atan(x*y)",
        "sinh(x)/cosh(y) + tanh(x y)^3 + exp(-x^2)",
        "log(9 + x) sqrt(7 + y) + abs(x - 5)^y",
    ];
    let formulas = formulas.map(|formula| json!({ "kind": "formula", "formula": formula }));
    tables.into_iter().chain(landscapes).chain(formulas).chain([quadratic]).collect()
}

#[test]
fn derivatives_match_finite_differences() {
    for description in every_kind() {
        let problem = problem(&description);
        let x = normals(5, problem.dimension());
        for j in 0..x.len() {
            let nudged = |by: f64| {
                x.iter().enumerate().map(|(i, x)| if i == j { x + by } else { *x }).collect::<Vec<_>>()
            };
            let (above, below) = (nudged(1e-6), nudged(-1e-6));
            let slope = (problem.value(&above) - problem.value(&below)) / 2e-6;
            assert_close(&[problem.gradient_at(&x)[j]], &[slope], 1e-7);
            let change = plus(&problem.gradient_at(&above), -1.0, &problem.gradient_at(&below));
            let column: Vec<f64> = change.iter().map(|change| change / 2e-6).collect();
            assert_close(problem.hessian(&x).column(j).as_slice(), &column, 1e-6);
        }
    }
}

#[test]
fn a_slice_is_the_gap_on_its_plane() {
    for description in every_kind().into_iter().take(LOSSES.len()) {
        let problem = problem(&with(description, json!({ "l1": 0.02 })));
        let mut x = normals(6, problem.dimension());
        let last = x.len() - 1;
        let mut slice = finish(Slice::new(&problem, &x, [1, last]));
        (x[1], x[last]) = (0.3, -0.8);
        assert_close(&[slice.height([0.3, -0.8])], &[problem.gap(&x)], 1e-13);
    }
}

#[test]
fn losses_survive_any_margin() {
    let logistic = problem(&with(table("logistic", json!([[1]]), json!([1])), json!({ "l2": 0 })));
    assert_eq!([logistic.value(&[-1e40]), logistic.value(&[1e40])], [1e40, 0.0]);
    assert_eq!([logistic.gradient_at(&[-1e40])[0], logistic.gradient_at(&[1e40])[0]], [-1.0, 0.0]);
    let softmax = problem(&table("softmax", json!([[1], [1]]), json!([0, 1])));
    assert_eq!(softmax.value(&[1e40, 0.0]), 0.5e40);
}

/// The distance from 0 to the subdifferential at x, by coordinate descent on the free multipliers.
fn optimality_residual(problem: &Problem, x: &[f64]) -> f64 {
    let (model, l1) = (problem.data().unwrap(), problem.outline.regulariser.l1);
    let mut residual = problem.gradient_at(x);
    // Each free term is a direction, its multiplier, and the multiplier's range.
    let mut free: Vec<(Vec<f64>, f64, (f64, f64))> = vec![];
    for j in 0..x.len() {
        residual[j] += l1 * crate::base::vector::sign(x[j]);
        if x[j] == 0.0 && l1 > 0.0 {
            free.push(((0..x.len()).map(|i| f64::from(u8::from(i == j))).collect(), 0.0, (-l1, l1)));
        }
    }
    for index in (0..model.count()).filter(|_| model.loss.kind == crate::scenario::Loss::Hinge) {
        let margin = model.margin(index, x);
        if (margin - 1.0).abs() < 1e-7 {
            let direction = model.row(index).iter().map(|a| -model.target(index) * a / model.count() as f64);
            free.push((direction.collect(), f64::from(u8::from(margin < 1.0)), (0.0, 1.0)));
        }
    }
    for _ in 0..if free.is_empty() { 0 } else { 100_000 } {
        for (direction, multiplier, (low, high)) in &mut free {
            let best = (*multiplier - dot(&residual, direction) / squared_norm(direction)).clamp(*low, *high);
            add_scaled(&mut residual, best - *multiplier, direction);
            *multiplier = best;
        }
        if squared_norm(&residual) < 1e-22 {
            break;
        }
    }
    squared_norm(&residual).sqrt()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_optimum_meets_its_optimality_conditions(
        seed: u32,
        loss in prop::sample::select(&LOSSES[..]),
        count in 1..30_usize,
        columns in 1..5_usize,
        l2 in prop::sample::select(&[0.0, 1e-3, 0.3][..]),
        l1 in prop::sample::select(&[0.0, 0.0, 0.01, 0.2][..]),
        intercept: bool,
        duplicated: bool,
    ) {
        let mut description = with(random_table(seed, loss, count, columns), json!({ "l2": l2, "l1": l1, "intercept": intercept }));
        for row in description["rows"].as_array_mut().unwrap().iter_mut().filter(|_| duplicated) {
            let first = row[0].clone();
            row.as_array_mut().unwrap().push(first);
        }
        let problem = problem(&description);
        match problem.optimum.points.first() {
            Some(x) => {
                prop_assert!(optimality_residual(&problem, x) < 1e-8, "{}", optimality_residual(&problem, x));
                assert_close(&[problem.optimum.value.unwrap()], &[problem.value(x)], 1e-14);
            }
            None => {
                prop_assert_eq!(problem.optimum.attainment, Attainment::Never);
                prop_assert!(l1 + l2 == 0.0 && matches!(loss, "logistic" | "softmax"));
                // A vanishing ridge sends the minimiser off, and its loss falls to the infimum.
                let [near, far] = [1e-7, 1e-11].map(|l2| crate::testing::problem(&with(description.clone(), json!({ "l2": l2 }))));
                let [near, far] = [&near.optimum.points[0], &far.optimum.points[0]];
                prop_assert!(squared_norm(far) > 1.02 * squared_norm(near));
                prop_assert!((-1e-13..1e-4).contains(&(problem.value(far) - problem.optimum.value.unwrap())));
            }
        }
    }
}

#[test]
fn separable_data_has_an_infimum_and_no_minimiser() {
    let apart = problem(&table("logistic", json!([[1, 2], [-1, 0.5]]), json!([1, -1])));
    let one_class =
        problem(&with(table("logistic", json!([[1], [-2]]), json!([1, 1])), json!({ "intercept": true })));
    for problem in [apart, one_class] {
        assert_eq!((problem.optimum.attainment, problem.optimum.value), (Attainment::Never, Some(0.0)));
    }
    // Two contradictory points on the boundary each keep ln 2, and the third's loss vanishes.
    let touching = problem(&table("logistic", json!([[1, 1], [1, 1], [1, -1]]), json!([1, -1, 1])));
    assert_eq!(touching.optimum.attainment, Attainment::Never);
    assert_close(&[touching.optimum.value.unwrap()], &[2.0 * 2_f64.ln() / 3.0], 1e-13);
}

#[test]
fn one_class_has_a_minimiser_when_no_direction_pleases_every_point() {
    let problem = problem(&table("logistic", json!([[1], [-1]]), json!([1, 1])));
    assert_eq!(problem.optimum.points, [[0.0]]);
}

#[test]
fn separable_hinge_reaches_zero() {
    for loss in ["hinge", "squared_hinge"] {
        let problem = problem(&table(loss, json!([[1, 2], [-1, 0.5], [3, 1]]), json!([1, -1, 1])));
        assert_eq!((problem.optimum.attainment, problem.optimum.value), (Attainment::Many, Some(0.0)));
    }
}

#[test]
fn deficient_least_squares_uses_the_minimiser_nearest_the_start() {
    let line = problem(&table("squared", json!([[1, 1], [2, 2], [0, 0]]), json!([2, 4, 3])));
    assert_eq!((line.optimum.attainment, line.constants.strong_convexity), (Attainment::Many, 0.0));
    assert_close(&line.minimiser_near(&[3.0, 0.0]).unwrap(), &[2.5, -0.5], 1e-14);
    assert_close(&[line.optimum.value.unwrap(), line.gap(&[5.0, -3.0])], &[1.5, 0.0], 1e-14);

    let single = problem(&table("squared", json!([[3, 4]]), json!([5])));
    assert_close(&single.minimiser_near(&[0.0, 0.0]).unwrap(), &[0.6, 0.8], 1e-14);

    let zero = problem(&table("squared", json!([[0, 0]]), json!([2])));
    assert_eq!((zero.minimiser_near(&[7.0, 8.0]), zero.gap(&[1.0, 1.0])), (Some(vec![7.0, 8.0]), 0.0));
}

#[test]
fn columns_of_very_different_size_keep_their_rank() {
    let problem = problem(&table("squared", json!([[1e20, 0], [1e20, 1e-20]]), json!([1, 3])));
    let x = &problem.optimum.points[0];
    assert_close(&[x[0] * 1e20, x[1] * 1e-20], &[1.0, 2.0], 1e-12);
}

#[test]
fn stationary_points_are_classed_by_the_hessian() {
    let saddle = problem(&json!({ "kind": "landscape", "name": "saddle" }));
    let Objective::Function(function) = &saddle.objective else { panic!() };
    let mut found: Vec<_> =
        function.stationary.iter().map(|point| (point.x[0].round() as i32, point.nature)).collect();
    found.sort_by_key(|point| point.0);
    assert_eq!(found, [(-1, Nature::Minimum), (0, Nature::Saddle), (1, Nature::Minimum)]);
    assert_eq!(saddle.optimum.attainment, Attainment::Many);
    assert_close(
        &problem(&json!({ "kind": "landscape", "name": "rosenbrock" })).optimum.points.concat(),
        &[1.0, 1.0],
        1e-12,
    );
    // The lower well is the root of x³ − x + 0.1 near −1.
    assert_close(
        &problem(&json!({ "kind": "landscape", "name": "double_well" })).optimum.points.concat(),
        &[-1.046_680_531_8],
        1e-9,
    );
}

#[test]
fn held_out_points_follow_the_training_distribution() {
    let problem = problem(
        &json!({ "kind": "classification", "loss": "logistic", "count": 40, "features": 2, "overlap": 1 }),
    );
    let held_out = problem.held_out.as_ref().unwrap();
    assert_ne!(held_out.row(0), problem.data().unwrap().row(0));
    // The best rule errs with probability Φ(−1); 0.04 is 3.5 standard errors.
    assert!((held_out.error_rate(&[1.0, 1.0]) - 0.1587).abs() < 0.04);
}

#[test]
fn formulas_are_read_as_in_a_book() {
    let cases = [
        ("-x^2 + y", -7.0),
        ("2^-x*8 + 0y", 1.0),
        ("y^x^2", 512.0),
        ("x - y - 1", 0.0),
        ("f(x, y) = 0,5xy^2", 6.0),
        ("12/x/y", 2.0),
        ("2x(y + 1)", 18.0),
        ("X² − 1e1 y", -11.0),
        ("x**y * -(-1)", 9.0),
        ("ln(e) y + cos(π)", 1.0),
    ];
    for (formula, value) in cases {
        assert_close(
            &[problem(&json!({ "kind": "formula", "formula": formula })).value(&[3.0, 2.0])],
            &[value],
            1e-15,
        );
    }
}

#[test]
fn a_typed_formula_has_stationary_points_but_no_known_optimum() {
    let natures = |formula: &str| {
        let problem = problem(&json!({ "kind": "formula", "formula": formula }));
        let Objective::Function(function) = &problem.objective else { panic!() };
        assert_eq!(problem.optimum.value, None);
        function.stationary.iter().map(|point| point.nature).collect::<Vec<_>>()
    };
    assert_eq!(
        ["x^2 - y^2", "-x^2", "x^3"].map(natures),
        [[Nature::Saddle], [Nature::Maximum], [Nature::Flat]]
    );
}

#[test]
fn losses_summed_in_blocks_keep_their_digits_even_when_tiny() {
    let margins: Vec<f64> = normals(8, 201).iter().map(|draw| 1.0 + draw.abs()).collect();
    let rows = json!(margins.chunks(1).collect::<Vec<_>>());
    let logistic = problem(&with(table("logistic", rows.clone(), json!(vec![1; 201])), json!({ "l2": 1 })));
    // With the other class's weight at zero, softmax on two classes is the logistic loss.
    let softmax = problem(&with(table("softmax", rows, json!(vec![1; 201])), json!({ "l2": 1 })));
    for x in [-30.0, -0.5, 0.0, 2.0, 60.0, 300.0] {
        let want = margins.iter().map(|margin| (-x * margin).exp().ln_1p()).sum::<f64>() / 201.0;
        let got = [logistic.data().unwrap().mean_loss(&[x]), softmax.data().unwrap().mean_loss(&[0.0, x])];
        assert_close(&got.map(|got| got / want), &[1.0; 2], 1e-14);
    }
}

#[test]
fn wide_consistent_systems_are_solved_to_rounding() {
    for seed in 0..300 {
        let entries: Vec<f64> = normals(seed, 16).iter().map(|draw| (1.5 * draw).round()).collect();
        let rows = [&entries[..7], &entries[7..14]];
        let targets = rows.map(|row| row[0] * entries[14] + row[1] * entries[15]);
        let problem = problem(&table("squared", json!(rows), json!(targets)));
        assert!(problem.value(&problem.optimum.points[0]) < 1e-26, "seed {seed}");
        assert!(
            problem
                .optimum
                .flat_directions
                .iter()
                .all(|flat| rows.iter().all(|row| dot(row, flat).abs() < 1e-13))
        );
    }
}

#[test]
fn an_offset_in_a_column_does_not_change_the_least_value() {
    for loss in ["hinge", "logistic"] {
        let least = |offset: f64| {
            let rows: Vec<[f64; 1]> = (0..6).map(|step| [offset + f64::from(step)]).collect();
            let table = table(loss, json!(rows), json!([-1, -1, 1, -1, 1, 1]));
            problem(&with(table, json!({ "intercept": true }))).optimum.value.unwrap()
        };
        let want = if loss == "hinge" { 4.0 / 9.0 } else { least(0.0) };
        assert_close(&[least(1e4), least(1.7e9)], &[want; 2], 1e-6);
    }
}

#[test]
fn rows_and_targets_of_very_different_size_all_count() {
    // Separable by coordinate: x = b − 2τ.
    let lasso = with(table("squared", json!([[1, 0], [0, 1]]), json!([1e8, 1])), json!({ "l1": 0.1 }));
    assert_close(&problem(&lasso).optimum.points[0], &[1e8 - 0.2, 0.8], 1e-5);
    // The slopes balance where 10⁸·e^(−10⁸x) = ½, to first order.
    let opposed = problem(&table("logistic", json!([[1e8], [-1]]), json!([1, 1])));
    assert_close(&[1e8 * opposed.optimum.points[0][0]], &[2e8_f64.ln()], 1e-6);
}
