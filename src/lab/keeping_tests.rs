//! Nothing typed is lost: drafts, experiments, code, estimates and progress.

use super::course::tests::{LESSON, PROGRESS, at, opening, second_size, trying};
use super::tests::{after, new_lab};
use super::*;
use crate::code::Section;
use crate::lesson::{Answer, Progress, Trend, built_in};
use crate::scenario::parse_json;
use crate::testing::handout;
use serde_json::json;

fn writing(lab: Lab, changes: impl IntoIterator<Item = Drafting>) -> Lab {
    after(lab, changes.into_iter().map(Action::Write))
}

/// The text, with the caret before the given words.
fn typed(text: &str, at: &str) -> Drafting {
    Drafting::Type(text.into(), text.find(at).unwrap())
}

fn editing_lesson() -> Lab {
    writing(new_lab(), [Drafting::Open, typed(LESSON, "Twenty")])
}

fn start_from(number: usize) -> Drafting {
    Drafting::StartFrom(built_in()[number].lesson().clone())
}

/// A new tab, with what the browser has stored. With `visit`, it is at the same address.
fn reopened(lab: &Lab, is_reloaded: bool) -> Lab {
    let through_json =
        |entry| serde_json::from_value::<Shelved>(serde_json::to_value(entry).unwrap()).unwrap();
    let recalled = lab
        .authoring
        .shelf
        .to_keep()
        .into_iter()
        .map(|entry| Drafting::Recall(entry.id, Some(through_json(entry))));
    let progress = Progress::from_stored(lab.course.progress.to_json()).unwrap();
    let fresh =
        Lab::new(Surroundings { tab: lab.surroundings.tab + 1, ..lab.surroundings }, Compute::default());
    let fresh = after(writing(fresh, recalled), [Action::Course(Studying::SetProgress(Rc::new(progress)))]);
    let visit: Visit = serde_json::from_value(serde_json::to_value(lab.visit(true)).unwrap()).unwrap();
    after(fresh, visit.actions(&lab.fragment().unwrap()).unwrap().into_iter().filter(|_| is_reloaded))
}

fn texts_on_shelf(lab: &Lab) -> Vec<&str> {
    lab.authoring.shelf.entries().iter().map(|entry| &*entry.text).collect()
}

#[test]
fn undo_takes_back_a_word_or_a_button_and_redo_returns_it() {
    let mut lab = writing(new_lab(), [Drafting::Open, Drafting::AddStep]);
    let added = lab.authoring.draft.text.to_string();
    for tail in ["o", "one", "one t", "one two"] {
        lab = writing(lab, [Drafting::Type(format!("{added}{tail}").into(), 0)]);
    }
    let mut seen = vec![];
    for change in
        [Drafting::Undo, Drafting::Undo, Drafting::Undo, Drafting::Redo, Drafting::Redo, Drafting::Redo]
    {
        lab = writing(lab, [change]);
        seen.push(lab.authoring.draft.text.replace(&added, "step "));
    }
    assert_eq!(seen, ["step one", "step ", "", "step ", "step one", "step one two"]);
}

#[test]
fn starting_from_another_lesson_twice_keeps_the_draft_through_a_reload() {
    let lab = reopened(&writing(editing_lesson(), [start_from(0), start_from(1)]), true);
    assert!(lab.screen.is_writing && lab.authoring.draft.text == built_in()[1].lesson().source);
    assert_eq!(texts_on_shelf(&lab)[1..], [&*built_in()[0].lesson().source, LESSON]);
    let id = lab.authoring.shelf.entries()[2].id;
    let lab = writing(lab, [Drafting::Switch(id), Drafting::Delete(id)]);
    assert!(
        lab.authoring.draft.text.is_empty()
            && lab.course.place.is_none()
            && lab.authoring.shelf.entries().len() == 2
    );
    assert_eq!(&*writing(lab, [Drafting::Undo]).authoring.draft.text, LESSON);
}

#[test]
fn a_reload_keeps_a_draft_with_a_mistake_and_makes_no_second_one() {
    let faulty = LESSON.replace("lane: 2", "lane: 3");
    let lab = reopened(&writing(editing_lesson(), [typed(&faulty, "Twenty")]), true);
    assert_eq!((&*lab.authoring.draft.text, texts_on_shelf(&lab)), (&*faulty, vec![&*faulty]));
}

#[test]
fn a_lesson_from_a_link_is_there_on_the_next_visit_and_replaces_no_draft() {
    let link = |text: &str| follow(&after(new_lab(), [opening(text)]).fragment().unwrap()).unwrap();
    let [second, third] = ["Forty", "Sixty"].map(|word| LESSON.replace("Twenty", word));
    let lab = after(editing_lesson(), [link(&second), link(&third)]);
    assert_eq!(texts_on_shelf(&reopened(&lab, false)), [&third, LESSON]);
}

#[test]
fn no_other_lesson_stands_beside_the_editor() {
    let lab = after(editing_lesson(), [follow("lesson=svrg").unwrap()]);
    assert!(!lab.screen.is_writing && &*lab.authoring.draft.text == LESSON);
    let lab = writing(lab, [Drafting::Open]);
    assert!(lab.drafted_place().is_some());
    assert!(after(lab, [Action::Undo]).course.place.is_none());
    assert!(writing(at("predict"), [Drafting::Open]).course.place.is_none());
}

#[test]
fn an_experiment_outlasts_a_move_of_the_caret() {
    let size = |lab: &Lab| lab.scenario.lanes[1].step.size();
    let in_preview = writing(after(editing_lesson(), [second_size(0.3)]), [typed(LESSON, "Two steps")]);
    assert_eq!(size(&in_preview), 0.5);
    assert_eq!(size(&writing(in_preview, [typed(LESSON, "Twenty")])), 0.3);

    let in_lab = after(editing_lesson(), [Action::Course(Studying::LeaveLesson), second_size(0.3)]);
    let in_lab = writing(in_lab, [typed(LESSON, "Two steps"), Drafting::Recapture]);
    let sizes = in_lab
        .authoring
        .draft
        .lesson
        .as_ref()
        .unwrap()
        .steps
        .iter()
        .map(|step| step.scenario.lanes[1].step.size());
    assert_eq!(sizes.collect::<Vec<_>>(), [0.5, 0.3, 0.5, 0.1]);
}

#[test]
fn a_comment_is_shown_nowhere_and_renames_nothing() {
    let commented = LESSON
        .replace("# Größen", "<!-- secret -->\n\n# Größen")
        .replace("## Sketch\n", "## Sketch <!-- secret -->\n\n<!-- secret\n\nsecret -->\n")
        .replace("Twenty steps.", "Twenty <!-- secret --> steps. `<!-- code -->`");
    let lesson = after(new_lab(), [opening(&commented)]).course.place.unwrap().lesson;
    let (step, handout) = (&lesson.steps[2], handout(&lesson));
    assert!(!handout.contains("secret") && handout.contains("&lt;!-- code --&gt;"));
    assert_eq!((step.heading.text().trim(), &*step.name), ("Sketch", "sketch-secret"));
    assert!(step.caption.text().starts_with("Twenty"));
}

fn typing(step: &str) -> Action {
    Action::Code(Coding::Type(Section::Step, step.into()))
}

fn code_on_screen(lab: &Lab) -> String {
    lab.listing().unwrap().code.source(Section::Step).to_string()
}

#[test]
fn unchecked_work_outlasts_a_turn_of_the_page_and_the_browser() {
    let returned = |lab: Lab| {
        let place = lab.course.place.clone().unwrap();
        after(
            reopened(&after(lab, [Action::Course(Studying::LeaveLesson)]), false),
            [Action::Course(Studying::Teach(place, None))],
        )
    };
    let lab = returned(trying(at("estimate"), [Attempting::Type("1/1".into())]));
    assert!(
        lab.course.attempt.typed == "1/1" && lab.course.is_asking() && !lab.course.progress.has_answers()
    );
    let lab = returned(trying(at("sketch"), [Attempting::Pick(Trend::Rising)]));
    assert_eq!(lab.course.attempt.sketch.trend(), Some(Trend::Rising));
    for text in ["x = x/2", "x = x/("] {
        let lab = returned(after(
            new_lab(),
            [opening(include_str!("../../tests/saved/lesson-code-2.md")), typing(text)],
        ));
        assert_eq!(code_on_screen(&lab), text);
        assert_ne!(code_on_screen(&returned(after(lab, [Action::Course(Studying::RestoreStep)]))), text);
    }
}

fn with_own_rule(texts: &[&str]) -> Lab {
    after(new_lab(), [Action::Code(Coding::Open(0))].into_iter().chain(texts.iter().map(|text| typing(text))))
}

#[test]
fn code_with_a_mistake_outlasts_a_reload_and_undo() {
    for bad in ["x = x/(", "x = x[5]"] {
        let lab = reopened(&with_own_rule(&["x = x/2", bad]), true);
        assert!(code_on_screen(&lab) == bad && lab.listing().unwrap().mistake.is_some());
        assert!(lab.unfinished_code().unwrap().contains("method 1 has a mistake at line 1"));
        assert_eq!(code_on_screen(&after(lab, [Action::Undo, Action::Redo])), bad);
    }
}

#[test]
fn a_typed_rule_goes_along_to_the_next_problem_and_to_a_table() {
    let choose = |name: &str| {
        Action::Experiment(Experimenting::ChooseProblem(
            catalog::problems().iter().position(|entry| entry.name == name).unwrap(),
        ))
    };
    let rule = "i = draw()\nx = x - alpha*(A[i] @ x - b[i])*A[i]";
    let lab = after(with_own_rule(&[rule]), [choose("Regression")]);
    assert!(lab.scenario.lanes.len() == 3 && lab.scenario.lanes[2].method.code().is_some());
    let lab = after(lab, [choose("Saddle")]);
    assert!(code_on_screen(&lab) == rule && lab.listing().unwrap().mistake.is_some());
    let lab = after(lab, [opening("a,b\n1,2\n2,3.5\n3,5.5\n")]);
    assert_eq!(
        (lab.scenario.lanes.len(), code_on_screen(&lab), lab.unfinished_code()),
        (3, rule.into(), None)
    );
    let gaps = lab.engine.lanes[2].trace.result().gap.clone();
    assert!(gaps[gaps.len() - 1] < 0.1 * gaps[0]);
}

#[test]
fn a_record_that_cannot_be_read_is_kept_and_costs_no_other() {
    let stored = json!({ "version": 1, "last": ["svrg", "a"], "from_the_future": [1], "progress": {
        "odd": 7,
        "svrg": { "a": { "answer": { "choice": 1 }, "tries": 2 }, "b": { "answer": { "essay": [2, 1] } }, "c": [] } } });
    let mut progress = Progress::from_stored(stored.clone()).unwrap();
    assert_eq!(progress.record("svrg", "a").unwrap().answer, Some(Answer::Choice(1)));
    assert!(progress.unread_remark().unwrap().starts_with("3 records"));
    progress.record_mut("svrg", "b");
    assert_eq!(progress.to_json(), stored);
    progress.record_mut("svrg", "b").answer = Some(Answer::Choice(0));
    let again = Progress::from_stored(progress.to_json()).unwrap().to_json();
    assert_eq!(again["progress"]["svrg"]["b"]["unread"], stored["progress"]["svrg"]["b"]);
}

#[test]
fn an_earlier_release_only_fills_gaps() {
    let mut own = Progress::clone(&trying(at("predict"), [Attempting::Choose(1)]).course.progress);
    own.fill_from(Progress::from_json(parse_json(PROGRESS).unwrap()).unwrap());
    let answers = ["predict", "estimate"]
        .map(|step| own.record("own: Größen und \\alpha", step).unwrap().answer.clone());
    assert_eq!(answers, [Answer::Choice(1), Answer::Estimate(0.5)].map(Some));
}

#[test]
fn taking_a_file_for_ones_own_progress_asks_first_and_can_be_undone() {
    let lab = trying(at("predict"), [Attempting::Choose(1)]);
    let own = lab.course.progress.progress.clone();
    let lab = after(lab, [opening(PROGRESS), Action::Course(Studying::ProposeAdoption)]);
    let Notice { text, offers } = lab.screen.notice.clone().unwrap();
    assert!(
        text.contains("put 4 of the file's")
            && text.contains("replace 1 of yours")
            && lab.course.progress.progress == own
    );
    let lab = after(lab, [offers[0].1.clone()]);
    let merged = lab.course.progress.progress.clone();
    let lab = after(lab, [Action::Undo]);
    assert!(merged != own && lab.course.progress.progress == own);
    assert_eq!(after(lab, [Action::Redo]).course.progress.progress, merged);
}

#[test]
fn the_saved_shelf_and_progress_of_version_three_open_whole() {
    let saved = parse_json(include_str!("../../tests/saved/storage-3.json")).unwrap();
    let entry: Shelved = serde_json::from_value(saved["descent-lab.shelf.4294967297"].clone()).unwrap();
    assert_eq!((entry.title(), entry.is_draft, entry.reading().is_err()), ("Week 1", true, true));
    let progress = Progress::from_stored(saved["descent-lab.progress-3"].clone()).unwrap();
    let unchecked = &progress.record("own: Week 1", "first").unwrap().unchecked;
    assert_eq!(
        (&*unchecked.typed, &**unchecked.code.as_ref().unwrap().source(Section::Step)),
        ("1/", "x = (")
    );
    assert_eq!(unchecked.sketch.as_ref().unwrap().points(), [[0.0, 0.5]]);
}
