//! Every case in `tests/reference/`, whose answers come from an independent NumPy implementation.

use serde_json::Value;
use std::{fs, path::Path};

fn assert_matches(got: &Value, want: &Value, place: &str) {
    match want {
        Value::Object(fields) => {
            for (name, want) in fields {
                assert_matches(&got[name], want, &format!("{place}.{name}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(got.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, want) in items.iter().enumerate() {
                assert_matches(&got[index], want, &format!("{place}[{index}]"));
            }
        }
        Value::Number(want) => {
            let (got, want) = (got.as_f64().expect(place), want.as_f64().unwrap());
            let tolerance = if place.contains(".optimum.x") { 1e-6 } else { 1e-8 };
            assert!((got - want).abs() <= tolerance * (1.0 + want.abs()), "{place}: {got} against {want}");
        }
        _ => assert_eq!(got, want, "{place}"),
    }
}

fn check_folder(folder: &str, cases: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(folder);
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), cases);
    for file in files {
        let case: Value = serde_json::from_str(&fs::read_to_string(file).unwrap()).unwrap();
        let result = descent_lab::run(&case["scenario"].to_string()).unwrap();
        assert_matches(
            &serde_json::from_str(&result).unwrap(),
            &case["expected"],
            case["name"].as_str().unwrap(),
        );
    }
}

#[test]
fn core() {
    check_folder("core", 6);
}

#[test]
fn full() {
    check_folder("full", 11);
}

#[test]
fn theory() {
    check_folder("theory", 1);
}

#[test]
fn code() {
    check_folder("code", 8);
}

#[test]
fn learning() {
    check_folder("learning", 6);
}

#[test]
fn applications() {
    check_folder("applications", 3);
}
