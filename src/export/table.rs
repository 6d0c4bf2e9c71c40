//! The recorded iterates as CSV.

use crate::plot::Scene;
use crate::scenario::ProblemSpec;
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
    let feature = (unknown % outline.width).checked_sub(usize::from(outline.intercept));
    let name = match (feature, &scene.problem.spec) {
        (None, _) => "intercept".into(),
        (Some(feature), ProblemSpec::Table(table)) if !table.names.is_empty() => table.names[feature].clone(),
        (Some(feature), _) => format!("x{}", feature + 1),
    };
    if outline.outputs > 1 { format!("{name}_class{}", unknown / outline.width) } else { name }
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
    for lane in &scene.lanes {
        let (trace, name) = (&lane.trace, text_cell(lane.name));
        for record in 0..trace.len() {
            write!(
                csv,
                "\r\n{},{name},{},{},{:?}",
                lane.index + 1,
                trace.k[record],
                trace.cost[record],
                trace.gap[record]
            )
            .ok();
            let average = trace.average_x.chunks_exact(dimension).nth(record).unwrap_or_default();
            trace.iterate(record).iter().chain(average).for_each(|entry| csv += &format!(",{entry:?}"));
            csv += &",".repeat(if has_averages { dimension - average.len() } else { 0 });
        }
    }
    csv + "\r\n"
}
