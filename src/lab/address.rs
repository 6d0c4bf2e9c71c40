//! The fragment of an address: `s=…` for the scenario, and `lesson=…&step=…` for a built-in lesson's step.

use super::{Action, Lab, Place};
use crate::admit::open_link;
use crate::lesson::built_in;
use crate::scenario::{Checked, link};
use std::rc::Rc;

/// What opening `fragment` does.
pub fn follow(fragment: &str) -> Checked<Action> {
    let part = |key: &str| fragment.split('&').find(|part| part.split('=').next() == Some(key));
    let value = |key: &str| part(key)?.split('=').nth(1);
    let step = value("step").map_or(Some(1), |step| step.parse().ok());
    let place = value("lesson").zip(step).and_then(|(name, step)| Place::named(name, step));
    match (part("s").map(open_link).transpose()?.map(Rc::new), place) {
        (scenario, Some(place)) => Ok(Action::Teach(place, scenario)),
        (Some(scenario), None) => Ok(Action::Load(scenario)),
        (None, None) if value("lesson").is_some() => {
            Err("It names a lesson or a step that does not exist.".into())
        }
        (None, None) => Err("It is cut off or was edited.".into()),
    }
}

impl Lab {
    /// `None` if the scenario is too large for a link. A lesson's link carries the scenario
    /// too, so that it shows the same run even if the lesson is later rewritten.
    pub fn fragment(&self) -> Option<String> {
        let in_lesson = |place: &Place| {
            Some(format!("lesson={}&step={}&", built_in()[place.number()?].name, place.step + 1))
        };
        Some(self.place.as_ref().and_then(in_lesson).unwrap_or_default() + &link::encode(&self.scenario)?)
    }
}
