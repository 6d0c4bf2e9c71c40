//! One file for each kind of figure.

mod anatomy;
mod changes;
mod clock;
mod constraint;
mod constructions;
mod control_variate;
mod convexity;
mod curves;
mod data;
mod digits;
mod ghosts;
mod history;
mod landmarks;
mod legend;
mod level;
mod map;
mod over_time;
mod path;
mod plane_frame;
mod profile;
mod progress;
mod readout;
mod regions;
mod scale;
mod scan;
mod section;
mod sheet;
mod stopping;
mod surface;
mod sweep;
mod tiles;
mod trail;
mod weights;
mod zoom;

pub use curves::{further_curves, has_negative_values, plotted_quantity};
pub use ghosts::ghost_curves;
pub use legend::legend_kinds;
pub use plane_frame::{path_frame, plane_frame};
pub use progress::{leading_shape, progress_range};
pub use sheet::{Medium, Pointing, Sheet};
pub use surface::has_surface;
pub use zoom::steered_range;

use super::ink::{Figure, Point};
use super::rows::rows_as_lines;
use super::wording::unknown_name;
use super::{LaneScene, Scene};
use crate::problem::{Objective, Problem};
use crate::scenario::{Choice, Companion, Loss, Mapped, Picture, ProblemSpec, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plot {
    /// One lane's trajectory, or all of them overlaid.
    Path(Option<usize>),
    Progress,
    Companion,
    Sweep(usize),
    CloseUp(usize),
    Section(usize),
    Ages(usize),
}

/// How a plot draws the rows of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Geometry {
    /// As values bᵢ/aᵢ on a line.
    Values,
    Lines,
    Points,
    /// Not rows, but the image that they measure.
    Pixels,
}

/// The second plot that suits a problem, where the one that `view` asks for does not.
pub fn companion_of(problem: &Problem, view: &View) -> Companion {
    let (outline, wanted) = (problem.outline, view.companion);
    let features = outline.features;
    match wanted {
        _ if view.mapped().is_some() => Companion::Map,
        Companion::None => wanted,
        _ if outline.offers.true_image => Companion::Data,
        Companion::ControlVariate | Companion::History if !problem.outline.offers.paths() => wanted,
        Companion::Weights if problem.data().is_some() && outline.offers.picture == Picture::Fit => wanted,
        // The lanes' own plots show the data.
        _ if !problem.outline.offers.paths() => Companion::None,
        Companion::Data | Companion::ControlVariate if outline.loss.is_some() => wanted,
        Companion::Weights | Companion::History => wanted,
        Companion::Gradient | Companion::Auto
            if outline.loss.is_none()
                && (wanted == Companion::Gradient || problem.optimum.value.is_none()) =>
        {
            Companion::Gradient
        }
        _ if outline.dimension() == 1 => Companion::History,
        _ if outline.loss.is_none() || problem.population.is_some() || rows_as_lines(problem).is_some() => {
            Companion::None
        }
        _ if features > 4 || features >= 2 && outline.loss == Some(Loss::Squared) && outline.intercept => {
            Companion::Weights
        }
        _ => Companion::Data,
    }
}

/// `unknown` is the first of those that are drawn.
pub fn companion_title(problem: &Problem, view: &View, unknown: usize) -> String {
    match companion_of(problem, view) {
        Companion::Data if problem.outline.offers.true_image => "What was scanned".into(),
        Companion::Map => format!("Map of step size and {}", view.mapped().unwrap_or_default().label()),
        Companion::History => format!("{} over time", unknown_name(&problem.spec, &problem.outline, unknown)),
        other => other.label().into(),
    }
}

/// Of the plot that all lanes share.
pub fn paths_title(problem: &ProblemSpec) -> &'static str {
    match problem.outline().offers.picture {
        Picture::Path => "Trajectories",
        Picture::Image => "Images",
        Picture::Fit => "Fits",
        Picture::Weights => "Weights",
    }
}

fn iterates<'a>(scene: &'a Scene<'a>, lanes: &[&'a LaneScene<'a>], sheet: Sheet) -> Figure {
    match (&scene.problem.objective, &scene.problem.spec) {
        (Objective::Scan(scan), _) => scan::images(scene, scan, lanes, sheet),
        (Objective::Network(network), _) => data::draw(scene, &network.points, lanes, sheet),
        (Objective::Sum(model), _) if scene.problem.outline.offers.picture == Picture::Fit => {
            data::draw(scene, model, lanes, sheet)
        }
        (_, &ProblemSpec::Digits { digits, .. }) => digits::draw(scene, digits, lanes, sheet),
        _ if scene.problem.dimension() == 1 => profile::draw(scene, lanes, sheet),
        _ => path::draw(scene, lanes, sheet),
    }
}

impl Plot {
    /// Every plot that the scenario calls for, whether or not the screen has room for it.
    pub fn all(scene: &Scene) -> Vec<Self> {
        let (view, lanes) = (&scene.scenario.view, 0..scene.lanes.len());
        let mut plots = match (view.overlay || has_surface(scene.problem, view)) && lanes.len() > 1 {
            true => vec![Self::Path(None)],
            false => lanes.clone().map(|lane| Self::Path(Some(lane))).collect(),
        };
        plots.push(Self::Progress);
        if companion_of(scene.problem, view) != Companion::None {
            plots.push(Self::Companion);
        }
        if view.sweep {
            plots.extend(lanes.map(Self::Sweep));
        }
        if let Some(step) = scene.lanes.get(view.focus).and_then(|lane| lane.anatomy.as_ref()) {
            if scene.problem.dimension() > 1 && scene.problem.outline.offers.paths() {
                plots.push(Self::CloseUp(view.focus));
            }
            if weights::ages_in(step).is_some() {
                plots.push(Self::Ages(view.focus));
            } else if step.section.is_some() {
                plots.push(Self::Section(view.focus));
            }
        }
        plots
    }

    /// `None` if a place in this plot does not stand for a row.
    pub fn geometry(self, problem: &Problem, view: &View) -> Option<Geometry> {
        let outline = problem.outline;
        let is_squared = outline.loss? == Loss::Squared;
        let has_points = !is_squared || outline.features == 1;
        match self {
            Self::Companion if view.mapped().is_some() => None,
            Self::Path(_) if has_surface(problem, view) => None,
            Self::Companion if outline.offers.true_image => Some(Geometry::Pixels),
            Self::Path(_) if outline.offers.picture == Picture::Fit => has_points.then_some(Geometry::Points),
            Self::Path(_) if outline.dimension() == 1 && is_squared => Some(Geometry::Values),
            Self::Path(_) if view.slice.is_none_or(|axes| axes == [0, 1]) => {
                rows_as_lines(problem).map(|_| Geometry::Lines)
            }
            Self::Companion if companion_of(problem, view) == Companion::Data => {
                has_points.then_some(Geometry::Points)
            }
            _ => None,
        }
    }

    pub fn title(self, scene: &Scene) -> String {
        let name = |lane: usize| scene.lanes.get(lane).map_or("", |lane| lane.name);
        match self {
            Self::Path(Some(lane)) => name(lane).into(),
            Self::Path(None) => paths_title(&scene.problem.spec).into(),
            Self::Progress => plotted_quantity(scene.scenario.view.quantity, scene.problem).label().into(),
            Self::Companion => companion_title(scene.problem, &scene.scenario.view, scene.plane.axes[0]),
            Self::Sweep(lane) => format!("{}: final gap by step size", name(lane)),
            Self::CloseUp(lane) => format!("{}: the step, close up", name(lane)),
            Self::Section(lane) => format!("{}: the objective along the step", name(lane)),
            Self::Ages(lane) => format!("{}: age of each table entry", name(lane)),
        }
    }

    pub fn lanes<'a>(self, scene: &'a Scene<'a>) -> Vec<&'a LaneScene<'a>> {
        match self {
            Self::Path(None) | Self::Progress | Self::Companion => scene.lanes.iter().collect(),
            Self::Path(Some(lane))
            | Self::Sweep(lane)
            | Self::CloseUp(lane)
            | Self::Section(lane)
            | Self::Ages(lane) => scene.lanes.get(lane).into_iter().collect(),
        }
    }

    /// Why there is nothing to show, once the playhead rests and nothing is being computed.
    pub fn reason_for_blank(self, scene: &Scene) -> &'static str {
        let lane = match self {
            Self::CloseUp(lane) | Self::Section(lane) | Self::Ages(lane) => scene.lanes.get(lane),
            Self::Companion if scene.scenario.view.mapped().is_some() => {
                return match (scene.shows_future, scene.scenario.view.mapped()) {
                    (false, _) => "The map is hidden while the question is open.",
                    (_, Some(Mapped::Batch)) => {
                        "No method has a batch to map. Choose SGD or an adaptive method."
                    }
                    _ => "No method has momentum to map. Choose gradient descent, SGD or Adam.",
                };
            }
            _ => {
                return "There is nothing to draw, for the run does not get this far.";
            }
        };
        match (lane.and_then(|lane| lane.anatomy.as_ref()), self) {
            (None, _) => "There is no step to draw, for the run does not get this far.",
            (Some(_), Self::Ages(_)) => "The table has no entries yet.",
            (Some(step), _) if step.from == step.to => {
                "This step leaves x where it is, so there is no line to look along."
            }
            (Some(_), _) => "This step is too short or too long to be drawn.",
        }
    }

    /// `None` if there is nothing to show.
    pub fn draw<'a>(self, scene: &'a Scene<'a>, size: Point, pointing: Pointing) -> Option<Figure> {
        self.draw_on(scene, Sheet { size, medium: Medium::Screen, pointing })
    }

    pub fn draw_on<'a>(self, scene: &'a Scene<'a>, sheet: Sheet) -> Option<Figure> {
        let lanes = self.lanes(scene);
        let first = *lanes.first()?;
        Some(match self {
            Self::Path(_) => iterates(scene, &lanes, sheet),
            Self::Progress => progress::draw(scene, &lanes, sheet),
            Self::Companion => match companion_of(scene.problem, &scene.scenario.view) {
                Companion::Data => match scene.problem.scan() {
                    Some(scan) => scan::sources(scene, scan, sheet),
                    None => data::draw(scene, scene.problem.data()?, &lanes, sheet),
                },
                Companion::Map => map::draw(scene, sheet)?,
                Companion::Weights => weights::draw(scene, &lanes, sheet),
                Companion::History => history::draw(scene, &lanes, sheet),
                Companion::Gradient => history::gradient_norm(scene, &lanes, sheet),
                Companion::ControlVariate => {
                    control_variate::draw(scene, scene.inspection.scatter.as_ref()?, sheet)
                }
                Companion::Auto | Companion::None => return None,
            },
            Self::Sweep(_) => sweep::draw(scene, first, sheet),
            Self::CloseUp(_) => anatomy::close_up(scene, first, first.anatomy.as_ref()?, sheet),
            Self::Section(_) => section::draw(scene, first, first.anatomy.as_ref()?.section.as_ref()?, sheet),
            Self::Ages(_) => weights::ages(scene, first, first.anatomy.as_ref()?, sheet)?,
        })
    }
}
