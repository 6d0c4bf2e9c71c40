//! The lessons on a CT scan and a neural network, and the step on handwritten digits.

use super::*;

const SCAN: &str = "tomography";
const NETWORK: &str = "neural-network";

fn end(lane: &Experiment) -> Vec<f64> {
    ends(lane, 1).remove(0)
}

fn image_errors(lane: &Experiment, runs: usize) -> Vec<f64> {
    ends(lane, runs).iter().map(|x| lane.problem.scan().unwrap().image_error(x)).collect()
}

fn end_value(lane: &Experiment) -> f64 {
    lane.problem.value(&end(lane))
}

fn error_rate(lane: &Experiment, x: &[f64]) -> f64 {
    lane.problem.error_rate(lane.problem.points(), x).unwrap()
}

/// The lane with other first weights and other draws.
fn restarts(lane: &Experiment, count: u32) -> impl Iterator<Item = Experiment> {
    seeds(lane, count).map(|lane| Experiment { start: lane.problem.spec.default_start(lane.seed), ..lane })
}

fn with_units(name: &str, units: u64) -> Experiment {
    varied(NETWORK, name, &[("problem.hidden", json!([units])), ("start", Value::Null)]).remove(0)
}

#[test]
fn a_ray_is_smeared_along_its_own_pixels() {
    let lane = &step(SCAN, "a-ray")[0];
    let rows = lane.problem.rows().unwrap();
    assert_eq!((rows.count(), rows.row_at(0).target()), (8, 2.0));
    assert_eq!(end(&lasting(lane, 1)), [0.5, 0.0, 0.0, 0.0].repeat(4));

    let problem = &step(SCAN, "one-sweep")[0].problem;
    let rows = problem.rows().unwrap();
    let crossed = mean((0..rows.count()).map(|row| rows.row_at(row).entries().count() as f64));
    assert_within(crossed, 45.0, 55.0);
    assert_within(crossed / problem.dimension() as f64, 0.015, 0.025);
    assert_within((rows.count() * problem.dimension()) as f64, 8e6, 9e6);
}

#[test]
fn shuffling_or_relaxing_mends_the_cyclic_scan() {
    let lanes = step(SCAN, "order");
    let (scan, rows) = (lanes[0].problem.scan().unwrap(), lanes[0].problem.rows().unwrap());
    assert_eq!(lanes[0].steps, 2 * rows.count() as u64);
    let (cyclic, shuffled) = (image_errors(&lanes[0], 1)[0], image_errors(&lanes[1], 10));
    assert_within(cyclic, 0.345, 0.355);
    shuffled.iter().for_each(|error| assert_within(error / cyclic, 0.44, 0.56));
    assert_within(mean(shuffled.iter().copied()), 0.16, 0.18);
    assert!(image_errors(&with_size(&lanes[0], 0.3), 1)[0] < smallest(shuffled));

    let central = |angle| rows.row_at(scan.rays.iter().position(|&ray| ray == (angle, 34)).unwrap());
    let shared = |other| {
        let second = central(other).to_vec(scan.image.len());
        central(10).entries().filter(|&(pixel, _)| second[pixel] > 0.0).count()
    };
    assert_within(shared(11) as f64 / central(10).entries().count() as f64, 0.4, 0.7);
    assert!(shared(40) <= 2);
}

#[test]
fn too_few_angles_leave_the_part_that_casts_no_shadow() {
    let lane = &step(SCAN, "few-angles")[0];
    let (problem, image) = (&lane.problem, &lane.problem.scan().unwrap().image);
    assert!(problem.outline.rows < problem.dimension());
    for x in ends(lane, 5) {
        assert!(problem.gap(&x) < 1e-5 * problem.gap(&lane.start));
        // The shortest solution is perpendicular to what it lacks.
        assert!(dot(&x, &plus(image, -1.0, &x)).abs() < 1e-3 * squared_norm(&x));
    }
    image_errors(lane, 5).into_iter().for_each(|error| assert_within(error, 0.275, 0.285));
    let with_more = &varied(SCAN, "few-angles", &[("problem.angles", json!(30))])[0];
    assert!(image_errors(with_more, 1)[0] < 0.12);
}

#[test]
fn with_noise_the_image_is_best_early_while_the_objective_falls_on() {
    for data_seed in 1..=4 {
        let lane = &varied(SCAN, "stop-early", &[("problem.data_seed", json!(data_seed))])[0];
        let lane = Experiment { seed: data_seed, ..lane.clone() };
        let (run, rows) = (trace_of(&lane, Quantity::ImageError), lane.problem.outline.rows as u64);
        let least = smallest(run.measured.iter().copied());
        let best = run.measured.iter().position(|&error| error == least).unwrap();
        assert_within(run.k[best] as f64 / rows as f64, 4.0, 8.0);
        assert!(last(&run.measured) > 1.4 * least);
        let objectives = [6, 20, 60].map(|passes| end_value(&lasting(&lane, passes * rows)));
        assert!(objectives[0] > objectives[1] && objectives[1] > objectives[2]);
    }
}

#[test]
fn a_line_fails_on_xor_and_four_units_do_not() {
    let line = &step(NETWORK, "xor")[0];
    assert_within(error_rate(line, &line.problem.optimum.points[0]), 0.42, 0.58);
    assert_within(end_value(line), 0.685, 2f64.ln());
    let network = &step(NETWORK, "hidden-units")[0];
    assert!(restarts(network, 10).all(|lane| error_rate(&lane, &end(&lane)) <= 0.02));
    let at_zero = network.problem.gradient_at(&vec![0.0; network.start.len()]);
    assert!(at_zero[..at_zero.len() - 1].iter().all(|&slope| slope == 0.0));
}

#[test]
fn two_units_stop_in_different_minima_and_six_nearly_always_fit() {
    let lane = &step(NETWORK, "starts")[0];
    let settled: Vec<Experiment> = restarts(&lasting(lane, 3000), 60).collect();
    let values: Vec<f64> = settled.iter().map(end_value).collect();
    let fence = smallest(values.iter().copied());
    let fenced = values.iter().filter(|&&value| value < 2.0 * fence).count();
    assert_within(fenced as f64 / 60.0, 0.35, 0.65);
    assert!(values.iter().all(|&value| value < 2.0 * fence || value > 3.0 * fence), "{values:?}");
    assert!(end_value(lane) > 3.0 * fence);
    // Its own end is a minimum: the slope is gone, and runs from round about come back to the same loss.
    let stuck = Experiment { start: end(&lasting(lane, 10_000)), start_spread: 0.1, ..lasting(lane, 3000) };
    assert!(squared_norm(&lane.problem.gradient_at(&stuck.start)) < 1e-10);
    let depth = lane.problem.value(&stuck.start);
    assert!(ends(&stuck, 10).iter().all(|x| (lane.problem.value(x) - depth).abs() < 1e-4));

    let band = |lane: &Experiment| ensemble(lane, 40, Quantity::Objective).raw.last().unwrap().band;
    let (few, spare) = (band(&step(NETWORK, "spare-units")[0]), band(&with_units("spare-units", 6)));
    assert!(few.1 > 3.0 * few.0 && spare.1 < 1.3 * spare.0 && spare.1 < few.0, "{few:?} {spare:?}");
}

#[test]
fn a_ring_needs_three_units() {
    let parted = |units| {
        let lane = with_units("too-few", units);
        restarts(&lane, 20).filter(|lane| error_rate(lane, &end(lane)) <= 0.02).count()
    };
    assert_eq!(parted(2), 0);
    assert!(parted(estimated(NETWORK, "too-few") as u64) > 10);
}

#[test]
fn many_units_overfit_few_points() {
    let rise = |lane: &Experiment| {
        let held_out = trace_of(lane, Quantity::Objective).unseen;
        assert!(smallest(held_out.iter().copied()) < 0.5 * held_out[0]);
        last(&held_out) / smallest(held_out.iter().copied())
    };
    let lane = &step(NETWORK, "too-many")[0];
    assert!(restarts(lane, 4).all(|lane| rise(&lane) > 2.0));
    assert!(end_value(lane) < 0.7 * end_value(&lasting(lane, 100)));
    assert!(rise(&varied(NETWORK, "too-many", &[("problem.count", json!(100))])[0]) < 1.6);
}

#[test]
fn tuned_sgd_is_level_with_tuned_adam_on_the_spirals() {
    let lanes = step(NETWORK, "sgd-or-adam");
    let usual = |lane: &Experiment| middle(restarts(lane, 9).map(|lane| end_value(&lane)).collect());
    let (adam, bold) = (usual(&lanes[1]), usual(&with_size(&lanes[0], 0.7)));
    assert!(usual(&lanes[0]) > 0.45 && adam < 0.02 && bold < adam);
    assert_within(bold / usual(&with_size(&lanes[1], 0.03)), 0.5, 2.0);
}

#[test]
fn sgd_wins_on_digits_though_the_test_errors_are_close() {
    let lanes = step("ten-thousand-points", "digits");
    let (problem, held_out) = (&lanes[0].problem, lanes[0].problem.held_out.as_ref());
    assert_eq!(held_out.unwrap().count(), 119);
    assert_within(0.311 * problem.constants.smoothness.unwrap(), 0.995, 1.005);
    let two_passes = lasting(&lanes[0], 2 * problem.outline.rows as u64);
    assert!(seeds(&two_passes, 20).all(|lane| trace(&lane).reaches(0.1).is_some()));
    assert!(estimated("ten-thousand-points", "digits") > 20.0);
    let [sgd, descent] = [end(&lanes[0]), end(&lanes[1])];
    assert!(problem.gap(&descent) > 10.0 * problem.gap(&sgd));
    let wrong = |x| problem.error_rate(held_out, x).unwrap();
    assert_within(wrong(&descent) / wrong(&sgd), 0.6, 1.6);
    for x in [&sgd, &descent] {
        let left: f64 = (2..6).map(|row| x[1 + 8 * row + 2]).sum();
        assert!(
            left > 0.0 && (1..65).max_by(|&a, &b| x[a].total_cmp(&x[b])).is_some_and(|top| (top - 1) % 8 < 4)
        );
    }
}
