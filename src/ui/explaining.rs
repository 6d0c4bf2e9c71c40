//! Opens the glossary at a term or at a symbol in a formula, by hover, tap or keyboard,
//! and closes what has dropped down when the pointer goes down elsewhere.

use super::Shell;
use super::browser::{listen, target_of, window};
use crate::lab::{Action, Explained, Showing};
use crate::lesson::glossary::{Term, term, term_for_sign};
use gloo_timers::callback::Timeout;
use web_sys::{Element, Event, PointerEvent};

/// Milliseconds that the pointer rests before a term opens, or is away before it closes.
const HOVER_DELAY: u32 = 350;

fn enclosing(element: &Element, selector: &str) -> Option<Element> {
    element.closest(selector).ok()?
}

fn is_within(event: &Event, selector: &str) -> bool {
    target_of(event).and_then(|target| enclosing(&target, selector)).is_some()
}

/// In a formula, a letter with its scripts comes before the bare letter: L_max before L.
fn term_at(target: &Element) -> Option<(&'static Term, Element)> {
    if let Some(marked) = enclosing(target, "[data-term]") {
        return Some((term(&marked.get_attribute("data-term")?)?, marked));
    }
    if enclosing(target, "button, label, summary, dialog, .explanation").is_some() {
        return None;
    }
    let mut candidates = vec![enclosing(target, "mi, mo, mn, mtext")?];
    while let Some(parent) = candidates.last()?.parent_element()
        && parent.matches("msub, msup, msubsup, mover, :is(msub, msup, msubsup) > mrow") == Ok(true)
    {
        candidates.push(parent);
    }
    candidates.into_iter().rev().find_map(|piece| Some((term_for_sign(&piece.text_content()?)?, piece)))
}

fn explained_at(event: &Event, is_pinned: bool) -> Option<Explained> {
    let (term, place) = term_at(&target_of(event)?)?;
    let bounds = place.get_bounding_client_rect();
    let middle = bounds.left().midpoint(bounds.right());
    Some(Explained {
        key: term.key,
        top: [middle, bounds.top()],
        bottom: [middle, bounds.bottom()],
        is_pinned,
    })
}

fn show(shell: Shell, explained: Option<Explained>) {
    if shell.lab().screen.open.explained != explained {
        shell.dispatch(Action::Screen(Showing::Explain(explained)));
    }
}

pub fn install(shell: Shell) {
    let is_pinned =
        move || shell.lab().screen.open.explained.as_ref().is_some_and(|explained| explained.is_pinned);
    listen(&window(), "click", move |event: &Event| {
        if !is_within(event, ".explanation") {
            let wanted = explained_at(event, true);
            let is_open = shell.lab().screen.open.explained == wanted;
            show(shell, wanted.filter(|_| !is_open));
        }
    })
    .forget();
    let mut waiting: Option<Timeout> = None;
    listen(&window(), "pointerover", move |event: &PointerEvent| {
        waiting.take();
        if event.pointer_type() == "mouse" && event.buttons() == 0 && !is_within(event, ".explanation") {
            let wanted = explained_at(event, false);
            let open = move || {
                if !is_pinned() {
                    show(shell, wanted);
                }
            };
            waiting.replace(Timeout::new(HOVER_DELAY, open));
        }
    })
    .forget();
    for name in ["pointerdown", "focusin"] {
        listen(&window(), name, move |event: &Event| {
            if shell.lab().screen.open.menu.is_some() && !is_within(event, ".popover-anchor") {
                shell.dispatch(Action::Screen(Showing::Menu(None)));
            }
            if name == "focusin" && !is_within(event, "[data-term], [tabindex]") {
                show(shell, None);
            }
        })
        .forget();
    }
}
