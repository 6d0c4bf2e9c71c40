//! What each built-in lesson says of its runs. A claim about chance is tested on many runs or exactly.

use super::*;
use crate::base::pace::finish;
use crate::base::vector::{dot, largest, mean, plus, smallest, squared_distance, squared_norm};
use crate::method::Detail;
use crate::problem::Attainment;
use crate::run::{Anatomy, Experiment, checkpoints, dissect};
use crate::scenario::{ProblemSpec, Quantity};
use crate::testing::*;
use crate::theory::{expectation, theorems};
use std::f64::consts::PI;

/// The lanes of a step, both counted from 1 as on screen.
fn step(lesson: usize, step: usize) -> Vec<Experiment> {
    let scenario = &built_in()[lesson - 1].lesson.steps[step - 1].scenario;
    let problem = solved(scenario);
    (0..scenario.lanes.len()).map(|lane| Experiment::new(scenario, &problem, lane)).collect()
}

fn last(values: &[f64]) -> f64 {
    values[values.len() - 1]
}

fn final_gaps(lanes: &[Experiment]) -> Vec<f64> {
    lanes.iter().map(|lane| last(&trace(lane).gap)).collect()
}

fn exact(lane: &Experiment) -> Vec<f64> {
    finish(expectation(lane.case(), &checkpoints(&lane.problem, lane.steps))).unwrap().gap
}

fn means(lane: &Experiment, runs: usize) -> Vec<f64> {
    ensemble(lane, runs, Quantity::Gap).raw.iter().map(|summary| summary.mean).collect()
}

fn seeds(lane: &Experiment, count: u32) -> impl Iterator<Item = Experiment> {
    (1..=count).map(|seed| Experiment { seed, ..lane.clone() })
}

fn ends(lane: &Experiment, runs: usize) -> Vec<Vec<f64>> {
    let mut swarm = lane.swarm(runs);
    finish(swarm.advance_to(lane.steps));
    swarm.iterates().chunks(lane.start.len()).map(<[f64]>::to_vec).collect()
}

fn anatomy(lane: &Experiment, k: u64) -> Anatomy {
    finish(dissect(lane, k)).unwrap()
}

fn bound(lane: &Experiment, name: &str) -> Option<Vec<f64>> {
    let theorem =
        theorems(lane.case()).into_iter().find(|theorem| theorem.name == name && theorem.holds())?;
    Some(finish(theorem.values(&checkpoints(&lane.problem, lane.steps))))
}

fn with_size(lane: &Experiment, size: f64) -> Experiment {
    let mut lane = lane.clone();
    lane.lane.step = lane.lane.step.with_size(size);
    lane
}

/// The first step at which a curve is below `level`.
fn arrival(curve: &[f64], level: f64) -> f64 {
    curve.iter().position(|&gap| gap < level).unwrap() as f64
}

#[track_caller]
fn assert_within(value: f64, low: f64, high: f64) {
    assert!((low..=high).contains(&value), "{value} is outside {low} to {high}");
}

#[test]
fn there_are_seventeen_lessons_of_three_to_six_steps() {
    assert_eq!(built_in().len(), 17);
    for BuiltIn { lesson, .. } in built_in() {
        assert!((3..=6).contains(&lesson.steps.len()));
        assert!(
            lesson
                .steps
                .iter()
                .all(|step| !step.text.is_empty() && step.question.is_empty() == step.answer.is_empty())
        );
        assert_eq!(Lesson::from_json(lesson.to_json()).unwrap(), **lesson);
    }
}

#[test]
fn gradient_descent() {
    let first = &step(1, 1)[0];
    assert_close(&[first.lane.step.size() * first.problem.constants.smoothness.unwrap()], &[1.0], 1e-12);
    let section = anatomy(first, 0).section.unwrap();
    let bend = section.surrogate.unwrap().1;
    for [t, value] in section.curve {
        assert_within(value - section.value - section.slope * t, -1e-14, 0.5 * bend * t * t + 1e-14);
    }
    assert_close(&[-section.slope / bend], &[1.0], 1e-12);

    let lanes = step(1, 2);
    let gaps = final_gaps(&lanes);
    assert!(gaps[1] < 1e-12 && gaps[0] > 1e-3 && smallest(trace(&lanes[2]).gap[1..].iter().copied()) > 1.0);
    for (lane, multiple) in lanes.iter().zip([1.0, 10.0, 100.0]) {
        assert_close(
            &[lane.lane.step.size() * lane.problem.constants.smoothness.unwrap()],
            &[multiple],
            1e-12,
        );
    }

    for (lane, factor) in step(1, 3).iter().zip([0.9, 1.1]) {
        let trace = trace(lane);
        assert_close(&[(trace.gap[90] / trace.gap[89]).sqrt()], &[factor], 1e-4);
        assert_eq!(trace.ending.is_some(), factor > 1.0);
    }

    let safe = &step(1, 4)[0];
    let bold = with_size(safe, 1.5 * safe.lane.step.size());
    for name in ["gd_convex", "gd_strongly_convex"] {
        assert!(bound(safe, name).is_some() && bound(&bold, name).is_none());
    }
    assert!(trace(&bold).gap[20] < trace(safe).gap[20]);
}

#[test]
fn backtracking() {
    let section = anatomy(&step(2, 1)[0], 0).section.unwrap();
    let model = |t: f64, bend: f64| section.value + section.slope * t + 0.5 * bend * t * t;
    assert!(
        section.rejected.len() == 2
            && section.rejected.iter().all(|&[t, value, bend]| value > model(t, bend))
    );
    assert!(section.landing <= model(1.0, section.surrogate.unwrap().1));

    let gaps = final_gaps(&step(2, 2));
    assert!(gaps[1] < 1e-10 * gaps[0]);

    let lanes = step(2, 3);
    let (fixed, searching) = (trace(&lanes[0]), trace(&lanes[1]));
    let steps = searching.len() - 1;
    assert!(last(&fixed.gap) < 1e-3 * last(&searching.gap) && searching.gap[steps] < fixed.gap[steps]);
    assert_within(searching.cost[steps] as f64 / 40.0 / steps as f64, 9.0, 12.0);
    assert!(trace(&with_size(&lanes[1], 8.0)).gap.iter().take(20).any(|&gap| gap < last(&fixed.gap)));

    let newton = trace(&step(2, 4)[1]).gap;
    assert!(newton[4] < 1e-3 && newton[5] < 10.0 * newton[4].powi(2) && newton[6] < 10.0 * newton[5].powi(2));
}

#[test]
fn running_mean() {
    let once = &step(3, 1)[0];
    let ProblemSpec::Mean { values } = &once.problem.spec else { panic!() };
    let averages: Vec<f64> = (1..=8).map(|k| mean(values[..k].iter().copied())).collect();
    assert_close(&trace(once).x[1..], &averages, 1e-15);
    assert!(trace(once).gap[8] < 1e-30 && trace(once).gap[..8].iter().all(|&gap| gap > 1e-3));

    let lanes = step(3, 2);
    assert!([8, 16, 24, 32].iter().all(|&k| trace(&lanes[0]).gap[k] < 1e-30 && exact(&lanes[1])[k] > 0.04));

    let stream = &step(3, 3)[0];
    for (k, (exact, mean)) in exact(stream).into_iter().zip(means(stream, 1000)).enumerate().skip(1) {
        assert_close(&[exact * 2.0 * k as f64], &[1.0], 1e-12);
        assert_within(mean / exact, 0.82, 1.18);
    }

    let [decaying, constant] = [0, 1].map(|lane| exact(&step(3, 4)[lane]));
    assert_close(&[decaying[300] / decaying[150], constant[300] / constant[150]], &[0.5, 1.0], 1e-9);
}

#[test]
fn region_of_confusion() {
    let far = anatomy(&step(4, 1)[0], 0);
    let pull = far.gradient_step[0] - far.from[0];
    far.alternatives
        .unwrap()
        .points
        .iter()
        .for_each(|point| assert_within((point[0] - far.from[0]) / pull, 0.5, 2.0));

    let lanes = step(4, 2);
    let (gd, sgd) = (trace(&lanes[0]), exact(&lanes[1]));
    assert!(sgd[4] < 1.3 * gd.gap[4] && gd.cost[4] == 6 * trace(&lanes[1]).cost[4]);
    assert!(last(&gd.gap) < 1e-12 && last(&sgd) > 0.04);

    let lanes = step(4, 3);
    assert!(
        largest(trace(&lanes[0]).gap) < 1e-30 && seeds(&lanes[1], 50).all(|lane| trace(&lane).gap[1] > 1e-3)
    );

    let [large, small] = [0, 1].map(|lane| exact(&step(4, 4)[lane]));
    assert!(last(&small) < last(&large) / 10.0 && arrival(&small, 0.2) > 10.0 * arrival(&large, 0.2));
}

#[test]
fn cyclic_or_random() {
    let lanes = step(5, 1);
    assert!(seeds(&lanes[1], 200).all(|lane| last(&trace(&lane).gap) < 1e-3 * last(&trace(&lanes[0]).gap)));
    for (number, rows) in [(2, 15.0), (3, 45.0), (4, 3.0)] {
        let lanes = step(5, number);
        let k = lanes[0].steps as i32;
        assert_close(&[4.0 * final_gaps(&lanes)[0] / f64::cos(PI / rows).powi(2 * k)], &[1.0], 1e-11);
        assert_close(&[4.0 * last(&exact(&lanes[1])) * 2_f64.powi(k)], &[1.0], 1e-11);
    }
}

#[test]
fn typical_and_average() {
    for lane in seeds(&step(6, 1)[0], 20) {
        means(&lane, 1000)
            .iter()
            .zip(exact(&lane))
            .for_each(|(mean, exact)| assert_within(mean / exact, 0.55, 1.6));
    }
    for (number, runs) in [(2, 1000), (3, 10_000)] {
        let summaries: Vec<_> =
            seeds(&step(6, number)[0], 15).map(|lane| ensemble(&lane, runs, Quantity::Gap).raw[60]).collect();
        let far_below = |mean: f64| mean < 0.25 * 2_f64.powi(-60) / 20.0;
        assert!(
            far_below(summaries[0].mean)
                && summaries.iter().filter(|summary| far_below(summary.mean)).count() >= 12
        );
        summaries
            .iter()
            .for_each(|summary| assert_within((4.0 * summary.median).powf(-1.0 / 60.0), 3.5, 4.0));
    }
}

#[test]
fn inconsistent_systems() {
    let noisy = exact(&step(7, 1)[0]);
    assert!(noisy[10] < noisy[0] / 10.0 && noisy[60] > 0.999 * noisy[30] && noisy[60] > 0.02);
    let clean = serde_json::json!({ "kind": "linear_system", "count": 10 });
    assert!(last(&exact(&Experiment { problem: problem(&clean), ..step(7, 1).remove(0) })) < 1e-12);

    let [full, relaxed] = [0, 1].map(|lane| exact(&step(7, 2)[lane]));
    assert!(last(&relaxed) < last(&full) / 10.0 && arrival(&relaxed, 0.05) > 3.0 * arrival(&full, 0.05));

    let lanes = step(7, 3);
    assert!(last(&exact(&lanes[1])) < last(&exact(&lanes[0])) / 10.0);
    let weighted = finish(expectation(lanes[1].case(), &[200])).unwrap();
    assert_close(&[weighted.mean(0, 0), weighted.mean(0, 1)], &lanes[1].problem.optimum.points[0], 1e-9);

    let lanes = step(7, 4);
    let greedy = trace(&lanes[1]);
    assert!(mean(greedy.gap[20..].iter().copied()) > 1.3 * last(&exact(&lanes[0])) && greedy.cost[1] == 10);
}

#[test]
fn noise_ball() {
    let ball = |lane: &Experiment| smallest(theorems(lane.case()).iter().filter_map(|theorem| theorem.ball));
    let lanes = step(8, 1);
    assert!(ball(&lanes[0]) > 9.0 * ball(&lanes[1]));
    assert!(lanes.iter().all(|lane| mean(ends(lane, 1000).iter().map(|x| squared_norm(x))) < ball(lane)));

    let [large, small] = [0, 1].map(|lane| exact(&step(8, 2)[lane]));
    assert_within(last(&large) / last(&small), 8.0, 12.0);
    assert_within(arrival(&small, 0.15) / arrival(&large, 0.15), 7.0, 13.0);

    let lanes = step(8, 3);
    let curves: Vec<_> = lanes.iter().map(exact).collect();
    assert!(last(&curves[2]) < last(&curves[1]) / 5.0 && last(&curves[1]) < last(&curves[0]) / 5.0);
    assert_within(curves[2][3000] / curves[2][750], 0.24, 0.26);
    assert_within(curves[1][3000] / curves[1][750], 0.48, 0.52);

    let [harmonic, doubling] = [0, 1].map(|lane| exact(&step(8, 4)[lane]));
    (10..=3000).for_each(|k| assert_within(doubling[k] / harmonic[k], 0.5, 3.0));
}

#[test]
fn minibatches() {
    let lanes = step(9, 1);
    let width =
        |lane: &Experiment| finish(expectation(lane.case(), &[100])).unwrap().squared_distance(0).sqrt();
    assert_within(width(&lanes[0]) / width(&lanes[1]), 3.8, 4.4);
    assert_within(last(&exact(&lanes[0])) / last(&exact(&lanes[1])), 15.0, 18.5);

    let [single, batched] = [0, 1].map(|lane| exact(&step(9, 2)[lane]));
    (0..=100).for_each(|k| assert_within(single[16 * k] / batched[k], 0.9, 1.25));

    let [independent, reshuffled] = [0, 1].map(|lane| means(&step(9, 3)[lane], 200));
    assert!((10..=16).all(|pass| reshuffled[64 * pass] < independent[64 * pass] / 10.0
        && reshuffled[64 * pass] < reshuffled[64 * pass - 32] / 3.0));
}

#[test]
fn averaging() {
    let runs = ensemble(&step(10, 1)[0], 200, Quantity::Gap);
    assert!(
        runs.averaged[1000].band.1 < runs.raw[1000].median && runs.raw[1000].mean > 0.5 * runs.raw[500].mean
    );

    let best = &step(10, 2)[0];
    let limit = bound(best, "sg_averaged").unwrap();
    assert!(
        ensemble(best, 100, Quantity::Gap)
            .averaged
            .iter()
            .zip(&limit)
            .all(|(summary, limit)| summary.mean < *limit)
    );
    let distance = squared_distance(&best.start, &best.problem.optimum.points[0]);
    let noise = best.problem.data().unwrap().total_squared_norm() / 40.0;
    assert_close(&[last(&limit)], &[(distance * noise / 1001.0).sqrt()], 1e-9);

    let finals: Vec<f64> =
        step(10, 3).iter().map(|lane| last(&bound(lane, "sg_averaged").unwrap()) / last(&limit)).collect();
    assert_close(&finals, &[4.0625, 1.0, 4.0625], 1e-9);
}

#[test]
fn perceptron_to_softmax() {
    let perceptron = &step(11, 1)[0];
    let (run, model) = (trace(perceptron), perceptron.problem.data().unwrap());
    for k in 0..60 {
        let row = run.row[k + 1].unwrap() as usize;
        let push = if model.margin(row, run.iterate(k)) < 1.0 { 0.3 * model.target(row) } else { 0.0 };
        assert_close(run.iterate(k + 1), &plus(run.iterate(k), push, model.row(row)), 1e-15);
    }

    let squared = &step(11, 2)[1];
    assert!(bound(squared, "gd_strongly_convex").is_some() && last(&trace(squared).gap) < 1e-3);

    let logistic = trace(&step(11, 3)[0]);
    assert!((0..150).all(|k| logistic.iterate(k) != logistic.iterate(k + 1)));

    let softmax = &step(11, 4)[0];
    assert!(
        softmax.problem.outline.outputs == 3
            && ends(softmax, 30).iter().all(|x| softmax.problem.data().unwrap().error_rate(x) < 0.15)
    );

    let separable = &step(11, 5)[0];
    let run = trace(separable);
    assert_eq!(
        (separable.problem.optimum.attainment, separable.problem.optimum.value),
        (Attainment::Never, Some(0.0))
    );
    assert!(
        last(&run.gap) < 1e-3
            && (2..2000).all(|k| squared_norm(run.iterate(k + 1)) > squared_norm(run.iterate(k)))
    );
}

#[test]
fn momentum() {
    let gaps = final_gaps(&step(12, 1));
    assert!(gaps[1] < 1e-6 * gaps[0]);

    let heavy = &step(12, 2)[0];
    let (run, taken) = (trace(heavy), anatomy(heavy, 2));
    let Detail::Momentum(carried) = &taken.details[0] else { panic!() };
    assert_close(&plus(carried, 0.75, run.iterate(1)), &plus(&[0.0; 2], 0.75, run.iterate(2)), 1e-14);
    let slopes = |direction: [f64; 2]| {
        (0..30).map(|k| dot(&heavy.problem.gradient_at(run.iterate(k)), &direction)).collect::<Vec<_>>()
    };
    let (sin, cos) = (PI / 6.0).sin_cos();
    let cancellation = |slopes: Vec<f64>| {
        slopes.iter().sum::<f64>().abs() / slopes.iter().map(|slope| slope.abs()).sum::<f64>()
    };
    assert!(cancellation(slopes([-sin, cos])) < 0.1 && cancellation(slopes([cos, sin])) > 0.99);

    let [plain, heavy] = [0, 1].map(|lane| means(&step(12, 3)[lane], 200));
    assert!(arrival(&heavy, 0.01) < arrival(&plain, 0.01) / 2.0 && last(&heavy) > 5.0 * last(&plain));

    let lanes = step(12, 4);
    let slope = |lane: &Experiment| {
        let first = plus(trace(lane).iterate(1), -1.0, &lane.start);
        (first[0] / first[1]).abs()
    };
    assert!(
        seeds(&lanes[0], 50).all(|lane| slope(&lane) < 0.1)
            && seeds(&lanes[1], 50).all(|lane| (slope(&lane) - 1.0).abs() < 1e-3)
    );
    assert!(last(&means(&lanes[1], 50)) < last(&means(&lanes[0], 50)) / 10.0);
}

#[test]
fn ten_thousand_points() {
    let lanes = step(13, 1);
    let full = [trace(&lanes[1]), trace(&lanes[2])];
    assert!(full.iter().all(|run| run.len() <= 6));
    let one_pass = ends(&Experiment { steps: 10_000, ..lanes[0].clone() }, 20);
    let problem = &lanes[0].problem;
    assert!(
        one_pass
            .iter()
            .chain(&ends(&lanes[0], 10))
            .all(|x| full.iter().all(|run| problem.gap(x) < last(&run.gap) / 5.0))
    );

    let gaps = final_gaps(&step(13, 2));
    assert!(gaps[1].max(gaps[2]) < 1e-5 && gaps[0] > 5e-4);

    let test_loss = |x: &[f64]| problem.held_out.as_ref().unwrap().mean_loss(x);
    assert_eq!(step(13, 3)[0].problem.spec, problem.spec);
    assert!(
        mean(one_pass.iter().map(|x| (test_loss(x) - test_loss(&problem.optimum.points[0])).abs())) < 0.01
    );
}

#[test]
fn variance_reduction() {
    let lanes = step(14, 1);
    let variance = |lane: Experiment| last(&trace_of(&lane, Quantity::GradientVariance).measured);
    assert!(
        seeds(&lanes[0], 10).all(|lane| variance(lane) > 0.05)
            && seeds(&lanes[1], 10).all(|lane| variance(lane) < 1e-4)
    );

    let [sgd, saga] = [0, 1].map(|lane| means(&step(14, 2)[lane], 200));
    assert!(sgd[300] > 0.7 * sgd[150] && saga[300] < 1e-6);

    assert!(step(14, 3).iter().flat_map(|lane| seeds(lane, 20)).all(|lane| last(&trace(&lane).gap) < 1e-13));

    let spread_and_bias = |step: Anatomy| {
        let alternatives = step.alternatives.unwrap();
        let reach =
            largest(alternatives.points.iter().map(|point| squared_distance(point, &alternatives.mean)));
        [reach, squared_distance(&alternatives.mean, &step.gradient_step)]
            .map(|size| (size / squared_distance(&step.from, &step.to)).sqrt())
    };
    let [spread, bias] = spread_and_bias(anatomy(&step(14, 4)[0], 20));
    assert!(spread < 0.35 && bias > 0.5);
    let svrg = &step(14, 5)[0];
    assert!(spread_and_bias(anatomy(svrg, 35))[1] < 1e-12 && trace(svrg).cost[60] == 2 * 60 + 3 * 20);
}

#[test]
fn proximal_methods() {
    let lanes = step(15, 1);
    let [prox, subgradient] =
        [0, 1].map(|lane| trace(&lanes[lane]).x.into_iter().skip(1).step_by(2).collect::<Vec<_>>());
    assert!(lanes[0].problem.optimum.points[0][1] == 0.0 && prox[10..].iter().all(|&x| x == 0.0));
    assert!(subgradient.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() > 10);

    let taken = anatomy(&step(15, 2)[0], 2);
    assert_close(&plus(&taken.unshrunk.unwrap(), -1.0, &taken.to), &[0.5 * 0.6; 2], 1e-14);

    let [prox, subgradient] = [0, 1].map(|lane| ends(&step(15, 3)[lane], 1).remove(0));
    assert!(prox[..3].iter().all(|&x| x != 0.0) && prox[3..] == [0.0; 7]);
    assert!(subgradient[3..].iter().all(|&x| x != 0.0 && x.abs() < 0.02));

    let lanes = step(15, 4);
    assert!(seeds(&lanes[0], 50).all(|lane| trace(&lane).ending.is_some()));
    assert!(seeds(&lanes[1], 50).all(|lane| last(&trace(&lane).gap) < 1e-3));
    let mut kaczmarz = with_size(&lanes[1], 1.0);
    kaczmarz.lane.method = crate::scenario::MethodSpec::Kaczmarz {};
    assert_close(&trace(&with_size(&lanes[1], 1e12)).x, &trace(&kaczmarz).x, 1e-10);
}

#[test]
fn saddles() {
    assert!(squared_norm(&ends(&step(16, 1)[0], 1)[0]) < 1e-10);

    let sides = ends(&step(16, 2)[0], 1000);
    assert!(sides.iter().all(|x| x[0].abs() > 0.8));
    assert_within(sides.iter().filter(|x| x[0] > 0.0).count() as f64, 440.0, 560.0);

    let norms = trace_of(&step(16, 3)[0], Quantity::GradientNorm).measured;
    assert!(norms[35] < 1e-3 && largest(norms[35..].iter().copied()) > 0.3 && last(&norms) > 5.0 * norms[35]);

    let lanes = step(16, 4);
    assert!(
        ends(&lanes[0], 1)[0][0] > 0.9 && ends(&lanes[1], 400).iter().filter(|x| x[0] < 0.0).count() > 260
    );
}

#[test]
fn other_randomness() {
    let lanes = step(17, 1);
    let (optimum, limit) = (
        &lanes[1].problem.optimum.points[0],
        lanes[1].problem.quadratic.as_ref().unwrap().dropout_limit(1).unwrap(),
    );
    let dropped = ends(&lanes[1], 300);
    assert_close(&[0, 1].map(|axis| mean(dropped.iter().map(|x| x[axis]))), &limit, 0.01);
    assert!(limit[1] / limit[0] > 3.0 * optimum[1] / optimum[0] && limit[1] < limit[0]);

    let plane = means(&step(17, 2)[0], 4000);
    assert_within(plane[1] / plane[0], 0.48, 0.52);
    let bowl = &step(17, 3)[0];
    let gaps = means(bowl, 2000);
    assert_within(gaps[8] / gaps[0], 0.48, 0.52);
    let mut descent = with_size(bowl, 12.0);
    descent.lane.method = crate::scenario::MethodSpec::GD;
    assert!(trace(&descent).gap[1] < 1e-30);
}
