//! The handout takes the whole page, so that the browser prints it as any other document.

use crate::base::pace::pause;
use crate::lab::{Action, Showing};
use crate::lesson::Lesson;
use crate::service::WriteHandout;
use crate::ui::Shell;
use crate::ui::backend::while_wanted;
use crate::ui::browser::print;
use crate::ui::widgets::{button, slot, translatable};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const NOT_PRINTED: &str = "The page around this one does not allow printing: its iframe's sandbox needs allow-modals. \
    Open the lesson in a tab of its own, and print it there.";

#[derive(Properties)]
pub struct HandoutProps {
    pub shell: Shell,
    pub lesson: Rc<Lesson>,
}

impl PartialEq for HandoutProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.lesson, &other.lesson)
    }
}

#[function_component]
pub fn Handout(props: &HandoutProps) -> Html {
    let (pages, is_whole) = (use_node_ref(), use_state(|| false));
    let (lesson, compute, paper, setter) =
        (props.lesson.clone(), props.shell.compute(), pages.clone(), is_whole.setter());
    use_effect_with((), move |()| {
        // A part at a time, since the browser would take seconds over a long handout in one piece.
        let work = async move {
            let mut parts = compute.ask((), WriteHandout(lesson));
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
        <main class="handout">
            <div class="row">
                <button
                    type="button"
                    class="primary"
                    disabled={!*is_whole}
                    onclick={move |_| refusal.set(!print())}
                >
                    { "Print" }
                </button>
                { button("Back to the lesson", props.shell.on(Action::Screen(Showing::Open(None)))) }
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
