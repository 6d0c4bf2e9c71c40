//! Lessons: Markdown files whose steps each have words, a scenario and perhaps a task.
//! The built-in ones are the files in `lessons/`, and a lecturer's own are read by the same code.

mod blocks;
mod built_in;
mod code_task;
mod expression;
mod fields;
mod formula_task;
pub mod glossary;
mod headings;
mod inheritance;
pub mod manual;
mod parts;
mod progress;
mod proof_task;
mod prose;
mod reader;
mod sketch;
mod statements;
mod symbols;
mod task;
mod version_one;
pub mod writing;

pub use blocks::Mistake;
pub use built_in::BuiltIn;
pub use built_in::{built_in, released_step, short_path, units};
pub use code_task::CodeTask;
pub use expression::Expression;
pub use formula_task::FormulaTask;
pub use parts::Part;
pub use progress::{Answer, Progress, Record, Records, Tally, Unchecked, Verdict};
pub use proof_task::{Flaw, ProofTask};
pub use prose::{Prose, without_paragraph};
pub use sketch::{Sketch, Trend};
pub use statements::{Exercise, Theorem, label};
pub use symbols::{Meaning, Symbol, Symbols};
pub use task::{Choice, Goal, Kind, Task};
pub use version_one::{is_version_one, markdown_of_version_one};

use crate::scenario::{Scenario, link};
use blocks::without_comments;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

#[derive(Debug)]
pub struct Lesson {
    /// The whole file.
    pub source: Rc<str>,
    pub title: Prose,
    pub summary: Prose,
    pub prerequisites: Prose,
    pub symbols: Symbols,
    /// What its picture shows: the scenario above the first step, or else that step's.
    pub cover: Rc<Scenario>,
    pub steps: Vec<Step>,
    /// Its place among the built-in lessons.
    pub number: Option<usize>,
    packed: OnceCell<Option<String>>,
}

#[derive(Debug)]
pub struct Step {
    /// What addresses know it by.
    pub name: String,
    /// What saved progress knows it by: its name, and its task's if that has one.
    /// So the answer to a task that was replaced is kept, and is not counted against the new one.
    pub record: String,
    pub heading: Prose,
    pub caption: Prose,
    pub body: Prose,
    pub why: Prose,
    pub theorems: Vec<Theorem>,
    pub exercises: Vec<Exercise>,
    pub task: Option<Task>,
    /// The plots to show, the most important first. With none named, all.
    pub figures: Vec<Part>,
    /// The groups of controls to show, and single settings by their fields' names.
    pub controls: Vec<Part>,
    pub settings: Vec<String>,
    pub scenario: Rc<Scenario>,
    /// The same without the lane that a task of code adds. The next step builds on this one.
    written: Rc<Scenario>,
    /// The bytes of the file that hold the step, and its scenario's block if it has one.
    span: Range<usize>,
    scenario_span: Option<Range<usize>>,
}

impl Step {
    /// All of its words.
    pub fn prose(&self) -> Vec<&Prose> {
        let mut all = vec![&self.heading, &self.caption, &self.body];
        all.extend(self.theorems.iter().flat_map(Theorem::prose));
        all.extend(self.task.iter().flat_map(Task::prose));
        all.push(&self.why);
        all.extend(self.exercises.iter().flat_map(Exercise::prose));
        all
    }
}

impl Lesson {
    pub fn read(text: &str) -> Result<Self, Mistake> {
        reader::read(text)
    }

    /// What saved progress knows it by.
    pub fn key(&self) -> String {
        self.number.map_or_else(
            || format!("own: {}", self.title.identifying_text()),
            |number| built_in()[number].name.into(),
        )
    }

    /// The file as a link carries it, unless it is too long.
    pub fn packed(&self) -> Option<&str> {
        self.packed.get_or_init(|| link::pack(&self.source)).as_deref()
    }

    pub fn step_named(&self, name: &str) -> Option<usize> {
        self.steps.iter().position(|step| step.name == name)
    }

    /// The step that holds a byte of the file, or the first if that is above them all.
    pub fn step_at(&self, offset: usize) -> usize {
        self.steps.iter().rposition(|step| step.span.start <= offset).unwrap_or(0)
    }

    pub fn offset_of(&self, step: usize) -> usize {
        self.steps[step].span.start
    }

    /// Each with the place of its step.
    pub fn theorems(&self) -> impl Iterator<Item = (usize, &Theorem)> {
        self.steps
            .iter()
            .enumerate()
            .flat_map(|(place, step)| step.theorems.iter().map(move |each| (place, each)))
    }

    /// Whether a link such as `theorem:svrg` or `lesson:svrg/the-bill` leads anywhere.
    fn leads_somewhere(&self, address: &str) -> bool {
        if let Some(name) = address.strip_prefix("theorem:") {
            let has_it = |lesson: &Self| lesson.theorems().any(|(_, theorem)| theorem.name == name);
            return has_it(self) || built_in().iter().any(|entry| has_it(entry.lesson()));
        }
        let mut names = address.trim_start_matches("lesson:").splitn(2, '/');
        let (lesson, step) = (names.next(), names.next());
        let entry = built_in().iter().find(|entry| Some(entry.name) == lesson);
        entry.is_some_and(|entry| step.is_none_or(|step| entry.lesson().step_named(step).is_some()))
    }

    /// Mistakes that spoil only their own place, such as a bad formula.
    pub fn blemishes(&self) -> Vec<Mistake> {
        let mut mistakes = self.symbols.blemishes();
        let opening = [&self.title, &self.summary, &self.prerequisites];
        for prose in opening.into_iter().chain(self.steps.iter().flat_map(Step::prose)) {
            mistakes.extend_from_slice(prose.blemishes());
            let broken = prose.references().iter().filter(|(_, address)| !self.leads_somewhere(address));
            mistakes.extend(
                broken.map(|(line, address)| Mistake::at(*line, format!("There is no “{address:.60}”."))),
            );
        }
        mistakes
    }
}

/// A lesson within a message is its number or its file, for `#[serde(with = "as_source")]`.
pub mod as_source {
    use super::{Lesson, Rc, built_in};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub fn serialize<S: Serializer>(lesson: &Rc<Lesson>, out: S) -> Result<S::Ok, S::Error> {
        lesson.number.ok_or(&*lesson.source).serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Rc<Lesson>, D::Error> {
        match Result::<usize, &str>::deserialize(from)? {
            Ok(number) => built_in()
                .get(number)
                .map(|entry| entry.lesson().clone())
                .ok_or(D::Error::custom("no lesson")),
            Err(source) => Lesson::read(source).map(Rc::new).map_err(D::Error::custom),
        }
    }
}

/// The words of a lesson's title as they are written, found without reading the rest.
pub fn title_of(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.strip_prefix("# ")).map(str::trim)
}

/// Whether a text that is not JSON is meant as a lesson, and not as a table.
pub fn is_markdown(text: &str) -> bool {
    let text = without_comments(text);
    let text = text.trim_start();
    let has_line = |start: &str| text.split(['\n', '\r']).any(|line| line.starts_with(start));
    has_line("```scenario") || has_line("~~~scenario") || text.starts_with("# ") && has_line("## ")
}

#[cfg(test)]
mod tests;
#[cfg(test)]
mod text_tests;
