//! The fragment of an address: `s=` for the scenario, `lesson=` for a built-in lesson's name or
//! `md=` for the whole of another, and `step=` for its step or `theorem=` for a theorem.

use crate::admit::open_link;
use crate::lab::{Action, Experimenting, Lab, Place, Studying};
use crate::lesson::{Lesson, built_in};
use crate::scenario::{Checked, limits, link};
use std::rc::Rc;

/// Mail and chat often take the punctuation after a link for part of it. A browser may have escaped that.
fn without_punctuation(fragment: &str) -> &str {
    let is_ours = |letter: char| letter.is_ascii_alphanumeric() || "-_=&".contains(letter);
    let end = fragment.rfind('=').map_or(0, |sign| sign + 1);
    let (value, tail) = fragment
        .split_at(fragment[end..].find(|letter| !is_ours(letter)).map_or(fragment.len(), |at| end + at));
    let is_escape = |piece: &str| piece.is_char_boundary(2) && !piece[2..].contains(char::is_alphanumeric);
    let mut pieces = tail.split('%');
    let is_punctuation =
        !pieces.next().unwrap_or_default().contains(char::is_alphanumeric) && pieces.all(is_escape);
    if is_punctuation { value } else { fragment }
}

/// What opening `fragment` does.
pub fn follow(fragment: &str) -> Checked<Action> {
    let fragment = without_punctuation(fragment);
    let part = |key: &str| fragment.split('&').find(|part| part.split('=').next() == Some(key));
    let value = |key: &str| part(key)?.split('=').nth(1);
    let place = match (value("md"), value("lesson")) {
        (Some(packed), _) => {
            let lesson = Rc::new(Lesson::read(&link::unpack(packed)?)?);
            Some(Place::within(&lesson, value("step")).unwrap_or_else(|| Place::start_of(&lesson)))
        }
        (None, name) => name.and_then(|name| Place::named(name, value("step"))),
    };
    if let Some(name) = value("theorem") {
        let place = Place::of_theorem(name, place.as_ref().map(|place| &place.lesson));
        return Ok(Action::Course(Studying::ShowTheorem(
            place.ok_or("It names a theorem that does not exist.")?,
        )));
    }
    match (part("s").map(open_link).transpose()?.map(Rc::new), place) {
        (scenario, Some(place)) => Ok(Action::Course(Studying::Teach(place, scenario))),
        (Some(scenario), None) => Ok(Action::Experiment(Experimenting::Load(scenario))),
        (None, None) if value("lesson").is_some() => {
            Err("It names a lesson or a step that does not exist.".into())
        }
        (None, None) => Err("It is cut off or was edited.".into()),
    }
}

impl Place {
    /// `None` if the lesson is too long for a link.
    pub fn fragment(&self) -> Option<String> {
        let lesson = match self.lesson.number {
            Some(number) => format!("lesson={}", built_in()[number].name),
            None => format!("md={}", self.lesson.packed()?),
        };
        Some(format!("{lesson}&step={}", self.current().name))
    }
}

impl Lab {
    /// `None` if it is all too long for a link.
    pub fn fragment(&self) -> Option<String> {
        let fragment = match &self.course.place {
            None => link::encode(&self.scenario)?,
            Some(place) if place.lesson.number.is_none() && self.is_step_as_written() => place.fragment()?,
            // A built-in lesson may be rewritten, and the link must still show the same run.
            Some(place) => format!("{}&{}", place.fragment()?, link::encode(&self.scenario)?),
        };
        self.if_short_enough(fragment)
    }

    /// An author hands out the whole lesson, wherever the caret is.
    pub fn fragment_to_share(&self) -> Option<String> {
        match &self.course.place {
            Some(Place { lesson, .. }) if self.screen.is_writing && lesson.number.is_none() => {
                self.if_short_enough(Place::start_of(lesson).fragment()?)
            }
            _ => self.fragment(),
        }
    }

    fn if_short_enough(&self, fragment: String) -> Option<String> {
        let is_built_in = self.course.place.as_ref().is_some_and(|place| place.lesson.number.is_some());
        (is_built_in || fragment.len() <= limits::LINK_CHARS).then_some(fragment)
    }
}
