//! The one transform between a plot's own coordinates and pixels.

use super::Point;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Default for Span {
    fn default() -> Self {
        Self { low: 0.0, high: 1.0 }
    }
}

impl Span {
    pub fn around(center: f64, radius: f64) -> Self {
        Self { low: center - radius, high: center + radius }
    }

    /// The least span of positive length that holds the finite `values`.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.abs() < 1e300);
        let (low, high) =
            finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        match high - low {
            _ if low > high => Self::default(),
            length if length > 1e-12 * high.abs() && length > 1e-290 => Self { low, high },
            _ => Self::around(low, if low.abs() > 1e-290 { 0.5 * low.abs() } else { 1.0 }),
        }
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        self.at(0.5)
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.low + fraction * self.length()
    }

    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// Widened by fractions of its length.
    pub fn padded(self, below: f64, above: f64) -> Self {
        Self { low: self.at(-below), high: self.at(1.0 + above) }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn clamp(self, value: f64) -> f64 {
        value.min(self.high).max(self.low)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    /// The plotting area, in pixels from the left and from the top.
    pub across: Span,
    pub down: Span,
    /// The values that it covers.
    pub x: Span,
    pub y: Span,
}

impl Frame {
    /// `margins` are left, top, right and bottom.
    pub fn new(size: Point, margins: [f64; 4], x: Span, y: Span) -> Self {
        let [left, top, right, bottom] = margins.map(f64::round);
        let across = Span { low: left, high: (size[0] - right).max(left + 1.0) };
        Self { across, down: Span { low: top, high: (size[1] - bottom).max(top + 1.0) }, x, y }
    }

    /// Widens one span, so that a unit is as long across as it is down.
    pub fn with_equal_aspect(self) -> Self {
        let unit = (self.x.length() / self.across.length()).max(self.y.length() / self.down.length());
        let widen = |span: Span, pixels: Span| Span::around(span.middle(), 0.5 * unit * pixels.length());
        Self { x: widen(self.x, self.across), y: widen(self.y, self.down), ..self }
    }

    pub fn pixel(&self, [x, y]: Point) -> Point {
        [self.across.at(self.x.fraction(x)), self.down.at(1.0 - self.y.fraction(y))]
    }

    pub fn value(&self, [across, down]: Point) -> Point {
        [self.x.at(self.across.fraction(across)), self.y.at(1.0 - self.down.fraction(down))]
    }

    pub fn covers(&self, [across, down]: Point) -> bool {
        const ROUNDING: f64 = 1e-7;
        across >= self.across.low - ROUNDING
            && across <= self.across.high + ROUNDING
            && down >= self.down.low - ROUNDING
            && down <= self.down.high + ROUNDING
    }

    pub fn corners(&self) -> Vec<Point> {
        rectangle(self.across, self.down)
    }
}

pub fn rectangle(across: Span, down: Span) -> Vec<Point> {
    vec![[across.low, down.low], [across.high, down.low], [across.high, down.high], [across.low, down.high]]
}
