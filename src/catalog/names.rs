//! Short names for lanes, made of whatever sets each apart from the others.

use super::live_labels::filled_label;
use super::{differences, method_name, order_entry, step_rule_entry};
use crate::base::number::short;
use crate::method::definition;
use crate::scenario::{Average, Choice, Lane, MethodSpec, Order, Outline, Scenario, Setting, StepRule};

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .filter(char::is_ascii)
        .map_or(text.into(), |first| first.to_ascii_uppercase().to_string() + letters.as_str())
}

fn described(settings: Vec<Setting>, field: &str) -> String {
    settings.iter().find(|setting| setting.field == field).map_or(String::new(), differences::described)
}

/// What a lane has unless it says otherwise.
const DEFAULTS: [&str; 9] = [
    "uniform",
    "constant",
    "batch 1",
    "momentum 0",
    "snapshot last",
    "first table gradients at the start",
    "last iterate",
    "prox",
    "dropout 0",
];

/// From the most telling to the least.
fn traits(lane: &Lane, problem: &Outline, has_cyclic_rival: bool) -> Vec<String> {
    let order = match lane.order {
        _ if !definition(&lane.method).samples() || problem.loss.is_none() => "",
        Order::Uniform {} if has_cyclic_rival => "randomized",
        _ => order_entry(&lane.order).name,
    };
    let mut copy = lane.clone();
    let mut traits =
        vec![method_name(lane, problem).into(), order.into(), step_rule_entry(&lane.step).name.into()];
    traits.extend(
        ["batch", "momentum", "snapshot", "inner", "table"]
            .map(|field| described(copy.method.settings(), field)),
    );
    let usual = [MethodSpec::ADAGRAD, MethodSpec::RMSPROP, MethodSpec::ADAM];
    let mut usual = usual.into_iter().find(|usual| definition(usual).name == definition(&lane.method).name);
    for field in ["beta1", "beta2", "decay", "epsilon"] {
        let own = described(copy.method.settings(), field);
        let is_usual = usual.as_mut().is_some_and(|usual| described(usual.settings(), field) == own);
        traits.push(if is_usual { String::new() } else { own });
    }
    traits.push(match lane.changes[..] {
        [] => String::new(),
        [only] => format!("{} at {}", if only.size < lane.step.size() { "cut" } else { "raised" }, only.at),
        _ => format!("{} changes", lane.changes.len()),
    });
    traits.push(if lane.average == Average::None { "last iterate" } else { "averaged" }.into());
    traits.extend([
        lane.penalty.label().into(),
        format!("dropout {}", lane.dropout),
        format!(
            "{} = {}",
            if matches!(lane.step, StepRule::Power { .. }) { "c" } else { "α" },
            short(lane.step.size())
        ),
    ]);
    traits
}

/// `smoothness` is L, for labels that quote it.
pub fn lane_names(scenario: &Scenario, smoothness: Option<f64>) -> Vec<String> {
    let outline = scenario.problem.outline();
    let has_cyclic = scenario.lanes.iter().any(|lane| lane.order == Order::Cyclic {});
    let all: Vec<Vec<String>> =
        scenario.lanes.iter().map(|lane| traits(lane, &outline, has_cyclic)).collect();
    let name = |(index, lane): (usize, &Lane)| {
        if !lane.label.is_empty() {
            return filled_label(lane, smoothness);
        }
        let own = &all[index];
        let mut rivals: Vec<&Vec<String>> = all.iter().filter(|other| *other != own).collect();
        let mut parts: Vec<&str> = vec![];
        for (place, value) in own.iter().enumerate() {
            if rivals.iter().any(|rival| rival[place] != *value) {
                rivals.retain(|rival| rival[place] == *value);
                parts.extend(Some(value.as_str()).filter(|value| !value.is_empty()));
            }
        }
        // A default is named only where nothing else sets the lane apart.
        if parts.iter().any(|part| !DEFAULTS.contains(part)) {
            parts.retain(|part| !DEFAULTS.contains(part));
        }
        let is_rewritten = |other: &Lane| other.method != lane.method;
        let name = capitalised(&if parts.is_empty() { own[0].clone() } else { parts.join(", ") });
        match all[..index].iter().filter(|other| *other == own).count() {
            0 => name,
            _ if lane.method.code().is_some() && scenario.lanes[..index].iter().all(is_rewritten) => {
                format!("{name} {}", index + 1)
            }
            1 => format!("{name} (copy)"),
            copies => format!("{name} (copy {copies})"),
        }
    };
    scenario.lanes.iter().enumerate().map(name).collect()
}

/// Enough for a legend to say what each lane is.
pub fn lane_captions(scenario: &Scenario) -> Vec<String> {
    let outline = scenario.problem.outline();
    let caption = |lane: &Lane| {
        let mut parts = traits(lane, &outline, false);
        // Beside a cyclic lane, the order is the point.
        let has_rival_order = scenario
            .lanes
            .iter()
            .any(|other| definition(&other.method).samples() && other.order != lane.order);
        parts.retain(|part| {
            !part.is_empty() && (!DEFAULTS.contains(&part.as_str()) || part == "uniform" && has_rival_order)
        });
        parts.join(", ")
    };
    scenario.lanes.iter().map(caption).collect()
}
