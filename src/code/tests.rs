use super::*;
use crate::testing::seeded;
use proptest::prelude::*;

fn mistake(step: &str) -> Mistake {
    Program::read("", step).expect_err(step)
}

#[test]
fn a_mistake_is_told_in_its_place_and_in_a_students_words() {
    let cases = [
        ("x = x^2", 1, 6, "A power is written with **"),
        ("g = grad(x)\nx = x - alpah*g", 2, 9, "Did you mean alpha?"),
        ("x = x - gradient(x)", 1, 9, "Did you mean grad?"),
        ("x = x - grad(x, i)", 1, 17, "write i = draw() first"),
        ("x = 2x", 1, 6, "A product needs *"),
        ("x = x - α*grad(x)", 1, 9, "write alpha"),
        ("x = alpha(x)", 1, 5, "alpha is no function"),
        ("x - 1", 1, 1, "This result is not kept"),
        ("x = (x + 1", 1, 5, "never closed"),
        ("if k = 0:\n    x = x", 1, 6, "To compare, write =="),
        ("if k > 0\n    x = x", 1, 8, "“:” should follow"),
        ("if k > 0:\nx = x", 1, 9, "Indented lines should follow"),
        ("x = x\n  x = x", 2, 3, "indentation"),
        ("for j in x:\n    pass", 1, 1, "for j in range(n):"),
        ("break", 1, 1, "inside a “for” or a “while”"),
        ("lambda = 1", 1, 1, "Call it lam"),
        ("import numpy as np", 1, 1, "Nothing needs importing"),
        ("T = zeros(n, d)", 1, 5, "double brackets"),
        ("x = x[0:1]", 1, 8, "no ranges"),
        ("x = np.linalg.inv(x)", 1, 15, "write solve(H, g)"),
        ("x = [0]*d", 1, 5, "would repeat the list"),
        ("x = mean(A, 0)", 1, 5, "as axis=0"),
        ("x = [j for j in range(d)]", 1, 8, "a line of its own"),
        ("A = 1", 1, 1, "cannot be changed"),
        ("x = __import__", 1, 5, "not part of this language"),
        ("x = x # ok\rx = 1", 1, 11, "invisible character"),
    ];
    for (step, line, column, words) in cases {
        let found = mistake(step);
        assert!(found.text.contains(words), "{step}: {found}");
        assert_eq!((found.line, found.column), (line, column), "{step}: {found}");
    }
    assert!(Program::read("alpha = 0.1", "pass").unwrap_err().text.contains("afresh from the slider"));
    assert_eq!(Program::read("v = 0\nv = w", "x = v").unwrap_err().place(), "line 2, column 5 of the setup");
}

#[test]
fn length_and_nesting_are_limited() {
    let blocks: String = (0..10).map(|depth| format!("{}if k:\n", " ".repeat(depth))).collect();
    let cases = [
        ("x = 1\n".repeat(700), "at most 4,000 characters"),
        (format!("x = {}x{}", "(".repeat(30), ")".repeat(30)), "at most 20 deep"),
        (format!("x = {}x", "-".repeat(3000)), "nested too deeply"),
        (format!("x = {}x", "not ".repeat(900)), "nested too deeply"),
        (format!("x = x{}", "**x".repeat(1000)), "nested too deeply"),
        (format!("x = x{}", "+x".repeat(1500)), "too long"),
        (format!("x = x{}", ".T".repeat(1500)), "too long"),
        (blocks, "at most 8 deep"),
    ];
    for (step, words) in cases {
        assert!(mistake(&step).text.contains(words), "{}", mistake(&step));
    }
}

#[test]
fn a_factor_has_pythons_arithmetic() {
    // As Python prints them with k, n, T = 7, 4, 10.
    let cases = [
        ("-2**2", -4.0),
        ("2**-1", 0.5),
        ("2**3**2", 512.0),
        ("-k % n", 1.0),
        ("k % -n", -1.0),
        ("-k // n", -2.0),
        ("k/T*n", 2.8),
        ("min(1, k/T, n)", 0.7),
        ("1 if k < n else 2 if k < T else 3", 2.0),
        ("(k > n) + (not k)", 1.0),
        ("0 or n and T", 10.0),
        ("np.cos(pi)", -1.0),
    ];
    for (text, want) in cases {
        assert_eq!(Factor::read(text).unwrap().at(7, 4, 10), want, "{text}");
    }
    for text in ["", "x", "alpha", "grad(k)", "[1]", "1\n2", "k = 1", "..."] {
        assert!(Factor::read(text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_is_read_or_refused_and_can_be_highlighted(text in "([ -~\n\t]|\\PC|\r|if |    |x|=|\\(|\\)){0,60}") {
        if let Err(mistake) = Program::read(&text, &text) {
            prop_assert!(text.get(mistake.span.start..mistake.span.end).is_some());
        }
        if let Ok(factor) = Factor::read(&text) {
            factor.at(1, 2, 3);
        }
        let line = |pieces: &Vec<(Class, Span)>| pieces.iter().map(|(_, span)| span.of(&text)).collect::<String>();
        let lines: Vec<String> = highlighted(&text).iter().map(line).collect();
        prop_assert_eq!(lines.join("\n"), text.replace("\r\n", "\n"));
    }
}

#[test]
fn a_factor_may_use_all_of_its_300_characters() {
    let sum = format!("{}10", "k+".repeat(149));
    assert_eq!(super::Factor::read(&sum).unwrap().at(2, 1, 1), 308.0);
    assert!(super::Factor::read(&format!("{sum}0")).unwrap_err().text.contains("300 characters"));
}
