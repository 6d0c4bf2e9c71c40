//! What the pickers offer, what lanes are called, and the step sizes that they start with.

mod differences;
pub mod live_labels;
mod methods;
mod names;
mod problems;
mod recipes;
mod schedules;
mod special_cases;
pub mod tuning;

pub use differences::differences;
pub use methods::{Preset, presets};
pub use names::{lane_captions, lane_names};
pub use problems::{ProblemEntry, opening, problem_entry, problem_name, problems};
pub use recipes::{Recipe, likeness};
pub use schedules::{Entry, ORDERS, STEP_RULES, order_entry, step_rule_entry};
pub use special_cases::{method_name, update_rule};

#[cfg(test)]
mod recipe_tests;
