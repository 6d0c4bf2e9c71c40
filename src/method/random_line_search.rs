//! Exact minimisation along a uniformly random direction, by finding the root of the slope.

use super::cost::gradient_work;
use super::{Definition, Detail, Method, Oracle, Sampling, StepKind, Taken};
use crate::base::vector::sign;
use crate::base::vector::{add_scaled, dot, plus, squared_norm};
use crate::problem::Problem;
use crate::scenario::limits;

pub const RANDOM_LINE_SEARCH: Definition = Definition {
    name: "Random line search",
    summary: "Picks a random direction and goes to the lowest point along it.",
    rule: r"$x_{k+1} = x_k + t u,$ $t = \operatorname{argmin}_s F(x_k + s u)$",
    source: "Analysed as random pursuit by Stich, Müller and Gärtner (2013)",
    sampling: Sampling::Whole,
    step_kind: StepKind::Unused,
    has_table: false,
    takes_dropout: false,
    has_code_form: false,
    evaluations: |_, problem| 10.0 * problem.rows as f64,
    work: gradient_work,
    has_prox: false,
    refusal: |problem| match problem {
        _ if !problem.convex => Some("An exact line search needs a convex objective."),
        _ if problem.regulariser.constraint.is_some() => Some(
            "Random line search takes no constraint: on the set's edge, almost every line leaves the set or climbs.",
        ),
        _ if problem.dimension() > limits::UNKNOWNS => {
            Some("Among this many parameters, a random direction is of no use.")
        }
        _ => None,
    },
    step_size: |_| 1.0,
};

const MOST_EXPANSIONS: usize = 30;
const MOST_REFINEMENTS: usize = 70;

#[derive(Clone, Default)]
pub struct RandomLineSearch {
    direction: Vec<f64>,
}

impl Method for RandomLineSearch {
    type Needs = Problem;

    fn step(&mut self, x: &mut [f64], _alpha: f64, oracle: &mut Oracle) {
        let normal: Vec<f64> = x.iter().map(|_| oracle.state.choices.normal()).collect();
        let length = squared_norm(&normal).sqrt();
        self.direction = normal.iter().map(|entry| entry / length).collect();
        let direction = &self.direction;
        let regulariser = oracle.regulariser();
        let curvature = oracle.smoothness().filter(|&l| l > 0.0).unwrap_or(1.0);
        let mut slope = |t: f64| {
            let point = plus(x, t, direction);
            let penalty_slope: f64 =
                point.iter().zip(direction).map(|(&x, u)| regulariser.slope(x) * u).sum();
            dot(&oracle.pass().gradient_at(&point), direction) + penalty_slope
        };
        let t = root_of_increasing(&mut slope, curvature, f64::EPSILON * squared_norm(x).sqrt());
        oracle.state.found_alpha = Some(t.abs());
        add_scaled(x, t, direction);
    }

    fn explain(&self, _before: &Self, _step: &Taken) -> Vec<Detail> {
        vec![Detail::Term(r"$u$", self.direction.clone())]
    }
}

/// A point on the line, and the slope there.
#[derive(Clone, Copy)]
struct Probe {
    t: f64,
    slope: f64,
}

/// Brackets the root, then closes in by the Illinois variant of false position.
fn root_of_increasing(slope: &mut dyn FnMut(f64) -> f64, curvature: f64, resolution: f64) -> f64 {
    let mut probe = |t: f64| Probe { t, slope: slope(t) };
    let first = probe(0.0);
    let is_root = |probe: Probe| probe.slope.abs() <= 1e-12 * first.slope.abs();
    let mut old = first;
    let mut new = first;
    let mut reach = -first.slope / curvature;
    for _ in 0..MOST_EXPANSIONS {
        if is_root(new) || sign(new.slope) != sign(first.slope) {
            break;
        }
        old = new;
        new = probe(reach);
        reach *= 8.0;
    }
    for _ in 0..MOST_REFINEMENTS {
        if is_root(new) || sign(new.slope) == sign(old.slope) || (new.t - old.t).abs() <= resolution {
            break;
        }
        let latest = probe(new.t - new.slope * (new.t - old.t) / (new.slope - old.slope));
        if sign(latest.slope) == sign(new.slope) {
            old.slope *= 0.5;
        } else {
            old = new;
        }
        new = latest;
    }
    new.t
}
