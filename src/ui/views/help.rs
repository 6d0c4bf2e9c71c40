//! Help: one search, and the manual.

use super::{glossary, pickers};
use crate::lab::search::Query;
use crate::lab::{Action, Dialog, Lab, Showing};
use crate::lesson::manual::PAGES;
use crate::ui::Shell;
use crate::ui::browser::{element, target_of};
use crate::ui::widgets::{button, slot, toggle};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn help(shell: Shell, lab: &Lab) -> Html {
    let oninput = shell.on_choice(|event: InputEvent| {
        Action::Screen(Showing::Search(event.target_unchecked_into::<HtmlInputElement>().value()))
    });
    let (page, heading) = lab.screen.manual_place.clone();
    let is_searching = !lab.screen.query.trim().is_empty();
    let tab = |(number, each): (usize, &crate::lesson::manual::Page)| {
        toggle(
            each.title,
            !is_searching && number == page,
            shell.on(Action::Screen(Showing::Manual(number, String::new()))),
        )
    };
    let open = |dialog| shell.on(Action::Screen(Showing::Open(Some(dialog))));
    html! {
        <div class="help">
            <input
                key={format!("{page} {heading}")}
                type="search"
                aria-label="Search"
                placeholder="Search lessons, problems, methods, terms and the manual"
                maxlength="200"
                autofocus={!lab.surroundings.has_touch}
                {oninput}
            />
            <nav key="pages" class="row" aria-label="Manual">
                <>{ for PAGES.iter().enumerate().map(tab) }</>
                { button("Glossary", open(Dialog::Glossary)) }
                { button("Keys", open(Dialog::Keys)) }
            </nav>
            <div key="page" class="help-page" tabindex="0" role="region" aria-label="Page">
                if is_searching { { results(shell, lab) } } else { <Manual {shell} {page} {heading} /> }
            </div>
        </div>
    }
}

fn results(shell: Shell, lab: &Lab) -> Html {
    let query = Query::new(&lab.screen.query);
    let (mut hits, terms) = (lab.search(&query), query.terms());
    let count = hits.len() + terms.len();
    let in_manual = hits.split_off(hits.iter().take_while(|hit| hit.group != "Manual").count());
    let list = || html! { <><h3>{ "Terms" }</h3>{ glossary::articles(lab, &terms) }</> };
    html! {
        <>
            <p role="status" class={(count > 0).then_some("unseen")}>
                { if count == 0 { "Nothing was found. Try fewer words.".into() } else { format!("{count} found") } }
            </p>
            { pickers::hits(shell, &hits) }
            { slot((!terms.is_empty()).then(list)) }
            { pickers::hits(shell, &in_manual) }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct ManualProps {
    shell: Shell,
    page: usize,
    heading: String,
}

#[function_component]
fn Manual(&ManualProps { shell, page, ref heading }: &ManualProps) -> Html {
    use_effect_with((page, heading.clone()), |(_, heading)| {
        element(&format!("help-{heading}"))
            .or_else(|| element("manual"))
            .inspect(|place| place.scroll_into_view());
    });
    let follow = move |event: MouseEvent| {
        let link = target_of(&event)?.closest("[data-page]").ok()??;
        let place = Showing::Manual(
            link.get_attribute("data-page")?.parse().ok()?,
            link.get_attribute("data-heading")?,
        );
        shell.dispatch(Action::Screen(place));
        Some(())
    };
    let markup = PAGES.get(page).map(|page| format!("<div>{}</div>", page.markup())).unwrap_or_default();
    html! {
        <div id="manual" class="prose manual" onclick={move |event| _ = follow(event)}>
            { Html::from_html_unchecked(markup.into()) }
        </div>
    }
}
