//! Helpers that the unit tests share, and the tests that cut across modules.

mod compatibility;
mod robustness;

use crate::base::pace::finish;
use crate::base::random::{Purpose, Random};
use crate::compute::{Compute, jobs};
use crate::import::{Corrections, Imported, Sheet};
use crate::lab::{Action, open_file};
use crate::lesson::Lesson;
use crate::problem::Problem;
use crate::run::{Ensemble, Experiment, Gathering, Trace};
use crate::scenario::Checked;
use crate::scenario::{Quantity, Scenario};
use crate::service::WriteHandout;
use proptest::prelude::{Strategy, any, prop, prop_oneof};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use std::rc::Rc;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20_261_220), failure_persistence: None, ..Config::default() }
}

pub fn lane(method: Value, size: f64, order: &str) -> Value {
    let method = if method.is_string() { json!({ "kind": method }) } else { method };
    json!({ "method": method, "step": { "kind": "constant", "size": size }, "order": { "kind": order } })
}

/// `base` with the fields of `changes` put in.
pub fn with(mut base: Value, changes: Value) -> Value {
    base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    base
}

pub fn code(setup: &str, step: &str) -> Value {
    json!({ "kind": "code", "setup": setup, "step": step })
}

pub fn scenario_json(problem: &Value, start: &[f64], steps: u64, lane: Value) -> Value {
    let scenario = json!({ "version": 1, "problem": problem, "steps": steps, "lanes": [lane] });
    if start.is_empty() { scenario } else { with(scenario, json!({ "start": start })) }
}

pub fn solved(scenario: &Scenario) -> Rc<Problem> {
    Rc::new(finish(Problem::build(&scenario.problem)))
}

/// An empty `start` stands for the default.
pub fn experiment(problem: &Value, start: &[f64], steps: u64, lane: Value) -> Experiment {
    let scenario = crate::admit::open_value(scenario_json(problem, start, steps, lane)).unwrap();
    Experiment::new(&scenario, &solved(&scenario), 0)
}

pub fn problem(description: &Value) -> Rc<Problem> {
    experiment(description, &[], 1, lane(json!("gd"), 1.0, "uniform")).problem
}

pub fn trace_of(experiment: &Experiment, quantity: Quantity) -> Trace {
    finish(jobs::trace(&Compute::default(), experiment, quantity).fold(Trace::append))
}

pub fn opened(file: &[u8]) -> Checked<Action> {
    finish(open_file(&Compute::default(), "file", Rc::new(file.into())))
}

pub fn imported(file: Vec<u8>, corrections: Corrections) -> Checked<Imported> {
    finish(Imported::guessed(String::new(), finish(Sheet::read(Rc::new(file), corrections))?))
}

pub fn handout(lesson: &Rc<Lesson>) -> String {
    let parts = Compute::default().ask((), WriteHandout(lesson.clone()));
    finish(parts.fold(|whole: &mut String, part| *whole += &part))
}

pub fn trace(experiment: &Experiment) -> Trace {
    trace_of(experiment, Quantity::Gap)
}

pub fn ensemble(experiment: &Experiment, runs: usize, quantity: Quantity) -> Ensemble {
    let gathering = Gathering { runs, quantity, axes: [0, 0] };
    finish(jobs::ensemble(&Compute::default(), experiment, gathering).fold(Ensemble::append))
}

pub fn normals(seed: u32, count: usize) -> Vec<f64> {
    let mut random = Random::new(seed, 77, Purpose::TrainingData);
    (0..count).map(|_| random.normal()).collect()
}

pub fn table(loss: &str, rows: Value, targets: Value) -> Value {
    json!({ "kind": "table", "loss": loss, "rows": rows, "targets": targets })
}

pub fn random_table(seed: u32, loss: &str, count: usize, columns: usize) -> Value {
    let entries = normals(seed, count * (columns + 1));
    let (rows, noise) = entries.split_at(count * columns);
    let label = |index: usize| match loss {
        "squared" => noise[index],
        "softmax" => (index % 3) as f64,
        _ => (noise[index] + rows[index * columns]).signum(),
    };
    table(loss, json!(rows.chunks(columns).collect::<Vec<_>>()), (0..count).map(label).collect())
}

#[track_caller]
pub fn assert_close(got: &[f64], want: &[f64], tolerance: f64) {
    let is_close = |(got, want): (&f64, &f64)| (got - want).abs() <= tolerance * (1.0 + want.abs());
    assert!(got.len() == want.len() && got.iter().zip(want).all(is_close), "{got:?} against {want:?}");
}

/// A sample with some of its bytes changed, dropped or repeated.
pub fn damaged(sample: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"0129.,;-e\"{}[]():\n\t x"[..])];
    prop::collection::vec((any::<prop::sample::Index>(), 0..4, byte), 0..5).prop_map(move |changes| {
        let mut bytes = sample.clone();
        for (place, kind, byte) in changes {
            let place = place.index(bytes.len() + 1);
            match kind {
                0 => bytes.truncate(place),
                1 => bytes.insert(place, byte),
                _ => drop(bytes.splice(place..bytes.len().min(place + 1), (kind == 2).then_some(byte))),
            }
        }
        bytes
    })
}
