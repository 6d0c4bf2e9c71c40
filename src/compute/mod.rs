//! Where computing happens. A job is a [`Request`], which yields chunks of its result. A small one runs on
//! this thread, in slices. A large one goes to a [`Pool`] of workers, each of which runs a [`Server`].
//! Both ways run the same code, and give the same bits.

pub mod jobs;
mod pool;
mod protocol;
mod server;
mod stream;

pub use pool::{Link, Pool};
pub use protocol::Request;
pub use server::{Handler, Server, handler, restore_problem};
pub use stream::{Outlet, Poll, Stream};

use crate::base::pace::wait;
use pool::Arrival;
use protocol::{Subject, decode, encode};
use std::rc::Rc;

/// Multiplications below which a job stays here: it is done before a worker could have answered.
const SMALL_WORK: f64 = 2.5e6;

/// The way to have a job done. By default there are no workers.
#[derive(Clone, Default)]
pub struct Compute {
    pub workers: Option<Rc<Pool>>,
    /// The readers of tables are a program of their own, with a worker of its own.
    pub readers: Option<Rc<Pool>>,
}

impl Compute {
    fn pool_for(&self, work: f64) -> Option<&Rc<Pool>> {
        self.workers.as_ref().filter(|pool| work > SMALL_WORK && pool.is_allowed())
    }

    /// Into how many parts this much work should be cut.
    pub fn shares(&self, work: f64) -> usize {
        self.pool_for(work).map_or(1, |pool| pool.size().min((work / SMALL_WORK) as usize))
    }

    /// Dropping the stream cancels the job.
    pub fn ask<R: Request>(&self, subject: R::On, request: R) -> Stream<R::Chunk> {
        let work = request.work(&subject);
        let Some(pool) = self.pool_for(work) else {
            return Stream::new(async |out| request.serve(subject, out).await);
        };
        let ticket = pool.submit(R::NAME, subject.problem(), encode(&request), work);
        Stream::new(async move |out| {
            if let Some(received) = forward(&ticket, &out).await {
                request.serve(subject, out.skipping(received)).await;
            }
        })
    }

    /// The one answer of a job that has only one.
    pub async fn answer<R: Request>(&self, subject: R::On, request: R) -> Option<R::Chunk> {
        self.ask(subject, request).next().await
    }
}

/// Passes on a worker's chunks. If no worker will finish the job, returns how many it has passed on.
async fn forward<C: serde::de::DeserializeOwned>(ticket: &pool::Ticket, out: &Outlet<C>) -> Option<usize> {
    let mut received = 0;
    loop {
        match ticket.take() {
            Arrival::Chunk(bytes) => {
                let Some(chunk) = decode(&bytes) else { return Some(received) };
                out.send(chunk);
                received += 1;
                crate::base::pace::spend(bytes.len()).await;
            }
            Arrival::NotYet => wait().await,
            Arrival::Done => return None,
            Arrival::Abandoned => return Some(received),
        }
    }
}

#[cfg(test)]
pub mod tests;
