//! The methods on offer: each plain method, and the named special cases that learners look for.

use super::recipes::{RECIPES, Recipe};
use super::special_cases::{
    BACKTRACKING, EPOCH_DOUBLING, HEAVY_BALL, IAG, INCREMENTAL, NESTEROV, PERCEPTRON, PROX_SVRG,
    PROXIMAL_GRADIENT, PROXIMAL_SGD, SGD_WITH_MOMENTUM, SUBGRADIENT, Text, Wording, plain_wording,
};
use crate::admit::check_code;
use crate::method::refusal;
use crate::scenario::{
    Average, Code, Lane, Loss, MethodSpec, Order, Outline, Penalty, Snapshot, StepRule, TableStart,
};

#[derive(Debug)]
pub struct Preset {
    pub group: Text,
    /// `None` takes the method's own.
    wording: Option<Wording>,
    /// Its step size is a placeholder, to be derived from the problem.
    lane: fn(&Outline) -> Lane,
    /// It takes the place of `lane`'s method.
    recipe: Option<&'static Recipe>,
    needs: fn(&Outline) -> Option<Text>,
}

const FULL: Text = "Full gradient";
const STOCHASTIC: Text = "One sample at a time";
const REDUCED: Text = "Variance reduction";
const PROXIMAL: Text = "Non-smooth terms";
const ADAPTIVE: Text = "Adaptive";
const TYPED: Text = "As code, to run and to edit";

const SAG: MethodSpec = MethodSpec::Sag { table: TableStart::Start };

fn lane(method: MethodSpec) -> Lane {
    Lane::new(method, StepRule::constant(1.0), Order::default())
}

fn svrg(problem: &Outline) -> Lane {
    lane(MethodSpec::Svrg { inner: problem.rows as u64, snapshot: Snapshot::Last })
}

fn needs_prox(problem: &Outline) -> Option<Text> {
    (problem.regulariser.is_zero()).then_some("This needs an ℓ₁ penalty, as in LASSO, or a constraint.")
}

const fn plain(group: Text, lane: fn(&Outline) -> Lane) -> Preset {
    Preset { group, wording: None, lane, recipe: None, needs: |_| None }
}

const fn named(group: Text, wording: Wording, lane: fn(&Outline) -> Lane) -> Preset {
    Preset { wording: Some(wording), ..plain(group, lane) }
}

const fn typed(recipe: usize) -> Preset {
    Preset { recipe: Some(&RECIPES[recipe]), ..plain(TYPED, your_rule) }
}

fn your_rule(problem: &Outline) -> Lane {
    let next =
        if problem.regulariser.constraint.is_some() { "prox(x - alpha*g, alpha)" } else { "x - alpha*g" };
    lane(MethodSpec::Code(Code::new("", &format!("i = draw()\ng = grad(x, i)\nx = {next}"))))
}

static PRESETS: &[Preset] = &[
    plain(FULL, |_| lane(MethodSpec::GD)),
    named(FULL, BACKTRACKING, |_| Lane { step: StepRule::backtracking(1.0), ..lane(MethodSpec::GD) }),
    named(FULL, HEAVY_BALL, |_| lane(MethodSpec::Gd { momentum: 0.7, nesterov: false })),
    named(FULL, NESTEROV, |_| lane(MethodSpec::Gd { momentum: 0.7, nesterov: true })),
    plain(FULL, |_| lane(MethodSpec::Newton {})),
    plain(FULL, |_| lane(MethodSpec::RandomLineSearch {})),
    plain(STOCHASTIC, |_| lane(MethodSpec::SGD)),
    plain(STOCHASTIC, |_| lane(MethodSpec::Kaczmarz {})),
    named(STOCHASTIC, INCREMENTAL, |_| Lane { order: Order::Cyclic {}, ..lane(MethodSpec::SGD) }),
    named(STOCHASTIC, SGD_WITH_MOMENTUM, |_| {
        lane(MethodSpec::Sgd { batch: 1, momentum: 0.8, nesterov: false })
    }),
    named(STOCHASTIC, EPOCH_DOUBLING, |problem| {
        // A network or a polynomial has far to go before noise is what limits it.
        let first_epoch = match problem.degree {
            _ if problem.is_network() => 3 * problem.rows,
            1 | 2 => 10,
            _ => 30 * problem.rows,
        };
        Lane {
            step: StepRule::epochs(1.0, first_epoch as u64),
            average: Average::Epoch,
            ..lane(MethodSpec::SGD)
        }
    }),
    Preset {
        needs: |problem| {
            (problem.loss != Some(Loss::Hinge)).then_some("The perceptron is SGD on the hinge loss.")
        },
        ..named(STOCHASTIC, PERCEPTRON, |_| lane(MethodSpec::SGD))
    },
    plain(REDUCED, |_| lane(MethodSpec::Saga { table: TableStart::Start })),
    plain(REDUCED, svrg),
    plain(REDUCED, |_| lane(SAG)),
    Preset {
        needs: |problem| {
            problem
                .is_network()
                .then_some("On a network, its old gradients allow only steps too small to learn with.")
        },
        ..named(REDUCED, IAG, |_| Lane { order: Order::Cyclic {}, ..lane(SAG) })
    },
    plain(PROXIMAL, |_| lane(MethodSpec::ProximalPoint {})),
    Preset { needs: needs_prox, ..named(PROXIMAL, PROXIMAL_GRADIENT, |_| lane(MethodSpec::GD)) },
    Preset { needs: needs_prox, ..named(PROXIMAL, PROXIMAL_SGD, |_| lane(MethodSpec::SGD)) },
    Preset { needs: needs_prox, ..named(PROXIMAL, PROX_SVRG, svrg) },
    Preset {
        needs: |problem| {
            let is_smooth = problem.regulariser.l1 == 0.0 && problem.loss != Some(Loss::Hinge);
            is_smooth.then_some("This needs a kink: the hinge loss or an ℓ₁ penalty.")
        },
        ..named(PROXIMAL, SUBGRADIENT, |_| Lane {
            step: StepRule::power(1.0, 0.5),
            penalty: Penalty::Subgradient,
            ..lane(MethodSpec::GD)
        })
    },
    plain(ADAPTIVE, |_| lane(MethodSpec::ADAGRAD)),
    plain(ADAPTIVE, |_| lane(MethodSpec::RMSPROP)),
    plain(ADAPTIVE, |_| lane(MethodSpec::ADAM)),
    plain(TYPED, your_rule),
    typed(0),
    typed(1),
    typed(2),
    typed(3),
    typed(4),
    typed(5),
    typed(6),
    typed(7),
];

pub fn presets() -> &'static [Preset] {
    PRESETS
}

impl Preset {
    fn recipe(&self, problem: &Outline) -> Option<&'static Recipe> {
        self.recipe.map(|recipe| recipe.form_for(problem))
    }

    pub fn lane(&self, problem: &Outline) -> Lane {
        self.recipe(problem)
            .map_or_else(|| (self.lane)(problem), |recipe| lane(MethodSpec::Code(recipe.code())))
    }

    /// Its name, summary and update rule.
    pub fn wording(&self, problem: &Outline) -> Wording {
        let own = self.wording.or(self.recipe(problem).map(Recipe::wording));
        own.unwrap_or_else(|| plain_wording(&self.lane(problem).method))
    }

    /// A named special case is defined with its order: momentum, for one, can resonate with a cycle.
    pub fn has_own_order(&self) -> bool {
        self.wording.is_some()
    }

    pub fn refusal(&self, problem: &Outline) -> Option<String> {
        let lane = self.lane(problem);
        if let Some(Err(mistake)) = lane.method.code().map(|code| check_code(code, problem)) {
            return Some(mistake.text);
        }
        let unsuited = self.recipe(problem).and_then(|recipe| recipe.unsuited_to(problem));
        refusal(&lane, problem)
            .map(|(_, reason)| reason)
            .or(unsuited)
            .or((self.needs)(problem))
            .map(String::from)
    }
}
