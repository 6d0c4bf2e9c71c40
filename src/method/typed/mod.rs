//! A method that is typed as code. Its runs take turns on one machine, each with variables of its own.

mod calls;
mod data;
mod drawn;
mod machine;
mod reads;
mod sampling;
mod statements;

pub use drawn::{REMEMBERED, Tape};

use super::cost::gradient_work;
use super::oracle::{Halt, Oracle};
use super::stepper::{Stepper, Stretch, take_in};
use super::{Definition, Detail, Taken, gradient};
use super::{Sampling, StepKind, Work};
use crate::base::pace::SLICE;
use crate::base::vector::is_in_range;
use crate::code::Habits;
use crate::code::{Function, Given, Mistake, Program, Room, Section, Shape, Value, copy_entries};
use crate::problem::Problem;
use crate::scenario::Lane;
use crate::scenario::{Code, Form, Loss, Outline, limits};
use drawn::Noise;
use machine::{Machine, Run};
use std::rc::Rc;

fn habits_of(lane: &Lane) -> Habits {
    lane.method.code().map(Code::habits).unwrap_or_default()
}

/// The least that a step of typed code can cost. A column of A costs n/d.
fn sure_evaluations(habits: Habits, problem: &Outline) -> f64 {
    let rows = problem.rows as f64;
    let reading = if habits.reads_data { (rows / problem.width as f64).min(1.0) } else { 0.0 };
    habits.evaluations as f64 + habits.passes as f64 * rows + reading
}

pub fn definition(code: &Code) -> Definition {
    let samples = code.habits().samples;
    Definition {
        name: "Your rule",
        summary: "Any update that you can write in a few lines of Python.",
        rule: r"$x_{k+1} = \text{what your code leaves in } x$",
        source: "",
        sampling: if samples { Sampling::Typed } else { Sampling::Whole },
        step_kind: StepKind::Typed,
        takes_dropout: false,
        evaluations: |lane, problem| sure_evaluations(habits_of(lane), problem),
        work: |lane, problem| Work {
            besides: (habits_of(lane).operations as f64 + 1.0) * (problem.dimension() as f64 + 5.0),
            ..gradient_work(lane, problem)
        },
        has_prox: code.program().is_ok_and(|program| program.calls(Function::Prox)),
        ..if samples { gradient::SGD } else { gradient::GD }
    }
}

/// Why a problem has no value for a given name.
fn absence(given: Given, outline: &Outline) -> Option<&'static str> {
    match given {
        Given::Data | Given::Targets if outline.loss.is_none() => Some("it is a function, with no examples"),
        Given::StrongConvexity if !outline.offers.theory => Some("it is not computed for a scan"),
        Given::Smoothness | Given::MaxSmoothness if outline.loss == Some(Loss::Hinge) => {
            Some("the hinge has a kink")
        }
        Given::MaxSmoothness if outline.form == Form::Pairs => {
            Some("a normal sample may be as long as any bound")
        }
        Given::Smoothness | Given::MaxSmoothness if !outline.convex => {
            Some("no one constant bounds its curvature")
        }
        _ => None,
    }
}

/// An error if the code reads a name that the problem does not have.
pub fn missing_name(program: &Program, outline: &Outline) -> Result<(), Mistake> {
    for name in program.scope.names.iter().filter(|name| !name.is_assigned) {
        if let Some(reason) = name.given.and_then(|given| absence(given, outline)) {
            program.refuse(name, &format!("This problem has no {}: {reason}.", name.text))?;
        }
    }
    for function in
        [Function::Hessian, Function::GradAndHessian].into_iter().filter(|_| !outline.has_hessian())
    {
        program.refuse_call(function, "The Hessian is not formed for a scan or a network.")?;
    }
    Ok(())
}

/// The value of a name that is the same in every step.
fn given_value(given: Given, problem: &Problem) -> Value {
    let number = match given {
        Given::Rows => Some(problem.outline.rows as f64),
        Given::Unknowns => Some(problem.dimension() as f64),
        Given::Smoothness => problem.constants.smoothness,
        Given::MaxSmoothness => problem.constants.max_smoothness,
        Given::StrongConvexity => Some(problem.constants.strong_convexity),
        Given::L1 => Some(problem.outline.regulariser.l1),
        Given::Pi => Some(std::f64::consts::PI),
        Given::Targets => {
            let Some(rows) = problem.rows() else { return Value::default() };
            return Value::vector((0..rows.count()).map(|index| rows.row_at(index).target()).collect());
        }
        Given::Iterate | Given::Step | Given::Alpha | Given::Data => None,
    };
    number.map(Value::number).unwrap_or_default()
}

/// What lasts from one step of a run to its next.
#[derive(Clone, Default)]
struct Memory {
    /// They line up with [`Typed::own_slots`]. Empty before the first step.
    variables: Vec<Value>,
    noise: Noise,
}

/// The place in a stretch at which work paused.
#[derive(Clone, Copy, Default)]
struct Cursor {
    run: usize,
    beat: usize,
    step: usize,
}

#[derive(Clone)]
pub struct Typed {
    /// An error is the mistake that has ended every run.
    program: Result<Rc<Program>, Mistake>,
    machine: Machine,
    /// The slots of the names that the code assigns, but for x, k and alpha.
    own_slots: Vec<usize>,
    memories: Vec<Memory>,
    cursor: Cursor,
    /// Since the last pause.
    work: usize,
}

impl Typed {
    pub(super) fn new(code: &Code, problem: &Problem, runs: usize) -> Self {
        let program = code.program().cloned().map_err(Mistake::clone);
        let mut machine = Machine::new(problem, Room { left: limits::STATE as usize });
        let mut own_slots = vec![];
        if let Ok(program) = &program {
            machine.load(program, &|given| given_value(given, problem));
            let own =
                program.scope.names.iter().filter(|name| name.is_assigned && name.slot > Program::ALPHA);
            own_slots.extend(own.map(|name| name.slot));
        }
        let memories = vec![Memory::default(); runs];
        Self { program, machine, own_slots, memories, cursor: Cursor::default(), work: 0 }
    }

    pub fn mistake(&self) -> Option<&Mistake> {
        self.program.as_ref().err()
    }

    /// The numbers in its variables.
    pub fn held(&self) -> usize {
        limits::STATE as usize - self.machine.room.left + 8 * self.machine.slots.len()
    }

    /// From now on, all that is random is noted.
    pub fn start_tape(&mut self) {
        self.machine.tape = Some(Tape::default());
    }

    pub fn tape(&self) -> Option<&Tape> {
        self.machine.tape.as_ref()
    }

    /// The variables of run 0, in the order in which the code first names them.
    pub fn variables(&self) -> Vec<(&str, &Value)> {
        let Ok(program) = &self.program else { return vec![] };
        let names = self.own_slots.iter().filter_map(|&slot| program.scope.name_at(slot));
        names.map(|name| name.text.as_str()).zip(&self.memories[0].variables).collect()
    }

    fn swap_variables(&mut self, run: usize) {
        for (variable, &slot) in self.memories[run].variables.iter_mut().zip(&self.own_slots) {
            std::mem::swap(variable, &mut self.machine.slots[slot]);
        }
    }

    /// A given name that the code assigns starts with its given value, which is in its slot between runs.
    fn first_variables(&mut self) -> Result<Vec<Value>, String> {
        let mut variables = vec![Value::default(); self.own_slots.len()];
        for (variable, &slot) in variables.iter_mut().zip(&self.own_slots) {
            variable.assign(&self.machine.slots[slot], &mut self.machine.room)?;
        }
        Ok(variables)
    }

    fn step(
        &mut self,
        program: &Program,
        run: usize,
        x: &mut [f64],
        alpha: f64,
        oracle: Oracle,
    ) -> Result<(), Mistake> {
        let (is_first, regulariser) = (oracle.k == 0, oracle.regulariser());
        let shape = Shape::Vector(x.len());
        let without_place = |text: String| program.mistake_at_assignment(Program::X, text);
        if is_first {
            self.memories[run].variables = self.first_variables().map_err(without_place)?;
        }
        let Machine { slots, room, .. } = &mut self.machine;
        slots[Program::X].set(shape, x, room).map_err(without_place)?;

        self.swap_variables(run);
        let mut step = Run::begin(&mut self.machine, oracle, &mut self.memories[run].noise, program);
        let mut outcome = if is_first { step.section(Section::Setup, alpha) } else { Ok(()) };
        if outcome.is_ok() {
            outcome = step.section(Section::Step, alpha);
        }
        self.work += step.end();
        self.swap_variables(run);
        outcome?;

        let next = &self.machine.slots[Program::X];
        if next.shape() != shape && (next.shape(), x.len()) != (Shape::Number, 1) {
            return Err(without_place(format!(
                "After the step, x must be {shape}, but it is {}.",
                next.shape()
            )));
        }
        copy_entries(x, next.entries());
        match regulariser.constraint {
            Some(set) if is_in_range(x) && !set.contains(x) => Err(without_place(format!(
                "After the step, x must meet the constraint {}. End with x = prox(x, alpha), which projects it.",
                set.text()
            ))),
            _ => Ok(()),
        }
    }

    /// Returns false if it paused.
    fn take_steps(&mut self, program: &Program, stretch: &mut Stretch) -> Result<bool, Mistake> {
        let Stretch { context, beats, runs, states, x, averages } = stretch;
        let dimension = x.len() / runs.len();
        while self.cursor.run < runs.len() {
            let Cursor { run, beat, step } = self.cursor;
            let Some(current) = beats.get(beat) else {
                self.cursor = Cursor { run: run + 1, ..Cursor::default() };
                continue;
            };
            if self.work >= SLICE {
                self.work = 0;
                return Ok(false);
            }
            let is_last = step + 1 == current.steps;
            self.cursor = if is_last {
                Cursor { run, beat: beat + 1, step: 0 }
            } else {
                Cursor { run, beat, step: step + 1 }
            };
            let x = &mut x[run * dimension..][..dimension];
            if current.alpha.is_nan() {
                x.fill(f64::NAN);
            }
            // A run that has overflowed has diverged, which is no mistake of the code's.
            if is_in_range(x) {
                let oracle =
                    Oracle::new(context, context.problem, &mut states[run], current.first_step + step as u64);
                self.step(program, runs.start + run, x, current.alpha, oracle)?;
            }
            if !averages.is_empty() {
                take_in(&mut averages[run * dimension..][..dimension], x, current.share);
            }
        }
        self.cursor = Cursor::default();
        Ok(true)
    }
}

impl Stepper for Typed {
    fn advance(&mut self, mut stretch: Stretch) -> bool {
        if let Ok(program) = self.program.clone() {
            match self.take_steps(&program, &mut stretch) {
                Ok(is_done) => return is_done,
                Err(mistake) => self.program = Err(mistake),
            }
        }
        stretch.x.fill(f64::NAN);
        for state in stretch.states {
            state.halt = Some(Halt::Mistake);
        }
        true
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn explain(&self, _before: &dyn Stepper, _step: &Taken) -> Vec<Detail> {
        vec![]
    }

    fn table(&self) -> &[f64] {
        &[]
    }
}

#[cfg(test)]
mod tests;
