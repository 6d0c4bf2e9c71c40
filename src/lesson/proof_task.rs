//! A task in which the lines of a proof are put in order, and the false ones left out.

use super::Prose;
use super::blocks::{Block, Mistake};
use crate::base::random::{Purpose, Random};

const MOST_LINES: usize = 16;

#[derive(Debug)]
pub struct ProofTask {
    /// As the file has them, which is one right order. Answers count them from 0.
    pub lines: Vec<Line>,
    pub hint: Prose,
}

#[derive(Debug)]
pub struct Line {
    pub words: Prose,
    pub is_true: bool,
    /// What is wrong with a false line.
    pub why: Prose,
    /// The lines that must come before it.
    needs: Vec<usize>,
}

/// The first thing that is wrong with an order. Places in it are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    False(usize),
    Unsupported(usize),
    /// So many lines are missing.
    Unfinished(usize),
}

impl ProofTask {
    pub fn read(block: &Block) -> Result<Self, Mistake> {
        let mut task = Self { lines: vec![], hint: Prose::default() };
        for (line, key, value) in block.fields(&["line", "needs", "false", "why", "hint"])? {
            let mut earlier = task.solution();
            match (key.as_str(), task.lines.last_mut()) {
                ("hint", _) => task.hint = Prose::of(line, &value),
                ("why", Some(last)) if !last.is_true => last.why = Prose::of(line, &value),
                ("needs", Some(last)) if last.is_true => {
                    earlier.pop();
                    let numbers = value.split([',', ' ']).filter(|number| !["", "none"].contains(number));
                    let needed =
                        |number: &str| earlier.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied();
                    last.needs = numbers.map(needed).collect::<Option<_>>().ok_or_else(|| {
                        Mistake::at(
                            line,
                            "A line needs “none”, or true lines above it, by their numbers from 1.",
                        )
                    })?;
                }
                ("why" | "needs", _) => {
                    return Err(Mistake::at(
                        line,
                        "“needs:” follows a “line:”, and “why:” follows a “false:”.",
                    ));
                }
                _ => task.lines.push(Line {
                    words: Prose::of_words(line, &value),
                    is_true: key == "line",
                    why: Prose::default(),
                    needs: earlier.last().copied().into_iter().collect(),
                }),
            }
            if task.lines.len() > MOST_LINES {
                return Err(Mistake::at(line, format!("A proof may have at most {MOST_LINES} lines.")));
            }
        }
        if task.solution().len() < 2 {
            return Err(Mistake::at(block.line, "A proof needs at least two lines that begin “line:”."));
        }
        Ok(task)
    }

    pub fn solution(&self) -> Vec<usize> {
        (0..self.lines.len()).filter(|&line| self.lines[line].is_true).collect()
    }

    pub fn flaw(&self, order: &[usize]) -> Option<Flaw> {
        for (place, line) in order.iter().enumerate() {
            let before = &order[..place];
            let Some(own) = self.lines.get(*line).filter(|own| own.is_true && !before.contains(line)) else {
                return Some(Flaw::False(place));
            };
            if !own.needs.iter().all(|needed| before.contains(needed)) {
                return Some(Flaw::Unsupported(place));
            }
        }
        let missing = self.solution().len() - order.len();
        (missing > 0).then_some(Flaw::Unfinished(missing))
    }

    /// The order in which the lines are offered: always the same, and where possible not a right one.
    pub fn shuffled(&self) -> Vec<usize> {
        let seed = self.lines.iter().map(|line| line.words.text().len()).sum::<usize>();
        let mut random = Random::new(seed as u32, 0, Purpose::Starts);
        let mut order: Vec<usize> = (0..self.lines.len()).collect();
        for _ in 0..20 {
            random.shuffle(&mut order);
            let true_ones: Vec<usize> =
                order.iter().copied().filter(|&line| self.lines[line].is_true).collect();
            if self.flaw(&true_ones).is_some() {
                break;
            }
        }
        order
    }
}
