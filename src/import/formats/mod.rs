//! Each kind of file, read into cells. The kind is judged by the content, and never by the name.

mod arff;
mod delimited;
mod libsvm;
mod matrix_market;
mod workbook;

pub use workbook::is_workbook;

use super::cells::Cells;
use super::{Corrections, Delimiter, decode_text};
use crate::scenario::Checked;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Delimited(Delimiter),
    /// With the names of its sheets.
    Workbook(Vec<String>),
    Arff,
    Libsvm,
    MatrixMarket,
}

impl Format {
    /// Whether the format itself says where the names and the target are: in the first row, and last.
    pub fn has_fixed_layout(&self) -> bool {
        matches!(self, Self::Arff | Self::Libsvm | Self::MatrixMarket)
    }
}

pub async fn read(bytes: &[u8], corrections: Corrections) -> Checked<(Format, Cells)> {
    if is_workbook(bytes) {
        let (sheets, cells) = workbook::read(bytes, corrections.sheet).await?;
        return Ok((Format::Workbook(sheets), cells));
    }
    let text = decode_text(bytes)?;
    Ok(if matrix_market::is_meant(&text) {
        (Format::MatrixMarket, matrix_market::read(&text).await?)
    } else if arff::is_meant(&text) {
        (Format::Arff, arff::read(&text).await?)
    } else if libsvm::is_meant(&text) {
        (Format::Libsvm, libsvm::read(&text).await?)
    } else {
        let delimiter = corrections.delimiter.unwrap_or_else(|| delimited::guess_delimiter(&text));
        (Format::Delimited(delimiter), delimited::read(&text, delimiter).await?)
    })
}

/// The lines that are not blank, trimmed, with their numbers. They may end in LF, CRLF or a lone CR.
fn numbered_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let lines = text.lines().flat_map(|line| line.split('\r')).map(str::trim);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// Parts `line` where `is_gap`, but not within any of the `quotes`, which are dropped.
fn quoted_words<'a>(line: &'a str, is_gap: &dyn Fn(char) -> bool, quotes: &str) -> Vec<&'a str> {
    let mut words = vec![];
    let mut rest = line.trim_start();
    // More than this are past the limit on columns anyway.
    while !rest.is_empty() && words.len() < 1000 {
        let quote = rest.chars().next().filter(|&first| quotes.contains(first));
        let quoted = quote.and_then(|quote| rest[1..].split_once(quote));
        let (plain, after) = quoted.map_or(rest, |(_, after)| after).split_once(is_gap).unwrap_or((rest, ""));
        words.push(quoted.map_or(plain.trim_end(), |(inside, _)| inside));
        rest = after.trim_start();
    }
    words
}
