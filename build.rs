//! Lists the built-in lessons, so that adding one takes only its file, and names the version of the table readers.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn sorted_entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut paths = vec![];
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path().canonicalize()?);
    }
    paths.sort();
    Ok(paths)
}

fn name_after_number(path: &Path) -> Outcome<&str> {
    let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
    Ok(stem.split_once('-').ok_or("units and lessons are named NUMBER-NAME")?.1)
}

fn hash_sources(path: &Path, hasher: &mut DefaultHasher) -> Outcome<()> {
    if path.is_dir() {
        return sorted_entries(path)?.iter().try_for_each(|entry| hash_sources(entry, hasher));
    }
    fs::read(path)?.hash(hasher);
    Ok(())
}

fn main() -> Outcome<()> {
    let mut hasher = DefaultHasher::new();
    hash_sources(Path::new("src/import"), &mut hasher)?;
    println!("cargo::rerun-if-changed=src/import");
    println!("cargo::rustc-env=READERS_VERSION={:x}", hasher.finish());
    list_lessons()
}

/// `lessons/5-less-variance/2-svrg.md` is in the unit "Less variance", and is `svrg` in links.
fn list_lessons() -> Outcome<()> {
    println!("cargo::rerun-if-changed=lessons");
    let mut table = String::from("&[\n");
    for folder in sorted_entries(Path::new("lessons"))?.iter().filter(|path| path.is_dir()) {
        let mut unit = name_after_number(folder)?.replace('-', " ");
        unit[..1].make_ascii_uppercase();
        for path in
            sorted_entries(folder)?.iter().filter(|path| path.extension().is_some_and(|end| end == "md"))
        {
            table += &format!("({unit:?}, {:?}, include_str!({path:?})),\n", name_after_number(path)?);
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("lessons.rs"), table + "]")?)
}
