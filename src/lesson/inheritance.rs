//! A step's scenario may give only what differs from the one before.

use crate::admit::admit;
use crate::scenario::{Checked, ProblemSpec, Scenario, VERSION};
use serde_json::{Map, Value};
use std::rc::Rc;

/// Objects merge field by field, unless their `kind` differs. `null` takes a field away, and an object
/// keyed by numbers from 0 changes single items of a list.
fn merge(base: &mut Value, change: Value) -> Checked {
    match (base, change) {
        (Value::Object(fields), Value::Object(changes)) if !differ_in_kind(fields, &changes) => {
            for (name, change) in changes {
                if change.is_null() {
                    fields.shift_remove(&name);
                } else {
                    merge(fields.entry(name).or_insert(Value::Null), change)?;
                }
            }
        }
        (Value::Array(items), Value::Object(changes)) => {
            let count = items.len();
            for (place, change) in changes {
                let item = place.parse().ok().and_then(|place: usize| items.get_mut(place));
                merge(item.ok_or_else(|| format!("“{place:.20}” is not the place of one of the {count} items before, counted from 0."))?, change)?;
            }
        }
        (base, change) => *base = change,
    }
    Ok(())
}

fn differ_in_kind(fields: &Map<String, Value>, changes: &Map<String, Value>) -> bool {
    changes.get("kind").is_some_and(|kind| fields.get("kind") != Some(kind))
}

/// A `block` with a `version`, or with nothing before it, is whole.
pub fn scenario_after(before: Option<&Rc<Scenario>>, mut block: Value) -> Checked<Rc<Scenario>> {
    let Value::Object(changes) = &mut block else {
        return Err("A scenario is a JSON object, in braces.".into());
    };
    let Some(before) = before.filter(|_| !changes.contains_key("version")) else {
        changes.entry("version").or_insert(VERSION.into());
        return crate::admit::open_value(block).map(Rc::new);
    };
    // The data may be large, so it is shared and not read again.
    let keeps_problem = !changes.contains_key("problem");
    let mut whole = Scenario::clone(before);
    if keeps_problem {
        whole.problem = ProblemSpec::StreamingMean { mean: 0.0, sd: 0.0, constraint: None };
    }
    let mut whole = whole.to_json();
    // A network's usual start follows its seed.
    if !before.problem.outline().offers.paths() && before.start == before.problem.default_start(before.seed) {
        merge(&mut whole, serde_json::json!({ "start": null }))?;
    }
    if let (Some(Value::Object(old)), Some(Value::Object(new))) =
        (whole.get("problem"), changes.get("problem"))
        && differ_in_kind(old, new)
    {
        merge(&mut whole, serde_json::json!({ "start": null, "view": { "window": null, "slice": null } }))?;
    }
    merge(&mut whole, block)?;
    let has_start = whole.get("start").is_some();
    let mut scenario = Scenario::from_json(whole)?;
    if keeps_problem {
        scenario.problem = before.problem.clone();
    }
    if !has_start {
        scenario.start = scenario.problem.default_start(scenario.seed);
    }
    admit(&scenario, Some(before))?;
    Ok(Rc::new(scenario))
}
