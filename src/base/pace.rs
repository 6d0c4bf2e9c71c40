//! Long computations are `async` functions that pause after each slice of work.
//!
//! The frame loop resumes them until its time is up, and dropping one cancels it.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// Work in one slice, in units of about one multiplication and addition.
pub const SLICE: usize = 100_000;

thread_local! {
    static SPENT: Cell<usize> = const { Cell::new(0) };
    static IS_WAITING: Cell<bool> = const { Cell::new(false) };
}

/// Reports `work` done, and pauses if that completes a slice.
pub async fn spend(work: usize) {
    let spent = SPENT.get().saturating_add(work);
    SPENT.set(if spent >= SLICE { 0 } else { spent });
    if spent >= SLICE {
        pause().await;
    }
}

/// Ends the slice.
pub async fn pause() {
    suspend(false).await;
}

/// Pauses, and tells whoever resumes the task that there is no point until a worker has answered.
pub async fn wait() {
    suspend(true).await;
}

/// Each pause says which kind it is, for an inner task may have waited since the outer one was resumed.
async fn suspend(is_waiting: bool) {
    IS_WAITING.set(is_waiting);
    let mut is_due = true;
    poll_fn(|_| if std::mem::take(&mut is_due) { Poll::Pending } else { Poll::Ready(()) }).await;
}

/// Whether the task that was resumed last paused in [`wait`].
pub fn was_waiting() -> bool {
    IS_WAITING.get()
}

pub struct Task<'a, T>(Pin<Box<dyn Future<Output = T> + 'a>>);

impl<'a, T> Task<'a, T> {
    pub fn new(work: impl Future<Output = T> + 'a) -> Self {
        Self(Box::pin(work))
    }

    /// Runs one slice. Once it has returned the result, it must not be called again.
    pub fn resume(&mut self) -> Option<T> {
        IS_WAITING.set(false);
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

/// `None` if it ceases to be wanted first.
pub async fn as_long_as<T>(is_wanted: impl Fn() -> bool, work: impl Future<Output = T>) -> Option<T> {
    let mut work = pin!(work);
    poll_fn(|context| if is_wanted() { work.as_mut().poll(context).map(Some) } else { Poll::Ready(None) })
        .await
}
