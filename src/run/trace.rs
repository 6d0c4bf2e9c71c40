//! The record of the run that is drawn.

use super::anatomy::direction_variance;
use super::gauge::{Running, is_read_from_iterate, unseen_counterpart};
use super::{BLOW_UP, Experiment, Gauge, PART_WORK, is_in_range};
use crate::base::pace::spend;
use crate::base::packed;
use crate::code::Mistake;
use crate::method::{Halt, Swarm, definition, step_work_on};
use crate::problem::Problem;
use crate::scenario::{Quantity, StepRule};
use crate::theory::{Crossing, first_at_or_below};
use serde::{Deserialize, Serialize};

/// Its multiples spread more evenly modulo 1 than those of any other number.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
/// A run whose gap ends this many times above the problem's own scale has gone astray.
const FAR_ABOVE: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cause {
    Growth,
    /// The objective fell out of range, so it is not the step size that is at fault.
    Descent,
    /// The objective or its gradient has no value where the run went.
    Undefined,
    Halt(Halt),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ending {
    pub k: u64,
    /// Whether the step before `k` was recorded too, so that `k` is exact.
    pub is_exact: bool,
    pub cause: Cause,
}

/// Each list has one entry, or one vector, for each record.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Trace {
    pub dimension: usize,
    pub k: Vec<u64>,
    #[serde(with = "packed")]
    pub x: Vec<f64>,
    /// On a thinned run in the plane, an iterate from the steps that led to each record. Their places are
    /// irregular, so that a path that goes round and round does not seem to visit only a few directions.
    #[serde(with = "packed")]
    pub between: Vec<f64>,
    /// On a scan a pass costs more than thousands of steps, so unless the gap was asked for, the image error stands in.
    pub gap: Vec<f64>,
    pub cost: Vec<u64>,
    /// The row that led here.
    pub row: Vec<Option<u32>>,
    /// The quantity that was asked for.
    pub measured: Vec<f64>,
    /// Empty unless the lane averages.
    #[serde(with = "packed")]
    pub average_x: Vec<f64>,
    pub average_measured: Vec<f64>,
    /// The quantity's counterpart on unseen data, where it has one.
    pub unseen: Vec<f64>,
    /// ‖∇f‖, on a function that is no sum.
    pub gradient_norm: Vec<f64>,
    /// Set if the run diverged.
    pub ending: Option<Ending>,
    /// Whether it ends far above where it began, though it may never overflow.
    pub is_astray: bool,
    /// What stopped a lane of code.
    pub mistake: Option<Mistake>,
}

impl Trace {
    pub fn len(&self) -> usize {
        self.k.len()
    }

    /// Adds the records that follow these.
    pub fn append(&mut self, later: Self) {
        self.k.extend(later.k);
        self.x.extend(later.x);
        self.between.extend(later.between);
        self.gap.extend(later.gap);
        self.cost.extend(later.cost);
        self.row.extend(later.row);
        self.measured.extend(later.measured);
        self.average_x.extend(later.average_x);
        self.average_measured.extend(later.average_measured);
        self.unseen.extend(later.unseen);
        self.gradient_norm.extend(later.gradient_norm);
        self.dimension = later.dimension;
        self.ending = later.ending;
        self.is_astray = later.is_astray;
        self.mistake = later.mistake;
    }

    pub fn iterate(&self, record: usize) -> &[f64] {
        &self.x[record * self.dimension..][..self.dimension]
    }

    /// The true gap, where [`Self::gap`] may have a stand-in.
    pub fn gap_at(&self, record: usize, problem: &Problem) -> f64 {
        if !problem.outline.offers.cheap_gap { problem.gap(self.iterate(record)) } else { self.gap[record] }
    }

    /// The first record at which the measured quantity is at or below `level`.
    pub fn reaches(&self, level: f64) -> Option<Crossing> {
        first_at_or_below(&self.k, &self.measured, level)
    }

    /// The same for the averaged iterate.
    pub fn average_reaches(&self, level: f64) -> Option<Crossing> {
        first_at_or_below(&self.k, &self.average_measured, level)
    }

    /// Why typed code or a typed factor stopped the run, if either did.
    pub fn reason_for_stop(&self) -> Option<String> {
        match self.ending?.cause {
            Cause::Halt(Halt::Mistake) => self.mistake.as_ref().map(Mistake::to_string),
            Cause::Halt(Halt::BadStepSize) => {
                Some("The schedule's factor is negative, or is no finite number.".into())
            }
            _ => None,
        }
    }
}

/// The steps and gaps of all the records so far, from which the end of a run is judged.
#[derive(Default)]
struct Course {
    k: Vec<u64>,
    gap: Vec<f64>,
}

impl Course {
    fn ending_at(&self, record: usize, k: u64, cause: Cause) -> Ending {
        Ending { k, is_exact: record == 0 || self.k[record - 1] + 1 == k, cause }
    }

    /// Divergence dates from the last time that the gap was at its usual scale.
    fn growth(&self, blow_up: f64) -> Option<Ending> {
        let first = self.gap.iter().rposition(|gap| gap.abs() <= blow_up).map_or(0, |record| record + 1);
        let cause = if self.gap.last() < Some(&0.0) { Cause::Descent } else { Cause::Growth };
        self.k.get(first).map(|&k| self.ending_at(first, k, cause))
    }
}

/// Runs the lane, and sends its trace in parts as it goes.
pub async fn record(experiment: &Experiment, quantity: Quantity, send: &dyn Fn(Trace)) {
    let problem = &experiment.problem;
    let gauge = Gauge::new(experiment, quantity);
    let has_stand_in = !problem.outline.offers.cheap_gap && quantity != Quantity::Gap;
    let watched = Gauge::new(experiment, if has_stand_in { Quantity::ImageError } else { Quantity::Gap });
    let held_out = unseen_counterpart(quantity, problem).map(|unseen| Gauge::new(experiment, unseen));
    let slope = problem.outline.loss.is_none().then(|| Gauge::new(experiment, Quantity::GradientNorm));
    let mut swarm = experiment.swarm(1);
    let (mut running, mut running_of_average) = (Running::NEW, Running::NEW);
    let mut stop = None;
    let empty = || Trace { dimension: problem.dimension(), ..Trace::default() };
    let (mut part, mut course) = (empty(), Course::default());
    let (step_work, record_work) =
        (step_work_on(&experiment.lane, problem) as f64, (watched.work() + gauge.work()) as f64);
    let mut unsent_work = 0.0;
    let checkpoints = experiment.checkpoints();
    let looks_between = problem.dimension() == 2 && (checkpoints.len() as u64) <= experiment.steps;
    for (record, k) in checkpoints.into_iter().enumerate() {
        let work = (k - swarm.k()) as f64 * step_work + record_work;
        // Step sizes are sent at the end, since a search moves each of them back by one record.
        if unsent_work + work > PART_WORK && part.len() > 0 && quantity != Quantity::StepSize {
            send(std::mem::replace(&mut part, empty()));
            unsent_work = 0.0;
        }
        unsent_work += work;
        if looks_between {
            let share = (record as f64 * GOLDEN_RATIO).fract();
            swarm.advance_to(swarm.k() + (share * (k - swarm.k()) as f64) as u64).await;
            part.between.extend(swarm.iterates());
        }
        swarm.advance_to(k).await;
        let x = swarm.iterates();
        let gap = if is_in_range(x) && is_in_range(swarm.averages()) { watched.measure(x) } else { f64::NAN };
        if !gap.is_finite() {
            let is_undefined = !problem.outline.convex
                && problem.sum().is_none()
                && !x.iter().any(|entry| entry.abs() > 1e6);
            // Code is no longer run once x is huge, so an x that is no number at all did not merely grow.
            let is_spoilt =
                experiment.lane.method.code().is_some() && !x.iter().all(|entry| entry.is_finite());
            // From an ordinary value, −∞ is a pole such as log 0.
            let was_far_down = course.gap.last().is_some_and(|&last| last < -100.0);
            let cause = match gap {
                f64::NEG_INFINITY if was_far_down => Cause::Descent,
                _ if is_undefined || is_spoilt => Cause::Undefined,
                _ => Cause::Growth,
            };
            stop = Some((k, swarm.halt().map_or(cause, Cause::Halt)));
            break;
        }
        spend(watched.work()).await;
        let measured = match quantity {
            Quantity::Gap | Quantity::ImageError => gap,
            Quantity::Objective if problem.optimum.value.is_none() && !has_stand_in => gap,
            Quantity::StepSize => swarm.found_alpha().unwrap_or(swarm.next_alpha()),
            Quantity::GradientVariance => variance(experiment, &gauge, &swarm).await,
            _ => running.read(quantity, k, gauge.measure(x)),
        };
        push(&mut part, &swarm, gap, measured);
        course.k.push(k);
        course.gap.push(gap);
        if let average @ [_, ..] = swarm.averages() {
            let measured = match quantity {
                _ if !is_read_from_iterate(quantity, &experiment.lane.method) => f64::NAN,
                _ => running_of_average.read(quantity, k, gauge.measure(average)),
            };
            part.average_measured.push(measured);
        }
        if let Some(held_out) = &held_out {
            part.unseen.push(held_out.measure(x));
            spend(held_out.work()).await;
        }
        if let Some(slope) = &slope {
            part.gradient_norm.push(slope.measure(x));
            spend(slope.work()).await;
        }
        if quantity != Quantity::Gap || !swarm.averages().is_empty() {
            spend(gauge.work()).await;
        }
        if experiment.has_spent_budget(&swarm) {
            break;
        }
    }
    let blow_up = if has_stand_in {
        BLOW_UP.sqrt() * watched.measure(&experiment.start).max(1.0)
    } else {
        experiment.blow_up()
    };
    part.ending =
        course.growth(blow_up).or(stop.map(|(k, cause)| course.ending_at(course.k.len(), k, cause)));
    part.is_astray = !has_stand_in && course.gap.last() > Some(&(FAR_ABOVE * blow_up / BLOW_UP));
    part.mistake = swarm.mistake().cloned();
    let is_searched =
        matches!(experiment.lane.step, StepRule::Backtracking { .. }) || swarm.found_alpha().is_some();
    if quantity == Quantity::StepSize && is_searched && part.len() > 0 {
        // A search's α_k is known only at the next record.
        part.measured.remove(0);
        part.measured.push(f64::NAN);
    }
    send(part);
}

/// The variance of the direction that the method itself would step along.
async fn variance(experiment: &Experiment, gauge: &Gauge<'_>, swarm: &Swarm) -> f64 {
    match &experiment.lane.method {
        method if !definition(method).samples() => 0.0,
        method if is_read_from_iterate(Quantity::GradientVariance, method) => gauge.measure(swarm.iterates()),
        _ => direction_variance(experiment, swarm).await,
    }
}

fn push(trace: &mut Trace, swarm: &Swarm, gap: f64, measured: f64) {
    trace.k.push(swarm.k());
    trace.x.extend(swarm.iterates());
    trace.gap.push(gap);
    trace.cost.push(swarm.cost());
    trace.row.push(swarm.last_row().map(|row| row as u32));
    trace.measured.push(measured);
    trace.average_x.extend(swarm.averages());
}
