//! The handout takes the whole page, so that the browser prints it as any other document.

use crate::lab::{self, Action};
use crate::lesson::Lesson;
use crate::ui::Shell;
use crate::ui::browser::print;
use crate::ui::turns::while_wanted;
use crate::ui::widgets::{button, slot, translatable};
use std::rc::Rc;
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
    let pages = use_state(|| None::<AttrValue>);
    let (lesson, setter) = (props.lesson.clone(), pages.setter());
    use_effect_with((), move |()| {
        let work = async move { format!(r#"<div class="prose">{}</div>"#, lab::handout(&lesson).await) };
        let wanted = while_wanted(work, move |markup| setter.set(Some(markup.into())));
        move || drop(wanted)
    });
    let is_refused = use_state(|| false);
    let refusal = is_refused.setter();
    let content = match &*pages {
        Some(markup) => Html::from_html_unchecked(markup.clone()),
        None => html! { <p class="hint" role="status">{"Drawing the figures…"}</p> },
    };
    translatable(html! {
        <main class="handout">
            <div class="row">
                <button type="button" class="primary" disabled={pages.is_none()} onclick={move |_| refusal.set(!print())}>{"Print"}</button>
                {button("Back to the lesson", props.shell.on(Action::Open(None)))}
            </div>
            <div role="alert" class="refusal">{slot(is_refused.then(|| html! { <p>{NOT_PRINTED}</p> }))}</div>
            {content}
        </main>
    })
}
