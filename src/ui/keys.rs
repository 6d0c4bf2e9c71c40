//! Keys that work anywhere on the page.

use super::browser::{fresh_seed, listen, window};
use super::{Shell, memory};
use crate::lab::{Action, Dialog, Edit, Transport};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

pub const KEYS: &[(&str, &str)] = &[
    ("Space", "Play or pause"),
    ("← →", "One step back or forward"),
    ("Home, End", "To the start or the end"),
    ("N", "A new random draw"),
    ("Page Up, Page Down", "The previous or next step of a lesson"),
    ("B or .", "Play or pause, from a clicker's third button"),
    ("P", "Presenter mode"),
    ("T", "Light or dark theme"),
    ("Ctrl Z, Ctrl Shift Z", "Undo, redo"),
    ("?", "This list"),
    ("Arrows on a trajectory", "Move the start; with Shift, pan"),
    ("+ − 0 on a trajectory", "Zoom in, zoom out, fit"),
];

pub fn install(shell: Shell) {
    listen(&window(), "keydown", move |event: &KeyboardEvent| {
        let has_dialog = shell.lab().screen.dialog.is_some();
        if !has_dialog
            && !event.default_prevented()
            && let Some(action) = action_for(shell, event)
        {
            event.prevent_default();
            shell.dispatch(action);
        }
    })
    .forget();
}

fn action_for(shell: Shell, event: &KeyboardEvent) -> Option<Action> {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_in =
        |selector: &str| target.as_ref().is_some_and(|target| target.matches(selector).unwrap_or(false));
    let key = event.key().to_ascii_lowercase();
    // A clicker must work even after a number has been typed.
    let is_leaving =
        key == "pageup" || key == "pagedown" || key == "enter" && shell.lab().screen.is_presenting;
    if is_leaving && is_in("input[type=text]") {
        target.as_ref()?.dyn_ref::<HtmlElement>()?.blur().ok();
    } else if is_in("input[type=text], textarea") || event.alt_key() {
        return None;
    }
    if event.ctrl_key() || event.meta_key() {
        return match key.as_str() {
            "z" if !event.shift_key() => Some(Action::Undo),
            "z" | "y" => Some(Action::Redo),
            _ => None,
        };
    }
    Some(match key.as_str() {
        "pageup" => Action::Turn(-1),
        "pagedown" => Action::Turn(1),
        _ if is_in("select") => return None,
        " " if !is_in("button, a, summary, input[type=checkbox], input[type=file]") => {
            Action::Transport(Transport::Toggle)
        }
        "n" => Action::Edit(Edit::Seed(fresh_seed())),
        "b" | "." => Action::Transport(Transport::Toggle),
        "p" => Action::TogglePresenting,
        "escape" if shell.lab().screen.is_presenting => Action::TogglePresenting,
        "t" => memory::switch_theme(shell),
        "?" => Action::Open(Some(Dialog::Keys)),
        _ if is_in("input") => return None,
        "arrowleft" => Action::Step(-1),
        "arrowright" => Action::Step(1),
        "home" => Action::Transport(Transport::Restart),
        "end" => Action::Transport(Transport::End),
        _ => return None,
    })
}
