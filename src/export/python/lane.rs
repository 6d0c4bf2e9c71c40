//! A lane in Python: its draws, its step sizes, and a generator of its iterates.

use super::rewriting::{Rewriter, factor_text};
use super::{list, literal, number, vector};
use crate::code::{Function, Given, Program, Section};
use crate::method::{StepSizes, Tape};
use crate::problem::Components;
use crate::run::Experiment;
use crate::scenario::{Code, Order, StepRule};

/// What running a lane's code showed.
pub struct Replay {
    pub experiment: Experiment,
    pub code: Code,
    /// Fewer than the scenario's if the run diverged, stopped or used up its budget.
    pub steps: u64,
    pub tape: Tape,
}

const CHOICES: &str = r#"

def replayed(choices):
    """randint, randn and permutation, which give what they gave in the app."""
    choices = iter(choices)

    def randn(size=None):
        return next(choices) if size is None else np.array([next(choices) for _ in range(size)])

    def permutation(v):
        entries = np.arange(v, dtype=float) if np.ndim(v) == 0 else v
        return entries[randn(len(entries)).astype(int)]

    return lambda m: int(next(choices)), randn, permutation
"#;

const SOLVE: &str = r#"

def solve(H, g):
    """The shortest solution, where H is singular."""
    return np.linalg.lstsq(H, g, rcond=1e-13)[0]
"#;

const OWN_CHANCE: [Function; 3] = [Function::Randint, Function::Randn, Function::Permutation];

pub fn helpers(is_called: &dyn Fn(Function) -> bool) -> String {
    let choices = if OWN_CHANCE.into_iter().any(is_called) { CHOICES } else { "" };
    choices.to_owned() + if is_called(Function::Solve) { SOLVE } else { "" }
}

fn indented(text: &str, levels: usize) -> String {
    let margin = "    ".repeat(levels);
    let line = |line: &str| if line.trim().is_empty() { "\n".into() } else { format!("{margin}{line}\n") };
    text.trim_end().lines().map(line).collect()
}

/// The body of a function of k.
fn step_size(sizes: &StepSizes) -> String {
    let mut body = format!("size = {}\n", number(sizes.rule.size()));
    for change in &sizes.changes {
        body += &format!("if k >= {}:\n    size = {}\n", change.at, number(change.size));
    }
    body + &match sizes.rule {
        StepRule::Constant { .. } | StepRule::Backtracking { .. } => "return size".into(),
        StepRule::Power { exponent, hold, offset, cap, .. } => {
            let count = if hold == 1 { "k".into() } else { format!("k//{hold}") };
            let quotient = format!("size/({count} + {})**{}", number(offset), number(exponent));
            cap.map_or(format!("return {quotient}"), |cap| format!("return min({}, {quotient})", number(cap)))
        }
        StepRule::Epochs { length, shrink, grow: 1.0, .. } => {
            format!("return size*{}**(k//{length})", number(shrink))
        }
        StepRule::Epochs { length, shrink, grow, .. } => format!(
            "epoch, end = 0, {length}\nwhile end <= k:\n    epoch += 1\n    end += int({length}*{}**epoch + 0.5)\nreturn size*{}**epoch",
            number(grow),
            number(shrink)
        ),
        StepRule::Formula { ref factor, .. } => {
            format!("T = {}\nreturn size*({})", sizes.horizon, factor_text(factor))
        }
    }
}

/// The lists of what was drawn, and the lines that hand them out.
fn draws(lane: usize, replay: &Replay, program: &Program) -> (String, String) {
    let Replay { experiment, tape, .. } = replay;
    let (mut lists, mut lines) = (String::new(), String::new());
    if program.calls(Function::Draw) {
        let name = program.unused_name(&format!("draws_{lane}"));
        if let Components::Fresh(fresh) = experiment.problem.components() {
            let draws = tape.noise.chunks(fresh.draw_size());
            let used = experiment.start.len() + usize::from(experiment.problem.population.is_some());
            lists += &format!("{name} = range(len(noises), len(noises) + {})\n", draws.len());
            lists +=
                &format!("noises += list(np.array({}))\n", list(draws.map(|omega| vector(&omega[..used]))));
        } else {
            lists += &format!("{name} = {}\n", list(tape.rows.iter().map(u32::to_string)));
        }
        lines += &format!("draw = {name}.__iter__().__next__\n");
    }
    if OWN_CHANCE.into_iter().any(|function| program.calls(function)) {
        let name = program.unused_name(&format!("choices_{lane}"));
        lists += &format!("{name} = replayed({})\n", list(tape.choices.iter().map(|&choice| number(choice))));
        lines += &format!("randint, randn, permutation = {name}\n");
    }
    if program.calls(Function::Chance) {
        let name = program.unused_name(&format!("chance_{lane}"));
        let is_weighted = experiment.lane.order == Order::Weighted {};
        lists +=
            &match experiment.problem.sum().filter(|model| is_weighted && model.importance().total() > 0.0) {
                Some(_) => format!("{name} = (np.sum(A**2, axis=1)/np.sum(A**2)).__getitem__\n"),
                None => format!("{name} = lambda i: 1/n\n"),
            };
        lines += &format!("chance = {name}\n");
    }
    (lists, lines)
}

/// `lane` counts from 1.
pub fn definition(lane: usize, name: &str, replay: &Replay, program: &Program) -> String {
    let (lists, handing_out) = draws(lane, replay, program);
    let sizes = program.unused_name(&format!("step_size_{lane}"));
    let mut text = if lists.is_empty() { lists } else { format!("\n\n{lists}") };
    text += &format!("\n\ndef {sizes}(k):\n{}", indented(&step_size(&replay.experiment.step_sizes()), 1));

    // A given name that the code assigns is its own variable, which starts with the given value.
    let mut parameters = String::from("x");
    for name in program.scope.names.iter().filter(|name| name.is_assigned && name.slot > Program::ALPHA) {
        let has_value = name
            .given
            .is_some_and(|given| given != Given::Targets || replay.experiment.problem.sum().is_some());
        if has_value {
            parameters += &format!(", {0}=copy({0})", name.text);
        }
    }
    let rewriter = Rewriter::new(program);
    let mut body = format!("{}\n{handing_out}", literal(name));
    let is_read_in_setup =
        |slot: usize| matches!(program.scope.names[slot].read_at, Some((Section::Setup, _)));
    if is_read_in_setup(Program::K) || is_read_in_setup(Program::ALPHA) {
        body += &format!("k = np.int64(0)\nalpha = {sizes}(k)\n");
    }
    // The setup belongs to the first step.
    if replay.steps > 0 {
        body += &indented(&rewriter.section(Section::Setup), 0);
    }
    // NumPy's integers can be divided by zero, as the app's numbers can.
    body += &format!("for k in np.arange({}):\n    alpha = {sizes}(k)\n", replay.steps);
    body += &indented(&rewriter.section(Section::Step), 1);
    if replay.experiment.start.len() == 1 {
        body += "    x = np.array(x, float, ndmin=1)\n";
    }
    text + &format!("\n\ndef lane_{lane}({parameters}):\n{}", indented(&(body + "    yield x"), 1))
}
