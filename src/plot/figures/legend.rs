//! The shared plot's legend, which tells the kinds of curve apart and switches them.

use super::curves::{Kind, LaneCurves, kinds_of, lane_curves};
use super::sheet::{Medium, Sheet};
use crate::plot::Scene;
use crate::plot::ink::{Grip, Key, Pen, Stroke};
use crate::scenario::CurveKind;

/// What the legend offers to switch, hidden or not. Empty if there is only one kind.
pub fn legend_kinds(scene: &Scene) -> Vec<CurveKind> {
    let mut kinds: Vec<CurveKind> = kinds_of(&lane_curves(scene)).into_iter().map(Kind::switch).collect();
    kinds.dedup();
    if kinds.len() > 1 { kinds } else { vec![] }
}

pub struct Legend {
    key: Key,
    /// Each with whether it is hidden.
    kinds: Vec<(Kind, bool)>,
    is_run_outshone: bool,
    has_single_runs: bool,
}

impl Legend {
    pub fn new(scene: &Scene, lanes: &[LaneCurves], sheet: Sheet) -> Self {
        let is_hidden = |kind| !lanes.iter().any(|lane| lane.shows(kind));
        let mut kinds: Vec<(Kind, bool)> =
            kinds_of(lanes).into_iter().map(|kind| (kind, is_hidden(kind))).collect();
        if kinds.len() == 1 {
            kinds.clear();
        }
        let view = &scene.scenario.view;
        let is_print = sheet.medium == Medium::Print;
        kinds.retain(|&(_, is_hidden)| !(is_print && is_hidden));
        let has_held_out = kinds.iter().any(|&(kind, _)| kind == Kind::HeldOut);
        let name = |&(kind, _): &(Kind, bool)| match kind {
            Kind::Run if has_held_out => "training",
            Kind::HeldOut | Kind::Limit => {
                lanes.iter().find_map(|lane| lane.name_of(kind)).unwrap_or_default()
            }
            Kind::Band if view.single_runs => "other runs",
            _ if is_print => kind.name(),
            _ => kind.short_name(),
        };
        let names: Vec<&str> = kinds.iter().map(name).collect();
        let key = Key::new(&names, Key::LINE, 0.0, sheet.size[0], scene.style);
        Self {
            key,
            kinds,
            has_single_runs: view.single_runs,
            is_run_outshone: lanes.iter().any(LaneCurves::is_run_outshone),
        }
    }

    pub fn height(&self) -> f64 {
        self.key.height()
    }

    pub fn draw(&self, pen: &mut Pen) {
        let (ink, muted) = (pen.style.ink(), pen.style.muted());
        for (entry, &(kind, is_hidden)) in self.kinds.iter().enumerate() {
            let opacity = if is_hidden { 0.4 } else { 1.0 };
            let stroke = match kind {
                Kind::Band if self.has_single_runs => Kind::single_run(ink),
                _ => kind.stroke_in_company(ink, self.is_run_outshone),
            };
            let stroke = Stroke { color: stroke.color.faded(opacity * opacity), ..stroke };
            self.key.draw_line(pen, entry, stroke, muted.faded(opacity));
            let (from, to) = self.key.extent(entry);
            pen.figure.grips.push((Grip::Curve(kind.switch()), from, to));
        }
    }
}
