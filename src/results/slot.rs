//! A result that is computed afresh when its inputs change, and can be read as it grows.

use crate::compute::{Poll, Stream};
use crate::plot::Contours;
use crate::run::{Ensemble, Inspection, SweepPoint, Trace};
use crate::theory::Prediction;

/// A result that is put together from chunks.
pub trait Grows: Default {
    type Chunk: 'static;

    fn add(&mut self, chunk: Self::Chunk);
}

impl Grows for Trace {
    type Chunk = Self;

    fn add(&mut self, part: Self) {
        self.append(part);
    }
}

impl Grows for Ensemble {
    type Chunk = Self;

    fn add(&mut self, part: Self) {
        self.append(part);
    }
}

impl Grows for Vec<SweepPoint> {
    type Chunk = SweepPoint;

    fn add(&mut self, point: SweepPoint) {
        self.push(point);
    }
}

impl Grows for Vec<f64> {
    type Chunk = Self;

    fn add(&mut self, more: Self) {
        self.extend(more);
    }
}

/// A result that comes in one piece.
pub trait Whole: Default + 'static {}

impl<T: 'static> Whole for Option<T> {}
impl Whole for Contours {}
impl Whole for Inspection {}
impl Whole for Prediction {}

impl<T: Whole> Grows for T {
    type Chunk = Self;

    fn add(&mut self, whole: Self) {
        *self = whole;
    }
}

/// What becomes of the old result when the inputs change.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Clear,
    /// It stays until the new one is whole.
    Replace,
    /// The same, but work that is under way is first let finish. A moving hand would otherwise cancel every result.
    ReplaceInTurn,
}

/// What came of a turn of work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    Worked,
    Finished,
    /// For a worker.
    Waiting,
}

type Start<Key, T> = Box<dyn FnOnce(&Key) -> Stream<<T as Grows>::Chunk>>;

pub struct Slot<Key, T: Grows> {
    /// The latest that was asked for.
    key: Option<Key>,
    result: T,
    stream: Option<Stream<T::Chunk>>,
    /// What the stream adds to, while the old result stays.
    replacement: Option<T>,
    /// The work for `key`, if it must wait for the stream.
    next: Option<Start<Key, T>>,
    is_cut_short: bool,
}

impl<Key, T: Grows> Default for Slot<Key, T> {
    fn default() -> Self {
        Self {
            key: None,
            result: T::default(),
            stream: None,
            replacement: None,
            next: None,
            is_cut_short: false,
        }
    }
}

impl<Key: PartialEq, T: Grows> Slot<Key, T> {
    /// Starts the work for `key` if that is new. With no key, there is no work.
    pub fn request(
        &mut self,
        key: Option<Key>,
        change: Change,
        start: impl FnOnce(&Key) -> Stream<T::Chunk> + 'static,
    ) {
        if self.key == key {
            return;
        }
        self.key = key;
        self.is_cut_short = false;
        self.next = Some(Box::new(start));
        if change == Change::Clear {
            self.result = T::default();
        }
        if !(change == Change::ReplaceInTurn && self.stream.is_some() && self.key.is_some()) {
            self.start_next(change != Change::Clear);
        }
    }

    pub fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }

    pub fn result(&self) -> &T {
        &self.result
    }
}

impl<Key, T: Grows> Slot<Key, T> {
    fn start_next(&mut self, keeps_result: bool) {
        // The old job is cancelled first, so that its worker is free for the new.
        self.stream = None;
        self.stream = self.key.as_ref().zip(self.next.take()).map(|(key, start)| start(key));
        self.replacement = (keeps_result && self.stream.is_some()).then(T::default);
    }
}

/// A slot of any type.
pub trait Resumable {
    fn is_busy(&self) -> bool;

    /// Whether Cancel has left its result unfinished.
    fn is_cut_short(&self) -> bool;

    /// Does at most one slice of work.
    fn resume(&mut self) -> Turn;

    /// Stops the work and keeps what it has done.
    fn cancel(&mut self);
}

impl<Key, T: Grows> Resumable for Slot<Key, T> {
    fn is_busy(&self) -> bool {
        self.stream.is_some()
    }

    fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    fn resume(&mut self) -> Turn {
        let Some(stream) = &mut self.stream else { return Turn::Finished };
        let growing = self.replacement.as_mut().unwrap_or(&mut self.result);
        match stream.poll() {
            Poll::Waiting => return Turn::Waiting,
            Poll::Chunk(chunk) => growing.add(chunk),
            Poll::Working | Poll::Done => {}
        }
        while let Some(chunk) = stream.take_ready() {
            growing.add(chunk);
        }
        if !stream.is_done() {
            return Turn::Worked;
        }
        if let Some(whole) = self.replacement.take() {
            self.result = whole;
        }
        self.start_next(true);
        Turn::Finished
    }

    fn cancel(&mut self) {
        self.is_cut_short |= self.stream.take().is_some();
        // What stays must be of the latest inputs, however little of it there is.
        let is_outdated = self.next.take().is_some();
        if let Some(part) = self.replacement.take().or_else(|| is_outdated.then(T::default)) {
            self.result = if is_outdated { T::default() } else { part };
        }
    }
}
