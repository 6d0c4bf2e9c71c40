//! Arithmetic on the named numbers of an experiment: `2/L`, `gap[2] / gap[1]`.

use crate::problem::value_of_term;
use crate::scenario::{Checked, formula, limits};

/// `lab/readings.rs` gives their values, and `docs/lessons.md` their meanings.
pub const READINGS: [&str; 42] = [
    "n",
    "d",
    "L",
    "L_max",
    "mu",
    "kappa",
    "sigma2",
    "lambda",
    "tau",
    "F_star",
    "D",
    "gap0",
    "B",
    "L_g",
    "beta",
    "batch",
    "size",
    "alpha",
    "k",
    "cost",
    "passes",
    "gap",
    "F",
    "slope",
    "distance",
    "x1",
    "x2",
    "zeros",
    "mean_gap",
    "median_gap",
    "expected_gap",
    "average_gap",
    "test_loss",
    "population_gap",
    "norm",
    "margin",
    "test_error",
    "image_error",
    "epsilon",
    "steps_to_epsilon",
    "passes_to_epsilon",
    "error_rate",
];

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Text(String),
    /// A name, and a lane counted from 0.
    Reading(&'static str, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expression(Vec<Piece>);

/// `[2]` at the start of `text` as lane 1, with what follows it.
fn lane_and_rest(text: &str) -> Checked<(usize, &str)> {
    let Some(inside) = text.strip_prefix('[') else { return Ok((0, text)) };
    let numbered =
        inside.split_once(']').and_then(|(number, rest)| Some((number.trim().parse::<usize>().ok()?, rest)));
    match numbered {
        Some((number @ 1..=limits::LANES, rest)) => Ok((number - 1, rest)),
        _ => Err(format!("A method is named by its number from 1 to {}, as in gap[2].", limits::LANES)),
    }
}

impl Expression {
    pub fn read(text: &str) -> Checked<Self> {
        let mut pieces = vec![];
        let mut rest = text.trim();
        while let Some(start) = rest.find(|letter: char| letter.is_ascii_alphabetic()) {
            let (before, from_word) = rest.split_at(start);
            let length = from_word.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
            let (word, after) = from_word.split_at(length.unwrap_or(from_word.len()));
            let is_exponent = before.ends_with(|letter: char| letter.is_ascii_digit())
                && word.trim_end_matches(|letter: char| letter.is_ascii_digit()) == "e";
            pieces.push(Piece::Text(before.into()));
            rest = after;
            if let Some(name) = READINGS.into_iter().find(|name| *name == word) {
                let lane;
                (lane, rest) = lane_and_rest(after)?;
                pieces.push(Piece::Reading(name, lane));
            } else if is_exponent || word == "pi" || after.starts_with('(') && word != "x" && word != "y" {
                pieces.push(Piece::Text(word.into()));
            } else {
                return Err(format!("“{word:.40}” is not a live value. These are: {}.", READINGS.join(", ")));
            }
        }
        pieces.push(Piece::Text(rest.into()));
        let expression = Self(pieces);
        // With numbers as long as any, so that what is read can always be computed.
        let longest = expression.filled(&|_, _| Some(-f64::MIN_POSITIVE)).unwrap_or_default();
        if !formula::parse(&longest).is_ok_and(|term| term.unknowns() == 0) {
            return Err(format!(
                "“{text:.60}” is not arithmetic on at most a dozen live values, such as 2/L."
            ));
        }
        Ok(expression)
    }

    fn filled(&self, reading: &dyn Fn(&str, usize) -> Option<f64>) -> Option<String> {
        let mut text = String::new();
        for piece in &self.0 {
            match *piece {
                Piece::Text(ref words) => text += words,
                Piece::Reading(name, lane) => match reading(name, lane)? {
                    f64::INFINITY => text += "(1/0)",
                    value => text += &format!("({value:e})"),
                },
            }
        }
        Some(text)
    }

    /// `None` if a number that it names does not exist.
    pub fn value(&self, reading: &dyn Fn(&str, usize) -> Option<f64>) -> Option<f64> {
        let term = formula::parse(&self.filled(reading)?).ok()?;
        Some(value_of_term(&term, [f64::NAN; 2])).filter(|value| !value.is_nan())
    }
}
