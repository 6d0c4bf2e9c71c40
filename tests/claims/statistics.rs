//! The lessons on learning from data, lower bounds, fresh samples and constraints, and the steps that qualify a claim.

use super::*;

fn test_losses(lane: &Experiment) -> Vec<f64> {
    let run = trace(lane);
    (0..run.len()).map(|record| lane.problem.test_loss(run.iterate(record)).unwrap()).collect()
}

fn assert_under_bound(lane: &Experiment, name: &str, values: &[f64]) {
    let bound = bound(lane, name).unwrap();
    assert!(values.iter().zip(&bound).skip(1).all(|(value, bound)| value <= bound), "{name}");
}

#[test]
fn learning_from_data() {
    const LESSON: &str = "learning-from-data";
    let with = |degree: u32, count: u32, l2: f64| {
        let changes = [
            ("problem.degree", json!(degree)),
            ("problem.count", json!(count)),
            ("problem.l2", json!(l2)),
            ("start", Value::Null),
        ];
        let lane = varied(LESSON, "more-features", &changes).remove(0);
        let run = trace(&lane);
        (lane.problem.value(run.iterate(run.len() - 1)), test_losses(&lane))
    };
    let [line, cubic, rich, plenty, penalised] =
        [(1, 10, 0.0), (3, 10, 0.0), (12, 10, 0.0), (12, 100, 0.0), (12, 10, 0.003)]
            .map(|(degree, count, l2)| with(degree, count, l2));
    assert_within(last(&cubic.1), 0.055, 0.065);
    assert!(line.0 > 2.0 * cubic.0 && cubic.0 > 2.0 * rich.0 && last(&rich.1) > 2.0 * last(&cubic.1));
    assert!(smallest(rich.1.iter().copied()) < 0.5 * last(&rich.1) && last(&penalised.1) < last(&rich.1));
    assert_within(last(&plenty.1) / plenty.0, 0.5, 2.0);
    assert!(shown(LESSON, "why-sgd", "test_loss[2] - test_loss[1]") > 0.05);
}

#[test]
fn no_gradient_method_beats_the_chain() {
    let lanes = step("lower-bounds", "one-over-k-squared");
    // C = 1/44, and the bound is C/(2(k + 1)).
    assert_close(&[lanes[0].problem.optimum.value.unwrap()], &[1.0 / 44.0 / 22.0], 1e-10);
    for lane in lanes.iter().flat_map(|lane| [1.0, 5.5, 7.0, 11.0].map(|size| with_size(lane, size))) {
        let run = trace(&lane);
        assert!(last(&run.gap) >= 1.0 / 968.0);
        assert!((0..=10).all(|k| run.iterate(k)[k..].iter().all(|entry| *entry == 0.0)));
    }
    assert_eq!(estimated("lower-bounds", "the-chain"), 11.0);
    let root = shown("lower-bounds", "root-kappa", "sqrt(kappa)");
    assert_close(&[(root - 1.0) / (root + 1.0)], &[shown("lower-bounds", "root-kappa", "beta[2]")], 1e-3);
    assert!(shown("lower-bounds", "root-kappa", "gap[1]/gap[2]") > 1e6);
}

#[test]
fn fresh_samples() {
    const LESSON: &str = "fresh-samples";
    assert_eq!(sketched(LESSON, "the-stream"), Trend::Straight);
    for exponent in [0.3, 0.7, 1.0] {
        let lane = &varied(LESSON, "the-limit", &[("lanes.0.step.exponent", json!(exponent))])[0];
        assert!(last(&exact(lane)) >= 0.5 / 10_000.0 * (1.0 - 1e-9));
    }
    assert_within(shown(LESSON, "cramer-rao", "expected_gap*k"), 1.1, 2.0);
    let runs = ensemble(&step(LESSON, "averaging")[0], 200, Quantity::Gap);
    assert_within(runs.averaged.last().unwrap().mean * 2000.0, 0.8, 1.5);
    assert!(shown(LESSON, "one-fixed-sample", "gap") < 1e-10);
    assert_within(shown(LESSON, "one-fixed-sample", "population_gap*n/0.25"), 0.3, 3.0);
}

#[test]
fn constraints_and_coordinates() {
    const LESSON: &str = "constraints";
    let lane = &step(LESSON, "projected-sgd")[0];
    assert_close(&[squared_norm(&lane.problem.optimum.points[0])], &[1.0], 1e-9);
    let runs = ensemble(lane, 200, Quantity::SquaredDistance);
    assert_under_bound(lane, "prox_sg", &runs.raw.iter().map(|summary| summary.mean).collect::<Vec<_>>());
    assert!(shown(LESSON, "a-box-for-the-scan", "image_error") < 0.22);
    let turned = |degrees: u32| {
        trace(&varied(LESSON, "coordinate-descent", &[("problem.rotation", json!(degrees))])[0]).gap
    };
    assert!(turned(0)[2] < 1e-25);
    let rates = [15, 30, 45, 60].map(turned).map(|gaps| gaps[20] / gaps[10]);
    assert_eq!(largest(rates), rates[2]);
    // μ = 0.1, d = 2, and c is the larger diagonal entry at 30°.
    let gaps = means(&step(LESSON, "random-coordinates")[0], 300);
    assert!(last(&gaps) <= gaps[0] * (1.0_f64 - 0.1 / (2.0 * 0.775)).powi(60));
}

#[test]
fn the_steps_that_qualify_a_claim() {
    assert!(
        shown("minibatches", "a-long-pass", "gap0/gap[1]") > 10.0
            && shown("minibatches", "a-long-pass", "gap[2]/gap0") > 10.0
    );
    assert_within(shown("minibatches", "a-long-pass", "size[2]*L"), 19.0, 21.0);
    assert!(shown("minibatches", "a-long-pass", "n*size*L_max") > 100.0);
    assert_within(shown("minibatches", "the-critical-batch", "sigma2/(L*epsilon)"), 16.0, 256.0);

    assert_within(shown("adaptive-steps", "adam-can-fail", "x1[2]"), 0.35, 0.6);
    assert!(shown("adaptive-steps", "adam-can-fail", "abs(x1[1])") < 0.01);
    let [ours, theirs] = [0, 1].map(|lane| trace(&step("adaptive-steps", "pytorch")[lane]));
    assert_close(ours.iterate(10), theirs.iterate(10), 1e-12);
    assert!(squared_distance(ours.iterate(12), theirs.iterate(12)) > 1e-3);

    let long =
        varied("svrg", "the-guarantee", &[("lanes.0.method.inner", json!(20_000)), ("steps", json!(20_000))]);
    let gaps = means(&long[0], 20);
    assert!(last(&gaps) < 0.01 * gaps[0]);
    assert_close(&[shown("variance-reduction", "the-race", "2*size[2]*mu")], &[0.12], 1e-9);
    assert_eq!(shown("ten-thousand-points", "digits", "steps_to_epsilon"), 270.0);
    assert!(
        shown("ten-thousand-points", "five-passes", "2*mu/L_g^2") < 0.02
            && shown("ten-thousand-points", "five-passes", "1/(2*L_max)") > 0.02
    );
    assert!(shown("momentum", "accelerated-kaczmarz", "median_gap[1]/median_gap[2]") > 100.0);
    let gaps = trace(&step("gradient-descent", "exercises")[0]).gap;
    assert_within(20.0 / (gaps[10] / gaps[30]).log10(), 4.0, 5.0);
    assert_eq!(shown("convex-and-smooth", "two-parabolas", "L"), 3.0);
}

#[test]
fn the_theorems_hold_on_the_runs_beside_them() {
    let larger = &step("noise-ball", "a-larger-step")[0];
    assert!(
        shown("noise-ball", "a-larger-step", "size - 2*mu/L_g^2") > 0.0
            && bound(larger, "sg_noise_ball").is_some()
    );
    let smooth = &step("averaging", "smooth-and-convex")[0];
    let runs = ensemble(smooth, 50, Quantity::Gap);
    assert_under_bound(
        smooth,
        "sg_convex",
        &runs.averaged.iter().map(|summary| summary.mean).collect::<Vec<_>>(),
    );
    assert!(bound(&step("saddles", "sgd-without-convexity")[0], "sg_stationary").is_some());

    let value = |name| shown("variance-reduction", "sagas-proof", name);
    assert_close(&[value("6*size*L_max")], &[1.0], 1e-5);
    let (first, rate) =
        (value("D^2 + 2*n*gap0/(9*L_max)"), 1.0 - value("1/(2*n)").min(value("mu/(6*L_max)")));
    let runs = ensemble(&step("variance-reduction", "sagas-proof")[0], 200, Quantity::SquaredDistance);
    assert!(runs.raw.iter().zip(0..).all(|(summary, k)| summary.mean <= first * rate.powi(k)));
}
