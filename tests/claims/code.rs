//! What the lesson on schedules, and the steps that hold code, say of their runs.

use super::*;
use crate::catalog::method_name;
use crate::lesson::Kind;
use crate::scenario::{Code, StepRule};

fn with_rule(lane: &Experiment, step: StepRule) -> Experiment {
    let mut lane = lane.clone();
    lane.lane.step = step;
    lane
}

fn on_problem(lane: &Experiment, description: serde_json::Value) -> Experiment {
    Experiment { problem: problem(&description), ..lane.clone() }
}

#[test]
fn schedules() {
    let step = |name| step("schedules", name);
    let end = |lane: &Experiment| last(&exact(lane));
    let level = |alpha: f64| [0.5, 1.0].map(|h| alpha * 0.25 / (2.0 * (2.0 - alpha * h))).iter().sum::<f64>();
    let lanes = step("cut-the-step");
    assert_close(&[exact(&lanes[0])[50], end(&lanes[1])], &[level(0.5), level(0.05)], 2e-5);
    assert_close(&[level(0.5), 10.0 * level(0.05)], &[0.077, 0.064], 4e-4);
    assert_within(estimated("schedules", "cut-the-step"), 11.5, 12.5);

    let lanes = step("too-soon");
    assert!(end(&lanes[1]) > 300.0 * end(&lanes[0]) && level(0.5) > 100.0 * level(0.005));
    assert!(exact(&lanes[1]).is_sorted_by(|a, b| a > b));
    assert_close(&[(0..200).map(|k| lanes[1].step_sizes().at(k)).sum()], &[2.0], 0.005);

    let lane = &step("cut-it-yourself")[0];
    let constants: Vec<f64> = (1..1000).map(|size| end(&with_size(lane, f64::from(size) / 1000.0))).collect();
    assert!(smallest(constants.iter().copied()) > 0.008);
    assert_within(exact(lane)[20] / level(0.5), 1.0, 1.05);

    let lanes = step("cosine");
    let blue = exact(&lanes[0]);
    assert!(exact(&lanes[1])[100] > blue[100] && blue[100] < 1.01 * level(0.15));
    assert!(end(&lanes[1]) < smallest(constants).min(end(&lanes[0])));
    assert_within(end(&lanes[2]) / end(&lanes[1]), 0.7, 0.95);

    let lane = &step("your-own")[0];
    let flatter =
        on_problem(lane, serde_json::json!({ "kind": "noisy_quadratic", "condition": 20, "noise": 0.5 }));
    for factor in ["0.98**k", "min(1, 8/(k + 1))"] {
        assert!(end(&with_rule(lane, StepRule::formula(0.5, factor))) < 0.0033);
        assert!(end(&with_rule(&flatter, StepRule::formula(0.5, factor))) > 10.0 * end(&flatter));
    }

    let lanes = step("warm-up");
    let (bold, warm) = (trace(&lanes[0]), last(&trace(&lanes[2]).gap));
    assert!(bold.iterate(1) == [-12.0] && bold.ending.is_some() && warm < 1e-15);
    for size in 1..100 {
        let run = trace(&with_size(&lanes[1], f64::from(size) / 100.0));
        // A lucky first step may land near the minimiser.
        assert!(
            run.ending.is_some() || run.iterate(1)[0].abs() < 0.01 || last(&run.gap) > 1e3 * warm,
            "{size}"
        );
    }
    assert!(seeds(&step("rise-then-fall")[0], 20).all(|lane| last(&trace(&lane).gap) < 0.05));
}

#[test]
fn extended_kaczmarz() {
    let lanes = step("inconsistent-systems", "extended-kaczmarz");
    assert_eq!(method_name(&lanes[1].lane, &lanes[1].problem.outline), "Extended Kaczmarz");
    assert_eq!(sketched("inconsistent-systems", "extended-kaczmarz"), Trend::Straight);
    let mut swarm = lanes[1].swarm(1);
    finish(swarm.advance_to(40));
    let (model, best) = (lanes[1].problem.data().unwrap(), &lanes[1].problem.optimum.points[0]);
    let misses: Vec<f64> = (0..10).map(|row| -model.residual(row, best)).collect();
    assert_close(swarm.typed().unwrap().variables()[0].1.entries(), &misses, 1e-9);
}

#[test]
fn fista() {
    let lanes = step("proximal-methods", "fista");
    assert_eq!(method_name(&lanes[1].lane, &lanes[1].problem.outline), "FISTA");
    assert!(0.08 * lanes[0].problem.constants.smoothness.unwrap() <= 1.0);
    let [plain, fast] = [0, 1].map(|lane| trace(&lanes[lane]));
    assert!(plain.gap.is_sorted_by(|a, b| a > b) && !fast.gap.is_sorted_by(|a, b| a >= b));
    assert!(100.0 * last(&fast.gap) < last(&plain.gap) && fast.cost == plain.cost);
    let distance = squared_distance(&lanes[1].start, &lanes[1].problem.optimum.points[0]);
    assert!((1..=200).all(|k| fast.gap[k] <= 2.0 * distance / (0.08 * ((k + 1) * (k + 1)) as f64)));

    let round =
        serde_json::json!({ "kind": "regression", "count": 60, "features": 10, "noise": 0.3, "l1": 0.02 });
    let [plain, fast] =
        [0, 1].map(|lane| trace(&with_size(&on_problem(&lanes[lane], round.clone()), 0.4)).gap[40]);
    assert!(plain < fast, "{plain} {fast}");
}

/// The learner's lane, with the solution changed as the explanation suggests.
fn altered(lesson: &str, name: &str, from: &str, to: &str) -> Experiment {
    let place = place(lesson, name);
    let Kind::Code(code_task) = &place.current().task.as_ref().unwrap().kind else { panic!() };
    let [setup, step] = [crate::code::Section::Setup, crate::code::Section::Step]
        .map(|section| code_task.solution.source(section));
    assert!(step.contains(from));
    super::step(lesson, name).pop().unwrap().with_code(Code::new(setup, &step.replace(from, to)))
}

#[test]
fn what_the_exercises_suggest_trying() {
    assert!(trace(&altered("fitting-a-line", "write-gradient-descent", "-", "+")).gap.is_sorted());

    let mut heavy_ball = step("momentum", "write-momentum").remove(0);
    heavy_ball.lane.method = crate::scenario::MethodSpec::Sgd { batch: 1, momentum: 0.75, nesterov: false };
    let at_x = altered("momentum", "write-momentum", "x + beta*v, draw()", "x, draw()");
    assert_close(&trace(&at_x).x, &trace(&heavy_ball).x, 1e-12);

    let unshared = means(&altered("svrg", "write-svrg", "grad(snap, i)", "grad(snap, draw())"), 100);
    assert!(
        unshared[200] > 0.5 * unshared[100]
            && unshared[200] > 1e3 * last(&means(&step("svrg", "write-svrg")[1], 100))
    );

    let early =
        altered("variance-reduction", "write-saga", "(new - T[i] + average)", "((new - T[i])/n + average)");
    let mut sag = step("variance-reduction", "write-saga").remove(0);
    sag.lane.method = crate::scenario::MethodSpec::Sag { table: Default::default() };
    assert_close(&trace(&early).x, &trace(&sag).x, 1e-12);

    let unstopped = trace(&altered(
        "proximal-methods",
        "write-the-prox",
        "maximum(abs(v) - alpha*tau, 0)",
        "abs(v) - alpha*tau",
    ));
    assert!(!unstopped.x.contains(&0.0));
}
