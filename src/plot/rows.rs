//! Rows of data as they are seen among the unknowns: as lines, or as points on a line.

use super::ink::Span;
use crate::base::vector::{largest, smallest, spread_indices};
use crate::problem::{Model, Objective, Problem};
use crate::scenario::{Loss, Outline, ProblemSpec};

/// More rows than this would bury the picture.
const MOST_LINES: usize = 120;

/// bᵢ/aᵢ, for least squares in one unknown.
pub fn component_minimisers(problem: &Problem) -> impl Iterator<Item = (usize, f64)> + '_ {
    let model = problem.data().filter(|model| model.loss.kind == Loss::Squared && model.width == 1);
    let each = |model: &'_ Model, index| (index, model.target(index) / model.row(index)[0]);
    model
        .into_iter()
        .flat_map(move |model| (0..model.count()).map(move |index| each(model, index)))
        .filter(|(_, at)| at.is_finite())
}

/// The data, if it is best seen as equations in the plane.
pub fn rows_as_lines(problem: &Problem) -> Option<&Model> {
    let Outline { loss, width, intercept, regulariser, rows, degree, .. } = problem.outline;
    let is_system = match problem.spec {
        ProblemSpec::HarmonicFrame { .. } | ProblemSpec::LinearSystem { .. } => true,
        ProblemSpec::Table(_) => {
            loss == Some(Loss::Squared)
                && width == 2
                && !intercept
                && degree == 1
                && regulariser.l1 == 0.0
                && rows <= MOST_LINES
        }
        _ => false,
    };
    match &problem.objective {
        Objective::Sum(model) if is_system => Some(model),
        _ => None,
    }
}

/// From the least of several components' minimisers to the greatest. It is one point if they agree.
pub fn region_of_confusion(problem: &Problem) -> Option<Span> {
    let places = || component_minimisers(problem).map(|(_, at)| at);
    let is_shown = !matches!(problem.spec, ProblemSpec::Mean { .. }) && places().nth(1).is_some();
    is_shown.then(|| Span { low: smallest(places()), high: largest(places()) })
}

pub fn lines_shown(model: &Model) -> impl Iterator<Item = usize> {
    spread_indices(model.count(), MOST_LINES)
}
