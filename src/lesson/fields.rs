//! The lines `key: value` of a task's answer.

use super::Prose;
use super::blocks::{Block, Mistake};
use crate::scenario::Scenario;

pub struct Fields {
    line: usize,
    all: Vec<(usize, String, String)>,
}

impl Fields {
    pub fn none(line: usize) -> Self {
        Self { line, all: vec![] }
    }

    pub fn of(block: &Block, keys: &[&str]) -> Result<Self, Mistake> {
        Ok(Self { line: block.line, all: block.fields(keys)? })
    }

    pub fn get(&self, wanted: &str) -> Option<(usize, &str)> {
        self.all.iter().find(|(_, key, _)| key == wanted).map(|(line, _, value)| (*line, value.as_str()))
    }

    pub fn prose(&self, wanted: &str) -> Prose {
        self.get(wanted).map_or_else(Prose::default, |(line, words)| Prose::of(line, words))
    }

    /// Counted from 0. The first, unless another is named.
    pub fn lane(&self, scenario: &Scenario) -> Result<usize, Mistake> {
        let (line, number) = self.get("lane").unwrap_or((self.line, "1"));
        let lanes = scenario.lanes.len();
        match number.parse::<usize>() {
            Ok(number) if (1..=lanes).contains(&number) => Ok(number - 1),
            _ => {
                Err(Mistake::at(line, format!("“lane:” must be the number of a method, from 1 to {lanes}.")))
            }
        }
    }

    pub fn need(&self, wanted: &str) -> Result<(usize, &str), Mistake> {
        self.get(wanted).ok_or_else(|| {
            Mistake::at(self.line, format!("This block needs a line that begins “{wanted}:”."))
        })
    }
}
