//! A step's task: the question, the means to answer it, and what is said of the answer.

use super::{code_editor, written_answers};
use crate::base::typed_number::Expected;
use crate::lab::{Action, Attempt, Attempting, Lab, Mode, with_number};
use crate::lesson::{Answer, Choice, Goal, Kind, Prose, Task, Trend, Verdict};
use crate::results::quoted;
use crate::service::SEEDS;
use crate::ui::Shell;
use crate::ui::widgets::{button, prose, prose_line, slot};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn on(shell: Shell, action: Attempting) -> Callback<MouseEvent> {
    shell.on(Action::Attempt(action))
}

/// `controls` are those of a goal, if they stand among the words.
pub fn task(shell: Shell, lab: &Lab, task: &Task, controls: Option<Html>) -> Html {
    let attempt = &lab.course.attempt;
    let is_presenting = lab.mode() == Mode::Present;
    let means = match &task.kind {
        Kind::Choose(choices) => Some(choosing(shell, attempt, choices)),
        Kind::Question => {
            lab.course.is_asking().then(|| html! { <p class="hint">{ "Decide, then press play." }</p> })
        }
        _ if is_presenting => None,
        Kind::Estimate { tolerance, .. } => {
            (!attempt.is_revealed).then(|| estimating(shell, &attempt.typed, &tolerance.words()))
        }
        Kind::Sketch { .. } => (!attempt.is_revealed).then(|| sketching(shell, lab)),
        Kind::Reach { hint, .. } => Some(reaching(shell, attempt, hint)),
        Kind::Code(code_task) => Some(reaching(shell, attempt, &code_task.hint)),
        Kind::Formula(formula) => Some(
            html! { <>{ written_answers::formula(shell, attempt, formula) }{ reaching(shell, attempt, &formula.hint) }</> },
        ),
        Kind::Prove(proof) => Some(
            html! { <>{ written_answers::proof(shell, attempt, proof) }{ reaching(shell, attempt, &proof.hint) }</> },
        ),
    };
    // The room gets the answer in a sentence or two, and the lecturer says the rest.
    let explanation = match &task.kind {
        _ if !is_presenting || task.name().is_none() => task.explanation.clone(),
        Kind::Choose(choices) if task.explanation.is_empty() => choices
            .iter()
            .find(|choice| choice.is_right)
            .map(|choice| choice.feedback.first_block())
            .unwrap_or_default(),
        _ => task.explanation.first_block(),
    };
    let way_on = match task.name() {
        _ if is_presenting || !task.is_prediction() => None,
        None => None,
        Some(_) if attempt.is_revealed => Some(("Ask me again", Attempting::Again)),
        Some(_) => Some(("Just show me", Attempting::Reveal)),
    };
    let is_own_right =
        attempt.verdict.as_ref().is_some_and(|verdict| verdict.is_right) && !lab.is_verdict_outdated();
    let solution = written_answers::solution(&task.kind).filter(|_| attempt.is_revealed && !is_own_right);
    let working = html! {
        <>
            { slot(controls) }
            { slot(means) }
            <div class="outcome" aria-live="polite">
                { slot(outcome(shell, lab, task).filter(|_| !is_presenting)) }
                { slot(solution) }
                { slot(attempt.is_revealed.then(|| html! { <div class="answer">{prose(&explanation)}</div> })) }
            </div>
        </>
    };
    let holds_editor = matches!(task.kind, Kind::Code(_)) && lab.mode() == Mode::Lesson;
    html! {
        <div class="task" tabindex="-1">
            <div class="question">{ prose(&task.question) }</div>
            { if holds_editor { slot(code_editor::editor(shell, lab, Some(working))) } else { working } }
            { slot((lab.awaits_prediction() && lab.scenario().steps() > 0).then(|| html! { <p class="hint">{"Answer first: playing the run shows the answer."}</p> })) }
            { slot(way_on.map(|(label, action)| html! { <button type="button" class="quiet" onclick={on(shell, action)}>{label}</button> })) }
        </div>
    }
}

fn choosing(shell: Shell, attempt: &Attempt, choices: &[Choice]) -> Html {
    let each = |(place, choice): (usize, &Choice)| {
        let is_chosen = attempt.answer == Some(Answer::Choice(place));
        let (class, mark) = match (attempt.is_revealed, choice.is_right, is_chosen) {
            (true, true, _) => ("right", "✓".into()),
            (true, false, true) => ("wrong", "✗".into()),
            _ => ("", char::from(b'A' + place as u8).to_string()),
        };
        // Not disabled, so that it keeps the focus.
        let onclick = (!attempt.is_revealed).then(|| on(shell, Attempting::Choose(place)));
        html! {
            <button
                type="button"
                class={classes!("choice", class)}
                aria-pressed={is_chosen.to_string()}
                aria-disabled={attempt.is_revealed.to_string()}
                {onclick}
            >
                <span class="choice-mark" translate="no">{ mark }</span>
                { prose_line(&choice.label) }
            </button>
        }
    };
    html! {
        <div class="choices" role="group" aria-label="Choices">
            { for choices.iter().enumerate().map(each) }
        </div>
    }
}

/// A sandbox may forbid forms, so Enter is listened for here.
pub fn answer_box(
    shell: Shell,
    label: &'static str,
    placeholder: &'static str,
    text: &str,
    submit: Callback<()>,
) -> Html {
    let oninput = shell.on_choice(|event: InputEvent| {
        Action::Attempt(Attempting::Type(event.target_unchecked_into::<HtmlInputElement>().value()))
    });
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            submit.emit(());
        }
    };
    html! {
        <input
            type="text"
            value={text.to_owned()}
            {oninput}
            maxlength="400"
            class="answer-box"
            aria-label={label}
            {placeholder}
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            {onkeydown}
        />
    }
}

fn estimating(shell: Shell, text: &str, closeness: &str) -> Html {
    let submit = shell.on_choice(move |()| {
        let answer = |guess| Action::Attempt(Attempting::Estimate(guess));
        with_number("An estimate", &shell.lab().course.attempt.typed, Expected::Quoted, answer)
    });
    html! {
        <>
            <div class="row">
                { answer_box(shell, "Your estimate", "a number", text, submit.clone()) }
                <button type="button" class="primary" onclick={submit.reform(drop)}>{ "Check" }</button>
            </div>
            <p class="hint">{ format!("It counts as right {closeness}.") }</p>
        </>
    }
}

fn sketching(shell: Shell, lab: &Lab) -> Html {
    let drawn = lab.course.attempt.sketch.trend();
    let pick = |trend: Trend| {
        let points: String = trend
            .sketch()
            .points()
            .iter()
            .map(|[across, up]| format!("{:.1},{:.1} ", 2.0 + 36.0 * across, 26.0 - 26.0 * up))
            .collect();
        html! {
            <button
                type="button"
                class="trend"
                aria-label={format!("It {}", trend.words())}
                title={trend.words()}
                aria-pressed={(drawn == Some(trend)).to_string()}
                onclick={on(shell, Attempting::Pick(trend))}
            >
                <svg viewBox="0 0 40 26" aria-hidden="true"><polyline {points} /></svg>
            </button>
        }
    };
    let status = match drawn {
        _ if !lab.is_sketching() => "Restore the step to draw on its plot, or pick a shape.".into(),
        Some(trend) => format!("Your sketch {}.", trend.words()),
        None => "Draw across the plot, or pick a shape.".into(),
    };
    html! {
        <>
            <div class="trends" role="group" aria-label="Shapes">{ for Trend::ALL.map(pick) }</div>
            <div class="row">
                <button
                    type="button"
                    class="primary"
                    disabled={drawn.is_none()}
                    onclick={on(shell, Attempting::Submit)}
                >
                    { "Check" }
                </button>
                <span class="hint" aria-live="polite">{ status }</span>
            </div>
        </>
    }
}

/// The hint comes before the solution.
fn reaching(shell: Shell, attempt: &Attempt, hint: &Prose) -> Html {
    let help = match attempt.shows_hint || hint.is_empty() {
        true => button("Show a solution", on(shell, Attempting::Reveal)),
        false => button("Hint", on(shell, Attempting::Hint)),
    };
    html! {
        <>
            <div class="row">
                <button type="button" class="primary" onclick={on(shell, Attempting::Submit)}>
                    { "Check" }
                </button>
                { help }
            </div>
            <div class="hint-text" aria-live="polite">{ slot(attempt.shows_hint.then(|| prose(hint))) }</div>
        </>
    }
}

fn goal_sentence(goal: &Goal, verdict: &Verdict) -> String {
    let side = if goal.is_upper_limit { "below" } else { "above" };
    match (verdict.measured, verdict.limit) {
        (Some(measured), Some(limit)) => {
            format!(
                "You reach {}, and the goal is {side} {}. That is the median of {SEEDS} runs, in case luck matters.",
                quoted(measured),
                quoted(limit)
            )
        }
        _ => "Most runs diverge, or never get there.".into(),
    }
}

/// A verdict is never shown beside other settings, or other code, than it was on.
fn outcome(shell: Shell, lab: &Lab, task: &Task) -> Option<Html> {
    let attempt = &lab.course.attempt;
    if attempt.answer.is_none() && attempt.is_revealed && task.is_prediction() && task.name().is_some() {
        return Some(html! {
            <p class="hint">{ "The answer was shown before you gave yours, so none was recorded." }</p>
        });
    }
    if !lab.is_verdict_outdated() {
        return response(task, attempt);
    }
    let what = match task.kind {
        Kind::Code(_) => "other code",
        Kind::Reach { .. } => "other settings",
        _ => "another answer",
    };
    let recall = html! {
        <button type="button" class="link" onclick={on(shell, Attempting::RecallAnswer)}>
            { "Go back to that" }
        </button>
    };
    let was_right = attempt.verdict.as_ref()?.is_right;
    was_right.then(|| {
        html! {
            <p class="hint">{ format!("You passed this with {what}. ") }{ recall }</p>
        }
    })
}

/// What is said of the learner's own answer.
fn response(task: &Task, attempt: &Attempt) -> Option<Html> {
    let answer = attempt.answer.as_ref()?;
    let Some(verdict) = &attempt.verdict else {
        return Some(html! { <p class="hint">{ "Checking…" }</p> });
    };
    let mut feedback = None;
    let (praise, regret, detail) = match (&task.kind, answer) {
        (Kind::Choose(choices), &Answer::Choice(chosen)) => {
            feedback = choices.get(chosen).map(|choice| prose(&choice.feedback));
            ("Right.", "Not so.", String::new())
        }
        (_, &Answer::Estimate(guess)) => {
            let truth = verdict
                .measured
                .map_or("this run has no such value".into(), |truth| format!("it is {}", quoted(truth)));
            ("Good estimate.", "Not close.", format!("You said {}, and {truth}.", quoted(guess)))
        }
        (_, Answer::Sketch(sketch)) => {
            let (drawn, truth) =
                (sketch.trend()?.words(), verdict.trend.map_or("shows nothing", Trend::words));
            let detail = if verdict.is_right {
                format!("The curve {truth}.")
            } else {
                format!("Your sketch {drawn}, but the curve {truth}.")
            };
            ("Right.", "Not so.", detail)
        }
        (Kind::Reach { goal, .. }, _) => ("Goal met.", "Not yet.", goal_sentence(goal, verdict)),
        (Kind::Code(_) | Kind::Formula(_), _) => {
            ("Right.", "Not yet.", verdict.remark.clone().unwrap_or_default())
        }
        (Kind::Prove(proof), Answer::Proof(order)) => {
            feedback = Some(written_answers::flaw(proof, order));
            ("Proved.", "Not yet.", String::new())
        }
        _ => return None,
    };
    let (class, word) = if verdict.is_right { ("right", praise) } else { ("wrong", regret) };
    Some(html! {
        <div class={classes!("response", class)}>
            <strong>{ word }</strong>
            { " " }
            { detail }
            { slot(feedback) }
        </div>
    })
}
