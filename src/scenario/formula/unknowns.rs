//! Which letters are the unknowns: x and y, one letter with indices, or any two others.

use super::Fault;
use super::tokens::{Placed, Token, split};

/// The bracket and the number, if the tokens begin as `x(1)` or `x[0]` does.
fn bracketed_index(tokens: &[Placed]) -> Option<(char, usize)> {
    match tokens {
        [
            (Token::Letter(_, None), _),
            (Token::Open(bracket @ ('(' | '[')), _),
            (Token::Number(index), _),
            (Token::Close(_), _),
            ..,
        ] if index.fract() == 0.0 && *index < 10.0 => Some((*bracket, *index as usize)),
        _ => None,
    }
}

fn letter_places(tokens: &[Placed]) -> impl Iterator<Item = usize> {
    (0..tokens.len()).filter(|&place| matches!(tokens[place].0, Token::Letter(..)))
}

/// `x(2)` is an index only if every letter has one. Beside a plain x it is a product.
fn has_bracketed_indices(tokens: &[Placed]) -> bool {
    let is_index = |place: usize| bracketed_index(&tokens[place..]).is_some_and(|index| index != ('(', 0));
    letter_places(tokens).all(is_index)
        && letter_places(tokens)
            .all(|place| Some(tokens[place].0) == letter_places(tokens).next().map(|first| tokens[first].0))
}

pub fn resolve(mut tokens: Vec<Placed>) -> Result<Vec<Placed>, Fault> {
    let mut counts_from_zero = false;
    if has_bracketed_indices(&tokens) {
        for place in letter_places(&tokens).collect::<Vec<_>>().into_iter().rev() {
            if let (Some((bracket, index)), Token::Letter(letter, _)) =
                (bracketed_index(&tokens[place..]), tokens[place].0)
            {
                counts_from_zero |= bracket == '[';
                tokens[place].0 = Token::Letter(letter, Some(index));
                tokens.drain(place + 1..place + 4);
            }
        }
    }
    let name_of =
        |token: Token| if let Token::Letter(letter, index) = token { Some((letter, index)) } else { None };
    let mut names: Vec<(char, Option<usize>)> =
        tokens.iter().filter_map(|placed| name_of(placed.0)).collect();
    let Some(&(first_letter, first_index)) = names.first() else { return Ok(tokens) };
    names.sort_unstable();
    names.dedup();
    let has_index = |index: usize| names.iter().any(|name| name.1 == Some(index));
    let base = usize::from(!has_index(0) && (!counts_from_zero || has_index(2)));
    let has_x_or_y = names.iter().any(|name| matches!(name, ('x' | 'y', None)));
    for (token, at) in &mut tokens {
        let Some(name) = name_of(*token) else { continue };
        let unknown = match name {
            (letter, None) if has_x_or_y => "xy".find(letter),
            (letter, Some(index)) if letter == first_letter && first_index.is_some() && !has_x_or_y => {
                Some(index - base)
            }
            (_, None) if first_index.is_none() => names.iter().position(|other| *other == name),
            _ => None,
        };
        let complaint = "There may be two variables, such as x and y or x1 and x2, and constants must be numbers. Another name is";
        *token = Token::Unknown(unknown.filter(|&unknown| unknown < 2).ok_or(Fault::new(*at, complaint))?);
    }
    Ok(tokens)
}

/// The formula with `x*(2)` for each `x(2)`, which is how a scenario with one number in its start means it.
pub fn with_indices_as_products(text: &str) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    let tokens =
        if letters.len() <= super::MOST_CHARS { split(&letters, &[]).unwrap_or_default() } else { vec![] };
    for place in (0..tokens.len()).rev() {
        if let Some(('(', _)) = bracketed_index(&tokens[place..]) {
            letters.insert(tokens[place + 1].1, '*');
        }
    }
    letters.into_iter().collect()
}
