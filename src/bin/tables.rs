//! The readers of tables. The page loads this program when it is first given one.

fn main() {}

/// See `static/workers.js`.
#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve(reply: js_sys::Function) -> wasm_bindgen::JsValue {
    descent_lab::serve_tables(reply)
}
