//! Everything that a figure may draw from, at one moment.

use super::ink::{Point, Style};
use super::{Contours, MapAxes, Plane};
use crate::problem::Problem;
use crate::run::{Anatomy, Ensemble, Experiment, Inspection, SweepPoint, Trace};
use crate::scenario::{Scenario, Window};
use crate::theory::Prediction;

pub struct Scene<'a> {
    pub scenario: &'a Scenario,
    pub problem: &'a Problem,
    pub plane: &'a Plane,
    pub window: Window,
    pub contours: &'a Contours,
    pub lanes: Vec<LaneScene<'a>>,
    /// The pinned experiments, at their ends.
    pub pins: Vec<Scene<'a>>,
    /// The final gaps at the map's first nodes.
    pub map: &'a [f64],
    /// Of the focused lane. It may lag behind a moving playhead.
    pub inspection: &'a Inspection,
    /// Whether the run beyond the playhead is sketched in.
    pub shows_future: bool,
    pub style: Style,
}

impl Scene<'_> {
    /// Of a list with an entry for each of a lane's records, the part that may be seen. An axis that
    /// was fitted to the rest would give a hidden run away.
    pub fn visible<'v, T>(&self, lane: &LaneScene, values: &'v [T]) -> &'v [T] {
        if self.shows_future { values } else { &values[..values.len().min(lane.position as usize + 1)] }
    }

    pub fn map_axes(&self) -> Option<MapAxes> {
        MapAxes::of(&self.scenario.view, &self.lanes.iter().map(|lane| lane.experiment).collect::<Vec<_>>())
    }

    /// The last iterate that may be seen.
    pub fn last_visible<'l>(&self, lane: &'l LaneScene) -> Option<&'l [f64]> {
        Some(lane.trace.iterate(self.visible(lane, &lane.trace.k).len().checked_sub(1)?))
    }

    pub fn is_seen_to_diverge(&self, lane: &LaneScene) -> bool {
        self.shows_future && lane.trace.ending.is_some()
    }
}

pub struct LaneScene<'a> {
    pub index: usize,
    pub name: &'a str,
    pub experiment: &'a Experiment,
    pub checkpoints: &'a [u64],
    pub trace: &'a Trace,
    pub ensemble: &'a Ensemble,
    pub prediction: &'a Prediction,
    pub sweep: &'a [SweepPoint],
    pub sweep_span: (f64, f64),
    pub anatomy: &'a Option<Anatomy>,
    /// The playhead among the checkpoints; a fraction is a step in flight.
    pub position: f64,
}

impl LaneScene<'_> {
    /// The last record at or before the playhead.
    pub fn record(&self) -> Option<usize> {
        Some((self.position as usize).min(self.trace.len().checked_sub(1)?))
    }

    /// How many records lie at or before the playhead.
    pub fn known_records(&self) -> usize {
        self.record().map_or(0, |record| record + 1)
    }

    /// The records on either side of the playhead, and how far it has glided between them.
    pub fn glide(&self, records: usize) -> Option<(usize, usize, f64)> {
        let from = (self.position as usize).min(records.checked_sub(1)?);
        let t = if from + 1 < records { self.position - from as f64 } else { 0.0 };
        Some((from, if t > 0.0 { from + 1 } else { from }, t * t * (3.0 - 2.0 * t)))
    }

    /// A curve of one point for each record, split at the playhead into its past and its future.
    pub fn split(&self, curve: &[Point]) -> (Vec<Point>, Vec<Point>) {
        let Some((from, to, t)) = self.glide(curve.len()) else { return (vec![], vec![]) };
        let glided = |axis: usize| curve[from][axis] + t * (curve[to][axis] - curve[from][axis]);
        let now = [if t == 0.0 { curve[from] } else { [0, 1].map(glided) }];
        ([&curve[..=from], &now].concat(), [&now, &curve[from + 1..]].concat())
    }

    /// The vector at the playhead, out of one for each record.
    pub fn vector_now(&self, vectors: &[f64]) -> Option<Vec<f64>> {
        let dimension = self.trace.dimension.max(1);
        let (from, to, t) = self.glide(vectors.len() / dimension)?;
        // The run did not go straight from one thinned record to the next.
        let t = if self.trace.k[to] == self.trace.k[from] + 1 { t } else { 0.0 };
        let entry = |j| {
            vectors[from * dimension + j] + t * (vectors[to * dimension + j] - vectors[from * dimension + j])
        };
        Some((0..dimension).map(entry).collect())
    }

    pub fn iterate_now(&self) -> Option<Vec<f64>> {
        self.vector_now(&self.trace.x)
    }

    /// The rows of the step that is being examined, is in flight, or has just landed.
    pub fn lit_rows(&self) -> Vec<usize> {
        match (self.anatomy, self.glide(self.trace.len())) {
            (Some(anatomy), _) => anatomy.rows.iter().copied().take(200).collect(),
            (None, Some((_, to, _))) => self.trace.row[to].map(|row| row as usize).into_iter().collect(),
            (None, None) => vec![],
        }
    }
}
