use super::*;
use crate::scenario::{MethodSpec, ProblemSpec, StepRule};
use crate::testing::seeded;
use proptest::prelude::*;
use serde_json::{Value, json};

const SCENARIO: &str = r#"```scenario
{"problem": {"kind": "harmonic_frame", "count": 9}, "start": [0, 2], "steps": 20, "view": {"log_x": true},
 "lanes": [{"method": {"kind": "kaczmarz"}, "step": {"kind": "constant", "size": 1}},
           {"method": {"kind": "sgd", "batch": 2}, "step": {"kind": "power", "size": 1, "exponent": 1}}]}
```"#;

/// The words begin on line 11.
pub fn with_words(words: &str) -> String {
    format!("# Title\n\n## One\n\n{SCENARIO}\n\n{words}")
}

fn markup_of(words: &str) -> String {
    let step = &Lesson::read(&with_words(words)).unwrap().steps[0];
    format!("{}{}", step.caption.markup(), step.body.markup())
}

#[test]
fn a_step_has_a_caption_a_body_and_a_derivation() {
    let lesson = Lesson::read(&with_words(
        "First.\n\nSecond.\n\n### Aside\n\nThird.\n\n### Why\n\nFourth.\n\n## 2 × 2\n\n## One",
    ))
    .unwrap();
    let step = &lesson.steps[0];
    assert_eq!(
        [&step.caption, &step.body, &step.why].map(Prose::text),
        ["First.", "Second.\nAside\nThird.", "Fourth."]
    );
    assert_eq!(
        lesson.steps.iter().map(|step| step.name.as_str()).collect::<Vec<_>>(),
        ["one", "step-2-2", "one-2"]
    );
    assert_eq!(lesson.steps[2].scenario, step.scenario);
}

#[test]
fn a_step_gives_only_what_differs() {
    let after = |change: Value| {
        let lesson = Lesson::read(&with_words(&format!("## Two\n\n```scenario\n{change}\n```"))).unwrap();
        (lesson.steps[0].scenario.clone(), lesson.steps[1].scenario.clone())
    };
    let (first, second) = after(
        json!({ "lanes": { "1": { "step": { "size": 3 }, "method": { "kind": "gd" } } }, "view": { "log_x": null } }),
    );
    assert_eq!(
        (&second.lanes[1].step, &second.lanes[1].method),
        (&StepRule::power(3.0, 1.0), &MethodSpec::GD)
    );
    assert_eq!(
        (&second.lanes[0], &second.problem, &second.start),
        (&first.lanes[0], &first.problem, &first.start)
    );
    assert!(first.view.log_x && !second.view.log_x);

    let (_, second) = after(json!({ "problem": { "count": 5 } }));
    assert!(
        matches!(second.problem, ProblemSpec::HarmonicFrame { count: 5, .. }) && second.start == [0.0, 2.0]
    );
    let (_, second) = after(json!({ "problem": { "kind": "mean", "values": [1] } }));
    assert_eq!((&second.start[..], second.steps()), (&[0.0][..], 20));
}

#[test]
fn a_mistake_names_its_line() {
    let cases = [
        ("## Two\n\n```scenario\n{\n\"steps\": 3,,\n}\n```", 15, "not valid JSON"),
        (
            "## Two\n\n```scenario\n{\n\"seed\": 2,\n\"steps\": -3\n}\n```",
            16,
            "steps: must be a whole number",
        ),
        ("## Two\n\n```scenario\n{\"lanes\": {\"2\": {}}}\n```", 13, "one of the 2 items"),
        ("## Two {#one}", 11, "name must be its own"),
        ("### Choose\n\nWhich?\n\n- [ ] A\n- [ ] B", 15, "mark a right one"),
        ("### Choose\n\nWhich?", 11, "list of choices"),
        ("### Estimate\n\nHow?\n\n```answer\nwithin: 1\nvalue: gapp\n```", 17, "“gapp” is not a live value"),
        ("### Reach\n\nGo.\n\n```answer\ngoal: gap < 1\n```", 15, "“solution:”"),
        ("### Sketch\n\nDraw.\n\n```answer\nlane: 3\n```", 16, "from 1 to 2"),
        ("```show\nfigures: paths\ncontrols: overlap\n```", 13, "“overlap” is not a control"),
        (&format!("{} deep", ">".repeat(17)), 11, "16 deep"),
        (&"word ".repeat(10_001), 3, "50,000"),
        (&"## Step\n".repeat(100), 110, "100 steps"),
    ];
    for (words, line, expected) in cases {
        let mistake = Lesson::read(&with_words(words)).unwrap_err();
        assert!(mistake.line == line && mistake.text.contains(expected), "{mistake}");
    }
    assert_eq!(Lesson::read("\nHello\n\n## Step").unwrap_err().line, 2);
}

#[test]
fn a_bad_formula_term_or_value_spoils_only_itself() {
    let text = with_words("Good $x$.\nBad $\\nosuch$, [a](term:nosuch),\n`=nosuch` and good `=2/L`.");
    let lesson = Lesson::read(&text).unwrap();
    assert_eq!(lesson.blemishes().iter().map(|mistake| mistake.line).collect::<Vec<_>>(), [12, 12, 13]);
    let markup = lesson.steps[0].caption.markup();
    assert!(markup.contains("<math") && markup.contains(r#"data-live="2/L""#), "{markup}");
}

#[test]
fn markup_stays_text_and_nothing_is_fetched() {
    let markup = markup_of(
        "<img src=x onerror=y> [a](javascript:alert(1)) ![alt](https://example.org/a.png)\n\n<script>\nx\n</script>",
    );
    assert_eq!(
        markup,
        "<p>&lt;img src=x onerror=y&gt; a alt</p>\n<p>&lt;script&gt;\nx\n&lt;/script&gt;</p>\n"
    );
    assert!(markup_of("[a](https://example.org/\"x)").contains(r#"<a href="https://example.org/&quot;x""#));
}

#[test]
fn live_values_are_arithmetic_on_lanes() {
    let value = |text: &str| {
        let reading = |name: &str, lane: usize| {
            (name != "B").then_some(if name == "L" { -0.5 } else { 3.0 + lane as f64 })
        };
        Expression::read(text).unwrap().value(&reading)
    };
    assert_eq!(
        ["2/L", "L^2", "1e1 gap[2]", "sqrt(gap[2]) + L_max", "B"].map(value),
        [Some(-4.0), Some(0.25), Some(40.0), Some(5.0), None]
    );
    assert!(
        ["x", "gap[0]", "gap[", "2 +", "nosuch(1)", "x(1)"]
            .iter()
            .all(|text| Expression::read(text).is_err())
    );
}

#[test]
fn each_shape_on_offer_has_its_own_trend() {
    for trend in Trend::ALL {
        assert_eq!(trend.sketch().trend(), Some(trend));
    }
    let mut short = Sketch::default();
    short.draw([0.0, 1.0], [0.3, 0.5]);
    assert_eq!(short.trend(), None);
    short.draw([1.0, 0.5], [0.3, 0.5]);
    assert_eq!(short.trend(), Some(Trend::LevelsOff));
}

#[test]
fn the_editor_writes_what_the_reader_reads() {
    let first = Lesson::read(&with_words("Words.\n\n## Two\n\n```scenario\n{\"steps\": 7}\n```\n\n## Three"))
        .unwrap();
    let other = crate::catalog::opening();
    for step in 0..3 {
        let changed = Lesson::read(&writing::with_scenario(&first, step, &other)).unwrap();
        for (place, (old, new)) in first.steps.iter().zip(&changed.steps).enumerate() {
            assert_eq!(
                *new.scenario,
                if place == step { other.clone() } else { Scenario::clone(&old.scenario) }
            );
        }
        for (name, template) in writing::TEMPLATES {
            let lesson = Lesson::read(&writing::with_text_added(&first, step, template)).unwrap();
            assert!(lesson.blemishes().is_empty() && lesson.steps.len() == 3, "{name}");
        }
    }
    assert_eq!(*Lesson::read(&writing::with_step_added("", &other)).unwrap().steps[0].scenario, other);
}

const PIECES: [&str; 34] = [
    "\n",
    "\n\n",
    "\r",
    "# ",
    "## ",
    "### Why",
    "### Choose\n",
    "### Reach\n",
    "### Estimate\n",
    "- [x] ",
    "- [ ] ",
    "```",
    "```scenario\n{}\n```",
    "```answer\nvalue: gap\ngoal: gap<1\nsolution: {}\n```",
    "```show\n",
    "$",
    "$$",
    "`=",
    "`",
    "[a](term:gap)",
    "[",
    "](http://a)",
    "![",
    "<img src=x>",
    "<",
    "&",
    "    ",
    "> ",
    "*",
    "|a|b|\n|-|-|\n",
    "{#",
    "}",
    "é",
    "\\",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_a_lesson_of_safe_markup_or_a_line(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..14)) {
        let text = with_words(&pieces.concat());
        match Lesson::read(&text) {
            Err(mistake) => prop_assert!((1..=text.split(['\n', '\r']).count()).contains(&mistake.line), "{mistake}"),
            Ok(lesson) => for step in &lesson.steps {
                for prose in [&step.heading, &step.caption, &step.body, &step.why].into_iter().chain(step.task.iter().flat_map(Task::prose)) {
                    let page = format!("<div>{}</div>", prose.markup());
                    prop_assert!(roxmltree::Document::parse(&page).is_ok() && !page.contains("<img"), "{page}");
                }
            }
        }
    }

    #[test]
    fn the_plain_text_of_a_json_lesson_stays_as_it_was(pieces in prop::collection::vec(prop::sample::select([&PIECES[3..], &["\n", "1. ", "===", "a"]].concat()), 1..8)) {
        let text = pieces.concat();
        let scenario = crate::catalog::opening().to_json();
        let document = json!({ "version": 1, "title": "$5 #", "steps": [{ "text": text, "scenario": scenario }] });
        let lesson = Lesson::read(&markdown_of_version_one(document).unwrap()).unwrap();
        let lines = |text: &str| text.trim().split('\n').map(|line| line.trim().to_owned()).collect::<Vec<_>>();
        prop_assert_eq!(lines(&lesson.steps[0].caption.text()), lines(&text));
        prop_assert!(lesson.steps.len() == 1 && lesson.steps[0].body.is_empty() && !lesson.steps[0].caption.markup().contains("<math"));
        prop_assert_eq!(lesson.title.text(), "$5 #");
    }
}

#[test]
fn sixteen_quotations_or_lists_may_nest_and_no_more() {
    for mark in ["> ", "- "] {
        let read = |depth| Lesson::read(&with_words(&format!("{}words", mark.repeat(depth))));
        assert!(read(16).is_ok() && read(17).unwrap_err().text.contains("at most 16 deep"), "{mark}");
    }
}
