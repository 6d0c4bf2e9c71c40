//! TeX to MathML. What comes out is safe to put in the page, whatever went in.

mod signs;

pub use signs::signs_in;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

const MOST_CHARS: usize = 1000;
/// The converter recurses into each of a formula's commands, scripts and groups.
const MOST_NESTING: usize = 20;
const MOST_COMMANDS: usize = 150;
const MOST_CACHED: usize = 2000;

const ELEMENTS: [&str; 29] = [
    "math",
    "mi",
    "mn",
    "mo",
    "mrow",
    "mfrac",
    "msqrt",
    "mroot",
    "msub",
    "msup",
    "msubsup",
    "munder",
    "mover",
    "munderover",
    "mmultiscripts",
    "mprescripts",
    "mtable",
    "mtr",
    "mtd",
    "mtext",
    "mspace",
    "mpadded",
    "mphantom",
    "menclose",
    "b",
    "i",
    "em",
    "code",
    "span",
];
const ATTRIBUTES: [&str; 24] = [
    "display",
    "displaystyle",
    "scriptlevel",
    "mathvariant",
    "lspace",
    "rspace",
    "stretchy",
    "symmetric",
    "minsize",
    "maxsize",
    "form",
    "largeop",
    "movablelimits",
    "accent",
    "accentunder",
    "linethickness",
    "width",
    "height",
    "depth",
    "voffset",
    "columnspan",
    "notation",
    "class",
    "style",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    InLine,
    Displayed,
}

/// The MathML, or what is wrong with the TeX.
type Typeset = Result<Rc<str>, String>;

thread_local! {
    static CONVERTER: LatexToMathML =
        LatexToMathML::new(MathCoreConfig::default()).expect("there are no macros to be wrong");
    static CACHE: RefCell<HashMap<(String, Setting), Typeset>> = RefCell::default();
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn mathml(tex: &str, setting: Setting) -> Typeset {
    CACHE.with_borrow_mut(|cache| {
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.entry((tex.to_owned(), setting)).or_insert_with(|| convert(tex, setting)).clone()
    })
}

/// A formula as markup. A bad one is shown as it was typed, and spoils nothing else.
pub fn formula_markup(tex: &str, setting: Setting) -> String {
    match mathml(tex, setting) {
        Ok(mathml) => mathml.to_string(),
        Err(reason) => {
            format!(r#"<code class="bad-formula" title="{}">{}</code>"#, escape(&reason), escape(tex))
        }
    }
}

/// Plain text with TeX between dollar signs, single or double, as markup.
pub fn text_markup(text: &str) -> String {
    let mut markup = String::new();
    for (place, stretch) in text.split("$$").enumerate() {
        if place % 2 == 1 {
            markup += &formula_markup(stretch, Setting::Displayed);
            continue;
        }
        for (place, piece) in stretch.split('$').enumerate() {
            markup += &if place % 2 == 1 { formula_markup(piece, Setting::InLine) } else { escape(piece) };
        }
    }
    markup
}

fn check_size(tex: &str) -> Result<(), String> {
    if tex.chars().count() > MOST_CHARS {
        return Err("A formula may have at most 1,000 characters.".into());
    }
    if tex.matches(['\\', '^', '_']).count() > MOST_COMMANDS {
        return Err(format!("A formula may have at most {MOST_COMMANDS} commands and scripts."));
    }
    let mut depth: usize = 0;
    for letter in tex.chars() {
        match letter {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_NESTING {
            return Err(format!("Braces may be nested at most {MOST_NESTING} deep."));
        }
    }
    Ok(())
}

fn convert(tex: &str, setting: Setting) -> Typeset {
    check_size(tex)?;
    let display = match setting {
        Setting::InLine => MathDisplay::Inline,
        Setting::Displayed => MathDisplay::Block,
    };
    let converted = CONVERTER.with(|converter| converter.convert_with_local_state(tex, display));
    let mathml = converted.map_err(|error| error.error_message())?.mathml;
    // \overline comes as a combining mark, which has no width and so is set too far left.
    let mathml = mathml.replace("\u{332}</mo></mover>", "\u{203e}</mo></mover>");
    let mathml = signs::marked(&plain_mathml(&mathml).ok_or("An operator's name may not hold markup.")?);
    Ok(mathml.replacen("<math", r#"<math translate="no""#, 1).into())
}

/// The converter does not escape everything, so its output is read back before it is trusted.
fn plain_mathml(markup: &str) -> Option<roxmltree::Document<'_>> {
    let is_plain = |node: roxmltree::Node| {
        let mut attributes = node.attributes().map(|attribute| attribute.name());
        node.is_root()
            || node.is_text()
            || ELEMENTS.contains(&node.tag_name().name()) && attributes.all(|name| ATTRIBUTES.contains(&name))
    };
    // CDATA is text to this reader, and may be markup to a browser.
    let document = roxmltree::Document::parse(markup).ok().filter(|_| !markup.contains("<!"))?;
    document.descendants().all(is_plain).then_some(document)
}

/// The fullest sign of the one symbol that `tex` is.
pub fn sign_of(tex: &str) -> Option<String> {
    let mathml = mathml(tex, Setting::InLine).ok()?;
    Some(signs_in(&mathml).next()?.split(' ').next()?.into())
}

#[cfg(test)]
mod tests;
