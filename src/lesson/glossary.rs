//! The one glossary. In `glossary.md` an entry is a heading `# key: Name`, a sentence, and lines for
//! its displayed formula, the `symbols:` that stand for it in TeX, what it is `also:` called, and its `value:` (a symbol, then a reading).

use crate::typeset::sign_of;
use std::collections::HashMap;

#[derive(Debug, Default)]
pub struct Term {
    pub key: &'static str,
    pub name: &'static str,
    pub meaning: &'static str,
    pub formula: &'static str,
    /// With spaces between them. The first is the usual one.
    pub symbols: &'static str,
    pub other_names: &'static str,
    /// Its symbol in TeX, and the name of its reading.
    pub value: Option<(&'static str, &'static str)>,
}

fn read_entry(entry: &'static str) -> Option<Term> {
    let mut lines = entry.lines().filter(|line| !line.is_empty());
    let (key, name) = lines.next()?.split_once(": ")?;
    let mut term = Term { key, name, ..Term::default() };
    for line in lines {
        if let Some(symbols) = line.strip_prefix("symbols: ") {
            term.symbols = symbols;
        } else if let Some(names) = line.strip_prefix("also: ") {
            term.other_names = names;
        } else if let Some(value) = line.strip_prefix("value: ") {
            term.value = value.rsplit_once(' ');
        } else if line.starts_with("$$") {
            term.formula = line;
        } else {
            term.meaning = line;
        }
    }
    Some(term)
}

pub fn terms() -> &'static [Term] {
    thread_local! {
        static TERMS: &'static [Term] =
            include_str!("glossary.md")[2..].split("\n# ").filter_map(read_entry).collect::<Vec<_>>().leak();
    }
    TERMS.with(|terms| *terms)
}

pub fn sorted_terms() -> Vec<&'static Term> {
    let mut sorted: Vec<&Term> = terms().iter().collect();
    sorted.sort_by_cached_key(|term| term.name.to_lowercase().replace('ℓ', "l"));
    sorted
}

pub fn term(key: &str) -> Option<&'static Term> {
    terms().iter().find(|term| term.key == key)
}

/// The term that a sign stands for, unless a lesson says otherwise.
pub fn term_for_sign(sign: &str) -> Option<&'static Term> {
    thread_local! {
        static BY_SIGN: HashMap<String, &'static Term> = {
            let signs = |term: &'static Term| {
                term.symbols.split_whitespace().filter_map(move |tex| Some((sign_of(tex)?, term)))
            };
            terms().iter().flat_map(signs).collect()
        };
    }
    BY_SIGN.with(|terms| terms.get(sign).copied())
}
