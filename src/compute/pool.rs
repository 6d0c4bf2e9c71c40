//! The page's side: it shares jobs out among workers, and replaces a worker that dies.

use super::jobs::SolvedSpec;
use super::protocol::{FromWorker, TicketId, ToWorker, decode, encode};
use crate::problem::Problem;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// Problems that a worker keeps.
const KEPT_PROBLEMS: usize = 3;
/// A job that has been in this many workers when they failed is given to no other.
const MOST_FAILURES: u32 = 3;
/// Pulses for which a busy worker may be silent. It doubles each time, for one step may really take long.
const FIRST_PATIENCE: u32 = 4;

/// A way to a worker. Dropping it ends the worker.
pub trait Link {
    fn send(&self, message: &[u8]);
}

/// Starts a worker, whose messages and failure must be reported to the pool under the given number.
type Connect = Box<dyn Fn(u32) -> Option<Box<dyn Link>>>;

struct Worker {
    number: u32,
    link: Box<dyn Link>,
    /// The latest comes last.
    problems: Vec<u64>,
    has_spoken: bool,
    silent_pulses: u32,
}

struct Order {
    ticket: TicketId,
    name: &'static str,
    problem: Option<Rc<Problem>>,
    body: Vec<u8>,
    work: f64,
    /// `None` once it is done or abandoned.
    worker: Option<u32>,
    failures: u32,
    received: usize,
    arrivals: VecDeque<Arrival>,
}

pub enum Arrival {
    Chunk(Vec<u8>),
    NotYet,
    Done,
    /// No worker will finish it.
    Abandoned,
}

#[derive(Default)]
struct State {
    workers: Vec<Worker>,
    orders: Vec<Order>,
    last_number: u32,
    is_forbidden: bool,
    doublings: u32,
}

pub struct Pool {
    size: usize,
    connect: Connect,
    state: RefCell<State>,
}

/// Dropping it cancels the job.
pub struct Ticket {
    pool: Rc<Pool>,
    id: TicketId,
}

impl Order {
    fn end(&mut self, how: Arrival) {
        self.worker = None;
        self.body = vec![];
        self.arrivals.push_back(how);
    }
}

impl Worker {
    fn send(&self, message: &ToWorker) {
        self.link.send(&encode(message));
    }

    fn start(&mut self, order: &mut Order) {
        if let Some(problem) = &order.problem {
            if self.problems.extract_if(.., |known| *known == problem.id).count() == 0 {
                self.send(&ToWorker::Define { problem: problem.id, body: &encode(&SolvedSpec::of(problem)) });
            }
            self.problems.push(problem.id);
            if self.problems.len() > KEPT_PROBLEMS {
                let oldest = self.problems.remove(0);
                self.send(&ToWorker::Forget { problem: oldest });
            }
        }
        let Order { ticket, name, received: skip, .. } = *order;
        let problem = order.problem.as_ref().map(|problem| problem.id);
        self.send(&ToWorker::Start { ticket, name, problem, skip, body: &order.body });
        order.worker = Some(self.number);
    }
}

impl State {
    fn fresh_number(&mut self) -> u32 {
        self.last_number = self.last_number.wrapping_add(1);
        self.last_number
    }

    fn load_of(&self, worker: &Worker) -> f64 {
        self.orders.iter().filter(|order| order.worker == Some(worker.number)).map(|order| order.work).sum()
    }
}

impl Pool {
    /// Workers are started when they are first needed, up to `size` of them.
    pub fn new(size: usize, connect: Connect) -> Self {
        Self { size, connect, state: RefCell::default() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// False once a worker has failed to start, as it does on a host that forbids workers.
    pub fn is_allowed(&self) -> bool {
        !self.state.borrow().is_forbidden
    }

    pub fn is_busy(&self) -> bool {
        self.state.borrow().orders.iter().any(|order| order.worker.is_some())
    }

    pub fn submit(
        self: &Rc<Self>,
        name: &'static str,
        problem: Option<&Rc<Problem>>,
        body: Vec<u8>,
        work: f64,
    ) -> Ticket {
        let state = &mut *self.state.borrow_mut();
        let (ticket, problem, arrivals) = (state.fresh_number(), problem.cloned(), VecDeque::new());
        self.assign(
            state,
            Order { ticket, name, problem, body, work, worker: None, failures: 0, received: 0, arrivals },
        );
        Ticket { pool: self.clone(), id: ticket }
    }

    /// To the worker with the least to do, or to a new one if all are busy.
    fn assign(&self, state: &mut State, mut order: Order) {
        let are_all_busy = state.workers.iter().all(|worker| state.load_of(worker) > 0.0);
        if are_all_busy && state.workers.len() < self.size && !state.is_forbidden {
            let number = state.fresh_number();
            match (self.connect)(number) {
                Some(link) => state.workers.push(Worker {
                    number,
                    link,
                    problems: vec![],
                    has_spoken: false,
                    silent_pulses: 0,
                }),
                None => state.is_forbidden = true,
            }
        }
        let loads: Vec<f64> = state.workers.iter().map(|worker| state.load_of(worker)).collect();
        let least = (0..loads.len()).min_by(|&a, &b| loads[a].total_cmp(&loads[b]));
        match least.filter(|_| order.failures < MOST_FAILURES) {
            Some(place) => state.workers[place].start(&mut order),
            None => order.end(Arrival::Abandoned),
        }
        state.orders.push(order);
    }

    pub fn receive(&self, number: u32, message: &[u8]) {
        let State { workers, orders, .. } = &mut *self.state.borrow_mut();
        let Some(worker) = workers.iter_mut().find(|worker| worker.number == number) else { return };
        worker.has_spoken = true;
        worker.silent_pulses = 0;
        for reply in decode::<Vec<FromWorker>>(message).unwrap_or_default() {
            let (FromWorker::Chunk(ticket, _) | FromWorker::Done(ticket) | FromWorker::Refused(ticket)) =
                reply;
            let Some(order) = orders.iter_mut().find(|order| order.ticket == ticket) else { continue };
            match reply {
                FromWorker::Chunk(_, bytes) => {
                    order.received += 1;
                    order.arrivals.push_back(Arrival::Chunk(bytes.into_vec()));
                }
                FromWorker::Done(_) => order.end(Arrival::Done),
                FromWorker::Refused(_) => order.end(Arrival::Abandoned),
            }
        }
    }

    /// The worker has thrown an error, or could not be started. Its jobs go on in another.
    pub fn report_failure(&self, number: u32) {
        let state = &mut *self.state.borrow_mut();
        state.is_forbidden |=
            state.workers.iter().any(|worker| worker.number == number && !worker.has_spoken);
        self.replace(state, number, 1);
    }

    fn replace(&self, state: &mut State, number: u32, failures: u32) {
        state.workers.retain(|worker| worker.number != number);
        let orphans: Vec<Order> = state.orders.extract_if(.., |order| order.worker == Some(number)).collect();
        for order in orphans {
            self.assign(state, Order { failures: order.failures + failures, ..order });
        }
    }

    /// To be called about once a second. A browser may end a worker without a word, so silence counts as death.
    pub fn take_pulse(&self) {
        let state = &mut *self.state.borrow_mut();
        let patience = FIRST_PATIENCE << state.doublings.min(6);
        let mut dead = vec![];
        for worker in &mut state.workers {
            let is_busy = state.orders.iter().any(|order| order.worker == Some(worker.number));
            worker.silent_pulses = if is_busy { worker.silent_pulses + 1 } else { 0 };
            dead.extend((worker.silent_pulses > patience).then_some((worker.number, worker.has_spoken)));
        }
        state.doublings += u32::from(!dead.is_empty());
        for (number, has_spoken) in dead {
            self.replace(state, number, u32::from(!has_spoken));
        }
    }

    /// Ends the workers if they have nothing to do, which frees their memory. The next job starts them afresh.
    pub fn rest(&self) {
        if !self.is_busy() {
            let state = &mut *self.state.borrow_mut();
            state.workers.clear();
            state.is_forbidden = false;
        }
    }
}

impl Ticket {
    pub fn take(&self) -> Arrival {
        let mut state = self.pool.state.borrow_mut();
        let order = state.orders.iter_mut().find(|order| order.ticket == self.id);
        order.and_then(|order| order.arrivals.pop_front()).unwrap_or(Arrival::NotYet)
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let State { workers, orders, .. } = &mut *self.pool.state.borrow_mut();
        for order in orders.extract_if(.., |order| order.ticket == self.id) {
            let worker = workers.iter().find(|worker| Some(worker.number) == order.worker);
            worker.inspect(|worker| worker.send(&ToWorker::Cancel { ticket: self.id }));
        }
    }
}
