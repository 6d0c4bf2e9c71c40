//! The plane of unknowns that trajectories are drawn in, and the part of it that is shown.

use super::ink::{Point, Span};
use super::rows::{component_minimisers, rows_as_lines};
use crate::base::vector::{plus, squared_distance, squared_norm};
use crate::problem::{Nature, Objective, Problem, Stationary};
use crate::scenario::{Constraint, Guide, Landscape, Outline, ProblemSpec, Scenario, Window};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    /// With one unknown, both are 0.
    pub axes: [usize; 2],
    /// Where the other unknowns are held: the optimum if there is one, else the start.
    pub anchor: Vec<f64>,
    pub optimum: Option<Vec<f64>>,
}

impl Plane {
    pub fn new(scenario: &Scenario, problem: &Problem) -> Self {
        let optimum = problem.minimiser_near(&scenario.feasible_start());
        let anchor = optimum.clone().unwrap_or_else(|| scenario.start.clone());
        Self { axes: scenario.view.slice.unwrap_or(Self::usual_axes(&problem.outline)), anchor, optimum }
    }

    fn usual_axes(outline: &Outline) -> [usize; 2] {
        match outline.dimension() {
            1 => [0, 0],
            _ if outline.intercept && outline.width > 2 => [1, 2],
            _ => [0, 1],
        }
    }

    pub fn project(&self, x: &[f64]) -> Point {
        self.axes.map(|axis| x[axis])
    }

    /// The vector at a place in the plane.
    pub fn point_at(&self, at: Point) -> Vec<f64> {
        let mut point = self.anchor.clone();
        point[self.axes[1]] = at[1];
        point[self.axes[0]] = at[0];
        point
    }

    /// The scenario's own window, or one that frames its start and optimum.
    pub fn window(&self, scenario: &Scenario, problem: &Problem) -> Window {
        let window = scenario.view.window.unwrap_or_else(|| {
            widened(self.with_constraint(self.natural_window(problem, &scenario.start), problem), scenario)
        });
        // Past this zoom, neighbouring pixels would be the same number.
        let finest = 1e-11 * (window.center[0].abs() + window.center[1].abs());
        Window {
            radius: window.radius.max(finest).clamp(1e-60, 1e60),
            center: window.center.map(|entry| entry.clamp(-1e50, 1e50)),
        }
    }

    /// Makes room for a bounded set, unless that would dwarf the run.
    fn with_constraint(&self, window: Window, problem: &Problem) -> Window {
        let Some((lower, upper)) = problem.outline.regulariser.constraint.map(Constraint::range) else {
            return window;
        };
        let margin = 0.2 * (upper - lower);
        let span = |center: f64| {
            Span::of([center - window.radius, center + window.radius, lower - margin, upper + margin])
        };
        let [x, y] = window.center.map(span);
        let (center, radius) = match self.axes {
            [0, 0] => ([x.middle(), 0.0], 0.5 * x.length()),
            _ => ([x.middle(), y.middle()], 0.5 * x.length().max(y.length())),
        };
        if radius < 3.0 * window.radius { Window { center, radius } } else { window }
    }

    /// For a typed formula: the start, the minimum nearest to it, and the stationary points about as near.
    fn around_nearest_minimum(&self, problem: &Problem, start: &[f64]) -> Option<Window> {
        let (ProblemSpec::Formula { .. }, Objective::Function(function)) =
            (&problem.spec, &problem.objective)
        else {
            return None;
        };
        let distance = |point: &Stationary| squared_distance(&point.x, start).sqrt();
        let minima = function.stationary.iter().filter(|point| point.nature == Nature::Minimum);
        let nearest = minima.map(distance).reduce(f64::min)?;
        let near = || {
            function
                .stationary
                .iter()
                .filter(|point| distance(point) <= 2.5 * nearest)
                .map(|point| &point.x[..])
        };
        let [x, y] = self.axes.map(|axis| Span::of(near().chain([start]).map(|point| point[axis])));
        let radius = (0.7 * x.length().max(y.length())).max(0.5);
        Some(Window { center: [x.middle(), if start.len() == 1 { 0.0 } else { y.middle() }], radius })
    }

    fn natural_window(&self, problem: &Problem, start: &[f64]) -> Window {
        if !problem.outline.offers.paths() {
            return Window { center: [0.0; 2], radius: 1.0 };
        }
        if let Some(window) = self.around_nearest_minimum(problem, start) {
            return window;
        }
        if !problem.outline.convex {
            let is_valley =
                matches!(problem.spec, ProblemSpec::Landscape { name: Landscape::Rosenbrock, .. });
            let (center, from) = ([0.0, if is_valley { 0.7 } else { 0.0 }], self.project(start));
            let reach = self.axes.iter().map(|&axis| 1.1 * (from[axis] - center[axis]).abs());
            return Window { center, radius: reach.fold(1.6, f64::max) };
        }
        let goal = self.optimum.clone().unwrap_or_else(|| far_downhill(problem, start));
        let (from, to) = (self.project(start), self.project(&goal));
        let noise = problem.added_noise();
        if start.len() == 1 {
            let spread = [from[0], to[0] - 2.5 * noise, to[0] + 2.5 * noise];
            let span = Span::of(component_minimisers(problem).map(|(_, at)| at).chain(spread));
            return Window { center: [span.middle(), 0.0], radius: 0.6 * span.length() };
        }
        let distance = (from[0] - to[0]).hypot(from[1] - to[1]);
        let size = to[0].hypot(to[1]);
        if distance <= 1e-9 * size {
            return Window { center: to, radius: if size > 0.0 { 0.6 * size } else { 1.0 } };
        }
        let pull = if rows_as_lines(problem).is_some() { 0.0 } else { 0.33 };
        Window {
            center: [0, 1].map(|axis| to[axis] + pull * (from[axis] - to[axis])),
            radius: (1.13 - 0.9 * pull) * distance,
        }
    }
}

/// Makes room for the chord's end, and for most of the starts if they are spread.
fn widened(window: Window, scenario: &Scenario) -> Window {
    let mut radius = window.radius;
    if scenario.runs > 1 {
        radius += 2.0 * scenario.start_spread;
    }
    if let (Some(end), [_]) = (scenario.view.chord_end, &scenario.start[..])
        && scenario.view.guides.contains(&Guide::Chord)
    {
        radius = radius.max(1.15 * (end - window.center[0]).abs());
    }
    Window { radius, ..window }
}

/// Stands in for an optimum that does not exist.
fn far_downhill(problem: &Problem, start: &[f64]) -> Vec<f64> {
    let gradient = problem.gradient_at(start);
    let reach = (4.0 / problem.scales(start).curvature.sqrt()).min(1e50) / squared_norm(&gradient).sqrt();
    plus(start, if reach.is_finite() { -reach } else { 0.0 }, &gradient)
}
