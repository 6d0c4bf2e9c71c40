//! What the lessons on the noise ball, minibatches and averaging say of their runs.

use super::*;

fn exact_ends(lanes: &[Experiment]) -> Vec<f64> {
    lanes.iter().map(|lane| last(&exact(lane))).collect()
}

/// The lane's problem, with SGD on batches of independent draws.
fn batched(base: &Experiment, batch: u64, size: f64, steps: u64) -> Experiment {
    let spec = lane(serde_json::json!({ "kind": "sgd", "batch": batch }), size, "uniform");
    Experiment { lane: serde_json::from_value(spec).unwrap(), steps, ..base.clone() }
}

#[test]
fn noise_ball() {
    let step = |name| step("noise-ball", name);
    let ball = |lane: &Experiment| smallest(theorems(lane.case()).iter().filter_map(|theorem| theorem.ball));
    for (lane, size) in step("the-ball").iter().zip([0.3, 0.03]) {
        assert_close(&[ball(lane)], &[size * 0.5 / (1.0 - size)], 1e-9);
        let squares: Vec<f64> = ends(lane, 1000).iter().map(|x| squared_norm(x)).collect();
        assert!(mean(squares.iter().copied()) < ball(lane) && largest(squares.iter().copied()) > ball(lane));
    }

    let lane = &step("pull-against-noise")[0];
    let change = |start: Vec<f64>| {
        let lane = Experiment { start, ..lane.clone() };
        finish(expectation(lane.case(), &[1])).unwrap().squared_distance(0) - squared_norm(&lane.start)
    };
    assert_close(&[change(lane.start.clone())], &[-0.6 * 2.085 + 0.09 * 1.8625], 1e-9);
    assert!(change(vec![0.1, 0.1]) > 0.0);

    let bowl = &step("the-pull")[0].problem;
    let slack = |x: &[f64]| dot(&bowl.gradient_at(x), x) - bowl.gap(x) - 0.25 * squared_norm(x);
    assert!(slack(&[-1.7, 0.0]).abs() < 1e-12 && slack(&[-1.7, 0.8]) > 0.1);

    // One step of size 1 has length ‖g‖.
    let lane = with_size(&step("the-noise")[0], 1.0);
    let noise = |start: &[f64]| {
        let lane = Experiment { start: start.to_vec(), steps: 1, ..lane.clone() };
        mean(ends(&lane, 4000).iter().map(|x| squared_distance(x, start)))
    };
    let lasting = noise(&lane.problem.optimum.points[0]);
    assert!(lasting > 1.0 && noise(&lane.start) > 2.0 * lasting);
    assert!(noise(&lane.start) < 4.0 * 6.0 * lane.problem.gap(&lane.start) + 2.0 * lasting);

    let level = |size: f64| size / 8.0 * (1.0 / (2.0 - size) + 1.0 / (2.0 - size / 2.0));
    let ratio = estimated("noise-ball", "speed-against-accuracy");
    assert_close(&[ratio], &[level(0.3) / level(0.03)], 0.01);
    assert_within(ratio, 10.5, 11.5);
    let [large, small] = [0, 1].map(|lane| exact(&step("speed-against-accuracy")[lane]));
    assert_within(arrival(&small, 0.15) / arrival(&large, 0.15), 7.0, 13.0);

    let lanes = step("a-step-that-shrinks");
    let curves: Vec<_> = lanes.iter().map(exact).collect();
    assert!(last(&curves[2]) < last(&curves[1]) / 5.0 && last(&curves[1]) < last(&curves[0]) / 5.0);
    assert_within(curves[0][20] / last(&curves[0]), 1.0, 1.05);
    assert_within(curves[2][3000] / curves[2][750], 0.24, 0.26);
    assert_within(curves[1][3000] / curves[1][750], 0.48, 0.52);
    assert_within(anatomy(&lanes[1], 2999).alpha / anatomy(&lanes[2], 2999).alpha, 13.5, 14.5);
    let mut theorem = lanes[2].clone();
    let rule = serde_json::json!({ "kind": "power", "size": 4, "exponent": 1, "offset": 8 });
    theorem.lane.step = serde_json::from_value(rule).unwrap();
    let steps = theorem.checkpoints();
    let moments = finish(expectation(theorem.case(), &steps)).unwrap();
    assert!((1..=3000).all(|k| moments.squared_distance(k) <= 8.0 * 3.53 / (k as f64 + 8.0)));
    assert_within(last(&moments.gap) / last(&curves[2]), 1.0, 2.0);

    let lanes = step("shrinking-too-soon");
    let timid = exact(&lanes[2]);
    assert_within(last(&timid) / last(&exact(&lanes[0])), 4.5, 5.5);
    assert_within((timid[750] / timid[3000]).log(4.0), 0.19, 0.23);
    let end = |size| last(&exact(&with_size(&lanes[2], size)));
    assert!([1.4, 2.0, 3.8].iter().all(|&size| end(size) < 2e-4) && end(1.25) > 2e-4 && end(4.0) > 2e-4);
    assert!(end(2.0) < end(1.5) && end(2.0) < end(2.5));
    assert_within(end(20.0) / end(2.0), 5.5, 6.5);
    assert!(largest(exact(&with_size(&lanes[2], 20.0)).into_iter()) > 1000.0);
    assert_within(end(0.2) / end(2.0), 1400.0, 1600.0);

    let lanes = step("epoch-doubling");
    let [harmonic, doubling] = [0, 1].map(|lane| exact(&lanes[lane]));
    (0..=3000).for_each(|k| assert_within(doubling[k] / harmonic[k], 1.0 / 3.0, 3.0));

    let gain = |lane: &Experiment, k: usize| {
        let runs = ensemble(lane, 300, Quantity::Gap);
        runs.raw[k].mean / runs.averaged[k].mean
    };
    let long = &step("epoch-averages")[0];
    assert_within(gain(long, 4032), 8.0, 14.0);
    let mut short = Experiment { steps: 504, ..long.clone() };
    short.lane.step = lanes[1].lane.step.clone();
    assert_within(gain(&short, 504), 0.8, 2.0);
}

#[test]
fn minibatches() {
    let step = |name| step("minibatches", name);
    let lanes = step("variance-over-b");
    let width =
        |lane: &Experiment| finish(expectation(lane.case(), &[100])).unwrap().squared_distance(0).sqrt();
    assert_within(width(&lanes[0]) / width(&lanes[1]), 3.8, 4.4);
    let narrower = estimated("minibatches", "variance-over-b");
    assert_within(narrower * narrower, 16.5, 17.5);
    assert_within(narrower / (width(&lanes[0]) / width(&lanes[1])), 0.95, 1.05);

    let [single, batch] = [0, 1].map(|lane| exact(&step("equal-work")[lane]));
    (0..=100).for_each(|k| assert_within(single[16 * k] / batch[k], 0.9, 1.25));

    assert_eq!(sketched("minibatches", "scaling-up"), Trend::Rising);
    let finals = exact_ends(&step("scaling-up"));
    assert_within(finals[0] / finals[1], 0.85, 1.15);

    let lanes = step("the-critical-batch");
    let needed: Vec<f64> = lanes.iter().map(|lane| arrival(&exact(lane), 0.01)).collect();
    assert_within(needed[0], 1750.0, 1850.0);
    assert_eq!(needed[1..], [136.0, 29.0, 22.0]);
    assert_within(needed[0] / needed[1], 12.5, 13.5);
    assert_within(needed[1] / needed[2], 4.0, 5.0);
    for (index, (batch, size)) in [(1, 0.015), (16, 0.2), (256, 0.75), (1024, 0.9)].into_iter().enumerate() {
        for factor in [0.5, 0.8, 0.9, 1.1, 1.25, 2.0] {
            let rival = batched(&lanes[0], batch, size * factor, (0.9 * needed[index]) as u64);
            assert!(exact(&rival).iter().all(|&gap| gap > 0.01));
        }
    }

    let base = &step("two-budgets")[0];
    let end = |batch: u64, size| last(&exact(&batched(base, batch, size, (3072 / batch).min(200))));
    assert!(end(12, 0.15) < 0.012 && end(16, 0.15) < 0.012 && end(48, 0.4) < 0.012);
    assert!((1..=20).all(|i| [4, 128].iter().all(|&batch| end(batch, 0.05 * f64::from(i)) > 0.012)));

    let [independent, reshuffled] = [0, 1].map(|lane| means(&step("reshuffling")[lane], 200));
    assert!((10..=16).all(|pass| reshuffled[64 * pass] < independent[64 * pass] / 10.0
        && reshuffled[64 * pass] < reshuffled[64 * pass - 32] / 3.0));
    assert!((640..=1024).all(|k| reshuffled[k] < independent[k]));

    let lane = &step("a-cyclic-pass")[0];
    let miss = |size: f64| {
        let slope = lane.problem.gradient_at(&lane.start);
        let full: Vec<f64> = lane.start.iter().zip(slope).map(|(x, g)| x - 6.0 * size * g).collect();
        squared_distance(&ends(&with_size(lane, size), 1)[0], &full).sqrt()
    };
    [0.1, 0.05, 0.01].iter().for_each(|&size| assert_within(miss(size) / miss(size / 2.0), 3.5, 4.1));

    // Independent draws settle at ασ²/(2(2 − α)), and σ² is 33.25.
    let lanes = step("a-bad-order");
    let level = |size: f64| size * 33.25 / (2.0 * (2.0 - size));
    assert_close(&[last(&exact(&lanes[0]))], &[level(0.1)], 1e-6);
    let sorted = |size| last(&trace(&Experiment { steps: 3000, ..with_size(&lanes[2], size) }).gap);
    assert!(last(&trace(&lanes[2]).gap) > 5.0 * level(0.1) && ends(&lanes[2], 1)[0][0] > 10.5);
    assert!(last(&means(&lanes[1], 300)) < level(0.1) / 2.0);
    assert!(sorted(0.014) < level(0.014) && sorted(0.016) > level(0.016));
    assert_within(sorted(0.02) / sorted(0.01), 3.9, 4.1);
}

#[test]
fn averaging() {
    let step = |name| step("averaging", name);
    let lane = &step("a-kink")[0];
    let hops = [19, 20].map(|k| anatomy(lane, k - 1).to[0]);
    assert_close(&hops, &[0.65, 1.4], 1e-9);
    assert_close(&hops.map(|x| lane.problem.value(&[x])), &hops.map(|x| 0.75 + (x - 1.0).abs() / 4.0), 1e-9);
    assert!(lane.problem.gap(&[1.025]) < lane.problem.gap(&[0.65]) / 10.0);
    let half_way = lane.problem.gap(&[(hops[0] + hops[1]) / 2.0]);
    assert_close(&[estimated("averaging", "a-kink"), half_way], &[0.025 / 4.0; 2], 1e-9);
    hops.iter().for_each(|&x| assert_within(lane.problem.gap(&[x]), 0.085, 0.105));

    let runs = ensemble(&step("the-average")[0], 200, Quantity::Gap);
    assert!(runs.averaged[10].median > runs.raw[10].median);
    assert!(
        runs.averaged[1000].band.1 < runs.raw[1000].median && runs.raw[1000].mean > 0.5 * runs.raw[500].mean
    );

    for name in ["the-bound", "the-best-step"] {
        let lane = &step(name)[0];
        let runs = ensemble(lane, 100, Quantity::Gap);
        let limit = bound(lane, "sg_averaged").unwrap();
        assert!(runs.averaged.iter().zip(&limit).all(|(summary, limit)| summary.mean < *limit));
    }

    let runs = ensemble(&step("without-convexity")[0], 100, Quantity::Gap);
    assert!(runs.averaged[4000].median > 3.0 * runs.raw[4000].median);

    let best = &step("the-best-step")[0];
    let promise = |lane: &Experiment| last(&bound(lane, "sg_averaged").unwrap());
    let distance = squared_distance(&best.start, &best.problem.optimum.points[0]);
    let scale = (distance * best.problem.data().unwrap().total_squared_norm() / 40.0).sqrt();
    let estimate = shown("averaging", "the-best-step", "D*B/sqrt(1001)");
    assert_close(&[promise(best), estimate], &[scale / 1001_f64.sqrt(); 2], 1e-9);

    let finals: Vec<f64> = step("a-wrong-step-size").iter().map(|lane| promise(lane) / estimate).collect();
    assert_close(&finals, &[4.0625, 1.0, 4.0625], 1e-9);

    let lane = &step("beat-the-bound")[0];
    let typical = |size| ensemble(&with_size(lane, size), 100, Quantity::Gap).averaged[1000].median;
    assert!(typical(0.0392) > ensemble(lane, 100, Quantity::Gap).raw[1000].median);
    assert!(typical(0.0392) > 0.008 && typical(0.12) < 0.008 && typical(0.18) < 0.008);
    assert_within(promise(&with_size(lane, 0.15)) / estimate, 1.9, 2.1);

    for (lane, steps) in step("the-price-of-accuracy").iter().zip([100, 10_000]) {
        let limit = bound(lane, "sg_averaged").unwrap()[steps];
        assert_close(&[limit], &[scale / (steps as f64 + 1.0).sqrt()], 1e-6);
    }
}
