//! What the pickers offer.

mod methods;
mod problems;
mod recipes;
mod schedules;

pub use methods::{Preset, method_name, presets, update_rule};
pub use problems::{opening, problem_entry, problem_name, problems};
pub use recipes::Recipe;
pub use recipes::likeness;
pub use schedules::{Entry, ORDERS, STEP_RULES, order_entry, step_rule_entry};

#[cfg(test)]
mod recipe_tests;
