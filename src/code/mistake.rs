//! What is wrong with some code, and where.

use super::Span;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Section {
    Setup,
    Step,
}

impl Section {
    /// Its field in a scenario.
    pub fn field(self) -> &'static str {
        match self {
            Self::Setup => "setup",
            Self::Step => "step",
        }
    }
}

/// A mistake that does not yet know which text it is in.
#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub text: String,
    /// A blank that is still to be filled in, which is no fault of the student's.
    pub is_blank: bool,
}

pub type Faulty<T = ()> = Result<T, Box<Fault>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mistake {
    pub section: Section,
    pub span: Span,
    /// Both count from 1.
    pub line: usize,
    pub column: usize,
    pub text: String,
    pub is_blank: bool,
}

impl Fault {
    #[cold]
    pub fn at(span: Span, text: impl Into<String>) -> Box<Self> {
        Box::new(Self { span, text: text.into(), is_blank: false })
    }

    pub fn blank(span: Span) -> Box<Self> {
        Box::new(Self { span, text: "Fill in the part that the dots stand for.".into(), is_blank: true })
    }

    pub fn within(self, section: Section, source: &str) -> Mistake {
        let before = &source[..self.span.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        Mistake {
            section,
            span: self.span,
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            text: self.text,
            is_blank: self.is_blank,
        }
    }
}

impl Mistake {
    /// "line 2, column 5 of the setup"
    pub fn place(&self) -> String {
        let section = if self.section == Section::Setup { " of the setup" } else { "" };
        format!("line {}, column {}{section}", self.line, self.column)
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "At {}: {}", self.place(), self.text)
    }
}
