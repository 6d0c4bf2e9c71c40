//! Small tools that every layer uses and that know nothing of optimisation.

pub mod matrix;
pub mod number;
pub mod pace;
pub mod packed;
pub mod random;
pub mod svd;
pub mod typed_number;
pub mod vector;
