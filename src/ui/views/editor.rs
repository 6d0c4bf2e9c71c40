//! The editor for a lecturer's own lesson. The preview is the lesson itself, at the caret's step.

use super::sharing::lesson_files;
use crate::lab::{Action, Dialog, Drafting, Lab, Showing};
use crate::lesson::{Mistake, built_in, writing::TEMPLATES};
use crate::ui::Shell;
use crate::ui::browser::element;
use crate::ui::widgets::{Icon, SourceBox, button, file_input, icon_button, select, show_line, slot};
use yew::prelude::*;

const BOX: &str = "lesson-source";
const MOST_MISTAKES_SHOWN: usize = 20;

pub fn editor(shell: Shell, lab: &Lab) -> Html {
    let draft = &lab.authoring.draft;
    let on = |change: Drafting| shell.on(Action::Write(change));
    let on_key = |change: Drafting| shell.on(Action::Write(change));
    let (can_undo, can_redo) = draft.revisions.has_past_and_future();
    let has_step = lab.drafted_place().is_some();
    let menu = |prompt: &str, names: Vec<String>, is_enabled: bool, change: fn(usize) -> Drafting| {
        let options = std::iter::once((prompt.to_owned(), false))
            .chain(names.into_iter().map(|name| (name, is_enabled)));
        select(
            prompt,
            options.collect(),
            0,
            shell.on_choice(move |place: usize| Action::Write(change(place.saturating_sub(1)))),
        )
    };
    let titles = built_in().iter().map(|entry| entry.lesson().title.text()).collect();
    let mistakes = match (&draft.mistake, &draft.lesson) {
        (Some(mistake), _) => vec![mistake.clone()],
        (None, lesson) => lesson.iter().flat_map(|lesson| lesson.blemishes()).collect(),
    };
    let mistake = |mistake: &Mistake| {
        let line = mistake.line;
        let onclick = move |_| element(BOX).into_iter().for_each(|field| show_line(&field, line));
        html! { <li><button type="button" class="quiet" {onclick}>{ mistake.to_string() }</button></li> }
    };
    html! {
        <section class="card editor" aria-label="Editor">
            <div class="card-head">
                <h2>{ "Your lesson" }</h2>
                <div class="plot-tools">
                    { button("Drafts", shell.on(Action::Screen(Showing::Open(Some(Dialog::Drafts))))) }
                    { icon_button(Icon::UNDO, "Undo in the text", can_undo.then(|| on(Drafting::Undo))) }
                    { icon_button(Icon::REDO, "Redo in the text", can_redo.then(|| on(Drafting::Redo))) }
                    { icon_button(Icon::CLOSE, "Close the editor", Some(on(Drafting::Close))) }
                </div>
            </div>
            <div class="row">
                { button("Add this experiment as a step", on(Drafting::AddStep)) }
                <button
                    type="button"
                    disabled={!has_step}
                    title="Give the step the experiment that is on screen"
                    onclick={on(Drafting::Recapture)}
                >
                    { "Use it for this step" }
                </button>
                { menu("Insert…", TEMPLATES.map(|(name, _)| name.to_owned()).into(), has_step, |place| Drafting::Insert(TEMPLATES[place].1)) }
                { menu("Start from…", titles, true, |place| Drafting::StartFrom(built_in()[place].lesson().clone())) }
                { file_input(shell, "Open", ".md,.markdown,.txt,.json") }
                <button
                    type="button"
                    disabled={!has_step || lab.course.place.is_none()}
                    onclick={shell.on(Action::Screen(Showing::Open(Some(Dialog::Share))))}
                >
                    { "Get its link" }
                </button>
            </div>
            <p class="hint" role="status">{ slot(loose_experiment(lab).map(Html::from)) }</p>
            <SourceBox
                id={BOX}
                label="The lesson in Markdown"
                text={draft.text.clone()}
                focus={draft.focus}
                placeholder="Add this experiment as a step, start from a built-in lesson, or type:\n\n# Title\n\n## First step\n\nWords, with $\\alpha \\le 1/L$."
                on_change={shell.on_choice(|(text, caret)| Action::Write(Drafting::Type(text, caret)))}
                on_undo={on_key(Drafting::Undo)}
                on_redo={on_key(Drafting::Redo)}
            />
            <ul class="mistakes" aria-live="polite">
                { for mistakes.iter().take(MOST_MISTAKES_SHOWN).map(mistake) }
            </ul>
            { slot((!draft.text.is_empty()).then(|| lesson_files(shell, draft.text.clone(), draft.lesson.clone().filter(|_| draft.mistake.is_none())))) }
        </section>
    }
}

fn loose_experiment(lab: &Lab) -> Option<String> {
    let place = lab.drafted_place()?;
    let is_loose = lab.has_loose_experiment() || lab.course.place.is_some() && !lab.is_step_as_written();
    let heading = place.current().heading.text();
    is_loose
        .then(|| format!("The experiment on screen is not in the text yet. “This step” is “{heading:.50}”."))
}
