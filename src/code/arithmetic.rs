//! Arithmetic entry by entry, with Python's and NumPy's meanings.

use super::names::Elementary;
use super::{Room, Shape, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    Minimum,
    Maximum,
    Below,
    AtMost,
    Above,
    AtLeast,
    Equal,
    Unequal,
}

/// It has the sign of `b`.
fn remainder(a: f64, b: f64) -> f64 {
    let (whole_a, whole_b) = (a as u32, b as u32);
    if f64::from(whole_a) == a && f64::from(whole_b) == b && whole_b > 0 {
        return f64::from(whole_a % whole_b);
    }
    let rest = libm::fmod(a, b);
    if rest != 0.0 && (rest < 0.0) != (b < 0.0) { rest + b } else { rest }
}

impl Operator {
    pub fn apply(self, a: f64, b: f64) -> f64 {
        let truth = |holds: bool| f64::from(u8::from(holds));
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::FloorDivide => ((a - remainder(a, b)) / b).round(),
            Self::Remainder => remainder(a, b),
            Self::Power if b == 2.0 => a * a,
            Self::Power => libm::pow(a, b),
            Self::Minimum | Self::Maximum if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Minimum => a.min(b),
            Self::Maximum => a.max(b),
            Self::Below => truth(a < b),
            Self::AtMost => truth(a <= b),
            Self::Above => truth(a > b),
            Self::AtLeast => truth(a >= b),
            Self::Equal => truth(a == b),
            Self::Unequal => truth(a != b),
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Below | Self::AtMost | Self::Above | Self::AtLeast | Self::Equal | Self::Unequal)
    }

    /// For one entry, in multiplications.
    #[inline(always)]
    pub fn work(self) -> usize {
        match self {
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide => 1,
            Self::Power => 40,
            // The time of `fmod` grows with the quotient's exponent.
            Self::Remainder | Self::FloorDivide => 200,
            _ => 4,
        }
    }
}

impl Elementary {
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::Negative => -value,
            Self::Sqrt => value.sqrt(),
            Self::Exp => libm::exp(value),
            Self::Log => libm::log(value),
            Self::Sin => libm::sin(value),
            Self::Cos => libm::cos(value),
            Self::Abs => value.abs(),
            Self::Sign => crate::base::vector::sign(value),
            Self::Floor => value.floor(),
            Self::Ceil => value.ceil(),
            Self::Int => value.trunc(),
        }
    }

    /// For one entry, in multiplications.
    pub fn work(self) -> usize {
        if matches!(self, Self::Exp | Self::Log | Self::Sin | Self::Cos) { 30 } else { 4 }
    }
}

pub fn map(value: &Value, out: &mut Value, room: &mut Room, rule: &dyn Fn(f64) -> f64) -> Result<(), String> {
    for (out, &entry) in out.reshape(value.shape(), room)?.iter_mut().zip(value.entries()) {
        *out = rule(entry);
    }
    Ok(())
}

impl Shape {
    /// A number is spread over any array, and a vector over the rows of a matrix.
    #[inline(always)]
    pub fn joined(self, other: Self) -> Result<Self, String> {
        match (self, other) {
            (Self::Number, shape) | (shape, Self::Number) => Ok(shape),
            _ if self == other => Ok(self),
            (Self::Vector(1), shape) | (shape, Self::Vector(1)) => Ok(shape),
            (Self::Vector(length), shape @ Self::Matrix(_, columns))
            | (shape @ Self::Matrix(_, columns), Self::Vector(length))
                if length == columns =>
            {
                Ok(shape)
            }
            _ => Err(mismatch(self, other)),
        }
    }
}

#[cold]
fn mismatch(left: Shape, right: Shape) -> String {
    format!("The sizes do not match: this combines {left} with {right}.")
}

#[inline(always)]
fn fill(out: &mut [f64], left: &[f64], right: &[f64], rule: impl Fn(f64, f64) -> f64) {
    match (left, right) {
        (&[a], _) => out.iter_mut().zip(right).for_each(|(out, &b)| *out = rule(a, b)),
        (_, &[b]) => out.iter_mut().zip(left).for_each(|(out, &a)| *out = rule(a, b)),
        _ => out.iter_mut().zip(left).zip(right).for_each(|((out, &a), &b)| *out = rule(a, b)),
    }
}

pub fn entrywise(
    operator: Operator,
    left: &Value,
    right: &Value,
    out: &mut Value,
    room: &mut Room,
) -> Result<(), String> {
    let out = out.reshape(left.shape().joined(right.shape())?, room)?;
    let (left, right) = (left.entries(), right.entries());
    if left.len() != right.len() && left.len() != 1 && right.len() != 1 {
        for (out, (&a, &b)) in out.iter_mut().zip(left.iter().cycle().zip(right.iter().cycle())) {
            *out = operator.apply(a, b);
        }
        return Ok(());
    }
    // The common operators get loops of their own.
    match operator {
        Operator::Add => fill(out, left, right, |a, b| a + b),
        Operator::Subtract => fill(out, left, right, |a, b| a - b),
        Operator::Multiply => fill(out, left, right, |a, b| a * b),
        _ => fill(out, left, right, |a, b| operator.apply(a, b)),
    }
    Ok(())
}
