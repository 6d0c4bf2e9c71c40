//! A plot made complete for a slide or a book: title, axis label and legend, which the screen keeps in HTML.

use crate::plot::{
    Align, Frame, Pen, Plot, Point, Pointing, SUBPIXELS, Scene, Shape, Style, divergence_notice, render,
};
use plotters_svg::SVGBackend;

pub const PAGE_STYLE: Style = Style { is_dark: false, scale: 1.15 };

/// The SVG back end divides type sizes by this.
const SVG_TYPE_SCALE: f64 = 1.24;

pub fn plot_size(plot: Plot) -> Point {
    match plot {
        Plot::Path(_) | Plot::CloseUp(_) => [620.0, 560.0],
        Plot::Sweep(_) => [720.0, 240.0],
        _ => [720.0, 460.0],
    }
}

pub struct Page {
    pub size: Point,
    pub shapes: Vec<Shape>,
}

impl Page {
    /// `captions` describe the lanes.
    pub fn new<'a>(plot: Plot, scene: &'a Scene<'a>, subject: &str, captions: &[String]) -> Option<Self> {
        let figure = plot.draw(scene, plot_size(plot), Pointing::default())?;
        let (style, em, lanes) = (scene.style, scene.style.em(), plot.lanes(scene));
        let mut legend = vec![];
        for lane in &lanes {
            let caption = captions.get(lane.index)?;
            let text = if caption.contains(lane.name) {
                caption.clone()
            } else {
                format!("{}: {caption}", lane.name)
            };
            legend.push((Some(lane.index), text));
            legend.extend(lane.trace.ending.map(|ending| (None, divergence_notice(lane.experiment, ending))));
        }
        let (offset, across) = ([em, 2.8 * em], plot.across_label(scene));
        let foot = offset[1] + figure.size[1] + if across.is_some() { 2.4 } else { 0.9 } * em;
        let size = [figure.size[0] + 2.0 * em, foot + 1.45 * em * legend.len() as f64].map(f64::ceil);

        let mut pen = Pen::new(size, Frame::default(), style);
        let left = offset[0] + figure.frame.across.low;
        let title = format!("{subject}: {}", plot.title(scene));
        pen.figure.shapes.push(Shape::Text {
            at: [left, 1.5 * em],
            text: title,
            size: 1.25 * em,
            color: style.ink(),
            align: Align::Left,
        });
        pen.figure
            .shapes
            .extend(figure.backdrop.into_iter().chain(figure.shapes).map(|shape| shape.moved(offset)));
        if let Some(label) = across {
            pen.pixel_text(
                [offset[0] + figure.frame.across.middle(), foot - 1.8 * em],
                label,
                Align::Center,
                style.ink(),
            );
        }
        for (row, (lane, text)) in legend.into_iter().enumerate() {
            let down = foot + 1.45 * em * row as f64;
            lane.inspect(|&lane| pen.pixel_marker([left + 0.4 * em, down], lane, 4.8, style.lane(lane)));
            pen.pixel_text(
                [left + 1.3 * em, down],
                text,
                Align::Left,
                lane.map_or(style.warning(), |_| style.ink()),
            );
        }
        Some(Self { size, shapes: pen.figure.shapes })
    }

    pub fn svg(&self) -> String {
        let [width, height] = self.size.map(|length| (length * SUBPIXELS) as u32);
        let mut drawing = String::new();
        render(&self.shapes, &mut SVGBackend::with_string(&mut drawing, (width, height)), SVG_TYPE_SCALE)
            .ok();
        // The back end escapes markup, but passes on characters that XML forbids.
        drawing.retain(|letter| {
            letter == '\n' || !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}')
        });
        let content = drawing.split_once('>').map_or("", |(_, content)| content);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">{content}",
            self.size[0], self.size[1]
        )
    }
}
