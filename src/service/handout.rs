//! A lesson as pages to print: each step with its figures, and the answers at the end.

use super::LARGE_WORK;
use super::marking::true_value;
use super::statements::{exercise, notation, solution, theorem};
use crate::catalog::{self, lane_captions};
use crate::code::Section;
use crate::compute::{Outlet, Request};
use crate::export::{Contents, PAGE_STYLE, Page};
use crate::lesson::{Kind, Lesson, Part, Prose, Step, Task, as_source, without_paragraph};
use crate::plot::Plot;
use crate::results::{Offscreen, quoted, value_in};
use crate::scenario::Code;
use crate::typeset::{Setting, formula_markup};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The markup of one step, and of its answer.
async fn step_and_answer(lesson: &Lesson, number: usize, step: &Step) -> (String, String) {
    let solved = match step.task.as_ref().map(|task| &task.kind) {
        Some(Kind::Reach { solution, .. }) => Some(solution.clone()),
        Some(Kind::Code(code_task)) => Some(Rc::new(code_task.scenario_with(&code_task.solution))),
        _ => None,
    };
    let is_prediction = step.task.as_ref().is_some_and(Task::is_prediction);
    // As on the screen, a prediction is asked with the run ahead hidden.
    let mut before = if is_prediction {
        Offscreen::asking(&step.scenario).await
    } else {
        Offscreen::paused(&step.scenario).await
    };
    let opening_figures = figures(&mut before, step).await;
    let heading = format!("<h2>{number}. {}</h2>", line(&before, &step.heading));
    let mut page = format!(
        r#"{heading}<div class="caption">{}</div>{}"#,
        words(&before, &step.caption),
        words(&before, &step.body)
    );
    let (mut exercises, mut solutions) = (String::new(), String::new());
    let as_asked = |prose: &Prose| words(&before, prose);
    page.extend(step.theorems.iter().map(|each| theorem(lesson.number, each, true, &as_asked)));
    for each in &step.exercises {
        exercises += &exercise(lesson.number, each, &as_asked);
        solutions += &solution(lesson.number, each, &as_asked);
    }
    let typed = step.scenario.lanes.iter().rev().find_map(|lane| lane.method.code());
    if let Some(code) = typed.filter(|_| step.controls.contains(&Part::Code)) {
        page += &listing(code);
    }
    let why = |run: &Offscreen| {
        if step.why.is_empty() { String::new() } else { format!("<h4>Why</h4>{}", words(run, &step.why)) }
    };
    let Some(task) = &step.task else {
        return (page + &opening_figures + &why(&before) + &exercises, solutions);
    };

    let mut after = Offscreen::paused(solved.as_ref().unwrap_or(&step.scenario)).await;
    let mut question = format!("<h4>Task</h4>{}{}", words(&before, &task.question), choices(&before, task));
    let mut answer = heading;
    if let Kind::Code(code_task) = &task.kind {
        question += &listing(&code_task.starter);
        answer += &listing(&code_task.solution);
    }
    if let Kind::Formula(formula) = &task.kind {
        let tex = formula.understood(&formula.solution).unwrap_or_default();
        answer += &formula_markup(&tex, Setting::Displayed);
    }
    if let Kind::Prove(proof) = &task.kind {
        let lettered: Vec<(usize, char)> = proof.shuffled().into_iter().zip('A'..).collect();
        let item = |place: usize| format!("<li>{}</li>", line(&before, &proof.lines[place].words));
        let items: String = lettered.iter().map(|&(place, _)| item(place)).collect();
        question += &format!(
            r#"<p>Put the lines in order, and leave out the false ones.</p><ol type="A">{items}</ol>"#
        );
        let letter =
            |place: &usize| lettered.iter().find(|entry| entry.0 == *place).map(|entry| entry.1.to_string());
        let letters: Vec<String> = proof.solution().iter().filter_map(letter).collect();
        let items: String = proof.solution().into_iter().map(item).collect();
        answer += &format!("<p><strong>{}</strong></p><ol>{items}</ol>", letters.join(", "));
    }
    if let Kind::Choose(choices) = &task.kind {
        for (letter, choice) in ('A'..).zip(choices).filter(|(_, choice)| choice.is_right) {
            answer += &format!(
                "<p><strong>{letter}. {}</strong></p>{}",
                line(&before, &choice.label),
                words(&after, &choice.feedback)
            );
        }
    }
    if let Kind::Estimate { value, .. } = &task.kind
        && let Some(truth) = true_value(&step.scenario, value).await
    {
        answer += &format!("<p><strong>{}</strong></p>", quoted(truth));
    }
    page += &(opening_figures + &question);
    answer += &(words(&after, &task.explanation) + &figures(&mut after, step).await);
    // A prediction's derivation would give it away.
    if is_prediction {
        answer += &why(&after);
    } else {
        page += &why(&before);
    }
    (page + &exercises, answer + &solutions)
}

fn words(run: &Offscreen, prose: &Prose) -> String {
    prose.markup_with(&|expression| {
        run.with_scene(PAGE_STYLE, |scene| value_in(scene, expression)).flatten().map(quoted)
    })
}

fn line(run: &Offscreen, prose: &Prose) -> String {
    without_paragraph(&words(run, prose)).into()
}

fn listing(code: &Code) -> String {
    let (setup, step) = (code.source(Section::Setup), code.source(Section::Step));
    let text = if setup.is_empty() {
        step.to_string()
    } else {
        format!("# Once\n{setup}\n\n# In each step\n{step}")
    };
    // Indented, it is a block of code to Markdown, whatever it holds.
    Prose::of(1, &format!("    {}", text.replace('\n', "\n    "))).markup_with(&|_| None)
}

fn choices(run: &Offscreen, task: &Task) -> String {
    let Kind::Choose(choices) = &task.kind else { return String::new() };
    let items: String =
        choices.iter().map(|choice| format!("<li>{}</li>", line(run, &choice.label))).collect();
    format!(r#"<ol type="A">{items}</ol>"#)
}

async fn figures(run: &mut Offscreen, step: &Step) -> String {
    let is_shown = |plot: &Plot| {
        let part = match plot {
            Plot::Path(_) => Part::Paths,
            Plot::Progress => Part::Progress,
            Plot::Companion => Part::SecondPlot,
            _ => return true,
        };
        step.figures.is_empty() || step.figures.contains(&part)
    };
    let mut markup = String::new();
    for plot in run.with_scene(PAGE_STYLE, Plot::all).unwrap_or_default().into_iter().filter(is_shown) {
        if let Some(frame) =
            run.with_scene(PAGE_STYLE, |scene| Contents::One(plot).contour_frame(scene)).flatten()
        {
            run.map_contours(frame).await;
        }
        let page = run.with_scene(PAGE_STYLE, |scene| {
            let subject = catalog::problem_name(&scene.problem.spec);
            Page::new(plot, scene, subject, &lane_captions(scene.scenario))
        });
        markup.extend(page.flatten().map(|page| page.svg()));
    }
    format!("<figure>{markup}</figure>")
}

#[derive(Serialize, Deserialize)]
pub struct WriteHandout(#[serde(with = "as_source")] pub Rc<Lesson>);

impl Request for WriteHandout {
    const NAME: &'static str = "handout";
    type On = ();
    type Chunk = String;

    fn work(&self, (): &()) -> f64 {
        LARGE_WORK
    }

    async fn serve(self, (): (), out: Outlet<String>) {
        write_lesson(&self.0, &out).await;
    }
}

/// Each chunk is the markup of one step, or of one answer.
pub(super) async fn write_lesson(lesson: &Lesson, out: &Outlet<String>) {
    let cover = Offscreen::asking(&lesson.cover).await;
    let chapter = lesson.number.map_or(String::new(), |number| format!("{}. ", number + 1));
    let mut opening = format!(r#"<h1 class="chapter">{chapter}{}</h1>"#, line(&cover, &lesson.title));
    opening += &words(&cover, &lesson.summary);
    if !lesson.prerequisites.is_empty() {
        opening += &format!("<h4>Prerequisites</h4>{}", words(&cover, &lesson.prerequisites));
    }
    out.send(opening + &notation(lesson));
    drop(cover);
    let mut answers = vec![];
    for (index, step) in lesson.steps.iter().enumerate() {
        let (page, answer) = step_and_answer(lesson, index + 1, step).await;
        out.send(page);
        answers.extend(Some(answer).filter(|answer| !answer.is_empty()));
    }
    if let Some(first) = answers.first_mut() {
        first.insert_str(0, r#"<h1 class="answers">Answers</h1>"#);
    }
    answers.into_iter().for_each(|answer| out.send(answer));
}
