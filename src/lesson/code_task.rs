//! A task in which the learner completes an update rule.

use super::Prose;
use super::blocks::{Block, Mistake, is_fence, json_at};
use super::fields::Fields;
use super::inheritance::scenario_after;
use crate::admit::{admit, check_code};
use crate::code::{Function, Section};
use crate::method::as_typed;
use crate::scenario::{Code, Lane, Loss, Order, Outline, ProblemSpec, Scenario};
use serde_json::{Value, json};
use std::rc::Rc;

pub const FENCES: [&str; 3] = ["setup", "starter", "solution"];

#[derive(Debug)]
pub struct CodeTask {
    pub starter: Code,
    pub solution: Code,
    /// The functions that the learner may not call.
    pub without: Vec<Function>,
    pub hint: Prose,
    /// The step's scenario, with a last lane that holds the starter.
    pub scenario: Rc<Scenario>,
    /// Another problem, with that lane alone.
    pub second: Rc<Scenario>,
}

impl CodeTask {
    /// The learner's lane.
    pub fn lane(&self) -> usize {
        self.scenario.lanes.len() - 1
    }

    /// The step's scenario with `code` in the learner's lane.
    pub fn scenario_with(&self, code: &Code) -> Scenario {
        let mut scenario = Scenario::clone(&self.scenario);
        scenario.lanes[self.lane()] = as_typed(&scenario.lanes[self.lane()], code.clone());
        scenario
    }
}

/// `blocks` are the task's, from its heading on.
pub fn read(blocks: &[&Block], scenario: &Rc<Scenario>) -> Result<CodeTask, Mistake> {
    let heading = blocks[0].line;
    let fence = |tag: &str| blocks.iter().copied().find(|block| is_fence(block, tag));
    let code = |tag: &str| {
        let step = fence(tag)
            .ok_or_else(|| Mistake::at(heading, format!("This task needs a fenced block tagged {tag}.")))?;
        read_code(fence("setup"), step, scenario)
    };
    let (starter, solution) = (code("starter")?, code("solution")?);
    let fields = match fence("answer") {
        Some(block) => Fields::of(block, &["lane", "hint", "second", "without"])?,
        None => Fields::none(heading),
    };
    let model = &scenario.lanes[fields.lane(scenario)?];
    let own = Lane { label: "Your rule".into(), ..as_typed(model, starter.clone()) };

    let mut with_own = Scenario::clone(scenario);
    with_own.lanes.push(own.clone());
    admit(&with_own, Some(scenario)).map_err(|complaint| {
        Mistake::at(heading, format!("This task adds a method for the learner, and then {complaint}"))
    })?;

    let order = if matches!(own.order, Order::Listed { .. }) { Order::default() } else { own.order.clone() };
    let alone = Rc::new(Scenario {
        lanes: vec![Lane { order, ..own }],
        runs: 1,
        view: Default::default(),
        ..with_own.clone()
    });
    let (line, second) = match fields.get("second") {
        Some((line, text)) => (line, scenario_after(Some(&alone), json_at(line, text)?)),
        None => {
            let mut whole = other_problem(&scenario.problem);
            whole["steps"] = alone.steps().into();
            whole["lanes"] = json!(alone.lanes);
            (heading, scenario_after(None, whole))
        }
    };
    let second = second.map_err(|complaint| Mistake::at(line, complaint))?;
    let (line, names) = fields.get("without").unwrap_or_default();
    let function = |name: &str| {
        let entry = Function::named(name.trim());
        entry
            .map(|entry| entry.function)
            .ok_or_else(|| Mistake::at(line, format!("“{name:.40}” is no function.")))
    };
    let without = names.split_terminator(',').map(function).collect::<Result<_, _>>()?;
    Ok(CodeTask {
        starter,
        solution,
        without,
        hint: fields.prose("hint"),
        scenario: Rc::new(with_own),
        second,
    })
}

fn read_code(setup: Option<&Block>, step: &Block, scenario: &Scenario) -> Result<Code, Mistake> {
    let code = Code::new(setup.map_or("", |block| block.content.trim_end()), step.content.trim_end());
    check_code(&code, &scenario.problem.outline()).map_err(|mistake| {
        let block = setup.filter(|_| mistake.section == Section::Setup).unwrap_or(step);
        Mistake::at(block.line + mistake.line, mistake.text)
    })?;
    Ok(code)
}

/// A problem and a start. It has the same loss, penalties and constraint, but other sizes and other numbers.
fn other_problem(problem: &ProblemSpec) -> Value {
    let Outline { loss, regulariser, l2, width, .. } = problem.outline();
    let features = if width == 3 { 4 } else { 3 };
    let mut other = match loss {
        None => json!({ "kind": "noisy_quadratic", "condition": 3, "rotation": 25, "noise": 0.4 }),
        Some(Loss::Squared) => json!({ "kind": "regression", "noise": 0.3, "correlation": 0.4 }),
        Some(loss) => json!({ "kind": "classification", "loss": loss, "overlap": 1, "condition": 2 }),
    };
    let mut unknowns = 2;
    if loss.is_some() {
        for (field, value) in
            [("count", 11.0), ("features", features as f64), ("l1", regulariser.l1), ("l2", l2)]
        {
            other[field] = value.into();
        }
        unknowns = features * if loss == Some(Loss::Softmax) { ProblemSpec::GENERATED_CLASSES } else { 1 };
    }
    if let Some(constraint) = regulariser.constraint {
        other["constraint"] = json!(constraint);
    }
    let start: Vec<f64> = [0.8, -1.3, 0.4].into_iter().cycle().take(unknowns).collect();
    json!({ "problem": other, "start": start })
}
