use super::*;
use crate::base::pace::finish;
use crate::lab::tests::showing;
use crate::plot::Plot;
use crate::plot::tests::{assert_legible, ensemble_hiding, every_scene, lettering};
use crate::testing::*;
use serde_json::{Value, json};

#[test]
fn every_scene_makes_a_legible_slide_of_all_its_plots() {
    for (name, lab) in every_scene() {
        let checked = lab.with_scene(PAGE_STYLE, None, |scene| {
            let slide = Page::slide(scene, "Subject", &lab.lane_captions());
            assert_eq!(9.0 * slide.size[0], 16.0 * slide.size[1]);
            assert_legible(&slide.shapes, slide.size, &name);
            roxmltree::Document::parse(&slide.svg()).unwrap();
            let texts = lettering(&slide.shapes);
            for plot in Plot::all(scene) {
                let start: String =
                    plot.title(scene).chars().take_while(|&letter| letter != ':').take(6).collect();
                assert!(texts.iter().any(|(text, _)| text.starts_with(&start)), "{plot:?} of {name}");
                let page = Page::new(plot, scene, "Subject", &lab.lane_captions()).unwrap();
                assert_legible(&page.shapes, page.size, &name);
            }
        });
        assert!(checked.is_some());
    }
}

#[test]
fn a_saved_legend_leaves_out_what_is_hidden() {
    let lab = ensemble_hiding(json!(["median"]));
    let svg =
        lab.with_scene(PAGE_STYLE, None, |scene| Page::new(Plot::Progress, scene, "", &[]).unwrap().svg());
    let svg = svg.unwrap();
    assert!(svg.contains("bound on the expectation") && !svg.contains("median"));
}

#[test]
fn data_is_saved_with_its_names_guarded() {
    let csv_of = |problem: Value| {
        let lab = showing(scenario_json(&problem, &[], 1, lane(json!("gd"), 0.1, "uniform")));
        finish(data_csv(&lab.engine.shown().unwrap().problem))
    };
    let plain = table("logistic", json!([[0.1, -2], [3, 4]]), json!([1, -1]));
    assert_eq!(csv_of(plain.clone()).unwrap(), "a1,a2,b\r\n0.1,-2.0,1.0\r\n3.0,4.0,-1.0\r\n");
    let named =
        with(plain, json!({ "intercept": true, "names": ["=A1", "b,\"c", "t"], "classes": ["no", "@yes"] }));
    assert_eq!(
        csv_of(named).unwrap(),
        "\"'=A1\",\"b,\"\"c\",\"t\"\r\n0.1,-2.0,\"'@yes\"\r\n3.0,4.0,\"no\"\r\n"
    );
    assert_eq!(csv_of(json!({ "kind": "noisy_quadratic", "condition": 2 })), None);
}

/// Halving the distance to the mean 3 of 1, 2 and 6 goes 8, 4, 2, and all runs of gradient descent are alike.
#[test]
fn the_iterates_come_with_the_plotted_quantity_and_its_ensemble() {
    let lane = json!({ "method": { "kind": "gd" }, "step": { "kind": "constant", "size": 0.5 } });
    let lab = showing(
        json!({ "version": 1, "problem": { "kind": "mean", "values": [1, 2, 6] }, "start": [11],
        "steps": 2, "runs": 3, "lanes": [lane], "view": { "quantity": "distance", "hidden": ["band", "mean"] } }),
    );
    let csv = finish(
        lab.with_scene(lab.style(), None, NumberTable::of_iterates)
            .unwrap()
            .csv(&lab.engine.shown().unwrap().problem),
    );
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').skip(6).collect()).collect();
    assert_eq!(rows[0], ["\"Distance to the optimum\"", "\"Distance to the optimum: median\""]);
    for (row, distance) in rows[1..].iter().zip([8.0, 4.0, 2.0]) {
        assert!(row.iter().all(|cell| (cell.parse::<f64>().unwrap() - distance).abs() < 1e-12), "{row:?}");
    }
}
