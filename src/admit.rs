//! The one gate that every scenario passes, from a link, a file, the API or a control.

use crate::base::number::short;
use crate::method::{refusal, state_size, step_work, steps_allowed};
use crate::scenario::{Checked, Scenario, limits, link, parse_json};
use serde_json::Value;

pub fn open_text(text: &str) -> Checked<Scenario> {
    open_value(parse_json(text)?)
}

pub fn open_value(value: Value) -> Checked<Scenario> {
    admitted(Scenario::from_json(value)?)
}

pub fn open_link(fragment: &str) -> Checked<Scenario> {
    admitted(link::decode(fragment)?)
}

pub fn admitted(scenario: Scenario) -> Checked<Scenario> {
    admit(&scenario, None).map(|()| scenario)
}

/// Data that `scenario` shares with an `earlier` admitted one is not read again.
pub fn admit(scenario: &Scenario, earlier: Option<&Scenario>) -> Checked {
    if !earlier.is_some_and(|earlier| earlier.problem.is_same(&scenario.problem)) {
        scenario.problem.validate_data()?;
    }
    scenario.validate()?;
    let (outline, runs) = (scenario.problem.outline(), scenario.runs as f64);
    let mut work = 0.0;
    for (index, lane) in scenario.lanes.iter().enumerate() {
        if let Some((field, reason)) = refusal(lane, &outline) {
            return Err(format!("lanes[{index}].{field}: {reason}"));
        }
        let state = runs * state_size(lane, &outline);
        if state > limits::STATE {
            let (state, limit) = (short(state), short(limits::STATE));
            return Err(format!(
                "runs: lane {index} would hold {state} numbers at once; the memory limit is {limit}."
            ));
        }
        let steps = steps_allowed(scenario, lane) as f64;
        let is_all_recorded = outline.is_toy() && steps <= limits::RECORDS as f64;
        let measuring = outline.gap_work() as f64 * if is_all_recorded { steps } else { steps.min(100.0) };
        work += runs * (steps * step_work(lane, &outline) + measuring);
    }
    if work > limits::WORK {
        let (work, limit) = (short(work), short(limits::WORK));
        return Err(format!(
            "steps × runs × problem size comes to {work} multiplications; the work limit is {limit}."
        ));
    }
    Ok(())
}
