//! What the browser keeps between visits: the chosen theme, the learner's progress, and lessons of her own.
//! `docs/scenario.md` lists the keys.

use super::Shell;
use super::browser::{listen, window};
use crate::lab::{Action, DraftId, Drafting, Shelved, Showing, Studying};
use crate::lesson::{Progress, markdown_of_version_one};
use crate::scenario::parse_json;
use js_sys::{Function, Reflect};
use miniz_oxide::mz_adler32_oxide;
use serde_json::json;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Storage, StorageEvent};

const THEME: &str = "descent-lab.theme";
const PROGRESS: &str = "descent-lab.progress-3";
/// Stored progress that was no JSON, followed by a checksum.
const SET_ASIDE: &str = "descent-lab.unreadable.";
/// Followed by its id.
const SHELVED: &str = "descent-lab.shelf.";

// Earlier releases may still be open on the same site, and erase what they cannot read. So their keys are only read.
const EARLIER_PROGRESS: &str = "descent-lab.progress";
const EARLIER_DRAFTS: [&str; 2] = ["descent-lab.replaced-draft", "descent-lab.draft"];
const DRAFT_OF_VERSION_ONE: &str = "descent-lab.lesson";
/// Followed by a checksum, it marks an earlier release's draft that has been put on the shelf.
const TAKEN_OVER: &str = "descent-lab.taken-over.";

/// What was last stored, to tell when there is more to store.
#[derive(Default)]
pub struct Stored {
    progress: RefCell<Rc<Progress>>,
    shelf: RefCell<Vec<Shelved>>,
    has_warned_of_progress: Cell<bool>,
    has_warned_of_draft: Cell<bool>,
    has_asked_to_persist: Cell<bool>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn recall(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// The error is why it could not be stored.
fn remember(key: &str, value: Option<&str>) -> Result<(), &'static str> {
    let storage = storage().ok_or("its storage is blocked")?;
    match value {
        Some(value) => storage.set_item(key, value),
        None => storage.remove_item(key),
    }
    .map_err(|_| "its storage is full or blocked")
}

fn checksum(text: &str) -> u32 {
    mz_adler32_oxide(1, text.as_bytes())
}

pub fn restore(shell: Shell) {
    shell.dispatch(Action::Screen(Showing::Theme(recall(THEME).map(|theme| theme == "dark"))));
    take_over_earlier_drafts();
    let keys = storage().map(|storage| js_sys::Object::keys(&storage)).unwrap_or_default();
    for key in keys.iter().filter_map(|key| key.as_string()) {
        restore_shelved(shell, &key);
    }
    if let Some(remark) = restore_progress(shell) {
        // After the address has been opened, which would clear the notice.
        wasm_bindgen_futures::spawn_local(async move { shell.notify(remark) });
    }
    // Another tab has stored its work, which this one must not overwrite.
    listen(&window(), "storage", move |event: &StorageEvent| match event.key().as_deref() {
        Some(PROGRESS | EARLIER_PROGRESS) => drop(restore_progress(shell)),
        Some(key) => restore_shelved(shell, key),
        None => {}
    })
    .forget();
}

fn take_over_earlier_drafts() {
    let [replaced, latest] = EARLIER_DRAFTS.map(recall);
    let migrated = || markdown_of_version_one(parse_json(&recall(DRAFT_OF_VERSION_ONE)?).ok()?).ok();
    for (recency, text) in [replaced, latest.or_else(migrated)].into_iter().flatten().enumerate() {
        let id = checksum(&text);
        let mark = format!("{TAKEN_OVER}{id}");
        let entry = json!({ "id": id, "text": text, "is_draft": true, "recency": recency }).to_string();
        if !text.trim().is_empty()
            && recall(&mark).is_none()
            && remember(&format!("{SHELVED}{id}"), Some(&entry)).is_ok()
        {
            remember(&mark, Some("")).ok();
        }
    }
}

/// An entry that cannot be read is left where it is.
fn restore_shelved(shell: Shell, key: &str) {
    let Some(Ok(id)) = key.strip_prefix(SHELVED).map(str::parse::<DraftId>) else { return };
    let Ok(entry) = recall(key).map(|text| serde_json::from_str::<Shelved>(&text)).transpose() else {
        return;
    };
    let mut stored = shell.stored.shelf.borrow_mut();
    stored.retain(|known| known.id != id);
    stored.extend(entry.clone());
    drop(stored);
    shell.dispatch(Action::Write(Drafting::Recall(id, entry)));
}

/// Returns what the learner should be told, if some of it could not be read.
fn restore_progress(shell: Shell) -> Option<String> {
    let mut is_spoilt = false;
    let mut read = |key: &str| {
        let text = recall(key)?;
        let progress = parse_json(&text).and_then(Progress::from_stored).ok();
        let aside = format!("{SET_ASIDE}{}", checksum(&text));
        if progress.is_none() && recall(&aside).is_none() {
            is_spoilt = true;
            remember(&aside, Some(&text)).ok();
        }
        progress
    };
    let mut progress = read(PROGRESS).unwrap_or_default();
    if let Some(earlier) = read(EARLIER_PROGRESS) {
        progress.fill_from(earlier);
    }
    let unread = progress.unread_remark();
    shell.dispatch(Action::Course(Studying::SetProgress(Rc::new(progress))));
    shell.stored.progress.replace(shell.lab().course.progress.clone());
    let spoilt = "Progress that this browser had stored is damaged, and could not be read. A copy of it is set aside in the browser's storage.";
    is_spoilt.then(|| spoilt.into()).or(unread)
}

/// Remembers the other theme, and returns the action that switches to it.
/// Switching to the theme that the system prefers goes back to following the system.
pub fn switch_theme(shell: Shell) -> Action {
    let is_dark = !shell.lab().style().is_dark;
    let wish = (is_dark != shell.lab().surroundings.prefers_dark).then_some(is_dark);
    remember(THEME, wish.map(|is_dark| if is_dark { "dark" } else { "light" })).ok();
    Action::Screen(Showing::Theme(wish))
}

/// Without this a browser may clear the storage when it is short of room, or after a week without a visit.
fn ask_to_persist() -> Option<()> {
    let manager = Reflect::get(&window().navigator(), &"storage".into()).ok()?;
    let persist: Function = Reflect::get(&manager, &"persist".into()).ok()?.dyn_into().ok()?;
    let answer: js_sys::Promise = persist.call0(&manager).ok()?.unchecked_into();
    wasm_bindgen_futures::spawn_local(async { drop(wasm_bindgen_futures::JsFuture::from(answer).await) });
    Some(())
}

/// Stores what has changed. A failure is told once, when there is first something to lose.
pub fn keep(shell: Shell) {
    let stored = &shell.stored;
    let outcomes = [
        (
            keep_progress(shell),
            &stored.has_warned_of_progress,
            "your progress",
            "Save it as a file, under Lessons.",
        ),
        (keep_shelf(shell), &stored.has_warned_of_draft, "your lesson between visits", "Save it as a file."),
    ];
    for (outcome, has_warned, what, remedy) in outcomes {
        match outcome {
            Some(Err(reason)) if !has_warned.replace(true) => {
                shell.notify(format!("This browser cannot keep {what}, because {reason}. {remedy}"))
            }
            Some(Ok(())) if !stored.has_asked_to_persist.replace(true) => _ = ask_to_persist(),
            _ => {}
        }
    }
}

/// `None` unless there was work of the user's to store.
fn keep_progress(shell: Shell) -> Option<Result<(), &'static str>> {
    let progress = shell.lab().course.progress.clone();
    if Rc::ptr_eq(&shell.stored.progress.replace(progress.clone()), &progress) {
        return None;
    }
    let outcome = remember(PROGRESS, Some(&progress.to_json().to_string()));
    progress.has_work().then_some(outcome)
}

/// The same for the shelf.
fn keep_shelf(shell: Shell) -> Option<Result<(), &'static str>> {
    let now: Vec<Shelved> = shell.lab().authoring.shelf.to_keep().into_iter().cloned().collect();
    let before = shell.stored.shelf.replace(now.clone());
    for gone in before.iter().filter(|old| now.iter().all(|entry| entry.id != old.id)) {
        remember(&format!("{SHELVED}{}", gone.id), None).ok();
    }
    let mut of_drafts = None;
    for entry in now.iter().filter(|entry| !before.iter().any(|old| old.is_same(entry))) {
        let outcome = remember(&format!("{SHELVED}{}", entry.id), Some(&serde_json::to_string(entry).ok()?));
        if entry.is_draft {
            of_drafts = Some(of_drafts.unwrap_or(Ok(())).and(outcome));
        }
    }
    of_drafts
}
