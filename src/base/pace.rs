//! Long computations are `async` functions that pause after each slice of work.
//!
//! The frame loop resumes them until its time is up, and dropping one cancels it.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

/// Work in one slice, in units of about one multiplication and addition.
pub const SLICE: usize = 100_000;

thread_local! {
    static SPENT: Cell<usize> = const { Cell::new(0) };
}

/// Reports `work` done, and pauses if that completes a slice.
pub async fn spend(work: usize) {
    let spent = SPENT.get().saturating_add(work);
    let mut pause = spent >= SLICE;
    SPENT.set(if pause { 0 } else { spent });
    poll_fn(|_| if std::mem::take(&mut pause) { Poll::Pending } else { Poll::Ready(()) }).await;
}

pub struct Task<'a, T>(Pin<Box<dyn Future<Output = T> + 'a>>);

impl<'a, T> Task<'a, T> {
    pub fn new(work: impl Future<Output = T> + 'a) -> Self {
        Self(Box::pin(work))
    }

    /// Runs one slice. Once it has returned the result, it must not be called again.
    pub fn resume(&mut self) -> Option<T> {
        match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }
}

/// Runs all slices without a break.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut task = Task::new(work);
    loop {
        if let Some(result) = task.resume() {
            return result;
        }
    }
}
