//! Keys that work anywhere on the page, and the buttons of a clicker.

use super::browser::{document, fresh_seed, is_framed, is_in, is_in_text_box, listen, target_of, window};
use super::widgets::is_settled_box;
use super::{Shell, memory};
use crate::lab::{Action, Dialog, Edit, Experimenting, Showing, Studying, Transport};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

pub const KEYS: &[(&str, &str)] = &[
    ("Space, B or .", "Play or pause"),
    (
        "→ or Page Down",
        "Forward: in a lesson, to the run, the answer, the next step; else one step of the run",
    ),
    ("← or Page Up", "Back"),
    ("Shift ←, Shift →", "One step of the run, also in a lesson"),
    ("Home, End", "To the start or the end"),
    ("Page Down, Space, End in a lesson's text", "Scroll the text"),
    ("N", "A new random draw"),
    ("H", "Pin the curves, and hold the axes"),
    ("P or F5, Esc", "Start or stop presenting"),
    ("T", "Light or dark theme"),
    ("Ctrl Z, Ctrl Shift Z", "Undo, redo"),
    ("/", "Search, and the manual"),
    ("?", "This list"),
    ("Tab to a trajectory, then arrows", "Move the start, or turn the surface; with Shift, pan"),
    ("Tab to the map, then arrows", "Set the step size and the other setting"),
    ("+ − 0 on a trajectory", "Zoom in, zoom out, fit"),
];

pub fn install(shell: Shell) {
    listen(&window(), "pointerdown", move |event: &Event| drop(shell.pointed_at.replace(target_of(event))))
        .forget();
    listen(&window(), "keydown", move |event: &KeyboardEvent| {
        if event.key() == "Tab" {
            shell.pointed_at.take();
        }
        if !event.default_prevented()
            && let Some(action) = action_for(shell, event)
        {
            event.prevent_default();
            shell.dispatch(action);
        }
    })
    .forget();
}

/// Some clickers send arrows. So a plot that has the focus only because it was clicked leaves them
/// alone, and on the projector so does every control.
pub fn keeps_arrows(shell: Shell, event: &Event) -> bool {
    let was_clicked = shell.pointed_at.borrow().is_some() && *shell.pointed_at.borrow() == target_of(event);
    if is_in(event, "canvas") {
        !was_clicked
    } else {
        is_in(event, "input:not([type=checkbox]), select")
            && !(was_clicked && shell.lab().screen.is_presenting)
    }
}

/// In lower case. On a layout without Latin letters, the letter that a US keyboard has in that place.
fn key_name(event: &KeyboardEvent) -> String {
    let (key, code) = (event.key(), event.code());
    match code.strip_prefix("Key") {
        Some(letter) if !key.is_ascii() => letter.to_ascii_lowercase(),
        None if code == "Period" && !key.is_ascii() => ".".into(),
        _ => key.to_ascii_lowercase(),
    }
}

/// True for the keys of Undo, and false for those of Redo.
pub fn undo_or_redo(event: &KeyboardEvent) -> Option<bool> {
    match key_name(event).as_str() {
        _ if !(event.ctrl_key() || event.meta_key()) || event.alt_key() => None,
        "z" => Some(!event.shift_key()),
        "y" => Some(false),
        _ => None,
    }
}

/// Escape closes the innermost thing that is open.
fn closing(shell: Shell) -> Option<Action> {
    if shell.lab().screen.open.explained.is_some() {
        Some(Action::Screen(Showing::Explain(None)))
    } else if shell.lab().screen.open.menu.is_some() {
        // A box that loses the focus commits its text at once, so the lab must not be borrowed here.
        document()
            .query_selector(".popover-anchor > [aria-expanded=true]")
            .ok()??
            .dyn_ref::<HtmlElement>()?
            .focus()
            .ok();
        Some(Action::Screen(Showing::Menu(None)))
    } else {
        shell.lab().screen.open.enlarged.map(|_| Action::Screen(Showing::Enlarge(None)))
    }
}

fn action_for(shell: Shell, event: &KeyboardEvent) -> Option<Action> {
    let key = key_name(event);
    let is_presenting = shell.lab().screen.is_presenting;
    let is_command = event.ctrl_key() || event.meta_key();
    // A clicker's slideshow button.
    if key == "f5" && !is_command && !is_framed() {
        return Some(Action::Screen(Showing::Present(true)));
    }
    if key == "escape" && matches!(shell.lab().screen.open.dialog, Some(Dialog::Paper(_))) {
        return Some(Action::Screen(Showing::Open(None)));
    }
    if shell.lab().screen.open.dialog.is_some() || event.alt_key() {
        return None;
    }
    if key == "escape"
        && let Some(action) = closing(shell)
    {
        return Some(action);
    }
    // The browser's own undo would change such a box, and not the run.
    let is_undone_by_app = is_command && target_of(event).is_some_and(|target| is_settled_box(&target));
    let is_scrolling = matches!(key.as_str(), "pageup" | "pagedown" | " " | "home" | "end");
    if is_scrolling && !is_presenting && is_in(event, ".lesson-words") {
        return None;
    }
    if is_in_text_box(event) && !is_undone_by_app {
        // A clicker must work even after a number has been typed.
        let is_leaving = key == "pageup" || key == "pagedown" || key == "enter" && is_presenting;
        if !is_leaving || is_in(event, "textarea") {
            return None;
        }
        target_of(event)?.dyn_ref::<HtmlElement>()?.blur().ok();
    }
    if is_command {
        return undo_or_redo(event).map(|is_undo| if is_undo { Action::Undo } else { Action::Redo });
    }
    if key.starts_with("arrow") && keeps_arrows(shell, event) {
        return None;
    }
    Some(match key.as_str() {
        "arrowleft" if event.shift_key() => Action::Step(-1),
        "arrowright" if event.shift_key() => Action::Step(1),
        "pageup" | "arrowleft" => Action::Course(Studying::Back),
        "pagedown" | "arrowright" => Action::Course(Studying::Forward),
        "arrowup" if is_presenting => Action::Course(Studying::Back),
        "arrowdown" if is_presenting => Action::Course(Studying::Forward),
        "escape" if is_presenting => Action::Screen(Showing::Present(false)),
        _ if is_in(event, "select") => return None,
        " " if is_in(event, "button, a, summary, input:not([type=range])") => return None,
        " " | "b" | "." => Action::Transport(Transport::Toggle),
        "n" => Action::Edit(Edit::Seed(fresh_seed())),
        "p" => Action::Screen(Showing::Present(!is_presenting)),
        "h" => Action::Experiment(Experimenting::Pin),
        "/" => Action::Screen(Showing::Open(Some(Dialog::Help))),
        "t" => memory::switch_theme(shell),
        "?" => Action::Screen(Showing::Open(Some(Dialog::Keys))),
        _ if is_in(event, "input") => return None,
        "home" => Action::Transport(Transport::Restart),
        "end" => Action::Transport(Transport::End),
        _ => return None,
    })
}
