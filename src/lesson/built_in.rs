//! The course: the files in `lessons/`, each read when it is first needed.

use super::Lesson;
use std::cell::OnceCell;
use std::rc::Rc;

/// Each lesson's unit, its name in links, and its file. See `build.rs`.
static FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

pub struct BuiltIn {
    pub unit: &'static str,
    pub name: &'static str,
    pub number: usize,
    lesson: OnceCell<Rc<Lesson>>,
}

impl BuiltIn {
    pub fn lesson(&self) -> &Rc<Lesson> {
        self.lesson.get_or_init(|| {
            let read = Lesson::read(FILES[self.number].2);
            let lesson = read.unwrap_or_else(|mistake| {
                panic!("the tests read every lesson, yet {}: {mistake}", self.name)
            });
            Rc::new(Lesson { number: Some(self.number), ..lesson })
        })
    }
}

pub fn built_in() -> &'static [BuiltIn] {
    thread_local! {
        static LESSONS: &'static [BuiltIn] = {
            let entry = |(number, &(unit, name, _))| BuiltIn { unit, name, number, lesson: OnceCell::new() };
            FILES.iter().enumerate().map(entry).collect::<Vec<_>>().leak()
        };
    }
    LESSONS.with(|lessons| *lessons)
}

pub fn units() -> impl Iterator<Item = &'static [BuiltIn]> {
    built_in().chunk_by(|one, next| one.unit == next.unit)
}

/// The lessons for a reader who has one week.
pub fn short_path() -> Vec<&'static BuiltIn> {
    let names = include_str!("../../lessons/short-path.txt");
    built_in().iter().filter(|entry| names.lines().any(|name| name == entry.name)).collect()
}

/// Early addresses count steps from 1. This is the lesson and the step that have taken such a step's place.
pub fn released_step(lesson: &str, number: usize) -> Option<(&'static str, &'static str)> {
    let lines = include_str!("../../lessons/numbered-steps.txt").lines();
    let (own, steps) = lines.filter_map(|line| line.split_once(": ")).find(|(name, _)| *name == lesson)?;
    let step = steps.split(' ').nth(number.checked_sub(1)?)?;
    Some(step.split_once('/').unwrap_or((own, step)))
}
