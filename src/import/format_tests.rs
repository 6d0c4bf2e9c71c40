//! The sample files in `tests/inputs/`, and each format's reader.

use super::tests::{clean, import, raw_table, table_of};
use super::*;
use crate::base::pace::finish;
use crate::scenario::{Loss, Table};
use crate::service::reread_table;
use crate::testing::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use std::io::{Cursor, Write};

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/inputs/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn corrected(imported: &Imported, corrections: Corrections) -> Table {
    table_of(&finish(reread_table(&Default::default(), imported, corrections)).unwrap())
}

#[test]
fn every_sample_is_read_rightly_however_it_is_saved() {
    let cases: Value = serde_json::from_str(include_str!("../../tests/inputs/tables.json")).unwrap();
    assert_eq!(cases.as_object().unwrap().len(), 14);
    for (name, want) in cases.as_object().unwrap() {
        let text = String::from_utf8(sample(name)).unwrap();
        let table = raw_table(&text);
        let got = json!({ "rows": table.rows.len(), "names": table.names, "columns": table.names.len(), "loss": table.loss });
        for (field, value) in want.as_object().unwrap().iter().filter(|entry| entry.0 != "note") {
            assert_eq!(&got[field], value, "{name}");
        }
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let mut others = vec![
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            format!("\u{feff}\n{text}\n\n"),
            text.trim_end().into(),
        ];
        if name.ends_with(".csv") {
            others.extend([text.replace(',', "\t"), text.replace(',', ", "), text.replace(',', ";")]);
        }
        for other in others.into_iter().map(String::into_bytes).chain([utf16]) {
            assert_eq!(raw_table(&other), table, "{name}: {}", String::from_utf8_lossy(&other));
        }
    }
}

#[test]
fn the_samples_hold_the_numbers_that_are_written() {
    assert_eq!(raw_table(sample("spaces-and-a-tab.data")).rows[0], [21.0, 4.0]);
    assert_eq!(raw_table("21 4\t7\n16 6\t3\n27 4\t9\n").rows[0], [21.0, 4.0]);
    assert_eq!(raw_table(sample("rounding-noise.csv")).names, ["dose", "yield"]);
    assert_eq!(raw_table(sample("label-first.csv")).rows[..2], [[0.0, 22.0], [1.0, 38.0]]);
    assert_eq!(raw_table(sample("sparse.libsvm")).rows[..2], [[0.5, 0.0, 1.0], [0.0, 0.25, 0.0]]);
    let labels = raw_table(sample("labels-only.csv"));
    assert_eq!(labels.names, ["cap = cone", "cap = flat", "smell = sour", "smell = sweet", "class"]);
    assert_eq!((&labels.rows[0][..], labels.targets[0]), (&[0.0, 1.0, 1.0, 0.0][..], 1.0));
    let matrix = table_of(&import(sample("matrix.mtx")).unwrap());
    assert_eq!(
        (matrix.rows.concat(), &matrix.targets[..], matrix.intercept),
        (vec![2.0, 0.0, 0.0, 3.0, 1.0, 1.5], &[2.0, 3.0, 2.5][..], false)
    );
}

#[test]
fn matrix_market_fills_in_what_symmetry_leaves_out() {
    let cases = [
        ("array real general\n2 2\n1\n2\n3\n4", [1.0, 3.0, 2.0, 4.0]),
        ("array real symmetric\n% note\n2 2\n1\n2D0\n4", [1.0, 2.0, 2.0, 4.0]),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 5", [0.0, -5.0, 5.0, 0.0]),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1", [1.0, 1.0, 1.0, 0.0]),
    ];
    for (text, want) in cases {
        assert_eq!(raw_table(format!("%%MatrixMarket matrix {text}")).rows.concat(), want, "{text}");
    }
}

#[test]
fn arff_has_quotes_gaps_and_sparse_rows() {
    let head =
        "@RELATION r\n@ATTRIBUTE \"a, b\"\tNUMERIC\n@attribute c{'no way',yes}\n@attribute d real\n@DATA\n";
    let text =
        format!("{head}1, 'no way', 2.5\n% note\n?,yes,3\n{{0 4, 2 7}}\n{{1 yes,2 9}}\n{{7 1}}\n5,yes,1\n");
    let (imported, table) = (import(&text).unwrap(), raw_table(&text));
    assert_eq!(table.names, ["a, b", "c", "d"]);
    assert_eq!(
        (table.rows.concat(), &table.targets[..]),
        (vec![1.0, 0.0, 4.0, 0.0, 0.0, 1.0, 5.0, 1.0], &[2.5, 7.0, 9.0, 1.0][..])
    );
    assert_eq!((&imported.left_out[..], &imported.sheet.passed_over[..]), (&[8][..], &[11][..]));
}

#[test]
fn a_workbook_opens_on_its_first_sheet_and_offers_the_others() {
    let imported = import(sample("workbook.xlsx")).unwrap();
    assert_eq!(imported.sheet.format, Format::Workbook(vec!["Survey".into(), "Line".into()]));
    assert_eq!(raw_table(sample("workbook.xlsx")), clean());
    assert_eq!(
        corrected(&imported, Corrections { sheet: 1, ..Corrections::default() }).targets[..],
        [1.234, 2.345, 9.125]
    );
}

#[test]
fn an_empty_first_sheet_is_passed_over() {
    let imported = import(workbook_with(&|_| b"<worksheet><sheetData/></worksheet>".to_vec())).unwrap();
    assert_eq!(imported.sheet.corrections.sheet, 1);
    assert_eq!(table_of(&imported).targets[..], [1.234, 2.345, 9.125]);
}

/// The sample workbook, with its first sheet's XML changed.
fn workbook_with(change: &dyn Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut source = zip::ZipArchive::new(Cursor::new(sample("workbook.xlsx"))).unwrap();
    let mut writer = zip::ZipWriter::new(Cursor::new(vec![]));
    for index in 0..source.len() {
        let (mut part, mut content) = (source.by_index(index).unwrap(), vec![]);
        std::io::copy(&mut part, &mut content).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        writer
            .start_file(&name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        writer.write_all(&if name.ends_with("sheet1.xml") { change(content) } else { content }).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_file_past_a_limit_is_told_which() {
    let far_right = |xml: Vec<u8>| String::from_utf8(xml).unwrap().replace("\"E4\"", "\"XFD4\"").into_bytes();
    let cases = [
        (workbook_with(&|_| vec![b' '; 100_000_001]), "unpacks to more than the limit of 100 MB"),
        (workbook_with(&far_right), "limit of 200 columns"),
        ("1 1:1 99999999999:1\n".into(), "limit of 200 columns"),
        ("1 1:1\n".repeat(100_100).into(), "limit of 100,000 rows"),
        ("%%MatrixMarket matrix coordinate real general\n1e18 2 1\n1 1 1".into(), "limit of 100,000 rows"),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1".into(),
            "should have 2 entries, but has 1",
        ),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1".into(), "Line 3 is not an entry"),
        ("@attribute a real\n".repeat(300).into(), "limit of 200 columns"),
    ];
    for (bytes, expected) in cases {
        let complaint = import(bytes).unwrap_err();
        assert!(complaint.contains(expected), "{complaint}");
    }
}

#[test]
fn the_header_the_delimiter_and_the_mark_can_be_corrected() {
    let imported = import("10\t20\n1,500\t2,250\n3,125\t9,750\n4,000\t1,125\n").unwrap();
    assert_eq!(table_of(&imported).targets[..2], [20.0, 2250.0]);
    assert!(imported.sheet.columns[0].remark.as_ref().unwrap().contains("“1,500” was read as 1500"));
    let table = corrected(
        &imported,
        Corrections { header: Some(Header::Row(1)), mark: Some(Mark::Comma), ..Corrections::default() },
    );
    assert_eq!((&table.names[1][..], &table.targets[..]), ("20", &[2.25, 9.75, 1.125][..]));
    let imported = import("1,5\n2,25\n7,75\n").unwrap();
    let column = finish(reread_table(
        &Default::default(),
        &imported,
        Corrections { delimiter: Some(Delimiter::Tab), ..Corrections::default() },
    ))
    .unwrap();
    assert_eq!(column.sheet.columns[0].values, [1.5, 2.25, 7.75]);
}

fn any_rows() -> impl Strategy<Value = Vec<[f64; 3]>> {
    let entry =
        || prop_oneof![Just(0.0), (-9999..9999).prop_map(|eighths| f64::from(eighths) / 8.0 + 0.0625)];
    let with_full_rows =
        |rows: Vec<[f64; 3]>| [vec![[1.5, 2.5, 0.25], [-1.5, 3.5, 0.75], [0.5, 0.25, 7.5]], rows].concat();
    prop::collection::vec([entry(), entry(), entry()], 0..12).prop_map(with_full_rows)
}

fn sample_names() -> impl Strategy<Value = &'static str> {
    prop::sample::select(
        &[
            "comments.arff",
            "sparse.libsvm",
            "matrix.mtx",
            "workbook.xlsx",
            "numpy-header.txt",
            "three-header-rows.tab",
            "labels-only.csv",
        ][..],
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_format_gives_back_the_numbers_that_were_written(rows in any_rows()) {
        let lines = |line: &dyn Fn(&[f64; 3]) -> String| rows.iter().map(line).collect::<Vec<_>>().join("\n");
        let sparse = |index: usize, value: f64| if value == 0.0 { String::new() } else { format!(" {index}:{value}") };
        let cell = |value: f64| format!("<c><v>{value}</v></c>");
        let sheet = format!("<worksheet><sheetData>{}</sheetData></worksheet>", lines(&|row| format!("<row>{}</row>", row.map(cell).concat())));
        let files = [
            lines(&|[a, b, t]| format!("{t}{}{}", sparse(1, *a), sparse(2, *b))).into_bytes(),
            format!("@relation r\n@attribute a real\n@attribute b real\n@attribute t real\n@data\n{}", lines(&|[a, b, t]| format!("{a},{b},{t}"))).into_bytes(),
            format!("# a b t\n{}", lines(&|[a, b, t]| format!("{a:e}  {b}\t{t}"))).into_bytes(),
            workbook_with(&|_| sheet.clone().into_bytes()),
        ];
        for file in files {
            let table = raw_table(&file);
            let read: Vec<[f64; 3]> = table.rows.iter().zip(table.targets.iter()).map(|(row, &target)| [row[0], row[1], target]).collect();
            prop_assert_eq!((table.loss, &read), (Loss::Squared, &rows));
        }
        let columns: String = (0..3).flat_map(|column| rows.iter().map(move |row| format!("\n{}", row[column]))).collect();
        let matrix = raw_table(format!("%%MatrixMarket matrix array real general\n{} 3{columns}", rows.len()));
        prop_assert_eq!(matrix.rows.concat(), rows.concat());
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn a_damaged_file_gives_a_table_or_a_message(bytes in sample_names().prop_flat_map(|name| damaged(sample(name))), row in 0..5_u32) {
        if let Ok(imported) = import(bytes) {
            prop_assert!(imported.problem.outline().rows > 0);
            let sheet = &imported.sheet;
            for purpose in [Purpose::Equations, Purpose::Regression, Purpose::Classes(Loss::Softmax)] {
                finish(Imported::new(String::new(), imported.selection.with_purpose(sheet, purpose), sheet.clone())).ok();
            }
            finish(reread_table(&Default::default(), &imported, Corrections { header: Some(Header::Row(row)), delimiter: Some(Delimiter::ALL[row as usize]), ..Corrections::default() })).ok();
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_sheet_in_a_sound_archive_gives_a_table_or_a_message(
        xml in damaged(br#"<worksheet><dimension ref="A1:B3"/><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="1"><v>2</v></c></row><row r="2"><c r="A2"><v>1</v></c><c t="b"><v>1</v></c></row></sheetData></worksheet>"#.into())
    ) {
        let outcome = import(workbook_with(&|_| xml.clone()));
        prop_assert!(outcome.map_or_else(|complaint| complaint.len() > 5, |imported| imported.problem.outline().rows > 0));
    }
}
