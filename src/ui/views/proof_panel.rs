//! One step of a proof: its two sides as bars on one scale, each term starting where the last ended.

use super::theory_panel::hypotheses;
use crate::base::number::{grouped, short};
use crate::base::vector::{largest, smallest};
use crate::lab::{Lab, ViewChange};
use crate::scenario::Proof;
use crate::theory::{OneStep, Outcome, Term};
use crate::ui::Shell;
use crate::ui::widgets::{choice_select, quantity, slot, typeset};
use yew::prelude::*;

pub fn proof_panel(shell: Shell, lab: &Lab) -> Option<Html> {
    let Some(proof) = lab.engine.shown()?.proof() else {
        return Some(
            html! { <p class="hint">{ "These statements need x*, which is not computed for a scan." }</p> },
        );
    };
    let inspection = lab.engine.inspection.result();
    let on_choose = shell.on_view_choice(|place| ViewChange::Proof(Proof::ALL[place]));
    let place = match &inspection.pass {
        Some(pass) => format!("from k = {}", grouped(pass.first_step)),
        None => format!("at k = {}", grouped(inspection.k)),
    };
    let content = match &inspection.one_step {
        Some(step) => figure(step),
        None if lab.engine.is_inspecting() => Html::default(),
        None => html! { <p class="hint">{ "The run does not survive this far." }</p> },
    };
    Some(html! {
        <article class="theorem proof">
            <div class="proof-head">
                { choice_select("Statement", &proof, &|_| true, on_choose) }
                { slot(inspection.one_step.is_some().then(|| html! { <span class="hint">{place}</span> })) }
            </div>
            { content }
        </article>
    })
}

fn figure(step: &OneStep) -> Html {
    let known = step.numbers.iter().filter(|(_, value)| value.is_finite());
    // What is broken comes first, where a short panel still shows it.
    let mut listed = step.hypotheses.clone();
    listed.sort_by_key(|hypothesis| hypothesis.holds);
    html! {
        <>
            { for step.statement.iter().map(|line| html! { <p class="formula">{typeset(line)}</p> }) }
            { bars(step) }
            <p class="hint">{ typeset(&step.gloss) }</p>
            { hypotheses(&listed) }
            <p class="quantities">{ for known.map(|(symbol, value)| quantity(symbol, &short(*value))) }</p>
        </>
    }
}

struct Row {
    class: &'static str,
    label: Html,
    value: String,
    /// The bar runs from the first to the second.
    span: [f64; 2],
}

fn value_text(value: f64) -> String {
    if value.is_finite() { short(value) } else { "no value".into() }
}

fn term_row(class: &'static str, term: &Term, from: f64) -> Row {
    Row {
        class,
        label: html! { <>{ typeset(term.symbol) }<span class="hint">{ term.meaning }</span></> },
        value: value_text(term.value),
        span: [from, from + term.value],
    }
}

fn rows(step: &OneStep) -> Vec<Row> {
    let (left, right) = (step.left.value, step.right_total());
    let mut rows = vec![term_row("left", &step.left, 0.0)];
    if let [only] = &step.right[..] {
        rows.push(term_row("right", only, 0.0));
    } else {
        let mut sum = 0.0;
        for term in &step.right {
            rows.push(term_row("part", term, sum));
            sum += term.value;
        }
        rows.push(Row {
            class: "right",
            label: "the right side in all".into(),
            value: value_text(right),
            span: [0.0, right],
        });
    }
    let difference = short(step.slack().abs());
    let (class, label, value) = match step.outcome() {
        Outcome::Equal => ("slack equal", "the two sides are equal", String::new()),
        Outcome::Slack => ("slack", "true here, with a slack of", difference),
        Outcome::Violated => ("slack violated", "false here, by", difference),
        Outcome::LostInRounding => ("slack unknown", "apart by rounding error", difference),
        Outcome::Undefined => ("slack unknown", "the sides cannot be compared", String::new()),
    };
    rows.push(Row {
        class,
        label: label.into(),
        value,
        span: [left.min(right), if step.slack().is_finite() { left.max(right) } else { f64::NAN }],
    });
    rows
}

fn bars(step: &OneStep) -> Html {
    let rows = rows(step);
    let ends = || rows.iter().flat_map(|row| row.span).filter(|end| end.is_finite());
    let (low, high) = (smallest(ends()), largest(ends()));
    let percent =
        |value: f64| if high > low && value.is_finite() { (value - low) / (high - low) * 100.0 } else { 0.0 };
    let line = |row: &Row| {
        let [from, to] = row.span;
        let place =
            format!("left:{:.2}%;width:{:.2}%", percent(from.min(to)), (percent(to) - percent(from)).abs());
        let has_bar = (to - from).is_finite();
        html! {
            <div class={classes!("balance-row", row.class, (to < from).then_some("negative"))}>
                <span class="balance-label">{ row.label.clone() }</span>
                <span class="balance-value">{ &row.value }</span>
                <span class="balance-track" aria-hidden="true">
                    { slot(has_bar.then(|| html! { <span class="balance-bar" ~style={place} /> })) }
                </span>
            </div>
        }
    };
    let marks = format!("--zero:{:.2}%;--left-side:{:.2}%", percent(0.0), percent(step.left.value));
    html! { <div class="balance" ~style={marks}>{ for rows.iter().map(line) }</div> }
}
