//! What a file or pasted text is, judged by its content. Of its name, only `.md` counts.

use crate::admit::open_value;
use crate::compute::jobs::read_sheet;
use crate::compute::{Compute, Outlet, Request};
use crate::import::{Corrections, Imported, decode_text, is_workbook};
use crate::lesson::{Lesson, Progress, is_markdown, is_version_one, markdown_of_version_one};
use crate::scenario::{Checked, Scenario, parse_json, wire};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

pub enum Opened {
    Table(Imported),
    Lesson(Lesson),
    Progress(Progress),
    Scenario(Rc<Scenario>),
}

/// A lesson or a record of progress is checked where it is recognised, so that a bad one costs the page nothing.
#[derive(Serialize, Deserialize)]
pub(super) enum Recognised {
    Table,
    Lesson(String),
    Progress(String),
    Scenario(#[serde(with = "wire::scenario")] Rc<Scenario>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Recognise {
    source: String,
    #[serde(with = "serde_bytes")]
    file: Vec<u8>,
}

pub fn is_lesson(source: &str, text: &str) -> bool {
    !text.trim_start().starts_with('{') && (is_markdown(text) || source.to_lowercase().ends_with(".md"))
}

fn recognise(source: &str, file: &[u8]) -> Checked<Recognised> {
    let text = decode_text(file)?;
    if is_lesson(source, &text) {
        return Ok(Recognised::Lesson(Lesson::read(&text)?.source.to_string()));
    }
    // JSON with something pasted before it should be refused as JSON.
    if !text.trim_start().starts_with('{') && !text.lines().take(9).any(|line| line.contains("\"version\":"))
    {
        return Ok(Recognised::Table);
    }
    let document = parse_json(&text)?;
    Ok(if Progress::is_meant(&document) {
        Recognised::Progress(Progress::from_json(document)?.to_json().to_string())
    } else if is_version_one(&document) {
        let lesson = Lesson::read(&markdown_of_version_one(document)?).map_err(|mistake| mistake.text)?;
        Recognised::Lesson(lesson.source.to_string())
    } else {
        Recognised::Scenario(Rc::new(open_value(document)?))
    })
}

impl Request for Recognise {
    const NAME: &'static str = "recognise";
    type On = ();
    type Chunk = Checked<Recognised>;

    fn work(&self, (): &()) -> f64 {
        10.0 * self.file.len() as f64
    }

    async fn serve(self, (): (), out: Outlet<Self::Chunk>) {
        out.send(recognise(&self.source, &self.file));
    }
}

/// `source` is what to call it on screen.
pub async fn open(compute: &Compute, source: &str, file: Rc<Vec<u8>>) -> Checked<Opened> {
    let recognised = if is_workbook(&file) {
        Recognised::Table
    } else {
        let request = Recognise { source: source.into(), file: file.to_vec() };
        compute.answer((), request).await.ok_or("It could not be read.")??
    };
    Ok(match recognised {
        Recognised::Table => {
            Opened::Table(import_table(compute, source, file, Corrections::default()).await?)
        }
        Recognised::Lesson(text) => Opened::Lesson(Lesson::read(&text)?),
        Recognised::Progress(text) => Opened::Progress(Progress::from_json(parse_json(&text)?)?),
        Recognised::Scenario(scenario) => Opened::Scenario(scenario),
    })
}

async fn import_table(
    compute: &Compute,
    source: &str,
    file: Rc<Vec<u8>>,
    corrections: Corrections,
) -> Checked<Imported> {
    Imported::guessed(source.into(), read_sheet(compute, file, corrections).await?).await
}

/// The same file read anew.
pub async fn reread_table(
    compute: &Compute,
    imported: &Imported,
    corrections: Corrections,
) -> Checked<Imported> {
    imported.with_sheet(read_sheet(compute, imported.sheet.file.clone(), corrections).await?).await
}
