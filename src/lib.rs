//! Descent Lab, a browser laboratory for stochastic gradient methods.
//!
//! `docs/architecture.md` describes the modules and the flow of data between them.

// Only the wasm build has the interface, so only that build can tell what is unused.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod admit;
mod base;
// The claims need the crate's private items, so they are compiled into it.
mod catalog;
#[cfg(test)]
#[path = "../tests/claims/mod.rs"]
mod claims;
mod code;
mod compute;
mod export;
mod import;
mod lab;
mod lesson;
mod method;
mod plot;
mod problem;
mod results;
mod run;
mod scenario;
mod service;
#[cfg(test)]
mod testing;
mod theory;
mod typeset;
#[cfg(target_arch = "wasm32")]
mod ui;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use ui::{serve_jobs, serve_tables, start};

/// Computes a scenario as `descentLab.run` does, from JSON to JSON.
///
/// # Errors
///
/// A sentence that names the field at fault and what it accepts.
pub fn run(scenario: &str) -> Result<String, String> {
    let scenario = admit::open_text(scenario)?;
    let report = base::pace::finish(async {
        let problem = std::rc::Rc::new(problem::Problem::build(&scenario.problem).await);
        service::report(&compute::Compute::default(), &scenario, &problem).await
    });
    serde_json::to_string(&report).map_err(|error| error.to_string())
}
