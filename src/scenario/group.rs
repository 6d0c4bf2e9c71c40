//! The parts of a scenario that have settings.

use super::{Change, Scenario, Setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Run,
    Problem,
    Method(usize),
    Step(usize),
    Lane(usize),
    /// A lane, and one of its changes of step size.
    Change(usize, usize),
}

impl Group {
    pub fn of_lane(lane: usize) -> [Self; 3] {
        [Self::Step(lane), Self::Method(lane), Self::Lane(lane)]
    }

    pub fn settings(self, scenario: &mut Scenario) -> Vec<Setting<'_>> {
        let dimension = scenario.start.len();
        let settings = match self {
            Self::Run => Some(scenario.settings()),
            Self::Problem => Some(scenario.problem.settings()),
            Self::Method(lane) => scenario.lanes.get_mut(lane).map(|lane| lane.method.settings()),
            Self::Step(lane) => scenario.lanes.get_mut(lane).map(|lane| lane.step.settings()),
            Self::Lane(lane) => scenario.lanes.get_mut(lane).map(|lane| lane.settings(dimension)),
            Self::Change(lane, change) => scenario
                .lanes
                .get_mut(lane)
                .and_then(|lane| lane.changes.get_mut(change))
                .map(Change::settings),
        };
        settings.unwrap_or_default()
    }
}
