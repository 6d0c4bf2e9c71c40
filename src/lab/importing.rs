//! What an imported table does to the experiment.

use super::Lab;
use crate::base::number::rounded;
use crate::import::{Imported, Purpose};
use crate::problem::Attainment;
use crate::scenario::{Lane, MethodSpec, Order, ProblemSpec, Scenario, StepRule, TableStart, VERSION, View};
use std::rc::Rc;

fn usual_steps(problem: &ProblemSpec) -> u64 {
    (20 * problem.outline().rows as u64).clamp(200, 200_000)
}

fn is_system(imported: &Imported) -> bool {
    imported.selection.purpose == Purpose::Equations
}

fn first_scenario(imported: &Imported, seed: u32) -> Scenario {
    let lane = |method, order| Lane::new(method, StepRule::constant(1.0), order);
    let lanes = if is_system(imported) {
        vec![lane(MethodSpec::Kaczmarz {}, Order::Cyclic {}), lane(MethodSpec::Kaczmarz {}, Order::default())]
    } else {
        vec![
            lane(MethodSpec::SGD, Order::default()),
            lane(MethodSpec::Saga { table: TableStart::Start }, Order::default()),
        ]
    };
    let problem = imported.problem.clone();
    Scenario {
        version: VERSION,
        start: problem.default_start(seed),
        start_spread: 0.0,
        steps: usual_steps(&problem),
        passes: None,
        seed,
        runs: 1,
        lanes,
        view: View::default(),
        problem,
    }
}

/// The experiment as the user has set it up, on another choice from the same file.
fn carried_over(scenario: &Scenario, old: &Imported, new: &Imported) -> Scenario {
    let mut next = Scenario { problem: new.problem.clone(), ..scenario.clone() };
    if let (ProblemSpec::Table(was), ProblemSpec::Table(table)) = (&scenario.problem, &mut next.problem) {
        table.l2 = if old.added_penalty.get() == Some(was.l2) { 0.0 } else { was.l2 };
        (table.l1, table.intercept) = (was.l1, was.intercept);
        (table.hidden, table.activation) = (was.hidden.clone(), was.activation);
    }
    if scenario.steps == usual_steps(&scenario.problem) {
        next.steps = usual_steps(&next.problem);
    }
    next.start = next.problem.default_start(next.seed);
    (next.view.window, next.view.slice) = (None, None);
    next
}

impl Lab {
    pub(super) fn import(&mut self, imported: Rc<Imported>) {
        let is_same_task = |old: &Rc<Imported>| {
            Rc::ptr_eq(&old.sheet.file, &imported.sheet.file) && is_system(old) == is_system(&imported)
        };
        let is_kept = self.imported.clone().filter(is_same_task).is_some_and(|old| {
            let own_sizes = self.own_sizes.clone();
            let untuned = self.lanes_with_derived_sizes();
            let is_loaded = self.load(carried_over(&self.scenario, &old, &imported), untuned);
            self.own_sizes = own_sizes;
            is_loaded
        });
        let refusal = self
            .screen
            .notice
            .clone()
            .filter(|_| !is_kept && self.imported.as_ref().is_some_and(is_same_task));
        if is_kept || self.load_with_own_rules(first_scenario(&imported, self.scenario.seed), vec![0, 1]) {
            if let Some(refusal) = refusal {
                self.screen.say(Some(format!("The lanes and settings start afresh. {}", refusal.text)));
            }
            self.needs_minimiser = matches!(imported.selection.purpose, Purpose::Classes(_));
            (self.imported, self.place) = (Some(imported), None);
        }
    }

    /// A table starts at λ = 0, which is the textbook's fit. Once that is known not to exist, it gets a small λ.
    pub(super) fn penalise_if_unbounded(&mut self) {
        let Some(problem) = self.engine.solved(&self.scenario.problem).filter(|_| self.needs_minimiser)
        else {
            return;
        };
        self.needs_minimiser = false;
        if let (Some(imported), Attainment::Never) = (&self.imported, problem.optimum.attainment)
            && let ProblemSpec::Table(table) = &mut Rc::make_mut(&mut self.scenario).problem
        {
            table.l2 = rounded(1.0 / table.rows.len() as f64, 1).min(0.01);
            imported.added_penalty.set(Some(table.l2));
        }
    }
}
