//! Plots made complete for a slide or a book, with the title and the lanes' legend that the screen keeps in HTML.

use super::image::image_element;
use super::overview::{Cell, SLIDE, arrange};
use crate::plot::{
    Align, Frame, LaneScene, Medium, Pen, Plot, Point, SUBPIXELS, Scene, Shape, Sheet, Style,
    divergence_notice, path_frame, render, shortened, wrapped,
};
use crate::run::Cause;
use plotters_svg::SVGBackend;
use serde::{Deserialize, Serialize};

pub const PAGE_STYLE: Style = Style { is_dark: false, scale: 1.15 };

/// The SVG back end divides type sizes by this.
const SVG_TYPE_SCALE: f64 = 1.24;

/// In ems: the room for the title, for a plot's heading on a slide, and for a line of the legend.
const TITLE: f64 = 2.8;
const HEADING: f64 = 1.6;
const LINE: f64 = 1.45;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    One(Plot),
    /// Every plot of the scene, on one 16:9 slide.
    All,
}

impl Contents {
    pub fn title(self, scene: &Scene) -> String {
        match self {
            Self::One(plot) => plot.title(scene),
            Self::All => "All plots".into(),
        }
    }

    /// The frame that the scene's contours must cover, if any are drawn.
    pub fn contour_frame(self, scene: &Scene) -> Option<Frame> {
        let size = match self {
            Self::One(plot @ Plot::Path(_)) => plot_size(plot),
            Self::One(_) => return None,
            Self::All => figure_size(*slide_cells(scene).first()?, scene.style),
        };
        (scene.problem.dimension() > 1).then(|| path_frame(size, scene.window, scene.style))
    }
}

fn plot_size(plot: Plot) -> Point {
    match plot {
        Plot::Path(_) | Plot::CloseUp(_) => [620.0, 560.0],
        Plot::Sweep(_) => [720.0, 300.0],
        _ => [720.0, 480.0],
    }
}

/// On a slide the legend has two columns.
fn slide_legend_height(scene: &Scene) -> f64 {
    (LINE * scene.lanes.len().div_ceil(2) as f64 + 0.6) * scene.style.em()
}

fn slide_cells(scene: &Scene) -> Vec<Cell> {
    let (em, top) = (scene.style.em(), TITLE * scene.style.em());
    arrange(&Plot::all(scene), [em, top], [SLIDE[0] - 1.5 * em, SLIDE[1] - top - slide_legend_height(scene)])
}

/// What is left of a cell below its heading, with a gap to the next.
fn figure_size(cell: Cell, style: Style) -> Point {
    [cell.size[0] - 0.6 * style.em(), cell.size[1] - (HEADING + 0.3) * style.em()].map(f64::floor)
}

fn lane_caption(lane: &LaneScene, captions: &[String]) -> String {
    match captions.get(lane.index) {
        Some(caption) if caption.to_lowercase().contains(&lane.name.to_lowercase()) => caption.clone(),
        Some(caption) => format!("{}: {caption}", lane.name),
        None => lane.name.into(),
    }
}

fn write_title(pen: &mut Pen, left: f64, title: &str) {
    let (em, ink) = (pen.style.em(), pen.style.ink());
    let title = shortened(title, pen.figure.size[0] - left - em, 1.25 * em);
    pen.write([left, 1.5 * em], &title, 1.25 * em, Align::Left, ink);
}

fn draw_lane_marker(pen: &mut Pen, [left, down]: Point, lane: usize) {
    pen.pixel_marker([left + 0.4 * pen.style.em(), down], lane, 4.8, pen.style.lane(lane));
}

#[derive(Serialize, Deserialize)]
pub struct Page {
    pub size: Point,
    pub shapes: Vec<Shape>,
}

impl Page {
    /// `captions` describe the lanes.
    pub fn new<'a>(plot: Plot, scene: &'a Scene<'a>, subject: &str, captions: &[String]) -> Option<Self> {
        let figure = plot.draw_on(scene, Sheet::new(plot_size(plot), Medium::Print))?;
        let (style, em) = (scene.style, scene.style.em());
        let (offset, left) = ([em, TITLE * em], em + figure.frame.across.low);
        let lines_of = |text: &str| wrapped(text, figure.size[0] - left - 0.3 * em, em, 3);
        // Each line has the lane whose marker it starts with, if any, and its colour.
        let mut legend = vec![];
        for lane in plot.lanes(scene) {
            for (row, line) in lines_of(&lane_caption(lane, captions)).into_iter().enumerate() {
                legend.push(((row == 0).then_some(lane.index), line, style.ink()));
            }
            if let Some(notice) = divergence_notice(lane.experiment, lane.trace) {
                legend.extend(lines_of(&notice).into_iter().map(|line| (None, line, style.warning())));
            }
        }
        let foot = offset[1] + figure.size[1] + 0.9 * em;
        let size = [figure.size[0] + 2.0 * em, foot + LINE * em * legend.len() as f64].map(f64::ceil);

        let mut pen = Pen::new(size, Frame::default(), style);
        write_title(&mut pen, left, &format!("{subject}: {}", plot.title(scene)));
        pen.figure.shapes.extend(figure.into_shapes().map(|shape| shape.moved(offset)));
        for (row, (lane, line, color)) in legend.into_iter().enumerate() {
            let down = foot + LINE * em * row as f64;
            if let Some(lane) = lane {
                draw_lane_marker(&mut pen, [left, down], lane);
            }
            pen.pixel_text([left + 1.3 * em, down], &line, Align::Left, color);
        }
        Some(Self { size, shapes: pen.figure.shapes })
    }

    /// All the plots, with one line of legend for each lane.
    pub fn slide<'a>(scene: &'a Scene<'a>, subject: &str, captions: &[String]) -> Self {
        let (style, em) = (scene.style, scene.style.em());
        let mut pen = Pen::new(SLIDE, Frame::default(), style);
        write_title(&mut pen, 1.4 * em, subject);
        for cell in slide_cells(scene) {
            let sheet = Sheet::new(figure_size(cell, style), Medium::Print);
            let Some(figure) = cell.plot.draw_on(scene, sheet) else { continue };
            let ([left, top], inset) = (cell.corner, 0.4 * em);
            // A sweep's axes say the rest.
            let (heading, color) = match cell.plot {
                Plot::Path(Some(lane)) | Plot::Sweep(lane) => {
                    (scene.lanes[lane].name.into(), style.lane(lane))
                }
                plot => (plot.title(scene), style.ink()),
            };
            let heading = shortened(&heading, sheet.size[0] - inset, em);
            pen.pixel_text([left + inset, top + 0.7 * em], &heading, Align::Left, color);
            pen.figure
                .shapes
                .extend(figure.into_shapes().map(|shape| shape.moved([left, top + HEADING * em])));
        }
        let (column, top) = (0.5 * SLIDE[0] - 1.4 * em, SLIDE[1] - slide_legend_height(scene) + 0.7 * em);
        for lane in &scene.lanes {
            let at = [1.4 * em + column * (lane.index % 2) as f64, top + LINE * em * (lane.index / 2) as f64];
            let fate = match lane.trace.ending.map(|ending| ending.cause) {
                None => "",
                Some(Cause::Growth | Cause::Descent) => " (diverged)",
                Some(_) => " (stopped)",
            };
            let caption = shortened(&(lane_caption(lane, captions) + fate), column - 2.0 * em, em);
            draw_lane_marker(&mut pen, at, lane.index);
            pen.pixel_text([at[0] + 1.3 * em, at[1]], &caption, Align::Left, style.ink());
        }
        Self { size: SLIDE, shapes: pen.figure.shapes }
    }

    pub fn svg(&self) -> String {
        let [width, height] = self.size.map(|length| (length * SUBPIXELS) as u32);
        let is_image = |shape: &Shape| matches!(shape, Shape::Image { .. });
        let mut content = String::new();
        for alike in self.shapes.chunk_by(|a, b| !is_image(a) && !is_image(b)) {
            content += &image_element(&alike[0]).unwrap_or_else(|| elements(alike));
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">{content}</svg>\n",
            self.size[0], self.size[1]
        )
    }
}

fn elements(shapes: &[Shape]) -> String {
    let mut drawing = String::new();
    render(shapes, &mut SVGBackend::with_string(&mut drawing, (1, 1)), SVG_TYPE_SCALE).ok();
    // The back end escapes markup, but passes on characters that XML forbids.
    drawing.retain(|letter| {
        letter == '\n' || !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}')
    });
    let content = drawing.split_once('>').map_or("", |(_, content)| content);
    content.trim_end().trim_end_matches("</svg>").into()
}
