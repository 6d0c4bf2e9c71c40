//! Text to rows of cells. The delimiter is the one that gives the most regular table.

use crate::base::number::grouped;
use crate::base::pace::{finish, spend};
use crate::scenario::{Checked, limits};
use csv_core::{ReadFieldResult, ReaderBuilder};

/// In order of preference: a comma may also be a decimal mark, so it comes last.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];
const SAMPLE_BYTES: usize = 100_000;
/// Room beyond the limits for titles and headers, and for targets, labels and dates.
const SPARE: usize = 20;

#[derive(Default)]
pub struct Cells {
    pub delimiter: u8,
    /// Every cell's text, one after another, and where each ends.
    text: String,
    ends: Vec<u32>,
    /// Rows that are not blank: their number in the file, from 1, and their cells' places in `ends`.
    rows: Vec<(u32, std::ops::Range<u32>)>,
}

impl Cells {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn number(&self, row: usize) -> u32 {
        self.rows[row].0
    }

    /// With any empty cells at its end.
    pub fn width(&self, row: usize) -> usize {
        self.rows[row].1.len()
    }

    /// Empty past the row's end.
    pub fn get(&self, row: usize, column: usize) -> &str {
        let place = self.rows[row].1.start as usize + column;
        if column >= self.width(row) {
            return "";
        }
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[place] as usize]
    }

    pub fn filled(&self, row: usize) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.width(row)).filter(move |&column| !self.get(row, column).is_empty())
    }

    /// The commonest width among the first rows, the wider in a tie, and how many have it.
    pub fn usual_width(&self) -> (usize, usize) {
        let widths: Vec<usize> = (0..self.count().min(200)).map(|row| self.width(row)).collect();
        let tallies =
            widths.iter().map(|&width| (widths.iter().filter(|&&other| other == width).count(), width));
        tallies.max().map_or((0, 0), |(count, width)| (width, count))
    }
}

pub async fn split(text: &str) -> Checked<Cells> {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let regularity =
        |delimiter: u8| match finish(split_at(sample, delimiter, 200)).map(|cells| cells.usual_width()) {
            Ok((..=1, _)) => 0,
            Ok((_, count)) => count,
            Err(_) => 1,
        };
    let scores = DELIMITERS.map(regularity);
    let best = scores.into_iter().max().unwrap_or(0);
    // A title with a comma in it must not outvote the table's own delimiter.
    let delimiter = DELIMITERS
        .into_iter()
        .zip(scores)
        .find(|&(_, score)| score > 0 && score + 2 >= best && 2 * score >= best);
    match delimiter {
        Some((delimiter, _)) => split_at(text, delimiter, usize::MAX).await,
        None if is_spaced(sample) => {
            let tabbed: String = text
                .lines()
                .map(|line| line.split_whitespace().collect::<Vec<_>>().join("\t") + "\n")
                .collect();
            split_at(&tabbed, b'\t', usize::MAX).await
        }
        None => split_at(text, b';', usize::MAX).await,
    }
}

/// Whether most lines are several numbers with only spaces between them.
fn is_spaced(sample: &str) -> bool {
    let is_row = |line: &&str| {
        line.split_whitespace().filter(|word| crate::base::number::parse(word).is_some()).count() > 1
    };
    2 * sample.lines().take(50).filter(is_row).count()
        >= sample.lines().take(50).filter(|line| !line.trim().is_empty()).count().max(1)
}

async fn split_at(text: &str, delimiter: u8, most_rows: usize) -> Checked<Cells> {
    let mut reader = ReaderBuilder::new().delimiter(delimiter).build();
    let mut cells = Cells { delimiter, ..Cells::default() };
    let (mut input, mut buffer, mut filled) = (text.as_bytes(), vec![0; 10_000], 0);
    let (mut first_cell, mut first_byte, mut line) = (0, 0, 1);
    while cells.count() < most_rows {
        let (result, read, written) = reader.read_field(input, &mut buffer[filled..]);
        let (eaten, rest) = input.split_at(read);
        if cells.ends.len() == first_cell && filled == 0 {
            line += line_ends(
                &eaten[..eaten.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count()],
                input,
            );
        }
        (input, filled) = (rest, filled + written);
        match result {
            ReadFieldResult::InputEmpty => continue,
            ReadFieldResult::End => break,
            ReadFieldResult::OutputFull => {
                return Err(format!(
                    "A cell in row {line} is longer than 10,000 characters. Is a quote left open?"
                ));
            }
            ReadFieldResult::Field { record_end } => {
                cells.text +=
                    tidy(std::str::from_utf8(&buffer[..std::mem::take(&mut filled)]).unwrap_or_default());
                cells.ends.push(cells.text.len() as u32);
                if cells.ends.len() - first_cell > limits::COLUMNS as usize + SPARE {
                    return Err(format!(
                        "Row {line} has more than the limit of {} columns.",
                        limits::COLUMNS
                    ));
                }
                if !record_end {
                    continue;
                }
            }
        }
        if cells.text.len() == first_byte {
            cells.ends.truncate(first_cell);
        } else {
            cells.rows.push((line, first_cell as u32..cells.ends.len() as u32));
        }
        if cells.count() > limits::ROWS as usize + SPARE {
            return Err(format!("It has more than the limit of {} rows.", grouped(limits::ROWS)));
        }
        spend(20 * (cells.text.len() - first_byte) + 50).await;
        // The line feed of a CRLF is counted when the next row begins.
        line += u32::from(!(eaten.ends_with(b"\r") && input.starts_with(b"\n")));
        (first_cell, first_byte) = (cells.ends.len(), cells.text.len());
    }
    Ok(cells)
}

/// Line ends in `blank`, the start of `input`: LF, CRLF or a lone CR.
fn line_ends(blank: &[u8], input: &[u8]) -> u32 {
    (0..blank.len()).filter(|&at| blank[at] == b'\n' || input.get(at + 1) != Some(&b'\n')).count() as u32
}

/// Without stray spaces, or the quotes that a space in front hides from the reader.
fn tidy(cell: &str) -> &str {
    let cell = cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{1a}')
    });
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}
