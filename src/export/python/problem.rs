//! The problem in Python: its data, its constants, and the functions that the lanes call.

use super::{list, number, vector};
use crate::base::pace::spend;
use crate::code::Function;
use crate::problem::{Problem, Rows};
use crate::scenario::formula::{self, Elementary, Operator, Term};
use crate::scenario::{Activation, Constraint, Landscape, Loss, Outline, ProblemSpec};

const ONE_SCORE: &str = "

def f(x, i=slice(None)):
    return np.mean(loss(A[i] @ x, b[i])) + lam/2*(x @ x)


def grad(x, i=None):
    if i is None:
        return slope(A @ x, b) @ A/n + lam*x
    return slope(A[i] @ x, b[i])*A[i] + lam*x
";

const ONE_SCORE_HESSIAN: &str = "

def hessian(x):
    return (A.T*curvature(A @ x, b)) @ A/n + lam*np.eye(d)
";

const SOFTMAX: &str = r#"

def log_chances(x, rows):
    """x holds each class's weights, one class after another."""
    z = A[rows] @ x.reshape(classes, -1).T
    return z - np.logaddexp.reduce(z, axis=1, keepdims=True)


def f(x, i=None):
    rows = slice(None) if i is None else [i]
    return -np.mean(np.sum(labels[rows]*log_chances(x, rows), axis=1)) + lam/2*(x @ x)


def grad(x, i=None):
    rows = slice(None) if i is None else [i]
    errors = np.exp(log_chances(x, rows)) - labels[rows]
    return (errors.T @ A[rows]).ravel()/len(errors) + lam*x
"#;

const SOFTMAX_HESSIAN: &str = "

def hessian(x):
    chances = np.exp(log_chances(x, slice(None)))
    terms = (np.kron(np.diag(p) - np.outer(p, p), np.outer(a, a)) for p, a in zip(chances, A))
    return sum(terms)/n + lam*np.eye(d)
";

const NETWORK: &str = r#"

def forward(x, rows):
    """Each layer's weights, with a row for each unit and its bias last; each layer's inputs; and the output."""
    layers, inputs = [], [rows]
    for units in HIDDEN + [1]:
        size = units*(inputs[-1].shape[1] + 1)
        W, x = x[:size].reshape(units, -1), x[size:]
        z = inputs[-1] @ W[:, :-1].T + W[:, -1]
        layers.append(W)
        inputs.append(BEND)
    return layers, inputs[:-1], z[:, 0]


def f(x, i=None):
    rows = slice(None) if i is None else [i]
    return np.mean(loss(forward(x, A[rows])[2], b[rows])) + lam/2*(x @ x)


def grad(x, i=None):
    rows = slice(None) if i is None else [i]
    layers, inputs, z = forward(x, A[rows])
    slopes, parts = slope(z, b[rows])[:, None]/len(z), []
    for W, h in zip(layers[::-1], inputs[::-1]):
        parts.insert(0, np.column_stack([slopes.T @ h, slopes.sum(axis=0)]).ravel())
        slopes = slopes @ W[:, :-1]*SLOPE
    return np.concatenate(parts) + lam*x
"#;

const NOISY: &str = r#"

def f(x, i=None):
    """A draw i stands for the noise in noises[i]."""
    x = np.atleast_1d(x)
    return value(x) if i is None else value(x) - sigma*(noises[i] @ x)


def grad(x, i=None):
    g = gradient(np.atleast_1d(x))
    return g if i is None else g - sigma*noises[i]
"#;

const PAIRS: &str = r#"

def pair(i):
    """A draw i stands for the normal numbers in noises[i]."""
    a = np.sqrt(np.diag(H))*noises[i][:d]
    return a, a @ center + sigma*noises[i][d]


def f(x, i=None):
    x = np.atleast_1d(x)
    if i is None:
        return value(x)
    a, b = pair(i)
    return (a @ x - b)**2/2


def grad(x, i=None):
    x = np.atleast_1d(x)
    if i is None:
        return gradient(x)
    a, b = pair(i)
    return (a @ x - b)*a
"#;

const QUADRATIC: &str = "

def value(x):
    return bottom + (x - center) @ H @ (x - center)/2


def gradient(x):
    return H @ (x - center)


def hessian(x):
    return H.copy()
";

const COMPLEX_STEP: &str = r#"

def gradient(x):
    """A tiny step along the imaginary axis gives each derivative to full precision."""
    return np.array([np.imag(value(x + 1e-100j*e))/1e-100 for e in np.eye(d)])
"#;

const DIFFERENCES: &str = r#"

def hessian(x):
    """By differences of the gradient, to about ten digits."""
    def across(s):
        return gradient(x + s) - gradient(x - s)

    return np.array([(8*across(h) - across(2*h))/(12*2e-4) for h in 2e-4*np.eye(d)])
"#;

/// Those of the functions here that code may call, but for `f` and `grad`.
const ON_REQUEST: [(Function, &str); 2] = [
    (Function::ValueAndGrad, "def f_and_grad(x):\n    return f(x), grad(x)"),
    (Function::GradAndHessian, "def grad_and_hessian(x):\n    return grad(x), hessian(x)"),
];

fn prox(constraint: Option<Constraint>) -> String {
    let shrunk = "np.sign(x)*np.maximum(np.abs(x) - alpha*tau, 0)";
    let body = match constraint {
        None => format!("return {shrunk}"),
        Some(Constraint::Ball { radius }) => {
            format!("x = {shrunk}\n    return x/max(1, np.linalg.norm(x)/{})", number(radius))
        }
        Some(sides) => {
            format!("return np.clip({shrunk}, {}, {})", number(sides.range().0), number(sides.range().1))
        }
    };
    format!("\n\ndef prox(x, alpha):\n    {body}\n")
}

/// ℓ, ℓ′ and ℓ″ in z.
fn loss_forms(loss: Loss) -> [&'static str; 3] {
    match loss {
        Loss::Squared => ["(z - b)**2/2", "z - b", "np.ones_like(z)"],
        Loss::Logistic | Loss::Softmax => [
            "np.logaddexp(0, -b*z)",
            "-b*np.exp(-np.logaddexp(0, b*z))",
            "np.exp(-np.logaddexp(0, z) - np.logaddexp(0, -z))",
        ],
        Loss::Hinge => ["np.maximum(0, 1 - b*z)", "-b*(b*z < 1)", "np.zeros_like(z)"],
        Loss::SquaredHinge => ["np.maximum(0, 1 - b*z)**2", "-2*b*np.maximum(0, 1 - b*z)", "2.0*(b*z < 1)"],
    }
}

/// The rows and the targets. A scan's rows are written as their entries alone.
pub async fn data_lists(rows: &dyn Rows, outline: &Outline) -> (String, String) {
    let mut lines = Vec::with_capacity(rows.count());
    for row in (0..rows.count()).map(|index| rows.row_at(index)) {
        let pair = |(column, entry)| format!("{column}: {}", number(entry));
        lines.push(match outline.is_scan() {
            true => format!("{{{}}}", row.entries().map(pair).collect::<Vec<_>>().join(", ")),
            false => vector(&row.to_vec(outline.width)),
        });
        spend(200 * outline.row_work()).await;
    }
    (list(lines.into_iter()), list((0..rows.count()).map(|index| number(rows.row_at(index).target()))))
}

/// A and b.
async fn data(rows: &dyn Rows, outline: &Outline) -> String {
    let (lines, targets) = data_lists(rows, outline).await;
    let matrix = match outline.is_scan() {
        true => format!(
            "rays = {lines}\nA = np.zeros((n, d))\nfor row, ray in zip(A, rays):\n    row[list(ray)] = list(ray.values())"
        ),
        false => format!("A = np.array({lines})"),
    };
    format!("lam = {}\n{matrix}\nb = np.array({targets})\n", number(outline.l2))
}

async fn sum(problem: &Problem, rows: &dyn Rows, has_hessian: bool) -> String {
    let mut text = data(rows, &problem.outline).await;
    if rows.loss().kind == Loss::Softmax {
        text += &format!("classes = {}\nlabels = np.eye(classes)[b.astype(int)]\n", problem.outline.outputs);
        return text + SOFTMAX + if has_hessian { SOFTMAX_HESSIAN } else { "" };
    }
    let forms = ["loss", "slope", "curvature"].into_iter().zip(loss_forms(rows.loss().kind));
    for (name, form) in forms.take(if has_hessian { 3 } else { 2 }) {
        text += &format!("\n\ndef {name}(z, b):\n    return {form}\n");
    }
    if let Some((hidden @ [_, ..], activation)) = problem.spec.network() {
        let (bend, slope) = match activation {
            Activation::Tanh => ("np.tanh(z)", "(1 - h**2)"),
            Activation::Relu => ("np.maximum(z, 0)", "(h > 0)"),
        };
        return text
            + &NETWORK
                .replace("HIDDEN", &format!("{hidden:?}"))
                .replace("BEND", bend)
                .replace("SLOPE", slope);
    }
    text + ONE_SCORE + if has_hessian { ONE_SCORE_HESSIAN } else { "" }
}

/// In brackets if its own sign binds less tightly than `least`.
fn term_text(term: &Term, least: u8) -> String {
    match term {
        Term::Number(value) if *value < 0.0 => format!("({})", number(*value)),
        Term::Number(value) => number(*value),
        Term::Unknown(index) => format!("x[{index}]"),
        Term::Call(Elementary::Abs, argument) => format!("absolute({})", term_text(argument, 0)),
        Term::Call(function, argument) => format!("np.{}({})", function.name(), term_text(argument, 0)),
        Term::Binary(operator, operands) => {
            let (sign, own, left, right) = match operator {
                Operator::Add => (" + ", 1, 1, 2),
                Operator::Subtract => (" - ", 1, 1, 2),
                Operator::Multiply => ("*", 2, 2, 3),
                Operator::Divide => ("/", 2, 2, 3),
                Operator::Power => ("**", 3, 4, 3),
                Operator::Max | Operator::Min => {
                    let name = if *operator == Operator::Max { "max" } else { "min" };
                    return format!(
                        "{name}({}, {}, key=np.real)",
                        term_text(&operands[0], 0),
                        term_text(&operands[1], 0)
                    );
                }
            };
            let text = format!("{}{sign}{}", term_text(&operands[0], left), term_text(&operands[1], right));
            if own < least { format!("({text})") } else { text }
        }
    }
}

/// `None` for a quadratic.
fn formula_of(spec: &ProblemSpec) -> Option<String> {
    match spec {
        ProblemSpec::Formula { formula, .. } => Some(term_text(&formula::parse(formula).ok()?, 0)),
        ProblemSpec::Landscape { name, .. } => Some(String::from(match name {
            Landscape::DoubleWell => "(x[0]**2 - 1)**2/4 + x[0]/10",
            Landscape::Saddle => "(x[0]**2 - 1)**2/4 + x[1]**2/2",
            Landscape::Rosenbrock => "(1 - x[0])**2 + 100*(x[1] - x[0]**2)**2",
        })),
        _ => None,
    }
}

fn function(problem: &Problem, has_hessian: bool) -> String {
    let mut text = format!("sigma = {}\nnoises = []\n", number(problem.added_noise()));
    if let Some(formula) = formula_of(&problem.spec) {
        if formula.contains("absolute") {
            text += "\n\ndef absolute(u):\n    return np.sign(np.real(u))*u\n";
        }
        text += &format!("\n\ndef value(x):\n    return {formula}\n{COMPLEX_STEP}");
        return text + NOISY + if has_hessian { DIFFERENCES } else { "" };
    }
    let Some((form, bottom)) = problem.quadratic_function() else { return text };
    let rows = list(form.hessian.as_slice().chunks(form.center.len()).map(vector));
    text += &format!(
        "H = np.array({rows})\ncenter = np.array({})\nbottom = {}\n",
        vector(&form.center),
        number(bottom)
    );
    text + QUADRATIC + if problem.population.is_some() { PAIRS } else { NOISY }
}

pub async fn definitions(problem: &Problem, is_called: &dyn Fn(Function) -> bool) -> String {
    let mut text = format!("\nn, d = {}, {}\npi = np.pi\n", problem.outline.rows, problem.dimension());
    let constants = [
        ("L", problem.constants.smoothness),
        ("L_max", problem.constants.max_smoothness),
        ("mu", Some(problem.constants.strong_convexity)),
        ("least", Some(problem.optimum.value.unwrap_or(0.0))),
        ("tau", Some(problem.outline.regulariser.l1)),
    ];
    for (name, value) in constants {
        text += &format!("{name} = {}\n", value.map_or("None".into(), number));
    }
    let has_hessian = is_called(Function::Hessian) || is_called(Function::GradAndHessian);
    text += &match problem.rows() {
        Some(rows) => sum(problem, rows, has_hessian).await,
        None => function(problem, has_hessian),
    };
    for (_, definition) in ON_REQUEST.iter().filter(|(function, _)| is_called(*function)) {
        text += &format!("\n\n{definition}\n");
    }
    if is_called(Function::Prox) {
        text += &prox(problem.outline.regulariser.constraint);
    }
    text
}
