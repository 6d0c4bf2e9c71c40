//! The pages behind the contents: the index of theorems, printing, and the score.

use super::statements::heading;
use crate::lab::{Action, Dialog, Lab, Paper, Place, Showing, Studying};
use crate::lesson::{BuiltIn, Lesson, Tally, units};
use crate::ui::widgets::{button, prose_line, slot};
use crate::ui::{Shell, saving};
use std::rc::Rc;
use yew::prelude::*;

pub fn open(shell: Shell, dialog: Dialog) -> Callback<MouseEvent> {
    shell.on(Action::Screen(Showing::Open(Some(dialog))))
}

pub fn save_progress(shell: Shell) -> Html {
    let save = Callback::from(move |_| {
        let progress = shell.lab().course.progress.to_json();
        saving::save_json(shell, "Descent Lab progress", &progress);
    });
    button("Save progress", save)
}

pub fn theorems(shell: Shell, lab: &Lab) -> Html {
    let group = |name: &str, lessons: Vec<&Rc<Lesson>>| {
        let mut entries = vec![];
        for lesson in lessons {
            for (step, theorem) in lesson.theorems() {
                let onclick =
                    shell.on(Action::Course(Studying::ShowTheorem(Place { lesson: lesson.clone(), step })));
                entries.push(html! {
                    <button type="button" class="entry" {onclick}>
                        <strong>{ heading("Theorem", lesson.number, theorem.ordinal, &theorem.title) }</strong>
                        <span class="hint">
                            { if theorem.proof.is_empty() { "Quoted in “" } else { "Proved in “" } }
                            { prose_line(&lesson.title) }
                            { "”" }
                        </span>
                    </button>
                });
            }
        }
        slot(
            (!entries.is_empty())
                .then(|| html! { <><h3>{ name }</h3><div class="entries">{ for entries }</div></> }),
        )
    };
    html! {
        <div class="picker">
            { group("Your lessons", lab.authoring.shelf.lessons().collect()) }
            { for units().map(|unit| group(unit[0].unit, unit.iter().map(BuiltIn::lesson).collect())) }
        </div>
    }
}

pub fn printing(shell: Shell) -> Html {
    let sheet = |(unit, lessons): (usize, &[BuiltIn])| {
        let name = format!("{}. {}", unit + 1, lessons[0].unit);
        let print = |label: &'static str, has_solutions| {
            let onclick = open(shell, Dialog::Paper(Paper::Sheet { unit, has_solutions }));
            html! { <button type="button" aria-label={format!("{name}: {label}")} {onclick}>{ label }</button> }
        };
        html! { <li><span>{ &name }</span>{ print("Questions", false) }{ print("With solutions", true) }</li> }
    };
    html! {
        <div class="form narrow">
            <h3>{ "Problem sheets" }</h3>
            <ul class="exports">{ for units().enumerate().map(sheet) }</ul>
            <h3>{ "The book" }</h3>
            <p class="hint">{ "Every lesson with its figures, proofs and answers, an index of theorems and the glossary. Drawing it takes a minute or so." }</p>
            <div class="row">{ button("The whole course", open(shell, Dialog::Paper(Paper::Book))) }</div>
        </div>
    }
}

/// Of the open lesson if it is the user's own, and otherwise of the course or its short path.
pub fn score(shell: Shell, lab: &Lab) -> Html {
    let progress = &lab.course.progress;
    let rows: Vec<(String, Tally)> =
        match lab.course.place.as_ref().filter(|place| place.lesson.number.is_none()) {
            Some(place) => vec![(place.lesson.title.text(), progress.tally(&place.lesson))],
            None => {
                let of_unit = |unit: &[&BuiltIn]| {
                    (unit[0].unit.into(), unit.iter().map(|entry| progress.tally(entry.lesson())).sum())
                };
                lab.course.route().chunk_by(|one, next| one.unit == next.unit).map(of_unit).collect()
            }
        };
    let is_own = lab.course.place.as_ref().is_some_and(|place| place.lesson.number.is_none());
    let scope = if progress.follows_short_path && !is_own { " on the short path" } else { "" };
    let total: Tally = rows.iter().map(|(_, tally)| *tally).sum();
    let row = |(name, tally): &(String, Tally)| {
        html! {
            <tr><th scope="row">{ name }</th><td>{ tally.tasks }</td><td>{ tally.answered }</td><td>{ tally.right }</td></tr>
        }
    };
    html! {
        <div class="form narrow">
            <p class="score" role="status">{ format!("{} of {} tasks right{scope}", total.right, total.tasks) }</p>
            <table class="numbers">
                <tr><td />{ for ["Tasks", "Answered", "Right"].map(|name| html! { <th scope="col">{name}</th> }) }</tr>
                <>{ for rows.iter().map(row) }</>
            </table>
            <p class="hint">{ "This browser keeps your answers. Save them as a file to hand in, or to go on elsewhere." }</p>
            <div class="row">{ save_progress(shell) }{ button("All lessons", open(shell, Dialog::Lessons)) }</div>
        </div>
    }
}
