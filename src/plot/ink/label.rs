//! Placing a name beside a point: inside the frame, off earlier labels, and off bold lines if it can be.

use super::{Align, Color, Frame, Pen, Point, Shape, Span, Stroke, clip, text_width};

/// Heights to try, in ems above the point.
const RISES: [f64; 8] = [1.05, -1.05, 2.3, -2.3, 3.6, -3.6, 4.9, -4.9];

type Place = (Span, Span);

fn overlap(a: Span, b: Span) -> bool {
    a.low < b.high && b.low < a.high
}

impl Pen {
    /// The room for a key's sample of a line, in ems.
    pub const KEY_SAMPLE: f64 = 2.0;

    /// A sample of a line and its name, starting at a pixel.
    pub fn key_entry(&mut self, [x, y]: Point, name: &str, stroke: Stroke) {
        let (em, cap) = (self.style.em(), 0.5 * stroke.width * self.style.scale);
        self.pixel_line(&[[x + cap, y], [x + (Self::KEY_SAMPLE - 0.3) * em - cap, y]], stroke);
        self.pixel_text([x + Self::KEY_SAMPLE * em, y], name, Align::Left, self.style.muted());
    }

    pub fn label(&mut self, at: Point, text: &str, color: Color) {
        let Some(at) = self.visible(at) else { return };
        let (em, Frame { across, down, .. }) = (self.style.em(), self.figure.frame);
        let (half_width, half_height) = (0.5 * text_width(text, em) + 2.0, 0.62 * em);
        let room = |span: Span, half: f64| Span { low: span.low + half + 2.0, high: span.high - half - 2.0 };
        let place = |side: f64, rise: f64| {
            let x = room(across, half_width).clamp(at[0] + side * (half_width + 0.45 * em));
            (
                Span::around(x, half_width),
                Span::around(room(down, half_height).clamp(at[1] - rise * em), half_height),
            )
        };
        let is_free = |&(x, y): &Place| {
            let hides_point = x.contains(at[0]) && y.contains(at[1]);
            !hides_point && !self.taken.iter().any(|&(a, b)| overlap(a, x) && overlap(b, y))
        };
        let free =
            || RISES.into_iter().flat_map(|rise| [place(1.0, rise), place(-1.0, rise)]).filter(is_free);
        let (x, y) = free()
            .take(4)
            .find(|&place| !self.is_crossed(place))
            .or(free().next())
            .unwrap_or(place(1.0, RISES[0]));
        self.taken.push((x, y));
        if self.backs_labels {
            self.pixel_block(x, y, self.style.paper().faded(0.75));
        }
        self.pixel_text([x.middle(), y.middle()], text, Align::Center, color);
    }

    fn is_crossed(&self, (across, down): Place) -> bool {
        let area = Frame { across, down: down.padded(-0.15, -0.15), ..Frame::default() };
        let is_near = |pair: &[Point]| {
            pair[0][0].max(pair[1][0]) > across.low && pair[0][0].min(pair[1][0]) < across.high
        };
        self.figure.backdrop.iter().chain(&self.figure.shapes).any(|shape| match shape {
            Shape::Line { points, color, .. } if color.alpha > 0.7 => points
                .windows(2)
                .any(|pair| is_near(pair) && clip::segment(&area, pair[0], pair[1]).is_some()),
            _ => false,
        })
    }
}
