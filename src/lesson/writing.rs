//! Text that the editor puts into a lesson's file.

use super::{Lesson, Step};
use crate::export::json_file;
use crate::scenario::Scenario;

/// Each with its name on screen. They go at the end of a step.
pub const TEMPLATES: [(&str, &str); 11] = [
    ("Why", "### Why\n\nA derivation, a line at a time.\n\n$$x_{k+1} = x_k - \\alpha \\nabla f(x_k)$$"),
    (
        "Choose",
        "### Choose\n\nWhich method ends lower?\n\n- [ ] The first\n  What misleads here.\n- [x] The second\n  Why this is right.\n\nWhat everyone should take away.",
    ),
    (
        "Estimate",
        "### Estimate\n\nHow large is the first method's gap at the end?\n\n```answer\nvalue: gap[1]\nwithin: factor 3\n```\n\nHow one could have known.",
    ),
    (
        "Sketch",
        "### Sketch\n\nDraw the first method's gap.\n\n```answer\nlane: 1\n```\n\nWhy it has that shape.",
    ),
    (
        "Reach",
        "### Reach\n\nBring the first method's gap below $10^{-6}$.\n\n```answer\ngoal: gap[1] < 1e-6\nhint: What to try.\nsolution: {\"lanes\": {\"0\": {\"step\": {\"size\": 0.5}}}}\n```\n\nWhy that works.",
    ),
    (
        "Code",
        "### Code\n\nWrite a step of SGD.\n\n```starter\ni = draw()\nx = ...\n```\n\n```solution\ni = draw()\nx = x - alpha*grad(x, i)\n```\n\n```answer\nlane: 1\nhint: What to look at.\n```\n\nWhat the code shows.",
    ),
    (
        "Formula",
        "### Formula\n\nBy what factor does a gradient step multiply the error on $f(x) = \\tfrac{L}{2} x^2$?\n\n```answer\nformula: 1 - alpha*L\nranges: alpha 0.1 to 1, L 1 to 5\nhint: What to try.\n```\n\nHow to derive it.",
    ),
    (
        "Prove",
        "### Prove\n\nProve that $2uv \\le u^2 + v^2$.\n\n```proof\nline: A square is never negative, so $(u - v)^2 \\ge 0$.\nline: Expand: $(u - v)^2 = u^2 - 2uv + v^2$.\nneeds: none\nline: Hence $2uv \\le u^2 + v^2$.\nneeds: 1, 2\nfalse: Expand: $(u - v)^2 = u^2 - v^2$.\nwhy: The cross term is missing.\n```\n\nWhat the proof shows.",
    ),
    (
        "Theorem",
        "### Theorem: Its name\n\nThe hypotheses, and then the claim.\n\n#### Proof\n\nThe proof. For a theorem that is quoted, write Source in place of Proof.",
    ),
    (
        "Exercise",
        "### Exercise: Its name\n\nWhat to prove or derive.\n\n#### Hint\n\nWhere to begin.\n\n#### Solution\n\nThe worked solution.",
    ),
    ("Figures and controls", "```show\nfigures: progress, paths\ncontrols: step_size\n```"),
];

pub fn scenario_block(scenario: &Scenario) -> String {
    format!("```scenario\n{}```", json_file(&scenario.to_json()))
}

pub fn with_step_added(source: &str, scenario: &Scenario) -> String {
    let opening = if source.trim().is_empty() {
        "# My lesson\n\nWhat it is about, in one line."
    } else {
        source.trim_end()
    };
    let words = "## A new step\n\nThe first paragraph is the caption.\n\nThe rest is the body. It can hold TeX, such as $\\alpha \\le 1/L$, and live values: the gap is now `=gap`.";
    format!("{opening}\n\n{words}\n\n{}\n", scenario_block(scenario))
}

pub fn with_text_added(lesson: &Lesson, step: usize, text: &str) -> String {
    let (before, after) = lesson.source.split_at(lesson.steps[step].span.end);
    let rest = after.trim_start_matches('\n');
    format!("{}\n\n{text}\n{}{rest}", before.trim_end(), if rest.is_empty() { "" } else { "\n" })
}

/// The step after may build on this one's scenario, so it is given its own in full.
pub fn with_scenario(lesson: &Lesson, step: usize, scenario: &Scenario) -> String {
    let mut source = lesson.source.to_string();
    let mut scenario = scenario.clone();
    let Step { scenario: shown, written, .. } = &lesson.steps[step];
    // A task of code adds the learner's lane by itself.
    if shown.lanes.len() > written.lanes.len() && scenario.lanes.len() >= shown.lanes.len() {
        scenario.lanes.remove(written.lanes.len());
        scenario.view.focus = scenario.view.focus.min(scenario.lanes.len() - 1);
    }
    let next = lesson.steps.get(step + 1).map(|next| (next, &*next.written));
    for (step, scenario) in next.into_iter().chain([(&lesson.steps[step], &scenario)]) {
        let block = scenario_block(scenario);
        match &step.scenario_span {
            Some(span) => source.replace_range(span.clone(), &block),
            None => source.insert_str(source[..step.span.end].trim_end().len(), &format!("\n\n{block}")),
        }
    }
    source
}
