//! Variables that an author names, such as `alpha` or `L_max`, and the ways to write each.

use super::tokens::SUBSCRIPTS;

/// The first letter is the usual one.
const GREEK: [(&str, &str); 16] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("Delta", "Δ∆"),
    ("epsilon", "εϵ"),
    ("eta", "η"),
    ("theta", "θϑ"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μµ"),
    ("nu", "ν"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("omega", "ω"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub tex: String,
    pub(super) spellings: Vec<String>,
}

impl Variable {
    /// One Latin letter or a Greek letter's name, perhaps with a subscript after `_`.
    pub fn named(name: &str) -> Option<Self> {
        let (letter, subscript) = name.split_once('_').unwrap_or((name, ""));
        let greek = GREEK.iter().find(|(own, _)| *own == letter).map(|(_, signs)| signs);
        let is_latin = letter.len() == 1 && letter.chars().all(|sign| sign.is_ascii_alphabetic());
        let is_plain = subscript.len() <= 8 && subscript.chars().all(|sign| sign.is_ascii_alphanumeric());
        if !is_plain || !is_latin && greek.is_none() {
            return None;
        }
        let mut letters = vec![letter.to_owned()];
        letters.extend(greek.into_iter().flat_map(|signs| signs.chars().map(String::from)));
        let base = match letter {
            "epsilon" => {
                letters.extend(["eps".into(), "varepsilon".into()]);
                r"\varepsilon".into()
            }
            _ if is_latin => letter.to_owned(),
            _ => format!(r"\{letter}"),
        };
        let (tex, forms) = match subscript.len() {
            0 => (format!("{base} "), &["@"][..]),
            1 => (format!("{base}_{subscript} "), &["_@", "_{@}", "@"][..]),
            _ => (format!(r"{base}_{{\mathrm{{{subscript}}}}}"), &["_@", "_{@}", "@", r"_\@", r"_{\@}"][..]),
        };
        let mut endings: Vec<String> = forms.iter().map(|form| form.replace('@', subscript)).collect();
        endings
            .extend(subscript.parse().ok().and_then(|digit| SUBSCRIPTS.chars().nth(digit)).map(String::from));
        let spelt = |letter: &String| -> Vec<String> {
            endings.iter().map(|ending| format!("{letter}{ending}")).collect()
        };
        Some(Self { name: name.into(), tex, spellings: letters.iter().flat_map(spelt).collect() })
    }
}
