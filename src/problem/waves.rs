//! Bounds that hold everywhere for a formula that is a quadratic plus waves, such as x² + 3 sin²x.
//!
//! Products and powers are multiplied out, to f(x) = ½xᵀQx + pᵀx + c + Σ cⱼ·exp(i·wⱼᵀx). With W = Σ |cⱼ|wⱼwⱼᵀ,
//! the Hessian lies between Q − W and Q + W, and f is at most Σ |cⱼ| below the quadratic.

use crate::base::matrix::{singular_range, solve_definite};
use crate::base::vector::dot;
use crate::scenario::ProblemSpec;
use crate::scenario::formula::{Elementary, Operator, Term, parse};
use nalgebra::{Complex, DMatrix};

const MOST_PARTS: usize = 100;

pub struct GlobalBounds {
    /// L
    pub smoothness: f64,
    /// No value of f is below this.
    pub floor: Option<f64>,
}

/// size · x^powers[0] · y^powers[1] · exp(i·frequencyᵀ(x, y))
#[derive(Clone, Copy)]
struct Part {
    size: Complex<f64>,
    powers: [u32; 2],
    frequency: [f64; 2],
}

impl Part {
    fn constant(value: f64) -> Self {
        Self { size: value.into(), powers: [0; 2], frequency: [0.0; 2] }
    }

    fn times(self, other: Self) -> Self {
        Self {
            size: self.size * other.size,
            powers: [0, 1].map(|axis| self.powers[axis].saturating_add(other.powers[axis])),
            frequency: [0, 1].map(|axis| self.frequency[axis] + other.frequency[axis]),
        }
    }

    fn is_wave(&self) -> bool {
        self.frequency != [0.0; 2]
    }

    /// Whether it is a wave alone, or a monomial of at most this `degree`.
    fn is_within(&self, degree: u32) -> bool {
        self.powers[0].saturating_add(self.powers[1]) <= if self.is_wave() { 0 } else { degree }
    }
}

/// Adds up the parts that are alike.
fn collected(parts: impl Iterator<Item = Part>) -> Option<Vec<Part>> {
    let mut sum: Vec<Part> = vec![];
    for part in parts {
        match sum.iter().position(|known| (known.powers, known.frequency) == (part.powers, part.frequency)) {
            Some(place) => sum[place].size += part.size,
            None if sum.len() < MOST_PARTS => sum.push(part),
            None => return None,
        }
    }
    sum.retain(|part| part.size != 0.0.into());
    Some(sum)
}

fn product(left: &[Part], right: &[Part]) -> Option<Vec<Part>> {
    collected(left.iter().flat_map(|a| right.iter().map(|&b| a.times(b))))
}

fn coefficient(parts: &[Part], powers: [u32; 2]) -> f64 {
    parts.iter().find(|part| part.powers == powers && !part.is_wave()).map_or(0.0, |part| part.size.re)
}

/// The constant term, if the parts are a polynomial of at most this `degree`.
fn constant_of(parts: &[Part], degree: u32) -> Option<f64> {
    parts.iter().all(|part| !part.is_wave() && part.is_within(degree)).then(|| coefficient(parts, [0, 0]))
}

fn expanded(term: &Term) -> Option<Vec<Part>> {
    match term {
        Term::Number(value) => Some(vec![Part::constant(*value)]),
        Term::Unknown(axis) => {
            Some(vec![Part { powers: [0, 1].map(|each| u32::from(each == *axis)), ..Part::constant(1.0) }])
        }
        Term::Call(function @ (Elementary::Sin | Elementary::Cos), argument) => {
            let line = expanded(argument)?;
            let (sin, cos) = libm::sincos(constant_of(&line, 1)?);
            let size = 0.5
                * if *function == Elementary::Cos { Complex::new(cos, sin) } else { Complex::new(sin, -cos) };
            let frequency = [coefficient(&line, [1, 0]), coefficient(&line, [0, 1])];
            let waves = [(size, frequency), (size.conj(), frequency.map(|entry| -entry))];
            collected(waves.into_iter().map(|(size, frequency)| Part { size, powers: [0; 2], frequency }))
        }
        Term::Call(..) => None,
        Term::Binary(operator, operands) => {
            let (left, right) = (expanded(&operands[0])?, expanded(&operands[1])?);
            match operator {
                Operator::Add => collected(left.into_iter().chain(right)),
                Operator::Subtract => {
                    collected(left.into_iter().chain(product(&right, &[Part::constant(-1.0)])?))
                }
                Operator::Multiply => product(&left, &right),
                Operator::Divide => product(&left, &[Part::constant(1.0 / constant_of(&right, 0)?)]),
                Operator::Power => {
                    let power = constant_of(&right, 0)
                        .filter(|power| power.fract() == 0.0 && (0.0..=8.0).contains(power))?;
                    (0..power as u32).try_fold(vec![Part::constant(1.0)], |so_far, _| product(&so_far, &left))
                }
                Operator::Max | Operator::Min => None,
            }
        }
    }
}

impl GlobalBounds {
    /// `None` unless the problem is a formula of this kind.
    pub fn of(spec: &ProblemSpec) -> Option<Self> {
        let ProblemSpec::Formula { formula, .. } = spec else { return None };
        let parts = expanded(&parse(formula).ok()?)
            .filter(|parts| parts.iter().all(|part| part.is_within(2) && part.size.re.is_finite()))?;
        let dimension = spec.outline().dimension();
        let powers =
            |axes: &[usize]| [0, 1].map(|axis| axes.iter().filter(|&&each| each == axis).count() as u32);
        let waves = || {
            parts
                .iter()
                .filter(|part| part.is_wave())
                .map(|part| (libm::hypot(part.size.re, part.size.im), part.frequency))
        };
        let q = DMatrix::from_fn(dimension, dimension, |a, b| {
            coefficient(&parts, powers(&[a, b])) * if a == b { 2.0 } else { 1.0 }
        });
        let w = DMatrix::from_fn(dimension, dimension, |a, b| {
            waves().map(|(size, frequency)| size * frequency[a] * frequency[b]).sum::<f64>()
        });
        if !q.iter().chain(&w).all(|entry| entry.abs() < 1e100) {
            return None;
        }
        let p: Vec<f64> = (0..dimension).map(|axis| coefficient(&parts, powers(&[axis]))).collect();
        let is_level = q.iter().chain(&p).all(|entry| *entry == 0.0);
        let dip =
            if is_level { Some(0.0) } else { solve_definite(&q, &p, 1e-12).map(|step| 0.5 * dot(&step, &p)) };
        let floor =
            dip.map(|dip| coefficient(&parts, [0, 0]) - dip - waves().map(|(size, _)| size).sum::<f64>());
        Some(Self { smoothness: singular_range(&(&q + &w)).1.max(singular_range(&(q - w)).1), floor })
    }
}
