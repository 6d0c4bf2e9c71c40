//! Links and files that were saved with any release must open for ever, with the same iterates to the bit.

use super::*;
use crate::lab::tests::{after, new_lab};
use crate::lab::{follow, open_file};

fn saved() -> Vec<Value> {
    let files = [
        include_str!("../../tests/saved/version-1.json"),
        include_str!("../../tests/saved/code-2.json"),
        include_str!("../../tests/saved/applications-2.json"),
        include_str!("../../tests/saved/learning-3.json"),
    ];
    files.into_iter().flat_map(|text| serde_json::from_str::<Vec<Value>>(text).unwrap()).collect()
}

fn bits(numbers: &[f64]) -> Vec<u64> {
    numbers.iter().map(|number| number.to_bits()).collect()
}

fn assert_iterates(action: crate::lab::Action, want: &Value) {
    let lab = after(new_lab(), [action]);
    assert_eq!(lab.engine.lanes.len(), want.as_array().unwrap().len());
    for (jobs, want) in lab.engine.lanes.iter().zip(want.as_array().unwrap()) {
        let trace = jobs.trace.result();
        let got = [1, trace.len() / 2, trace.len() - 1].map(|record| trace.iterate(record)).concat();
        let want: Vec<f64> = serde_json::from_value(want.clone()).unwrap();
        assert_eq!(bits(&got), bits(&want), "{got:?} against {want:?}");
    }
}

#[test]
fn saved_links_and_files_give_the_same_iterates() {
    let saved = saved();
    assert!(saved.len() >= 24);
    for case in &saved {
        assert_iterates(follow(case["link"].as_str().unwrap()).unwrap(), &case["iterates"]);
        assert_iterates(opened(case["file"].to_string().as_bytes()).unwrap(), &case["iterates"]);
    }
}

#[test]
fn a_saved_file_is_written_back_as_it_was() {
    for case in &saved() {
        let scenario = crate::admit::open_value(case["file"].clone()).unwrap();
        assert_eq!(scenario.to_json().to_string(), case["file"].to_string());
    }
}

#[test]
fn a_saved_lesson_opens_whole_even_as_utf16() {
    let text = include_str!("../../tests/saved/lesson-1.json");
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, format!("\u{feff}{text}").as_bytes()] {
        let lab = after(new_lab(), [opened(bytes).unwrap()]);
        let (lesson, saved) =
            (lab.course.place.unwrap().lesson, serde_json::from_str::<Value>(text).unwrap());
        assert_eq!(
            (lesson.title.text(), lesson.summary.text(), lesson.steps.len()),
            ("Größen".into(), "Two steps".into(), 2)
        );
        for (step, saved) in lesson.steps.iter().zip(saved["steps"].as_array().unwrap()) {
            let task = step.task.as_ref().map(|task| [task.question.text(), task.explanation.text()]);
            assert_eq!(
                json!(task),
                saved.get("question").map_or(Value::Null, |question| json!([question, saved["answer"]]))
            );
            assert_eq!(
                [json!(step.caption.text()), json!(step.controls)],
                [saved["text"].clone(), saved["controls"].clone()]
            );
            assert_eq!(step.scenario.to_json(), saved["scenario"]);
        }
    }
}
