//! Finds the symbols in MathML, and marks each with its signs: the ways to name it, the fullest first.
//! aᵢᵀ has `a_i^⊤ a_i a^⊤ a`.

use super::escape;
use roxmltree::{Document, Node};

const MARK: &str = r#" data-signs=""#;

fn text_of(node: Node) -> String {
    let texts = node.descendants().filter(Node::is_text).filter_map(|text| text.text());
    let is_seen = |letter: &char| !letter.is_whitespace() && !('\u{2061}'..='\u{2064}').contains(letter);
    texts.flat_map(str::chars).filter(is_seen).collect()
}

/// A letter or a word, with any accent.
fn name_of(node: Node) -> Option<String> {
    // An upright letter, such as ∇, comes in a row with an empty space.
    let parts: Vec<Node> =
        node.children().filter(|part| part.is_element() && !part.has_tag_name("mspace")).collect();
    match (node.tag_name().name(), &parts[..]) {
        ("mi" | "mo" | "mtext", _) => Some(text_of(node))
            .filter(|text| text.starts_with(|letter: char| letter.is_alphabetic() || "∇∂".contains(letter))),
        ("mrow", &[only]) => name_of(only),
        ("mover", &[base, accent]) => Some(name_of(base)? + &text_of(accent)),
        _ => None,
    }
}

/// Each symbol's place in the markup, just after its element's name, and its signs.
fn find(node: Node, found: &mut Vec<(usize, Vec<String>)>) {
    let parts: Vec<Node> = node.children().filter(Node::is_element).collect();
    let (base, below, above) = match (node.tag_name().name(), &parts[..]) {
        ("msub", &[base, below]) => (base, Some(below), None),
        ("msup", &[base, above]) => (base, None, Some(above)),
        ("msubsup", &[base, below, above]) => (base, Some(below), Some(above)),
        _ => (node, None, None),
    };
    let Some(name) = name_of(base) else { return parts.into_iter().for_each(|part| find(part, found)) };
    let script = |mark: char, script: Option<Node>| {
        script.map_or(String::new(), |script| format!("{mark}{}", text_of(script)))
    };
    let (low, high) = (script('_', below), script('^', above));
    let mut signs: Vec<String> = vec![];
    for sign in [format!("{name}{low}{high}"), format!("{name}{low}"), format!("{name}{high}"), name] {
        if !signs.contains(&sign) {
            signs.push(sign);
        }
    }
    found.push((node.range().start + 1 + node.tag_name().name().len(), signs));
    // A subscript is part of the name, and an exponent has symbols of its own.
    above.into_iter().for_each(|exponent| find(exponent, found));
}

pub fn marked(document: &Document) -> String {
    let (mut markup, mut found) = (document.input_text().to_owned(), vec![]);
    find(document.root(), &mut found);
    for (place, signs) in found.into_iter().rev() {
        markup.insert_str(place, &format!("{MARK}{}\"", escape(&signs.join(" "))));
    }
    markup
}

/// The signs of each symbol in marked markup, with spaces between them.
pub fn signs_in(markup: &str) -> impl Iterator<Item = &str> {
    markup.split(MARK).skip(1).filter_map(|rest| rest.split('"').next())
}
