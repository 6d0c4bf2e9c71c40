//! The means to answer with a formula or with a proof.

use super::task::{answer_box, on};
use crate::lab::{Action, Attempt, Attempting};
use crate::lesson::{Flaw, FormulaTask, Kind, ProofTask};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, icon_button, prose, prose_line, slot, typeset};
use yew::prelude::*;

pub fn formula(shell: Shell, attempt: &Attempt, task: &FormulaTask) -> Html {
    let names: Vec<&str> = task.variables.iter().map(|variable| variable.name.as_str()).collect();
    let understood = match task.understood(&attempt.typed) {
        _ if attempt.typed.trim().is_empty() => {
            html! { <span class="hint">{ "It is typeset here as you type." }</span> }
        }
        Ok(tex) => typeset(&format!(r"$\displaystyle {tex}$")),
        Err(complaint) => html! { <span class="hint">{ complaint }</span> },
    };
    let submit = shell.on(Action::Attempt(Attempting::Submit));
    html! {
        <>
            <p class="hint">{ format!("Use {}, with + - * / ^ and sqrt, exp, log.", names.join(", ")) }</p>
            { answer_box(shell, "Your formula", "an expression", &attempt.typed, submit) }
            <p class="typed-formula" aria-live="polite">{ understood }</p>
        </>
    }
}

pub fn proof(shell: Shell, attempt: &Attempt, task: &ProofTask) -> Html {
    let order = &attempt.proof;
    let changed = |change: &dyn Fn(&mut Vec<usize>)| {
        let mut order = order.clone();
        change(&mut order);
        on(shell, Attempting::Arrange(order))
    };
    let chosen = |(place, &line): (usize, &usize)| {
        let raise = (place > 0).then(|| changed(&|order| order.swap(place - 1, place)));
        html! {
            <li key={line} tabindex="-1">
                <span class="choice-mark">{ place + 1 }</span>
                { prose_line(&task.lines[line].words) }
                <span class="line-tools">
                    { icon_button(Icon::UP, &format!("Move line {} up", place + 1), raise) }
                    { icon_button(Icon::CLOSE, &format!("Take line {} out", place + 1), Some(changed(&|order| _ = order.remove(place)))) }
                </span>
            </li>
        }
    };
    let offered = |line: usize| {
        html! {
            <button key={line} type="button" class="choice" onclick={changed(&|order| order.push(line))}>
                <span class="choice-mark" aria-hidden="true">{ "+" }</span>
                { prose_line(&task.lines[line].words) }
            </button>
        }
    };
    html! {
        <>
            <p class="hint">{ "Press the lines in the order of a proof, and leave out the false ones." }</p>
            <ol class="own-proof" aria-label="Your proof" tabindex="-1">{ for order.iter().enumerate().map(chosen) }</ol>
            <p class="unseen" aria-live="polite">{ format!("Lines in your proof: {}", order.len()) }</p>
            <div class="choices" role="group" aria-label="Lines" tabindex="-1">
                { for task.shuffled().into_iter().filter(|line| !order.contains(line)).map(offered) }
            </div>
        </>
    }
}

/// What is wrong with a proof.
pub fn flaw(task: &ProofTask, order: &[usize]) -> Html {
    // The line itself may be off the screen.
    let quoted = |place: usize| {
        slot(
            task.lines
                .get(order[place])
                .map(|line| html! { <blockquote>{ prose_line(&line.words) }</blockquote> }),
        )
    };
    match task.flaw(order) {
        None => "Each line follows from those above it.".into(),
        Some(Flaw::False(place)) => {
            let why = task.lines.get(order[place]).map(|line| prose(&line.why));
            html! { <>{ format!("Line {} is false here. ", place + 1) }{ slot(why) }{ quoted(place) }</> }
        }
        Some(Flaw::Unsupported(place)) => {
            html! { <>{ format!("Line {} uses something that is not shown above it.", place + 1) }{ quoted(place) }</> }
        }
        Some(Flaw::Unfinished(1)) => "It is right so far, but one line is missing.".into(),
        Some(Flaw::Unfinished(count)) => format!("It is right so far, but {count} lines are missing.").into(),
    }
}

/// The author's answer.
pub fn solution(kind: &Kind) -> Option<Html> {
    match kind {
        Kind::Formula(task) => Some(typeset(&format!("$${}$$", task.understood(&task.solution).ok()?))),
        Kind::Prove(task) => {
            let line = |line: usize| html! { <li>{ prose_line(&task.lines[line].words) }</li> };
            Some(html! { <div class="prose"><ol>{ for task.solution().into_iter().map(line) }</ol></div> })
        }
        _ => None,
    }
}
