//! Any number of runs of one lane, stepped together.

use super::averaging::Averaging;
use super::oracle::{Context, Halt, Needs, RunState};
use super::stepper::{Beat, GROUP, Stepper, Stretch};
use super::{
    Detail, Draws, Schedule, StepSizes, Taken, Typed, definition, instantiate, state_size, step_work_on,
};
use crate::base::pace::{SLICE, spend};
use crate::base::random::{Purpose, Random};
use crate::code::Mistake;
use crate::problem::{FiniteSum, Problem};
use crate::scenario::{Average, Lane, Order, Regulariser};
use std::any::Any;
use std::ops::Range;
use std::rc::Rc;

/// How a copy of a run departs from the original.
#[derive(Clone, Copy)]
pub enum Fork {
    Faithful,
    WithoutRegulariser,
    OnRow(usize),
    Reseeded(u32),
}

pub struct Swarm {
    problem: Rc<Problem>,
    lane: Lane,
    regulariser: Regulariser,
    methods: Box<dyn Stepper>,
    states: Vec<RunState>,
    x: Vec<f64>,
    averages: Vec<f64>,
    schedule: Schedule,
    averaging: Averaging,
    beats: Vec<Beat>,
    has_bad_step: bool,
    step_work: usize,
}

fn fresh_state(order: &Order, seed: u32, run: usize) -> RunState {
    let draws = Draws::new(order, seed, run as u32);
    let choices = Random::new(seed, run as u32, Purpose::MethodChoices);
    RunState { draws, choices, cost: 0, unpaid_entries: 0, found_alpha: None, halt: None }
}

impl Swarm {
    /// `starts` holds the x₀ of each of the `runs`, one after another.
    pub fn new(
        problem: &Rc<Problem>,
        lane: &Lane,
        horizon: u64,
        starts: Vec<f64>,
        seed: u32,
        runs: Range<usize>,
    ) -> Self {
        let schedule = StepSizes::of(lane, problem.outline.rows, horizon).walk();
        Self {
            methods: instantiate(lane, problem, &starts),
            states: runs.map(|run| fresh_state(&lane.order, seed, run)).collect(),
            averages: if lane.average == Average::None { vec![] } else { starts.clone() },
            x: starts,
            averaging: Averaging::new(lane.average, schedule.alpha()),
            schedule,
            beats: vec![],
            has_bad_step: false,
            step_work: step_work_on(lane, problem),
            regulariser: problem.outline.regulariser,
            problem: problem.clone(),
            lane: lane.clone(),
        }
    }

    pub fn k(&self) -> u64 {
        self.schedule.k()
    }

    /// Every run's iterate, one after another.
    pub fn iterates(&self) -> &[f64] {
        &self.x
    }

    /// Laid out like [`Self::iterates`]; empty unless the lane averages.
    pub fn averages(&self) -> &[f64] {
        &self.averages
    }

    /// Run 0's cost so far.
    pub fn cost(&self) -> u64 {
        self.states[0].cost
    }

    /// Run 0's stored gradients, row by row. Empty if the method keeps none, or none yet.
    pub fn table(&self) -> &[f64] {
        self.methods.table()
    }

    pub fn halt(&self) -> Option<Halt> {
        if self.has_bad_step { Some(Halt::BadStepSize) } else { self.states[0].halt }
    }

    /// The runs of a lane of code.
    pub fn typed(&self) -> Option<&Typed> {
        (self.methods.as_ref() as &dyn Any).downcast_ref()
    }

    pub fn typed_mut(&mut self) -> Option<&mut Typed> {
        (self.methods.as_mut() as &mut dyn Any).downcast_mut()
    }

    /// What has ended every run of a lane of code.
    pub fn mistake(&self) -> Option<&Mistake> {
        self.typed()?.mistake()
    }

    /// The numbers that a copy of a swarm of one run would hold.
    pub fn size(&self) -> usize {
        state_size(&self.lane, &self.problem.outline) as usize + self.typed().map_or(0, Typed::held)
    }

    /// The schedule's value for the coming step.
    pub fn next_alpha(&self) -> f64 {
        self.schedule.alpha()
    }

    /// The step size that run 0's last line search found.
    pub fn found_alpha(&self) -> Option<f64> {
        self.states[0].found_alpha
    }

    /// The sum that the method draws components from, if it draws any.
    fn sampled_sum(&self) -> Option<&(dyn FiniteSum + 'static)> {
        if !definition(&self.lane.method).samples() {
            return None;
        }
        <dyn FiniteSum>::of(&self.problem)
    }

    /// The row that run 0 used last.
    pub fn last_row(&self) -> Option<usize> {
        self.states[0].draws.last()
    }

    /// The rows that run 0's order holds for the coming step.
    pub fn coming_rows(&self) -> Vec<usize> {
        let Some(sum) = self.sampled_sum() else { return vec![] };
        let mut draws = self.states[0].draws.clone();
        (0..self.lane.method.batch()).map(|_| draws.next(sum)).collect()
    }

    /// Steps every run up to step `k`, pausing between slices of work.
    pub async fn advance_to(&mut self, k: u64) {
        let runs = self.states.len();
        while self.k() < k {
            let most = (SLICE / (self.step_work * runs.min(GROUP))).max(1);
            let steps = (k - self.k()).min(most as u64) as usize;
            self.plan(steps);
            let run_work = self.step_work * steps;
            let together = (SLICE / run_work).max(1);
            let together = if together > GROUP { together / GROUP * GROUP } else { together };
            for first in (0..runs).step_by(together) {
                let some = first..runs.min(first + together);
                let work = run_work * some.len();
                while !self.take_steps(some.clone()) {
                    spend(SLICE).await;
                }
                spend(work).await;
            }
        }
    }

    /// Fills `beats` for the next `steps` steps.
    fn plan(&mut self, steps: usize) {
        self.beats.clear();
        let end = self.k() + steps as u64;
        while self.k() < end {
            let first_step = self.k();
            let alpha = self.schedule.alpha();
            self.has_bad_step |= alpha.is_nan();
            let into_epoch = self.schedule.steps_into_stage();
            let alike =
                if self.averages.is_empty() { (end - first_step).min(self.schedule.steady_for()) } else { 1 };
            self.schedule.advance(alike);
            let share = self.averaging.share(self.k(), self.schedule.alpha(), into_epoch + 1);
            self.has_bad_step |= share.is_nan();
            self.beats.push(Beat { first_step, steps: alike as usize, alpha, share });
        }
    }

    fn take_steps(&mut self, runs: Range<usize>) -> bool {
        let context = Context::new(&self.problem, &self.lane, self.regulariser);
        let entries = runs.start * self.problem.dimension()..runs.end * self.problem.dimension();
        self.methods.advance(Stretch {
            context: &context,
            beats: &self.beats,
            states: &mut self.states[runs.clone()],
            x: &mut self.x[entries.clone()],
            averages: self.averages.get_mut(entries).unwrap_or_default(),
            runs,
        })
    }

    /// A copy of a swarm of one run, for asking what its next step would be.
    pub fn fork(&self, fork: Fork) -> Self {
        let mut copy = Self {
            problem: self.problem.clone(),
            lane: self.lane.clone(),
            methods: self.methods.duplicate(),
            states: self.states.clone(),
            x: self.x.clone(),
            averages: self.averages.clone(),
            schedule: self.schedule.clone(),
            beats: vec![],
            ..*self
        };
        match fork {
            Fork::Faithful => {}
            Fork::WithoutRegulariser => copy.regulariser = Regulariser::NONE,
            Fork::OnRow(row) => {
                copy.states[0].draws = Draws::new(&Order::Listed { indices: [row as u32].into() }, 0, 0)
            }
            Fork::Reseeded(seed) => copy.states[0] = fresh_state(&self.lane.order, seed, 1),
        }
        copy
    }

    /// What was particular to the one step that led from `before` to here.
    pub fn explain(&self, before: &Self) -> Vec<Detail> {
        let step = Taken { problem: &self.problem, from: &before.x, sampled: self.last_row() };
        self.methods.explain(before.methods.as_ref(), &step)
    }
}
