//! Objectives, their constants and their reference optima.

mod components;
mod dense_rows;
mod enclosure;
mod formula;
mod fresh;
mod function;
mod generate;
mod hessian;
mod importance;
mod jet;
pub mod loss;
mod model;
mod network;
mod optimum;
mod phantom;
mod quadratic;
mod row;
mod scan;
mod slice;
mod waves;

pub use components::{Components, FiniteSum, Rows};
pub use enclosure::Enclosure;
pub use formula::value_of_term;
pub use fresh::{Fresh, Pairs};
pub use function::{Function, Nature, Stationary};
pub use importance::Importance;
pub use model::Model;
pub use network::Network;
pub use optimum::{Attainment, Optimum};
pub use phantom::phantom;
pub use quadratic::Quadratic;
pub use row::{PlaneRows, Row};
pub use scan::Scan;
pub use slice::Slice;
pub use waves::GlobalBounds;

use crate::base::pace::finish;
use crate::base::vector::{add_scaled, dot, largest, mean, plus, squared_distance};
use crate::scenario::{Loss, Outline, ProblemSpec};
use function::Shape;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};
use std::cell::{Cell, OnceCell};

/// Multiplications in one Hessian, below which nobody waits for the optimum.
const QUICK_SOLVE: usize = 10_000_000;

/// Unknowns up to which the held-out rows are quickly factorised.
const MOST_FOR_TEST_TRIANGLE: usize = 60;

thread_local! {
    static LAST_ID: Cell<u64> = const { Cell::new(0) };
}

pub enum Objective {
    Sum(Model),
    Scan(Scan),
    Network(Network),
    Function(Function),
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Constants {
    /// L
    pub smoothness: Option<f64>,
    /// L_max
    pub max_smoothness: Option<f64>,
    /// μ
    pub strong_convexity: f64,
    /// σ², the variance of ∇fᵢ(x*)
    pub noise_at_optimum: Option<f64>,
}

/// Positive stand-ins for L, L_max and D that exist on every problem, for choosing step sizes.
#[derive(Clone, Copy)]
pub struct Scales {
    pub curvature: f64,
    pub max_curvature: f64,
    pub distance: f64,
}

/// F(x) = f(x) + τ‖x‖₁, over the constraint's set if there is one.
pub struct Problem {
    /// No other problem on this thread has the same.
    pub id: u64,
    pub spec: ProblemSpec,
    pub outline: Outline,
    pub objective: Objective,
    pub constants: Constants,
    pub optimum: Optimum,
    /// Present when F − F* is a quadratic form.
    pub quadratic: Option<Quadratic>,
    pub held_out: Option<Model>,
    /// For least squares, the R with test loss ½‖R(x, −1)‖², which needs no pass over the rows.
    test_triangle: OnceCell<DMatrix<f64>>,
    /// Where the pairs come from, if that is known.
    pub population: Option<Pairs>,
    /// λ_max(AᵀA/n)
    data_scale: f64,
}

/// All that solving a problem finds. With the description, it gives the problem again.
#[derive(Serialize, Deserialize)]
pub struct Solution {
    solved: optimum::Solved,
    stationary: Vec<Stationary>,
}

/// Solving is dear, so a solved problem is shared and compared by identity.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Problem {
    /// The description must have passed validation.
    pub async fn build(spec: &ProblemSpec) -> Self {
        let mut objective = generate::objective(spec).await;
        let solved = match &mut objective {
            Objective::Sum(model) => optimum::of_sum(model, &spec.outline()).await,
            Objective::Scan(scan) => optimum::of_scan(scan, spec).await,
            Objective::Network(_) => optimum::Solved::unknown(),
            Objective::Function(function) => optimum::of_function(function, spec).await,
        };
        Self::assemble(spec, objective, solved).await
    }

    /// A sum with its constants but no optimum, to run on while that is found. `None` if it is found at once.
    pub async fn unsolved(spec: &ProblemSpec) -> Option<Self> {
        if !Self::is_slow_to_solve(spec) {
            return None;
        }
        let Objective::Sum(model) = generate::objective(spec).await else { return None };
        let solved = optimum::before_solving(&model, &model.gram().await);
        Some(Self::assemble(spec, Objective::Sum(model), solved).await)
    }

    pub fn is_slow_to_solve(spec: &ProblemSpec) -> bool {
        let outline = spec.outline();
        outline.has_hessian() && outline.cells().saturating_mul(outline.dimension()) >= QUICK_SOLVE
    }

    pub fn solution(&self) -> Solution {
        let Self { constants, data_scale, .. } = *self;
        let solved = optimum::Solved {
            optimum: self.optimum.clone(),
            constants,
            quadratic: self.quadratic.clone(),
            data_scale,
        };
        let stationary =
            if let Objective::Function(function) = &self.objective { &function.stationary[..] } else { &[] };
        Solution { solved, stationary: stationary.into() }
    }

    pub async fn restore(spec: &ProblemSpec, solution: Solution) -> Self {
        let mut objective = generate::objective(spec).await;
        if let Objective::Function(function) = &mut objective {
            function.stationary = solution.stationary;
        }
        Self::assemble(spec, objective, solution.solved).await
    }

    pub fn is_unsolved(&self) -> bool {
        self.optimum.attainment == Attainment::Pending
    }

    async fn assemble(spec: &ProblemSpec, objective: Objective, solved: optimum::Solved) -> Self {
        let optimum::Solved { optimum, constants, quadratic, data_scale } = solved;
        let outline = spec.outline();
        let held_out = generate::held_out(spec).await;
        let id = LAST_ID.replace(LAST_ID.get() + 1);
        Self {
            id,
            spec: spec.clone(),
            outline,
            objective,
            constants,
            optimum,
            quadratic,
            held_out,
            test_triangle: OnceCell::new(),
            population: generate::population(spec),
            data_scale,
        }
    }

    pub fn dimension(&self) -> usize {
        self.outline.dimension()
    }

    #[inline(always)]
    pub fn components(&self) -> Components<'_> {
        match &self.objective {
            Objective::Sum(model) => Components::Sum(model),
            Objective::Scan(scan) => Components::Sum(scan),
            Objective::Network(network) => Components::Sum(network),
            Objective::Function(function) => Components::Fresh(Fresh(function, self.population.as_ref())),
        }
    }

    /// The components, unless each draw is fresh.
    #[inline(always)]
    pub fn sum(&self) -> Option<&(dyn FiniteSum + 'static)> {
        match self.components() {
            Components::Sum(sum) => Some(sum),
            Components::Fresh(_) => None,
        }
    }

    /// A linear model of dense rows, for drawing it and for theory. Methods go through [`Self::components`].
    pub fn data(&self) -> Option<&Model> {
        if let Objective::Sum(model) = &self.objective { Some(model) } else { None }
    }

    /// A function that is a quadratic form plus a constant, whatever constraint it is under.
    pub fn quadratic_function(&self) -> Option<(&Quadratic, f64)> {
        let Objective::Function(Function { shape: Shape::Quadratic { form, least }, .. }) = &self.objective
        else {
            return None;
        };
        Some((form, *least))
    }

    pub fn scan(&self) -> Option<&Scan> {
        if let Objective::Scan(scan) = &self.objective { Some(scan) } else { None }
    }

    pub fn network(&self) -> Option<&Network> {
        if let Objective::Network(network) = &self.objective { Some(network) } else { None }
    }

    /// The dense rows that a linear model or a network is fitted to.
    pub fn points(&self) -> Option<&Model> {
        self.data().or(self.network().map(|network| &network.points))
    }

    /// A and b, whatever the loss.
    pub fn rows(&self) -> Option<&(dyn Rows + 'static)> {
        self.points().map(|model| model as &dyn Rows).or(self.scan().map(|scan| scan as &dyn Rows))
    }

    fn has_test_triangle(&self) -> bool {
        self.outline.loss == Some(Loss::Squared)
            && self.data().is_some()
            && self.dimension() <= MOST_FOR_TEST_TRIANGLE
    }

    /// The work of one [`Self::test_loss`].
    pub fn test_work(&self) -> usize {
        let rows = self.held_out.as_ref().map_or(0, Model::count);
        8 + if self.has_test_triangle() {
            self.dimension().pow(2)
        } else {
            rows * (self.outline.row_work() + 30)
        }
    }

    /// The mean loss on the held-out points.
    pub fn test_loss(&self, x: &[f64]) -> Option<f64> {
        let points = self.held_out.as_ref()?;
        if self.has_test_triangle() {
            let triangle = self.test_triangle.get_or_init(|| finish(optimum::triangularise(points, 0.0)));
            let residual = |row: usize| {
                (row..x.len()).map(|j| triangle[(row, j)] * x[j]).sum::<f64>() - triangle[(row, x.len())]
            };
            return Some(0.5 * (0..=x.len()).map(residual).map(|residual| residual * residual).sum::<f64>());
        }
        Some(self.network().map_or_else(|| points.mean_loss(x), |network| network.mean_loss(points, x)))
    }

    /// The share of `points` that are classed wrongly, with a tie counted as wrong. `None` for a regression.
    pub fn error_rate(&self, points: Option<&Model>, x: &[f64]) -> Option<f64> {
        let points = points.filter(|points| points.loss.kind != Loss::Squared)?;
        let Some(network) = self.network() else { return Some(points.error_rate(x)) };
        let is_wrong = |index: usize| points.target(index) * network.output(points.row(index), x) <= 0.0;
        Some(mean((0..points.count()).map(|index| f64::from(u8::from(is_wrong(index))))))
    }

    /// The σ of a function that is no sum.
    pub fn added_noise(&self) -> f64 {
        if let Objective::Function(function) = &self.objective { function.noise } else { 0.0 }
    }

    /// f(x)
    pub fn smooth_value(&self, x: &[f64]) -> f64 {
        match &self.objective {
            Objective::Sum(model) => model.value(x),
            Objective::Scan(scan) => scan.value(x),
            Objective::Network(network) => network.value(x),
            Objective::Function(function) => function.value(x),
        }
    }

    /// F(x)
    pub fn value(&self, x: &[f64]) -> f64 {
        self.smooth_value(x) + self.outline.regulariser.value(x)
    }

    /// ∇f(x)
    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        match &self.objective {
            Objective::Sum(model) => model.gradient(x, out),
            Objective::Scan(scan) => scan.gradient(x, out),
            Objective::Network(network) => network.gradient(x, out),
            Objective::Function(function) => function.gradient(x, out),
        }
    }

    pub fn gradient_at(&self, x: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; x.len()];
        self.gradient(x, &mut gradient);
        gradient
    }

    /// Empty unless [`Outline::has_hessian`].
    pub fn hessian(&self, x: &[f64]) -> DMatrix<f64> {
        match &self.objective {
            Objective::Sum(model) => finish(model.hessian(x)),
            Objective::Function(function) => function.hessian(x),
            Objective::Scan(_) | Objective::Network(_) => DMatrix::zeros(0, 0),
        }
    }

    /// F(x) − F*, never negative. Where F* is unknown, F(x).
    pub fn gap(&self, x: &[f64]) -> f64 {
        match &self.quadratic {
            Some(quadratic) => quadratic.value(x),
            None => self.optimum.gap_of(self.value(x)),
        }
    }

    /// The same, but negative where x is outside the constraint's set and F(x) < F*.
    pub fn height(&self, x: &[f64]) -> f64 {
        if self.quadratic.is_some() { self.gap(x) } else { self.height_of(self.value(x)) }
    }

    fn height_of(&self, value: f64) -> f64 {
        match self.optimum.value {
            Some(least) if self.outline.regulariser.constraint.is_some() => value - least,
            _ => self.optimum.gap_of(value),
        }
    }

    /// dσ²/2. Over m, it is the least expected gap of an unbiased estimate from m samples (Cramér and Rao).
    pub fn statistical_limit(&self) -> Option<f64> {
        let noise = match self.spec {
            ProblemSpec::StreamingMean { sd, constraint: None, .. } => sd,
            ProblemSpec::StreamingRegression { noise, constraint: None, .. } => noise,
            _ => return None,
        };
        (noise > 0.0).then(|| 0.5 * self.dimension() as f64 * noise * noise)
    }

    /// The work of one [`Self::gap`].
    pub fn gap_work(&self) -> usize {
        if self.quadratic.is_some() { self.outline.gap_work() } else { self.gradient_work() }
    }

    pub fn gradient_work(&self) -> usize {
        let formula =
            if let ProblemSpec::Formula { formula, .. } = &self.spec { 10 * formula.len() } else { 0 };
        self.outline.pass_work().max(if self.sum().is_none() { self.dimension().pow(2) } else { 0 }) + formula
    }

    /// The minimiser nearest to `x`, among those that are known.
    pub fn minimiser_near(&self, x: &[f64]) -> Option<Vec<f64>> {
        let by_distance =
            |a: &&Vec<f64>, b: &&Vec<f64>| squared_distance(a, x).total_cmp(&squared_distance(b, x));
        let mut nearest = self.optimum.points.iter().min_by(by_distance)?.clone();
        let offset = plus(x, -1.0, &nearest);
        for direction in &self.optimum.flat_directions {
            add_scaled(&mut nearest, dot(&offset, direction), direction);
        }
        Some(nearest)
    }

    pub fn scales(&self, start: &[f64]) -> Scales {
        let (curvature, max_curvature) = match (&self.objective, self.constants) {
            (_, Constants { smoothness: Some(mean), max_smoothness: Some(most), .. }) => (mean, most),
            (Objective::Sum(model), _) => {
                (self.data_scale + model.l2, model.largest_squared_norm() + model.l2)
            }
            (Objective::Network(network), _) => {
                // They grow with the weights, which start small.
                let (mean, most) = network.curvatures(start);
                (2.5 * mean, 2.5 * most)
            }
            (Objective::Scan(_), _) => (1.0, 1.0),
            (_, Constants { smoothness: Some(mean), .. }) => {
                // No L_max bounds normal pairs. In mean square, SGD is stable for α < 2/(tr H + 2L).
                (mean, self.population.as_ref().map_or(0.0, Pairs::trace) + 2.0 * mean)
            }
            (Objective::Function(function), _) => {
                let minima = function
                    .stationary
                    .iter()
                    .filter(|point| point.nature == Nature::Minimum)
                    .map(|point| &point.x[..]);
                let local = largest(minima.chain([start]).map(|x| function.curvature(x)));
                (local, local)
            }
        };
        // An adaptive method moves all of a picture's pixels at once, so it is one pixel's way that counts.
        let of_one_pixel = |x: &[f64]| largest(x.iter().map(|pixel| pixel.abs()));
        let distance = match (self.scan(), self.minimiser_near(start)) {
            (Some(scan), _) => 0.2 * of_one_pixel(&scan.image),
            // High powers are nearly parallel, so most of the way to x* gains almost nothing.
            (None, _) if self.outline.degree > 2 => (2.0 * self.gap(start) / curvature).sqrt(),
            (None, Some(x)) if !self.outline.offers.paths() => of_one_pixel(&x),
            (None, x) => x.map_or(0.0, |x| squared_distance(&x, start).sqrt()),
        };
        let usable = |scale: f64| if scale.is_normal() { scale } else { 1.0 };
        Scales {
            curvature: usable(curvature),
            max_curvature: usable(max_curvature),
            distance: usable(distance),
        }
    }
}

#[cfg(test)]
mod application_tests;
#[cfg(test)]
mod learning_tests;
#[cfg(test)]
mod tests;
