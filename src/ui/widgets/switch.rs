//! A checkbox with a line on what it does, or on why it cannot.

use super::slot;
use crate::lab::Action;
use crate::ui::Shell;
use yew::prelude::*;

pub struct Switch {
    pub name: &'static str,
    pub summary: &'static str,
    pub is_on: bool,
    /// Why it cannot be switched on.
    pub refusal: Option<String>,
    pub action: Action,
}

impl Switch {
    pub fn html(self, shell: Shell) -> Html {
        let disabled = self.refusal.is_some() && !self.is_on;
        let line = self.refusal.unwrap_or(self.summary.into());
        html! {
            <label class="switch">
                <input type="checkbox" checked={self.is_on} {disabled} onchange={shell.on(self.action)} />
                <span>{ self.name }</span>
                { slot((!line.is_empty()).then(|| html! { <span class="hint">{line}</span> })) }
            </label>
        }
    }
}
