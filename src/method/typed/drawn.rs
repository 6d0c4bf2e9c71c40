//! What a run of typed code has drawn.

use crate::base::number::short;
use crate::base::random::Random;
use crate::code::{Value, whole};
use crate::problem::Fresh;

/// Where there are no rows, a run remembers the noise of this many draws.
pub const REMEMBERED: usize = 64;

/// What a run has drawn, in order. An exported script replays it.
#[derive(Clone, Default)]
pub struct Tape {
    pub rows: Vec<u32>,
    /// One ω after another, where there are no rows.
    pub noise: Vec<f64>,
    /// The numbers from `randint` and `randn`, and the places from `permutation`.
    pub choices: Vec<f64>,
}

impl Tape {
    pub fn len(&self) -> usize {
        self.rows.len() + self.noise.len() + self.choices.len()
    }
}

/// Where there are no rows, `draw()` counts from 0, and each count stands for its own ω.
#[derive(Clone, Default)]
pub struct Noise {
    drawn: usize,
    latest: Vec<f64>,
    /// Of one ω.
    size: usize,
}

impl Noise {
    /// The count of a new draw, and its ω.
    pub(super) fn draw(&mut self, fresh: Fresh, random: &mut Random) -> (usize, &[f64]) {
        self.size = fresh.draw_size();
        self.drawn += 1;
        self.latest.resize(self.drawn.min(REMEMBERED) * self.size, 0.0);
        let omega = &mut self.latest[(self.drawn - 1) % REMEMBERED * self.size..][..self.size];
        fresh.draw(random, omega);
        (self.drawn - 1, omega)
    }

    pub fn get(&self, draw: &Value) -> Result<&[f64], String> {
        let count = whole(draw, "A draw")?;
        if count < self.drawn.saturating_sub(REMEMBERED) as f64 || count >= self.drawn as f64 {
            return Err(format!(
                "This problem has no examples, so {} names nothing. Use one of the last {REMEMBERED} results of draw().",
                short(count)
            ));
        }
        Ok(&self.latest[count as usize % REMEMBERED * self.size..][..self.size])
    }
}
