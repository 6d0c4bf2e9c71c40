//! Each lane's pickers and step size.

use super::lane_options::{opened, options};
use super::lanes::lane_color;
use super::step_size::step_size;
use crate::catalog;
use crate::lab::{Action, Arrangement, Coding, Dialog, Edit, Lab, Pane, Showing, Unfolded};
use crate::lesson::Part;
use crate::method::definition;
use crate::scenario::{Lane, limits};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, icon_button, menu_button, slot, swatch};
use yew::prelude::*;

pub fn all(shell: Shell, lab: &Lab, arrangement: &Arrangement) -> Option<Html> {
    let names = lab.lane_names();
    let is_upright = lab.surroundings.is_upright();
    let mut lanes: Vec<usize> = (0..names.len()).filter(|&lane| lab.has_controls_for(lane)).collect();
    if lab.has_controls_in_text() {
        // The control that a goal asks for comes last, beside its Check button.
        lanes.sort_by_key(|&lane| lab.course.is_tuned_by_goal(lane));
    }
    let is_under_own_plot = arrangement.paths_across == Some(names.len())
        && lanes.len() == names.len()
        && arrangement.controlled_columns == 1
        && arrangement
            .columns
            .first()
            .is_some_and(|column| column.cells.last().is_some_and(|cell| cell.panes == [Pane::Paths]));
    let is_named = names.len() > 1
        && (is_upright
            || lab.has_controls_in_text()
            || !is_under_own_plot
            || lab.screen.open.enlarged.is_some());
    let across = if lab.surroundings.is_phone() || lab.has_controls_in_text() && !is_upright {
        1
    } else {
        arrangement.controls_across.min(lanes.len())
    };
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
    let is_always_open = lab.shows(Part::More) && !lab.shows(Part::Method);
    let is_opened = opened(lab) == Some(index);
    // Otherwise the strip has them.
    let has_options = !is_opened || lab.surroundings.is_upright();
    let head = match lab.shows(Part::Method) {
        true => Some(pickers(shell, lab, index, lane)),
        false => is_named.then(|| html! { <h2>{ swatch(index) }{ name }</h2> }),
    };
    html! {
        <section
            class="card lane-controls"
            aria-label={format!("Method {}: {name}", index + 1)}
            ~style={lane_color(lab, index)}
        >
            { slot(head) }
            { slot(lab.shows(Part::StepSize).then(|| step_size(shell, lab, index, lane))) }
            { slot(has_options.then(|| options(shell, lab, index, is_always_open || is_opened))) }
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
            aria-label="Method options"
            title="Method options"
            aria-expanded={(opened(lab) == Some(index)).to_string()}
            onclick={shell.on(Action::Screen(Showing::ToggleSettings(Unfolded::Lane(index))))}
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
            { slot(has_order.then(|| menu_button("Sampling", catalog::order_entry(&lane.order).name, open(Dialog::Orders(index))))) }
            <div class="plot-tools">
                { slot(offers_code.then(|| icon_button(Icon::CODE, "Edit as code", Some(shell.on(Action::Code(Coding::Open(index))))))) }
                { slot(lab.shows(Part::More).then_some(options)) }
                { slot(can_remove.then(|| icon_button(Icon::CLOSE, "Remove this method", Some(shell.on_edit(Edit::RemoveLane(index)))))) }
                { slot(can_add.then(|| html! {
                    <button type="button" class="quiet add-lane" aria-label="Add a method" title="Add a copy of this method" onclick={shell.on_edit(Edit::AddLane)}>
                        {"+"}<span>{"\u{a0}method"}</span>
                    </button>
                })) }
            </div>
        </div>
    }
}
