//! Where the table is among the rows: past any title, under its header, and above any footer.

use super::cells::Cells;
use super::numbers::{is_missing, spelling};
use crate::scenario::{Checked, limits};

const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

pub struct Layout {
    /// One for each column; `None` without a header.
    pub names: Option<Vec<String>>,
    pub width: usize,
    pub rows: Vec<usize>,
    /// Titles, units, notes, totals and repeated headers.
    pub passed_over: Vec<u32>,
}

pub fn locate(cells: &Cells) -> Checked<Layout> {
    let last_filled = (0..cells.count()).filter_map(|row| cells.filled(row).next_back()).max();
    let width = cells.usual_width().0.min(last_filled.map_or(1, |last| last + 1));
    let sample = || {
        (0..cells.count().min(200)).filter(|&row| {
            2 * cells.filled(row).count() > cells.filled(cells.count().min(200) / 2).count().min(2)
        })
    };
    let is_number = |row: usize, column: usize| spelling(cells.get(row, column)).is_some();
    let is_numeric = |&column: &usize| {
        let present = sample().filter(|&row| !is_missing(cells.get(row, column))).count();
        let numbers = sample().filter(|&row| is_number(row, column)).count();
        numbers > 0 && 2 * numbers >= present
    };
    let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
    let is_note = |row: usize| {
        cells.get(row, 0).starts_with('#') && !is_missing(cells.get(row, 0))
            || width > 1 && cells.filled(row).eq([0]) && !is_number(row, 0)
    };
    let is_data = |&row: &usize| {
        let numbers = numeric.iter().filter(|&&column| is_number(row, column)).count();
        let words = numeric.iter().filter(|&&column| !is_missing(cells.get(row, column))).count() - numbers;
        numbers > 0 && numbers >= words && (width == 1 || cells.filled(row).count() > 1) && !is_note(row)
    };
    let mut first =
        (0..cells.count().min(200)).find(is_data).ok_or("No rows of numbers were found in it.")?;
    // Some programs number the columns in place of naming them.
    if first == 0
        && width > 2
        && cells.count() > 1
        && (0..width).all(|column| cells.get(0, column) == column.to_string())
    {
        first = 1;
    }
    let is_heading = |row: usize| {
        cells.width(row) + 1 >= width
            && 2 * cells.filled(row).count() >= width
            && (width == 1 || !cells.filled(row).eq([0]))
    };
    // Rows that hold nothing but marks for missing values are data, not a header.
    while first > 0
        && is_heading(first - 1)
        && numeric.iter().all(|&column| is_missing(cells.get(first - 1, column)))
    {
        first -= 1;
    }
    let is_units = |row: usize| {
        let is_unit = |cell: &str| {
            cell.starts_with(['(', '[', '°']) || cell.contains('/') || !cell.contains(char::is_alphabetic)
        };
        row > 0
            && cells.number(row - 1) + 1 == cells.number(row)
            && width > 1
            && cells.filled(row - 1).count() == width
            && (0..width).any(|column| is_unit(cells.get(row, column)))
    };
    let last_heading = first.checked_sub(1);
    let header = last_heading.map(|row| row - usize::from(is_units(row))).filter(|&row| is_heading(row));
    let is_header_again = |row| {
        header.is_some_and(|header| {
            (0..width).all(|column| cells.get(row, column) == cells.get(header, column))
        })
    };
    let is_total = |row: usize| {
        row + 4 > cells.count()
            && TOTALS.iter().any(|word| cells.get(row, 0).trim_end_matches(':').eq_ignore_ascii_case(word))
    };
    let (rows, skipped): (Vec<usize>, Vec<usize>) =
        (first..cells.count()).partition(|&row| !(is_note(row) || is_header_again(row) || is_total(row)));
    let width = width.max(header.and_then(|row| cells.filled(row).next_back()).map_or(0, |last| last + 1));
    if let Some(&row) =
        rows.iter().find(|&&row| cells.width(row) > width && cells.filled(row).next_back() >= Some(width))
    {
        return Err(format!(
            "Row {} has a value in column {}, but the table has {width} columns. Does a number there have a comma in it?",
            cells.number(row),
            width + 1
        ));
    }
    let passed_over =
        (0..first).filter(|&row| Some(row) != header).chain(skipped).map(|row| cells.number(row)).collect();
    Ok(Layout {
        names: header.map(|row| names(cells, row, width, rows.first().copied())),
        width,
        rows,
        passed_over,
    })
}

fn names(cells: &Cells, header: usize, width: usize, first_row: Option<usize>) -> Vec<String> {
    // A header that is one short leaves out the name of a first column of row labels.
    let is_short = cells.width(header) + 1 == width
        && first_row.is_some_and(|row| !cells.get(row, width - 1).is_empty());
    let name = |column: usize| {
        column.checked_sub(usize::from(is_short)).map_or("", |column| cells.get(header, column))
    };
    (0..width)
        .map(|column| {
            name(column)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .chars()
                .take(limits::LABEL_CHARS - 10)
                .collect()
        })
        .collect()
}
