//! The one budget of a run, in steps or in passes over the data.

use crate::base::number::rounded;
use crate::base::vector::{largest, smallest};
use crate::method::{evaluations_per_step, steps_allowed};
use crate::scenario::{Against, Scenario};

/// Lanes whose steps differ in cost by more than this factor cannot be compared on equal steps.
const UNFAIR: f64 = 3.5;
/// So that a method which takes a pass in each step has some steps to show.
const FEWEST_PASSES: f64 = 20.0;

fn step_costs(scenario: &Scenario) -> Vec<f64> {
    let outline = scenario.problem.outline();
    scenario.lanes.iter().map(|lane| evaluations_per_step(lane, &outline).max(1.0)).collect()
}

fn is_unfair(scenario: &Scenario) -> bool {
    largest(step_costs(scenario)) > UNFAIR * smallest(step_costs(scenario))
}

/// The cheapest lane keeps about its steps.
pub fn count_in_passes(scenario: &mut Scenario) {
    let spent =
        scenario.steps() as f64 * smallest(step_costs(scenario)) / scenario.problem.outline().rows as f64;
    let fewest = if is_unfair(scenario) { FEWEST_PASSES } else { 0.01 };
    scenario.passes = scenario.passes.or(Some(rounded(spent.max(fewest), 3)));
    scenario.step_limit = None;
    // Times are evaluations now.
    (scenario.view.at, scenario.view.range) = (None, None);
    if scenario.view.against == Against::Steps {
        scenario.view.against = Against::Passes;
    }
}

/// The dearest lane keeps its steps, or gets a few hundred if the cheapest had as many.
pub fn count_in_steps(scenario: &mut Scenario) {
    let steps = || scenario.lanes.iter().map(|lane| steps_allowed(scenario, lane));
    let (fewest, most) = (steps().min().unwrap_or(0), steps().max().unwrap_or(0));
    let kept = if is_unfair(scenario) { fewest.max(most.min(300)) } else { most };
    (scenario.step_limit, scenario.passes) = (Some(kept), None);
    (scenario.view.at, scenario.view.range, scenario.view.against) = (None, None, Against::Steps);
}

/// On an axis of cost, lanes that take equal steps of unequal cost would end far apart. So they get equal cost.
pub fn plot_against(scenario: &mut Scenario, against: Against) {
    (scenario.view.against, scenario.view.range) = (against, None);
    let has_rows = scenario.problem.outline().loss.is_some();
    if against != Against::Steps && has_rows && scenario.passes.is_none() && is_unfair(scenario) {
        count_in_passes(scenario);
    }
}
