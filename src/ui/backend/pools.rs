//! The page's ways to its workers.

use super::turns::announce_news;
use crate::compute::{Compute, Link, Pool};
use crate::ui::browser::window;
use gloo_timers::callback::Timeout;
use std::cell::Cell;
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;

/// Milliseconds between two checks that busy workers are alive.
const PULSE: u32 = 1000;
const MOST_WORKERS: usize = 32;

// See `static/workers.js`.
#[wasm_bindgen]
extern "C" {
    type Worker;

    #[wasm_bindgen(catch, js_name = startWorker)]
    fn start_worker(
        program: &str,
        module: JsValue,
        on_message: JsValue,
        on_failure: JsValue,
    ) -> Result<Worker, JsValue>;

    #[wasm_bindgen(method)]
    fn send(this: &Worker, message: &[u8]);

    #[wasm_bindgen(method)]
    fn end(this: &Worker);
}

/// What a pool's links share.
struct Watch {
    pool: Weak<Pool>,
    on_news: Rc<dyn Fn()>,
    is_pulse_due: Cell<bool>,
}

impl Watch {
    fn tell(&self, news: impl FnOnce(&Pool)) {
        self.pool.upgrade().as_deref().map(news);
        announce_news();
        (self.on_news)();
    }

    /// No timer runs while the workers are idle.
    fn keep_pulse(self: Rc<Self>) {
        if !self.is_pulse_due.replace(true) {
            let check = move || {
                self.is_pulse_due.set(false);
                if self.pool.upgrade().is_some_and(|pool| pool.is_busy()) {
                    self.tell(Pool::take_pulse);
                    self.keep_pulse();
                }
            };
            Timeout::new(PULSE, check).forget();
        }
    }
}

struct WorkerLink(Worker, Rc<Watch>);

impl Link for WorkerLink {
    fn send(&self, message: &[u8]) {
        self.0.send(message);
        self.1.clone().keep_pulse();
    }
}

impl Drop for WorkerLink {
    fn drop(&mut self) {
        self.0.end();
    }
}

fn pool(program: &'static str, size: usize, on_news: Rc<dyn Fn()>) -> Rc<Pool> {
    Rc::new_cyclic(|pool| {
        let watch = Rc::new(Watch { pool: pool.clone(), on_news, is_pulse_due: Cell::new(false) });
        let connect = move |number: u32| {
            let (hearing, failing) = (watch.clone(), watch.clone());
            let on_message = Closure::<dyn Fn(Vec<u8>)>::new(move |message: Vec<u8>| {
                hearing.tell(|pool| pool.receive(number, &message))
            });
            let on_failure =
                Closure::<dyn Fn()>::new(move || failing.tell(|pool| pool.report_failure(number)));
            let worker = start_worker(
                program,
                wasm_bindgen::module(),
                on_message.into_js_value(),
                on_failure.into_js_value(),
            );
            Some(Box::new(WorkerLink(worker.ok()?, watch.clone())) as Box<dyn Link>)
        };
        Pool::new(size, Box::new(connect))
    })
}

/// One worker for each spare core, and at least two. `on_news` is called when one has answered or failed.
pub fn connect(on_news: Rc<dyn Fn()>) -> Compute {
    let spare_cores = (window().navigator().hardware_concurrency() as usize).saturating_sub(1);
    let workers = pool("app", spare_cores.clamp(2, MOST_WORKERS), on_news.clone());
    Compute { workers: Some(workers), readers: Some(pool("tables", 1, on_news)) }
}
