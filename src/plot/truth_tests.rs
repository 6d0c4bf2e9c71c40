//! What the plots draw and say of long runs, and of runs that fail.

use super::{Plot, Pointing, Shape, divergence_notice};
use crate::catalog;
use crate::lab::tests::{after, new_lab, showing, texts};
use crate::lab::{Action, Edit, Experimenting, Lab, Transport};
use crate::testing::*;
use serde_json::{Value, json};

/// Cyclic Kaczmarz turns by π/2000 a step, and stays between the radii 0.6 and 1.
#[test]
fn a_thinned_spiral_has_no_chords_and_is_dotted_all_round() {
    let frame = json!({ "kind": "harmonic_frame", "count": 2000 });
    let lab = showing(scenario_json(&frame, &[0.0, 1.0], 400_000, lane(json!("kaczmarz"), 1.0, "cyclic")));
    let lab = after(lab, [Action::Transport(Transport::End)]);
    let plot = Plot::Path(Some(0));
    let figure =
        lab.with_scene(lab.style(), None, |scene| plot.draw(scene, [500.0, 500.0], Pointing::default()));
    let figure = figure.flatten().unwrap();
    let is_of_lane = |color: &super::ink::Color| i32::from(color.rgb.2) - i32::from(color.rgb.0) > 45;
    let mut sectors = [0; 24];
    for shape in figure.backdrop.iter().chain(&figure.shapes) {
        match shape {
            Shape::Line { points, color, width } if is_of_lane(color) && *width < 4.0 => {
                let length = |pair: &[[f64; 2]]| (pair[0][0] - pair[1][0]).hypot(pair[0][1] - pair[1][1]);
                assert!(points.windows(2).all(|pair| length(pair) < 50.0), "{points:?}");
            }
            Shape::Dot { at, color, .. } if is_of_lane(color) => {
                let [x, y] = figure.frame.value(*at);
                sectors[(12.0 + 11.999 * y.atan2(x) / std::f64::consts::PI) as usize] +=
                    usize::from(x.hypot(y) < 0.8);
            }
            _ => {}
        }
    }
    assert!(sectors.iter().all(|&dots| dots > 10), "{sectors:?}");
    assert!(texts(&lab, plot, Pointing::default()).iter().any(|text| text.starts_with("dots")));
}

fn notice(problem: &Value, size: f64) -> Option<String> {
    let lab = showing(scenario_json(problem, &[0.0, 0.0], 300, lane(json!("gd"), size, "uniform")));
    let notice = lab.with_scene(lab.style(), None, |scene| {
        divergence_notice(scene.lanes[0].experiment, scene.lanes[0].trace)
    });
    notice.flatten().map(|text| text.replace('\u{a0}', " "))
}

/// With λ = 0.01, far from x* a step multiplies x by 1 − α/100. At α = 190 that shrinks it, but only
/// to where the loss's own gradient throws it back.
#[test]
fn a_notice_names_the_limit_that_was_passed_and_tells_of_a_run_that_strays() {
    let logistic = json!({ "kind": "table", "loss": "logistic", "l2": 0.01,
        "rows": [[1, 0], [0, 1], [1, 1], [2, 1]], "targets": [1, -1, 1, -1] });
    assert_eq!(notice(&logistic, 1.0), None);
    assert!(notice(&logistic, 190.0).unwrap().starts_with("Far from a solution with α = 190"));
    assert!(notice(&logistic, 300.0).unwrap().ends_with("α = 300 is above 2/λ = 200."));
}

fn with_formula(formula: &str) -> Lab {
    let own = catalog::problems().iter().position(|entry| entry.name == "Your own function").unwrap();
    after(
        new_lab(),
        [Action::Experiment(Experimenting::ChooseProblem(own)), Action::Edit(Edit::Formula(formula.into()))],
    )
}

/// |f″| is at most 1/3, which it is at 0.
#[test]
fn a_typed_function_has_no_noise_and_a_removable_pole_does_not_shrink_its_steps() {
    let lab = with_formula("sin(x)/x");
    let problem = &lab.engine.shown().unwrap().problem;
    assert_eq!(problem.added_noise(), 0.0);
    assert!(lab.scenario().lanes.iter().all(|lane| (0.3..30.0).contains(&lane.step.size())));
}
