//! What a run of typed code has drawn.

use crate::base::number::short;
use crate::code::{Value, whole};

/// Where there are no rows, a run remembers the noise of this many draws.
const REMEMBERED: usize = 64;

/// What a run has drawn, in order. An exported script replays it.
#[derive(Clone, Default)]
pub struct Tape {
    pub rows: Vec<u32>,
    /// ω, where there are no rows.
    pub noise: Vec<[f64; 2]>,
    /// The numbers from `randint` and `randn`, and the places from `permutation`.
    pub choices: Vec<f64>,
}

impl Tape {
    pub fn len(&self) -> usize {
        self.rows.len() + 2 * self.noise.len() + self.choices.len()
    }
}

/// Where there are no rows, `draw()` counts from 0, and each count stands for its own ω.
#[derive(Clone, Default)]
pub struct Noise {
    drawn: usize,
    latest: Vec<[f64; 2]>,
}

impl Noise {
    pub(super) fn push(&mut self, omega: [f64; 2]) -> usize {
        match self.latest.get_mut(self.drawn % REMEMBERED) {
            Some(oldest) => *oldest = omega,
            None => self.latest.push(omega),
        }
        self.drawn += 1;
        self.drawn - 1
    }

    pub fn get(&self, draw: &Value) -> Result<[f64; 2], String> {
        let count = whole(draw, "A draw")?;
        if count < self.drawn.saturating_sub(REMEMBERED) as f64 || count >= self.drawn as f64 {
            return Err(format!(
                "This problem has no rows, so {} names nothing. Use one of the last {REMEMBERED} results of draw().",
                short(count)
            ));
        }
        Ok(self.latest[count as usize % REMEMBERED])
    }
}
