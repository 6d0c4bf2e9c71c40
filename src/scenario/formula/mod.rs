//! A typed formula in one or two unknowns, as Python, MATLAB, Desmos, LaTeX or print would spell it.
//!
//! text → `tokens` → `unknowns`, which says what the letters stand for → `grammar` → [`Term`] → `tex`.

mod grammar;
mod tex;
mod tokens;
mod unknowns;
mod variables;

pub use tex::{tex, tex_in};
pub use unknowns::with_indices_as_products;
pub use variables::Variable;

use super::Checked;

const MOST_CHARS: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elementary {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
}

impl Elementary {
    /// As NumPy and TeX have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "arcsin",
            Self::Acos => "arccos",
            Self::Atan => "arctan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sqrt => "sqrt",
            Self::Abs => "abs",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Max,
    Min,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    /// 0 for x and 1 for y, or a place among named variables.
    Unknown(usize),
    Call(Elementary, Box<Term>),
    Binary(Operator, Box<[Term; 2]>),
}

impl Term {
    fn call(function: Elementary, argument: Self) -> Self {
        Self::Call(function, Box::new(argument))
    }

    fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    fn negated(self) -> Self {
        Self::binary(Operator::Multiply, Self::Number(-1.0), self)
    }

    /// With a number in place of each unknown.
    pub fn at(&self, values: &[f64]) -> Self {
        match self {
            Self::Number(_) => self.clone(),
            Self::Unknown(index) => Self::Number(values[*index]),
            Self::Call(function, argument) => Self::call(*function, argument.at(values)),
            Self::Binary(operator, operands) => {
                Self::binary(*operator, operands[0].at(values), operands[1].at(values))
            }
        }
    }

    /// The number of the last unknown that it uses, counted from 1.
    pub fn unknowns(&self) -> usize {
        match self {
            Self::Number(_) => 0,
            Self::Unknown(index) => index + 1,
            Self::Call(_, argument) => argument.unknowns(),
            Self::Binary(_, operands) => operands[0].unknowns().max(operands[1].unknowns()),
        }
    }
}

/// What is wrong, and at which character of the user's own text.
struct Fault {
    at: usize,
    complaint: String,
}

impl Fault {
    fn new(at: usize, complaint: impl Into<String>) -> Self {
        Self { at, complaint: complaint.into() }
    }
}

pub fn parse(text: &str) -> Checked<Term> {
    parse_in(text, &[])
}

/// A formula in these variables alone. With none, the unknowns are found in the text.
pub fn parse_in(text: &str, variables: &[Variable]) -> Checked<Term> {
    let letters: Vec<char> = text.chars().take(MOST_CHARS + 1).collect();
    if letters.len() > MOST_CHARS {
        return Err(format!("A formula may have at most {MOST_CHARS} characters."));
    }
    let read = || grammar::read(&unknowns::resolve(tokens::split(&letters, variables)?)?);
    read().map_err(|Fault { at, complaint }| {
        let (before, after) = (String::from_iter(&letters[..at]), String::from_iter(&letters[at..]));
        format!("{complaint} at character {}: {before}▸{after}", at + 1)
    })
}

/// For the box alone: a saved formula must go on reading 1,000 as 1.
pub fn check_typed(text: &str) -> Checked {
    let is_thousands = |(at, _): (usize, &str)| {
        text[..at].trim_end_matches('0').ends_with(|digit: char| digit.is_ascii_digit())
    };
    if text.match_indices(",000").any(is_thousands) {
        return Err("A comma is read as a decimal mark here, so write thousands without a comma.".into());
    }
    parse(text).map(drop)
}

pub fn dimension(text: &str) -> usize {
    parse(text).map_or(1, |term| term.unknowns().max(1))
}

#[cfg(test)]
mod tests;
