//! The orders and step rules on offer.

use crate::scenario::{Order, Outline, StepRule};
use std::mem::discriminant;

pub struct Entry<T> {
    pub name: &'static str,
    pub summary: &'static str,
    pub formula: &'static str,
    pub make: fn(&Outline) -> T,
}

pub static ORDERS: [Entry<Order>; 7] = [
    Entry {
        name: "cyclic",
        summary: "Every example in turn, in the same order in each pass.",
        formula: r"$i_k = k \bmod n$",
        make: |_| Order::Cyclic {},
    },
    Entry {
        name: "uniform",
        summary: "An independent draw at every step.",
        formula: r"$p_i = 1/n$",
        make: |_| Order::Uniform {},
    },
    Entry {
        name: "shuffle once",
        summary: "One random order, repeated in every pass.",
        formula: r"$i_k = \pi(k \bmod n)$",
        make: |_| Order::ShuffleOnce {},
    },
    Entry {
        name: "reshuffle",
        summary: "A new random order for each pass.",
        formula: r"$i_k = \pi_{\lfloor k/n \rfloor}(k \bmod n)$",
        make: |_| Order::Reshuffle {},
    },
    Entry {
        name: "importance",
        summary: "Independent draws that favour examples of large norm.",
        formula: r"$p_i \propto \|a_i\|^2$",
        make: |_| Order::Weighted {},
    },
    Entry {
        name: "greedy",
        summary: "The farthest line, found by looking at all of them.",
        formula: r"$i_k = \operatorname{argmax}_i |a_i^\top x_k - b_i| / \|a_i\|$",
        make: |_| Order::Greedy {},
    },
    Entry {
        name: "listed",
        summary: "Examples that you type or click, repeated.",
        formula: r"$i_k = \text{list}[k \bmod m]$",
        make: |problem| Order::Listed { indices: (0..problem.rows.min(12) as u32).rev().collect() },
    },
];

/// Those of warm-up, cosine and step decay.
const FACTORS: [&str; 3] = ["min(1, 10*(k + 1)/T)", "0.5*(1 + cos(pi*k/T))", "0.1**(3*k//T)"];

pub static STEP_RULES: [Entry<StepRule>; 9] = [
    Entry {
        name: "constant",
        summary: "Fast at first. With noise at the optimum it does not converge.",
        formula: r"$\alpha_k = \alpha$",
        make: |_| StepRule::constant(1.0),
    },
    Entry {
        name: "1/k",
        summary: "The fastest decay for strongly convex problems, if c is large enough.",
        formula: r"$\alpha_k = c / (k + k_0)$",
        make: |_| StepRule::power(1.0, 1.0),
    },
    Entry {
        name: "1/√k",
        summary: "A slower decay that needs no curvature.",
        formula: r"$\alpha_k = c / \sqrt{k + k_0}$",
        make: |_| StepRule::power(1.0, 0.5),
    },
    Entry {
        name: "epochs",
        summary: "Constant within epochs that grow longer as the step shrinks.",
        formula: r"$\alpha_k = \alpha_0 s^j \text{ for } m q^j \text{ steps}$",
        make: |_| StepRule::epochs(1.0, 10),
    },
    Entry {
        name: "backtracking",
        summary: "Halves a trial step until the Armijo condition holds.",
        formula: r"$f(x^+) \le f(x) + \nabla f(x)^\top (x^+ - x) + \tfrac{1}{2\alpha} \|x^+ - x\|^2$",
        make: |_| StepRule::backtracking(1.0),
    },
    Entry {
        name: "warm-up",
        summary: "Rises over the first tenth of the run, and then holds.",
        formula: r"$\alpha_k = \alpha \min\{1, 10 (k + 1)/T\}$",
        make: |_| StepRule::formula(1.0, FACTORS[0]),
    },
    Entry {
        name: "cosine",
        summary: "Stays large for long, and comes to rest at the last step.",
        formula: r"$\alpha_k = \tfrac{\alpha}{2} (1 + \cos(\pi k / T))$",
        make: |_| StepRule::formula(1.0, FACTORS[1]),
    },
    Entry {
        name: "step decay",
        summary: "Falls to a tenth after each third of the run.",
        formula: r"$\alpha_k = \alpha \cdot 0.1^{\lfloor 3k/T \rfloor}$",
        make: |_| StepRule::formula(1.0, FACTORS[2]),
    },
    Entry {
        name: "typed",
        summary: "A factor of your own in k, n and T, the number of steps.",
        formula: r"$\alpha_k = \alpha \cdot \text{factor}(k, n, T)$",
        make: |_| StepRule::formula(1.0, "1 - k/T"),
    },
];

/// Any other exponent, set by hand.
static POWER: Entry<StepRule> =
    Entry { name: "power", formula: r"$\alpha_k = c / (k + k_0)^p$", ..STEP_RULES[1] };

pub fn order_entry(order: &Order) -> &'static Entry<Order> {
    let any = crate::scenario::ProblemSpec::StreamingMean { mean: 0.0, sd: 0.0, constraint: None }.outline();
    ORDERS.iter().find(|entry| discriminant(&(entry.make)(&any)) == discriminant(order)).unwrap_or(&ORDERS[0])
}

pub fn step_rule_entry(rule: &StepRule) -> &'static Entry<StepRule> {
    match rule {
        StepRule::Constant { .. } => &STEP_RULES[0],
        StepRule::Power { exponent: 1.0, .. } => &STEP_RULES[1],
        StepRule::Power { exponent: 0.5, .. } => &STEP_RULES[2],
        StepRule::Power { .. } => &POWER,
        StepRule::Epochs { .. } => &STEP_RULES[3],
        StepRule::Backtracking { .. } => &STEP_RULES[4],
        StepRule::Formula { factor, .. } => {
            &STEP_RULES[5 + FACTORS.iter().position(|&text| text == factor.text()).unwrap_or(FACTORS.len())]
        }
    }
}
