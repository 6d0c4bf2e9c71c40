use super::ink::{Color, Patch, Span, Stroke, squared_distance_to_segment, text_width};
use super::*;
use crate::base::random::{Purpose, Random};
use crate::catalog;
use crate::lab::tests::{after, new_lab, showing, texts};
use crate::lab::{Action, Experimenting, Lab, Place, Studying, Transport};
use crate::lesson::built_in;
use crate::scenario::{CurveKind, Scenario};
use crate::testing::*;
use serde_json::{Value, json};
use std::rc::Rc;

const PLAIN: Style = Style { is_dark: false, scale: 1.0 };
const PRESENTING: Style = Style { is_dark: false, scale: 1.3 };

fn figure(lab: &Lab, plot: Plot, size: Point) -> Figure {
    lab.with_scene(PLAIN, None, |scene| plot.draw(scene, size, Pointing::default())).unwrap().unwrap()
}

fn at_end(lab: Lab) -> Lab {
    after(lab, [Action::Transport(Transport::End)])
}

fn lines_in(figure: &Figure, is_wanted: impl Fn(Color, f64) -> bool) -> Vec<Vec<Point>> {
    let line = |shape: Shape| match shape {
        Shape::Line { points, color, width } if is_wanted(color, width) => Some(points),
        _ => None,
    };
    figure.clone().into_shapes().filter_map(line).collect()
}

pub fn lettering(shapes: &[Shape]) -> Vec<(String, Patch)> {
    let text = |shape: &Shape| match shape {
        Shape::Text { at, text, size, align, .. } => {
            Some((text.clone(), Patch::of_text(*at, text, *size, *align)))
        }
        _ => None,
    };
    shapes.iter().filter_map(text).collect()
}

pub fn assert_legible(shapes: &[Shape], size: Point, context: &str) {
    let texts = lettering(shapes);
    for (index, (text, patch)) in texts.iter().enumerate() {
        assert!(patch.is_within(size), "{text} is clipped in {context}");
        for (other, other_patch) in &texts[..index] {
            assert!(!patch.overlaps(*other_patch), "{text} overlaps {other} in {context}");
        }
    }
}

/// How far the corners and midpoints of `from` stray from the lines `to`.
fn farthest(from: &[Vec<Point>], to: &[Vec<Point>]) -> f64 {
    let segments: Vec<&[Point]> = to.iter().flat_map(|line| line.windows(2)).collect();
    let mut worst = 0.0_f64;
    for pair in from.iter().flat_map(|line| line.windows(2)) {
        for at in [pair[0], pair[1], [0, 1].map(|axis| pair[0][axis].midpoint(pair[1][axis]))] {
            let mut nearest = f64::MAX;
            for ends in &segments {
                nearest = nearest.min(squared_distance_to_segment(at, ends[0], ends[1]));
                if nearest <= worst {
                    break;
                }
            }
            worst = worst.max(nearest);
        }
    }
    worst.sqrt()
}

#[test]
fn a_simplified_line_is_within_a_pixel_of_the_true_one_and_much_shorter() {
    let mut random = Random::new(1, 0, Purpose::Samples);
    let times = || (0..4000).map(|k| f64::from(k) / 4000.0);
    let spiral: Vec<Point> =
        times().map(|t| [0.5 + 0.4 * t * libm::cos(40.0 * t), 0.5 + 0.4 * t * libm::sin(40.0 * t)]).collect();
    let noise: Vec<Point> =
        times().map(|t| [t, 0.3 + 0.3 * t * random.index(1000) as f64 / 1000.0]).collect();
    let spike: Vec<Point> = times().map(|t| [t, if t == 0.50025 { 0.9 } else { 0.1 }]).collect();
    for (points, runs_rightwards) in [(spiral, false), (noise, true), (spike, true)] {
        let frame = Frame::new([200.0; 2], [0.0; 4], Span::default(), Span::default());
        let (mut pen, stroke) = (Pen::new([200.0; 2], frame, PLAIN), Stroke::solid(PLAIN.ink(), 1.0));
        if runs_rightwards {
            pen.curve(points.clone(), stroke)
        } else {
            pen.line(points.clone(), stroke)
        }
        let drawn = lines_in(&pen.finish(String::new()), |_, _| true);
        let truth = [points.iter().map(|&point| frame.pixel(point)).collect()];
        assert!(farthest(&truth, &drawn) < 1.0 && farthest(&drawn, &truth) < 1.0);
        assert!(drawn.concat().len() < points.len() / 4, "{}", drawn.concat().len());
    }
}

fn noisy_run(steps: u64, extra: Value) -> Lab {
    let problem = json!({ "kind": "noisy_quadratic", "condition": 8, "rotation": 30, "noise": 0.2 });
    showing(with(scenario_json(&problem, &[-2.0, 0.5], steps, lane(json!("sgd"), 0.3, "uniform")), extra))
}

#[test]
fn a_long_trajectory_goes_through_every_record() {
    let lab = at_end(noisy_run(3000, json!({})));
    let figure = figure(&lab, Plot::Path(Some(0)), [400.0; 2]);
    let older = PLAIN.paper().mixed(PLAIN.lane(0), 0.6).faded(0.6);
    // The faint sketch of the whole run is left out, so that the path itself is tested.
    let drawn = lines_in(&figure, |color, _| color == PLAIN.lane(0) || color == older);
    let truth =
        [lab.engine.lanes[0].trace.result().x.chunks(2).map(|x| figure.frame.pixel([x[0], x[1]])).collect()];
    assert!(farthest(&truth, &drawn) < 1.0 && farthest(&drawn, &truth) < 1.0);
}

#[test]
fn the_exact_mean_keeps_its_bend_at_the_end_of_a_long_run() {
    let lab = at_end(noisy_run(10_000, json!({ "view": { "expectation": true } })));
    let figure = figure(&lab, Plot::Path(Some(0)), [400.0; 2]);
    let dashes = lines_in(&figure, |color, width| color == PLAIN.ink() && width == 1.8);
    let means = lab.with_scene(PLAIN, None, |scene| {
        let exact = scene.lanes[0].prediction.expectation.as_ref().unwrap();
        (0..=10_000).map(|k| figure.frame.pixel([exact.mean(k, 0), exact.mean(k, 1)])).collect()
    });
    assert!(dashes.len() > 10 && farthest(&dashes, &[means.unwrap()]) < 1.0);
}

#[test]
fn a_playing_tangle_only_adds_to_its_backdrop() {
    let lanes = [0.3, 0.6].map(|size| lane(json!("sgd"), size, "uniform"));
    let mut lab = noisy_run(10_000, json!({ "lanes": lanes }));
    let mut before = Figure::default();
    for record in (0..10_000).step_by(777) {
        lab = after(lab, [Action::Transport(Transport::Seek(record))]);
        let now = figure(&lab, Plot::Path(None), [400.0; 2]);
        assert!(now.backdrop.starts_with(&before.backdrop));
        let corners = |shape: &Shape| if let Shape::Line { points, .. } = shape { points.len() } else { 0 };
        assert!(now.shapes.iter().map(corners).sum::<usize>() < 300);
        before = now;
    }
}

/// Four lanes with the longest names, on data whose columns and classes have them too.
pub fn crowded_scene() -> Value {
    let long = |index: usize| format!("{} {index}", &"Wide momentum with minibatches ".repeat(3)[..78]);
    let named = |index| {
        with(lane(json!("sgd"), 0.1, "uniform"), json!({ "label": long(index), "average": "uniform" }))
    };
    let names =
        json!({ "names": (0..5).map(long).collect::<Vec<_>>(), "classes": ([8, 9].map(long)), "l2": 0.1 });
    let problem = with(random_table(1, "logistic", 12, 4), names);
    let rest =
        json!({ "lanes": ([0, 1, 2, 3].map(named)), "runs": 5, "view": { "bounds": true, "sweep": true } });
    with(scenario_json(&problem, &[1.0; 4], 50, json!(null)), rest)
}

/// Each default scene and each step of the built-in lessons, with its name.
pub fn every_scene() -> impl Iterator<Item = (String, Lab)> {
    let problems = catalog::problems().iter().enumerate();
    let mut openings: Vec<_> = problems
        .map(|(place, entry)| (entry.name.clone(), Action::Experiment(Experimenting::ChooseProblem(place))))
        .collect();
    for entry in built_in() {
        for (index, step) in entry.lesson().steps.iter().enumerate() {
            // Fewer runs leave the same curves to name.
            let scenario = Scenario { runs: step.scenario.runs.min(50), ..Scenario::clone(&step.scenario) };
            openings.push((
                format!("{} {}", entry.name, index + 1),
                Action::Experiment(Experimenting::Load(Rc::new(scenario))),
            ));
        }
    }
    openings.push((
        "crowded".into(),
        Action::Experiment(Experimenting::Load(Rc::new(crate::admit::open_value(crowded_scene()).unwrap()))),
    ));
    openings.into_iter().map(|(name, action)| (name, after(new_lab(), [action])))
}

fn sizes_of(plot: Plot) -> [Point; 4] {
    match plot {
        Plot::Path(_) | Plot::CloseUp(_) => [[170.0, 170.0], [250.0, 460.0], [380.0, 240.0], [900.0, 700.0]],
        Plot::Sweep(_) => [[170.0, 56.0], [380.0, 56.0], [300.0, 200.0], [1200.0, 600.0]],
        _ => [[300.0, 200.0], [340.0, 280.0], [480.0, 420.0], [1200.0, 600.0]],
    }
}

/// Text that finds no room is left out, so what must not be left out is looked for.
fn assert_complete(scene: &Scene, plot: Plot, figure: &Figure, context: &str) {
    let (shapes, frame) = (figure.clone().into_shapes().collect::<Vec<_>>(), figure.frame);
    let texts = lettering(&shapes);
    let count = |is_there: &dyn Fn(Patch) -> bool| texts.iter().filter(|(_, patch)| is_there(*patch)).count();
    if let Plot::Sweep(_) = plot {
        let numbers = texts.iter().filter(|(text, _)| text.contains(|letter: char| letter.is_ascii_digit()));
        return assert!(numbers.count() >= 2, "no scale in {context}");
    }
    assert!(count(&|patch| patch.down.low > frame.down.high - 1e-6) >= 1, "no ticks below {context}");
    if plot != Plot::Progress {
        return;
    }
    assert!(count(&|patch| patch.across.high < frame.across.low) >= 1, "no ticks beside {context}");
    assert!(frame.across.length() > 0.4 * figure.size[0], "no width left in {context}");
    assert!(frame.down.length() > 0.4 * figure.size[1], "no height left in {context}");
    let against = crate::scenario::Choice::label(&scene.scenario.view.against);
    assert!(texts.iter().any(|(text, _)| text == against), "no name below {context}");
    assert_eq!(
        count(&|patch| patch.down.high < frame.down.low - 4.0),
        figure.grips.len(),
        "legend of {context}"
    );
    for lane in &scene.lanes {
        let is_its_name = |shape: &Shape| matches!(shape, Shape::Text { at, color, .. } if *color == scene.style.lane(lane.index) && at[0] > frame.across.high);
        assert!(shapes.iter().any(is_its_name), "{} is unnamed in {context}", lane.name);
    }
}

#[test]
fn no_text_overlaps_or_is_clipped_in_any_scene() {
    for (name, mut lab) in every_scene() {
        for transport in [Transport::Seek(3), Transport::End] {
            lab = after(lab, [Action::Transport(transport)]);
            for style in [PLAIN, PRESENTING] {
                let checked = lab.with_scene(style, None, |scene| {
                    for plot in Plot::all(scene).into_iter().chain([Plot::Path(None)]) {
                        for size in sizes_of(plot) {
                            let context = format!("{name}, {plot:?} at {size:?} × {}", style.scale);
                            let figure = plot.draw(scene, size, Pointing::default()).unwrap();
                            assert_complete(scene, plot, &figure, &context);
                            assert_legible(&figure.into_shapes().collect::<Vec<_>>(), size, &context);
                        }
                    }
                });
                assert!(checked.is_some());
            }
        }
    }
}

#[test]
fn names_in_the_margin_hold_still_and_their_leaders_do_not_cross() {
    let lanes = [0.3, 0.31, 0.32, 0.33].map(|size| lane(json!("sgd"), size, "uniform"));
    let start = after(noisy_run(200, json!({ "lanes": lanes })), [Action::Transport(Transport::Seek(5))]);
    let early = figure(&start, Plot::Progress, [340.0, 280.0]);
    assert_eq!(early.backdrop, figure(&at_end(start), Plot::Progress, [340.0, 280.0]).backdrop);
    assert!(lettering(&early.shapes).is_empty());
    let leaders = lines_in(&early, |_, width| width == 0.9);
    assert_eq!(leaders.len(), 4);
    for pair in leaders.windows(2) {
        assert!(
            pair[0].iter().zip(&pair[1]).all(|(upper, lower)| upper[0] == lower[0] && upper[1] <= lower[1])
        );
    }
}

#[test]
fn a_name_that_follows_the_slider_stays_whole_while_the_axes_are_held() {
    let lanes = [0.3, 0.5].map(|size| lane(json!("sgd"), size, "uniform"));
    let lab = noisy_run(50, json!({ "lanes": lanes }));
    let held = Some(figure(&lab, Plot::Progress, [500.0, 400.0]).frame);
    let lab = after(lab, [Action::Drag(crate::lab::Edit::step_size(0, 0.0468))]);
    assert!(texts(&lab, Plot::Progress, Pointing { hover: None, held }).contains(&"α = 0.0468".into()));
}

#[test]
fn while_a_question_is_open_the_names_do_not_tell_the_answer() {
    let asks = |entry: &crate::lesson::BuiltIn| {
        let step = entry
            .lesson()
            .steps
            .iter()
            .position(|step| step.task.as_ref().is_some_and(|task| task.is_prediction()))?;
        Place::at(entry.lesson().clone(), step)
    };
    let lab =
        after(new_lab(), [Action::Course(Studying::Teach(built_in().iter().find_map(asks).unwrap(), None))]);
    assert!(lab.course.is_asking());
    assert!(lines_in(&figure(&lab, Plot::Progress, [400.0; 2]), |_, width| width == 0.9).is_empty());
}

pub fn ensemble_hiding(hidden: Value) -> Lab {
    at_end(noisy_run(
        100,
        json!({ "runs": 30, "view": { "bounds": true, "expectation": true, "hidden": hidden } }),
    ))
}

#[test]
fn a_hidden_kind_stays_in_the_legend_but_leaves_the_plot_and_its_scale() {
    use CurveKind::*;
    let (all, few) =
        (ensemble_hiding(json!([])), ensemble_hiding(json!(["run", "band", "bound", "mean", "exact"])));
    for lab in [&all, &few] {
        let kinds = lab.with_scene(PLAIN, None, legend_kinds).unwrap();
        assert_eq!(kinds, [Run, Median, Mean, Band, Exact, Bound]);
        let figure = figure(lab, Plot::Progress, [400.0; 2]);
        for kind in kinds {
            let middle = figure.middle_of(Grip::Curve(kind)).unwrap();
            assert_eq!(figure.grip_near(middle, 10.0, |_| true), Some(Grip::Curve(kind)));
        }
    }
    let [all, few] = [all, few].map(|lab| figure(&lab, Plot::Progress, [400.0; 2]));
    assert!(few.frame.y.length() < all.frame.y.length());
    let is_other_curve =
        |color: Color, width| color.rgb == PLAIN.lane(0).rgb && ![2.8, 1.6, 0.9].contains(&width);
    assert!(lines_in(&few, is_other_curve).is_empty() && !lines_in(&all, is_other_curve).is_empty());
}

#[test]
fn a_lane_keeps_its_name_and_marker_whatever_is_hidden() {
    let lab = ensemble_hiding(serde_json::to_value(CurveKind::ALL).unwrap());
    assert!(texts(&lab, Plot::Progress, Pointing::default()).contains(&"SGD".into()));
    let is_marker = |shape: &Shape| matches!(shape, Shape::Dot { color, .. } if *color == PLAIN.lane(0));
    assert!(figure(&lab, Plot::Progress, [400.0; 2]).shapes.iter().any(is_marker));
}

#[test]
fn a_lone_kind_has_no_legend_and_cannot_be_hidden() {
    let [shown, hidden] = [json!([]), json!(["run"])]
        .map(|hidden| at_end(noisy_run(50, json!({ "view": { "hidden": hidden } }))));
    assert_eq!(hidden.with_scene(PLAIN, None, legend_kinds), Some(vec![]));
    assert_eq!(
        figure(&shown, Plot::Progress, [400.0; 2]).shapes,
        figure(&hidden, Plot::Progress, [400.0; 2]).shapes
    );
    assert_eq!(shown.scenario().to_json()["view"], json!({}));
    assert_eq!(hidden.scenario().to_json()["view"], json!({ "hidden": ["run"] }));
}

#[test]
fn unknowns_go_by_their_columns() {
    let problem =
        with(random_table(1, "squared", 9, 2), json!({ "names": ["age", "dose", "y"], "intercept": true }));
    let lab = showing(scenario_json(&problem, &[0.0; 3], 5, lane(json!("gd"), 0.1, "uniform")));
    for plot in [Plot::Path(Some(0)), Plot::Companion] {
        let shown = texts(&lab, plot, Pointing::default());
        assert!(shown.contains(&"age".into()) && shown.contains(&"dose".into()), "{shown:?}");
    }
}

#[test]
fn a_notice_does_not_break_inside_an_equation() {
    let frame = json!({ "kind": "harmonic_frame", "count": 15 });
    let lab = showing(scenario_json(&frame, &[1.0, 1.0], 200, lane(json!("gd"), 9.0, "uniform")));
    let notice = lab.with_scene(PLAIN, None, |scene| {
        divergence_notice(scene.lanes[0].experiment, scene.lanes[0].trace).unwrap()
    });
    assert!(notice.unwrap().ends_with("α\u{a0}=\u{a0}9 is above 2/L\u{a0}=\u{a0}4."));
}

#[test]
fn text_is_never_wider_than_it_is_taken_to_be() {
    // From Chromium's measureText, at 100 px.
    let measured = [
        ("Randomized", 584.1),
        ("α = 0.003", 459.8),
        ("passes over the data", 989.6),
        ("−1.25×10⁻¹²", 549.1),
        ("exact mean ± 2σ", 793.3),
        ("Wide momentum, 10–90%", 1219.9),
        ("ftffrt rt (xₖ₊₁)…", 675.5),
    ];
    for (text, width) in measured {
        assert!((width..1.15 * width).contains(&text_width(text, 100.0)), "{text}");
    }
}
