//! Buttons and icons.

use yew::prelude::*;

/// The outline of an icon on a 16 × 16 grid.
#[derive(Clone, Copy)]
pub struct Icon(&'static str);

impl Icon {
    pub const PLAY: Self = Self("M4.5 2.5v11l9-5.5z");
    pub const PAUSE: Self = Self("M4 3h2v10H4zM10 3h2v10h-2z");
    pub const RESTART: Self = Self("M3.5 3v10M13 3v10L6 8z");
    pub const BACK: Self = Self("M10 3L5 8l5 5-5-5z");
    pub const FORWARD: Self = Self("M6 3l5 5-5 5 5-5z");
    pub const UP: Self = Self("M3 10l5-5 5 5-5-5z");
    pub const END: Self = Self("M12.5 3v10M3 3v10l7-5z");
    pub const CLOSE: Self = Self("M4 4l8 8M12 4l-8 8");
    pub const PLUS: Self = Self("M8 3v10M3 8h10");
    pub const MINUS: Self = Self("M3 8h10");
    pub const FIT: Self = Self("M8 2v3M8 11v3M2 8h3M11 8h3M8 7.6v.8");
    pub const ENLARGE: Self = Self("M3 6V3M3 3h3M10 3h3M13 3v3M13 10v3M13 13h-3M6 13H3M3 13v-3");
    pub const SHRINK: Self = Self("M3 6h3M6 6V3M10 3v3M10 6h3M13 10h-3M10 10v3M6 13v-3M6 10H3");
    pub const MORE: Self = Self("M3 7.5a.5.5 0 1 0 .01 0M8 7.5a.5.5 0 1 0 .01 0M13 7.5a.5.5 0 1 0 .01 0");
    pub const SLIDERS: Self =
        Self("M2.5 5h11M2.5 11h11M6 3.9a1.1 1.1 0 1 0 .01 0M10 9.9a1.1 1.1 0 1 0 .01 0");
    pub const CODE: Self = Self("M5.5 4.5L2 8M2 8l3.5 3.5M10.5 4.5L14 8M14 8l-3.5 3.5");
    pub const BOOK: Self = Self("M3 4h.1M3 8h.1M3 12h.1M6 4h7M6 8h7M6 12h7");
    pub const REDO: Self =
        Self("M10 3l3 3M13 6l-3 3M13 6H6M6 6L3.8 7M3.8 7L3 9.5M3 9.5l.8 2.5M3.8 12L6 13M6 13h3");
    pub const UNDO: Self =
        Self("M6 3L3 6M3 6l3 3M3 6h7M10 6l2.2 1M12.2 7l.8 2.5M13 9.5l-.8 2.5M12.2 12L10 13M10 13H7");

    pub fn html(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={self.0} /></svg> }
    }
}

/// Yew matches children from the last, so one that came and went would rebuild all before it,
/// and they would lose the focus. This holds its place.
pub fn slot(content: Option<Html>) -> Html {
    content.unwrap_or_default()
}

type Click = Callback<MouseEvent>;

pub fn button(label: &str, onclick: Click) -> Html {
    html! { <button type="button" {onclick}>{ label }</button> }
}

/// Disabled if it has nothing to do.
pub fn icon_button(icon: Icon, label: &str, onclick: Option<Click>) -> Html {
    let label = AttrValue::from(label.to_owned());
    html! {
        <button
            type="button"
            class="plain"
            aria-label={&label}
            title={&label}
            disabled={onclick.is_none()}
            {onclick}
        >
            { icon.html() }
        </button>
    }
}

/// Opens a picker. `purpose` says what `current` is a value of.
pub fn menu_button(purpose: &str, current: &str, onclick: Click) -> Html {
    html! {
        <button
            type="button"
            class="menu"
            aria-haspopup="dialog"
            aria-label={format!("{purpose}: {current}")}
            {onclick}
        >
            <span>{ current }</span>
        </button>
    }
}

pub fn toggle(label: &str, is_on: bool, onclick: Click) -> Html {
    html! {
        <button type="button" class="toggle" aria-pressed={is_on.to_string()} {onclick}>{ label }</button>
    }
}

pub fn swatch(lane: usize) -> Html {
    html! { <span class={format!("swatch swatch-{lane}")} aria-hidden="true" /> }
}
