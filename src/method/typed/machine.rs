//! Evaluating expressions. Each leaves its value in its own slot, so a step allocates nothing.

use super::drawn::{Noise, Tape};
use super::reads::Reads;
use crate::code::{
    Elementary, Expression, Fault, Faulty, Given, Kind, Operator, Pick, Program, Room, Selection, Shape,
    Value, entrywise, map, product, transpose,
};
use crate::method::Oracle;
use crate::problem::Problem;
use crate::scenario::limits;

/// The work of any operation, besides that on its entries.
pub const OPERATION_WORK: usize = 10;

pub type Done = Result<(), String>;

#[derive(Clone)]
pub struct Machine {
    pub slots: Vec<Value>,
    pub room: Room,
    pub reads: Reads,
    pub tape: Option<Tape>,
    /// In one step.
    most_work: usize,
    pub most_turns: usize,
}

impl Machine {
    /// The limits leave room for a search of 300 trials, a Newton step, or two loops over all entries of A.
    pub fn new(problem: &Problem, room: Room) -> Self {
        let dimension = problem.dimension() as f64;
        let newton = problem.outline.cells() as f64 * dimension + 31.0 * dimension.powi(3);
        let newton = if problem.outline.has_hessian() { newton } else { 0.0 };
        let most_work =
            (2e7 + 300.0 * problem.gradient_work() as f64 + newton).min(limits::STEP_WORK) as usize;
        let most_turns = 100_000 + 2 * problem.outline.cells();
        Self { slots: vec![], room, reads: Reads::default(), tape: None, most_work, most_turns }
    }

    /// Fills the slots of numbers and of given names.
    pub fn load(&mut self, program: &Program, value_of: &dyn Fn(Given) -> Value) {
        self.slots = vec![Value::default(); program.scope.slots];
        program.walk_expressions(&mut |expression| {
            if let Kind::Number(number) = expression.kind {
                self.slots[expression.slot].set_number(number);
            }
        });
        for name in &program.scope.names {
            if let Some(given) = name.given {
                self.slots[name.slot] = value_of(given);
            }
        }
    }
}

/// One step of one run, under way.
pub struct Run<'a, 'o> {
    pub machine: &'a mut Machine,
    pub oracle: Oracle<'o>,
    pub noise: &'a mut Noise,
    pub program: &'a Program,
    pub work: usize,
    pub turns: usize,
}

/// An expression's operands, and the place for its value.
pub struct Operands<'a> {
    earlier: &'a [Value],
    parts: &'a [Expression],
    pub out: &'a mut Value,
    pub room: &'a mut Room,
}

impl<'a> Operands<'a> {
    #[inline(always)]
    pub fn get(&self, place: usize) -> &'a Value {
        &self.earlier[self.parts[place].slot]
    }
}

#[cold]
fn too_much_work() -> String {
    "This step takes more arithmetic than one step may. Spread the work over several steps.".into()
}

impl<'a, 'o> Run<'a, 'o> {
    pub fn begin(
        machine: &'a mut Machine,
        oracle: Oracle<'o>,
        noise: &'a mut Noise,
        program: &'a Program,
    ) -> Self {
        Self { machine, oracle, noise, program, work: OPERATION_WORK + program.scope.names.len(), turns: 0 }
    }

    /// Pays for what was read of A, and returns the work done.
    pub fn end(mut self) -> usize {
        if let Some(entries) = self.machine.reads.settle() {
            self.oracle.charge_entries(entries);
        }
        self.work
    }

    /// Asked before the work is done, so that too much is refused at once.
    #[inline(always)]
    pub fn afford(&mut self, work: usize) -> Done {
        self.work = self.work.saturating_add(work).saturating_add(OPERATION_WORK);
        if self.work <= self.machine.most_work { Ok(()) } else { Err(too_much_work()) }
    }

    #[inline(always)]
    pub fn value(&self, expression: &Expression) -> &Value {
        &self.machine.slots[expression.slot]
    }

    #[inline(always)]
    pub fn size(&self, expression: &Expression) -> usize {
        self.value(expression).shape().size()
    }

    #[inline(always)]
    pub fn operands<'s>(&'s mut self, expression: &'s Expression) -> Operands<'s> {
        self.machine.operands(expression)
    }

    /// Leaves the value in the expression's slot.
    #[inline(always)]
    pub fn evaluate(&mut self, expression: &Expression) -> Faulty {
        match expression.kind {
            Kind::Number(_) | Kind::Second => Ok(()),
            Kind::Variable if self.value(expression).shape() != Shape::Unset => Ok(()),
            _ => self.compute(expression),
        }
    }

    pub fn is_true(&mut self, condition: &Expression) -> Faulty<bool> {
        self.evaluate(condition)?;
        match self.value(condition).entries() {
            [number] => Ok(*number != 0.0),
            _ => {
                let shape = self.value(condition).shape();
                let text = format!(
                    "A condition must be one number, and this is {shape}. Use norm, min or max on it."
                );
                Err(Fault::at(condition.span, text))
            }
        }
    }

    fn compute(&mut self, expression: &Expression) -> Faulty {
        let parts = &expression.parts[..];
        let done = match expression.kind {
            Kind::Variable => Err(self.unset(expression)),
            Kind::Blank => return Err(Fault::blank(expression.span)),
            Kind::Not => {
                let is_true = self.is_true(&parts[0])?;
                self.operands(expression).out.set_number(if is_true { 0.0 } else { 1.0 });
                self.afford(0)
            }
            Kind::And | Kind::Or => {
                let is_decided = self.is_true(&parts[0])? == (expression.kind == Kind::Or);
                if !is_decided {
                    self.evaluate(&parts[1])?;
                }
                self.copy_part(expression, if is_decided { 0 } else { 1 })
            }
            Kind::Choice => {
                let chosen = if self.is_true(&parts[1])? { 0 } else { 2 };
                self.evaluate(&parts[chosen])?;
                self.copy_part(expression, chosen)
            }
            _ if expression.uses_data => return self.read_data(expression),
            _ => {
                for part in parts {
                    self.evaluate(part)?;
                }
                self.combine(expression)
            }
        };
        done.map_err(|text| Fault::at(expression.span, text))
    }

    #[cold]
    fn unset(&self, variable: &Expression) -> String {
        let name = self.program.scope.name_at(variable.slot).map_or("This", |name| &name.text);
        format!("{name:.40} has no value yet. Give it a first one in the setup.")
    }

    pub fn copy_part(&mut self, expression: &Expression, place: usize) -> Done {
        self.afford(self.size(&expression.parts[place]))?;
        let operands = self.operands(expression);
        operands.out.assign(operands.get(place), operands.room)
    }

    /// Its parts have been evaluated.
    #[inline(always)]
    pub fn combine(&mut self, expression: &Expression) -> Done {
        let parts = &expression.parts[..];
        match expression.kind {
            Kind::Entrywise(operator) => self.entrywise(operator, expression),
            Kind::Call { function, axis } => self.call(function, axis, expression),
            Kind::Negative => self.each(Elementary::Negative, expression),
            Kind::Product => self.product(expression),
            Kind::Index(pick) => {
                let selection = self.selection(pick, parts)?;
                self.afford(selection.shape.size())?;
                let operands = self.operands(expression);
                selection.read(operands.get(0), operands.out, operands.room)
            }
            Kind::Transpose => {
                self.afford(4 * self.size(&parts[0]))?;
                let operands = self.operands(expression);
                transpose(operands.get(0), operands.out, operands.room)
            }
            Kind::List => self.list(expression),
            _ => self.copy_part(expression, 0),
        }
    }

    /// `parts` are an array and its indices.
    pub fn selection(&self, pick: Pick, parts: &[Expression]) -> Result<Selection, String> {
        let last = parts.len() - 1;
        Selection::of(
            self.value(&parts[0]).shape(),
            pick,
            self.value(&parts[last.min(1)]),
            self.value(&parts[last]),
        )
    }

    #[inline(always)]
    pub fn entrywise(&mut self, operator: Operator, expression: &Expression) -> Done {
        let size = self.size(&expression.parts[0]).max(self.size(&expression.parts[1]));
        self.afford(size.saturating_mul(operator.work()))?;
        let operands = self.operands(expression);
        entrywise(operator, operands.get(0), operands.get(1), operands.out, operands.room)
    }

    pub fn each(&mut self, function: Elementary, expression: &Expression) -> Done {
        self.afford(self.size(&expression.parts[0]) * function.work())?;
        let operands = self.operands(expression);
        map(operands.get(0), operands.out, operands.room, &|entry| function.apply(entry))
    }

    pub fn product(&mut self, expression: &Expression) -> Done {
        let [left, right] = [0, 1].map(|place| self.value(&expression.parts[place]).shape());
        let (shape, inner) = left.times(right)?;
        self.afford(shape.size().saturating_mul(inner))?;
        let operands = self.operands(expression);
        product(operands.get(0), operands.get(1), operands.out, operands.room)
    }

    /// Numbers make a vector, and vectors the rows of a matrix.
    fn list(&mut self, expression: &Expression) -> Done {
        let parts = &expression.parts;
        let first = self.value(&parts[0]).shape();
        let are_alike = parts.iter().all(|part| self.value(part).shape() == first);
        let shape = match first {
            Shape::Number if are_alike => Shape::Vector(parts.len()),
            Shape::Vector(length) if are_alike => Shape::Matrix(parts.len(), length),
            _ => return Err("A list must hold numbers, or vectors of one length.".into()),
        };
        self.afford(shape.size())?;
        let Operands { earlier, out, room, .. } = self.operands(expression);
        for (entries, part) in out.reshape(shape, room)?.chunks_exact_mut(first.size()).zip(parts) {
            entries.copy_from_slice(earlier[part.slot].entries());
        }
        Ok(())
    }
}

impl Machine {
    #[inline(always)]
    pub fn operands<'s>(&'s mut self, expression: &'s Expression) -> Operands<'s> {
        let (earlier, later) = self.slots.split_at_mut(expression.slot);
        Operands { earlier, parts: &expression.parts, out: &mut later[0], room: &mut self.room }
    }
}
