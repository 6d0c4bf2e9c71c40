//! Text cut into words, numbers and signs. Any text can be cut, so that any can be highlighted.

use super::names::{Function, Given, KEYWORDS};
use serde::{Deserialize, Serialize};

/// Bytes of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, source: &str) -> &str {
        &source[self.start..self.end]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Given,
    Function,
    Keyword,
    Number,
    Sign,
    Blank,
    Comment,
    Space,
    LineEnd,
    /// No part of the language.
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
}

/// A sign comes before any that it begins with.
const SIGNS: [&str; 27] = [
    "**=", "**", "//", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "+", "-", "*", "/", "%", "@", "<",
    ">", "=", "(", ")", "[", "]", ",", ":", ".",
];

fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !holds(letter)).unwrap_or(text.len())
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + length_while(&text[from..], |letter| letter.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let first = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits(first) > first {
            end = digits(first);
        }
    }
    end
}

fn class_of_word(word: &str) -> Class {
    if KEYWORDS.contains(&word) {
        Class::Keyword
    } else if Function::named(word).is_some() {
        Class::Function
    } else if Given::named(word).is_some() {
        Class::Given
    } else {
        Class::Name
    }
}

fn next_token(rest: &str, first: char) -> (Class, usize) {
    let is_digit = |letter: char| letter.is_ascii_digit();
    match first {
        '\n' => (Class::LineEnd, 1),
        '\r' if rest.starts_with("\r\n") => (Class::LineEnd, 2),
        ' ' | '\t' => (Class::Space, length_while(rest, |letter| letter == ' ' || letter == '\t')),
        // Python would end a comment at a carriage return, and run what follows.
        '#' => (Class::Comment, length_while(rest, |letter| !letter.is_control() || letter == '\t')),
        '.' if rest.starts_with("...") => (Class::Blank, 3),
        '.' if rest[1..].starts_with(is_digit) => (Class::Number, number_length(rest)),
        '0'..='9' => (Class::Number, number_length(rest)),
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = length_while(rest, |letter| letter.is_ascii_alphanumeric() || letter == '_');
            (class_of_word(&rest[..length]), length)
        }
        _ => match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) => (Class::Sign, sign.len()),
            None => (Class::Stray, first.len_utf8()),
        },
    }
}

/// Together they are the whole source.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let mut tokens = vec![];
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let (class, length) = next_token(&source[start..], first);
        let span = Span { start, end: start + length };
        tokens.push(Token { class, text: span.of(source), span });
        start = span.end;
    }
    tokens
}

/// The pieces of each line.
pub fn highlighted(source: &str) -> Vec<Vec<(Class, Span)>> {
    let tokens = tokens(source);
    let lines = tokens.split(|token| token.class == Class::LineEnd);
    lines.map(|line| line.iter().map(|token| (token.class, token.span)).collect()).collect()
}
