//! The form ½eᵀHe with e = x − centre, held as ½‖Re‖² so that it cannot cancel or go negative.

use crate::base::matrix::{column, solve_definite};
use crate::base::vector::{dot, squared_norm};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Quadratic {
    pub center: Vec<f64>,
    /// H = RᵀR
    #[serde(with = "as_square")]
    pub hessian: DMatrix<f64>,
    /// R, row by row.
    factor: Vec<f64>,
}

mod as_square {
    use crate::base::packed;
    use nalgebra::DMatrix;

    pub fn serialize<S: serde::Serializer>(matrix: &DMatrix<f64>, out: S) -> Result<S::Ok, S::Error> {
        packed::serialize(matrix.as_slice(), out)
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(from: D) -> Result<DMatrix<f64>, D::Error> {
        let entries: Vec<f64> = packed::deserialize(from)?;
        Ok(DMatrix::from_vec(entries.len().isqrt(), entries.len().isqrt(), entries))
    }
}

impl Quadratic {
    pub fn new(center: Vec<f64>, factor: &DMatrix<f64>) -> Self {
        Self { center, hessian: factor.tr_mul(factor), factor: factor.transpose().as_slice().to_vec() }
    }

    pub fn factor_row(&self, index: usize) -> &[f64] {
        &self.factor[index * self.center.len()..][..self.center.len()]
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        match (self.in_plane(), x) {
            (Some(value), &[x0, x1]) => value([x0, x1]),
            _ => self.long_value(x),
        }
    }

    /// With two unknowns, the form as a function that holds its own numbers.
    #[inline(always)]
    pub fn in_plane(&self) -> Option<impl Fn([f64; 2]) -> f64> {
        let (&[c0, c1], &[r00, r01, r10, r11]) = (&self.center[..], &self.factor[..]) else { return None };
        Some(move |[x0, x1]: [f64; 2]| {
            let offset = [x0 - c0, x1 - c1];
            0.5 * squared_norm(&[dot(&[r00, r01], &offset), dot(&[r10, r11], &offset)])
        })
    }

    fn long_value(&self, x: &[f64]) -> f64 {
        let entry =
            |row: &[f64]| row.iter().zip(x).zip(&self.center).map(|((r, x), center)| r * (x - center)).sum();
        0.5 * self.factor.chunks_exact(x.len()).map(entry).map(|entry: f64| entry * entry).sum::<f64>()
    }

    /// He
    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        for (out, row) in out.iter_mut().zip(self.hessian.as_slice().chunks_exact(x.len())) {
            *out = row.iter().zip(x).zip(&self.center).map(|((h, x), center)| h * (x - center)).sum();
        }
    }

    /// The chances that dropout keeps one given coordinate, q, and two given ones, r.
    fn kept_chances(&self, dropped: usize) -> (f64, f64) {
        let order = self.center.len() as f64;
        let kept = (self.center.len() - dropped) as f64;
        let q = kept / order;
        (q, q * (kept - 1.0) / (order - 1.0))
    }

    /// An entry of M = rH + (q − r)·diag H, the Hessian of the form's mean over the coordinates that are dropped.
    pub fn dropout_curvature(&self, dropped: usize, a: usize, b: usize) -> f64 {
        let (q, r) = self.kept_chances(dropped);
        self.hessian[(a, b)] * if a == b { q } else { r }
    }

    /// Where sgd heads when it drops `dropped` coordinates: Mx = q·Hx*.
    pub fn dropout_limit(&self, dropped: usize) -> Option<Vec<f64>> {
        let order = self.center.len();
        let (q, _) = self.kept_chances(dropped);
        let mixed = DMatrix::from_fn(order, order, |a, b| self.dropout_curvature(dropped, a, b));
        let pull = &self.hessian * column(&self.center) * q;
        solve_definite(&mixed, pull.as_slice(), 0.0)
    }
}
