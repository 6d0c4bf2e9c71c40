//! Each row's gradient now against its earlier one. The nearer the diagonal, the more noise their difference cancels.

use super::sheet::Sheet;
use crate::base::number::{grouped, short, with_digits};
use crate::plot::Scene;
use crate::plot::ink::{
    Align, Axis, Figure, NAME_ROW, Span, Stroke, TICK_ROW, draw_axes, left_margin, name_across,
};
use crate::plot::wording::unknown_name;
use crate::theory::Scatter;

pub fn draw(scene: &Scene, scatter: &Scatter, sheet: Sheet) -> Figure {
    let (style, em, lane) = (scene.style, scene.style.em(), scene.scenario.view.focus);
    let both = Span::of(scatter.points.as_flattened().iter().copied()).padded(0.08, 0.08);
    let span = sheet.pointing.held.map_or(both, |held| held.x);
    let margins = [left_margin(Axis::Linear, span, style), 1.25 * em + 4.0, 10.0, (TICK_ROW + NAME_ROW) * em];
    let mut pen = sheet.pen(sheet.frame(margins, span, span), style);
    let frame = pen.frame();
    let mut name = "∇fᵢ now".to_owned();
    if scene.problem.dimension() > 1 {
        name += &format!(
            ", along {}",
            unknown_name(&scene.problem.spec, &scene.problem.outline, scene.plane.axes[0])
        );
    }
    if !pen.write([6.0, 0.65 * em], &name, style.small(), Align::Left, style.muted()) {
        pen.write([6.0, 0.65 * em], "∇fᵢ now", style.small(), Align::Left, style.muted());
    }
    name_across(&mut pen, &format!("∇fᵢ {}", scatter.place));
    draw_axes(&mut pen, Axis::Linear, Axis::Linear, f64::NEG_INFINITY);
    pen.line([[span.low; 2], [span.high; 2]], Stroke::dashed(style.ink().faded(0.75), 1.3));

    let (radius, opacity) = if scatter.points.len() > 300 { (1.8, 0.45) } else { (3.0, 0.7) };
    for &point in &scatter.points {
        pen.marker(point, lane, radius, style.lane(lane).faded(opacity));
    }
    let variances = scatter.variances;
    let correlation = match variances.correlation() {
        value if value.is_finite() => format!("correlation {}", with_digits(value, 4)),
        _ => "no correlation".into(),
    };
    let share = variances.difference / variances.fresh;
    let remainder = if share.is_finite() { format!("variance × {}", short(share)) } else { String::new() };
    // The corner that holds fewer points: the two are alike for a cloud on the diagonal.
    let above = scatter.points.iter().filter(|[earlier, now]| now - earlier > 0.3 * span.length()).count();
    let below = scatter.points.iter().filter(|[earlier, now]| earlier - now > 0.3 * span.length()).count();
    let (across, down, align) = if above <= below {
        (frame.across.low + 0.5 * em, frame.down.low + 0.9 * em, Align::Left)
    } else {
        (frame.across.high - 0.5 * em, frame.down.high - 2.2 * em, Align::Right)
    };
    pen.pixel_text([across, down], &correlation, align, style.ink());
    pen.pixel_text([across, down + 1.3 * em], &remainder, align, style.muted());
    let k = grouped(scene.inspection.k);
    pen.finish(format!(
        "Each example's gradient at step {k} against its gradient {}: {correlation}.",
        scatter.place
    ))
}
