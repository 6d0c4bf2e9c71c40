//! The range that the shared plot is held to, between the values that a scenario names and the plot's coordinates.

use super::curves::is_value_axis_log;
use super::progress::progress_spans;
use crate::base::number::rounded;
use crate::plot::Scene;
use crate::plot::ink::Span;
use crate::scenario::Range;
use libm::{exp10, log10};

/// Exponents beyond this have no number.
const FARTHEST: f64 = 299.0;

fn are_log(scene: &Scene) -> [bool; 2] {
    [scene.scenario.view.log_x, is_value_axis_log(scene)]
}

/// Of the time and of the value. An axis that is logarithmic cannot be held to a range that reaches 0.
pub fn held_spans(scene: &Scene) -> [Option<Span>; 2] {
    let Some(Range { time, value }) = scene.scenario.view.range else { return [None; 2] };
    let span = |ends: [f64; 2], is_log: bool| match is_log {
        true => (ends[0] > 0.0).then(|| Span::of(ends.map(log10))),
        false => Some(Span::of(ends)),
    };
    let [is_time_log, is_value_log] = are_log(scene);
    [span(time, is_time_log), span(value, is_value_log)]
}

/// The range after `steer` has been applied to the spans of the time and of the value. No time is before 0.
pub fn steered_range<'a>(scene: &'a Scene<'a>, steer: &dyn Fn(usize, Span) -> Span) -> Range {
    let (spans, are_log) = (progress_spans(scene), are_log(scene));
    let [time, value] = [0, 1].map(|axis| {
        let Span { mut low, mut high } = steer(axis, spans[axis]);
        if axis == 0 && !are_log[0] && low < 0.0 {
            (low, high) = (0.0, high - low);
        }
        let value = |place: f64| match are_log[axis] {
            true => exp10(place.clamp(-FARTHEST, FARTHEST)),
            false => place.clamp(-exp10(FARTHEST), exp10(FARTHEST)),
        };
        let ends = [low, high].map(|place| rounded(value(place), 9));
        if ends[0] < ends[1] { ends } else { [ends[0], ends[0] + 1e-8 * ends[0].abs().max(1e-290)] }
    });
    Range { time, value }
}
