//! Things to take away: figures, tables of iterates, and files.

mod image;
mod json;
mod overview;
mod page;
mod python;
mod qr;
mod table;

pub use json::json_file;
pub use page::{Contents, PAGE_STYLE, Page};
pub use python::python_script;
pub use qr::qr_path;
pub use table::{NumberTable, data_csv};

#[cfg(test)]
mod tests;
