use super::*;
use crate::base::pace::finish;
use crate::base::vector::{mean, squared_distance};
use crate::method::Fork;
use crate::run::{Experiment, Inspection, Questions, inspect};
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn inspected(experiment: &Experiment, proof: Proof, k: u64) -> Inspection {
    finish(inspect(experiment, k, Questions { proof: Some(proof), scattered: Some(0) }))
}

fn step_of(experiment: &Experiment, proof: Proof, k: u64) -> OneStep {
    inspected(experiment, proof, k).one_step.unwrap()
}

fn values(step: &OneStep) -> Vec<f64> {
    [&step.left].into_iter().chain(&step.right).map(|term| term.value).collect()
}

/// f₁ = ½(x − 1)² and f₂ = ½(2x + 2)². So L = μ = 5/2, L_max = 4, x* = −3/5 and σ² = 64/25.
fn pair() -> Value {
    table("squared", json!([[1], [2]]), json!([1, -2]))
}

#[test]
fn each_term_takes_the_value_worked_by_hand() {
    // At x₀ = 2: e = 2.6, gap = 8.45, the gradients are 1 and 12, and their mean is 6.5.
    let svrg = json!({ "kind": "svrg", "inner": 5 });
    let cases = [
        (Proof::Descent, json!("gd"), 0, vec![1.25 * 1.95 * 1.95, 8.45, -0.1 * 0.875 * 42.25]),
        (Proof::PullAgainstNoise, json!("sgd"), 0, vec![0.5 * (6.25 + 1.96), 6.76, -3.38, 0.725]),
        (Proof::Pull, json!("sgd"), 0, vec![16.9, 8.45, 8.45]),
        (Proof::Noise, json!("sgd"), 0, vec![72.5, 135.2, 5.12]),
        // SVRG's first step is a full one, to 1.35, where the gradients are 0.35 and 9.4.
        (Proof::ControlVariate, svrg.clone(), 1, vec![0.975 * 0.975, 4.525 * 4.525, 30.25, -11.0 * 4.525]),
        (Proof::SvrgNoise, svrg, 1, vec![0.5 * (5.85 * 5.85 + 3.9 * 3.9), 20.0 * 1.95 * 1.95, 135.2]),
        // The second gradient is taken at 1.9, and is 11.6 in place of 12.
        (Proof::CyclicPass, json!("sgd"), 1, vec![0.4, 0.1 * 4.0 * 11.6]),
    ];
    for (proof, method, k, want) in cases {
        let order = if proof == Proof::CyclicPass { "cyclic" } else { "uniform" };
        let step = step_of(&experiment(&pair(), &[2.0], 4, lane(method, 0.1, order)), proof, k);
        assert!(step.applies(), "{proof:?}");
        assert_close(&values(&step), &want, 1e-12);
    }
    let corner = table("squared", json!([[2, 0], [0, 1]]), json!([0, 0]));
    let halfway = experiment(&corner, &[3.0, 4.0], 2, lane(json!("kaczmarz"), 0.5, "cyclic"));
    assert_close(&values(&step_of(&halfway, Proof::Pythagoras, 0)), &[18.25, 25.0, -6.75], 1e-13);
}

#[test]
fn added_noise_and_batches_have_exact_moments() {
    // g = x − ω with sd 2, in batches of 4: E‖g‖² = 9 + 1.
    let stream = json!({ "kind": "streaming_mean", "mean": 1, "sd": 2 });
    let batched = experiment(&stream, &[4.0], 3, lane(json!({ "kind": "sgd", "batch": 4 }), 0.5, "uniform"));
    assert_close(&values(&step_of(&batched, Proof::PullAgainstNoise, 0)), &[2.5, 9.0, -9.0, 2.5], 1e-13);
    assert_close(&values(&step_of(&batched, Proof::ControlVariate, 2)), &[0.0, 4.0, 4.0, -8.0], 1e-13);
    // The four batches of two have the means 1, 6.5, 6.5 and 12.
    let pairs = experiment(&pair(), &[2.0], 3, lane(json!({ "kind": "sgd", "batch": 2 }), 0.1, "uniform"));
    assert_close(&[step_of(&pairs, Proof::Noise, 0).left.value], &[(1.0 + 84.5 + 144.0) / 4.0], 1e-13);
}

#[test]
fn the_scatter_pairs_each_gradient_with_its_entry_in_the_table() {
    // SAGA's first step is a full one, to 1.35. Its second stores 9.4 for row 1, and goes along 3.9 to 0.96.
    let saga = experiment(&pair(), &[2.0], 4, lane(json!("saga"), 0.1, "cyclic"));
    let scatter = inspected(&saga, Proof::ControlVariate, 2).scatter.unwrap();
    assert_close(scatter.points.as_flattened(), &[1.0, -0.04, 9.4, 7.84], 1e-13);
    assert_close(&[scatter.variances.correlation()], &[1.0], 1e-13);
    let blank =
        experiment(&pair(), &[2.0], 4, lane(json!({ "kind": "saga", "table": "zero" }), 0.1, "cyclic"));
    assert_eq!(
        inspected(&blank, Proof::ControlVariate, 0).scatter.unwrap().points,
        [[0.0, 1.0], [0.0, 12.0]]
    );
}

#[test]
fn a_broken_hypothesis_is_named_and_the_violation_shows() {
    let well = json!({ "kind": "landscape", "name": "double_well" });
    let cases = [
        (Proof::Descent, pair(), 0.0, lane(json!("sgd"), 0.1, "cyclic"), 0, "full gradient"),
        (Proof::Descent, well.clone(), 1.7, lane(json!("gd"), 5.0, "uniform"), 0, "a step within"),
        (Proof::PullAgainstNoise, pair(), 2.0, lane(json!("sag"), 0.1, "uniform"), 1, "no bias"),
        (Proof::Pull, well, 0.5, lane(json!("gd"), 0.1, "uniform"), 0, "convex"),
        (Proof::Pythagoras, pair(), 2.0, lane(json!("kaczmarz"), 1.0, "cyclic"), 0, "consistent"),
        (
            Proof::CyclicPass,
            pair(),
            2.0,
            with(
                lane(json!("sgd"), 1e-3, "cyclic"),
                json!({ "order": { "kind": "listed", "indices": [0] } }),
            ),
            0,
            "each example once",
        ),
    ];
    for (proof, problem, start, lane, k, words) in cases {
        let step = step_of(&experiment(&problem, &[start], 4, lane), proof, k);
        let broken: Vec<_> = step.hypotheses.iter().filter(|hypothesis| !hypothesis.holds).collect();
        assert!(broken.len() == 1 && broken[0].text.contains(words), "{proof:?}: {broken:?}");
        assert_eq!(step.outcome(), Outcome::Violated, "{proof:?}");
    }
    let hinge = with(random_table(1, "hinge", 12, 2), json!({ "l2": 1 }));
    let step = step_of(&experiment(&hinge, &[], 4, lane(json!("sgd"), 0.1, "uniform")), Proof::Noise, 0);
    assert!(!step.applies() && step.left.value > 0.0 && step.outcome() == Outcome::Undefined);
}

/// A random experiment that meets the statement's hypotheses.
fn instance(proof: Proof, seed: u32) -> Experiment {
    let pick =
        |options: &[Value], digit: u32| options[(seed >> (4 * digit)) as usize % options.len()].clone();
    let loss = pick(&[json!("squared"), json!("logistic"), json!("squared_hinge"), json!("softmax")], 0);
    let data = with(random_table(seed, loss.as_str().unwrap(), 9, 3), json!({ "l2": 0.05 }));
    let noisy = json!({ "kind": "noisy_quadratic", "condition": 7, "rotation": 20, "noise": 0.5 });
    let svrg = json!({ "kind": "svrg", "inner": 4 });
    let sgd = json!({ "kind": "sgd", "batch": 1 + seed % 3 });
    let (problem, method, order) = match proof {
        Proof::Descent => (pick(&[data, noisy], 1), json!("gd"), json!("uniform")),
        Proof::PullAgainstNoise if seed.is_multiple_of(5) => (data, sgd, json!("weighted")),
        Proof::PullAgainstNoise => {
            (data, pick(&[sgd, svrg, json!("saga"), json!("gd")], 1), json!("uniform"))
        }
        Proof::Pull => (
            pick(&[data, noisy, with(random_table(seed, "hinge", 9, 3), json!({ "l2": 0.1 }))], 1),
            sgd,
            json!("uniform"),
        ),
        Proof::Noise => (pick(&[data, noisy], 1), sgd, json!("uniform")),
        Proof::Pythagoras => (
            json!({ "kind": "linear_system", "count": 7, "spread": 5, "data_seed": seed }),
            json!("kaczmarz"),
            pick(&[json!("cyclic"), json!("weighted"), json!("greedy")], 1),
        ),
        Proof::ControlVariate => (data, pick(&[sgd, svrg, json!("saga"), json!("sag")], 1), json!("uniform")),
        Proof::SvrgNoise => (data, pick(&[sgd, svrg], 1), json!("uniform")),
        Proof::CyclicPass => (data, json!("sgd"), pick(&[json!("cyclic"), json!("reshuffle")], 1)),
    };
    let size = pick(&[json!(0.01), json!(0.1), json!(0.7), json!(2.5)], 2).as_f64().unwrap();
    let mut experiment = experiment(&problem, &[], 20, lane(method, size, order.as_str().unwrap()));
    experiment.start = normals(seed ^ 1, experiment.start.len());
    experiment
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_statement_is_true_where_its_hypotheses_hold(seed: u32, k in 0..12_u64) {
        for &proof in Proof::ALL {
            let step = step_of(&instance(proof, seed), proof, k);
            prop_assert!(step.applies(), "{proof:?}: {:?}", step.hypotheses);
            prop_assert!(matches!(step.outcome(), Outcome::Equal | Outcome::Slack), "{step:?}");
        }
    }

    #[test]
    fn the_expected_error_is_the_mean_over_the_steps_that_the_method_would_take(seed: u32, k in 0..7_u64) {
        for method in [json!("sgd"), json!("sag"), json!("saga"), json!("kaczmarz"), json!({ "kind": "svrg", "inner": 3 })] {
            let problem = random_table(seed, "squared", 6, 3);
            let experiment = experiment(&problem, &normals(seed ^ 1, 3), 9, lane(method, 0.1, "uniform"));
            let best = experiment.problem.minimiser_near(&experiment.start).unwrap();
            let mut swarm = experiment.swarm(1);
            finish(swarm.advance_to(k));
            let error_after = |row| {
                let mut copy = swarm.fork(Fork::OnRow(row));
                finish(copy.advance_to(k + 1));
                squared_distance(copy.iterates(), &best)
            };
            let left = step_of(&experiment, Proof::PullAgainstNoise, k).left.value;
            assert_close(&[left], &[mean((0..6).map(error_after))], 1e-12);
        }
    }
}
