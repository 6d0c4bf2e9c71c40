//! Rows and targets that a scenario holds itself.

use super::field::{whole, whole_list};
use super::{Activation, Constraint, Loss, is_default, is_one, one};
use crate::base::random::{Purpose, Random};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub loss: Loss,
    pub rows: Rc<Vec<Vec<f64>>>,
    pub targets: Rc<Vec<f64>>,
    #[serde(default)]
    pub intercept: bool,
    #[serde(default)]
    pub l2: f64,
    #[serde(default)]
    pub l1: f64,
    /// Names of the columns, then of the target.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
    /// Names of the classes, from the smallest target up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<String>,
    /// The widths of a network's hidden layers.
    #[serde(default, deserialize_with = "whole_list", skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub activation: Activation,
    #[serde(default = "one", deserialize_with = "whole", skip_serializing_if = "is_one")]
    pub degree: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constraint: Option<Constraint>,
    /// The share of the rows that is kept out, for the test loss.
    #[serde(default, skip_serializing_if = "is_default")]
    pub holdout: f64,
    /// For each column, the centre c and the spread s with which the file's value v became (v − c)/s.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scaling: Vec<[f64; 2]>,
}

impl Table {
    pub fn new(loss: Loss, rows: Vec<Vec<f64>>, targets: Vec<f64>) -> Self {
        let rows = Rc::new(rows);
        let targets = Rc::new(targets);
        Self {
            loss,
            rows,
            targets,
            intercept: false,
            l2: 0.0,
            l1: 0.0,
            names: vec![],
            classes: vec![],
            hidden: vec![],
            activation: Activation::default(),
            degree: 1,
            constraint: None,
            holdout: 0.0,
            scaling: vec![],
        }
    }

    /// Where any share is asked for, at least one row is held out and one is left.
    pub fn held_out_count(&self) -> usize {
        let count = (self.holdout * self.rows.len() as f64).round() as usize;
        count.max(usize::from(self.holdout > 0.0)).min(self.rows.len().saturating_sub(1))
    }

    /// The places of the training rows, and of the held-out ones. A fixed shuffle chooses those, so that a sorted
    /// table is split fairly, and a larger share holds out the same rows and more.
    pub fn split(&self) -> [Vec<usize>; 2] {
        let mut training: Vec<usize> = (0..self.rows.len()).collect();
        if self.holdout > 0.0 {
            Random::new(0, 0, Purpose::HeldOutData).shuffle(&mut training);
        }
        let held_out = training.split_off(training.len() - self.held_out_count());
        training.sort_unstable();
        [training, held_out]
    }

    /// The weights `x` of one class, for the columns as the file had them: w/s for each, and a constant that takes up
    /// the centres. The constant comes first. `None` if no column was rescaled, or the model is not linear in them.
    pub fn in_file_units(&self, x: &[f64]) -> Option<Vec<f64>> {
        if self.scaling.is_empty() || self.degree > 1 || !self.hidden.is_empty() {
            return None;
        }
        let (intercept, weights) = x.split_at(usize::from(self.intercept));
        let slopes: Vec<f64> =
            weights.iter().zip(&self.scaling).map(|(weight, [_, spread])| weight / spread).collect();
        let shift: f64 = slopes.iter().zip(&self.scaling).map(|(slope, [center, _])| slope * center).sum();
        Some([intercept.first().unwrap_or(&0.0) - shift].into_iter().chain(slopes).collect())
    }

    pub fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }
}
