//! What a map is of, and what a place on it stands for.

use super::ink::{Axis, Point, Span};
use crate::base::number::rounded;
use crate::catalog::tuning::slider_span;
use crate::run::{Experiment, Grid};
use crate::scenario::{Mapped, View};
use crate::theory::MomentumRates;
use libm::{exp10, log10};

#[derive(Clone)]
pub struct MapAxes {
    pub lane: usize,
    /// The setting's name in that lane's method.
    pub field: &'static str,
    pub grid: Grid,
    pub rates: Option<MomentumRates>,
}

impl MapAxes {
    /// It is of the focused lane, or else of the first that has the setting.
    pub fn of(view: &View, lanes: &[&Experiment]) -> Option<Self> {
        let mapped = view.mapped()?;
        let with_field = |lane: usize| Some((lane, mapped.field_of(&lanes[lane].lane)?));
        let (lane, field) = [view.focus].into_iter().chain(0..lanes.len()).find_map(with_field)?;
        let experiment = lanes[lane];
        let grid = Grid::new(mapped, slider_span(&experiment.lane, &experiment.problem), experiment);
        Some(Self {
            lane,
            field,
            grid,
            rates: MomentumRates::of(experiment.case()).filter(|_| mapped == Mapped::Momentum),
        })
    }

    /// The rates, if they say all, so that nothing need be run.
    pub fn exact(&self) -> Option<MomentumRates> {
        self.rates.filter(|rates| rates.is_of_run)
    }

    /// Across and up. On an exact map the edge of stability is a simple line, so its step sizes are on a linear axis.
    pub fn axes(&self) -> [(Axis, Span); 2] {
        let sizes = match self.exact() {
            Some(rates) => {
                (Axis::Linear, Span { low: 0.0, high: 1.06 * rates.edge(0.0).max(rates.edge(1.0)) })
            }
            None => (Axis::Log, Span { low: log10(self.grid.sizes.0), high: log10(self.grid.sizes.1) }),
        };
        let axis = if self.grid.mapped == Mapped::Batch { Axis::Log } else { Axis::Linear };
        [sizes, (axis, Span { low: 0.0, high: self.grid.top() })]
    }

    pub fn place(&self, size: f64, value: f64) -> Point {
        let warped = |axis: Axis, value: f64| if axis == Axis::Log { log10(value) } else { value };
        let [(across, _), (up, _)] = self.axes();
        [warped(across, size), warped(up, value)]
    }

    /// Of a lane as it is set.
    pub fn place_of(&self, experiment: &Experiment) -> Point {
        let mut method = experiment.lane.method.clone();
        let value = method
            .settings()
            .iter()
            .find(|setting| setting.field == self.field)
            .map_or(0.0, |setting| setting.value());
        self.place(experiment.lane.step.size(), value)
    }

    /// The step size and the setting, in a few digits.
    pub fn settings_at(&self, at: Point) -> (f64, f64) {
        let [(axis, sizes), (_, values)] = self.axes();
        let size = if axis == Axis::Log {
            exp10(sizes.clamp(at[0]))
        } else {
            sizes.clamp(at[0]).max(0.002 * sizes.high)
        };
        (rounded(size, 3), (1000.0 * self.grid.value_at(values.clamp(at[1]))).round() / 1000.0)
    }
}
