//! A lane's options: the commonest first, and the rare ones folded.

use super::knobs::rare_switch;
use super::lanes::lane_color;
use crate::base::typed_number::{Expected, read_number};
use crate::catalog;
use crate::lab::{Action, Coding, Dialog, Edit, Lab, Mode, Showing, Unfolded};
use crate::lesson::Part;
use crate::method::{StepKind, definition};
use crate::scenario::{Group, Lane, Order, Scenario};
use crate::ui::Shell;
use crate::ui::widgets::{TextBox, button, menu_button, setting_controls, slot, swatch, typeset};
use yew::prelude::*;

const RARE: [&str; 6] = ["dropout", "hold", "cap", "offset", "epsilon", "grow"];

/// The lane whose options its button has opened.
pub fn opened(lab: &Lab) -> Option<usize> {
    let Some(Unfolded::Lane(lane)) = lab.screen.unfolded else { return None };
    (lane < lab.scenario().lanes.len() && lab.shows(Part::More) && lab.shows(Part::Method)).then_some(lane)
}

/// Across the whole bench, where they take the least height from the plots.
pub fn strip(shell: Shell, lab: &Lab) -> Option<Html> {
    let index = opened(lab)?;
    Some(html! {
        <section class="card knobs lane-options" aria-label={format!("Options of method {}", index + 1)} ~style={lane_color(lab, index)}>
            { swatch(index) }
            { options(shell, lab, index, true) }
        </section>
    })
}

/// All of them if they are unfolded, and otherwise those that a lesson step singles out.
pub fn options(shell: Shell, lab: &Lab, index: usize, is_unfolded: bool) -> Html {
    let scenario = lab.scenario();
    let (lane, outline) = (&scenario.lanes[index], scenario.problem.outline());
    let has_step = definition(&lane.method).step_kind != StepKind::Unused;
    let applies = |field: &str| match field {
        "size" => false,
        "nesterov" => lane.method.momentum() > 0.0,
        "penalty" => outline.regulariser.l1 > 0.0 && definition(&lane.method).has_prox,
        "dropout" => outline.dimension() > 1 && definition(&lane.method).takes_dropout,
        _ => true,
    };
    let is_rare = |field: &str| RARE.contains(&field) && !lab.singles_out(field);
    let controls = |groups: &[Group], is_wanted: &dyn Fn(&str) -> bool| -> Html {
        let groups = groups.iter().filter(|&&group| has_step || group != Group::Step(index));
        groups
            .map(|&group| {
                setting_controls(shell, scenario, group, &|field| applies(field) && is_wanted(field))
            })
            .collect()
    };
    let is_common = |field: &str| lab.singles_out(field) || is_unfolded && !is_rare(field);
    let mut copy = Scenario::clone(scenario);
    let has_rare = Group::of_lane(index).into_iter().any(|group| {
        group.settings(&mut copy).iter().any(|setting| applies(setting.field) && is_rare(setting.field))
    });
    let rule = || {
        let open = shell.on(Action::Screen(Showing::Open(Some(Dialog::StepRules(index)))));
        html! { <div class="field">{ "schedule" }{ menu_button("Schedule", catalog::step_rule_entry(&lane.step).name, open) }</div> }
    };
    let can_remove = scenario.lanes.len() > 1 && (lab.mode() == Mode::Lab || lab.shows(Part::Method));
    let rest = || {
        html! {
            <>
                { slot(listed_rows(shell, index, &lane.order)) }
                { name_box(shell, lab, index) }
                <p class="formula">{ typeset(catalog::update_rule(lane, &outline)) }</p>
                { slot(code_button(shell, lab, index, lane)) }
                { slot(can_remove.then(|| button("Remove this method", shell.on_edit(Edit::RemoveLane(index))))) }
                { slot(has_rare.then(|| rare_switch(shell, lab))) }
                { slot(lab.screen.shows_rare_settings.then(|| controls(&Group::of_lane(index), &is_rare))) }
            </>
        }
    };
    html! {
        <div class="more">
            { controls(&[Group::Method(index)], &is_common) }
            { slot((is_unfolded && has_step).then(rule)) }
            { controls(&[Group::Step(index), Group::Lane(index)], &is_common) }
            { slot(is_unfolded.then(rest)) }
        </div>
    }
}

/// Emptied, it gives the lane its automatic name again.
fn name_box(shell: Shell, lab: &Lab, index: usize) -> Html {
    let label = &lab.scenario().lanes[index].label;
    let text = if label.is_empty() { lab.lane_names().swap_remove(index) } else { label.clone() };
    let on_commit = shell.on_choice(move |name| Action::Edit(Edit::Rename(index, name)));
    html! { <label class="field">{ "label" }<TextBox label="Label" class="lane-name" {text} {on_commit} /></label> }
}

pub fn code_button(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Option<Html> {
    (definition(&lane.method).has_code_form && lab.lane_with_code_shown().is_none())
        .then(|| button("Edit as code", shell.on(Action::Code(Coding::Open(index)))))
}

fn listed_rows(shell: Shell, lane: usize, order: &Order) -> Option<Html> {
    let Order::Listed { indices } = order else { return None };
    let on_commit = move |text: String| {
        let row = |word: &str| {
            let row = read_number(word, Expected::Whole).ok()?;
            (row.fract() == 0.0 && row >= 0.0).then_some(row as u32)
        };
        match text.split([',', ';', ' ']).filter(|word| !word.is_empty()).map(row).collect() {
            Some(indices) => shell.dispatch(Action::Edit(Edit::Order(lane, Order::Listed { indices }))),
            None => shell.notify("The examples must be whole numbers from 0 up, such as 2, 0, 1.".into()),
        }
    };
    let text = indices.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
    Some(
        html! { <label class="field wide">{ "examples" }<TextBox label="examples" {text} {on_commit} /></label> },
    )
}
