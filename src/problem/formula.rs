//! A typed formula's value and exact derivatives.

use super::jet::Jet;
use crate::scenario::formula::{Elementary, Operator, Term};
use libm::{acos, asin, atan, cos, cosh, exp, log, pow, sin, sinh, tan, tanh};
use std::f64::consts::LN_2;

pub fn value_of_term(term: &Term, x: [f64; 2]) -> f64 {
    evaluate(term, &x.map(Jet::constant)).value
}

pub fn evaluate(term: &Term, unknowns: &[Jet; 2]) -> Jet {
    let plain = plainly(term, unknowns);
    if plain.is_finite() {
        return plain;
    }
    // An exponential may have overflowed on the way to a modest value, as in log(1 + exp(800)).
    let rescued = match term {
        Term::Call(Elementary::Log, argument) => logarithm(argument, unknowns),
        Term::Binary(Operator::Divide, _) => call(Elementary::Exp, logarithm(term, unknowns)),
        _ => return plain,
    };
    if rescued.is_finite() { rescued } else { plain }
}

fn plainly(term: &Term, unknowns: &[Jet; 2]) -> Jet {
    match term {
        Term::Number(value) => Jet::constant(*value),
        Term::Unknown(index) => unknowns[*index],
        Term::Call(function, argument) => call(*function, evaluate(argument, unknowns)),
        Term::Binary(operator, operands) => {
            combine(*operator, evaluate(&operands[0], unknowns), evaluate(&operands[1], unknowns))
        }
    }
}

fn combine(operator: Operator, left: Jet, right: Jet) -> Jet {
    let first_if = |is_first: bool| if is_first || left.value.is_nan() { left } else { right };
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left * power(right, -1.0),
        Operator::Power if right.is_constant() => power(left, right.value),
        Operator::Power => call(Elementary::Exp, right * call(Elementary::Log, left)),
        Operator::Max => first_if(left.value >= right.value),
        Operator::Min => first_if(left.value <= right.value),
    }
}

/// With no rescue, so that rescues do not nest and the work stays bounded.
fn bare(term: &Term, unknowns: &[Jet; 2]) -> Jet {
    match term {
        Term::Call(function, argument) => call(*function, bare(argument, unknowns)),
        Term::Binary(operator, operands) => {
            combine(*operator, bare(&operands[0], unknowns), bare(&operands[1], unknowns))
        }
        _ => plainly(term, unknowns),
    }
}

/// log `term`, without forming any exponential in it. Its parts must be positive.
fn logarithm(term: &Term, unknowns: &[Jet; 2]) -> Jet {
    let log_of = |term: &Term| logarithm(term, unknowns);
    match term {
        Term::Call(Elementary::Exp, exponent) => bare(exponent, unknowns),
        Term::Call(Elementary::Cosh, argument) => {
            let exponent = bare(argument, unknowns);
            log_of_sum(exponent, exponent.scaled(-1.0)) - Jet::constant(LN_2)
        }
        Term::Binary(Operator::Add, parts) => log_of_sum(log_of(&parts[0]), log_of(&parts[1])),
        Term::Binary(Operator::Multiply, parts) => log_of(&parts[0]) + log_of(&parts[1]),
        Term::Binary(Operator::Divide, parts) => log_of(&parts[0]) - log_of(&parts[1]),
        Term::Binary(Operator::Power, parts) => bare(&parts[1], unknowns) * log_of(&parts[0]),
        _ => call(Elementary::Log, bare(term, unknowns)),
    }
}

/// log(eᵃ + eᵇ) = a + log(1 + eᵇ⁻ᵃ), with a the larger.
fn log_of_sum(first: Jet, second: Jet) -> Jet {
    let (larger, smaller) = if first.value >= second.value { (first, second) } else { (second, first) };
    larger + call(Elementary::Log, Jet::constant(1.0) + call(Elementary::Exp, smaller - larger))
}

fn power(base: Jet, exponent: f64) -> Jet {
    let raised = |exponent: f64| match exponent {
        0.0 => 1.0,
        1.0 => base.value,
        2.0 => base.value * base.value,
        _ => pow(base.value, exponent),
    };
    let term = |factor: f64, exponent: f64| if factor == 0.0 { 0.0 } else { factor * raised(exponent) };
    base.through(
        raised(exponent),
        term(exponent, exponent - 1.0),
        term(exponent * (exponent - 1.0), exponent - 2.0),
    )
}

fn call(function: Elementary, argument: Jet) -> Jet {
    let u = argument.value;
    let (value, slope, curvature) = match function {
        Elementary::Sin => (sin(u), cos(u), -sin(u)),
        Elementary::Cos => (cos(u), -sin(u), -cos(u)),
        Elementary::Tan => (tan(u), 1.0 + tan(u) * tan(u), 2.0 * tan(u) * (1.0 + tan(u) * tan(u))),
        Elementary::Asin => (asin(u), pow(1.0 - u * u, -0.5), u * pow(1.0 - u * u, -1.5)),
        Elementary::Acos => (acos(u), -pow(1.0 - u * u, -0.5), -u * pow(1.0 - u * u, -1.5)),
        Elementary::Atan => (atan(u), 1.0 / (1.0 + u * u), -2.0 * u / ((1.0 + u * u) * (1.0 + u * u))),
        Elementary::Sinh => (sinh(u), cosh(u), sinh(u)),
        Elementary::Cosh => (cosh(u), sinh(u), cosh(u)),
        Elementary::Tanh => (tanh(u), 1.0 - tanh(u) * tanh(u), -2.0 * tanh(u) * (1.0 - tanh(u) * tanh(u))),
        Elementary::Exp => (exp(u), exp(u), exp(u)),
        Elementary::Log => (log(u), 1.0 / u, -1.0 / (u * u)),
        Elementary::Sqrt => return power(argument, 0.5),
        Elementary::Abs => (u.abs(), crate::base::vector::sign(u), 0.0),
    };
    // Outside the domain there is no slope either, so a run cannot pass through unnoticed.
    argument.through(value, if value.is_nan() { value } else { slope }, curvature)
}
