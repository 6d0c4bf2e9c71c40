//! Lessons: Markdown files whose steps each have words, a scenario and perhaps a task.
//! The built-in ones are the files in `lessons/`, and a lecturer's own are read by the same code.

mod blocks;
mod built_in;
mod exercise;
mod expression;
mod fields;
pub mod glossary;
mod inheritance;
pub mod manual;
mod parts;
mod progress;
mod prose;
mod reader;
mod sketch;
mod task;
mod version_one;
pub mod writing;

pub use blocks::Mistake;
#[cfg(test)]
pub use built_in::BuiltIn;
pub use built_in::{built_in, released_step};
pub use exercise::Exercise;
pub use expression::Expression;
pub use parts::Part;
pub use progress::{Answer, Progress, Record, Records, Tally, Unchecked, Verdict};
pub use prose::{Prose, without_paragraph};
pub use sketch::{Sketch, Trend};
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
    /// What its picture shows: the scenario above the first step, or else that step's.
    pub cover: Rc<Scenario>,
    pub steps: Vec<Step>,
    /// Its place among the built-in lessons.
    pub number: Option<usize>,
    packed: OnceCell<Option<String>>,
}

#[derive(Debug)]
pub struct Step {
    /// What addresses and saved progress know it by.
    pub name: String,
    pub heading: Prose,
    pub caption: Prose,
    pub body: Prose,
    pub why: Prose,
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

    /// Mistakes that spoil only their own place, such as a bad formula.
    pub fn blemishes(&self) -> Vec<Mistake> {
        let mut all = vec![&self.title, &self.summary];
        for step in &self.steps {
            all.extend([&step.heading, &step.caption, &step.body, &step.why]);
            all.extend(step.task.iter().flat_map(Task::prose));
        }
        all.into_iter().flat_map(Prose::blemishes).cloned().collect()
    }
}

/// A lesson within a message is its file, for `#[serde(with = "as_source")]`.
pub mod as_source {
    use super::{Lesson, Rc};
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(lesson: &Rc<Lesson>, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&lesson.source)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Rc<Lesson>, D::Error> {
        Lesson::read(<&str>::deserialize(from)?).map(Rc::new).map_err(D::Error::custom)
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
