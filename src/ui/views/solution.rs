//! x* and each lane's iterate as numbers, by name, and for a table also in its file's own units.

use crate::base::number::with_digits;
use crate::lab::{Action, Dialog, Lab, Showing};
use crate::plot::{Scene, optimum_notice, unknown_name};
use crate::problem::Problem;
use crate::scenario::ProblemSpec;
use crate::ui::Shell;
use crate::ui::widgets::slot;
use yew::prelude::*;

const DIGITS: usize = 6;
/// What the import adds to the name of a column that it has rescaled.
const RESCALED: &str = " (z-score)";

/// A scan or a network has too many unknowns to read.
pub fn has_numbers(problem: &Problem) -> bool {
    problem.outline.has_hessian()
}

pub fn open_solution(shell: Shell) -> Callback<MouseEvent> {
    shell.on(Action::Screen(Showing::Open(Some(Dialog::Solution))))
}

pub fn solution(lab: &Lab) -> Html {
    let tables = |scene: &Scene| match lab.course.is_asking() {
        true => html! { <p>{ "The numbers are hidden while the question is open." }</p> },
        false => slot(has_numbers(scene.problem).then(|| tables(scene))),
    };
    lab.with_scene(lab.style(), None, |scene| tables(scene)).unwrap_or_default()
}

fn table(caption: &str, names: &[String], columns: &[(String, Vec<f64>)]) -> Html {
    let row = |(place, name): (usize, &String)| {
        let cell = |(_, x): &(String, Vec<f64>)| html! { <td>{ with_digits(x[place], DIGITS) }</td> };
        html! { <tr><th scope="row">{ name }</th>{ for columns.iter().map(cell) }</tr> }
    };
    html! {
        <table class="numbers">
            <caption>{ caption }</caption>
            <tr><td />{ for columns.iter().map(|(name, _)| html! { <th scope="col">{ name }</th> }) }</tr>
            { for names.iter().enumerate().map(row) }
        </table>
    }
}

fn tables(scene: &Scene) -> Html {
    let (spec, outline) = (&scene.problem.spec, &scene.problem.outline);
    let mut columns: Vec<(String, Vec<f64>)> =
        scene.plane.optimum.iter().map(|x| ("x*".into(), x.clone())).collect();
    for lane in &scene.lanes {
        let at_playhead = |record| {
            (format!("{}, k = {}", lane.name, lane.trace.k[record]), lane.trace.iterate(record).to_vec())
        };
        columns.extend(lane.record().map(at_playhead));
    }
    let names: Vec<String> =
        (0..outline.dimension()).map(|unknown| unknown_name(spec, outline, unknown)).collect();
    let in_file = || {
        let ProblemSpec::Table(data) = spec else { return None };
        let converted = |(name, x): &(String, Vec<f64>)| {
            let classes: Option<Vec<_>> =
                x.chunks(outline.width).map(|class| data.in_file_units(class)).collect();
            Some((name.clone(), classes?.concat()))
        };
        let columns: Vec<_> = columns.iter().map(converted).collect::<Option<_>>()?;
        let plain = data.names.iter().map(|name| name.trim_end_matches(RESCALED).to_owned()).collect();
        let file =
            ProblemSpec::Table(crate::scenario::Table { names: plain, intercept: true, ..data.clone() });
        let outline = file.outline();
        let names: Vec<String> =
            (0..outline.dimension()).map(|unknown| unknown_name(&file, &outline, unknown)).collect();
        Some(table("In the file's own units", &names, &columns))
    };
    let in_file = in_file();
    html! {
        <div class="solution" tabindex="0">
            { slot(optimum_notice(scene.problem, &scene.scenario.start).map(|notice| html! { <p class="hint">{ notice }</p> })) }
            { slot(in_file.clone()) }
            { table(if in_file.is_some() { "As the methods see it" } else { "" }, &names, &columns) }
        </div>
    }
}
