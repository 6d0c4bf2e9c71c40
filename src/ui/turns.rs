//! Long work outside the frame loop, which takes turns with the page.

use super::browser::now;
use crate::base::pace::{SLICE, Task, spend};
use js_sys::Promise;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::MessageChannel;

/// Milliseconds of computing before the page may breathe.
const TURN: f64 = 12.0;

/// Computes without blocking the page.
pub async fn in_turns<T>(work: impl Future<Output = T>) -> T {
    let (mut task, mut started) = (Task::new(work), now());
    loop {
        if let Some(result) = task.resume() {
            return result;
        }
        if now() - started > TURN {
            next_task().await;
            started = now();
        }
    }
}

/// Computes until it can `deliver`, or until the handle that it returns is dropped.
pub fn while_wanted<T: 'static>(
    work: impl Future<Output = T> + 'static,
    deliver: impl FnOnce(T) + 'static,
) -> Rc<()> {
    let handle = Rc::new(());
    let (wanted, mut task) = (Rc::downgrade(&handle), Task::new(work));
    spawn_local(in_turns(async move {
        while wanted.strong_count() > 0 {
            if let Some(result) = task.resume() {
                return deliver(result);
            }
            spend(SLICE).await;
        }
    }));
    handle
}

/// A message comes back at once, where a timer would be held back.
async fn next_task() {
    let Ok(channel) = MessageChannel::new() else { return };
    let delivery = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    if channel.port2().post_message(&JsValue::NULL).is_ok() {
        JsFuture::from(delivery).await.ok();
    }
    channel.port1().close();
}
