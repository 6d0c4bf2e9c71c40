//! Keeps a link to the scenario in the address bar, with an entry in the browser's history for each
//! problem and lesson step, and opens links and options that arrive there.

use super::Shell;
use super::browser::{is_framed, listen, open_tab, target_of, window};
use crate::lab::{Action, Drafting, Showing, Visit, follow};
use crate::lesson::Part;
use gloo_timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use wasm_bindgen::JsValue;
use web_sys::{Event, UrlSearchParams};

/// Milliseconds between writes. Safari throws past 100 in 30 seconds.
const INTERVAL: u32 = 320;
const LAST_WORDS: &str = "descent-lab.last-address";

#[derive(Default)]
pub struct Keeper {
    /// The lab's count of arrivals when the present entry was made.
    arrivals: Cell<u32>,
    /// The address and the state that were last written.
    written: RefCell<(String, String)>,
    /// Writes that the browser has refused in a row.
    failures: Cell<u32>,
    is_stale: Cell<bool>,
    is_resting: Cell<bool>,
}

pub fn install(shell: Shell) {
    take_up_last_words();
    let search = UrlSearchParams::new_with_str(&window().location().search().unwrap_or_default());
    let option = |name: &str| search.as_ref().ok()?.get(name);
    if let Some(theme) = option("theme").filter(|theme| theme == "dark" || theme == "light") {
        shell.dispatch(Action::Screen(Showing::Theme(Some(theme == "dark"))));
    }
    if let Some(names) = option("embed") {
        shell.dispatch(Action::Screen(Showing::Embed(Part::parse_list(&names))));
    }
    let is_presenting = stored_visit().map_or(option("present").is_some(), |visit| visit.is_presenting);
    shell.dispatch(Action::Screen(Showing::Present(is_presenting)));
    if stored_visit().is_some_and(|visit| visit.is_writing && visit.draft.is_none()) {
        shell.dispatch(Action::Write(Drafting::Open));
    }
    arrive(shell);
    // This also fires when the fragment is edited.
    listen(&window(), "popstate", move |_: &Event| arrive(shell)).forget();
    if is_framed() {
        listen(&window(), "click", move |event: &Event| {
            follow_to_new_tab(shell, event);
        })
        .forget();
    }
    listen(&window(), "beforeunload", move |_: &Event| {
        leave_last_words(shell);
        super::memory::keep(shell);
    })
    .forget();
}

/// A reload has chosen its address and state before the page hears of it, and any write since then would be lost.
/// So the last one is also left with the tab. Frames share that storage, and leave only a write that is surely late.
fn leave_last_words(shell: Shell) -> Option<()> {
    let before = shell.address.written.borrow().clone();
    write(shell);
    let may_be_late = !is_framed() || *shell.address.written.borrow() != before;
    let words = serde_json::to_string(&*shell.address.written.borrow()).ok().filter(|_| may_be_late)?;
    window().session_storage().ok()??.set_item(LAST_WORDS, &words).ok()
}

fn take_up_last_words() -> Option<()> {
    let storage = window().session_storage().ok()??;
    let words = storage.get_item(LAST_WORDS).ok()??;
    storage.remove_item(LAST_WORDS).ok()?;
    let navigation = window().performance()?.get_entries_by_type("navigation").get(0);
    let is_reload = js_sys::Reflect::get(&navigation, &"type".into()).ok()? == "reload";
    let (address, state): (String, String) = serde_json::from_str(&words).ok().filter(|_| is_reload)?;
    window().history().ok()?.replace_state_with_url(&state.into(), "", Some(&address)).ok()
}

/// A sandbox ignores a link to a new tab without a word, so such links are opened by script, which is told.
fn follow_to_new_tab(shell: Shell, event: &Event) -> Option<()> {
    let link = target_of(event)?.closest("a[target=_blank]").ok()??.get_attribute("href")?;
    event.prevent_default();
    if !open_tab(&link) {
        shell.dispatch(Action::Screen(Showing::ShowBlockedLink(link)));
    }
    Some(())
}

fn stored_visit() -> Option<Visit> {
    // Through a `Value`, as everywhere, so that the program holds one copy of each reader.
    let state: serde_json::Value =
        serde_json::from_str(&window().history().ok()?.state().ok()?.as_string()?).ok()?;
    serde::Deserialize::deserialize(&state).ok()
}

/// Opens the entry that the browser has come to.
fn arrive(shell: Shell) {
    let hash = window().location().hash().unwrap_or_default();
    let fragment = hash.trim_start_matches('#');
    let actions = match stored_visit() {
        Some(visit) => visit.actions(fragment),
        None if fragment.is_empty() => Ok(vec![]),
        None => follow(fragment).map(|action| vec![action]),
    };
    // The entry that was left can no longer be written to.
    shell.address.is_stale.set(false);
    match actions {
        Ok(actions) => actions.into_iter().for_each(|action| shell.dispatch(action)),
        Err(reason) => shell.notify(format!("This link could not be opened. {reason}")),
    }
    shell.address.arrivals.set(shell.lab().arrivals);
    shell.address.written.take();
}

fn address_before(marks: &[char]) -> String {
    window().location().href().unwrap_or_default().split(marks).next().unwrap_or_default().to_owned()
}

/// The app's address, without options.
pub fn site() -> String {
    address_before(&['?', '#'])
}

/// Called before `action` is applied, while the entry that it may leave can still be brought up to date.
pub fn prepare_for(shell: Shell, action: &Action) {
    if action.may_arrive() && shell.address.is_stale.get() {
        write(shell);
    }
}

/// Writes at once if it may, and otherwise as soon as it may.
pub fn keep(shell: Shell) {
    let keeper = &shell.address;
    let has_arrived = keeper.arrivals.get() != shell.lab().arrivals;
    if keeper.is_resting.get() && (!has_arrived || keeper.failures.get() > 0) {
        return keeper.is_stale.set(true);
    }
    write(shell);
    if !keeper.is_resting.replace(true) {
        let wake = move || {
            shell.address.is_resting.set(false);
            if shell.address.is_stale.get() {
                keep(shell);
            }
        };
        // A write that was refused is tried again, after waits that grow to ten seconds.
        Timeout::new(INTERVAL << keeper.failures.get().min(5), wake).forget();
    }
}

fn write(shell: Shell) {
    let (keeper, lab) = (&shell.address, shell.lab());
    keeper.is_stale.set(false);
    let fragment = lab.fragment();
    let state = serde_json::to_string(&lab.visit(fragment.is_some())).unwrap_or_default();
    let address = address_before(&['#']) + &fragment.map_or(String::new(), |fragment| format!("#{fragment}"));
    let (arrivals, is_in_lesson) = (lab.arrivals, lab.course.place.is_some());
    drop(lab);
    let before = keeper.written.borrow().clone();
    let is_dropped = |address: &str| !address.contains('#');
    let Ok(history) = window().history() else { return };
    // Inside another page, Back belongs to that page.
    let outcome = if keeper.arrivals.get() != arrivals && address != before.0 && !is_framed() {
        history.push_state_with_url(&JsValue::from(&state), "", Some(&address))
    } else if address != before.0 || state != before.1 {
        history.replace_state_with_url(&JsValue::from(&state), "", Some(&address))
    } else {
        Ok(())
    };
    if outcome.is_err() {
        keeper.failures.set(keeper.failures.get().saturating_add(1));
        return keeper.is_stale.set(true);
    }
    if is_dropped(&address) && !is_dropped(&before.0) && is_in_lesson {
        shell.notify(
            "This lesson is too long for a link, so the address does not hold it. Share offers it as a file."
                .into(),
        );
    }
    keeper.failures.set(0);
    keeper.arrivals.set(arrivals);
    keeper.written.replace((address, state));
}
