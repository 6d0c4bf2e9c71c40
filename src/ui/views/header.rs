//! The bar at the top: where we are, and the ways out of there.

use super::course_pages::open;
use super::{knobs, lesson, show_menu, transport};
use crate::lab::{Action, Dialog, Drafting, Lab, Menu, Mode, Showing, Studying};
use crate::ui::widgets::{Icon, Opener, button, icon_button, popover, slot};
use crate::ui::{Shell, memory};
use yew::prelude::*;

/// The width of window, in pixels, from which the bar has room for Export and Help.
const WIDE: f64 = 900.0;

pub fn header(shell: Shell, lab: &Lab) -> Html {
    let is_roomy = !lab.surroundings.is_phone();
    let content = match (lab.mode(), &lab.course.place) {
        _ if lab.screen.open.enlarged.is_some() => None,
        (Mode::Lab, _) => Some(html! {
            <>
                { course_button(shell, is_roomy) }
                { knobs::problem_button(shell, lab) }
                { slot(is_roomy.then(|| knobs::settings_switch(shell, lab))) }
                { show_menu::show_menu(shell, lab) }
            </>
        }),
        (Mode::Lesson, Some(place)) => Some(html! {
            <>{ course_button(shell, is_roomy) }{ lesson::whereabouts(place) }</>
        }),
        _ => None,
    };
    let Some(content) = content else {
        return html! { <header><h1 class="unseen">{ "Descent Lab" }</h1></header> };
    };
    html! {
        <header class="bar">
            <h1 class={(lab.surroundings.is_upright() || lab.surroundings.window[0] < WIDE).then_some("unseen")}>{ "Descent Lab" }</h1>
            { content }
            { actions(shell, lab) }
        </header>
    }
}

fn course_button(shell: Shell, is_roomy: bool) -> Html {
    let onclick = open(shell, Dialog::Lessons);
    if is_roomy { button("Lessons", onclick) } else { icon_button(Icon::BOOK, "Lessons", Some(onclick)) }
}

/// The commonest stand in the bar where there is room, and the rest are in its menu.
fn actions(shell: Shell, lab: &Lab) -> Html {
    let (can_undo, can_redo) = lab.can_undo_and_redo();
    let (is_lab, is_roomy) = (lab.mode() == Mode::Lab, !lab.surroundings.is_phone());
    let present = button("Present", shell.on(Action::Screen(Showing::Present(true))));
    let share = button("Share", open(shell, Dialog::Share));
    let (export, help) =
        (button("Export", open(shell, Dialog::Export)), button("Help", open(shell, Dialog::Help)));
    let leave = button("Open in the lab", shell.on(Action::Course(Studying::LeaveLesson)));
    let step = |label: &str, is_possible: bool, action| {
        html! { <button type="button" disabled={!is_possible} onclick={shell.on(action)}>{ label }</button> }
    };
    let is_wide = lab.surroundings.window[0] >= WIDE * lab.surroundings.scale;
    let (mut in_bar, mut in_menu) = (vec![], vec![]);
    match (is_lab, is_roomy) {
        (true, true) => {
            let undo = || icon_button(Icon::UNDO, "Undo", can_undo.then(|| shell.on(Action::Undo)));
            in_bar.extend([slot((can_undo || can_redo).then(undo)), share, present]);
            if is_wide { &mut in_bar } else { &mut in_menu }.extend([export, help]);
        }
        (true, false) => in_menu.extend([knobs::settings_switch(shell, lab), share, present, export, help]),
        (false, true) if is_wide => {
            in_bar.extend([leave, present]);
            in_menu.extend([share, export, help]);
        }
        (false, _) => in_menu.extend([leave, share, present, export, help]),
    }
    in_menu.push(button("Your own data", open(shell, Dialog::Data)));
    if let Some(place) = &lab.course.place {
        in_menu.push(button("Print a handout", open(shell, Dialog::Paper(crate::lab::Paper::Handout))));
        if !lab.screen.is_writing {
            in_menu.push(button(
                "Edit a copy of this lesson",
                shell.on(Action::Write(Drafting::StartFrom(place.lesson.clone()))),
            ));
        }
    }
    if !(is_lab && is_roomy) {
        in_menu.push(step("Undo", can_undo, Action::Undo));
    }
    let switch_theme = Callback::from(move |_| shell.dispatch(memory::switch_theme(shell)));
    in_menu.extend([
        step("Redo", can_redo, Action::Redo),
        button(if lab.style().is_dark { "Light theme" } else { "Dark theme" }, switch_theme),
        button("Glossary", open(shell, Dialog::Glossary)),
        button("Keys", open(shell, Dialog::Keys)),
        slot(transport::is_playback_in_header(lab).then(|| transport::playback(shell, lab))),
    ]);
    html! {
        <div class="actions">
            <>{ for in_bar }</>
            { popover(shell, lab, Menu::More, Opener::Icon(Icon::MORE, "More"), &|| html! { <div class="commands">{for in_menu.clone()}</div> }) }
        </div>
    }
}
