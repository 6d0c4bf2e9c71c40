//! What a learner has seen and answered: kept by the browser, and saved as a file.

use super::{Lesson, Sketch, Step, Trend};
use crate::scenario::{Checked, Code, Lane, VERSION};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

const MOST_RECORDS: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    /// Counted from 0.
    Choice(usize),
    Estimate(f64),
    Sketch(Sketch),
    /// The lanes as the learner left them.
    Lanes(Vec<Lane>),
    Code(Code),
    Formula(String),
    /// Lines in the learner's order, each by its place in the file.
    Proof(Vec<usize>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Verdict {
    pub is_right: bool,
    /// The true value of an estimate, or what a goal measured, with its limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measured: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<f64>,
    /// The true curve's, for a sketch.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trend: Option<Trend>,
    /// What came of running a rule, or of comparing a formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

/// What was typed or drawn on a step, and not handed in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Unchecked {
    /// What is in the box for an estimate or a formula.
    #[serde(rename = "estimate", skip_serializing_if = "String::is_empty")]
    pub typed: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub proof: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sketch: Option<Sketch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<Code>,
}

/// A step that was visited.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    /// `None` until the answer has been checked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Unchecked::is_empty")]
    pub unchecked: Unchecked,
    /// A record that could not be read, as it was. It may be from a later release.
    #[serde(skip_serializing_if = "Option::is_none")]
    unread: Option<Value>,
    #[serde(flatten)]
    unknown_fields: Map<String, Value>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    /// By a lesson's key, then by a step's name.
    pub progress: BTreeMap<String, BTreeMap<String, Record>>,
    /// The lesson and step that were open last.
    pub last: Option<(String, String)>,
    pub follows_short_path: bool,
    unread_lessons: Map<String, Value>,
    unknown_fields: Map<String, Value>,
}

/// Some steps' records, each with its lesson's key and its step's name. `None` for a step that has none.
pub type Records = Vec<(String, String, Option<Record>)>;

impl Unchecked {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Record {
    fn from_json(value: Value) -> Self {
        let read = value.is_object().then(|| Self::deserialize(&value).ok()).flatten();
        read.unwrap_or(Self { unread: Some(value), ..Self::default() })
    }

    /// An unread record stays in its place until the learner does something there.
    fn to_json(&self) -> Value {
        match &self.unread {
            Some(unread) if !self.has_work() => unread.clone(),
            _ => serde_json::to_value(self).unwrap_or_default(),
        }
    }

    fn has_work(&self) -> bool {
        self.answer.is_some() || !self.unchecked.is_empty()
    }

    pub fn is_right(&self) -> bool {
        self.verdict.as_ref().is_some_and(|verdict| verdict.is_right)
    }
}

/// How far one lesson has been taken.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub visited: usize,
    pub tasks: usize,
    pub answered: usize,
    pub right: usize,
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |all, one| Self {
            visited: all.visited + one.visited,
            tasks: all.tasks + one.tasks,
            answered: all.answered + one.answered,
            right: all.right + one.right,
        })
    }
}

impl Progress {
    pub fn is_meant(document: &Value) -> bool {
        document.get("progress").is_some()
    }

    /// From a file.
    pub fn from_json(document: Value) -> Checked<Self> {
        let progress = Self::from_stored(document)?;
        if progress.records().count() > MOST_RECORDS {
            return Err("A file of progress may hold at most 10,000 steps.".into());
        }
        Ok(progress)
    }

    /// Each record is read by itself, and whatever cannot be read is kept as it is.
    pub fn from_stored(document: Value) -> Checked<Self> {
        let mut fields = if let Value::Object(fields) = document { fields } else { Map::new() };
        let Some(Value::Object(lessons)) = fields.shift_remove("progress") else {
            return Err("progress must be an object, with an entry for each lesson.".into());
        };
        fields.shift_remove("version");
        let last = fields.shift_remove("last").and_then(|last| serde_json::from_value(last).ok());
        let follows_short_path = fields.shift_remove("short_path") == Some(Value::Bool(true));
        let mut progress = Self { last, follows_short_path, unknown_fields: fields, ..Self::default() };
        for (lesson, steps) in lessons {
            if let Value::Object(steps) = steps {
                let records = steps.into_iter().map(|(step, value)| (step, Record::from_json(value)));
                progress.progress.insert(lesson, records.collect());
            } else {
                progress.unread_lessons.insert(lesson, steps);
            }
        }
        Ok(progress)
    }

    pub fn to_json(&self) -> Value {
        let mut lessons = self.unread_lessons.clone();
        for (lesson, steps) in &self.progress {
            let steps = steps.iter().map(|(step, record)| (step.clone(), record.to_json()));
            // What could not be read moves aside if the lesson is taken up again.
            if let Some(unread) = lessons.insert(lesson.clone(), steps.collect()) {
                lessons.insert(format!("unread: {lesson}"), unread);
            }
        }
        let mut document = json!({ "version": VERSION, "progress": lessons, "last": self.last });
        if self.follows_short_path {
            document["short_path"] = true.into();
        }
        for (field, value) in &self.unknown_fields {
            document[field] = value.clone();
        }
        document
    }

    fn records(&self) -> impl Iterator<Item = &Record> {
        self.progress.values().flat_map(BTreeMap::values)
    }

    /// A sentence on the records that could not be read, if there are any.
    pub fn unread_remark(&self) -> Option<String> {
        let unread = self.records().filter(|record| record.unread.is_some() && !record.has_work());
        let (records, verb) = match unread.count() + self.unread_lessons.len() {
            0 => return None,
            1 => ("One record".into(), "It is kept as it is"),
            count => (format!("{count} records"), "They are kept as they are"),
        };
        Some(format!(
            "{records} of progress could not be read, perhaps because a newer release wrote it. {verb}, and so is all the rest."
        ))
    }

    pub fn record(&self, lesson: &str, step: &str) -> Option<&Record> {
        self.progress.get(lesson)?.get(step)
    }

    pub fn record_mut(&mut self, lesson: &str, step: &str) -> &mut Record {
        self.progress.entry(lesson.into()).or_default().entry(step.into()).or_default()
    }

    pub fn has_answers(&self) -> bool {
        self.records().any(|record| record.answer.is_some())
    }

    pub fn has_work(&self) -> bool {
        self.records().any(Record::has_work)
    }

    /// A file's own verdicts are not believed.
    pub fn forget_verdicts(&mut self) {
        self.progress.values_mut().flat_map(BTreeMap::values_mut).for_each(|record| record.verdict = None);
    }

    /// What taking in `other` would change. Where both have an answer, a right one stays.
    pub fn gains_from(&self, other: &Self) -> Records {
        let mut gains = vec![];
        for (lesson, steps) in &other.progress {
            for (step, theirs) in steps {
                let is_outdone = |own: &Record| match theirs.answer {
                    Some(_) => !own.is_right() && own.answer != theirs.answer,
                    None => !own.has_work() && own.unread.is_none() && own != theirs,
                };
                if self.record(lesson, step).is_none_or(is_outdone) {
                    gains.push((lesson.clone(), step.clone(), Some(theirs.clone())));
                }
            }
        }
        gains
    }

    /// Puts these records in, and returns those that they replace.
    pub fn swap(&mut self, mut records: Records) -> Records {
        for (lesson, step, record) in &mut records {
            let steps = self.progress.entry(lesson.clone()).or_default();
            *record = match record.take() {
                Some(new) => steps.insert(step.clone(), new),
                None => steps.remove(step),
            };
        }
        self.progress.retain(|_, steps| !steps.is_empty());
        records
    }

    /// Takes from an earlier release's progress only what this one lacks.
    pub fn fill_from(&mut self, earlier: Self) {
        let mut gains = self.gains_from(&earlier);
        gains.retain(|(lesson, step, _)| !self.record(lesson, step).is_some_and(Record::has_work));
        self.swap(gains);
        self.last = self.last.take().or(earlier.last);
        self.unread_lessons.extend(earlier.unread_lessons);
        self.unknown_fields.extend(earlier.unknown_fields);
    }

    pub fn has_visited(&self, lesson: &str, step: &Step) -> bool {
        [&step.record, &step.name].into_iter().any(|name| self.record(lesson, name).is_some())
    }

    pub fn tally(&self, lesson: &Lesson) -> Tally {
        let (key, mut tally) = (lesson.key(), Tally::default());
        for step in &lesson.steps {
            let record = self.record(&key, &step.record);
            tally.visited += usize::from(self.has_visited(&key, step));
            if step.task.as_ref().is_some_and(|task| task.name().is_some()) {
                tally.tasks += 1;
                tally.answered += usize::from(record.is_some_and(|record| record.answer.is_some()));
                tally.right += usize::from(record.is_some_and(Record::is_right));
            }
        }
        tally
    }
}
