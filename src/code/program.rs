//! A whole program: its setup and its step, read and checked.

use super::names::{GIVENS, unknown};
use super::syntax::{Name, Scope};
use super::{
    Expression, Fault, Faulty, Function, Given, Habits, MOST_CHARS, Mistake, Section, Span, Statement,
    statements, walk,
};

#[derive(Debug)]
pub struct Program {
    pub setup: Vec<Statement>,
    pub step: Vec<Statement>,
    pub scope: Scope,
    pub habits: Habits,
    sources: [String; 2],
}

fn walk_expressions<'a>(block: &'a [Statement], visit: &mut dyn FnMut(&'a Expression)) {
    walk(block, &mut |statement| statement.expressions().into_iter().for_each(|top| top.walk(visit)));
}

fn check_length(source: &str) -> Faulty {
    match source.char_indices().nth(MOST_CHARS) {
        Some((start, _)) => {
            let span = Span { start, end: source.len() };
            Err(Fault::at(span, "The setup and the step may each have at most 4,000 characters."))
        }
        None => Ok(()),
    }
}

impl Program {
    /// The slots of the names that each step is given anew.
    pub const X: usize = 0;
    pub const K: usize = 1;
    pub const ALPHA: usize = 2;

    pub fn read(setup: &str, step: &str) -> Result<Self, Mistake> {
        let mut scope = Scope::default();
        for name in ["x", "k", "alpha"] {
            scope.name(name);
        }
        let mut read = |section, source| {
            let block = check_length(source).and_then(|()| statements::read(source, section, &mut scope));
            block.map_err(|fault| fault.within(section, source))
        };
        let sources = [setup.into(), step.into()];
        let setup = read(Section::Setup, setup)?;
        let step = read(Section::Step, step)?;
        let program = Self { habits: Habits::of(&setup, &step), setup, step, scope, sources };
        program.check_names()?;
        let mut reset = None;
        walk(&program.setup, &mut |statement| {
            reset = reset.or(statement.targets().iter().find(|target| target.slot == Self::ALPHA))
        });
        if let Some(target) = reset {
            let text =
                "Each step takes alpha afresh from the slider. Give a step size of your own another name.";
            return Err(program.locate(Section::Setup, *Fault::at(target.span, text)));
        }
        Ok(program)
    }

    fn check_names(&self) -> Result<(), Mistake> {
        let names = &self.scope.names;
        for name in names.iter().filter(|name| !name.is_assigned && name.given.is_none()) {
            let own = names.iter().filter(|name| name.is_assigned).map(|name| name.text.as_str());
            let mut text = unknown(&name.text, own.chain(GIVENS.iter().map(|entry| entry.0)));
            if name.text == "i" {
                text += " To pick an example, write i = draw() first.";
            } else if text.ends_with("known.") {
                text += " Give it a value first, here or in the setup.";
            }
            self.refuse(name, &text)?;
        }
        Ok(())
    }

    /// An error if the code reads `name`.
    pub fn refuse(&self, name: &Name, text: &str) -> Result<(), Mistake> {
        match name.read_at {
            Some((section, span)) => Err(self.locate(section, *Fault::at(span, text))),
            None => Ok(()),
        }
    }

    /// An error if the code calls `function`.
    pub fn refuse_call(&self, function: Function, text: &str) -> Result<(), Mistake> {
        for section in [Section::Setup, Section::Step] {
            let mut call = None;
            walk_expressions(self.block(section), &mut |expression| {
                call = call.or((expression.function() == Some(function)).then_some(expression.span));
            });
            if let Some(span) = call {
                return Err(self.locate(section, *Fault::at(span, text)));
            }
        }
        Ok(())
    }

    pub fn source(&self, section: Section) -> &str {
        &self.sources[section as usize]
    }

    pub fn block(&self, section: Section) -> &[Statement] {
        match section {
            Section::Setup => &self.setup,
            Section::Step => &self.step,
        }
    }

    pub fn locate(&self, section: Section, fault: Fault) -> Mistake {
        fault.within(section, self.source(section))
    }

    /// Marks the last line that assigns to a variable.
    pub fn mistake_at_assignment(&self, slot: usize, text: String) -> Mistake {
        let mut place = (Section::Step, Span::default());
        for section in [Section::Setup, Section::Step] {
            walk(self.block(section), &mut |statement| {
                if let Some(target) = statement.targets().iter().find(|target| target.slot == slot) {
                    place = (section, target.span);
                }
            });
        }
        self.locate(place.0, *Fault::at(place.1, text))
    }

    /// `wanted`, with underscores added until no variable has that name.
    pub fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.scope.names.iter().any(|other| other.text == name) {
            name.push('_');
        }
        name
    }

    pub fn changes_x(&self) -> bool {
        self.scope.names[Self::X].is_assigned
    }

    pub fn reads(&self, given: Given) -> bool {
        self.scope.names.iter().any(|name| name.given == Some(given) && name.read_at.is_some())
    }

    /// Visits every expression of the setup and the step.
    pub fn walk_expressions<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        walk_expressions(&self.setup, visit);
        walk_expressions(&self.step, visit);
    }

    pub fn calls(&self, function: Function) -> bool {
        let mut is_called = false;
        self.walk_expressions(&mut |expression| is_called |= expression.function() == Some(function));
        is_called
    }
}
