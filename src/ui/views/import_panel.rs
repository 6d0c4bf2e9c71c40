//! Bringing in a table, and the panel that shows how it was read and lets that be corrected.

use crate::base::number::{grouped, short};
use crate::import::{
    Column, Corrections, Delimiter, Format, Header, IRIS, IRIS_CREDIT, Imported, Mark, Purpose, Selection,
    Sheet,
};
use crate::lab::{Action, Lab, Showing};
use crate::scenario::{Choice, Loss};
use crate::ui::widgets::{button, choice_select, file_input, select, slot, toggle};
use crate::ui::{Shell, opening};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const FILE_TYPES: &str = ".csv,.tsv,.tab,.txt,.dat,.data,.xlsx,.arff,.libsvm,.svm,.mtx,.json,text/*";

pub fn bring_data(shell: Shell, lab: &Lab) -> Html {
    let use_pasted = Callback::from(move |_| {
        let pasted = shell.lab().screen.pasted.clone();
        opening::open_text(shell, "The pasted table", pasted);
    });
    let oninput = shell.on_choice(|event: InputEvent| {
        Action::Screen(Showing::Paste(event.target_unchecked_into::<HtmlTextAreaElement>().value()))
    });
    html! {
        <div class="form narrow">
            <p>
                { "Choose a CSV, .xlsx, ARFF, LIBSVM or Matrix Market file, or drop or paste a table anywhere on the page. It never leaves this browser." }
            </p>
            <div class="row">
                { file_input(shell, "Choose a file", FILE_TYPES) }
                { button("Fisher's Iris", Callback::from(move |_| opening::open_text(shell, IRIS_CREDIT, IRIS.into()))) }
            </div>
            <textarea
                value={lab.screen.pasted.clone()}
                {oninput}
                rows="7"
                aria-label="Pasted table"
                placeholder="height,weight,plays\n1.82,79,yes\n1.64,58,no"
                spellcheck="false"
            />
            <div class="row">{ button("Use the pasted table", use_pasted) }</div>
        </div>
    }
}

fn on_selection(shell: Shell, change: fn(&Selection, &Sheet, usize) -> Selection) -> Callback<usize> {
    Callback::from(move |chosen: usize| {
        let imported = shell.lab().setup.imported.clone();
        imported.inspect(|imported| {
            opening::reselect(shell, imported, change(&imported.selection, &imported.sheet, chosen))
        });
    })
}

fn on_correction(shell: Shell, change: fn(&Sheet, usize) -> Corrections) -> Callback<usize> {
    Callback::from(move |chosen: usize| {
        let imported = shell.lab().setup.imported.clone();
        if let Some(imported) = imported {
            opening::reread(shell, change(&imported.sheet, chosen), imported);
        }
    })
}

fn chosen<T: Choice>(mut choice: T, place: usize) -> T {
    choice.choose(place);
    choice
}

fn field(label: &'static str, control: Html) -> Html {
    html! { <label class="field">{ label }{ control }</label> }
}

pub fn import_panel(shell: Shell, lab: &Lab, imported: &Imported) -> Html {
    let Imported { sheet, selection, .. } = imported;
    let on_feature = on_selection(shell, |selection, _, feature| selection.with_feature_toggled(feature));
    let on_standardise = on_selection(shell, |selection, _, _| Selection {
        is_standardised: !selection.is_standardised,
        ..selection.clone()
    });
    let feature = |(place, column): (usize, &Column)| {
        let description = match selection.purpose {
            _ if place == selection.target => "the target".into(),
            Purpose::Equations if selection.features.contains(&place) => "coefficients".into(),
            _ => column.description(),
        };
        html! {
            <label class="column">
                <input
                    type="checkbox"
                    checked={selection.features.contains(&place)}
                    disabled={place == selection.target || !column.is_usable()}
                    onchange={on_feature.reform(move |_| place)}
                />
                <span>{ &column.name }</span>
                <span class="hint">{ description }</span>
            </label>
        }
    };
    html! {
        <div class="import">
            { target(shell, imported) }
            <p class="hint">
                { format!("{}: {} rows of {} columns", imported.source, grouped(sheet.row_numbers.len() as u64), sheet.columns.len()) }
            </p>
            { preview(imported) }
            { corrections(shell, sheet) }
            <div class="remarks">
                { for remarks(lab, imported).into_iter().map(|remark| html! { <p>{remark}</p> }) }
            </div>
            <fieldset>
                <legend>{ "Features" }</legend>
                { for sheet.columns.iter().enumerate().map(feature) }
            </fieldset>
            <label class="field">
                <input
                    type="checkbox"
                    checked={selection.is_standardised}
                    onchange={on_standardise.reform(|_| 0)}
                />
                { "standardise the numbers" }
            </label>
        </div>
    }
}

fn target(shell: Shell, Imported { sheet, selection, .. }: &Imported) -> Html {
    let targets = sheet.columns.iter().map(|column| (column.name.clone(), column.is_usable())).collect();
    let on_purpose = on_selection(shell, |selection, sheet, place| {
        selection.with_purpose(
            sheet,
            [Purpose::Regression, sheet.columns[selection.target].as_classes(), Purpose::Equations][place],
        )
    });
    let loss = if let Purpose::Classes(loss) = selection.purpose { Some(loss) } else { None };
    let purposes = [
        ("regression", selection.purpose == Purpose::Regression),
        ("classes", loss.is_some()),
        ("equations", selection.purpose == Purpose::Equations),
    ];
    let on_loss = on_selection(shell, |selection, sheet, place| {
        selection.with_purpose(sheet, Purpose::Classes(chosen(Loss::Logistic, place)))
    });
    let is_of_classes = |place: usize| chosen(Loss::Logistic, place) != Loss::Squared;
    html! {
        <div class="row">
            { field("target", select("target", targets, selection.target, on_selection(shell, Selection::with_target))) }
            <div class="row purposes" role="group" aria-label="Use the table for">
                { for purposes.into_iter().enumerate().map(|(place, (name, is_on))| toggle(name, is_on, on_purpose.reform(move |_| place))) }
            </div>
            { slot(loss.map(|loss| field("loss", choice_select("loss", &loss, &is_of_classes, on_loss)))) }
        </div>
    }
}

fn preview(Imported { sheet, selection, .. }: &Imported) -> Html {
    let class = |place: usize| match place {
        _ if place == selection.target => "target",
        _ if selection.features.contains(&place) => "",
        _ => "unused",
    };
    let columns = || sheet.columns.iter().enumerate();
    let row = |row: usize| {
        html! {
            <tr>
                { for columns().map(|(place, column)| html! { <td class={class(place)}>{&column.preview[row]}</td> }) }
            </tr>
        }
    };
    html! {
        <div class="preview" role="group" aria-label="The first rows, as they were read" tabindex="0">
            <table>
                <thead>
                    <tr>
                        { for columns().map(|(place, column)| html! { <th class={class(place)}>{&column.name}</th> }) }
                    </tr>
                </thead>
                <tbody>{ for (0..sheet.columns[0].preview.len()).map(row) }</tbody>
            </table>
        </div>
    }
}

fn corrections(shell: Shell, sheet: &Sheet) -> Html {
    let first = match &sheet.format {
        Format::Delimited(delimiter) => {
            let on_choose = on_correction(shell, |sheet, place| Corrections {
                delimiter: Some(chosen(Delimiter::Comma, place)),
                ..sheet.corrections
            });
            field("delimiter", choice_select("delimiter", delimiter, &|_| true, on_choose))
        }
        Format::Workbook(names) => {
            let on_choose = on_correction(shell, |_, sheet| Corrections { sheet, ..Corrections::default() });
            field(
                "sheet",
                select(
                    "sheet",
                    names.iter().map(|name| (name.clone(), true)).collect(),
                    sheet.corrections.sheet,
                    on_choose,
                ),
            )
        }
        _ => return Html::default(),
    };
    let rows = sheet.top_rows.iter().map(|(number, words)| format!("row {number}: {words}"));
    let headers = ["none".into()].into_iter().chain(rows).map(|name| (name, true)).collect();
    let header =
        sheet.top_rows.iter().position(|row| sheet.header == Header::Row(row.0)).map_or(0, |place| place + 1);
    let on_header = on_correction(shell, |sheet, place| {
        let header =
            place.checked_sub(1).map_or(Header::Absent, |place| Header::Row(sheet.top_rows[place].0));
        Corrections { header: Some(header), ..sheet.corrections }
    });
    let on_mark = on_correction(shell, |sheet, place| Corrections {
        mark: Some(chosen(Mark::Point, place)),
        ..sheet.corrections
    });
    let has_mark = matches!(sheet.format, Format::Delimited(_));
    html! {
        <div class="row">
            { field("header", select("header", headers, header, on_header)) }
            { first }
            { slot(has_mark.then(|| field("decimal mark", choice_select("decimal mark", &sheet.mark, &|_| true, on_mark)))) }
        </div>
    }
}

fn row_list(numbers: &[u32], what: &str) -> Option<String> {
    let shown: Vec<String> = numbers.iter().take(8).map(u32::to_string).collect();
    let (rows, more) =
        (if numbers.len() == 1 { "row" } else { "rows" }, if numbers.len() > 8 { ", …" } else { "" });
    (!numbers.is_empty()).then(|| {
        format!("{} {rows} {what} ({rows} {}{more}).", grouped(numbers.len() as u64), shown.join(", "))
    })
}

/// All that was left out, merged or added.
fn remarks(lab: &Lab, imported: &Imported) -> Vec<String> {
    let Imported { sheet, selection, .. } = imported;
    let is_used = |place: usize| place == selection.target || selection.features.contains(&place);
    let (used, unused): (Vec<_>, Vec<_>) =
        sheet.columns.iter().enumerate().partition(|entry| is_used(entry.0));
    let names: Vec<String> = unused.iter().take(6).map(|(_, column)| format!("“{}”", column.name)).collect();
    let penalty = imported.added_penalty.get().filter(|&l2| l2 == lab.scenario().problem.outline().l2);
    let of_table = [
        (sheet.format == Format::MatrixMarket).then(|| "The file holds only A, so b = A·1: the vector of ones is a solution.".into()),
        penalty.map(|l2| format!("Some of the classes can be parted exactly, so with λ = 0 there is no minimiser. λ is {} instead.", short(l2))),
        (!names.is_empty()).then(|| format!("Not used: {}{}.", names.join(", "), if unused.len() > 6 { ", …" } else { "" })),
        row_list(&imported.left_out, "left out for missing values"),
        row_list(&sheet.too_wide, "left out for having too many cells"),
        row_list(&sheet.passed_over, "passed over as not data"),
    ];
    of_table.into_iter().chain(used.into_iter().map(|(_, column)| column.remark.clone())).flatten().collect()
}
