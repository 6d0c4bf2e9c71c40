//! Files and text that are chosen, dropped or pasted. Nothing leaves the browser.

use super::Shell;
use super::backend::in_turns;
use super::browser::{is_in_text_box, listen, window};
use crate::import::{Corrections, Imported, Selection};
use crate::lab::{Action, Experimenting, open_faulty_draft, open_file};
use crate::scenario::{Checked, limits};
use crate::service::reread_table;
use js_sys::Uint8Array;
use std::pin::Pin;
use std::rc::Rc;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, DragEvent, File};

pub fn install(shell: Shell) {
    listen(&window(), "paste", move |event: &ClipboardEvent| {
        let Some(data) = event.clipboard_data().filter(|_| !is_in_text_box(event)) else { return };
        match (data.get_data("text").unwrap_or_default(), data.files().and_then(|files| files.get(0))) {
            (text, _) if text.trim().contains(['\n', '\r', '{']) => {
                open_text(shell, "The pasted table", text)
            }
            (_, Some(file)) => open(shell, file),
            _ => {}
        }
    })
    .forget();
    listen(&window(), "dragover", |event: &DragEvent| event.prevent_default()).forget();
    listen(&window(), "drop", move |event: &DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            open(shell, file);
        }
    })
    .forget();
}

/// Does what `work` comes to, or says why `what` could not be used. What is on screen stays until then.
fn attempt(shell: Shell, what: String, work: Pin<Box<dyn Future<Output = Checked<Action>>>>) {
    let turn = shell.openings.get() + 1;
    shell.openings.set(turn);
    shell.notify(format!("{what} is being read…"));
    spawn_local(async move {
        match work.await {
            _ if shell.openings.get() != turn => {}
            Ok(action) => shell.dispatch(action),
            Err(reason) => shell.notify(format!("{what} could not be used. {reason}")),
        }
    });
}

pub fn open(shell: Shell, file: File) {
    let name = file.name();
    let work = async move {
        if file.size() > limits::FILE_BYTES as f64 {
            return Err("It is larger than the limit of 50 MB.".into());
        }
        if file.type_().starts_with("image/") {
            let greys =
                super::picture::greys(&file).await.ok_or("The browser could not read it as a picture.")?;
            return Ok(Action::Experiment(Experimenting::Scan(Rc::new(greys))));
        }
        let buffer =
            JsFuture::from(file.array_buffer()).await.map_err(|_| "The browser could not read it.")?;
        let (name, bytes) = (file.name(), Rc::new(Uint8Array::new(&buffer).to_vec()));
        match in_turns(open_file(&shell.compute(), &name, bytes.clone())).await {
            Err(reason) if shell.lab().screen.is_writing => open_faulty_draft(&name, &bytes).ok_or(reason),
            outcome => outcome,
        }
    };
    attempt(shell, name, Box::pin(work));
}

pub fn open_text(shell: Shell, source: &'static str, text: String) {
    attempt(
        shell,
        source.into(),
        Box::pin(
            async move { in_turns(open_file(&shell.compute(), source, Rc::new(text.into_bytes()))).await },
        ),
    );
}

pub fn reselect(shell: Shell, imported: &Imported, selection: Selection) {
    let work = Imported::new(imported.source.clone(), selection, imported.sheet.clone());
    attempt(
        shell,
        "That choice".into(),
        Box::pin(async { Ok(Action::Experiment(Experimenting::Import(Rc::new(in_turns(work).await?)))) }),
    );
}

pub fn reread(shell: Shell, corrections: Corrections, imported: Rc<Imported>) {
    let work = async move {
        Ok(Action::Experiment(Experimenting::Import(Rc::new(
            in_turns(reread_table(&shell.compute(), &imported, corrections)).await?,
        ))))
    };
    attempt(shell, "That reading".into(), Box::pin(work));
}
