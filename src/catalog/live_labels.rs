//! A lane's label may quote its step size, and then stays true as the slider moves.

use crate::base::number::short;
use crate::scenario::Lane;

/// How each quotation is written, with the words that it stands among, and its value.
fn quotations(lane: &Lane, smoothness: Option<f64>) -> [(&'static str, &'static str, String); 2] {
    let size = lane.step.size();
    let multiple = smoothness.map_or("…".into(), |smoothness| short(size * smoothness));
    [("{alpha}", "α = {alpha}", short(size)), ("{alpha*L}", "{alpha*L}/L", multiple)]
}

pub fn filled_label(lane: &Lane, smoothness: Option<f64>) -> String {
    let mut label = lane.label.clone();
    for (name, _, value) in quotations(lane, smoothness) {
        label = label.replace(name, &value);
    }
    label
}

/// A label that ends by spelling out the present step size, as "10/L" does, is taken to quote it.
pub fn make_label_live(lane: &mut Lane, smoothness: Option<f64>) {
    for (name, phrase, value) in quotations(lane, smoothness) {
        if let Some(before) = lane.label.strip_suffix(&phrase.replace(name, &value))
            && (before.is_empty() || before.ends_with(' '))
            && before.chars().count() + phrase.chars().count() <= crate::scenario::limits::LABEL_CHARS
        {
            lane.label = format!("{before}{phrase}");
        }
    }
}
