use super::*;
use crate::admit::{open_link, open_text, open_value};
use crate::testing::*;
use serde_json::{Value, json};

fn example() -> Value {
    scenario_json(
        &json!({ "kind": "harmonic_frame", "count": 21 }),
        &[0.0, 1.0],
        60,
        lane(json!("kaczmarz"), 1.0, "cyclic"),
    )
}

fn complaint(pointer: &str, value: Value) -> String {
    let mut scenario = example();
    let (parent, field) = pointer.rsplit_once('/').unwrap();
    scenario.pointer_mut(parent).unwrap()[field] = value;
    open_value(scenario).unwrap_err()
}

#[test]
fn a_mistake_is_named_with_what_is_accepted() {
    let sgd_on = |order: &str| json!([lane(json!("sgd"), 1.0, order)]);
    let cases = [
        ("/step", json!(3), "unknown field `step`, expected one of `version`"),
        ("/version", json!(2), "from a newer Descent Lab"),
        ("/steps", json!(1e9), "steps must be a whole number from 0 to 100,000,000"),
        ("/runs", json!(10_001), "runs must be a whole number from 1 to 10,000"),
        ("/seed", json!(-1), "seed: must be a whole number from 0 to 4,294,967,295, not -1."),
        ("/start", json!([1]), "start must have 2 numbers"),
        ("/start", json!([1, 1e300]), "start[1] is 10³⁰⁰"),
        ("/problem/count", json!(2), "problem.count must be a whole number from 3 to 100,000, not 2."),
        ("/problem/kind", json!("frame"), "problem.kind: `frame` is not one of mean, "),
        ("/problem", table("logistic", json!([[1, 2]]), json!([0])), "problem.targets[0] must be 1 or -1"),
        (
            "/problem",
            table("squared", json!([[1, 2], [1]]), json!([0, 0])),
            "problem.rows[1] must have 2 numbers",
        ),
        ("/problem", table("squared", json!([]), json!([])), "problem.rows must have from 1 to 100,000 rows"),
        ("/problem", table("softmax", json!([[1]]), json!([20])), "the limit is 20 classes"),
        ("/problem", table("squared", json!([vec![1; 201]]), json!([0])), "from 1 to 200 columns"),
        (
            "/problem",
            json!({ "kind": "regression", "count": 1e5, "features": 200 }),
            "the limit is 10,000,000",
        ),
        ("/lanes", json!(vec![example()["lanes"][0].clone(); 7]), "lanes must have from 1 to 6 lanes"),
        ("/lanes", sgd_on("greedy"), "lanes[0].order: Greedy selection is for Kaczmarz only."),
        ("/lanes/0/method/batch", json!(2), "lanes[0].method.batch: unknown field `batch`"),
        ("/lanes/0/method", json!("sgd"), "lanes[0].method: must be an object whose field `kind`"),
        ("/lanes/0/step/size", json!(0), "lanes[0].step.size must be a finite number above 0, not 0."),
        ("/lanes/0/step/size", json!(null), "lanes[0].step.size: must be a finite number, not null."),
        (
            "/lanes/0/order",
            json!({ "kind": "listed", "indices": [21] }),
            "indices[0] must be an example from 0 to 20",
        ),
    ];
    for (pointer, value, expected) in cases {
        let complaint = complaint(pointer, value);
        assert!(complaint.contains(expected), "{complaint}");
    }
    let points =
        json!({ "kind": "classification", "loss": "logistic", "count": 2500, "features": 2, "overlap": 1 });
    let much_measuring = scenario_json(&points, &[], 10_000, lane(json!("sgd"), 0.1, "uniform"));
    assert!(open_value(with(much_measuring, json!({ "runs": 1e4 }))).unwrap_err().contains("the work limit"));
    let too_much = open_value(with(example(), json!({ "steps": 1e8, "runs": 1e4 }))).unwrap_err();
    assert!(too_much.contains("the work limit is 2×10¹¹"), "{too_much}");
}

#[test]
fn a_value_of_the_wrong_type_is_named_in_the_words_of_the_format() {
    let listed = json!({ "indices": [0, 1.5], "kind": "listed" });
    let cases = [
        (
            "/problem",
            table("squared", json!([[1, 2], [3, 4], [5, "6"]]), json!([0, 0, 0])),
            "problem.rows[2][1]: must be a finite number, not \"6\".",
        ),
        ("/problem/kind", json!(3), "problem.kind: must be a name in quotes, not 3."),
        ("/problem/count", json!("21"), "problem.count: must be a whole number, 0 or more, not \"21\"."),
        ("/problem", json!({ "kind": "mean" }), "problem: missing field `values`."),
        ("/start", json!({}), "start: must be an array, not an object."),
        ("/lanes", json!([[]]), "lanes[0]: must be an object, not an array."),
        ("/lanes/0/label", json!(1), "lanes[0].label: must be text in quotes, not 1."),
        ("/lanes/0/average", json!(true), "lanes[0].average: must be a name in quotes, not true."),
        (
            "/lanes/0/average",
            json!({ "kind": "uniform" }),
            "lanes[0].average: must be a name in quotes, not an object.",
        ),
        (
            "/lanes/0/method",
            json!({ "kind": "sag", "table": "one" }),
            "lanes[0].method.table: `one` is not one of start, zero.",
        ),
        (
            "/lanes/0/step",
            json!({ "size": 1 }),
            "lanes[0].step: must be an object whose field `kind` is a name in quotes.",
        ),
        (
            "/lanes/0/order",
            listed,
            "lanes[0].order.indices[1]: must be a whole number from 0 to 4,294,967,295, not 1.5.",
        ),
        ("/view", json!([]), "view: must be an object, not an array."),
        ("/view", json!({ "log_y": 1 }), "view.log_y: must be true or false, not 1."),
        ("/view", json!({ "slice": [0, 1, 2] }), "view.slice: must have 2 numbers."),
    ];
    for (pointer, value, expected) in cases {
        assert_eq!(complaint(pointer, value), expected);
    }
}

#[test]
fn a_message_clips_what_it_quotes() {
    let long = "x".repeat(100_000);
    for pointer in ["/steps", "/problem/kind", &format!("/lanes/0/step/{long}")] {
        assert!(complaint(pointer, json!(long)).len() < 1000);
    }
}

#[test]
fn fields_may_come_in_any_order_and_whole_numbers_in_any_form() {
    let plain = r#"{"version": 1, "problem": {"kind": "harmonic_frame", "count": 21, "data_seed": 0},
        "steps": 1000000, "seed": 7, "runs": 2, "view": {"at": 60, "slice": [1, 0], "focus": 0},
        "lanes": [{"method": {"kind": "sgd", "batch": 2}, "dropout": 1,
            "step": {"kind": "epochs", "size": 1, "length": 10}, "order": {"kind": "listed", "indices": [3]}}]}"#;
    let unusual = r#"{"problem": {"count": 21.0, "data_seed": -0.0, "kind": "harmonic_frame"},
        "steps": 1e6, "seed": 7.0, "runs": 2e0, "view": {"at": 6e1, "slice": [1.0, 0.0], "focus": 0.0},
        "lanes": [{"method": {"batch": 2.0, "kind": "sgd"}, "dropout": 1.0,
            "step": {"size": 1, "kind": "epochs", "length": 1e1}, "order": {"indices": [3.0], "kind": "listed"}}],
        "version": 1.0}"#;
    assert_eq!(open_text(unusual).unwrap(), open_text(plain).unwrap());
}

#[test]
fn dropout_may_be_written_in_the_lane_or_its_method() {
    let open = |lane: Value| open_value(with(example(), json!({ "lanes": [lane] }))).unwrap();
    let in_lane = open(with(lane(json!("sgd"), 1.0, "uniform"), json!({ "dropout": 1 })));
    assert_eq!(in_lane, open(lane(json!({ "kind": "sgd", "dropout": 1 }), 1.0, "uniform")));
}

#[test]
fn a_scenario_survives_a_file_and_a_link() {
    let scenario =
        open_value(with(example(), json!({ "start": [0.1 + 0.2, -1e-300], "view": { "overlay": true } })))
            .unwrap();
    assert_eq!(open_text(&scenario.to_json().to_string()).unwrap(), scenario);
    assert_eq!(open_link(&link::encode(&scenario).unwrap()).unwrap(), scenario);
}

#[test]
fn a_small_table_has_a_link_whatever_its_network() {
    let problem = with(random_table(1, "logistic", 100, 2), json!({ "hidden": [16, 16] }));
    let lanes = [lane(json!("sgd"), 0.1, "uniform")];
    let scenario =
        open_value(json!({ "version": 1, "problem": problem, "steps": 10, "lanes": lanes })).unwrap();
    assert_eq!(open_link(&link::encode(&scenario).unwrap()).unwrap(), scenario);
}

#[test]
fn a_link_cut_off_anywhere_is_refused() {
    let link = link::encode(&open_value(example()).unwrap()).unwrap();
    assert!((0..link.len()).all(|length| open_link(&link[..length]).is_err()));
}

#[test]
fn a_link_may_not_unpack_hugely() {
    use base64::Engine;
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 20_000_000], 6);
    let link = format!("s={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed));
    assert!(open_link(&link).unwrap_err().contains("limit of 1 MB"));
}
