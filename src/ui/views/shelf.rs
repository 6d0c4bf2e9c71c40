//! The user's own lessons: the list of her drafts, and the choice of what an offline file holds.

use crate::base::number::grouped;
use crate::lab::{Action, Drafting, Lab, Shelved, Showing};
use crate::lesson::Lesson;
use crate::ui::widgets::{Icon, button, icon_button, slot};
use crate::ui::{Shell, offline};
use std::rc::Rc;
use yew::prelude::*;

/// Enough to tell apart two of the same title.
fn description(entry: &Shelved) -> String {
    let steps = match entry.reading().map(|lesson| lesson.steps.len()) {
        Ok(1) => "1 step".into(),
        Ok(count) => format!("{count} steps"),
        Err(mistake) => format!("a mistake at line {}", mistake.line),
    };
    let origin = if entry.is_draft { "Draft" } else { "Opened from a link or a file" };
    format!("{origin}, {steps}, {} characters", grouped(entry.text.chars().count() as u64))
}

pub fn drafts(shell: Shell, lab: &Lab) -> Html {
    let on = |change: Drafting| shell.on(Action::Write(change));
    let row = |entry: &Shelved| {
        let title = format!("{:.80}", entry.title());
        html! {
            <li key={entry.id}>
                <button
                    type="button"
                    class="entry"
                    aria-current={(entry.id == lab.authoring.draft.id).then_some("true")}
                    onclick={on(Drafting::Switch(entry.id))}
                >
                    <strong>{ &title }</strong>
                    <span class="hint">{ description(entry) }</span>
                </button>
                { icon_button(Icon::CLOSE, &format!("Delete {title}"), Some(on(Drafting::Delete(entry.id)))) }
            </li>
        }
    };
    let hint = match lab.authoring.shelf.entries() {
        [] => "None yet. The lessons that you write or open will be listed here.",
        _ => "This browser keeps them, the latest first. To keep one for good, save it as a file.",
    };
    html! {
        <div class="form narrow">
            <p class="hint">{ hint }</p>
            <ul class="drafts">{ for lab.authoring.shelf.entries().iter().map(row) }</ul>
            <div class="row">{ button("New lesson", on(Drafting::Begin("".into()))) }</div>
        </div>
    }
}

/// The file opens on `first`.
pub fn offline_contents(shell: Shell, lab: &Lab, first: &Rc<Lesson>) -> Html {
    let (own, others): (Vec<_>, Vec<_>) =
        lab.authoring.shelf.entries().iter().partition(|entry| entry.text == first.source);
    let is_ticked = |entry: &Shelved| lab.screen.offline_extras.contains(&entry.id);
    let extra = |entry: &Shelved| {
        html! {
            <label class="field">
                <input
                    type="checkbox"
                    checked={is_ticked(entry)}
                    disabled={entry.reading().is_err()}
                    onchange={shell.on(Action::Screen(Showing::ToggleOfflineExtra(entry.id)))}
                />
                <span>
                    { format!("{:.80} ", entry.title()) }
                    <span class="hint">{ description(entry) }</span>
                </span>
            </label>
        }
    };
    let ticked = others.iter().filter(|entry| is_ticked(entry)).filter_map(|entry| entry.reading().ok());
    let lessons: Vec<Rc<Lesson>> = [first].into_iter().chain(ticked).cloned().collect();
    html! {
        <div class="form narrow">
            <p>
                { "One HTML file that needs no network. It holds the app, the built-in course, and what is ticked here." }
            </p>
            <label class="field">
                <input type="checkbox" checked=true disabled=true />
                <span>
                    { format!("{:.80} ", first.title.text()) }
                    <span class="hint">
                        { slot(own.first().map(|entry| format!("{}. ", description(entry)).into())) }
                        { "The file opens on it." }
                    </span>
                </span>
            </label>
            <>{ for others.iter().map(|entry| extra(entry)) }</>
            <div class="row">
                <button type="button" class="primary" onclick={move |_| offline::save(shell, &lessons)}>
                    { "Save the file" }
                </button>
            </div>
        </div>
    }
}
