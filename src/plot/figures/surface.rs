//! The objective as a shaded surface on its floor, for the trajectories to be drawn on.

use super::sheet::Sheet;
use crate::base::number::short;
use crate::plot::Scene;
use crate::plot::ink::drape::{Drape, nodes};
use crate::plot::ink::{Align, Axis, Camera, Color, Frame, Pen, Point, Span, Stroke, Style, shortened};
use crate::plot::wording::unknown_name;
use crate::problem::Problem;
use crate::scenario::View;
use std::cell::RefCell;
use std::rc::Rc;

/// Where the greatest height is this many times the median, heights go on a logarithmic scale.
const STEEP: f64 = 9.0;
/// Surfaces that are kept: those on screen, and one for an export.
const KEPT: usize = 3;

pub fn has_surface(problem: &Problem, view: &View) -> bool {
    view.surface && problem.dimension() > 1 && problem.outline.offers.paths()
}

struct Terrain {
    drape: Rc<Drape>,
    /// Of the objective, from the floor to the top.
    values: Span,
    is_log: bool,
}

/// Painting a surface takes longer than all the rest of a frame, so it is kept until one of these changes.
struct Painted {
    heights: Rc<Vec<f64>>,
    look: (Frame, Camera, Style),
    terrain: Rc<Terrain>,
}

thread_local! {
    static PAINTED: RefCell<Vec<Painted>> = RefCell::default();
}

fn paint(scene: &Scene, frame: &Frame, camera: Camera, style: Style) -> Terrain {
    let place = |[u, v]: Point| [frame.x.at(u), frame.y.at(v)];
    let raw: Vec<f64> = nodes().map(|node| scene.contours.relief.height(place(node))).collect();
    let span = Span::of(raw.iter().copied());
    let mut shares: Vec<f64> =
        raw.iter().map(|&height| span.fraction(height)).filter(|share| share.is_finite()).collect();
    shares.sort_by(f64::total_cmp);
    let median = shares.get(shares.len() / 2).copied().unwrap_or(1.0);
    let is_log = !scene.problem.outline.convex && median * STEEP < 1.0 && median > 0.0;
    let lifted = |share: f64| {
        if is_log { libm::log1p(20.0 * share / median) / libm::log1p(20.0 / median) } else { share }
    };
    let heights: Vec<f64> = raw
        .iter()
        .map(|&height| if height.abs() < 1e300 { lifted(span.fraction(height)) } else { f64::NAN })
        .collect();
    let color = |(node, height): (Point, &f64)| match scene
        .problem
        .outline
        .regulariser
        .allows(&scene.plane.point_at(place(node)))
    {
        true => style.paper().mixed(style.terrain(), 0.34 - 0.32 * height.sqrt()),
        false => style.paper().mixed(style.muted(), 0.16),
    };
    let colors: Vec<Color> = nodes().zip(&heights).map(color).collect();
    let shadow = if style.is_dark { style.paper() } else { style.terrain().mixed(style.ink(), 0.25) };
    let offset = scene.contours.relief.offset;
    let values = Span { low: span.low + offset, high: span.high + offset };
    Terrain { drape: Rc::new(Drape::new(frame, camera, heights, &colors, shadow)), values, is_log }
}

fn terrain(scene: &Scene, frame: Frame, style: Style) -> Rc<Terrain> {
    let camera = Camera::new(&frame, scene.scenario.view.turn.unwrap_or(View::USUAL_TURN));
    let (heights, look) = (&scene.contours.relief.heights, (frame, camera, style));
    PAINTED.with_borrow_mut(|painted| {
        if let Some(known) =
            painted.iter().find(|known| Rc::ptr_eq(&known.heights, heights) && known.look == look)
        {
            return known.terrain.clone();
        }
        let terrain = Rc::new(paint(scene, &frame, camera, style));
        painted.insert(0, Painted { heights: heights.clone(), look, terrain: terrain.clone() });
        painted.truncate(KEPT);
        terrain
    })
}

/// The floor's grid, with ticks and names along its two nearer edges.
fn draw_floor(pen: &mut Pen, scene: &Scene, camera: Camera) {
    let (frame, style, size) = (pen.frame(), pen.style, pen.style.small());
    let on_floor = |at: Point| camera.see(at, 0.0).0;
    let outline = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(on_floor);
    pen.pixel_line(&outline, Stroke::solid(style.muted().faded(0.6), 1.0));
    for (axis, span) in [frame.x, frame.y].into_iter().enumerate() {
        let at = |along: f64, side: f64| if axis == 0 { [along, side] } else { [side, along] };
        // Away from the eye is towards the top of the screen.
        let near = if on_floor(at(0.5, 0.0))[1] >= on_floor(at(0.5, 1.0))[1] { 0.0 } else { 1.0 };
        let outside = |along: f64, ems: f64| {
            let (edge, inner) = (on_floor(at(along, near)), on_floor(at(along, 0.5)));
            let length = (edge[0] - inner[0]).hypot(edge[1] - inner[1]).max(1.0);
            [0, 1].map(|part| edge[part] + ems * size * (edge[part] - inner[part]) / length)
        };
        for (tick, label) in Axis::Linear.ticks(span.padded(-0.06, -0.06), 4.0) {
            let along = span.fraction(tick);
            pen.pixel_line(
                &[0.0, 1.0].map(|side| on_floor(at(along, side))),
                Stroke::solid(style.muted().faded(0.2), 1.0),
            );
            pen.write(outside(along, 1.2), &label, size, Align::Center, style.muted());
        }
        let name = shortened(
            &unknown_name(&scene.problem.spec, &scene.problem.outline, scene.plane.axes[axis]),
            9.0 * size,
            size,
        );
        [(0.5, 2.9), (0.3, 2.9), (0.7, 2.9), (0.5, 4.0)]
            .iter()
            .any(|&(along, ems)| pen.write(outside(along, ems), &name, size, Align::Center, style.ink()));
    }
}

/// An upright line at the floor's leftmost corner, and what its ends stand for.
fn draw_heights(pen: &mut Pen, scene: &Scene, terrain: &Terrain) {
    let (camera, style, size) = (terrain.drape.camera, pen.style, pen.style.small());
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
        .map(|at| [0.0, 1.0].map(|height| camera.see(at, height).0));
    let leftmost = corners.into_iter().min_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    leftmost.inspect(|post| pen.pixel_line(post, Stroke::solid(style.muted().faded(0.6), 1.0)));
    let name = if scene.problem.optimum.value.is_some() { "F − F*" } else { "F" };
    let Span { low, high } = terrain.values;
    // The grid need not pass through x* itself.
    let low = if scene.problem.optimum.value.is_some() && low.abs() < 0.01 * high { 0.0 } else { low };
    let scale = if terrain.is_log { ", log scale" } else { "" };
    let slice = if scene.problem.dimension() > 2 { ", on a slice" } else { "" };
    let text = format!("height: {name}, {} to {}{scale}{slice}", short(low), short(high));
    pen.write(
        [6.0, 0.8 * size],
        &shortened(&text, pen.figure.size[0] - 12.0, size),
        size,
        Align::Left,
        style.muted(),
    );
}

/// A pen whose lines lie on the surface, with that and its floor drawn.
pub fn surface_pen(scene: &Scene, sheet: Sheet) -> Pen {
    let style = scene.style.suited_to(sheet.size);
    let [x, y] = scene.window.center.map(|center| Span::around(center, scene.window.radius));
    let em = style.em();
    let frame = sheet.frame([0.3 * em, 1.5 * em, 0.3 * em, 1.4 * em], x, y);
    let (mut pen, terrain) = (sheet.pen(frame, style), terrain(scene, frame, style));
    draw_floor(&mut pen, scene, terrain.drape.camera);
    if !scene.contours.relief.heights.is_empty() {
        draw_heights(&mut pen, scene, &terrain);
    }
    pen.figure.shapes.push(terrain.drape.picture());
    pen.drape = Some(terrain.drape.clone());
    let rim = [[x.low, y.low], [x.high, y.low], [x.high, y.high], [x.low, y.high], [x.low, y.low]];
    pen.line(rim, Stroke::solid(style.terrain(), 1.4));
    pen
}
