//! Pins, the map, the surface, the budget and the search.

use super::search::Query;
use super::tests::{after, new_lab, showing, texts};
use super::*;
use crate::base::pace::finish;
use crate::export::NumberTable;
use crate::plot::{Figure, Plot, Pointing, Shape};
use crate::run::map_nodes;
use crate::scenario::{Against, Group, link};
use crate::testing::*;
use crate::theory::MomentumRates;
use serde_json::{Value, json};

fn valley(noise: f64) -> Value {
    json!({ "kind": "noisy_quadratic", "condition": 16, "rotation": 30, "noise": noise })
}

fn viewing(problem: &Value, steps: u64, lane: Value, view: Value) -> Lab {
    showing(with(scenario_json(problem, &[], steps, lane), json!({ "view": view })))
}

fn figure(lab: &Lab, plot: Plot) -> Figure {
    lab.with_scene(lab.style(), None, |scene| plot.draw(scene, [400.0, 450.0], Pointing::default()))
        .unwrap()
        .unwrap()
}

fn set(field: &'static str, value: f64) -> Action {
    Action::Edit(Edit::Set { group: Group::Problem, field, value })
}

const PIN: Action = Action::Experiment(Experimenting::Pin);

#[test]
fn a_pin_keeps_its_curve_and_the_axes_across_a_change_of_noise_and_through_a_link() {
    let lab = viewing(&valley(0.3), 80, lane(json!("sgd"), 0.5, "uniform"), json!({}));
    let (before, gaps) = (figure(&lab, Plot::Progress).frame, lab.engine.lanes[0].trace.result().gap.clone());
    let lab = after(lab, [PIN, set("noise", 0.01)]);
    let linked = after(new_lab(), [follow(&link::encode(&lab.scenario).unwrap()).unwrap()]);
    for lab in [&lab, &linked] {
        let held = figure(lab, Plot::Progress).frame;
        assert_close(
            &[held.y.low, held.y.high, held.x.high],
            &[before.y.low, before.y.high, before.x.high],
            1e-8,
        );
        assert!(texts(lab, Plot::Progress, Pointing::default()).contains(&"noise 0.3".into()));
        assert_eq!(
            lab.with_scene(lab.style(), None, |scene| scene.pins[0].lanes[0].trace.gap.clone()).unwrap(),
            gaps
        );
    }
    let csv = lab
        .with_scene(lab.style(), None, |scene| finish(NumberTable::of_iterates(scene).csv(scene.problem)))
        .unwrap();
    assert!(csv.ends_with(&format!("2,\"pinned: noise 0.3\",80,80,,,,{:?}\r\n", gaps[80])), "{csv}");
    assert!(after(lab, [Action::Undo, Action::Undo]).scenario.view.pins.is_empty());
}

#[test]
fn a_pinned_table_is_written_once() {
    let lab = viewing(&random_table(1, "squared", 50, 2), 5, lane(json!("gd"), 0.1, "uniform"), json!({}));
    let lab = after(lab, [PIN, set("l2", 0.5), PIN, PIN]);
    assert!(lab.screen.notice.as_ref().unwrap().text.contains("pinned already"));
    let file = lab.scenario.to_json();
    assert_eq!(file.to_string().matches("rows").count(), 1);
    assert_eq!(crate::admit::open_value(file).unwrap(), *lab.scenario);
}

#[test]
fn the_exact_rate_is_the_one_that_a_run_falls_at() {
    for (nesterov, alpha, beta) in
        [(false, 0.5, 0.1), (false, 1.0, 0.8), (false, 2.7, 0.36), (true, 0.9, 0.3), (true, 1.3, 0.5)]
    {
        let method = json!({ "kind": "gd", "momentum": beta, "nesterov": nesterov });
        let experiment = experiment(&valley(0.0), &[1.0, 2.0], 400, lane(method, alpha, "uniform"));
        let gaps = trace(&experiment).gap;
        let peak = |from: usize| crate::base::vector::largest(gaps[from..from + 100].iter().copied());
        let measured = (peak(300) / peak(100)).powf(1.0 / 400.0);
        assert_close(&[MomentumRates::of(experiment.case()).unwrap().rate(alpha, beta)], &[measured], 3e-3);
    }
}

#[test]
fn the_best_point_has_the_least_rate_and_the_edge_has_rate_one() {
    for nesterov in [false, true] {
        let experiment = experiment(
            &valley(0.0),
            &[],
            1,
            lane(json!({ "kind": "gd", "nesterov": nesterov }), 1.0, "uniform"),
        );
        let rates = MomentumRates::of(experiment.case()).unwrap();
        let ([alpha, beta], least) = rates.best();
        // κ = 16: (4 − 1)/(4 + 1) for the heavy ball, and 1 − 2/√49 for Nesterov's method.
        assert_close(&[least, rates.rate(alpha, beta)], &[if nesterov { 5.0 / 7.0 } else { 0.6 }; 2], 1e-7);
        for beta in (0..50).map(|part| f64::from(part) / 50.0) {
            assert_close(&[rates.rate(rates.edge(beta), beta)], &[1.0], 1e-7);
            assert!((1..200).all(|part| rates.rate(f64::from(part) / 50.0, beta) >= least - 1e-7));
        }
    }
}

#[test]
fn a_map_holds_the_result_of_each_pair_and_stays_while_the_lane_moves_on_it() {
    let hill = json!({ "kind": "landscape", "name": "saddle" });
    let lab = viewing(&hill, 15, lane(json!("gd"), 0.1, "uniform"), json!({ "map": "momentum" }));
    let (axes, gaps) =
        lab.with_scene(lab.style(), None, |scene| (scene.map_axes().unwrap(), scene.map.to_vec())).unwrap();
    assert_eq!(gaps.len(), 65 * 33);
    // The middle node: half of the greatest momentum, and the geometric mean of the sizes.
    let (size, momentum) = ((axes.grid.sizes.0 * axes.grid.sizes.1).sqrt(), 0.495);
    let mut lab = lab;
    lab.apply(Action::Drag(Edit::Pair { lane: 0, size, field: axes.field, value: momentum }));
    assert_eq!(lab.with_scene(lab.style(), None, |scene| scene.map.len()), Some(gaps.len()));
    let lab = after(lab, [Action::Release]);
    let node = map_nodes().position(|node| node.place == [32, 16]).unwrap();
    assert!(node < 15);
    assert_close(&gaps[node..=node], &lab.engine.lanes[0].trace.result().gap[15..], 1e-10);
}

#[test]
fn a_surface_hides_what_lies_behind_it() {
    // A deep bowl shows its floor from above, and from lower down its near rim hides it.
    let bowl = json!({ "kind": "formula", "formula": "-exp(-4(x^2 + y^2))" });
    let shows_start = |above: u32| {
        let view =
            json!({ "surface": true, "turn": [20, above], "window": { "center": [0, 0], "radius": 2 } });
        let lab = showing(with(
            scenario_json(&bowl, &[0.0; 2], 0, lane(json!("gd"), 0.1, "uniform")),
            json!({ "view": view }),
        ));
        let shapes: Vec<Shape> = figure(&lab, Plot::Path(None)).into_shapes().collect();
        assert!(shapes.iter().any(|shape| matches!(shape, Shape::Image { .. })));
        shapes.iter().any(|shape| matches!(shape, Shape::Text { text, .. } if text == "x₀"))
    };
    assert!(shows_start(88) && !shows_start(50));
}

#[test]
fn a_budget_of_passes_alone_gives_each_lane_the_same_cost() {
    let lanes = ["gd", "sgd", "saga"].map(|method| lane(json!(method), 0.01, "uniform"));
    let problem = random_table(1, "squared", 40, 2);
    let lab = showing(json!({ "version": 1, "problem": problem, "steps": 100, "lanes": lanes }));
    let costs = |lab: &Lab| {
        lab.engine.lanes.iter().map(|lane| *lane.trace.result().cost.last().unwrap()).collect::<Vec<_>>()
    };
    let lab = after(lab, [Action::Edit(Edit::Against(Against::Passes))]);
    assert!(lab.screen.notice.as_ref().unwrap().text.contains("20 passes"));
    assert_eq!(costs(&lab), [800; 3]);
    let lab = after(lab, [Action::Edit(Edit::Set { group: Group::Run, field: "passes", value: 90.0 })]);
    assert_eq!((costs(&lab), lab.scenario.to_json().get("steps")), (vec![3600; 3], None));
    // With both, as earlier releases saved it, the steps still end the cheap lanes.
    let both =
        showing(json!({ "version": 1, "problem": problem, "steps": 100, "passes": 20, "lanes": lanes }));
    assert_eq!(costs(&both), [800, 100, 140]);
}

#[test]
fn the_best_stop_is_the_least_test_loss() {
    let few_points = json!({ "kind": "regression", "count": 12, "features": 11, "noise": 2 });
    let lab =
        viewing(&few_points, 600, lane(json!("gd"), 0.1, "uniform"), json!({ "quantity": "objective" }));
    let (trace, held_out) =
        (lab.engine.lanes[0].trace.result(), lab.engine.shown().unwrap().problem.held_out.as_ref().unwrap());
    let loss = |k: &usize| held_out.mean_loss(trace.iterate(*k));
    let best = (0..=600).min_by(|a, b| loss(a).total_cmp(&loss(b))).unwrap();
    assert!((1..500).contains(&best));
    assert!(texts(&lab, Plot::Progress, Pointing::default()).contains(&format!("best stop, k = {best}")));
}

#[test]
fn one_search_finds_lessons_problems_methods_terms_and_the_manual() {
    let lab = new_lab();
    let first = |text: &str, group: &str| {
        lab.search(&Query::new(text)).into_iter().find(|hit| hit.group == group).map(|hit| hit.name)
    };
    assert_eq!(first("MOMENTUM", "Lessons").unwrap(), "Momentum");
    assert_eq!(first("l1 kinks", "Problems").unwrap(), "LASSO");
    assert_eq!(first("sag", "Methods").unwrap(), "SAG");
    assert_eq!(first("iframe embed", "Manual").unwrap(), "Using the lab: Embed");
    assert_eq!(Query::new("noise-ball").terms()[0].key, "noise-ball");
    assert!(lab.search(&Query::new("İİİ qqqq")).is_empty());
}

#[test]
fn weights_in_a_files_own_units_are_those_of_its_columns() {
    let rows = (0..12)
        .map(|row| format!("{},{},{}\n", 100 + 7 * row, row * row, 5 + 3 * (100 + 7 * row) - 2 * row * row));
    let file = ["area,age,price\n".to_owned()].into_iter().chain(rows).collect::<String>();
    let lab = after(new_lab(), [opened(file.as_bytes()).unwrap()]);
    let crate::scenario::ProblemSpec::Table(table) = &lab.scenario.problem else { panic!("no table") };
    let weights = table.in_file_units(&lab.engine.shown().unwrap().problem.optimum.points[0]).unwrap();
    assert_close(&weights, &[5.0, 3.0, -2.0], 1e-9);
}
