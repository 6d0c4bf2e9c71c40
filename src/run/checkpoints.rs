//! The steps at which a run is recorded. Measuring costs a pass over the data, so long runs are thinned.

use crate::problem::Problem;
use crate::scenario::limits::RECORDS;

pub fn checkpoints(problem: &Problem, steps: u64) -> Vec<u64> {
    let budget = (30_000_000 / problem.gap_work()).clamp(60, 1200) as u64;
    if steps <= budget || problem.outline.is_toy() && steps <= RECORDS {
        return (0..=steps).collect();
    }
    // The first steps, then strides that grow geometrically up to an even spacing:
    // both a linear and a logarithmic axis are then well covered.
    let (first, even) = (budget / 10, (2 * steps).div_ceil(budget));
    let next =
        |&k: &u64| (k < steps).then(|| steps.min(k + (2 * k / first).saturating_sub(1).clamp(1, even)));
    std::iter::successors(Some(0), next).collect()
}
