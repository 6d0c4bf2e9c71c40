//! A lane with another method or step rule, which keeps all that it can of what the user set.

use crate::base::number::rounded;
use crate::catalog::{Preset, likeness, method_name, step_rule_entry};
use crate::method::{StepKind, StepSizes, definition, refusal};
use crate::scenario::{Average, Change, Lane, MethodSpec, Order, Outline, StepRule};

/// The lane as the preset makes it, with each of the old lane's choices that the preset leaves open and allows.
/// The step rule is among them only if the user set it.
pub fn with_method(old: &Lane, preset: &Preset, outline: &Outline, is_step_own: bool) -> Lane {
    let usual = Lane::new(old.method.clone(), StepRule::constant(1.0), Order::default());
    let mut lane = preset.lane(outline);
    let mut keep = |change: &dyn Fn(&mut Lane)| {
        let mut changed = lane.clone();
        change(&mut changed);
        if refusal(&changed, outline).is_none() {
            lane = changed;
        }
    };
    let given = preset.lane(outline);
    // SAG in a cycle is IAG, so there the order goes with the name.
    let is_named_by = |lane: &Lane, order: &Order| {
        let named = |order: Order| method_name(&Lane { order, ..lane.clone() }, outline);
        named(order.clone()) != named(Order::default())
    };
    let is_order_free =
        !preset.has_own_order() && !is_named_by(old, &old.order) && !is_named_by(&given, &old.order);
    if is_order_free && definition(&old.method).samples() {
        keep(&|lane| lane.order = old.order.clone());
    }
    if is_step_own && given.step == usual.step && !matches!(old.step, StepRule::Backtracking { .. }) {
        keep(&|lane| lane.step = old.step.clone());
    }
    if given.average == usual.average {
        keep(&|lane| lane.average = old.average);
    }
    keep(&|lane| lane.dropout = old.dropout);
    lane
}

/// Whether a step size that was set for one method can stay for another.
pub fn is_size_kept(old: &MethodSpec, new: &MethodSpec) -> bool {
    let [old, new] = [old, new].map(|method| definition(&likeness(method)));
    [old.step_kind, new.step_kind] == [StepKind::TimesGradient; 2] || old.name == new.name
}

/// The old lane's changes of step size, each in the same proportion to the new first size.
pub fn with_changes_of(old: &Lane, lane: Lane) -> Lane {
    let ratio = lane.step.size() / old.step.size();
    let changes = old.changes.iter().map(|change| Change { size: change.size * ratio, ..*change }).collect();
    Lane { changes, ..lane }
}

/// From step `at` on, the size is a tenth of what it was there.
pub fn cut_at(lane: &mut Lane, at: u64) {
    let place = lane.changes.partition_point(|change| change.at <= at);
    let size = lane.changes[..place].last().map_or(lane.step.size(), |change| change.size);
    lane.changes.insert(place, Change { at, size: rounded(size / 10.0, 12) });
    if place > 0 && lane.changes[place - 1].at == at {
        lane.changes.remove(place - 1);
    }
}

/// The lane with another kind of step rule, and the same α₀. A typed factor multiplies that.
pub fn with_step_rule(old: &Lane, rule: &StepRule, outline: &Outline) -> Lane {
    let first = match old.step {
        StepRule::Power { .. } => StepSizes { changes: vec![], ..StepSizes::of(old, outline.rows, 1) }.at(0),
        _ => old.step.size(),
    };
    let step = match (&old.step, rule) {
        (old, new) if step_rule_entry(old).name == step_rule_entry(new).name => old.clone(),
        (&StepRule::Power { hold, offset, cap, .. }, &StepRule::Power { exponent, .. }) => {
            let rule = StepRule::Power { size: first, exponent, hold, offset, cap };
            rule.with_size(first * rule.size_per_first_step())
        }
        _ => rule.with_size(first),
    };
    let mut lane = with_changes_of(old, Lane { step, label: String::new(), ..old.clone() });
    if refusal(&lane, outline).is_some_and(|(field, _)| field == "average") {
        lane.average = Average::None;
    }
    lane
}
