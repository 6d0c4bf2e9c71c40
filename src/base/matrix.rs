//! Decompositions that stay safe on zero, singular and badly scaled matrices.

use nalgebra::{DMatrix, Dyn, SVD};

pub type Svd = SVD<f64, Dyn, Dyn>;

/// `None` if an entry is not finite or the iteration does not settle.
pub fn svd(matrix: &DMatrix<f64>, with_vectors: bool) -> Option<Svd> {
    let finite = matrix.iter().all(|entry| entry.is_finite());
    let sweeps = 100 * matrix.nrows() + 100;
    finite
        .then(|| matrix.clone().try_svd_unordered(with_vectors, with_vectors, 5.0 * f64::EPSILON, sweeps))?
}

/// The least and greatest singular values.
pub fn singular_range(matrix: &DMatrix<f64>) -> (f64, f64) {
    svd(matrix, false)
        .map_or((0.0, matrix.norm()), |svd| (svd.singular_values.min(), svd.singular_values.max()))
}

pub fn column(entries: &[f64]) -> DMatrix<f64> {
    DMatrix::from_column_slice(entries.len(), 1, entries)
}

/// The solution of Hx = b for a positive definite H, unless H is singular to working precision.
pub fn solve_definite(hessian: &DMatrix<f64>, b: &[f64], least_pivot: f64) -> Option<Vec<f64>> {
    let cholesky = hessian.clone().cholesky()?;
    let pivot = |j: usize| cholesky.l_dirty()[(j, j)] * cholesky.l_dirty()[(j, j)];
    let sound = (0..b.len()).all(|j| pivot(j) > least_pivot * hessian[(j, j)]);
    sound.then(|| cholesky.solve(&column(b)).as_slice().to_vec())
}

/// The shortest solution of Hx = b, if there is one.
pub fn solve_shortest(matrix: &DMatrix<f64>, b: &[f64]) -> Option<Vec<f64>> {
    let (svd, b) = (svd(matrix, true)?, column(b));
    let x = svd.solve(&b, 1e-13 * svd.singular_values.max()).ok()?;
    let allowance = 1e-6 * b.norm() + 1e-13 * matrix.norm();
    ((matrix * &x - b).norm() <= allowance).then(|| x.as_slice().to_vec())
}
