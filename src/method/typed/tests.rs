use crate::admit::open_value;
use crate::base::pace::{Task, finish};
use crate::base::vector::mean;
use crate::code::{FUNCTIONS, Program};
use crate::method::code_form;
use crate::run::Experiment;
use crate::scenario::Quantity;
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

/// Three rows and two unknowns.
fn small() -> Value {
    table("squared", json!([[1, 2], [3, 4], [5, 6]]), json!([1, 0, -1]))
}

fn typed(problem: &Value, steps: u64, setup: &str, step: &str) -> Experiment {
    experiment(problem, &[1.0, -2.0], steps, lane(code(setup, step), 0.5, "uniform"))
}

fn stop(step: &str) -> String {
    trace(&typed(&small(), 3, "", step)).reason_for_stop().unwrap_or_else(|| panic!("{step} ran"))
}

#[test]
fn a_method_has_a_code_form_if_its_definition_says_so() {
    let problem = problem(&json!({ "kind": "harmonic_frame", "count": 9 }));
    for lane in crate::catalog::presets().iter().map(|preset| preset.lane(&problem.outline)) {
        let has_form = crate::method::code_form(&lane, &problem).is_some();
        assert_eq!(crate::method::definition(&lane.method).has_code_form, has_form, "{lane:?}");
    }
}

#[test]
fn each_code_form_gives_the_iterates_and_the_cost_of_its_rust() {
    let sgd = |settings: Value| with(json!({ "kind": "sgd" }), settings);
    let methods = [
        json!({ "kind": "gd" }),
        json!({ "kind": "gd", "momentum": 0.6 }),
        json!({ "kind": "gd", "momentum": 0.6, "nesterov": true }),
        sgd(json!({})),
        sgd(json!({ "batch": 3 })),
        sgd(json!({ "momentum": 0.5, "nesterov": true, "batch": 2 })),
        sgd(json!({ "dropout": 1 })),
        sgd(json!({ "dropout": 1, "momentum": 0.5, "nesterov": true })),
        json!({ "kind": "kaczmarz" }),
        json!({ "kind": "sag" }),
        json!({ "kind": "sag", "table": "zero" }),
        json!({ "kind": "saga" }),
        json!({ "kind": "saga", "table": "zero" }),
        json!({ "kind": "svrg", "inner": 5 }),
        json!({ "kind": "svrg", "inner": 5, "snapshot": "average" }),
        json!({ "kind": "svrg", "inner": 5, "snapshot": "random" }),
        json!({ "kind": "newton" }),
        json!({ "kind": "adagrad", "epsilon": 0.1 }),
        json!({ "kind": "rmsprop", "decay": 0.5, "batch": 2 }),
        json!({ "kind": "adam" }),
        json!({ "kind": "adam", "beta1": 0.3, "beta2": 0.8, "epsilon": 1e-3 }),
    ];
    let problems = [
        random_table(1, "squared", 7, 3),
        table("squared", json!([[1, 2], [0, 0], [3, -1]]), json!([1, 5, 2])),
        with(random_table(2, "squared", 7, 3), json!({ "l1": 0.2, "intercept": true })),
        with(random_table(3, "logistic", 9, 2), json!({ "l2": 0.1 })),
        random_table(4, "hinge", 9, 2),
        with(random_table(5, "softmax", 9, 2), json!({ "l2": 0.1 })),
        json!({ "kind": "noisy_quadratic", "condition": 5, "rotation": 20, "noise": 0.3 }),
        json!({ "kind": "landscape", "name": "double_well", "noise": 0.2 }),
    ];
    let options = [
        json!({}),
        json!({ "order": { "kind": "weighted" } }),
        json!({ "order": { "kind": "reshuffle" }, "step": { "kind": "power", "size": 0.1, "exponent": 0.5 } }),
        json!({ "order": { "kind": "greedy" } }),
        json!({ "penalty": "subgradient" }),
        json!({ "penalty": "incremental_prox" }),
        json!({ "step": { "kind": "backtracking", "size": 8, "shrink": 0.6 } }),
    ];
    let mut compared = vec![0; methods.len()];
    for problem in &problems {
        let solved = crate::testing::problem(problem);
        let start = normals(9, solved.dimension());
        for ((method, count), options) in
            methods.iter().zip(0..).flat_map(|each| options.iter().map(move |options| (each, options)))
        {
            let lane = with(lane(method.clone(), 0.07, "uniform"), options.clone());
            // A search that has converged is decided by rounding.
            let steps = if options["step"]["kind"] == "backtracking" { 6 } else { 23 };
            let Ok(scenario) = open_value(scenario_json(problem, &start, steps, lane.clone())) else {
                continue;
            };
            let built_in = Experiment::new(&scenario, &solved, 0);
            let as_code = built_in.with_code(code_form(&built_in.lane, &solved).unwrap());
            let (want, got) = (trace(&built_in), trace(&as_code));
            assert_eq!((&got.cost, &got.mistake), (&want.cost, &None), "{lane} on {problem}");
            assert_close(&got.x, &want.x, 1e-11);
            compared[count] += 1;
        }
    }
    assert!(compared.iter().all(|&count| count >= 10), "{compared:?}");
}

#[test]
fn values_are_numpys() {
    // As NumPy gives them for x = (1, −2), with the rows (1, 2), (3, 4), (5, 6) and b = (1, 0, −1).
    let cases = [
        ("x = x*x - x/2", [0.5, 5.0]),
        ("x = A[-1] + A[1, 0] + A[0][1]", [10.0, 11.0]),
        ("x = b @ A", [-4.0, -4.0]),
        ("x = A.T @ (A @ x)", [-53.0, -68.0]),
        ("x = (A.T @ A)[0]", [35.0, 44.0]),
        ("x = np.mean(A - x, axis=0)", [2.0, 6.0]),
        ("x = [sum(A, axis=1)[2], A[:, 1].max()]", [11.0, 6.0]),
        ("x = np.linalg.solve(array([[2, 1], [0, 4]]), x)", [0.75, -0.5]),
        ("x = where(x > 0, len(A), argmax(b) - 1)", [3.0, -1.0]),
        ("x = maximum(x, 0) + sign(x)*norm([3, 4])", [6.0, -5.0]),
        ("x = (outer(x, x) + eye(d))[:, 1]", [-2.0, 5.0]),
        ("x[0], x[1] = x[1], x[0]", [-2.0, 1.0]),
        ("T = zeros((2, 2))\nT[:, 0] = x\nT[1] += 1\nT[0][1] = 7\nx = T @ ones(2)", [8.0, 0.0]),
        ("for j in range(5, 0, -2):\n    if j == 3: continue\n    x += j", [7.0, 4.0]),
        (
            "while True:\n    x *= 2\n    if x[0] > 5:\n        break\n    elif x[0] > 3:\n        x[1] = 1",
            [8.0, 2.0],
        ),
        ("x = [f(x, 0), f(x)*3]", [8.0, 38.5]),
        ("n = n + 1\nx = [n, alpha]", [4.0, 0.5]),
    ];
    for (step, want) in cases {
        let run = trace(&typed(&small(), 1, "", step));
        assert_eq!(run.mistake, None, "{step}");
        assert_close(run.iterate(1), &want, 1e-14);
    }
}

#[test]
fn assignment_copies() {
    let run =
        trace(&typed(&small(), 1, "", "old = x\nx -= 1\nx[0] = 9\nrow = A[0]\nrow *= 0\nx = old + A[0]"));
    assert_eq!(run.iterate(1), [2.0, 0.0]);
}

#[test]
fn reading_the_data_costs_the_share_that_a_step_reads() {
    // A column is half of the three rows.
    let cases = [
        ("y = A[0] + A[0] + A[0, 1]", [0, 1, 2]),
        ("y = A[:, 0]", [0, 1, 3]),
        ("y = A[:, 0]\nz = A[1]", [0, 2, 4]),
        ("y = A @ x\nz = A.T @ y", [0, 3, 6]),
        ("y = len(A)*b + prox(x, 1)[0]", [0, 0, 0]),
        ("y = hessian(x) @ grad(x, 0) + f(x)", [0, 7, 14]),
    ];
    for (step, costs) in cases {
        assert_eq!(trace(&typed(&small(), 2, "", step)).cost, costs, "{step}");
    }
    assert_eq!(trace(&typed(&small(), 2, "g = grad(x)", "pass")).cost, [0, 3, 3]);
}

#[test]
fn each_run_has_its_own_variables_and_the_draws_of_the_built_in_lane() {
    let problem = random_table(1, "logistic", 30, 2);
    let own = code("v = zeros(d)", "spare = randn(3)\nv = 0.8*v + grad(x, draw())\nx -= alpha*v");
    let ends = [own, json!({ "kind": "sgd", "momentum": 0.8 })].map(|method| {
        let mut swarm = experiment(&problem, &[1.0, 1.0], 500, lane(method, 0.1, "uniform")).swarm(37);
        finish(swarm.advance_to(500));
        swarm.iterates().to_vec()
    });
    assert_close(&ends[0], &ends[1], 1e-10);
}

#[test]
fn its_own_random_numbers_have_their_laws() {
    let run = trace(&typed(&small(), 4000, "", "x = [randint(4), randn()]"));
    let column = |j: usize, power: i32| mean((1..run.len()).map(|k| run.iterate(k)[j].powi(power)));
    // Each is within four standard errors.
    assert!((column(0, 1) - 1.5).abs() < 0.071 && (column(0, 2) - 3.5).abs() < 0.23);
    assert!(column(1, 1).abs() < 0.064 && (column(1, 2) - 1.0).abs() < 0.09);
}

#[test]
fn without_rows_a_draw_stands_for_one_noise() {
    let bowl = json!({ "kind": "noisy_quadratic", "condition": 1, "noise": 2 });
    let run = trace(&typed(&bowl, 1, "", "i = draw()\nj = draw()\nx = grad(x, i) - grad(0*x, i)"));
    assert_close(run.iterate(1), &[1.0, -2.0], 1e-14);
    assert!(trace(&typed(&bowl, 1, "", "x = grad(x, 0)")).reason_for_stop().unwrap().contains("no examples"));
}

#[test]
fn what_cannot_go_on_stops_with_a_plain_reason() {
    let cases = [
        ("while True:\n    pass", "line 1, column 7: This loop has not ended after 100,012 turns"),
        ("for i in range(10**18):\n    for j in range(10**18):\n        pass", "has not ended"),
        ("T = zeros((10**5, 10**5))", "no room for a 100,000 × 100,000 matrix"),
        ("v = ones(10**30)", "A size must be from 1"),
        ("v = randn(10**9)", "more arithmetic"),
        ("T = ones((2000, 2000))\nT = T @ T", "more arithmetic"),
        ("v = ones(10**6)\nv = outer(v, v)", "more arithmetic"),
        ("v = solve(ones((900, 900)), ones(900))", "more arithmetic"),
        ("x[2] = 0", "The index 2 is out of range: these go from 0 to 1."),
        ("x = A[k/2 + 0.5]", "must be a whole number, not 0.5"),
        ("x = grad(x, x)", "not a vector of length 2"),
        ("x = grad(b)", "must be a point like x"),
        ("x = x + b", "combines a vector of length 2 with a vector of length 3"),
        (
            "y = 1\nx = x @ x",
            "line 2, column 1: After the step, x must be a vector of length 2, but it is a number.",
        ),
        ("if x > 0:\n    pass", "A condition must be one number"),
        ("x = max(x, 0)", "write maximum(u, v)"),
        ("v = 0.9*v + grad(x)", "v has no value yet"),
        ("x = ...", "Fill in"),
    ];
    for (step, words) in cases {
        assert!(stop(step).contains(words), "{step}: {}", stop(step));
    }
}

#[test]
fn a_name_that_the_problem_lacks_is_refused_before_any_run() {
    let refusal = |problem: Value, step| {
        open_value(scenario_json(&problem, &[], 1, lane(code("", step), 1.0, "uniform"))).unwrap_err()
    };
    assert_eq!(
        refusal(random_table(1, "hinge", 5, 2), "x = x - grad(x)/L"),
        "lanes[0].method.step, line 1, column 17: This problem has no L: the hinge has a kink."
    );
    assert!(refusal(json!({ "kind": "landscape", "name": "saddle" }), "x = A[0]").contains("has no A"));
}

#[test]
fn the_other_lanes_go_on() {
    let lanes = [
        lane(code("", "x = x/2\nwhile k == 2:\n    pass"), 1.0, "uniform"),
        lane(json!("gd"), 0.01, "uniform"),
    ];
    let scenario =
        with(scenario_json(&small(), &[1.0, 1.0], 5, Value::Null), json!({ "lanes": lanes, "runs": 9 }));
    let report: Value = serde_json::from_str(&crate::run(&scenario.to_string()).unwrap()).unwrap();
    let [stopped, other] = [&report["lanes"][0], &report["lanes"][1]];
    assert_eq!((&stopped["status"], &stopped["x"][2]), (&json!("stopped"), &json!([0.25, 0.25])));
    assert!(stopped["reason"].as_str().unwrap().starts_with("At line 2, column 7"));
    assert_eq!((&other["status"], &other["k"][5]), (&json!("finished"), &json!(5.0)));
}

#[test]
fn memory_is_limited_over_all_runs_and_one_runs_mistake_is_told() {
    let hoarder = typed(&small(), 1, "T = zeros(10**6)", "pass");
    assert_eq!(trace(&hoarder).mistake, None);
    assert!(ensemble(&hoarder, 40, Quantity::Gap).mistake.unwrap().text.contains("no room"));
}

#[test]
fn heavy_steps_pause_after_each() {
    let mut swarm = typed(&small(), 30, "", "for j in range(n*10**4):\n    x = -x").swarm(1);
    let mut task = Task::new(swarm.advance_to(30));
    assert!((0..29).all(|_| task.resume().is_none()));
}

fn expression() -> impl Strategy<Value = String> {
    let atoms = [
        "x", "x", "v", "T", "A", "b", "k", "n", "d", "0", "1", "-1", "2", "0.5", "1e308", "10**4", "draw()",
        "[1]",
    ];
    prop::sample::select(atoms.to_vec()).prop_map(String::from).prop_recursive(3, 12, 3, |inner| {
        let signs = prop::sample::select(vec!["+", "-", "*", "/", "**", "%", "//", "@", "<", "==", " and ", " or "]);
        let call = |(entry, arguments): (usize, Vec<String>)| {
            let (least, most) = FUNCTIONS[entry].arguments;
            format!("{}({})", FUNCTIONS[entry].name(), arguments[..(least + arguments[0].len() % 2).min(most)].join(", "))
        };
        prop_oneof![
            3 => (0..FUNCTIONS.len(), prop::collection::vec(inner.clone(), 3)).prop_map(call),
            2 => (inner.clone(), signs, inner.clone()).prop_map(|(a, sign, b)| format!("({a}{sign}{b})")),
            2 => (inner.clone(), inner, 0..8_usize).prop_map(|(a, b, form)| {
                let forms = ["A[B]", "A[:, B]", "A[B, B]", "A[:]", "(A).T", "[A, B]", "sum(A, axis=0)", "(A if B else x)"];
                forms[form].replace('B', &b.replace('A', "#")).replace('A', &a).replace('#', "A")
            }),
        ]
    })
}

fn statement() -> impl Strategy<Value = String> {
    (expression(), expression(), 0..11_usize).prop_map(|(a, b, form)| match form {
        0 => format!("x = {a}"),
        1 => format!("T = {a}"),
        2 => format!("v[{a}] = {b}"),
        3 => format!("T[:, {a}] -= {b}"),
        4 => format!("v, T = {a}, {b}"),
        5 => format!("if {a}:\n    v *= {b}"),
        6 => format!("while {a}:\n    v = {b}"),
        7 => format!("for k in range({a}):\n    T = {b}"),
        8 => format!("v, T = grad_and_hessian({a})"),
        _ => format!("v = {a}"),
    })
}

#[test]
fn no_program_panics_or_runs_for_ever() {
    let problems =
        [small(), random_table(1, "softmax", 4, 1), json!({ "kind": "streaming_mean", "mean": 1, "sd": 1 })];
    let lanes = problems.map(|problem| experiment(&problem, &[], 3, lane(json!("sgd"), 0.1, "uniform")));
    let (finished, stopped) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    proptest!(seeded(1500), |(lines in prop::collection::vec(statement(), 1..3), problem in 0..3_usize)| {
        let (setup, step) = ("v = ones(d)\nT = eye(d)", lines.join("\n"));
        if Program::read(setup, &step).is_ok() {
            let run = trace(&lanes[problem].with_code(crate::scenario::Code::new(setup, &step)));
            let count = if run.mistake.is_some() { &stopped } else { &finished };
            count.set(count.get() + 1);
        }
    });
    assert!(finished.get() > 100 && stopped.get() > 100, "{finished:?} {stopped:?}");
}
