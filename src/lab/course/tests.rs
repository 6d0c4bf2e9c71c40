//! The lesson in `tests/saved/lesson-2.md` is on a bowl with F = ‖x‖²/4, from a start where F = 1.

use crate::base::pace::finish;
use crate::base::random::{Purpose, Random};
use crate::lab::tests::{after, new_lab, showing};
use crate::lab::*;
use crate::lesson::{Answer, Progress, Trend};
use crate::scenario::Group;
use crate::scenario::parse_json;
use crate::testing::{handout, opened};
use serde_json::json;

pub const LESSON: &str = include_str!("../../../tests/saved/lesson-2.md");
pub const PROGRESS: &str = include_str!("../../../tests/saved/progress-2.json");

pub fn opening(text: &str) -> Action {
    opened(text.as_bytes()).unwrap()
}

pub fn at(step: &str) -> Lab {
    let lab = after(new_lab(), [opening(LESSON)]);
    let place = Place::within(&lab.course.place.as_ref().unwrap().lesson, Some(step)).unwrap();
    after(lab, [Action::Course(Studying::Teach(place, None))])
}

pub fn trying(lab: Lab, attempts: impl IntoIterator<Item = Attempting>) -> Lab {
    after(lab, attempts.into_iter().map(Action::Attempt))
}

fn is_right(lab: &Lab) -> bool {
    lab.course.attempt.verdict.as_ref().unwrap().is_right
}

pub fn second_size(value: f64) -> Action {
    Action::Edit(Edit::Set { group: Group::Step(1), field: "size", value })
}

fn right_answers(lab: &Lab, progress: &Progress) -> usize {
    progress.tally(lab.authoring.shelf.lessons().next().unwrap()).right
}

#[test]
fn a_prediction_waits_for_its_answer_and_keeps_it() {
    let lab = at("predict");
    assert!(lab.course.is_asking() && !lab.playhead.is_playing());
    assert!(is_right(&trying(at("predict"), [Attempting::Choose(0)])));
    let lab = trying(lab, [Attempting::Choose(1)]);
    assert!(!is_right(&lab) && lab.course.attempt.is_revealed && lab.playhead.is_playing());
    let lab = after(lab, [Action::Course(Studying::Forward), Action::Course(Studying::Back)]);
    assert_eq!(lab.course.attempt.answer, Some(Answer::Choice(1)));
    assert!(trying(lab, [Attempting::Again]).course.is_asking());
}

#[test]
fn an_estimate_is_compared_with_the_run_as_written() {
    for (guess, is_near) in [(0.06, true), (0.068, true), (0.07, false), (-0.0625, false)] {
        let lab = trying(after(at("estimate"), [second_size(0.3)]), [Attempting::Estimate(guess)]);
        assert_eq!(is_right(&lab), is_near, "{guess}");
        assert!((lab.course.attempt.verdict.as_ref().unwrap().measured.unwrap() - 1.0 / 16.0).abs() < 1e-14);
        assert!(lab.is_step_as_written());
    }
}

#[test]
fn a_sketch_of_a_constant_factor_must_be_straight() {
    for trend in Trend::ALL {
        let lab = trying(at("sketch"), [Attempting::Pick(trend), Attempting::Submit]);
        assert_eq!(is_right(&lab), trend == Trend::Straight, "{trend:?}");
    }
    let by_hand = [Attempting::Draw([0.02, 0.9], [0.5, 0.62]), Attempting::Draw([0.5, 0.62], [0.97, 0.3])];
    assert!(is_right(&trying(trying(at("sketch"), by_hand), [Attempting::Submit])));
}

#[test]
fn a_goal_is_judged_over_fixed_seeds_on_a_locked_problem() {
    let lab = trying(at("reach"), [Attempting::Submit]);
    // No step shortens x by more than a factor of 0.9.
    assert!(
        !is_right(&lab) && lab.course.attempt.verdict.as_ref().unwrap().measured.unwrap() > 0.81_f64.powi(20)
    );
    let lab = after(lab, [Action::Edit(Edit::Set { group: Group::Problem, field: "count", value: 4.0 })]);
    assert!(lab.is_step_as_written() && lab.screen.notice.as_ref().unwrap().text.contains("locked"));

    let lab = trying(after(lab, [second_size(1.0)]), [Attempting::Submit]);
    assert!(is_right(&lab));
    let reseeded = after(at("reach"), [second_size(1.0), Action::Edit(Edit::Seed(77))]);
    assert_eq!(trying(reseeded, [Attempting::Submit]).course.attempt.verdict, lab.course.attempt.verdict);

    let lab = trying(after(lab, [second_size(0.1)]), [Attempting::Submit]);
    assert!(!is_right(&lab));
    assert_eq!(right_answers(&lab, &lab.course.progress), 1, "a goal that was met stays met");
}

#[test]
fn showing_a_solution_or_presenting_earns_nothing() {
    let lab = trying(at("reach"), [Attempting::Reveal]);
    assert_eq!(lab.scenario.lanes[1].step.size(), 1.0);
    assert!(!lab.course.progress.has_answers());
    let lab = trying(after(at("predict"), [Action::Screen(Showing::Present(true))]), [Attempting::Choose(0)]);
    assert!(is_right(&lab) && !lab.course.progress.has_answers());
}

#[test]
fn a_clicker_shows_the_end_of_a_solution_before_it_moves_on() {
    let mut lab =
        after(at("reach"), [Action::Screen(Showing::Present(true)), Action::Course(Studying::Forward)]);
    lab.playhead.play_from_start();
    lab.forward();
    assert_eq!(lab.course.place.as_ref().unwrap().current().name, "reach");
    assert!(!lab.playhead.is_playing() && lab.playhead.destination() >= 20.0);
}

/// The file calls all four answers right. The choice and the sketch are. The estimate is 8 times too large,
/// and the goal's lane swaps in a method that the step does not offer.
#[test]
fn a_file_of_progress_is_checked_again_once_its_lesson_is_here() {
    let lab = after(new_lab(), [opening(PROGRESS), opening(LESSON)]);
    let reviewed = &lab.course.review.as_ref().unwrap().progress;
    let key = lab.course.place.as_ref().unwrap().lesson.key();
    let verdicts = ["predict", "estimate", "sketch", "reach"]
        .map(|step| reviewed.record(&key, step).unwrap().verdict.as_ref().unwrap().is_right);
    assert_eq!(verdicts, [true, false, true, false]);
    assert_eq!(right_answers(&lab, &lab.course.progress), 0);

    let lab = after(lab, [Action::Course(Studying::AdoptReview)]);
    assert_eq!(right_answers(&lab, &lab.course.progress), 2);
    assert_eq!(lab.last_place().unwrap().current().name, "reach");
    let saved = parse_json(&lab.course.progress.to_json().to_string()).unwrap();
    assert_eq!(Progress::from_json(saved).unwrap(), *lab.course.progress);
}

#[test]
fn the_address_carries_a_whole_lesson_or_there_is_none() {
    let sender = after(at("sketch"), [second_size(0.3)]);
    let receiver = after(new_lab(), [follow(&sender.fragment().unwrap()).unwrap()]);
    let place = receiver.course.place.as_ref().unwrap();
    assert_eq!((&*place.lesson.source, place.current().name.as_str()), (LESSON, "sketch"));
    assert_eq!(receiver.scenario, sender.scenario);

    let mut random = Random::new(1, 0, Purpose::Samples);
    let mut noise = || (0..8000).map(|_| format!("{} ", random.index(100_000))).collect::<String>();
    let text = LESSON.replace("Two steps only.", &noise()).replace("Twenty steps.", &noise());
    let long = after(new_lab(), [opening(&text)]);
    assert!(long.course.place.is_some() && long.fragment().is_none());
}

#[test]
fn the_preview_follows_the_caret_and_outlasts_a_mistake() {
    let typing = |text: &str| Action::Write(Drafting::Type(text.into(), text.find("Twenty").unwrap()));
    let lab = after(new_lab(), [Action::Write(Drafting::Open), typing(LESSON), second_size(0.3)]);
    assert_eq!(lab.course.place.as_ref().unwrap().current().name, "sketch");

    let lab = after(lab, [typing(&LESSON.replace("Twenty steps.", "Twenty more."))]);
    assert_eq!(lab.course.place.as_ref().unwrap().current().caption.text().trim(), "Twenty more.");
    assert_eq!(lab.scenario.lanes[1].step.size(), 0.3, "typing words keeps the experiment");

    let lab = after(lab, [typing(&LESSON.replace("lane: 2", "lane: 3"))]);
    let line = 1 + LESSON.lines().position(|line| line == "lane: 2").unwrap();
    assert_eq!(lab.authoring.draft.mistake.as_ref().unwrap().line, line);
    assert!(lab.course.place.is_some() && lab.course.progress.last.is_none());

    let replace = Drafting::StartFrom(crate::lesson::built_in()[0].lesson().clone());
    let lab = after(lab, [Action::Write(replace), Action::Write(Drafting::Undo)]);
    assert!(lab.authoring.draft.text.contains("lane: 3"));
}

#[test]
fn a_question_that_is_captured_again_still_pauses_where_it_did() {
    let text = LESSON.replace(r#""steps": 10,"#, r#""steps": 10, "view": { "at": 3 },"#);
    let changes = [Drafting::Open, Drafting::Type(text.as_str().into(), 0), Drafting::Recapture];
    let lab = after(new_lab(), changes.map(Action::Write));
    assert_ne!(*lab.authoring.draft.text, *text);
    assert_eq!(lab.authoring.draft.lesson.as_ref().unwrap().steps[0].scenario.view.at, Some(3));
}

#[test]
fn a_handout_keeps_the_answers_for_its_last_pages() {
    let markup = handout(&at("predict").course.place.unwrap().lesson);
    let (steps, answers) = markup.split_once(">Answers</h1>").unwrap();
    assert!(steps.contains("The timid one") && !steps.contains("a longer step is better"));
    assert!(answers.contains("a longer step is better") && answers.contains("<svg"));
    assert!(answers.contains("<strong>A. ") && answers.contains("<strong>0.0625</strong>"));
    assert!(!markup.contains("<b>"));
}

/// Halving the distance to the mean 3 of 1, 2 and 6 goes 11, 7, 5, 4.
#[test]
fn live_values_are_what_their_names_say() {
    let lane = json!({ "method": { "kind": "gd" }, "step": { "kind": "constant", "size": 0.5 } });
    let scenario = json!({ "version": 1, "problem": { "kind": "mean", "values": [1, 2, 6] }, "start": [11],
        "steps": 3, "lanes": [lane], "view": { "epsilon": 2.5 } });
    let lab = after(showing(scenario), [Action::Transport(Transport::End)]);
    let of_problem = [("n", 3.0), ("d", 1.0), ("L", 1.0), ("L_max", 1.0), ("mu", 1.0), ("kappa", 1.0)];
    let of_optimum = [("sigma2", 14.0 / 3.0), ("F_star", 7.0 / 3.0), ("D", 8.0), ("gap0", 32.0)];
    let of_lane = [("size", 0.5), ("alpha", 0.5), ("k", 3.0), ("cost", 9.0), ("passes", 3.0), ("beta", 0.0)];
    let of_iterate = [("x1", 4.0), ("gap", 0.5), ("F", 17.0 / 6.0), ("slope", 1.0), ("distance", 1.0)];
    let of_target = [("epsilon", 2.5), ("steps_to_epsilon", 2.0), ("passes_to_epsilon", 2.0)];
    for (name, value) in [&of_problem[..], &of_optimum, &of_lane, &of_iterate, &of_target].concat() {
        let read = lab.readings(name)[0];
        assert!(read.is_some_and(|read| (read - value).abs() < 1e-9), "{name}: {read:?}");
    }
    for absent in ["x2", "test_loss", "error_rate", "mean_gap"] {
        assert_eq!(lab.readings(absent), [None], "{absent}");
    }
}

#[test]
fn undo_returns_to_the_lesson_that_a_dropped_picture_left() {
    let lab = after(at("predict"), [Action::Experiment(Experimenting::Scan(Rc::new(vec![0.5; 64 * 64])))]);
    assert!(lab.course.place.is_none());
    assert!(after(lab, [Action::Undo, Action::Undo]).course.place.is_some());
}

#[test]
fn a_review_that_was_cancelled_is_finished_before_its_score_is_shown() {
    let score = |lab: &Lab| right_answers(lab, &lab.course.review.as_ref().unwrap().progress);
    let whole = score(&after(at("predict"), [opening(PROGRESS)]));
    let mut lab = at("predict");
    lab.apply(opening(PROGRESS));
    lab.apply(Action::Cancel);
    assert!(score(&lab) < whole);
    assert_eq!(score(&after(lab, [Action::Screen(Showing::Open(Some(Dialog::Lessons)))])), whole);
}

#[test]
fn a_link_opens_with_the_punctuation_that_followed_it() {
    let (own, free) = (at("sketch"), new_lab());
    for (sender, fragment) in [&own, &free].map(|lab| (lab, lab.fragment().unwrap())) {
        for tail in [".", ")", ").", ",", "%22", "%3E", "%E2%80%9D!", "”"] {
            let receiver = after(at("reach"), [follow(&format!("{fragment}{tail}")).unwrap()]);
            assert_eq!(receiver.fragment(), sender.fragment(), "{tail}");
        }
    }
    assert!(follow("lesson=svrg.").is_ok() && follow("lesson=svrg.x").is_err());
}
