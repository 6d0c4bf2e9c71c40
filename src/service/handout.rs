//! A lesson as pages to print: each step with its figures, and the answers at the end.

use super::LARGE_WORK;
use super::marking::true_value;
use crate::catalog::{self, lane_captions};
use crate::code::Section;
use crate::compute::{Outlet, Request};
use crate::export::{Contents, PAGE_STYLE, Page};
use crate::lesson::{Kind, Lesson, Part, Prose, Step, Task, as_source, without_paragraph};
use crate::plot::Plot;
use crate::results::{Offscreen, quoted, value_in};
use crate::scenario::Code;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The markup of one step, and of its answer.
async fn step_and_answer(number: usize, step: &Step) -> (String, String) {
    let solution = match step.task.as_ref().map(|task| &task.kind) {
        Some(Kind::Reach { solution, .. }) => Some(solution.clone()),
        Some(Kind::Code(exercise)) => Some(Rc::new(exercise.scenario_with(&exercise.solution))),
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
    let typed = step.scenario.lanes.iter().rev().find_map(|lane| lane.method.code());
    if let Some(code) = typed.filter(|_| step.controls.contains(&Part::Code)) {
        page += &listing(code);
    }
    let why = |run: &Offscreen| {
        if step.why.is_empty() { String::new() } else { format!("<h4>Why</h4>{}", words(run, &step.why)) }
    };
    let Some(task) = &step.task else { return (page + &opening_figures + &why(&before), String::new()) };

    let mut after = Offscreen::paused(solution.as_ref().unwrap_or(&step.scenario)).await;
    let mut question = format!("<h4>Task</h4>{}{}", words(&before, &task.question), choices(&before, task));
    let mut answer = heading;
    if let Kind::Code(exercise) = &task.kind {
        question += &listing(&exercise.starter);
        answer += &listing(&exercise.solution);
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
    (page, answer)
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

    /// Each chunk is the markup of one step, or of one answer.
    async fn serve(self, (): (), out: Outlet<String>) {
        let Self(lesson) = self;
        let cover = Offscreen::asking(&lesson.cover).await;
        out.send(format!("<h1>{}</h1>{}", line(&cover, &lesson.title), words(&cover, &lesson.summary)));
        drop(cover);
        let mut answers = vec![];
        for (index, step) in lesson.steps.iter().enumerate() {
            let (page, answer) = step_and_answer(index + 1, step).await;
            out.send(page);
            answers.extend(Some(answer).filter(|answer| !answer.is_empty()));
        }
        if let Some(first) = answers.first_mut() {
            first.insert_str(0, r#"<h1 class="answers">Answers</h1>"#);
        }
        answers.into_iter().for_each(|answer| out.send(answer));
    }
}
