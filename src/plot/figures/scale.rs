//! The vertical axis of the shared plot. On a log scale, exact zeros get a row of their own,
//! and values that are only rounding error rest on a labelled floor.

use crate::base::vector::smallest;
use crate::plot::Scene;
use crate::plot::ink::{Align, Axis, Pen, Span, Stroke, text_width};
use libm::log10;

/// The share of the height that the row of zeros takes.
const ZERO_ROW: f64 = 0.09;

pub struct Scale {
    pub span: Span,
    is_log: bool,
    floor: f64,
    /// Whether a zero is exact, and not just a value below the floor.
    trusts_zero: bool,
    has_zero: bool,
    has_floor: bool,
    has_rounding: bool,
}

pub struct Scaling {
    pub is_log: bool,
    /// Larger values may leave by the top.
    pub ceiling: f64,
    /// Smaller values are rounding error.
    pub floor: f64,
    pub trusts_zero: bool,
    /// A span that is kept as it is.
    pub held: Option<Span>,
}

impl Scaling {
    pub const PLAIN: Self =
        Self { is_log: false, ceiling: f64::MAX, floor: 0.0, trusts_zero: true, held: None };
}

impl Scale {
    /// `values` are those that must be shown.
    pub fn new(values: &[f64], Scaling { is_log, ceiling, floor, trusts_zero, held }: Scaling) -> Self {
        let is_rounding = |value: f64| value <= floor && floor > 0.0 && (value > 0.0 || !trusts_zero);
        // A floor far below every true value joins the row of zeros, or it would flatten the rest.
        let is_remote = smallest(values.iter().copied().filter(|&value| value > floor)) > 1e12 * floor;
        let has_rounding = is_log && values.iter().any(|&value| is_rounding(value));
        let has_floor = has_rounding && !is_remote;
        let has_zero = is_log && trusts_zero && values.contains(&0.0) || has_rounding && is_remote;
        let shown = values.iter().filter(|value| value.is_finite()).map(|value| value.min(ceiling));
        let span = if is_log {
            let positive = shown.filter(|&value| value > floor || has_floor).map(|value| value.max(floor));
            let (least, most) = positive
                .fold((f64::MAX, 0.0_f64), |(least, most), value| (least.min(value), most.max(value)));
            let (low, high) = if most > 0.0 { (log10(least), log10(most)) } else { (-1.0, 0.0) };
            let below = if has_zero {
                0.17
            } else if has_floor {
                0.1
            } else {
                0.05
            };
            Span::around(low.midpoint(high), (0.5 * (high - low)).max(0.35)).padded(below, 0.08)
        } else {
            Span::of(shown.chain([0.0])).padded(0.03, 0.08)
        };
        Self { span: held.unwrap_or(span), is_log, floor, trusts_zero, has_zero, has_floor, has_rounding }
    }

    pub fn linear(span: Span) -> Self {
        Self::new(&[], Scaling { held: Some(span), ..Scaling::PLAIN })
    }

    pub fn axis(&self) -> Axis {
        if self.is_log { Axis::Log } else { Axis::Linear }
    }

    pub fn lowest_tick(&self) -> f64 {
        if self.has_zero { self.span.at(ZERO_ROW + 0.02) } else { f64::NEG_INFINITY }
    }

    /// The height of a measured value.
    pub fn height(&self, value: f64) -> f64 {
        match value {
            _ if self.has_zero && value <= if self.has_floor { 0.0 } else { self.floor } => {
                self.span.at(0.4 * ZERO_ROW)
            }
            f64::INFINITY => self.span.at(1e3),
            _ if !self.is_log || value.is_nan() => value,
            _ => log10(value.max(self.floor)).max(self.span.at(-1e3)),
        }
    }

    pub fn describe(&self, value: f64) -> String {
        match value {
            0.0 if self.trusts_zero => "exactly 0".into(),
            _ if value.is_nan() => "–".into(),
            _ if value <= self.floor && self.floor > 0.0 => "rounding level".into(),
            _ => crate::base::number::short(value),
        }
    }

    pub fn annotate(&self, pen: &mut Pen) {
        let (frame, em, muted) = (pen.frame(), pen.style.em(), pen.style.muted());
        let bottom = if self.has_zero { self.span.at(ZERO_ROW) } else { self.span.low };
        if self.has_floor && log10(self.floor) > bottom {
            let band = Span { low: bottom, high: log10(self.floor) };
            pen.block(frame.x, band, muted.faded(0.12));
            let down = frame.pixel([0.0, band.high])[1] + if self.has_zero { -0.75 * em } else { 0.75 * em };
            let at = [frame.across.low + 0.4 * em, down.min(frame.down.high - 0.6 * em)];
            if text_width("rounding level", pen.style.small()) + 0.4 * em < frame.across.length() {
                pen.write(at, "rounding level", pen.style.small(), Align::Left, muted);
            }
        }
        if self.has_zero {
            pen.level(bottom, Stroke::dashed(muted.faded(0.6), 1.0));
            let down = frame.pixel([0.0, self.height(0.0)])[1];
            let label = if self.has_rounding && !self.has_floor { "≈ 0" } else { "0" };
            pen.pixel_text([frame.across.low - 0.45 * em, down], label, Align::Right, muted);
        }
    }
}

/// Values that leave room for a run that is still hidden, whatever it does from values of this `size`.
pub fn room_for_hidden_run(scene: &Scene, size: f64, is_log: bool) -> Vec<f64> {
    match (scene.shows_future, is_log) {
        (true, _) => vec![],
        (false, true) => vec![1e-4 * size, 5.0 * size],
        (false, false) => vec![1.4 * size],
    }
}
