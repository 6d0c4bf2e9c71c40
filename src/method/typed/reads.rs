//! What a step has read of A, which is what it pays for.

/// The rows or the columns that a step has read.
#[derive(Clone, Default)]
pub struct Lines {
    is_read: Vec<bool>,
    read: Vec<usize>,
}

impl Lines {
    pub fn note(&mut self, place: usize) {
        if self.is_read.len() <= place {
            self.is_read.resize(place + 1, false);
        }
        if !std::mem::replace(&mut self.is_read[place], true) {
            self.read.push(place);
        }
    }

    /// Forgets them, and returns how many there were.
    fn clear(&mut self) -> usize {
        for &place in &self.read {
            self.is_read[place] = false;
        }
        self.read.drain(..).count()
    }
}

/// A step pays once for an entry, however often it reads it. A lone entry counts as its row.
#[derive(Clone, Default)]
pub struct Reads {
    /// The rows and columns of A, once the step has read any of it.
    pub(super) size: Option<(usize, usize)>,
    pub(super) is_whole: bool,
    pub(super) rows: Lines,
    pub(super) columns: Lines,
}

impl Reads {
    /// Ends the step, and returns the entries that it read.
    #[inline(always)]
    pub fn settle(&mut self) -> Option<usize> {
        let (count, width) = self.size.take()?;
        let (rows, columns) = (self.rows.clear(), self.columns.clear());
        let is_whole = std::mem::take(&mut self.is_whole);
        Some(if is_whole { count * width } else { rows * width + columns * (count - rows) })
    }
}
