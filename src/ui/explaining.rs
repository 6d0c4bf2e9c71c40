//! Explains a term, a symbol in a formula or a theorem, by hover, tap or keyboard,
//! and closes what has dropped down when the pointer goes down elsewhere.

use super::Shell;
use super::browser::{listen, target_of, window};
use crate::lab::{Action, Explained, Place, Showing, Studying, Topic};
use crate::lesson::glossary::term;
use crate::lesson::{Meaning, Symbols};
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

fn marked(target: &Element, attribute: &str) -> Option<(String, Element)> {
    let element = enclosing(target, &format!("[{attribute}]"))?;
    Some((element.get_attribute(attribute)?, element))
}

/// A lesson's own symbols hold in its text, and not in the panels beside it.
fn topic_at(shell: Shell, target: &Element) -> Option<(Topic, Element)> {
    if let Some((key, element)) = marked(target, "data-term") {
        return Some((Topic::Term(term(&key)?.key), element));
    }
    if let Some((address, element)) = marked(target, "data-reference") {
        return Some((Topic::Theorem(address.strip_prefix("theorem:")?.into()), element));
    }
    if enclosing(target, "button, label, summary, dialog, .explanation").is_some() {
        return None;
    }
    let (signs, element) = marked(target, "data-signs")?;
    let (lab, none) = (shell.lab(), Symbols::default());
    let place = lab.course.place.as_ref().filter(|_| enclosing(target, ".lesson").is_some());
    match place.map_or(&none, |place| &place.lesson.symbols).find(&signs)?.meaning {
        Meaning::Term(term) => Some((Topic::Term(term.key), element)),
        Meaning::Words(_) => Some((Topic::Symbol(signs), element)),
    }
}

fn linked_step(event: &Event) -> Option<Place> {
    let (address, _) = marked(&target_of(event)?, "data-reference")?;
    let mut names = address.strip_prefix("lesson:")?.splitn(2, '/');
    Place::named(names.next()?, names.next())
}

fn explained_at(shell: Shell, event: &Event, is_pinned: bool) -> Option<Explained> {
    let (topic, place) = topic_at(shell, &target_of(event)?)?;
    let bounds = place.get_bounding_client_rect();
    let middle = bounds.left().midpoint(bounds.right());
    Some(Explained { topic, top: [middle, bounds.top()], bottom: [middle, bounds.bottom()], is_pinned })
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
        if let Some(place) = linked_step(event) {
            shell.dispatch(Action::Course(Studying::Follow(place)));
        } else if !is_within(event, ".explanation") {
            let wanted = explained_at(shell, event, true);
            let is_open = shell.lab().screen.open.explained == wanted;
            show(shell, wanted.filter(|_| !is_open));
        }
    })
    .forget();
    let mut waiting: Option<Timeout> = None;
    listen(&window(), "pointerover", move |event: &PointerEvent| {
        waiting.take();
        if event.pointer_type() == "mouse" && event.buttons() == 0 && !is_within(event, ".explanation") {
            let wanted = explained_at(shell, event, false);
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
            if name == "focusin"
                && target_of(event).is_some_and(|target| target.tag_name() != "MAIN")
                && !is_within(event, "[data-term], [tabindex='0'], .explanation")
            {
                show(shell, None);
            }
        })
        .forget();
    }
}
