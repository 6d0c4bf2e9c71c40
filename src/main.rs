fn main() {
    #[cfg(target_arch = "wasm32")]
    descent_lab::start();
    #[cfg(not(target_arch = "wasm32"))]
    eprintln!("Descent Lab runs in a browser: try ./dev serve");
}

/// A worker runs this same program. See `static/workers.js`.
#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve(reply: js_sys::Function) -> wasm_bindgen::JsValue {
    descent_lab::serve_jobs(reply)
}
