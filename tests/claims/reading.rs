//! What holds of the course as a text: its symbols, words, theorems and exercises, and its released steps.

use super::*;
use crate::lesson::glossary::terms;
use crate::lesson::{Kind, Step, short_path};
use crate::typeset::{sign_of, signs_in};
use std::collections::{BTreeMap, BTreeSet};

fn steps() -> impl Iterator<Item = (&'static str, &'static Step)> {
    built_in().iter().flat_map(|entry| entry.lesson().steps.iter().map(|step| (entry.name, step)))
}

/// Words such as "max" need no explaining.
fn is_letter(signs: &str) -> bool {
    signs
        .rsplit(' ')
        .next()
        .unwrap()
        .chars()
        .filter(|&letter| letter.is_alphabetic() && letter != 'ˆ')
        .count()
        <= 1
}

#[test]
fn every_symbol_of_every_step_has_a_meaning_and_every_declared_one_is_used() {
    let mut faults = BTreeSet::new();
    for entry in built_in() {
        let lesson = entry.lesson();
        let mut used = BTreeSet::new();
        for prose in lesson.steps.iter().flat_map(Step::prose) {
            for signs in signs_in(prose.markup()).filter(|signs| is_letter(signs)) {
                match lesson.symbols.find(signs) {
                    Some(symbol) => used.insert(symbol.tex),
                    None => faults.insert(format!("{}: {signs} has no meaning", entry.name)),
                };
            }
        }
        let unused =
            lesson.symbols.0.iter().flat_map(|each| &each.symbols).filter(|tex| !used.contains(tex.as_str()));
        faults.extend(unused.map(|tex| format!("{}: {tex} is not used", entry.name)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_two_terms_of_the_glossary_share_a_symbol() {
    let mut seen = BTreeSet::new();
    for tex in terms().iter().flat_map(|term| term.symbols.split_whitespace()) {
        assert!(seen.insert(sign_of(tex).unwrap()), "{tex}");
    }
}

#[test]
fn the_course_uses_the_words_of_the_field() {
    let text: String =
        steps().flat_map(|(_, step)| step.prose()).map(|prose| prose.text().to_lowercase() + "\n").collect();
    let standard = "learning rate,iteration,lipschitz,armijo,empirical risk,regularisation,weight decay,cross-entropy,\
        bias correction,interpolation,importance sampling,positive semidefinite,acceleration";
    for term in standard.split(',') {
        assert!(text.contains(term), "{term}");
    }
    let private =
        ["lane", "lanes", "unknowns", "pull", "pulls", "floor", "ceiling", "promise", "crease", "fading"];
    let found: Vec<&str> = text
        .lines()
        .filter(|line| line.split(|letter: char| !letter.is_alphabetic()).any(|word| private.contains(&word)))
        .collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_theorem_is_proved_or_quoted_and_every_exercise_is_solved() {
    let mut names = BTreeSet::new();
    for (lesson, step) in steps() {
        for theorem in &step.theorems {
            assert!(theorem.proof.is_empty() != theorem.source.is_empty(), "{}", theorem.name);
            assert!(
                !theorem.title.is_empty() && !theorem.claim.is_empty() && names.insert(&theorem.name),
                "{}",
                theorem.name
            );
        }
        // A problem sheet has no experiment to take live values from.
        let is_whole =
            |prose: &crate::lesson::Prose| !prose.is_empty() && !prose.markup().contains("data-live");
        assert!(step.exercises.iter().flat_map(|each| each.prose()).all(is_whole), "{lesson}");
    }
    let tasks = |kind| {
        steps().filter(|(_, step)| step.task.as_ref().is_some_and(|task| task.name() == Some(kind))).count()
    };
    assert!(names.len() >= 18 && tasks("formula") >= 15 && tasks("prove") >= 10);
    for lesson in built_in().iter().map(|entry| entry.lesson()) {
        let exercises: usize = lesson.steps.iter().map(|step| step.exercises.len()).sum();
        assert!((2..=4).contains(&exercises) && !lesson.prerequisites.is_empty(), "{}", lesson.title.text());
    }
    assert_eq!(short_path().len(), 8);
}

#[test]
fn every_theorem_of_the_theory_panel_is_in_the_course() {
    let mut names = BTreeSet::new();
    for (lesson, each) in steps().filter(|(_, step)| step.scenario.problem.outline().cells() < 1000) {
        names.extend(
            step(lesson, &each.name)
                .iter()
                .flat_map(|lane| theorems(lane.case()))
                .map(|theorem| theorem.name),
        );
    }
    assert_eq!(names.len(), 17);
    for name in names {
        assert!(Place::of_theorem(&name.replace('_', "-"), None).is_some(), "{name}");
    }
}

/// A saved answer is filed under its step's name, so it counts only if the step's record still has that name.
#[test]
fn every_released_step_opens_and_takes_the_same_answers_or_keeps_them_apart() {
    let released: BTreeMap<String, BTreeMap<String, Option<String>>> =
        serde_json::from_str(include_str!("../saved/lesson-steps-2.json")).unwrap();
    for (lesson, steps) in &released {
        for (name, was) in steps {
            let place = place(lesson, name);
            let now = place.current().task.as_ref().map(|task| match &task.kind {
                Kind::Choose(choices) => {
                    format!(
                        "choose {}",
                        String::from_iter(choices.iter().map(|choice| if choice.is_right {
                            'x'
                        } else {
                            '-'
                        }))
                    )
                }
                _ => task.name().unwrap().into(),
            });
            assert!(was.is_none() || now == *was || place.current().record != *name, "{lesson}, {name}");
        }
    }
}
