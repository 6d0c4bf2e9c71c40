//! One column, read as numbers or as labels.

use super::Mark;
use super::numbers::{Spelling, is_date, is_missing, read, spelling};
use crate::base::number::typed;
use crate::base::pace::spend;
use crate::base::packed;
use crate::base::vector::largest;
use crate::scenario::limits;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

/// Cells that are looked at to tell what kind of column it is.
const SAMPLE: usize = 300;
/// Cells that are kept to be shown.
pub const PREVIEW: usize = 4;
/// Values that differ by less than this share of the column's largest differ only by rounding.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Numbers,
    /// In lower case and in order. A value is a place in this list.
    Labels(Vec<String>),
    /// Numbers that only name their rows.
    Identifiers,
    /// Numbers, with too many words among them to be slips.
    Mixed,
    Dates,
    Text,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub content: Content,
    /// NaN where a value is missing; empty for dates and text.
    #[serde(with = "packed")]
    pub values: Vec<f64>,
    /// Its different values in order, unless there are too many for classes.
    pub levels: Option<Vec<f64>>,
    pub missing: usize,
    /// What was done about cells that did not fit.
    pub remark: Option<String>,
    /// The first cells, as they were read.
    pub preview: Vec<String>,
}

/// A column's cells, each with its row's number in the file.
pub type Entries<'a> = [(u32, &'a str)];

fn present<'a>(entries: &Entries<'a>) -> impl Iterator<Item = &'a str> {
    entries.iter().map(|entry| entry.1).filter(|cell| !is_missing(cell))
}

/// The decimal mark of the first cell that leaves no doubt.
pub async fn proven_mark(entries: &Entries<'_>) -> Option<Mark> {
    for cell in present(entries) {
        spend(30).await;
        if cell.contains(['.', ','])
            && let Some(Spelling::Certain(mark)) = spelling(cell)
        {
            return Some(mark);
        }
    }
    None
}

impl Column {
    /// `is_proven` says whether `mark` is known, and not merely usual.
    pub async fn read(name: String, entries: &Entries<'_>, mark: Mark, is_proven: bool) -> Self {
        let is_mostly = |test: &dyn Fn(&str) -> bool| {
            2 * present(entries).take(SAMPLE).filter(|cell| test(cell)).count()
                > present(entries).take(SAMPLE).count()
        };
        let mut column = Self {
            name,
            content: Content::Text,
            values: vec![],
            levels: None,
            missing: 0,
            remark: None,
            preview: vec![],
        };
        if is_mostly(&|cell| spelling(cell).is_some()) {
            column.read_numbers(entries, mark, is_proven).await;
        } else if is_mostly(&is_date) {
            column.content = Content::Dates;
        }
        // Counts such as 2, 4 and "more" are labels.
        let is_few_mixed = column.content == Content::Mixed && entries.len() >= 10;
        if column.content == Content::Text || is_few_mixed {
            column.read_labels(entries).await;
        }
        column.find_levels();
        spend(20 * entries.len()).await;
        column.missing = column.values.iter().filter(|value| value.is_nan()).count();
        column.preview =
            entries.iter().enumerate().take(PREVIEW).map(|(row, entry)| column.shown(row, entry.1)).collect();
        column
    }

    fn shown(&self, row: usize, cell: &str) -> String {
        match self.values.get(row).filter(|value| !value.is_nan()) {
            Some(&value) => format!("{:.24}", self.name_of(value)),
            None => format!("{cell:.24}"),
        }
    }

    pub fn name_of(&self, value: f64) -> String {
        match &self.content {
            Content::Labels(labels) => labels[value as usize].clone(),
            _ => typed(value, 9),
        }
    }

    async fn read_numbers(&mut self, entries: &Entries<'_>, mark: Mark, is_proven: bool) {
        let (mut unread, mut doubtful) = (vec![], None);
        for &(number, cell) in entries {
            let value = read(cell, mark);
            let has_other_mark = cell.contains(if mark == Mark::Point { ',' } else { '.' });
            match value {
                Some(value) if !is_proven && has_other_mark => doubtful = doubtful.or(Some((cell, value))),
                None if !is_missing(cell) && !cell.eq_ignore_ascii_case("none") => {
                    unread.push((number, cell))
                }
                _ => {}
            }
            self.values.push(value.unwrap_or(f64::NAN));
            spend(150).await;
        }
        self.content = if unread.len() > 1 && 10 * unread.len() > entries.len() {
            Content::Mixed
        } else {
            Content::Numbers
        };
        let name = &self.name;
        self.remark = match (unread.first(), doubtful) {
            (Some((number, cell)), _) => {
                let others = if unread.len() > 1 {
                    format!(", as do {} more there", unread.len() - 1)
                } else {
                    String::new()
                };
                Some(format!(
                    "Row {number}, column “{name}”: “{cell:.40}” is not a number, and counts as missing{others}."
                ))
            }
            (None, Some((cell, value))) => Some(format!(
                "In “{name}”, “{cell:.40}” was read as {}. If that is wrong, change the decimal mark.",
                typed(value, 9)
            )),
            (None, None) => None,
        };
    }

    /// Does nothing if there are more labels than there may be classes.
    async fn read_labels(&mut self, entries: &Entries<'_>) {
        // Beside +, a minus sign is a label and no blank.
        let has_signs = present(entries).take(SAMPLE).any(|cell| cell == "+");
        // Each label, and its first spelling.
        let (mut seen, mut places, mut respelt) = (Vec::<(String, &str)>::new(), vec![], None);
        for &(_, cell) in entries {
            spend(100).await;
            if is_missing(cell) && !(has_signs && cell == "-") {
                places.push(None);
                continue;
            }
            let place = seen.iter().position(|other| other.1 == cell).unwrap_or_else(|| {
                let label = folded(cell);
                let same = seen.iter().position(|other| other.0 == label);
                respelt = respelt.or(same.map(|place| (cell, seen[place].1)));
                same.unwrap_or_else(|| {
                    seen.push((label, cell));
                    seen.len() - 1
                })
            });
            if seen.len() > limits::CLASSES {
                return;
            }
            places.push(Some(place));
        }
        if seen.is_empty() {
            return;
        }
        let mut labels: Vec<String> = seen.iter().map(|entry| entry.0.clone()).collect();
        labels.sort_unstable();
        let ranks: Vec<usize> =
            seen.iter().map(|entry| labels.partition_point(|label| *label < entry.0)).collect();
        self.values =
            places.into_iter().map(|place| place.map_or(f64::NAN, |place| ranks[place] as f64)).collect();
        self.content = Content::Labels(labels);
        self.remark = respelt.map(|(other, first)| {
            format!(
                "In “{}”, spellings such as “{first:.40}” and “{other:.40}” count as one label.",
                self.name
            )
        });
    }

    /// Among few levels, those that differ only by rounding are made equal.
    fn find_levels(&mut self) {
        let tolerance =
            ROUNDING * largest(self.values.iter().map(|value| value.abs()).filter(|size| !size.is_nan()));
        let near = |levels: &[f64], value: f64| {
            levels.iter().copied().find(|level| (level - value).abs() <= tolerance.min(0.5))
        };
        let mut levels: Vec<f64> = vec![];
        for &value in self.values.iter().filter(|value| !value.is_nan()) {
            if near(&levels, value).is_none() {
                levels.insert(levels.partition_point(|&level| level < value), value);
            }
            if levels.len() > limits::CLASSES {
                return;
            }
        }
        // A few rows of very unequal sizes are no levels.
        if levels.len() <= 2 || 2 * levels.len() <= self.values.len() {
            self.values.iter_mut().for_each(|value| *value = near(&levels, *value).unwrap_or(*value));
            self.levels = Some(levels);
        } else {
            let mut exact: Vec<f64> = self.values.iter().copied().filter(|value| !value.is_nan()).collect();
            exact.sort_by(f64::total_cmp);
            exact.dedup();
            self.levels = Some(exact).filter(|levels| levels.len() <= limits::CLASSES);
        }
    }

    pub fn is_constant(&self) -> bool {
        self.levels.as_ref().is_some_and(|levels| levels.len() == 1) && self.values.len() > 1
    }

    /// What it holds, in a few words.
    pub fn description(&self) -> String {
        let kind = match &self.content {
            _ if self.is_constant() => "the same throughout".into(),
            Content::Numbers => "numbers".into(),
            Content::Labels(labels) if labels.len() == 2 => format!("1 for “{}”, else 0", labels[1]),
            Content::Labels(labels) => format!("{} labels: 0/1 for each but “{}”", labels.len(), labels[0]),
            Content::Identifiers => "identifiers".into(),
            Content::Mixed => "numbers mixed with text".into(),
            Content::Dates => "dates".into(),
            Content::Text if self.preview.iter().all(String::is_empty) => {
                "empty, or formulas with no saved value".into()
            }
            Content::Text => "text".into(),
        };
        if self.missing > 0 { format!("{kind}; {} missing", self.missing) } else { kind }
    }
}

/// Case, spacing, the coding of accents and a closing full stop make no new label.
fn folded(cell: &str) -> String {
    let words = cell.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ");
    words.to_lowercase().nfc().take(limits::LABEL_CHARS).collect()
}
