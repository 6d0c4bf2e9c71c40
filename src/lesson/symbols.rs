//! What the symbols in a lesson's formulas mean: as the lesson declares, or else as the glossary has it.

use super::Prose;
use super::blocks::{Block, Mistake};
use super::glossary::{self, Term};
use crate::typeset::{sign_of, signs_in};
use std::cell::OnceCell;

const MOST_SYMBOLS: usize = 200;

/// A line such as `m, m_i: The margin of an example.` or `\beta: term:momentum`.
#[derive(Debug)]
pub struct Declaration {
    line: usize,
    /// In TeX.
    pub symbols: Vec<String>,
    words: Prose,
    term: Option<&'static Term>,
    signs: OnceCell<Vec<Option<String>>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning<'a> {
    Term(&'static Term),
    Words(&'a Prose),
}

/// One symbol, as it is declared or as the glossary lists it.
#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    pub tex: &'a str,
    pub meaning: Meaning<'a>,
}

#[derive(Debug, Default)]
pub struct Symbols(pub Vec<Declaration>);

impl Declaration {
    fn signs(&self) -> &[Option<String>] {
        self.signs.get_or_init(|| self.symbols.iter().map(|tex| sign_of(tex)).collect())
    }

    pub fn meaning(&self) -> Meaning<'_> {
        self.term.map_or(Meaning::Words(&self.words), Meaning::Term)
    }
}

impl Symbols {
    pub fn read(&mut self, block: &Block) -> Result<(), Mistake> {
        for (text, line) in
            block.content.lines().zip(block.line + 1..).filter(|(text, _)| !text.trim().is_empty())
        {
            let Some((symbols, words)) = text.split_once(": ") else {
                return Err(Mistake::at(line, "Each line here is a symbol in TeX, a colon and its meaning."));
            };
            let unknown = |key: &str| Mistake::at(line, format!("The glossary has no term “{key:.60}”."));
            let key = words.trim().strip_prefix("term:");
            self.0.push(Declaration {
                line,
                symbols: symbols.split(", ").map(|tex| tex.trim().trim_matches('$').into()).collect(),
                words: Prose::of_words(line, words),
                term: key.map(|key| glossary::term(key).ok_or_else(|| unknown(key))).transpose()?,
                signs: OnceCell::new(),
            });
            if self.0.iter().map(|each| each.symbols.len()).sum::<usize>() > MOST_SYMBOLS {
                return Err(Mistake::at(
                    line,
                    format!("A lesson may declare at most {MOST_SYMBOLS} symbols."),
                ));
            }
        }
        Ok(())
    }

    fn declared(&self, sign: &str) -> Option<Symbol<'_>> {
        self.0.iter().find_map(|each| {
            let place = each.signs().iter().position(|own| own.as_deref() == Some(sign))?;
            Some(Symbol { tex: &each.symbols[place], meaning: each.meaning() })
        })
    }

    /// The fullest of a symbol's `signs` that has a meaning decides, so that ℓ₂ is not taken for ℓ.
    pub fn find(&self, signs: &str) -> Option<Symbol<'_>> {
        let usual = |sign: &str| {
            let term = glossary::term_for_sign(sign)?;
            let tex = term.symbols.split(' ').find(|tex| sign_of(tex).as_deref() == Some(sign))?;
            Some(Symbol { tex, meaning: Meaning::Term(term) })
        };
        signs.split(' ').find_map(|sign| self.declared(sign).or_else(|| usual(sign)))
    }

    /// Those that occur in the texts, once for each meaning, in the order of their first use.
    pub fn used_in(&self, texts: &[&Prose]) -> Vec<Symbol<'_>> {
        let is_same = |one: Meaning, other: Meaning| match (one, other) {
            (Meaning::Term(one), Meaning::Term(other)) => one.key == other.key,
            (Meaning::Words(one), Meaning::Words(other)) => std::ptr::eq(one, other),
            _ => false,
        };
        let (mut seen, mut used) = (std::collections::HashSet::new(), Vec::<Symbol>::new());
        let all = texts.iter().flat_map(|prose| signs_in(prose.markup()));
        for symbol in all.filter(|signs| seen.insert(*signs)).filter_map(|signs| self.find(signs)) {
            if !used.iter().any(|earlier| is_same(earlier.meaning, symbol.meaning)) {
                used.push(symbol);
            }
        }
        used
    }

    pub fn blemishes(&self) -> Vec<Mistake> {
        let (mut mistakes, mut earlier) = (vec![], vec![]);
        for each in &self.0 {
            mistakes.extend_from_slice(each.words.blemishes());
            for (tex, sign) in each.symbols.iter().zip(each.signs()) {
                let fault = match sign {
                    None => "is not a letter, with or without scripts",
                    Some(sign) if earlier.contains(&sign) => "has a meaning already",
                    Some(sign) => {
                        earlier.push(sign);
                        continue;
                    }
                };
                mistakes.push(Mistake::at(each.line, format!("The symbol “{tex:.40}” {fault}.")));
            }
        }
        mistakes
    }
}
