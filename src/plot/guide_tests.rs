use super::tests::{assert_legible, lettering};
use super::*;
use crate::lab::tests::{after, showing};
use crate::lab::{Action, Edit, Lab};
use crate::scenario::{Guide, Proof};
use crate::testing::*;
use serde_json::{Value, json};

const PATH: Plot = Plot::Path(Some(0));

fn scene(problem: Value, start: &[f64], steps: u64, lane: Value, view: Value) -> Lab {
    showing(with(
        scenario_json(&problem, start, steps, lane),
        json!({ "view": with(json!({ "at": 0 }), view) }),
    ))
}

fn figure(lab: &Lab, plot: Plot) -> Figure {
    let size = [600.0, 450.0];
    let figure = lab
        .with_scene(lab.style(), None, |scene| plot.draw(scene, size, Pointing::default()))
        .unwrap()
        .unwrap();
    assert_legible(&figure.clone().into_shapes().collect::<Vec<_>>(), size, &figure.summary);
    figure
}

#[track_caller]
fn assert_says(figure: &Figure, phrases: &[&str]) {
    let written = lettering(&figure.shapes).into_iter().map(|(text, _)| text).collect::<Vec<_>>().join("; ");
    let all = format!("{} {written}", figure.summary).replace('\u{a0}', " ");
    assert!(phrases.iter().all(|phrase| all.contains(phrase)), "{all}");
}

/// Whether a line or an arrowhead has a corner at `point`.
fn has_corner(figure: &Figure, point: Point) -> bool {
    let pixel = figure.frame.pixel(point);
    figure.clone().into_shapes().any(|shape| match shape {
        Shape::Line { points, .. } | Shape::Area { points, .. } => {
            points.iter().any(|at| (at[0] - pixel[0]).abs() + (at[1] - pixel[1]).abs() < 0.01)
        }
        _ => false,
    })
}

fn graph_of(formula: &str, start: f64, view: Value) -> Lab {
    let view = with(json!({ "window": { "center": [0, 0], "radius": 2 } }), view);
    scene(
        json!({ "kind": "formula", "formula": formula }),
        &[start],
        0,
        lane(json!("gd"), 0.1, "uniform"),
        view,
    )
}

#[test]
fn chords_and_tangents_tell_convex_from_not() {
    let both = json!({ "guides": ["chord", "tangent"], "chord_end": -1 });
    let square = figure(&graph_of("x^2", 1.5, both.clone()), PATH);
    assert_says(
        &square,
        &["slope 3,", "stays above", "stays below", "mean of F: 1.6", "F at the mean: 0.0625"],
    );
    assert_says(
        &figure(&graph_of("abs(x)", 0.0, both.clone()), PATH),
        &["slope 0,", "stays above", "stays below"],
    );
    assert_says(
        &figure(&graph_of("(x^2 - 1)^2", 0.5, both), PATH),
        &["below the tangent", "above the chord"],
    );
}

#[test]
fn the_parabolas_have_the_extreme_curvatures() {
    let view = json!({ "guides": ["parabolas"] });
    let coin = with(table("logistic", json!([[2], [2]]), json!([1, -1])), json!({ "l2": 0.25 }));
    let logistic = scene(coin, &[2.0], 0, lane(json!("gd"), 0.1, "uniform"), view.clone());
    assert_says(&figure(&logistic, PATH), &["L = 1.25", "μ = 0.25"]);
    assert_says(
        &figure(&graph_of("x^4 + x^2", 1.0, view.clone()), PATH),
        &["L = 50 in view", "μ = 2 in view"],
    );
    assert_says(&figure(&graph_of("abs(x - 0.3) + x^2", 1.0, view), PATH), &["no L", "μ = 2 in view"]);
}

#[test]
fn dragging_the_start_leaves_the_chord_s_other_end() {
    let lab = graph_of("x^2", 1.5, json!({ "guides": ["chord"] }));
    let end = figure(&lab, PATH).middle_of(Grip::ChordEnd);
    let moved = after(lab, [Action::Edit(Edit::Start([0, 0], [-0.5, 0.0]))]);
    assert!(end.is_some() && figure(&moved, PATH).middle_of(Grip::ChordEnd) == end);
}

#[test]
fn the_level_is_crossed_where_the_closed_form_says() {
    // The gap is 2·4⁻ᵏ.
    let mean = json!({ "kind": "mean", "values": [0] });
    let lab = scene(mean, &[2.0], 20, lane(json!("gd"), 0.5, "uniform"), json!({ "epsilon": 1e-6 }));
    assert_says(&figure(&lab, Plot::Progress), &["k = 11;", "ε = 10⁻⁶"]);
}

#[test]
fn a_pass_and_the_gradient_end_where_they_should() {
    // From (2, 2) the rows lead to (1, 2) and then to (−0.5, 0.5); the mean gradient is (3, 2).
    let rows = table("squared", json!([[1, 0], [1, 1]]), json!([0, 0]));
    let sgd = || lane(json!("sgd"), 0.5, "cyclic");
    let window = json!({ "window": { "center": [0, 0], "radius": 3 } });
    let pass = figure(
        &scene(rows.clone(), &[2.0, 2.0], 4, sgd(), with(window.clone(), json!({ "proof": "cyclic_pass" }))),
        PATH,
    );
    assert!([[1.0, 2.0], [-0.5, 0.5], [-1.0, 0.0]].into_iter().all(|point| has_corner(&pass, point)));
    assert_says(&pass, &["0.707 away", "error αε", "−αn∇f"]);
    let arrow =
        figure(&scene(rows, &[2.0, 2.0], 4, sgd(), with(window, json!({ "guides": ["gradient"] }))), PATH);
    assert!(has_corner(&arrow, [0.5, 1.0]) && !has_corner(&pass, [0.5, 1.0]));
}

#[test]
fn residuals_run_from_each_point_to_the_line() {
    let points =
        with(table("squared", json!([[0], [1], [2]]), json!([0, 3, 1])), json!({ "intercept": true }));
    let lab =
        scene(points, &[1.0, 0.5], 4, lane(json!("gd"), 0.1, "uniform"), json!({ "guides": ["residuals"] }));
    let data = figure(&lab, Plot::Companion);
    assert!([[0.0, 1.0], [1.0, 1.5], [2.0, 2.0]].into_iter().all(|point| has_corner(&data, point)));
}

#[test]
fn dropout_s_contours_are_level_sets_of_the_mean_over_masks() {
    let dropping = with(lane(json!("sgd"), 0.05, "uniform"), json!({ "dropout": 1 }));
    let lab =
        scene(random_table(4, "squared", 200, 3), &[1.0; 3], 4, dropping, json!({ "guides": ["dropout"] }));
    let (plot, problem) = (figure(&lab, PATH), &lab.engine.shown().unwrap().problem);
    let limit = problem.quadratic.as_ref().unwrap().dropout_limit(1).unwrap();
    let objective = |[a, b]: Point| {
        [[0.0, b, limit[2]], [a, 0.0, limit[2]], [a, b, 0.0]].iter().map(|x| problem.value(x)).sum::<f64>()
    };
    let mut roots = vec![];
    for shape in plot.clone().into_shapes() {
        if let Shape::Line { points, color, .. } = shape
            && color == lab.style().lane(0).faded(0.6)
            && points.iter().all(|&at| plot.frame.covers(at))
        {
            roots.push((objective(plot.frame.value(points[0])) - objective([limit[0], limit[1]])).sqrt());
        }
    }
    // The four levels are evenly spaced in the root of the height.
    let spacing = roots.iter().copied().fold(0.0, f64::max) / 4.0;
    let strays =
        roots.iter().filter(|root| (*root / spacing - (*root / spacing).round()).abs() > 0.03).count();
    assert!(roots.len() > 40 && strays == 0, "{strays} of {}", roots.len());
}

#[test]
fn every_guide_and_proof_has_finite_coordinates_on_a_wild_scenario() {
    let problems = [
        (json!({ "kind": "formula", "formula": "log(x) + 1/x" }), vec![0.0]),
        (json!({ "kind": "formula", "formula": "exp(x^2)" }), vec![1e50]),
        (json!({ "kind": "mean", "values": [0] }), vec![0.0]),
        (table("hinge", json!([[0], [1e50]]), json!([1, -1])), vec![-1e50]),
        (table("squared", json!([[0, 0]]), json!([1])), vec![1.0, 1.0]),
        (json!({ "kind": "landscape", "name": "rosenbrock" }), vec![1e50, -1e50]),
    ];
    for (problem, start) in problems {
        for (&proof, (steps, size)) in
            Proof::ALL.iter().flat_map(|proof| [(proof, (0, 1e-300)), (proof, (5, 1e300))])
        {
            let view = json!({
                "guides": Guide::ALL, "chord_end": start[0], "epsilon": size, "at": steps,
                "panel": "proof", "proof": proof, "companion": "control_variate",
            });
            let lab = scene(problem.clone(), &start, steps, lane(json!("sgd"), size, "uniform"), view);
            let figures = lab.with_scene(lab.style(), None, |scene| {
                let draw = |plot: Plot| plot.draw(scene, [300.0, 200.0], Pointing::default());
                Plot::all(scene).into_iter().filter_map(draw).collect::<Vec<_>>()
            });
            let shapes: Vec<Shape> = figures.unwrap().into_iter().flat_map(Figure::into_shapes).collect();
            assert!(!shapes.is_empty(), "{problem}");
            for shape in shapes {
                let points = match &shape {
                    Shape::Line { points, .. } | Shape::Area { points, .. } => points.clone(),
                    Shape::Dot { at, .. } | Shape::Text { at, .. } | Shape::Image { corner: at, .. } => {
                        vec![*at]
                    }
                };
                assert!(points.as_flattened().iter().all(|length| length.is_finite()), "{problem} {shape:?}");
            }
        }
    }
}

#[test]
fn the_scatter_of_a_mean_is_perfectly_correlated() {
    // ∇fᵢ(x) = x − bᵢ, so X − Z is the same for every row.
    let mean = json!({ "kind": "mean", "values": [0, 1, 5] });
    let lab = scene(
        mean,
        &[9.0],
        9,
        lane(json!("sgd"), 0.5, "uniform"),
        json!({ "companion": "control_variate", "at": 4 }),
    );
    assert_says(&figure(&lab, Plot::Companion), &["at step 4", "at the start: correlation 1."]);
}

#[test]
fn among_many_stationary_points_the_runs_own_minimum_is_named() {
    let formula = json!({ "kind": "formula", "formula": "cos(3x) + cos(3y) + 0.1(x^2 + y^2)" });
    for start in [[1.5, 1.2], [2.5, 3.4], [7.0, 5.0]] {
        let lab = showing(scenario_json(&formula, &start, 100, lane(json!("gd"), 0.1, "uniform")));
        let figure = lab.with_scene(lab.style(), None, |scene| {
            let end = scene.lanes[0].trace.iterate(100).to_vec();
            (Plot::Path(None).draw(scene, [500.0, 400.0], Pointing::default()).unwrap(), [end[0], end[1]])
        });
        let (figure, end) = figure.unwrap();
        let [across, down] = figure.frame.pixel(end);
        let is_its_name = |shape: Shape| matches!(shape, Shape::Text { text, at, .. } if text == "local minimum" && (at[0] - across).hypot(at[1] - down) < 110.0);
        assert!(figure.into_shapes().any(is_its_name), "{start:?}");
    }
}

#[test]
fn a_function_with_no_lower_bound_is_not_blamed_on_the_step_size() {
    let notice = |formula: &str, size: f64| {
        let problem = json!({ "kind": "formula", "formula": formula });
        let run = experiment(&problem, &[1.5, 1.2], 2000, lane(json!("gd"), size, "uniform"));
        crate::plot::divergence_notice(&run, &trace(&run)).unwrap()
    };
    assert!(
        notice("x^2 - y^2", 0.1).contains("no lower bound")
            && notice("x^2 - exp(y)", 0.1).contains("no lower bound")
    );
    assert!(notice("x^2 + y^2", 1.5).starts_with("Diverged"));
}
