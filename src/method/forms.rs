//! The built-in methods in Python. A test holds each to the iterates and the cost of its Rust.

use crate::problem::Problem;
use crate::scenario::{Code, Lane, MethodSpec, Order, Penalty, Snapshot, StepRule, TableStart};

/// Code being written for a lane.
struct Form<'a> {
    lane: &'a Lane,
    problem: &'a Problem,
    setup: Vec<String>,
    step: Vec<String>,
}

/// `None` for proximal point and random line search, whose steps are searches of their own.
pub fn code_form(lane: &Lane, problem: &Problem) -> Option<Code> {
    let mut form = Form { lane, problem, setup: vec![], step: vec![] };
    match (&lane.method, &lane.step) {
        (MethodSpec::Code(code), _) => return Some(code.clone()),
        (MethodSpec::ProximalPoint {} | MethodSpec::RandomLineSearch {}, _) => return None,
        (MethodSpec::Gd { .. }, StepRule::Backtracking { shrink, .. }) => form.backtracking(*shrink),
        (MethodSpec::Gd { momentum, nesterov } | MethodSpec::Sgd { momentum, nesterov, .. }, _) => {
            form.gradient(*momentum, *nesterov);
        }
        (MethodSpec::Kaczmarz {}, _) => form.kaczmarz(),
        (MethodSpec::Sag { table }, _) => form.table(*table, "(g - T[i])/n"),
        (MethodSpec::Saga { table }, _) => form.table(*table, "g - T[i]"),
        (MethodSpec::Svrg { inner, snapshot }, _) => form.svrg(*inner, *snapshot),
        (MethodSpec::Newton {}, _) => form.write("g, H = grad_and_hessian(x)\nx = x - alpha*solve(H, g)"),
        (MethodSpec::Adagrad { epsilon, .. }, _) => form.adagrad(*epsilon),
        (MethodSpec::Rmsprop { decay, epsilon, .. }, _) => form.rmsprop(*decay, *epsilon),
        (MethodSpec::Adam { beta1, beta2, epsilon, .. }, _) => form.adam(*beta1, *beta2, *epsilon),
    }
    Some(Code::new(&form.setup.join("\n"), &form.step.join("\n")))
}

/// The lane with `code` for its method, and without the options that a code form spells out.
pub fn as_typed(lane: &Lane, code: Code) -> Lane {
    let step = match lane.step {
        StepRule::Backtracking { size, .. } => StepRule::constant(size),
        _ => lane.step.clone(),
    };
    let order = if lane.order == (Order::Greedy {}) { Order::default() } else { lane.order.clone() };
    Lane {
        method: MethodSpec::Code(code),
        step,
        order,
        penalty: Penalty::default(),
        dropout: 0,
        ..lane.clone()
    }
}

impl Form<'_> {
    fn prepare(&mut self, lines: impl Into<String>) {
        self.setup.push(lines.into());
    }

    fn write(&mut self, lines: impl Into<String>) {
        self.step.push(lines.into());
    }

    /// g ← the lane's estimate of the gradient at `point`.
    fn estimate(&mut self, point: &str) {
        let weight = if self.lane.order == (Order::Weighted {}) { "/(n*chance(i))" } else { "" };
        self.write(match self.lane.method.batch() {
            _ if matches!(self.lane.method, MethodSpec::Gd { .. }) => format!("g = grad({point})"),
            1 => format!("i = draw()\ng = grad({point}, i){weight}"),
            batch => format!(
                "g = zeros(d)\nfor j in range({batch}):\n    i = draw()\n    g += grad({point}, i){weight}/{batch}"
            ),
        });
    }

    /// x ← `moved`, with the ℓ₁ penalty handled as the lane asks.
    fn shift(&mut self, moved: &str) {
        self.write(match self.lane.penalty {
            _ if self.problem.outline.regulariser.is_zero() => format!("x = {moved}"),
            Penalty::Prox => format!("x = prox({moved}, alpha)"),
            Penalty::Subgradient if self.problem.outline.regulariser.constraint.is_some() => {
                format!("x = prox({moved} - alpha*tau*sign(x), 0)")
            }
            Penalty::Subgradient => format!("x = {moved} - alpha*tau*sign(x)"),
            Penalty::IncrementalProx => format!("x = {moved}\nj = k % d\nx[j] = prox(x[j], d*alpha)"),
        });
    }

    fn gradient(&mut self, momentum: f64, nesterov: bool) {
        let dropout = self.lane.dropout;
        let mut point = "x";
        if momentum > 0.0 {
            self.prepare(format!("beta = {momentum:?}\nprevious = x.copy()"));
            self.write("carry = beta*(x - previous)");
            if nesterov {
                point = "x + carry";
            }
        }
        if momentum > 0.0 || dropout > 0 {
            self.write("previous = x.copy()");
        }
        if dropout > 0 {
            self.prepare("order = arange(d)");
            self.write("order = permutation(order)\nkeep = ones(d)");
            self.write(format!("for j in range({dropout}):\n    keep[order[j]] = 0"));
            self.write(format!("y = where(keep, {point}, 0)"));
            point = "y";
        }
        self.estimate(point);
        self.shift(if momentum > 0.0 { "x - alpha*g + carry" } else { "x - alpha*g" });
        if dropout > 0 {
            self.write("x = where(keep, x, previous)");
        }
    }

    fn backtracking(&mut self, shrink: f64) {
        let trial = if self.problem.outline.regulariser.is_zero() { "x - t*g" } else { "prox(x - t*g, t)" };
        self.write("here, g = f_and_grad(x)\nrounding = 2**-50*abs(here)\nt = alpha\nwhile True:");
        self.write(format!("    new = {trial}\n    s = new - x"));
        self.write(
            "    model = here + g @ s + s @ s/(2*t)\n    if f(new) <= model + rounding:\n        break",
        );
        self.write(format!("    t *= {shrink:?}\nx = new"));
    }

    fn kaczmarz(&mut self) {
        let has_zero_row = self.problem.rows().is_some_and(|rows| {
            (0..rows.count()).any(|index| rows.row_at(index).inverse_squared_norm() == 0.0)
        });
        if self.lane.order == (Order::Greedy {}) {
            self.prepare("lengths = norm(A, axis=1)");
            self.write("distances = abs(A @ x - b)/lengths");
            self.write(if has_zero_row {
                "i = argmax(where(lengths > 0, distances, 0))"
            } else {
                "i = argmax(distances)"
            });
        } else {
            self.write("i = draw()");
        }
        self.write("a = A[i]\nresidual = a @ x - b[i]");
        let guard = if has_zero_row { "if a @ a > 0:\n    " } else { "" };
        self.write(format!("{guard}x = x - alpha*residual/(a @ a)*a"));
        if self.problem.outline.regulariser.constraint.is_some() {
            self.write("x = prox(x, alpha)");
        }
    }

    /// SAG and SAGA differ in their `correction` to the table's mean.
    fn table(&mut self, first: TableStart, correction: &str) {
        self.prepare("T = zeros((n, d))");
        if first == TableStart::Start {
            self.prepare("for j in range(n):\n    T[j] = grad(x, j)");
        }
        self.prepare("average = mean(T, axis=0)");
        self.write(format!("i = draw()\ng = grad(x, i)\nv = {correction} + average"));
        self.shift("x - alpha*v");
        self.write("average += (g - T[i])/n\nT[i] = g");
    }

    fn svrg(&mut self, inner: u64, snapshot: Snapshot) {
        self.prepare(format!("m = {inner}  # steps in an epoch"));
        self.write("if k % m == 0:\n    snapshot = x.copy()\n    full = grad(x)");
        match snapshot {
            Snapshot::Last => {}
            Snapshot::Average => self.write("    kept = zeros(d)\nkept += x/m"),
            Snapshot::Random => {
                self.write("    chosen = randint(m)\nif k % m == chosen:\n    kept = x.copy()")
            }
        }
        self.write("i = draw()\nv = grad(x, i) - grad(snapshot, i) + full");
        self.shift("x - alpha*v");
        if snapshot != Snapshot::Last {
            self.write("if k % m == m - 1:\n    x = kept.copy()");
        }
    }

    fn adagrad(&mut self, epsilon: f64) {
        self.prepare("v = zeros(d)");
        self.estimate("x");
        self.write(format!("v = v + g**2\nx = x - alpha*g/(sqrt(v) + {epsilon:?})"));
    }

    fn rmsprop(&mut self, decay: f64, epsilon: f64) {
        self.prepare(format!("beta = {decay:?}\nv = zeros(d)"));
        self.estimate("x");
        self.write(format!("v = beta*v + (1 - beta)*g**2\nx = x - alpha*g/(sqrt(v) + {epsilon:?})"));
    }

    fn adam(&mut self, beta1: f64, beta2: f64, epsilon: f64) {
        self.prepare(format!("beta1, beta2 = {beta1:?}, {beta2:?}\nm, v = zeros(d), zeros(d)"));
        self.estimate("x");
        self.write("m = beta1*m + (1 - beta1)*g\nv = beta2*v + (1 - beta2)*g**2");
        self.write("m_hat = m/(1 - beta1**(k + 1))\nv_hat = v/(1 - beta2**(k + 1))");
        self.write(format!("x = x - alpha*m_hat/(sqrt(v_hat) + {epsilon:?})"));
    }
}
