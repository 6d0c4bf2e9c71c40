//! The problems that a scenario can name, and what is known of each without solving it.

use super::field::{optional_whole, whole, whole_list, whole_pair};
use super::setting::choice;
use super::tagged::tagged;
use super::{
    Constraint, Form, LayerShape, Offers, Outline, Scanner, Table, digits, is_default, is_one, limits, one,
};
use crate::base::random::{Purpose, Random};
use std::rc::Rc;

choice! {
    Loss {
        Squared: "squared",
        Logistic: "logistic",
        Hinge: "hinge",
        SquaredHinge: "squared hinge",
        Softmax: "softmax",
    }
}

choice! {
    Landscape {
        DoubleWell: "double well",
        Saddle: "saddle between two wells",
        Rosenbrock: "Rosenbrock",
    }
}

choice! {
    Activation {
        Tanh: "tanh",
        Relu: "ReLU",
    }
}

choice! {
    /// How two classes lie.
    Pattern {
        Blobs: "blobs",
        Xor: "xor",
        Circles: "circles",
        Moons: "moons",
        Spirals: "spirals",
    }
}

choice! {
    /// What a regression's targets follow.
    Curve {
        Line: "line",
        Wave: "wave",
        Sine: "sine",
    }
}

tagged! {
    #[derive(Clone, Debug, PartialEq)]
    pub enum ProblemSpec {
        Mean {
            values: Rc<Vec<f64>>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        StreamingMean {
            mean: f64,
            sd: f64,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        StreamingRegression {
            variances: Vec<f64>,
            truth: Vec<f64>,
            #[serde(default)]
            noise: f64,
            /// With this, the problem is one fixed sample of so many pairs.
            #[serde(default, deserialize_with = "optional_whole", skip_serializing_if = "Option::is_none")]
            count: Option<u64>,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        HarmonicFrame {
            #[serde(deserialize_with = "whole")]
            count: u64,
            #[serde(default)]
            noise: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        LinearSystem {
            #[serde(deserialize_with = "whole")]
            count: u64,
            #[serde(default)]
            noise: f64,
            /// The longest row's norm over the shortest's.
            #[serde(default = "one")]
            spread: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        Regression {
            #[serde(deserialize_with = "whole")]
            count: u64,
            #[serde(deserialize_with = "whole")]
            features: u64,
            #[serde(default)]
            noise: f64,
            #[serde(default)]
            correlation: f64,
            #[serde(default)]
            intercept: bool,
            #[serde(default)]
            l2: f64,
            #[serde(default)]
            l1: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            #[serde(default, skip_serializing_if = "is_default")]
            curve: Curve,
            #[serde(default, deserialize_with = "whole_list", skip_serializing_if = "Vec::is_empty")]
            hidden: Vec<u64>,
            #[serde(default, skip_serializing_if = "is_default")]
            activation: Activation,
            #[serde(default = "one", deserialize_with = "whole", skip_serializing_if = "is_one")]
            degree: u64,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        Classification {
            loss: Loss,
            #[serde(deserialize_with = "whole")]
            count: u64,
            #[serde(deserialize_with = "whole")]
            features: u64,
            /// The spread of each class over the distance from its centre to the origin.
            overlap: f64,
            #[serde(default = "one")]
            condition: f64,
            #[serde(default)]
            intercept: bool,
            #[serde(default)]
            l2: f64,
            #[serde(default)]
            l1: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            #[serde(default, skip_serializing_if = "is_default")]
            shape: Pattern,
            #[serde(default, deserialize_with = "whole_list", skip_serializing_if = "Vec::is_empty")]
            hidden: Vec<u64>,
            #[serde(default, skip_serializing_if = "is_default")]
            activation: Activation,
            #[serde(default = "one", deserialize_with = "whole", skip_serializing_if = "is_one")]
            degree: u64,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        Tomography {
            #[serde(deserialize_with = "whole")]
            size: u64,
            #[serde(deserialize_with = "whole")]
            angles: u64,
            #[serde(default)]
            noise: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
            /// Row by row from the top left. Left out, it is the phantom.
            #[serde(default, skip_serializing_if = "Option::is_none")]
            image: Option<Rc<Vec<f64>>>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        Digits {
            #[serde(deserialize_with = "whole_pair")]
            digits: [usize; 2],
            #[serde(default)]
            l2: f64,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        NoisyQuadratic {
            condition: f64,
            /// Degrees.
            #[serde(default)]
            rotation: f64,
            #[serde(default)]
            noise: f64,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            constraint: Option<Constraint>,
        },
        Landscape {
            name: Landscape,
            #[serde(default)]
            noise: f64,
        },
        Formula {
            formula: String,
            #[serde(default)]
            noise: f64,
        },
        Table(Table),
    }
}

/// The field `constraint`, borrowed as the problem is.
macro_rules! constraint_in {
    ($problem:expr) => {
        match $problem {
            Self::Mean { constraint, .. }
            | Self::StreamingMean { constraint, .. }
            | Self::StreamingRegression { constraint, .. }
            | Self::HarmonicFrame { constraint, .. }
            | Self::LinearSystem { constraint, .. }
            | Self::Regression { constraint, .. }
            | Self::Classification { constraint, .. }
            | Self::Tomography { constraint, .. }
            | Self::Digits { constraint, .. }
            | Self::NoisyQuadratic { constraint, .. }
            | Self::Table(Table { constraint, .. }) => Some(constraint),
            Self::Landscape { .. } | Self::Formula { .. } => None,
        }
    };
}

impl ProblemSpec {
    pub const GENERATED_CLASSES: usize = 3;

    pub fn mean(values: Rc<Vec<f64>>) -> Self {
        Self::Mean { values, constraint: None }
    }

    pub fn outline(&self) -> Outline {
        self.linear_outline().with_network(self.network().map_or(&[], |(hidden, _)| hidden))
    }

    /// Whether its data is made so that no straight line suits it.
    pub fn is_curved(&self) -> bool {
        match self {
            Self::Regression { curve, .. } => *curve != Curve::Line,
            Self::Classification { shape, .. } => *shape != Pattern::Blobs,
            _ => false,
        }
    }

    pub fn constraint(&self) -> Option<Constraint> {
        constraint_in!(self).and_then(|constraint| *constraint)
    }

    /// It does nothing to a problem that has no such field.
    pub fn set_constraint(&mut self, wanted: Option<Constraint>) {
        constraint_in!(self).into_iter().for_each(|constraint| *constraint = wanted);
    }

    /// The hidden layers and their activation, on a problem that can have any.
    pub fn network(&self) -> Option<(&[u64], Activation)> {
        match self {
            Self::Regression { hidden, activation, .. }
            | Self::Classification { hidden, activation, .. }
            | Self::Table(Table { hidden, activation, .. }) => Some((hidden, *activation)),
            _ => None,
        }
    }

    /// Keeps the first layers' widths, and repeats the last. A network has biases in place of an intercept.
    pub fn set_layers(&mut self, count: usize) {
        if let Self::Regression { hidden, intercept, .. }
        | Self::Classification { hidden, intercept, .. }
        | Self::Table(Table { hidden, intercept, .. }) = self
        {
            *intercept = count == 0 && (*intercept || !hidden.is_empty());
            hidden.resize(count, hidden.last().copied().unwrap_or(8));
        }
    }

    /// The outline of the rows themselves, whatever network reads them.
    pub fn linear_outline(&self) -> Outline {
        let mut outline = self.unconstrained_outline();
        outline.regulariser.constraint = self.constraint();
        outline
    }

    fn unconstrained_outline(&self) -> Outline {
        match *self {
            Self::Tomography { size, angles, .. } => {
                let scanner = Scanner::within_limits(size, angles);
                let sum = Outline::sum(Loss::Squared, scanner.rows(), scanner.size * scanner.size);
                Outline { form: Form::Scan { entries: scanner.entries() }, offers: Offers::SCAN, ..sum }
            }
            Self::Digits { digits, l2, .. } => {
                let sum = Outline::sum(Loss::Logistic, digits::training_count(digits), digits::PIXELS);
                Outline { l2, offers: Offers::DIGITS, ..sum.with_intercept(true) }
            }
            Self::Mean { ref values, .. } => Outline::sum(Loss::Squared, values.len(), 1),
            Self::StreamingMean { .. } => Outline::convex_function(1),
            Self::StreamingRegression { ref truth, count: Some(count), .. } => {
                Outline::sum(Loss::Squared, count as usize, truth.len())
            }
            Self::StreamingRegression { ref truth, .. } => {
                Outline { form: Form::Pairs, ..Outline::convex_function(truth.len()) }
            }
            Self::HarmonicFrame { count, .. } | Self::LinearSystem { count, .. } => {
                Outline::sum(Loss::Squared, count as usize, 2)
            }
            Self::Regression { count, features, intercept, l2, l1, degree, .. } => {
                let sum = Outline::sum(Loss::Squared, count as usize, features as usize);
                sum.with_degree(degree).with_intercept(intercept).with_penalties(l2, l1)
            }
            Self::Classification { loss, count, features, intercept, l2, l1, degree, .. } => {
                let outputs = if loss == Loss::Softmax { Self::GENERATED_CLASSES } else { 1 };
                let sum = Outline::sum(loss, count as usize, features as usize);
                Outline { outputs, ..sum }
                    .with_degree(degree)
                    .with_intercept(intercept)
                    .with_penalties(l2, l1)
            }
            Self::NoisyQuadratic { .. } => Outline::convex_function(2),
            Self::Landscape { name: Landscape::DoubleWell, .. } => Outline::function(1),
            Self::Landscape { .. } => Outline::function(2),
            Self::Formula { ref formula, .. } => Outline::function(super::formula::dimension(formula)),
            Self::Table(ref table) => {
                let top_label = || table.targets.iter().map(|&label| label as u16).max().unwrap_or(0);
                let outputs = if table.loss == Loss::Softmax { usize::from(top_label()) + 1 } else { 1 };
                let rows = table.rows.len() - table.held_out_count();
                let sum = Outline { outputs, ..Outline::sum(table.loss, rows, table.columns()) };
                sum.with_degree(table.degree)
                    .with_intercept(table.intercept)
                    .with_penalties(table.l2, table.l1)
            }
        }
    }

    /// Equality that does not read shared data, which may be millions of numbers.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Table(a), Self::Table(b))
                if Rc::ptr_eq(&a.rows, &b.rows) && Rc::ptr_eq(&a.targets, &b.targets) =>
            {
                let rest =
                    |table: &Table| Table { rows: Rc::default(), targets: Rc::default(), ..table.clone() };
                rest(a) == rest(b)
            }
            _ => self == other,
        }
    }

    /// The start of a scenario that names none. Only a network's depends on the seed.
    pub fn default_start(&self, seed: u32) -> Vec<f64> {
        let outline = self.outline();
        if let Some((hidden, _)) =
            self.network().filter(|_| outline.is_network() && outline.dimension() <= limits::WEIGHTS)
        {
            return random_weights(outline.width, hidden, seed);
        }
        match self {
            Self::Tomography { .. } => vec![0.0; outline.dimension()],
            Self::HarmonicFrame { .. } => vec![0.0, 1.0],
            Self::NoisyQuadratic { .. } => vec![-2.0, -0.2],
            Self::Landscape { name: Landscape::DoubleWell, .. } => vec![1.7],
            Self::Landscape { name: Landscape::Saddle, .. } => vec![0.0, 1.3],
            Self::Landscape { name: Landscape::Rosenbrock, .. } => vec![-1.2, 1.0],
            Self::Formula { .. } => [1.5, 1.2][..outline.dimension()].into(),
            _ => vec![0.0; outline.dimension().min(limits::UNKNOWNS)],
        }
    }

    pub fn data_seed(&mut self) -> Option<&mut u32> {
        match self {
            Self::HarmonicFrame { noise: 0.0, .. } | Self::Tomography { noise: 0.0, .. } => None,
            Self::HarmonicFrame { data_seed, .. }
            | Self::LinearSystem { data_seed, .. }
            | Self::Regression { data_seed, .. }
            | Self::StreamingRegression { data_seed, count: Some(_), .. }
            | Self::Tomography { data_seed, .. }
            | Self::Classification { data_seed, .. } => Some(data_seed),
            _ => None,
        }
    }
}

/// Each weight and bias is normal, with the variance 1 over its unit's inputs. Three digits keep a link short.
fn random_weights(features: usize, hidden: &[u64], seed: u32) -> Vec<f64> {
    // Run 0 is the one that is never spread, so its stream is free.
    let mut random = Random::new(seed, 0, Purpose::Starts);
    let mut weights = vec![];
    for layer in LayerShape::all(features, hidden) {
        let deviation = 1.0 / (layer.inputs as f64).sqrt();
        weights.extend((0..layer.weights()).map(|_| (1000.0 * deviation * random.normal()).round() / 1000.0));
    }
    weights
}
