//! Names in a plot's right margin, each tied to the end of its curve by a leader.

use super::text::{shortened, words, wrapped};
use super::{Align, Color, Pen, Point, Span, Stroke, Style, text_width};

/// The room for the leaders, in ems.
const GUTTER: f64 = 1.25;
/// Shares of the figure's width: beyond the first, names wrap; beyond the second, words are cut.
const USUAL_SHARE: f64 = 0.2;
const GREATEST_SHARE: f64 = 0.27;
/// In sizes of the margin's own type.
const LINE: f64 = 1.12;
const SPACE: f64 = 0.2;

pub struct Tag {
    pub name: String,
    /// A line below the name, or empty.
    pub note: String,
    pub color: Color,
    /// Where its curve ends, in the plot's coordinates. Without that it stands at the top, as in a key.
    pub end: Option<Point>,
    /// The marker of its lane. A tag with none is the first to be left out.
    pub marker: Option<usize>,
}

pub struct Margin<'a> {
    pub width: f64,
    size: f64,
    blocks: Vec<(&'a Tag, Vec<String>)>,
}

impl<'a> Margin<'a> {
    /// `height` is that of the plotting area. A `held` width is kept as it is.
    pub fn new(tags: &'a [Tag], figure_width: f64, height: f64, held: Option<f64>, style: Style) -> Self {
        let (em, around) = (style.em(), GUTTER * style.em() + 2.0);
        let all_words = tags.iter().flat_map(|tag| words(&tag.name).into_iter().chain([tag.note.clone()]));
        let longest_word = all_words.map(|word| text_width(&word, 1.0)).fold(1.0, f64::max);
        let most = held.map_or((GREATEST_SHARE * figure_width).min(12.0 * em), |held| held - around);
        let usual_size = if figure_width < 30.0 * em { style.small() } else { em };
        let lanes = tags.iter().filter(|tag| tag.marker.is_some()).count().max(1);
        let size = usual_size.min(most / longest_word).max(style.smallest());
        let size = size.min(height / (lanes as f64 * (LINE + SPACE))).max(0.5 * em);
        let usual = (USUAL_SHARE * figure_width).max(longest_word * size).min(most);

        let set = |room: f64, most_lines: usize, has_lesser: bool, has_notes: bool| {
            let mut blocks = vec![];
            for tag in tags.iter().filter(|tag| has_lesser || tag.marker.is_some()) {
                let mut lines = wrapped(&tag.name, room, size, most_lines);
                if has_notes && !tag.note.is_empty() {
                    lines.push(shortened(&tag.note, room, size));
                }
                blocks.push((tag, lines));
            }
            let widths =
                blocks.iter().flat_map(|(_, lines)| lines).map(|line| reserved_width(line, size, style));
            let width = held.unwrap_or(around + widths.fold(0.0, f64::max).min(most));
            Self { width, size, blocks }
        };
        for (most_lines, has_lesser) in [(3, true), (2, true), (3, false), (2, false), (1, false)] {
            let mut margin = set(usual, most_lines, has_lesser, true);
            if margin.is_cut() || margin.height() > height {
                margin = set(most, most_lines, has_lesser, true);
            }
            if margin.height() <= height {
                return margin;
            }
        }
        set(most, 1, false, false)
    }

    fn is_cut(&self) -> bool {
        self.blocks.iter().flat_map(|(_, lines)| lines).any(|line| line.contains('…'))
    }

    fn block_height(&self, lines: &[String]) -> f64 {
        (LINE * lines.len() as f64 + SPACE) * self.size
    }

    fn height(&self) -> f64 {
        self.blocks.iter().map(|(_, lines)| self.block_height(lines)).sum()
    }

    pub fn draw(mut self, pen: &mut Pen) {
        let (frame, em) = (pen.frame(), pen.style.em());
        // A leader across the plot would pass for more of the curve. So a lane that ends early is known by its
        // marker, and any other such curve is named where it ends.
        let is_early = |end: &Point| frame.across.high - frame.pixel(*end)[0] > 0.6 * em;
        for (tag, _) in self
            .blocks
            .extract_if(.., |(tag, _)| tag.marker.is_none() && tag.end.as_ref().is_some_and(is_early))
        {
            tag.end.inspect(|&end| pen.label(end, &tag.name, tag.color));
        }
        let level = |tag: &Tag| tag.end.map_or(frame.down.low, |end| frame.pixel(end)[1]);
        // Names in the order of their curves' ends have leaders that cannot cross.
        self.blocks.sort_by(|a, b| level(a.0).total_cmp(&level(b.0)));
        let first_line = 0.5 * (LINE + SPACE) * self.size;
        let wishes: Vec<(f64, f64)> = self
            .blocks
            .iter()
            .map(|(tag, lines)| (level(tag) - first_line, self.block_height(lines)))
            .collect();
        let tops = stacked(&wishes, Span { low: frame.down.low - 2.0, high: frame.down.high + 0.4 * em });
        let (edge, left) = (frame.across.high, frame.across.high + GUTTER * em);
        for ((tag, lines), top) in self.blocks.iter().zip(tops) {
            let down = top + first_line;
            for (row, line) in lines.iter().enumerate() {
                pen.write(
                    [left, down + LINE * self.size * row as f64],
                    line,
                    self.size,
                    Align::Left,
                    tag.color,
                );
            }
            match (tag.end.filter(|end| !is_early(end)).map(|end| frame.pixel(end)), tag.marker) {
                (Some(end), _) => {
                    let leader = [
                        [edge, end[1]],
                        [edge + 0.3 * em, end[1]],
                        [left - 0.4 * em, down],
                        [left - 0.15 * em, down],
                    ];
                    pen.pixel_line(&leader, Stroke::solid(tag.color.faded(0.7), 0.9));
                }
                (None, Some(marker)) => pen.pixel_marker([left - 0.55 * em, down], marker, 3.6, tag.color),
                (None, None) => {}
            }
        }
    }
}

/// A number in a name may follow a slider, and gain digits while the margin is held.
fn reserved_width(line: &str, size: f64, style: Style) -> f64 {
    let has_number = line.contains(|letter: char| letter.is_ascii_digit());
    let grown = if has_number { text_width(&format!("{line}000"), style.smallest()) } else { 0.0 };
    text_width(line, size).max(grown)
}

/// The tops of blocks in a column, in order and as near as can be to where each wishes to be.
/// A wish is a top and a height. Neighbours that would collide are pooled, and move as one.
fn stacked(wishes: &[(f64, f64)], room: Span) -> Vec<f64> {
    // Each pool has the sum of its members' shifts from a tight stack, and their number.
    let mut pools: Vec<(f64, usize)> = vec![];
    let mut tight_tops = vec![];
    let mut total = 0.0;
    for &(top, height) in wishes {
        let (mut sum, mut count) = (top - total, 1);
        while let Some(above) = pools.pop_if(|above| above.0 / above.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + above.0, count + above.1);
        }
        pools.push((sum, count));
        tight_tops.push(total);
        total += height;
    }
    let allowed = Span { low: room.low, high: room.high - total };
    let shifts = pools.into_iter().flat_map(|(sum, count)| vec![allowed.clamp(sum / count as f64); count]);
    shifts.zip(tight_tops).map(|(shift, top)| shift + top).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_that_collide_share_the_move_and_stay_in_the_room() {
        let room = Span { low: 0.0, high: 100.0 };
        assert_eq!(stacked(&[(10.0, 10.0), (50.0, 10.0), (50.0, 10.0)], room), [10.0, 45.0, 55.0]);
        assert_eq!(stacked(&[(-5.0, 10.0), (95.0, 10.0), (99.0, 20.0)], room), [0.0, 70.0, 80.0]);
    }
}
