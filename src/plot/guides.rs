//! Which guides a problem can show.

use super::Scene;
use crate::problem::Problem;
use crate::scenario::{Guide, Loss, Scenario};

/// The gradient's arrow is worked out in every frame, which may take this many multiplications.
const GRADIENT_WORK: usize = 1_000_000;

pub fn guide_applies(guide: Guide, scenario: &Scenario, problem: &Problem) -> bool {
    let outline = problem.outline;
    match guide {
        Guide::Units => {
            outline.is_network()
                && (outline.loss != Some(Loss::Squared) || outline.width == 1)
                && outline.degree == 1
        }
        _ if !problem.outline.offers.paths() => false,
        Guide::Chord | Guide::Tangent | Guide::Parabolas => outline.dimension() == 1,
        Guide::Residuals => outline.loss == Some(Loss::Squared) && outline.features == 1,
        Guide::Gradient => problem.gap_work() <= GRADIENT_WORK,
        Guide::Dropout => problem.quadratic.is_some() && scenario.lanes[scenario.view.focus].dropout > 0,
    }
}

impl Scene<'_> {
    pub fn shows_guide(&self, guide: Guide) -> bool {
        self.scenario.view.guides.contains(&guide) && guide_applies(guide, self.scenario, self.problem)
    }
}
