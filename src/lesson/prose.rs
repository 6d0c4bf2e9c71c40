//! A lesson's words as markup. Raw HTML stays text, links are http(s) or within the app, and no image is fetched.

use super::blocks::{Mistake, parser, without_comments};
use super::{Expression, glossary};
use crate::typeset::{Setting, escape, formula_markup, mathml};
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd, html::push_html};
use std::cell::OnceCell;
use std::ops::Range;

/// Blocks of Markdown, which are typeset when they are first shown.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    /// Each with its line in the file.
    blocks: Vec<(usize, String)>,
    rendered: OnceCell<Rendered>,
}

#[derive(Clone, Debug, Default)]
struct Rendered {
    markup: String,
    blemishes: Vec<Mistake>,
    references: Vec<(usize, String)>,
}

impl Prose {
    pub fn of(line: usize, markdown: &str) -> Self {
        let mut prose = Self::default();
        prose.push(line, markdown);
        prose
    }

    /// Words from a heading or a list's item, which may begin like a list themselves: "1. Descent".
    pub fn of_words(line: usize, words: &str) -> Self {
        Self::of(line, &format!("{WORD_JOINER}{words}"))
    }

    pub fn push(&mut self, line: usize, markdown: &str) {
        if !markdown.trim().is_empty() {
            self.blocks.push((line, markdown.into()));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn first_block(&self) -> Self {
        Self { blocks: self.blocks.iter().take(1).cloned().collect(), rendered: OnceCell::new() }
    }

    /// The first block's words alone, with nothing in them that could be pressed.
    pub fn as_words(&self) -> Self {
        let has_link =
            self.first_block().markup().contains("<a ") || self.first_block().markup().contains("<button");
        if has_link {
            Self::of_words(0, &super::version_one::literal(&self.first_block().text()))
        } else {
            self.first_block()
        }
    }

    fn rendered(&self) -> &Rendered {
        self.rendered.get_or_init(|| {
            let mut rendered = Rendered::default();
            for (line, markdown) in &self.blocks {
                rendered.add(*line, markdown);
            }
            rendered.markup = rendered.markup.replace(WORD_JOINER, "");
            rendered
        })
    }

    pub fn markup(&self) -> &str {
        &self.rendered().markup
    }

    /// For paper: its live values are written in, and its terms are no buttons.
    pub fn markup_with(&self, value: &dyn Fn(&Expression) -> Option<String>) -> String {
        let mut pieces = self.markup().split(LIVE);
        let mut markup = pieces.next().unwrap_or_default().to_owned();
        for (source, rest) in pieces.filter_map(|piece| piece.split_once(r#"">…"#)) {
            let text = Expression::read(source).ok().and_then(|expression| value(&expression));
            markup += &format!(r#"{LIVE}{source}">{}{rest}"#, escape(text.as_deref().unwrap_or("–")));
        }
        markup
            .replace(r#"<button type="button" class="term" data-term"#, "<i data-name")
            .replace(r#"<button type="button" class="link" data-reference"#, "<i data-name")
            .replace("</button>", "</i>")
    }

    /// The markup of a lone paragraph without its tags, to stand in a heading or a button.
    pub fn line_markup(&self) -> &str {
        without_paragraph(self.markup())
    }

    pub fn blemishes(&self) -> &[Mistake] {
        &self.rendered().blemishes
    }

    /// The addresses of its links to theorems and lessons, each with its line.
    pub fn references(&self) -> &[(usize, String)] {
        &self.rendered().references
    }

    /// Without marks, and with formulas as their TeX.
    pub fn text(&self) -> String {
        Self::text_of(
            self.blocks.iter().flat_map(|(_, markdown)| shown_events(markdown)).map(|(event, _)| event),
        )
    }

    /// The same with its comments, which saved progress and addresses count as part of a title or a heading.
    pub fn identifying_text(&self) -> String {
        Self::text_of(self.blocks.iter().flat_map(|(_, markdown)| parser(markdown)))
    }

    fn text_of<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
        let mut text = String::new();
        for event in events {
            match event {
                Event::Text(words) | Event::Code(words) | Event::Html(words) | Event::InlineHtml(words) => {
                    text += &words
                }
                Event::InlineMath(tex) | Event::DisplayMath(tex) => text += &tex,
                Event::SoftBreak => text.push(' '),
                Event::HardBreak | Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_)) => {
                    text.push('\n')
                }
                _ => {}
            }
        }
        text.strip_suffix('\n').unwrap_or(&text).replace(WORD_JOINER, "")
    }
}

pub fn without_paragraph(markup: &str) -> &str {
    let markup = markup.trim_end();
    let inside = markup.strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
    inside.filter(|inside| !inside.contains("<p>")).unwrap_or(markup)
}

const LIVE: &str = r#"<span class="live" translate="no" aria-live="off" data-live=""#;
const WORD_JOINER: char = '\u{2060}';

/// The parser's events, without comments.
fn shown_events(markdown: &str) -> Vec<(Event<'_>, Range<usize>)> {
    let mut events: Vec<(Event, Range<usize>)> = vec![];
    for (event, span) in parser(markdown).into_offset_iter() {
        match (event, events.last_mut()) {
            // A block of HTML comes a line at a time, and a comment may span several.
            (Event::Html(line), Some((Event::Html(lines), _))) => *lines = format!("{lines}{line}").into(),
            (event, _) => events.push((event, span)),
        }
    }
    for (event, _) in &mut events {
        if let Event::Html(raw) | Event::InlineHtml(raw) = event {
            *raw = without_comments(raw).into_owned().into();
        }
    }
    events
}

impl Rendered {
    fn add(&mut self, first_line: usize, markdown: &str) {
        let mut events = vec![];
        // What closes each link that is open.
        let mut closings: Vec<&'static str> = vec![];
        for (event, span) in shown_events(markdown) {
            let line = || first_line + markdown[..span.start].matches('\n').count();
            let mut blemish = |text: String| self.blemishes.push(Mistake::at(line(), text));
            let own = |markup: String| Event::InlineHtml(markup.into());
            events.push(match event {
                Event::Html(raw) | Event::InlineHtml(raw) => Event::Text(raw),
                Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
                Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
                Event::Start(Tag::Heading { .. }) => own("<h4>".into()),
                Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(HeadingLevel::H4)),
                Event::InlineMath(tex) => own(formula(&tex, Setting::InLine, &mut blemish)),
                Event::DisplayMath(tex) => own(formula(&tex, Setting::Displayed, &mut blemish)),
                Event::Code(code) if code.len() > 1 && code.starts_with('=') => {
                    match Expression::read(&code[1..]) {
                        Ok(_) => own(format!(r#"{LIVE}{}">…</span>"#, escape(&code[1..]))),
                        Err(complaint) => {
                            blemish(complaint);
                            Event::Code(code)
                        }
                    }
                }
                Event::Start(Tag::Link { dest_url, .. }) => {
                    let (opening, closing) = link(&dest_url).unwrap_or_else(|complaint| {
                        blemish(complaint);
                        (String::new(), "")
                    });
                    if is_reference(&dest_url) {
                        self.references.push((line(), dest_url.to_string()));
                    }
                    closings.push(closing);
                    own(opening)
                }
                Event::End(TagEnd::Link) => own(closings.pop().unwrap_or_default().into()),
                Event::Start(Tag::Image { .. }) => {
                    blemish("Images are not fetched, so only this one's description is shown.".into());
                    continue;
                }
                Event::End(TagEnd::Image) => continue,
                other => other,
            });
        }
        hold_punctuation(&mut events);
        push_html(&mut self.markup, events.into_iter());
    }
}

/// A browser would break the line between a formula and the comma after it.
fn hold_punctuation(events: &mut [Event]) {
    for place in 1..events.len() {
        if let [Event::InlineHtml(formula), Event::Text(words)] = &mut events[place - 1..=place]
            && formula.ends_with("</math>")
            && !formula.contains(r#"display="block""#)
            && words.starts_with([',', '.', ';', ':', '?', '!', ')'])
        {
            *formula = format!(r#"<span class="unbroken">{formula}{}</span>"#, &words[..1]).into();
            *words = words[1..].to_owned().into();
        }
    }
}

fn formula(tex: &str, setting: Setting, blemish: &mut dyn FnMut(String)) -> String {
    if let Err(reason) = mathml(tex, setting) {
        blemish(format!("The formula “{:.60}” cannot be typeset. {reason}", tex.trim()));
    }
    formula_markup(tex, setting)
}

fn is_reference(address: &str) -> bool {
    address.starts_with("theorem:") || address.starts_with("lesson:")
}

/// The tags that open and close a link.
fn link(address: &str) -> Result<(String, &'static str), String> {
    if let Some(key) = address.strip_prefix("term:") {
        let term = glossary::term(key).ok_or_else(|| format!("The glossary has no term “{key:.60}”."))?;
        return Ok((format!(r#"<button type="button" class="term" data-term="{}">"#, term.key), "</button>"));
    }
    if is_reference(address) {
        return Ok((
            format!(r#"<button type="button" class="link" data-reference="{}">"#, escape(address)),
            "</button>",
        ));
    }
    let scheme = address.split_once("://").map(|(scheme, _)| scheme.to_ascii_lowercase());
    if !matches!(scheme.as_deref(), Some("http" | "https")) {
        return Err("A link must begin with http://, https://, term:, theorem: or lesson:.".into());
    }
    Ok((format!(r#"<a href="{}" target="_blank" rel="noopener noreferrer">"#, escape(address)), "</a>"))
}
