//! The functions that code can call. Their arguments have been evaluated.

use super::machine::{Done, Run};
use crate::base::number::short;
use crate::code::{Expression, Function, Operator, Reduction, Selection, Shape, outer, reduce, solve, whole};
use crate::problem::Components;

/// No array is longer, and it is within the range of a draw.
const MOST_LENGTH: f64 = 1e9;

impl Run<'_, '_> {
    pub fn call(&mut self, function: Function, axis: Option<usize>, expression: &Expression) -> Done {
        let parts = &expression.parts[..];
        match function {
            Function::Grad | Function::Value if parts.len() == 2 => self.ask_component(function, expression),
            Function::Grad
            | Function::Value
            | Function::Hessian
            | Function::ValueAndGrad
            | Function::GradAndHessian => self.ask_whole(function, expression),
            Function::Prox => self.prox(expression),
            Function::Draw => self.draw(expression),
            Function::Chance => self.chance(expression),
            Function::Randint => self.randint(expression),
            Function::Randn => self.randn(expression),
            Function::Permutation => self.permutation(expression),
            Function::Each(function) => self.each(function, expression),
            Function::Pairwise(operator) => self.entrywise(operator, expression),
            Function::Where => self.choose(expression),
            Function::Reduce(reduction) if parts.len() > 1 => self.extreme(reduction, expression),
            Function::Reduce(reduction) => {
                self.afford(4 * self.size(&parts[0]))?;
                let operands = self.operands(expression);
                reduce(reduction, axis, operands.get(0), operands.out, operands.room)
            }
            Function::Len => match self.value(&parts[0]).shape() {
                Shape::Vector(length) | Shape::Matrix(length, _) => {
                    self.fill(expression, Shape::Number, &|_| length as f64)
                }
                _ => Err("A number has no length.".into()),
            },
            Function::Dot => self.product(expression),
            Function::Outer => {
                self.afford(self.size(&parts[0]).saturating_mul(self.size(&parts[1])))?;
                let operands = self.operands(expression);
                outer(operands.get(0), operands.get(1), operands.out, operands.room)
            }
            Function::Solve => {
                let [matrix, vector] = [0, 1].map(|place| self.value(&parts[place]).clone());
                self.afford(matrix.held() + vector.held())?;
                let solution = solve(&matrix, &vector, &mut |work| self.afford(work))?;
                self.fill(expression, vector.shape(), &|place| solution[place])
            }
            Function::Zeros => self.fill(expression, self.shape_given_by(parts)?, &|_| 0.0),
            Function::Ones => self.fill(expression, self.shape_given_by(parts)?, &|_| 1.0),
            Function::ZerosLike => self.fill(expression, self.value(&parts[0]).shape(), &|_| 0.0),
            Function::Eye => {
                let order = self.length(&parts[0])?;
                let entry = |place: usize| if place.is_multiple_of(order + 1) { 1.0 } else { 0.0 };
                self.fill(expression, Shape::Matrix(order, order), &entry)
            }
            Function::Arange => self.fill(expression, self.shape_given_by(parts)?, &|place| place as f64),
            Function::Array | Function::Copy => self.copy_part(expression, 0),
        }
    }

    pub fn length(&self, given: &Expression) -> Result<usize, String> {
        let length = whole(self.value(given), "A size")?;
        if !(1.0..=MOST_LENGTH).contains(&length) {
            return Err(format!("A size must be from 1 to {}, not {}.", short(MOST_LENGTH), short(length)));
        }
        Ok(length as usize)
    }

    fn shape_given_by(&self, sizes: &[Expression]) -> Result<Shape, String> {
        let rows = self.length(&sizes[0])?;
        Ok(match sizes.get(1) {
            Some(columns) => Shape::Matrix(rows, self.length(columns)?),
            None => Shape::Vector(rows),
        })
    }

    fn fill(&mut self, expression: &Expression, shape: Shape, entry_at: &dyn Fn(usize) -> f64) -> Done {
        self.machine.room.check(shape, self.value(expression))?;
        self.afford(shape.size())?;
        let operands = self.operands(expression);
        for (place, entry) in operands.out.reshape(shape, operands.room)?.iter_mut().enumerate() {
            *entry = entry_at(place);
        }
        Ok(())
    }

    /// The shape of a gradient at the call's first argument, if that is a point.
    #[inline(always)]
    fn point_shape(&self, call: &Expression) -> Result<Shape, String> {
        let wanted = Shape::Vector(self.oracle.problem().dimension());
        match self.value(&call.parts[0]).shape() {
            shape if shape == wanted || (shape, wanted) == (Shape::Number, Shape::Vector(1)) => Ok(wanted),
            shape => Err(no_point(wanted, shape)),
        }
    }

    /// grad(x, i) and f(x, i)
    #[inline(always)]
    fn ask_component(&mut self, function: Function, call: &Expression) -> Done {
        let shape = self.point_shape(call)?;
        let problem = self.oracle.problem();
        self.afford(
            30 + if problem.outline.loss.is_some() { 2 * shape.size() } else { problem.gradient_work() },
        )?;
        let operands = self.machine.operands(call);
        let (x, draw) = (operands.get(0).entries(), operands.get(1));
        let out = operands.out;
        match (self.oracle.component(), function) {
            (Components::Sum(sum), Function::Grad) => sum.component_gradient(
                Selection::place(draw, sum.count())?,
                x,
                out.reshape(shape, operands.room)?,
            ),
            (Components::Sum(sum), _) => {
                out.set_number(sum.component_value(Selection::place(draw, sum.count())?, x))
            }
            (Components::Fresh(fresh), Function::Grad) => {
                fresh.gradient(x, self.noise.get(draw)?, out.reshape(shape, operands.room)?)
            }
            (Components::Fresh(fresh), _) => out.set_number(fresh.value(x, self.noise.get(draw)?)),
        }
        Ok(())
    }

    /// What one pass gives. A second result goes in the slot after the call's.
    fn ask_whole(&mut self, function: Function, call: &Expression) -> Done {
        let shape = self.point_shape(call)?;
        let dimension = shape.size();
        let problem = self.oracle.pass();
        let results: &[Function] = match function {
            Function::ValueAndGrad => &[Function::Value, Function::Grad],
            Function::GradAndHessian => &[Function::Grad, Function::Hessian],
            _ => &[function],
        };
        for (slot, &result) in (call.slot..).zip(results) {
            let passes = if result == Function::Hessian { dimension.div_ceil(2) } else { 1 };
            self.afford(passes.saturating_mul(problem.gradient_work()))?;
            let (earlier, later) = self.machine.slots.split_at_mut(slot);
            let (x, out, room) =
                (earlier[call.parts[0].slot].entries(), &mut later[0], &mut self.machine.room);
            match result {
                Function::Value => out.set_number(problem.smooth_value(x)),
                Function::Grad => problem.gradient(x, out.reshape(shape, room)?),
                _ => out.set(Shape::Matrix(dimension, dimension), problem.hessian(x).as_slice(), room)?,
            }
        }
        Ok(())
    }

    fn prox(&mut self, call: &Expression) -> Done {
        let given = self.value(&call.parts[1]);
        let alpha = given
            .as_number()
            .ok_or_else(|| format!("prox takes a number as its step size, not {}.", given.shape()))?;
        let regulariser = self.oracle.regulariser();
        self.afford(4 * self.size(&call.parts[0]))?;
        let operands = self.operands(call);
        let point = operands.get(0);
        let entries = operands.out.reshape(point.shape(), operands.room)?;
        entries.copy_from_slice(point.entries());
        regulariser.prox(entries, alpha);
        Ok(())
    }

    /// where(condition, v, w)
    fn choose(&mut self, call: &Expression) -> Done {
        let [conditions, if_true, if_false] = [0, 1, 2].map(|place| self.value(&call.parts[place]).shape());
        let shape = conditions.joined(if_true)?.joined(if_false)?;
        self.afford(8 * shape.size())?;
        let operands = self.operands(call);
        let [conditions, if_true, if_false] = [0, 1, 2].map(|place| operands.get(place).entries());
        for (place, entry) in operands.out.reshape(shape, operands.room)?.iter_mut().enumerate() {
            let chosen = if conditions[place % conditions.len()] != 0.0 { if_true } else { if_false };
            *entry = chosen[place % chosen.len()];
        }
        Ok(())
    }

    /// min(a, b, …) and max(a, b, …)
    fn extreme(&mut self, reduction: Reduction, call: &Expression) -> Done {
        let operator = if reduction == Reduction::Min { Operator::Minimum } else { Operator::Maximum };
        let mut best = None;
        for part in &call.parts {
            let &[number] = self.value(part).entries() else {
                let entrywise = Function::Pairwise(operator).name();
                return Err(format!(
                    "This compares numbers. For vectors, entry by entry, write {entrywise}(u, v)."
                ));
            };
            best = Some(best.map_or(number, |best| operator.apply(best, number)));
        }
        self.fill(call, Shape::Number, &|_| best.unwrap_or_default())
    }
}

#[cold]
fn no_point(wanted: Shape, found: Shape) -> String {
    format!("The first argument must be a point like x, {wanted}, not {found}.")
}
