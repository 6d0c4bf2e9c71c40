//! Scenarios to and from JSON.

use super::pin::with_shared_data;
use super::tagged::put_kinds_first;
use super::{Checked, ProblemSpec, Scenario, VERSION, View, formula, limits, mistake};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::rc::Rc;

pub fn parse_json(text: &str) -> Checked<Value> {
    if text.len() > limits::FILE_BYTES {
        return Err("The text is larger than the limit of 50 MB.".into());
    }
    // Checked before parsing, because a parsed number takes many times the memory of its digits.
    if text.len() as u64 > limits::CELLS
        && text.bytes().filter(|&byte| byte == b',').count() as u64 > limits::CELLS + 5 * limits::ROWS
    {
        return Err("It holds more than the limit of 10,000,000 numbers.".into());
    }
    serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| format!("This is not valid JSON: {error}."))
}

/// Reads any versioned document, and names the place of a mistake.
///
/// A field that should take `60.0` as a whole number is read with [`super::field::whole`].
pub fn decode<T: DeserializeOwned>(mut document: Value) -> Checked<T> {
    check_version(&document)?;
    // It may have been written as 1.0.
    document["version"] = VERSION.into();
    put_kinds_first(&mut document);
    serde_path_to_error::deserialize(&document).map_err(|error| mistake::describe(&error, &document))
}

fn check_version(document: &Value) -> Checked {
    if !document.is_object() {
        return Err("Expected a JSON object, with a version field.".into());
    }
    match document["version"].as_f64() {
        Some(version) if version == f64::from(VERSION) => Ok(()),
        Some(version) if version > f64::from(VERSION) => {
            Err(format!("version is {version}, from a newer Descent Lab; this one reads version {VERSION}."))
        }
        _ => Err(format!("version must be {VERSION}.")),
    }
}

/// Writes `2` for `2.0`.
fn make_whole_numbers_integers(value: &mut Value) {
    match value {
        Value::Number(number) => {
            let Some(real) = number.as_f64() else { return };
            let is_minus_zero = real == 0.0 && real.is_sign_negative();
            if real.fract() == 0.0 && real.abs() < 9e15 && !is_minus_zero {
                *value = Value::from(real as i64);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(make_whole_numbers_integers),
        Value::Object(fields) => fields.values_mut().for_each(make_whole_numbers_integers),
        _ => {}
    }
}

/// Dropout belongs to sgd, so it may also be written among the method's fields.
fn move_dropout_to_lanes(scenario: &mut Value) {
    let Some(Value::Array(lanes)) = scenario.get_mut("lanes") else { return };
    for lane in lanes {
        if let Some(Value::Object(method)) = lane.get_mut("method")
            && let Some(dropout) = method.shift_remove("dropout")
        {
            lane["dropout"] = dropout;
        }
    }
}

impl Scenario {
    /// Reads the types. [`Scenario::validate`] checks the values.
    pub fn from_json(mut value: Value) -> Checked<Self> {
        let has_start = value.get("start").is_some();
        move_dropout_to_lanes(&mut value);
        with_shared_data(&mut value, |name, shared, pinned| {
            _ = pinned.entry(name).or_insert_with(|| shared.clone())
        });
        let mut scenario: Self = decode(value)?;
        for pin in scenario.view.pins.iter_mut().filter(|pin| pin.0.start.is_empty()) {
            let pinned = Rc::make_mut(&mut pin.0);
            pinned.start = pinned.problem.default_start(pinned.seed);
        }
        if !has_start {
            scenario.start = scenario.problem.default_start(scenario.seed);
        }
        // Version 1 began by reading x(1) + x(2) as 3x.
        if let ProblemSpec::Formula { formula: text, .. } = &mut scenario.problem
            && scenario.start.len() == 1
            && formula::parse(text).map_or(true, |term| term.unknowns() > 1)
        {
            let products = formula::with_indices_as_products(text);
            if formula::parse(&products).is_ok_and(|term| term.unknowns() == 1) {
                *text = products;
            }
        }
        Ok(scenario)
    }

    pub fn to_json(&self) -> Value {
        let mut value = serde_json::to_value(self).unwrap_or_default();
        make_whole_numbers_integers(&mut value);
        // It may be thousands of numbers.
        if let Value::Object(fields) = &mut value
            && !self.problem.outline().offers.paths()
            && self.start == self.problem.default_start(self.seed)
        {
            fields.shift_remove("start");
        }
        let usual = serde_json::to_value(View::default()).unwrap_or_default();
        if let Some(Value::Object(view)) = value.get_mut("view") {
            if !self.view.pins.is_empty() {
                view["pins"] = self.view.pins.iter().map(|pin| pin.0.to_json()).collect();
            }
            view.retain(|field, setting| usual.get(field) != Some(setting));
        }
        // A table is written once, however often it is pinned.
        with_shared_data(&mut value, |name, shared, pinned| {
            if pinned.get(name) == Some(shared) {
                pinned.shift_remove(name);
            }
        });
        value
    }
}
