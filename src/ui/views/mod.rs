//! The page, as functions from the state to HTML.

mod code_editor;
mod contents;
mod course_pages;
mod data;
mod dialogs;
mod editor;
mod glossary;
mod handout;
mod header;
mod help;
mod import_panel;
mod introduction;
mod knobs;
mod lane_controls;
mod lane_options;
mod lanes;
mod lesson;
mod lineup;
mod panel;
mod paths;
mod pickers;
mod problem_fields;
mod progress;
mod proof_panel;
mod sharing;
mod shelf;
mod show_menu;
mod solution;
mod stage;
mod statements;
mod step_panel;
mod step_size;
mod task;
mod theory_panel;
mod transport;
mod written_answers;

pub use lesson::show_live_values;
pub use transport::show_playhead;

use super::Shell;
use super::browser::document;
use super::widgets::{Icon, button, icon_button, slot, translatable};
use crate::lab::{Action, Dialog, Lab, Mode, Notice, Paper};
use crate::lesson::Part;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub shell: Shell,
}

#[function_component]
pub fn App(&AppProps { shell }: &AppProps) -> Html {
    let update = use_force_update();
    shell.rerender.replace(Callback::from(move |()| update.force_update()));
    use_effect(move || {
        show_playhead(&shell.lab());
        show_live_values(&shell.lab());
        super::focus::keep_in_page();
    });
    let lab = &*shell.lab();
    dress_root(lab);
    // An author's caret changes the step too, and must stay in view.
    let read_step = lab.course.place.as_ref().filter(|_| !lab.screen.is_writing);
    use_effect_with(read_step.map(|place| (place.lesson.number, place.step)), |step| {
        let below = step.and_then(|_| document().query_selector(".below").ok()?);
        below.inspect(|below| below.set_scroll_top(0));
    });
    use_effect_with(lab.screen.theorem_visits, |visits| {
        let theorem = document().query_selector(".lesson .statement").ok().flatten().filter(|_| *visits > 0);
        theorem.inspect(|theorem| theorem.scroll_into_view());
    });
    if let Some(Dialog::Paper(paper)) = lab.screen.open.dialog
        && (paper != Paper::Handout || lab.lesson_at_hand().is_some())
    {
        return html! { <handout::Handout {shell} {paper} /> };
    }
    translatable(html! {
        <>
            { header::header(shell, lab) }
            { body(shell, lab) }
            { slot((lab.shows(Part::Transport) || lab.course.place.is_some()).then(|| transport::footer(shell, lab))) }
            { glossary::explanation(shell, lab) }
            { slot(dialogs::dialog(shell, lab)) }
        </>
    })
}

/// Upright, the figures stay at the top while all else scrolls below them.
fn body(shell: Shell, lab: &Lab) -> Html {
    let arrangement = lab.arrangement();
    let is_enlarged = lab.screen.open.enlarged.is_some();
    let mut knobs = knobs::knobs(shell, lab).filter(|_| !is_enlarged);
    let mut controls = lane_controls::all(shell, lab, &arrangement);
    let words = match &lab.course.place {
        _ if is_enlarged => None,
        Some(place) => {
            let in_text = lab.has_controls_in_text().then(|| [knobs.take(), controls.take()]);
            let controls =
                in_text.filter(|both| both.iter().any(Option::is_some)).map(|[knobs, controls]| {
                    html! { <div class="text-controls">{ slot(knobs) }{ slot(controls) }</div> }
                });
            Some(lesson::step(shell, lab, place, stage::in_text(shell, lab, &arrangement), controls))
        }
        None => (lab.mode() == Mode::Lab).then(|| introduction::introduction(shell, lab)),
    };
    let is_writing = lab.screen.is_writing && !is_enlarged && matches!(lab.mode(), Mode::Lab | Mode::Lesson);
    let editor = is_writing.then(|| editor::editor(shell, lab));
    let code = code_editor::card(shell, lab).filter(|_| !is_enlarged);
    if lab.surroundings.is_upright() {
        return html! {
            <main tabindex="-1">
                { stage::stage(shell, lab, &arrangement, None) }
                <div class="below">
                    { slot(editor) }
                    { slot(code) }
                    { slot(words) }
                    { slot(knobs) }
                    { slot(controls) }
                </div>
            </main>
        };
    }
    html! {
        <main tabindex="-1">
            { slot(editor) }
            { slot(code) }
            <div class="desk">
                { slot(words) }
                <div class="bench">{ slot(knobs) }{ stage::stage(shell, lab, &arrangement, controls) }{ slot(lane_options::strip(shell, lab)) }</div>
            </div>
        </main>
    }
}

/// Tells the style sheet the theme, the mode and the size of type.
fn dress_root(lab: &Lab) -> Option<()> {
    let (root, style) = (document().document_element()?, lab.style());
    let mode = match lab.mode() {
        Mode::Lab => "in-lab",
        Mode::Lesson => "reading",
        Mode::Present => "presenting",
        Mode::Embedded => "embedded",
    };
    let class = classes!(
        mode,
        lab.surroundings.is_upright().then_some("upright"),
        lab.surroundings.is_touched().then_some("touched"),
        lab.surroundings.is_low().then_some("low"),
        lab.screen.open.enlarged.map(|_| "enlarged"),
        lab.is_sketching().then_some("sketching"),
        lab.screen.is_writing.then_some("writing"),
        lab.lane_in_editor().map(|_| "coding"),
    );
    let theme = if style.is_dark { "dark" } else { "light" };
    for (name, value) in [("data-theme", theme), ("class", &class.to_string())] {
        // Even setting the same value would restyle the whole page.
        if root.get_attribute(name).as_deref() != Some(value) {
            root.set_attribute(name, value).ok()?;
        }
    }
    root.unchecked_into::<HtmlElement>().style().set_property("--scale", &format!("{:.3}", style.scale)).ok()
}

fn notice(shell: Shell, lab: &Lab) -> Html {
    let offer = |(label, action): &(String, Action)| {
        let action = action.clone();
        let accept = move |_| {
            shell.dispatch(Action::Notify(None));
            shell.dispatch(action.clone());
        };
        button(label, accept.into())
    };
    let message = |notice: &Notice| {
        html! {
            <div class="notice">
                <p>{ &notice.text }</p>
                <>{ for notice.offers.iter().map(offer) }</>
                { icon_button(Icon::CLOSE, "Dismiss", Some(shell.on(Action::Notify(None)))) }
            </div>
        }
    };
    html! { <div role="alert">{ lab.screen.notice.as_ref().map(message) }</div> }
}
