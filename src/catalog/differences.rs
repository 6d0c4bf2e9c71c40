//! What sets a pinned lane apart from the present one, in a few words.

use super::{method_name, order_entry, step_rule_entry};
use crate::base::number::short;
use crate::scenario::{Group, Scenario, Setting, Slot};

const MOST_NAMED: usize = 2;

pub(super) fn described(setting: &Setting) -> String {
    match &setting.slot {
        Slot::Choice(choice) => format!("{} {}", setting.label, choice.label()),
        Slot::Flag(is_on) => format!("{}{}", if **is_on { "" } else { "no " }, setting.label),
        _ if setting.field == "size" => format!("α = {}", short(setting.value())),
        _ => format!("{} {}", setting.label, short(setting.value())),
    }
}

/// As "noise 0.1, α = 0.5". Empty if the lane has the same run in both.
pub fn differences(pinned: &Scenario, present: &Scenario, lane: usize) -> String {
    let (mut then, mut now) = (pinned.clone(), present.clone());
    let mut parts = vec![];
    let mut groups = vec![Group::Problem];
    let (old, new) = (&pinned.lanes[lane], present.lanes.get(lane));
    if let Some(new) = new {
        let names = |scenario: &Scenario, lane| {
            [
                method_name(lane, &scenario.problem.outline()),
                order_entry(&lane.order).name,
                step_rule_entry(&lane.step).name,
            ]
        };
        let changed = names(pinned, old).into_iter().zip(names(present, new)).filter(|(old, new)| old != new);
        parts.extend(changed.map(|(old, _)| old.to_owned()));
        groups.extend(Group::of_lane(lane));
    }
    for group in groups.into_iter().chain([Group::Run]) {
        let current = group.settings(&mut now);
        let has_changed =
            |old: &&Setting| current.iter().any(|new| new.field == old.field && new.value() != old.value());
        parts.extend(group.settings(&mut then).iter().filter(has_changed).map(described));
    }
    let others = [
        (pinned.seed != present.seed, "other draws"),
        (pinned.start != present.start, "other start"),
        (!pinned.problem.is_same(&present.problem), "other problem"),
        (
            new.is_none_or(|new| {
                (&new.method, &new.step, &new.changes) != (&old.method, &old.step, &old.changes)
            }),
            "as it was",
        ),
    ];
    if parts.is_empty() {
        parts.extend(others.into_iter().find(|(differs, _)| *differs).map(|(_, words)| words.to_owned()));
    }
    parts.truncate(MOST_NAMED);
    parts.join(", ")
}
