//! The pane beside the plots: a step close up, the theory, one step of a proof, or an imported table.

use super::lanes::lane_color;
use super::{import_panel, proof_panel, step_panel, theory_panel};
use crate::lab::{Action, Experimenting, Lab, ViewChange};
use crate::lesson::Part;
use crate::scenario::Panel;
use crate::ui::Shell;
use crate::ui::widgets::{Icon, icon_button, select, slot};
use yew::prelude::*;

pub fn close_button(shell: Shell, lab: &Lab) -> Html {
    let onclick = match lab.scenario().view.panel {
        _ if lab.course.place.is_some() && !lab.shows(Part::Extras) => return Html::default(),
        Panel::None => shell.on(Action::Experiment(Experimenting::CloseImport)),
        _ => shell.on_view(ViewChange::Panel(Panel::None)),
    };
    icon_button(Icon::CLOSE, "Close the panel", Some(onclick))
}

pub fn body(shell: Shell, lab: &Lab) -> Html {
    let view = &lab.scenario().view;
    let content = match view.panel {
        Panel::None => {
            lab.setup.imported.as_ref().map(|imported| import_panel::import_panel(shell, lab, imported))
        }
        Panel::Step => step_panel::step_panel(shell, lab),
        Panel::Theory => theory_panel::theory_panel(shell, lab),
        Panel::Proof => proof_panel::proof_panel(shell, lab),
    };
    let names: Vec<_> = lab.lane_names().into_iter().map(|name| (name, true)).collect();
    let has_choice = names.len() > 1 && view.panel != Panel::None;
    html! {
        <div class="panel" tabindex="0" ~style={lane_color(lab, view.focus)}>
            { slot(has_choice.then(|| select("Method shown", names, view.focus, shell.on_view_choice(ViewChange::Focus)))) }
            { slot(content) }
        </div>
    }
}
