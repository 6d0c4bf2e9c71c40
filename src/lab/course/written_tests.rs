//! Written answers, theorems' addresses, the short path and the course on paper.

use super::tests::{opening, trying};
use crate::base::pace::finish;
use crate::compute::Compute;
use crate::lab::tests::{after, new_lab};
use crate::lab::*;
use crate::lesson::{Answer, Progress, built_in, label, short_path, units};
use crate::scenario::parse_json;
use crate::service::WriteCourse;
use crate::testing::handout;

const LESSON: &str = include_str!("../../../tests/saved/lesson-3.md");
const PROGRESS: &str = include_str!("../../../tests/saved/progress-3.json");

fn turned(lab: Lab, step: &str) -> Lab {
    let place = Place::within(&place(&lab).lesson, Some(step)).unwrap();
    after(lab, [Action::Course(Studying::Teach(place, None))])
}

fn at(step: &str) -> Lab {
    turned(after(new_lab(), [opening(LESSON)]), step)
}

fn place(lab: &Lab) -> &Place {
    lab.course.place.as_ref().unwrap()
}

fn is_right(lab: &Lab) -> bool {
    lab.course.attempt.verdict.as_ref().unwrap().is_right
}

#[test]
fn a_formula_may_be_tried_until_it_is_right_and_then_stays_so() {
    let answered = |lab, text: &str| trying(lab, [Attempting::Type(text.into()), Attempting::Submit]);
    let lab = answered(at("rate"), "1 + αL");
    assert!(!is_right(&lab) && !lab.course.attempt.is_revealed);
    let lab = answered(lab, "1 - αL");
    assert!(is_right(&lab) && lab.course.attempt.is_revealed);
    let lab = turned(turned(answered(lab, "L"), "goal"), "rate");
    assert!(lab.is_verdict_outdated() && lab.course.progress.tally(&place(&lab).lesson).right == 1);
    assert_eq!(trying(lab, [Attempting::RecallAnswer]).course.attempt.typed, "1 - αL");
}

#[test]
fn half_a_proof_is_kept_without_lines_that_do_not_exist() {
    let lab = trying(at("proof"), [Attempting::Arrange(vec![1, 9, 1, 0])]);
    let lab = turned(turned(lab, "goal"), "proof");
    assert_eq!(lab.course.attempt.proof, [1, 0]);
    let lab = trying(lab, [Attempting::Submit]);
    assert!(!is_right(&lab));
    assert!(is_right(&trying(lab, [Attempting::Arrange(vec![1, 0, 3, 4]), Attempting::Submit])));
}

#[test]
fn saved_formulas_and_proofs_are_written_back_and_checked_again() {
    let saved = parse_json(PROGRESS).unwrap();
    assert_eq!(Progress::from_json(saved.clone()).unwrap().to_json(), saved);
    for (file, right) in [(PROGRESS.into(), 2), (PROGRESS.replace("1-αL", "αL").replace("1,0,3", "3,0,1"), 0)]
    {
        let lab = after(at("goal"), [opening(&file)]);
        let tally = lab.course.review.as_ref().unwrap().progress.tally(&place(&lab).lesson);
        assert_eq!((tally.tasks, tally.answered, tally.right), (4, 2, right));
    }
}

#[test]
fn the_answer_to_a_replaced_task_is_kept_and_not_counted() {
    let earlier = after(new_lab(), [opening(&LESSON.replace(" {#second}", ""))]);
    let lab = trying(turned(earlier, "predict"), [Attempting::Choose(1)]);
    let lab = turned(after(lab, [opening(LESSON)]), "predict");
    assert!(lab.course.is_asking() && lab.course.progress.tally(&place(&lab).lesson).answered == 0);
    let lab = trying(lab, [Attempting::Choose(0)]);
    let (progress, lesson) = (&lab.course.progress, &place(&lab).lesson);
    assert_eq!(progress.record(&lesson.key(), "predict").unwrap().answer, Some(Answer::Choice(1)));
    assert_eq!((progress.tally(lesson).answered, progress.tally(lesson).right), (1, 1));
}

#[test]
fn a_theorem_has_an_address() {
    let fragment = place(&at("rate")).fragment().unwrap();
    let lab = after(new_lab(), [follow(&format!("{fragment}&theorem=cauchy-schwarz")).unwrap()]);
    assert_eq!(place(&lab).current().name, "exercises");
    assert!(follow("theorem=none-such").is_err_and(|complaint| complaint.contains("does not exist")));
    for entry in built_in() {
        for (step, theorem) in entry.lesson().theorems() {
            let found = Place::of_theorem(&theorem.name, None).unwrap();
            assert_eq!((found.lesson.number, found.step), (Some(entry.number), step), "{}", theorem.name);
        }
    }
}

#[test]
fn the_short_path_passes_over_the_other_lessons_both_ways() {
    let lab = after(new_lab(), [Action::Course(Studying::FollowShortPath(true))]);
    let route = lab.course.route();
    let walk = |from: Place, turn: &dyn Fn(&Place) -> Option<Place>| {
        let mut numbers: Vec<_> =
            std::iter::successors(Some(from), turn).map(|place| place.lesson.number.unwrap()).collect();
        numbers.dedup();
        numbers
    };
    let mut wanted: Vec<_> = short_path().iter().map(|entry| entry.number).collect();
    assert!(wanted.len() > 1 && 2 * wanted.len() < built_in().len());
    assert_eq!(walk(Place::start_of(route[0].lesson()), &|place| place.next(&route)), wanted);
    wanted.reverse();
    assert_eq!(
        walk(Place::start_of(built_in()[wanted[0]].lesson()), &|place| place.previous(&route)),
        wanted
    );
}

#[test]
fn the_last_step_leads_to_the_score() {
    let lab = after(at("exercises"), [Action::Course(Studying::Forward)]);
    assert_eq!(lab.screen.open.dialog, Some(Dialog::Score));
}

#[test]
fn a_handout_states_theorems_and_exercises_and_ends_with_their_solutions() {
    let whole = handout(&place(&at("rate")).lesson);
    let (steps, answers) = whole.split_once(">Answers<").unwrap();
    for words in ["Prerequisites", "The Euclidean norm", "Theorem 1 (Contraction)", "Any book", "Exercise 2"]
    {
        assert!(steps.contains(words) && !steps.contains("<button"), "{words}");
    }
    for words in ["the factor vanishes", "An absolute value", "Equality holds"] {
        assert!(answers.contains(words) && !steps.contains(words), "{words}");
    }
}

#[test]
fn a_problem_sheet_has_its_units_exercises_and_solutions_only_if_asked() {
    for (unit, lessons) in units().enumerate() {
        for has_solutions in [false, true] {
            let parts = Compute::default().ask((), WriteCourse::Sheet { unit, has_solutions });
            let sheet = finish(parts.fold(|whole: &mut String, part| *whole += &part));
            assert!(sheet.starts_with(&format!("<h1>Problem sheet {}: {}", unit + 1, lessons[0].unit)));
            for entry in built_in() {
                let is_own = entry.unit == lessons[0].unit;
                for exercise in entry.lesson().steps.iter().flat_map(|step| &step.exercises) {
                    let has = |kind| sheet.contains(&label(kind, Some(entry.number), exercise.ordinal, ""));
                    assert_eq!(
                        [has("<h4>Exercise"), has("Solution of Exercise")],
                        [is_own, is_own && has_solutions]
                    );
                }
            }
        }
    }
}
