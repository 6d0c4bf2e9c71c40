//! A job's chunks, as they come.

use crate::base::pace::{Task, pause, was_waiting};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// Where a job puts its chunks.
pub struct Outlet<C> {
    queue: Rc<RefCell<VecDeque<C>>>,
    to_skip: Cell<usize>,
}

impl<C> Outlet<C> {
    pub fn send(&self, chunk: C) {
        match self.to_skip.get() {
            0 => self.queue.borrow_mut().push_back(chunk),
            count => self.to_skip.set(count - 1),
        }
    }

    /// For a job that starts again, and so sends once more the chunks that have already come.
    pub(super) fn skipping(self, count: usize) -> Self {
        Self { to_skip: count.into(), ..self }
    }
}

pub enum Poll<C> {
    Chunk(C),
    /// A slice of work was done here.
    Working,
    /// Nothing can be done until a worker answers.
    Waiting,
    Done,
}

pub struct Stream<C> {
    task: Option<Task<'static, ()>>,
    queue: Rc<RefCell<VecDeque<C>>>,
}

impl<C: 'static> Stream<C> {
    pub fn new(work: impl AsyncFnOnce(Outlet<C>) + 'static) -> Self {
        let queue = Rc::<RefCell<VecDeque<C>>>::default();
        let outlet = Outlet { queue: queue.clone(), to_skip: Cell::new(0) };
        Self { task: Some(Task::new(work(outlet))), queue }
    }

    /// Of work that has one result.
    /// A chunk of each part in turn, until one has none.
    pub fn in_turns(mut parts: Vec<Self>) -> Self {
        Self::new(async move |out| {
            for turn in (0..parts.len()).cycle() {
                let Some(chunk) = parts[turn].next().await else { return };
                out.send(chunk);
            }
        })
    }

    pub fn once(work: impl Future<Output = C> + 'static) -> Self {
        Self::new(async |out| out.send(work.await))
    }

    /// A chunk that has come already.
    pub fn take_ready(&mut self) -> Option<C> {
        self.queue.borrow_mut().pop_front()
    }

    pub fn is_done(&self) -> bool {
        self.task.is_none() && self.queue.borrow().is_empty()
    }

    /// Does at most one slice of work.
    pub fn poll(&mut self) -> Poll<C> {
        if self.queue.borrow().is_empty() {
            self.task.take_if(|task| task.resume().is_some());
        }
        match self.take_ready() {
            Some(chunk) => Poll::Chunk(chunk),
            None if self.task.is_none() => Poll::Done,
            None if was_waiting() => Poll::Waiting,
            None => Poll::Working,
        }
    }

    /// The whole result.
    pub async fn fold<T: Default>(mut self, add: fn(&mut T, C)) -> T {
        let mut whole = T::default();
        while let Some(chunk) = self.next().await {
            add(&mut whole, chunk);
        }
        whole
    }

    /// `None` at the end.
    pub async fn next(&mut self) -> Option<C> {
        loop {
            let will_work = self.queue.borrow().is_empty();
            match self.poll() {
                Poll::Chunk(chunk) => {
                    // A slice may have ended with it.
                    if will_work && !self.is_done() && !was_waiting() {
                        pause().await;
                    }
                    return Some(chunk);
                }
                Poll::Done => return None,
                Poll::Working => pause().await,
                Poll::Waiting => crate::base::pace::wait().await,
            }
        }
    }
}
