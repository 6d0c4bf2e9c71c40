//! The claims of the lessons on penalties, saddles and other uses of randomness.

use super::*;
use crate::scenario::MethodSpec;
use serde_json::{Value, json};

fn zeros(x: &[f64]) -> usize {
    x.iter().filter(|&&weight| weight == 0.0).count()
}

fn end(lane: &Experiment) -> Vec<f64> {
    ends(lane, 1).remove(0)
}

fn optimum(lane: &Experiment) -> &[f64] {
    &lane.problem.optimum.points[0]
}

/// The first lane of a step, with some of the problem's fields changed.
fn changed(lesson: &str, step: &str, changes: Value) -> Experiment {
    let mut scenario = (*place(lesson, step).current().scenario).clone();
    let problem = with(serde_json::to_value(&scenario.problem).unwrap(), changes);
    scenario.problem = serde_json::from_value(problem).unwrap();
    Experiment::new(&scenario, &solved(&scenario), 0)
}

fn with_method(lane: &Experiment, method: Value) -> Experiment {
    let mut lane = lane.clone();
    lane.lane.method = serde_json::from_value(method).unwrap();
    lane
}

fn middle(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn typical_gap(lane: &Experiment, count: u32) -> f64 {
    middle(seeds(lane, count).map(|lane| lane.problem.gap(&end(&lane))))
}

fn zero_counts(lane: &Experiment) -> Vec<usize> {
    trace(lane).x.chunks(lane.start.len()).map(zeros).collect()
}

fn mean_zeros(lane: &Experiment, runs: usize) -> f64 {
    mean(ends(lane, runs).iter().map(|x| zeros(x) as f64))
}

fn lower_well_share(lane: &Experiment, runs: usize) -> f64 {
    ends(lane, runs).iter().filter(|x| x[0] < 0.0).count() as f64 / runs as f64
}

/// The gap at the last record within so many passes.
fn gap_after(lane: &Experiment, passes: u64) -> f64 {
    let run = trace(lane);
    run.gap[run.cost.iter().rposition(|&cost| cost <= passes * lane.problem.outline.rows as u64).unwrap()]
}

#[test]
fn proximal_methods() {
    let name = "proximal-methods";
    for tau in [0.3, 0.59, 0.61, 1.0] {
        let lane = changed(name, "a-price-on-weights", json!({ "l1": tau }));
        assert_close(optimum(&lane), &[f64::max(0.6 - tau, 0.0)], 1e-7);
    }
    let least = estimated(name, "subgradients");
    let weight = |tau: f64| optimum(&changed(name, "subgradients", json!({ "l1": tau })))[0];
    assert!(weight(least - 0.01) > 0.0 && weight(least + 0.01) == 0.0);

    let lanes = step(name, "the-crease");
    assert_eq!(optimum(&lanes[0])[1], 0.0);
    let jumps = [0, 1].map(|lane| {
        let second: Vec<f64> = trace(&lanes[lane]).x.into_iter().skip(1).step_by(2).collect();
        assert!(zeros(&second) == 0 && second.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() > 10);
        largest(second[40..].iter().copied())
    });
    assert!(jumps[1] < jumps[0] / 4.0 && smallest(trace(&lanes[0]).gap.into_iter()) > 1e-3);

    let taken = anatomy(&step(name, "two-parts")[0], 2);
    assert_close(&plus(&taken.unshrunk.unwrap(), -1.0, &taken.to), &[0.3; 2], 1e-14);

    assert_eq!(trend(name, "the-same-rate", 0), Trend::Straight);
    let lane = &step(name, "the-same-rate")[0];
    assert!(bound(lane, "gd_convex").is_some());
    let distances = trace_of(lane, Quantity::Distance).measured;
    assert!(distances.windows(2).all(|pair| pair[1] <= (1.0 - 0.5 * 0.5269) * pair[0]));

    let lanes = step(name, "exact-zeros");
    let counts = zero_counts(&lanes[0]);
    assert!(zeros(optimum(&lanes[0])) == 7 && counts[10] < 7 && counts[11..].iter().all(|&count| count == 7));
    assert!(end(&lanes[1])[3..].iter().all(|&x| x != 0.0 && x.abs() < 0.02));
    assert_close(&end(&lanes[0])[..3], &[1.43, 0.12, -0.81], 0.003);
    let dear = end(&changed(name, "exact-zeros", json!({ "l1": 0.4 })));
    assert!(dear[1] == 0.0 && zeros(&dear) == 8);

    let lanes = step(name, "proximal-point");
    assert!(seeds(&lanes[0], 50).all(|lane| trace(&lane).ending.is_some()));
    assert!(seeds(&lanes[1], 50).all(|lane| last(&trace(&lane).gap) < 1e-3));
    for (size, share) in [(10.0, 10.0 / 11.0), (1e12, 1.0)] {
        let mut kaczmarz = with_size(&lanes[1], share);
        kaczmarz.lane.method = MethodSpec::Kaczmarz {};
        assert_close(&trace(&with_size(&lanes[1], size)).x, &trace(&kaczmarz).x, 1e-10);
    }

    let lanes = step(name, "stable-is-not-exact");
    let [long, short] = [0, 1].map(|lane| means(&lanes[lane], 400));
    assert_within(long[10] / last(&long), 0.7, 1.4);
    assert!(short[10] > long[10] && typical_gap(&lanes[0], 201) > 10.0 * typical_gap(&lanes[1], 201));
}

#[test]
fn stochastic_and_proximal() {
    let name = "stochastic-and-proximal";
    let lane = &step(name, "prox-sgd")[0];
    assert_close(&lane.start, optimum(lane), 1e-5);
    assert_within(mean_zeros(lane, 500), 0.35, 0.65);
    for lane in seeds(lane, 20) {
        assert!(zero_counts(&lane).windows(2).filter(|pair| pair[1] > pair[0]).count() > 5);
    }

    let lanes = step(name, "smaller-steps");
    for lane in &lanes {
        assert_within(mean_zeros(lane, 150), 1.4, 2.3);
    }
    assert!(typical_gap(&lanes[1], 21) < typical_gap(&lanes[0], 21) / 2.0);

    let lane = &step(name, "a-larger-batch")[0];
    let runs_with = |least: usize, batch: u32| {
        let runs = ends(&with_method(lane, json!({ "kind": "sgd", "batch": batch })), 100);
        runs.iter().filter(|x| zeros(x) >= least).count()
    };
    assert!(runs_with(6, 10) < 50 && runs_with(6, 20) > 50 && runs_with(7, 60) < 90);

    let lanes = step(name, "incremental-prox");
    let most = estimated(name, "incremental-prox") as usize;
    assert!(seeds(&lanes[1], 10).all(|lane| zero_counts(&lane).into_iter().max() == Some(most)));
    assert_within(typical_gap(&lanes[1], 21) / typical_gap(&lanes[0], 21), 0.7, 1.6);

    let lanes = step(name, "prox-saga");
    assert_eq!(estimated(name, "prox-saga"), 7.0);
    let gaps: Vec<_> = seeds(&lanes[0], 21).map(|lane| trace(&lane).gap).collect();
    let decades = [0, 400, 800].map(|k| middle(gaps.iter().map(|gap| (gap[k] / gap[k + 400]).log10())));
    assert!(
        decades.iter().all(|&fall| fall > 1.0 && fall > decades[0] / 2.0 && fall < 2.0 * decades[0]),
        "{decades:?}"
    );
    assert!(seeds(&lanes[0], 20).all(|lane| zero_counts(&lane)[900..].iter().all(|&count| count == 7)));
    assert!(typical_gap(&lanes[1], 21) > 1e-3 && mean_zeros(&lanes[1], 50) < 3.0);

    let lanes = step(name, "prox-svrg");
    for size in [0.02, 0.035, 0.06] {
        let lane = with_size(&lanes[0], size);
        assert!(typical_gap(&lane, 21) < 1e-8 && zeros(&end(&lane)) == 7);
        assert!(typical_gap(&lane, 21) > final_gaps(&lanes)[1]);
    }
}

#[test]
fn stochastic_and_proximal_on_larger_problems() {
    let name = "stochastic-and-proximal";
    let lane = &step(name, "more-weights-than-rows")[0];
    assert!(zeros(optimum(lane)) == 27 && zeros(&optimum(lane)[..3]) == 0);
    assert!(changed(name, "more-weights-than-rows", json!({ "l1": 0.0 })).problem.gap(optimum(lane)) > 1e-3);
    let promise = last(&bound(lane, "saga_convex").unwrap());
    for lane in seeds(lane, 5) {
        let run = trace(&lane);
        let average = &run.average_x[run.average_x.len() - 30..];
        assert!(zeros(average) == 0 && zeros(run.iterate(run.len() - 1)) == 27);
        assert!(last(&run.gap) < 1e-3 * lane.problem.gap(average) && lane.problem.gap(average) < promise);
    }

    let lanes = step(name, "the-race");
    for seed in 1..=5 {
        let lanes: Vec<_> = lanes.iter().map(|lane| Experiment { seed, ..lane.clone() }).collect();
        let runs: Vec<_> = lanes.iter().map(trace).collect();
        let early: Vec<_> = runs
            .iter()
            .map(|run| run.gap[run.cost.iter().rposition(|&cost| cost <= 1000).unwrap()])
            .collect();
        assert!([0, 1, 3].iter().all(|&lane| early[2] < early[lane]), "{early:?}");
        let late: Vec<_> =
            runs.iter().map(|run| (last(&run.gap), zeros(run.iterate(run.len() - 1)))).collect();
        assert!(late[..2].iter().all(|&(gap, count)| gap < late[2].0 && count == 7), "{late:?}");
        assert!(late[2].1 < 7 && late[3].1 < 7, "{late:?}");
    }
}

#[test]
fn saddles() {
    let mut lane = step("saddles", "three-flat-places").remove(0);
    assert_close(&end(&lane), &[1.0, 0.0], 1e-3);
    lane.start[0] *= -1.0;
    assert_close(&end(&lane), &[-1.0, 0.0], 1e-3);

    let lanes = step("saddles", "the-ridge");
    assert!(squared_norm(&end(&lanes[0])) < 1e-10);
    assert_close(&final_gaps(&lanes), &[0.25], 1e-10);

    let run = trace_of(&step("saddles", "lingering")[0], Quantity::GradientNorm);
    assert_eq!(run.x.chunks(2).position(|x| x[0] >= 0.5).unwrap() as f64, estimated("saddles", "lingering"));
    let norms = run.measured;
    assert!(norms[35] < 1e-3 && largest(norms[35..].iter().copied()) > 300.0 * norms[35]);

    let lane = &step("saddles", "the-guarantee")[0];
    let least = trace_of(lane, Quantity::MinSquaredGradient).measured;
    let promise = bound(lane, "gd_stationary").unwrap();
    assert!(least.iter().zip(&promise).skip(1).all(|(least, promise)| least <= promise));
    assert_close(&[last(&promise)], &[2.0 * 1.095 / (0.1 * 200.0)], 1e-6);
    assert!(least[80] == least[160] && last(&least) < least[160] / 10.0);
    assert!(bound(&with_size(lane, 1.0 / 8.3), "gd_stationary").is_some());

    let sides = ends(&step("saddles", "noise-escapes")[0], 1000);
    assert!(sides.iter().all(|x| x[0].abs() > 0.8));
    assert_within(sides.iter().filter(|x| x[0] > 0.0).count() as f64, 440.0, 560.0);

    let lanes = step("saddles", "a-local-minimum");
    assert!(end(&lanes[0])[0] > 0.9 && lower_well_share(&lanes[1], 400) > 0.65);
    assert!(lower_well_share(&with_size(&lanes[1], 0.01), 200) < 0.02);
    assert_within(final_gaps(&lanes)[0], 0.195, 0.205);

    let lane = &step("saddles", "explore-then-settle")[0];
    assert!([0.1, 0.3].iter().all(|&size| typical_gap(&with_size(lane, size), 41) < 0.02));
    assert!(seeds(&with_size(lane, 0.7), 9).all(|lane| trace(&lane).ending.is_some()));
    assert_within(lower_well_share(&step("saddles", "no-guarantee")[0], 200), 0.7, 0.99);
}

#[test]
fn other_randomness() {
    let name = "other-randomness";
    let limit = |lane: &Experiment| lane.problem.quadratic.as_ref().unwrap().dropout_limit(1).unwrap();
    let lane = &step(name, "dropout")[1];
    let (best, target, dropped) = (optimum(lane), limit(lane), ends(lane, 300));
    assert_close(&[0, 1].map(|axis| mean(dropped.iter().map(|x| x[axis]))), &target, 0.01);
    assert!(target[1] / target[0] > 3.0 * best[1] / best[0] && target[1] < target[0]);
    assert_within(typical_gap(lane, 21), 0.5, 0.7);
    assert_within(lane.problem.gap(&target), 0.55, 0.65);

    let lane = &step(name, "its-own-objective")[0];
    assert!(mean(ends(lane, 50).iter().map(|x| squared_distance(x, &target))) < 0.005);
    let apart = [0.7, 0.4, 0.1].map(|correlation| {
        let lane = changed(name, "its-own-objective", json!({ "correlation": correlation }));
        squared_distance(&limit(&lane), optimum(&lane))
    });
    assert!(apart[0] > apart[1] && apart[1] > apart[2], "{apart:?}");

    let lanes = step(name, "twin-features");
    assert_close(&end(&lanes[0]), &[0.95, 0.05], 1e-6);
    assert!(ends(&lanes[1], 50).iter().all(|x| squared_distance(x, &[1.0, 1.0]) < 1e-3));
    assert_within(estimated(name, "twin-features"), 1.99, 2.01);

    let plane = &step(name, "random-directions")[0];
    let (gaps, promise) = (means(plane, 4000), bound(plane, "random_line_search").unwrap());
    for k in 1..=8 {
        assert_close(&[promise[k] / gaps[0]], &[0.5f64.powi(k as i32)], 1e-12);
        assert_within(gaps[k] / promise[k], 0.8, 1.25);
    }

    let bowl = &step(name, "the-price-of-dimension")[0];
    let gaps = means(bowl, 1000);
    assert_within(gaps[8] / gaps[0], 0.48, 0.52);
    assert_eq!(estimated(name, "the-price-of-dimension").round(), 8.0);
    assert!(trace(&with_method(&with_size(bowl, 12.0), json!({ "kind": "gd" }))).gap[1] < 1e-30);

    let lanes = step(name, "a-race-in-a-valley");
    assert!(final_gaps(&lanes)[0] > 1e6 * typical_gap(&lanes[1], 101));
    assert!(trace(&lanes[1]).cost[100] > 200);

    let lanes = step(name, "looking-back");
    let after = |lane: usize, passes| middle(seeds(&lanes[lane], 9).map(|lane| gap_after(&lane, passes)));
    assert!(after(1, 3) < after(0, 3) / 5.0 && after(1, 20) > after(1, 8) / 10.0);
    assert!(after(2, 20) < 1e-4 * after(0, 20).min(after(1, 20)));
}
