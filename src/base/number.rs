//! Numbers as people read them.

pub const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Three significant digits: 0.5, −12.3, 1.25×10⁻⁷.
pub fn short(value: f64) -> String {
    with_digits(value, 3)
}

pub fn with_digits(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "∞" } else { "−∞" }.into();
    }
    let text = typed(value, digits);
    let text = match text.split_once('e') {
        Some(("1", exponent)) => format!("10{}", superscript(exponent)),
        Some((mantissa, exponent)) => format!("{mantissa}×10{}", superscript(exponent)),
        None => text,
    };
    text.replace('-', "−")
}

/// The form that an input box shows: 0.5, -12.3, 1.25e-7.
pub fn typed(value: f64, digits: usize) -> String {
    let value = rounded(value, digits);
    if value == 0.0 {
        "0".into()
    } else if (1e-3..1e5).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    text.parse().ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value)
}

/// 12,345
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// 0.5, (1, 2) or (1, 2, 3, …)
pub fn vector_text(x: &[f64]) -> String {
    let shown: Vec<String> = x.iter().take(3).map(|&entry| short(entry)).collect();
    match x.len() {
        1 => shown.concat(),
        2 | 3 => format!("({})", shown.join(", ")),
        _ => format!("({}, …)", shown.join(", ")),
    }
}

/// 1, 10, 10², 10⁻⁴
pub fn power_of_ten(exponent: i32) -> String {
    match exponent {
        0 => "1".into(),
        1 => "10".into(),
        _ => format!("10{}", superscript(&exponent.to_string())),
    }
}

pub fn superscript(digits: &str) -> String {
    restyle(digits, SUPERSCRIPTS)
}

pub fn subscript(index: usize) -> String {
    restyle(&index.to_string(), "₀₁₂₃₄₅₆₇₈₉")
}

fn restyle(digits: &str, alphabet: &str) -> String {
    let letter = |digit: char| alphabet.chars().nth(digit.to_digit(10)? as usize);
    digits.chars().map(|digit| letter(digit).unwrap_or('⁻')).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_in_a_book() {
        let cases = [(0.5, "0.5"), (-12.345, "−12.3"), (1.25e-7, "1.25×10⁻⁷"), (1e-4, "10⁻⁴"), (-0.0, "0")];
        for (value, text) in cases {
            assert_eq!(short(value), text);
        }
        assert_eq!(grouped(100_002_003), "100,002,003");
    }
}
