//! Theorems, exercises and a lesson's symbols as markup for paper.

use crate::lesson::{Exercise, Lesson, Meaning, Prose, Theorem, label, without_paragraph};
use crate::typeset::text_markup;

/// Gives a text's markup, with its live values written in.
type Words<'a> = &'a dyn Fn(&Prose) -> String;

/// For a text that has no live values.
pub fn plainly(prose: &Prose) -> String {
    prose.markup_with(&|_| None)
}

fn part(name: &str, prose: &Prose, words: Words) -> String {
    if prose.is_empty() { String::new() } else { format!("<h4>{name}</h4>{}", words(prose)) }
}

pub fn theorem(lesson: Option<usize>, theorem: &Theorem, has_proof: bool, words: Words) -> String {
    let heading = label("Theorem", lesson, theorem.ordinal, without_paragraph(&words(&theorem.title)));
    let mut markup =
        format!(r#"<div class="statement prose"><h4>{heading}</h4>{}</div>"#, words(&theorem.claim));
    if has_proof {
        markup +=
            &(part("Proof", &theorem.proof, words) + &part("Quoted without proof", &theorem.source, words));
    }
    markup
}

pub fn exercise(lesson: Option<usize>, exercise: &Exercise, words: Words) -> String {
    let heading = label("Exercise", lesson, exercise.ordinal, without_paragraph(&words(&exercise.title)));
    format!("<h4>{heading}</h4>{}", words(&exercise.question))
}

pub fn solution(lesson: Option<usize>, exercise: &Exercise, words: Words) -> String {
    let named = |kind| label(kind, lesson, exercise.ordinal, "");
    part(&named("Hint for Exercise"), &exercise.hint, words)
        + &part(&named("Solution of Exercise"), &exercise.solution, words)
}

pub fn notation(lesson: &Lesson) -> String {
    let mut rows = String::new();
    for each in &lesson.symbols.0 {
        let meaning = match each.meaning() {
            Meaning::Term(term) => text_markup(term.name),
            Meaning::Words(words) => without_paragraph(&plainly(words)).into(),
        };
        rows += &format!(
            "<dt>{}</dt><dd>{meaning}</dd>",
            text_markup(&format!("${}$", each.symbols.join(r",\ ")))
        );
    }
    if rows.is_empty() { rows } else { format!(r#"<h4>Symbols</h4><dl class="symbols">{rows}</dl>"#) }
}
