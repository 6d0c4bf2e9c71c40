//! All that touches the browser: Yew views, the frame loop, input, and the JavaScript API.

mod address;
mod api;
mod arguments;
mod backend;
mod browser;
mod crash;
mod explaining;
mod focus;
mod keys;
mod memory;
mod offline;
mod opening;
mod picture;
mod pointer;
mod saving;
mod shell;
mod steering;
mod surface;
mod views;
mod widgets;

pub use backend::{serve_jobs, serve_tables};
use shell::Shell;

pub fn start() {
    // A worker runs the same program, and waits to be told to serve.
    if !js_sys::Reflect::has(&js_sys::global(), &"document".into()).unwrap_or(false) {
        return;
    }
    crash::install();
    let shell = Shell::create();
    memory::restore(shell);
    offline::open_own_lessons(shell);
    address::install(shell);
    opening::install(shell);
    keys::install(shell);
    focus::install();
    explaining::install(shell);
    if let Some(root) = browser::element("app") {
        root.set_inner_html("");
        yew::Renderer::<views::App>::with_root_and_props(root, views::AppProps { shell }).render();
    }
    api::install(shell);
}
