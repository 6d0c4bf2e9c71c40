//! A scenario as a Python script that needs only NumPy, and takes the same steps.

mod lane;
mod problem;
mod progress;
mod rewriting;

use crate::base::vector::is_in_range;
use crate::method::{Tape, code_form, definition};
use crate::plot::plotted_quantity;
use crate::problem::Problem;
use crate::run::{Experiment, Trace, record};
use crate::scenario::{Checked, Scenario};
use lane::Replay;
use std::cell::RefCell;
use std::rc::Rc;

/// Numbers of data, or of one lane's draws, that the text may hold.
const MOST_WRITTEN: usize = 5_000_000;
/// Numbers in an array that the script makes.
const MOST_HELD: usize = 50_000_000;
/// Of one lane. Python would take minutes over more.
const MOST_STEPS: u64 = 5_000_000;
const LINE: usize = 100;

const HEAD: &str = r#""""An experiment from Descent Lab. Running it fills `iterates` with one array for each method."""

from copy import copy

import numpy as np
"#;

const EVERY_ITERATE: &str = "\
iterates = [np.array([start] + [np.array(x) for x in lane(start.copy())]) for lane in lanes]
measured = [run[np.minimum(own, len(run) - 1).astype(int)] for run, own in zip(iterates, steps)]
";

const MEASURED_ITERATES: &str = "\
# Every iterate would take too much memory, so only those at these steps are kept.
iterates = measured = [
    np.array([start] + [np.array(x) for k, x in enumerate(lane(start.copy()), 1) if k in own])
    for lane, own in zip(lanes, map(set, steps))
]
";

/// A float that Python reads back to the same bits.
fn number(value: f64) -> String {
    if value.is_finite() { format!("{value:?}") } else { format!("float(\"{value}\")") }
}

/// JSON's escapes are Python's too.
fn literal(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn vector(entries: &[f64]) -> String {
    format!("[{}]", entries.iter().map(|&entry| number(entry)).collect::<Vec<_>>().join(", "))
}

/// A list with as many items on a line as fit.
fn list(items: impl Iterator<Item = String>) -> String {
    let mut text = String::from("[");
    let mut width = LINE;
    for item in items {
        if width + item.len() + 2 > LINE {
            text += "\n   ";
            width = 3;
        }
        text += &format!(" {item},");
        width += item.len() + 2;
    }
    text + "\n]"
}

fn too_long(what: &str) -> String {
    format!("The script would hold too many numbers of {what}. Make the experiment smaller.")
}

/// Runs the lane's code, to learn its draws and how far it gets.
async fn replay(experiment: &Experiment) -> Checked<Replay> {
    let name = definition(&experiment.lane.method).name;
    let code = code_form(&experiment.lane, &experiment.problem)
        .ok_or_else(|| format!("{name} has no form as code. Remove it, or choose another method."))?;
    let typed = experiment.with_code(code.clone());
    let mut swarm = typed.swarm(1);
    swarm.typed_mut().into_iter().for_each(|typed| typed.start_tape());
    let mut steps = 0;
    'run: for checkpoint in experiment.checkpoints() {
        while steps < checkpoint {
            swarm.advance_to(steps + 1).await;
            if !is_in_range(swarm.iterates()) {
                break 'run;
            }
            steps += 1;
            let drawn = swarm.typed().and_then(|typed| typed.tape()).map_or(0, Tape::len);
            if drawn > MOST_WRITTEN || steps > MOST_STEPS {
                return Err(too_long("draws or steps"));
            }
        }
        if experiment.has_spent_budget(&swarm) {
            break;
        }
    }
    let tape = swarm.typed().and_then(|typed| typed.tape()).cloned().unwrap_or_default();
    Ok(Replay { experiment: typed, code, steps, tape })
}

/// `problem` is the scenario's own, solved, and `names` are its lanes'.
pub async fn python_script(scenario: &Scenario, problem: &Rc<Problem>, names: &[String]) -> Checked<String> {
    let dense = problem.outline.rows * problem.outline.width;
    if dense.min(problem.outline.cells()) > MOST_WRITTEN || dense > MOST_HELD {
        return Err(too_long("data"));
    }
    let quantity = plotted_quantity(scenario.view.quantity, problem);
    let (mut replays, mut traces) = (vec![], vec![]);
    for lane in 0..scenario.lanes.len() {
        let (experiment, trace) = (Experiment::new(scenario, problem, lane), RefCell::new(Trace::default()));
        replays.push(replay(&experiment).await?);
        record(&experiment, quantity, &|part| trace.borrow_mut().append(part)).await;
        traces.push(trace.into_inner());
    }
    let programs = replays.iter().map(|replay| replay.code.program().map_err(ToString::to_string));
    let programs = programs.collect::<Checked<Vec<_>>>()?;
    let is_called = |function| programs.iter().any(|program| program.calls(function));

    let mut script = HEAD.to_owned();
    script += &problem::definitions(problem, &is_called).await;
    script += &lane::helpers(&is_called);
    for (index, (replay, program)) in replays.iter().zip(&programs).enumerate() {
        script += &lane::definition(index + 1, &names[index], replay, program);
    }
    let lanes: Vec<String> = (1..=replays.len()).map(|lane| format!("lane_{lane}")).collect();
    let names: Vec<String> = names.iter().map(|name| literal(name)).collect();
    script += &format!(
        "\n\nstart = np.array({})\nnames = [{}]\n",
        vector(&scenario.feasible_start()),
        names.join(", ")
    );
    script += &format!("lanes = [{}]\n", lanes.join(", "));
    let steps = progress::lists(&traces, |trace| trace.k.clone().into_iter().map(|k| k.to_string()));
    script += &format!("# The steps at which the app measured each method.\nsteps = {steps}\n");
    let can_hold_all =
        replays.iter().all(|replay| replay.steps * scenario.start.len() as u64 <= MOST_HELD as u64);
    script += if can_hold_all { EVERY_ITERATE } else { MEASURED_ITERATES };
    Ok(script + &progress::plot(scenario, problem, quantity, &traces).await)
}
