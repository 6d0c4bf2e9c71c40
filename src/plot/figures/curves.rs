//! The curves that a lane puts on the shared plot, and what kind of thing each one is.

use crate::method::definition;
use crate::plot::ink::{Color, Dash, Stroke};
use crate::plot::{LaneScene, Scene};
use crate::problem::Problem;
use crate::run::{is_measurable, unseen_counterpart};
use crate::scenario::{Choice, CurveKind, Quantity};
use crate::theory::Bounded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Run,
    HeldOut,
    Average,
    Median,
    Mean,
    MeanOfAverage,
    Band,
    Exact,
    ClosedForm,
    Bound,
    BoundOnMean,
    Limit,
}

impl Kind {
    /// What a scenario hides it by.
    pub fn switch(self) -> CurveKind {
        match self {
            Self::Run => CurveKind::Run,
            Self::HeldOut => CurveKind::HeldOut,
            Self::Average => CurveKind::Average,
            Self::Median => CurveKind::Median,
            Self::Mean => CurveKind::Mean,
            Self::MeanOfAverage => CurveKind::MeanOfAverage,
            Self::Band => CurveKind::Band,
            Self::Exact => CurveKind::Exact,
            Self::ClosedForm => CurveKind::ClosedForm,
            Self::Bound | Self::BoundOnMean => CurveKind::Bound,
            Self::Limit => CurveKind::Limit,
        }
    }

    pub fn name(self) -> &'static str {
        if self == Self::BoundOnMean { "bound on the expectation" } else { self.switch().label() }
    }

    pub fn short_name(self) -> &'static str {
        match self {
            Self::Average => "averaged",
            Self::Mean => "mean",
            Self::MeanOfAverage => "mean, averaged",
            Self::Band => "10–90%",
            Self::Exact => "exact mean",
            Self::BoundOnMean => "bound on mean",
            _ => self.name(),
        }
    }

    pub fn is_theory(self) -> bool {
        self >= Self::Exact
    }

    pub fn is_bound(self) -> bool {
        self.switch() == CurveKind::Bound
    }

    /// A run recedes when it is outshone by a summary of it.
    pub fn stroke_in_company(self, color: Color, is_run_outshone: bool) -> Stroke {
        if self == Self::Run && is_run_outshone {
            Stroke::solid(color.faded(0.38), 1.1)
        } else {
            self.stroke(color)
        }
    }

    pub fn single_run(color: Color) -> Stroke {
        Stroke::solid(color.faded(0.2), 1.0)
    }

    pub fn stroke(self, color: Color) -> Stroke {
        match self {
            Self::Run => Stroke::solid(color, 2.1),
            Self::HeldOut => Stroke::dashed(color, 1.8),
            // Hollow, like the average's marker among the trajectories.
            Self::Average => Stroke { color, width: 4.2, dash: Dash::Hollow },
            Self::Median => Stroke::solid(color, 2.8),
            Self::Mean => Stroke { color, width: 2.8, dash: Dash::Dotted },
            Self::MeanOfAverage => Stroke::solid(color.faded(0.55), 5.5),
            Self::Band => Stroke::solid(color.faded(0.15), 10.0),
            Self::Exact => Stroke { color, width: 2.4, dash: Dash::Chain },
            Self::ClosedForm => Stroke { color, width: 1.0, dash: Dash::Beads },
            // No run can cross this one, but any may cross a bound on the mean.
            Self::Bound => Stroke { color, width: 1.1, dash: Dash::Hatched },
            Self::BoundOnMean => Stroke::dashed(color, 1.5),
            Self::Limit => Stroke::solid(color.faded(0.3), 5.0),
        }
    }
}

pub struct Curve {
    pub kind: Kind,
    /// A bound goes by its theorem's title.
    pub name: &'static str,
    /// One for each checkpoint so far.
    pub values: Vec<f64>,
}

pub struct LaneCurves<'a> {
    pub lane: &'a LaneScene<'a>,
    curves: Vec<Curve>,
    hidden: &'a [CurveKind],
    /// Where other lanes have a mean to stand for their run, a lane with none must not vanish.
    keeps_run: bool,
}

/// The kinds of curve that can stand for a lane in place of its run.
const SUMMARIES: [Kind; 4] = [Kind::Median, Kind::Average, Kind::Exact, Kind::Mean];

impl LaneCurves<'_> {
    /// Hidden or not. The band comes with the median, and is drawn from the ensemble itself.
    fn kinds(&self) -> impl Iterator<Item = Kind> {
        let has_band = self.curves.iter().any(|curve| curve.kind == Kind::Median);
        self.curves.iter().map(|curve| curve.kind).chain(has_band.then_some(Kind::Band))
    }

    pub fn shows(&self, kind: Kind) -> bool {
        let is_kept = kind == Kind::Run && self.keeps_run;
        (is_kept || !self.hidden.contains(&kind.switch())) && self.kinds().any(|own| own == kind)
    }

    /// The name that its curve of this kind goes by.
    pub fn name_of(&self, kind: Kind) -> Option<&'static str> {
        self.curves.iter().find(|curve| curve.kind == kind).map(|curve| curve.name)
    }

    fn has_summary(&self) -> bool {
        self.kinds().any(|kind| SUMMARIES.contains(&kind))
    }

    pub fn shown(&self) -> impl Iterator<Item = &Curve> {
        self.curves.iter().filter(|curve| self.shows(curve.kind))
    }

    pub fn is_run_outshone(&self) -> bool {
        SUMMARIES.into_iter().any(|kind| self.shows(kind))
    }

    /// The values of the curve that carries the lane's name and marker. With none shown, the run's.
    pub fn leading(&self) -> &[f64] {
        let of_kind = |kind| self.shown().find(|curve| curve.kind == kind);
        let best = SUMMARIES.into_iter().find_map(of_kind);
        best.or(self.shown().next()).map_or(&self.lane.trace.measured, |curve| &curve.values)
    }
}

pub fn lane_curves<'a>(scene: &'a Scene) -> Vec<LaneCurves<'a>> {
    let (view, mut all) = (&scene.scenario.view, vec![]);
    let quantity = plotted_quantity(view.quantity, scene.problem);
    for lane in &scene.lanes {
        all.push(LaneCurves {
            lane,
            curves: curves(scene, lane, quantity),
            hidden: &view.hidden,
            keeps_run: false,
        });
    }
    if all.iter().any(LaneCurves::has_summary) {
        all.iter_mut().for_each(|curves| curves.keeps_run = !curves.has_summary());
    }
    // A lone kind has no legend by which to bring it back.
    if kinds_of(&all).len() == 1 {
        all.iter_mut().for_each(|curves| curves.hidden = &[]);
    }
    all
}

/// Each kind once, hidden or not, in the legend's order.
pub fn kinds_of(lanes: &[LaneCurves]) -> Vec<Kind> {
    let mut kinds: Vec<Kind> = lanes.iter().flat_map(LaneCurves::kinds).collect();
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

/// The quantity that is `wanted`, or the nearest that this problem has.
pub fn plotted_quantity(wanted: Quantity, problem: &Problem) -> Quantity {
    [wanted, Quantity::Gap, Quantity::ImageError]
        .into_iter()
        .find(|&quantity| is_measurable(quantity, problem))
        .unwrap_or(Quantity::Objective)
}

pub fn is_value_axis_log(scene: &Scene) -> bool {
    scene.scenario.view.log_y && !has_negative_values(scene)
}

/// Whether the shared plot holds values that a logarithmic axis cannot show.
pub fn has_negative_values(scene: &Scene) -> bool {
    let is_ever_negative = |lane: &LaneScene| {
        let summaries = lane.ensemble.raw.iter().chain(&lane.ensemble.averaged);
        let lowest_of_runs = summaries.map(|summary| summary.mean.min(summary.band.0));
        let own = lane.trace.measured.iter().chain(&lane.trace.average_measured).copied();
        own.chain(lowest_of_runs).any(|value| value < 0.0)
    };
    let shows_negative = |curves: &LaneCurves| {
        let band =
            scene.visible(curves.lane, &curves.lane.ensemble.raw).iter().filter(|_| curves.shows(Kind::Band));
        let drawn = curves.shown().flat_map(|curve| scene.visible(curves.lane, &curve.values));
        drawn.chain(band.map(|summary| &summary.band.0)).any(|&value| value < 0.0)
    };
    // The first test is the cheaper, and nearly always settles it.
    scene.lanes.iter().any(is_ever_negative) && lane_curves(scene).iter().any(shows_negative)
}

/// Stands for a value that is only the rounding error of an exact step.
pub const RESIDUE: f64 = f64::MIN_POSITIVE;

/// Where x* = 0, rounding error shrinks along with x. After a step that is exact but for rounding,
/// it would look like linear convergence.
fn without_residue(lane: &LaneScene, quantity: Quantity) -> Vec<f64> {
    let mut values = lane.trace.measured.clone();
    let precision = match quantity {
        Quantity::Gap | Quantity::SquaredDistance => 1e-29,
        Quantity::Distance => 3e-15,
        _ => return values,
    };
    let mut last_true = values.first().copied().unwrap_or(0.0);
    for (record, value) in values.iter_mut().enumerate().skip(1) {
        // Over many steps, such a fall may be real.
        if lane.trace.k[record] == lane.trace.k[record - 1] + 1 && *value < precision * last_true {
            *value = value.min(RESIDUE);
        } else {
            last_true = *value;
        }
    }
    values
}

fn curves(scene: &Scene, lane: &LaneScene, quantity: Quantity) -> Vec<Curve> {
    let (ensemble, prediction) = (&lane.ensemble, &lane.prediction);
    let mut curves = vec![(Kind::Run, without_residue(lane, quantity))];
    if scene.scenario.runs == 1 {
        curves.push((Kind::Average, lane.trace.average_measured.clone()));
    }
    curves.push((Kind::Median, ensemble.raw.iter().map(|summary| summary.median).collect()));
    curves.push((Kind::Mean, ensemble.raw.iter().map(|summary| summary.mean).collect()));
    curves.push((Kind::MeanOfAverage, ensemble.averaged.iter().map(|summary| summary.mean).collect()));
    match (&prediction.expectation, quantity) {
        (Some(exact), Quantity::Gap) => curves.push((Kind::Exact, exact.gap.clone())),
        (Some(exact), Quantity::SquaredDistance) => {
            curves.push((
                Kind::Exact,
                (0..exact.gap.len()).map(|record| exact.squared_distance(record)).collect(),
            ));
        }
        _ => {}
    }
    let converted = |bounded: Bounded, values: &[f64]| {
        values.iter().map(|&value| bounded.converted(value, quantity, scene.problem)).collect()
    };
    curves.push((Kind::ClosedForm, converted(Bounded::SquaredDistance, &prediction.closed_form)));
    let mut curves: Vec<Curve> =
        curves.into_iter().map(|(kind, values)| Curve { kind, name: kind.name(), values }).collect();
    if let Some(unseen) = unseen_counterpart(quantity, scene.problem).filter(|_| scene.scenario.runs == 1) {
        let name = if unseen == Quantity::TestLoss { "test" } else { "population" };
        curves.insert(1, Curve { kind: Kind::HeldOut, name, values: lane.trace.unseen.clone() });
    }
    curves.extend(limit(scene, lane, quantity));
    for (theorem, values) in
        prediction.bounds.iter().filter(|(theorem, _)| !theorem.is_superseded(scene.problem))
    {
        let values = converted(theorem.quantity, values);
        let kind = if theorem.is_on_average { Kind::BoundOnMean } else { Kind::Bound };
        curves.push(Curve { kind, name: theorem.title, values });
    }
    curves.retain(|curve| curve.values.iter().any(|value| value.is_finite()));
    curves
}

/// What no method of its kind can beat.
fn limit(scene: &Scene, lane: &LaneScene, quantity: Quantity) -> Option<Curve> {
    let (problem, method) = (scene.problem, &lane.experiment.lane.method);
    if quantity == Quantity::Margin {
        let widest = problem.data()?.geometric_margin(problem.optimum.widest.as_ref()?);
        return Some(Curve {
            kind: Kind::Limit,
            name: "maximum margin",
            values: vec![widest; lane.trace.len()],
        });
    }
    let numerator = problem
        .statistical_limit()
        .filter(|_| matches!(quantity, Quantity::Gap | Quantity::PopulationGap))?;
    // A fixed sample has no more pairs to give, and a method that takes exact gradients of a stream uses none.
    let samples = |&cost: &u64| match problem.sum() {
        Some(sum) => sum.count() as f64,
        None if definition(method).samples() && cost > 0 => cost as f64,
        None => f64::NAN,
    };
    let values = lane.trace.cost.iter().map(|cost| numerator / samples(cost)).collect();
    Some(Curve { kind: Kind::Limit, name: "statistical limit", values })
}

/// For each lane, the curves that are drawn besides its run, by name, with a value for each record.
pub fn further_curves(scene: &Scene) -> Vec<Vec<(&'static str, Vec<f64>)>> {
    let of_lane = |curves: &LaneCurves| {
        let others = curves.shown().filter(|curve| curve.kind != Kind::Run);
        let mut named: Vec<_> = others.map(|curve| (curve.name, curve.values.clone())).collect();
        if curves.shows(Kind::Band) {
            let (low, high) = curves.lane.ensemble.raw.iter().map(|summary| summary.band).unzip();
            named.extend([("10% quantile", low), ("90% quantile", high)]);
        }
        named
    };
    lane_curves(scene).iter().map(of_lane).collect()
}
