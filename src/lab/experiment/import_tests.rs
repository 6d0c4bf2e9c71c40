//! What importing does to the experiment.

use super::Edit;
use crate::base::pace::finish;
use crate::import::{Imported, Purpose, Selection};
use crate::lab::tests::{after, new_lab};
use crate::lab::{Action, Experimenting, Lab};
use crate::scenario::Group;
use crate::scenario::MethodSpec;
use crate::testing::{assert_close, opened};
use std::rc::Rc;

fn importing(text: &str) -> Lab {
    after(new_lab(), [opened(text.as_bytes()).unwrap()])
}

fn reselected(lab: Lab, change: &dyn Fn(&Imported) -> Selection) -> Lab {
    let old = lab.setup.imported.clone().unwrap();
    let new = finish(Imported::new(String::new(), change(&old), old.sheet.clone())).unwrap();
    after(lab, [Action::Experiment(Experimenting::Import(Rc::new(new)))])
}

fn optimum(lab: &Lab) -> Vec<f64> {
    lab.engine.shown().unwrap().problem.optimum.points[0].clone()
}

#[test]
fn equations_are_solved_as_written() {
    let lab = importing(include_str!("../../../tests/inputs/tables/equations.txt"));
    let lab = reselected(lab, &|old| old.selection.with_purpose(&old.sheet, Purpose::Equations));
    assert_close(&optimum(&lab), &[1.0, 2.0], 1e-13);
    assert!(lab.scenario.lanes.iter().all(|lane| lane.method == MethodSpec::Kaczmarz {}));
}

#[test]
fn rare_positives_get_the_textbook_fit() {
    // With one 0/1 feature, the fit is each group's own log-odds.
    let group = |name: &str, yes: usize, no: usize| {
        format!("{name},1\n").repeat(yes) + &format!("{name},0\n").repeat(no)
    };
    let lab = importing(&format!("group,ill\n{}{}", group("a", 2, 198), group("b", 6, 4)));
    assert_eq!(lab.scenario.problem.outline().l2, 0.0);
    assert_close(&optimum(&lab), &[(2.0_f64 / 198.0).ln(), (6.0_f64 / 4.0 * 99.0).ln()], 1e-9);
}

#[test]
fn classes_that_can_be_parted_get_a_penalty_until_they_cannot() {
    let lab = importing("a,b,fit\n1,3,no\n2,1,no\n2.5,4,no\n5,2,yes\n7,3.5,yes\n");
    assert_eq!(
        (lab.scenario.problem.outline().l2, lab.setup.imported.as_ref().unwrap().added_penalty.get()),
        (0.01, Some(0.01))
    );
    assert_eq!(optimum(&lab).len(), 3);
    assert_eq!(
        reselected(lab, &|old| old.selection.with_feature_toggled(0)).scenario.problem.outline().l2,
        0.0
    );
}

#[test]
fn another_choice_of_columns_keeps_what_the_user_set() {
    let set = |group, field, value| Action::Edit(Edit::Set { group, field, value });
    let changes =
        [set(Group::Problem, "l2", 0.3), set(Group::Run, "steps", 77.0), set(Group::Step(0), "size", 0.0123)];
    let lab = after(importing("a,b,t\n1,30,2\n2,10,3.5\n2.5,40,1\n5,20,9\n"), changes);
    let derived = lab.scenario.lanes[1].step.size();
    let lab = reselected(lab, &|old| old.selection.with_feature_toggled(0));
    let lab = reselected(lab, &|old| Selection { is_standardised: false, ..old.selection.clone() });
    let scenario = &lab.scenario;
    assert_eq!(
        (scenario.problem.outline().l2, scenario.steps(), scenario.lanes[0].step.size()),
        (0.3, 77, 0.0123)
    );
    assert!(scenario.lanes[1].step.size() < derived / 50.0);
}

#[test]
fn undo_lets_go_of_old_files_and_keeps_the_last() {
    let small = importing("a,b\n1,2\n2,3\n3,5\n").setup.imported.unwrap();
    let (mut lab, mut files) = (new_lab(), vec![]);
    for _ in 0..6 {
        let mut sheet =
            finish(crate::import::Sheet::read(small.sheet.file.clone(), Default::default())).unwrap();
        sheet.file = Rc::new(vec![0; 46_000_000]);
        files.push(Rc::downgrade(&sheet.file));
        let imported = finish(Imported::new(String::new(), small.selection.clone(), Rc::new(sheet))).unwrap();
        lab = after(lab, [Action::Experiment(Experimenting::Import(Rc::new(imported)))]);
    }
    // Two fit in Undo's 100 MB, beside the one on screen.
    assert_eq!(
        files.iter().map(|file| file.strong_count() > 0).collect::<Vec<_>>(),
        [false, false, false, true, true, true]
    );
}
