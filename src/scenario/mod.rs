//! The typed description of an experiment: what a link carries and a file holds.

mod constraint;
pub mod digits;
pub mod field;
pub mod formula;
mod group;
mod json;
mod lane;
pub mod limits;
pub mod link;
mod mistake;
pub mod monomials;
mod offers;
mod outline;
mod pin;
mod problem;
mod problem_settings;
mod regulariser;
mod scanner;
mod setting;
mod step_rule;
mod table;
mod tagged;
mod typed;
mod validate;
mod view;
pub mod wire;

pub use constraint::Constraint;
pub use group::Group;
pub use json::{decode, parse_json};
pub use lane::{Average, Lane, MethodSpec, Order, Penalty, Snapshot, TableStart};
pub use offers::{Offers, Picture};
pub use outline::{Form, LayerShape, Outline};
pub use pin::Pin;
pub use problem::{Activation, Curve, Landscape, Loss, Pattern, ProblemSpec};
pub use regulariser::{Regulariser, soft_threshold};
pub use scanner::Scanner;
pub(crate) use setting::choice;
pub use setting::{Choice, Setting, Slot};
pub use step_rule::{Change, StepRule};
pub use table::Table;
pub use typed::{Code, FactorText};
pub use view::{Against, Companion, CurveKind, Guide, Mapped, Panel, Proof, Quantity, Range, View, Window};

use field::{object, objects, optional_whole, whole};
use serde::{Deserialize, Serialize};
use setting::Accepts;

pub const VERSION: u32 = 1;

/// Errors are sentences for the user.
pub type Checked<T = ()> = Result<T, String>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub version: u32,
    pub problem: ProblemSpec,
    #[serde(default)]
    pub start: Vec<f64>,
    /// Each run but run 0 starts this multiple of a standard normal vector away from `start`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start_spread: f64,
    /// Left out, each lane takes as many steps as its passes pay for.
    #[serde(
        rename = "steps",
        default,
        deserialize_with = "optional_whole",
        skip_serializing_if = "Option::is_none"
    )]
    pub step_limit: Option<u64>,
    /// A budget of work: each lane stops once it has made this many passes over the data.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub passes: Option<f64>,
    #[serde(default = "one", deserialize_with = "whole")]
    pub seed: u32,
    #[serde(default = "one", deserialize_with = "whole")]
    pub runs: u64,
    #[serde(deserialize_with = "objects")]
    pub lanes: Vec<Lane>,
    #[serde(default, deserialize_with = "object")]
    pub view: View,
}

impl Scenario {
    pub fn settings(&mut self) -> Vec<Setting<'_>> {
        let steps = self
            .step_limit
            .as_mut()
            .map(|steps| Setting::count("steps", "steps", steps, 0, limits::STEPS).log_slider(10.0, 1e4));
        // Beside a number of steps, 0 takes the passes away.
        let (label, accepts) = match steps {
            Some(_) => ("passes (0: any)", Accepts::closed(0.0, 1e8)),
            None => ("passes", Accepts::open(0.0, 1e8).with_max()),
        };
        let rest = [
            Setting::new("passes", label, Slot::Optional(&mut self.passes), accepts).log_slider(1.0, 1e3),
            Setting::count("runs", "runs", &mut self.runs, 1, limits::RUNS).log_slider(2.0, 1e4),
            Setting::real("start_spread", "start spread", &mut self.start_spread, NON_NEGATIVE)
                .slider(0.0, 3.0),
        ];
        steps.into_iter().chain(rest).collect()
    }

    /// The steps that a lane may take at one evaluation each.
    pub fn steps(&self) -> u64 {
        self.step_limit.or(self.budget()).unwrap_or(0)
    }

    /// The names of all its settings, but for the step size.
    pub fn fields(&self) -> Vec<&'static str> {
        let names = |settings: Vec<Setting>| settings.iter().map(|setting| setting.field).collect::<Vec<_>>();
        let mut copy = self.clone();
        let mut fields = [names(copy.problem.settings()), names(copy.settings())].concat();
        for lane in &mut copy.lanes {
            for field in
                [names(lane.method.settings()), names(lane.step.settings()), names(lane.settings(1))].concat()
            {
                if field != "size" && !fields.contains(&field) {
                    fields.push(field);
                }
            }
        }
        fields.push("changes");
        if self.problem.outline().convex {
            fields.push("constraint");
        }
        if self.problem.network().is_some() {
            fields.extend(["hidden", "start"]);
        }
        match self.problem {
            ProblemSpec::Digits { .. } => fields.push("digits"),
            ProblemSpec::Tomography { .. } => fields.push("image"),
            _ => {}
        }
        if self.lanes.iter().any(|lane| matches!(lane.step, StepRule::Formula { .. })) {
            fields.push("factor");
        }
        fields
    }

    /// Equality that does not read shared data.
    pub fn is_same(&self, other: &Self) -> bool {
        let rest =
            |scenario: &Self| Self { problem: ProblemSpec::mean(Default::default()), ..scenario.clone() };
        self.problem.is_same(&other.problem) && rest(self) == rest(other)
    }

    /// x₀: the start, projected onto the constraint's set.
    pub fn feasible_start(&self) -> Vec<f64> {
        let mut start = self.start.clone();
        self.problem.constraint().inspect(|constraint| constraint.project(&mut start));
        start
    }

    /// Whether a chord, a tangent or parabolas are drawn.
    pub fn has_graph_guides(&self) -> bool {
        let is_on_graph = |guide: &Guide| matches!(guide, Guide::Chord | Guide::Tangent | Guide::Parabolas);
        self.start.len() == 1 && self.view.guides.iter().any(is_on_graph)
    }

    /// With such guides and no steps, the objective's graph is the whole subject.
    pub fn is_graph_only(&self) -> bool {
        self.steps() == 0 && self.has_graph_guides()
    }

    /// [`Self::passes`] in component evaluations.
    pub fn budget(&self) -> Option<u64> {
        self.passes.map(|passes| (passes * self.problem.outline().rows as f64).ceil() as u64)
    }
}

const NON_NEGATIVE: Accepts = Accepts::closed(0.0, limits::MAGNITUDE);

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn is_one(value: &u64) -> bool {
    *value == 1
}

fn one<T: From<u8>>() -> T {
    T::from(1)
}

#[cfg(test)]
mod tests;
