use crate::base::pace::finish;
use crate::code::Section;
use crate::lab::tests::{after, new_lab, showing, texts};
use crate::lab::*;
use crate::lesson::{Answer, Lesson};
use crate::plot::{Plot, Pointing};
use crate::scenario::{Change, Code, MethodSpec};
use crate::service::verdict;
use crate::testing::*;
use serde_json::json;

const LESSON: &str = include_str!("../../../tests/saved/lesson-code-2.md");

fn typing(step: &str) -> Action {
    Action::Code(Coding::Type(Section::Step, step.into()))
}

fn bowl() -> Lab {
    let problem = json!({ "kind": "noisy_quadratic", "condition": 1 });
    let lab = showing(scenario_json(&problem, &[8.0, 4.0], 100, lane(json!("gd"), 0.5, "uniform")));
    after(lab, [Action::Transport(Transport::End), Action::Code(Coding::Open(0))])
}

fn first_step(lab: &Lab) -> Vec<f64> {
    lab.engine.lanes[0].trace.result().iterate(1).to_vec()
}

#[test]
fn opening_the_editor_changes_nothing_and_typing_is_one_change() {
    let lab = bowl();
    assert_eq!(&**lab.listing().unwrap().code.source(Section::Step), "g = grad(x)\nx = x - alpha*g");
    assert_eq!(lab.scenario.lanes[0].method, MethodSpec::GD);
    let lab = after(lab, ["x = x", "x = x/", "x = x/4"].map(typing));
    assert_eq!((first_step(&lab), lab.lane_names()), (vec![2.0, 1.0], vec!["Your rule".into()]));
    assert_eq!(after(lab, [Action::Undo]).scenario.lanes[0].method, MethodSpec::GD);
}

#[test]
fn a_mistake_keeps_the_text_and_the_last_good_run() {
    for bad in ["x = x^2", "x = x[5]", "while True: pass"] {
        let lab = after(
            bowl(),
            [typing("x = x/4"), typing(bad), Action::Code(Coding::Close), Action::Code(Coding::Open(0))],
        );
        let listing = lab.listing().unwrap();
        assert_eq!((&**listing.code.source(Section::Step), listing.mistake.unwrap().line), (bad, 1));
        assert_eq!(first_step(&lab), [2.0, 1.0]);
    }
    let late = after(bowl(), [typing("x = x/4\ny = x[k]")]);
    assert_eq!(
        (late.listing().unwrap().mistake.unwrap().line, late.engine.lanes[0].trace.result().len()),
        (2, 3)
    );
}

#[test]
fn the_variables_are_those_of_the_paused_step() {
    let mut lab = bowl();
    lab.playhead.rest_at(2.0);
    let lab = crate::lab::tests::settled(lab);
    let watch = lab.engine.watch.result();
    let rows: Vec<_> =
        watch.as_ref().unwrap().variables.iter().map(|row| [&row.name, &row.before, &row.after]).collect();
    assert_eq!(rows, [["x", "(2, 1)", "(1, 0.5)"], ["g", "(4, 2)", "(2, 1)"]]);
}

#[test]
fn a_cut_starts_at_the_paused_step_and_is_marked_and_linked() {
    let mut lab = bowl();
    assert_eq!(lab.step_to_cut_at(0), None);
    lab.playhead.rest_at(2.0);
    let lab = after(lab, [Action::Experiment(Experimenting::Cut(0))]);
    assert_eq!(lab.scenario.lanes[0].changes, [Change { at: 2, size: 0.05 }]);
    assert_close(&lab.engine.lanes[0].trace.result().x[2..8], &[4.0, 2.0, 2.0, 1.0, 1.9, 0.95], 1e-15);
    for plot in [Plot::Progress, Plot::Path(Some(0))] {
        assert!(texts(&lab, plot, Pointing::default()).contains(&"α\u{a0}=\u{a0}0.05".into()));
    }
    let linked = after(new_lab(), [follow(&lab.fragment().unwrap()).unwrap()]);
    assert_eq!(linked.scenario.lanes, lab.scenario.lanes);
    assert_eq!(
        after(lab, [Action::Experiment(Experimenting::Cut(0))]).scenario.lanes[0].changes,
        [Change { at: 2, size: 0.005 }]
    );
}

fn remark(step: &str) -> (bool, String) {
    let lesson = Lesson::read(LESSON).unwrap();
    let verdict = finish(verdict(&lesson.steps[0], &Answer::Code(Code::new("", step))));
    (verdict.is_right, verdict.remark.unwrap())
}

#[test]
fn a_rule_is_right_however_it_is_written() {
    for step in
        ["x = x - alpha*grad(x)", "for j in range(n):\n    g = grad(x, j)/n + (g if j else 0)\nx -= g*alpha"]
    {
        assert!(remark(step).0, "{step}");
    }
    let (is_right, wasteful) = remark("x = x - alpha*(grad(x) + grad(x))/2");
    assert!(is_right && wasteful.ends_with("It spends 40 evaluations where 20 would do."), "{wasteful}");
}

#[test]
fn a_wrong_rule_is_told_where_it_first_parts() {
    // f = ‖x‖²/4, so from (8, 4) with α = 1 each step halves x.
    let cases = [
        ("x = x + alpha*grad(x)", "It first differs after step 1, where x is (12, 6) and should be (4, 2)."),
        (
            "x = x - alpha*grad(x)/(k + 1)",
            "It first differs after step 2, where x is (3, 1.5) and should be (2, 1).",
        ),
        ("x = x - 1.0001*alpha*grad(x)", "where x[0] is 3.9996 and should be 4."),
        ("x = x - grad(x)", "not on a second problem, with n = 11, d = 3"),
        ("x = x/2", "not on a second problem"),
        ("x = ...", "At line 1, column 5: Fill in"),
        ("x = x -", "At line 1"),
    ];
    for (step, words) in cases {
        let (is_right, remark) = remark(step);
        assert!(!is_right && remark.contains(words), "{step}: {remark}");
    }
}

#[test]
fn an_exercise_adds_its_lane_to_one_step_and_brings_the_answer_back() {
    let lesson = Rc::new(Lesson::read(LESSON).unwrap());
    assert_eq!([0, 1].map(|step| lesson.steps[step].scenario.lanes.len()), [2, 1]);
    let own = "x -= alpha*grad(x)";
    let lab = after(
        new_lab(),
        [Action::Course(Studying::OpenLesson(lesson)), typing(own), Action::Attempt(Attempting::Submit)],
    );
    assert!(lab.course.attempt.is_revealed);
    let lab = after(lab, [Action::Course(Studying::Forward), Action::Course(Studying::Back)]);
    assert_eq!(&**lab.scenario.lanes[1].method.code().unwrap().source(Section::Step), own);
    assert!(lab.course.attempt.verdict.unwrap().is_right);
}

#[test]
fn a_mistake_in_an_exercises_code_names_its_line_of_the_file() {
    let line = LESSON.lines().position(|line| line == "x = x - alpha*grad(x)").unwrap() + 1;
    assert_eq!(Lesson::read(&LESSON.replace("alpha*grad(x)", "alpha^2")).unwrap_err().line, line);
}
