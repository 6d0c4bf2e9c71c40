//! Keeps a link to the scenario in the address bar, and opens links and options that arrive there.

use super::Shell;
use super::browser::{listen, window};
use crate::lab::{Action, follow};
use crate::lesson::Part;
use crate::scenario::Scenario;
use gloo_timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::JsValue;
use web_sys::{Event, UrlSearchParams};

/// Milliseconds between writes. Safari throws past 100 in 30 seconds.
const INTERVAL: u32 = 320;

#[derive(Default)]
pub struct Keeper {
    /// The scenario in the address, and whether a lesson was open.
    written: RefCell<(Weak<Scenario>, bool)>,
    is_resting: Cell<bool>,
}

pub fn install(shell: Shell) {
    let search = UrlSearchParams::new_with_str(&window().location().search().unwrap_or_default());
    let option = |name: &str| search.as_ref().ok()?.get(name);
    let theme = option("theme").filter(|theme| theme == "dark" || theme == "light");
    let options = [
        theme.map(|theme| Action::Theme(Some(theme == "dark"))),
        option("embed").map(|names| Action::Embed(Part::parse_list(&names))),
        option("present").map(|_| Action::TogglePresenting),
    ];
    options.into_iter().flatten().for_each(|action| shell.dispatch(action));
    open(shell);
    listen(&window(), "hashchange", move |_: &Event| open(shell)).forget();
}

fn open(shell: Shell) {
    let hash = window().location().hash().unwrap_or_default();
    shell.address.written.take();
    match hash.trim_start_matches('#') {
        "" => shell.dispatch(Action::Notify(None)),
        fragment => match follow(fragment) {
            Ok(action) => shell.dispatch(action),
            Err(reason) => shell.notify(format!("This link could not be opened. {reason}")),
        },
    }
}

fn address_before(marks: &[char]) -> String {
    window().location().href().unwrap_or_default().split(marks).next().unwrap_or_default().to_owned()
}

/// The app's address, without options.
pub fn site() -> String {
    address_before(&['?', '#'])
}

/// Writes at once if it may, and otherwise as soon as it may.
pub fn keep(shell: Shell) {
    let (keeper, lab) = (&shell.address, shell.lab());
    let current = (Rc::downgrade(lab.scenario()), lab.place.is_some());
    let is_written =
        |written: &(Weak<Scenario>, bool)| written.0.ptr_eq(&current.0) && written.1 == current.1;
    if keeper.is_resting.get() || is_written(&keeper.written.borrow()) {
        return;
    }
    keeper.written.replace(current);
    let address =
        address_before(&['#']) + &lab.fragment().map_or(String::new(), |fragment| format!("#{fragment}"));
    window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)))
        .ok();
    keeper.is_resting.set(true);
    Timeout::new(INTERVAL, move || {
        shell.address.is_resting.set(false);
        keep(shell);
    })
    .forget();
}
