//! An earlier state of the experiment, whose curves stay on the plots as ghosts.

use super::{Checked, Scenario, View, limits};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::rc::Rc;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Pin(pub Rc<Scenario>);

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.is_same(&other.0)
    }
}

impl Pin {
    /// The pinned scenario, measured and timed as `view` has it.
    pub fn seen_as(&self, view: &View) -> Scenario {
        let View { quantity, against, log_x, log_y, .. } = *view;
        Scenario {
            view: View { quantity, against, log_x, log_y, ..curves_of(&self.0.view) },
            ..Scenario::clone(&self.0)
        }
    }
}

/// All of a view that decides which curve stands for a lane.
fn curves_of(view: &View) -> View {
    View { hidden: view.hidden.clone(), expectation: view.expectation, ..View::default() }
}

impl Scenario {
    pub fn pin(&mut self) -> Checked {
        let pin = Pin(Rc::new(Self { view: curves_of(&self.view), ..self.clone() }));
        if self.view.pins.contains(&pin) {
            return Err("These curves are pinned already. Change something, and compare.".into());
        }
        if self.view.pins.len() >= limits::PINS {
            return Err(format!("The limit is {} pins. Unpin them to start again.", limits::PINS));
        }
        self.view.pins.push(pin);
        Ok(())
    }
}

/// Calls `visit` with each field of a table's numbers: its name, its value in the scenario, and each pin's problem.
pub(super) fn with_shared_data(
    scenario: &mut Value,
    visit: fn(&str, &Value, &mut serde_json::Map<String, Value>),
) {
    let Some(mut pins) = scenario.pointer_mut("/view/pins").map(Value::take) else { return };
    for pin in pins.as_array_mut().into_iter().flatten() {
        let Some(Value::Object(problem)) =
            pin.get_mut("problem").filter(|problem| problem["kind"] == "table")
        else {
            continue;
        };
        for name in ["rows", "targets"] {
            scenario["problem"].get(name).inspect(|shared| visit(name, shared, problem));
        }
    }
    scenario["view"]["pins"] = pins;
}
