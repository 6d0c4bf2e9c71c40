//! The bounds: their values, their hypotheses, and what they promise.

use super::*;
use crate::base::pace::finish;
use crate::base::vector::{mean, squared_norm};
use crate::problem::Enclosure;
use crate::run::{Experiment, Gauge};
use crate::scenario::{Average, MethodSpec, Order, Penalty, Quantity, Snapshot, StepRule, TableStart};
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn steps_of(experiment: &Experiment) -> Vec<u64> {
    (0..=experiment.steps).collect()
}

pub(super) fn exact(experiment: &Experiment) -> Option<Expectation> {
    finish(expectation(experiment.case(), &steps_of(experiment)))
}

fn theorem(experiment: &Experiment, name: &str) -> Theorem {
    theorems(experiment.case()).into_iter().find(|theorem| theorem.name == name).unwrap()
}

const NAMES: [&str; 17] = [
    "prox_sg",
    "sg_convex",
    "sg_stationary",
    "nesterov",
    "gd_backtracking",
    "saga_convex",
    "gd_convex",
    "gd_strongly_convex",
    "gd_stationary",
    "sg_averaged",
    "sg_recursion",
    "sg_noise_ball",
    "kaczmarz",
    "svrg",
    "saga",
    "sag",
    "random_line_search",
];

/// A random problem on which the theorem can hold, and a lane on which it does.
fn instance(name: &str, seed: u32) -> Experiment {
    let pick = |options: &[&'static str]| options[seed as usize % options.len()];
    let data = |loss: &str, l2: f64| with(random_table(seed, loss, 12, 2), json!({ "l2": l2 }));
    let smooth = data(pick(&["squared", "logistic", "squared_hinge"]), 0.5);
    let noisy = json!({ "kind": "noisy_quadratic", "condition": 1 + seed % 7, "noise": 0.5 });
    let (method, problem): (Value, Value) = match name {
        "gd_convex" | "gd_strongly_convex" => {
            (json!("gd"), with(smooth, json!({ "l1": f64::from(seed % 2) * 0.1 })))
        }
        "gd_backtracking" | "saga_convex" => {
            let plain = with(
                random_table(seed, pick(&["squared", "logistic", "squared_hinge"]), 40, 2),
                json!({ "l1": f64::from(seed % 2) * 0.1 }),
            );
            (json!(if name == "saga_convex" { "saga" } else { "gd" }), plain)
        }
        "gd_stationary" => (json!("gd"), data(pick(&["squared", "logistic"]), 0.0)),
        "sg_averaged" => {
            (json!("sgd"), with(random_table(seed, pick(&["hinge", "logistic"]), 60, 2), json!({})))
        }
        "sg_recursion" | "sg_noise_ball" if seed % 4 == 3 => (json!({ "kind": "sgd", "batch": 2 }), noisy),
        "sg_recursion" => (json!("sgd"), data(pick(&["squared", "hinge", "logistic"]), 0.5)),
        "sg_noise_ball" => (json!("sgd"), smooth),
        "prox_sg" | "nesterov" => {
            let regularisers = [
                json!({}),
                json!({ "l1": 0.1 }),
                json!({ "constraint": { "kind": "ball", "radius": 0.1 } }),
                json!({ "l1": 0.05, "constraint": { "kind": "box", "lower": 0.05 } }),
            ];
            let method =
                if name == "nesterov" { json!({ "kind": "gd", "nesterov": true }) } else { json!("sgd") };
            (method, with(with(smooth, json!({ "l2": 0.02 })), regularisers[seed as usize / 3 % 4].clone()))
        }
        "sg_convex" => {
            (json!("sgd"), random_table(seed, pick(&["squared", "logistic", "squared_hinge"]), 60, 2))
        }
        "sg_stationary" => {
            let wavy = json!({ "kind": "formula", "formula": "x^2 + 3 sin(x)^2 + y^2 + cos(x - 2y)", "noise": 1 + seed % 3 });
            (json!("sgd"), [wavy, noisy, data("logistic", 0.1)][seed as usize / 3 % 3].clone())
        }
        "kaczmarz" => {
            (json!(name), json!({ "kind": "linear_system", "count": 6, "spread": 5, "data_seed": seed }))
        }
        "svrg" => (json!({ "kind": name, "inner": 1 }), data("logistic", 1.0)),
        "saga" => (json!(name), with(smooth, json!({ "l1": f64::from(seed % 2) * 0.1 }))),
        _ => (json!(name), smooth),
    };
    let mut experiment = experiment(&problem, &normals(seed ^ 1, 2), 25, lane(method, 1e-9, "uniform"));
    if name == "gd_backtracking" {
        let size = [0.05, 3.0, 100.0][seed as usize / 6 % 3];
        experiment.lane.step =
            StepRule::Backtracking { size, shrink: [0.2, 0.5, 0.9][seed as usize / 18 % 3] };
    }
    if matches!(name, "prox_sg" | "sg_convex" | "sg_stationary") {
        // Adopting the theorem's settings then gives its longest step.
        experiment.lane.step = StepRule::constant(1e9);
    }
    if let Some(lane) = theorem(&experiment, name).adopted {
        experiment.lane = lane;
    }
    if let MethodSpec::Svrg { inner, .. } = experiment.lane.method {
        experiment.steps = 2 * inner;
    }
    if matches!(
        name,
        "gd_convex" | "gd_strongly_convex" | "gd_stationary" | "kaczmarz" | "sg_averaged" | "sg_recursion"
    ) {
        let scale = [1.0, 0.3, 0.9][seed as usize / 12 % 3];
        experiment.lane.step = experiment.lane.step.with_size(experiment.lane.step.size() * scale);
    }
    experiment
}

/// The bounded quantity at each step: exact where possible, else a mean less four standard errors.
fn truth(experiment: &Experiment, theorem: &Theorem) -> Vec<f64> {
    let quantity = theorem.quantity.quantity();
    if !theorem.is_on_average {
        return trace_of(experiment, quantity).measured;
    }
    if let (Some(exact), Quantity::SquaredDistance) = (exact(experiment), quantity) {
        return (0..exact.gap.len()).map(|record| exact.squared_distance(record)).collect();
    }
    let (mut swarm, gauge) = (experiment.swarm(200), Gauge::new(experiment, quantity));
    let mut sums = vec![0.0; 200];
    let at = |k| {
        finish(swarm.advance_to(k));
        let points =
            if theorem.quantity == Bounded::AverageGap { swarm.averages() } else { swarm.iterates() };
        let mut values: Vec<f64> = points.chunks(2).map(|x| gauge.measure(x)).collect();
        if quantity == Quantity::MeanSquaredGradient {
            for (value, sum) in values.iter_mut().zip(&mut sums) {
                (*value, *sum) = (*sum / k as f64, *sum + *value);
            }
        }
        let centre = mean(values.iter().copied());
        centre - 4.0 * (mean(values.iter().map(|value| (value - centre).powi(2))) / 200.0).sqrt()
    };
    steps_of(experiment).into_iter().map(at).collect()
}

type Breach = fn(&mut Experiment);

fn breaches(name: &str) -> Vec<Breach> {
    let long_step: Breach = |case| {
        case.lane.step = StepRule::constant(2.0 * case.problem.scales(&case.start).curvature.recip().max(1.0))
    };
    let just_over: Breach = |case| {
        case.lane.step = StepRule::constant(
            case.lane.step.size().max(1.0 / case.problem.scales(&case.start).curvature) * 1.001,
        )
    };
    let decaying: Breach = |case| case.lane.step = StepRule::power(case.lane.step.size(), 0.5);
    let cyclic: Breach = |case| case.lane.order = Order::Cyclic {};
    let shuffled: Breach = |case| case.lane.order = Order::Reshuffle {};
    let heavy_gd: Breach = |case| case.lane.method = MethodSpec::Gd { momentum: 0.5, nesterov: false };
    let heavy_sgd: Breach =
        |case| case.lane.method = MethodSpec::Sgd { batch: 1, momentum: 0.5, nesterov: false };
    let dropout: Breach = |case| case.lane.dropout = 1;
    let lasso: Breach = |case| {
        case.problem = problem(&with(random_table(1, "squared", 12, 2), json!({ "l1": 0.1, "l2": 1 })))
    };
    let flat: Breach = |case| case.problem = problem(&table("squared", json!([[0.1, 0.1]]), json!([1])));
    let saddle: Breach = |case| case.problem = problem(&json!({ "kind": "landscape", "name": "saddle" }));
    let no_prox: Breach = |case| {
        case.problem = problem(&with(
            table("squared", json!([[0.01, 0]]), json!([1])),
            json!({ "l1": 0.1, "l2": 0.01 }),
        ));
        case.lane.penalty = Penalty::Subgradient;
    };
    match name {
        "prox_sg" => vec![just_over, decaying, cyclic, heavy_sgd, flat, no_prox],
        "sg_convex" => vec![just_over, decaying, cyclic, heavy_sgd, saddle, lasso, |case| {
            case.lane.average = Average::None
        }],
        "sg_stationary" => vec![long_step, decaying, cyclic, heavy_sgd, saddle, lasso, |case| {
            // The variance of least squares grows without bound.
            case.problem = problem(&random_table(1, "squared", 12, 2));
        }],
        "nesterov" => vec![
            just_over,
            decaying,
            flat,
            |case| {
                case.lane.method =
                    MethodSpec::Gd { momentum: case.lane.method.momentum() + 1e-6, nesterov: true };
            },
            |case| {
                case.lane.method = MethodSpec::Gd { momentum: case.lane.method.momentum(), nesterov: false }
            },
        ],
        "gd_convex" => vec![just_over, decaying, heavy_gd, saddle, no_prox],
        "gd_strongly_convex" => vec![just_over, decaying, heavy_gd, flat, no_prox],
        "gd_stationary" => vec![just_over, decaying, heavy_gd, lasso, |case| {
            case.problem = problem(&json!({ "kind": "formula", "formula": "x^2 - y^2" }));
        }],
        "gd_backtracking" => vec![saddle, no_prox, |case| case.lane.step = StepRule::backtracking(1e80)],
        "saga_convex" => {
            vec![just_over, decaying, cyclic, no_prox, |case| case.lane.average = Average::None, |case| {
                case.lane.method = MethodSpec::Saga { table: TableStart::Zero }
            }]
        }
        "sg_averaged" => vec![cyclic, heavy_sgd, dropout, flat, |case| case.lane.average = Average::Uniform],
        "sg_recursion" => vec![cyclic, shuffled, heavy_sgd, dropout, flat, lasso],
        "sg_noise_ball" => vec![long_step, decaying, cyclic, heavy_sgd, dropout, flat, lasso],
        "kaczmarz" => {
            vec![long_step, decaying, cyclic, flat, |case| case.lane.order = Order::Uniform {}, |case| {
                case.problem = problem(&random_table(1, "squared", 12, 2));
            }]
        }
        "svrg" => vec![
            long_step,
            shuffled,
            flat,
            lasso,
            |case| case.lane.method = MethodSpec::Svrg { inner: 100_000, snapshot: Snapshot::Last },
            |case| case.lane.method = MethodSpec::Svrg { inner: 2, snapshot: Snapshot::Average },
        ],
        "saga" => vec![just_over, decaying, cyclic, flat, |case| {
            case.lane.method = MethodSpec::Saga { table: TableStart::Zero }
        }],
        "sag" => vec![just_over, decaying, cyclic, flat, |case| {
            case.lane.method = MethodSpec::Sag { table: TableStart::Start }
        }],
        _ => vec![flat, lasso, |case| {
            case.problem = problem(&with(random_table(1, "hinge", 12, 2), json!({ "l2": 1 })))
        }],
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn every_bound_lies_above_what_it_bounds(seed: u32) {
        for name in NAMES {
            let experiment = instance(name, seed);
            let theorem = theorem(&experiment, name);
            prop_assert!(theorem.holds(), "{name}: {:?}", theorem.hypotheses);
            let bound = finish(theorem.values(&steps_of(&experiment)));
            prop_assert!(bound.last().unwrap().is_finite());
            for (k, (bound, truth)) in bound.into_iter().zip(truth(&experiment, &theorem)).enumerate() {
                // This one falls so fast that the gap is soon below the rounding of F*.
                let is_rounding = name == "nesterov" && truth <= experiment.problem.optimum.floor;
                prop_assert!(bound.is_nan() || is_rounding || truth <= bound * (1.0 + 1e-9) + 1e-22, "{name} at {k}: {truth} > {bound}");
            }
        }
    }

    #[test]
    fn every_bound_lies_above_the_mean_over_spread_starts(seed: u32) {
        // The mean of this one's running minimum is not what `truth` measures.
        for name in NAMES.into_iter().filter(|&name| name != "gd_stationary") {
            let experiment = Experiment { start_spread: 3.0, ..instance(name, seed) };
            let theorem = theorem(&experiment, name);
            prop_assert!(theorem.holds() && theorem.is_on_average, "{name}");
            let bound = finish(theorem.values(&steps_of(&experiment)));
            prop_assert!(bound.last().unwrap().is_finite());
            for (k, (bound, truth)) in bound.into_iter().zip(truth(&experiment, &theorem)).enumerate() {
                prop_assert!(bound.is_nan() || truth <= bound * (1.0 + 1e-9), "{name} at {k}: {truth} > {bound}");
            }
        }
    }

    #[test]
    fn a_landscape_s_box_holds_the_run_and_bounds_the_curvature(seed: u32) {
        for (name, dimension) in [("double_well", 1), ("saddle", 2), ("rosenbrock", 2)] {
            let landscape = json!({ "kind": "landscape", "name": name });
            let mut experiment = experiment(&landscape, &normals(seed, dimension), 300, lane(json!("gd"), 9.0, "uniform"));
            prop_assert!(!theorem(&experiment, "gd_stationary").holds());
            experiment.lane = theorem(&experiment, "gd_stationary").adopted.unwrap();
            let bound = finish(theorem(&experiment, "gd_stationary").values(&steps_of(&experiment)));
            let run = trace_of(&experiment, Quantity::MinSquaredGradient);
            let (problem, level) = (&experiment.problem, experiment.problem.value(&experiment.start));
            let enclosure = Enclosure::of(problem, &experiment.start).unwrap();
            prop_assert!((1..=300).all(|k| run.measured[k] <= bound[k] && enclosure.contains(run.iterate(k))));
            for x in normals(seed ^ 2, 600).chunks(dimension) {
                prop_assert!(problem.value(x) > level || enclosure.contains(x));
            }
            for cell in 0..121 {
                let shares = [f64::from(cell % 11) / 10.0, f64::from(cell / 11) / 10.0];
                let x: Vec<f64> = enclosure.sides.iter().zip(shares).map(|([low, high], share)| low + share * (high - low)).collect();
                let curvature = problem.hessian(&x).symmetric_eigenvalues().amax();
                prop_assert!(curvature <= enclosure.smoothness * (1.0 + 1e-12), "{name} at {x:?}");
            }
            experiment.start_spread = 0.1;
            prop_assert!(!theorem(&experiment, "gd_stationary").holds());
        }
    }

    #[test]
    fn every_bound_goes_when_a_hypothesis_breaks(seed: u32) {
        for name in NAMES {
            let sound = instance(name, seed);
            for (index, breach) in breaches(name).into_iter().enumerate() {
                let mut broken = sound.clone();
                breach(&mut broken);
                prop_assert!(!theorem(&broken, name).holds(), "{name}, breach {index}");
            }
        }
    }
}

#[test]
fn bounds_take_the_values_worked_by_hand() {
    // Values ±1 with λ = 1, from x₀ = 2: L = L_max = μ = 2, x* = 0, σ² = 1, D² = 4, gap₀ = 4, n = 2.
    let pair = with(table("squared", json!([[1], [1]]), json!([1, -1])), json!({ "l2": 1 }));
    let svrg = json!({ "kind": "svrg", "inner": 20, "snapshot": "random" });
    let cases = [
        ("gd_convex", json!("gd"), 0.25, 2, 4.0),
        ("gd_strongly_convex", json!("gd"), 0.25, 2, 1.0),
        ("gd_stationary", json!("gd"), 0.25, 2, 16.0),
        ("sg_recursion", json!("sgd"), 0.25, 2, 0.5 * (0.5 * 4.0 + 0.125) + 0.125),
        ("sg_noise_ball", json!("sgd"), 0.25, 2, 0.25 * 4.0 + 0.25),
        ("svrg", svrg, 0.05, 40, 4.0 * 0.875 * 0.875),
        ("saga", json!("saga"), 1.0 / 6.0, 1, 0.875 * (4.0 + 8.0 / 3.0)),
        ("sag", json!({ "kind": "sag", "table": "zero" }), 1.0 / 32.0, 1, 0.9375 * (4.0 + 16.0 + 1.0 / 32.0)),
        ("random_line_search", json!("random_line_search"), 1.0, 1, 0.0),
    ];
    for (name, method, size, k, want) in cases {
        let theorem = theorem(&experiment(&pair, &[2.0], k, lane(method, size, "uniform")), name);
        assert!(theorem.holds(), "{name}");
        assert_close(&finish(theorem.values(&[k])), &[want], 1e-13);
    }
    // x* = 0 and B² = 1, so after three steps of ½ the bound is (4 + 1)/4.
    let coin = table("logistic", json!([[1], [1]]), json!([1, -1]));
    let averaged = experiment(
        &coin,
        &[2.0],
        3,
        with(lane(json!("sgd"), 0.5, "uniform"), json!({ "average": "weighted" })),
    );
    assert_close(&finish(theorem(&averaged, "sg_averaged").values(&[3])), &[1.25], 1e-13);
    let frame = experiment(
        &json!({ "kind": "harmonic_frame", "count": 5 }),
        &[],
        3,
        lane(json!("kaczmarz"), 1.0, "uniform"),
    );
    assert_close(&finish(theorem(&frame, "kaczmarz").values(&[3])), &[0.125], 1e-13);
}

#[test]
fn a_failed_hypothesis_gives_both_numbers() {
    let experiment = experiment(
        &with(table("squared", json!([[1]]), json!([0])), json!({ "l2": 1 })),
        &[1.0],
        3,
        lane(json!("gd"), 0.8, "uniform"),
    );
    assert_eq!(theorem(&experiment, "gd_convex").hypotheses[0].text, "needs α ≤ 1/L = 0.5; α is 0.8");
}

/// Values ±1 with λ = 1, from x₀ = 2: L = L_max = μ = 2, x* = 0, σ² = 1, D² = gap₀ = D_f = 4, n = 2.
fn on_the_pair(lane: Value) -> Experiment {
    experiment(
        &with(table("squared", json!([[1], [1]]), json!([1, -1])), json!({ "l2": 1 })),
        &[2.0],
        10,
        lane,
    )
}

#[test]
fn sublinear_bounds_take_the_values_worked_by_hand() {
    let searching =
        |size: f64| json!({ "method": { "kind": "gd" }, "step": { "kind": "backtracking", "size": size } });
    let averaged = with(lane(json!("saga"), 1.0 / 6.0, "uniform"), json!({ "average": "uniform" }));
    // A spread of 3 makes D², gap₀ and D_f each 4 + 9.
    let cases = [
        ("gd_backtracking", searching(8.0), 0.0, 4.0 / (8.0 * 0.25)),
        ("gd_backtracking", searching(0.1), 0.0, 4.0 / (8.0 * 0.1)),
        ("saga_convex", averaged.clone(), 0.0, (4.0 + 64.0 + 32.0) / 5.0),
        ("saga_convex", averaged, 3.0, 25.0 * 13.0 / 5.0),
        ("gd_stationary", lane(json!("gd"), 0.25, "uniform"), 3.0, 26.0),
    ];
    for (name, lane, start_spread, want) in cases {
        let theorem = theorem(&Experiment { start_spread, ..on_the_pair(lane) }, name);
        assert!(theorem.holds(), "{name}");
        assert_close(&finish(theorem.values(&[4])), &[want], 1e-13);
    }
}

#[test]
fn a_promise_is_the_first_step_at_which_the_bound_is_low_enough() {
    let promised = |lane: Value, name: &str, level: f64| {
        let experiment = on_the_pair(lane);
        let wanted =
            Wanted { bounds: false, exact: false, target: Some(Target { quantity: Quantity::Gap, level }) };
        let promises = finish(predict(experiment.case(), &steps_of(&experiment), wanted)).promises;
        promises.into_iter().find(|promise| promise.0 == name).unwrap().1.steps
    };
    let (gd, sgd) = (lane(json!("gd"), 0.25, "uniform"), lane(json!("sgd"), 0.25, "uniform"));
    // 8/k, 4·2⁻ᵏ, and 4·2⁻ᵏ + ¼
    assert_eq!(promised(gd.clone(), "gd_convex", 3e-9), Some(2_666_666_667));
    assert_eq!(promised(gd.clone(), "gd_strongly_convex", 1e-3), Some(12));
    assert_eq!(promised(gd.clone(), "gd_strongly_convex", 5.0), Some(0));
    assert_eq!(promised(sgd.clone(), "sg_noise_ball", 0.3), Some(7));
    assert_eq!(promised(sgd.clone(), "sg_noise_ball", 0.2), None);
    // 4·(7/8)^s falls below 1 at the 11th snapshot.
    let svrg = lane(json!({ "kind": "svrg", "inner": 20, "snapshot": "random" }), 0.05, "uniform");
    assert_eq!(promised(svrg, "svrg", 1.0), Some(220));
    // With α = 1/(k + 4): e⁺ = (1 − 4α + 8α²)e + 2α².
    let (mut error, mut k) = (4.0, 0);
    while error > 1e-3 {
        let alpha = 1.0 / (k + 4) as f64;
        error = (1.0 - 4.0 * alpha + 8.0 * alpha * alpha) * error + 2.0 * alpha * alpha;
        k += 1;
    }
    let decaying = with(sgd, json!({ "step": { "kind": "power", "size": 1, "exponent": 1, "offset": 4 } }));
    assert_eq!(promised(decaying, "sg_recursion", 1e-3), Some(k));
    // The run's own gap is 4·4⁻ᵏ.
    assert_eq!(trace(&on_the_pair(gd)).reaches(1e-3), Some(Crossing { record: 6, k: 6, is_exact: true }));
    assert_eq!(first_at_or_below(&[0, 1, 5], &[f64::NAN, 3.0, 2.0], 2.0).unwrap().text(), "k\u{a0}≤\u{a0}5");
}
