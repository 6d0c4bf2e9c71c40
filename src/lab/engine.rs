//! Keeps the results that a scenario needs up to date, computing only what has changed.

use super::job::{Job, Resumable};
use super::playhead::locate;
use super::shown::{Shown, ShownLane};
use crate::method::{Draws, code_form, definition};
use crate::plot::{
    Contours, Frame, LaneScene, Plane, Scene, Style, companion_of, plotted_quantity, trace_contours,
};
use crate::problem::Problem;
use crate::run::{
    Anatomy, Ensemble, Experiment, Inspection, Questions, SWEEP_POINTS, SweepPoint, Trace, Watch, dissect,
    gather, inspect, record, sweep, watch,
};
use crate::scenario::{Companion, Order, Panel, ProblemSpec, Quantity, Scenario, Window, limits};
use crate::theory::{Prediction, Target, Wanted, predict};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone)]
struct ProblemKey(ProblemSpec);

impl PartialEq for ProblemKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

/// How results are to be looked at.
pub struct Framing<'a> {
    pub time: f64,
    /// Whether lanes sit on records, and do not glide between them.
    pub is_still: bool,
    pub window: Window,
    pub shows_future: bool,
    pub style: Style,
    pub contours: Option<&'a Contours>,
}

#[derive(Default)]
pub struct LaneJobs {
    pub trace: Job<(Experiment, Quantity), Trace>,
    pub ensemble: Job<(Experiment, usize, Quantity, [usize; 2]), Ensemble>,
    pub anatomy: Job<(Experiment, u64), Option<Anatomy>>,
    pub prediction: Job<(Experiment, Wanted), Prediction>,
    sweep: Job<(Experiment, (f64, f64)), Vec<SweepPoint>>,
}

#[derive(Default)]
pub struct Engine {
    problem: Job<ProblemKey, Option<Rc<Problem>>>,
    /// What is run while a large problem is being solved.
    draft: Job<ProblemKey, Option<Rc<Problem>>>,
    contours: Job<(Rc<Problem>, Plane, Frame), Contours>,
    pub lanes: Vec<LaneJobs>,
    /// Of the focused lane, at a step.
    pub inspection: Job<(Experiment, Questions, u64), Inspection>,
    /// Of the lane in the code editor, at a step.
    pub watch: Job<(Experiment, u64), Option<Watch>>,
    shown: Option<Shown>,
    turn: usize,
}

impl LaneJobs {
    fn follow(&mut self, shown: &Shown, lane: &ShownLane) {
        let (view, runs, experiment) =
            (&shown.scenario.view, shown.scenario.runs as usize, || lane.experiment.clone());
        let quantity = plotted_quantity(view.quantity, &shown.problem);
        self.trace.request(Some((experiment(), quantity)), async |(experiment, quantity), trace| {
            record(&experiment, quantity, trace).await;
        });
        let key = (runs > 1).then(|| (experiment(), runs, quantity, shown.plane.axes));
        self.ensemble.request(key, async |(experiment, runs, quantity, axes), ensemble| {
            gather(&experiment, runs, quantity, axes, ensemble).await;
        });
        let target =
            view.epsilon.filter(|_| view.panel == Panel::Theory).map(|level| Target { quantity, level });
        self.prediction.request(
            Some((experiment(), Wanted { bounds: view.bounds, exact: view.expectation, target })),
            async |(experiment, wanted), result| {
                let steps = experiment.checkpoints();
                result.replace(predict(experiment.case(), &steps, wanted).await);
            },
        );
        // The sweep is the same whatever the lane's own step size.
        let mut sizeless = experiment();
        sizeless.lane.step = sizeless.lane.step.with_size(1.0);
        self.sweep.request(
            view.sweep.then_some((sizeless, lane.slider_span)),
            async |(experiment, span), points| {
                sweep(&experiment, span, points).await;
            },
        );
    }
}

impl Engine {
    pub fn shown(&self) -> Option<&Shown> {
        self.shown.as_ref()
    }

    pub fn solved(&self, spec: &ProblemSpec) -> Option<Rc<Problem>> {
        let shown = self.shown.as_ref().map(|shown| shown.problem.clone());
        let is_it = |problem: &Rc<Problem>| !problem.is_draft() && problem.spec.is_same(spec);
        shown.into_iter().chain(self.problem.result().clone()).find(is_it)
    }

    pub fn draft(&self, spec: &ProblemSpec) -> Option<Rc<Problem>> {
        self.draft.result().clone().filter(|problem| problem.spec.is_same(spec))
    }

    /// A scenario that `is_provisional` has its problem solved, but is not run.
    pub fn follow(&mut self, scenario: &Rc<Scenario>, is_provisional: bool) {
        let is_up_to_date =
            |shown: &Shown| Rc::ptr_eq(&shown.scenario, scenario) && !shown.problem.is_draft();
        if self.shown.as_ref().is_some_and(is_up_to_date) && !self.problem.is_busy() {
            return;
        }
        let solved = self.solved(&scenario.problem);
        let unsolved = || solved.is_none().then(|| ProblemKey(scenario.problem.clone()));
        self.problem.renew(unsolved(), async |key, problem| {
            problem.replace(Some(Rc::new(Problem::build(&key.0).await)));
        });
        self.draft.request(unsolved(), async |key, draft| {
            draft.replace(Problem::draft(&key.0).await.map(Rc::new));
        });
        let Some(problem) = solved.or(self.draft(&scenario.problem)).filter(|_| !is_provisional) else {
            return;
        };
        let shown = Shown::new(scenario, problem);
        let kind = |shown: &Shown| {
            (std::mem::discriminant(&shown.problem.spec), shown.problem.outline.loss, shown.plane.axes)
        };
        if self.shown.as_ref().map(kind) != Some(kind(&shown)) {
            self.contours = Job::default();
        }
        self.lanes.resize_with(shown.lanes.len(), LaneJobs::default);
        self.lanes.iter_mut().zip(&shown.lanes).for_each(|(jobs, lane)| jobs.follow(&shown, lane));
        self.shown = Some(shown);
    }

    pub fn map_contours(&mut self, frame: Frame) {
        let shown = self.shown.as_ref().filter(|shown| {
            shown.problem.dimension() > 1 && !shown.problem.spec.is_pictured() && !shown.problem.is_draft()
        });
        let key = shown.map(|shown| {
            let mut plane = Plane { optimum: None, ..shown.plane.clone() };
            plane.axes.iter().for_each(|&axis| plane.anchor[axis] = 0.0);
            (shown.problem.clone(), plane, frame)
        });
        self.contours.renew(key, async |(problem, plane, frame), contours: &RefCell<Contours>| {
            contours.replace(trace_contours(&problem, &plane, frame.x, frame.y).await);
        });
    }

    /// Takes apart each lane's step at `time`, or none.
    pub fn examine(&mut self, time: Option<f64>) {
        let Some(shown) = &self.shown else { return };
        for index in 0..self.lanes.len() {
            let lane = &shown.lanes[index];
            let record = time.map(|time| self.position(shown, index, time) as usize);
            let key =
                record.and_then(|record| Some((lane.experiment.clone(), *lane.checkpoints.get(record)?)));
            self.lanes[index].anatomy.request(key, async |(experiment, k), anatomy| {
                anatomy.replace(dissect(&experiment, k).await);
            });
        }
    }

    /// Checks theory at the focused lane's record at `time`. While the playhead moves,
    /// one check is let finish before the next starts, so that a large problem shows some.
    pub fn inspect(&mut self, time: f64, is_moving: bool) {
        let Some(shown) = &self.shown else { return };
        let view = &shown.scenario.view;
        let scattered = (companion_of(&shown.problem, view.companion) == Companion::ControlVariate)
            .then_some(shown.plane.axes[0]);
        let questions = Questions { proof: shown.proof(), scattered };
        let lane = &shown.lanes[view.focus];
        let is_asked = questions.proof.is_some() || scattered.is_some();
        let key = is_asked.then(|| {
            let record = (self.position(shown, view.focus, time) as usize).min(lane.checkpoints.len() - 1);
            (lane.experiment.clone(), questions, lane.checkpoints[record])
        });
        let work = async |(experiment, questions, k), inspection: &RefCell<Inspection>| {
            inspection.replace(inspect(&experiment, k, questions).await);
        };
        let is_same_run = self
            .inspection
            .key()
            .is_some_and(|(experiment, asked, _)| *experiment == lane.experiment && *asked == questions);
        if !is_same_run {
            self.inspection.request(key, work);
        } else if !(is_moving && self.inspection.is_busy()) {
            self.inspection.renew(key, work);
        }
    }

    /// The step that a lane has come to at `time`.
    pub fn step_at(&self, lane: usize, time: f64) -> Option<u64> {
        let shown = self.shown.as_ref()?;
        let checkpoints = &shown.lanes.get(lane)?.checkpoints;
        Some(checkpoints[(self.position(shown, lane, time) as usize).min(checkpoints.len() - 1)])
    }

    /// Reads the variables of a lane's code in its step at a time, or of none. At the end, that is its last step.
    pub fn watch_variables(&mut self, lane_and_time: Option<(usize, f64)>) {
        let key = lane_and_time.and_then(|(lane, time)| {
            let experiment = &self.shown.as_ref()?.lanes.get(lane)?.experiment;
            let trace = self.lanes[lane].trace.result();
            let last = trace.ending.map_or(experiment.steps, |ending| ending.k.min(experiment.steps));
            let k = self.step_at(lane, time)?.min(last.saturating_sub(1));
            Some((experiment.with_code(code_form(&experiment.lane, &experiment.problem)?), k))
        });
        let work = async |(experiment, k), result: &RefCell<Option<Watch>>| {
            result.replace(watch(&experiment, k).await);
        };
        // Old values stay until the new are ready, so that the table does not blink.
        if key.is_some() { self.watch.renew(key, work) } else { self.watch.request(key, work) }
    }

    pub fn is_inspecting(&self) -> bool {
        self.inspection.is_busy()
    }

    /// Where `time` falls among a lane's records.
    fn position(&self, shown: &Shown, lane: usize, time: f64) -> f64 {
        match shown.scenario.budget() {
            None => locate(&shown.lanes[lane].checkpoints, time),
            Some(budget) => locate(
                &self.lanes[lane].trace.result().cost,
                if time < budget as f64 { time } else { f64::INFINITY },
            ),
        }
    }

    /// The time of the focused lane's next record after `time`, or its last before.
    pub fn neighbouring_time(&self, time: f64, direction: i32) -> f64 {
        let Some(shown) = &self.shown else { return time };
        let trace = self.lanes[shown.scenario.view.focus].trace.result();
        let times = if shown.scenario.passes.is_some() { &trace.cost } else { &shown.timeline };
        let time = time.min(shown.timeline[shown.timeline.len() - 1] as f64);
        let found = match direction {
            ..0 => times.iter().rfind(|&&tick| (tick as f64) < time),
            _ => times.iter().find(|&&tick| tick as f64 > time),
        };
        found.map_or(time, |&tick| tick as f64)
    }

    /// The rows that one lane, or each that samples, has used before step `k`.
    pub fn rows_so_far(&self, lane: Option<usize>, k: u64) -> Vec<(usize, Vec<u32>)> {
        let history = |(index, shown): (usize, &ShownLane)| {
            let Experiment { problem, lane: spec, seed, .. } = &shown.experiment;
            let count = k as usize * spec.method.batch();
            let takes_rows = definition(&spec.method).samples && spec.method.has_fixed_batch();
            let is_eligible = lane.is_none_or(|lane| lane == index) && takes_rows;
            let model = problem
                .sum()
                .filter(|_| is_eligible && k.saturating_mul(spec.method.batch() as u64) < limits::ROWS)?;
            let mut draws = Draws::new(&spec.order, *seed, 0);
            let rows: Vec<u32> = match spec.order {
                Order::Greedy {} => {
                    self.lanes[index].trace.result().row.iter().flatten().copied().take(count).collect()
                }
                _ => (0..count).map(|_| draws.next(model) as u32).collect(),
            };
            (rows.len() == count).then_some((index, rows))
        };
        self.shown.iter().flat_map(|shown| shown.lanes.iter().enumerate()).filter_map(history).collect()
    }

    fn jobs(&mut self) -> Vec<&mut dyn Resumable> {
        if self.draft.is_busy() {
            return vec![&mut self.draft];
        }
        let mut jobs: Vec<&mut dyn Resumable> =
            vec![&mut self.problem, &mut self.contours, &mut self.inspection, &mut self.watch];
        for LaneJobs { trace, ensemble, anatomy, prediction, sweep } in &mut self.lanes {
            jobs.extend::<[&mut dyn Resumable; 5]>([trace, prediction, anatomy, ensemble, sweep]);
        }
        jobs.retain(|job| job.is_busy());
        jobs
    }

    pub fn is_busy(&mut self) -> bool {
        !self.jobs().is_empty()
    }

    /// Gives the next job in turn one slice, and returns whether that finished it.
    pub fn resume_next(&mut self) -> bool {
        self.turn = self.turn.wrapping_add(1);
        let (turn, mut jobs) = (self.turn, self.jobs());
        let count = jobs.len().max(1);
        jobs.get_mut(turn % count).is_some_and(|job| job.resume())
    }

    pub fn cancel(&mut self) {
        self.draft.cancel();
        self.jobs().into_iter().for_each(Resumable::cancel);
    }

    /// Whether Cancel has left some curve unfinished.
    pub fn is_cut_short(&self) -> bool {
        self.lanes.iter().any(|LaneJobs { trace, ensemble, prediction, sweep, .. }| {
            trace.is_cut_short()
                || ensemble.is_cut_short()
                || prediction.is_cut_short()
                || sweep.is_cut_short()
        })
    }

    /// What is being computed, and the share that is done where that is known.
    pub fn progress(&self) -> Option<(&'static str, Option<f64>)> {
        if self.problem.is_busy() {
            return Some(("Solving for the optimum", None));
        }
        let lanes = || self.lanes.iter().zip(self.shown.iter().flat_map(|shown| &shown.lanes));
        let reached = |lane: &ShownLane, records: usize| {
            lane.checkpoints[records.saturating_sub(1)] as f64 / lane.experiment.steps.max(1) as f64
        };
        let least = |share: &dyn Fn(&LaneJobs, &ShownLane) -> Option<f64>| {
            lanes().filter_map(|(jobs, lane)| share(jobs, lane)).reduce(f64::min)
        };
        let stages = [
            (
                "Running",
                least(&|jobs, lane| jobs.trace.is_busy().then(|| reached(lane, jobs.trace.result().len()))),
            ),
            (
                "Running the ensemble",
                least(&|jobs, lane| {
                    jobs.ensemble.is_busy().then(|| reached(lane, jobs.ensemble.result().raw.len()))
                }),
            ),
            (
                "Sweeping",
                least(&|jobs, _| {
                    jobs.sweep.is_busy().then(|| jobs.sweep.result().len() as f64 / SWEEP_POINTS as f64)
                }),
            ),
        ];
        let is_drawing = self.contours.is_busy()
            || self.inspection.is_busy()
            || self.lanes.iter().any(|jobs| jobs.anatomy.is_busy() || jobs.prediction.is_busy());
        stages.into_iter().find(|(_, share)| share.is_some()).or(is_drawing.then_some(("Computing", None)))
    }

    pub fn with_scene<T>(
        &self,
        framing: Framing,
        draw: impl for<'a> FnOnce(&'a Scene<'a>) -> T,
    ) -> Option<T> {
        let Framing { time, is_still, window, shows_future, style, contours } = framing;
        let (shown, own_contours) = (self.shown.as_ref()?, self.contours.result());
        let contours = contours.unwrap_or(&own_contours);
        let lane = |index: usize| {
            let (jobs, lane, position) =
                (&self.lanes[index], &shown.lanes[index], self.position(shown, index, time));
            LaneScene {
                index,
                name: &shown.names[index],
                experiment: &lane.experiment,
                checkpoints: &lane.checkpoints,
                trace: jobs.trace.result(),
                ensemble: jobs.ensemble.result(),
                prediction: jobs.prediction.result(),
                sweep: jobs.sweep.result(),
                sweep_span: lane.slider_span,
                anatomy: jobs.anatomy.result(),
                position: if is_still { position.floor() } else { position },
            }
        };
        let Shown { scenario, problem, plane, .. } = shown;
        let lanes = (0..self.lanes.len()).map(lane).collect();
        let inspection = &*self.inspection.result();
        Some(draw(&Scene {
            scenario,
            problem,
            plane,
            window,
            contours,
            lanes,
            inspection,
            shows_future,
            style,
        }))
    }
}
