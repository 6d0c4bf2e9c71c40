use super::*;
use crate::admit::admit;
use crate::plot::{Plot, Point, Pointing, Shape};
use crate::run::Experiment;
use crate::scenario::Group;
use crate::scenario::{MethodSpec, Order};
use crate::testing::*;
use serde_json::json;

pub fn settled(mut lab: Lab) -> Lab {
    lab.work(&mut || true);
    lab
}

pub fn new_lab() -> Lab {
    settled(Lab::new(
        Surroundings { scale: 1.0, path_size: Some([400.0, 450.0]), ..Surroundings::default() },
        Compute::default(),
    ))
}

pub fn after(mut lab: Lab, actions: impl IntoIterator<Item = Action>) -> Lab {
    for action in actions {
        lab.apply(action);
        lab = settled(lab);
    }
    lab
}

pub fn showing(scenario: serde_json::Value) -> Lab {
    after(
        new_lab(),
        [Action::Experiment(Experimenting::Load(Rc::new(crate::admit::open_value(scenario).unwrap())))],
    )
}

pub fn texts(lab: &Lab, plot: Plot, pointing: Pointing) -> Vec<String> {
    let figure = lab
        .with_scene(lab.style(), None, |scene| plot.draw(scene, [500.0, 400.0], pointing))
        .unwrap()
        .unwrap();
    let text = |shape: &Shape| if let Shape::Text { text, .. } = shape { Some(text.clone()) } else { None };
    figure.backdrop.iter().chain(&figure.shapes).filter_map(text).collect()
}

#[test]
fn it_opens_on_cyclic_beside_randomized_and_plays() {
    let lab = new_lab();
    assert_eq!(lab.lane_names(), ["Cyclic", "Randomized"]);
    assert!(lab.playhead.is_playing());
    assert!(
        !Lab::new(Surroundings { reduces_motion: true, ..lab.surroundings }, Compute::default())
            .playhead
            .is_playing()
    );
}

#[test]
fn the_transport_works_before_anything_is_solved() {
    let lab =
        after(Lab::new(new_lab().surroundings, Compute::default()), [Action::Transport(Transport::End)]);
    assert!(lab.playhead.is_at_end(&lab.engine.shown().unwrap().timeline));
}

#[test]
fn every_offered_pair_makes_progress_at_its_defaults() {
    let (mut pairs, mut stalled) = (0, vec![]);
    for (place, entry) in catalog::problems().iter().enumerate() {
        let lab = after(new_lab(), [Action::Experiment(Experimenting::ChooseProblem(place))]);
        assert_eq!(catalog::problem_name(&lab.scenario.problem), entry.name);
        let problem = lab.engine.shown().unwrap().problem.clone();
        for preset in catalog::presets().iter().filter(|preset| preset.refusal(&problem.outline).is_none()) {
            let (mut scenario, name) = (Scenario::clone(&lab.scenario), preset.wording(&problem.outline).0);
            Edit::Method(0, preset)
                .apply(
                    &mut scenario,
                    &experiment::Circumstances { problem: Some(&problem), ..Default::default() },
                )
                .unwrap();
            admit(&scenario, None).unwrap();
            let trace = trace(&Experiment::new(&scenario, &problem, 0));
            let mut late = trace.gap[trace.len() * 3 / 4..].to_vec();
            late.sort_by(f64::total_cmp);
            // The typed formula has no F*, but is above −1 everywhere.
            let least = if problem.optimum.value.is_some() || problem.sum().is_some() { 0.0 } else { -1.0 };
            let ratio = (late[late.len() / 2] - least) / (trace.gap[0] - least);
            // On a landscape a run may rightly end in a saddle or in the worse well.
            let enough = if problem.outline.convex { 0.25 } else { 0.5 };
            if trace.ending.is_some() || ratio >= enough {
                stalled.push(format!("{name} on {}: {ratio}", entry.name));
            }
            pairs += 1;
        }
    }
    assert!(pairs > 250 && stalled.is_empty(), "{pairs} pairs: {stalled:#?}");
}

#[test]
fn the_picker_and_the_api_refuse_in_the_same_words() {
    let mut refusals = 0;
    for entry in catalog::problems() {
        let outline = entry.scene.scenario.problem.outline();
        for preset in catalog::presets() {
            let scenario = Scenario { lanes: vec![preset.lane(&outline)], ..entry.scene.scenario.clone() };
            if let Err(complaint) = crate::admit::open_value(scenario.to_json()) {
                assert!(complaint.ends_with(&preset.refusal(&outline).unwrap()), "{complaint}");
                refusals += 1;
            }
        }
    }
    assert!(refusals > 30, "{refusals}");
}

#[test]
fn a_drag_is_one_change_and_holds_the_window() {
    let logistic = catalog::problems().iter().position(|entry| entry.name == "Logistic regression").unwrap();
    let lab = after(new_lab(), [Action::Experiment(Experimenting::ChooseProblem(logistic))]);
    let (before, window) = (lab.scenario.clone(), lab.window());
    let drag = |value| Action::Drag(Edit::Set { group: Group::Problem, field: "overlap", value });
    let lab = after(lab, [0.9, 1.2, 1.5].map(drag));
    assert_eq!(lab.window(), window);
    let lab = after(lab, [Action::Release]);
    assert_ne!(lab.window(), window);
    let dragged = lab.scenario.clone();
    let lab = after(lab, [Action::Undo]);
    assert_eq!(lab.scenario, before);
    assert_eq!(after(lab, [Action::Redo]).scenario, dragged);
}

#[test]
fn a_refused_edit_says_why_and_changes_nothing() {
    let lab = after(new_lab(), [Action::Edit(Edit::step_size(0, -1.0))]);
    assert_eq!(
        lab.screen.notice.as_ref().unwrap().text,
        "step size must be a finite number above 0, not −1."
    );
    assert_eq!((&*lab.scenario, lab.can_undo_and_redo()), (&catalog::opening(), (false, false)));
}

#[test]
fn chosen_rows_become_a_listed_order_that_keeps_the_past() {
    let lab = after(new_lab(), [Action::Transport(Transport::Seek(3))]);
    let past = lab.engine.lanes[1].trace.result().x[..8].to_vec();
    let lab = after(lab, [9, 2].map(|row| Action::Experiment(Experimenting::Sample { lane: Some(1), row })));
    let Order::Listed { indices } = &lab.scenario.lanes[1].order else { panic!() };
    assert_eq!((&indices[3..], lab.playhead.destination()), (&[9, 2][..], 5.0));
    assert_eq!(lab.engine.lanes[1].trace.result().x[..8], past);
    assert_eq!(lab.scenario.lanes[0].order, Order::Cyclic {});
}

#[test]
fn a_budget_of_passes_stops_each_lane_at_the_same_cost() {
    let lanes = json!([
        lane(json!("gd"), 0.1, "uniform"),
        lane(json!({ "kind": "sgd", "batch": 2 }), 0.1, "uniform")
    ]);
    let scenario = scenario_json(&random_table(1, "logistic", 10, 2), &[], 1000, json!(null));
    let lab = showing(with(scenario, json!({ "lanes": lanes, "passes": 3 })));
    let ends = lab
        .engine
        .lanes
        .iter()
        .map(|jobs| (jobs.trace.result().len() - 1, *jobs.trace.result().cost.last().unwrap()));
    assert_eq!(ends.collect::<Vec<_>>(), [(3, 30), (15, 30)]);
}

#[test]
fn a_change_cancels_stale_work() {
    let mut lab = new_lab();
    lab.apply(Action::Edit(Edit::Set { group: Group::Run, field: "steps", value: 1e8 }));
    lab.work(&mut || false);
    assert_eq!(lab.engine.progress().unwrap().0, "Running");
    let lab = after(lab, [Action::Undo]);
    assert!(!lab.engine.is_busy() && lab.engine.lanes[0].trace.result().len() == 46);
    assert_eq!(lab.scenario.lanes[0].method, MethodSpec::Kaczmarz {});
}

#[test]
fn the_shared_plot_tells_zero_from_rounding_and_names_each_kind_of_curve() {
    let halves = table("squared", json!([[1, 0], [0, 1]]), json!([0, 0]));
    let exact = showing(scenario_json(&halves, &[1.0, 1.0], 4, lane(json!("kaczmarz"), 1.0, "cyclic")));
    let hover = Pointing { hover: Some([480.0, 200.0]), held: None };
    assert!(texts(&exact, Plot::Progress, hover).contains(&"Kaczmarz, k = 4: exactly 0".to_owned()));

    let logistic = with(random_table(1, "logistic", 10, 2), json!({ "l2": 0.5 }));
    let floored = showing(scenario_json(&logistic, &[1.0, 1.0], 200, lane(json!("gd"), 1.0, "uniform")));
    assert!(
        texts(&floored, Plot::Progress, hover)
            .contains(&"Gradient descent, k = 200: rounding level".to_owned())
    );

    let view = json!({ "runs": 20, "view": { "bounds": true, "expectation": true } });
    let shown =
        texts(&showing(with(catalog::opening().to_json(), view)), Plot::Progress, Pointing::default());
    for name in ["one run", "median", "mean", "10–90%", "exact mean", "closed form", "bound on mean"] {
        assert!(shown.contains(&name.to_owned()), "{name}");
    }
}

fn in_lesson(name: &str, step: &str) -> Lab {
    after(new_lab(), [Action::Course(Studying::Teach(Place::named(name, Some(step)).unwrap(), None))])
}

#[test]
fn a_label_that_quotes_the_step_size_follows_it() {
    let lab = in_lesson("gradient-descent", "safe-but-timid");
    let size = 3.0 * lab.scenario.lanes[0].step.size();
    assert_eq!(after(lab, [Action::Edit(Edit::step_size(1, size))]).lane_names(), ["1/L", "3/L", "100/L"]);

    // On the frame L = ½.
    let labelled = |label| with(lane(json!("gd"), 1.0, "uniform"), json!({ "label": label }));
    let lanes = json!({ "lanes": (["0.5/L", "Bold, α = 1", "Week 1", "10.5/L"].map(labelled)) });
    let lab = showing(with(catalog::opening().to_json(), lanes));
    let lab = after(lab, (0..4).map(|lane| Action::Edit(Edit::step_size(lane, 3.0))));
    assert_eq!(lab.lane_names(), ["1.5/L", "Bold, α = 3", "Week 1", "10.5/L"]);
}

#[test]
fn contours_keep_their_shape_in_a_tiny_view() {
    // Both have the Hessian I/2 at x*, so their level sets there are circles. The second has F* = log 2.
    let frame = json!({ "kind": "harmonic_frame", "count": 15 });
    let rows = json!([[2, 0], [2, 0], [0, 2], [0, 2]]);
    for problem in [frame, table("logistic", rows, json!([1, -1, 1, -1]))] {
        for radius in [1e-2, 1e-5, 1e-8, 1e-12] {
            let view = json!({ "view": { "window": { "center": [0, 0], "radius": radius } } });
            let lab = showing(with(
                scenario_json(&problem, &[1.0, 1.0], 1, lane(json!("gd"), 1.0, "uniform")),
                view,
            ));
            let rings = lab
                .with_scene(lab.style(), None, |scene| scene.contours.rings().cloned().collect::<Vec<_>>());
            let distances =
                |ring: &Vec<Point>| ring.iter().map(|[x, y]| x.hypot(*y) / radius).collect::<Vec<_>>();
            let inner: Vec<_> = rings
                .unwrap()
                .iter()
                .map(distances)
                .filter(|ring| ring.iter().all(|&far| far < 0.95))
                .collect();
            assert!(inner.len() >= 4, "{problem} at {radius}");
            for ring in inner {
                assert_close(&ring, &vec![ring[0]; ring.len()], 0.01);
            }
        }
    }
}

#[test]
fn a_typed_function_is_framed_around_its_minimum() {
    let problem = json!({ "kind": "formula", "formula": "(x - 30)^2 + (y + 2)^2" });
    let lab = showing(scenario_json(&problem, &[1.0, 1.0], 5, lane(json!("gd"), 0.1, "uniform")));
    let Window { center, radius } = lab.window().unwrap();
    assert!([1.0, 30.0].iter().all(|x| (x - center[0]).abs() < radius) && radius < 30.0);
}

#[test]
fn the_rounding_left_by_an_exact_step_is_not_drawn_as_convergence() {
    // The frame's Hessian is I/2, so α = 2 is exact.
    let frame = json!({ "kind": "harmonic_frame", "count": 15 });
    let lab = showing(scenario_json(&frame, &[0.0, 1.0], 8, lane(json!("gd"), 2.0, "uniform")));
    let labels = texts(&lab, Plot::Progress, Pointing::default());
    assert!(
        labels.contains(&"≈ 0".into()) && !labels.iter().any(|label| label.starts_with("10⁻")),
        "{labels:?}"
    );
}

fn choosing(lab: &Lab, lane: usize, name: &str) -> Action {
    let outline = lab.scenario.problem.outline();
    Action::Edit(Edit::Method(
        lane,
        catalog::presets().iter().find(|preset| preset.wording(&outline).0 == name).unwrap(),
    ))
}

#[test]
fn a_size_that_the_user_set_stays_for_a_kindred_method_and_any_other_change_is_told() {
    let scenario =
        scenario_json(&random_table(1, "logistic", 10, 2), &[], 50, lane(json!("sgd"), 0.1, "cyclic"));
    let lab = after(showing(scenario), [Action::Edit(Edit::step_size(0, 0.28))]);
    let to_saga = choosing(&lab, 0, "SAGA");
    let lab = after(lab, [to_saga]);
    assert_eq!((lab.scenario.lanes[0].step.size(), &lab.scenario.lanes[0].order), (0.28, &Order::Cyclic {}));
    assert!(lab.screen.notice.is_none());

    let to_newton = choosing(&lab, 0, "Newton");
    let lab = after(lab, [to_newton]);
    assert_eq!(lab.screen.notice.as_ref().unwrap().text, "In method 1, the step size went from 0.28 to 1.");
    assert_eq!(after(lab, [Action::Undo]).scenario.lanes[0].step.size(), 0.28);
}

#[test]
fn a_change_of_step_rule_keeps_the_first_step() {
    let rule = json!({ "step": { "kind": "power", "size": 2, "exponent": 1, "offset": 4 } });
    let scenario = scenario_json(
        &random_table(1, "logistic", 10, 2),
        &[],
        50,
        with(lane(json!("gd"), 1.0, "uniform"), rule),
    );
    for entry in &catalog::STEP_RULES {
        let lab = showing(scenario.clone());
        let rule = (entry.make)(&lab.scenario.problem.outline());
        let lab = after(lab, [Action::Edit(Edit::StepRule(0, rule)), Action::Transport(Transport::Seek(0))]);
        // A warm-up rises to it, here in five steps.
        let first = if entry.name == "warm-up" { 0.5 / 5.0 } else { 0.5 };
        assert_eq!(lab.readings("alpha"), [Some(first)], "{}", entry.name);
    }
}

#[test]
fn the_glossary_reads_the_experiment_at_the_playhead() {
    let frame = json!({ "kind": "harmonic_frame", "count": 9 });
    let decaying = json!({ "step": { "kind": "epochs", "size": 1, "length": 2 } });
    let scenario =
        scenario_json(&frame, &[0.0, 3.0], 20, with(lane(json!("kaczmarz"), 1.0, "cyclic"), decaying));
    let lab = after(showing(scenario), [Action::Transport(Transport::Seek(2))]);
    let radius = 3.0 * (std::f64::consts::PI / 9.0).cos().powi(2);
    let expected = [
        ("L", 0.5),
        ("mu", 0.5),
        ("D", 3.0),
        ("n", 9.0),
        ("alpha", 0.5),
        ("distance", radius),
        ("gap", radius * radius / 4.0),
    ];
    for (name, value) in expected {
        assert_close(&[lab.readings(name)[0].unwrap()], &[value], 1e-12);
    }
    let lab = showing(scenario_json(&frame, &[0.0, 3.0], 20, lane(json!("sgd"), 1.0, "cyclic")));
    let scan = json!({ "kind": "tomography", "size": 2, "angles": 2 });
    let scanning = showing(scenario_json(&scan, &[0.0; 4], 4, lane(json!("sgd"), 0.1, "cyclic")));
    for term in crate::lesson::glossary::terms() {
        assert!(!term.meaning.is_empty(), "{}", term.key);
        let lab = if term.key == "image-error" { &scanning } else { &lab };
        assert!(term.value.is_none_or(|(_, reading)| lab.readings(reading)[0].is_some()), "{}", term.key);
    }
}

#[test]
fn a_large_problem_is_run_while_it_is_solved_and_the_gap_follows() {
    let problem = json!({ "kind": "classification", "loss": "logistic", "count": 5000, "features": 50, "overlap": 1, "l2": 0.001 });
    let scenario = scenario_json(&problem, &[0.0; 50], 5000, lane(json!("sgd"), 0.01, "uniform"));
    let mut lab = new_lab();
    lab.apply(Action::Experiment(Experimenting::Load(Rc::new(crate::admit::open_value(scenario).unwrap()))));
    while !lab.is_current() || lab.engine.lanes[0].trace.result().len() < 5 {
        let mut slices = 0..1;
        lab.work(&mut || slices.next().is_some());
    }
    assert_eq!(lab.engine.progress().unwrap().0, "Solving for the optimum");
    let (early, objective) =
        (lab.engine.lanes[0].trace.result().x.clone(), lab.engine.lanes[0].trace.result().measured[0]);
    assert_close(&[objective], &[2.0_f64.ln()], 1e-12);
    let lab = settled(lab);
    let (least, trace) =
        (lab.engine.shown().unwrap().problem.optimum.value.unwrap(), lab.engine.lanes[0].trace.result());
    assert!(trace.x.starts_with(&early));
    assert_close(&[trace.measured[0]], &[objective - least], 1e-12);
}
