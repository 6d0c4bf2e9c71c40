//! One search through the lessons, theorems, problems, methods, terms and the manual.

use super::Showing;
use crate::catalog;
use crate::lab::{Action, Edit, Experimenting, Lab, Place, Studying};
use crate::lesson::glossary::{Term, sorted_terms};
use crate::lesson::{built_in, label, manual};

const MOST_IN_GROUP: usize = 6;
/// Letters of the manual that are quoted on either side of a match.
const QUOTED: usize = 60;

pub struct Hit {
    pub group: &'static str,
    pub name: String,
    pub summary: String,
    /// Why a method cannot be chosen.
    pub refusal: Option<String>,
    pub action: Action,
}

pub struct Query(Vec<String>);

/// So that "l1" finds ℓ₁, and either spelling of "randomised" the other.
fn plain(text: &str) -> String {
    let letter = |letter: char| match letter {
        'ℓ' => 'l',
        '₁' => '1',
        '₂' => '2',
        'z' => 's',
        '-' | '–' => ' ',
        other => other,
    };
    text.to_lowercase().chars().map(letter).collect()
}

impl Query {
    pub fn new(text: &str) -> Self {
        Self(plain(text).split_whitespace().take(12).map(String::from).collect())
    }

    /// Those of which every word is found: first by their name, and then by the rest. `words` gives both.
    fn found<T>(&self, items: impl Iterator<Item = T>, words: impl Fn(&T) -> (String, String)) -> Vec<T> {
        let rank = |item: &T| {
            let (name, rest) = words(item);
            let (name, rest) = (plain(&name), plain(&rest));
            let is_found = self.0.iter().all(|word| name.contains(word) || rest.contains(word));
            is_found.then(|| {
                (name != self.0.join(" "), self.0.iter().filter(|word| !name.contains(*word)).count())
            })
        };
        let mut found: Vec<_> = items.filter_map(|item| Some((rank(&item)?, item))).collect();
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, item)| item).collect()
    }

    fn best<T>(&self, items: impl Iterator<Item = T>, words: impl Fn(&T) -> (String, String)) -> Vec<T> {
        self.found(items, words).into_iter().take(MOST_IN_GROUP).collect()
    }

    /// In the order of the alphabet, where they match equally well.
    pub fn all_terms(&self) -> Vec<&'static Term> {
        self.found(sorted_terms().into_iter(), |term| {
            let signs = term.symbols.split_whitespace().filter_map(crate::typeset::sign_of);
            let symbols = format!("{} {}", term.symbols, signs.collect::<Vec<_>>().join(" "));
            (
                format!("{} {} {}", term.name, term.key, term.other_names),
                format!("{} {symbols}", term.meaning),
            )
        })
    }

    pub fn terms(&self) -> Vec<&'static Term> {
        self.all_terms().into_iter().take(MOST_IN_GROUP).collect()
    }

    fn quotation(&self, text: &str) -> String {
        let plain = plain(text);
        let found = self.0.iter().find_map(|word| plain.find(word)).unwrap_or(0);
        let first = plain[..found].chars().count().saturating_sub(QUOTED);
        let piece: String = text.chars().skip(first).take(2 * QUOTED + 10).collect();
        let words: Vec<&str> = piece.split_whitespace().skip(usize::from(first > 0)).collect();
        format!("{}{}…", if first > 0 { "…" } else { "" }, words[..words.len().saturating_sub(1)].join(" "))
    }
}

fn hit(group: &'static str, name: &str, summary: &str, action: Action) -> Hit {
    Hit { group, name: name.into(), summary: summary.into(), refusal: None, action }
}

impl Lab {
    /// Group by group. A method is for the focused lane.
    pub fn search(&self, query: &Query) -> Vec<Hit> {
        let best =
            |hits: Vec<Hit>| query.best(hits.into_iter(), |hit| (hit.name.clone(), hit.summary.clone()));
        let teach = |place: Place| Action::Course(Studying::Teach(place, None));
        let (mut lessons, mut steps, mut theorems) = (vec![], vec![], vec![]);
        for lesson in built_in().iter().map(|entry| entry.lesson()).chain(self.authoring.shelf.lessons()) {
            let title = lesson.title.text();
            lessons.push(hit(
                "Lessons",
                &title,
                &lesson.summary.first_block().text(),
                teach(Place::start_of(lesson)),
            ));
            for (step, theorem) in lesson.theorems() {
                let name = label("Theorem", lesson.number, theorem.ordinal, &theorem.title.text());
                let action = Action::Course(Studying::ShowTheorem(Place { lesson: lesson.clone(), step }));
                theorems.push(hit("Theorems", &name, &format!("In “{title}”"), action));
            }
            for (step, each) in lesson.steps.iter().enumerate() {
                let place = Place { lesson: lesson.clone(), step };
                steps.push(hit(
                    "Lessons",
                    &each.heading.text(),
                    &format!("A step of “{title}”"),
                    teach(place),
                ));
            }
        }
        let mut lessons = best(lessons);
        lessons.extend(query.best(steps.into_iter(), |hit| (hit.name.clone(), String::new())));
        lessons.truncate(MOST_IN_GROUP);
        lessons.extend(best(theorems));

        let problem = |(place, entry): (usize, &catalog::ProblemEntry)| {
            hit(
                "Problems",
                &entry.name,
                &entry.summary,
                Action::Experiment(Experimenting::ChooseProblem(place)),
            )
        };
        let problems = best(catalog::problems().iter().enumerate().map(problem).collect());

        let outline = self.scenario().problem.outline();
        let method = |preset: &'static catalog::Preset| {
            let (name, summary, _) = preset.wording(&outline);
            let action = Action::Edit(Edit::Method(self.scenario().view.focus, preset));
            Hit { refusal: preset.refusal(&outline), ..hit("Methods", name, summary, action) }
        };
        let methods = best(catalog::presets().iter().map(method).collect());

        let mut sections = vec![];
        for (number, page) in manual::PAGES.iter().enumerate() {
            for (heading, body) in page.sections() {
                let action = Action::Screen(Showing::Manual(number, manual::anchor(&heading)));
                sections.push(hit("Manual", &format!("{}: {heading}", page.title), &body, action));
            }
        }
        let quoted =
            best(sections).into_iter().map(|hit| Hit { summary: query.quotation(&hit.summary), ..hit });
        lessons.into_iter().chain(problems).chain(methods).chain(quoted).collect()
    }
}
