use super::trace::Ending;
use super::*;
use crate::base::pace::{Task, finish};
use crate::base::vector::squared_norm;
use crate::lab::tests::{after, new_lab};
use crate::lab::{Action, Experimenting};
use crate::scenario::Quantity;
use crate::testing::*;
use serde_json::{Value, json};
use std::cell::RefCell;

fn frame(count: u32) -> Value {
    json!({ "kind": "harmonic_frame", "count": count })
}

fn averaging(order: &str) -> Value {
    with(lane(json!("sgd"), 1.0, order), json!({ "step": { "kind": "power", "size": 1, "exponent": 1 } }))
}

#[test]
fn the_cyclic_mean_is_the_average_so_far() {
    let trace = trace(&experiment(
        &json!({ "kind": "mean", "values": [4, 0, 5, -1] }),
        &[99.0],
        4,
        averaging("cyclic"),
    ));
    assert_close(&trace.x, &[99.0, 4.0, 2.0, 3.0, 2.0], 1e-15);
    assert_eq!(trace.gap[4], 0.0);
    assert_eq!(problem(&json!({ "kind": "mean", "values": [4, 0, 5, -1] })).optimum.value, Some(3.25));
}

#[test]
fn the_streaming_mean_has_gap_sd_squared_over_2k() {
    let experiment = experiment(
        &json!({ "kind": "streaming_mean", "mean": 3, "sd": 2 }),
        &[0.0],
        20,
        averaging("uniform"),
    );
    for (k, summary) in ensemble(&experiment, 10_000, Quantity::Gap).raw.iter().enumerate().skip(1) {
        assert!((summary.mean * k as f64 / 2.0 - 1.0).abs() < 0.06, "{k}");
    }
}

#[test]
fn the_cyclic_frame_shrinks_by_a_cosine_each_step() {
    for count in [3, 8, 21] {
        let trace =
            trace(&experiment(&frame(count), &[0.0, 1.0], 50, lane(json!("kaczmarz"), 1.0, "cyclic")));
        for k in 0..=50 {
            let norm = (std::f64::consts::PI / f64::from(count)).cos().powi(k as i32);
            assert_close(
                &[squared_norm(trace.iterate(k)).sqrt() / norm, trace.gap[k] * 4.0 / (norm * norm)],
                &[1.0; 2],
                1e-12,
            );
        }
    }
}

#[test]
fn the_randomized_frame_halves_its_squared_norm_on_average() {
    let experiment = experiment(&frame(21), &[0.0, 1.0], 4, lane(json!("kaczmarz"), 1.0, "uniform"));
    for (k, summary) in ensemble(&experiment, 10_000, Quantity::SquaredDistance).raw.iter().enumerate() {
        // E‖x‖⁴ = (3/8)^k gives the standard error.
        let error = ((0.375_f64.powi(k as i32) - 0.25_f64.powi(k as i32)) / 1e4).sqrt();
        assert!((summary.mean - 0.5_f64.powi(k as i32)).abs() <= 4.0 * error);
    }
}

#[test]
fn a_start_at_the_optimum_is_not_divergence() {
    let gd = trace(&experiment(&frame(5), &[0.0, 0.0], 9, lane(json!("gd"), 1.0, "uniform")));
    assert!(gd.ending.is_none() && gd.gap == [0.0; 10]);
    let sgd = trace(&experiment(
        &json!({ "kind": "mean", "values": [-1, 1] }),
        &[0.0],
        9,
        lane(json!("sgd"), 0.5, "cyclic"),
    ));
    assert!(sgd.ending.is_none() && sgd.gap[1] == 0.125);
}

#[test]
fn divergence_is_dated_and_every_record_is_finite() {
    let run = |size: f64, steps| {
        trace(&experiment(
            &json!({ "kind": "mean", "values": [0] }),
            &[1.0],
            steps,
            lane(json!("gd"), size, "uniform"),
        ))
    };
    // The gap grows by 2.25 a step, and 2.25^18 is the first power above a million.
    for trace in [run(2.5, 30), run(2.5, 5000)] {
        assert_eq!(trace.ending, Some(Ending { k: 18, is_exact: true, cause: Cause::Growth }));
        assert!(trace.gap.iter().chain(&trace.x).all(|value| value.is_finite()));
    }
    assert_eq!((run(1e300, 9).len(), run(1e300, 9).ending.unwrap().k), (1, 1));
    assert!(run(2.0, 5000).ending.is_none());
}

#[test]
fn a_run_that_soars_and_returns_has_not_diverged() {
    let lane = with(averaging("cyclic"), json!({ "step": { "kind": "power", "size": 30.5, "exponent": 1 } }));
    let trace = trace(&experiment(&json!({ "kind": "mean", "values": [0] }), &[1.0], 100, lane));
    assert!(trace.gap[15] > 1e12 && trace.gap[100] < 1.0 && trace.ending.is_none());
}

#[test]
fn long_runs_are_thinned_without_changing_their_iterates() {
    let run = |steps| {
        trace(&experiment(
            &with(frame(9), json!({ "noise": 0.1 })),
            &[],
            steps,
            lane(json!("kaczmarz"), 1.0, "reshuffle"),
        ))
    };
    let (whole, thinned) = (run(10_000), run(200_000));
    assert_eq!(whole.len(), 10_001);
    assert!(
        thinned.len() < 2000 && thinned.k.starts_with(&[0, 1, 2, 3]) && thinned.k.last() == Some(&200_000)
    );
    for (record, &k) in thinned.k.iter().enumerate().filter(|(_, k)| **k <= 10_000) {
        assert_eq!(thinned.iterate(record), whole.iterate(k as usize));
    }
}

/// Values ±1 with λ = 1, from x₀ = 2: L_max = μ = 2 and gap₀ = 4.
fn svrg_on_a_pair(inner: u64, size: f64, steps: u64) -> Value {
    let pair = with(table("squared", json!([[1], [1]]), json!([1, -1])), json!({ "l2": 1 }));
    let method = json!({ "kind": "svrg", "inner": inner, "snapshot": "average" });
    scenario_json(&pair, &[2.0], steps, lane(method, size, "uniform"))
}

#[test]
fn a_thinned_svrg_run_has_its_bound_at_every_snapshot() {
    let scenario = with(svrg_on_a_pair(997, 0.05, 50_000), json!({ "runs": 2, "view": { "bounds": true } }));
    // ρ = (1/(μαT) + 2αL_max)/(1 − 2αL_max)
    let rate: f64 = (1.0 / 99.7 + 0.2) / 0.8;
    let check = |steps: &[u64], bound: &[f64]| {
        assert!(steps.len() < 2000 && steps.len() == bound.len());
        for snapshot in 0..=50 {
            let record = steps.binary_search(&(997 * snapshot)).unwrap();
            assert_close(&[bound[record] / rate.powi(snapshot as i32)], &[4.0], 1e-12);
        }
    };

    let result: Value = serde_json::from_str(&crate::run(&scenario.to_string()).unwrap()).unwrap();
    let numbers = |list: &Value| -> Vec<f64> {
        list.as_array().unwrap().iter().map(|entry| entry.as_f64().unwrap_or(f64::NAN)).collect()
    };
    let steps: Vec<u64> = numbers(&result["lanes"][0]["k"]).into_iter().map(|k| k as u64).collect();
    check(&steps, &numbers(&result["lanes"][0]["bounds"]["svrg"]["values"]));

    let load = Action::Experiment(Experimenting::Load(Rc::new(crate::admit::open_value(scenario).unwrap())));
    let drawn = after(new_lab(), [load]).with_scene(crate::export::PAGE_STYLE, None, |scene| {
        let lane = &scene.lanes[0];
        assert_eq!(lane.checkpoints, lane.trace.k);
        assert_eq!(lane.checkpoints.len(), lane.ensemble.raw.len());
        check(lane.checkpoints, &lane.prediction.bounds[0].1);
    });
    assert!(drawn.is_some());
}

#[test]
fn snapshots_that_are_too_many_are_thinned_too() {
    let scenario = crate::admit::open_value(svrg_on_a_pair(997, 0.05, 100_000_000)).unwrap();
    let experiment = Experiment::new(&scenario, &solved(&scenario), 0);
    let steps = experiment.checkpoints();
    assert!(steps.len() < 3000 && steps.is_sorted_by(|a, b| a < b));
    assert!(checkpoints(&experiment.problem, experiment.steps).iter().all(|k| steps.contains(k)));
    let snapshots: Vec<u64> = steps.iter().filter(|&k| k % 997 == 0).map(|k| k / 997).collect();
    assert!(snapshots.len() > 1000 && snapshots.starts_with(&[0, 1, 2, 3]));
    assert_eq!(snapshots.last(), Some(&(100_000_000 / 997)));
}

#[test]
fn a_long_run_streams_in_slices() {
    let experiment = experiment(&frame(9), &[], 100_000_000, lane(json!("kaczmarz"), 1.0, "uniform"));
    let trace = RefCell::new(Trace::default());
    let add = |part| trace.borrow_mut().append(part);
    let mut task = Task::new(record(&experiment, Quantity::Gap, &add));
    // A part is sent after about ten slices.
    assert!((0..20).all(|_| task.resume().is_none()));
    assert!((1..2_000_000).contains(trace.borrow().k.last().unwrap()));
}

#[test]
fn run_zero_of_an_ensemble_is_the_run_that_is_drawn() {
    let experiment = experiment(&frame(7), &[], 90, lane(json!("kaczmarz"), 0.8, "uniform"));
    let (trace, ensemble) = (trace(&experiment), ensemble(&experiment, 11, Quantity::Gap));
    assert!((0..=90).all(|record| ensemble.cloud(record)[0][0] == trace.iterate(record)[0]));
    assert_ne!(ensemble.cloud(90)[0], ensemble.cloud(90)[1]);
}

#[test]
fn summaries_are_order_statistics() {
    let summarise = |values: &[f64]| ensemble::summarise(values, &mut vec![]);
    let ladder: Vec<f64> = (0..101).map(|index| f64::from(index * 37 % 101) - 20.0).collect();
    let summary = summarise(&ladder);
    assert_eq!((summary.mean, summary.median, summary.band), (30.0, 30.0, (-10.0, 70.0)));
    let summary = summarise(&[4.0, f64::INFINITY, 1.0, 1.0]);
    assert_eq!((summary.mean, summary.median, summary.band), (2.0, 2.5, (1.0, f64::INFINITY)));
}

#[test]
fn diverged_runs_are_counted() {
    // A step on the second row multiplies x by −10⁴ and one on the first by 0: a quarter of the runs escape.
    let problem = table("squared", json!([[1], [10_001_f64.sqrt()]]), json!([0, 0]));
    let ensemble =
        ensemble(&experiment(&problem, &[1.0], 2, lane(json!("sgd"), 1.0, "uniform")), 4000, Quantity::Gap);
    assert!(ensemble.diverged.abs_diff(1000) < 110);
}

#[test]
fn a_sweep_follows_the_closed_form_and_finds_the_edge() {
    let experiment =
        experiment(&json!({ "kind": "mean", "values": [0] }), &[1.0], 40, lane(json!("gd"), 1.0, "uniform"));
    let points =
        finish(crate::compute::jobs::sweep(&Default::default(), &experiment, (0.01, 100.0)).fold(Vec::push));
    assert_eq!(points.len(), SWEEP_POINTS);
    for point in points {
        let gap = 0.5 * (1.0 - point.size).powi(80);
        assert_eq!(point.final_gap.is_some(), gap <= 0.5e6);
        assert_close(&[point.final_gap.unwrap_or(gap)], &[gap], 1e-12);
    }
}

#[test]
fn the_anatomy_of_a_step_agrees_with_the_trace() {
    let problem = with(random_table(2, "squared", 9, 2), json!({ "l1": 0.1 }));
    let experiment = experiment(&problem, &[2.0, 2.0], 20, lane(json!("saga"), 0.05, "uniform"));
    let (trace, step) = (trace(&experiment), finish(dissect(&experiment, 7)).unwrap());
    assert_eq!((&step.from[..], &step.to[..]), (trace.iterate(7), trace.iterate(8)));
    assert_eq!(step.rows, [trace.row[8].unwrap() as usize]);
    assert_eq!(step.alternatives.unwrap().points[step.rows[0]], step.to);
    assert_close(&[step.unshrunk.unwrap()[0] - step.to[0]], &[0.05 * 0.1], 1e-14);
}

#[test]
fn leaving_a_formulas_domain_ends_the_lane() {
    // From 1, steps of 0.6/x lead to 0.4 and then below zero.
    let trace = trace(&experiment(
        &json!({ "kind": "formula", "formula": "log(x)" }),
        &[1.0],
        9,
        lane(json!("gd"), 0.6, "uniform"),
    ));
    assert_eq!(
        (trace.len(), trace.ending),
        (2, Some(Ending { k: 2, is_exact: true, cause: Cause::Undefined }))
    );
}

#[test]
fn divergence_does_not_depend_on_where_the_origin_is() {
    for offset in [0.0, 1000.0] {
        let values = json!({ "kind": "mean", "values": [offset, offset + 1.0, offset + 2.0] });
        // The gap quadruples each step, and 4¹⁰ is its first power above 10⁶.
        let ending = trace(&experiment(&values, &[offset], 19, lane(json!("gd"), 3.0, "uniform"))).ending;
        assert_eq!(ending.map(|ending| ending.k), Some(10));
    }
}

#[test]
fn spread_starts_are_normal_and_leave_run_0_and_the_draws_alone() {
    let rows = random_table(5, "squared", 8, 2);
    let heavy = with(
        lane(json!({ "kind": "sgd", "momentum": 0.8 }), 0.05, "uniform"),
        json!({ "average": "uniform" }),
    );
    let plain = experiment(&rows, &[1.0, -2.0], 10, heavy);
    let spread = Experiment { start_spread: 0.5, ..plain.clone() };
    let starts = spread.swarm(10_000).iterates().to_vec();
    assert_eq!(starts[..2], [1.0, -2.0]);
    let moment = |of: fn(f64, f64) -> f64| {
        starts.chunks(2).map(|x| of((x[0] - 1.0) / 0.5, (x[1] + 2.0) / 0.5)).sum::<f64>() / 1e4
    };
    // Four standard errors of a mean square are 4√2/100.
    for error in [
        moment(|a, _| a),
        moment(|_, b| b),
        moment(|a, b| a * b),
        moment(|a, _| a * a - 1.0),
        moment(|_, b| b * b - 1.0),
    ] {
        assert!(error.abs() < 0.057, "{error}");
    }
    // Run 3 is as it would be if every run started where it does: its momentum and average begin there.
    let mut swarms = [spread.swarm(4), Experiment { start: starts[6..8].to_vec(), ..plain }.swarm(4)];
    for swarm in &mut swarms {
        finish(swarm.advance_to(10));
    }
    assert_eq!(swarms[0].iterates()[6..], swarms[1].iterates()[6..]);
    assert_eq!(swarms[0].averages()[6..], swarms[1].averages()[6..]);
}

#[test]
fn a_far_start_is_not_divergence() {
    let frame = json!({ "kind": "harmonic_frame", "count": 5 });
    let diverged = |size: f64| {
        let at_optimum = experiment(&frame, &[0.0, 0.0], 30, lane(json!("gd"), size, "uniform"));
        ensemble(&Experiment { start_spread: 1.0, ..at_optimum }, 20, Quantity::Gap).diverged
    };
    assert_eq!([diverged(0.1), diverged(8.0)], [0, 19]);
}

#[test]
fn many_runs_do_not_credit_saga_with_the_variance_of_sgd() {
    let last_median = |method: &str| {
        let values = json!({ "kind": "mean", "values": [-1, 1] });
        let experiment = experiment(&values, &[3.0], 50, lane(json!(method), 0.3, "uniform"));
        ensemble(&experiment, 5, Quantity::GradientVariance).raw[50].median
    };
    // The gradients are x + 1 and x − 1.
    assert_close(&[last_median("sgd")], &[1.0], 1e-12);
    assert!(last_median("saga").is_nan());
}

#[test]
fn the_least_gradient_of_an_average_never_rises() {
    let averaged = with(lane(json!("sgd"), 1.0, "uniform"), json!({ "average": "uniform" }));
    let experiment = experiment(&json!({ "kind": "mean", "values": [-1, 1] }), &[3.0], 200, averaged);
    let least = trace_of(&experiment, Quantity::MinSquaredGradient).average_measured;
    assert_eq!(least[1], 9.0);
    assert!(least[1..].is_sorted_by(|earlier, later| earlier >= later));
}
