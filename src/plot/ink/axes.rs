//! Ticks, grids and their labels. A logarithmic axis is a linear axis of exponents.

use super::{Align, Pen, Span, Stroke, Style, text_width};
use crate::base::number::{grouped, power_of_ten, short, with_digits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Count,
    Log,
    Bare,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_spacing(least: f64) -> f64 {
    let unit = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * unit)
        .find(|&spacing| spacing >= least)
        .unwrap_or(10.0 * unit)
}

fn multiples(span: Span, spacing: f64) -> impl Iterator<Item = f64> {
    let first = (span.low / spacing - 1e-9).ceil();
    (0..40)
        .map(move |index| (first + f64::from(index)) * spacing)
        .take_while(move |&tick| tick <= span.high + 1e-9 * spacing)
}

impl Axis {
    /// About `room` ticks at most, with their labels.
    pub fn ticks(self, span: Span, room: f64) -> Vec<(f64, String)> {
        let spacing = round_spacing(span.length() / room.clamp(4.0, 10.0));
        match self {
            Self::Bare => vec![],
            Self::Count if span.high < 1e6 => {
                multiples(span, spacing.max(1.0)).map(|tick| (tick, grouped(tick as u64))).collect()
            }
            Self::Linear | Self::Count => {
                let digits =
                    2 + libm::log10(span.low.abs().max(span.high.abs()) / spacing).clamp(0.0, 14.0) as usize;
                multiples(span, spacing).map(|tick| (tick, with_digits(tick, digits))).collect()
            }
            Self::Log if span.length() > 2.2 => multiples(span, spacing.max(1.0))
                .map(|tick| (tick, power_of_ten(tick.round() as i32)))
                .collect(),
            Self::Log => {
                let decades = multiples(Span { low: span.low - 1.0, ..span }, 1.0);
                let ticks =
                    decades.flat_map(|decade| [1.0, 2.0, 5.0].map(|factor| decade + libm::log10(factor)));
                ticks
                    .filter(|&tick| span.contains(tick))
                    .map(|tick| (tick, short(libm::exp10(tick))))
                    .collect()
            }
        }
    }
}

/// Room for the labels of a vertical axis.
pub fn left_margin(axis: Axis, span: Span, style: Style) -> f64 {
    let widths = axis.ticks(span, 10.0).into_iter().map(|(_, label)| text_width(&label, style.em()));
    widths.fold(2.1 * style.em(), f64::max) + 0.8 * style.em()
}

/// Vertical ticks below `lowest_tick` are left out.
pub fn draw_axes(pen: &mut Pen, x_axis: Axis, y_axis: Axis, lowest_tick: f64) {
    let (frame, em, muted) = (pen.frame(), pen.style.em(), pen.style.muted());
    let grid = Stroke::solid(muted.faded(0.13), 1.0 / pen.style.scale);
    let label_width =
        |ticks: &[(f64, String)]| ticks.iter().map(|(_, label)| text_width(label, em)).fold(0.0, f64::max);
    let pitch = (label_width(&x_axis.ticks(frame.x, 6.0)) + 1.2 * em).max(3.6 * em);
    for (x, label) in x_axis.ticks(frame.x, frame.across.length() / pitch) {
        pen.upright(x, grid);
        let half = 0.5 * text_width(&label, em);
        let across = frame.pixel([x, 0.0])[0].min(pen.figure.size[0] - half - 1.0);
        pen.pixel_text([across, frame.down.high + 0.95 * em], label, Align::Center, muted);
    }
    let y_pitch = if y_axis == Axis::Log { 2.4 } else { 3.6 } * em;
    for (y, label) in
        y_axis.ticks(frame.y, frame.down.length() / y_pitch).into_iter().filter(|(y, _)| *y >= lowest_tick)
    {
        pen.level(y, grid);
        pen.pixel_text([frame.across.low - 0.45 * em, frame.pixel([0.0, y])[1]], label, Align::Right, muted);
    }
    let mut border = frame.corners();
    border.push(border[0]);
    pen.pixel_line(&border, Stroke { color: muted.faded(0.4), ..grid });
}
