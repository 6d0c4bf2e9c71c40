//! Each problem's settings: their names, their ranges and their sliders.

use super::setting::{Accepts, Setting};
use super::{Activation, Constraint, NON_NEGATIVE, ProblemSpec, Table, limits};

impl ProblemSpec {
    /// The most telling setting comes first.
    pub fn settings(&mut self) -> Vec<Setting<'_>> {
        let rows_of = |count, least| {
            Setting::count("count", "examples", count, least, limits::ROWS).log_slider(3.0, 101.0)
        };
        let points_of = |count, most| Setting::count("count", "points", count, 1, most).log_slider(4.0, 1e4);
        let features_of = |features, least| {
            Setting::count("features", "features", features, least, limits::COLUMNS)
                .slider(least as f64, 50.0)
        };
        let noise_of = |noise, most| Setting::real("noise", "noise", noise, NON_NEGATIVE).slider(0.0, most);
        let ratio_of = |field, label, ratio| {
            Setting::real(field, label, ratio, Accepts::closed(1.0, 1e12)).log_slider(1.0, 100.0)
        };
        let l2_of = |l2| Setting::real("l2", "ℓ₂ penalty", l2, NON_NEGATIVE).log_slider(1e-4, 10.0);
        let l1_of = |l1| Setting::real("l1", "ℓ₁ penalty", l1, NON_NEGATIVE).log_slider(1e-3, 10.0);
        let degree_of =
            |degree| Setting::count("degree", "degree", degree, 1, limits::DEGREE).slider(1.0, 15.0);
        let (mut settings, constraint) = match self {
            Self::Mean { constraint, .. } => (vec![], constraint),
            Self::StreamingMean { mean, sd, constraint } => {
                let anywhere = Accepts::closed(-limits::MAGNITUDE, limits::MAGNITUDE);
                let spread = Setting::real("sd", "spread", sd, NON_NEGATIVE).slider(0.0, 3.0);
                (vec![spread, Setting::real("mean", "mean", mean, anywhere).slider(-5.0, 5.0)], constraint)
            }
            Self::StreamingRegression { noise, count, constraint, .. } => {
                let sample = count.as_mut().map(|count| points_of(count, limits::ROWS));
                (sample.into_iter().chain([noise_of(noise, 2.0)]).collect(), constraint)
            }
            Self::HarmonicFrame { count, noise, constraint, .. } => {
                (vec![rows_of(count, 3), noise_of(noise, 0.5)], constraint)
            }
            Self::LinearSystem { count, noise, spread, constraint, .. } => (
                vec![noise_of(noise, 1.0), rows_of(count, 1), ratio_of("spread", "norm ratio", spread)],
                constraint,
            ),
            Self::Tomography { size, angles, noise, constraint, .. } => {
                let own = vec![
                    Setting::count("angles", "angles", angles, 1, limits::SCAN_ANGLES).log_slider(2.0, 180.0),
                    noise_of(noise, 0.3),
                    Setting::count("size", "pixels across", size, 2, limits::SCAN_SIZE).slider(8.0, 128.0),
                ];
                (own, constraint)
            }
            Self::Digits { l2, constraint, .. } => (vec![l2_of(l2)], constraint),
            Self::Regression {
                count,
                features,
                noise,
                correlation,
                intercept,
                l2,
                l1,
                curve,
                hidden,
                activation,
                degree,
                constraint,
                ..
            } => {
                let own = vec![
                    noise_of(noise, 2.0),
                    points_of(count, limits::ROWS),
                    features_of(features, 1),
                    degree_of(degree),
                    l2_of(l2),
                    l1_of(l1),
                    Setting::real("correlation", "correlation", correlation, Accepts::closed(0.0, 1.0))
                        .slider(0.0, 0.99),
                    Setting::choice("curve", "curve", curve),
                ];
                (with_model(hidden, activation, intercept, own), constraint)
            }
            Self::Classification {
                count,
                features,
                overlap,
                condition,
                intercept,
                l2,
                l1,
                shape,
                hidden,
                activation,
                degree,
                constraint,
                ..
            } => {
                let own = vec![
                    Setting::real("overlap", "overlap", overlap, Accepts::closed(0.0, 1e3)).slider(0.05, 2.0),
                    points_of(count, limits::ROWS),
                    features_of(features, 2),
                    degree_of(degree),
                    l2_of(l2),
                    l1_of(l1),
                    ratio_of("condition", "conditioning", condition),
                    Setting::choice("shape", "shape", shape),
                ];
                (with_model(hidden, activation, intercept, own), constraint)
            }
            Self::NoisyQuadratic { condition, rotation, noise, constraint } => {
                let own = vec![
                    ratio_of("condition", "conditioning", condition),
                    noise_of(noise, 1.0),
                    Setting::real("rotation", "rotation", rotation, Accepts::closed(-360.0, 360.0))
                        .slider(-90.0, 90.0),
                ];
                (own, constraint)
            }
            Self::Landscape { noise, .. } | Self::Formula { noise, .. } => return vec![noise_of(noise, 4.0)],
            Self::Table(Table {
                intercept, l2, l1, hidden, activation, degree, constraint, holdout, ..
            }) => {
                let share = Accepts::open(0.0, 1.0).with_min();
                let holdout = Setting::real("holdout", "held out", holdout, share).slider(0.0, 0.9);
                let own = vec![l2_of(l2), l1_of(l1), degree_of(degree), holdout];
                (with_model(hidden, activation, intercept, own), constraint)
            }
        };
        settings.extend(constraint.iter_mut().flat_map(Constraint::settings));
        settings
    }
}

/// Adds a network's layers before the `rest`, or a linear model's intercept after them.
fn with_model<'a>(
    hidden: &'a mut [u64],
    activation: &'a mut Activation,
    intercept: &'a mut bool,
    mut rest: Vec<Setting<'a>>,
) -> Vec<Setting<'a>> {
    if hidden.is_empty() {
        rest.push(Setting::flag("intercept", "intercept", intercept));
        return rest;
    }
    let names = [("hidden[0]", "units"), ("hidden[1]", "in layer 2"), ("hidden[2]", "in layer 3")];
    let layer =
        |(units, (field, label))| Setting::count(field, label, units, 1, limits::UNITS).log_slider(1.0, 64.0);
    let layers = hidden.iter_mut().zip(names).map(layer);
    layers.chain([Setting::choice("activation", "activation", activation)]).chain(rest).collect()
}
