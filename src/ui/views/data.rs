//! Editing data by hand.

use crate::base::number::{rounded, typed};
use crate::lab::{
    Action, Brush, Edit, Lab, MOST_LISTED_VALUES, Painting, RowEdit, Showing, as_table, with_numbers,
    with_row,
};
use crate::plot::{Geometry, Plot, class_names};
use crate::scenario::ProblemSpec;
use crate::ui::Shell;
use crate::ui::widgets::{Icon, TextBox, button, file_input, icon_button, select, slot, toggle};
use yew::prelude::*;

const SHOWN_DIGITS: usize = 6;

/// What a click does to the data, and a way to do the same by keyboard.
pub fn editing_tools(shell: Shell, lab: &Lab) -> Option<Html> {
    let (shown, screen) = (lab.engine.shown()?, &lab.screen);
    if shown.problem.outline.offers.true_image {
        return Some(painting_tools(shell, screen.shade));
    }
    let geometry = [Plot::Path(None), Plot::Companion]
        .into_iter()
        .find_map(|plot| plot.geometry(&shown.problem, &shown.scenario.view));
    let classes = class_names(&shown.problem);
    let brush = |label, brush: Brush| {
        toggle(label, screen.brush == brush, shell.on(Action::Screen(Showing::Brush(brush))))
    };
    let on_class = Callback::from(move |class| shell.dispatch(Action::Screen(Showing::ChooseClass(class))));
    Some(html! {
        <div class="editing">
            if geometry.is_some() {
                <div class="row">
                    { brush("Add and drag", Brush::Place) }
                    if geometry == Some(Geometry::Lines) { { brush("Turn", Brush::Turn) } }
                    if !classes.is_empty() { { brush("Relabel", Brush::Relabel) } }
                    { brush("Delete", Brush::Delete) }
                    if !classes.is_empty() {
                        { select("Class of new points", classes.iter().map(|name| (name.clone(), true)).collect(), screen.class % classes.len(), on_class) }
                    }
                </div>
            }
            { slot(row_editor(shell, lab)) }
        </div>
    })
}

fn painting_tools(shell: Shell, chosen: f64) -> Html {
    let shade = |(label, shade): (&str, f64)| {
        toggle(label, chosen == shade, shell.on(Action::Screen(Showing::ChooseShade(shade))))
    };
    html! {
        <div class="editing">
            <div class="row">
                <span class="hint">{ "Draw on the true image in" }</span>
                { for [("white", 1.0), ("grey", 0.5), ("black", 0.0)].map(shade) }
            </div>
            <div class="row">
                { button("Clear", shell.on_edit(Edit::Paint(Painting::Clear))) }
                { button("The fruit", shell.on_edit(Edit::Paint(Painting::Phantom))) }
                { file_input(shell, "Use a picture", "image/*") }
            </div>
        </div>
    }
}

fn row_editor(shell: Shell, lab: &Lab) -> Option<Html> {
    let problem = &lab.engine.shown()?.problem;
    let table = as_table(&problem.spec, Some(problem)).ok()?;
    let (count, row) = (table.rows.len(), lab.screen.row.min(table.rows.len() - 1));
    let is_mean = matches!(problem.spec, ProblemSpec::Mean { .. });
    if is_mean && count <= MOST_LISTED_VALUES {
        return None;
    }
    let features = &table.rows[row];
    let values: Vec<f64> = features.iter().copied().chain([table.targets[row]]).collect();
    let text = values.iter().map(|&value| typed(value, SHOWN_DIGITS)).collect::<Vec<_>>().join("  ");
    let on_row = shell.on_choice(move |text: String| {
        with_row(&text, count, |chosen| Action::Screen(Showing::ChooseRow(chosen)))
    });
    let exact = values.clone();
    let write = move |mut values: Vec<f64>| {
        // A number that was left as it is shown keeps its hidden digits.
        for (value, &exact) in values.iter_mut().zip(&exact) {
            if *value == rounded(exact, SHOWN_DIGITS) {
                *value = exact;
            }
        }
        Action::Edit(Edit::Row(RowEdit::Write(row, values)))
    };
    let on_values =
        shell.on_choice(move |text: String| with_numbers("Each entry of an example", &text, &write));
    Some(html! {
        <div class="field">
            { "example" }
            <TextBox label="Example number" class="row-number" text={row.to_string()} on_commit={on_row} />
            <TextBox label="Example values" class="row-values" {text} on_commit={on_values} />
            { icon_button(Icon::PLUS, "Add a copy of this example", Some(shell.on_edit(Edit::Row(RowEdit::Write(count, values))))) }
            { icon_button(Icon::MINUS, "Delete this example", Some(shell.on_edit(Edit::Row(RowEdit::Delete(row))))) }
        </div>
    })
}
