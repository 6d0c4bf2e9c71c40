//! Which columns play which part: the best guess, and the problem that a choice leads to.

use super::sheet::{Column, Content, Sheet};
use crate::base::number::{grouped, typed};
use crate::base::pace::spend;
use crate::base::vector::{largest, mean};
use crate::scenario::{Checked, Loss, ProblemSpec, Table, limits};
use std::rc::Rc;

const TARGET_NAMES: [&str; 7] = ["target", "label", "class", "y", "outcome", "species", "response"];
/// Keeps separable classes from having no minimiser.
const CLASSIFICATION_L2: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub target: usize,
    pub features: Vec<usize>,
    pub loss: Loss,
    pub is_standardised: bool,
}

/// A sheet, a choice among its columns, and what came of it.
#[derive(Debug)]
pub struct Imported {
    pub source: String,
    pub sheet: Rc<Sheet>,
    pub selection: Selection,
    pub problem: ProblemSpec,
    /// The numbers of the rows that have a missing value in a chosen column.
    pub left_out: Vec<u32>,
}

impl Column {
    pub fn can_be_target(&self) -> bool {
        !self.values.is_empty()
    }

    /// Two labels count as 0 and 1.
    pub fn can_be_feature(&self) -> bool {
        self.can_be_target() && !matches!(&self.content, Content::Labels(labels) if labels.len() != 2)
    }

    /// Its distinct values in order, unless there are too many for classes.
    fn levels(&self, rows: impl Iterator<Item = usize>) -> Option<Vec<f64>> {
        let mut levels: Vec<f64> = vec![];
        for value in rows.map(|row| self.values[row]).filter(|value| !value.is_nan()) {
            let place = levels.partition_point(|&level| level < value);
            if levels.get(place) != Some(&value) {
                levels.insert(place, value);
            }
            if levels.len() > limits::CLASSES {
                return None;
            }
        }
        Some(levels)
    }

    /// Numbers are classes if there are two of them, or a few small whole ones that each come often.
    pub fn natural_loss(&self) -> Loss {
        let Some(levels) = self.levels(0..self.values.len()) else { return Loss::Squared };
        let is_counted = levels.len() <= 10
            && levels.iter().zip(0..).all(|(&level, place)| level == levels[0] + f64::from(place))
            && matches!(levels.first(), Some(0.0 | 1.0));
        match (&self.content, levels.len()) {
            (Content::Labels(_), ..=2) => Loss::Logistic,
            (Content::Labels(_), _) => Loss::Softmax,
            (_, 2) if self.values.len() > 2 => Loss::Logistic,
            (_, count) if count > 2 && is_counted && self.values.len() >= 4 * count => Loss::Softmax,
            _ => Loss::Squared,
        }
    }
}

impl Selection {
    pub fn guess(sheet: &Sheet) -> Checked<Self> {
        let is_class = |column: &Column| matches!(&column.content, Content::Labels(labels) if labels.len() < column.values.len());
        let is_varied =
            |column: &Column| !matches!(&column.content, Content::Labels(labels) if labels.len() < 2);
        let usable: Vec<usize> = (0..sheet.columns.len())
            .filter(|&place| {
                let column = &sheet.columns[place];
                column.content == Content::Numbers || is_class(column)
            })
            .collect();
        let last_where = |test: &dyn Fn(usize, &Column) -> bool| {
            usable.iter().copied().rfind(|&place| test(place, &sheet.columns[place]))
        };
        let is_at_an_end = |place| usable.first() == Some(&place) || usable.last() == Some(&place);
        // Beside x and z, a column called y is only a coordinate.
        let has_later = |place: usize| usable.last() != Some(&place);
        let is_named = |place, column: &Column| {
            let name = column.name.to_ascii_lowercase();
            TARGET_NAMES.contains(&name.as_str())
                && !(name == "y" && has_later(place) && usable.first() != Some(&place))
        };
        let target = last_where(&is_named)
            .or_else(|| {
                last_where(&|place, column| is_class(column) && is_varied(column) && is_at_an_end(place))
            })
            .or_else(|| last_where(&|_, column| is_varied(column)))
            .ok_or("No column of numbers was found in it.")?;
        let features = usable
            .iter()
            .copied()
            .filter(|&place| place != target && sheet.columns[place].content == Content::Numbers)
            .collect();
        Ok(Self { target, features, loss: sheet.columns[target].natural_loss(), is_standardised: true })
    }

    /// The old target becomes a feature, if it can.
    pub fn with_target(&self, sheet: &Sheet, target: usize) -> Self {
        let is_feature = |&place: &usize| {
            place != target
                && (self.features.contains(&place)
                    || place == self.target && sheet.columns[place].content == Content::Numbers)
        };
        let features = (0..sheet.columns.len()).filter(is_feature).collect();
        Self { target, features, loss: sheet.columns[target].natural_loss(), ..*self }
    }

    pub fn with_feature_toggled(&self, feature: usize) -> Self {
        let last = self.features.iter().copied().fold(feature, usize::max);
        let features =
            (0..=last).filter(|place| self.features.contains(place) != (*place == feature)).collect();
        Self { features, ..*self }
    }
}

impl Imported {
    pub async fn guess(source: String, text: &str) -> Checked<Self> {
        let sheet = Rc::new(Sheet::read(text).await?);
        Self::new(source, Selection::guess(&sheet)?, sheet).await
    }

    pub async fn new(source: String, selection: Selection, sheet: Rc<Sheet>) -> Checked<Self> {
        let target = &sheet.columns[selection.target];
        let features: Vec<&Column> = selection.features.iter().map(|&place| &sheet.columns[place]).collect();
        let mut is_whole = vec![true; sheet.row_numbers.len()];
        for column in features.iter().chain([&target]) {
            column.fault.clone().map_or(Ok(()), Err)?;
            is_whole
                .iter_mut()
                .zip(&column.values)
                .for_each(|(is_whole, value)| *is_whole &= !value.is_nan());
            spend(is_whole.len()).await;
        }
        let kept: Vec<usize> = (0..is_whole.len()).filter(|&row| is_whole[row]).collect();
        let left_out = sheet
            .row_numbers
            .iter()
            .zip(is_whole)
            .filter(|(_, is_whole)| !is_whole)
            .map(|(&number, _)| number)
            .collect();
        if kept.is_empty() {
            return Err("Every row has a missing value in one of the chosen columns.".into());
        }
        let (targets, classes) = targets(target, &kept, selection.loss)?;
        let unit = if selection.is_standardised { " (z-score)" } else { "" };
        let problem = match (features.is_empty(), selection.loss) {
            (true, Loss::Squared) => ProblemSpec::Mean { values: Rc::new(targets) },
            (true, _) => return Err("Classes need at least one column of numbers as a feature.".into()),
            (false, loss) => ProblemSpec::Table(Table {
                intercept: true,
                l2: if loss == Loss::Squared { 0.0 } else { CLASSIFICATION_L2 },
                names: features
                    .iter()
                    .map(|column| column.name.clone() + unit)
                    .chain([target.name.clone()])
                    .collect(),
                classes,
                ..Table::new(loss, rows(&features, &kept, selection.is_standardised).await, targets)
            }),
        };
        Ok(Self { source, sheet, selection, problem, left_out })
    }
}

/// The targets, and the names of their classes.
fn targets(column: &Column, kept: &[usize], loss: Loss) -> Checked<(Vec<f64>, Vec<String>)> {
    let values = kept.iter().map(|&row| column.values[row]);
    if loss == Loss::Squared {
        return Ok((values.collect(), vec![]));
    }
    let too_many = || {
        format!(
            "Column “{}” has more different values than the limit of {} classes.",
            column.name,
            limits::CLASSES
        )
    };
    let levels = column.levels(kept.iter().copied()).ok_or_else(too_many)?;
    if levels.len() > 2 && loss != Loss::Softmax {
        return Err(format!(
            "Column “{}” has {} classes, and this loss takes two. Use softmax.",
            column.name,
            grouped(levels.len() as u64)
        ));
    }
    let name = |&level: &f64| match &column.content {
        Content::Labels(labels) => labels[level as usize].clone(),
        _ => typed(level, 6),
    };
    let class = |value: f64| levels.partition_point(|&level| level < value) as f64;
    let target = |value| if loss == Loss::Softmax { class(value) } else { 2.0 * class(value) - 1.0 };
    Ok((values.map(target).collect(), levels.iter().map(name).collect()))
}

async fn rows(features: &[&Column], kept: &[usize], is_standardised: bool) -> Vec<Vec<f64>> {
    let mut rows = Vec::with_capacity(kept.len());
    let mut rescalings = vec![];
    for column in features {
        rescalings.push(if is_standardised {
            standardisation(&column.values, kept)
        } else {
            [1.0, 0.0, 1.0]
        });
        spend(6 * kept.len()).await;
    }
    for &row in kept {
        let entry = |(column, [size, center, spread]): (&&Column, &[f64; 3])| {
            (column.values[row] / size - center) / spread
        };
        rows.push(features.iter().zip(&rescalings).map(entry).collect());
        spend(20 * features.len() + 100).await;
    }
    rows
}

/// The values' size, and their mean and deviation in units of it, which keeps squares in range.
fn standardisation(values: &[f64], kept: &[usize]) -> [f64; 3] {
    let positive_or_one = |value: f64| if value > 0.0 { value } else { 1.0 };
    let size = positive_or_one(largest(kept.iter().map(|&row| values[row].abs())));
    let scaled = || kept.iter().map(|&row| values[row] / size);
    let center = mean(scaled());
    [size, center, positive_or_one(mean(scaled().map(|value| (value - center) * (value - center))).sqrt())]
}
