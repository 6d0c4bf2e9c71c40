//! A canvas that shows one plot, sharp at any pixel density, with its backdrop kept as a picture.

use super::browser::{document, window};
use crate::lab::{Lab, Tool};
use crate::plot::{
    Cloud, Figure, Geometry, Plot, Point, Pointing, Raster, SUBPIXELS, Scene, Shape, render, underlay_sketch,
};
use plotters_canvas::CanvasBackend;
use std::cell::{Cell, RefCell};
use std::f64::consts::TAU;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

pub struct Surface {
    pub plot: Plot,
    pub canvas: HtmlCanvasElement,
    pub backdrop: HtmlCanvasElement,
    /// How many of the first shapes of the figure's backdrop it holds.
    painted: Cell<usize>,
    /// `None` until it is first written, since the note may be left from another plot.
    reason_for_blank: Cell<Option<&'static str>>,
    /// In CSS pixels.
    pub size: Cell<Point>,
    pub hover: Cell<Option<Point>>,
    /// What the canvas shows.
    pub figure: RefCell<Figure>,
}

pub fn new_canvas() -> Option<HtmlCanvasElement> {
    document().create_element("canvas").ok()?.dyn_into().ok()
}

pub fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

fn cleared(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    let context = context_of(canvas)?;
    context.reset_transform().ok()?;
    context.clear_rect(0.0, 0.0, canvas.width().into(), canvas.height().into());
    Some(context)
}

/// Paints a figure of `size` CSS pixels over the whole canvas.
pub fn paint(canvas: &HtmlCanvasElement, size: Point, shapes: &[Shape]) -> Option<()> {
    let context = context_of(canvas)?;
    let (across, down) = (f64::from(canvas.width()) / size[0], f64::from(canvas.height()) / size[1]);
    context.set_transform(across / SUBPIXELS, 0.0, 0.0, down / SUBPIXELS, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    context.set_line_cap("round");
    let mut backend = CanvasBackend::with_canvas_object(canvas.clone())?;
    for alike in shapes.chunk_by(Shape::has_same_ink) {
        if let Some(Cloud { corner: [x, y], raster }) = Cloud::of(alike, [across, down]) {
            let size = [raster.width as f64 / across, raster.height() as f64 / down];
            paint_image(&context, [x / across, y / down], size, &raster)?;
            continue;
        }
        if let Shape::Image { corner, size, raster } = &alike[0] {
            paint_image(&context, *corner, *size, raster)?;
        }
        render(&alike[..1], &mut backend, 1.0).ok()?;
        alike[1..].iter().for_each(|shape| repeat(&context, shape));
    }
    Some(())
}

fn paint_image(
    context: &CanvasRenderingContext2d,
    corner: Point,
    size: Point,
    raster: &Raster,
) -> Option<()> {
    thread_local! {
        static STAGING: Option<HtmlCanvasElement> = new_canvas();
    }
    let staging = STAGING.with(Clone::clone)?;
    let (width, height) = (raster.width as u32, raster.height() as u32);
    if (staging.width(), staging.height()) != (width, height) {
        staging.set_width(width);
        staging.set_height(height);
    }
    let data = ImageData::new_with_u8_clamped_array(Clamped(raster.pixels.as_flattened()), width).ok()?;
    context_of(&staging)?.put_image_data(&data, 0.0, 0.0).ok()?;
    context.set_image_smoothing_enabled(raster.is_smooth);
    let [x, y, width, height] = [corner[0], corner[1], size[0], size[1]].map(|length| length * SUBPIXELS);
    context.draw_image_with_html_canvas_element_and_dw_and_dh(&staging, x, y, width, height).ok()
}

/// Draws in the ink of the shape before. The back end would set it again, which costs more than a dot or a dash.
fn repeat(context: &CanvasRenderingContext2d, shape: &Shape) {
    // Rounded as the back end would, so that a shape looks the same whichever of the two draws it.
    let fine = |pixels: &f64| (pixels * SUBPIXELS).round();
    context.begin_path();
    if let Shape::Dot { at: [x, y], radius, .. } = shape {
        context.arc(fine(x), fine(y), fine(radius), 0.0, TAU).ok();
        context.fill();
    } else if let Shape::Line { points, .. } = shape {
        points.iter().for_each(|[x, y]| context.line_to(fine(x), fine(y)));
        context.stroke();
    }
}

impl Surface {
    pub fn new(plot: Plot, canvas: HtmlCanvasElement) -> Option<Self> {
        let (size, hover, figure, painted, reason_for_blank) = Default::default();
        Some(Self { plot, canvas, backdrop: new_canvas()?, painted, reason_for_blank, size, hover, figure })
    }

    fn has_room(&self) -> bool {
        self.size.get().iter().all(|&length| length >= 24.0)
    }

    pub fn path_size(&self) -> Option<Point> {
        (matches!(self.plot, Plot::Path(_)) && self.has_room()).then(|| self.size.get())
    }

    /// Makes the next draw paint everything afresh.
    pub fn forget_picture(&self) {
        self.figure.borrow_mut().size = [0.0; 2];
    }

    /// `shown` is the figure that the canvases hold, if they have kept their size.
    fn repaint(&self, figure: &Figure, shown: Option<&Figure>, is_dragging: bool) -> Option<()> {
        let (old, new) = (shown.map_or(&[][..], |shown| &shown.backdrop), &figure.backdrop[..]);
        let unchanged = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let kept = if self.painted.get() <= unchanged { self.painted.get() } else { 0 };
        // A drag changes the paths in every frame, so then only what lies under them is worth keeping.
        let wanted = match (is_dragging, kept) {
            (false, _) => new.len(),
            (true, 0) => unchanged,
            (true, _) => kept,
        };
        if self.painted.replace(wanted) == wanted
            && old.len() == unchanged
            && new.len() == unchanged
            && shown.is_some_and(|shown| shown.shapes == figure.shapes)
        {
            return Some(());
        }
        if kept == 0 {
            cleared(&self.backdrop)?;
        }
        paint(&self.backdrop, figure.size, &new[kept..wanted])?;
        cleared(&self.canvas)?.draw_image_with_html_canvas_element(&self.backdrop, 0.0, 0.0).ok()?;
        paint(&self.canvas, figure.size, &new[wanted..])?;
        paint(&self.canvas, figure.size, &figure.shapes)
    }

    fn explain_blank(&self, reason: &'static str) {
        if self.reason_for_blank.replace(Some(reason)) != Some(reason) {
            self.canvas.next_element_sibling().inspect(|note| note.set_text_content(Some(reason)));
        }
    }

    pub fn draw<'a>(&self, scene: &'a Scene<'a>, lab: &Lab) -> Option<()> {
        let (size, mut shown) =
            (Some(self.size.get()).filter(|_| self.has_room())?, self.figure.borrow_mut());
        // Points would be hard to place on axes that refitted after each one.
        let is_canvas_for_points = lab.screen.open.tool == Tool::Edit
            && self.plot.geometry(scene.problem, &scene.scenario.view) == Some(Geometry::Points);
        let held = ((lab.is_dragging() || is_canvas_for_points) && shown.size == size).then_some(shown.frame);
        let figure = self.plot.draw(scene, size, Pointing { hover: self.hover.get(), held });
        self.explain_blank(match figure {
            Some(_) => "",
            None if !lab.playhead.is_at_rest() => "Pause to see this.",
            None if lab.engine.progress().is_some() => "",
            None => self.plot.reason_for_blank(scene),
        });
        let Some(mut figure) = figure else {
            *shown = Figure::default();
            self.canvas.set_width(0);
            return None;
        };
        if let (Plot::Progress, Some((lane, sketch))) = (self.plot, lab.sketch())
            && (lab.is_sketching() || sketch.trend().is_some())
        {
            underlay_sketch(&mut figure, &sketch.points(), lane, scene.style);
        }
        let [width, height] = size.map(|length| (length * window().device_pixel_ratio()).round() as u32);
        let is_resized = (self.canvas.width(), self.canvas.height()) != (width, height) || shown.size != size;
        for canvas in [&self.canvas, &self.backdrop].into_iter().filter(|_| is_resized) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        self.repaint(&figure, Some(&*shown).filter(|_| !is_resized), lab.is_dragging())?;
        // A description that changed sixty times a second could not be listened to.
        if !lab.playhead.is_at_rest() && !shown.summary.is_empty() {
            figure.summary = std::mem::take(&mut shown.summary);
        } else if figure.summary != shown.summary {
            self.canvas.set_attribute("aria-label", &figure.summary).ok()?;
        }
        *shown = figure;
        Some(())
    }
}
