//! AdaGrad, RMSProp and Adam: x⁺ = x − α·m/(√v + ε), coordinate by coordinate.

use super::cost::{gradient_work, one_batch};
use super::{Definition, Detail, Method, Oracle, Sampling, StepKind, Taken};
use crate::problem::Problem;

pub const ADAGRAD: Definition = Definition {
    name: "AdaGrad",
    summary: "Divides each coordinate's step by the root of all its squared gradients.",
    rule: r"$x_{k+1} = x_k - \alpha_k \frac{g_k}{\sqrt{v_k} + \varepsilon},$ $v_k = v_{k-1} + g_k^2$",
    source: "Duchi, Hazan and Singer (2011)",
    sampling: Sampling::Batch,
    step_kind: StepKind::Distance,
    has_table: false,
    takes_dropout: false,
    has_code_form: true,
    evaluations: one_batch,
    work: gradient_work,
    has_prox: false,
    refusal: |problem| match problem.regulariser.constraint {
        Some(_) => Some(
            "Adaptive methods take no constraint: they scale each parameter by itself, and have no projection that does.",
        ),
        None => (problem.regulariser.l1 > 0.0).then_some("Adaptive methods have no prox: they need l1 = 0."),
    },
    step_size: |scales| scales.distance / 5.0,
};

pub const RMSPROP: Definition = Definition {
    name: "RMSProp",
    summary: "Like AdaGrad, but old squared gradients fade.",
    rule: r"$x_{k+1} = x_k - \alpha_k \frac{g_k}{\sqrt{v_k} + \varepsilon},$ $v_k = \beta v_{k-1} + (1 - \beta) g_k^2$",
    source: "Tieleman and Hinton (2012)",
    step_size: |scales| scales.distance / 50.0,
    ..ADAGRAD
};

pub const ADAM: Definition = Definition {
    name: "Adam",
    summary: "RMSProp with momentum, both corrected for starting at zero.",
    rule: r"$x_{k+1} = x_k - \alpha_k \frac{\hat{m}_k}{\sqrt{\hat{v}_k} + \varepsilon}$",
    source: "Kingma and Ba (2015)",
    ..RMSPROP
};

#[derive(Clone, Copy)]
pub enum Kind {
    Adagrad,
    Rmsprop { decay: f64 },
    Adam { beta1: f64, beta2: f64 },
}

#[derive(Clone)]
pub struct Adaptive {
    kind: Kind,
    epsilon: f64,
    batch: usize,
    gradient: Vec<f64>,
    /// m
    means: Vec<f64>,
    /// v
    squares: Vec<f64>,
    /// The two decays to the power k + 1, for Adam's bias correction.
    decay_power: f64,
    square_decay_power: f64,
}

impl Adaptive {
    pub fn new(kind: Kind, epsilon: f64, dimension: usize, batch: usize) -> Self {
        let zeros = || vec![0.0; dimension];
        Self {
            kind,
            epsilon,
            batch,
            gradient: zeros(),
            means: zeros(),
            squares: zeros(),
            decay_power: 1.0,
            square_decay_power: 1.0,
        }
    }
}

fn blend(old: f64, new: f64, decay: f64) -> f64 {
    decay * old + (1.0 - decay) * new
}

impl Method for Adaptive {
    type Needs = Problem;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        oracle.batch_gradient(x, self.batch, &mut self.gradient);
        // Left to decay, the powers would stick among the slow subnormal numbers.
        let decayed = |power: f64, decay: f64| if power < 1e-20 { 0.0 } else { power * decay };
        if let Kind::Adam { beta1, beta2 } = self.kind {
            self.decay_power = decayed(self.decay_power, beta1);
            self.square_decay_power = decayed(self.square_decay_power, beta2);
        }
        for (((x, &g), m), v) in x.iter_mut().zip(&self.gradient).zip(&mut self.means).zip(&mut self.squares)
        {
            match self.kind {
                Kind::Adagrad => *v += g * g,
                Kind::Rmsprop { decay } => *v = blend(*v, g * g, decay),
                Kind::Adam { beta1, beta2 } => {
                    *m = blend(*m, g, beta1);
                    *v = blend(*v, g * g, beta2);
                }
            }
            let (mean, square) = match self.kind {
                Kind::Adam { .. } => (*m / (1.0 - self.decay_power), *v / (1.0 - self.square_decay_power)),
                Kind::Adagrad | Kind::Rmsprop { .. } => (g, *v),
            };
            *x -= alpha * mean / (square.sqrt() + self.epsilon);
        }
    }

    fn explain(&self, _before: &Self, _step: &Taken) -> Vec<Detail> {
        vec![Detail::Term(r"$g_k$", self.gradient.clone()), Detail::Term(r"$v_k$", self.squares.clone())]
    }
}
