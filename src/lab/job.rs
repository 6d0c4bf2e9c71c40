//! A computation that restarts when its inputs change, and whose result can be read as it grows.

use crate::base::pace::Task;
use std::cell::{Ref, RefCell};
use std::rc::Rc;

pub struct Job<Key, T> {
    key: Option<Key>,
    task: Option<Task<'static, ()>>,
    result: Rc<RefCell<T>>,
    is_cut_short: bool,
}

impl<Key, T: Default> Default for Job<Key, T> {
    fn default() -> Self {
        Self { key: None, task: None, result: Rc::default(), is_cut_short: false }
    }
}

impl<Key: Clone + PartialEq + 'static, T: Default + 'static> Job<Key, T> {
    /// If `key` is new, drops the old work and its result. With no key, there is no work.
    pub fn request(&mut self, key: Option<Key>, work: impl AsyncFnOnce(Key, &RefCell<T>) + 'static) {
        if self.key != key {
            self.result = Rc::default();
            self.renew(key, work);
        }
    }

    /// The same, but the old result stays until the work replaces it.
    pub fn renew(&mut self, key: Option<Key>, work: impl AsyncFnOnce(Key, &RefCell<T>) + 'static) {
        if self.key != key {
            let result = self.result.clone();
            self.task = key.clone().map(|key| Task::new(async move { work(key, &result).await }));
            self.key = key;
            self.is_cut_short = false;
        }
    }

    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    pub fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }

    pub fn result(&self) -> Ref<'_, T> {
        self.result.borrow()
    }
}

/// A job of any type.
pub trait Resumable {
    fn is_busy(&self) -> bool;

    /// Runs one slice, and returns whether that finished the work.
    fn resume(&mut self) -> bool;

    /// Stops the work and keeps what it has done.
    fn cancel(&mut self);
}

impl<Key, T> Resumable for Job<Key, T> {
    fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    fn resume(&mut self) -> bool {
        self.task.take_if(|task| task.resume().is_some()).is_some()
    }

    fn cancel(&mut self) {
        self.is_cut_short |= self.task.take().is_some();
    }
}
