//! All that is random in typed code, and the components that draws stand for.

use super::machine::{Done, Run};
use crate::code::{Expression, Selection, Shape};
use crate::problem::Components;

impl Run<'_, '_> {
    #[inline(always)]
    pub fn draw(&mut self, expression: &Expression) -> Done {
        let components = self.oracle.components();
        let draws = &mut self.oracle.state.draws;
        let drawn = match components {
            Components::Sum(sum) => {
                let row = draws.next(sum);
                if let Some(tape) = &mut self.machine.tape {
                    tape.rows.push(row as u32);
                }
                row
            }
            Components::Fresh(fresh) => {
                let (count, omega) = self.noise.draw(fresh, &mut draws.random);
                if let Some(tape) = &mut self.machine.tape {
                    tape.noise.extend(omega);
                }
                self.work += 50 * omega.len();
                count
            }
        };
        self.machine.slots[expression.slot].set_number(drawn as f64);
        self.afford(10)
    }

    pub fn chance(&mut self, expression: &Expression) -> Done {
        let chance = match self.oracle.components() {
            Components::Sum(sum) => {
                self.oracle.chance(sum, Selection::place(self.value(&expression.parts[0]), sum.count())?)
            }
            Components::Fresh(_) => 1.0,
        };
        self.operands(expression).out.set_number(chance);
        self.afford(0)
    }

    fn note_choices(&mut self, expression: &Expression) {
        if let Some(tape) = &mut self.machine.tape {
            tape.choices.extend(self.machine.slots[expression.slot].entries());
        }
    }

    pub fn randint(&mut self, expression: &Expression) -> Done {
        let count = self.length(&expression.parts[0])?;
        let chosen = self.oracle.state.choices.index(count);
        self.operands(expression).out.set_number(chosen as f64);
        self.note_choices(expression);
        self.afford(10)
    }

    pub fn randn(&mut self, expression: &Expression) -> Done {
        let shape = match expression.parts.first() {
            Some(length) => Shape::Vector(self.length(length)?),
            None => Shape::Number,
        };
        self.afford(shape.size().saturating_mul(100))?;
        let operands = self.machine.operands(expression);
        operands.out.reshape(shape, operands.room)?.fill_with(|| self.oracle.state.choices.normal());
        self.note_choices(expression);
        Ok(())
    }

    /// Of a vector's entries, or of the whole numbers below a count.
    pub fn permutation(&mut self, expression: &Expression) -> Done {
        let given = &expression.parts[0];
        let (length, is_count) = match self.value(given).shape() {
            Shape::Vector(length) => (length, false),
            _ => (self.length(given)?, true),
        };
        self.afford(length.saturating_mul(20))?;
        let operands = self.machine.operands(expression);
        let entries = operands.get(0).entries();
        let places = operands.out.reshape(Shape::Vector(length), operands.room)?;
        for (place, entry) in places.iter_mut().enumerate() {
            *entry = place as f64;
        }
        self.oracle.state.choices.shuffle(places);
        let order = places.to_vec();
        if !is_count {
            for place in places {
                *place = entries[*place as usize];
            }
        }
        if let Some(tape) = &mut self.machine.tape {
            tape.choices.extend(order);
        }
        Ok(())
    }
}
