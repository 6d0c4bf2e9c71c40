//! A worker's loop: it works in turns, and between them sends its replies and hears of new or cancelled jobs.

use super::turns::next_task;
use crate::compute::Server;
use crate::service;
use js_sys::{Date, Function, Uint8Array};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Milliseconds of work in a turn.
const TURN: f64 = 8.0;
/// Milliseconds after which a busy worker says that it is alive, though it has nothing to send.
const SILENCE: f64 = 300.0;

pub fn serve_jobs(reply: Function) -> JsValue {
    serve(service::worker(), reply)
}

pub fn serve_tables(reply: Function) -> JsValue {
    serve(service::table_reader(), reply)
}

fn send_replies(server: &RefCell<Server>, reply: &Function) {
    let message = Uint8Array::from(&server.borrow_mut().take_replies()[..]);
    reply.call1(&JsValue::NULL, &message).ok();
}

/// Returns the function that takes the page's messages.
fn serve(server: Server, reply: Function) -> JsValue {
    let (server, is_running) = (Rc::new(RefCell::new(server)), Rc::new(Cell::new(false)));
    // The first message tells the page that this worker has started.
    send_replies(&server, &reply);
    let receive = move |message: Vec<u8>| {
        server.borrow_mut().receive(&message);
        if !is_running.replace(true) {
            let (server, reply, is_running) = (server.clone(), reply.clone(), is_running.clone());
            spawn_local(async move {
                run(&server, &reply).await;
                is_running.set(false);
            });
        }
    };
    Closure::<dyn Fn(Vec<u8>)>::new(receive).into_js_value()
}

async fn run(server: &RefCell<Server>, reply: &Function) {
    let mut last_sent = Date::now();
    loop {
        let started = Date::now();
        // A clock that is set back must not make a turn last.
        while server.borrow().is_busy() && (Date::now() - started).abs() < TURN {
            server.borrow_mut().work();
        }
        if server.borrow().has_replies() || (Date::now() - last_sent).abs() > SILENCE {
            send_replies(server, reply);
            last_sent = Date::now();
        }
        if !server.borrow().is_busy() {
            return;
        }
        next_task().await;
    }
}
