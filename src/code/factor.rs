//! A schedule's factor: one expression in the numbers k, n and T.

use super::expressions::Reader;
use super::lines::lines;
use super::names::unknown;
use super::syntax::Scope;
use super::{Expression, Fault, Faulty, Function, Kind, Mistake, Operator, Reduction, Section, Span};

const MOST_CHARS: usize = 300;
const NAMES: [&str; 4] = ["k", "n", "T", "pi"];

#[derive(Debug)]
pub struct Factor {
    pub expression: Expression,
    /// For one value, in multiplications.
    pub work: usize,
}

fn check(expression: &Expression, source: &str) -> Faulty {
    let is_allowed = match expression.kind {
        Kind::Variable | Kind::Data if expression.slot >= NAMES.len() => {
            let complaint = unknown(expression.span.of(source), NAMES.into_iter());
            return Err(Fault::at(expression.span, format!("{complaint} A factor may use k, n, T and pi.")));
        }
        Kind::Call { function: Function::Reduce(Reduction::Min | Reduction::Max), .. } => {
            expression.parts.len() > 1
        }
        Kind::Call { function, .. } => matches!(function, Function::Each(_) | Function::Pairwise(_)),
        Kind::Number(_) | Kind::Variable | Kind::Entrywise(_) | Kind::Negative => true,
        kind => matches!(kind, Kind::Not | Kind::And | Kind::Or | Kind::Choice),
    };
    if !is_allowed {
        return Err(Fault::at(expression.span, "A factor is arithmetic on numbers alone."));
    }
    expression.parts.iter().try_for_each(|part| check(part, source))
}

fn read(source: &str) -> Faulty<Expression> {
    let all = Span { start: 0, end: source.len() };
    if source.chars().count() > MOST_CHARS {
        return Err(Fault::at(all, format!("A factor may have at most {MOST_CHARS} characters.")));
    }
    let lines = lines(source)?;
    let [line] = &lines[..] else {
        return Err(Fault::at(all, "A factor is one expression, such as 1/sqrt(k + 1)."));
    };
    let mut scope = Scope::default();
    for name in NAMES {
        scope.name(name);
    }
    let mut reader = Reader::new(&line.tokens, Section::Step, &mut scope);
    // It cannot name its parts, and is too short to be dangerously deep.
    reader.most_depth = MOST_CHARS;
    let expression = reader.single()?;
    if reader.peek().is_some() {
        return Err(reader.expected("the end"));
    }
    check(&expression, source)?;
    Ok(expression)
}

fn evaluate(expression: &Expression, numbers: &[f64; 4]) -> f64 {
    let part = |place: usize| evaluate(&expression.parts[place], numbers);
    let fold = |operator: Operator| {
        (1..expression.parts.len()).fold(part(0), |so_far, next| operator.apply(so_far, part(next)))
    };
    match (expression.kind, expression.function()) {
        (Kind::Number(number), _) => number,
        (Kind::Variable, _) => numbers[expression.slot],
        (Kind::Negative, _) => -part(0),
        (Kind::Entrywise(operator), _) | (_, Some(Function::Pairwise(operator))) => fold(operator),
        (_, Some(Function::Reduce(Reduction::Min))) => fold(Operator::Minimum),
        (_, Some(Function::Reduce(Reduction::Max))) => fold(Operator::Maximum),
        (_, Some(Function::Each(function))) => function.apply(part(0)),
        (Kind::Not, _) => Operator::Equal.apply(part(0), 0.0),
        (Kind::And | Kind::Or, _) => {
            let first = part(0);
            if (first != 0.0) == (expression.kind == Kind::Or) { first } else { part(1) }
        }
        (Kind::Choice, _) => part(if part(1) != 0.0 { 0 } else { 2 }),
        _ => f64::NAN,
    }
}

impl Factor {
    pub fn read(source: &str) -> Result<Self, Mistake> {
        let expression = read(source).map_err(|fault| fault.within(Section::Step, source))?;
        let mut work = 0;
        expression.walk(&mut |_| work += 15);
        Ok(Self { expression, work })
    }

    pub fn at(&self, k: u64, rows: usize, steps: u64) -> f64 {
        evaluate(&self.expression, &[k as f64, rows as f64, steps as f64, std::f64::consts::PI])
    }
}
