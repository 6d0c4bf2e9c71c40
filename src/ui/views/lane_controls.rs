//! Each lane's pickers, step size and folded options.

use super::lanes::lane_color;
use super::step_size::step_size;
use crate::base::typed_number::{Expected, read_number};
use crate::catalog;
use crate::lab::{Action, Arrangement, Coding, Dialog, Edit, Lab, Mode, Pane, Showing};
use crate::lesson::Part;
use crate::method::{StepKind, definition};
use crate::scenario::Group;
use crate::scenario::{Lane, Order, limits};
use crate::ui::Shell;
use crate::ui::widgets::{
    Icon, TextBox, button, icon_button, menu_button, setting_controls, slot, swatch, typeset,
};
use yew::prelude::*;

pub fn all(shell: Shell, lab: &Lab, arrangement: &Arrangement) -> Option<Html> {
    let names = lab.lane_names();
    let is_upright = lab.surroundings.is_upright();
    let lanes: Vec<usize> = (0..names.len()).filter(|&lane| lab.has_controls_for(lane)).collect();
    let is_under_own_plot = arrangement.paths_across == Some(names.len())
        && lanes.len() == names.len()
        && arrangement.controlled_columns == 1
        && arrangement
            .columns
            .first()
            .is_some_and(|column| column.cells.last().is_some_and(|cell| cell.panes == [Pane::Paths]));
    let is_named =
        names.len() > 1 && (is_upright || !is_under_own_plot || lab.screen.open.enlarged.is_some());
    let across = if lab.surroundings.is_phone() { 1 } else { arrangement.controls_across.min(lanes.len()) };
    let each = |&lane: &usize| controls(shell, lab, lane, &names[lane], is_named);
    lab.has_lane_controls().then(|| {
        html! {
            <div class="lanes" ~style={format!("--across:{across}")}>{ for lanes.iter().map(each) }</div>
        }
    })
}

fn controls(shell: Shell, lab: &Lab, index: usize, name: &str, is_named: bool) -> Html {
    let lane = &lab.scenario().lanes[index];
    // With no picker beside it there is no button for the lane's options, so they stay open.
    let is_unfolded = lab.shows(Part::More) && (lab.screen.shows_lane_settings || !lab.shows(Part::Method));
    let head = match lab.shows(Part::Method) {
        true => Some(pickers(shell, lab, index, lane)),
        false => is_named.then(|| html! { <h2>{ swatch(index) }{ name }</h2> }),
    };
    html! {
        <section
            class="card lane-controls"
            aria-label={format!("Lane {}: {name}", index + 1)}
            ~style={lane_color(lab, index)}
        >
            { slot(head) }
            { slot(lab.shows(Part::StepSize).then(|| step_size(shell, lab, index, lane))) }
            { options(shell, lab, index, lane, is_unfolded) }
        </section>
    }
}

fn pickers(shell: Shell, lab: &Lab, index: usize, lane: &Lane) -> Html {
    let (outline, lanes) = (lab.scenario().problem.outline(), lab.scenario().lanes.len());
    let open = |dialog| shell.on(Action::Screen(Showing::Open(Some(dialog))));
    let has_order = definition(&lane.method).samples() && outline.loss.is_some();
    let can_add = index + 1 == lanes && lanes < limits::LANES;
    let options = html! {
        <button
            type="button"
            class="plain"
            aria-label="Lane options"
            title="Lane options"
            aria-expanded={lab.screen.shows_lane_settings.to_string()}
            onclick={shell.on(Action::Screen(Showing::ToggleLaneSettings))}
        >
            { Icon::SLIDERS.html() }
        </button>
    };
    // Otherwise these are among the options.
    let offers_code = lane.method.code().is_some()
        && lab.lane_in_editor() != Some(index)
        && lab.lane_with_code_shown().is_none();
    let can_remove = lanes > 1 && !lab.shows(Part::More);
    html! {
        <div class="pickers">
            { swatch(index) }
            { menu_button("Method", catalog::method_name(lane, &outline), open(Dialog::Methods(index))) }
            { slot(has_order.then(|| menu_button("Order", catalog::order_entry(&lane.order).name, open(Dialog::Orders(index))))) }
            <div class="plot-tools">
                { slot(offers_code.then(|| icon_button(Icon::CODE, "Edit as code", Some(shell.on(Action::Code(Coding::Open(index))))))) }
                { slot(lab.shows(Part::More).then_some(options)) }
                { slot(can_remove.then(|| icon_button(Icon::CLOSE, "Remove this lane", Some(shell.on_edit(Edit::RemoveLane(index)))))) }
                { slot(can_add.then(|| html! {
                    <button type="button" class="quiet add-lane" aria-label="Add a lane" title="Add a copy of this lane" onclick={shell.on_edit(Edit::AddLane)}>
                        {"+"}<span>{"\u{a0}lane"}</span>
                    </button>
                })) }
            </div>
        </div>
    }
}

/// All of them if they are unfolded, and otherwise those that a lesson step singles out.
fn options(shell: Shell, lab: &Lab, index: usize, lane: &Lane, is_unfolded: bool) -> Html {
    let scenario = lab.scenario();
    let outline = scenario.problem.outline();
    let has_step = definition(&lane.method).step_kind != StepKind::Unused;
    let is_wanted = |field: &str| {
        let applies = match field {
            "size" => false,
            "nesterov" => lane.method.momentum() > 0.0,
            "penalty" => !outline.regulariser.is_zero() && definition(&lane.method).has_prox,
            "dropout" => outline.dimension() > 1 && definition(&lane.method).takes_dropout,
            _ => true,
        };
        applies && (is_unfolded || lab.singles_out(field))
    };
    let rule = || {
        let name = catalog::step_rule_entry(&lane.step).name;
        html! {
            <div class="field">
                { "step rule" }
                { menu_button("Step rule", name, shell.on(Action::Screen(Showing::Open(Some(Dialog::StepRules(index)))))) }
            </div>
        }
    };
    let can_remove = scenario.lanes.len() > 1 && (lab.mode() == Mode::Lab || lab.shows(Part::Method));
    let rest = || {
        html! {
            <>
                { slot(listed_rows(shell, index, &lane.order)) }
                { slot(code_button(shell, lab, index, lane)) }
                { slot(can_remove.then(|| button("Remove this lane", shell.on_edit(Edit::RemoveLane(index))))) }
                <p class="formula">{ typeset(catalog::update_rule(lane, &outline)) }</p>
            </>
        }
    };
    let groups = Group::of_lane(index).into_iter().filter(|&group| has_step || group != Group::Step(index));
    html! {
        <div class="more">
            { slot((is_unfolded && has_step).then(rule)) }
            <>{ for groups.map(|group| setting_controls(shell, scenario, group, &is_wanted)) }</>
            { slot(is_unfolded.then(rest)) }
        </div>
    }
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
            None => shell.notify("The rows must be whole numbers from 0 up, such as 2, 0, 1.".into()),
        }
    };
    let text = indices.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
    Some(html! { <label class="field wide">{ "rows" }<TextBox label="rows" {text} {on_commit} /></label> })
}
