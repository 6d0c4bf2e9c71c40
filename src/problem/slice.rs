//! The objective on a coordinate plane through a point, at a cost free of the other unknowns.

use super::Problem;
use crate::base::pace::spend;
use crate::base::vector::set_scaled;
use crate::scenario::limits::CLASSES;

pub struct Slice<'a> {
    problem: &'a Problem,
    axes: [usize; 2],
    point: Vec<f64>,
    /// For each row, its scores with both free unknowns at zero, then its entries for those two.
    rows: Vec<f64>,
}

impl<'a> Slice<'a> {
    pub async fn new(problem: &'a Problem, anchor: &[f64], axes: [usize; 2]) -> Self {
        let mut point = anchor.to_vec();
        for &axis in &axes {
            point[axis] = 0.0;
        }
        let mut rows = vec![];
        let mut buffer = [0.0; CLASSES];
        if let (Some(model), None) = (problem.data(), &problem.quadratic) {
            for index in 0..model.count() {
                rows.extend(&*model.scores(index, &point, &mut buffer));
                rows.extend(axes.map(|axis| model.row(index)[axis % model.width]));
                spend(point.len()).await;
            }
        }
        Self { problem, axes, point, rows }
    }

    /// The work of one [`Self::height`].
    pub fn work(&self) -> usize {
        if self.rows.is_empty() { self.problem.gap_work() } else { 5 * self.rows.len() }
    }

    pub fn height(&mut self, at: [f64; 2]) -> f64 {
        self.point[self.axes[0]] = at[0];
        self.point[self.axes[1]] = at[1];
        let model = match self.problem.data() {
            Some(model) if !self.rows.is_empty() => model,
            _ => return self.problem.height(&self.point),
        };
        let outputs = model.outputs;
        let [first, second] = self.axes.map(|axis| axis / model.width);
        let loss = model.mean_loss_with(&|rows, scores| {
            let known = &self.rows[rows.start * (outputs + 2)..rows.end * (outputs + 2)];
            if outputs == 1 {
                for (score, [rest, a, b]) in scores.iter_mut().zip(known.as_chunks().0) {
                    *score = rest + a * at[0] + b * at[1];
                }
                return;
            }
            for (scores, row) in scores.chunks_exact_mut(outputs).zip(known.chunks_exact(outputs + 2)) {
                set_scaled(scores, 1.0, &row[..outputs]);
                scores[first] += row[outputs] * at[0];
                scores[second] += row[outputs + 1] * at[1];
            }
        });
        let penalties = model.l2_penalty(&self.point) + self.problem.outline.regulariser.value(&self.point);
        self.problem.height_of(loss + penalties)
    }
}
