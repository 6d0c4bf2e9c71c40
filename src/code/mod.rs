//! The small part of Python, with NumPy, that update rules and schedules are typed in.
//!
//! This module reads it and does its arithmetic. `method/typed/` runs it on a problem.

mod arithmetic;
mod arrays;
mod expressions;
mod factor;
mod habits;
mod lines;
mod mistake;
mod names;
mod program;
mod statements;
mod syntax;
mod tokens;
mod value;

pub use arithmetic::{Operator, entrywise, map};
pub use arrays::{Selection, outer, product, reduce, solve, transpose, whole};
pub use factor::Factor;
pub use habits::Habits;
pub use mistake::{Fault, Faulty, Mistake, Section};
pub use names::{Elementary, FUNCTIONS, Function, GIVENS, Given, Reduction};
pub use program::Program;
pub use syntax::{Expression, Kind, Pick, Statement, walk};
pub use tokens::{Class, Span, highlighted};
pub use value::{Room, Shape, Value, copy_entries};

pub const MOST_CHARS: usize = 4000;

#[cfg(test)]
mod tests;
