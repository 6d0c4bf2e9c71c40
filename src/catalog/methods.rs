//! The methods on offer: each plain method, and the named special cases that learners look for.

use super::recipes::{RECIPES, Recipe};
use crate::admit::check_code;
use crate::method::{definition, refusal};
use crate::scenario::{
    Average, Code, Lane, Loss, MethodSpec, Order, Outline, Penalty, Snapshot, StepRule, TableStart,
};

type Text = &'static str;

/// A named special case's name, summary and update rule.
type Wording = (Text, Text, Text);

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
const PROXIMAL: Text = "Corners and penalties";
const ADAPTIVE: Text = "Adaptive";
const TYPED: Text = "As code, to run and to edit";

const SAG: MethodSpec = MethodSpec::Sag { table: TableStart::Start };

fn lane(method: MethodSpec) -> Lane {
    Lane::new(method, StepRule::constant(1.0), Order::default())
}

fn svrg(problem: &Outline) -> Lane {
    lane(MethodSpec::Svrg { inner: problem.rows as u64, snapshot: Snapshot::Last })
}

fn needs_l1(problem: &Outline) -> Option<Text> {
    (problem.regulariser.is_zero()).then_some("This needs an ℓ₁ penalty, as in LASSO.")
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

fn your_rule(_: &Outline) -> Lane {
    lane(MethodSpec::Code(Code::new("", "i = draw()\ng = grad(x, i)\nx = x - alpha*g")))
}

static PRESETS: [Preset; 33] = [
    plain(FULL, |_| lane(MethodSpec::GD)),
    named(
        FULL,
        (
            "Backtracking",
            "Shrinks its step by a factor s until f falls enough.",
            r"$x_{k+1} = x_k - \alpha s^j \nabla f(x_k)$",
        ),
        |_| Lane { step: StepRule::backtracking(1.0), ..lane(MethodSpec::GD) },
    ),
    named(
        FULL,
        (
            "Heavy ball",
            "Keeps part of the last step, and so rolls along valleys.",
            r"$x_{k+1} = x_k - \alpha_k \nabla f(x_k) + \beta (x_k - x_{k-1})$",
        ),
        |_| lane(MethodSpec::Gd { momentum: 0.7, nesterov: false }),
    ),
    named(
        FULL,
        (
            "Nesterov",
            "Momentum that takes the gradient at the point it is coasting to.",
            r"$x_{k+1} = y - \alpha_k \nabla f(y),$ $y = x_k + \beta (x_k - x_{k-1})$",
        ),
        |_| lane(MethodSpec::Gd { momentum: 0.7, nesterov: true }),
    ),
    plain(FULL, |_| lane(MethodSpec::Newton {})),
    plain(FULL, |_| lane(MethodSpec::RandomLineSearch {})),
    plain(STOCHASTIC, |_| lane(MethodSpec::SGD)),
    plain(STOCHASTIC, |_| lane(MethodSpec::Kaczmarz {})),
    named(
        STOCHASTIC,
        (
            "Incremental gradient",
            "SGD that takes the components in a fixed cycle.",
            r"$x_{k+1} = x_k - \alpha_k \nabla f_{k \bmod n}(x_k)$",
        ),
        |_| Lane { order: Order::Cyclic {}, ..lane(MethodSpec::SGD) },
    ),
    named(
        STOCHASTIC,
        (
            "SGD with momentum",
            "Momentum smooths the noise as well as the valley.",
            r"$x_{k+1} = x_k - \alpha_k \nabla f_i(x_k) + \beta (x_k - x_{k-1})$",
        ),
        |_| lane(MethodSpec::Sgd { batch: 1, momentum: 0.8, nesterov: false }),
    ),
    named(
        STOCHASTIC,
        (
            "Epoch doubling",
            "SGD that halves its step and doubles its epoch, averaging each.",
            r"$\alpha_k = \alpha / 2^e \text{ for } 2^e T \text{ steps}$",
        ),
        |problem| {
            // A network has far to go before noise is what limits it.
            let first_epoch = if problem.is_network() { 3 * problem.rows } else { 10 };
            Lane {
                step: StepRule::epochs(1.0, first_epoch as u64),
                average: Average::Epoch,
                ..lane(MethodSpec::SGD)
            }
        },
    ),
    Preset {
        needs: |problem| {
            (problem.loss != Some(Loss::Hinge)).then_some("The perceptron is SGD on the hinge loss.")
        },
        ..named(
            STOCHASTIC,
            (
                "Perceptron",
                "Moves only when the sampled point's margin is below 1.",
                r"$w_{k+1} = (1 - \alpha \lambda) w_k + \alpha b_i a_i$",
            ),
            |_| lane(MethodSpec::SGD),
        )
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
        ..named(
            REDUCED,
            (
                "IAG",
                "The incremental aggregated gradient: SAG in a fixed cycle.",
                r"$x_{k+1} = x_k - \tfrac{\alpha_k}{n} \sum_i T_i$",
            ),
            |_| Lane { order: Order::Cyclic {}, ..lane(SAG) },
        )
    },
    plain(PROXIMAL, |_| lane(MethodSpec::ProximalPoint {})),
    Preset {
        needs: needs_l1,
        ..named(
            PROXIMAL,
            (
                "Proximal gradient",
                "A gradient step, then soft thresholding, which makes exact zeros.",
                r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k \nabla f(x_k))$",
            ),
            |_| lane(MethodSpec::GD),
        )
    },
    Preset {
        needs: needs_l1,
        ..named(
            PROXIMAL,
            (
                "Proximal SGD",
                "Soft thresholding after each sampled step.",
                r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k \nabla f_i(x_k))$",
            ),
            |_| lane(MethodSpec::SGD),
        )
    },
    Preset {
        needs: needs_l1,
        ..named(
            PROXIMAL,
            (
                "Prox-SVRG",
                "Soft thresholding after each variance-reduced step.",
                r"$x_{k+1} = \operatorname{prox}(x_k - \alpha_k v_k)$",
            ),
            svrg,
        )
    },
    Preset {
        needs: |problem| {
            let is_smooth = problem.regulariser.is_zero() && problem.loss != Some(Loss::Hinge);
            is_smooth.then_some("This needs a corner: the hinge loss or an ℓ₁ penalty.")
        },
        ..named(
            PROXIMAL,
            (
                "Subgradient descent",
                "Treats a corner as if it had a slope, with a decaying step.",
                r"$x_{k+1} = x_k - \alpha_k g,$ $g \in \partial F(x_k)$",
            ),
            |_| Lane {
                step: StepRule::power(1.0, 0.5),
                penalty: Penalty::Subgradient,
                ..lane(MethodSpec::GD)
            },
        )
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
    &PRESETS
}

impl Preset {
    pub fn lane(&self, problem: &Outline) -> Lane {
        self.recipe.map_or_else(|| (self.lane)(problem), |recipe| lane(MethodSpec::Code(recipe.code())))
    }

    /// Its name, summary and update rule.
    pub fn wording(&self, problem: &Outline) -> Wording {
        let own = self.wording.or(self.recipe.map(Recipe::wording));
        own.unwrap_or_else(|| {
            let method = definition(&self.lane(problem).method);
            (method.name, method.summary, method.rule)
        })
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
        let unsuited = self.recipe.and_then(|recipe| recipe.unsuited_to(problem));
        refusal(&lane, problem)
            .map(|(_, reason)| reason)
            .or(unsuited)
            .or((self.needs)(problem))
            .map(String::from)
    }
}

/// The most particular name that fits a lane. Orders and decaying rules are named apart.
pub fn method_name(lane: &Lane, problem: &Outline) -> Text {
    if let Some(recipe) = Recipe::of(&lane.method) {
        return recipe.wording().0;
    }
    let is_proximal = !problem.regulariser.is_zero() && lane.penalty == Penalty::Prox;
    match lane.method {
        MethodSpec::Gd { .. } if matches!(lane.step, StepRule::Backtracking { .. }) => "Backtracking",
        MethodSpec::Gd { momentum: 0.0, .. } if is_proximal => "Proximal gradient",
        MethodSpec::Gd { momentum: 0.0, .. }
            if !problem.regulariser.is_zero() && lane.penalty == Penalty::Subgradient
                || problem.loss == Some(Loss::Hinge) =>
        {
            "Subgradient descent"
        }
        MethodSpec::Gd { momentum, nesterov } if momentum > 0.0 => {
            if nesterov {
                "Nesterov"
            } else {
                "Heavy ball"
            }
        }
        MethodSpec::Sgd { momentum, .. } if momentum > 0.0 => "SGD with momentum",
        MethodSpec::Sgd { .. } if is_proximal => "Proximal SGD",
        MethodSpec::Sgd { batch: 1, .. } if problem.loss == Some(Loss::Hinge) => "Perceptron",
        MethodSpec::Svrg { .. } if is_proximal => "Prox-SVRG",
        MethodSpec::Sag { .. } if lane.order == (Order::Cyclic {}) => "IAG",
        _ => definition(&lane.method).name,
    }
}

/// The update rule of the method that [`method_name`] names, in TeX.
pub fn update_rule(lane: &Lane, problem: &Outline) -> Text {
    let name = method_name(lane, problem);
    let mut wordings =
        PRESETS.iter().filter_map(|preset| preset.wording).chain(RECIPES.iter().map(Recipe::wording));
    let named = wordings.find(|wording| wording.0 == name);
    named.map_or(definition(&lane.method).rule, |wording| wording.2)
}
