//! What each built-in lesson says of its runs. A claim about chance is tested on many runs or exactly.

mod applications;
mod brute_force;
mod code;
mod course;
mod descent;
mod exercises;
mod formulas;
mod learning;
mod less_variance;
mod noise;
mod reading;
mod sampling;
mod statistics;
mod structure;

use crate::base::pace::finish;
use crate::base::vector::{dot, largest, mean, plus, smallest, squared_distance, squared_norm};
use crate::lab::Place;
use crate::lesson::{Answer, Trend, built_in};
use crate::method::Detail;
use crate::problem::Attainment;
use crate::run::{Anatomy, Experiment, dissect};
use crate::scenario::{ProblemSpec, Quantity};
use crate::service::{true_trend, true_value, verdict};
use crate::testing::*;
use crate::theory::{expectation, theorems};
use serde_json::{Value, json};
use std::f64::consts::PI;

fn place(lesson: &str, step: &str) -> Place {
    Place::named(lesson, Some(step)).unwrap()
}

/// The lanes of a step.
fn step(lesson: &str, step: &str) -> Vec<Experiment> {
    let scenario = &place(lesson, step).current().scenario.clone();
    let problem = solved(scenario);
    (0..scenario.lanes.len()).map(|lane| Experiment::new(scenario, &problem, lane)).collect()
}

/// The lanes of a step, with some of its scenario's fields changed.
fn varied(lesson: &str, name: &str, changes: &[(&str, Value)]) -> Vec<Experiment> {
    let mut description = place(lesson, name).current().scenario.to_json();
    for (path, value) in changes {
        let slot = path.split('.').fold(&mut description, |inner, key| match key.parse::<usize>() {
            Ok(index) => &mut inner[index],
            Err(_) => &mut inner[key],
        });
        *slot = value.clone();
    }
    description.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    let scenario = crate::scenario::Scenario::from_json(description).unwrap();
    let problem = solved(&scenario);
    (0..scenario.lanes.len()).map(|lane| Experiment::new(&scenario, &problem, lane)).collect()
}

fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn lasting(lane: &Experiment, steps: u64) -> Experiment {
    Experiment { steps, budget: None, ..lane.clone() }
}

fn last(values: &[f64]) -> f64 {
    values[values.len() - 1]
}

fn final_gaps(lanes: &[Experiment]) -> Vec<f64> {
    lanes.iter().map(|lane| last(&trace(lane).gap)).collect()
}

fn exact(lane: &Experiment) -> Vec<f64> {
    finish(expectation(lane.case(), &lane.checkpoints())).unwrap().gap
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
    Some(finish(theorem.values(&lane.checkpoints())))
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

/// The true value of a step's estimate.
fn estimated(lesson: &str, step: &str) -> f64 {
    finish(verdict(place(lesson, step).current(), &Answer::Estimate(0.0))).measured.unwrap()
}

/// The trend of a lane's leading curve.
fn trend(lesson: &str, step: &str, lane: usize) -> Trend {
    finish(true_trend(&place(lesson, step).current().scenario, lane)).unwrap()
}

/// The trend that a step's sketch must have.
fn sketched(lesson: &str, step: &str) -> Trend {
    finish(verdict(place(lesson, step).current(), &Answer::Sketch(Default::default()))).trend.unwrap()
}

/// A live value at the end of a step's run.
fn shown(lesson: &str, step: &str, value: &str) -> f64 {
    let value = crate::lesson::Expression::read(value).unwrap();
    finish(true_value(&place(lesson, step).current().scenario, &value)).unwrap()
}
