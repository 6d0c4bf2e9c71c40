//! Adds shapes to a figure. Positions are in the plot's own coordinates unless named as pixels.

use super::frame::rectangle;
use super::{Align, Color, Figure, Frame, Grip, Point, Shape, Span, Style, clip};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

/// Browsers stroke one long, self-crossing path far more slowly than several short ones.
const LONGEST_PATH: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    Chain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub color: Color,
    pub width: f64,
    pub dash: Dash,
}

impl Stroke {
    pub fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dash: Dash::Solid }
    }

    pub fn dashed(color: Color, width: f64) -> Self {
        Self { color, width, dash: Dash::Dashed }
    }
}

pub struct Pen {
    pub figure: Figure,
    pub style: Style,
    /// Whether labels get a patch of paper behind them, which would show on a shaded plot.
    pub backs_labels: bool,
    /// Pixel boxes that labels already fill.
    pub(super) taken: Vec<(Span, Span)>,
}

impl Pen {
    pub fn new(size: Point, frame: Frame, style: Style) -> Self {
        let page = rectangle(Span { low: 0.0, high: size[0] }, Span { low: 0.0, high: size[1] });
        let shapes = vec![Shape::Area { points: page, color: style.paper() }];
        Self {
            figure: Figure { size, frame, shapes, ..Figure::default() },
            style,
            backs_labels: true,
            taken: vec![],
        }
    }

    pub fn frame(&self) -> Frame {
        self.figure.frame
    }

    /// All that has been drawn so far becomes the backdrop.
    pub fn end_backdrop(&mut self) {
        self.figure.backdrop.append(&mut self.figure.shapes);
    }

    pub fn finish(self, summary: String) -> Figure {
        Figure { summary, ..self.figure }
    }

    fn pixels(&self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|point| self.figure.frame.pixel(point)).collect()
    }

    /// In pixels, with no segment counted as longer than the frame.
    pub fn length(&self, points: impl IntoIterator<Item = Point>) -> f64 {
        let lengths = |pair: &[Point]| (pair[1][0] - pair[0][0]).abs() + (pair[1][1] - pair[0][1]).abs();
        self.pixels(points).windows(2).map(|pair| lengths(pair).min(self.figure.frame.across.length())).sum()
    }

    /// A point that is not finite breaks the line.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        self.clipped_line(&self.pixels(points), stroke);
    }

    /// A line that runs from left to right, and so can be thinned to the pixel.
    pub fn curve(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        self.clipped_line(&clip::thin_to_columns(self.pixels(points)), stroke);
    }

    fn clipped_line(&mut self, pixels: &[Point], stroke: Stroke) {
        for piece in clip::path(&self.figure.frame, pixels) {
            self.pixel_line(&piece, stroke);
        }
    }

    pub fn pixel_line(&mut self, pixels: &[Point], Stroke { color, width, dash }: Stroke) {
        let (width, scale) = (width * self.style.scale, self.style.scale);
        let pieces = match dash {
            Dash::Solid => (1..pixels.len())
                .step_by(LONGEST_PATH)
                .map(|at| pixels[at - 1..pixels.len().min(at + LONGEST_PATH)].to_vec())
                .collect(),
            Dash::Dashed => clip::dashes(pixels, &[7.0, 6.0], scale),
            Dash::Dotted => clip::dashes(pixels, &[0.6, 5.5], scale),
            Dash::Chain => clip::dashes(pixels, &[12.0, 5.0, 0.6, 5.0], scale),
        };
        self.figure.shapes.extend(pieces.into_iter().map(|points| Shape::Line { points, color, width }));
    }

    /// The ends, in the plot's coordinates, of a stretch of {u: normal·u = offset} that spans the frame.
    pub fn span_of_line(&self, normal: Point, offset: f64) -> [Point; 2] {
        let Frame { x, y, .. } = self.figure.frame;
        let length = normal[0].hypot(normal[1]);
        let (unit, reach) = (normal.map(|entry| entry / length), x.length() + y.length());
        let away = offset / length - unit[0] * x.middle() - unit[1] * y.middle();
        [-reach, reach]
            .map(|t| [x.middle() + away * unit[0] - t * unit[1], y.middle() + away * unit[1] + t * unit[0]])
    }

    pub fn upright(&mut self, x: f64, stroke: Stroke) {
        self.line([[x, self.frame().y.low], [x, self.frame().y.high]], stroke);
    }

    pub fn level(&mut self, y: f64, stroke: Stroke) {
        self.line([[self.frame().x.low, y], [self.frame().x.high, y]], stroke);
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Point>, color: Color) {
        let points = clip::polygon(&self.figure.frame, self.pixels(points));
        if points.len() > 2 {
            self.figure.shapes.push(Shape::Area { points, color });
        }
    }

    pub fn block(&mut self, x: Span, y: Span, color: Color) {
        self.area(rectangle(x, y), color);
    }

    pub fn pixel_block(&mut self, across: Span, down: Span, color: Color) {
        self.figure.shapes.push(Shape::Area { points: rectangle(across, down), color });
    }

    pub(super) fn visible(&self, at: Point) -> Option<Point> {
        Some(self.figure.frame.pixel(at)).filter(|&pixel| self.figure.frame.covers(pixel))
    }

    pub fn dot(&mut self, at: Point, radius: f64, color: Color) {
        let radius = radius * self.style.scale;
        self.figure.shapes.extend(self.visible(at).map(|at| Shape::Dot { at, radius, color }));
    }

    /// Many small dots. Those that would land on the same two-pixel square are drawn once.
    pub fn specks(&mut self, points: impl Iterator<Item = Point>, radius: f64, color: Color) {
        let mut centers: Vec<Point> = points.filter_map(|at| self.visible(at)).collect();
        let width = self.figure.size[0] as usize / 2 + 1;
        let mut is_inked = vec![false; width * (self.figure.size[1] as usize / 2 + 1)];
        let cell = |at: &Point| at[1] as usize / 2 * width + at[0] as usize / 2;
        centers.retain(|at| is_inked.get_mut(cell(at)).is_some_and(|inked| !std::mem::replace(inked, true)));
        let radius = radius * self.style.scale;
        self.figure.shapes.extend(centers.into_iter().map(|at| Shape::Dot { at, radius, color }));
    }

    pub fn ring(&mut self, at: Point, radius: f64, stroke: Stroke) {
        if let Some(pixel) = self.visible(at) {
            let mut points = regular(pixel, radius * self.style.scale, 24, 0.0);
            points.push(points[0]);
            self.pixel_line(&points, stroke);
        }
    }

    /// A circle, square, triangle or diamond, for `kind` 0 to 3.
    pub fn marker(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        if let Some(pixel) = self.visible(at) {
            self.pixel_marker(pixel, kind, radius, color);
        }
    }

    pub fn pixel_marker(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        let radius = radius * self.style.scale;
        let (corners, stretch, turn) = match kind % 4 {
            0 => return self.figure.shapes.push(Shape::Dot { at, radius, color }),
            1 => (4, 1.25, FRAC_PI_4),
            2 => (3, 1.45, -FRAC_PI_2),
            _ => (4, 1.3, 0.0),
        };
        self.figure.shapes.push(Shape::Area { points: regular(at, radius * stretch, corners, turn), color });
    }

    /// A marker that stands clear of whatever is under it.
    pub fn badge(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        self.marker(at, kind, radius + 1.5, self.style.paper());
        self.marker(at, kind, radius, color);
    }

    pub fn hollow(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        self.marker(at, kind, radius, color);
        self.marker(at, kind, radius - 1.4, self.style.paper());
    }

    pub fn star(&mut self, at: Point, color: Color) {
        let Some(pixel) = self.visible(at) else { return };
        for (radius, color) in [(10.5, self.style.paper()), (8.0, color)] {
            let [tips, notches] = [(1.0, -0.25), (0.45, -0.15)]
                .map(|(size, turn)| regular(pixel, size * radius * self.style.scale, 5, turn * TAU));
            let points = tips.into_iter().zip(notches).flat_map(<[Point; 2]>::from).collect();
            self.figure.shapes.push(Shape::Area { points, color });
        }
    }

    pub fn arrow(&mut self, from: Point, to: Point, stroke: Stroke) {
        let (tail, tip) = (self.figure.frame.pixel(from), self.figure.frame.pixel(to));
        let length = (tip[0] - tail[0]).hypot(tip[1] - tail[1]);
        let head = ((5.0 + 2.2 * stroke.width) * self.style.scale).min(0.6 * length);
        if !(length > 1.0 && length < 1e9) {
            return self.line([from, to], stroke);
        }
        let base = clip::between(tip, tail, head / length);
        let side = [0.42 * (tip[1] - base[1]), 0.42 * (base[0] - tip[0])];
        self.clipped_line(&[tail, base], stroke);
        let corners =
            vec![tip, [base[0] + side[0], base[1] + side[1]], [base[0] - side[0], base[1] - side[1]]];
        self.figure
            .shapes
            .push(Shape::Area { points: clip::polygon(&self.figure.frame, corners), color: stroke.color });
    }

    pub fn pixel_text(&mut self, at: Point, text: impl Into<String>, align: Align, color: Color) {
        self.figure.shapes.push(Shape::Text { at, text: text.into(), size: self.style.em(), color, align });
    }

    pub fn grip(&mut self, grip: Grip, from: Point, to: Point) {
        let frame = self.figure.frame;
        let ends = clip::segment(&frame, frame.pixel(from), frame.pixel(to));
        self.figure.grips.extend(ends.map(|(from, to)| (grip, from, to)));
    }
}

fn regular(center: Point, radius: f64, corners: usize, turn: f64) -> Vec<Point> {
    let corner = |index| {
        let angle = turn + TAU * index as f64 / corners as f64;
        [center[0] + radius * libm::cos(angle), center[1] + radius * libm::sin(angle)]
    };
    (0..corners).map(corner).collect()
}
