//! What an edit changed besides what was asked for. Nothing changes without a word.

use super::Edit;
use crate::base::number::short;
use crate::catalog::{order_entry, step_rule_entry};
use crate::method::definition;
use crate::scenario::Group;
use crate::scenario::{Average, Lane, Order, Scenario, StepRule};

fn lane_changes(edit: &Edit, old: &Lane, new: &Lane) -> Vec<String> {
    let mut changes = vec![];
    let (old_rule, new_rule) = (step_rule_entry(&old.step).name, step_rule_entry(&new.step).name);
    let is_rule_asked =
        matches!(edit, Edit::StepRule(..) | Edit::Factor(..) | Edit::Set { group: Group::Step(_), .. });
    if old_rule != new_rule && !is_rule_asked {
        changes.push(format!("the schedule is now {new_rule}"));
    }
    if old.step.size() != new.step.size() && !matches!(edit, Edit::Set { group: Group::Step(_), .. }) {
        let (old_size, new_size) = (short(old.step.size()), short(new.step.size()));
        changes.push(match edit {
            Edit::StepRule(_, StepRule::Formula { .. }) => {
                format!("{old_size} became {new_size}, which was the first step")
            }
            Edit::StepRule(..) => {
                format!("{old_size} became {new_size}, which keeps the first step as it was")
            }
            _ => format!("the step size went from {old_size} to {new_size}"),
        });
    }
    let does_order_matter = definition(&old.method).samples() && definition(&new.method).samples();
    if old.order != new.order && does_order_matter && !matches!(edit, Edit::Order(..)) {
        changes.push(match (&old.order, &new.order) {
            (Order::Listed { .. }, Order::Listed { .. }) => "examples that are gone left the list".into(),
            _ => format!("the sampling is now {}", order_entry(&new.order).name),
        });
    }
    if old.average != Average::None && new.average == Average::None && !matches!(edit, Edit::Set { .. }) {
        changes.push("averaging is off".into());
    }
    if old.dropout != new.dropout && !matches!(edit, Edit::Set { group: Group::Lane(_), .. }) {
        changes.push(format!("dropout is now {}", new.dropout));
    }
    changes
}

/// A sentence for each lane that changed in ways that `edit` did not ask for.
pub fn side_effects(edit: &Edit, before: &Scenario, after: &Scenario) -> Option<String> {
    if matches!(
        edit,
        Edit::Adopt(..)
            | Edit::Pair { .. }
            | Edit::AddLane
            | Edit::RemoveLane(_)
            | Edit::Listed { .. }
            | Edit::Code(..)
    ) {
        return None;
    }
    let mut sentences = vec![];
    for (index, (old, new)) in before.lanes.iter().zip(&after.lanes).enumerate() {
        let changes = lane_changes(edit, old, new);
        if !changes.is_empty() {
            sentences.push(format!("In method {}, {}.", index + 1, changes.join(", and ")));
        }
    }
    if let (Edit::Method(..) | Edit::Against(_), Some(passes)) =
        (edit, after.passes.filter(|_| after.passes != before.passes))
    {
        sentences.push(format!("The budget is now {} passes for every method.", short(passes)));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
