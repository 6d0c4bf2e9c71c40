//! Code that has been read. Each variable and each intermediate result has a numbered slot.

use super::{Function, Given, Operator, Section, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    /// v[i] or T[i]
    First,
    /// T[i, :]
    Row,
    /// T[:, j]
    Column,
    /// T[i, j]
    Entry,
    /// v[:]
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number(f64),
    Variable,
    /// A
    Data,
    /// ...
    Blank,
    Entrywise(Operator),
    Negative,
    /// @
    Product,
    Transpose,
    Not,
    And,
    Or,
    /// a if condition else b
    Choice,
    Index(Pick),
    Call {
        function: Function,
        axis: Option<usize>,
    },
    List,
    /// It exists only while the code is being read.
    Tuple,
    /// A copy of its part, which the other assignments of `a, b = b, a` leave alone.
    Kept,
    /// The second result of the call before it.
    Second,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    /// In the order of the text.
    pub parts: Vec<Expression>,
    pub span: Span,
    /// Where its value goes. Those of its parts come earlier.
    pub slot: usize,
    /// Whether it is A, or has A or A.T as a part.
    pub uses_data: bool,
    pub(super) depth: usize,
}

#[derive(Debug)]
pub enum Statement {
    /// As many values as targets. A target is a variable, or an index into one.
    Assign {
        targets: Vec<Expression>,
        values: Vec<Expression>,
    },
    /// `target += value` and the like. The result passes through `slot`.
    Update {
        target: Expression,
        operator: Operator,
        value: Expression,
        slot: usize,
    },
    If {
        branches: Vec<(Expression, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    For {
        counter: Expression,
        range: Vec<Expression>,
        body: Vec<Statement>,
    },
    While {
        condition: Expression,
        body: Vec<Statement>,
    },
    Break,
    Continue,
    Pass,
    /// A line that is all blank.
    Blank(Expression),
}

#[derive(Debug)]
pub struct Name {
    pub text: String,
    pub slot: usize,
    pub given: Option<Given>,
    pub is_assigned: bool,
    /// Where it is first read.
    pub read_at: Option<(Section, Span)>,
}

/// The names and slots of a program.
#[derive(Debug, Default)]
pub struct Scope {
    pub names: Vec<Name>,
    pub slots: usize,
}

impl Expression {
    /// Visits it, and then its parts.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        for part in &self.parts {
            part.walk(visit);
        }
    }

    /// A or A.T
    pub fn is_whole_data(&self) -> bool {
        self.kind == Kind::Data || self.kind == Kind::Transpose && self.parts[0].kind == Kind::Data
    }

    pub fn function(&self) -> Option<Function> {
        if let Kind::Call { function, .. } = self.kind { Some(function) } else { None }
    }
}

impl Statement {
    pub fn targets(&self) -> &[Expression] {
        match self {
            Self::Assign { targets, .. } => targets,
            Self::Update { target, .. } | Self::For { counter: target, .. } => std::slice::from_ref(target),
            _ => &[],
        }
    }

    /// Its own expressions, without those of its blocks.
    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Assign { targets, values } => targets.iter().chain(values).collect(),
            Self::Update { target, value, .. } => vec![target, value],
            Self::If { branches, .. } => branches.iter().map(|(condition, _)| condition).collect(),
            Self::For { range, .. } => range.iter().collect(),
            Self::While { condition: expression, .. } | Self::Blank(expression) => vec![expression],
            Self::Break | Self::Continue | Self::Pass => vec![],
        }
    }
}

/// Visits each statement, and then those of its blocks.
pub fn walk<'a>(block: &'a [Statement], visit: &mut dyn FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        match statement {
            Statement::If { branches, otherwise } => {
                for (_, branch) in branches {
                    walk(branch, visit);
                }
                walk(otherwise, visit);
            }
            Statement::For { body, .. } | Statement::While { body, .. } => walk(body, visit),
            _ => {}
        }
    }
}

impl Scope {
    pub(super) fn new_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    pub(super) fn name(&mut self, text: &str) -> &mut Name {
        let place = self.names.iter().position(|name| name.text == text).unwrap_or_else(|| {
            let slot = self.new_slot();
            self.names.push(Name {
                text: text.into(),
                slot,
                given: Given::named(text),
                is_assigned: false,
                read_at: None,
            });
            self.names.len() - 1
        });
        &mut self.names[place]
    }

    pub fn name_at(&self, slot: usize) -> Option<&Name> {
        self.names.iter().find(|name| name.slot == slot)
    }
}
