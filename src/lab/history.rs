//! Undo and redo.

const DEPTH: usize = 200;

pub struct History<T> {
    past: Vec<T>,
    future: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: vec![], future: vec![] }
    }
}

impl<T> History<T> {
    pub fn push(&mut self, previous: T) {
        if self.past.len() == DEPTH {
            self.past.remove(0);
        }
        self.past.push(previous);
        self.future.clear();
    }

    pub fn undo(&mut self, current: T) -> Option<T> {
        self.past.pop().inspect(|_| self.future.push(current))
    }

    pub fn redo(&mut self, current: T) -> Option<T> {
        self.future.pop().inspect(|_| self.past.push(current))
    }

    pub fn has_past_and_future(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }
}
