//! Control variates, SVRG and SAGA.

use super::*;
use crate::problem::Components;
use crate::run::Trace;
use crate::scenario::MethodSpec;

fn row_gradients(lane: &Experiment, x: &[f64]) -> Vec<Vec<f64>> {
    let Components::Sum(sum) = lane.problem.components() else { panic!("no rows") };
    let of_row = |row| {
        let mut gradient = vec![0.0; x.len()];
        sum.component_gradient(row, x, &mut gradient);
        gradient
    };
    (0..sum.count()).map(of_row).collect()
}

/// Var X, Var Z, Cov(X, Z) and Var(X − Z), with X at `x` and Z at the start.
fn moments(lane: &Experiment, x: &[f64]) -> [f64; 4] {
    let [now, then] = [x, &lane.start[..]].map(|point| {
        let full = lane.problem.gradient_at(point);
        row_gradients(lane, point).iter().map(|gradient| plus(gradient, -1.0, &full)).collect::<Vec<_>>()
    });
    let product = |a: &[Vec<f64>], b: &[Vec<f64>]| mean(a.iter().zip(b).map(|(a, b)| dot(a, b)));
    let difference = mean(now.iter().zip(&then).map(|(a, b)| squared_distance(a, b)));
    [product(&now, &now), product(&then, &then), product(&now, &then), difference]
}

/// A step's SVRG lane with another epoch length, and so another count of steps within its budget.
fn with_inner(lesson: &str, step: &str, lane: usize, steps: u64) -> Experiment {
    let mut scenario = crate::scenario::Scenario::clone(&place(lesson, step).current().scenario);
    let MethodSpec::Svrg { inner, .. } = &mut scenario.lanes[lane].method else { panic!("not SVRG") };
    *inner = steps;
    Experiment::new(&scenario, &solved(&scenario), lane)
}

fn median_of(lane: &Experiment, count: u32, measure: impl Fn(&Trace) -> f64) -> f64 {
    let mut values: Vec<f64> = seeds(lane, count).map(|lane| measure(&trace(&lane))).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn median_end(lane: &Experiment) -> f64 {
    median_of(lane, 21, |run| last(&run.gap))
}

fn gap_at_cost(run: &Trace, cost: u64) -> f64 {
    run.gap[run.cost.iter().rposition(|&spent| spent <= cost).unwrap()]
}

/// The reach of a step's alternatives, and their mean's distance from the gradient step, over the step's length.
fn spread_and_bias(lane: &Experiment, k: u64) -> [f64; 2] {
    let step = anatomy(lane, k);
    let alternatives = step.alternatives.unwrap();
    let reach = largest(alternatives.points.iter().map(|point| squared_distance(point, &alternatives.mean)));
    [reach, squared_distance(&alternatives.mean, &step.gradient_step)]
        .map(|size| (size / squared_distance(&step.from, &step.to)).sqrt())
}

#[test]
fn control_variates() {
    let step = |name| step("control-variates", name);
    let sgd = &step("each-row-errs")[0];
    assert_eq!(row_gradients(sgd, &[10.0]).concat(), [9.0, 7.0, 6.0, 2.0]);
    assert_eq!(row_gradients(sgd, &[4.0]).concat(), [3.0, 1.0, 0.0, -4.0]);
    assert_within(last(&exact(sgd)), 1.08, 1.09);

    assert_eq!(estimated("control-variates", "subtract-the-error"), 3.0);
    let descent: Vec<f64> = (0..=20).map(|k| 4.0 + 6.0 * 0.5_f64.powi(k)).collect();
    seeds(&step("subtract-the-error")[1], 10).for_each(|lane| assert_close(&trace(&lane).x, &descent, 1e-12));

    let lane = &step("covariance")[0];
    let path = trace(lane).x;
    let [fresh, earlier, covariance, left] = moments(lane, &path[5..6]);
    assert!(covariance > 0.0 && left < 0.15 * fresh);
    assert_close(&[left], &[fresh + earlier - 2.0 * covariance], 1e-12);

    let lane = &step("correlation")[0];
    let squares = lane.problem.data().unwrap().squared_norms();
    let spread = mean(squares.iter().map(|a| a * a)) - mean(squares.iter().copied()).powi(2);
    let mut before = [1.0 + 1e-12, -1.0];
    for x in trace(lane).x {
        let [fresh, earlier, covariance, left] = moments(lane, &[x]);
        assert_close(&[left], &[spread * (x - 2.5).powi(2)], 1e-10);
        let now = [covariance / (fresh * earlier).sqrt(), left / fresh];
        assert!(now[0] < before[0] && now[1] > before[1]);
        before = now;
    }

    let lane = &step("a-distant-snapshot")[0];
    let [fresh, earlier, covariance, left] = moments(lane, &[last(&trace(lane).x)]);
    assert_within((earlier / fresh).sqrt(), 2.5, 3.5);
    assert!(covariance > 0.0);
    assert_within(left / fresh, 8.0, 10.0);

    let level = |lane: &Experiment| mean(means(lane, 1000)[80..].iter().copied());
    let [far, near] = ["one-snapshot", "a-better-snapshot"].map(|name| [0, 1].map(|i| level(&step(name)[i])));
    assert_eq!(trend("control-variates", "one-snapshot", 1), Trend::LevelsOff);
    assert_within(far[0], 0.025, 0.035);
    assert_within(far[1], 0.007, 0.009);
    assert_within(far[1] / near[1], 99.0, 102.0);
    assert_within(far[0] / near[0], 0.99, 1.01);
    assert_within(estimated("control-variates", "a-better-snapshot"), 6e-5, 1e-4);

    let lanes = step("renew-the-snapshot");
    assert!(far[1] < lanes[1].problem.gap(&lanes[1].start) / 50.0 && last(&means(&lanes[2], 200)) < 1e-6);
}

#[test]
fn svrg() {
    let step = |name| step("svrg", name);
    let lanes = step("fresh-snapshots");
    let [sgd, svrg] = [0, 1].map(|lane| means(&lanes[lane], 200));
    assert!(sgd[200] > 0.7 * sgd[120]);
    assert_within((svrg[200] / svrg[120]).ln() / (svrg[120] / svrg[40]).ln(), 0.8, 1.2);

    let lane = &step("svrg-snapshots")[0];
    let [early, paused, fresh] = [22, 35, 40].map(|k| spread_and_bias(lane, k));
    assert!(paused[1] < 1e-12 && early[0] < paused[0] && fresh[0] < 1e-12);

    for lane in seeds(&step("noise-follows-the-gap")[0], 5) {
        let run = trace(&lane);
        for k in 0..120 {
            let snapshot = k / 20 * 20;
            let from_snapshot = Experiment { start: run.iterate(snapshot).to_vec(), ..lane.clone() };
            let x = run.iterate(k);
            let noise = moments(&from_snapshot, x)[3] + squared_norm(&lane.problem.gradient_at(x));
            let most = lane.problem.constants.max_smoothness.unwrap();
            assert!(noise <= 4.0 * most * (run.gap[k] + run.gap[snapshot]));
        }
    }

    assert_eq!(estimated("svrg", "the-bill"), 180.0);
    let lanes = step("the-bill");
    let [sgd, svrg] = [0, 1].map(|lane| median_of(&lanes[lane], 21, |run| gap_at_cost(run, 60)));
    assert!(sgd < svrg && median_end(&lanes[1]) < median_end(&lanes[0]) / 100.0);
    assert_eq!(trace(&lanes[1]).cost[60], 180);

    let [short, low, best, high, long] =
        [3, 20, 40, 80, 200].map(|inner| median_end(&with_inner("svrg", "how-long-an-epoch", 0, inner)));
    assert!(short > 1e-6 && long > 1e-6 && low.max(high) < 1e-10 && best < low.min(high));
    // The staircase: each of the two epochs falls in its first half, and is flat in its second.
    let stairs = means(&with_inner("svrg", "how-long-an-epoch", 0, 200), 400);
    for start in [0, 200] {
        let [early, late] = [100, 140].map(|k| mean(stairs[start + k..][..40].iter().copied()));
        assert!(early < stairs[start] / 20.0, "{early} {}", stairs[start]);
        assert_within(late / early, 0.75, 1.33);
    }

    let lanes = step("three-snapshots");
    let [latest, average, random] = [0, 1, 2].map(|lane| median_end(&lanes[lane]));
    assert!(100.0 * latest < average.min(random));
    let [latest, average] = [0, 1].map(|lane| median_end(&with_size(&lanes[lane], 1.5)));
    assert!(10.0 * average < latest, "{average} {latest}");

    let lane = &step("the-guarantee")[0];
    assert_within(estimated("svrg", "the-guarantee"), 0.249, 0.251);
    let [gaps, ceiling] = [means(lane, 50), bound(lane, "svrg").unwrap()];
    for k in [282, 564, 846, 1128] {
        assert_within(ceiling[k] / ceiling[k - 282], 0.874, 0.876);
        assert_within(gaps[k - 282] / gaps[k], 13.0, 15.5);
    }

    let lanes = step("a-sum-not-a-product");
    assert!(1e6 * median_end(&lanes[1]) < median_end(&lanes[0]));
    assert!(0.875_f64.powi(18) < 0.1 && 0.875_f64.powi(17) > 0.1);
    assert_within(0.1_f64.ln() / 0.999_f64.ln(), 2290.0, 2310.0);
}

#[test]
fn saga() {
    let step = |name| step("variance-reduction", name);
    assert!(spread_and_bias(&step("a-table")[0], 20)[1] < 1e-12);
    assert_eq!(trace(&step("a-table")[0]).cost[200], 220);
    // The scatter starts on the diagonal, leaves it, and returns, while staying spread along it.
    for lane in seeds(&step("a-table")[0], 10) {
        let run = trace(&lane);
        let across = |k| row_gradients(&lane, run.iterate(k)).iter().map(|row| row[0]).collect::<Vec<_>>();
        let mut table = across(0);
        let mut off_diagonal = vec![];
        for k in 0..200 {
            let now = across(k);
            off_diagonal.push((squared_distance(&now, &table) / squared_norm(&now)).sqrt());
            let row = run.row[k + 1].unwrap() as usize;
            table[row] = now[row];
        }
        let [furthest, end] = [largest(off_diagonal[..60].iter().copied()), last(&off_diagonal)];
        assert!(off_diagonal[0] == 0.0 && furthest > 0.3 && end < 0.1 * furthest, "{furthest} {end}");
    }

    let lanes = step("variance-dies-away");
    let variance = |lane: Experiment| last(&trace_of(&lane, Quantity::GradientVariance).measured);
    let noise = lanes[0].problem.constants.noise_at_optimum.unwrap();
    seeds(&lanes[0], 10).for_each(|lane| assert_within(variance(lane) / noise, 0.5, 2.0));
    assert!(seeds(&lanes[1], 10).all(|lane| variance(lane) < 1e-6));
    let variances = trace_of(&lanes[1], Quantity::GradientVariance).measured;
    assert!(variances[0] < 1e-20 && variances[20] > 1e-2);

    let lanes = step("the-cloud-closes");
    let [sgd, saga] = [0, 1].map(|lane| means(&lanes[lane], 200));
    assert!(sgd[300] > 0.7 * sgd[150] && saga[300] < 1e-6);
    assert_within(saga[20] / sgd[20], 0.5, 2.0);
    let [halved, saga] = [0, 1].map(|lane| last(&means(&with_size(&lanes[lane], 0.125), 200)));
    assert_within(halved / sgd[300], 0.35, 0.65);
    assert!(saga < 1e-6);

    let lane = &step("sagas-bound")[0];
    let ceiling = bound(lane, "saga").unwrap();
    assert_within(
        arrival(&ceiling, ceiling[0] / 10.0) - estimated("variance-reduction", "sagas-bound"),
        -1.0,
        1.0,
    );
    let runs = ensemble(lane, 100, Quantity::SquaredDistance).raw;
    assert!(runs.iter().zip(&ceiling).all(|(runs, ceiling)| runs.mean < *ceiling));
    assert_within((runs[400].mean / runs[0].mean).ln() / (ceiling[400] / ceiling[0]).ln(), 3.0, 7.0);

    let lane = &step("saga-without-strong-convexity")[0];
    assert!(bound(lane, "saga").is_none());
    let ceiling = bound(lane, "saga_convex").unwrap();
    assert_close(&[ceiling[199] / ceiling[1999]], &[10.0], 1e-9);
    let runs: Vec<Trace> = seeds(lane, 20).map(|lane| trace(&lane)).collect();
    let of_average = |k: usize| mean(runs.iter().map(|run| lane.problem.gap(&run.average_x[2 * k..][..2])));
    assert!((1..=2000).all(|k| 10.0 * of_average(k) < ceiling[k]));
    assert!(10.0 * mean(runs.iter().map(|run| last(&run.gap))) < of_average(2000));

    let sag = &step("sag-is-biased")[0];
    let [spread, bias] = spread_and_bias(sag, 30);
    assert!(spread < 0.35 && bias > 0.5, "{spread} {bias}");
    let gaps = trace(sag).gap;
    assert!(last(&gaps) > 2.0 * smallest(gaps.iter().copied()));

    let lanes = step("linear-rates");
    assert!(lanes.iter().all(|lane| median_end(lane) < 1e-6));
    assert_eq!([2, 3].map(|lane| trace(&lanes[lane]).k.pop().unwrap()), [460, 160]);
    assert!(seeds(&lanes[2], 20).zip(seeds(&lanes[3], 20)).all(|(saga, svrg)| {
        let gaps = final_gaps(&[saga, svrg]);
        gaps[0] < gaps[1]
    }));
    let [saga, svrg] = [2, 3].map(|lane| median_of(&lanes[lane], 21, |run| run.gap[160]));
    assert!(svrg < saga);
    let first = lanes[2].problem.gap(&lanes[2].start);
    assert_within((saga / first).ln() / (svrg / first).ln(), 0.6, 1.0);
    let longer = median_end(&with_inner("variance-reduction", "linear-rates", 3, 40));
    assert!(median_end(&lanes[2]) < longer && longer < median_end(&lanes[3]));
}

#[test]
fn the_race_by_cost() {
    let lanes = step("variance-reduction", "the-race");
    let runs: Vec<Vec<Trace>> =
        lanes.iter().map(|lane| seeds(lane, 5).map(|lane| trace(&lane)).collect()).collect();
    let after = |passes: u64| {
        [0, 1, 2, 3].map(|lane| {
            let mut gaps: Vec<f64> = runs[lane].iter().map(|run| gap_at_cost(run, 1000 * passes)).collect();
            gaps.sort_by(f64::total_cmp);
            gaps[2]
        })
    };
    let [descent, sgd, svrg, saga] = after(2);
    assert!(sgd < descent.min(svrg).min(saga));
    let [_, sgd, svrg, saga] = after(10);
    assert!(svrg.max(saga) < sgd, "{sgd} {svrg} {saga}");
    assert!(saga > svrg / 10.0);
    let [descent, sgd, svrg, saga] = after(20);
    assert!(1e6 * svrg.max(saga) < sgd.min(descent));

    let lanes = step("variance-reduction", "when-it-pays");
    let held_out = lanes[0].problem.held_out.as_ref().unwrap();
    for (sgd, saga) in runs[1].iter().zip(&runs[3]) {
        let [sgd, saga] = [sgd, saga].map(|run| held_out.mean_loss(run.iterate(run.len() - 1)));
        assert_within(sgd / saga, 0.99, 1.01);
    }
}
