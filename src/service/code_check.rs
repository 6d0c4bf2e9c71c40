//! Checking a learner's rule: it must take the solution's steps, on the same draws and on a second problem.

use crate::admit::check_code;
use crate::base::number::{grouped, vector_text, with_digits};
use crate::base::vector::{is_in_range, squared_distance, squared_norm};
use crate::lesson::{CodeTask, Verdict};
use crate::problem::Problem;
use crate::run::Experiment;
use crate::scenario::Code;
use std::rc::Rc;

const MOST_STEPS: u64 = 300;
/// Enough for three passes over the rows of the usual second problem.
const SECOND_STEPS: u64 = 40;
/// Of the size of the iterates. Two ways of writing one formula differ by far less.
const TOLERANCE: f64 = 1e-7;

/// The steps that two rules took alike, and what those cost each.
struct Agreement {
    steps: u64,
    own_cost: u64,
    needed_cost: u64,
}

/// "x is (1, 2) and should be (1, 3)". Where those would look alike, it names one entry with more digits.
fn difference(own: &[f64], wanted: &[f64]) -> String {
    if vector_text(own) != vector_text(wanted) {
        return format!("x is {} and should be {}", vector_text(own), vector_text(wanted));
    }
    let error = |j: &usize| (own[*j] - wanted[*j]).abs();
    let j = (0..own.len()).max_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(0);
    format!("x[{j}] is {} and should be {}", with_digits(own[j], 8), with_digits(wanted[j], 8))
}

/// An error says where they first part.
async fn compare(lane: &Experiment, own: &Code, solution: &Code, steps: u64) -> Result<Agreement, String> {
    check_code(own, &lane.problem.outline).map_err(|mistake| mistake.to_string())?;
    let [mut own, mut wanted] = [own, solution].map(|code| lane.with_code(code.clone()).swarm(1));
    let mut agreement = Agreement { steps: 0, own_cost: 0, needed_cost: 0 };
    for k in 1..=steps {
        wanted.advance_to(k).await;
        if let Some(mistake) = wanted.mistake() {
            return Err(format!("The lesson's own solution stops. {mistake}"));
        }
        if !is_in_range(wanted.iterates()) {
            break;
        }
        own.advance_to(k).await;
        if let Some(mistake) = own.mistake() {
            return Err(mistake.to_string());
        }
        let size = squared_norm(wanted.iterates()).sqrt() + squared_norm(&lane.start).sqrt();
        let is_near = squared_distance(own.iterates(), wanted.iterates()).sqrt() <= TOLERANCE * size;
        if !is_near {
            return Err(format!(
                "It first differs after step {k}, where {}.",
                difference(own.iterates(), wanted.iterates())
            ));
        }
        agreement = Agreement { steps: k, own_cost: own.cost(), needed_cost: wanted.cost() };
    }
    Ok(agreement)
}

/// Its step sizes are other than the first's, so that a rule must use alpha, and are no less stable.
async fn second_experiment(code_task: &CodeTask, first: &Experiment) -> Experiment {
    let problem = Rc::new(Problem::build(&code_task.second.problem).await);
    let mut second = Experiment::new(&code_task.second, &problem, 0);
    let curvature = |experiment: &Experiment| experiment.problem.scales(&experiment.start).max_curvature;
    let share = 0.7 * (curvature(first) / curvature(&second)).min(1.0);
    second.lane.step = second.lane.step.with_size(share * second.lane.step.size());
    for change in &mut second.lane.changes {
        change.size *= share;
    }
    second
}

async fn check(code_task: &CodeTask, code: &Code) -> Result<String, String> {
    let program = code.program().map_err(ToString::to_string)?;
    for &function in &code_task.without {
        let text = format!("This task is to be done without {}.", function.name());
        program.refuse_call(function, &text).map_err(|mistake| mistake.to_string())?;
    }
    let problem = Rc::new(Problem::build(&code_task.scenario.problem).await);
    let first = Experiment::new(&code_task.scenario, &problem, code_task.lane());
    let Agreement { steps, own_cost, needed_cost } =
        compare(&first, code, &code_task.solution, first.steps.clamp(1, MOST_STEPS)).await?;
    let second = second_experiment(code_task, &first).await;
    let (rows, unknowns) = (second.problem.outline.rows, second.problem.dimension());
    compare(&second, code, &code_task.solution, SECOND_STEPS).await.map_err(|parting| {
        format!("It is right here, but not on a second problem, with n = {rows}, d = {unknowns} and another α. {parting}")
    })?;
    let mut remark =
        format!("It takes the right steps: {} here, and {SECOND_STEPS} on a second problem.", grouped(steps));
    if own_cost > needed_cost {
        remark +=
            &format!(" It spends {} evaluations where {} would do.", grouped(own_cost), grouped(needed_cost));
    }
    Ok(remark)
}

pub async fn verdict(code_task: &CodeTask, code: &Code) -> Verdict {
    let outcome = check(code_task, code).await;
    let is_right = outcome.is_ok();
    let (Ok(remark) | Err(remark)) = outcome;
    Verdict { is_right, remark: Some(remark), ..Verdict::default() }
}
