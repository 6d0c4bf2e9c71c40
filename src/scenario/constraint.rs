//! A convex set that x must stay in, and the projection P onto it.

use super::setting::{Accepts, Setting};
use super::tagged::tagged;
use super::{Checked, limits};
use crate::base::number::short;
use crate::base::vector::squared_norm;

tagged! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Constraint {
        /// ‖x‖ ≤ radius
        Ball {
            radius: f64,
        },
        /// lower ≤ xⱼ ≤ upper for every j
        Box {
            #[serde(default, skip_serializing_if = "Option::is_none")]
            lower: Option<f64>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            upper: Option<f64>,
        },
    }
}

/// A projected point may miss the set by this share of its size, through rounding.
const ROUNDING: f64 = 1e-9;

impl Constraint {
    /// The least and the greatest value that an entry can have.
    pub fn range(self) -> (f64, f64) {
        match self {
            Self::Ball { radius } => (-radius, radius),
            Self::Box { lower, upper } => {
                (lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY))
            }
        }
    }

    pub fn is_ball(self) -> bool {
        matches!(self, Self::Ball { .. })
    }

    /// x ← P(x), the nearest point of the set.
    pub fn project(self, x: &mut [f64]) {
        let (lower, upper) = self.range();
        if !self.is_ball() {
            return x.iter_mut().for_each(|entry| *entry = entry.clamp(lower, upper));
        }
        let mut length = squared_norm(x).sqrt();
        if length == f64::INFINITY {
            length = x.iter().copied().fold(0.0, libm::hypot);
        }
        if length > upper {
            x.iter_mut().for_each(|entry| *entry *= upper / length);
        }
    }

    /// Up to rounding.
    pub fn contains(self, x: &[f64]) -> bool {
        let (lower, upper) = self.range();
        let widened = |bound: f64, side: f64| bound + side * ROUNDING * bound.abs();
        match self {
            Self::Ball { radius } => squared_norm(x).sqrt() <= widened(radius, 1.0),
            Self::Box { .. } => {
                x.iter().all(|entry| (widened(lower, -1.0)..=widened(upper, 1.0)).contains(entry))
            }
        }
    }

    /// The part of `direction` that can be followed for ever without leaving the set.
    pub fn open_part(self, direction: &[f64]) -> Vec<f64> {
        let (lower, upper) = self.range();
        let is_open = |entry: f64| if entry < 0.0 { lower.is_infinite() } else { upper.is_infinite() };
        direction.iter().map(|&entry| if is_open(entry) { entry } else { 0.0 }).collect()
    }

    /// As "‖x‖ ≤ 2" or "0 ≤ xⱼ ≤ 1".
    pub fn text(self) -> String {
        match self {
            Self::Ball { radius } => format!("‖x‖ ≤ {}", short(radius)),
            Self::Box { lower: Some(lower), upper: Some(upper) } => {
                format!("{} ≤ xⱼ ≤ {}", short(lower), short(upper))
            }
            Self::Box { lower: Some(lower), .. } => format!("xⱼ ≥ {}", short(lower)),
            Self::Box { .. } => format!("xⱼ ≤ {}", short(self.range().1)),
        }
    }

    pub(super) fn settings(&mut self) -> Vec<Setting<'_>> {
        let side = |field, label, bound| {
            Setting::real(field, label, bound, Accepts::closed(-limits::MAGNITUDE, limits::MAGNITUDE))
                .slider(-2.0, 2.0)
        };
        match self {
            Self::Ball { radius } => {
                let accepts = Accepts::closed(1.0 / limits::MAGNITUDE, limits::MAGNITUDE);
                vec![Setting::real("constraint.radius", "radius", radius, accepts).log_slider(0.05, 20.0)]
            }
            Self::Box { lower, upper } => {
                let lower = lower.as_mut().map(|bound| side("constraint.lower", "lower", bound));
                lower
                    .into_iter()
                    .chain(upper.as_mut().map(|bound| side("constraint.upper", "upper", bound)))
                    .collect()
            }
        }
    }

    pub(super) fn validate(self) -> Checked {
        match (self, self.range()) {
            (Self::Box { lower: None, upper: None }, _) => {
                Err("problem.constraint: a box needs a lower side, an upper side or both.".into())
            }
            (_, (lower, upper)) if lower >= upper => Err(format!(
                "problem.constraint.lower must be below upper, which is {}, not {}.",
                short(upper),
                short(lower)
            )),
            _ => Ok(()),
        }
    }
}
