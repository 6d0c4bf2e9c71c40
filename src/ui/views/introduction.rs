//! In the lab, one line on what is happening, which leads to the course.

use crate::catalog;
use crate::lab::{Action, Lab, Place, Studying};
use crate::lesson::built_in;
use crate::scenario::{MethodSpec, Order, ProblemSpec, Scenario};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, typeset};
use yew::prelude::*;

const OPENING_LINE: &str = "Stochastic gradient methods learn from one piece of data at a time. Here each step jumps to one line: \
    “Cyclic” takes them in turn, and “Randomized” by chance.";

fn is_opening_race(scenario: &Scenario) -> bool {
    let [first, second] = &scenario.lanes[..] else { return false };
    matches!(scenario.problem, ProblemSpec::HarmonicFrame { noise: 0.0, .. })
        && [&first.method, &second.method] == [&MethodSpec::Kaczmarz {}; 2]
        && (&first.order, &second.order) == (&Order::Cyclic {}, &Order::Uniform {})
}

pub fn introduction(shell: Shell, lab: &Lab) -> Html {
    let entry = catalog::problem_entry(&lab.scenario().problem);
    let is_opening = is_opening_race(lab.scenario());
    let line = match entry {
        _ if is_opening => OPENING_LINE.into(),
        Some(entry) => format!("{} {}", entry.summary, entry.formula),
        None => "A table of examples and their targets.".into(),
    };
    let explaining = entry
        .filter(|_| !is_opening)
        .and_then(|entry| built_in().iter().find(|each| each.name == entry.lesson));
    // Reading a lesson takes a moment, so it waits for the click.
    let (label, onclick) = match (lab.course.left_place.clone(), explaining) {
        (Some(place), _) => ("Back to the lesson", shell.on(Action::Course(Studying::Teach(place, None)))),
        (None, Some(entry)) => (
            "Read its lesson",
            shell.on_choice(|_| Action::Course(Studying::Teach(Place::start_of(entry.lesson()), None))),
        ),
        (None, None) => {
            let place =
                move || shell.lab().last_place().unwrap_or_else(|| Place::start_of(built_in()[0].lesson()));
            let label =
                if lab.course.progress.last.is_some() { "Go on with the course" } else { "Start the course" };
            (label, shell.on_choice(move |_| Action::Course(Studying::Teach(place(), None))))
        }
    };
    html! {
        <p class="introduction">
            { typeset(&line) }
            { " " }
            <button type="button" class="link" {onclick}>{ label }{ Icon::FORWARD.html() }</button>
        </p>
    }
}
