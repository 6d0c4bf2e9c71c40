//! Keeps a link to the scenario in the address bar, and opens links that arrive there.

use super::Shell;
use super::browser::{listen, window};
use crate::admit::open_link;
use crate::lab::Action;
use crate::scenario::{Scenario, link};
use gloo_timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::JsValue;
use web_sys::Event;

/// Milliseconds between writes. Safari throws past 100 in 30 seconds.
const INTERVAL: u32 = 320;

#[derive(Default)]
pub struct Keeper {
    written: RefCell<Weak<Scenario>>,
    is_resting: Cell<bool>,
}

pub fn install(shell: Shell) {
    follow(shell);
    listen(&window(), "hashchange", move |_: &Event| follow(shell)).forget();
}

fn follow(shell: Shell) {
    let hash = window().location().hash().unwrap_or_default();
    shell.address.written.take();
    match hash.trim_start_matches('#') {
        "" => {}
        fragment => match open_link(fragment) {
            Ok(scenario) => shell.dispatch(Action::Load(Rc::new(scenario))),
            Err(reason) => shell.notify(format!("This link could not be opened. {reason}")),
        },
    }
}

/// The page's address without its fragment.
pub fn page() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().to_owned()
}

/// Writes at once if it may, and otherwise as soon as it may.
pub fn keep(shell: Shell) {
    let (keeper, scenario) = (&shell.address, shell.lab().scenario().clone());
    if keeper.is_resting.get() || keeper.written.borrow().as_ptr() == Rc::as_ptr(&scenario) {
        return;
    }
    keeper.written.replace(Rc::downgrade(&scenario));
    let address = link::encode(&scenario).map_or_else(page, |fragment| format!("{}#{fragment}", page()));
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
