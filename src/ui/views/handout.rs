//! A handout, a problem sheet or the book takes the whole page, so that the browser prints it as any other document.

use crate::base::pace::pause;
use crate::lab::{Action, Dialog, Paper, Showing};
use crate::service::{WriteCourse, WriteHandout};
use crate::ui::Shell;
use crate::ui::backend::while_wanted;
use crate::ui::browser::print;
use crate::ui::widgets::{button, slot, translatable};
use web_sys::Element;
use yew::prelude::*;

const NOT_PRINTED: &str = "The page around this one does not allow printing: its iframe's sandbox needs allow-modals. \
    Open the lesson in a tab of its own, and print it there.";

#[derive(Properties, PartialEq)]
pub struct HandoutProps {
    pub shell: Shell,
    pub paper: Paper,
}

#[function_component]
pub fn Handout(&HandoutProps { shell, paper: kind }: &HandoutProps) -> Html {
    let (pages, is_whole) = (use_node_ref(), use_state(|| false));
    let (compute, paper, setter) = (shell.compute(), pages.clone(), is_whole.setter());
    let lesson = shell.lab().lesson_at_hand().cloned();
    let (way_back, dialog) =
        if kind == Paper::Handout { ("Back to the lesson", None) } else { ("Back", Some(Dialog::Printing)) };
    use_effect_with((), move |()| {
        // A part at a time, since the browser would take seconds over a long handout in one piece.
        let work = async move {
            let mut parts = match (kind, lesson) {
                (Paper::Handout, Some(lesson)) => compute.ask((), WriteHandout(lesson)),
                (Paper::Sheet { unit, has_solutions }, _) => {
                    compute.ask((), WriteCourse::Sheet { unit, has_solutions })
                }
                _ => compute.ask((), WriteCourse::Book),
            };
            while let Some(markup) = parts.next().await {
                let section = format!("<section>{markup}</section>");
                paper.cast::<Element>().map(|paper| paper.insert_adjacent_html("beforeend", &section));
                pause().await;
            }
        };
        let wanted = while_wanted(work, move |()| setter.set(true));
        move || drop(wanted)
    });
    let is_refused = use_state(|| false);
    let refusal = is_refused.setter();
    translatable(html! {
        <main class={classes!("handout", (kind == Paper::Book).then_some("book"))} tabindex="-1">
            <div class="row">
                <button
                    type="button"
                    class="primary"
                    disabled={!*is_whole}
                    onclick={move |_| refusal.set(!print())}
                >
                    { "Print" }
                </button>
                { button(way_back, shell.on(Action::Screen(Showing::Open(dialog)))) }
                <span class="hint" role="status">
                    { slot((!*is_whole).then(|| "Drawing the figures…".into())) }
                </span>
            </div>
            <div role="alert" class="refusal">
                { slot(is_refused.then(|| html! { <p>{NOT_PRINTED}</p> })) }
            </div>
            <div ref={pages} class="prose" />
        </main>
    })
}
