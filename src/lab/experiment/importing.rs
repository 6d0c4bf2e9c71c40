//! What an imported table does to the experiment.

use crate::base::number::rounded;
use crate::import::{Imported, Purpose};
use crate::lab::Lab;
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
        step_limit: Some(usual_steps(&problem)),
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
        (table.degree, table.constraint, table.holdout) = (was.degree, was.constraint, was.holdout);
        (table.hidden, table.activation) = (was.hidden.clone(), was.activation);
    }
    if scenario.step_limit == Some(usual_steps(&scenario.problem)) {
        next.step_limit = Some(usual_steps(&next.problem));
    }
    next.start = next.problem.default_start(next.seed);
    (next.view.window, next.view.slice) = (None, None);
    next
}

impl Lab {
    pub(in crate::lab) fn import(&mut self, imported: Rc<Imported>) {
        let is_same_task = |old: &Rc<Imported>| {
            Rc::ptr_eq(&old.sheet.file, &imported.sheet.file) && is_system(old) == is_system(&imported)
        };
        let is_size_own = self.setup.is_size_own;
        let carried = self.setup.imported.clone().filter(is_same_task).map(|old| {
            self.load(
                carried_over(&self.scenario, &old, &imported),
                self.setup.lanes_with_derived_sizes(&self.scenario),
            )
        });
        if carried == Some(Ok(())) {
            self.setup.is_size_own = is_size_own;
        } else if self.load_with_own_rules(first_scenario(&imported, self.scenario.seed), vec![0, 1]).is_err()
        {
            return;
        }
        if let Some(Err(refusal)) = carried {
            self.screen.say(Some(format!("The methods and settings start afresh. {refusal}")));
        }
        self.setup.needs_minimiser = matches!(imported.selection.purpose, Purpose::Classes(_));
        self.setup.imported = Some(imported);
        self.course.place = None;
    }

    /// A table starts at λ = 0, which is the textbook's fit. Once that is known not to exist, it gets a small λ.
    pub(in crate::lab) fn penalise_if_unbounded(&mut self) {
        let Some(problem) = self.engine.solved(&self.scenario.problem).filter(|_| self.setup.needs_minimiser)
        else {
            return;
        };
        self.setup.needs_minimiser = false;
        if let (Some(imported), Attainment::Never) = (&self.setup.imported, problem.optimum.attainment)
            && let ProblemSpec::Table(table) = &mut Rc::make_mut(&mut self.scenario).problem
        {
            table.l2 = rounded(1.0 / table.rows.len() as f64, 1).min(0.01);
            imported.added_penalty.set(Some(table.l2));
        }
    }
}
