//! The dialogs for taking things away: the link, its QR code, the embedding snippet, and files.

use crate::export::{Contents, qr_path};
use crate::lab::{Action, Dialog, Lab, SavedFile, Showing};
use crate::lesson::{Lesson, Part};
use crate::plot::Plot;
use crate::ui::browser::window;
use crate::ui::saving::{self, Picture};
use crate::ui::widgets::{button, file_input, slot};
use crate::ui::{Shell, address};
use std::rc::Rc;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

fn part_boxes(chosen: &[Part], on_toggle: &Callback<Part>) -> Html {
    let checkbox = |&(part, _, label): &(Part, &str, &'static str)| {
        html! {
            <label class="field">
                <input
                    type="checkbox"
                    checked={chosen.contains(&part)}
                    onchange={on_toggle.reform(move |_| part)}
                />
                { label }
            </label>
        }
    };
    html! { <fieldset><legend>{ "Show" }</legend>{ for Part::ALL.iter().map(checkbox) }</fieldset> }
}

fn copy_button(shell: Shell, label: &str, text: String) -> Html {
    let copy = move |_| {
        let clipboard = window().navigator().clipboard();
        // Pages that are not secure have no clipboard.
        let writing = (!clipboard.is_undefined()).then(|| JsFuture::from(clipboard.write_text(&text)));
        spawn_local(async move {
            let is_copied = match writing {
                Some(writing) => writing.await.is_ok(),
                None => false,
            };
            shell.notify(
                if is_copied {
                    "Copied."
                } else {
                    "The browser would not copy it. Select the text and copy it yourself."
                }
                .into(),
            );
        });
    };
    button(label, Callback::from(copy))
}

/// The text can always be saved. The rest needs a `lesson` that could be read from it.
pub fn lesson_files(shell: Shell, text: Rc<str>, lesson: Option<Rc<Lesson>>) -> Html {
    let title = lesson.as_ref().map_or("lesson".into(), |lesson| lesson.title.text());
    let save = Callback::from(move |_| saving::save_text(shell, &title, "md", "text/markdown", &text));
    let has_mistake = lesson.is_none();
    html! {
        <div class="row">
            { button("Save the lesson", save) }
            <button
                type="button"
                disabled={has_mistake}
                onclick={shell.on(Action::Screen(Showing::Open(Some(Dialog::Offline))))}
                title="One HTML file with the app and your lesson, which needs no network"
            >
                { "Save for offline" }
            </button>
            <button
                type="button"
                disabled={has_mistake}
                onclick={shell.on(Action::Screen(Showing::Open(Some(Dialog::Paper(crate::lab::Paper::Handout)))))}
            >
                { "Handout" }
            </button>
        </div>
    }
}

pub fn share(shell: Shell, lab: &Lab) -> Html {
    let own_lesson =
        lab.course.place.as_ref().map(|place| &place.lesson).filter(|lesson| lesson.number.is_none());
    let files = own_lesson.map(|lesson| lesson_files(shell, lesson.source.clone(), Some(lesson.clone())));
    let fragment = lab.fragment_to_share();
    if files.is_some() && fragment.is_none() {
        return html! {
            <div class="form">
                <p>
                    { "This lesson is too long for a link, which holds 32,000 characters. Share it as a file, which opens by dropping it on the page." }
                </p>
                { slot(files) }
            </div>
        };
    }
    let Some(fragment) = fragment else {
        return html! {
            <div class="form">
                <p>
                    { "This scenario's data is too large for a link. Share it as a file, which opens with Export or by dropping it on the page." }
                </p>
                <div class="row">
                    { button("Save the scenario", Callback::from(move |_| saving::save_scenario(shell))) }
                </div>
            </div>
        };
    };
    let (link, parts) = (format!("{}#{fragment}", address::site()), &lab.screen.parts_to_embed);
    let source = format!("{}?embed={}#{fragment}", address::site(), Part::list(parts))
        .replace('&', "&amp;")
        .replace('"', "%22");
    let snippet = format!(
        "<iframe src=\"{source}\" title=\"Descent Lab\" width=\"100%\" height=\"560\" style=\"border:0\" loading=\"lazy\"></iframe>"
    );
    let code = |(side, path): (i32, String)| {
        html! {
            <svg
                class="qr"
                role="img"
                aria-label="QR code of the link"
                viewBox={format!("0 0 {side} {side}")}
            >
                <path d={path} />
            </svg>
        }
    };
    let on_toggle = Callback::from(move |part| shell.dispatch(Action::Screen(Showing::ToggleEmbedded(part))));
    html! {
        <div class="share">
            { qr_path(&link).map_or_else(|| html! { <p class="hint">{"This link is too long for a QR code."}</p> }, code) }
            <div class="form">
                <h3>{ "Link" }</h3>
                <div class="field wide">
                    <input type="text" readonly=true aria-label="Link" value={link.clone()} />
                    { copy_button(shell, "Copy the link", link.clone()) }
                </div>
                if link.starts_with("file:") || link.contains("://127.0.0.1") || link.contains("://localhost") {
                    <p class="hint">
                        { "This address works on this computer only. For the room, put the app on a web host." }
                    </p>
                }
                { slot(files.map(|files| html! { <><p class="hint">{"The link carries the whole lesson. So do these:"}</p>{files}</> })) }
                <h3>
                    { "Embed in a course page" }
                </h3>
                { part_boxes(parts, &on_toggle) }
                <textarea readonly=true rows="4" aria-label="Embedding snippet" value={snippet.clone()} />
                <div class="row">{ copy_button(shell, "Copy the snippet", snippet) }</div>
            </div>
        </div>
    }
}

pub fn export(shell: Shell, lab: &Lab) -> Html {
    let offers = lab.with_scene(lab.style(), None, |scene| {
        let mut plots = Plot::all(scene);
        // A small screen overlays the lanes even if the scenario does not.
        if scene.lanes.len() > 1 && !plots.contains(&Plot::Path(None)) {
            plots.insert(0, Plot::Path(None));
        }
        let offers = [Contents::All].into_iter().chain(plots.into_iter().map(Contents::One));
        offers.map(|contents| (contents, contents.title(scene))).collect::<Vec<_>>()
    });
    let row = |(contents, title): (Contents, String)| {
        let save = |label: &'static str, picture| {
            html! {
                <button
                    type="button"
                    aria-label={format!("{title} as {label}")}
                    onclick={move |_| saving::save_plots(shell, contents, picture)}
                >
                    { label }
                </button>
            }
        };
        let remark = if contents == Contents::All { ", on one 16:9 slide" } else { "" };
        html! {
            <li>
                <span>{ format!("{title}{remark}") }</span>
                { save("SVG", Picture::Svg) }
                { save("PNG", Picture::Png) }
            </li>
        }
    };
    let has_data = lab.scenario().problem.outline().loss.is_some();
    html! {
        <div class="form narrow">
            <h3>{ "Plots" }</h3>
            <ul class="exports">{ for offers.into_iter().flatten().map(row) }</ul>
            <h3>{ "Numbers" }</h3>
            <div class="row">
                { button("Iterates as CSV", Callback::from(move |_| saving::save_iterates(shell))) }
                if has_data { { button("Data as CSV", Callback::from(move |_| saving::save_data(shell))) } }
                { button("Scenario as JSON", Callback::from(move |_| saving::save_scenario(shell))) }
                { file_input(shell, "Open a scenario", ".json") }
            </div>
            <h3>{ "Code" }</h3>
            <div class="row">
                { button("Python script", Callback::from(move |_| saving::save_python(shell))) }
                <span class="hint">
                    { "One run of each method, on the same data and draws, with NumPy alone." }
                </span>
            </div>
        </div>
    }
}

pub fn link_to_own_tab(shell: Shell, label: &'static str) -> Html {
    let href = format!("{}#{}", address::site(), shell.lab().fragment().unwrap_or_default());
    html! { <a {href} target="_blank" rel="noopener">{ label }</a> }
}

/// For a link that would not open.
pub fn blocked_link(shell: Shell, link: &str) -> Html {
    html! {
        <div class="form">
            <p>
                { "No tab could be opened. If this page is inside another, its iframe's sandbox needs allow-popups. Paste this address into a new tab." }
            </p>
            <div class="field wide">
                <input type="text" readonly=true aria-label="Link" value={link.to_owned()} />
                { copy_button(shell, "Copy the link", link.into()) }
            </div>
        </div>
    }
}

/// A page cannot tell whether a sandbox has blocked its download, so the file is also shown.
pub fn saved(shell: Shell, file: &SavedFile) -> Html {
    html! {
        <div class="form">
            <p>
                { format!("If {} did not arrive, the page around this one blocks downloads: its iframe's sandbox needs allow-downloads. Copy it from here, or ", file.name) }
                { link_to_own_tab(shell, "open the app in a tab of its own") }
                { "." }
            </p>
            if let Some(address) = &file.picture {
                <img class="saved" src={address.clone()} alt={file.name.clone()} />
            }
            if let Some(text) = &file.text {
                <textarea readonly=true rows="6" aria-label={file.name.clone()} value={text.clone()} />
                <div class="row">{ copy_button(shell, "Copy the text", text.clone()) }</div>
            }
        </div>
    }
}
