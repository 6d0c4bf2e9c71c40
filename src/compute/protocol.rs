//! What passes between the page and a worker.

use super::Outlet;
use crate::problem::Problem;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::rc::Rc;

/// A job. Its chunks must be the same, in the same order, wherever and however often it is served,
/// for a job whose worker dies starts again and skips those that have come.
pub trait Request: Serialize + DeserializeOwned + 'static {
    /// What a server knows it by.
    const NAME: &'static str;
    /// A solved problem, which is sent to each worker once, or `()`.
    type On: Subject;
    type Chunk: Serialize + DeserializeOwned + 'static;

    /// Multiplications, roughly.
    fn work(&self, subject: &Self::On) -> f64;

    async fn serve(self, subject: Self::On, out: Outlet<Self::Chunk>);
}

pub trait Subject: Sized + 'static {
    fn problem(&self) -> Option<&Rc<Problem>>;
    fn from_problem(problem: Option<Rc<Problem>>) -> Option<Self>;
}

impl Subject for () {
    fn problem(&self) -> Option<&Rc<Problem>> {
        None
    }

    fn from_problem(_: Option<Rc<Problem>>) -> Option<Self> {
        Some(())
    }
}

impl Subject for Rc<Problem> {
    fn problem(&self) -> Option<&Rc<Problem>> {
        Some(self)
    }

    fn from_problem(problem: Option<Rc<Problem>>) -> Option<Self> {
        problem
    }
}

pub type TicketId = u32;

#[derive(Serialize, Deserialize)]
pub enum ToWorker<'a> {
    Define {
        problem: u64,
        #[serde(with = "serde_bytes")]
        body: &'a [u8],
    },
    Forget {
        problem: u64,
    },
    /// The first `skip` chunks are not sent.
    Start {
        ticket: TicketId,
        name: &'a str,
        problem: Option<u64>,
        skip: usize,
        #[serde(with = "serde_bytes")]
        body: &'a [u8],
    },
    Cancel {
        ticket: TicketId,
    },
}

/// A message is a list of these. An empty list says only that the worker is alive.
#[derive(Serialize, Deserialize)]
pub enum FromWorker {
    Chunk(TicketId, ByteBuf),
    Done(TicketId),
    /// The worker does not know the job, or cannot read it.
    Refused(TicketId),
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

pub fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}
