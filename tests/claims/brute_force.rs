//! Differencing, searching and iterating, to find a stated result again without the app.

use crate::base::random::{Purpose, Random};
use std::f64::consts::PI;

pub type Pair = [f64; 2];

/// To the figures that a solution prints.
#[track_caller]
pub fn about(got: f64, printed: f64, margin: f64) {
    assert!((got - printed).abs() <= margin, "{got} against {printed}");
}

#[track_caller]
pub fn equal(got: f64, want: f64) {
    about(got, want, 1e-5 * (1.0 + want.abs()));
}

pub fn slope(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    (f(x + 1e-5) - f(x - 1e-5)) / 2e-5
}

pub fn curvature(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    (f(x + 1e-3) - 2.0 * f(x) + f(x - 1e-3)) / 1e-6
}

pub fn gradient(f: impl Fn(Pair) -> f64, [u, v]: Pair) -> Pair {
    [slope(|u| f([u, v]), u), slope(|v| f([u, v]), v)]
}

/// By ternary search.
pub fn argmin(f: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..90 {
        let third = (high - low) / 3.0;
        if f(low + third) < f(high - third) { high -= third } else { low += third }
    }
    low
}

pub fn argmin_pair(f: impl Fn(Pair) -> f64, highest: f64) -> Pair {
    let first = |v: f64| argmin(|u| f([u, v]), -9.0, 9.0);
    let v = argmin(|v| f([first(v), v]), -9.0, highest);
    [first(v), v]
}

pub fn iterate<T>(start: T, steps: u32, step: impl Fn(T, f64) -> T) -> T {
    (0..steps).fold(start, |x, k| step(x, k.into()))
}

pub fn first_step(holds: impl Fn(f64) -> bool) -> f64 {
    (1..).map(f64::from).find(|&k| holds(k)).unwrap()
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn variance(values: &[f64]) -> f64 {
    let middle = mean(values.iter().copied());
    mean(values.iter().map(|value| (value - middle).powi(2)))
}

/// Points between −3 and 3.
pub fn points<const N: usize>() -> Vec<[f64; N]> {
    let mut random = Random::new(1, 0, Purpose::Samples);
    (0..300).map(|_| [(); N].map(|()| 6.0 * random.uniform() - 3.0)).collect()
}

pub fn directions(count: u32) -> impl Iterator<Item = Pair> {
    (0..count).map(move |j| PI * f64::from(j) / f64::from(count)).map(|angle| [angle.cos(), angle.sin()])
}

pub fn dot(u: Pair, v: Pair) -> f64 {
    u[0] * v[0] + u[1] * v[1]
}

pub fn moved(x: Pair, by: f64, along: Pair) -> Pair {
    [x[0] + by * along[0], x[1] + by * along[1]]
}

pub fn relaxed(x: Pair, a: Pair, b: f64, alpha: f64) -> Pair {
    moved(x, -alpha * (dot(a, x) - b) / dot(a, a), a)
}

pub fn heavy_ball(curvature: f64, alpha: f64, beta: f64, steps: u32) -> f64 {
    iterate([1.0, 1.0], steps, |[x, last], _| [x - alpha * curvature * x + beta * (x - last), x])[0]
}
