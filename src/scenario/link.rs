//! A link's fragment is `s=` and the scenario's JSON, deflated (zlib) and in URL-safe base64.

use super::{Checked, Scenario, limits, parse_json};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const PREFIX: &str = "s=";

/// `None` when the scenario is too large for a link.
pub fn encode(scenario: &Scenario) -> Option<String> {
    let is_typed_in =
        matches!(scenario.problem, super::ProblemSpec::Table(_) | super::ProblemSpec::Mean { .. });
    if is_typed_in && scenario.problem.outline().cells() > limits::LINK_CHARS {
        return None;
    }
    let json = scenario.to_json().to_string();
    if json.len() > limits::LINK_JSON_BYTES {
        return None;
    }
    let fragment = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 6)));
    (fragment.len() <= limits::LINK_CHARS).then_some(fragment)
}

pub fn decode(fragment: &str) -> Checked<Scenario> {
    let damaged = || "It is cut off or was edited.".to_owned();
    if fragment.len() > limits::LINK_CHARS {
        return Err("It is longer than the limit of 32,000 characters.".into());
    }
    let packed = fragment.strip_prefix(PREFIX).and_then(|text| URL_SAFE_NO_PAD.decode(text).ok());
    let json = decompress_to_vec_zlib_with_limit(&packed.ok_or_else(damaged)?, limits::LINK_JSON_BYTES)
        .map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => "It unpacks to more than the limit of 1 MB.".to_owned(),
            _ => damaged(),
        })?;
    Scenario::from_json(parse_json(std::str::from_utf8(&json).map_err(|_| damaged())?)?)
}
