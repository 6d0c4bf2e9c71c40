//! The control that suits a setting of the scenario.

use super::{Slider, Track, choice_select};
use crate::lab::{Action, Edit, Group};
use crate::scenario::{Scenario, Setting, Slot};
use crate::ui::Shell;
use yew::prelude::*;

fn setting_control(shell: Shell, group: Group, setting: &Setting) -> Html {
    let (label, field, value) = (setting.label, setting.field, setting.value());
    let edit = move |value: f64| Edit::Set { group, field, value };
    match &setting.slot {
        Slot::Flag(is_on) => html! {
            <label key={field} class="field">
                <input type="checkbox" checked={**is_on} onchange={shell.on_edit(edit(1.0 - value))} />{label}
            </label>
        },
        Slot::Choice(choice) => {
            let on_choose =
                Callback::from(move |place: usize| shell.dispatch(Action::Edit(edit(place as f64))));
            html! { <label key={field} class="field">{label}{choice_select(label, &**choice, &|_| true, on_choose)}</label> }
        }
        slot => {
            let (span, is_logarithmic, is_whole) =
                (setting.span, setting.logarithmic, matches!(slot, Slot::Count(_)));
            let track = Track {
                span,
                is_logarithmic,
                is_whole,
                starts_at_zero: is_logarithmic && !is_whole && setting.accepts_zero(),
            };
            html! { <Slider key={field} {shell} {label} {value} {track} {edit} /> }
        }
    }
}

/// Controls for those of a group's settings whose fields are wanted.
pub fn setting_controls(
    shell: Shell,
    scenario: &Scenario,
    group: Group,
    is_wanted: &dyn Fn(usize, &str) -> bool,
) -> Html {
    let mut scenario = scenario.clone();
    let settings = group.settings(&mut scenario);
    let wanted = settings.iter().enumerate().filter(|(place, setting)| is_wanted(*place, setting.field));
    wanted.map(|(_, setting)| setting_control(shell, group, setting)).collect()
}
