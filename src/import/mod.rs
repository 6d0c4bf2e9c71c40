//! Tables as people really save them, read into a problem. Each stage knows only the one before:
//! bytes → `text` → `cells` → `layout` → `sheet` of typed columns → `selection` → problem.

mod cells;
mod layout;
mod numbers;
mod selection;
mod sheet;
mod text;

pub use selection::{Imported, Selection};
pub use sheet::Column;
pub use text::decode_text;

/// Measured by Edgar Anderson and published by R. A. Fisher, "The use of multiple measurements
/// in taxonomic problems", Annals of Eugenics 7 (1936).
pub const IRIS: &str = include_str!("iris.csv");
pub const IRIS_CREDIT: &str = "Iris: measured by Edgar Anderson, published by R. A. Fisher (1936)";

#[cfg(test)]
mod tests;
