//! A lane: one method with its step rule, order and options.

use super::field::{objects, whole, wholes};
use super::setting::{Accepts, Setting, choice};
use super::tagged::tagged;
use super::{Change, Code, StepRule, limits, one};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lane {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub label: String,
    pub method: MethodSpec,
    pub step: StepRule,
    #[serde(default)]
    pub order: Order,
    #[serde(default)]
    pub penalty: Penalty,
    #[serde(default)]
    pub average: Average,
    /// Coordinates that each step of sgd leaves out.
    #[serde(default, deserialize_with = "whole")]
    pub dropout: u64,
    /// In the order of their steps.
    #[serde(default, deserialize_with = "objects", skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
}

impl Lane {
    /// Whether each step is a search, whose cost is not known in advance.
    pub fn searches(&self) -> bool {
        matches!(self.step, StepRule::Backtracking { .. }) || self.method == MethodSpec::RandomLineSearch {}
    }

    pub fn new(method: MethodSpec, step: StepRule, order: Order) -> Self {
        Self {
            label: String::new(),
            method,
            step,
            order,
            penalty: Penalty::default(),
            average: Average::default(),
            dropout: 0,
            changes: vec![],
        }
    }

    pub fn settings(&mut self, dimension: usize) -> Vec<Setting<'_>> {
        vec![
            Setting::choice("average", "average", &mut self.average),
            Setting::choice("penalty", "ℓ₁ by", &mut self.penalty),
            Setting::count("dropout", "dropout", &mut self.dropout, 0, dimension.max(1) as u64 - 1),
        ]
    }
}

choice! {
    Penalty {
        Prox: "prox",
        Subgradient: "subgradient",
        IncrementalProx: "incremental prox",
    }
}

choice! {
    Average {
        None: "none",
        Uniform: "uniform",
        Weighted: "weighted by step",
        Epoch: "over the epoch",
    }
}

choice! {
    TableStart {
        Start: "gradients at the start",
        Zero: "zeros",
    }
}

choice! {
    Snapshot {
        Last: "last",
        Average: "average",
        Random: "random",
    }
}

tagged! {
    #[derive(Clone, Debug, PartialEq)]
    pub enum MethodSpec {
        Gd {
            #[serde(default)]
            momentum: f64,
            #[serde(default)]
            nesterov: bool,
        },
        Sgd {
            #[serde(default = "one", deserialize_with = "whole")]
            batch: u64,
            #[serde(default)]
            momentum: f64,
            #[serde(default)]
            nesterov: bool,
        },
        Kaczmarz {},
        ProximalPoint {},
        Sag {
            #[serde(default)]
            table: TableStart,
        },
        Saga {
            #[serde(default)]
            table: TableStart,
        },
        Svrg {
            #[serde(deserialize_with = "whole")]
            inner: u64,
            #[serde(default)]
            snapshot: Snapshot,
        },
        Newton {},
        RandomLineSearch {},
        Adagrad {
            #[serde(default = "one", deserialize_with = "whole")]
            batch: u64,
            #[serde(default = "usual_epsilon", skip_serializing_if = "is_usual_epsilon")]
            epsilon: f64,
        },
        Rmsprop {
            #[serde(default = "one", deserialize_with = "whole")]
            batch: u64,
            #[serde(default = "usual_decay", skip_serializing_if = "is_usual_decay")]
            decay: f64,
            #[serde(default = "usual_epsilon", skip_serializing_if = "is_usual_epsilon")]
            epsilon: f64,
        },
        Adam {
            #[serde(default = "one", deserialize_with = "whole")]
            batch: u64,
            #[serde(default = "usual_decay", skip_serializing_if = "is_usual_decay")]
            beta1: f64,
            #[serde(default = "usual_beta2", skip_serializing_if = "is_usual_beta2")]
            beta2: f64,
            #[serde(default = "usual_epsilon", skip_serializing_if = "is_usual_epsilon")]
            epsilon: f64,
        },
        Code(Code),
    }
}

/// A constant that a scenario leaves out while it has its usual value.
macro_rules! usual {
    ($value:ident = $number:literal, $is_usual:ident) => {
        const fn $value() -> f64 {
            $number
        }

        fn $is_usual(value: &f64) -> bool {
            *value == $value()
        }
    };
}

usual!(usual_decay = 0.9, is_usual_decay);
usual!(usual_beta2 = 0.999, is_usual_beta2);
usual!(usual_epsilon = 1e-8, is_usual_epsilon);

impl MethodSpec {
    pub const GD: Self = Self::Gd { momentum: 0.0, nesterov: false };
    pub const SGD: Self = Self::Sgd { batch: 1, momentum: 0.0, nesterov: false };
    pub const ADAGRAD: Self = Self::Adagrad { batch: 1, epsilon: usual_epsilon() };
    pub const RMSPROP: Self = Self::Rmsprop { batch: 1, decay: usual_decay(), epsilon: usual_epsilon() };
    pub const ADAM: Self =
        Self::Adam { batch: 1, beta1: usual_decay(), beta2: usual_beta2(), epsilon: usual_epsilon() };

    /// The steps from one snapshot to the next, for a method that takes snapshots.
    pub fn epoch_length(&self) -> Option<u64> {
        if let Self::Svrg { inner, .. } = *self { Some(inner) } else { None }
    }

    /// The draws in a step. Code that makes none, or a number that varies, counts as making one.
    pub fn batch(&self) -> usize {
        match self {
            Self::Sgd { batch, .. }
            | Self::Adagrad { batch, .. }
            | Self::Rmsprop { batch, .. }
            | Self::Adam { batch, .. } => *batch as usize,
            Self::Code(code) => code.habits().draws.unwrap_or(1).clamp(1, limits::ROWS) as usize,
            _ => 1,
        }
    }

    /// Whether every step makes [`Self::batch`] draws, if it samples at all.
    pub fn has_fixed_batch(&self) -> bool {
        self.code().is_none_or(|code| code.habits().draws.is_some())
    }

    pub fn momentum(&self) -> f64 {
        match self {
            Self::Gd { momentum, .. } | Self::Sgd { momentum, .. } => *momentum,
            _ => 0.0,
        }
    }

    pub fn code(&self) -> Option<&Code> {
        if let Self::Code(code) = self { Some(code) } else { None }
    }

    pub fn settings(&mut self) -> Vec<Setting<'_>> {
        let batch_of =
            |batch| Setting::count("batch", "batch", batch, 1, limits::ROWS).log_slider(1.0, 256.0);
        let momentum_of = |momentum| {
            Setting::real("momentum", "momentum", momentum, Accepts::closed(0.0, 1.0)).slider(0.0, 0.99)
        };
        let nesterov_of = |nesterov| Setting::flag("nesterov", "Nesterov", nesterov);
        let decay_of = |field, label, decay| {
            Setting::real(field, label, decay, Accepts::open(0.0, 1.0).with_min()).slider(0.0, 0.999)
        };
        let epsilon_of =
            |epsilon| Setting::real("epsilon", "ε", epsilon, Accepts::POSITIVE).log_slider(1e-10, 1.0);
        match self {
            Self::Gd { momentum, nesterov } => vec![momentum_of(momentum), nesterov_of(nesterov)],
            Self::Sgd { batch, momentum, nesterov } => {
                vec![batch_of(batch), momentum_of(momentum), nesterov_of(nesterov)]
            }
            Self::Sag { table } | Self::Saga { table } => {
                vec![Setting::choice("table", "first table", table)]
            }
            Self::Svrg { inner, snapshot } => vec![
                Setting::count("inner", "inner steps", inner, 1, limits::STEPS).log_slider(1.0, 1e4),
                Setting::choice("snapshot", "snapshot", snapshot),
            ],
            Self::Adagrad { batch, epsilon } => vec![batch_of(batch), epsilon_of(epsilon)],
            Self::Rmsprop { batch, decay, epsilon } => {
                vec![batch_of(batch), decay_of("decay", "decay", decay), epsilon_of(epsilon)]
            }
            Self::Adam { batch, beta1, beta2, epsilon } => vec![
                batch_of(batch),
                decay_of("beta1", "β₁", beta1),
                decay_of("beta2", "β₂", beta2),
                epsilon_of(epsilon),
            ],
            Self::Kaczmarz {}
            | Self::ProximalPoint {}
            | Self::Newton {}
            | Self::RandomLineSearch {}
            | Self::Code(_) => vec![],
        }
    }
}

tagged! {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Order {
        Cyclic {},
        Uniform {},
        ShuffleOnce {},
        Reshuffle {},
        Weighted {},
        Greedy {},
        Listed {
            #[serde(deserialize_with = "wholes")]
            indices: Rc<[u32]>,
        },
    }
}

impl Default for Order {
    fn default() -> Self {
        Self::Uniform {}
    }
}
