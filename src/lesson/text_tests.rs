//! Theorems, exercises, symbols, formulas and proofs, as they are read and checked.

use super::tests::with_words;
use super::*;
use crate::typeset::signs_in;

const LESSON: &str = include_str!("../../tests/saved/lesson-3.md");

fn kind_of(words: &str) -> Kind {
    Lesson::read(&with_words(words)).unwrap().steps.remove(0).task.unwrap().kind
}

fn formula(solution: &str, ranges: &str) -> FormulaTask {
    match kind_of(&format!("### Formula\n\nWhat?\n\n```answer\nformula: {solution}\nranges: {ranges}\n```")) {
        Kind::Formula(task) => task,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_saved_lesson_has_every_part() {
    let lesson = Lesson::read(LESSON).unwrap();
    assert!(lesson.blemishes().is_empty(), "{:?}", lesson.blemishes());
    let tasks: Vec<_> = lesson.steps.iter().map(|step| step.task.as_ref().and_then(Task::name)).collect();
    assert_eq!(tasks, [Some("formula"), Some("prove"), Some("choose"), Some("reach"), None]);
    let theorems: Vec<_> = lesson
        .theorems()
        .map(|(step, each)| (step, each.ordinal, &*each.name, each.proof.is_empty()))
        .collect();
    assert_eq!(theorems, [(0, 1, "bowl-contraction", false), (4, 2, "cauchy-schwarz", true)]);
    let [first, second] = &lesson.steps[4].exercises[..] else { panic!() };
    assert_eq!(
        [&first.title, &first.hint, &second.title, &second.hint, &second.solution].map(Prose::text),
        [
            "The best step",
            "An absolute value is never negative.",
            "",
            "",
            "The iterate changes sign for ever."
        ]
    );
    assert_eq!((second.ordinal, lesson.prerequisites.references().len()), (2, 2));
    assert!(!lesson.summary.text().contains("Momentum"));
}

#[test]
fn a_formula_may_be_spelt_in_many_ways() {
    let cases: [(&str, &str, &[&str]); 6] = [
        (
            "1 - alpha*L",
            "alpha 0.1 to 1, L 1 to 5",
            &[
                "1-αL",
                r"1 - \alpha L",
                "1 − L·α",
                "-(L alpha - 1)",
                r"$1 - L \cdot \alpha$",
                "(1-α²L²)/(1+αL)",
            ],
        ),
        (
            "2*mu/L_max^2",
            "mu 0.1 to 1, L_max 1 to 5",
            &["2μ/L_max²", r"\frac{2\mu}{L_{\max}^2}", "2 mu Lmax^-2", "2*mu/L_{max}**2"],
        ),
        ("D^2/d", "D 1 to 3, d 1 to 3", &["DD/d", "D²/d"]),
        ("min(m, n)*i", "m 1 to 3, n 1 to 3, i 1 to 3", &["i min(n, m)", "i(m + n - abs(m - n))/2"]),
        (
            "log(1/epsilon)*kappa",
            "kappa 2 to 9, epsilon 0.01 to 0.5",
            &["-κ ln(ε)", r"-\kappa\log(\varepsilon)", "-kappa*log(eps)"],
        ),
        ("L*x_0 + e", "L 1 to 2, x_0 1 to 2, e 1 to 2", &["e + L x0", "e+Lx_{0}", "e + L x₀"]),
    ];
    for (solution, ranges, spellings) in cases {
        let task = formula(solution, ranges);
        for text in spellings {
            assert_eq!(task.check(text), Ok(()), "{text}");
            assert!(crate::typeset::sign_of(&task.understood(text).unwrap()).is_some(), "{text}");
        }
    }
}

#[test]
fn a_wrong_formula_is_told_where_it_differs_and_an_unreadable_one_why() {
    let task = formula("D^2/(3*d)", "D 1 to 3, d 1 to 3");
    let cases = [
        ("d^2/(3D)", "yours gives"),
        ("0.3333333 D^2/d", "close, but not equal"),
        ("sqrt(-D)", "no value"),
        ("x^2", "Expected D, d"),
        ("D^2/(3", ")"),
        ("D +", "Expected"),
        ("", ""),
        (&"D".repeat(401), "at most 400"),
    ];
    for (text, expected) in cases {
        let complaint = task.check(text).unwrap_err();
        assert!(complaint.contains(expected), "{text}: {complaint}");
    }
}

#[test]
fn a_proof_is_right_in_just_the_orders_that_respect_its_needs() {
    let lesson = Lesson::read(LESSON).unwrap();
    let Kind::Prove(proof) = &lesson.steps[1].task.as_ref().unwrap().kind else { panic!() };
    // Every list of up to five lines, with repeats and with one line that does not exist.
    let lists = (0..=5).flat_map(|length| {
        (0..6_usize.pow(length))
            .map(move |code| (0..length).map(|place| code / 6_usize.pow(place) % 6).collect::<Vec<_>>())
    });
    let right: Vec<_> = lists.filter(|order| proof.flaw(order).is_none()).collect();
    assert_eq!(right, [[1, 0, 3, 4], [0, 1, 3, 4]]);
    assert_eq!(
        [&[0, 2][..], &[0, 3], &[1, 0, 4], &[1]].map(|order| proof.flaw(order).unwrap()),
        [Flaw::False(1), Flaw::Unsupported(1), Flaw::Unsupported(2), Flaw::Unfinished(3)]
    );
    let mut offered = proof.shuffled();
    offered.retain(|&line| line != 2);
    assert!(offered.len() == 4 && proof.flaw(&offered).is_some());
}

#[test]
fn a_mistake_in_a_formula_or_a_proof_names_its_line() {
    let cases = [
        ("### Formula\n\n```answer\nformula: a\nranges: a 2 to 1\n```", 15, "each with its range"),
        ("### Formula\n\n```answer\nformula: b\nranges: a 1 to 2\n```", 14, "Expected a"),
        ("### Formula\n\n```answer\nformula: log(-a)\nranges: a 1 to 2\n```", 14, "no value"),
        ("### Prove\n\n```proof\nline: A\nfalse: B\n```", 13, "at least two"),
        ("### Prove\n\n```proof\nline: A\nline: B\nneeds: 2\n```", 16, "above it"),
        ("### Prove\n\n```proof\nline: A\nwhy: B\n```", 15, "follows"),
    ];
    for (words, line, expected) in cases {
        let mistake = Lesson::read(&with_words(words)).unwrap_err();
        assert!(mistake.line == line && mistake.text.contains(expected), "{mistake}");
    }
    let lesson = Lesson::read(&with_words("[a](theorem:nosuch)\n[b](lesson:momentum/nosuch)")).unwrap();
    assert_eq!(lesson.blemishes().iter().map(|mistake| mistake.line).collect::<Vec<_>>(), [11, 12]);
}

#[test]
fn older_lessons_may_use_the_new_headings_as_plain_ones() {
    for heading in ["Theorem", "Exercise", "Formula", "Prove"] {
        for (task, answer) in [("Choose", "- [x] A\n- [ ] B"), ("Estimate", "```answer\nvalue: gap\n```")] {
            let words = format!(
                "Caption.\n\n### {heading}\n\nAbove.\n\n### {task}\n\nWhich?\n\n### {heading}\n\nWithin.\n\n{answer}"
            );
            let lesson = Lesson::read(&with_words(&words)).unwrap();
            let (step, own) = (&lesson.steps[0], lesson.steps[0].task.as_ref().unwrap());
            assert_eq!((own.name(), &*step.record), (Some(&*task.to_lowercase()), "one"));
            assert_eq!(own.question.text(), format!("Which?\n{heading}\nWithin."));
            assert!(step.prose().iter().any(|prose| prose.text().contains("Above.")), "{heading}");
        }
    }
}

#[test]
fn a_symbol_means_what_its_fullest_sign_does() {
    let lesson = Lesson::read(LESSON).unwrap();
    let meaning = |symbols: &Symbols, tex: &str| {
        let prose = Prose::of(1, &format!("${tex}$"));
        symbols.find(signs_in(prose.markup()).next().unwrap()).map(|symbol| match symbol.meaning {
            Meaning::Term(term) => term.key.into(),
            Meaning::Words(words) => words.text(),
        })
    };
    let own = |tex| meaning(&lesson.symbols, tex).unwrap();
    assert_eq!([r"\ell", r"\ell_i", r"\ell_2"].map(own), ["loss", "loss", "The Euclidean norm."]);
    assert_eq!([own("c^k"), own("v"), own(r"\alpha_k")], [own("c"), own("u"), "step-size".into()]);
    assert_ne!(meaning(&Symbols::default(), r"\ell_2"), Some("loss".into()));
    let used = lesson.symbols.used_in(&lesson.steps[1].prose());
    assert_eq!(used.iter().map(|symbol| symbol.tex).collect::<Vec<_>>(), ["u"]);

    let twice = Lesson::read(&LESSON.replace("u, v:", "c, 2:")).unwrap();
    assert_eq!(twice.blemishes().iter().map(|mistake| mistake.line).collect::<Vec<_>>(), [7, 7]);
}
