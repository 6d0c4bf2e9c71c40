//! Scenarios to and from JSON.
//!
//! The format tags its variants as `{"kind": "sgd", …}`. Serde loses an error's place inside
//! such an object, so they are turned into `{"sgd": {…}}` for reading and back for writing.

use super::{Checked, Scenario, VERSION, View, limits};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use serde_path_to_error::Segment;

const TAGGED_IN_LANE: [&str; 3] = ["method", "step", "order"];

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
pub fn decode<T: DeserializeOwned>(mut value: Value) -> Checked<T> {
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
    make_whole_numbers_integers(&mut value);
    serde_path_to_error::deserialize(value).map_err(|error| {
        let mut place = String::new();
        for segment in error.path() {
            match segment {
                Segment::Seq { index } => place += &format!("[{index}]"),
                Segment::Map { key } => place += &format!(".{}", clipped(key)),
                Segment::Enum { .. } | Segment::Unknown => {}
            }
        }
        let place = place.trim_start_matches('.');
        let mut complaint = in_plain_words(&error.inner().to_string());
        if TAGGED_IN_LANE.iter().chain(&["problem"]).any(|field| place.ends_with(field)) {
            complaint = complaint.replace("unknown value", "unknown kind");
        }
        let separator = if place.is_empty() { "" } else { ": " };
        format!("{place}{separator}{complaint}.")
    })
}

fn in_plain_words(complaint: &str) -> String {
    let wording = [
        ("unknown variant", "unknown value"),
        ("expected f64", "expected a finite number"),
        ("expected u32", "expected a whole number from 0 to 4,294,967,295"),
        ("expected u64", "expected a whole number, 0 or more"),
        ("expected usize", "expected a whole number, 0 or more"),
        ("a sequence", "an array"),
        ("there are no fields", "this kind has no other fields"),
    ];
    wording.iter().fold(clipped(complaint), |text, (from, to)| text.replace(from, to))
}

/// Keeps a message short whatever it quotes.
fn clipped(text: &str) -> String {
    text.chars().take(400).collect()
}

/// Lets `1e6` and `60.0` stand for counts.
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

fn for_each_tagged(scenario: &mut Value, change: fn(&str, &mut Value) -> Checked) -> Checked {
    if let Some(problem) = scenario.get_mut("problem") {
        change("problem", problem)?;
    }
    for (index, lane) in lanes_of(scenario).enumerate() {
        for field in TAGGED_IN_LANE {
            if let Some(value) = lane.get_mut(field) {
                change(&format!("lanes[{index}].{field}"), value)?;
            }
        }
    }
    Ok(())
}

fn lanes_of(scenario: &mut Value) -> impl Iterator<Item = &mut Map<String, Value>> {
    let lanes = scenario.get_mut("lanes").and_then(Value::as_array_mut);
    lanes.into_iter().flatten().filter_map(Value::as_object_mut)
}

fn kind_to_key(place: &str, value: &mut Value) -> Checked {
    let Some(Value::String(kind)) = value.as_object_mut().and_then(|fields| fields.shift_remove("kind"))
    else {
        return Err(format!("{place} must be an object whose field `kind` is a name in quotes."));
    };
    *value = Value::Object(Map::from_iter([(kind, value.take())]));
    Ok(())
}

fn key_to_kind(_place: &str, value: &mut Value) -> Checked {
    if let Value::Object(wrapper) = value.take()
        && let Some((kind, Value::Object(fields))) = wrapper.into_iter().next()
    {
        let tag = ("kind".to_owned(), Value::String(kind));
        *value = Value::Object(std::iter::once(tag).chain(fields).collect());
    }
    Ok(())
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
        if value.get("version").and_then(Value::as_f64) == Some(f64::from(VERSION)) {
            for_each_tagged(&mut value, kind_to_key)?;
        }
        let mut scenario: Self = decode(value)?;
        if !has_start {
            scenario.start = scenario.problem.default_start();
        }
        Ok(scenario)
    }

    pub fn to_json(&self) -> Value {
        let mut value = serde_json::to_value(self).unwrap_or_default();
        for_each_tagged(&mut value, key_to_kind).ok();
        make_whole_numbers_integers(&mut value);
        let usual = serde_json::to_value(View::default()).unwrap_or_default();
        if let Some(Value::Object(view)) = value.get_mut("view") {
            view.retain(|field, setting| usual.get(field) != Some(setting));
        }
        value
    }
}
