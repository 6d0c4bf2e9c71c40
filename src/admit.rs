//! The one gate that every scenario passes, from a link, a file, the API or a control.

use crate::base::number::short;
use crate::code::Mistake;
use crate::method::{horizon, missing_name, refusal, state_size, step_work, steps_allowed};
use crate::run::Recording;
use crate::scenario::{
    Checked, Code, FactorText, Lane, Outline, Scenario, StepRule, limits, link, parse_json,
};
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
    admit(&scenario, None)?;
    Ok(scenario)
}

/// Data that `scenario` shares with an `earlier` admitted one is not read again.
pub fn admit(scenario: &Scenario, earlier: Option<&Scenario>) -> Checked {
    if !earlier.is_some_and(|earlier| earlier.problem.is_same(&scenario.problem)) {
        scenario.problem.validate_data()?;
    }
    scenario.validate()?;
    let outline = scenario.problem.outline();
    for (index, lane) in scenario.lanes.iter().enumerate() {
        check_code_and_factor(lane, &outline, horizon(scenario, lane))
            .map_err(|complaint| format!("lanes[{index}].{complaint}"))?;
        if let Some((field, reason)) = refusal(lane, &outline) {
            return Err(format!("lanes[{index}].{field}: {reason}"));
        }
        let state = scenario.runs as f64 * state_size(lane, &outline);
        if state > limits::STATE {
            let state = short(state);
            let limit = short(limits::STATE);
            return Err(format!(
                "runs: method {index} would hold {state} numbers at once; the memory limit is {limit}."
            ));
        }
    }
    for (index, pin) in scenario.view.pins.iter().enumerate() {
        if !earlier.is_some_and(|earlier| earlier.view.pins.contains(pin)) {
            admit(&pin.0, Some(scenario)).map_err(|complaint| format!("view.pins[{index}].{complaint}"))?;
        }
    }
    check_work(scenario, &outline)
}

/// An error if the code cannot be read, or reads what the problem lacks.
pub fn check_code(code: &Code, outline: &Outline) -> Result<(), Mistake> {
    missing_name(code.program().map_err(Mistake::clone)?, outline)
}

/// An error is a sentence.
pub fn check_factor(factor: &FactorText, outline: &Outline, steps: u64) -> Checked {
    let factor =
        factor.factor().map_err(|mistake| format!("At column {}: {}", mistake.column, mistake.text))?;
    match factor.at(0, outline.rows, steps.max(1)) {
        first if first.is_finite() && first >= 0.0 => Ok(()),
        first => Err(format!(
            "A factor must be a finite number, at least 0. At k = 0, the first step, this one is {}.",
            short(first)
        )),
    }
}

fn check_code_and_factor(lane: &Lane, outline: &Outline, steps: u64) -> Checked {
    if let Some(code) = lane.method.code() {
        check_code(code, outline).map_err(|Mistake { section, line, column, text, .. }| {
            format!("method.{}, line {line}, column {column}: {text}", section.field())
        })?;
    }
    if let StepRule::Formula { factor, .. } = &lane.step {
        check_factor(factor, outline, steps).map_err(|complaint| format!("step.factor: {complaint}"))?;
    }
    Ok(())
}

fn check_work(scenario: &Scenario, outline: &Outline) -> Checked {
    let runs = scenario.runs as f64;
    let recording = Recording::foreseen(outline);
    let mut stepping = 0.0;
    let mut measuring = 0.0;
    for lane in &scenario.lanes {
        let steps = steps_allowed(scenario, lane);
        let records = recording.checkpoints(lane, steps).len();
        stepping += runs * (steps as f64 * step_work(lane, outline));
        measuring += runs * (records as f64 * outline.gap_work() as f64);
    }
    check_limit("steps", stepping, limits::WORK)?;
    check_limit("recorded steps", measuring, limits::MEASURING_WORK)
}

fn check_limit(steps: &str, work: f64, limit: f64) -> Checked {
    if work <= limit {
        return Ok(());
    }
    Err(format!(
        "{steps} × runs × problem size comes to {} multiplications; the work limit is {}.",
        short(work),
        short(limit)
    ))
}
