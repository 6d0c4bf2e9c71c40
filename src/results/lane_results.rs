//! All that is computed for one lane.

use super::shown::{Shown, ShownLane};
use super::slot::{Change, Resumable, Slot};
use crate::compute::{Compute, Stream, jobs};
use crate::plot::plotted_quantity;
use crate::run::{Anatomy, Ensemble, Experiment, Gathering, SweepPoint, Trace};
use crate::scenario::{Panel, Quantity};
use crate::theory::{Prediction, Target, Wanted, predict};

/// Multiplications in a job whose result a dragging hand can wait for, while the last one stays on screen.
const QUICK_WORK: f64 = 4e8;

#[derive(Default)]
pub struct LaneResults {
    pub trace: Slot<(Experiment, Quantity), Trace>,
    pub ensemble: Slot<(Experiment, Gathering), Ensemble>,
    pub anatomy: Slot<(Experiment, u64), Option<Anatomy>>,
    pub prediction: Slot<(Experiment, Wanted), Prediction>,
    pub sweep: Slot<(Experiment, (f64, f64)), Vec<SweepPoint>>,
}

/// Whether the one's records can be drawn on the other's axes.
fn has_same_records(old: &Experiment, new: &ShownLane) -> bool {
    old.problem.dimension() == new.experiment.problem.dimension() && old.checkpoints() == new.checkpoints
}

impl LaneResults {
    pub(super) fn follow(&mut self, compute: &Compute, shown: &Shown, lane: &ShownLane, is_dragging: bool) {
        let (view, experiment) = (&shown.scenario.view, &lane.experiment);
        let quantity = plotted_quantity(view.quantity, &shown.problem);
        let change = |can_stay: bool, work: f64| {
            if is_dragging && can_stay && work < QUICK_WORK { Change::ReplaceInTurn } else { Change::Clear }
        };

        // A trace names the rows that it has drawn, so those must still exist.
        let can_stay = self.trace.key().is_some_and(|(old, measured)| {
            *measured == quantity
                && old.problem.outline.rows <= shown.problem.outline.rows
                && has_same_records(old, lane)
        });
        let (own, of_trace) = (compute.clone(), change(can_stay, jobs::trace_work(experiment, quantity)));
        self.trace.request(Some((experiment.clone(), quantity)), of_trace, move |(experiment, quantity)| {
            jobs::trace(&own, experiment, *quantity)
        });

        let gathering = Gathering { runs: shown.scenario.runs as usize, quantity, axes: shown.plane.axes };
        let key = (gathering.runs > 1).then(|| (experiment.clone(), gathering));
        let can_stay = key.is_some()
            && self.ensemble.key().is_some_and(|(old, how)| {
                *how == Gathering { runs: how.runs, ..gathering } && has_same_records(old, lane)
            });
        let (own, of_ensemble) =
            (compute.clone(), change(can_stay, jobs::ensemble_work(experiment, gathering)));
        self.ensemble.request(key, of_ensemble, move |(experiment, gathering)| {
            jobs::ensemble(&own, experiment, *gathering)
        });

        let target =
            view.epsilon.filter(|_| view.panel == Panel::Theory).map(|level| Target { quantity, level });
        let wanted = Wanted { bounds: view.bounds, exact: view.expectation, target };
        self.prediction.request(Some((experiment.clone(), wanted)), Change::Clear, |key| {
            let (experiment, wanted) = key.clone();
            Stream::once(async move { predict(experiment.case(), &experiment.checkpoints(), wanted).await })
        });

        // The sweep is the same whatever the lane's own step size.
        let mut sizeless = experiment.clone();
        sizeless.lane.step = sizeless.lane.step.with_size(1.0);
        let own = compute.clone();
        self.sweep.request(
            view.sweep.then_some((sizeless, lane.slider_span)),
            Change::Clear,
            move |(experiment, span)| jobs::sweep(&own, experiment, *span),
        );
    }

    pub(super) fn slots(&self) -> [&dyn Resumable; 5] {
        let Self { trace, prediction, anatomy, ensemble, sweep } = self;
        [trace, prediction, anatomy, ensemble, sweep]
    }

    pub(super) fn slots_mut(&mut self) -> [&mut dyn Resumable; 5] {
        let Self { trace, prediction, anatomy, ensemble, sweep } = self;
        [trace, prediction, anatomy, ensemble, sweep]
    }
}
