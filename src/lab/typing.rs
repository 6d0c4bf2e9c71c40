//! From what was typed into a box to an action. Text that could mean two things leads to a question.

use super::{Action, Notice};
use crate::base::number::typed;
use crate::base::typed_number::{Expected, Misread, read_list, read_number};

fn action_for<T>(
    name: &str,
    text: &str,
    reading: Result<T, Misread<T>>,
    in_words: fn(&T) -> String,
    action: impl Fn(T) -> Action,
) -> Action {
    match reading {
        Ok(value) => action(value),
        Err(Misread::NoNumber(words)) => Action::Notify(Some(format!(
            "{name} must be a number such as 0.5, 1/4 or 1e-3, not “{words:.40}”."
        ))),
        Err(Misread::Ambiguous(first, second)) => Action::Ask(Notice {
            text: format!("“{:.40}” can be read in two ways. Which do you mean?", text.trim()),
            offers: [first, second].map(|value| (in_words(&value), action(value))).into(),
        }),
    }
}

/// `name` is what a complaint calls the number.
pub fn with_number(name: &str, text: &str, expected: Expected, action: impl Fn(f64) -> Action) -> Action {
    action_for(name, text, read_number(text, expected), |&value| typed(value, 15), action)
}

pub fn with_numbers(name: &str, text: &str, action: impl Fn(Vec<f64>) -> Action) -> Action {
    let in_words = |values: &Vec<f64>| {
        let first: Vec<String> = values.iter().take(4).map(|&value| typed(value, 6)).collect();
        first.join("; ") + if values.len() > 4 { "; …" } else { "" }
    };
    action_for(name, text, read_list(text), in_words, action)
}

/// The number of one of `rows` rows, counted from 0.
pub fn with_row(text: &str, rows: usize, action: impl Fn(usize) -> Action) -> Action {
    with_number("The example", text, Expected::Whole, |row| {
        if row.fract() == 0.0 && (0.0..rows as f64).contains(&row) {
            action(row as usize)
        } else {
            Action::Notify(Some(format!("The example must be a whole number from 0 to {}.", rows - 1)))
        }
    })
}
