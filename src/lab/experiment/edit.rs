//! The changes that controls make to a scenario.

use super::lane_changes::{cut_at, is_size_kept, with_changes_of, with_method, with_step_rule};
use super::painting::resampled;
use super::{Painting, RowEdit, ViewChange, budget};
use crate::admit::check_factor;
use crate::catalog::Preset;
use crate::catalog::live_labels::make_label_live;
use crate::catalog::tuning::tuned;
use crate::method::{StepKind, as_typed, definition, horizon};
use crate::plot::Point;
use crate::problem::Problem;
use crate::scenario::{
    Against, Code, Constraint, FactorText, Form, Group, Outline, ProblemSpec, Range, formula,
};
use crate::scenario::{Checked, Guide, Lane, Order, Scenario, StepRule, Window, limits};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Edit {
    Set {
        group: Group,
        field: &'static str,
        value: f64,
    },
    Method(usize, &'static Preset),
    Order(usize, Order),
    StepRule(usize, StepRule),
    Factor(usize, String),
    /// Cuts a lane's step size from a step on.
    Cut(usize, u64),
    RemoveChange(usize, usize),
    Code(usize, Code),
    /// Takes on a theorem's settings.
    Adopt(usize, Lane),
    Row(RowEdit),
    /// The values whose mean is sought.
    Values(Rc<Vec<f64>>),
    Formula(String),
    Paint(Painting),
    Digits([usize; 2]),
    Constraint(Option<Constraint>),
    /// The size of the one sample that a stream of pairs is cut down to, or none.
    FixSample(Option<u64>),
    /// The variances of a stream's features, or its true weights. The other list grows or shrinks to match.
    Variances(Vec<f64>),
    Truth(Vec<f64>),
    /// The number of hidden layers.
    Layers(usize),
    /// Draws a network's weights afresh, from this seed.
    NewStart(u32),
    CountInPasses,
    CountInSteps,
    /// Plots against this, on a budget that suits it.
    Against(Against),
    Rename(usize, String),
    /// Sets a lane's step size and one of its method's settings, as a place on the map does.
    Pair {
        lane: usize,
        size: f64,
        field: &'static str,
        value: f64,
    },
    /// Leaves the present curves as ghosts, and holds the shared plot to this range.
    Pin(Range),
    /// Copies the last lane.
    AddLane,
    RemoveLane(usize),
    /// Moves the start within the plane of the given unknowns.
    Start([usize; 2], Point),
    ChordEnd(f64),
    Window(Option<Window>),
    View(ViewChange),
    Seed(u32),
    DataSeed(u32),
    /// Each lane keeps its given rows, and takes step `k` on `row`.
    Listed {
        histories: Vec<(usize, Vec<u32>)>,
        row: usize,
        k: u64,
    },
}

#[derive(Default)]
pub struct Circumstances<'a> {
    /// The scenario's own, if it is solved yet.
    pub problem: Option<&'a Problem>,
    /// The one on screen.
    pub window: Option<Window>,
    pub is_size_own: [bool; limits::LANES],
}

impl Edit {
    pub fn step_size(lane: usize, value: f64) -> Self {
        Self::Set { group: Group::Step(lane), field: "size", value }
    }

    pub fn apply(&self, scenario: &mut Scenario, circumstances: &Circumstances) -> Checked {
        let &Circumstances { problem, window, is_size_own } = circumstances;
        let outline = scenario.problem.outline();
        if matches!(self, Self::Set { .. } | Self::Row(_) | Self::DataSeed(_)) {
            let smoothness = problem.and_then(|problem| problem.constants.smoothness);
            scenario.lanes.iter_mut().for_each(|lane| make_label_live(lane, smoothness));
        }
        let lane_of = |index: usize| scenario.lanes.get(index).cloned().ok_or("That method is gone.");
        let unlabelled = |index: usize| lane_of(index).map(|lane| Lane { label: String::new(), ..lane });
        match *self {
            Self::Set { group, field, value } => {
                group
                    .settings(scenario)
                    .iter_mut()
                    .filter(|setting| setting.field == field)
                    .try_for_each(|setting| setting.set(value))?;
            }
            Self::Row(ref change) => {
                scenario.problem = change.apply(&scenario.problem, problem)?;
                // The view holds still under the pointer, but moves to take in what was typed.
                scenario.view.window = if matches!(change, RowEdit::Write(..)) { None } else { window };
            }
            Self::Values(ref values) => {
                scenario.problem =
                    ProblemSpec::Mean { values: values.clone(), constraint: outline.regulariser.constraint };
                scenario.view.window = None;
            }
            Self::Formula(ref text) => {
                formula::check_typed(text)?;
                let noise =
                    if let ProblemSpec::Formula { noise, .. } = scenario.problem { noise } else { 0.0 };
                (scenario.problem, scenario.view.window) =
                    (ProblemSpec::Formula { formula: text.clone(), noise }, None);
            }
            Self::Paint(ref painting) => painting.apply(&mut scenario.problem)?,
            Self::Digits(pair) => {
                if let ProblemSpec::Digits { digits, .. } = &mut scenario.problem {
                    *digits = pair;
                }
            }
            Self::Constraint(constraint) => scenario.problem.set_constraint(constraint),
            Self::FixSample(_) | Self::Variances(_) | Self::Truth(_) => {
                self.apply_to_stream(&mut scenario.problem)
            }
            Self::Layers(count) => scenario.problem.set_layers(count),
            Self::NewStart(seed) => scenario.start = scenario.problem.default_start(seed),
            Self::Method(index, preset) => {
                let old = lane_of(index)?;
                let is_step_own = is_size_own[index];
                let mut lane = with_method(&old, preset, &outline, is_step_own);
                if is_step_own && is_size_kept(&old.method, &lane.method) {
                    lane.step = lane.step.with_size(old.step.size());
                } else if let Some(problem) = problem {
                    lane = tuned(lane, scenario, problem);
                }
                if definition(&lane.method).step_kind == StepKind::Unused {
                    // It needs several searches for each unknown, at about ten passes each.
                    scenario.passes =
                        scenario.passes.map(|passes| passes.max(30.0 * outline.dimension() as f64));
                }
                scenario.lanes[index] = with_changes_of(&old, lane);
            }
            Self::Order(index, ref order) => {
                scenario.lanes[index] = Lane { order: order.clone(), ..unlabelled(index)? }
            }
            Self::StepRule(index, ref rule) => {
                scenario.lanes[index] = with_step_rule(&lane_of(index)?, rule, &outline)
            }
            Self::Factor(index, ref text) => {
                let (lane, factor) = (unlabelled(index)?, FactorText::new(text));
                check_factor(&factor, &outline, horizon(scenario, &lane))?;
                scenario.lanes[index] =
                    Lane { step: StepRule::Formula { size: lane.step.size(), factor }, ..lane };
            }
            Self::Cut(index, at) => {
                lane_of(index)?;
                cut_at(&mut scenario.lanes[index], at);
            }
            Self::RemoveChange(index, change) => {
                lane_of(index)?.changes.get(change).ok_or("That change is gone.")?;
                scenario.lanes[index].changes.remove(change);
            }
            Self::Code(index, ref code) => {
                // A built-in method's label would no longer be true.
                let is_typed = lane_of(index)?.method.code().is_some();
                let lane = if is_typed { lane_of(index)? } else { unlabelled(index)? };
                scenario.lanes[index] = as_typed(&lane, code.clone());
            }
            Self::Adopt(index, ref lane) => scenario.lanes[index] = lane_of(index).map(|_| lane.clone())?,
            Self::CountInPasses => budget::count_in_passes(scenario),
            Self::CountInSteps => budget::count_in_steps(scenario),
            Self::Against(against) => budget::plot_against(scenario, against),
            Self::Rename(index, ref name) => {
                scenario.lanes[index] = Lane { label: name.trim().into(), ..lane_of(index)? }
            }
            Self::Pair { lane, size, field, value } => {
                Self::step_size(lane, size).apply(scenario, circumstances)?;
                Self::Set { group: Group::Method(lane), field, value }.apply(scenario, circumstances)?;
            }
            Self::Pin(range) => {
                scenario.pin()?;
                (scenario.view.range, scenario.view.window) = (Some(range), window);
            }
            Self::AddLane => scenario.lanes.push(unlabelled(scenario.lanes.len() - 1)?),
            Self::RemoveLane(index) => {
                lane_of(index)?;
                scenario.lanes.remove(index);
                scenario.view.focus = 0;
            }
            Self::Start(axes, at) => {
                if let (Some(window), &[start]) = (window, &scenario.start[..])
                    && scenario.view.guides.contains(&Guide::Chord)
                {
                    scenario.view.chord_end = Some(scenario.view.chord_end_in(window, start));
                }
                // The first axis is written last: with one unknown, both name it.
                for (axis, value) in axes.into_iter().zip(at).rev() {
                    *scenario.start.get_mut(axis).ok_or("That parameter is gone.")? = value;
                }
                scenario.view.window = window;
            }
            Self::ChordEnd(end) => {
                scenario.view.chord_end = Some(end);
                // The view holds still, unless the end has left it.
                scenario.view.window =
                    window.filter(|window| (end - window.center[0]).abs() <= 1.01 * window.radius);
            }
            Self::Window(window) => scenario.view.window = window,
            Self::View(change) => change.apply(&mut scenario.view),
            Self::Seed(seed) => scenario.seed = seed,
            Self::DataSeed(seed) => scenario.problem.data_seed().into_iter().for_each(|slot| *slot = seed),
            Self::Listed { ref histories, row, k } => take_step_on(scenario, histories, row, k)?,
        }
        let after = scenario.problem.outline();
        if after.dimension() != outline.dimension()
            || after.offers.random_start != outline.offers.random_start
        {
            if let ProblemSpec::Tomography { size, image: Some(image), .. } = &mut scenario.problem {
                *image = Rc::new(resampled(image, *size as usize));
            }
            scenario.start =
                if after.loss.is_some() && after.form == Form::Plain && outline.form == Form::Plain {
                    carried_start(&scenario.start, &outline, &after)
                } else {
                    scenario.problem.default_start(scenario.seed)
                };
            (scenario.view.slice, scenario.view.window) = (None, None);
        }
        if after != outline {
            fit_lanes(scenario);
        }
        Ok(())
    }

    fn apply_to_stream(&self, problem: &mut ProblemSpec) {
        let ProblemSpec::StreamingRegression { variances, truth, count, .. } = problem else { return };
        match self {
            Self::FixSample(size) => *count = *size,
            Self::Variances(typed) => {
                variances.clone_from(typed);
                truth.resize(typed.len(), 1.0);
            }
            Self::Truth(typed) => {
                truth.clone_from(typed);
                variances.resize(typed.len(), 1.0);
            }
            _ => {}
        }
    }
}

/// Each feature keeps its weight when features or the intercept come and go.
fn carried_start(start: &[f64], before: &Outline, after: &Outline) -> Vec<f64> {
    let weight = |unknown: usize| {
        let (class, entry) = (unknown / after.width, unknown % after.width);
        let old_entry = (entry + usize::from(before.intercept)).checked_sub(usize::from(after.intercept))?;
        // With other features, the later monomials are other ones too.
        let shared = if before.features == after.features {
            before.width
        } else {
            before.features.min(after.features) + usize::from(before.intercept)
        };
        start.get(class * before.width + old_entry).filter(|_| old_entry < shared).copied()
    };
    (0..after.dimension()).map(|unknown| weight(unknown).unwrap_or(0.0)).collect()
}

/// Drops what lanes say of rows and unknowns that no longer exist.
fn fit_lanes(scenario: &mut Scenario) {
    let outline = scenario.problem.outline();
    for lane in &mut scenario.lanes {
        lane.dropout = lane.dropout.min(outline.dimension().saturating_sub(1) as u64);
        if let Order::Listed { indices } = &lane.order
            && indices.iter().any(|&index| index as usize >= outline.rows)
        {
            let kept: Vec<u32> =
                indices.iter().copied().filter(|&index| (index as usize) < outline.rows).collect();
            lane.order =
                if kept.is_empty() { Order::default() } else { Order::Listed { indices: kept.into() } };
        }
    }
}

fn take_step_on(scenario: &mut Scenario, histories: &[(usize, Vec<u32>)], row: usize, k: u64) -> Checked {
    if scenario.passes.is_some() {
        return Err(
            "Choosing examples goes step by step. Under Settings, count the budget in steps first.".into()
        );
    }
    if histories.is_empty() {
        return Err(format!(
            "No method here can take a chosen example: it must sample, and have drawn fewer than {}.",
            crate::base::number::grouped(limits::ROWS)
        ));
    }
    for (index, history) in histories {
        let lane = scenario.lanes.get_mut(*index).ok_or("That method is gone.")?;
        let chosen = std::iter::repeat_n(row as u32, lane.method.batch());
        (lane.order, lane.label) =
            (Order::Listed { indices: history.iter().copied().chain(chosen).collect() }, String::new());
    }
    (scenario.step_limit, scenario.view.at) = (Some(scenario.steps().max(k + 1)), Some(k + 1));
    Ok(())
}
