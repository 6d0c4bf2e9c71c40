//! Numbers, vectors and matrices. A value keeps its memory when it is overwritten, so a step allocates nothing.

use crate::base::number::{grouped, short, vector_text};
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// Of a variable that has not been assigned yet.
    #[default]
    Unset,
    Number,
    Vector(usize),
    /// Rows and columns.
    Matrix(usize, usize),
}

#[derive(Clone, Debug, Default)]
pub struct Value {
    shape: Shape,
    number: f64,
    /// Row by row. It may be longer than the shape needs.
    entries: Vec<f64>,
}

/// How many more numbers a lane's values may hold.
#[derive(Clone, Copy)]
pub struct Room {
    pub left: usize,
}

impl Shape {
    #[inline(always)]
    pub fn size(self) -> usize {
        match self {
            Self::Unset => 0,
            Self::Number => 1,
            Self::Vector(length) => length,
            Self::Matrix(rows, columns) => rows.saturating_mul(columns),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let count = |count: usize| grouped(count as u64);
        match *self {
            Self::Unset => write!(out, "nothing"),
            Self::Number => write!(out, "a number"),
            Self::Vector(length) => write!(out, "a vector of length {}", count(length)),
            Self::Matrix(rows, columns) => write!(out, "a {} × {} matrix", count(rows), count(columns)),
        }
    }
}

impl Room {
    /// What would be left if `value` took `shape`.
    pub fn check(self, shape: Shape, value: &Value) -> Result<usize, String> {
        self.left.checked_sub(shape.size().saturating_sub(value.held())).ok_or_else(|| {
            format!("There is no room for {shape}: a method's runs may hold 30,000,000 numbers in all.")
        })
    }
}

impl Value {
    pub fn number(number: f64) -> Self {
        Self { shape: Shape::Number, number, entries: vec![] }
    }

    pub fn vector(entries: Vec<f64>) -> Self {
        Self { shape: Shape::Vector(entries.len()), number: 0.0, entries }
    }

    #[inline(always)]
    pub fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    pub fn entries(&self) -> &[f64] {
        match self.shape {
            Shape::Number => std::slice::from_ref(&self.number),
            shape => &self.entries[..shape.size()],
        }
    }

    #[inline(always)]
    pub fn entries_mut(&mut self) -> &mut [f64] {
        match self.shape {
            Shape::Number => std::slice::from_mut(&mut self.number),
            shape => &mut self.entries[..shape.size()],
        }
    }

    #[inline(always)]
    pub fn as_number(&self) -> Option<f64> {
        (self.shape == Shape::Number).then_some(self.number)
    }

    #[inline(always)]
    pub fn set_number(&mut self, number: f64) {
        self.shape = Shape::Number;
        self.number = number;
    }

    /// The numbers that it takes up.
    pub fn held(&self) -> usize {
        self.entries.len()
    }

    /// Gives it a shape, and returns its entries to be written.
    #[inline(always)]
    pub fn reshape(&mut self, shape: Shape, room: &mut Room) -> Result<&mut [f64], String> {
        if shape != Shape::Number && shape.size() > self.entries.len() {
            self.grow(shape, room)?;
        }
        self.shape = shape;
        Ok(self.entries_mut())
    }

    #[cold]
    fn grow(&mut self, shape: Shape, room: &mut Room) -> Result<(), String> {
        room.left = room.check(shape, self)?;
        self.entries = vec![0.0; shape.size()];
        Ok(())
    }

    #[inline(always)]
    pub fn set(&mut self, shape: Shape, entries: &[f64], room: &mut Room) -> Result<(), String> {
        copy_entries(self.reshape(shape, room)?, entries);
        Ok(())
    }

    pub fn assign(&mut self, other: &Self, room: &mut Room) -> Result<(), String> {
        self.set(other.shape, other.entries(), room)
    }

    /// "0.5", "(1, 2, 3, …)" or "a 9 × 2 matrix".
    pub fn text(&self) -> String {
        match self.shape {
            Shape::Unset => "–".into(),
            Shape::Number if self.number.fract() == 0.0 && (0.0..1e9).contains(&self.number) => {
                grouped(self.number as u64)
            }
            Shape::Number => short(self.number),
            Shape::Vector(_) => vector_text(self.entries()),
            Shape::Matrix(rows @ 1..=2, columns @ 1..=2) => {
                let row = |row: usize| vector_text(&self.entries[row * columns..][..columns]);
                (0..rows).map(row).collect::<Vec<_>>().join(" over ")
            }
            Shape::Matrix(..) => self.shape.to_string(),
        }
    }
}

/// In WebAssembly a general copy leaves the module, which costs more than a step in the plane.
#[inline(always)]
pub fn copy_entries(to: &mut [f64], from: &[f64]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        ([to0, to1], [from0, from1]) => [*to0, *to1] = [*from0, *from1],
        ([to0, to1, to2], [from0, from1, from2]) => [*to0, *to1, *to2] = [*from0, *from1, *from2],
        (to, from) => to.copy_from_slice(from),
    }
}
