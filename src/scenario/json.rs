//! Scenarios to and from JSON.

use super::reader::Reader;
use super::{Checked, Scenario, VERSION, View, limits};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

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
pub fn decode<T: DeserializeOwned>(value: &Value) -> Checked<T> {
    match value.get("version").and_then(Value::as_f64) {
        _ if !value.is_object() => return Err("Expected a JSON object, with a version field.".into()),
        Some(version) if version > f64::from(VERSION) => {
            return Err(format!(
                "version is {version}, from a newer Descent Lab; this one reads version {VERSION}."
            ));
        }
        Some(version) if version == f64::from(VERSION) => {}
        _ => return Err(format!("version must be {VERSION}.")),
    }
    T::deserialize(Reader::new(value)).map_err(|mistake| mistake.to_string())
}

/// Writes `2` for `2.0`.
fn make_whole_numbers_integers(value: &mut Value) {
    match value {
        Value::Number(number) => {
            if let Some(real) =
                number.as_f64().filter(|real| real.abs() < 9e15 && (*real != 0.0 || real.is_sign_positive()))
                && real.fract() == 0.0
            {
                *value = Value::from(real as i64);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(make_whole_numbers_integers),
        Value::Object(fields) => fields.values_mut().for_each(make_whole_numbers_integers),
        _ => {}
    }
}

fn lanes_of(scenario: &mut Value) -> impl Iterator<Item = &mut Map<String, Value>> {
    let lanes = scenario.get_mut("lanes").and_then(Value::as_array_mut);
    lanes.into_iter().flatten().filter_map(Value::as_object_mut)
}

/// Serde writes `{"sgd": {…}}` where the format has `{"kind": "sgd", …}`.
fn tag_with_kind(value: &mut Value) {
    if let Value::Object(wrapper) = value.take()
        && let Some((kind, Value::Object(fields))) = wrapper.into_iter().next()
    {
        let tag = ("kind".to_owned(), Value::String(kind));
        *value = Value::Object(std::iter::once(tag).chain(fields).collect());
    }
}

impl Scenario {
    /// Reads the types. [`Scenario::validate`] checks the values.
    pub fn from_json(mut value: Value) -> Checked<Self> {
        let has_start = value.get("start").is_some();
        for lane in lanes_of(&mut value) {
            // Dropout belongs to sgd, so it may also be written among the method's fields.
            let method = lane.get_mut("method").and_then(Value::as_object_mut);
            if let Some(dropout) = method.and_then(|method| method.shift_remove("dropout")) {
                lane.insert("dropout".into(), dropout);
            }
        }
        let mut scenario: Self = decode(&value)?;
        if !has_start {
            scenario.start = scenario.problem.default_start();
        }
        Ok(scenario)
    }

    pub fn to_json(&self) -> Value {
        let mut value = serde_json::to_value(self).unwrap_or_default();
        value.get_mut("problem").into_iter().for_each(tag_with_kind);
        for (field, value) in lanes_of(&mut value).flatten() {
            if ["method", "step", "order"].contains(&field.as_str()) {
                tag_with_kind(value);
            }
        }
        make_whole_numbers_integers(&mut value);
        let usual = serde_json::to_value(View::default()).unwrap_or_default();
        if let Some(Value::Object(view)) = value.get_mut("view") {
            view.retain(|field, setting| usual.get(field) != Some(setting));
        }
        value
    }
}
