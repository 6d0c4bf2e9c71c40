//! The course by unit, with the learner's progress, and the ways to lessons of one's own.

use super::course_pages::{open, save_progress};
use crate::lab::{Action, Dialog, Drafting, Lab, Place, Studying};
use crate::lesson::{Lesson, Progress, Tally};
use crate::ui::Shell;
use crate::ui::widgets::{Icon, button, file_input, prose_line, slot, thumbnail, toggle};
use std::collections::BTreeMap;
use std::rc::Rc;
use yew::prelude::*;

pub fn contents(shell: Shell, lab: &Lab) -> Html {
    let progress = lab.course.review.as_ref().map_or(&*lab.course.progress, |review| &review.progress);
    let unit = |name: String, lessons: Vec<&Rc<Lesson>>| {
        html! {
            <>
                <h3>{ name }</h3>
                <div class="entries">
                    { for lessons.into_iter().map(|lesson| entry(shell, lab, progress, lesson)) }
                </div>
            </>
        }
    };
    let route = lab.course.route();
    let units = route.chunk_by(|a, b| a.unit == b.unit);
    let own: Vec<_> = lab.authoring.shelf.lessons().collect();
    html! {
        <div class="picker contents">
            { if lab.course.review.is_some() { review(shell, lab) } else { way_on(shell, lab) } }
            { pages(shell, lab) }
            { slot((!own.is_empty()).then(|| unit("Your lessons".into(), own.clone()))) }
            { for units.map(|entries| unit(entries[0].unit.into(), entries.iter().map(|entry| entry.lesson()).collect())) }
        </div>
    }
}

fn pages(shell: Shell, lab: &Lab) -> Html {
    let is_short = lab.course.progress.follows_short_path;
    let path = |label, short| {
        toggle(label, is_short == short, shell.on(Action::Course(Studying::FollowShortPath(short))))
    };
    let remark = "For a reader who has one week. Next goes through these lessons alone, and links lead to what they use from the others.";
    html! {
        <div class="row contents-actions contents-pages">
            { path("All lessons", false) }
            { path("Short path", true) }
            { button("Theorems", open(shell, Dialog::Theorems)) }
            { button("Glossary", open(shell, Dialog::Glossary)) }
            { button("Print", open(shell, Dialog::Printing)) }
            { button("Score", open(shell, Dialog::Score)) }
            { slot(is_short.then(|| html! { <p class="hint">{ remark }</p> })) }
        </div>
    }
}

fn way_on(shell: Shell, lab: &Lab) -> Html {
    let (label, place) = match lab.last_place() {
        Some(place) => ("Go on with", place),
        None => ("Begin with", Place::start_of(lab.course.route()[0].lesson())),
    };
    let label = html! {
        <span class="onward">{ label }{ " “" }{ prose_line(&place.lesson.title) }{ "”" }</span>
    };
    let has_progress = lab.course.progress.last.is_some();
    html! {
        <div class="row contents-actions">
            <button
                type="button"
                class="primary"
                autofocus=true
                onclick={shell.on(Action::Course(Studying::Teach(place, None)))}
            >
                { label }
                { Icon::FORWARD.html() }
            </button>
            <span class="hint">{ slot(has_progress.then(|| score(lab, &lab.course.progress).into())) }</span>
            { slot(has_progress.then(|| save_progress(shell))) }
            { file_input(shell, "Open a lesson or progress", ".md,.markdown,.txt,.json") }
            { button("Write a lesson", shell.on(Action::Write(Drafting::Open))) }
        </div>
    }
}

fn score(lab: &Lab, progress: &Progress) -> String {
    // Two drafts of one title share their records.
    let own: BTreeMap<_, _> = lab.authoring.shelf.lessons().map(|lesson| (lesson.key(), lesson)).collect();
    let lessons = crate::lesson::built_in().iter().map(|entry| entry.lesson()).chain(own.into_values());
    let Tally { answered, tasks, right, .. } = lessons.map(|lesson| progress.tally(lesson)).sum();
    format!("{answered} of {tasks} tasks answered, {right} right.")
}

fn review(shell: Shell, lab: &Lab) -> Html {
    let Some(review) = &lab.course.review else { return Html::default() };
    let status = if lab.course.is_marking() {
        "Its answers are being checked again…".into()
    } else {
        format!("Checked again: {}", score(lab, &review.progress))
    };
    let absent: Vec<&str> = review
        .progress
        .progress
        .keys()
        .filter(|key| lab.lesson_by_key(key).is_none())
        .map(|key| key.trim_start_matches("own: "))
        .collect();
    html! {
        <div class="row contents-actions review">
            <p role="status">
                <strong>{ &review.source }</strong>
                { " " }
                { status }
                { slot((!absent.is_empty()).then(|| format!(" Not checked, until the lesson's file is opened: {:.300}.", absent.join("; ")).into())) }
            </p>
            <button
                type="button"
                class="primary"
                onclick={shell.on(Action::Course(Studying::ProposeAdoption))}
            >
                { "Make it my progress" }
            </button>
            { file_input(shell, "Open another", ".md,.markdown,.txt,.json") }
            { button("Put it away", shell.on(Action::Course(Studying::CloseReview))) }
        </div>
    }
}

fn entry(shell: Shell, lab: &Lab, progress: &Progress, lesson: &Rc<Lesson>) -> Html {
    let (key, tally) = (lesson.key(), progress.tally(lesson));
    let is_open = lab.course.place.as_ref().is_some_and(|place| Rc::ptr_eq(&place.lesson, lesson));
    let mark = |step: &crate::lesson::Step| {
        let record = progress.record(&key, &step.record);
        let class = match record.map(|record| &record.verdict) {
            Some(Some(verdict)) if verdict.is_right => "right",
            Some(Some(_)) => "wrong",
            Some(None) => "passed",
            None => "",
        };
        html! { <i {class} /> }
    };
    let status = match (tally.visited, tally.tasks) {
        (0, _) => format!("{} steps", lesson.steps.len()),
        (visited, 0) => format!("{visited} of {} steps", lesson.steps.len()),
        (_, tasks) => format!("{} of {tasks} tasks right", tally.right),
    };
    let number = lesson.number.map(|number| format!("{}. ", number + 1));
    // A lesson that was left halfway opens at its first unread step.
    let unread = lesson.steps.iter().position(|step| !lab.course.progress.has_visited(&key, step));
    let place = Place { lesson: lesson.clone(), step: unread.unwrap_or(0) };
    html! {
        <button
            type="button"
            class="entry"
            aria-current={is_open.then_some("true")}
            onclick={shell.on(Action::Course(Studying::Teach(place, None)))}
        >
            { thumbnail(shell, lesson.cover.clone(), vec![]) }
            <strong>{ number.unwrap_or_default() }{ prose_line(&lesson.title) }</strong>
            <span class="hint summary">
                { slot((!lesson.summary.is_empty()).then(|| prose_line(&lesson.summary.as_words()))) }
            </span>
            <span class="hint tally">
                <span class="dots" aria-hidden="true">{ for lesson.steps.iter().take(12).map(mark) }</span>
                { status }
            </span>
        </button>
    }
}
