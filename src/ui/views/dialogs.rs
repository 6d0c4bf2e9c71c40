//! Which dialog is open, and the list of keys.

use super::{
    contents, course_pages, glossary, help, import_panel, notice, pickers, sharing, shelf, solution,
};
use crate::lab::{Action, Dialog, Lab, Showing};
use crate::ui::Shell;
use crate::ui::keys::KEYS;
use crate::ui::widgets::{Modal, slot};
use yew::prelude::*;

pub fn dialog(shell: Shell, lab: &Lab) -> Option<Html> {
    let scenario = lab.scenario();
    let lane = |index: usize| scenario.lanes.get(index);
    let (title, content) = match lab.screen.open.dialog? {
        Dialog::Problems => ("Problem", pickers::problems(shell, scenario)),
        Dialog::Methods(index) => ("Method", pickers::methods(shell, lab, index, lane(index)?)),
        Dialog::Orders(index) => ("Sampling", pickers::orders(shell, scenario, index, lane(index)?)),
        Dialog::StepRules(index) => ("Schedule", pickers::step_rules(shell, scenario, index, lane(index)?)),
        Dialog::Data => ("Your own data", import_panel::bring_data(shell, lab)),
        Dialog::Lessons => ("Lessons", contents::contents(shell, lab)),
        Dialog::Drafts => ("Your lessons", shelf::drafts(shell, lab)),
        Dialog::Offline => ("Save for offline", shelf::offline_contents(shell, lab, lab.lesson_at_hand()?)),
        Dialog::Theorems => ("Theorems", course_pages::theorems(shell, lab)),
        Dialog::Printing => ("Print the course", course_pages::printing(shell)),
        Dialog::Score => ("Your score", course_pages::score(shell, lab)),
        Dialog::Paper(_) => return None,
        Dialog::Share => ("Share", sharing::share(shell, lab)),
        Dialog::Export => ("Export", sharing::export(shell, lab)),
        Dialog::Saved => ("Your file", sharing::saved(shell, lab.screen.saved.as_ref()?)),
        Dialog::BlockedLink => ("The link", sharing::blocked_link(shell, &lab.screen.blocked_link)),
        Dialog::Glossary => ("Glossary", glossary::list(shell, lab)),
        Dialog::Help => ("Help", help::help(shell, lab)),
        Dialog::Solution => ("The solution in numbers", solution::solution(lab)),
        Dialog::Keys => ("Keys", keys()),
    };
    let is_taking_away = matches!(lab.screen.open.dialog, Some(Dialog::Share | Dialog::Export));
    let warning = lab
        .unfinished_code()
        .filter(|_| is_taking_away)
        .map(|remark| html! { <p class="caution">{ remark }</p> });
    Some(html! {
        <Modal key={title} {title} on_close={shell.on(Action::Screen(Showing::Open(None)))}>
            { notice(shell, lab) }
            { slot(warning) }
            { content }
        </Modal>
    })
}

fn keys() -> Html {
    html! {
        <dl class="keys">
            { for KEYS.iter().map(|&(keys, effect)| html! { <><dt>{keys}</dt><dd>{effect}</dd></> }) }
        </dl>
    }
}
