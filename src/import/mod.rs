//! Tables as people really save them, read into a problem. Each stage knows only the one before:
//! bytes → `formats` → `cells` → `layout` → `sheet` of typed `column`s → `selection` → `imported` problem.

mod cells;
mod column;
mod formats;
mod header;
mod imported;
mod layout;
mod numbers;
mod selection;
mod sheet;
mod text;

pub use column::Column;
pub use formats::{Format, is_workbook};
pub use imported::Imported;
pub use selection::{Purpose, Selection};
pub use sheet::Sheet;
pub use text::decode_text;

use crate::scenario::choice;
use serde::{Deserialize, Serialize};

/// Measured by Edgar Anderson and published by R. A. Fisher, "The use of multiple measurements
/// in taxonomic problems", Annals of Eugenics 7 (1936).
pub const IRIS: &str = include_str!("iris.csv");
pub const IRIS_CREDIT: &str = "Iris: measured by Edgar Anderson, published by R. A. Fisher (1936)";

choice! {
    Delimiter { Comma: "comma", Semicolon: "semicolon", Tab: "tab", Bar: "bar", Spaces: "spaces", }
}

choice! {
    /// The decimal mark.
    Mark { Point: "point", Comma: "comma", }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Header {
    Absent,
    /// By its number in the file.
    Row(u32),
}

/// What the user has said of how to read a file. `None` leaves it to the guess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Corrections {
    pub header: Option<Header>,
    pub delimiter: Option<Delimiter>,
    pub mark: Option<Mark>,
    pub sheet: usize,
}

#[cfg(test)]
mod format_tests;
#[cfg(test)]
mod tests;
