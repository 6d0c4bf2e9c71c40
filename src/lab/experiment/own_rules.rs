//! A rule that the user has typed goes with her to the next problem, for running it there is its point.

use crate::admit::admit;
use crate::catalog::Recipe;
use crate::lab::history::UndoStep;
use crate::lab::{Lab, Notice};
use crate::scenario::{Checked, Lane, Order, Scenario, limits};

impl Lab {
    /// As [`Lab::load`], with a further lane for each typed rule. A rule that cannot run there waits in the editor.
    pub(in crate::lab) fn load_with_own_rules(
        &mut self,
        mut scenario: Scenario,
        mut untuned: Vec<usize>,
    ) -> Checked {
        let in_editor = self.lane_in_editor();
        let is_own = |lane: &Lane| lane.method.code().is_some() && Recipe::of(&lane.method).is_none();
        let mut rules = vec![];
        for (index, lane) in self.scenario.lanes.iter().enumerate() {
            let settled = lane.method.code().filter(|_| is_own(lane));
            rules.extend(
                self.unsettled_code(index).or(settled).map(|code| (index, lane.clone(), code.clone())),
            );
        }
        let stand_in = Lane { label: String::new(), ..scenario.lanes[0].clone() };
        scenario.lanes.truncate(limits::LANES - rules.len());
        let first = scenario.lanes.len();
        for (_, lane, _) in &rules {
            let order =
                if let Order::Listed { .. } = lane.order { Order::default() } else { lane.order.clone() };
            let choices =
                [order, Order::default()].map(|order| Lane { order, changes: vec![], ..lane.clone() });
            let is_admitted = |choice: &Lane| {
                let lanes = [&scenario.lanes[..], std::slice::from_ref(choice)].concat();
                admit(&Scenario { lanes, ..scenario.clone() }, Some(&scenario)).is_ok()
            };
            let chosen = choices.into_iter().find(is_admitted).unwrap_or(stand_in.clone());
            untuned.push(scenario.lanes.len());
            scenario.lanes.push(chosen);
        }
        self.load(scenario, untuned)?;
        let mut sentences = vec![];
        for (lane, (old_lane, _, code)) in (first..).zip(rules) {
            if self.scenario.lanes[lane].method.code() != Some(&code) {
                self.take_code(lane, code, UndoStep::Joined);
            }
            let is_waiting = self.unsettled_code(lane).is_some();
            if is_waiting || in_editor == Some(old_lane) {
                self.code_editor.opened = Some(lane);
            }
            let state = if is_waiting {
                "cannot run here yet, and waits in the code of"
            } else {
                "has come along, in"
            };
            sentences.push(format!("Your rule {state} method {}.", lane + 1));
        }
        if !sentences.is_empty() {
            self.screen.notice = Some(Notice::undoable(sentences.join(" ")));
        }
        Ok(())
    }
}
