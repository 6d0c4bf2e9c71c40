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
        ("/lanes", json!(vec![example()["lanes"][0].clone(); 5]), "lanes must have from 1 to 4 lanes"),
        ("/lanes", sgd_on("greedy"), "lanes[0].order: The greedy order is for Kaczmarz only."),
        ("/lanes/0/method/batch", json!(2), "lanes[0].method.batch: unknown field `batch`"),
        ("/lanes/0/method", json!("sgd"), "lanes[0].method: must be an object whose field `kind`"),
        ("/lanes/0/step/size", json!(0), "lanes[0].step.size must be a finite number above 0, not 0."),
        ("/lanes/0/step/size", json!(null), "lanes[0].step.size: must be a finite number, not null."),
        (
            "/lanes/0/order",
            json!({ "kind": "listed", "indices": [21] }),
            "indices[0] must be a row from 0 to 20",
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

#[test]
fn a_syntax_error_points_at_its_place() {
    let cases = [
        ("x^2 + * y", "a number, x, y, a function or “(” at character 7: x^2 + ▸* y"),
        ("sin(x", "“)” at character 6: sin(x▸"),
        ("2 + foo(x)", "sqrt and abs at character 5: 2 + ▸foo(x)"),
        ("sin x", "“(” at character 5: sin ▸x"),
        ("x) + 1", "an operator at character 2: x▸) + 1"),
        ("", "at character 1: ▸"),
        (&"x+".repeat(200), "at most 300 characters"),
        (&format!("{}x{}", "(".repeat(21), ")".repeat(21)), "at most 20 deep"),
    ];
    for (text, expected) in cases {
        let complaint = formula::parse(text).unwrap_err();
        assert!(complaint.contains(expected), "{complaint}");
    }
}
