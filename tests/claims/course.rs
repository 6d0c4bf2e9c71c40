//! What holds of every lesson.

use super::*;
use crate::lab::tests::{after, new_lab};
use crate::lab::{Action, Experimenting, Lab, Studying, Transport, follow};
use crate::lesson::{Answer, Expression, Kind, Part, Step, Task, Trend};
use crate::results::value_in;
use crate::run::Trace;
use crate::service::verdict;
use serde_json::Value;
use std::cell::LazyCell;

/// A formula counts as one word.
fn words(prose: &crate::lesson::Prose) -> usize {
    let markup = format!("<div>{}</div>", prose.markup());
    let document = roxmltree::Document::parse(&markup).unwrap();
    let is_in_formula = |node: &roxmltree::Node| node.ancestors().any(|outer| outer.has_tag_name("math"));
    let texts = document.descendants().filter(|node| node.is_text() && !is_in_formula(node));
    let is_word = |word: &&str| word.chars().any(char::is_alphanumeric);
    texts.map(|node| node.text().unwrap().split_whitespace().filter(is_word).count()).sum::<usize>()
        + markup.matches("<math").count()
}

fn task_faults(step: &Step, task: &Task) -> Vec<String> {
    let judge = |answer: Answer| finish(verdict(step, &answer));
    let shows_progress = step.figures.first() == Some(&Part::Progress);
    let checks = match &task.kind {
        Kind::Formula(own) => vec![
            (judge(Answer::Formula(own.solution.clone())).is_right, "its solution is refused"),
            (
                !judge(Answer::Formula(format!("1.001*({})", own.solution))).is_right,
                "a near miss is accepted",
            ),
            (!own.hint.is_empty(), "it has no hint"),
        ],
        Kind::Prove(own) => vec![
            (judge(Answer::Proof(own.solution())).is_right, "its solution is refused"),
            (
                !judge(Answer::Proof(own.solution().into_iter().rev().collect())).is_right,
                "any order is accepted",
            ),
            (own.lines.iter().any(|line| !line.is_true), "it has no false line"),
            (
                own.lines.iter().all(|line| line.is_true || !line.why.is_empty()),
                "a false line is not explained",
            ),
        ],
        Kind::Question => vec![(false, "its question takes no answer")],
        Kind::Choose(choices) => {
            vec![(choices.iter().all(|choice| !choice.feedback.is_empty()), "a choice has no feedback")]
        }
        Kind::Estimate { value, .. } => {
            // The screen gets its numbers by another way than the judge does.
            let shown = value_at_end(&at_end(step), value).unwrap_or(f64::NAN);
            let is_right = |guess| judge(Answer::Estimate(guess)).is_right;
            vec![
                (is_right(shown), "the number on the screen is refused"),
                (!is_right(-1.0 - 100.0 * shown.abs()), "a wild guess is accepted"),
            ]
        }
        Kind::Sketch { .. } => {
            let right = Trend::ALL.into_iter().filter(|trend| judge(Answer::Sketch(trend.sketch())).is_right);
            vec![
                (right.count() == 1, "it must accept exactly one of the six trends"),
                (shows_progress, "the plot to draw on is not its first figure"),
            ]
        }
        Kind::Reach { hint, solution, .. } => vec![
            (!judge(Answer::Lanes(step.scenario.lanes.clone())).is_right, "its goal is met as it opens"),
            (judge(Answer::Lanes(solution.lanes.clone())).is_right, "its solution misses the goal"),
            (!hint.is_empty(), "it has no hint"),
        ],
        Kind::Code(code_task) => {
            let run = |lane| {
                trace(&Experiment::new(
                    &code_task.scenario_with(&code_task.solution),
                    &solved(&step.scenario),
                    lane,
                ))
            };
            let own = run(code_task.lane());
            let is_alike =
                |other: Trace| other.cost == own.cost && squared_distance(&other.x, &own.x) < 1e-20;
            vec![
                (!judge(Answer::Code(code_task.starter.clone())).is_right, "its starter is right as it is"),
                (judge(Answer::Code(code_task.solution.clone())).is_right, "its solution is refused"),
                (
                    (0..code_task.lane()).map(run).any(is_alike),
                    "its solution is not the built-in method beside it",
                ),
                (!code_task.hint.is_empty(), "it has no hint"),
            ]
        }
    };
    let explained = (!task.explanation.is_empty(), "its task has no explanation");
    checks.into_iter().chain([explained]).filter(|(holds, _)| !holds).map(|(_, fault)| fault.into()).collect()
}

fn is_proof(step: &Step) -> bool {
    step.task.as_ref().is_some_and(|task| task.name() == Some("prove"))
}

fn at_end(step: &Step) -> Lab {
    let load = Action::Experiment(Experimenting::Load(step.scenario.clone()));
    after(new_lab(), [load, Action::Transport(Transport::End)])
}

fn value_at_end(lab: &Lab, expression: &Expression) -> Option<f64> {
    lab.with_scene(lab.style(), None, |scene| value_in(scene, expression)).flatten()
}

/// Fails with the address of each step at fault.
fn assert_no_step_has(faults: impl Fn(&Step) -> Vec<String>) {
    let mut all = vec![];
    for entry in built_in() {
        for step in &entry.lesson().steps {
            all.extend(faults(step).iter().map(|fault| format!("{}, {}: {fault}", entry.name, step.name)));
        }
    }
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn every_task_can_be_passed_and_can_be_failed() {
    assert_no_step_has(|step| step.task.iter().flat_map(|task| task_faults(step, task)).collect());
}

#[test]
fn captions_and_bodies_are_short() {
    assert_no_step_has(|step| {
        let (caption, body) = (words(&step.caption), words(&step.body));
        let is_short =
            (1..=45).contains(&caption) && (usize::from(step.exercises.is_empty())..=170).contains(&body);
        if is_short { vec![] } else { vec![format!("its caption has {caption} words, and its body {body}")] }
    });
}

#[test]
fn every_quoted_value_exists() {
    assert_no_step_has(|step| {
        let all = step.prose().into_iter();
        let lab = LazyCell::new(|| at_end(step));
        let mark =
            |expression: &Expression| Some(value_at_end(&lab, expression).map_or("MISSING", |_| "").into());
        all.map(|prose| prose.markup_with(&mark)).filter(|markup| markup.contains("MISSING")).collect()
    });
}

#[test]
fn every_lesson_is_read_without_a_blemish_and_has_two_tasks_and_a_derivation() {
    assert!(built_in().len() >= 30);
    for entry in built_in() {
        let lesson = entry.lesson();
        let blemishes: Vec<String> = lesson.blemishes().iter().map(ToString::to_string).collect();
        assert!(blemishes.is_empty(), "{}: {blemishes:#?}", entry.name);
        assert!(lesson.steps.iter().filter(|step| step.task.is_some()).count() >= 2, "{}", entry.name);
        assert!(
            lesson
                .steps
                .iter()
                .any(|step| !step.why.is_empty() || !step.theorems.is_empty() || is_proof(step)),
            "{}",
            entry.name
        );
    }
}

#[test]
fn each_released_address_opens_a_step_of_its_own_on_the_same_kind_of_problem() {
    let saved: Vec<Value> = serde_json::from_str(include_str!("../saved/lesson-addresses-1.json")).unwrap();
    let mut reached = std::collections::BTreeSet::new();
    for case in &saved {
        let Ok(Action::Course(Studying::Teach(place, None))) = follow(case["address"].as_str().unwrap())
        else {
            panic!("{case}")
        };
        assert_eq!(place.current().scenario.to_json()["problem"]["kind"], case["kind"], "{case}");
        reached.insert(place.fragment());
    }
    assert_eq!((saved.len(), reached.len()), (65, 65));
}

#[test]
fn every_problem_leads_to_a_lesson() {
    for entry in crate::catalog::problems() {
        assert!(built_in().iter().any(|lesson| lesson.name == entry.lesson), "{}", entry.name);
    }
}
