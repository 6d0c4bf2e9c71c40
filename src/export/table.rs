//! The recorded iterates, and a problem's data, as CSV.

use crate::base::pace::spend;
use crate::plot::{LaneScene, Scene, class_of, entry_name, further_curves, ghost_curves, plotted_quantity};
use crate::problem::{Problem, Rows, Scan};
use crate::run::Trace;
use crate::scenario::{Choice, Loss, ProblemSpec, Quantity};
use serde::{Deserialize, Serialize};
use std::fmt::Write;

/// Quoted, and with an apostrophe in front of anything that a spreadsheet would take for a formula.
fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn column_name(scene: &Scene, unknown: usize) -> String {
    let outline = scene.problem.outline;
    if !outline.offers.linear_model {
        return format!("x{}", unknown + 1);
    }
    let feature = (unknown % outline.width).checked_sub(usize::from(outline.intercept));
    let name = match (feature, &scene.problem.spec) {
        (None, _) => "intercept".into(),
        _ if outline.degree > 1 => entry_name(&scene.problem.spec, &outline, unknown),
        (Some(feature), ProblemSpec::Table(table)) if !table.names.is_empty() => table.names[feature].clone(),
        (Some(feature), _) => format!("x{}", feature + 1),
    };
    if outline.outputs > 1 { format!("{name}_class{}", unknown / outline.width) } else { name }
}

/// The shared plot's curves, each with its values in every lane. The gap, or else the objective, has a column anyway.
fn plotted_columns(scene: &Scene) -> Vec<(String, Vec<Vec<f64>>)> {
    let quantity = plotted_quantity(scene.scenario.view.quantity, scene.problem);
    let mut columns: Vec<(String, Vec<Vec<f64>>)> = vec![];
    if quantity != if scene.problem.optimum.value.is_some() { Quantity::Gap } else { Quantity::Objective } {
        columns.push((
            quantity.label().into(),
            scene.lanes.iter().map(|lane| lane.trace.measured.clone()).collect(),
        ));
    }
    for (lane, curves) in further_curves(scene).into_iter().enumerate() {
        for (name, values) in curves {
            let name = format!("{}: {name}", quantity.label());
            let place = columns.iter().position(|(known, _)| *known == name).unwrap_or(columns.len());
            if place == columns.len() {
                columns.push((name, vec![vec![]; scene.lanes.len()]));
            }
            columns[place].1[lane] = values;
        }
    }
    columns
}

/// The numbers of the iterates' file, gathered where the results are so that they can be printed elsewhere.
#[derive(Serialize, Deserialize)]
pub struct NumberTable {
    header: String,
    has_averages: bool,
    lanes: Vec<LaneColumns>,
}

#[derive(Serialize, Deserialize)]
struct LaneColumns {
    name: String,
    trace: Trace,
    plotted: Vec<Vec<f64>>,
}

impl NumberTable {
    pub fn of_iterates(scene: &Scene) -> Self {
        let has_averages = scene.lanes.iter().any(|lane| !lane.trace.average_x.is_empty());
        let mut header = format!(
            "lane,name,k,cost,{}",
            if scene.problem.optimum.value.is_some() { "gap" } else { "objective" }
        );
        for prefix in ["", "average_"].iter().take(1 + usize::from(has_averages)) {
            for unknown in 0..scene.problem.dimension() {
                header += &format!(",{}", text_cell(&format!("{prefix}{}", column_name(scene, unknown))));
            }
        }
        let plotted = plotted_columns(scene);
        plotted.iter().for_each(|(name, _)| header += &format!(",{}", text_cell(name)));
        let of_lane = |lane: &LaneScene| LaneColumns {
            name: text_cell(lane.name),
            trace: lane.trace.clone(),
            plotted: plotted.iter().map(|(_, lanes)| lanes[lane.index].clone()).collect(),
        };
        let mut lanes: Vec<LaneColumns> = scene.lanes.iter().map(of_lane).collect();
        let ghosts = ghost_curves(scene);
        if !ghosts.is_empty() {
            header += &format!(
                ",{}",
                text_cell(&format!(
                    "{}: pinned",
                    plotted_quantity(scene.scenario.view.quantity, scene.problem).label()
                ))
            );
            lanes.iter_mut().for_each(|lane| lane.plotted.push(vec![]));
        }
        for (lane, name, values) in ghosts {
            // Its iterates may be of another problem, so it has only its curve.
            let trace = Trace { k: lane.trace.k.clone(), cost: lane.trace.cost.clone(), ..Trace::default() };
            let plotted = [vec![vec![]; plotted.len()], vec![values]].concat();
            lanes.push(LaneColumns { name: text_cell(&format!("pinned: {name}")), trace, plotted });
        }
        Self { header, has_averages, lanes }
    }

    pub fn numbers(&self) -> usize {
        self.lanes.iter().map(|lane| lane.trace.x.len() + 3 * lane.trace.len()).sum()
    }

    pub async fn csv(self, problem: &Problem) -> String {
        let (mut csv, dimension) = (self.header, problem.dimension());
        for (number, LaneColumns { name, trace, plotted }) in (1..).zip(&self.lanes) {
            for record in 0..trace.len() {
                write!(csv, "\r\n{number},{name},{},{}", trace.k[record], trace.cost[record]).ok();
                let gap = (record < trace.gap.len()).then(|| trace.gap_at(record, problem));
                let [x, average] = [&trace.x, &trace.average_x]
                    .map(|all| all.chunks_exact(dimension).nth(record).unwrap_or_default());
                let entries = || gap.iter().chain(x).chain(average);
                for entry in entries() {
                    write!(csv, ",{entry:?}").ok();
                }
                csv += &",".repeat(1 + dimension * (1 + usize::from(self.has_averages)) - entries().count());
                for values in plotted {
                    let value = values.get(record).filter(|value| !value.is_nan());
                    csv += &value.map_or(",".into(), |value| format!(",{value:?}"));
                }
                spend(200 * (dimension + 3)).await;
            }
        }
        csv + "\r\n"
    }
}

/// The features and then the target, without the intercept's column. `None` if the problem has no rows.
pub async fn data_csv(problem: &Problem) -> Option<String> {
    if let Some(scan) = problem.scan() {
        return Some(scan_csv(scan));
    }
    let (first, features) = (usize::from(problem.outline.intercept), problem.outline.features);
    // A table's held-out rows are its data too, and follow the others.
    let held_out = problem.held_out.as_ref().filter(|_| matches!(problem.spec, ProblemSpec::Table(_)));
    let models = [Some(problem.points()?), held_out];
    let (names, classes) = match &problem.spec {
        ProblemSpec::Table(table) if table.loss == Loss::Squared => (&table.names[..], &[][..]),
        ProblemSpec::Table(table) => (&table.names[..], &table.classes[..]),
        _ => (&[][..], &[][..]),
    };
    let mut header: Vec<String> = names.iter().map(|name| text_cell(name)).collect();
    if header.is_empty() {
        header.extend((1..=features).map(|feature| format!("a{feature}")));
        header.push("b".into());
    }
    let mut csv = header.join(",") + "\r\n";
    for (model, row) in
        models.into_iter().flatten().flat_map(|model| (0..model.count()).map(move |row| (model, row)))
    {
        for entry in &model.row(row)[first..][..features] {
            write!(csv, "{entry:?},").ok()?;
        }
        match classes.get(class_of(model, row)) {
            Some(class) => write!(csv, "{}\r\n", text_cell(class)).ok()?,
            None => write!(csv, "{:?}\r\n", model.target(row)).ok()?,
        }
        spend(200 * model.width).await;
    }
    Some(csv)
}

/// The measurements.
fn scan_csv(scan: &Scan) -> String {
    let mut csv = String::from("degrees,offset,b\r\n");
    for (index, &(angle, ray)) in scan.rays.iter().enumerate() {
        let degrees = 180.0 * f64::from(angle) / scan.scanner.angles as f64;
        write!(
            csv,
            "{degrees:?},{:?},{:?}\r\n",
            scan.scanner.offset(ray.into()),
            scan.row_at(index).target()
        )
        .ok();
    }
    csv
}
