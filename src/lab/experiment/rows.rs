//! Changing the data by hand. Generated data first becomes a table, which then goes in the link.

use crate::base::number::rounded;
use crate::base::vector::{dot, squared_norm};
use crate::plot::{Geometry, Point};
use crate::problem::Problem;
use crate::scenario::{Checked, Loss, ProblemSpec, Table};
use std::rc::Rc;

/// The table is copied and solved afresh on every frame of a drag.
const MOST_CELLS: usize = 10_000;
/// A mean of more values than this is edited row by row, and not as one list.
pub const MOST_LISTED_VALUES: usize = 2000;

#[derive(Clone, Debug)]
pub enum RowEdit {
    /// Moves a row's point or line to `at`; the row after the last is a new one, of the given class.
    Place {
        row: usize,
        geometry: Geometry,
        at: Point,
        class: usize,
    },
    /// Turns a row's line so that it passes through both points.
    Turn {
        row: usize,
        pivot: Point,
        through: Point,
    },
    Relabel(usize),
    Delete(usize),
    /// The row's features, then its target.
    Write(usize, Vec<f64>),
}

/// Why the data cannot be edited by hand, if it cannot.
pub fn editing_refusal(spec: &ProblemSpec) -> Option<&'static str> {
    match spec.outline() {
        outline if outline.loss.is_none() => Some("This problem has no examples to edit."),
        outline if outline.offers.true_image => None,
        _ if matches!(spec, ProblemSpec::Digits { .. }) => {
            Some("These digits were written by other people, and stay as they are.")
        }
        _ if matches!(spec, ProblemSpec::Table(table) if table.holdout > 0.0) => {
            Some("Examples cannot be edited while some are held out. Set that share to 0 first.")
        }
        outline if outline.rows * outline.width * outline.outputs > MOST_CELLS => {
            Some("Data can be edited by hand up to 10,000 numbers.")
        }
        _ => None,
    }
}

pub fn as_table(spec: &ProblemSpec, solved: Option<&Problem>) -> Checked<Table> {
    editing_refusal(spec).map_or(Ok(()), Err)?;
    Ok(match spec {
        ProblemSpec::Table(table) => table.clone(),
        ProblemSpec::Mean { values, .. } => Table {
            constraint: spec.constraint(),
            ..Table::new(Loss::Squared, vec![vec![1.0]; values.len()], values.to_vec())
        },
        _ => {
            let (outline, model) =
                (spec.outline(), solved.and_then(Problem::points).ok_or("The data is not ready yet.")?);
            // Short numbers keep the link short; a consistent system needs all its digits to stay one.
            let is_exact = solved.is_some_and(|problem| problem.optimum.value == Some(0.0));
            let shorten = |value: f64| if is_exact { value } else { rounded(value, 5) };
            let row = |index| {
                model.row(index)[usize::from(outline.intercept)..][..outline.features]
                    .iter()
                    .copied()
                    .map(shorten)
                    .collect()
            };
            let targets = (0..model.count()).map(|index| shorten(model.target(index))).collect();
            let table = Table::new(model.loss.kind, (0..model.count()).map(row).collect(), targets);
            let (hidden, activation) = spec.network().unwrap_or_default();
            Table {
                intercept: outline.intercept,
                l2: outline.l2,
                l1: outline.regulariser.l1,
                hidden: hidden.into(),
                activation,
                degree: outline.degree,
                constraint: spec.constraint(),
                ..table
            }
        }
    })
}

impl RowEdit {
    pub fn row(&self) -> usize {
        let (Self::Place { row, .. }
        | Self::Turn { row, .. }
        | Self::Relabel(row)
        | Self::Delete(row)
        | Self::Write(row, _)) = *self;
        row
    }

    pub fn apply(&self, spec: &ProblemSpec, solved: Option<&Problem>) -> Checked<ProblemSpec> {
        let mut table = as_table(spec, solved)?;
        let (loss, columns, classes) = (table.loss, table.columns(), spec.outline().outputs);
        let (rows, targets) = (Rc::make_mut(&mut table.rows), Rc::make_mut(&mut table.targets));
        let row = self.row();
        if row == rows.len() && matches!(self, Self::Place { .. } | Self::Write(..)) {
            let class = if let Self::Place { class, .. } = *self { class } else { 0 };
            rows.push(vec![0.0; columns]);
            targets.push(if loss == Loss::Softmax {
                (class % classes) as f64
            } else {
                2.0 * (class % 2) as f64 - 1.0
            });
        }
        let (Some(entries), Some(target)) = (rows.get_mut(row), targets.get_mut(row)) else {
            return Err("That example is gone.".into());
        };
        match *self {
            Self::Place { geometry, at, .. } => place(entries, target, loss, geometry, at),
            Self::Turn { pivot, through, .. } => {
                let normal = [pivot[1] - through[1], through[0] - pivot[0]];
                let scale = (squared_norm(entries) / squared_norm(&normal)).sqrt();
                if scale.is_normal() && columns == 2 {
                    *entries = normal.iter().map(|entry| rounded(scale * entry, 5)).collect();
                    *target = dot(entries, &pivot);
                }
            }
            Self::Relabel(_) if loss == Loss::Softmax => *target = (*target + 1.0) % classes.max(2) as f64,
            Self::Relabel(_) => *target = -*target,
            Self::Write(_, ref values) => match values.split_last() {
                Some((last, features)) if features.len() == columns => {
                    (*entries, *target) = (features.to_vec(), *last)
                }
                _ => {
                    return Err(format!(
                        "An example needs {} numbers: its features, then its target.",
                        columns + 1
                    ));
                }
            },
            Self::Delete(_) if rows.len() == 1 => return Err("The last example cannot be deleted.".into()),
            Self::Delete(_) => drop((rows.remove(row), targets.remove(row))),
        }
        let is_mean =
            matches!(spec, ProblemSpec::Mean { .. }) && table.rows.iter().all(|row| row[..] == [1.0]);
        Ok(if is_mean {
            ProblemSpec::Mean { values: table.targets, constraint: table.constraint }
        } else {
            ProblemSpec::Table(table)
        })
    }
}

fn place(entries: &mut [f64], target: &mut f64, loss: Loss, geometry: Geometry, at: Point) {
    match (geometry, &mut *entries) {
        (Geometry::Points, [only]) => {
            *only = at[0];
            *target = if loss == Loss::Squared { at[1] } else { *target };
        }
        (Geometry::Points, [first, second, ..]) => (*first, *second) = (at[0], at[1]),
        _ => {
            // A new value has weight 1, and a new line is level.
            if let (0.0, Some(last)) = (squared_norm(entries), entries.last_mut()) {
                *last = 1.0;
            }
            *target = entries.iter().zip(at).map(|(entry, at)| entry * at).sum();
        }
    }
}
