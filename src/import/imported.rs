//! The problem that a choice of columns leads to.

use super::column::{Column, Content};
use super::{Purpose, Selection, Sheet};
use crate::base::pace::spend;
use crate::base::vector::{largest, mean};
use crate::scenario::{Checked, Loss, ProblemSpec, Table, limits};
use std::cell::Cell;
use std::rc::Rc;

/// A sheet, a choice among its columns, and what came of it.
#[derive(Debug)]
pub struct Imported {
    pub source: String,
    pub sheet: Rc<Sheet>,
    pub selection: Selection,
    pub problem: ProblemSpec,
    /// The numbers of the rows that have a missing value in a chosen column.
    pub left_out: Vec<u32>,
    /// The λ that it was given once it was found to have no minimiser.
    pub added_penalty: Cell<Option<f64>>,
}

/// One column of the problem.
struct Feature<'a> {
    name: String,
    values: &'a [f64],
    coding: Coding,
}

enum Coding {
    AsWritten,
    /// The values' size, and their mean and deviation in units of it, which keeps squares in range.
    Standardised {
        size: f64,
        center: f64,
        spread: f64,
    },
    /// 1 for this label, else 0.
    Indicator(f64),
}

impl Feature<'_> {
    /// The centre and the spread, in the file's units.
    fn scaling(&self) -> [f64; 2] {
        match self.coding {
            Coding::Standardised { size, center, spread } => {
                [size * center, (size * spread).max(f64::MIN_POSITIVE)]
            }
            Coding::AsWritten | Coding::Indicator(_) => [0.0, 1.0],
        }
    }

    fn at(&self, row: usize) -> f64 {
        match self.coding {
            Coding::AsWritten => self.values[row],
            Coding::Standardised { size, center, spread } => (self.values[row] / size - center) / spread,
            Coding::Indicator(label) => f64::from(u8::from(self.values[row] == label)),
        }
    }
}

impl Imported {
    pub async fn guessed(source: String, sheet: Sheet) -> Checked<Self> {
        Self::new(source, Selection::guess(&sheet)?, Rc::new(sheet)).await
    }

    /// With the same file read anew. The choice of columns stands if they are the same columns.
    pub async fn with_sheet(&self, sheet: Sheet) -> Checked<Self> {
        let sheet = Rc::new(sheet);
        let is_same = |(old, new): (&Column, &Column)| old.name == new.name && old.content == new.content;
        let is_alike = sheet.columns.len() == self.sheet.columns.len()
            && self.sheet.columns.iter().zip(&sheet.columns).all(is_same);
        let selection = if is_alike { self.selection.clone() } else { Selection::guess(&sheet)? };
        Self::new(self.source.clone(), selection, sheet).await
    }

    pub async fn new(source: String, selection: Selection, sheet: Rc<Sheet>) -> Checked<Self> {
        let target = &sheet.columns[selection.target];
        let columns: Vec<&Column> = selection.features.iter().map(|&place| &sheet.columns[place]).collect();
        let (mut kept, mut left_out) = (vec![], vec![]);
        for (row, &number) in sheet.row_numbers.iter().enumerate() {
            if columns.iter().chain([&target]).any(|column| column.missing > 0 && column.values[row].is_nan())
            {
                left_out.push(number);
            } else {
                kept.push(row);
            }
            spend(2 * columns.len()).await;
        }
        if kept.is_empty() {
            return Err("Every row has a missing value in one of the chosen columns.".into());
        }
        let loss = if let Purpose::Classes(loss) = selection.purpose { loss } else { Loss::Squared };
        let (targets, classes) = targets(target, &kept, loss)?;
        let mut features = vec![];
        for column in columns {
            features.extend(features_of(column, &kept, selection.is_standardised));
            spend(6 * kept.len()).await;
        }
        if features.len() > limits::COLUMNS as usize {
            return Err(format!(
                "That makes {} features, and the limit is {}.",
                features.len(),
                limits::COLUMNS
            ));
        }
        let mut rows = Vec::with_capacity(kept.len());
        for &row in &kept {
            rows.push(features.iter().map(|feature| feature.at(row)).collect());
            spend(20 * features.len() + 100).await;
        }
        let problem = match (features.is_empty(), selection.purpose) {
            (true, Purpose::Regression) => ProblemSpec::mean(Rc::new(targets)),
            (true, _) => return Err("Beside the target, it needs at least one column as a feature.".into()),
            (false, purpose) => ProblemSpec::Table(Table {
                intercept: purpose != Purpose::Equations,
                scaling: if selection.is_standardised {
                    features.iter().map(Feature::scaling).collect()
                } else {
                    vec![]
                },
                names: features
                    .into_iter()
                    .map(|feature| feature.name)
                    .chain([target.name.clone()])
                    .collect(),
                classes,
                ..Table::new(loss, rows, targets)
            }),
        };
        Ok(Self { source, sheet, selection, problem, left_out, added_penalty: Cell::new(None) })
    }
}

/// The targets, and the names of their classes.
fn targets(column: &Column, kept: &[usize], loss: Loss) -> Checked<(Vec<f64>, Vec<String>)> {
    let values = || kept.iter().map(|&row| column.values[row]);
    if loss == Loss::Squared {
        return Ok((values().collect(), vec![]));
    }
    let name = &column.name;
    let too_many = || {
        format!("Column “{name}” has more different values than the limit of {} classes.", limits::CLASSES)
    };
    let mut levels = column.levels.clone().ok_or_else(too_many)?;
    levels.retain(|&level| values().any(|value| value == level));
    if levels.len() > 2 && loss != Loss::Softmax {
        return Err(format!(
            "Column “{name}” has {} classes, and this loss takes two. Use softmax.",
            levels.len()
        ));
    }
    let class = |value: f64| levels.partition_point(|&level| level < value) as f64;
    let target = |value| if loss == Loss::Softmax { class(value) } else { 2.0 * class(value) - 1.0 };
    Ok((values().map(target).collect(), levels.iter().map(|&level| column.name_of(level)).collect()))
}

fn features_of<'a>(column: &'a Column, kept: &[usize], is_standardised: bool) -> Vec<Feature<'a>> {
    let feature = |name: String, coding| Feature {
        name: name.chars().take(limits::LABEL_CHARS).collect(),
        values: &column.values,
        coding,
    };
    match &column.content {
        Content::Labels(labels) => {
            let name = |label: &str| {
                if labels.len() == 2 { column.name.clone() } else { format!("{} = {label}", column.name) }
            };
            labels
                .iter()
                .enumerate()
                .skip(1)
                .map(|(place, label)| feature(name(label), Coding::Indicator(place as f64)))
                .collect()
        }
        _ if is_standardised => {
            vec![feature(format!("{} (z-score)", column.name), standardisation(&column.values, kept))]
        }
        _ => vec![feature(column.name.clone(), Coding::AsWritten)],
    }
}

fn standardisation(values: &[f64], kept: &[usize]) -> Coding {
    let positive_or_one = |value: f64| if value > 0.0 { value } else { 1.0 };
    let size = positive_or_one(largest(kept.iter().map(|&row| values[row].abs())));
    let scaled = || kept.iter().map(|&row| values[row] / size);
    let center = mean(scaled());
    let spread = positive_or_one(mean(scaled().map(|value| (value - center) * (value - center))).sqrt());
    Coding::Standardised { size, center, spread }
}
