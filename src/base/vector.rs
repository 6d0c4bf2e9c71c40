//! Vector arithmetic. Sums have a fixed order, so every platform gives the same bits.

use wide::f64x2;

/// Below this length plain loops beat SIMD, and the compiler can unroll them.
const SHORT: usize = 4;

#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    match (a, b) {
        ([a0, a1], [b0, b1]) => a0 * b0 + a1 * b1,
        _ => long_dot(a, b),
    }
}

fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let (mut low, mut high) = (f64x2::ZERO, f64x2::ZERO);
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        low += f64x2::new([a[0], a[1]]) * f64x2::new([b[0], b[1]]);
        high += f64x2::new([a[2], a[3]]) * f64x2::new([b[2], b[3]]);
    }
    let [even, odd] = (low + high).to_array();
    a_rest.iter().zip(b_rest).fold(even + odd, |sum, (a, b)| sum + a * b)
}

/// y ← y + scale·x
#[inline(always)]
pub fn add_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    if y.len() < SHORT {
        for (y, x) in y.iter_mut().zip(x) {
            *y += scale * x;
        }
    } else {
        combine(y, 1.0, scale, x);
    }
}

/// y ← keep·y + scale·x
pub fn combine(y: &mut [f64], keep: f64, scale: f64, x: &[f64]) {
    let ((y_pairs, y_rest), (x_pairs, x_rest)) = (y.as_chunks_mut::<2>(), x.as_chunks::<2>());
    let (keeps, scales) = (f64x2::splat(keep), f64x2::splat(scale));
    for (y, x) in y_pairs.iter_mut().zip(x_pairs) {
        *y = (keeps * f64x2::new(*y) + scales * f64x2::new(*x)).to_array();
    }
    for (y, x) in y_rest.iter_mut().zip(x_rest) {
        *y = keep * *y + scale * x;
    }
}

/// y ← scale·x
pub fn set_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    let ((y_pairs, y_rest), (x_pairs, x_rest)) = (y.as_chunks_mut::<2>(), x.as_chunks::<2>());
    for (y, x) in y_pairs.iter_mut().zip(x_pairs) {
        *y = (f64x2::splat(scale) * f64x2::new(*x)).to_array();
    }
    for (y, x) in y_rest.iter_mut().zip(x_rest) {
        *y = scale * x;
    }
}

/// a + scale·b
pub fn plus(a: &[f64], scale: f64, b: &[f64]) -> Vec<f64> {
    let mut sum = a.to_vec();
    add_scaled(&mut sum, scale, b);
    sum
}

pub fn squared_norm(a: &[f64]) -> f64 {
    dot(a, a)
}

pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

pub fn smallest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

pub fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// A sum that carries its rounding error along (Kahan), for objectives of many terms.
#[derive(Default)]
pub struct CarefulSum {
    pub total: f64,
    lost: f64,
}

impl CarefulSum {
    #[inline(always)]
    pub fn add(&mut self, term: f64) {
        let corrected = term - self.lost;
        let total = self.total + corrected;
        self.lost = (total - self.total) - corrected;
        self.total = total;
    }
}
