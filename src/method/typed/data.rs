//! Reading A. Rows, columns and products with a vector come straight from the problem, with no copy of the whole.

use super::machine::{Done, Run};
use crate::code::{Expression, Fault, Faulty, Function, Kind, Pick, Selection, Shape};
use crate::problem::Rows;

fn is_data(expression: &Expression) -> bool {
    expression.kind == Kind::Data
}

impl Run<'_, '_> {
    /// For A itself, and for an expression that has A or A.T as a part.
    pub fn read_data(&mut self, expression: &Expression) -> Faulty {
        let located = |text: String| Fault::at(expression.span, text);
        let problem = self.oracle.problem();
        let Some(rows) = problem.rows() else { return Err(located("This problem has no A.".into())) };
        let width = problem.outline.width;
        let parts = &expression.parts[..];
        if expression.function() == Some(Function::Len) && is_data(&parts[0]) {
            self.operands(expression).out.set_number(rows.count() as f64);
            return self.afford(0).map_err(located);
        }
        self.machine.reads.size = Some((rows.count(), width));
        for part in parts.iter().filter(|part| !part.is_whole_data()) {
            self.evaluate(part)?;
        }
        let is_product = expression.kind == Kind::Product || expression.function() == Some(Function::Dot);
        let is_vector = |part: &Expression, length| {
            !part.is_whole_data() && self.value(part).shape() == Shape::Vector(length)
        };
        let done = match (expression.kind, parts) {
            (Kind::Data, _) => self.copy_data(rows, width, expression),
            (Kind::Index(pick), [array, indices @ ..])
                if is_data(array) && pick != Pick::All && !indices.iter().any(Expression::is_whole_data) =>
            {
                self.pick_from_data(rows, width, pick, expression)
            }
            (_, [left, right]) if is_product && is_data(left) && is_vector(right, width) => {
                self.scores(rows, expression)
            }
            (_, [left, right]) if is_product && is_data(right) && is_vector(left, rows.count()) => {
                self.combination(rows, width, expression, 0)
            }
            (_, [left, right])
                if is_product && left.is_whole_data() && !is_data(left) && is_vector(right, rows.count()) =>
            {
                self.combination(rows, width, expression, 1)
            }
            _ => {
                for part in parts.iter().filter(|part| part.is_whole_data()) {
                    self.evaluate(part)?;
                }
                self.combine(expression)
            }
        };
        done.map_err(located)
    }

    fn afford_whole(&mut self) -> Done {
        self.machine.reads.is_whole = true;
        self.afford(self.oracle.problem().outline.pass_work())
    }

    fn copy_data(&mut self, rows: &dyn Rows, width: usize, expression: &Expression) -> Done {
        self.afford_whole()?;
        self.afford(rows.count() * width)?;
        let operands = self.operands(expression);
        let entries = operands.out.reshape(Shape::Matrix(rows.count(), width), operands.room)?;
        for (index, row) in entries.chunks_exact_mut(width).enumerate() {
            rows.row_at(index).write_to(row);
        }
        Ok(())
    }

    fn pick_from_data(&mut self, rows: &dyn Rows, width: usize, pick: Pick, expression: &Expression) -> Done {
        let parts = &expression.parts;
        let (first, last) = (self.value(&parts[1]), self.value(&parts[parts.len() - 1]));
        let selection = Selection::of(Shape::Matrix(rows.count(), width), pick, first, last)?;
        let (row, column) = (selection.first / width, selection.first % width);
        self.afford(selection.shape.size() * if pick == Pick::Column { 4 } else { 1 })?;
        match pick {
            Pick::Column => self.machine.reads.columns.note(column),
            _ => self.machine.reads.rows.note(row),
        }
        let operands = self.operands(expression);
        let entries = operands.out.reshape(selection.shape, operands.room)?;
        match pick {
            Pick::Column => rows.write_column(column, entries),
            Pick::Entry => entries[0] = rows.row_at(row).entry(column),
            _ => rows.row_at(row).write_to(entries),
        }
        Ok(())
    }

    /// A @ v
    fn scores(&mut self, rows: &dyn Rows, expression: &Expression) -> Done {
        self.afford_whole()?;
        let operands = self.operands(expression);
        let vector = operands.get(1).entries();
        for (index, score) in
            operands.out.reshape(Shape::Vector(rows.count()), operands.room)?.iter_mut().enumerate()
        {
            *score = rows.row_at(index).score(vector);
        }
        Ok(())
    }

    /// v @ A or A.T @ v, where v is the part at `place`.
    fn combination(&mut self, rows: &dyn Rows, width: usize, expression: &Expression, place: usize) -> Done {
        self.afford_whole()?;
        let operands = self.operands(expression);
        let weights = operands.get(place).entries();
        let total = operands.out.reshape(Shape::Vector(width), operands.room)?;
        total.fill(0.0);
        for (index, &weight) in weights.iter().enumerate() {
            rows.row_at(index).add_to(total, weight);
        }
        Ok(())
    }
}
