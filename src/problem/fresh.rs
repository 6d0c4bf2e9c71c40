//! The components of a function that is no finite sum. Each draw is a fresh ω ~ N(0, I).
//!
//! With added noise, g = ∇f(x) − σω. In a stream of pairs, ω = (z, ε) stands for a = H^½z and b = aᵀx* + σε,
//! and g = (aᵀx − b)a.

use super::Function;
use crate::base::random::Random;
use crate::base::vector::{add_scaled, dot, set_scaled};

/// Regression on features that are independent and normal.
pub struct Pairs {
    /// The diagonal of H.
    pub variances: Vec<f64>,
    pub truth: Vec<f64>,
    /// σ
    pub noise: f64,
}

impl Pairs {
    /// Turns the z of a draw into its a, and returns its b.
    pub fn make(&self, z: &mut [f64], epsilon: f64) -> f64 {
        z.iter_mut().zip(&self.variances).for_each(|(z, variance)| *z *= variance.sqrt());
        dot(z, &self.truth) + self.noise * epsilon
    }

    /// eᵀHᵖe, with e = x − truth.
    fn form(&self, x: &[f64], power: i32) -> f64 {
        let term =
            |((x, truth), variance): ((&f64, &f64), &f64)| variance.powi(power) * (x - truth) * (x - truth);
        x.iter().zip(&self.truth).zip(&self.variances).map(term).sum()
    }

    /// R(x) − R* = ½eᵀHe
    pub fn population_gap(&self, x: &[f64]) -> f64 {
        0.5 * self.form(x, 1)
    }

    /// tr H, which is E‖a‖².
    pub fn trace(&self) -> f64 {
        self.variances.iter().sum()
    }
}

#[derive(Clone, Copy)]
pub struct Fresh<'a>(pub(super) &'a Function, pub(super) Option<&'a Pairs>);

impl Fresh<'_> {
    /// The entries of ω. They are drawn in pairs, and the last may go unused.
    pub fn draw_size(self) -> usize {
        self.1.map_or(2, |pairs| (pairs.truth.len() + 1).next_multiple_of(2))
    }

    pub fn draw(self, random: &mut Random, omega: &mut [f64]) {
        omega.as_chunks_mut().0.fill_with(|| random.normal_pair());
    }

    /// The mean of `batch` draws of g.
    pub fn batch_gradient(self, x: &[f64], batch: usize, random: &mut Random, out: &mut [f64]) {
        if let Some(pairs) = self.1 {
            let mut omega = vec![0.0; self.draw_size()];
            out.fill(0.0);
            for _ in 0..batch {
                self.draw(random, &mut omega);
                let (a, residual) = sample(pairs, x, &mut omega);
                add_scaled(out, residual / batch as f64, a);
            }
            return;
        }
        self.0.gradient(x, out);
        let share = self.0.noise / batch as f64;
        for _ in 0..batch {
            // Such a function has at most two unknowns.
            add_scaled(out, -share, &random.normal_pair()[..x.len()]);
        }
    }

    /// g for a given ω.
    pub fn gradient(self, x: &[f64], omega: &[f64], out: &mut [f64]) {
        if let Some(pairs) = self.1 {
            let mut omega = omega.to_vec();
            let (a, residual) = sample(pairs, x, &mut omega);
            return set_scaled(out, residual, a);
        }
        self.0.gradient(x, out);
        add_scaled(out, -self.0.noise, &omega[..x.len()]);
    }

    /// The function whose gradient is g.
    pub fn value(self, x: &[f64], omega: &[f64]) -> f64 {
        match self.1 {
            Some(pairs) => 0.5 * sample(pairs, x, &mut omega.to_vec()).1.powi(2),
            None => self.0.value(x) - self.0.noise * dot(&omega[..x.len()], x),
        }
    }

    /// E‖g − ∇f(x)‖²: dσ² with added noise, and (eᵀHe + σ²)·tr H + eᵀH²e for pairs.
    pub fn variance(self, x: &[f64]) -> f64 {
        let noise = self.0.noise;
        match self.1 {
            Some(pairs) => (pairs.form(x, 1) + noise * noise) * pairs.trace() + pairs.form(x, 2),
            None => x.len() as f64 * noise * noise,
        }
    }
}

/// a, which overwrites ω, and aᵀx − b.
fn sample<'a>(pairs: &Pairs, x: &[f64], omega: &'a mut [f64]) -> (&'a [f64], f64) {
    let (a, rest) = omega.split_at_mut(x.len());
    let b = pairs.make(a, rest[0]);
    (a, dot(a, x) - b)
}
