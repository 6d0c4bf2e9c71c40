//! The course on paper: a unit's exercises as a problem sheet, and all its lessons as a book.

use super::LARGE_WORK;
use super::handout::write_lesson;
use super::statements::{exercise, plainly, solution, theorem};
use crate::compute::{Outlet, Request};
use crate::lesson::glossary::sorted_terms;
use crate::lesson::{BuiltIn, Exercise, built_in, label, units};
use crate::typeset::text_markup;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum WriteCourse {
    Sheet { unit: usize, has_solutions: bool },
    Book,
}

fn chapter(entry: &BuiltIn) -> String {
    format!("{}. {}", entry.number + 1, entry.lesson().title.line_markup())
}

fn exercises(entry: &BuiltIn) -> impl Iterator<Item = &Exercise> {
    entry.lesson().steps.iter().flat_map(|step| &step.exercises)
}

/// A sheet must stand alone, so it states the theorems that its questions cite.
fn cited_theorems(unit: &[BuiltIn]) -> String {
    let citations = unit.iter().flat_map(exercises).flat_map(|each| each.question.references());
    let cited: Vec<&str> = citations.filter_map(|(_, address)| address.strip_prefix("theorem:")).collect();
    let mut markup = String::new();
    for entry in built_in() {
        let own = entry.lesson().theorems().filter(|(_, each)| cited.contains(&each.name.as_str()));
        markup.extend(own.map(|(_, each)| theorem(Some(entry.number), each, false, &plainly)));
    }
    if markup.is_empty() { markup } else { format!("<h2>Results that you may use</h2>{markup}") }
}

fn write_sheet(number: usize, has_solutions: bool, out: &Outlet<String>) {
    let Some(unit) = units().nth(number) else { return };
    let ending = if has_solutions { ", with solutions" } else { "" };
    out.send(format!(
        "<h1>Problem sheet {}: {}{ending}</h1><p>The notation is that of each lesson. \
        “In the lab” means the experiment beside the lesson's exercises in Descent Lab.</p>",
        number + 1,
        unit[0].unit
    ));
    for entry in unit {
        let mut markup = format!("<h2>{}</h2>", chapter(entry));
        for each in exercises(entry) {
            markup += &exercise(Some(entry.number), each, &plainly);
            markup.extend(has_solutions.then(|| solution(Some(entry.number), each, &plainly)));
        }
        out.send(markup);
    }
    out.send(cited_theorems(unit));
}

async fn write_book(out: &Outlet<String>) {
    let mut contents = String::from("<h1>Stochastic gradient methods</h1><p>The course of Descent Lab</p>");
    for unit in units() {
        contents += &format!("<h4>{}</h4>", unit[0].unit);
        contents.extend(unit.iter().map(|entry| format!("<div>{}</div>", chapter(entry))));
    }
    out.send(contents);
    let mut index = String::from(r#"<h1 class="chapter">Index of theorems</h1>"#);
    for entry in built_in() {
        write_lesson(entry.lesson(), out).await;
        for (step, each) in entry.lesson().theorems() {
            let name = label("Theorem", Some(entry.number), each.ordinal, each.title.line_markup());
            index += &format!("<div>{name}: lesson {}, step {}</div>", entry.number + 1, step + 1);
        }
    }
    out.send(index);
    let mut glossary = String::from(r#"<h1 class="chapter">Glossary</h1>"#);
    for term in sorted_terms() {
        let [name, meaning, formula] = [term.name, term.meaning, term.formula].map(text_markup);
        glossary += &format!("<p><strong>{name}.</strong> {meaning}</p>{formula}");
    }
    out.send(glossary);
}

impl Request for WriteCourse {
    const NAME: &'static str = "course";
    type On = ();
    type Chunk = String;

    fn work(&self, (): &()) -> f64 {
        LARGE_WORK
    }

    async fn serve(self, (): (), out: Outlet<String>) {
        match self {
            Self::Sheet { unit, has_solutions } => write_sheet(unit, has_solutions, &out),
            Self::Book => write_book(&out).await,
        }
    }
}
