//! A table's columns, each read as numbers or as labels.

use super::cells::{Cells, split};
use super::layout::locate;
use super::numbers::{Mark, Spelling, is_date, is_missing, read, spelling};
use crate::base::pace::spend;
use crate::scenario::{Checked, limits};

/// Cells of each column that are looked at to tell what kind it is.
const SAMPLE: usize = 300;

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Numbers,
    /// In lower case and in order. A value is a place in this list.
    Labels(Vec<String>),
    /// Numbers that only name their rows.
    Identifiers,
    Dates,
    Text,
}

impl Content {
    pub fn description(&self) -> String {
        match self {
            Self::Numbers => "numbers".into(),
            Self::Labels(labels) => format!("{} labels", labels.len()),
            Self::Identifiers => "identifiers".into(),
            Self::Dates => "dates".into(),
            Self::Text => "text".into(),
        }
    }
}

#[derive(Debug)]
pub struct Column {
    pub name: String,
    pub content: Content,
    /// NaN where a value is missing; empty for dates and text.
    pub values: Vec<f64>,
    /// Why the column cannot be used as it stands.
    pub fault: Option<String>,
    pub first_cell: String,
}

#[derive(Debug)]
pub struct Sheet {
    pub columns: Vec<Column>,
    /// Each row's number in the file.
    pub row_numbers: Vec<u32>,
    pub passed_over: Vec<u32>,
    pub has_header: bool,
}

struct Reader<'a> {
    cells: &'a Cells,
    rows: &'a [usize],
}

impl Sheet {
    pub async fn read(text: &str) -> Checked<Self> {
        let cells = split(text).await?;
        if cells.count() == 0 {
            return Err("It is empty.".into());
        }
        let layout = locate(&cells)?;
        let reader = Reader { cells: &cells, rows: &layout.rows };
        let mut marks = vec![];
        for column in 0..layout.width {
            marks.push(reader.mark_of(column).await);
        }
        // Where a column leaves the decimal mark open, the rest of the file may settle it.
        let usual = marks
            .iter()
            .flatten()
            .next()
            .copied()
            .filter(|&mark| marks.iter().flatten().all(|&other| other == mark));
        let mut columns = vec![];
        for (column, mark) in marks.into_iter().enumerate() {
            let given = layout.names.as_ref().map(|names| names[column].as_str());
            if given.is_none_or(str::is_empty) && reader.present(column).next().is_none() {
                continue;
            }
            let name =
                given.filter(|name| !name.is_empty()).map_or(format!("column {}", column + 1), str::to_owned);
            let mut read = reader.column(column, name, mark.or(usual)).await;
            if read.content == Content::Numbers && is_identifier(given, &read.values, column, layout.width) {
                read.content = Content::Identifiers;
            }
            columns.push(read);
        }
        let row_numbers = layout.rows.iter().map(|&row| cells.number(row)).collect();
        Ok(Self { columns, row_numbers, passed_over: layout.passed_over, has_header: layout.names.is_some() })
    }
}

fn is_identifier(name: Option<&str>, values: &[f64], column: usize, width: usize) -> bool {
    const NAMES: [&str; 11] =
        ["id", "index", "no", "no.", "nr", "#", "row", "unnamed: 0", "date", "timestamp", "rowid"];
    let counts_up = values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    match name.map(|name| (name, name.to_ascii_lowercase())) {
        None => column == 0 && width > 2 && counts_up,
        Some(("", _)) => column == 0 && counts_up,
        Some((name, lower)) => {
            NAMES.contains(&lower.as_str())
                || ["_id", " id"].iter().any(|end| lower.ends_with(end))
                || name.ends_with("Id")
        }
    }
}

impl Reader<'_> {
    fn present(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.cells.get(row, column)).filter(|cell| !is_missing(cell))
    }

    /// The decimal mark of the first cell that leaves no doubt.
    async fn mark_of(&self, column: usize) -> Option<Mark> {
        for cell in self.present(column) {
            spend(30).await;
            if cell.contains(['.', ','])
                && let Some(Spelling::Certain(mark)) = spelling(cell)
            {
                return Some(mark);
            }
        }
        None
    }

    async fn column(&self, column: usize, name: String, mark: Option<Mark>) -> Column {
        let is_mostly = |test: &dyn Fn(&str) -> bool| {
            2 * self.present(column).take(SAMPLE).filter(|cell| test(cell)).count()
                > self.present(column).take(SAMPLE).count()
        };
        let first_cell = self.present(column).next().unwrap_or_default().chars().take(24).collect();
        let mut read = Column { name, content: Content::Text, values: vec![], fault: None, first_cell };
        if is_mostly(&|cell| spelling(cell).is_some()) {
            read.content = Content::Numbers;
            self.read_numbers(column, mark, &mut read).await;
        } else if is_mostly(&is_date) {
            read.content = Content::Dates;
        } else if let Some((labels, values)) = self.read_labels(column).await {
            (read.content, read.values) = (Content::Labels(labels), values);
        }
        read
    }

    async fn read_numbers(&self, column: usize, mark: Option<Mark>, into: &mut Column) {
        // With no other evidence, semicolons go with decimal commas, and any other delimiter with points.
        let custom = if self.cells.delimiter == b';' { Mark::Comma } else { Mark::Point };
        for &row in self.rows {
            let cell = self.cells.get(row, column);
            let is_doubtful = mark.is_none()
                && cell.contains(if custom == Mark::Point { ',' } else { '.' })
                && spelling(cell).is_some();
            let value = read(cell, mark.unwrap_or(custom)).filter(|_| !is_doubtful);
            if value.is_none()
                && !is_missing(cell)
                && !cell.eq_ignore_ascii_case("none")
                && into.fault.is_none()
            {
                let complaint = match spelling(cell) {
                    _ if is_doubtful => {
                        "could be a decimal or a number in the thousands. Save the file without thousands separators"
                    }
                    Some(_) => "has another decimal mark than the rest",
                    None => "is not a number",
                };
                let shown: String = cell.chars().take(40).collect();
                into.fault = Some(format!(
                    "Row {}, column “{}”: “{shown}” {complaint}.",
                    self.cells.number(row),
                    into.name
                ));
            }
            into.values.push(value.unwrap_or(f64::NAN));
            spend(150).await;
        }
    }

    /// `None` if there are more labels than there may be classes.
    async fn read_labels(&self, column: usize) -> Option<(Vec<String>, Vec<f64>)> {
        let fold = |cell: &str| {
            cell.split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .to_lowercase()
                .chars()
                .take(limits::LABEL_CHARS)
                .collect()
        };
        let (mut seen, mut places): (Vec<String>, Vec<Option<usize>>) = (vec![], vec![]);
        for &row in self.rows {
            let cell = self.cells.get(row, column);
            places.push((!is_missing(cell)).then(|| {
                let label: String = fold(cell);
                seen.iter().position(|other| *other == label).unwrap_or_else(|| {
                    seen.push(label);
                    seen.len() - 1
                })
            }));
            if seen.len() > limits::CLASSES {
                return None;
            }
            spend(300).await;
        }
        let ranks: Vec<usize> =
            seen.iter().map(|label| seen.iter().filter(|other| *other < label).count()).collect();
        let mut labels = seen.clone();
        seen.into_iter().zip(&ranks).for_each(|(label, &rank)| labels[rank] = label);
        let values =
            places.into_iter().map(|place| place.map_or(f64::NAN, |place| ranks[place] as f64)).collect();
        (!labels.is_empty()).then_some((labels, values))
    }
}
