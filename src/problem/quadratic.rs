//! The form ½eᵀHe with e = x − centre, held as ½‖Re‖² so that it cannot cancel or go negative.

use crate::base::matrix::{column, solve_definite};
use nalgebra::DMatrix;

#[derive(Clone)]
pub struct Quadratic {
    pub center: Vec<f64>,
    /// H = RᵀR
    pub hessian: DMatrix<f64>,
    /// R, row by row.
    factor: Vec<f64>,
}

impl Quadratic {
    pub fn new(center: Vec<f64>, factor: &DMatrix<f64>) -> Self {
        Self { center, hessian: factor.tr_mul(factor), factor: factor.transpose().as_slice().to_vec() }
    }

    #[inline]
    pub fn value(&self, x: &[f64]) -> f64 {
        match <&[f64; 2]>::try_from(x) {
            Ok(plane) => self.unrollable_value(plane),
            Err(_) => self.unrollable_value(x),
        }
    }

    #[inline(always)]
    fn unrollable_value(&self, x: &[f64]) -> f64 {
        let order = x.len();
        let (factor, center) = (&self.factor[..order * order], &self.center[..order]);
        let mut sum = 0.0;
        for row in 0..order {
            let entry = (0..order).fold(0.0, |sum, j| sum + factor[row * order + j] * (x[j] - center[j]));
            sum += entry * entry;
        }
        0.5 * sum
    }

    /// He
    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        for (out, row) in out.iter_mut().zip(self.hessian.as_slice().chunks_exact(x.len())) {
            *out = row.iter().zip(x).zip(&self.center).map(|((h, x), center)| h * (x - center)).sum();
        }
    }

    /// Where sgd heads when it drops `dropped` coordinates: (rH + (q − r)·diag H)x = q·Hx*.
    pub fn dropout_limit(&self, dropped: usize) -> Option<Vec<f64>> {
        let (order, kept) = (self.center.len(), (self.center.len() - dropped) as f64);
        let q = kept / order as f64;
        let r = q * (kept - 1.0) / (order as f64 - 1.0);
        let mixed = DMatrix::from_fn(order, order, |a, b| self.hessian[(a, b)] * if a == b { q } else { r });
        let pull = &self.hessian * column(&self.center) * q;
        solve_definite(&mixed, pull.as_slice(), 0.0)
    }
}
