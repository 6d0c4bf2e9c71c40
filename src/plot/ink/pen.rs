//! Adds shapes to a figure. Positions are in the plot's own coordinates unless named as pixels.

use super::drape::Drape;
use super::frame::rectangle;
use super::label::Label;
use super::{Color, Figure, Frame, Grip, Patch, Point, Shape, Span, Style, clip, simplify};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};
use std::rc::Rc;

/// Browsers stroke one long, self-crossing path far more slowly than several short ones.
const LONGEST_PATH: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    Chain,
    /// Two lines with paper between them.
    Hollow,
    /// A line with hatching above it, like a wall.
    Hatched,
    /// Small rings, and no line.
    Beads,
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

/// Of more specks than this, those that would lie on one another are drawn once.
const FEW_SPECKS: usize = 130;

pub struct Pen {
    pub figure: Figure,
    pub style: Style,
    /// Whether text and axes are left out.
    pub is_wordless: bool,
    /// With this, the frame's values lie on a surface. Areas and grips are then left out.
    pub drape: Option<Rc<Drape>>,
    pub(super) written: Vec<Patch>,
    /// The markers that labels must not cover.
    pub(super) marks: Vec<Patch>,
    pub(super) labels: Vec<Label>,
}

impl Pen {
    pub fn new(size: Point, frame: Frame, style: Style) -> Self {
        let page = rectangle(Span { low: 0.0, high: size[0] }, Span { low: 0.0, high: size[1] });
        let shapes = vec![Shape::Area { points: page, color: style.paper() }];
        Self {
            figure: Figure { size, frame, shapes, ..Figure::default() },
            style,
            is_wordless: false,
            drape: None,
            written: vec![],
            marks: vec![],
            labels: vec![],
        }
    }

    pub fn frame(&self) -> Frame {
        self.figure.frame
    }

    /// All that has been drawn so far becomes the backdrop.
    pub fn end_backdrop(&mut self) {
        self.figure.backdrop.append(&mut self.figure.shapes);
    }

    pub fn finish(mut self, summary: String) -> Figure {
        self.place_labels();
        Figure { summary, ..self.figure }
    }

    fn in_unit_square(&self, [x, y]: Point) -> Point {
        [self.figure.frame.x.fraction(x), self.figure.frame.y.fraction(y)]
    }

    /// It is NaN for a place that a surface hides.
    pub fn pixel(&self, at: Point) -> Point {
        self.drape
            .as_ref()
            .map_or_else(|| self.figure.frame.pixel(at), |drape| drape.pixel(self.in_unit_square(at)))
    }

    fn pixels(&self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|point| self.figure.frame.pixel(point)).collect()
    }

    /// Whether a path is longer than so many widths of the frame. No segment counts for more than one.
    pub fn is_longer(&self, points: &[Point], widths: f64) -> bool {
        let (frame, mut length) = (self.frame(), 0.0);
        points.windows(2).any(|pair| {
            length += simplify::city_distance(frame.pixel(pair[0]), frame.pixel(pair[1]))
                .min(frame.across.length());
            length > widths * frame.across.length()
        })
    }

    /// A point that is not finite breaks the line.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        let Some(drape) = self.drape.clone() else { return self.clipped_line(&self.pixels(points), stroke) };
        let shares: Vec<Point> = points.into_iter().map(|at| self.in_unit_square(at)).collect();
        for piece in clip::path(&Frame::default(), &shares) {
            self.clipped_line(&drape.lay(&piece), stroke);
        }
    }

    /// A line that runs from left to right, and so can be simplified further.
    pub fn curve(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        self.clipped_line(&simplify::columns(&self.pixels(points)), stroke);
    }

    fn clipped_line(&mut self, pixels: &[Point], stroke: Stroke) {
        for piece in clip::path(&self.figure.frame, pixels) {
            self.pixel_line(&simplify::path(piece), stroke);
        }
    }

    pub fn pixel_line(&mut self, pixels: &[Point], Stroke { color, width, dash }: Stroke) {
        let (width, scale) = (width * self.style.scale, self.style.scale);
        let whole = || {
            let starts = (1..pixels.len()).step_by(LONGEST_PATH);
            starts.map(|at| pixels[at - 1..pixels.len().min(at + LONGEST_PATH)].to_vec()).collect::<Vec<_>>()
        };
        let stations = |spacing: f64| {
            let dots = clip::dashes(pixels, &[0.3 * spacing, 0.7 * spacing], scale);
            dots.into_iter().map(|dot| dot[dot.len() - 1])
        };
        let pieces = match dash {
            Dash::Solid | Dash::Hollow => whole(),
            Dash::Dashed => clip::dashes(pixels, &[7.0, 6.0], scale),
            Dash::Dotted => clip::dashes(pixels, &[0.6, 5.5], scale),
            Dash::Chain => clip::dashes(pixels, &[10.0, 4.5, 0.6, 4.5], scale),
            Dash::Hatched => {
                let hatches = stations(6.0).map(|[x, y]| vec![[x, y], [x + 1.8 * scale, y - 4.0 * scale]]);
                whole().into_iter().chain(hatches).collect()
            }
            Dash::Beads => stations(12.0).map(|at| circle(at, 2.9 * scale, 10)).collect(),
        };
        self.figure.shapes.extend(pieces.into_iter().map(|points| Shape::Line { points, color, width }));
        if dash == Dash::Hollow {
            let (color, width) = (self.style.paper(), 0.36 * width);
            self.figure.shapes.extend(whole().into_iter().map(|points| Shape::Line { points, color, width }));
        }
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
        if self.drape.is_none() {
            self.pixel_area(self.pixels(points), color);
        }
    }

    fn pixel_area(&mut self, pixels: Vec<Point>, color: Color) {
        let points = clip::polygon(&self.figure.frame, pixels);
        if points.len() > 2 {
            self.figure.shapes.push(Shape::Area { points, color });
        }
    }

    /// The area between two lines that run from left to right.
    pub fn band(&mut self, lower: Vec<Point>, upper: Vec<Point>, color: Color) {
        let edge = |points: Vec<Point>| {
            let mut pixels = simplify::columns(&self.pixels(points));
            pixels.retain(|pixel| pixel[0].abs() + pixel[1].abs() < 1e100);
            simplify::path(pixels)
        };
        let outline = edge(upper).into_iter().chain(edge(lower).into_iter().rev()).collect();
        self.pixel_area(outline, color);
    }

    pub fn block(&mut self, x: Span, y: Span, color: Color) {
        self.area(rectangle(x, y), color);
    }

    pub fn pixel_block(&mut self, across: Span, down: Span, color: Color) {
        self.figure.shapes.push(Shape::Area { points: rectangle(across, down), color });
    }

    pub(super) fn visible(&self, at: Point) -> Option<Point> {
        Some(self.pixel(at)).filter(|&pixel| self.figure.frame.covers(pixel))
    }

    pub fn dot(&mut self, at: Point, radius: f64, color: Color) {
        let radius = radius * self.style.scale;
        self.figure.shapes.extend(self.visible(at).map(|at| Shape::Dot { at, radius, color }));
    }

    /// Many small dots. Those that would land on the same two-pixel square are drawn once.
    pub fn specks(&mut self, points: impl Iterator<Item = Point>, radius: f64, color: Color) {
        let mut centers: Vec<Point> = points.filter_map(|at| self.visible(at)).collect();
        if centers.len() > FEW_SPECKS {
            let width = self.figure.size[0] as usize / 2 + 1;
            let mut is_inked = vec![false; width * (self.figure.size[1] as usize / 2 + 1)];
            let cell = |at: &Point| at[1] as usize / 2 * width + at[0] as usize / 2;
            centers
                .retain(|at| is_inked.get_mut(cell(at)).is_some_and(|inked| !std::mem::replace(inked, true)));
        }
        let radius = radius * self.style.scale;
        self.figure.shapes.extend(centers.into_iter().map(|at| Shape::Dot { at, radius, color }));
    }

    pub fn ring(&mut self, at: Point, radius: f64, stroke: Stroke) {
        if let Some(pixel) = self.visible(at) {
            self.pixel_line(&circle(pixel, radius * self.style.scale, 24), stroke);
            self.keep_clear(at, radius);
        }
    }

    /// A circle, square, triangle, diamond, upturned triangle or triangle on its side, for `kind` 0 to 5.
    pub fn marker(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        if let Some(pixel) = self.visible(at) {
            self.pixel_marker(pixel, kind, radius, color);
        }
    }

    pub fn pixel_marker(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        let radius = radius * self.style.scale;
        let (corners, stretch, turn) = match kind % 6 {
            0 => return self.figure.shapes.push(Shape::Dot { at, radius, color }),
            1 => (4, 1.25, FRAC_PI_4),
            2 => (3, 1.45, -FRAC_PI_2),
            3 => (4, 1.3, 0.0),
            4 => (3, 1.45, FRAC_PI_2),
            _ => (3, 1.45, 0.0),
        };
        self.figure.shapes.push(Shape::Area { points: regular(at, radius * stretch, corners, turn), color });
    }

    /// Keeps labels off a mark.
    fn keep_clear(&mut self, at: Point, radius: f64) {
        self.marks
            .extend(self.visible(at).map(|pixel| Patch::around(pixel, 0.7 * radius * self.style.scale)));
    }

    /// A marker that stands clear of whatever is under it.
    pub fn badge(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        self.keep_clear(at, radius);
        self.marker(at, kind, radius + 1.5, self.style.paper());
        self.marker(at, kind, radius, color);
    }

    pub fn hollow(&mut self, at: Point, kind: usize, radius: f64, color: Color) {
        self.keep_clear(at, radius);
        self.marker(at, kind, radius, color);
        self.marker(at, kind, radius - 1.4, self.style.paper());
    }

    pub fn star(&mut self, at: Point, color: Color) {
        let Some(pixel) = self.visible(at) else { return };
        self.keep_clear(at, 8.0);
        for (radius, color) in [(10.5, self.style.paper()), (8.0, color)] {
            let [tips, notches] = [(1.0, -0.25), (0.45, -0.15)]
                .map(|(size, turn)| regular(pixel, size * radius * self.style.scale, 5, turn * TAU));
            let points = tips.into_iter().zip(notches).flat_map(<[Point; 2]>::from).collect();
            self.figure.shapes.push(Shape::Area { points, color });
        }
    }

    pub fn arrow(&mut self, from: Point, to: Point, stroke: Stroke) {
        let (tail, tip) = (self.pixel(from), self.pixel(to));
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

    /// A ring that can be dragged.
    pub fn handle(&mut self, at: Point, grip: Grip, color: Color) {
        self.dot(at, 8.0, self.style.paper().faded(0.85));
        self.ring(at, 8.0, Stroke::solid(color, 1.7));
        self.dot(at, 2.0, color);
        self.grip(grip, at, at);
    }

    pub fn grip(&mut self, grip: Grip, from: Point, to: Point) {
        let frame = self.figure.frame;
        let ends = clip::segment(&frame, frame.pixel(from), frame.pixel(to)).filter(|_| self.drape.is_none());
        self.figure.grips.extend(ends.map(|(from, to)| (grip, from, to)));
    }
}

fn circle(center: Point, radius: f64, corners: usize) -> Vec<Point> {
    let mut points = regular(center, radius, corners, 0.0);
    points.push(points[0]);
    points
}

fn regular(center: Point, radius: f64, corners: usize, turn: f64) -> Vec<Point> {
    let corner = |index| {
        let angle = turn + TAU * index as f64 / corners as f64;
        [center[0] + radius * libm::cos(angle), center[1] + radius * libm::sin(angle)]
    };
    (0..corners).map(corner).collect()
}
