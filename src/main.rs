fn main() {
    #[cfg(target_arch = "wasm32")]
    descent_lab::start();
    #[cfg(not(target_arch = "wasm32"))]
    eprintln!("Descent Lab runs in a browser: try ./dev serve");
}
