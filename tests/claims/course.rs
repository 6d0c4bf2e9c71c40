//! What holds of every lesson.

use super::*;
use crate::lab::tests::{after, new_lab};
use crate::lab::{Action, Experimenting, Studying, Transport, follow};
use crate::lesson::{Answer, Kind, Lesson, Part, Step, Task};
use crate::results::value_in;
use crate::run::Trace;
use crate::service::verdict;
use serde_json::Value;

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
        Kind::Question => vec![(false, "its question takes no answer")],
        Kind::Choose(choices) => {
            vec![(choices.iter().all(|choice| !choice.feedback.is_empty()), "a choice has no feedback")]
        }
        Kind::Estimate { .. } => {
            let truth = judge(Answer::Estimate(0.0)).measured;
            vec![(
                truth.is_some_and(|truth| judge(Answer::Estimate(truth)).is_right),
                "its estimate has no true value",
            )]
        }
        Kind::Sketch { .. } => {
            let trend = judge(Answer::Sketch(Default::default())).trend;
            let passes = trend.is_some_and(|trend| judge(Answer::Sketch(trend.sketch())).is_right);
            vec![
                (passes, "no sketch is right"),
                (shows_progress, "the plot to draw on is not its first figure"),
            ]
        }
        Kind::Reach { hint, solution, .. } => vec![
            (!judge(Answer::Lanes(step.scenario.lanes.clone())).is_right, "its goal is met as it opens"),
            (judge(Answer::Lanes(solution.lanes.clone())).is_right, "its solution misses the goal"),
            (!hint.is_empty(), "it has no hint"),
        ],
        Kind::Code(exercise) => {
            let run = |lane| {
                trace(&Experiment::new(
                    &exercise.scenario_with(&exercise.solution),
                    &solved(&step.scenario),
                    lane,
                ))
            };
            let own = run(exercise.lane());
            let is_alike =
                |other: Trace| other.cost == own.cost && squared_distance(&other.x, &own.x) < 1e-20;
            vec![
                (!judge(Answer::Code(exercise.starter.clone())).is_right, "its starter is right as it is"),
                (judge(Answer::Code(exercise.solution.clone())).is_right, "its solution is refused"),
                (
                    (0..exercise.lane()).map(run).any(is_alike),
                    "its solution is not the built-in method beside it",
                ),
                (!exercise.hint.is_empty(), "it has no hint"),
            ]
        }
    };
    let explained = (!task.explanation.is_empty(), "its task has no explanation");
    checks.into_iter().chain([explained]).filter(|(holds, _)| !holds).map(|(_, fault)| fault.into()).collect()
}

fn step_faults(step: &Step) -> Vec<String> {
    let mut faults: Vec<String> = step.task.iter().flat_map(|task| task_faults(step, task)).collect();
    if !(1..=45).contains(&words(&step.caption)) || !(1..=170).contains(&words(&step.body)) {
        faults.push(format!(
            "its caption has {} words, and its body {}",
            words(&step.caption),
            words(&step.body)
        ));
    }
    let all =
        [&step.caption, &step.body, &step.why].into_iter().chain(step.task.iter().flat_map(Task::prose));
    let quoting: Vec<_> = all.filter(|prose| prose.markup().contains("data-live")).collect();
    if !quoting.is_empty() {
        let lab = after(
            new_lab(),
            [
                Action::Experiment(Experimenting::Load(step.scenario.clone())),
                Action::Transport(Transport::End),
            ],
        );
        let value =
            |expression: &_| lab.with_scene(lab.style(), None, |scene| value_in(scene, expression)).flatten();
        if quoting.iter().any(|prose| {
            prose
                .markup_with(&|expression| Some(value(expression).map_or("MISSING", |_| "").into()))
                .contains("MISSING")
        }) {
            faults.push("it quotes a value that does not exist".into());
        }
    }
    faults
}

pub fn faults(lesson: &Lesson) -> Vec<String> {
    let mut faults: Vec<String> = lesson.blemishes().iter().map(ToString::to_string).collect();
    if lesson.steps.iter().filter(|step| step.task.is_some()).count() < 2
        || lesson.steps.iter().all(|step| step.why.is_empty())
    {
        faults.push("it needs two tasks and a derivation".into());
    }
    for step in &lesson.steps {
        faults.extend(step_faults(step).into_iter().map(|fault| format!("{}: {fault}", step.name)));
    }
    faults
}

#[test]
fn every_lesson_is_whole_and_every_task_can_be_passed() {
    assert!(built_in().len() >= 26);
    let of_lesson = |entry: &crate::lesson::BuiltIn| {
        faults(entry.lesson()).into_iter().map(|fault| format!("{}: {fault}", entry.name)).collect::<Vec<_>>()
    };
    let all: Vec<String> = built_in().iter().flat_map(of_lesson).collect();
    assert!(all.is_empty(), "{all:#?}");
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
