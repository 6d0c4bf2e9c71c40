//! The gap at which a lane ends, over a grid of step sizes and of one other setting, from coarse to fine.

use super::Experiment;
use super::sweep::gap_after;
use crate::method::{definition, refusal};
use crate::scenario::Mapped;
use libm::{log10, pow};
use serde::{Deserialize, Serialize};

/// Nodes across and up, at the finest.
pub const MAP_NODES: [usize; 2] = [65, 33];
/// The distances between nodes, from the first round to the last.
const STRIDES: [usize; 5] = [16, 8, 4, 2, 1];
/// Multiplications past which no further round is begun. The first two are always done.
const MOST_WORK: f64 = 5e9;
/// A noisy run ends anywhere in its noise ball, so its gap is the mean at this many steps of its last fifth.
const LATE_STEPS: u64 = 16;
const MOST_MOMENTUM: f64 = 0.99;
const MOST_BATCH: usize = 256;

/// All that decides a map.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub mapped: Mapped,
    /// The least and the greatest step size, between which the nodes are spread geometrically.
    pub sizes: (f64, f64),
    most_batch: f64,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub place: [usize; 2],
    /// Of its round.
    pub stride: usize,
}

/// In the order in which they are computed.
pub fn map_nodes() -> impl Iterator<Item = Node> {
    STRIDES.into_iter().flat_map(|stride| {
        let [columns, rows] = MAP_NODES.map(|count| (0..count).step_by(stride));
        let places = rows.flat_map(move |row| columns.clone().map(move |column| [column, row]));
        let is_new = move |place: &[usize; 2]| {
            stride == STRIDES[0] || place.iter().any(|index| index % (2 * stride) != 0)
        };
        places.filter(is_new).map(move |place| Node { place, stride })
    })
}

pub fn is_noisy(experiment: &Experiment) -> bool {
    let problem = &experiment.problem;
    definition(&experiment.lane.method).samples() && (problem.sum().is_some() || problem.added_noise() > 0.0)
}

fn late_steps(experiment: &Experiment) -> Vec<u64> {
    let (steps, count) = (experiment.steps, if is_noisy(experiment) { LATE_STEPS } else { 1 });
    (0..count).rev().map(|back| steps - back * steps / (5 * LATE_STEPS)).collect()
}

impl Grid {
    pub fn new(mapped: Mapped, sizes: (f64, f64), experiment: &Experiment) -> Self {
        let rows = experiment.problem.sum().map_or(MOST_BATCH, |sum| sum.count());
        Self { mapped, sizes, most_batch: rows.clamp(16, MOST_BATCH) as f64 }
    }

    /// The top of the upright axis, which begins at 0: the momentum, or log₁₀ of the batch.
    pub fn top(&self) -> f64 {
        if self.mapped == Mapped::Batch { log10(self.most_batch) } else { MOST_MOMENTUM }
    }

    /// The setting at a height on that axis.
    pub fn value_at(&self, height: f64) -> f64 {
        if self.mapped == Mapped::Batch { libm::exp10(height).round() } else { height }
    }

    /// `experiment` with the settings of a node. Its own do not matter.
    pub fn trial(&self, experiment: &Experiment, place: [usize; 2]) -> Experiment {
        let [across, up] = [0, 1].map(|axis| place[axis] as f64 / (MAP_NODES[axis] - 1) as f64);
        let mut lane = experiment.lane.clone();
        lane.step = lane.step.with_size(self.sizes.0 * pow(self.sizes.1 / self.sizes.0, across));
        let field = self.mapped.field_of(&lane);
        for setting in lane.method.settings().iter_mut().filter(|setting| Some(setting.field) == field) {
            setting.set(self.value_at(up * self.top())).ok();
        }
        experiment.with_lane(lane)
    }

    /// Multiplications for a node, on average.
    pub fn node_work(&self, experiment: &Experiment) -> f64 {
        let rows = [0, 8, 16, 24, 32];
        let work = |row| {
            self.trial(experiment, [0, row]).stepping_work()
                + late_steps(experiment).len() as f64 * experiment.problem.gap_work() as f64
        };
        rows.into_iter().map(work).sum::<f64>() / rows.len() as f64
    }

    /// How many of the first nodes are computed: those of as many whole rounds as can be afforded.
    pub fn node_count(&self, experiment: &Experiment) -> usize {
        let up_to = |stride: usize| MAP_NODES.iter().map(|count| (count - 1) / stride + 1).product::<usize>();
        let work = self.node_work(experiment);
        let affordable = STRIDES.into_iter().map(up_to).rfind(|&count| count as f64 * work <= MOST_WORK);
        affordable.unwrap_or(0).max(up_to(STRIDES[1]))
    }

    /// +∞ if the run diverges, and NaN if it is past a limit.
    pub async fn gap_at(&self, experiment: &Experiment, place: [usize; 2], blow_up: f64) -> f64 {
        let mut trial = self.trial(experiment, place);
        if refusal(&trial.lane, &trial.problem.outline).is_some() {
            return f64::NAN;
        }
        // Each of these methods has a known cost, so its steps alone keep it to the budget.
        trial.budget = None;
        let (mut swarm, steps, mut sum) = (trial.swarm(1), late_steps(&trial), 0.0);
        for &k in &steps {
            sum += gap_after(&trial, &mut swarm, k, blow_up).await.unwrap_or(f64::INFINITY);
        }
        sum / steps.len() as f64
    }
}
