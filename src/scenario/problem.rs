//! The problems that a scenario can name, and what is known of each without solving it.

use super::field::{whole, whole_list, whole_pair};
use super::setting::choice;
use super::tagged::tagged;
use super::{Form, LayerShape, Offers, Outline, Regulariser, Scanner, digits, limits, one};
use crate::base::random::{Purpose, Random};
use serde::{Deserialize, Serialize};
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
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub loss: Loss,
    pub rows: Rc<Vec<Vec<f64>>>,
    pub targets: Rc<Vec<f64>>,
    #[serde(default)]
    pub intercept: bool,
    #[serde(default)]
    pub l2: f64,
    #[serde(default)]
    pub l1: f64,
    /// Names of the columns, then of the target.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
    /// Names of the classes, from the smallest target up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<String>,
    /// The widths of a network's hidden layers.
    #[serde(default, deserialize_with = "whole_list", skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub activation: Activation,
}

impl Table {
    pub fn new(loss: Loss, rows: Vec<Vec<f64>>, targets: Vec<f64>) -> Self {
        let rows = Rc::new(rows);
        let targets = Rc::new(targets);
        Self {
            loss,
            rows,
            targets,
            intercept: false,
            l2: 0.0,
            l1: 0.0,
            names: vec![],
            classes: vec![],
            hidden: vec![],
            activation: Activation::default(),
        }
    }

    pub fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }
}

tagged! {
    #[derive(Clone, Debug, PartialEq)]
    pub enum ProblemSpec {
        Mean {
            values: Rc<Vec<f64>>,
        },
        StreamingMean {
            mean: f64,
            sd: f64,
        },
        HarmonicFrame {
            #[serde(deserialize_with = "whole")]
            count: u64,
            #[serde(default)]
            noise: f64,
            #[serde(default = "one", deserialize_with = "whole")]
            data_seed: u32,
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
        },
        Digits {
            #[serde(deserialize_with = "whole_pair")]
            digits: [usize; 2],
            #[serde(default)]
            l2: f64,
        },
        NoisyQuadratic {
            condition: f64,
            /// Degrees.
            #[serde(default)]
            rotation: f64,
            #[serde(default)]
            noise: f64,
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

impl ProblemSpec {
    pub const GENERATED_CLASSES: usize = 3;

    pub fn outline(&self) -> Outline {
        self.linear_outline().with_network(self.network().map_or(&[], |(hidden, _)| hidden))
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
        match *self {
            Self::Tomography { size, angles, .. } => {
                let scanner = Scanner::within_limits(size, angles);
                let sum = Outline::sum(Loss::Squared, scanner.rows(), scanner.size * scanner.size);
                Outline { form: Form::Scan { entries: scanner.entries() }, offers: Offers::SCAN, ..sum }
            }
            Self::Digits { digits, l2 } => {
                let sum = Outline::sum(Loss::Logistic, digits::training_count(digits), digits::PIXELS);
                Outline { l2, offers: Offers::DIGITS, ..sum.with_intercept(true) }
            }
            Self::Mean { ref values } => Outline::sum(Loss::Squared, values.len(), 1),
            Self::StreamingMean { .. } => Outline::convex_function(1),
            Self::HarmonicFrame { count, .. } | Self::LinearSystem { count, .. } => {
                Outline::sum(Loss::Squared, count as usize, 2)
            }
            Self::Regression { count, features, intercept, l2, l1, .. } => {
                let sum = Outline::sum(Loss::Squared, count as usize, features as usize);
                Outline { l2, regulariser: Regulariser { l1 }, ..sum.with_intercept(intercept) }
            }
            Self::Classification { loss, count, features, intercept, l2, l1, .. } => {
                let outputs = if loss == Loss::Softmax { Self::GENERATED_CLASSES } else { 1 };
                let sum = Outline::sum(loss, count as usize, features as usize);
                Outline { l2, regulariser: Regulariser { l1 }, outputs, ..sum.with_intercept(intercept) }
            }
            Self::NoisyQuadratic { .. } => Outline::convex_function(2),
            Self::Landscape { name: Landscape::DoubleWell, .. } => Outline::function(1),
            Self::Landscape { .. } => Outline::function(2),
            Self::Formula { ref formula, .. } => Outline::function(super::formula::dimension(formula)),
            Self::Table(ref table) => {
                let top_label = || table.targets.iter().map(|&label| label as u16).max().unwrap_or(0);
                let outputs = if table.loss == Loss::Softmax { usize::from(top_label()) + 1 } else { 1 };
                let sum = Outline::sum(table.loss, table.rows.len(), table.columns());
                Outline {
                    l2: table.l2,
                    regulariser: Regulariser { l1: table.l1 },
                    outputs,
                    ..sum.with_intercept(table.intercept)
                }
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
