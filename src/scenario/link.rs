//! A link's fragment is `s=` and the scenario's JSON, deflated (zlib) and in URL-safe base64.

use super::{Checked, Scenario, limits, parse_json};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const PREFIX: &str = "s=";
const DAMAGED: &str = "It is cut off or was edited.";

/// `None` when the scenario is too large for a link.
pub fn encode(scenario: &Scenario) -> Option<String> {
    let is_typed_in =
        matches!(scenario.problem, super::ProblemSpec::Table(_) | super::ProblemSpec::Mean { .. });
    let data = scenario.problem.linear_outline();
    if is_typed_in && data.rows * (data.features + usize::from(data.intercept)) > limits::LINK_CHARS {
        return None;
    }
    let fragment = format!("{PREFIX}{}", pack(&scenario.to_json().to_string())?);
    (fragment.len() <= limits::LINK_CHARS).then_some(fragment)
}

pub fn decode(fragment: &str) -> Checked<Scenario> {
    Scenario::from_json(parse_json(&unpack(fragment.strip_prefix(PREFIX).ok_or(DAMAGED)?)?)?)
}

/// `None` when the text is too long for a link.
pub fn pack(text: &str) -> Option<String> {
    if text.len() > limits::LINK_JSON_BYTES {
        return None;
    }
    let packed = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), 6));
    (packed.len() <= limits::LINK_CHARS).then_some(packed)
}

pub fn unpack(packed: &str) -> Checked<String> {
    if packed.len() > limits::LINK_CHARS {
        return Err("It is longer than the limit of 32,000 characters.".into());
    }
    let deflated = URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?;
    let bytes =
        decompress_to_vec_zlib_with_limit(&deflated, limits::LINK_JSON_BYTES).map_err(|error| match error
            .status
        {
            TINFLStatus::HasMoreOutput => "It unpacks to more than the limit of 1 MB.",
            _ => DAMAGED,
        })?;
    Ok(String::from_utf8(bytes).map_err(|_| DAMAGED)?)
}
