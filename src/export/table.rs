//! The recorded iterates, and a problem's data, as CSV.

use crate::plot::{Scene, class_of, further_curves, plotted_quantity};
use crate::problem::{Problem, Rows, Scan};
use crate::scenario::{Choice, Loss, ProblemSpec, Quantity};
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
    if outline.is_network() {
        return format!("x{}", unknown + 1);
    }
    let feature = (unknown % outline.width).checked_sub(usize::from(outline.intercept));
    let name = match (feature, &scene.problem.spec) {
        (None, _) => "intercept".into(),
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

pub fn iterates_csv(scene: &Scene) -> String {
    let dimension = scene.problem.dimension();
    let has_averages = scene.lanes.iter().any(|lane| !lane.trace.average_x.is_empty());
    let mut csv = format!(
        "lane,name,k,cost,{}",
        if scene.problem.optimum.value.is_some() { "gap" } else { "objective" }
    );
    for prefix in ["", "average_"].iter().take(1 + usize::from(has_averages)) {
        (0..dimension).for_each(|unknown| {
            csv += &format!(",{}", text_cell(&format!("{prefix}{}", column_name(scene, unknown))))
        });
    }
    let plotted = plotted_columns(scene);
    plotted.iter().for_each(|(name, _)| csv += &format!(",{}", text_cell(name)));
    for lane in &scene.lanes {
        let (trace, name) = (&lane.trace, text_cell(lane.name));
        for record in 0..trace.len() {
            write!(
                csv,
                "\r\n{},{name},{},{},{:?}",
                lane.index + 1,
                trace.k[record],
                trace.cost[record],
                lane.gap_at(record)
            )
            .ok();
            let average = trace.average_x.chunks_exact(dimension).nth(record).unwrap_or_default();
            trace.iterate(record).iter().chain(average).for_each(|entry| csv += &format!(",{entry:?}"));
            csv += &",".repeat(if has_averages { dimension - average.len() } else { 0 });
            for (_, lanes) in &plotted {
                let value = lanes[lane.index].get(record).filter(|value| !value.is_nan());
                csv += &value.map_or(",".into(), |value| format!(",{value:?}"));
            }
        }
    }
    csv + "\r\n"
}

/// The features and then the target, without the intercept's column. `None` if the problem has no rows.
pub fn data_csv(problem: &Problem) -> Option<String> {
    if let Some(scan) = problem.scan() {
        return Some(scan_csv(scan));
    }
    let (model, first) = (problem.points()?, usize::from(problem.outline.intercept));
    let (names, classes) = match &problem.spec {
        ProblemSpec::Table(table) if model.loss.kind == Loss::Squared => (&table.names[..], &[][..]),
        ProblemSpec::Table(table) => (&table.names[..], &table.classes[..]),
        _ => (&[][..], &[][..]),
    };
    let mut header: Vec<String> = names.iter().map(|name| text_cell(name)).collect();
    if header.is_empty() {
        header.extend((1..=model.width - first).map(|feature| format!("a{feature}")));
        header.push("b".into());
    }
    let mut csv = header.join(",") + "\r\n";
    for row in 0..model.count() {
        for entry in &model.row(row)[first..] {
            write!(csv, "{entry:?},").ok()?;
        }
        match classes.get(class_of(model, row)) {
            Some(class) => write!(csv, "{}\r\n", text_cell(class)).ok()?,
            None => write!(csv, "{:?}\r\n", model.target(row)).ok()?,
        }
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
