//! The unit on sampling.

use super::*;
use serde_json::json;

fn changed(lane: &Experiment, changes: serde_json::Value) -> Experiment {
    let spec = with(serde_json::to_value(&lane.problem.spec).unwrap(), changes);
    Experiment { problem: problem(&spec), ..lane.clone() }
}

fn with_exponent(lane: &Experiment, exponent: f64) -> Experiment {
    let mut lane = lane.clone();
    let rule = json!({ "kind": "power", "size": lane.lane.step.size(), "exponent": exponent });
    lane.lane.step = serde_json::from_value(rule).unwrap();
    lane
}

/// Where each row would send a lane's one unknown in its first step, from where it starts.
fn first_moves(lane: &Experiment) -> Vec<f64> {
    anatomy(lane, 0).alternatives.unwrap().points.iter().map(|point| point[0] - lane.start[0]).collect()
}

fn expected_end(lane: &Experiment) -> Vec<f64> {
    let moments = finish(expectation(lane.case(), &[lane.steps]));
    let moments = moments.unwrap();
    (0..lane.start.len()).map(|unknown| moments.mean(0, unknown)).collect()
}

#[test]
fn running_mean() {
    let lanes_of = |name| step("running-mean", name);
    let once = &lanes_of("one-pass")[0];
    let ProblemSpec::Mean { values, .. } = &once.problem.spec else { panic!() };
    let averages: Vec<f64> = (1..=8).map(|k| mean(values[..k].iter().copied())).collect();
    assert_close(&[averages[0], averages[1], averages[7]], &[4.5, 2.5, 3.0], 1e-15);
    for start in [-0.5, 100.0] {
        assert_close(&trace(&Experiment { start: vec![start], ..once.clone() }).x[1..], &averages, 1e-14);
    }

    let drawn = &lanes_of("right-on-average")[0];
    let gradients: Vec<f64> = first_moves(drawn).iter().map(|step| -step / 0.75).collect();
    assert_close(&gradients, &[-5.0, -1.0, -6.0, -3.0, -1.5, -5.5, -2.0, -4.0], 1e-14);
    assert_close(
        &[mean(gradients.iter().copied()), drawn.problem.gradient_at(&drawn.start)[0]],
        &[-3.5; 2],
        1e-14,
    );

    let lanes = lanes_of("cyclic-or-independent");
    assert!(
        [8, 16, 24, 32].iter().all(|&k| trace(&lanes[0]).gap[k] < 1e-30 && trace(&lanes[1]).gap[k] > 1e-3)
    );
    let misses = seeds(&lanes[1], 200).filter(|lane| (1e-6..1.0).contains(&trace(lane).gap[8])).count();
    assert!(misses > 160);
    assert_within(1.0 / (1..=8).map(|j| f64::from(j) / 8.0).product::<f64>(), 390.0, 420.0);

    let variance = mean(values.iter().map(|value| (value - 3.0).powi(2)));
    assert_close(&[variance, variance.sqrt()], &[3.19, 1.79], 2e-3);
    let single = &lanes_of("one-draw")[0];
    assert!(single.steps == 1 && seeds(single, 50).all(|lane| values.contains(&trace(&lane).x[1])));
    let scatter = exact(&lanes_of("variance")[0]);
    assert_close(&[(scatter[4] / scatter[1]).sqrt(), (scatter[16] / scatter[4]).sqrt()], &[0.5; 2], 1e-12);
    assert_close(&expected_end(&lanes_of("variance")[0]), &[3.0], 1e-12);
    for (name, variance) in [("one-draw", variance), ("variance", variance), ("endless-stream", 1.0)] {
        let lane = &lanes_of(name)[0];
        for (k, (exact, mean)) in exact(lane).into_iter().zip(means(lane, 300)).enumerate().skip(1) {
            assert_close(&[exact * 2.0 * k as f64], &[variance], 1e-11);
            assert_within(mean / exact, 0.7, 1.3);
        }
    }
    assert_close(&[estimated("running-mean", "endless-stream")], &[10.0], 1e-9);

    let [decaying, constant] = [0, 1].map(|lane| exact(&lanes_of("constant-step")[lane]));
    assert_close(&[constant[100], constant[1000], decaying[9]], &[1.0 / 18.0; 3], 1e-12);
    assert_eq!(sketched("running-mean", "constant-step"), Trend::LevelsOff);

    let lanes = lanes_of("four-exponents");
    let curves: Vec<_> = lanes.iter().map(exact).collect();
    for (curve, tenfold) in curves.iter().zip([1.0, 0.1_f64.sqrt(), 0.1, 1.0]) {
        assert_within(curve[10_000] / curve[1000] / tenfold, 0.97, 1.03);
    }
    assert!((2..=10_000).all(|k| curves[1][k] < curves[2][k]));
    let late = |lane: &Experiment| finish(expectation(lane.case(), &[50_000])).unwrap().gap[0];
    let longer = |lane: &Experiment| Experiment { steps: 50_000, ..lane.clone() };
    assert!(late(&longer(&lanes[2])) < late(&longer(&lanes[1])));
    assert_within(2.0 - expected_end(&lanes[3])[0], 3.55, 3.65);
    assert_within(0.5 * PI * PI / 6.0, 0.815, 0.825);

    let free = &lanes_of("two-conditions")[0];
    let [low, middle, high] = [0.2, 0.75, 1.5].map(|exponent| last(&exact(&with_exponent(free, exponent))));
    assert!(low > 10.0 * middle && high > 1.0);
}

#[test]
fn region_of_confusion() {
    let lanes_of = |name| step("region-of-confusion", name);
    let far = &lanes_of("far-away-all-agree")[0];
    assert!(first_moves(far).iter().all(|&step| step > 0.0));
    for (start, rising) in [(0.19, 6), (0.21, 5), (2.85, 1), (2.86, 0)] {
        let moves = first_moves(&Experiment { start: vec![start], ..far.clone() });
        assert_eq!(moves.iter().filter(|&&step| step > 0.0).count(), rising);
    }

    let lanes = lanes_of("inside-they-quarrel");
    let (gd, sgd) = (trace(&lanes[0]), exact(&lanes[1]));
    assert!((0..=5).all(|k| sgd[k] < 1.2 * gd.gap[k]) && last(&gd.gap) < 1e-6 && last(&sgd) > 0.04);
    for lane in seeds(&with_size(&lanes[1], 0.59), 50) {
        assert!(trace(&lane).x.iter().skip_while(|&&x| x < 0.2).all(|x| (0.2..2.86).contains(x)));
    }

    let lanes = lanes_of("count-the-work");
    let (gd, sgd) = (trace(&lanes[0]), exact(&lanes[1]));
    assert_within(gd.gap[2] / sgd[12], 82.0, 88.0);
    assert!((1..=20).all(|pass| (gd.gap[pass] < sgd[6 * pass]) == (pass >= 10)));
    let smoothness = far.problem.constants.smoothness.unwrap();
    assert!(trace(&with_size(&lanes[0], 1.0 / smoothness)).gap[1] < 1e-28);

    let lanes = lanes_of("start-at-the-optimum");
    assert!(largest(trace(&lanes[0]).gap) < 1e-30 && last(&exact(&lanes[1])) > 0.04);
    assert!(seeds(&lanes[1], 50).all(|lane| trace(&lane).gap[1] > 1e-3 && largest(trace(&lane).gap) < 1.4));

    let moves = first_moves(&lanes_of("noise-at-the-optimum")[0]);
    let gradients: Vec<f64> = moves.iter().map(|step| -step / 0.1).collect();
    assert_close(&gradients, &[1.06, -0.63, 0.44, -0.78, 0.75, -0.83], 4e-3);
    let noise = mean(gradients.iter().map(|gradient| gradient * gradient));
    assert_within(noise, 0.59, 0.61);
    assert_close(&[estimated("region-of-confusion", "noise-at-the-optimum")], &[0.01 * noise], 1e-12);

    let tuned = &lanes_of("smaller-steps")[0];
    for (size, passes) in [(0.03, false), (0.04, true), (0.07, true), (0.08, false), (0.5, false)] {
        assert_eq!(last(&exact(&with_size(tuned, size))) < 0.012, passes);
    }
    let fourth = mean([1.0, 0.8, 1.3, 0.7, 1.1, 1.2].into_iter().map(|a: f64| a.powi(4)));
    let level = 0.5 * smoothness * 0.5 * noise / (2.0 * smoothness - 0.5 * fourth);
    assert_close(&[last(&exact(tuned))], &[level], 1e-12);

    let lanes = lanes_of("no-quarrel");
    let pace = |gaps: &[f64]| (last(gaps) / gaps[0]).ln();
    let full = pace(&trace(&lanes[0]).gap);
    seeds(&lanes[1], 50).for_each(|lane| assert_within(pace(&trace(&lane).gap) / full, 0.75, 1.3));
    // The expected gap falls just when the step is below 2L/q, which is 1.61.
    for (size, falls) in [(1.55, true), (1.65, false)] {
        assert_eq!(pace(&exact(&with_size(&lanes[1], size))) < 0.0, falls);
    }
}

#[test]
fn cyclic_or_random() {
    let lanes_of = |name| step("cyclic-or-random", name);
    for name in ["equations-are-lines", "pythagoras"] {
        let run = trace(&lanes_of(name)[0]);
        let error = |k| squared_distance(run.iterate(k), &[2.0, 1.0]);
        for k in 0..9 {
            let moved = squared_distance(run.iterate(k), run.iterate(k + 1));
            assert_close(&[error(k + 1)], &[error(k) - moved], 1e-13);
        }
        assert!(error(9) < 1e-3 * error(0));
    }

    let sgd = &lanes_of("kaczmarz-is-sgd")[0];
    let mut projecting = sgd.clone();
    projecting.lane.method = serde_json::from_value(json!({ "kind": "kaczmarz" })).unwrap();
    assert_close(&trace(sgd).x, &trace(&projecting).x, 1e-13);
    assert_eq!(sketched("cyclic-or-random", "kaczmarz-is-sgd"), Trend::Straight);

    let lanes = lanes_of("the-race");
    let spiral = last(&trace(&lanes[0]).gap);
    assert!(seeds(&lanes[1], 200).all(|lane| last(&trace(&lane).gap) < 1e-3 * spiral));
    assert_within((4.0 * spiral).sqrt(), 0.48, 0.54);

    for (name, rows, kept) in
        [("two-rates", 15.0, 0.957), ("more-lines", 45.0, 0.995), ("the-ordering", 15.0, 0.957)]
    {
        let lanes = lanes_of(name);
        let (k, factor) = (lanes[0].steps as i32, f64::cos(PI / rows).powi(2));
        assert_close(&[factor], &[kept], 2e-4);
        assert_close(&[4.0 * final_gaps(&lanes)[0] / factor.powi(k)], &[1.0], 1e-11);
        assert_close(&[4.0 * last(&exact(&lanes[1])) * 2_f64.powi(k)], &[1.0], 1e-11);
        assert_close(&plus(&[0.0; 2], 2_f64.powi(k), &expected_end(&lanes[1])), &[0.0, 1.0], 1e-5);
    }

    let stride = f64::cos(7.0 * PI / 15.0).powi(2);
    assert_within(stride, 0.0105, 0.0115);
    assert_close(&[estimated("cyclic-or-random", "the-ordering")], &[stride], 1e-9);
    let lanes = lanes_of("the-ordering");
    let striding = final_gaps(&lanes)[2];
    assert!(seeds(&lanes[1], 200).all(|lane| last(&trace(&lane).gap) > 100.0 * striding));

    let general = &lanes_of("the-general-rate")[0];
    let brackets = [0.0, 0.6, 0.95].map(|correlation| {
        let lane = changed(general, json!({ "correlation": correlation }));
        let (constants, limit) = (&lane.problem.constants, bound(&lane, "kaczmarz").unwrap());
        let (top, least) = (constants.smoothness.unwrap(), constants.strong_convexity);
        let bracket = 1.0 - 1.0 / (1.0 + top / least);
        assert_close(&[limit[1] / limit[0]], &[bracket], 1e-12);
        let moments = finish(expectation(lane.case(), &lane.checkpoints())).unwrap();
        assert!((1..=40).all(|k| moments.squared_distance(k) <= limit[k]));
        bracket
    });
    assert!(brackets[0] < brackets[1] && brackets[1] < brackets[2] && brackets[2] > 0.95);
}

#[test]
fn typical_and_average() {
    let lane_of = |name| step("typical-and-average", name).remove(0);
    let summaries = |lane: &Experiment, runs| ensemble(lane, runs, Quantity::Gap).raw;
    for lane in seeds(&lane_of("the-median"), 10) {
        let (low, high) = summaries(&lane, 1000)[8].band;
        assert!(high > 1e4 * low);
    }
    for lane in seeds(&lane_of("the-mean-follows"), 20) {
        let (runs, expected) = (summaries(&lane, 1000), exact(&lane));
        runs.iter().zip(&expected).for_each(|(runs, exact)| assert_within(runs.mean / exact, 0.55, 1.6));
        assert!(runs[8].median < expected[8] / 50.0);
    }
    let factors: Vec<f64> = (0..21).map(|j| (f64::from(j) * PI / 21.0).cos().powi(2)).collect();
    let geometric = mean(factors.iter().map(|factor| factor.ln())).exp();
    assert_close(
        &[mean(factors.iter().map(|c| c * c)), geometric],
        &[0.375, 4_f64.powf(-20.0 / 21.0)],
        1e-12,
    );
    assert_within(geometric, 0.2665, 0.2675);

    let expected = 0.25 * 2_f64.powi(-60);
    assert_within(expected / last(&means(&lane_of("the-mean-falls-away"), 1000)), 5e5, 2e6);
    for (name, runs, count) in [("the-mean-falls-away", 1000, 15), ("two-kinds-of-mean", 10_000, 5)] {
        let ends: Vec<_> = seeds(&lane_of(name), count).map(|lane| summaries(&lane, runs)[60]).collect();
        let far_below = ends.iter().filter(|end| end.mean < expected / 20.0).count() as u32;
        assert!(ends[0].mean < expected / 20.0 && 5 * far_below >= 4 * count);
        for end in ends {
            assert_within((4.0 * end.median).powf(-1.0 / 60.0), 3.5, 4.0);
            assert!(end.mean > 1e4 * end.median);
        }
    }

    assert_close(&[estimated("typical-and-average", "three-lines")], &[1024.0], 1e-6);
    let choose = |j: i32| (0..j).map(|i| f64::from(30 - i) / f64::from(i + 1)).product::<f64>();
    let slow: f64 = (15..=30).map(|j| choose(j) * 2_f64.powi(30 - j) / 3_f64.powi(30)).sum();
    assert_within(1.0 / slow, 22.5, 23.5);

    // The median of a squared standard normal is 0.455.
    let stream = summaries(&lane_of("sums-are-tame"), 4000);
    [1, 10, 100, 300].into_iter().for_each(|k| assert_within(stream[k].median * 2.0 * k as f64, 0.4, 0.51));

    for lane in seeds(&lane_of("what-it-promises"), 10) {
        let (runs, expected) = (summaries(&lane, 1000), exact(&lane));
        assert!((0..=20).all(|k| runs[k].band.1 < 10.0 * expected[k]));
        assert!(runs[3].band.1 > expected[3] && runs[20].band.1 < expected[20]);
    }
}

#[test]
fn inconsistent_systems() {
    let lanes_of = |name| step("inconsistent-systems", name);
    let triangle = &lanes_of("least-squares")[0];
    assert_close(trace(triangle).iterate(30), &[0.3, 0.4], 1e-5);
    assert_close(&[triangle.problem.optimum.value.unwrap()], &[0.5 / 6.0], 1e-12);

    let noisy = &lanes_of("no-common-point")[0];
    let least = noisy.problem.optimum.value.unwrap();
    assert_close(&[last(&exact(noisy))], &[least], 1e-9);
    assert_eq!(sketched("inconsistent-systems", "no-common-point"), Trend::LevelsOff);
    assert!(last(&exact(&changed(noisy, json!({ "noise": 0 })))) < 1e-12);

    let [full, relaxed] = [0, 1].map(|lane| exact(&lanes_of("relaxation")[lane]));
    assert_close(
        &[least / last(&relaxed), estimated("inconsistent-systems", "relaxation")],
        &[19.0; 2],
        1e-3,
    );
    assert_within(arrival(&relaxed, 2.0 * least) / arrival(&full, 2.0 * least), 4.0, 6.0);

    let shrinking = &lanes_of("shrinking-relaxation")[0];
    assert!((0..80).all(|j| last(&exact(&with_size(shrinking, 1e-3 * 1.1_f64.powi(j)))) > 1e-4));
    for (exponent, passes) in [(0.65, false), (0.7, true), (0.85, true), (0.9, false), (1.0, false)] {
        assert_eq!(last(&exact(&with_exponent(shrinking, exponent))) < 1e-4, passes);
    }

    let lanes = lanes_of("unequal-rows");
    let (system, best) = (&lanes[0].problem, &lanes[0].problem.optimum.points[0]);
    assert_close(&expected_end(&lanes[1]), best, 1e-4);
    let (centre, data) = (expected_end(&lanes[0]), system.data().unwrap());
    let pull = (0..10).fold(vec![0.0; 2], |sum, i| {
        plus(&sum, (dot(data.row(i), &centre) - data.target(i)) / squared_norm(data.row(i)), data.row(i))
    });
    assert_close(&pull, &[0.0; 2], 1e-4);
    assert!(system.gap(&centre) > 0.03 && last(&exact(&lanes[1])) < last(&exact(&lanes[0])) / 10.0);

    let lanes = lanes_of("greedy");
    let excess = |changes: serde_json::Value| {
        let greedy = trace(&changed(&lanes[1], changes.clone()));
        mean(greedy.gap[21..].iter().copied()) / last(&exact(&changed(&lanes[0], changes)))
    };
    assert_within(excess(json!({})), 1.8, 2.4);
    assert!((1..=20).filter(|seed| excess(json!({ "data_seed": seed })) > 1.1).count() >= 17);
    assert_within(excess(json!({ "count": 10, "data_seed": 3 })), 0.9, 1.05);

    let lanes = lanes_of("greed-without-noise");
    let greedy = trace(&lanes[1]);
    assert!(last(&greedy.gap) < 1e-20 * last(&exact(&lanes[0])) && greedy.cost[1] == 40);
    let random = exact(&Experiment { steps: 40, ..lanes[0].clone() });
    assert!(greedy.gap.windows(2).all(|pair| random[40] / random[0] < pair[1] / pair[0]));
}
