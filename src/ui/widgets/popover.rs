//! A button with a small panel that drops from it.

use super::{Icon, slot};
use crate::lab::{Action, Lab, Menu, Showing};
use crate::ui::Shell;
use yew::prelude::*;

pub enum Opener {
    Text(&'static str),
    Icon(Icon, &'static str),
}

pub fn popover(shell: Shell, lab: &Lab, menu: Menu, opener: Opener, content: &dyn Fn() -> Html) -> Html {
    let is_open = lab.screen.open.menu == Some(menu);
    let (expanded, onclick) =
        (is_open.to_string(), shell.on(Action::Screen(Showing::Menu((!is_open).then_some(menu)))));
    let button = match opener {
        Opener::Text(label) => {
            html! { <button type="button" class="menu" aria-expanded={expanded} {onclick}>{ label }</button> }
        }
        Opener::Icon(icon, label) => html! {
            <button
                type="button"
                class="plain"
                aria-label={label}
                title={label}
                aria-expanded={expanded}
                {onclick}
            >
                { icon.html() }
            </button>
        },
    };
    html! {
        <div class="popover-anchor">
            { button }
            { slot(is_open.then(|| html! { <div class="popover">{content()}</div> })) }
        </div>
    }
}
