//! What the plots say in words.

use super::{LaneScene, shortened, unbroken};
use crate::base::number::{grouped, short, subscript, superscript};
use crate::base::vector::largest;
use crate::method::{Halt, MOST_TRIALS};
use crate::problem::{Attainment, Model, Problem};
use crate::run::{Cause, Experiment, Trace};
use crate::scenario::{Loss, Outline, Picture, ProblemSpec, monomials};
use crate::theory::stability_limit;

/// The longest name of a column or a class within an unknown's name, in ems.
const NAME_WIDTH: f64 = 12.0;

/// "Diverged at step 14: α = 2.5 is above 2/L = 2."
pub fn divergence_notice(experiment: &Experiment, trace: &Trace) -> Option<String> {
    let Some(ending) = trace.ending else { return astray_notice(experiment, trace) };
    let when = format!("{} step {}", if ending.is_exact { "at" } else { "by" }, grouped(ending.k));
    let alpha = largest_step(experiment, ending.k);
    let notice = match (ending.cause, stability_limit(&experiment.lane.method, &experiment.problem, alpha)) {
        _ if trace.mistake.as_ref().is_some_and(|mistake| mistake.is_blank) => {
            "Waiting for your code.".into()
        }
        (Cause::Halt(Halt::Mistake | Halt::BadStepSize), _) => {
            format!("Stopped {when}. {}", trace.reason_for_stop().unwrap_or_default())
        }
        (Cause::Halt(Halt::SingularHessian), _) => {
            format!("Stopped {when}: the Hessian is singular, so there is no Newton step.")
        }
        (Cause::Halt(Halt::NoTrialAccepted), _) => {
            format!("Stopped {when}: backtracking rejected {MOST_TRIALS} trials in a row.")
        }
        (Cause::Undefined, _) if experiment.lane.method.code().is_some() => {
            format!(
                "Stopped {when}: x is no longer a number. Look for a division by zero, as by k at the first step."
            )
        }
        (Cause::Undefined, _) => {
            format!("Stopped {when}: the run left the domain of the function or its gradient.")
        }
        (Cause::Descent, _) => {
            format!("Fell out of range {when}: the function seems to have no lower bound.")
        }
        (Cause::Growth, None) => format!("Diverged {when} with α = {}.", short(alpha)),
        (Cause::Growth, Some(limit)) => {
            let name = if limit.name.is_empty() { String::new() } else { format!("{} = ", limit.name) };
            format!("Diverged {when}: α = {} is above {name}{}.", short(alpha), short(limit.size))
        }
    };
    Some(unbroken(&notice))
}

fn astray_notice(experiment: &Experiment, trace: &Trace) -> Option<String> {
    let (first, last) = trace.gap.first().zip(trace.gap.last()).filter(|_| trace.is_astray)?;
    let name = if experiment.problem.optimum.value.is_some() { "gap" } else { "objective" };
    let alpha = largest_step(experiment, experiment.steps);
    let (first, last, alpha) = (short(*first), short(*last), short(alpha));
    Some(unbroken(&format!(
        "Far from a solution with α = {alpha}: the {name} began at {first} and ends at {last}."
    )))
}

/// Before step `k`. A rule of the app's own is at its largest where its size was set, and a typed one is sampled.
fn largest_step(experiment: &Experiment, k: u64) -> f64 {
    let sizes = experiment.step_sizes();
    let changes = sizes.changes.iter().map(|change| change.at).filter(|&at| at < k);
    let samples = (0..200).map(|part| part * k / 200);
    largest(samples.chain(changes).map(|k| sizes.at(k)))
}

/// What a reader must know before trusting the gap, or the `start`.
pub fn optimum_notice(problem: &Problem, start: &[f64]) -> Option<&'static str> {
    match problem.optimum.attainment {
        _ if !problem.outline.regulariser.allows(start) => {
            Some("The start breaks the constraint, so x₀ is its projection onto the set.")
        }
        // Neither shows a gap or a star.
        _ if !problem.outline.has_hessian() => None,
        Attainment::Many if problem.quadratic.is_some() && problem.outline.offers.picture == Picture::Fit => {
            Some("Many fits are equally good. The dashed one is nearest the start.")
        }
        Attainment::Unique | Attainment::Pending => None,
        Attainment::Many if problem.quadratic.is_some() => {
            Some("The minimiser is not unique. The star is the one nearest the start.")
        }
        Attainment::Many if problem.outline.convex => {
            Some("The minimiser is not unique. The star is one of them.")
        }
        Attainment::Many => Some("The minimiser is not unique."),
        Attainment::PerhapsMany => Some("The minimiser may not be unique."),
        Attainment::Never => {
            Some("The data is separable, so there is no minimiser. The gap is measured from the infimum.")
        }
        Attainment::Unknown => {
            Some("The least value is not known, so the objective is plotted in place of a gap.")
        }
    }
}

/// One sentence for each lane, on its record at the playhead.
pub fn lane_sentences(lanes: &[&LaneScene], describe: &dyn Fn(&LaneScene, usize) -> String) -> String {
    let sentence = |lane: &&LaneScene| {
        let record = lane.record()?;
        Some(format!(" {} at step {}: {}.", lane.name, grouped(lane.trace.k[record]), describe(lane, record)))
    };
    lanes.iter().filter_map(sentence).collect()
}

/// Empty unless the problem is one of classification.
pub fn class_names(problem: &Problem) -> Vec<String> {
    let given = if let ProblemSpec::Table(table) = &problem.spec { &table.classes[..] } else { &[] };
    let usual: Vec<String> = match problem.outline.loss {
        None | Some(Loss::Squared) => vec![],
        Some(Loss::Softmax) => (0..problem.outline.outputs).map(|class| class.to_string()).collect(),
        Some(_) => vec!["−1".into(), "+1".into()],
    };
    usual.into_iter().enumerate().map(|(class, name)| given.get(class).cloned().unwrap_or(name)).collect()
}

/// A row's place among [`class_names`].
pub fn class_of(model: &Model, row: usize) -> usize {
    match model.loss.kind {
        Loss::Squared => 0,
        Loss::Softmax => model.target(row) as usize,
        _ => usize::from(model.target(row) > 0.0),
    }
}

/// The name of a weight, without its class.
pub fn entry_name(spec: &ProblemSpec, outline: &Outline, unknown: usize) -> String {
    if !outline.offers.linear_model {
        return format!("x{}", subscript(unknown + 1));
    }
    let Some(feature) = (unknown % outline.width).checked_sub(usize::from(outline.intercept)) else {
        return "intercept".into();
    };
    let names = if let ProblemSpec::Table(table) = spec { &table.names[..] } else { &[] };
    let column = |feature: usize| names.get(feature).filter(|name| !name.trim().is_empty());
    if outline.degree > 1 {
        let factor = |(feature, power): (usize, usize)| {
            let usual =
                if outline.features == 1 { "a".into() } else { format!("a{}", subscript(feature + 1)) };
            let name = column(feature).map_or(usual, |name| shortened(name, 0.5 * NAME_WIDTH, 1.0));
            if power == 1 { name } else { name + &superscript(&power.to_string()) }
        };
        let factors: Vec<String> =
            monomials::powers(outline.features, outline.degree, feature).into_iter().map(factor).collect();
        return factors.join(if names.is_empty() { "" } else { "·" });
    }
    match column(feature) {
        Some(name) => shortened(name, NAME_WIDTH, 1.0),
        None if outline.dimension() == 1 => "x".into(),
        None if !outline.convex => ["x", "y"][feature].into(),
        None => format!("x{}", subscript(feature + 1)),
    }
}

pub fn unknown_name(spec: &ProblemSpec, outline: &Outline, unknown: usize) -> String {
    let (name, class) = (entry_name(spec, outline, unknown), unknown / outline.width);
    match spec {
        _ if outline.outputs == 1 => name,
        ProblemSpec::Table(table) if class < table.classes.len() => {
            format!("{name} of {}", shortened(&table.classes[class], NAME_WIDTH, 1.0))
        }
        _ => format!("{name} of class {class}"),
    }
}
