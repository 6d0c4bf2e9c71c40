//! The user's pages of `docs/`, as markup for Help. A link to another of them becomes a button.

use crate::typeset::escape;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html::push_html};

pub struct Page {
    pub title: &'static str,
    file: &'static str,
    text: &'static str,
}

macro_rules! page {
    ($title:literal, $file:literal) => {
        Page { title: $title, file: $file, text: include_str!(concat!("../../docs/", $file)) }
    };
}

pub static PAGES: [Page; 6] = [
    page!("Using the lab", "lecturers.md"),
    page!("Your own data", "own-data.md"),
    page!("Typed rules", "code.md"),
    page!("Writing lessons", "lessons.md"),
    page!("Mathematics", "mathematics.md"),
    page!("Scenarios", "scenario.md"),
];

/// As GitHub makes it, so that the pages' own links work.
pub fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

impl Page {
    fn events(&self) -> Parser<'static> {
        Parser::new_ext(self.text, Options::ENABLE_TABLES)
    }

    /// Each heading, with the words under it.
    pub fn sections(&self) -> Vec<(String, String)> {
        let (mut sections, mut is_in_heading) = (Vec::<(String, String)>::new(), false);
        for event in self.events() {
            match (event, sections.last_mut()) {
                (Event::Start(Tag::Heading { .. }), _) => {
                    sections.push(Default::default());
                    is_in_heading = true;
                }
                (Event::End(TagEnd::Heading(_)), _) => is_in_heading = false,
                (Event::Text(words) | Event::Code(words), Some((heading, body))) => {
                    if is_in_heading { heading } else { body }.push_str(&words)
                }
                (
                    Event::SoftBreak | Event::End(TagEnd::Paragraph | TagEnd::TableCell | TagEnd::Item),
                    Some((_, body)),
                ) => body.push(' '),
                _ => {}
            }
        }
        sections
    }

    /// The tags that open and close a link. One to a file outside the manual is left as its words.
    fn link(&self, address: &str) -> (String, &'static str) {
        let (file, heading) = address.split_once('#').unwrap_or((address, ""));
        match PAGES.iter().position(|page| page.file == if file.is_empty() { self.file } else { file }) {
            Some(page) => (
                format!(
                    r#"<button type="button" class="link" data-page="{page}" data-heading="{}">"#,
                    escape(heading)
                ),
                "</button>",
            ),
            None if address.starts_with("https://") => (
                format!(r#"<a href="{}" target="_blank" rel="noopener noreferrer">"#, escape(address)),
                "</a>",
            ),
            None => (String::new(), ""),
        }
    }

    pub fn markup(&self) -> String {
        let (mut headings, mut closing) = (self.sections().into_iter(), "");
        let own = |markup: String| Event::InlineHtml(markup.into());
        let events = self.events().filter_map(|event| {
            Some(match event {
                Event::Html(raw) | Event::InlineHtml(raw) => Event::Text(raw),
                Event::Start(Tag::Heading { .. }) => {
                    own(format!(r#"<h3 id="help-{}">"#, anchor(&headings.next()?.0)))
                }
                Event::End(TagEnd::Heading(_)) => own("</h3>".into()),
                Event::Start(Tag::Link { dest_url, .. }) => {
                    let opening;
                    (opening, closing) = self.link(&dest_url);
                    own(opening)
                }
                Event::End(TagEnd::Link) => own(closing.into()),
                Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
                other => other,
            })
        });
        let mut markup = String::new();
        push_html(&mut markup, events);
        markup
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_link_within_the_manual_leads_to_a_heading() {
        let mut links = 0;
        for markup in PAGES.iter().map(Page::markup) {
            for link in markup.split(r#"data-page=""#).skip(1) {
                let [page, _, heading] = link.split('"').take(3).collect::<Vec<_>>()[..] else {
                    panic!("{link}")
                };
                let target = PAGES[page.parse::<usize>().unwrap()].markup();
                assert!(
                    heading.is_empty() || target.contains(&format!(r#"id="help-{heading}""#)),
                    "{heading}"
                );
                links += 1;
            }
        }
        assert!(links > 10);
    }
}
