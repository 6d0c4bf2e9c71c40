//! A term as TeX, to show what was understood.

use super::{Elementary, Operator, Term};
use crate::base::number::typed;
use std::f64::consts::{E, PI};

/// How tightly a term holds together when it is written out.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grip {
    Sum,
    Product,
    Power,
    Whole,
}

pub fn tex(term: &Term) -> String {
    tex_in(term, &["x", "y"])
}

/// `names` are the unknowns in TeX.
pub fn tex_in(term: &Term, names: &[&str]) -> String {
    written(term, names).0
}

fn at_least(least: Grip, term: &Term, names: &[&str]) -> String {
    let (text, grip) = written(term, names);
    if grip < least { bracketed(&text) } else { text }
}

/// Brackets stretch only round what is tall, since each that does counts against the limit on commands.
fn bracketed(text: &str) -> String {
    if text.contains(r"\frac") { format!(r"\left({text}\right)") } else { format!("({text})") }
}

fn written(term: &Term, names: &[&str]) -> (String, Grip) {
    let tex = |term| tex_in(term, names);
    match term {
        Term::Number(PI) => (r"\pi ".into(), Grip::Whole),
        Term::Number(E) => ("e".into(), Grip::Whole),
        Term::Number(value) => match typed(*value, 6).split_once('e') {
            Some((digits, exponent)) => (format!(r"{digits}\times 10^{{{exponent}}}"), Grip::Product),
            None => (typed(*value, 6), Grip::Whole),
        },
        Term::Unknown(index) => (names[*index].into(), Grip::Whole),
        Term::Call(Elementary::Sqrt, argument) => (format!(r"\sqrt{{{}}}", tex(argument)), Grip::Power),
        Term::Call(Elementary::Abs, argument) => (format!(r"\left|{}\right|", tex(argument)), Grip::Whole),
        Term::Call(function, argument) => {
            (format!(r"\{}{}", function.name(), bracketed(&tex(argument))), Grip::Power)
        }
        Term::Binary(operator, operands) => of_two(*operator, &operands[0], &operands[1], names),
    }
}

fn of_two(operator: Operator, left: &Term, right: &Term, names: &[&str]) -> (String, Grip) {
    let tex = |term| tex_in(term, names);
    // A minus sign never follows another sign.
    let later = || match at_least(Grip::Product, right, names) {
        text if text.starts_with('-') => bracketed(&text),
        text => text,
    };
    match operator {
        Operator::Add => (format!("{} + {}", tex(left), later()), Grip::Sum),
        Operator::Subtract => (format!("{} - {}", tex(left), later()), Grip::Sum),
        Operator::Multiply if *left == Term::Number(-1.0) => (format!("-{}", later()), Grip::Product),
        Operator::Multiply => {
            let second = later();
            let needs_dot =
                second.starts_with(|letter: char| letter.is_ascii_digit()) || second.starts_with(r"\frac");
            let is_after_power = matches!(left, Term::Binary(Operator::Power, _));
            let sign = if needs_dot || is_after_power { r" \cdot " } else { " " };
            (format!("{}{sign}{second}", at_least(Grip::Product, left, names)), Grip::Product)
        }
        Operator::Divide => (format!(r"\frac{{{}}}{{{}}}", tex(left), tex(right)), Grip::Power),
        Operator::Power => {
            (format!("{}^{{{}}}", at_least(Grip::Whole, left, names), tex(right)), Grip::Power)
        }
        Operator::Max | Operator::Min => {
            let name = if operator == Operator::Max { r"\max" } else { r"\min" };
            (format!("{name}{}", bracketed(&format!("{}, {}", tex(left), tex(right)))), Grip::Power)
        }
    }
}
