//! The pool and its servers, joined by queues in place of threads.

use super::jobs::{ensemble, solve, sweep, trace};
use super::protocol::encode;
use super::*;
use crate::base::pace::{Task, was_waiting};
use crate::run::{Ensemble, Experiment, Gathering, Grid, Trace};
use crate::scenario::Mapped;
use crate::scenario::Quantity;
use crate::testing::*;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::rc::Weak;

type Shared = Rc<RefCell<Server>>;

/// A worker's number, and its server while it lives.
type Started = (u32, Weak<RefCell<Server>>);

struct QueueLink(Shared);

impl Link for QueueLink {
    fn send(&self, message: &[u8]) {
        self.0.borrow_mut().receive(message);
    }
}

/// A pool whose workers run only when they are told to.
pub struct Workshop {
    pub compute: Compute,
    started: Rc<RefCell<Vec<Started>>>,
}

impl Workshop {
    pub fn new(size: usize) -> Self {
        let started = Rc::new(RefCell::new(vec![]));
        let register = started.clone();
        let connect = move |number| {
            let server = Rc::new(RefCell::new(crate::service::worker()));
            register.borrow_mut().push((number, Rc::downgrade(&server)));
            Some(Box::new(QueueLink(server)) as Box<dyn Link>)
        };
        let workers = (size > 0).then(|| Rc::new(Pool::new(size, Box::new(connect))));
        Self { compute: Compute { workers, readers: None }, started }
    }

    fn pool(&self) -> &Pool {
        self.compute.workers.as_ref().unwrap()
    }

    fn alive(&self) -> Vec<(u32, Shared)> {
        self.started
            .borrow()
            .iter()
            .filter_map(|(number, server)| Some((*number, server.upgrade()?)))
            .collect()
    }

    /// The workers go at different speeds.
    pub fn turn(&self) {
        for (place, (number, server)) in self.alive().into_iter().enumerate() {
            for _ in 0..=place {
                server.borrow_mut().work();
            }
            let replies = server.borrow_mut().take_replies();
            self.pool().receive(number, &replies);
        }
    }

    /// `meddle` is called with the count of turns so far, in place of a turn if it returns true.
    fn finish_with<T>(&self, work: impl Future<Output = T>, meddle: impl Fn(usize) -> bool) -> T {
        let (mut task, mut turns) = (Task::new(work), 0);
        loop {
            if let Some(result) = task.resume() {
                return result;
            }
            if was_waiting() {
                if !meddle(turns) {
                    self.turn();
                }
                turns += 1;
            }
        }
    }

    pub fn finish<T>(&self, work: impl Future<Output = T>) -> T {
        self.finish_with(work, |_| false)
    }
}

/// The bytes of a solved problem, a trace, an ensemble, a sweep and a map.
async fn everything(compute: &Compute, scenario: &Value) -> Vec<Vec<u8>> {
    let scenario = crate::admit::open_value(scenario.clone()).unwrap();
    let problem = Rc::new(solve(compute, &scenario.problem).await);
    let (experiment, quantity) = (Experiment::new(&scenario, &problem, 0), scenario.view.quantity);
    let gathering = Gathering { runs: scenario.runs as usize, quantity, axes: [1, 0] };
    let short = Experiment { step_limit: Some(20), ..experiment.clone() };
    let streams = (
        trace(compute, &experiment, quantity),
        ensemble(compute, &experiment, gathering),
        sweep(compute, &experiment, (0.01, 30.0)),
        super::jobs::map(compute, &short, &Grid::new(Mapped::Momentum, (0.01, 30.0), &short)),
    );
    vec![
        encode(&problem.solution()),
        encode(&streams.0.fold(Trace::append).await),
        encode(&streams.1.fold(Ensemble::append).await),
        encode(&streams.2.fold(Vec::push).await),
        encode(&streams.3.fold(|all: &mut Vec<f64>, gaps| all.extend(gaps)).await),
    ]
}

fn scenarios() -> Vec<Value> {
    let frame = json!({ "kind": "harmonic_frame", "count": 9, "noise": 0.1 });
    let classes = json!({ "kind": "classification", "loss": "logistic", "count": 400, "features": 80, "overlap": 1, "l1": 0.01 });
    let table = json!({ "kind": "table", "loss": "squared", "rows": [[1, 0.1], [0.3, 1], [1, 1]], "targets": [1, 2, 0] });
    let averaged = with(lane(json!("sgd"), 0.3, "reshuffle"), json!({ "average": "uniform" }));
    let spread = json!({ "runs": 23, "start_spread": 0.5, "view": { "quantity": "min_squared_gradient" } });
    vec![
        with(
            scenario_json(&frame, &[0.0, 1.0], 60_000, lane(json!("kaczmarz"), 1.0, "uniform")),
            json!({ "runs": 37 }),
        ),
        with(scenario_json(&table, &[0.0, 1.0], 12_000, averaged), spread),
        // Some of these runs diverge.
        with(
            scenario_json(&table, &[0.0, 1.0], 15_000, lane(json!("sgd"), 1.75, "uniform")),
            json!({ "runs": 30 }),
        ),
        with(
            scenario_json(&classes, &[], 9000, lane(json!("saga"), 0.01, "uniform")),
            json!({ "runs": 7, "passes": 3 }),
        ),
        with(
            scenario_json(
                &frame,
                &[0.0, 1.0],
                900,
                lane(code("", "x = x/2 + x[2*(randint(9000) == 0)]"), 1.0, "uniform"),
            ),
            json!({ "runs": 300 }),
        ),
    ]
}

#[test]
fn results_have_the_same_bits_whatever_the_number_of_workers() {
    for scenario in scenarios() {
        let alone = Workshop::new(0);
        let wanted = alone.finish(everything(&alone.compute, &scenario));
        for size in [2, 5] {
            let workshop = Workshop::new(size);
            assert!(
                workshop.finish(everything(&workshop.compute, &scenario)) == wanted,
                "{size} workers, {scenario}"
            );
            assert!(workshop.alive().len() >= 2 && !workshop.pool().is_busy(), "{scenario}");
        }
    }
}

fn long_run() -> Experiment {
    let frame = json!({ "kind": "harmonic_frame", "count": 9, "noise": 0.1 });
    experiment(&frame, &[0.0, 1.0], 2_000_000, lane(json!("kaczmarz"), 1.0, "uniform"))
}

fn long_trace(workshop: &Workshop, meddle: impl Fn(usize) -> bool) -> Vec<u8> {
    encode(
        &workshop
            .finish_with(trace(&workshop.compute, &long_run(), Quantity::Gap).fold(Trace::append), meddle),
    )
}

#[test]
fn nothing_is_lost_or_doubled_when_workers_fail_or_fall_silent() {
    let wanted = encode(&trace_of(&long_run(), Quantity::Gap));
    // After three failures the page finishes the job itself.
    for (failures, started) in [(1, 2), (3, 4)] {
        let workshop = Workshop::new(2);
        let fail = |turn: usize| {
            let is_due = turn % 40 == 39 && turn < 40 * failures;
            is_due.then(|| workshop.pool().report_failure(workshop.alive()[0].0)).is_some()
        };
        assert!(long_trace(&workshop, fail) == wanted);
        assert_eq!(workshop.started.borrow().len(), started);
    }
    let workshop = Workshop::new(2);
    let fall_silent = |turn: usize| (40..45).contains(&turn).then(|| workshop.pool().take_pulse()).is_some();
    assert!(long_trace(&workshop, fall_silent) == wanted);
    assert_eq!(workshop.started.borrow().len(), 2);
}

#[test]
fn where_workers_cannot_start_the_page_does_the_job() {
    let wanted = encode(&trace_of(&long_run(), Quantity::Gap));
    let workshop = Workshop::new(2);
    let refuse = |_| {
        workshop.pool().report_failure(workshop.alive()[0].0);
        true
    };
    assert!(long_trace(&workshop, refuse) == wanted && !workshop.pool().is_allowed());
    let none = Compute { workers: Some(Rc::new(Pool::new(2, Box::new(|_| None)))), readers: None };
    assert!(
        encode(&crate::base::pace::finish(trace(&none, &long_run(), Quantity::Gap).fold(Trace::append)))
            == wanted
    );
}

#[test]
fn a_small_job_stays_here_and_a_dropped_one_stops() {
    let workshop = Workshop::new(2);
    let small = Experiment { steps: 45, ..long_run() };
    assert_eq!(
        workshop.finish(trace(&workshop.compute, &small, Quantity::Gap).fold(Trace::append)).len(),
        46
    );
    assert!(workshop.alive().is_empty());
    let stream = trace(&workshop.compute, &long_run(), Quantity::Gap);
    (0..9).for_each(|_| workshop.turn());
    assert!(workshop.alive()[0].1.borrow().is_busy());
    drop(stream);
    assert!(!workshop.alive()[0].1.borrow().is_busy() && !workshop.pool().is_busy());
}

#[test]
fn work_that_follows_an_answer_does_not_wait_for_the_worker_again() {
    use crate::base::pace::{Task, pause, wait, was_waiting};
    let mut task = Task::new(async {
        let mut answers = Stream::new(async |out| {
            out.send(());
            wait().await;
        });
        answers.next().await;
        pause().await;
    });
    assert!(task.resume().is_none() && !was_waiting());
}
