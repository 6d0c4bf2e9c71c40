//! Saving files.

use super::Shell;
use super::backend::in_turns;
use super::browser::{document, is_framed};
use super::surface::{new_canvas, paint};
use crate::catalog;
use crate::compute::Request;
use crate::compute::jobs::TraceContours;
use crate::export::{Contents, NumberTable, PAGE_STYLE, Page, json_file};
use crate::lab::{Action, SavedFile, Showing};
use crate::plot::Contours;
use crate::service::{WriteCsv, WritePython, WriteSvg};
use gloo_timers::callback::Timeout;
use gloo_timers::future::TimeoutFuture;
use js_sys::Array;
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

/// Pixels of a PNG to each pixel of the page.
const PNG_DENSITY: f64 = 3.0;

fn file_name(title: &str, extension: &str) -> String {
    let lower = title.to_ascii_lowercase();
    let words: Vec<&str> = lower
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(10)
        .collect();
    format!("{}.{extension}", if words.is_empty() { "descent-lab".into() } else { words.join("-") })
}

fn download(name: &str, address: String) -> Option<()> {
    let anchor: HtmlAnchorElement = document().create_element("a").ok()?.unchecked_into();
    anchor.set_href(&address);
    anchor.set_download(name);
    anchor.click();
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&address))).forget();
    Some(())
}

/// An address from which `text` can be saved, with the media type `kind`.
pub fn text_address(kind: &str, text: &str) -> Option<String> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Url::create_object_url_with_blob(
        &Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options).ok()?,
    )
    .ok()
}

pub fn save_text(shell: Shell, title: &str, extension: &str, kind: &str, text: &str) {
    let name = file_name(title, extension);
    text_address(kind, text).and_then(|address| download(&name, address));
    if is_framed() {
        shell.dispatch(Action::Screen(Showing::ShowSaved(SavedFile {
            name,
            picture: None,
            text: Some(text.into()),
        })));
    }
}

pub fn save_json(shell: Shell, title: &str, document: &Value) {
    save_text(shell, title, "json", "application/json", &json_file(document));
}

/// Says so if a lane's code is not finished.
fn refuses_half_typed(shell: Shell) -> bool {
    let remark = shell.lab().unfinished_code();
    remark.map(|remark| shell.notify(format!("Nothing was saved. {remark} Mend it first."))).is_some()
}

/// Waits until the curves are computed. False, with a word to the user, if the experiment changes first.
async fn has_finished(shell: Shell) -> bool {
    let scenario = shell.lab().scenario().clone();
    let is_busy = || shell.lab().engine.progress().is_some();
    let has_waited = is_busy();
    if has_waited {
        shell.notify("The file will be saved as soon as the runs are computed.".into());
    }
    // While a new problem is being solved, its step sizes are still to be derived.
    let is_same = || shell.lab().scenario().problem.is_same(&scenario.problem);
    while is_busy() && is_same() {
        TimeoutFuture::new(50).await;
    }
    if !is_same() {
        shell.notify("Nothing was saved, because the problem was changed first.".into());
    } else if shell.lab().engine.is_cut_short() {
        shell
            .notify("The computation was cancelled, so the file has only the part that is on screen.".into());
    } else if has_waited {
        shell.dispatch(Action::Notify(None));
    }
    is_same()
}

pub fn save_scenario(shell: Shell) {
    if refuses_half_typed(shell) {
        return;
    }
    let scenario = shell.lab().scenario().clone();
    save_json(shell, catalog::problem_name(&scenario.problem), &scenario.to_json());
}

async fn answer<R: Request>(shell: Shell, subject: R::On, request: R) -> Option<R::Chunk> {
    in_turns(shell.compute().answer(subject, request)).await
}

async fn save_csv(shell: Shell, what: &str, request: Option<WriteCsv>) {
    let title = format!("{} {what}", catalog::problem_name(&shell.lab().scenario().problem));
    let problem = shell.lab().engine.shown().map(|shown| shown.problem.clone());
    let csv = match problem.zip(request) {
        Some((problem, request)) => answer(shell, problem, request).await.flatten(),
        None => None,
    };
    match csv {
        Some(csv) => save_text(shell, &title, "csv", "text/csv", &csv),
        None => shell.notify("There is nothing to save yet.".into()),
    }
}

pub fn save_iterates(shell: Shell) {
    spawn_local(async move {
        if has_finished(shell).await {
            let table = shell.lab().with_scene(PAGE_STYLE, None, NumberTable::of_iterates);
            save_csv(shell, "iterates", table.map(WriteCsv::Iterates)).await;
        }
    });
}

pub fn save_data(shell: Shell) {
    spawn_local(save_csv(shell, "data", Some(WriteCsv::Data)));
}

pub fn save_python(shell: Shell) {
    if refuses_half_typed(shell) {
        return;
    }
    let asked = shell.lab().engine.shown().map(|shown| {
        (shown.problem.clone(), WritePython { scenario: shown.scenario.clone(), names: shown.names.clone() })
    });
    let Some((problem, request)) = asked else { return };
    spawn_local(async move {
        match answer(shell, problem, request).await {
            Some(Ok(script)) => save_text(shell, "experiment", "py", "text/x-python", &script),
            Some(Err(complaint)) => shell.notify(complaint),
            None => {}
        }
    });
}

#[derive(Clone, Copy)]
pub enum Picture {
    Svg,
    Png,
}

pub fn save_plots(shell: Shell, contents: Contents, picture: Picture) {
    spawn_local(async move {
        if has_finished(shell).await && save_page(shell, contents, picture).await.is_none() {
            shell.notify("That plot has nothing to show yet.".into());
        }
    });
}

async fn save_page(shell: Shell, contents: Contents, picture: Picture) -> Option<()> {
    let (problem, plane) =
        shell.lab().engine.shown().map(|shown| (shown.problem.clone(), shown.plane.clone()))?;
    let frame = shell.lab().with_scene(PAGE_STYLE, None, |scene| contents.contour_frame(scene))?;
    let contours = match frame {
        Some(frame) => answer(shell, problem.clone(), TraceContours::new(&plane, frame)).await?,
        None => Contours::default(),
    };
    let (subject, captions) = (catalog::problem_name(&problem.spec), shell.lab().lane_captions());
    let (page, title) = shell.lab().with_scene(PAGE_STYLE, Some(&contours), |scene| {
        let page = match contents {
            Contents::One(plot) => Page::new(plot, scene, subject, &captions)?,
            Contents::All => Page::slide(scene, subject, &captions),
        };
        Some((page, format!("{subject} {}", contents.title(scene))))
    })??;
    if let Picture::Svg = picture {
        save_text(shell, &title, "svg", "image/svg+xml", &answer(shell, (), WriteSvg(page)).await?);
        return Some(());
    }
    let canvas = new_canvas()?;
    canvas.set_width((page.size[0] * PNG_DENSITY) as u32);
    canvas.set_height((page.size[1] * PNG_DENSITY) as u32);
    paint(&canvas, page.size, &page.shapes)?;
    let name = file_name(&title, "png");
    if is_framed() {
        let picture = canvas.to_data_url().ok();
        shell.dispatch(Action::Screen(Showing::ShowSaved(SavedFile {
            name: name.clone(),
            picture,
            text: None,
        })));
    }
    let on_blob = Closure::once_into_js(move |blob: Option<Blob>| {
        blob.and_then(|blob| download(&name, Url::create_object_url_with_blob(&blob).ok()?));
    });
    canvas.to_blob(on_blob.unchecked_ref()).ok()
}
