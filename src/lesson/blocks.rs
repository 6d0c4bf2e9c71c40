//! A Markdown file cut into its outermost blocks, each with its line.

use crate::scenario::parse_json;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use serde_json::Value;
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

const MOST_NESTING: usize = 16;
/// Bytes outside fenced blocks. Fenced data is bounded by the limits on scenarios.
const MOST_PROSE: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub line: usize,
    pub text: String,
}

impl Mistake {
    pub fn at(line: usize, text: impl Into<String>) -> Self {
        Self { line, text: text.into() }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Line {}: {:.600}", self.line, self.text)
    }
}

impl From<Mistake> for String {
    fn from(mistake: Mistake) -> Self {
        mistake.to_string()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Heading(usize),
    /// With its tag in lower case.
    Fence(String),
    List,
    Paragraph,
    Other,
}

#[derive(Clone, Debug)]
pub struct Block<'a> {
    pub kind: BlockKind,
    pub line: usize,
    pub span: Range<usize>,
    pub source: &'a str,
    /// What a fence holds.
    pub content: String,
}

pub fn parser(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_MATH | Options::ENABLE_TABLES)
}

/// An HTML comment is the author's note to herself. One that is never closed stays, so that she notices.
pub fn without_comments(raw: &str) -> Cow<'_, str> {
    let (mut kept, mut rest) = (String::new(), raw);
    while let Some((before, inside)) = rest.split_once("<!--")
        && let Some((_, after)) = inside.split_once("-->")
    {
        kept += before;
        rest = after;
    }
    if rest.len() == raw.len() { raw.into() } else { (kept + rest).into() }
}

impl Block<'_> {
    /// A heading's own words, without its marks.
    pub fn heading(&self) -> &str {
        let first_line = self.source.lines().next().unwrap_or_default();
        let words = first_line.trim_start().trim_start_matches('#').trim();
        let closed = words.trim_end_matches('#');
        if closed.ends_with(' ') { closed.trim_end() } else { words }
    }

    /// The lines `key: value` of a fence, each with its line in the file. An indented line continues the one before.
    pub fn fields(&self, keys: &[&str]) -> Result<Vec<(usize, String, String)>, Mistake> {
        let mut fields: Vec<(usize, String, String)> = vec![];
        for (text, line) in
            self.content.lines().zip(self.line + 1..).filter(|(text, _)| !text.trim().is_empty())
        {
            let field = text.split_once(':').map(|(key, value)| (key.trim().to_lowercase(), value.trim()));
            match (field.filter(|(key, _)| keys.contains(&key.as_str())), fields.last_mut()) {
                (_, Some((_, _, value))) if text.starts_with([' ', '\t', '}']) => {
                    *value += &format!("\n{}", text.trim())
                }
                (Some((key, value)), _) => fields.push((line, key, value.into())),
                (None, _) => {
                    return Err(Mistake::at(
                        line,
                        format!("Each line here begins with one of {}:.", keys.join(":, ")),
                    ));
                }
            }
        }
        Ok(fields)
    }
}

/// The Markdown parser is given no more prose than it reads in a moment.
fn check_size(text: &str) -> Result<(), Mistake> {
    let (mut is_fenced, mut prose) = (false, 0);
    for (content, line) in text.lines().zip(1..) {
        if content.starts_with("```") {
            is_fenced = content.starts_with("```scenario");
        }
        prose += if is_fenced { 0 } else { content.len() + 1 };
        if prose > MOST_PROSE {
            return Err(Mistake::at(line, "A lesson may have at most 2 MB of text outside its scenarios."));
        }
    }
    Ok(())
}

/// Indented by four spaces, it would be a block of code.
fn is_comment(source: &str) -> bool {
    source.trim_start().starts_with("<!--")
        && !source.starts_with("    ")
        && without_comments(source).trim().is_empty()
}

fn can_nest(tag: TagEnd) -> bool {
    matches!(tag, TagEnd::BlockQuote(_) | TagEnd::List(_) | TagEnd::Emphasis | TagEnd::Strong | TagEnd::Image)
}

pub fn blocks(text: &str) -> Result<Vec<Block<'_>>, Mistake> {
    check_size(text)?;
    let mut blocks: Vec<Block> = vec![];
    let (mut depth, mut nesting, mut line, mut counted) = (0, 0, 1, 0);
    for (event, span) in parser(text).into_offset_iter() {
        if depth == 0 {
            // An indented block's span leaves out its indentation.
            let start = text[..span.start].rfind('\n').map_or(0, |end| end + 1).max(counted);
            line += text[counted..start].matches('\n').count();
            counted = start;
            let kind = match &event {
                Event::Start(Tag::Heading { level, .. }) => BlockKind::Heading(*level as usize),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))) => {
                    BlockKind::Fence(tag.split_whitespace().next().unwrap_or_default().to_lowercase())
                }
                Event::Start(Tag::List(_)) => BlockKind::List,
                Event::Start(Tag::Paragraph) => BlockKind::Paragraph,
                _ => BlockKind::Other,
            };
            blocks.push(Block {
                kind,
                line,
                source: &text[start..span.end],
                span: start..span.end,
                content: String::new(),
            });
        }
        match (event, blocks.last_mut()) {
            (Event::Start(tag), _) => {
                depth += 1;
                nesting += usize::from(can_nest(tag.to_end()));
            }
            (Event::End(tag), _) => {
                depth -= 1;
                nesting -= usize::from(can_nest(tag));
            }
            (Event::Text(content), Some(Block { kind: BlockKind::Fence(_), content: all, .. })) => {
                *all += &content
            }
            _ => {}
        }
        if nesting > MOST_NESTING {
            return Err(Mistake::at(
                line,
                format!("Lists, quotations and emphasis may be nested at most {MOST_NESTING} deep."),
            ));
        }
    }
    blocks.retain(|block| !is_comment(block.source));
    Ok(blocks)
}

pub(super) fn is_fence(block: &Block, tag: &str) -> bool {
    matches!(&block.kind, BlockKind::Fence(own) if own == tag)
}

/// JSON that begins on the given line of the file.
pub(super) fn json_at(first_line: usize, text: &str) -> Result<Value, Mistake> {
    parse_json(text).map_err(|complaint| {
        let Some((reason, place)) = complaint.rsplit_once(" at line ") else {
            return Mistake::at(first_line, complaint);
        };
        let within = place.split(' ').next().and_then(|line| line.parse().ok()).unwrap_or(1_usize);
        Mistake::at(first_line + within.saturating_sub(1), format!("{reason}."))
    })
}
