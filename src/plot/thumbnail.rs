//! A small picture without words, which tells one scene from another.

use super::Scene;
use super::figures::{Medium, Plot, Sheet, companion_of, plane_frame};
use super::ink::{Frame, Point, Shape, Style};
use super::rows::rows_as_lines;
use crate::scenario::{Against, Companion, Loss, Quantity};

/// It is shown at about three fifths of this size, which thins its lines.
pub const THUMBNAIL_SIZE: Point = [182.0, 123.5];

fn sheet() -> Sheet {
    Sheet::new(THUMBNAIL_SIZE, Medium::Thumbnail)
}

/// The plot that says most of a scene.
fn subject(scene: &Scene) -> Plot {
    let (view, problem) = (&scene.scenario.view, scene.problem);
    let is_about_curves = view.against != Against::Steps || view.log_x || view.quantity != Quantity::Gap;
    // A hinge's corners show in its contours; its data looks like any other's.
    let has_corners = matches!(problem.outline.loss, Some(Loss::Hinge | Loss::SquaredHinge));
    match problem.dimension() {
        _ if !problem.outline.offers.paths() => Plot::Path(Some(scene.lanes.len() - 1)),
        _ if view.quantity == Quantity::Margin => Plot::Companion,
        _ if is_about_curves => Plot::Progress,
        1 => Plot::Path(None),
        // Among the rows' lines, a cloud ends as a single point.
        _ if scene.scenario.runs > 1 && rows_as_lines(problem).is_some() => Plot::Progress,
        2 if has_corners => Plot::Path(None),
        _ if companion_of(problem, view) == Companion::Data => Plot::Companion,
        2 => Plot::Path(None),
        _ => Plot::Progress,
    }
}

/// The frame that its contours must cover, if it has any.
pub fn thumbnail_frame(scene: &Scene) -> Option<Frame> {
    let has_contours = subject(scene) == Plot::Path(None) && scene.problem.dimension() > 1;
    has_contours.then(|| plane_frame(sheet(), scene.window, scene.style))
}

pub fn thumbnail_style(is_dark: bool) -> Style {
    Style { is_dark, scale: 1.0 }
}

pub fn thumbnail_shapes<'a>(scene: &'a Scene<'a>) -> Vec<Shape> {
    subject(scene).draw_on(scene, sheet()).map_or(vec![], |figure| figure.into_shapes().collect())
}
