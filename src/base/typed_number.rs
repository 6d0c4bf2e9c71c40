//! The one reader of numbers that are typed into a box: 0.5, 0,5, 1e-3, 1/4, 10^3, 1.5×10³, 1 500 and 10,000.

use super::number::SUPERSCRIPTS;

/// What a box holds, which settles some texts that could be read in two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// 1,500 is 1500, and 1.500 is in doubt.
    Whole,
    /// 1.500 is 1.5, and 1,500 is in doubt.
    Any,
    /// A number as lessons write it: 1,500 is 1500, and 1.500 is 1.5.
    Quoted,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Misread<T> {
    /// With the words at fault.
    NoNumber(String),
    /// With both readings. In the first, the doubtful mark is a decimal mark.
    Ambiguous(T, T),
}

type Read<T> = Result<T, Misread<T>>;

/// In ASCII, with `*` for times and `^` before a power.
fn plain(text: &str) -> String {
    let mut plain = String::new();
    let mut was_raised = false;
    for letter in text.trim().replace("**", "^").chars() {
        let raised = SUPERSCRIPTS.chars().zip('0'..='9').chain([('⁻', '-')]).find(|pair| pair.0 == letter);
        if raised.is_some() && !was_raised {
            plain.push('^');
        }
        was_raised = raised.is_some();
        plain.push(match raised.map_or(letter, |pair| pair.1) {
            '−' | '–' => '-',
            '×' | '·' | '⋅' | 'x' | 'X' => '*',
            '\'' | '’' | '_' => ' ',
            'E' => 'e',
            // Full-width forms lie at a fixed distance from their ASCII twins.
            wide @ '！'..='～' => char::from_u32(u32::from(wide) - 0xFEE0).unwrap_or(wide),
            space if space.is_whitespace() => ' ',
            other => other,
        });
    }
    plain
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of a whole number whose thousands `separator` sets apart.
fn ungrouped(text: &str, separator: char) -> Option<String> {
    let (first, rest) = text.split_once(separator)?;
    let is_grouped = (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest.split(separator).all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then(|| text.replace(separator, ""))
}

/// Digits with the decimal mark `mark` and any other separator of thousands, as Rust would write them.
fn with_mark(text: &str, mark: char) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
    let digits = [',', '.', ' '].into_iter().find_map(|separator| ungrouped(whole, separator));
    let digits = digits.unwrap_or(whole.into());
    let is_number = is_digits(&digits) && is_digits(fraction) && digits.len() + fraction.len() > 0;
    is_number.then(|| format!("{}{digits}.{fraction}", if text.starts_with('-') { "-" } else { "" }))
}

fn power(text: &str) -> Option<i32> {
    text.trim().trim_start_matches(['(', '{']).trim_end_matches([')', '}']).parse().ok()
}

/// A power of ten goes through the decimal reader, so that 10^-3 has the bits of 0.001.
fn product(text: &str, mark: char) -> Option<f64> {
    let scaled = |digits: &str, exponent: i32| -> Option<f64> {
        format!("{}e{exponent}", with_mark(digits.trim(), mark)?).parse().ok()
    };
    let Some((below, exponent)) = text.split_once('^') else {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        return scaled(digits, power(exponent)?);
    };
    let unit = if below.starts_with('-') { "-1" } else { "1" };
    let (factor, base) = below.split_once('*').unwrap_or((unit, below.strip_prefix('-').unwrap_or(below)));
    match (scaled(base, 0)?, power(exponent)?) {
        (10.0, exponent) => scaled(factor, exponent),
        (base, exponent) => Some(scaled(factor, 0)? * libm::pow(base, exponent.into())),
    }
}

fn quotient(text: &str, mark: char) -> Option<f64> {
    let (over, under) = text.split_once('/').unwrap_or((text, "1"));
    Some(product(over.trim(), mark)? / product(under.trim(), mark)?).filter(|value| value.is_finite())
}

/// Infinities and NaN are not numbers here.
pub fn read_number(text: &str, expected: Expected) -> Read<f64> {
    let plain = plain(text);
    match (quotient(&plain, '.'), quotient(&plain, ',')) {
        (Some(with_point), Some(with_comma)) if with_point != with_comma => {
            match (expected, plain.contains(',')) {
                (Expected::Any, true) => Err(Misread::Ambiguous(with_comma, with_point)),
                (Expected::Whole, false) => Err(Misread::Ambiguous(with_point, with_comma)),
                _ => Ok(with_point),
            }
        }
        (with_point, with_comma) => with_point.or(with_comma).ok_or(Misread::NoNumber(text.trim().into())),
    }
}

/// The numbers between semicolons, brackets, tabs and line breaks, and between commas unless those are `decimal`.
fn listed(text: &str, decimal: char) -> Read<Vec<f64>> {
    let text = if decimal == ',' { text.replace(", ", ";") } else { text.replace(',', ";") };
    let entries: Vec<&str> = text.split([';', '[', ']', '(', ')', '\t', '\r', '\n']).map(str::trim).collect();
    // Where something else parts the numbers, a space may lie within one: 1 500; 2 000.
    let has_others = entries.iter().filter(|entry| !entry.is_empty()).count() > 1;
    let mut numbers = vec![];
    for entry in entries {
        let read = |word: &str| quotient(&plain(word.trim_matches(',')), decimal);
        match read(entry).filter(|_| has_others) {
            Some(number) => numbers.push(number),
            None => {
                for word in entry.split_whitespace().filter(|word| *word != ",") {
                    numbers.push(read(word).ok_or(Misread::NoNumber(word.into()))?);
                }
            }
        }
    }
    Ok(numbers)
}

/// Numbers with spaces, line breaks, semicolons or commas between them.
pub fn read_list(text: &str) -> Read<Vec<f64>> {
    let is_separator = |letter: char| letter.is_whitespace() || ";[]()".contains(letter);
    let words: Vec<&str> =
        text.split(is_separator).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()).collect();
    let with_commas: Vec<&str> = words.iter().copied().filter(|word| word.contains(',')).collect();
    let is_thousands = |word: &&str| word.contains(',') && with_mark(&plain(word), '.').is_some();
    if words.len() > 1 && !with_commas.is_empty() && with_commas.iter().all(is_thousands) {
        let joined = words.join(";");
        let as_thousands = listed(&joined.replace(',', ""), '.')?;
        let other = listed(text, if text.contains('.') { '.' } else { ',' });
        return Err(other.map_or_else(|misread| misread, |other| Misread::Ambiguous(other, as_thousands)));
    }
    let apart = listed(text, '.');
    let may_be_decimal = words.len() > 1 && !with_commas.is_empty() && !text.contains('.');
    match (listed(text, ','), text.contains(", ")) {
        (Ok(decimal), false) if may_be_decimal => Ok(decimal),
        // One comma without a space, among commas with spaces, is a slip of the finger. Two may be a habit.
        (Ok(decimal), true) if may_be_decimal && with_commas.len() > 1 => {
            Err(Misread::Ambiguous(decimal, apart?))
        }
        _ => apart,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::number::{grouped, short, typed};
    use Expected::{Any, Quoted, Whole};

    #[test]
    fn a_number_is_read_however_it_is_written() {
        let cases: [(&[&str], f64); 7] = [
            (&["0.5", " 0,5", ".5", "0,500", "1/2", "5e-1", "5E−1", "2^-1", "+0.5", "０．５"], 0.5),
            (&["1500", "1 500", "1\u{202f}500", "1'500", "1.5×10³", "1,5 x 10^3", "1.5*10**3"], 1500.0),
            (&["10^-3", "10⁻³", "10^(-3)", "10^{-3}", "1/10^3"], 0.001),
            (&["1,000,000", "1.000.000", "10^6", "1_000_000"], 1e6),
            (&["1,234.5", "1.234,5", "1 234,5", "1234,5"], 1234.5),
            (&["−100", "-10^2", "-1e2"], -100.0),
            (&["2^10"], 1024.0),
        ];
        for (texts, value) in cases {
            for (text, expected) in
                texts.iter().flat_map(|text| [Whole, Any, Quoted].map(|kind| (text, kind)))
            {
                assert_eq!(read_number(text, expected), Ok(value), "{text}");
            }
        }
        for text in ["", ".", "nan", "inf", "1e999", "1,2,3", "1 5", "1/0", "10^", "1,00,000", "--1", "e3"] {
            assert_eq!(read_number(text, Any), Err(Misread::NoNumber(text.into())));
        }
    }

    #[test]
    fn three_digits_after_a_mark_are_in_doubt_unless_the_box_settles_it() {
        let doubt = Err(Misread::Ambiguous(10.0, 10_000.0));
        let read = |text| [Whole, Any, Quoted].map(|expected| read_number(text, expected));
        assert_eq!(read("10,000"), [Ok(10_000.0), doubt.clone(), Ok(10_000.0)]);
        assert_eq!(read("10.000"), [doubt, Ok(10.0), Ok(10.0)]);
    }

    #[test]
    fn what_the_app_shows_can_be_typed_back() {
        for value in [-12.3, 1.25e-7, 1e-4, 0.125, 1.25, 2.5e9] {
            assert_eq!(
                [short(value), typed(value, 4)].map(|text| read_number(&text, Any)),
                [Ok(value), Ok(value)]
            );
        }
        assert_eq!(read_number(&grouped(2500), Quoted), Ok(2500.0));
    }

    #[test]
    fn a_list_is_read_however_it_was_typed_or_pasted() {
        let pasted = ["1,5; 2; -3", "1,5\r\n2\r\n-3\r\n", "1.5\t2,-3", "3/2 2 -3", "1,5 2 -3"];
        for text in ["1.5 2 -3", "1.5, 2, −3", "1.5,2,-3", "[1.5, 2, -3]"].into_iter().chain(pasted) {
            assert_eq!(read_list(text), Ok(vec![1.5, 2.0, -3.0]), "{text}");
        }
        assert_eq!(read_list("2,4, 6, 8"), Ok(vec![2.0, 4.0, 6.0, 8.0]));
        assert_eq!(read_list("1 500; 1.5×10³; 10^3"), Ok(vec![1500.0, 1500.0, 1000.0]));
        assert_eq!(read_list("100 200 300"), Ok(vec![100.0, 200.0, 300.0]));
        assert_eq!(read_list("1,2"), Ok(vec![1.0, 2.0]));
        assert_eq!(read_list("1 two 3"), Err(Misread::NoNumber("two".into())));
    }

    #[test]
    fn a_list_whose_commas_could_be_either_gives_both_readings() {
        assert_eq!(read_list("1,5, 2,5"), Err(Misread::Ambiguous(vec![1.5, 2.5], vec![1.0, 5.0, 2.0, 5.0])));
        assert_eq!(read_list("1,250, 7"), Err(Misread::Ambiguous(vec![1.25, 7.0], vec![1250.0, 7.0])));
    }
}
