//! The control that suits a setting of the scenario.

use super::{Slider, Track, choice_select, term};
use crate::lab::{Action, Edit};
use crate::lesson::glossary;
use crate::scenario::Group;
use crate::scenario::{Scenario, Setting, Slot};
use crate::ui::Shell;
use yew::prelude::*;

fn glossary_key(field: &'static str) -> Option<&'static str> {
    let key = match field {
        "count" => "n",
        "features" => "row",
        "passes" => "pass",
        "exponent" | "offset" | "hold" | "cap" => "step-rule",
        "length" | "grow" | "inner" => "epoch",
        "penalty" => "prox",
        "constraint.radius" | "constraint.lower" | "constraint.upper" => "constraint",
        "hidden[0]" => "network",
        field => field,
    };
    glossary::term(key).map(|term| term.key)
}

fn setting_control(shell: Shell, group: Group, setting: &Setting) -> Html {
    let (label, field, value) = (setting.label, setting.field, setting.value());
    let edit = move |value: f64| Edit::Set { group, field, value };
    let caption = glossary_key(field).map_or(label.into(), |key| term(key, label.into()));
    match &setting.slot {
        Slot::Flag(is_on) => html! {
            <div key={field} class="field">
                <input
                    type="checkbox"
                    aria-label={label}
                    checked={**is_on}
                    onchange={shell.on_edit(edit(1.0 - value))}
                />
                { caption }
            </div>
        },
        Slot::Choice(choice) => {
            let on_choose =
                Callback::from(move |place: usize| shell.dispatch(Action::Edit(edit(place as f64))));
            html! {
                <div key={field} class="field">
                    { caption }
                    { choice_select(label, &**choice, &|_| true, on_choose) }
                </div>
            }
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
            html! { <Slider key={field} {shell} {label} caption={caption.clone()} {value} {track} {edit} /> }
        }
    }
}

/// Controls for those of a group's settings whose fields are wanted.
pub fn setting_controls(
    shell: Shell,
    scenario: &Scenario,
    group: Group,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Html {
    let mut scenario = scenario.clone();
    let settings = group.settings(&mut scenario);
    let wanted = settings.iter().filter(|setting| is_wanted(setting.field));
    wanted.map(|setting| setting_control(shell, group, setting)).collect()
}
