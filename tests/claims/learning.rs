//! The unit on learning: classification, momentum, adaptive steps and large data.

use super::*;

fn end_gaps(lane: &Experiment, runs: usize) -> Vec<f64> {
    ends(lane, runs).iter().map(|x| lane.problem.gap(x)).collect()
}

fn mean_end(lane: &Experiment, runs: usize) -> f64 {
    mean(end_gaps(lane, runs).into_iter())
}

fn median_end(lane: &Experiment, runs: usize) -> f64 {
    middle(end_gaps(lane, runs))
}

/// What a Reach task measures.
fn judged(lane: &Experiment) -> f64 {
    middle(seeds(lane, 9).map(|lane| mean_end(&lane, 1)).collect())
}

fn first_move(lane: &Experiment) -> Vec<f64> {
    plus(&ends(&lasting(lane, 1), 1)[0], -1.0, &lane.start)
}

#[test]
fn perceptron_to_softmax() {
    const LESSON: &str = "perceptron-to-softmax";
    for (name, lambda) in [("hinge", 0.0), ("svm", 0.1)] {
        let lane = &step(LESSON, name)[0];
        let (run, model) = (trace(lane), lane.problem.data().unwrap());
        for k in 0..60 {
            let alpha = if name == "svm" { 0.3 / (k as f64 + 10.0) } else { 0.3 };
            let (x, row) = (run.iterate(k), run.row[k + 1].unwrap() as usize);
            let push = if model.margin(row, x) < 1.0 { alpha * model.target(row) } else { 0.0 };
            assert_close(
                run.iterate(k + 1),
                &plus(&plus(x, -alpha * lambda, x), push, model.row(row)),
                1e-14,
            );
            assert!(model.error_rate(x) <= model.mean_loss(x));
        }
    }
    let runs: Vec<_> = seeds(&step(LESSON, "hinge")[0], 50).map(|lane| trace(&lane)).collect();
    let moving = |k: usize| mean(runs.iter().map(|run| f64::from(run.iterate(k) != run.iterate(k + 1))));
    assert!(mean((0..3).map(moving)) > 0.5 && mean((40..60).map(moving)) < 0.5);

    let svm = &step(LESSON, "svm")[0];
    assert!(judged(svm) > 0.1);
    assert!([2.0, 5.0, 10.0, 20.0].iter().all(|&size| judged(&with_size(svm, size)) < 0.003));

    assert_eq!(trend(LESSON, "squared-hinge", 0), Trend::Straight);
    let late_fall = [0.1, 0.02, 0.0].map(|lambda| {
        let lane = &varied(LESSON, "squared-hinge", &[("problem.l2", json!(lambda))])[0];
        assert_eq!(bound(lane, "gd_strongly_convex").is_some(), lambda > 0.0);
        let gap = trace(lane).gap;
        gap[60] / gap[120]
    });
    assert!(late_fall[0] > late_fall[1] && late_fall[1] > late_fall[2] && late_fall[2] > 10.0);

    for lane in seeds(&step(LESSON, "logistic")[0], 10) {
        let (run, model) = (trace(&lane), lane.problem.data().unwrap());
        for k in 0..150 {
            let (x, row) = (run.iterate(k), run.row[k + 1].unwrap() as usize);
            let push = 1.0 / (1.0 + model.margin(row, x).exp());
            assert_close(run.iterate(k + 1), &plus(x, 0.4 * push * model.target(row), model.row(row)), 1e-13);
            assert_ne!(run.iterate(k + 1), x);
        }
    }

    assert_close(&[estimated(LESSON, "softmax")], &[3f64.ln()], 1e-12);
    let softmax = &step(LESSON, "softmax")[0];
    assert_eq!(softmax.problem.outline.outputs, 3);
    assert!(ends(softmax, 30).iter().all(|x| softmax.problem.data().unwrap().error_rate(x) < 0.15));

    let separable = &step(LESSON, "separable")[0];
    let (run, optimum) = (trace(separable), &separable.problem.optimum);
    assert_eq!((optimum.attainment, optimum.value), (Attainment::Never, Some(0.0)));
    let length = |k: usize| squared_norm(run.iterate(k)).sqrt();
    assert!(last(&run.gap) < 1e-3 && (2..2000).all(|k| length(k + 1) > length(k)));
    assert_within((length(2000) - length(1000)) / (length(1000) - length(500)), 0.9, 1.2);
    assert!((10..=2000).all(|k| separable.problem.data().unwrap().error_rate(run.iterate(k)) == 0.0));

    let reach = [0.1, 0.01, 0.001].map(|lambda| {
        squared_norm(
            &varied(LESSON, "the-penalty", &[("problem.l2", json!(lambda))])[0].problem.optimum.points[0],
        )
    });
    assert!(reach[0] < reach[1] && reach[1] < reach[2]);
}

#[test]
fn momentum() {
    const LESSON: &str = "momentum";
    let valley = step(LESSON, "a-narrow-valley");
    let gaps = final_gaps(&valley);
    assert_within(gaps[0] / gaps[1], 1e6, 3e6);
    // The error shrinks by 1 − αμ a step without momentum, and by √β with it.
    let (plain, ball) = (trace(&valley[0]).gap, trace(&valley[1]).gap);
    assert_close(&[(plain[80] / plain[40]).powf(1.0 / 80.0)], &[1.0 - 1.8 / 50.0], 1e-3);
    assert_close(&[(ball[80] / ball[0]).powf(1.0 / 160.0)], &[0.75f64.sqrt()], 5e-3);

    let heavy = &step(LESSON, "one-step")[0];
    let (run, taken) = (trace(heavy), anatomy(heavy, 2));
    let Detail::Momentum(carried) = &taken.details[0] else { panic!() };
    assert_close(&plus(carried, 0.75, run.iterate(1)), &plus(&[0.0; 2], 0.75, run.iterate(2)), 1e-14);
    let (sin, cos) = (PI / 6.0).sin_cos();
    let agreement = |direction: [f64; 2]| {
        let slopes = (0..30).map(|k| dot(&heavy.problem.gradient_at(run.iterate(k)), &direction));
        slopes.clone().sum::<f64>().abs() / slopes.map(f64::abs).sum::<f64>()
    };
    assert!(agreement([-sin, cos]) < 0.1 && agreement([cos, sin]) > 0.99);

    let with_beta =
        |beta: f64| final_gaps(&varied(LESSON, "how-much", &[("lanes.0.method.momentum", json!(beta))]))[0];
    assert!((60..=80).all(|percent| with_beta(f64::from(percent) / 100.0) < 1e-8));
    assert!(with_beta(0.5) > 1e-8 && with_beta(0.9) > 1e-8);
    assert!(with_beta(0.66) < with_beta(0.6).min(with_beta(0.75)) / 100.0);

    let best = |kappa: f64| {
        let root = kappa.sqrt();
        (4.0 / (1.0 + 1.0 / root).powi(2), ((root - 1.0) / (root + 1.0)).powi(2))
    };
    let needed = |kappa: f64| {
        let (alpha, beta) = best(kappa);
        let changes = [
            ("problem.condition", json!(kappa)),
            ("steps", json!(3000)),
            ("lanes.2.step.size", json!(alpha)),
            ("lanes.2.method.momentum", json!(beta)),
        ];
        varied(LESSON, "retuning", &changes)
            .iter()
            .map(|lane| arrival(&trace(lane).gap, 1e-10))
            .collect::<Vec<_>>()
    };
    let (wide, narrow) = (needed(50.0), needed(450.0));
    assert_eq!(wide[2], 55.0);
    assert!(narrow[0] > 7.0 * wide[0] && narrow[1] > 7.0 * wide[1]);
    assert_within(estimated(LESSON, "retuning") / narrow[2], 0.95, 1.05);
    assert_within(narrow[2] / wide[2], 2.7, 3.4);
    let retuned = trace(&step(LESSON, "retuning")[2]).gap;
    assert!(retuned[10] > 30.0 * retuned[0]);

    let lanes = step(LESSON, "nesterov");
    let (run, gaps) = (trace(&lanes[1]), final_gaps(&lanes));
    assert!((1..=40).all(|k| dot(run.iterate(k), &[-sin, cos]).abs() < 1e-12));
    assert_within(gaps[1] / gaps[0], 1.0, 10.0);
    assert!(
        mean_end(&with_size(&lanes[0], 1.5), 1) < 1e-4 && mean_end(&with_size(&lanes[1], 1.5), 1) > 100.0
    );
    let constant = run.gap[0] + 0.01 * squared_norm(&lanes[1].start);
    assert!((0..=40).all(|k| run.gap[k] <= (1.0 - 50f64.powf(-0.5)).powi(k as i32) * constant));

    // For small steps the mean gap settles at d·s²/4 times the effective step.
    let lanes = step(LESSON, "with-noise");
    for (lane, effective) in lanes.iter().zip([0.1, 1.0, 0.1]) {
        assert_within(mean_end(lane, 400) / (2.0 * 0.05 * 0.05 / 4.0 * effective), 0.8, 1.25);
    }
    assert_within(estimated(LESSON, "with-noise"), 7.0, 14.0);
    for steps in [250, 500, 1000] {
        let [plain, fair] = [0, 2].map(|lane| mean_end(&lasting(&lanes[lane], steps), 100));
        assert_within(fair / plain, 0.85, 1.15);
    }

    const AGREED: &str = "no-noise-at-the-optimum";
    let lanes = step(LESSON, AGREED);
    assert_eq!(trend(LESSON, AGREED, 1), Trend::Straight);
    let digits = [0, 1].map(|lane| -median_end(&lanes[lane], 21).log10());
    assert!(digits[0] > 8.0 && (digits[1] / digits[0] - 1.0).abs() < 0.1);
    assert!(median_end(&lasting(&with_size(&lanes[1], 0.04), 500), 21) > 1e6);
    let changes = [("lanes.1.method.batch", json!(20)), ("lanes.1.step.size", json!(0.04))];
    let batched = &varied(LESSON, AGREED, &changes)[1];
    assert!(median_end(&lasting(batched, 400), 9) < 1e-14);
    assert!(median_end(&lasting(batched, 100), 21) > median_end(&lanes[0], 21));
    let full = &varied(LESSON, AGREED, &[("lanes.0.method", json!({"kind": "gd"}))])[0];
    assert!(mean_end(&lasting(&with_size(full, 0.4), 50), 1) > 1e6);

    for rotation in [0, 20, 45, 70] {
        let adam = &varied(LESSON, "adam", &[("problem.rotation", json!(rotation))])[1];
        assert!(seeds(adam, 30).all(|lane| first_move(&lane).iter().all(|x| (x.abs() - 0.1).abs() < 1e-4)));
    }
    assert!(
        seeds(&step(LESSON, "adam")[0], 30).map(|lane| first_move(&lane)).all(|x| (x[0] / x[1]).abs() < 0.1)
    );
}

#[test]
fn adaptive_steps() {
    const LESSON: &str = "adaptive-steps";
    let (first, flatter) = (step(LESSON, "adagrad"), step(LESSON, "a-flatter-floor"));
    assert_close(&first_move(&first[1]), &[0.5, -0.5], 1e-6);
    assert!(final_gaps(&first)[1] < 1e-6 * final_gaps(&first)[0]);
    assert_close(&trace(&first[1]).x, &trace(&flatter[1]).x, 1e-4);
    assert!(ends(&flatter[0], 1)[0][0] < -1.98);

    let journey: f64 = (1..=400).map(|k| f64::from(k).powf(-0.5)).sum();
    assert_close(&[estimated(LESSON, "a-growing-sum")], &[journey], 1e-6);
    assert_within(journey, 38.0, 40.0);

    let lanes = step(LESSON, "rmsprop");
    let run = trace(&lasting(&lanes[1], 2000));
    assert!(smallest(run.gap[..150].iter().copied()) < 1e-8);
    for k in 280..2000 {
        assert!(run.iterate(k).iter().all(|x| (x.abs() - 0.025).abs() < 0.003));
        assert!((0..2).all(|j| run.iterate(k)[j] * run.iterate(k + 1)[j] < 0.0));
    }
    assert!(ends(&lanes[0], 1)[0][0] < -0.5);

    let (aligned, turned) = (step(LESSON, "adam"), step(LESSON, "rotation"));
    let (before, after) = (final_gaps(&aligned), final_gaps(&turned));
    assert_within(before[0], 3.5e-4, 4.5e-4);
    assert!(before[1].max(before[2]) < 1e-6 * before[0] && after[1].min(after[2]) > after[0]);
    assert_close(&trace(&aligned[0]).gap, &trace(&turned[0]).gap, 1e-12);
    let adam = trace(&lasting(&aligned[2], 10_000));
    assert!((0..200).any(|k| adam.iterate(k)[1] < -0.1));
    assert!(adam.gap[1000] < 1e-20 && largest(adam.gap[1000..].iter().copied()) > 1e-7);
    assert_close(
        &ends(&varied(LESSON, "adam", &[("problem.condition", json!(1e4))])[2], 1)[0],
        adam.iterate(200),
        1e-5,
    );
    assert_close(&first_move(&turned[1]), &[0.3, -0.3], 1e-6);
    assert_close(&first_move(&turned[2]), &[0.1, -0.1], 1e-6);

    let with_exponent =
        |p: f64| varied(LESSON, "adam-with-noise", &[("lanes.0.step.exponent", json!(p))]).remove(0);
    assert!([0.4, 0.45, 0.5, 0.55, 0.6].iter().all(|&p| judged(&with_exponent(p)) < 1e-3));
    assert!([0.0, 0.1, 1.0].iter().all(|&p| median_end(&with_exponent(p), 51) > 1e-3));
    assert!(mean(ends(&with_exponent(1.0), 51).iter().map(|x| x[0])) < -0.5);
    let constant = with_exponent(0.0);
    assert_within(mean_end(&lasting(&constant, 3000), 100) / mean_end(&constant, 100), 0.6, 2.0);

    let tuned = |lane: &Experiment| {
        smallest((-3..=9).map(|power| median_end(&with_size(lane, 2f64.powi(power)), 15)))
    };
    let unequal = step(LESSON, "unequal-features");
    assert!(tuned(&unequal[0]) > 3.0 * median_end(&unequal[1], 31));
    let equal = varied(LESSON, "unequal-features", &[("problem.condition", json!(1))]);
    assert_within(tuned(&equal[0]) / tuned(&equal[1]), 0.5, 1.5);
}

const LARGE: &str = "ten-thousand-points";

#[test]
fn ten_thousand_points() {
    let lanes = step(LARGE, "five-passes");
    let full = [trace(&lanes[1]), trace(&lanes[2])];
    assert!(full[0].len() == 6 && full[1].len() <= 6 && last(&full[1].gap) > last(&full[0].gap));
    let one_pass = lasting(&lanes[0], 10_000);
    assert!(
        end_gaps(&one_pass, 10)
            .iter()
            .chain(&end_gaps(&lanes[0], 5))
            .all(|&gap| gap < last(&full[0].gap) / 5.0)
    );

    let fewer = step(LARGE, "fewer-points");
    for pair in [&lanes, &fewer] {
        assert!(
            median_end(&lasting(&pair[0], 4000), 11) > 0.01
                && median_end(&lasting(&pair[0], 6000), 11) < 0.01
        );
        assert_eq!(arrival(&trace(&lasting(&pair[1], 25)).gap, 0.01), 19.0);
    }
    assert_within(estimated(LARGE, "fewer-points"), 4.0, 6.0);
    let few = varied(LARGE, "fewer-points", &[("problem.count", json!(100))]);
    assert!(smallest(end_gaps(&few[0], 10).into_iter()) > final_gaps(&few)[1]);

    let problem = &lanes[0].problem;
    assert_eq!(step(LARGE, "test-loss")[0].problem.spec, problem.spec);
    let test_loss = |x: &[f64]| problem.held_out.as_ref().unwrap().mean_loss(x);
    let least = test_loss(&problem.optimum.points[0]);
    assert!(
        mean(ends(&one_pass, 20).iter().map(|x| (test_loss(x) - least).abs())) < 0.01f64.min(0.04 * least)
    );
    assert_within(least, 0.22, 0.24);
    assert_within(problem.optimum.value.unwrap(), 0.265, 0.275);
    let training = problem.data().unwrap().mean_loss(&problem.optimum.points[0]);
    assert!(least < training && training < problem.optimum.value.unwrap() - 0.01, "{least} {training}");
    assert_within(mean_end(&lasting(&lanes[0], 50_000), 10), 0.001, 0.003);
    assert_within(mean_end(&lasting(&lanes[0], 15_000), 10), 0.001, 0.003);

    let overfitted = &step(LARGE, "overfitting")[0];
    let run = trace_of(overfitted, Quantity::TestLoss);
    assert!(run.gap.windows(2).all(|pair| pair[1] < pair[0]));
    let rise = |tested: &[f64]| last(tested) / smallest(tested.iter().copied());
    assert!(rise(&run.measured) > 1.1);
    for change in [("problem.count", json!(1000)), ("problem.l2", json!(0.02))] {
        assert!(
            rise(&trace_of(&varied(LARGE, "overfitting", &[change])[0], Quantity::TestLoss).measured) < 1.03
        );
    }
}

#[test]
fn ten_thousand_points_over_many_passes() {
    let lanes = step(LARGE, "many-passes");
    let [at_20, at_60, at_100, at_200] =
        [20, 60, 100, 200].map(|passes| mean_end(&lasting(&lanes[1], passes), 1));
    assert_within(40.0 / (at_20 / at_60).log10(), 27.0, 33.0);
    let (constant, shrinking) = (end_gaps(&lanes[0], 3), end_gaps(&lanes[2], 3));
    assert!(constant.iter().all(|&gap| at_60 < gap && gap < at_20));
    assert!(shrinking.iter().all(|&gap| gap < at_60 / 8.0));
    assert_within(mean(shrinking.into_iter()), 1.5e-5, 5e-5);
    assert!(mean_end(&lasting(&lanes[2], 1_000_000), 1) < at_100);
    assert!(mean_end(&lasting(&lanes[2], 2_000_000), 1) > at_200);
}

#[test]
fn ten_thousand_points_with_one_step_size_a_pass() {
    let race = |name: &str, seed: u32, steps: u64| -> Vec<f64> {
        step(LARGE, name)
            .iter()
            .map(|lane| mean_end(&Experiment { seed, ..lasting(lane, steps) }, 20))
            .collect()
    };
    let green = &step(LARGE, "one-size-a-pass")[2];
    assert_eq!(green.steps, 100 * 100);
    assert_within((1..=100).map(|pass| 100.0 / f64::from(pass)).sum::<f64>(), 515.0, 525.0);
    for seed in 1..=3 {
        for steps in [300, 3000] {
            let early = race("one-size-a-pass", seed, steps);
            assert!(early[0] < early[1] && early[1] < early[2]);
        }
        let (timid, bold) = (race("one-size-a-pass", seed, 10_000), race("a-bolder-start", seed, 10_000));
        assert!(5.0 * timid[0] < timid[1] && 2.0 * timid[1] < timid[2]);
        assert!(bold[0] > 2.0 * bold[1] && bold[1] > 2.0 * bold[2]);
        assert_within(bold[0] / bold[2], 70.0, 140.0);
        assert_within(timid[0] / bold[2], 2.0, 4.5);
    }
}
