//! Lists the built-in lessons, and typesets every formula, so that a bad one fails the build.
//!
//! A formula is TeX between dollar signs, in a raw string of the Rust source or in a string of a
//! JSON file. The output is a sorted table from TeX to MathML.

use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};
use serde_json::Value;
use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn collect_text(text: &str, formulas: &mut BTreeSet<String>) {
    formulas.extend(text.split('$').skip(1).step_by(2).map(str::to_owned));
}

fn collect_json(value: &Value, formulas: &mut BTreeSet<String>) {
    match value {
        Value::String(text) => collect_text(text, formulas),
        Value::Array(items) => items.iter().for_each(|item| collect_json(item, formulas)),
        Value::Object(fields) => fields.values().for_each(|item| collect_json(item, formulas)),
        _ => {}
    }
}

fn collect_path(path: &Path, formulas: &mut BTreeSet<String>) -> Outcome {
    match path.extension().and_then(|extension| extension.to_str()) {
        _ if path.is_dir() => {
            for entry in fs::read_dir(path)? {
                collect_path(&entry?.path(), formulas)?;
            }
        }
        Some("json") => collect_json(&serde_json::from_str(&fs::read_to_string(path)?)?, formulas),
        Some("rs") => {
            for rest in fs::read_to_string(path)?.split("r\"$").skip(1) {
                collect_text(&format!("${}", rest.split('"').next().unwrap_or_default()), formulas);
            }
        }
        _ => {}
    }
    Ok(())
}

fn typeset(tex: &str) -> Outcome<String> {
    let storage = Storage::new();
    if let Some(Err(error)) = Parser::new(tex, &storage).find(Result::is_err) {
        return Err(format!("bad formula ${tex}$: {error}").into());
    }
    let mut mathml = String::new();
    push_mathml(&mut mathml, Parser::new(tex, &storage), RenderConfig::default())?;
    // The micro sign would stay upright where the Greek letter is italic.
    let mathml = mathml.replace('\u{b5}', "\u{3bc}");
    // Books set a fraction's slash tight, not spaced like an operator.
    Ok(mathml.replace("<mo>/</mo>", "<mi>/</mi>"))
}

fn formula_table() -> Outcome<String> {
    let mut formulas = BTreeSet::new();
    for folder in ["src", "lessons"] {
        println!("cargo::rerun-if-changed={folder}");
        collect_path(Path::new(folder), &mut formulas)?;
    }
    let mut table = String::from("&[\n");
    for tex in formulas {
        table += &format!("({tex:?}, {:?}),\n", typeset(&tex)?);
    }
    Ok(table + "]")
}

/// `lessons/05-cyclic-or-random.json` is the fifth lesson, and `cyclic-or-random` in links.
fn lesson_table() -> Outcome<String> {
    let paths: BTreeSet<_> =
        fs::read_dir("lessons")?.map(|entry| Ok(entry?.path())).collect::<Outcome<_>>()?;
    let mut table = String::from("&[\n");
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "json")) {
        let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        let (_, name) = stem.split_once('-').ok_or("a lesson's file is named NUMBER-NAME.json")?;
        let compact = serde_json::from_str::<Value>(&fs::read_to_string(path)?)?.to_string();
        table += &format!("({name:?}, {compact:?}),\n");
    }
    Ok(table + "]")
}

fn main() -> Outcome {
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("formulas.rs"), formula_table()?)?;
    Ok(fs::write(Path::new(&out).join("lessons.rs"), lesson_table()?)?)
}
