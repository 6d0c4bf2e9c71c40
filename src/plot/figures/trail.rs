//! A lane's path through every one of its records. Only records that are one step apart are joined.
//!
//! A tangle cannot be simplified, so its older stretches go into the backdrop, in the order in which
//! they were run. The screen then paints each of them once, and not in every frame.

use crate::plot::ink::{Color, Pen, Point, Stroke, Style};
use crate::plot::{LaneScene, Scene};
use std::ops::RangeInclusive;

/// Steps in a stretch.
const STRETCH: usize = 64;
/// A thinned run of no more records than this has larger dots.
const FEW_RECORDS: usize = 300;

/// A tint of a lane's colour, at this `strength`. However often a path crosses itself, it gets no stronger.
pub fn tint(style: Style, lane: usize, strength: f64) -> Color {
    style.paper().mixed(style.lane(lane), strength).faded(0.6)
}

/// How many of a lane's first records are one step apart. A long run is thinned after those.
pub fn unbroken_records(lane: &LaneScene) -> usize {
    lane.checkpoints.iter().zip(0..).take_while(|&(&k, record)| k == record).count()
}

/// What a plot should say of its lanes' dots, if any lane has them by now.
pub fn thinning_note(scene: &Scene, lanes: &[&LaneScene]) -> Option<&'static str> {
    let shown = |lane: &LaneScene| if scene.shows_future { lane.trace.len() } else { lane.known_records() };
    lanes.iter().any(|lane| shown(lane) > unbroken_records(lane)).then_some("dots: some of the later steps")
}

pub struct Trail<'a> {
    pub lane: &'a LaneScene<'a>,
    /// One for each record.
    pub points: Vec<Point>,
    /// One for each record, or none: see [`crate::run::Trace::between`].
    pub between: Vec<Point>,
    /// How many of the latest steps are drawn boldly.
    pub vivid: usize,
    /// For the steps before those.
    pub faded: Stroke,
}

impl Trail<'_> {
    /// The first record of the vivid steps.
    pub fn first_vivid(&self) -> usize {
        self.lane.record().unwrap_or(0).saturating_sub(self.vivid)
    }

    /// The last record of the whole stretches before them.
    fn last_settled(&self) -> usize {
        self.first_vivid() / STRETCH * STRETCH
    }

    /// A line through the `records` that are neighbours, and a dot at each of the others.
    pub fn draw(&self, pen: &mut Pen, records: RangeInclusive<usize>, stroke: Stroke) {
        let (first, end) = (*records.start(), self.points.len().min(records.end().saturating_add(1)));
        let joined = unbroken_records(self.lane).clamp(first.min(end), end);
        pen.line(self.points[first.min(end)..joined].iter().copied(), stroke);
        if joined < end {
            let between = self.between.get(joined..end).unwrap_or_default();
            let dots = self.points[joined..end].iter().chain(between).copied();
            let radius = if self.points.len() > FEW_RECORDS { 0.9 } else { 1.6 } + 0.4 * stroke.width;
            pen.specks(dots, radius, stroke.color);
        }
    }

    /// What the backdrop does not hold, up to `now`.
    pub fn draw_latest(&self, pen: &mut Pen, now: Point, bold: Stroke) {
        let Some(record) = self.lane.record() else { return };
        self.draw(pen, self.last_settled()..=self.first_vivid(), self.faded);
        if record < unbroken_records(self.lane) {
            pen.line(self.points[self.first_vivid()..=record].iter().copied().chain([now]), bold);
        } else {
            self.draw(pen, self.first_vivid()..=record, bold);
        }
    }
}

/// Must be the last thing in the backdrop.
pub fn draw_settled(pen: &mut Pen, scene: &Scene, trails: &[Trail]) {
    let mut stretches = vec![];
    for trail in trails {
        let trace = &trail.lane.trace;
        let times = if scene.scenario.passes.is_some() { &trace.cost } else { &trace.k };
        for end in (STRETCH..=trail.last_settled()).step_by(STRETCH) {
            stretches.push((times[end + trail.vivid], trail, end));
        }
    }
    stretches.sort_by_key(|&(settles_at, ..)| settles_at);
    for (_, trail, end) in stretches {
        trail.draw(pen, end - STRETCH..=end, trail.faded);
    }
}
