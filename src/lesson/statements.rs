//! A lesson's numbered statements: theorems with their proofs, and exercises with their solutions.

use super::Prose;
use super::blocks::{Block, BlockKind};
use super::headings::{Heading, slug};

#[derive(Debug)]
pub struct Theorem {
    /// Its place among the lesson's theorems, counted from 1.
    pub ordinal: usize,
    /// What links and addresses know it by.
    pub name: String,
    pub title: Prose,
    pub claim: Prose,
    pub proof: Prose,
    /// Where a proof is, if the theorem is only quoted.
    pub source: Prose,
}

#[derive(Debug)]
pub struct Exercise {
    pub ordinal: usize,
    pub title: Prose,
    pub question: Prose,
    pub hint: Prose,
    pub solution: Prose,
}

/// The opening text, and the texts under the two named headings of the fourth level.
fn divided(blocks: &[&Block], names: [&str; 2]) -> [Prose; 3] {
    let (mut texts, mut current) = (<[Prose; 3]>::default(), 0);
    for block in blocks {
        let is_named =
            |name: &&str| block.kind == BlockKind::Heading(4) && block.heading().eq_ignore_ascii_case(name);
        match names.iter().position(is_named) {
            Some(place) => current = place + 1,
            None => texts[current].push(block.line, block.source),
        }
    }
    texts
}

impl Theorem {
    /// `blocks` follow the heading.
    pub fn read(heading: &Heading, blocks: &[&Block], ordinal: usize) -> Self {
        let [claim, proof, source] = divided(blocks, ["proof", "source"]);
        let title = heading.title();
        let name = match heading.name {
            Some(name) => name.into(),
            None if title.is_empty() => format!("theorem-{ordinal}"),
            None => slug(&title.text()),
        };
        Self { ordinal, name, title, claim, proof, source }
    }

    pub fn prose(&self) -> [&Prose; 4] {
        [&self.title, &self.claim, &self.proof, &self.source]
    }
}

impl Exercise {
    pub fn read(heading: &Heading, blocks: &[&Block], ordinal: usize) -> Self {
        let [question, hint, solution] = divided(blocks, ["hint", "solution"]);
        Self { ordinal, title: heading.title(), question, hint, solution }
    }

    pub fn prose(&self) -> [&Prose; 4] {
        [&self.title, &self.question, &self.hint, &self.solution]
    }
}

/// The markup of a heading such as "Theorem 3.1 (Descent lemma)".
pub fn label(kind: &str, lesson: Option<usize>, ordinal: usize, title: &str) -> String {
    let chapter = lesson.map_or(String::new(), |number| format!("{}.", number + 1));
    let title = if title.is_empty() { String::new() } else { format!(" ({title})") };
    format!("{kind} {chapter}{ordinal}{title}")
}
