//! The headings that divide a step into parts, and the names that headings give.

use super::blocks::{Block, BlockKind, is_fence};
use super::{Prose, task};

/// `### Theorem: Descent lemma {#descent}` has the kind "theorem", a title and a name.
pub struct Heading<'a> {
    pub kind: String,
    pub name: Option<&'a str>,
    title: &'a str,
    line: usize,
}

/// A heading's words, and the name that is given after them as `{#name}`.
pub fn words_and_name(heading: &str) -> (&str, Option<&str>) {
    let given = heading.strip_suffix('}').and_then(|rest| rest.rsplit_once(" {#"));
    given.map_or((heading, None), |(words, name)| (words.trim_end(), Some(name)))
}

/// It begins with a letter, because a number in an address counts steps.
pub fn slug(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    let words: Vec<&str> = lower
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(8)
        .collect();
    let slug = format!("{:.60}", words.join("-"));
    match slug.chars().next() {
        Some('a'..='z') => slug,
        Some(_) => format!("step-{slug}"),
        None => "step".into(),
    }
}

impl<'a> Heading<'a> {
    pub fn of(block: &'a Block) -> Option<Self> {
        let (words, name) = words_and_name((block.kind == BlockKind::Heading(3)).then(|| block.heading())?);
        let (kind, title) = words.split_once([':', '(']).unwrap_or((words, ""));
        let is_bracketed = words[kind.len()..].starts_with('(');
        let title = if is_bracketed { title.strip_suffix(')').unwrap_or(title) } else { title };
        Some(Self { kind: kind.trim().to_lowercase(), name, title: title.trim(), line: block.line })
    }

    pub fn title(&self) -> Prose {
        if self.title.is_empty() { Prose::default() } else { Prose::of_words(self.line, self.title) }
    }

    fn is_bare(&self, kind: &str) -> bool {
        self.kind == kind && self.title.is_empty()
    }
}

/// The step's words in parts, each with its heading unless it is the first.
///
/// Saved lessons may use Theorem, Exercise, Formula and Prove as plain headings. So the first two open no part
/// between a question and its answer, and the last two open one only if their own kind of answer follows.
pub fn parts<'a>(blocks: &'a [&'a Block]) -> Vec<(Option<Heading<'a>>, &'a [&'a Block<'a>])> {
    let is_firm =
        |heading: &Heading| heading.is_bare("why") || task::HEADINGS.iter().any(|kind| heading.is_bare(kind));
    let mut parts: Vec<(Option<Heading>, usize)> = vec![(None, 0)];
    for (place, block) in blocks.iter().enumerate() {
        let Some(heading) = Heading::of(block) else { continue };
        let ahead = || {
            blocks[place + 1..]
                .iter()
                .take_while(|block| !Heading::of(block).is_some_and(|next| is_firm(&next)))
        };
        let awaits_answer = parts.last().is_some_and(|(open, start)| {
            let is_answer =
                |block: &&Block| open.as_ref().is_some_and(|open| task::is_answer(&open.kind, block));
            !blocks[*start..place].iter().any(is_answer) && ahead().any(is_answer)
        });
        let opens = match heading.kind.as_str() {
            "theorem" | "exercise" => !awaits_answer,
            "formula" => {
                heading.is_bare("formula") && !awaits_answer && ahead().any(|block| is_fence(block, "answer"))
            }
            "prove" => heading.is_bare("prove") && ahead().any(|block| is_fence(block, "proof")),
            _ => is_firm(&heading),
        };
        if opens {
            parts.push((Some(heading), place));
        }
    }
    let ends: Vec<usize> = parts.iter().skip(1).map(|(_, start)| *start).chain([blocks.len()]).collect();
    parts.into_iter().zip(ends).map(|((heading, start), end)| (heading, &blocks[start..end])).collect()
}
