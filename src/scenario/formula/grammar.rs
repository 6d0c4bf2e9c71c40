//! Tokens to a term. −x² is −(x²), and a factor may follow another with no sign: 2x, 3(x + 1).

use super::tokens::{Function, Placed, Token};
use super::{Elementary, Fault, Operator, Term};

const MOST_NESTING: usize = 20;

type Parsed = Result<Term, Fault>;

struct Parser<'a> {
    /// Its last is always [`Token::End`].
    tokens: &'a [Placed],
    depth: usize,
    /// Whether a bar that follows an operand closes an absolute value.
    is_between_bars: bool,
}

pub fn read(tokens: &[Placed]) -> Parsed {
    let mut parser = Parser { tokens, depth: 0, is_between_bars: false };
    let term = parser.sum()?;
    if parser.peek() == Token::End { Ok(term) } else { Err(parser.expected("an operator")) }
}

impl Parser<'_> {
    fn peek(&self) -> Token {
        self.tokens[0].0
    }

    fn skip(&mut self) {
        self.tokens = &self.tokens[1..];
    }

    fn accept(&mut self, token: Token) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.skip();
        }
        is_next
    }

    fn expected(&self, what: &str) -> Fault {
        Fault::new(self.tokens[0].1, format!("Expected {what}"))
    }

    fn sum(&mut self) -> Parsed {
        let mut term = self.product()?;
        while let Token::Sign(sign @ (Operator::Add | Operator::Subtract)) = self.peek() {
            self.skip();
            term = Term::binary(sign, term, self.product()?);
        }
        Ok(term)
    }

    fn product(&mut self) -> Parsed {
        let mut term = self.signed()?;
        loop {
            let sign = match self.peek() {
                Token::Sign(sign @ (Operator::Multiply | Operator::Divide)) => {
                    self.skip();
                    sign
                }
                Token::Bar if !self.is_between_bars => Operator::Multiply,
                Token::Open(_) | Token::Function(_) | Token::Root | Token::Fraction => Operator::Multiply,
                _ if self.is_at_name() => Operator::Multiply,
                _ => return Ok(term),
            };
            term = Term::binary(sign, term, self.signed()?);
        }
    }

    fn is_at_name(&self) -> bool {
        use std::f64::consts::{E, PI};
        matches!(self.peek(), Token::Unknown(_) | Token::Number(PI | E))
    }

    fn signed(&mut self) -> Parsed {
        if self.accept(Token::Sign(Operator::Subtract)) {
            return Ok(self.signed()?.negated());
        }
        if self.accept(Token::Sign(Operator::Add)) {
            return self.signed();
        }
        let base = self.operand()?;
        if self.accept(Token::Sign(Operator::Power)) {
            Ok(Term::binary(Operator::Power, base, self.signed()?))
        } else {
            Ok(base)
        }
    }

    fn operand(&mut self) -> Parsed {
        let (token, fault) = (self.peek(), self.expected("a number, a variable, a function or “(”"));
        match token {
            Token::End => return Err(fault),
            Token::Open(_) => return Ok(self.list(1)?.remove(0)),
            _ => self.skip(),
        }
        match token {
            Token::Number(value) => Ok(Term::Number(value)),
            Token::Unknown(index) => Ok(Term::Unknown(index)),
            Token::Root => Ok(Term::call(Elementary::Sqrt, self.operand()?)),
            Token::Fraction => Ok(Term::binary(Operator::Divide, self.operand()?, self.operand()?)),
            Token::Function(function) => self.application(function),
            Token::Bar => {
                let inner = self.nested(true)?;
                if self.accept(Token::Bar) {
                    Ok(Term::call(Elementary::Abs, inner))
                } else {
                    Err(self.expected("“|”"))
                }
            }
            _ => Err(fault),
        }
    }

    fn nested(&mut self, is_between_bars: bool) -> Parsed {
        if self.depth == MOST_NESTING {
            return Err(self.expected(&format!("brackets at most {MOST_NESTING} deep")));
        }
        let outer = std::mem::replace(&mut self.is_between_bars, is_between_bars);
        self.depth += 1;
        let term = self.sum();
        self.depth -= 1;
        self.is_between_bars = outer;
        term
    }

    /// One term or more, in brackets of any kind.
    fn list(&mut self, most: usize) -> Result<Vec<Term>, Fault> {
        let closing = match self.peek() {
            Token::Open('(') => ')',
            Token::Open('[') => ']',
            Token::Open(_) => '}',
            _ => return Err(self.expected("“(”")),
        };
        self.skip();
        let mut terms = vec![self.nested(false)?];
        while terms.len() < most && self.accept(Token::Comma) {
            terms.push(self.nested(false)?);
        }
        if terms.len() == 1 && most > 1 {
            return Err(self.expected("“,” and a second argument"));
        }
        if self.accept(Token::Close(closing)) {
            Ok(terms)
        } else {
            Err(self.expected(&format!("“{closing}”")))
        }
    }

    /// What follows a function's name: sin(x), sin 2x, sin²(x), \sqrt[3]{x} or max(x, y).
    fn application(&mut self, function: Function) -> Parsed {
        if let Function::OfSeveral(operator) = function {
            let mut arguments = self.list(if operator == Operator::Power { 2 } else { usize::MAX })?;
            let first = arguments.remove(0);
            return Ok(arguments.into_iter().fold(first, |left, right| Term::binary(operator, left, right)));
        }
        if function == Function::Elementary(Elementary::Sqrt)
            && let [
                (Token::Open('['), _),
                (Token::Number(degree), _),
                (Token::Close(']'), _),
                (Token::Open('{'), _),
                ..,
            ] = *self.tokens
        {
            self.tokens = &self.tokens[3..];
            let exponent = Term::binary(Operator::Divide, Term::Number(1.0), Term::Number(degree));
            return Ok(Term::binary(Operator::Power, self.operand()?, exponent));
        }
        let mut exponent = None;
        if self.accept(Token::Sign(Operator::Power)) {
            // sin⁻¹ means arcsin to some and 1/sin to others.
            let fault = self.expected("a positive power, as in sin^2(x),");
            exponent = Some(self.operand().ok().filter(|term| matches!(term, Term::Number(_))).ok_or(fault)?);
        }
        let value = applied(function, self.argument()?);
        Ok(match exponent {
            Some(exponent) => Term::binary(Operator::Power, value, exponent),
            None => value,
        })
    }

    /// Without brackets it runs up to the next sign or function: sin 2x cos y is sin(2x)·cos(y).
    fn argument(&mut self) -> Parsed {
        if matches!(self.peek(), Token::Open(_)) {
            return self.operand();
        }
        let mut term = self.signed()?;
        while self.is_at_name() {
            term = Term::binary(Operator::Multiply, term, self.signed()?);
        }
        Ok(term)
    }
}

fn applied(function: Function, argument: Term) -> Term {
    let one_plus = |term| Term::binary(Operator::Add, Term::Number(1.0), term);
    let log = |term| Term::call(Elementary::Log, term);
    match function {
        Function::Elementary(function) => Term::call(function, argument),
        Function::Square => Term::binary(Operator::Power, argument, Term::Number(2.0)),
        Function::LogToBase(base) => Term::binary(Operator::Divide, log(argument), log(Term::Number(base))),
        Function::LogOfOnePlus => log(one_plus(argument)),
        Function::Relu => Term::binary(Operator::Max, Term::Number(0.0), argument),
        Function::Softplus => log(one_plus(Term::call(Elementary::Exp, argument))),
        Function::Sigmoid => Term::binary(
            Operator::Divide,
            Term::Number(1.0),
            one_plus(Term::call(Elementary::Exp, argument.negated())),
        ),
        Function::OfSeveral(_) => argument,
    }
}
