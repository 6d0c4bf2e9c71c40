//! A scenario's results as plain data: what `descentLab.run` returns.

use crate::compute::{Compute, Stream, jobs};
use crate::problem::Problem;
use crate::run::{Ensemble, Experiment, Gathering, Summary, Trace};
use crate::scenario::{Quantity, Scenario};
use crate::theory::{Bounded, Wanted, predict};
use serde::{Serialize, Serializer};
use std::rc::Rc;

#[derive(Serialize)]
pub struct Report {
    optimum: OptimumReport,
    constants: ConstantsReport,
    pub lanes: Vec<LaneReport>,
}

#[derive(Serialize)]
struct OptimumReport {
    x: Option<Vec<f64>>,
    value: Option<f64>,
}

#[derive(Serialize)]
struct ConstantsReport {
    smoothness: Option<f64>,
    max_smoothness: Option<f64>,
    strong_convexity: f64,
}

#[derive(Default, Serialize)]
pub struct LaneReport {
    status: &'static str,
    /// Why typed code or a typed factor stopped the lane.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    k: Vec<f64>,
    x: Vec<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<Vec<f64>>,
    /// In place of the gap, where F* is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    image_error: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    population_gap: Option<Vec<f64>>,
    cost: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    average_x: Vec<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mean_gap: Option<Series>,
    #[serde(skip_serializing_if = "Option::is_none")]
    median_gap: Option<Series>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diverged_runs: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_gap: Option<Series>,
    #[serde(serialize_with = "as_object")]
    bounds: Vec<(&'static str, BoundReport)>,
}

#[derive(Serialize)]
struct BoundReport {
    quantity: Bounded,
    values: Series,
}

/// Null where there is no finite value.
type Series = Vec<Option<f64>>;

fn series(values: impl IntoIterator<Item = f64>) -> Series {
    values.into_iter().map(|value| value.is_finite().then_some(value)).collect()
}

fn as_object<S: Serializer>(
    entries: &[(&'static str, BoundReport)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, bound)| (name, bound)))
}

/// `problem` is the scenario's own, solved.
pub async fn report(compute: &Compute, scenario: &Scenario, problem: &Rc<Problem>) -> Report {
    let gathering = Gathering { runs: scenario.runs as usize, quantity: Quantity::Gap, axes: [0, 0] };
    // All are asked for before any is waited for, so that workers can take them side by side.
    let mut asked = vec![];
    for lane in 0..scenario.lanes.len() {
        let mut experiment = Experiment::new(scenario, problem, lane);
        experiment.recording = experiment.recording.brief(&problem.outline);
        let ensemble = (gathering.runs > 1).then(|| jobs::ensemble(compute, &experiment, gathering));
        asked.push((jobs::trace(compute, &experiment, Quantity::Gap), ensemble, experiment));
    }
    let mut lanes = vec![];
    for (trace, ensemble, experiment) in asked {
        lanes.push(lane_report(&experiment, trace, ensemble).await);
    }
    let crate::problem::Constants { smoothness, max_smoothness, strong_convexity, .. } = problem.constants;
    Report {
        optimum: OptimumReport {
            x: problem.minimiser_near(&scenario.feasible_start()),
            value: problem.optimum.value,
        },
        constants: ConstantsReport { smoothness, max_smoothness, strong_convexity },
        lanes,
    }
}

async fn lane_report(
    experiment: &Experiment,
    trace: Stream<Trace>,
    ensemble: Option<Stream<Ensemble>>,
) -> LaneReport {
    let trace = trace.fold(Trace::append).await;
    let vectors = |entries: &[f64]| entries.chunks_exact(trace.dimension).map(<[f64]>::to_vec).collect();
    let counts = |counts: &[u64]| counts.iter().map(|&count| count as f64).collect();
    let mut report =
        LaneReport {
            status: if trace.ending.is_some() { "diverged" } else { "finished" },
            k: counts(&trace.k),
            x: vectors(&trace.x),
            image_error: experiment
                .problem
                .scan()
                .map(|scan| (0..trace.len()).map(|record| scan.image_error(trace.iterate(record))).collect()),
            population_gap: experiment.problem.population.as_ref().map(|pairs| {
                trace.x.chunks_exact(trace.dimension).map(|x| pairs.population_gap(x)).collect()
            }),
            cost: counts(&trace.cost),
            average_x: vectors(&trace.average_x),
            reason: trace.reason_for_stop(),
            ..LaneReport::default()
        };
    let has_gap = experiment.problem.optimum.value.is_some();
    if has_gap {
        report.gap = Some(trace.gap.clone());
    } else {
        report.objective = Some(trace.gap.clone());
    }

    if let Some(ensemble) = ensemble {
        let ensemble = ensemble.fold(Ensemble::append).await;
        report.diverged_runs = Some(ensemble.diverged as u32);
        let own_mistake =
            || ensemble.mistake.as_ref().map(|mistake| format!("In one of the runs. {mistake}"));
        report.reason = report.reason.or_else(own_mistake);
        if has_gap {
            let each = |read: fn(&Summary) -> f64| {
                series((0..trace.len()).map(|record| ensemble.raw.get(record).map_or(f64::NAN, read)))
            };
            report.mean_gap = Some(each(|summary| summary.mean));
            report.median_gap = Some(each(|summary| summary.median));
        }
    }
    if report.reason.is_some() {
        report.status = "stopped";
    }

    let prediction =
        predict(experiment.case(), &trace.k, Wanted { bounds: true, exact: true, target: None }).await;
    report.expected_gap = prediction.expectation.map(|expectation| series(expectation.gap));
    for (theorem, values) in prediction.bounds {
        report
            .bounds
            .push((theorem.name, BoundReport { quantity: theorem.quantity, values: series(values) }));
    }
    report
}
