//! A formula's words and signs. The many spellings of each end here.

use super::{Elementary, Fault, Operator, Variable};
use std::f64::consts::{E, PI};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Elementary(Elementary),
    /// `max`, `min` and `pow`.
    OfSeveral(Operator),
    Square,
    LogToBase(f64),
    LogOfOnePlus,
    Relu,
    Sigmoid,
    Softplus,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// A letter that may stand for an unknown, and the index that is written on it.
    Letter(char, Option<usize>),
    Unknown(usize),
    Function(Function),
    Sign(Operator),
    Open(char),
    Close(char),
    Bar,
    Comma,
    /// √, which takes one factor.
    Root,
    Fraction,
    End,
}

/// A token, and the character at which it begins.
pub type Placed = (Token, usize);

const fn function(function: Elementary) -> Token {
    Token::Function(Function::Elementary(function))
}

const fn of_several(operator: Operator) -> Token {
    Token::Function(Function::OfSeveral(operator))
}

/// Names are parted by spaces. `None` is a spelling that means nothing here.
const SPELLINGS: [(&str, Option<Token>); 43] = [
    ("sin", Some(function(Elementary::Sin))),
    ("cos", Some(function(Elementary::Cos))),
    ("tan", Some(function(Elementary::Tan))),
    ("asin arcsin", Some(function(Elementary::Asin))),
    ("acos arccos", Some(function(Elementary::Acos))),
    ("atan arctan", Some(function(Elementary::Atan))),
    ("sinh", Some(function(Elementary::Sinh))),
    ("cosh", Some(function(Elementary::Cosh))),
    ("tanh", Some(function(Elementary::Tanh))),
    ("exp", Some(function(Elementary::Exp))),
    ("log ln", Some(function(Elementary::Log))),
    ("sqrt", Some(function(Elementary::Sqrt))),
    ("abs fabs absolute", Some(function(Elementary::Abs))),
    ("max maximum", Some(of_several(Operator::Max))),
    ("min minimum", Some(of_several(Operator::Min))),
    ("pow power", Some(of_several(Operator::Power))),
    ("square", Some(Token::Function(Function::Square))),
    ("log2 log_2 log_{2} log₂", Some(Token::Function(Function::LogToBase(2.0)))),
    ("log10 log_10 log_{10} log₁₀", Some(Token::Function(Function::LogToBase(10.0)))),
    ("log1p", Some(Token::Function(Function::LogOfOnePlus))),
    ("relu", Some(Token::Function(Function::Relu))),
    ("sigmoid", Some(Token::Function(Function::Sigmoid))),
    ("softplus", Some(Token::Function(Function::Softplus))),
    ("pi π", Some(Token::Number(PI))),
    ("e", Some(Token::Number(E))),
    ("½", Some(Token::Number(0.5))),
    ("¼", Some(Token::Number(0.25))),
    ("⅓", Some(Token::Number(1.0 / 3.0))),
    ("¾", Some(Token::Number(0.75))),
    ("theta θ", Some(Token::Letter('θ', None))),
    ("alpha α", Some(Token::Letter('α', None))),
    ("beta β", Some(Token::Letter('β', None))),
    ("+", Some(Token::Sign(Operator::Add))),
    ("- − – —", Some(Token::Sign(Operator::Subtract))),
    (r"* .* · ⋅ × ∗ \cdot \times", Some(Token::Sign(Operator::Multiply))),
    (r"/ ./ ÷ ∕ \div", Some(Token::Sign(Operator::Divide))),
    ("^ ** .^", Some(Token::Sign(Operator::Power))),
    (r"| ∣ \vert \lvert \rvert", Some(Token::Bar)),
    ("√", Some(Token::Root)),
    (r"\frac \dfrac \tfrac", Some(Token::Fraction)),
    ("np. numpy. jnp. math. torch.", None),
    (r"\left \right \big \bigl \bigr \quad \, \; \: \! \ $ ~", None),
    (r"\operatorname \mathrm \text \displaystyle", None),
];
/// The letters that can be unknowns.
const LETTERS: &str = "xyztuvwabm";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub(super) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

struct Splitter<'a> {
    variables: &'a [Variable],
    /// As they were typed, since the variables D and d differ.
    typed: &'a [char],
    /// In lower case.
    letters: Vec<char>,
    at: usize,
    tokens: Vec<Placed>,
    /// For each open bracket, whether a comma in it parts arguments.
    lists: Vec<bool>,
}

pub fn split(typed: &[char], variables: &[Variable]) -> Result<Vec<Placed>, Fault> {
    let mut letters: Vec<char> = typed.iter().map(char::to_ascii_lowercase).collect();
    blank_out_wrapping(&mut letters);
    let mut splitter =
        Splitter { variables, typed, at: end_of_head(&letters), letters, tokens: vec![], lists: vec![] };
    while splitter.at < splitter.letters.len() {
        splitter.read_next()?;
    }
    splitter.tokens.push((Token::End, splitter.at));
    Ok(splitter.tokens)
}

/// A comment, closing punctuation, and the marks that set a formula off in TeX.
fn blank_out_wrapping(letters: &mut Vec<char>) {
    letters.truncate(letters.iter().position(|&letter| letter == '#').unwrap_or(letters.len()));
    let start = letters.iter().take_while(|letter| letter.is_whitespace()).count();
    for (opening, closing) in [(r"{\displaystyle", "}"), (r"\[", r"\]"), (r"\(", r"\)")] {
        let text = String::from_iter(&letters[start..]);
        if let Some(inner) = text.trim_end().strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing))
        {
            letters.truncate(start + opening.len() + inner.chars().count());
            letters[start..][..opening.len()].fill(' ');
        }
    }
    while letters.pop_if(|letter| letter.is_whitespace() || r";.,\".contains(*letter)).is_some() {}
}

/// Past "f(x) =", "lambda x:", "def f(x): return" or "@(x)".
fn end_of_head(letters: &[char]) -> usize {
    let is_in_head = |letter: &char| {
        letter.is_alphanumeric() || letter.is_whitespace() || r"()[]{},_=:@\$&".contains(*letter)
    };
    let head = &letters[..letters.iter().take_while(|letter| is_in_head(letter)).count()];
    let mut end = head.iter().rposition(|letter| "=:".contains(*letter)).map_or(0, |at| at + 1);
    end += letters[end..].iter().take_while(|letter| letter.is_whitespace()).count();
    if letters[end..].starts_with(&['r', 'e', 't', 'u', 'r', 'n']) {
        end += 6;
    } else if letters.get(end) == Some(&'@') {
        end += letters[end..].iter().position(|&letter| letter == ')').map_or(0, |at| at + 1);
    }
    end
}

fn digit_in(digits: &str, letter: char) -> Option<usize> {
    digits.chars().position(|digit| digit == letter)
}

impl Splitter<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.letters.get(self.at + ahead).copied().unwrap_or(' ')
    }

    fn has(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, letter)| self.peek(ahead) == letter)
    }

    fn push(&mut self, token: Token, length: usize) {
        self.tokens.push((token, self.at));
        self.at += length;
    }

    fn last(&self, back: usize) -> Option<Token> {
        self.tokens.iter().rev().nth(back).map(|placed| placed.0)
    }

    /// The longest that is here, so that "sinh" is not "sin h", and "xsin" is "x sin".
    fn spelling(&self) -> Option<(&'static str, Option<Token>)> {
        let all =
            SPELLINGS.iter().flat_map(|&(names, token)| names.split(' ').map(move |name| (name, token)));
        all.filter(|(name, _)| self.has(name)).max_by_key(|(name, _)| name.len())
    }

    /// The variable that is here, and its length. A longer word comes first, so that "min" is not m·i·n.
    fn variable(&self) -> Option<(usize, usize)> {
        let rest = String::from_iter(&self.typed[self.at..]);
        let length = |variable: &Variable| {
            let found = variable.spellings.iter().filter(|spelling| rest.starts_with(*spelling));
            found.map(|spelling| spelling.chars().count()).max()
        };
        let found =
            self.variables.iter().enumerate().filter_map(|(index, each)| Some((index, length(each)?)));
        let word = self.spelling().filter(|(name, _)| rest.starts_with(name));
        found
            .max_by_key(|found| found.1)
            .filter(|found| word.is_none_or(|(name, _)| name.chars().count() <= found.1))
    }

    fn read_next(&mut self) -> Result<(), Fault> {
        let letter = self.peek(0);
        let is_listing = self.lists.last() == Some(&true);
        let is_mark = |letter: char| letter == '.' || letter == ',' && !is_listing;
        let has_own_letters = self.variables.is_empty();
        let spelling =
            self.spelling().filter(|(_, token)| has_own_letters || !matches!(token, Some(Token::Letter(..))));
        if let Some((index, length)) = self.variable() {
            self.push(Token::Unknown(index), length);
        } else if let Some((name, token)) = spelling {
            let start = self.at;
            self.at += name.chars().count();
            match token {
                Some(Token::Letter(letter, _)) => self.read_letter(letter, start),
                Some(token) => self.tokens.push((token, start)),
                None => self.unwrap_name(name),
            }
        } else if letter.is_ascii_digit() || is_mark(letter) && self.peek(1).is_ascii_digit() {
            return self.read_number(&is_mark);
        } else if has_own_letters && LETTERS.contains(letter) {
            self.at += 1;
            self.read_letter(letter, self.at - 1);
        } else if SUPERSCRIPTS.contains(letter) || letter == '⁻' {
            self.read_superscript();
        } else if "([{".contains(letter) {
            self.lists.push(matches!(self.last(0), Some(Token::Function(Function::OfSeveral(_)))));
            self.push(Token::Open(letter), 1);
        } else if ")]}".contains(letter) {
            self.lists.pop();
            self.push(Token::Close(letter), 1);
        } else if letter == ',' {
            self.push(Token::Comma, 1);
        } else if letter.is_whitespace() {
            self.at += 1;
        } else {
            return Err(self.unknown_word());
        }
        Ok(())
    }

    /// The braces of \operatorname{abs} group nothing.
    fn unwrap_name(&mut self, command: &str) {
        let length =
            self.letters[self.at..].iter().skip(1).take_while(|letter| letter.is_alphabetic()).count();
        let takes_name = matches!(command, r"\operatorname" | r"\mathrm" | r"\text");
        if takes_name && self.peek(0) == '{' && self.peek(length + 1) == '}' {
            (self.letters[self.at], self.letters[self.at + length + 1]) = (' ', ' ');
        }
    }

    fn unknown_word(&self) -> Fault {
        if !self.peek(0).is_alphabetic() {
            return Fault::new(self.at, format!("“{}” has no meaning in a formula,", self.peek(0)));
        }
        if !self.variables.is_empty() {
            let names: Vec<&str> = self.variables.iter().map(|variable| variable.name.as_str()).collect();
            return Fault::new(
                self.at,
                format!("Expected {} or a function such as sqrt, exp and log", names.join(", ")),
            );
        }
        let start = self.at
            - self.letters[..self.at].iter().rev().take_while(|letter| letter.is_alphabetic()).count();
        let known = "x, y, pi, e or a function such as sin, exp, log, sqrt, abs and max";
        Fault::new(start, format!("Expected {known}"))
    }

    /// With an index if one follows: x1, x_1, x_{1} or x₁.
    fn read_letter(&mut self, letter: char, start: usize) {
        let lead = ["_{", "_", ""].into_iter().find(|lead| self.has(lead)).unwrap_or_default();
        let digit = self.peek(lead.len());
        // \frac x2 is half of x.
        let is_numerator = self.last(0) == Some(Token::Fraction);
        let index = digit_in("0123456789", digit).or(digit_in(SUBSCRIPTS, digit)).filter(|_| !is_numerator);
        if index.is_some() {
            self.at += lead.len() + 1 + usize::from(lead == "_{" && self.peek(3) == '}');
        }
        self.tokens.push((Token::Letter(letter, index), start));
    }

    fn read_number(&mut self, is_mark: &dyn Fn(char) -> bool) -> Result<(), Fault> {
        let count_from = |from: usize, test: &dyn Fn(char) -> bool| {
            (from..).take_while(|&ahead| test(self.peek(ahead))).count()
        };
        let mut length = count_from(0, &|letter| letter.is_ascii_digit() || is_mark(letter));
        let signs = usize::from(matches!(self.peek(length + 1), '+' | '-' | '−'));
        let exponent = count_from(length + 1 + signs, &|letter| letter.is_ascii_digit());
        if self.last(0) == Some(Token::Fraction)
            || self.last(1) == Some(Token::Fraction) && self.last(0) != Some(Token::Open('{'))
        {
            // \frac12 is a half.
            length = 1;
        } else if self.peek(length) == 'e' && exponent > 0 {
            length += 1 + signs + exponent;
        }
        let text = String::from_iter(&self.letters[self.at..][..length]).replace(',', ".").replace('−', "-");
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        self.push(Token::Number(value.ok_or(Fault::new(self.at, "Expected a finite number"))?), length);
        Ok(())
    }

    fn read_superscript(&mut self) {
        self.push(Token::Sign(Operator::Power), 0);
        if self.peek(0) == '⁻' {
            self.push(Token::Sign(Operator::Subtract), 1);
        }
        let digits: Vec<usize> =
            (0..).map_while(|ahead| digit_in(SUPERSCRIPTS, self.peek(ahead))).take(9).collect();
        if !digits.is_empty() {
            self.push(
                Token::Number(digits.iter().fold(0, |value, digit| 10 * value + digit) as f64),
                digits.len(),
            );
        }
    }
}
