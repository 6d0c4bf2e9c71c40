//! A step of a lesson, and its neighbours.

use crate::lesson::{BuiltIn, Lesson, Step, built_in, released_step};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Place {
    pub lesson: Rc<Lesson>,
    pub step: usize,
}

impl Place {
    pub fn at(lesson: Rc<Lesson>, step: usize) -> Option<Self> {
        (step < lesson.steps.len()).then_some(Self { lesson, step })
    }

    pub fn start_of(lesson: &Rc<Lesson>) -> Self {
        Self { lesson: lesson.clone(), step: 0 }
    }

    /// The step that an address names, or counts from 1. With neither, the first.
    pub fn within(lesson: &Rc<Lesson>, step: Option<&str>) -> Option<Self> {
        let index = match step {
            None => 0,
            Some(step) => lesson.step_named(step).or_else(|| step.parse::<usize>().ok()?.checked_sub(1))?,
        };
        Self::at(lesson.clone(), index)
    }

    /// The same for a built-in lesson, whose counted steps keep their meaning when others are added.
    pub fn named(lesson: &str, step: Option<&str>) -> Option<Self> {
        let moved = step.and_then(|step| released_step(lesson, step.parse().ok()?));
        let (lesson, step) = moved.map_or((lesson, step), |(lesson, step)| (lesson, Some(step)));
        Self::within(built_in().iter().find(|entry| entry.name == lesson)?.lesson(), step)
    }

    pub fn current(&self) -> &Step {
        &self.lesson.steps[self.step]
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.lesson, &other.lesson) && self.step == other.step
    }

    /// The step that states a theorem: in `own` if it has one of that name, and otherwise in the course.
    pub fn of_theorem(name: &str, own: Option<&Rc<Lesson>>) -> Option<Self> {
        own.into_iter().chain(built_in().iter().map(BuiltIn::lesson)).find_map(|lesson| {
            let (step, _) = lesson.theorems().find(|(_, theorem)| theorem.name == name)?;
            Self::at(lesson.clone(), step)
        })
    }

    /// After a built-in lesson's last step comes the next of the `route`.
    pub fn next(&self, route: &[&BuiltIn]) -> Option<Self> {
        let next_lesson = || {
            let own = self.lesson.number?;
            Some(Self::start_of(route.iter().find(|entry| entry.number > own)?.lesson()))
        };
        Self::at(self.lesson.clone(), self.step + 1).or_else(next_lesson)
    }

    pub fn previous(&self, route: &[&BuiltIn]) -> Option<Self> {
        if let Some(step) = self.step.checked_sub(1) {
            return Self::at(self.lesson.clone(), step);
        }
        let own = self.lesson.number?;
        let lesson = route.iter().rfind(|entry| entry.number < own)?.lesson();
        Self::at(lesson.clone(), lesson.steps.len() - 1)
    }
}
