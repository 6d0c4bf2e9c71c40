//! The names that exist, with what the editor says of each.

use crate::code::Operator;

pub const KEYWORDS: [&str; 15] = [
    "if", "elif", "else", "for", "in", "range", "while", "break", "continue", "pass", "and", "or", "not",
    "True", "False",
];

/// Python's other words, which cannot name a variable there.
pub const RESERVED: [&str; 22] = [
    "None", "as", "assert", "async", "await", "class", "def", "del", "except", "finally", "from", "global",
    "import", "is", "lambda", "nonlocal", "raise", "return", "try", "with", "yield", "np",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Given {
    Iterate,
    Step,
    Alpha,
    Rows,
    Unknowns,
    Smoothness,
    MaxSmoothness,
    StrongConvexity,
    L1,
    Pi,
    Data,
    Targets,
}

pub const GIVENS: [(&str, Given, &str); 12] = [
    ("x", Given::Iterate, "the iterate; its value after the step is the next one"),
    ("k", Given::Step, "the number of the step, from 0"),
    ("alpha", Given::Alpha, "the step size, from the method's slider and schedule"),
    ("n", Given::Rows, "the number of examples"),
    ("d", Given::Unknowns, "the number of parameters"),
    ("L", Given::Smoothness, "the smoothness constant of f"),
    ("L_max", Given::MaxSmoothness, "the largest smoothness constant of an example"),
    ("mu", Given::StrongConvexity, "the constant of strong convexity"),
    ("tau", Given::L1, "the weight of the ℓ₁ penalty"),
    ("pi", Given::Pi, "3.14159…"),
    ("A", Given::Data, "the data; A[i] is a row and A[:, j] a column. It costs the share that a step reads"),
    ("b", Given::Targets, "the targets, one for each example"),
];

impl Given {
    pub fn named(name: &str) -> Option<Self> {
        GIVENS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// A function of one number, applied to each entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    Negative,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Abs,
    Sign,
    Floor,
    Ceil,
    Int,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Norm,
    Sum,
    Mean,
    Min,
    Max,
    Argmin,
    Argmax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Grad,
    Value,
    Hessian,
    ValueAndGrad,
    GradAndHessian,
    Prox,
    Draw,
    Chance,
    Randint,
    Randn,
    Permutation,
    Each(Elementary),
    Pairwise(Operator),
    Where,
    Reduce(Reduction),
    Len,
    Dot,
    Outer,
    Solve,
    Zeros,
    Ones,
    ZerosLike,
    Eye,
    Arange,
    Array,
    Copy,
}

pub struct Entry {
    /// A call of it, which begins with its name.
    pub usage: &'static str,
    pub function: Function,
    /// The least and the most.
    pub arguments: (usize, usize),
    pub meaning: &'static str,
}

const fn entry(
    usage: &'static str,
    function: Function,
    arguments: (usize, usize),
    meaning: &'static str,
) -> Entry {
    Entry { usage, function, arguments, meaning }
}

const fn each(usage: &'static str, function: Elementary) -> Entry {
    entry(usage, Function::Each(function), (1, 1), "entry by entry")
}

const fn reducing(usage: &'static str, reduction: Reduction) -> Entry {
    let most = if matches!(reduction, Reduction::Min | Reduction::Max) { 8 } else { 1 };
    entry(usage, Function::Reduce(reduction), (1, most), "over all entries, or along axis=0 or axis=1")
}

/// Neighbours with one meaning are listed together.
pub const FUNCTIONS: [Entry; 42] = [
    entry(
        "grad(x, i)",
        Function::Grad,
        (1, 2),
        "example i's gradient costs 1; grad(x), the full one, costs n",
    ),
    entry(
        "f(x, i)",
        Function::Value,
        (1, 2),
        "example i's loss costs 1; f(x) costs n. Neither has the ℓ₁ penalty",
    ),
    entry(
        "draw()",
        Function::Draw,
        (0, 0),
        "the next example of the method's sampling, or fresh noise where there are no examples",
    ),
    entry("prox(x, alpha)", Function::Prox, (2, 2), "soft thresholding by alpha*tau; it is free"),
    entry("hessian(x)", Function::Hessian, (1, 1), "the matrix of second derivatives; it costs n"),
    entry("f_and_grad(x)", Function::ValueAndGrad, (1, 1), "two results from one pass, at the cost of n"),
    entry(
        "grad_and_hessian(x)",
        Function::GradAndHessian,
        (1, 1),
        "two results from one pass, at the cost of n",
    ),
    entry(
        "chance(i)",
        Function::Chance,
        (1, 1),
        "the chance of example i in one draw: 1/n, except under importance sampling",
    ),
    entry(
        "randint(m)",
        Function::Randint,
        (1, 1),
        "a whole number from 0 to m − 1, from a stream of its own",
    ),
    entry("randn(d)", Function::Randn, (0, 1), "standard normal numbers, from that stream"),
    entry("permutation(v)", Function::Permutation, (1, 1), "the entries in a random order, from that stream"),
    each("sqrt(v)", Elementary::Sqrt),
    each("exp(v)", Elementary::Exp),
    each("log(v)", Elementary::Log),
    each("sin(v)", Elementary::Sin),
    each("cos(v)", Elementary::Cos),
    each("abs(v)", Elementary::Abs),
    each("sign(v)", Elementary::Sign),
    each("floor(v)", Elementary::Floor),
    each("ceil(v)", Elementary::Ceil),
    entry("minimum(u, v)", Function::Pairwise(Operator::Minimum), (2, 2), "entry by entry"),
    entry("maximum(u, v)", Function::Pairwise(Operator::Maximum), (2, 2), "entry by entry"),
    entry("where(u > 0, v, w)", Function::Where, (3, 3), "entry by entry"),
    reducing("norm(v)", Reduction::Norm),
    reducing("sum(v)", Reduction::Sum),
    reducing("mean(v)", Reduction::Mean),
    reducing("min(v)", Reduction::Min),
    reducing("max(v)", Reduction::Max),
    reducing("argmin(v)", Reduction::Argmin),
    reducing("argmax(v)", Reduction::Argmax),
    entry("dot(u, v)", Function::Dot, (2, 2), "the same as u @ v"),
    entry("outer(u, v)", Function::Outer, (2, 2), "the matrix of the products u[i]*v[j]"),
    entry("solve(H, g)", Function::Solve, (2, 2), "the shortest s with H @ s = g"),
    entry("zeros(d)", Function::Zeros, (1, 2), "a vector; zeros((n, d)) is a matrix"),
    entry("ones(d)", Function::Ones, (1, 2), "a vector; zeros((n, d)) is a matrix"),
    entry("zeros_like(v)", Function::ZerosLike, (1, 1), "as in NumPy"),
    entry("eye(d)", Function::Eye, (1, 1), "as in NumPy"),
    entry("arange(m)", Function::Arange, (1, 1), "as in NumPy"),
    entry("array([1, 2])", Function::Array, (1, 1), "as in NumPy"),
    entry("copy(v)", Function::Copy, (1, 1), "as in NumPy"),
    entry("len(v)", Function::Len, (1, 1), "as in Python"),
    entry("int(t)", Function::Each(Elementary::Int), (1, 1), "as in Python"),
];

impl Entry {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }
}

impl Function {
    pub fn named(name: &str) -> Option<&'static Entry> {
        FUNCTIONS
            .iter()
            .find(|entry| entry.usage.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
    }

    pub fn name(self) -> &'static str {
        FUNCTIONS.iter().find(|entry| entry.function == self).map_or("-", Entry::name)
    }

    pub fn gives_pair(self) -> bool {
        matches!(self, Self::ValueAndGrad | Self::GradAndHessian)
    }
}

/// Names that Python or NumPy has, and what to write in their place.
const ELSEWHERE: [(&str, &str); 10] = [
    ("inv pinv lstsq", "For the inverse of H times g, write solve(H, g)."),
    ("inf", "Write a large number, such as 1e300."),
    ("print", "Pause the run, and the table shows every variable."),
    ("choice integers", "Write draw() for an example, or randint(m)."),
    ("normal standard_normal", "Write randn(d)."),
    ("rand random uniform", "For a uniform number from 0 to 1, write randint(10**9)/10**9."),
    ("float", "Every number is one already."),
    ("clip", "Write minimum(maximum(v, low), high)."),
    ("square power pow", "Write v**2."),
    ("identity", "Write eye(d)."),
];

/// Says that `name` is unknown, and offers the nearest of `known` if any is near.
pub fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    if let Some((_, advice)) = ELSEWHERE.iter().find(|(names, _)| names.split(' ').any(|other| other == name))
    {
        return format!("There is no {name} here. {advice}");
    }
    let lower = name.to_lowercase();
    let distance = |other: &str| {
        let other = other.to_lowercase();
        let is_longer_form = other.len() > 2 && lower.starts_with(&other);
        strsim::osa_distance(&lower, &other).min(if is_longer_form { 1 } else { usize::MAX })
    };
    let allowed = (name.len() + 1) / 3;
    match known.map(|other| (distance(other), other)).min_by_key(|(distance, _)| *distance) {
        Some((distance, nearest)) if distance <= allowed => {
            format!("“{name:.40}” is not known. Did you mean {nearest}?")
        }
        _ => format!("“{name:.40}” is not known."),
    }
}
