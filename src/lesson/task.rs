//! What a step asks of the learner, and how a file says so.

use super::blocks::{Block, BlockKind, Mistake, is_fence, json_at};
use super::code_task::{self, CodeTask};
use super::fields::Fields;
use super::inheritance::scenario_after;
use super::{Expression, FormulaTask, ProofTask, Prose};
use crate::base::typed_number::{Expected, Misread, read_number};
use crate::results::quoted;
use crate::scenario::Scenario;
use std::rc::Rc;

/// Those that always open a task. See `headings::parts` for Formula and Prove.
pub const HEADINGS: [&str; 6] = ["choose", "estimate", "sketch", "reach", "code", "question"];
const MOST_CHOICES: usize = 8;

#[derive(Debug)]
pub struct Task {
    pub question: Prose,
    /// Shown once the task is answered or given up.
    pub explanation: Prose,
    pub kind: Kind,
}

#[derive(Debug)]
pub enum Kind {
    /// A question to think about, which takes no answer.
    Question,
    Choose(Vec<Choice>),
    /// `value` is read at the end of the run.
    Estimate {
        value: Expression,
        tolerance: Tolerance,
    },
    Sketch {
        lane: usize,
    },
    Reach {
        goal: Goal,
        hint: Prose,
        solution: Rc<Scenario>,
    },
    Code(CodeTask),
    Formula(FormulaTask),
    Prove(ProofTask),
}

#[derive(Debug)]
pub struct Choice {
    pub label: Prose,
    /// Why it is right, or what misleads in it.
    pub feedback: Prose,
    pub is_right: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Absolute(f64),
    Share(f64),
    Factor(f64),
}

#[derive(Debug)]
pub struct Goal {
    pub measure: Expression,
    pub is_upper_limit: bool,
    pub limit: Expression,
}

impl Tolerance {
    fn read(text: &str) -> Option<Self> {
        // In saved lessons, the comma of 1,500 is a decimal mark.
        let parse = |text: &str| match read_number(text, Expected::Any) {
            Ok(number) | Err(Misread::Ambiguous(number, _)) => Some(number),
            Err(Misread::NoNumber(_)) => None,
        };
        let tolerance = match (text.strip_suffix('%'), text.strip_prefix("factor ")) {
            (Some(percent), _) => Self::Share(parse(percent).filter(|share| *share >= 0.0)? / 100.0),
            (_, Some(factor)) => Self::Factor(parse(factor).filter(|factor| *factor >= 1.0)?),
            _ => Self::Absolute(parse(text).filter(|margin| *margin >= 0.0)?),
        };
        Some(tolerance)
    }

    /// How close is close enough, as the end of a sentence.
    pub fn words(self) -> String {
        match self {
            Self::Absolute(0.0) | Self::Share(0.0) | Self::Factor(1.0) => "only if it is exact".into(),
            Self::Absolute(margin) => format!("if it is within {} of the true value", quoted(margin)),
            Self::Share(share) => format!("if it is within {}% of the true value", quoted(100.0 * share)),
            Self::Factor(factor) => {
                format!("if it is within a factor of {} of the true value", quoted(factor))
            }
        }
    }

    pub fn admits(self, guess: f64, truth: f64) -> bool {
        match self {
            Self::Absolute(margin) => (guess - truth).abs() <= margin,
            Self::Share(share) => truth.is_finite() && (guess - truth).abs() <= share * truth.abs(),
            Self::Factor(factor) => guess == truth || (1.0 / factor..=factor).contains(&(guess / truth)),
        }
    }
}

impl Task {
    /// As the API gives it. A question that takes no answer has none.
    pub fn name(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Question => None,
            Kind::Choose(_) => Some("choose"),
            Kind::Estimate { .. } => Some("estimate"),
            Kind::Sketch { .. } => Some("sketch"),
            Kind::Reach { .. } => Some("reach"),
            Kind::Code(_) => Some("code"),
            Kind::Formula(_) => Some("formula"),
            Kind::Prove(_) => Some("prove"),
        }
    }

    /// Whether the run would give the answer away, and so waits for it.
    pub fn is_prediction(&self) -> bool {
        self.hint().is_none()
    }

    /// `None` for a prediction, which is answered once. Any other task may be tried until it is right.
    pub fn hint(&self) -> Option<&Prose> {
        match &self.kind {
            Kind::Reach { hint, .. }
            | Kind::Code(CodeTask { hint, .. })
            | Kind::Formula(FormulaTask { hint, .. })
            | Kind::Prove(ProofTask { hint, .. }) => Some(hint),
            Kind::Question | Kind::Choose(_) | Kind::Estimate { .. } | Kind::Sketch { .. } => None,
        }
    }

    pub fn prose(&self) -> Vec<&Prose> {
        let mut all = vec![&self.question, &self.explanation];
        match &self.kind {
            Kind::Choose(choices) => {
                all.extend(choices.iter().flat_map(|choice| [&choice.label, &choice.feedback]))
            }
            Kind::Prove(proof) => all.extend(proof.lines.iter().flat_map(|line| [&line.words, &line.why])),
            _ => {}
        }
        all.extend(self.hint());
        all
    }
}

/// Whether a block holds the answer to a task of this kind.
pub fn is_answer(kind: &str, block: &Block) -> bool {
    match kind {
        "choose" => block.kind == BlockKind::List && mark_and_label(block.source).is_some(),
        "code" => is_fence(block, "answer") || code_task::FENCES.iter().any(|tag| is_fence(block, tag)),
        "prove" => is_fence(block, "proof"),
        "estimate" | "sketch" | "reach" | "question" | "formula" => is_fence(block, "answer"),
        _ => false,
    }
}

/// After the heading comes the question, then the block that holds the answer, then the explanation.
pub fn read(kind: &str, blocks: &[&Block], scenario: &Rc<Scenario>) -> Result<Task, Mistake> {
    let is_answer = |block: &Block| is_answer(kind, block);
    let answer = blocks.iter().position(|block| is_answer(block));
    let missing = |what: &str| Mistake::at(blocks[0].line, format!("This task needs {what}."));
    let is_code = kind == "code";
    let kind = match (kind, answer.map(|place| blocks[place])) {
        ("question", _) => Kind::Question,
        ("code", _) => Kind::Code(code_task::read(blocks, scenario)?),
        ("choose", None) => {
            return Err(missing("a list of choices, each beginning “- [ ]”, and the right one “- [x]”"));
        }
        ("choose", Some(list)) => Kind::Choose(choices(list)?),
        ("sketch", None) => Kind::Sketch { lane: 0 },
        ("sketch", Some(block)) => Kind::Sketch { lane: Fields::of(block, &["lane"])?.lane(scenario)? },
        (_, None) => return Err(missing("a fenced block tagged answer")),
        ("formula", Some(block)) => Kind::Formula(FormulaTask::read(block)?),
        ("prove", Some(block)) => Kind::Prove(ProofTask::read(block)?),
        ("estimate", Some(block)) => estimate(block)?,
        (_, Some(block)) => reach(block, scenario)?,
    };
    // Without such a block, the question is the first paragraph.
    let question_end = answer.unwrap_or(2);
    let (mut question, mut explanation) = (Prose::default(), Prose::default());
    for (place, block) in blocks.iter().enumerate().skip(1) {
        if Some(place) == answer || is_code && is_answer(block) {
            continue;
        }
        if place < question_end { &mut question } else { &mut explanation }.push(block.line, block.source);
    }
    Ok(Task { question, explanation, kind })
}

/// Whether an item such as `- [x] Yes` is ticked, and its words.
fn mark_and_label(line: &str) -> Option<(bool, &str)> {
    let item = line.trim_start().strip_prefix(['-', '*', '+'])?.trim_start().strip_prefix('[')?;
    let (mark, label) = item.split_once(']')?;
    matches!(mark, " " | "" | "x" | "X").then(|| (!mark.trim().is_empty(), label.trim()))
}

/// An item's first line is the choice, and the lines under it are its feedback.
fn choices(list: &Block) -> Result<Vec<Choice>, Mistake> {
    let lines: Vec<(&str, usize)> = list.source.lines().zip(list.line..).collect();
    let mut choices = vec![];
    for item in lines.chunk_by(|_, (next, _)| mark_and_label(next).is_none()) {
        let (first, line) = item[0];
        let (is_right, label) = mark_and_label(first).unwrap_or((false, first));
        let feedback: Vec<&str> = item[1..].iter().map(|(text, _)| text.trim()).collect();
        choices.push(Choice {
            label: Prose::of_words(line, label),
            feedback: Prose::of(line + 1, &feedback.join("\n")),
            is_right,
        });
    }
    if !(2..=MOST_CHOICES).contains(&choices.len()) || !choices.iter().any(|choice| choice.is_right) {
        return Err(Mistake::at(
            list.line,
            format!("Give from 2 to {MOST_CHOICES} choices, and mark a right one with [x]."),
        ));
    }
    Ok(choices)
}

fn expression_at(line: usize, text: &str) -> Result<Expression, Mistake> {
    Expression::read(text).map_err(|complaint| Mistake::at(line, complaint))
}

fn estimate(block: &Block) -> Result<Kind, Mistake> {
    let fields = Fields::of(block, &["value", "within"])?;
    let (line, value) = fields.need("value")?;
    let value = expression_at(line, value)?;
    let (line, within) = fields.get("within").unwrap_or((line, "10%"));
    let tolerance = Tolerance::read(within)
        .ok_or_else(|| Mistake::at(line, "Write the tolerance as 0.5, as 10% or as factor 2."))?;
    Ok(Kind::Estimate { value, tolerance })
}

fn reach(block: &Block, scenario: &Rc<Scenario>) -> Result<Kind, Mistake> {
    let fields = Fields::of(block, &["goal", "hint", "solution"])?;
    let (line, goal) = fields.need("goal")?;
    let Some((measure, limit)) = goal.split_once(['<', '>']) else {
        return Err(Mistake::at(line, "A goal compares two values with < or >, as in gap < 1e-6."));
    };
    let goal = Goal {
        measure: expression_at(line, measure)?,
        is_upper_limit: goal.contains('<'),
        limit: expression_at(line, limit)?,
    };
    let (line, solution) = fields.need("solution")?;
    let solution = scenario_after(Some(scenario), json_at(line, solution)?)
        .map_err(|complaint| Mistake::at(line, complaint))?;
    Ok(Kind::Reach { goal, hint: fields.prose("hint"), solution })
}
