use super::*;
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn value_at(formula: &str, x: &[f64]) -> f64 {
    parse(formula).unwrap();
    problem(&json!({ "kind": "formula", "formula": formula })).value(&x[..dimension(formula)])
}

#[test]
fn every_sample_formula_has_its_value() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/inputs/formulas.json")).unwrap();
    assert!(cases.len() > 20);
    for case in cases {
        let (formula, want) = (case["formula"].as_str().unwrap(), case["value"].as_f64().unwrap());
        assert!((value_at(formula, &[0.7, -0.4]) - want).abs() < 1e-11, "{formula}");
    }
}

#[test]
fn other_spellings_mean_the_same() {
    let groups: [&[&str]; 17] = [
        &[
            "x^2 + y",
            r"{\displaystyle f(x,y)=x^{2}+y}",
            r"\[ f(x,y) &= x^2 + y. \]",
            r"b^2 + m \\",
            "x**2 + y  # a bowl",
        ],
        &[
            "x^2 + 3*y^2",
            "x_1^2 + 3x_2^2",
            "x_{1}^{2}+3 x_{2}^{2}",
            "x0**2 + 3*x1**2",
            "X(1).^2 + 3.*X(2).^2;",
            "u² + 3v²",
        ],
        &[
            "x^2 + 3*y^2",
            "lambda w: w[0]**2 + 3*w[1]**2",
            "def f(x, y):\n  return np.square(x) + 3*math.pow(y, 2)",
            "x[1]^2 + 3x[2]^2",
        ],
        &[
            "x^2 + 3*y^2",
            r"$f\left(x, y\right) = x^{2} + 3\,y^{2}$",
            "f = @(x,y) x^2 + 3*y^2",
            r"\theta_0^2 + 3\theta_1^2",
            "z = x⋅x + 3×y²",
        ],
        &["x/2", r"\frac12 x", r"\tfrac{1}{2}x", "½x", "0,5 t", r"\frac x2", "1/2x", "5e−1θ"],
        &["sin(2*x)*cos(y)", "sin 2x cos y", r"\sin{2x}\cos y", "sin2xcosy"],
        &["sin(x)^2", "sin²x", r"\sin^{2}\left(x\right)", "(sin x)**2"],
        &[
            "abs(x - abs(y))",
            "|x - |y||",
            r"\left|x-\operatorname{abs}(y)\right|",
            r"\lvert x - np.fabs(y) \rvert",
        ],
        &["abs(x)*abs(y)", "|x||y|", "|xy|"],
        &[
            "1 - x",
            "max(0,1-x)",
            "relu(1 − x)",
            "np.maximum(0., 1 - x)",
            r"\max\{-2, 0, 1 - x\}",
            "-min(x - 1, 5)",
        ],
        &["x^(1/3)", r"\sqrt[3]{x}", "pow(x, 1/3)"],
        &["1/x^2", "x⁻²", "x^-2", "x**(-2)"],
        &["log(x)/log(2)", "log2(x)", r"\log_{2} x"],
        &[
            "log(1 + exp(x))",
            "softplus(x)",
            r"\ln(1 + \mathrm{e}^{x})",
            "np.log1p(np.exp(x))",
            "-log(sigmoid(-x))",
        ],
        &["exp(2)*x", "e^2x"],
        &["2*x + x^2", "x(2) + x^2"],
        &["pi/2", "asin(x) + arccos(x)"],
    ];
    for group in groups {
        for formula in &group[1..] {
            assert!(
                (value_at(formula, &[0.7, -0.4]) - value_at(group[0], &[0.7, -0.4])).abs() < 1e-14,
                "{formula}"
            );
        }
    }
}

#[test]
fn a_mistake_is_pointed_at_in_the_users_own_text() {
    let cases = [
        ("x^2 + * y", "a number, a variable, a function or “(” at character 7: x^2 + ▸* y"),
        ("sin(x", "“)” at character 6: sin(x▸"),
        ("2 + Foo(x)", "abs and max at character 5: 2 + ▸Foo(x)"),
        ("f(x) = MAX(0, 1−x²", "“)” at character 19: f(x) = MAX(0, 1−x²▸"),
        ("a*x^2", "constants must be numbers. Another name is at character 1: ▸a*x^2"),
        ("x1 + x2 + x3", "at character 11: x1 + x2 + ▸x3"),
        ("x(1) + x(3)", "at character 8: x(1) + ▸x(3)"),
        ("sin^-1(x)", "a positive power"),
        ("max(x)", "a second argument"),
        ("(x]", "“)”"),
        ("x % 2", "“%” has no meaning"),
        ("x) + 1", "an operator at character 2: x▸) + 1"),
        ("", "at character 1: ▸"),
        (&"x+".repeat(201), "at most 400 characters"),
        (&format!("{}x{}", "(".repeat(21), ")".repeat(21)), "at most 20 deep"),
    ];
    for (text, expected) in cases {
        let complaint = parse(text).unwrap_err();
        assert!(complaint.contains(expected), "{complaint}");
    }
}

#[test]
fn a_comma_in_the_thousands_is_refused_where_it_is_typed() {
    assert!(check_typed("x^2 + 1,000y^2").unwrap_err().contains("without a comma"));
    assert!(check_typed("x^2 + 0,0001y^2").is_ok() && parse("1,000x").is_ok());
}

#[test]
fn what_was_understood_is_typeset() {
    for (text, want) in [
        ("e^2x", r"e^{2} \cdot x"),
        ("1/2x", r"\frac{1}{2} x"),
        ("-(w1 - 1)**2 - -w2", "-(x - 1)^{2} - (-y)"),
    ] {
        assert_eq!(tex(&parse(text).unwrap()), want);
    }
}

#[test]
fn a_saved_start_of_one_number_keeps_brackets_as_products() {
    let formula = json!({ "kind": "formula", "formula": "x(1)^2 + x (2)^2" });
    for (start, value) in [(&[2.0][..], 10.0), (&[2.0, 3.0], 13.0)] {
        assert_eq!(trace(&experiment(&formula, start, 1, lane(json!("gd"), 0.1, "uniform"))).gap[0], value);
    }
}

#[test]
fn exponentials_that_cancel_do_not_overflow() {
    let cases = [
        ("log(1 + exp(x))", 800.0, 1.0),
        ("log(1 + e^(2x))/2", 800.0, 1.0),
        ("log(exp(x) + 3exp(x/2))", 800.0, 1.0),
        ("log(cosh(x)) + log(2)", 800.0, 1.0),
        ("exp(x)/(1 + exp(x))", 1.0, 0.0),
        ("1/(1 + exp(x))", 0.0, 0.0),
        ("-log(1/(1 + exp(x)))", 800.0, 1.0),
    ];
    for (formula, value, slope) in cases {
        let problem = problem(&json!({ "kind": "formula", "formula": formula }));
        let got = [problem.value(&[800.0]), problem.gradient_at(&[800.0])[0], problem.hessian(&[800.0])[0]];
        assert_close(&got, &[value, slope, 0.0], 1e-12);
    }
    assert!(value_at("log(1 - exp(x))", &[800.0]).is_nan());
}

fn any_term() -> impl Strategy<Value = Term> {
    use {Elementary::*, Operator::*};
    let leaf = prop_oneof![
        (1..40).prop_map(|quarters| Term::Number(f64::from(quarters) / 4.0)),
        (0..2_usize).prop_map(Term::Unknown)
    ];
    leaf.prop_recursive(4, 20, 2, |inner| {
        let operator = prop::sample::select(&[Add, Subtract, Multiply, Divide, Power, Max, Min][..]);
        prop_oneof![
            (prop::sample::select(&[Sin, Atan, Sqrt, Abs, Log][..]), inner.clone())
                .prop_map(|(function, term)| Term::call(function, term)),
            inner.clone().prop_map(Term::negated),
            (operator, inner.clone(), inner)
                .prop_map(|(operator, left, right)| Term::binary(operator, left, right)),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn what_is_typeset_reads_back_with_the_same_value(term in any_term()) {
        let (text, at) = (tex(&term), [0.7, 1.3]);
        let [want, got] = [term, parse(&text).unwrap()].map(|term| crate::problem::value_of_term(&term, at));
        prop_assert!(!want.is_finite() || (got - want).abs() <= 1e-9 * (1.0 + want.abs()), "{text}: {got} against {want}");
        prop_assert!(!crate::typeset::text_markup(&format!("${text}$")).contains('\\'), "{text}");
    }

    #[test]
    fn any_text_is_read_or_quoted(pieces in prop::collection::vec(r"x|y|w|[0-2]|[-+*/^|,._=:@(){}\[\]\\ ²⁻₁√]|sin|max|\\frac|\\mathrm|\\sqrt|e|return", 0..14)) {
        let text = pieces.concat();
        if let Err(complaint) = parse(&text) {
            prop_assert!(complaint.replace('▸', "").ends_with(&text), "{complaint}");
        }
    }
}
