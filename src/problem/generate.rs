//! The data or function that each description stands for. Saved links depend on these recipes.

use super::formula::evaluate;
use super::function::{Function, Shape, landscape};
use super::{Model, Network, Objective, Pairs, Quadratic, Scan, phantom};
use crate::base::random::{Purpose, Random};
use crate::base::vector::dot;
use crate::scenario::formula::{Term, parse};
use crate::scenario::{Curve, Loss, Outline, Pattern, ProblemSpec, Scanner, digits};
use libm::{cos, pow, sin};
use nalgebra::DMatrix;
use std::f64::consts::{PI, TAU};
use std::rc::Rc;

const HELD_OUT_POINTS: usize = 1000;
/// Fewer, because their loss is measured at every record.
const HELD_OUT_FOR_NETWORKS: usize = 300;
/// Any further weights are zero, which gives LASSO something to find.
const REGRESSION_WEIGHTS: [f64; 3] = [1.5, 0.3, -1.0];
const SYSTEM_SOLUTION: [f64; 2] = [1.0, 0.5];

pub async fn objective(spec: &ProblemSpec) -> Objective {
    let quadratic = |center: Vec<f64>, factor: &[f64], least| {
        let factor = DMatrix::from_row_slice(center.len(), center.len(), factor);
        Shape::Quadratic { form: Quadratic::new(center, &factor), least }
    };
    Objective::Function(match *spec {
        ProblemSpec::StreamingMean { mean, sd, .. } => {
            Function::new(quadratic(vec![mean], &[1.0], 0.5 * sd * sd), sd)
        }
        ProblemSpec::StreamingRegression { ref variances, ref truth, noise, count: None, .. } => {
            let root =
                DMatrix::from_fn(
                    truth.len(),
                    truth.len(),
                    |a, b| if a == b { variances[a].sqrt() } else { 0.0 },
                );
            Function::new(quadratic(truth.clone(), root.as_slice(), 0.5 * noise * noise), noise)
        }
        ProblemSpec::NoisyQuadratic { condition, rotation, noise, .. } => {
            // Curvature 1/condition along the direction `rotation`, and 1 across it.
            let c = cos(rotation.to_radians());
            let s = sin(rotation.to_radians());
            let gentle = 1.0 / condition.sqrt();
            Function::new(quadratic(vec![0.0; 2], &[gentle * c, gentle * s, -s, c], 0.0), noise)
        }
        ProblemSpec::Landscape { name, noise } => {
            Function::new(Shape::Landscape(Box::new(move |x, y| landscape(name, x, y))), noise)
        }
        ProblemSpec::Formula { ref formula, noise } => {
            let term = parse(formula).unwrap_or(Term::Number(f64::NAN));
            Function::new(Shape::Landscape(Box::new(move |x, y| evaluate(&term, &[x, y]))), noise)
        }
        ProblemSpec::Tomography { size, angles, noise, data_seed, ref image, .. } => {
            let scanner = Scanner::within_limits(size, angles);
            let image = image.clone().unwrap_or_else(|| Rc::new(phantom(scanner.size)));
            return Objective::Scan(Scan::new(scanner, image, noise, data_seed).await);
        }
        ProblemSpec::Digits { digits, .. } => {
            return Objective::Sum(
                of_digits(spec, &digits::rows(digits)[..digits::training_count(digits)]).await,
            );
        }
        _ => {
            let points = data(spec, &spec.linear_outline(), Purpose::TrainingData).await;
            return match spec.network() {
                Some((hidden @ [_, ..], activation)) => {
                    Objective::Network(Network::new(points, hidden, activation))
                }
                _ => Objective::Sum(points),
            };
        }
    })
}

async fn of_digits(spec: &ProblemSpec, images: &[(f64, Vec<f64>)]) -> Model {
    let mut write_row = |index: usize, row: &mut [f64]| {
        row.copy_from_slice(&images[index].1);
        images[index].0
    };
    Model::collect(&Outline { rows: images.len(), ..spec.outline() }, &mut write_row).await
}

pub async fn held_out(spec: &ProblemSpec) -> Option<Model> {
    let rows = match *spec {
        ProblemSpec::Digits { digits, .. } => {
            return Some(of_digits(spec, &digits::rows(digits)[digits::training_count(digits)..]).await);
        }
        ProblemSpec::Table(ref table) if table.held_out_count() > 0 => table.held_out_count(),
        ProblemSpec::Table(_) => return None,
        _ if spec.outline().is_network() => HELD_OUT_FOR_NETWORKS,
        ProblemSpec::Classification { .. }
        | ProblemSpec::Regression { .. }
        | ProblemSpec::StreamingRegression { count: Some(_), .. } => HELD_OUT_POINTS,
        _ => return None,
    };
    Some(data(spec, &Outline { rows, ..spec.linear_outline() }, Purpose::HeldOutData).await)
}

pub fn population(spec: &ProblemSpec) -> Option<Pairs> {
    let ProblemSpec::StreamingRegression { variances, truth, noise, .. } = spec else { return None };
    Some(Pairs { variances: variances.clone(), truth: truth.clone(), noise: *noise })
}

/// Rows are drawn one after another, so that adding rows leaves the earlier ones alone.
async fn data(spec: &ProblemSpec, outline: &Outline, purpose: Purpose) -> Model {
    if let ProblemSpec::Table(table) = spec {
        let places = &table.split()[usize::from(matches!(purpose, Purpose::HeldOutData))];
        let mut write_row = |index: usize, row: &mut [f64]| {
            row.copy_from_slice(&table.rows[places[index]]);
            table.targets[places[index]]
        };
        return Model::collect(outline, &mut write_row).await;
    }
    let mut random = Random::new(spec.clone().data_seed().map_or(0, |seed| *seed), 0, purpose);
    if let Some(pairs) = population(spec) {
        let mut write_row = |_, row: &mut [f64]| {
            row.fill_with(|| random.normal());
            pairs.make(row, random.normal())
        };
        return Model::collect(outline, &mut write_row).await;
    }
    Model::collect(outline, &mut |index, row| write_row(spec, index, row, &mut random)).await
}

fn write_row(spec: &ProblemSpec, index: usize, row: &mut [f64], random: &mut Random) -> f64 {
    match *spec {
        ProblemSpec::Mean { ref values, .. } => {
            row[0] = 1.0;
            values[index]
        }
        ProblemSpec::HarmonicFrame { count, noise, .. } => {
            row.copy_from_slice(&polar(1.0, (index + 1) as f64 * PI / count as f64));
            0.0 + noise * random.normal()
        }
        ProblemSpec::LinearSystem { noise, spread, .. } => {
            // Steps of the golden ratio keep any number of lines well spread.
            let angle = PI * (0.618_034 * index as f64 + 0.25 * random.uniform());
            row.copy_from_slice(&polar(pow(spread, random.uniform() - 0.5), angle));
            dot(row, &SYSTEM_SOLUTION) + noise * random.normal()
        }
        ProblemSpec::Regression { noise, curve: Curve::Wave, .. } => {
            row.fill_with(|| 4.0 * random.uniform() - 2.0);
            sin(2.5 * row[0]) + 0.3 * row[0] + noise * random.normal()
        }
        // On [−1, 1], no power of a feature is large.
        ProblemSpec::Regression { noise, curve: Curve::Sine, .. } => {
            row.fill_with(|| 2.0 * random.uniform() - 1.0);
            // Steps of the golden ratio leave no wide hole among a few points.
            row[0] = 2.0 * (0.618_034 * index as f64 + 0.02 * (row[0] + 1.0)).fract() - 1.0;
            sin(PI * row[0]) + noise * random.normal()
        }
        ProblemSpec::Regression { noise, correlation, intercept, .. } => {
            let shared = random.normal();
            row.fill_with(|| correlation.sqrt() * shared + (1.0 - correlation).sqrt() * random.normal());
            if !intercept && let [only] = row {
                // Away from zero, so that each bᵢ/aᵢ stays in the picture.
                *only = (0.5 + random.uniform()).copysign(shared);
            }
            let signal: f64 = row.iter().zip(REGRESSION_WEIGHTS).map(|(a, weight)| a * weight).sum();
            signal + f64::from(u8::from(intercept)) + noise * random.normal()
        }
        ProblemSpec::Classification { loss, overlap, condition, shape, .. } => {
            let label = class_center(loss, index, row);
            if let Some(place) = place_in(shape, label, index, random) {
                row.fill(0.0);
                row[..2].copy_from_slice(&place);
            }
            // Variances fall from the first feature to the last by the factor `condition`.
            let ratio = pow(condition, -0.5 / (row.len() - 1) as f64);
            let mut scale = 1.0;
            for entry in row {
                *entry = scale * (*entry + overlap * random.normal());
                scale *= ratio;
            }
            label
        }
        ProblemSpec::StreamingMean { .. }
        | ProblemSpec::StreamingRegression { .. }
        | ProblemSpec::Table(_)
        | ProblemSpec::NoisyQuadratic { .. }
        | ProblemSpec::Landscape { .. }
        | ProblemSpec::Tomography { .. }
        | ProblemSpec::Digits { .. }
        | ProblemSpec::Formula { .. } => 0.0,
    }
}

/// Classes take turns. Writes the class's centre, a unit vector, and returns its label.
fn class_center(loss: Loss, index: usize, center: &mut [f64]) -> f64 {
    if loss == Loss::Softmax {
        let class = (index % ProblemSpec::GENERATED_CLASSES) as f64;
        center.fill(0.0);
        center[..2]
            .copy_from_slice(&polar(1.0, TAU * (class / ProblemSpec::GENERATED_CLASSES as f64 + 0.25)));
        class
    } else {
        let label = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        center.fill(label / (center.len() as f64).sqrt());
        label
    }
}

/// A point of its class's pattern, before noise is added. Blobs have only their centres.
fn place_in(pattern: Pattern, label: f64, index: usize, random: &mut Random) -> Option<[f64; 2]> {
    Some(match pattern {
        Pattern::Blobs => return None,
        Pattern::Xor => {
            let side = if index % 4 < 2 { 1.0 } else { -1.0 };
            [side, -side * label]
        }
        Pattern::Circles => polar(if label > 0.0 { 0.6 } else { 1.6 }, TAU * random.uniform()),
        Pattern::Moons => {
            let [across, up] = polar(1.2, PI * random.uniform());
            [label * (across - 0.6), label * (up - 0.3)]
        }
        Pattern::Spirals => {
            // The root spreads points evenly along the arm.
            let share = (0.02 + 0.98 * random.uniform()).sqrt();
            polar(2.0 * label * share, 2.5 * PI * share)
        }
    })
}

fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * cos(angle), radius * sin(angle)]
}
