//! A file as typed columns, with how it was read.

use super::cells::Cells;
use super::column::{Column, Content, proven_mark};
use super::formats::{self, Format};
use super::layout::{Layout, locate};
use super::numbers::is_missing;
use super::{Corrections, Delimiter, Header, Mark};
use crate::scenario::Checked;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Rows that are offered as the header.
const TOP_ROWS: usize = 12;

#[derive(Debug, Serialize, Deserialize)]
pub struct Sheet {
    /// Kept, so that it can be read again with other corrections.
    #[serde(skip)]
    pub file: Rc<Vec<u8>>,
    pub corrections: Corrections,
    pub format: Format,
    pub header: Header,
    pub mark: Mark,
    /// The number and the first words of each of the first rows.
    pub top_rows: Vec<(u32, String)>,
    pub columns: Vec<Column>,
    /// The column that the file itself calls the target.
    pub target: Option<usize>,
    /// Each row's number in the file.
    pub row_numbers: Vec<u32>,
    pub passed_over: Vec<u32>,
    pub too_wide: Vec<u32>,
}

impl Sheet {
    pub async fn read(file: Rc<Vec<u8>>, mut corrections: Corrections) -> Checked<Self> {
        let (format, mut cells) = formats::read(&file, corrections).await?;
        // A workbook opens on its first sheet that holds anything.
        if let (Format::Workbook(names), 0) = (&format, corrections.sheet) {
            while cells.count() == 0 && corrections.sheet + 1 < names.len() {
                corrections.sheet += 1;
                cells = formats::read(&file, corrections).await?.1;
            }
        }
        if cells.count() == 0 {
            return Err("It is empty.".into());
        }
        let layout = locate(
            &cells,
            if format.has_fixed_layout() { Some(Header::Row(0)) } else { corrections.header },
        )?;
        let mut proofs = vec![];
        for column in 0..layout.width {
            proofs.push(proven_mark(&entries(&cells, &layout, column)).await);
        }
        // Where a column leaves the decimal mark open, the rest of the file may settle it.
        let agreed = proofs
            .iter()
            .flatten()
            .next()
            .copied()
            .filter(|&mark| proofs.iter().flatten().all(|&other| other == mark));
        let usual = if format == Format::Delimited(Delimiter::Semicolon) { Mark::Comma } else { Mark::Point };
        let (mut columns, mut target) = (vec![], None);
        for (place, proof) in proofs.into_iter().enumerate() {
            let (given, entries) =
                (layout.names.as_ref().map(|names| names[place].as_str()), entries(&cells, &layout, place));
            if given.is_none_or(str::is_empty) && entries.iter().all(|entry| is_missing(entry.1)) {
                continue;
            }
            let name =
                given.filter(|name| !name.is_empty()).map_or(format!("column {}", place + 1), str::to_owned);
            let mark = corrections.mark.or(proof).or(agreed);
            let mut column = Column::read(name, &entries, mark.unwrap_or(usual), mark.is_some()).await;
            let is_first_of_several = columns.is_empty() && (given.is_some() || layout.width > 2);
            if column.content == Content::Numbers && is_identifier(given, &column.values, is_first_of_several)
            {
                column.content = Content::Identifiers;
            }
            if layout.flagged_target == Some(place) {
                target = Some(columns.len());
            }
            columns.push(column);
        }
        let first_words = |row: usize| {
            format!(
                "{:.28}",
                cells.row(row).take(9).map(|cell| format!("{cell:.28} ")).collect::<String>().trim()
            )
        };
        Ok(Self {
            top_rows: (0..cells.count().min(TOP_ROWS))
                .map(|row| (cells.number(row), first_words(row)))
                .collect(),
            row_numbers: layout.rows.iter().map(|&row| cells.number(row)).collect(),
            mark: corrections.mark.or(agreed).unwrap_or(usual),
            header: layout.header,
            passed_over: layout.passed_over,
            too_wide: layout.too_wide,
            file,
            corrections,
            format,
            columns,
            target,
        })
    }
}

fn entries<'a>(cells: &'a Cells, layout: &Layout, column: usize) -> Vec<(u32, &'a str)> {
    layout.rows.iter().map(|&row| (cells.number(row), cells.get(row, column))).collect()
}

fn is_identifier(name: Option<&str>, values: &[f64], is_first_of_several: bool) -> bool {
    const NAMES: [&str; 12] = [
        "id",
        "index",
        "no",
        "no.",
        "nr",
        "#",
        "row",
        "unnamed: 0",
        "date",
        "timestamp",
        "rowid",
        "rownames",
    ];
    let counts_up = || values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    match name.filter(|name| !name.is_empty()).map(|name| (name, name.to_ascii_lowercase())) {
        None => {
            is_first_of_several
                && (counts_up() || is_serial(values) || name.is_some() && is_shuffled_index(values))
        }
        Some((name, lower)) => {
            NAMES.contains(&lower.as_str())
                || ["_id", " id"].iter().any(|end| lower.ends_with(end))
                || name.ends_with("Id")
                || name.ends_with("ID") && name != name.to_uppercase()
        }
    }
}

/// Long whole numbers that seldom repeat, and are not round as prices are.
fn is_serial(values: &[f64]) -> bool {
    let mut sample = values[..values.len().min(300)].to_vec();
    let count = sample.len();
    let long = sample.iter().filter(|&&value| value >= 1e4).count();
    let round = sample.iter().filter(|&&value| value % 10.0 == 0.0).count();
    sample.sort_by(f64::total_cmp);
    sample.dedup();
    count > 3
        && sample.iter().all(|value| value.fract() == 0.0)
        && 5 * long.min(sample.len()) >= 4 * count
        && 2 * round < count
}

/// Row numbers that pandas or R has kept through a sort or a split.
fn is_shuffled_index(values: &[f64]) -> bool {
    let sample = &values[..values.len().min(300)];
    sample.iter().enumerate().all(|(row, value)| value.fract() == 0.0 && !sample[..row].contains(value))
}
