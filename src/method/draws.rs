//! Orders: the stream of component indices that a run sees. It depends on the seed alone.

use crate::base::random::{Purpose, Random};
use crate::problem::FiniteSum;
use crate::scenario::Order;

/// Indices are made a block at a time, which keeps the choice of order out of the inner loop.
const BLOCK: usize = 64;

#[derive(Clone)]
pub struct Draws {
    block: [u32; BLOCK],
    used: usize,
    has_drawn: bool,
    order: Order,
    /// The place in the pass, for orders that have passes.
    place: usize,
    permutation: Vec<u32>,
    pub random: Random,
}

/// The chance of row `index` under independent draws.
pub fn probability(order: &Order, sum: &dyn FiniteSum, index: usize) -> f64 {
    match order {
        Order::Weighted {} => sum.importance().probability(index),
        _ => 1.0 / sum.count() as f64,
    }
}

impl Draws {
    pub fn new(order: &Order, seed: u32, run: u32) -> Self {
        let random = Random::new(seed, run, Purpose::Samples);
        Self {
            block: [0; BLOCK],
            used: BLOCK,
            has_drawn: false,
            order: order.clone(),
            place: 0,
            permutation: vec![],
            random,
        }
    }

    #[inline(always)]
    pub fn next(&mut self, sum: &(impl FiniteSum + ?Sized)) -> usize {
        if self.used >= BLOCK {
            self.refill(sum);
        }
        let index = self.block[self.used % BLOCK];
        self.used += 1;
        index as usize
    }

    /// The next indices: at least one, and at most `most`.
    #[inline(always)]
    pub fn take(&mut self, sum: &(impl FiniteSum + ?Sized), most: usize) -> &[u32] {
        if self.used >= BLOCK {
            self.refill(sum);
        }
        let first = self.used;
        self.used = BLOCK.min(first + most);
        &self.block[first..self.used]
    }

    /// The index most recently drawn.
    pub fn last(&self) -> Option<usize> {
        self.has_drawn.then(|| self.block[self.used - 1] as usize)
    }

    /// Notes an index that the method chose for itself.
    pub fn set_last(&mut self, index: usize) {
        self.block[self.used - 1] = index as u32;
        self.has_drawn = true;
    }

    #[inline(never)]
    fn refill(&mut self, sum: &(impl FiniteSum + ?Sized)) {
        let Self { block, order, place, permutation, random, .. } = self;
        let count = sum.count();
        let mut advance = |length: usize| {
            let current = *place;
            *place = if current + 1 < length { current + 1 } else { 0 };
            current
        };
        match order {
            Order::Uniform {} | Order::Greedy {} => {
                let mut stream = random.clone();
                for [first, second] in block.as_chunks_mut().0.as_chunks_mut().0 {
                    *first = stream.index_pair(count as u32);
                    *second = stream.index_pair(count as u32);
                }
                *random = stream;
            }
            Order::Weighted {} => block.fill_with(|| sum.importance().select(random.uniform()) as u32),
            Order::Cyclic {} => block.fill_with(|| advance(count) as u32),
            Order::Listed { indices } => block.fill_with(|| indices[advance(indices.len())]),
            Order::ShuffleOnce {} | Order::Reshuffle {} => block.fill_with(|| {
                let place = advance(count);
                if place == 0 && (permutation.is_empty() || matches!(order, Order::Reshuffle {})) {
                    *permutation = (0..count as u32).collect();
                    random.shuffle(permutation);
                }
                permutation[place]
            }),
        }
        sum.fetch(block);
        self.used = 0;
        self.has_drawn = true;
    }
}
