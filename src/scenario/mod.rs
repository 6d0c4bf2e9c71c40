//! The typed description of an experiment: what a link carries and a file holds.

pub mod digits;
pub mod field;
pub mod formula;
mod group;
mod json;
mod lane;
pub mod limits;
pub mod link;
mod mistake;
mod offers;
mod outline;
mod problem;
mod problem_settings;
mod regulariser;
mod scanner;
mod setting;
mod step_rule;
mod tagged;
mod typed;
mod validate;
mod view;
pub mod wire;

pub use group::Group;
pub use json::{decode, parse_json};
pub use lane::{Average, Lane, MethodSpec, Order, Penalty, Snapshot, TableStart};
pub use offers::{Offers, Picture};
pub use outline::{Form, LayerShape, Outline};
pub use problem::{Activation, Curve, Landscape, Loss, Pattern, ProblemSpec, Table};
pub use regulariser::{Regulariser, soft_threshold};
pub use scanner::Scanner;
pub(crate) use setting::choice;
pub use setting::{Choice, Setting, Slot};
pub use step_rule::{Change, StepRule};
pub use typed::{Code, FactorText};
pub use view::{Against, Companion, CurveKind, Guide, Panel, Proof, Quantity, View, Window};

use field::{object, objects, whole};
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
    #[serde(default, skip_serializing_if = "is_zero")]
    pub start_spread: f64,
    #[serde(deserialize_with = "whole")]
    pub steps: u64,
    /// A budget of work: each lane also stops once it has made this many passes over the data.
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
        vec![
            Setting::count("steps", "steps", &mut self.steps, 0, limits::STEPS).log_slider(10.0, 1e4),
            Setting::new(
                "passes",
                "passes (0: any)",
                Slot::Optional(&mut self.passes),
                Accepts::closed(0.0, 1e8),
            )
            .log_slider(1.0, 1e3),
            Setting::count("runs", "runs", &mut self.runs, 1, limits::RUNS).log_slider(2.0, 1e4),
            Setting::real("start_spread", "start spread", &mut self.start_spread, NON_NEGATIVE)
                .slider(0.0, 3.0),
        ]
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
        let rest = |scenario: &Self| Self {
            problem: ProblemSpec::Mean { values: Default::default() },
            ..scenario.clone()
        };
        self.problem.is_same(&other.problem) && rest(self) == rest(other)
    }

    /// Whether a chord, a tangent or parabolas are drawn.
    pub fn has_graph_guides(&self) -> bool {
        let is_on_graph = |guide: &Guide| matches!(guide, Guide::Chord | Guide::Tangent | Guide::Parabolas);
        self.start.len() == 1 && self.view.guides.iter().any(is_on_graph)
    }

    /// With such guides and no steps, the objective's graph is the whole subject.
    pub fn is_graph_only(&self) -> bool {
        self.steps == 0 && self.has_graph_guides()
    }

    /// [`Self::passes`] in component evaluations.
    pub fn budget(&self) -> Option<u64> {
        self.passes.map(|passes| (passes * self.problem.outline().rows as f64).ceil() as u64)
    }
}

const NON_NEGATIVE: Accepts = Accepts::closed(0.0, limits::MAGNITUDE);

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

fn one<T: From<u8>>() -> T {
    T::from(1)
}

#[cfg(test)]
mod tests;
