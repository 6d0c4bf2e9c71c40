//! A worker's side: it takes in requests, works on them in turn, and gives out their chunks.

use super::jobs::SolvedSpec;
use super::protocol::{FromWorker, Request, Subject, TicketId, ToWorker, decode, encode};
use super::{Poll, Stream};
use crate::problem::Problem;
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

type Start = fn(&[u8], Option<Rc<Problem>>) -> Option<Stream<Vec<u8>>>;
type Restore = fn(&[u8]) -> Option<Stream<Problem>>;

/// A kind of job that a server can do.
pub struct Handler {
    name: &'static str,
    start: Start,
}

pub const fn handler<R: Request>() -> Handler {
    let start: Start = |body, problem| {
        let (request, subject): (R, _) = (decode(body)?, R::On::from_problem(problem)?);
        let mut chunks = Stream::new(async |out| request.serve(subject, out).await);
        Some(Stream::new(async move |out| {
            while let Some(chunk) = chunks.next().await {
                out.send(encode(&chunk));
            }
        }))
    };
    Handler { name: R::NAME, start }
}

/// Makes a problem's data again, and takes its solution as given.
pub fn restore_problem(body: &[u8]) -> Option<Stream<Problem>> {
    let SolvedSpec { spec, solution } = decode(body)?;
    Some(Stream::once(async move { Problem::restore(&spec, solution).await }))
}

/// It is empty until the problem has been restored.
type Shared = Rc<OnceCell<Rc<Problem>>>;

enum Work {
    Restoring(Stream<Problem>, Shared),
    /// For its problem.
    Waiting(Start, Vec<u8>, Option<Shared>),
    Running(Stream<Vec<u8>>),
}

struct Errand {
    ticket: Option<TicketId>,
    skip: usize,
    work: Work,
}

pub struct Server {
    handlers: &'static [Handler],
    /// `None` if no job of this server's is on a problem.
    restore: Option<Restore>,
    problems: Vec<(u64, Shared)>,
    errands: VecDeque<Errand>,
    replies: Vec<FromWorker>,
}

impl Server {
    pub fn new(handlers: &'static [Handler], restore: Option<Restore>) -> Self {
        Self { handlers, restore, problems: vec![], errands: VecDeque::new(), replies: vec![] }
    }

    pub fn receive(&mut self, message: &[u8]) {
        match decode(message) {
            Some(ToWorker::Define { problem, body }) => {
                if let Some(restoring) = self.restore.and_then(|restore| restore(body)) {
                    let shared = Shared::default();
                    self.problems.push((problem, shared.clone()));
                    self.errands.push_back(Errand {
                        ticket: None,
                        skip: 0,
                        work: Work::Restoring(restoring, shared),
                    });
                }
            }
            Some(ToWorker::Forget { problem }) => self.problems.retain(|(id, _)| *id != problem),
            Some(ToWorker::Start { ticket, name, problem, skip, body }) => {
                let shared = self
                    .problems
                    .iter()
                    .find(|(id, _)| Some(*id) == problem)
                    .map(|(_, shared)| shared.clone());
                match self.handlers.iter().find(|handler| handler.name == name) {
                    Some(handler) => {
                        let work = Work::Waiting(handler.start, body.into(), shared);
                        self.errands.push_back(Errand { ticket: Some(ticket), skip, work });
                    }
                    None => self.replies.push(FromWorker::Refused(ticket)),
                }
            }
            Some(ToWorker::Cancel { ticket }) => self.errands.retain(|errand| errand.ticket != Some(ticket)),
            None => {}
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.errands.is_empty()
    }

    /// Gives the next errand in turn one slice.
    pub fn work(&mut self) {
        if let Some(mut errand) = self.errands.pop_front()
            && self.advance(&mut errand)
        {
            self.errands.push_back(errand);
        }
    }

    /// Returns whether there is more to do.
    fn advance(&mut self, errand: &mut Errand) -> bool {
        let ticket = errand.ticket.unwrap_or_default();
        match &mut errand.work {
            // Nothing needs a problem that has been forgotten, and whose jobs have been cancelled.
            Work::Restoring(_, shared) if Rc::strong_count(shared) == 1 => return false,
            Work::Restoring(restoring, shared) => {
                if let Poll::Chunk(problem) = restoring.poll() {
                    shared.get_or_init(|| Rc::new(problem));
                    return false;
                }
            }
            Work::Waiting(_, _, Some(shared)) if shared.get().is_none() => {}
            Work::Waiting(start, body, shared) => {
                let Some(chunks) = start(body, shared.as_ref().and_then(|shared| shared.get().cloned()))
                else {
                    self.replies.push(FromWorker::Refused(ticket));
                    return false;
                };
                errand.work = Work::Running(chunks);
            }
            Work::Running(chunks) => match chunks.poll() {
                Poll::Chunk(_) if errand.skip > 0 => errand.skip -= 1,
                Poll::Chunk(bytes) => self.replies.push(FromWorker::Chunk(ticket, bytes.into())),
                Poll::Working | Poll::Waiting => {}
                Poll::Done => {
                    self.replies.push(FromWorker::Done(ticket));
                    return false;
                }
            },
        }
        true
    }

    pub fn has_replies(&self) -> bool {
        !self.replies.is_empty()
    }

    /// The message for the page.
    pub fn take_replies(&mut self) -> Vec<u8> {
        encode(&std::mem::take(&mut self.replies))
    }
}
