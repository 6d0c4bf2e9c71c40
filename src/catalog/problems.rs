//! The problems on offer, each with a scene that shows it well. They are listed in `problems.json`.

use crate::scenario::{Loss, ProblemSpec, Scenario};
use serde::Deserialize;
use serde_json::Value;
use std::mem::discriminant;

#[derive(Deserialize)]
pub struct ProblemEntry {
    pub group: String,
    pub name: String,
    pub summary: String,
    pub formula: String,
    /// The name of the lesson that explains it.
    pub lesson: String,
    #[serde(rename = "scenario", deserialize_with = "read_scene")]
    pub scene: DefaultScene,
}

pub struct DefaultScene {
    pub scenario: Scenario,
    /// The lanes whose `size` is given as `"derived"`. Theirs is set once the problem is solved.
    pub derived_lanes: Vec<usize>,
}

fn read_scene<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<DefaultScene, D::Error> {
    let mut scenario = Value::deserialize(deserializer)?;
    let mut derived_lanes = vec![];
    for (index, lane) in scenario["lanes"].as_array_mut().into_iter().flatten().enumerate() {
        if lane["step"]["size"] == "derived" {
            lane["step"]["size"] = 1.into();
            derived_lanes.push(index);
        }
    }
    Ok(DefaultScene {
        scenario: Scenario::from_json(scenario).map_err(serde::de::Error::custom)?,
        derived_lanes,
    })
}

thread_local! {
    static PROBLEMS: &'static [ProblemEntry] = {
        let list = serde_json::from_str::<Value>(include_str!("problems.json")).and_then(Vec::deserialize);
        list.expect("the built-in problems are checked by the tests").leak()
    };
}

pub fn problems() -> &'static [ProblemEntry] {
    PROBLEMS.with(|problems| *problems)
}

/// Cyclic beside randomized Kaczmarz.
pub fn opening() -> Scenario {
    problems()[0].scene.scenario.clone()
}

pub fn problem_name(spec: &ProblemSpec) -> &'static str {
    problem_entry(spec).map_or("Table", |entry| &entry.name)
}

/// The entry that `spec` most resembles. A table resembles none.
pub fn problem_entry(spec: &ProblemSpec) -> Option<&'static ProblemEntry> {
    let traits = |spec: &ProblemSpec| {
        let outline = spec.outline();
        let variety = match *spec {
            _ if outline.is_network() => usize::MAX,
            ProblemSpec::Landscape { name, .. } => name as usize,
            ProblemSpec::LinearSystem { noise, .. } => usize::from(noise > 0.0),
            ProblemSpec::Regression { .. } if outline.degree > 1 || spec.is_curved() => 3,
            ProblemSpec::Regression { constraint: Some(_), .. } => 2,
            ProblemSpec::Regression { l1, .. } => usize::from(l1 > 0.0),
            ProblemSpec::StreamingRegression { count, .. } => usize::from(count.is_some()),
            ProblemSpec::Classification { .. } if outline.degree > 1 || spec.is_curved() => 10,
            ProblemSpec::Classification { loss: Loss::Logistic, l2: 0.0, overlap: ..0.5, .. } => 11,
            _ => outline.loss.map_or(0, |loss| loss as usize),
        };
        (variety, outline.dimension() == 1, outline.rows >= 5000 && outline.width > 10)
    };
    let own = traits(spec);
    let distance = |entry: &&ProblemEntry| {
        let other = traits(&entry.scene.scenario.problem);
        (other.0 != own.0, other.1 != own.1, other.2 != own.2)
    };
    let alike =
        problems().iter().filter(|entry| discriminant(&entry.scene.scenario.problem) == discriminant(spec));
    alike.min_by_key(distance)
}
