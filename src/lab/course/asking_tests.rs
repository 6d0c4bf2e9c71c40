//! An open question's answer is not given away, and a verdict is true of what is on screen.

use crate::base::pace::finish;
use crate::lab::course::tests::{LESSON, at, opening, second_size, trying};
use crate::lab::tests::{after, new_lab};
use crate::lab::*;
use crate::plot::{Plot, Pointing};
use crate::scenario::Companion;
use crate::testing::handout;

#[test]
fn no_change_of_the_experiment_shows_the_hidden_run() {
    let mut lab = at("predict");
    for action in [Action::Edit(Edit::Seed(9)), Action::Undo, Action::Redo, second_size(0.3), Action::Undo] {
        lab = after(lab, [action]);
        assert!(lab.course.is_asking() && !lab.course.attempt.is_revealed);
    }
    assert!(
        after(
            at("predict"),
            [
                Action::Course(Studying::Forward),
                Action::Course(Studying::Forward),
                Action::Course(Studying::Forward),
                Action::Undo
            ]
        )
        .course
        .is_asking()
    );
}

#[test]
fn while_it_is_hidden_the_plots_are_the_same_whatever_the_run_does() {
    for companion in [Companion::History, Companion::Weights] {
        let figures = [0.01, 1.9, 30.0].map(|size| {
            let lab = after(
                at("predict"),
                [second_size(size), Action::Edit(Edit::View(ViewChange::Companion(companion)))],
            );
            [Plot::Path(None), Plot::Progress, Plot::Companion].map(|plot| {
                let figure = lab.with_scene(lab.style(), None, |scene| {
                    plot.draw(scene, [500.0, 400.0], Pointing::default())
                });
                figure.flatten().map(|figure| (figure.backdrop, figure.shapes, figure.summary)).unwrap()
            })
        });
        assert!(figures[0] == figures[1] && figures[0] == figures[2], "{companion:?}");
    }
}

#[test]
fn playing_says_that_it_forfeits_the_question() {
    for action in [
        Action::Transport(Transport::Toggle),
        Action::Course(Studying::Forward),
        Action::Transport(Transport::Seek(3)),
    ] {
        assert!(
            after(at("predict"), [action.clone()]).screen.notice.unwrap().text.contains("shows the answer")
        );
        assert!(
            after(at("predict"), [Action::Screen(Showing::Present(true)), action]).screen.notice.is_none()
        );
    }
}

#[test]
fn presenting_shows_nothing_of_a_rehearsal_and_keeps_its_record() {
    let lab = after(trying(at("predict"), [Attempting::Choose(0)]), [Action::Screen(Showing::Present(true))]);
    assert!(
        lab.course.is_asking() && lab.course.attempt.answer.is_none() && lab.course.progress.has_answers()
    );
    let lab = trying(after(at("reach"), [second_size(1.0)]), [Attempting::Submit]);
    let lab = after(lab, [Action::Screen(Showing::Present(true))]);
    assert!(lab.is_step_as_written() && !lab.course.attempt.is_revealed);
}

#[test]
fn a_goal_is_met_only_beside_the_settings_that_met_it() {
    let lab = trying(after(at("reach"), [second_size(1.0)]), [Attempting::Submit]);
    let lab = after(lab, [Action::Edit(Edit::Seed(4))]);
    assert!(!lab.is_verdict_outdated());
    let lab = after(lab, [second_size(0.1)]);
    assert!(lab.is_verdict_outdated());
    assert!(!trying(after(lab, [second_size(0.2)]), [Attempting::RecallAnswer]).is_verdict_outdated());

    let lab = trying(after(at("reach"), [second_size(1.0)]), [Attempting::Submit]);
    let place = lab.course.place.clone().unwrap();
    let lab = after(
        lab,
        [second_size(0.1), Action::Course(Studying::Back), Action::Course(Studying::Teach(place, None))],
    );
    assert!(lab.scenario.lanes[1].step.size() == 1.0 && !lab.is_verdict_outdated());
}

/// The gap starts at 1, and the bold lane quarters it in each of its two steps.
#[test]
fn a_handout_asks_with_the_values_and_the_figure_of_the_start() {
    let text = LESSON.replace("The bold one", "Bold, `=size[1]`").replace("Two steps only.", "From `=gap`!");
    let lesson = after(new_lab(), [opening(&text.replace("It is $1/16$.", "To `=gap`!"))])
        .course
        .place
        .unwrap()
        .lesson;
    let markup = handout(&lesson);
    let (steps, answers) = markup.split_once(">Answers</h1>").unwrap();
    assert!(steps.contains(r#""gap">1</span>!"#) && answers.contains(r#""gap">0.0625</span>!"#));
    assert!(steps.contains(r#""size[1]">1</span></li>"#) && !markup.contains("…</span>"));
    assert_eq!(steps.matches("<figure><svg").count(), 4);
}
