//! Many runs of a lane. They advance together from one checkpoint to the next, where
//! they are summarised, so memory holds one state for each run and no histories.

use super::gauge::{Running, is_read_from_iterate};
use super::{BLOW_UP, Experiment, Gauge, PART_WORK};
use crate::base::pace::{SLICE, spend};
use crate::base::packed;
use crate::code::Mistake;
use crate::scenario::Quantity;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The cloud keeps this many points over all checkpoints, from at most `CLOUD_RUNS` runs.
const CLOUD_POINTS: usize = 1_000_000;
const CLOUD_RUNS: usize = 1000;

/// The runs whose own values are kept, to be drawn one by one.
const KEPT_RUNS: usize = 16;

/// What is wanted of the runs.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Gathering {
    pub runs: usize,
    pub quantity: Quantity,
    /// The two unknowns in which the cloud is drawn.
    pub axes: [usize; 2],
}

/// A run that has overflowed counts as +∞ in the quantiles, and is left out of the mean.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Summary {
    pub mean: f64,
    pub median: f64,
    /// The 10% and 90% quantiles.
    pub band: (f64, f64),
}

impl Summary {
    const ABSENT: Self = Self { mean: f64::NAN, median: f64::NAN, band: (f64::NAN, f64::NAN) };
}

#[derive(Default, Serialize, Deserialize)]
pub struct Ensemble {
    /// One for each checkpoint so far.
    pub raw: Vec<Summary>,
    /// Empty unless the lane averages.
    pub averaged: Vec<Summary>,
    pub diverged: usize,
    /// What stopped every run of a lane of code. One run's mistake is enough.
    pub mistake: Option<Mistake>,
    pub cloud_runs: usize,
    #[serde(with = "packed")]
    cloud: Vec<[f64; 2]>,
    /// The first runs' values, checkpoint by checkpoint.
    #[serde(with = "packed")]
    kept: Vec<f64>,
}

/// Some of the runs at one checkpoint, in their order.
#[derive(Default, Serialize, Deserialize)]
pub struct Reading {
    /// Empty where the iterates do not settle the quantity.
    #[serde(with = "packed")]
    values: Vec<f64>,
    /// `None` unless the lane averages.
    of_averages: Option<Vec<f64>>,
    #[serde(with = "packed")]
    cloud: Vec<[f64; 2]>,
    /// Those that have overflowed and, at the end, those that have grown too far.
    diverged: usize,
    /// With this, there is nothing else.
    mistake: Option<Mistake>,
}

impl Reading {
    /// Adds the runs that follow these.
    pub fn join(&mut self, later: Self) {
        self.values.extend(later.values);
        if let Some((own, later)) = self.of_averages.as_mut().zip(later.of_averages) {
            own.extend(later);
        }
        self.cloud.extend(later.cloud);
        self.diverged += later.diverged;
    }
}

impl Ensemble {
    /// The first `cloud_runs` iterates at a checkpoint, in the two unknowns that are drawn.
    pub fn cloud(&self, record: usize) -> &[[f64; 2]] {
        self.cloud.get(record * self.cloud_runs..(record + 1) * self.cloud_runs).unwrap_or_default()
    }

    pub fn kept_runs(&self) -> usize {
        self.kept.len().checked_div(self.raw.len()).unwrap_or(0)
    }

    /// One for each checkpoint, for a run below [`Self::kept_runs`].
    pub fn values_of(&self, run: usize) -> impl Iterator<Item = f64> {
        self.kept.iter().copied().skip(run).step_by(self.kept_runs())
    }

    /// Adds the checkpoint that `reading` has for all the runs. `keys` is room to work in.
    pub fn take_in(&mut self, reading: Reading, keys: &mut Vec<i64>) {
        self.diverged = reading.diverged;
        if reading.mistake.is_some() {
            self.mistake = reading.mistake;
            return;
        }
        let mut summary =
            |values: &[f64]| if values.is_empty() { Summary::ABSENT } else { summarise(values, keys) };
        self.raw.push(summary(&reading.values));
        self.averaged.extend(reading.of_averages.map(|values| summary(&values)));
        self.kept.extend(reading.values.iter().take(KEPT_RUNS));
        self.cloud_runs = reading.cloud.len();
        self.cloud.extend(reading.cloud);
    }

    /// Adds the checkpoints that follow these.
    pub fn append(&mut self, later: Self) {
        self.raw.extend(later.raw);
        self.averaged.extend(later.averaged);
        self.cloud.extend(later.cloud);
        self.kept.extend(later.kept);
        self.cloud_runs = self.cloud_runs.max(later.cloud_runs);
        self.diverged = later.diverged;
        self.mistake = later.mistake;
    }
}

/// Runs them all, and sends their ensemble in parts.
pub async fn gather(experiment: &Experiment, gathering: Gathering, send: &dyn Fn(Ensemble)) {
    let work =
        gathering.runs as f64 * (experiment.stepping_work() + experiment.measuring_work(gathering.quantity));
    let records_in_part = (experiment.checkpoints().len() as f64 * PART_WORK / work) as usize;
    let (mut part, mut keys) = (None::<Ensemble>, vec![]);
    let mut take_in = |reading| {
        part.get_or_insert_default().take_in(reading, &mut keys);
        part.take_if(|part| part.raw.len() >= records_in_part).map(send);
    };
    measure_runs(experiment, gathering, 0..gathering.runs, &mut take_in).await;
    part.map(send);
}

/// Steps a `share` of the runs, and reads them at each checkpoint.
pub async fn measure_runs(
    experiment: &Experiment,
    gathering: Gathering,
    share: Range<usize>,
    send: &mut dyn FnMut(Reading),
) {
    let Gathering { runs, quantity, axes } = gathering;
    // Without summaries the runs still make a cloud, and the gap tells which of them overflow.
    let has_summaries = is_read_from_iterate(quantity, &experiment.lane.method);
    let gauge = Gauge::new(experiment, if has_summaries { quantity } else { Quantity::Gap });
    let gap_gauge = Gauge::new(experiment, Quantity::Gap);
    let (dimension, count, checkpoints) = (experiment.start.len(), share.len(), experiment.checkpoints());
    let cloud_runs =
        runs.min(CLOUD_RUNS).min(CLOUD_POINTS / checkpoints.len()).saturating_sub(share.start).min(count);
    let mut swarm = experiment.swarm_of(share.clone()).await;
    // A run that starts far out has a larger scale of its own to diverge from.
    let first_gaps = if experiment.start_spread > 0.0 {
        measure_all(&gap_gauge, swarm.iterates(), count).await
    } else {
        vec![0.0; count]
    };
    let (mut running, mut running_of_averages) = (vec![Running::NEW; count], vec![Running::NEW; count]);
    let as_wanted = |k: u64, mut values: Vec<f64>, running: &mut [Running]| {
        if matches!(quantity, Quantity::MinSquaredGradient | Quantity::MeanSquaredGradient) {
            for (value, running) in values.iter_mut().zip(running) {
                // At k = 0 there is no value, which is +∞ here.
                *value = running.read(quantity, k, *value).min(f64::INFINITY);
            }
        }
        if has_summaries { values } else { vec![] }
    };
    let mut diverged = 0;
    for (record, &k) in checkpoints.iter().enumerate() {
        swarm.advance_to(k).await;
        if let Some(mistake) = swarm.mistake() {
            return send(Reading { mistake: Some(mistake.clone()), diverged, ..Reading::default() });
        }
        let values = measure_all(&gauge, swarm.iterates(), count).await;
        diverged = values.iter().filter(|value| **value == f64::INFINITY).count();
        let of_averages = match swarm.averages() {
            [] => None,
            averages => {
                Some(as_wanted(k, measure_all(&gauge, averages, count).await, &mut running_of_averages))
            }
        };
        let drawn = &swarm.iterates()[..cloud_runs * dimension];
        let cloud = match (dimension, axes) {
            (2, [0, 1]) => drawn.as_chunks().0.to_vec(),
            _ => drawn.chunks_exact(dimension).map(|x| [x[axes[0]], x[axes[1]]]).collect(),
        };
        let is_last = record + 1 == checkpoints.len() || experiment.has_spent_budget(&swarm);
        if is_last {
            let (last_gaps, blow_up) =
                (measure_all(&gap_gauge, swarm.iterates(), count).await, experiment.blow_up());
            let has_diverged = |(last, first): &(&f64, &f64)| {
                last.is_infinite() || last.abs() > blow_up.max(BLOW_UP * first.abs())
            };
            diverged = last_gaps.iter().zip(&first_gaps).filter(has_diverged).count();
        }
        send(Reading {
            values: as_wanted(k, values, &mut running),
            of_averages,
            cloud,
            diverged,
            mistake: None,
        });
        spend(20 * count).await;
        if is_last {
            break;
        }
    }
}

async fn measure_all(gauge: &Gauge<'_>, iterates: &[f64], runs: usize) -> Vec<f64> {
    let (dimension, mut all) = (iterates.len() / runs, vec![0.0; runs]);
    let together = (SLICE / gauge.work()).max(1);
    for (values, iterates) in all.chunks_mut(together).zip(iterates.chunks(together * dimension)) {
        gauge.measure_each(iterates, values);
        spend(values.len() * gauge.work()).await;
    }
    all
}

/// Maps a float's bits to an integer of the same order, and back. Integers are quicker to select among.
fn reorder(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

pub(super) fn summarise(values: &[f64], keys: &mut Vec<i64>) -> Summary {
    let finite = values.iter().filter(|value| value.is_finite());
    let (total, count) = finite.fold((0.0, 0_u32), |(total, count), value| (total + value, count + 1));
    keys.clear();
    keys.extend(values.iter().map(|value| reorder(value.to_bits() as i64)));
    let last = keys.len() - 1;
    let middle = last / 2;
    let margin = last / 10;
    let (below, &mut lower_middle, above) = keys.select_nth_unstable(middle);
    let upper_middle = if last % 2 == 1 { above.iter().min().copied() } else { None };
    let low = if margin < below.len() { *below.select_nth_unstable(margin).1 } else { lower_middle };
    let high = match above.len().checked_sub(margin + 1) {
        Some(place) => *above.select_nth_unstable(place).1,
        None => lower_middle,
    };
    let value = |key: i64| f64::from_bits(reorder(key) as u64);
    Summary {
        mean: total / f64::from(count),
        median: value(lower_middle).midpoint(value(upper_middle.unwrap_or(lower_middle))),
        band: (value(low), value(high)),
    }
}
