//! Grouped lists in which each entry has a line of explanation and its formula, or its reason for being off.

use super::lane_options::code_button;
use crate::catalog;
use crate::lab::search::Hit;
use crate::lab::{Action, Edit, Experimenting, Lab};
use crate::method::{order_refusal, step_refusal};
use crate::scenario::{Lane, Scenario};
use crate::ui::Shell;
use crate::ui::widgets::{slot, thumbnail, typeset};
use std::rc::Rc;
use yew::prelude::*;

struct Entry<'a> {
    group: &'a str,
    name: &'a str,
    summary: &'a str,
    formula: &'a str,
    refusal: Option<String>,
    picture: Option<Html>,
    action: Action,
}

fn picker<'a>(shell: Shell, current: &str, entries: impl Iterator<Item = Entry<'a>>) -> Html {
    let entries: Vec<Entry> = entries.collect();
    let entry = |entry: &Entry| {
        html! {
            <button
                type="button"
                class="entry"
                disabled={entry.refusal.is_some()}
                autofocus={entry.name == current}
                aria-current={(entry.name == current).then_some("true")}
                onclick={shell.on(entry.action.clone())}
            >
                { slot(entry.picture.clone()) }
                <strong>{ entry.name }</strong>
                <span class="hint">{ entry.refusal.as_deref().unwrap_or(entry.summary) }</span>
                if entry.refusal.is_none() && !entry.formula.is_empty() {
                    <span class="formula">{ typeset(entry.formula) }</span>
                }
            </button>
        }
    };
    let group = |entries: &[Entry]| {
        html! {
            <>
                if !entries[0].group.is_empty() { <h3>{ entries[0].group }</h3> }
                <div class="entries">{ for entries.iter().map(entry) }</div>
            </>
        }
    };
    html! { <div class="picker">{ for entries.chunk_by(|a, b| a.group == b.group).map(group) }</div> }
}

pub fn hits(shell: Shell, hits: &[Hit]) -> Html {
    let entries = hits.iter().map(|hit| Entry {
        group: hit.group,
        name: &hit.name,
        summary: &hit.summary,
        formula: "",
        refusal: hit.refusal.clone(),
        picture: None,
        action: hit.action.clone(),
    });
    picker(shell, "", entries)
}

pub fn problems(shell: Shell, scenario: &Scenario) -> Html {
    let entries = catalog::problems().iter().enumerate().map(|(place, entry)| Entry {
        group: &entry.group,
        name: &entry.name,
        summary: &entry.summary,
        formula: &entry.formula,
        refusal: None,
        picture: Some(thumbnail(
            shell,
            Rc::new(entry.scene.scenario.clone()),
            entry.scene.derived_lanes.clone(),
        )),
        action: Action::Experiment(Experimenting::ChooseProblem(place)),
    });
    picker(shell, catalog::problem_name(&scenario.problem), entries)
}

pub fn methods(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Html {
    let outline = lab.scenario().problem.outline();
    let entries = catalog::presets().iter().map(|preset| {
        let (name, summary, formula) = preset.wording(&outline);
        let action = Action::Edit(Edit::Method(index, preset));
        Entry {
            group: preset.group,
            name,
            summary,
            formula,
            refusal: preset.refusal(&outline),
            picture: None,
            action,
        }
    });
    let name = catalog::method_name(lane, &outline);
    let offer = |button| {
        html! {
            <div class="row">
                { button }
                <span class="hint">{ format!("{name}, in a few lines of Python that you can change.") }</span>
            </div>
        }
    };
    html! { <>{ slot(code_button(shell, lab, index, lane).map(offer)) }{ picker(shell, name, entries) }</> }
}

fn ungrouped<T>(entry: &catalog::Entry<T>, refusal: Option<&'static str>, edit: Edit) -> Entry<'static> {
    Entry {
        group: "",
        name: entry.name,
        summary: entry.summary,
        formula: entry.formula,
        refusal: refusal.map(String::from),
        picture: None,
        action: Action::Edit(edit),
    }
}

pub fn orders(shell: Shell, scenario: &Scenario, index: usize, lane: &Lane) -> Html {
    let outline = scenario.problem.outline();
    let entries = catalog::ORDERS.iter().map(|entry| {
        let order = (entry.make)(&outline);
        ungrouped(entry, order_refusal(&order, &lane.method, &outline), Edit::Order(index, order))
    });
    picker(shell, catalog::order_entry(&lane.order).name, entries)
}

pub fn step_rules(shell: Shell, scenario: &Scenario, index: usize, lane: &Lane) -> Html {
    let outline = scenario.problem.outline();
    let entries = catalog::STEP_RULES.iter().map(|entry| {
        let rule = (entry.make)(&outline);
        ungrouped(entry, step_refusal(&rule, &lane.method, &outline), Edit::StepRule(index, rule))
    });
    picker(shell, catalog::step_rule_entry(&lane.step).name, entries)
}
