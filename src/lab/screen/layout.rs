//! Shares the stage among the figures. None is squeezed below its least size: when room runs out,
//! lanes are overlaid and lesser figures become tabs.

use crate::plot::Point;

/// In CSS pixels at the usual size of type, like all lengths here.
const GAP: f64 = 7.0;
const HEAD: f64 = 34.0;
const TOUCH_HEAD: f64 = 48.0;
const LANE_TITLE: f64 = 30.0;
const CONTROLS_WIDTH: f64 = 250.0;
const LEAST_CONTROLS_WIDTH: f64 = 200.0;
const PHONE_WIDTH: f64 = 600.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Paths,
    Companion,
    Progress,
    Panel,
}

pub struct Needs {
    pub stage: Point,
    /// The most important comes first.
    pub panes: Vec<Pane>,
    /// Whether a lesson step has named them, so that none is a mere extra.
    pub are_named: bool,
    /// Whether the second plot is a map, which is to be dragged on and needs as much room as any.
    pub has_map: bool,
    pub lanes: usize,
    pub wants_overlay: bool,
    /// Of one lane's controls; 0 if they are not on the stage.
    pub controls_height: f64,
    pub is_touched: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrangement {
    pub columns: Vec<Column>,
    /// How many trajectory plots stand side by side. `None` overlays the lanes in one.
    pub paths_across: Option<usize>,
    /// The lanes' controls lie under this many of the first columns, so many to a row.
    pub controlled_columns: usize,
    pub controls_across: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub width: f64,
    pub cells: Vec<Cell>,
}

/// Several panes in one cell are its tabs.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub height: f64,
    pub panes: Vec<Pane>,
}

/// Columns of cells of panes.
type Plan = Vec<Vec<Vec<Pane>>>;

/// Lengths in the ratio of their weights, but for those that would fall below their least.
/// `None` if the least lengths do not fit.
fn shared(total: f64, least_and_weights: &[(f64, f64)]) -> Option<Vec<f64>> {
    let room = total - GAP * (least_and_weights.len() - 1) as f64;
    if least_and_weights.iter().map(|(least, _)| least).sum::<f64>() > room {
        return None;
    }
    let lengths = |unit: f64| least_and_weights.iter().map(move |&(least, weight)| least.max(unit * weight));
    let (mut low, mut high) = (0.0, 2.0 * room);
    for _ in 0..30 {
        let middle = f64::midpoint(low, high);
        if lengths(middle).sum::<f64>() > room { high = middle } else { low = middle }
    }
    Some(lengths(low).collect())
}

impl Needs {
    /// From the most to the least generous.
    fn plans(&self) -> Vec<Plan> {
        use Pane::{Companion, Panel, Paths, Progress};
        let (lead, rest) = (vec![self.panes[0]], self.panes[1..].to_vec());
        let but_paths = vec![Progress, Companion, Panel];
        let mut plans = vec![
            vec![vec![vec![Paths]], vec![vec![Progress], vec![Companion]], vec![vec![Panel]]],
            vec![vec![vec![Paths]], vec![vec![Companion]], vec![vec![Progress]], vec![vec![Panel]]],
            vec![vec![vec![Paths], vec![Companion]], vec![vec![Progress]], vec![vec![Panel]]],
            vec![vec![vec![Paths]], vec![vec![Progress, Companion]], vec![vec![Panel]]],
            vec![vec![vec![Paths, Companion]], vec![vec![Progress]], vec![vec![Panel]]],
            vec![vec![vec![Paths]], vec![but_paths.clone()]],
            vec![vec![rest.clone()], vec![lead.clone()]],
            vec![vec![vec![Paths], but_paths]],
            vec![vec![lead, rest]],
        ];
        for plan in &mut plans {
            for column in plan.iter_mut() {
                for cell in column.iter_mut() {
                    *cell = self.panes.iter().copied().filter(|pane| cell.contains(pane)).collect();
                }
                column.retain(|cell| !cell.is_empty());
            }
            plan.retain(|column| !column.is_empty());
        }
        plans
    }

    fn path_grids(&self) -> Vec<Option<usize>> {
        match self.lanes {
            1 => vec![Some(1)],
            _ if self.wants_overlay => vec![None],
            2 => vec![Some(2), Some(1), None],
            4 => vec![Some(4), Some(2), None],
            _ => vec![Some(3), None],
        }
    }

    /// With the card's head and border.
    fn least_size(&self, pane: Pane, paths_across: Option<usize>, has_tabs: bool) -> Point {
        let is_phone = self.stage[0] < PHONE_WIDTH;
        let head = if self.is_touched { TOUCH_HEAD } else { HEAD };
        match pane {
            Pane::Progress if is_phone => [308.0, 204.0 + head],
            Pane::Progress => [348.0, 284.0 + head],
            Pane::Companion if self.has_map && !is_phone => [340.0, 300.0 + head],
            Pane::Companion => [250.0, 174.0 + head],
            Pane::Panel => [290.0, 230.0 + head],
            Pane::Paths => {
                let (across, down) =
                    paths_across.map_or((1, 1), |across| (across, self.lanes.div_ceil(across)));
                let side = if is_phone { 176.0 } else { 215.0 };
                let titles = if has_tabs { head + LANE_TITLE * down as f64 } else { head * down as f64 };
                [(side * across as f64).max(250.0), side * down as f64 + titles]
            }
        }
    }

    fn fit(&self, plan: &Plan, paths_across: Option<usize>) -> Option<Arrangement> {
        let weight = |pane: Pane| match (pane, paths_across) {
            (Pane::Paths, Some(across @ 2..)) => [0.95 * across as f64, 1.0],
            (Pane::Paths, _) => [1.25, 1.2],
            (Pane::Progress, _) => [1.2, 1.3],
            (Pane::Companion, _) if self.has_map => [1.4, 1.3],
            (Pane::Companion, _) => [1.0, 1.0],
            (Pane::Panel, _) if self.are_named && self.panes[0] == Pane::Panel => [1.35, 1.3],
            (Pane::Panel, _) => [0.95, 1.3],
        };
        let demand = |cells: &[Vec<Pane>], axis: usize| {
            let (mut least, mut most_weight) = (0.0_f64, 0.0_f64);
            for cell in cells {
                for &pane in cell {
                    least = least.max(self.least_size(pane, paths_across, cell.len() > 1)[axis]);
                    most_weight = most_weight.max(weight(pane)[axis]);
                }
            }
            (least, most_weight)
        };
        let widths = shared(self.stage[0], &plan.iter().map(|column| demand(column, 0)).collect::<Vec<_>>())?;
        let (controlled_columns, controls_across) = self.place_controls(&widths);
        let controls = self.controls_height * self.lanes.div_ceil(controls_across) as f64;
        let mut columns = vec![];
        for (place, (cells, width)) in plan.iter().zip(widths).enumerate() {
            let height = self.stage[1] - if place < controlled_columns { controls } else { 0.0 };
            let heights = shared(height, &cells.chunks(1).map(|cell| demand(cell, 1)).collect::<Vec<_>>())?;
            let cells =
                cells.iter().zip(heights).map(|(panes, height)| Cell { height, panes: panes.clone() });
            columns.push(Column { width, cells: cells.collect() });
        }
        Some(Arrangement { columns, paths_across, controlled_columns, controls_across })
    }

    fn place_controls(&self, widths: &[f64]) -> (usize, usize) {
        let mut spanned = 0.0;
        for (place, width) in widths.iter().enumerate() {
            spanned += width;
            if spanned >= CONTROLS_WIDTH * self.lanes as f64 {
                return (place + 1, self.lanes);
            }
        }
        let most_across = ((spanned / LEAST_CONTROLS_WIDTH) as usize).max(1);
        (
            widths.len(),
            if most_across >= self.lanes { self.lanes } else { most_across.min(self.lanes.div_ceil(2)) },
        )
    }

    /// 1 if the trajectory plots are long and thin. At equal aspect, their length would go to waste.
    fn stretch(&self, arrangement: &Arrangement) -> u32 {
        let Some(across) = arrangement.paths_across else { return 0 };
        let is_stretched = |column: &Column| {
            let Some(cell) = column.cells.iter().find(|cell| cell.panes.contains(&Pane::Paths)) else {
                return false;
            };
            let (width, height) =
                (column.width / across as f64, cell.height / self.lanes.div_ceil(across) as f64);
            !(0.45..1.9).contains(&(height / width))
        };
        u32::from(arrangement.columns.iter().any(is_stretched))
    }

    /// What an arrangement gives up.
    fn loss(&self, arrangement: &Arrangement) -> u32 {
        let behind_tabs =
            arrangement.columns.iter().flat_map(|column| &column.cells).flat_map(|cell| &cell.panes[1..]);
        let hidden = |pane: &Pane| if *pane == Pane::Companion && !self.are_named { 3 } else { 8 };
        let overlaid = match arrangement.paths_across {
            None if self.lanes == 2 => 4,
            None => 2,
            Some(_) => 0,
        };
        overlaid + self.stretch(arrangement) + behind_tabs.map(hidden).sum::<u32>()
    }

    pub fn arrange(&self) -> Arrangement {
        let grids = self.path_grids();
        let (controlled_columns, controls_across) = self.place_controls(&self.stage[..1]);
        let mut last_resort =
            Arrangement { columns: vec![], paths_across: None, controlled_columns, controls_across };
        if self.panes.is_empty() {
            return last_resort;
        }
        let mut plans = self.plans();
        plans.push(vec![vec![self.panes.clone()]]);
        let fitting =
            grids.iter().flat_map(|&grid| plans.iter().filter_map(move |plan| self.fit(plan, grid)));
        fitting.min_by_key(|arrangement| self.loss(arrangement)).unwrap_or_else(|| {
            let cells = vec![Cell { height: self.stage[1], panes: self.panes.clone() }];
            last_resort.columns.push(Column { width: self.stage[0], cells });
            last_resort.paths_across = if self.lanes <= 2 { grids[0] } else { None };
            last_resort
        })
    }
}
