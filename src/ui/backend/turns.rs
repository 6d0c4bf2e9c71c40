//! Long work outside the frame loop, which takes turns with the page.

use crate::base::pace::{Task, as_long_as, was_waiting};
use crate::ui::browser::now;
use js_sys::{Function, Promise};
use std::cell::RefCell;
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
        if was_waiting() {
            next_news().await;
            started = now();
        } else if now() - started > TURN {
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
    let wanted = Rc::downgrade(&handle);
    spawn_local(
        async move { _ = in_turns(as_long_as(|| wanted.strong_count() > 0, work)).await.map(deliver) },
    );
    handle
}

thread_local! {
    static AWAITING_NEWS: RefCell<Vec<Function>> = RefCell::default();
}

async fn next_news() {
    let news = Promise::new(&mut |resolve, _| AWAITING_NEWS.with_borrow_mut(|all| all.push(resolve)));
    JsFuture::from(news).await.ok();
}

/// A worker has answered or failed, so work that waits for one may go on.
pub(super) fn announce_news() {
    for resolve in AWAITING_NEWS.take() {
        resolve.call0(&JsValue::NULL).ok();
    }
}

/// A message comes back at once, where a timer would be held back.
pub(super) async fn next_task() {
    let Ok(channel) = MessageChannel::new() else { return };
    let delivery = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    if channel.port2().post_message(&JsValue::NULL).is_ok() {
        JsFuture::from(delivery).await.ok();
    }
    channel.port1().close();
}
