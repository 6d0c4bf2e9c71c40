//! Figures as lists of shapes, drawn on any plotters back end: canvas on screen, SVG for export.

mod contours;
mod figures;
mod guides;
mod ink;
mod map_axes;
mod plane;
mod rows;
mod scene;
mod sketch;
mod thumbnail;
mod wording;

pub use contours::{Contours, contour_work, trace_contours};
pub use figures::{
    Geometry, Medium, Plot, Pointing, Sheet, companion_of, companion_title, further_curves, ghost_curves,
    has_negative_values, has_surface, leading_shape, legend_kinds, path_frame, paths_title, plotted_quantity,
    progress_range, steered_range,
};
pub use guides::guide_applies;
pub use ink::Span;
pub use ink::{
    Align, Cloud, Figure, Frame, Grip, Pen, Point, Raster, SUBPIXELS, Shape, Style, render, shortened,
    squared_distance_to_segment, unbroken, wrapped,
};
pub use map_axes::MapAxes;
pub use plane::Plane;
pub use scene::{LaneScene, Scene};
pub use sketch::underlay_sketch;
pub use thumbnail::{THUMBNAIL_SIZE, thumbnail_frame, thumbnail_shapes, thumbnail_style};
pub use wording::{class_names, class_of, divergence_notice, entry_name, optimum_notice, unknown_name};

#[cfg(test)]
mod guide_tests;
#[cfg(test)]
pub mod tests;
#[cfg(test)]
mod truth_tests;
