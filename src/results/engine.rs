//! Keeps the results that a scenario needs up to date, computing only what has changed.

use super::lane_results::LaneResults;
use super::shown::{Shown, ShownLane, locate};
use super::slot::{Change, Resumable, Slot, Turn};
use crate::compute::jobs::{self, TraceContours};
use crate::compute::{Compute, Stream};
use crate::method::{Draws, code_form, definition};
use crate::plot::{Contours, Frame, LaneScene, MapAxes, Scene, Style, companion_of};
use crate::problem::Problem;
use crate::run::{Experiment, Grid, Inspection, Questions, SWEEP_POINTS, Watch, dissect, inspect, watch};
use crate::scenario::{Companion, Order, ProblemSpec, Scenario, Window, limits};
use std::rc::Rc;

#[derive(Clone)]
struct ProblemKey(ProblemSpec);

impl PartialEq for ProblemKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

/// How results are to be looked at.
#[derive(Clone, Copy)]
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
pub struct Engine {
    pub compute: Compute,
    problem: Slot<ProblemKey, Option<Rc<Problem>>>,
    /// What is run while a large problem is being solved.
    unsolved: Slot<ProblemKey, Option<Rc<Problem>>>,
    contours: Slot<(Rc<Problem>, TraceContours), Contours>,
    pub lanes: Vec<LaneResults>,
    /// Of the focused lane, at a step.
    pub inspection: Slot<(Experiment, Questions, u64), Inspection>,
    /// Of the lane in the code editor, at a step.
    pub watch: Slot<(Experiment, u64), Option<Watch>>,
    map: Slot<(Experiment, Grid), Vec<f64>>,
    /// Each pinned scenario as it is to be measured, and its own results.
    pins: Vec<(Rc<Scenario>, Engine)>,
    shown: Option<Shown>,
    turn: usize,
}

impl Engine {
    pub fn new(compute: Compute) -> Self {
        Self { compute, ..Self::default() }
    }

    pub fn shown(&self) -> Option<&Shown> {
        self.shown.as_ref()
    }

    pub fn solved(&self, spec: &ProblemSpec) -> Option<Rc<Problem>> {
        let shown = self.shown.as_ref().map(|shown| shown.problem.clone());
        let is_it = |problem: &Rc<Problem>| !problem.is_unsolved() && problem.spec.is_same(spec);
        shown.into_iter().chain(self.problem.result().clone()).find(is_it)
    }

    pub fn unsolved(&self, spec: &ProblemSpec) -> Option<Rc<Problem>> {
        self.unsolved.result().clone().filter(|problem| problem.spec.is_same(spec))
    }

    /// A scenario that `is_provisional` has its problem solved, but is not run.
    pub fn follow(&mut self, scenario: &Rc<Scenario>, is_provisional: bool, is_dragging: bool) {
        self.follow_pins(scenario);
        let is_up_to_date =
            |shown: &Shown| Rc::ptr_eq(&shown.scenario, scenario) && !shown.problem.is_unsolved();
        if self.shown.as_ref().is_some_and(is_up_to_date) && !self.problem.is_busy() {
            return;
        }
        let solved = self.solved(&scenario.problem);
        let to_solve = || solved.is_none().then(|| ProblemKey(scenario.problem.clone()));
        let compute = self.compute.clone();
        self.problem.request(to_solve(), Change::Replace, |key| {
            let spec = key.0.clone();
            Stream::once(async move { Some(Rc::new(jobs::solve(&compute, &spec).await)) })
        });
        let compute = self.compute.clone();
        self.unsolved.request(to_solve(), Change::Clear, |key| {
            let spec = key.0.clone();
            Stream::once(async move { jobs::unsolved(&compute, &spec).await.map(Rc::new) })
        });
        let Some(problem) = solved.or(self.unsolved(&scenario.problem)).filter(|_| !is_provisional) else {
            return;
        };
        let shown = Shown::new(scenario, problem);
        let kind = |shown: &Shown| {
            (std::mem::discriminant(&shown.problem.spec), shown.problem.outline.loss, shown.plane.axes)
        };
        if self.shown.as_ref().map(kind) != Some(kind(&shown)) {
            self.contours = Slot::default();
        }
        self.lanes.resize_with(shown.lanes.len(), LaneResults::default);
        for (results, lane) in self.lanes.iter_mut().zip(&shown.lanes) {
            results.follow(&self.compute, &shown, lane, is_dragging);
        }
        self.follow_map(&shown);
        self.shown = Some(shown);
    }

    /// Runs the pins whose problems have been solved since.
    pub(super) fn follow_shown_pins(&mut self) {
        self.pins.iter_mut().for_each(|(scenario, engine)| engine.follow(scenario, false, false));
    }

    fn follow_pins(&mut self, scenario: &Scenario) {
        self.pins.truncate(scenario.view.pins.len());
        for (place, pin) in scenario.view.pins.iter().enumerate() {
            let wanted = Rc::new(pin.seen_as(&scenario.view));
            if place == self.pins.len() {
                // A new pin is most often of the problem on screen, which need not be solved again.
                let mut engine = Self::new(self.compute.clone());
                engine.shown = self
                    .solved(&wanted.problem)
                    .map(|problem| Shown::new(&Rc::new(Scenario::clone(&wanted)), problem));
                self.pins.push((wanted.clone(), engine));
            }
            let (known, engine) = &mut self.pins[place];
            if !known.is_same(&wanted) {
                *known = wanted;
            }
            engine.follow(known, false, false);
        }
    }

    fn follow_map(&mut self, shown: &Shown) {
        let lanes: Vec<&Experiment> = shown.lanes.iter().map(|lane| &lane.experiment).collect();
        let axes = MapAxes::of(&shown.scenario.view, &lanes).filter(|axes| axes.exact().is_none());
        // The map is the same wherever on it the lane is.
        let key = axes.map(|axes| (axes.grid.trial(lanes[axes.lane], [0, 0]), axes.grid));
        let compute = self.compute.clone();
        self.map.request(key, Change::Clear, move |(experiment, grid)| jobs::map(&compute, experiment, grid));
    }

    pub fn map_contours(&mut self, frame: Frame) {
        let shown = self.shown.as_ref().filter(|shown| {
            shown.problem.dimension() > 1
                && shown.problem.outline.offers.paths()
                && !shown.problem.is_unsolved()
        });
        let key = shown.map(|shown| (shown.problem.clone(), TraceContours::new(&shown.plane, frame)));
        let compute = self.compute.clone();
        let is_same_problem = self.contours.key().zip(key.as_ref()).is_some_and(|(old, new)| old.0 == new.0);
        let change = if is_same_problem { Change::ReplaceInTurn } else { Change::Replace };
        self.contours
            .request(key, change, move |(problem, request)| compute.ask(problem.clone(), request.clone()));
    }

    /// Takes apart each lane's step at `time`, or none.
    pub fn examine(&mut self, time: Option<f64>) {
        let Some(shown) = &self.shown else { return };
        for index in 0..self.lanes.len() {
            let lane = &shown.lanes[index];
            let record = time.map(|time| self.position(shown, index, time) as usize);
            let key =
                record.and_then(|record| Some((lane.experiment.clone(), *lane.checkpoints.get(record)?)));
            self.lanes[index].anatomy.request(key, Change::Clear, |key| {
                let (experiment, k) = key.clone();
                Stream::once(async move { dissect(&experiment, k).await })
            });
        }
    }

    /// Checks theory at the focused lane's record at `time`. While the playhead moves,
    /// one check is let finish before the next starts, so that a large problem shows some.
    pub fn inspect(&mut self, time: f64, is_moving: bool) {
        let Some(shown) = &self.shown else { return };
        let view = &shown.scenario.view;
        let scattered =
            (companion_of(&shown.problem, view) == Companion::ControlVariate).then_some(shown.plane.axes[0]);
        let questions = Questions { proof: shown.proof(), scattered };
        let lane = &shown.lanes[view.focus];
        let is_asked = questions.proof.is_some() || scattered.is_some();
        let key = is_asked.then(|| {
            let record = (self.position(shown, view.focus, time) as usize).min(lane.checkpoints.len() - 1);
            (lane.experiment.clone(), questions, lane.checkpoints[record])
        });
        let is_same_run = self
            .inspection
            .key()
            .is_some_and(|(experiment, asked, _)| *experiment == lane.experiment && *asked == questions);
        let change = match (is_same_run, is_moving) {
            (false, _) => Change::Clear,
            (true, false) => Change::Replace,
            (true, true) => Change::ReplaceInTurn,
        };
        self.inspection.request(key, change, |key| {
            let (experiment, questions, k) = key.clone();
            Stream::once(async move { inspect(&experiment, k, questions).await })
        });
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
        // Old values stay until the new are ready, so that the table does not blink.
        let change = if key.is_some() { Change::Replace } else { Change::Clear };
        self.watch.request(key, change, |key| {
            let (experiment, k) = key.clone();
            Stream::once(async move { watch(&experiment, k).await })
        });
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
            let takes_rows = definition(&spec.method).samples() && spec.method.has_fixed_batch();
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

    fn slots(&self) -> Vec<&dyn Resumable> {
        let own: [&dyn Resumable; 6] =
            [&self.unsolved, &self.problem, &self.contours, &self.inspection, &self.watch, &self.map];
        let of_pins = self.pins.iter().flat_map(|(_, engine)| engine.slots());
        own.into_iter().chain(self.lanes.iter().flat_map(LaneResults::slots)).chain(of_pins).collect()
    }

    fn busy_slots(&mut self) -> Vec<&mut dyn Resumable> {
        let own: [&mut dyn Resumable; 6] = [
            &mut self.unsolved,
            &mut self.problem,
            &mut self.contours,
            &mut self.inspection,
            &mut self.watch,
            &mut self.map,
        ];
        let of_pins = self.pins.iter_mut().flat_map(|(_, engine)| engine.busy_slots());
        let all = own.into_iter().chain(self.lanes.iter_mut().flat_map(LaneResults::slots_mut));
        all.filter(|slot| slot.is_busy()).chain(of_pins).collect()
    }

    pub fn is_busy(&self) -> bool {
        self.slots().into_iter().any(Resumable::is_busy)
    }

    /// Gives one slice to the next job in turn that can use it. The unsolved problem, on which the runs wait, comes before all else.
    pub fn resume_next(&mut self) -> Turn {
        self.turn = if self.unsolved.is_busy() { 0 } else { self.turn.wrapping_add(1) };
        let (first, mut slots) = (self.turn, self.busy_slots());
        let count = slots.len();
        let mut turns = (0..count).map(|offset| slots[(first % count + offset) % count].resume());
        turns.find(|turn| *turn != Turn::Waiting).unwrap_or(Turn::Waiting)
    }

    pub fn cancel(&mut self) {
        self.busy_slots().into_iter().for_each(Resumable::cancel);
    }

    /// Whether Cancel has left some curve unfinished.
    pub fn is_cut_short(&self) -> bool {
        self.slots().into_iter().any(Resumable::is_cut_short)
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
        let least = |share: &dyn Fn(&LaneResults, &ShownLane) -> Option<f64>| {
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
            (
                "Filling in the map",
                self.map.key().filter(|_| self.map.is_busy()).map(|(experiment, grid)| {
                    self.map.result().len() as f64 / grid.node_count(experiment) as f64
                }),
            ),
        ];
        let is_drawing = self.contours.is_busy()
            || self.pins.iter().any(|(_, engine)| engine.is_busy())
            || self.inspection.is_busy()
            || self.lanes.iter().any(|jobs| jobs.anatomy.is_busy() || jobs.prediction.is_busy());
        stages.into_iter().find(|(_, share)| share.is_some()).or(is_drawing.then_some(("Computing", None)))
    }

    pub fn with_scene<T>(
        &self,
        framing: Framing,
        draw: impl for<'a> FnOnce(&'a Scene<'a>) -> T,
    ) -> Option<T> {
        Some(draw(&self.scene(framing)?))
    }

    fn scene<'a>(&'a self, framing: Framing<'a>) -> Option<Scene<'a>> {
        let Framing { time, is_still, window, shows_future, style, contours } = framing;
        let (shown, own_contours) = (self.shown.as_ref()?, self.contours.result());
        let contours = contours.unwrap_or(own_contours);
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
        let (inspection, map) = (self.inspection.result(), &self.map.result()[..]);
        let at_end = Framing { time: f64::INFINITY, is_still: true, ..framing };
        let pins = self
            .pins
            .iter()
            .filter(|_| shows_future)
            .filter_map(|(_, engine)| engine.scene(at_end))
            .collect();
        Some(Scene {
            scenario,
            problem,
            plane,
            window,
            contours,
            lanes,
            pins,
            map,
            inspection,
            shows_future,
            style,
        })
    }
}
