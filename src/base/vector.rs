//! Vector arithmetic. Sums have a fixed order, so every platform gives the same bits.
//!
//! The app is compiled for size, which neither unrolls nor vectorises loops. So both are done here,
//! and the plane, where most lessons live, gets straight-line code.

use wide::{CmpGt, f64x2};

/// `f64x2::splat` is a loop, which would go through memory.
#[inline(always)]
pub fn twice(value: f64) -> f64x2 {
    f64x2::new([value, value])
}

#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    match (a, b) {
        ([a0, a1], [b0, b1]) => a0 * b0 + a1 * b1,
        _ => long_dot(a, b),
    }
}

#[inline(never)]
fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<4>();
    let (b_blocks, b_rest) = b.as_chunks::<4>();
    let mut low = f64x2::ZERO;
    let mut high = f64x2::ZERO;
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        low += f64x2::new([a[0], a[1]]) * f64x2::new([b[0], b[1]]);
        high += f64x2::new([a[2], a[3]]) * f64x2::new([b[2], b[3]]);
    }
    let [even, odd] = (low + high).to_array();
    a_rest.iter().zip(b_rest).fold(even + odd, |sum, (a, b)| sum + a * b)
}

/// y ← rule(y, x), entry by entry.
#[inline(never)]
fn update(y: &mut [f64], x: &[f64], rule: impl Fn(f64x2, f64x2) -> f64x2) {
    let (y_pairs, y_odd) = y.as_chunks_mut::<2>();
    let (x_pairs, x_odd) = x.as_chunks::<2>();
    let (y_blocks, y_rest) = y_pairs.as_chunks_mut::<2>();
    let (x_blocks, x_rest) = x_pairs.as_chunks::<2>();
    let apply = |y: &mut [f64; 2], x: &[f64; 2]| *y = rule(f64x2::new(*y), f64x2::new(*x)).to_array();
    for ([y0, y1], [x0, x1]) in y_blocks.iter_mut().zip(x_blocks) {
        apply(y0, x0);
        apply(y1, x1);
    }
    if let ([y], [x]) = (y_rest, x_rest) {
        apply(y, x);
    }
    if let ([y], [x]) = (y_odd, x_odd) {
        *y = rule(twice(*y), twice(*x)).to_array()[0];
    }
}

/// y ← y + scale·x
#[inline(always)]
pub fn add_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    match (y, x) {
        ([y0, y1], [x0, x1]) => {
            *y0 += scale * x0;
            *y1 += scale * x1;
        }
        (y, x) => update(y, x, move |y, x| y + twice(scale) * x),
    }
}

/// y ← y + late·early·x. In the plane only one multiplication has to wait for `late`.
#[inline(always)]
pub fn add_product(y: &mut [f64], late: f64, early: f64, x: &[f64]) {
    match x {
        [x0, x1] => add_scaled(y, late, &[early * x0, early * x1]),
        _ => add_scaled(y, late * early, x),
    }
}

/// y ← keep·y + scale·x
#[inline(always)]
pub fn combine(y: &mut [f64], keep: f64, scale: f64, x: &[f64]) {
    match (y, x) {
        ([y0, y1], [x0, x1]) => {
            *y0 = keep * *y0 + scale * x0;
            *y1 = keep * *y1 + scale * x1;
        }
        (y, x) => update(y, x, move |y, x| twice(keep) * y + twice(scale) * x),
    }
}

/// y ← scale·x
#[inline(always)]
pub fn set_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    match (y, x) {
        ([y0, y1], [x0, x1]) => {
            *y0 = scale * x0;
            *y1 = scale * x1;
        }
        (y, x) => update(y, x, move |_, x| twice(scale) * x),
    }
}

/// y ← scale·a + b
#[inline(always)]
pub fn set_sum(y: &mut [f64], scale: f64, a: &[f64], b: &[f64]) {
    match (y, a, b) {
        ([y0, y1], [a0, a1], [b0, b1]) => {
            *y0 = scale * a0 + b0;
            *y1 = scale * a1 + b1;
        }
        (y, a, b) => long_sum(y, scale, a, b),
    }
}

#[inline(never)]
fn long_sum(y: &mut [f64], scale: f64, a: &[f64], b: &[f64]) {
    let (y_blocks, y_rest) = y.as_chunks_mut::<4>();
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for ((y, a), b) in y_blocks.iter_mut().zip(a_blocks).zip(b_blocks) {
        let (y_pairs, _) = y.as_chunks_mut::<2>();
        y_pairs[0] = (twice(scale) * f64x2::new([a[0], a[1]]) + f64x2::new([b[0], b[1]])).to_array();
        y_pairs[1] = (twice(scale) * f64x2::new([a[2], a[3]]) + f64x2::new([b[2], b[3]])).to_array();
    }
    for ((y, a), b) in y_rest.iter_mut().zip(a_rest).zip(b_rest) {
        *y = scale * a + b;
    }
}

/// Replaces each value v with rule(v), two at a time.
#[inline(always)]
pub fn map_pairs(values: &mut [f64], rule: impl Fn(f64x2) -> f64x2) {
    let (pairs, odd) = values.as_chunks_mut::<2>();
    for pair in pairs {
        *pair = rule(f64x2::new(*pair)).to_array();
    }
    if let [value] = odd {
        *value = rule(twice(*value)).to_array()[0];
    }
}

/// Two exponentials without a branch. `wide` gives 0 for any argument beyond ±708.
#[inline(always)]
pub fn exp_pair(values: f64x2) -> f64x2 {
    values.cmp_gt(twice(708.0)).blend(twice(f64::INFINITY), values.exp())
}

/// a + scale·b
pub fn plus(a: &[f64], scale: f64, b: &[f64]) -> Vec<f64> {
    let mut sum = a.to_vec();
    add_scaled(&mut sum, scale, b);
    sum
}

#[inline(always)]
pub fn squared_norm(a: &[f64]) -> f64 {
    dot(a, a)
}

pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// A run stops when an unknown passes 10¹⁰⁰, before its squares overflow.
#[inline(always)]
pub fn is_in_range(x: &[f64]) -> bool {
    const OVERFLOW: f64 = 1e100;
    match x {
        [x0, x1] => x0.abs() <= OVERFLOW && x1.abs() <= OVERFLOW,
        _ => x.iter().all(|entry| entry.abs() <= OVERFLOW),
    }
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

/// At most `most` indices below `count`, evenly spread. It is for samples of rows: a path needs all its points.
pub fn spread_indices(count: usize, most: usize) -> impl Iterator<Item = usize> {
    // A stride coprime to 2 and 3 sees every class of data whose classes take turns.
    let stride = count.div_ceil(most).max(1);
    (0..count).step_by((stride..).find(|stride| stride % 2 == 1 && stride % 3 != 0).unwrap_or(stride))
}

/// With sign(0) = 0.
pub fn sign(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { value.signum() }
}
