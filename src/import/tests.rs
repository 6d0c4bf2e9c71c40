use super::*;
use crate::base::pace::finish;
use crate::scenario::{Loss, ProblemSpec, Table};

const CLEAN: &str = "größe,weight,fit\n1.5,-20,yes\n2.25,1300.5,no\n0.5,7,yes\n4,0.125,no\n";

pub fn import(bytes: impl AsRef<[u8]>) -> Result<Imported, String> {
    crate::testing::imported(bytes.as_ref().to_vec(), Corrections::default())
}

pub fn table_of(imported: &Imported) -> Table {
    let ProblemSpec::Table(table) = &imported.problem else { panic!("{imported:?}") };
    table.clone()
}

pub fn raw_table(bytes: impl AsRef<[u8]>) -> Table {
    let Imported { selection, sheet, .. } = import(bytes).unwrap();
    table_of(
        &finish(Imported::new(String::new(), Selection { is_standardised: false, ..selection }, sheet))
            .unwrap(),
    )
}

pub fn clean() -> Table {
    let rows = vec![vec![1.5, -20.0], vec![2.25, 1300.5], vec![0.5, 7.0], vec![4.0, 0.125]];
    let (names, classes) =
        (["größe", "weight", "fit"].map(String::from).into(), ["no", "yes"].map(String::from).into());
    Table { intercept: true, names, classes, ..Table::new(Loss::Logistic, rows, vec![1.0, -1.0, 1.0, -1.0]) }
}

fn utf16(mark: &[u8], bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    mark.iter().copied().chain(CLEAN.encode_utf16().flat_map(bytes)).collect()
}

fn with_column(header: &str, cell: fn(usize) -> String) -> String {
    let line = |(row, line)| format!("{},{line}\n", if row == 0 { header.into() } else { cell(row) });
    CLEAN.lines().enumerate().map(line).collect()
}

macro_rules! same_as_clean {
    ($($name:ident: $bytes:expr,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(raw_table($bytes), clean());
        }
    )*};
}

same_as_clean! {
    plain: CLEAN,
    byte_order_mark: format!("\u{feff}{CLEAN}"),
    utf16_little_endian: utf16(&[0xff, 0xfe], u16::to_le_bytes),
    utf16_big_endian: utf16(&[0xfe, 0xff], u16::to_be_bytes),
    utf16_unmarked: utf16(&[], u16::to_le_bytes),
    windows_1252: CLEAN.chars().map(|letter| letter as u8).collect::<Vec<_>>(),
    crlf: CLEAN.replace('\n', "\r\n"),
    lone_cr: CLEAN.replace('\n', "\r"),
    no_last_line_end: CLEAN.trim_end(),
    semicolons_and_decimal_commas: CLEAN.replace(',', ";").replace('.', ","),
    semicolons_and_decimal_points: CLEAN.replace(',', ";"),
    tabs: CLEAN.replace(',', "\t"),
    tabs_and_decimal_commas: CLEAN.replace(',', "\t").replace('.', ","),
    spaces: CLEAN.replace(',', "   "),
    quotes: format!("\"{}\"", CLEAN.trim_end().replace(',', "\",\"").replace('\n', "\"\n\"")),
    thousands_separators: CLEAN.replace("1300.5", "\"1,300.5\""),
    european_thousands: CLEAN.replace(',', ";").replace('.', ",").replace("1300", "1.300"),
    stray_spaces: CLEAN.replace(',', " ,\u{a0} ").replace("yes", "\"yes\""),
    title_above_the_header: format!("Survey, spring 2024\n\n{CLEAN}"),
    padded_title: format!("Survey;;\nsep=;\n{}", CLEAN.replace(',', ";").replace('.', ",")),
    empty_cells_after_the_data: CLEAN.replace("s\n", "s,,\n").replace("no\n", "no,,\n"),
    row_of_units: CLEAN.replace("fit\n", "fit\n(m),kg,-\n"),
    row_of_few_units: CLEAN.replace("fit\n", "fit\nm,,\n"),
    stray_byte_in_a_title: [b"Survey \xff\n", CLEAN.as_bytes()].concat(),
    blank_rows: CLEAN.replace("no\n", "no\n\n,,\n  \n"),
    trailing_delimiters: CLEAN.replace('\n', ",\n"),
    id_column: with_column("ID", |row| (7 * row).to_string()),
    unnamed_index: with_column("", |row| (row - 1).to_string()),
    name_column: with_column("who", |row| format!("person {row}")),
    date_column: with_column("when", |row| format!("2024-03-0{}", row / 3 + 1)),
    label_case: CLEAN.replacen("yes", "YES", 1).replacen("no\n", "No\n", 1),
    header_as_a_comment: format!("# made by hand, in June, 2024\n# {CLEAN}"),
    comments_over_spaces: format!("% a survey\n#{}", CLEAN.replace(',', " ")),
    spaces_and_decimal_commas: CLEAN.replace(',', " ").replace('.', ","),
    thousands_with_spaces: CLEAN.replace(',', "\t").replace("1300", "1 300"),
    groups_over_the_header: format!("body,body,verdict\n{CLEAN}"),
    row_of_types: CLEAN.replace("fit\n", "fit\nfloat,int,string\n"),
    label_with_a_full_stop: CLEAN.replacen("yes", "yes.", 1),
    constant_column: with_column("site", |_| "3".into()),
    row_that_is_too_wide: CLEAN.replace("0.5,7", "1,2,3,no\n0.5,7"),
    one_bad_cell: format!("{CLEAN}3,12kg,yes\n"),
    quote_left_open: CLEAN.replace("0.5,7", "\"3,4,no\n0.5,7"),
    summary_rows_from_the_second_column: format!("{CLEAN}Mean,321.9,\nSD,652.5,\n").lines().map(|line| format!(",{line}\n")).collect::<String>(),
    shuffled_index: with_column("", |row| (row * 3 % 5).to_string()),
    captioned_header: format!("Data: {}", CLEAN.replace(',', " ")),
    doubled_tab: CLEAN.replace(',', "\t").replace("\t7", "\t\t7"),
    unicode_minus: CLEAN.replace('-', "−"),
    footer: format!("{CLEAN}Total,1287.625,\nSource: a survey\n"),
}

#[test]
fn no_header() {
    let names = ["column 1", "column 2", "column 3"].map(String::from).into();
    assert_eq!(raw_table(CLEAN.split_once('\n').unwrap().1), Table { names, ..clean() });
}

#[test]
fn rows_with_missing_values_are_counted_by_their_number_in_the_file() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = format!("{CLEAN}3,NA,yes\n\n,2,no\n5,6\n").replace('\n', line_end);
        assert_eq!((import(&text).unwrap().left_out, raw_table(&text)), (vec![6, 8, 9], clean()));
    }
}

#[test]
fn a_bad_cell_is_named_by_row_and_column_and_only_its_row_is_lost() {
    for cell in ["12kg", "1e999", "4,5"] {
        let imported = import(format!("a;b\n1;2.5\n3;{cell}\n5;6\n7;1.25\n")).unwrap();
        let remark = imported.sheet.columns[1].remark.as_ref().unwrap();
        assert!(remark.starts_with(&format!("Row 3, column “b”: “{cell}” is not a number")), "{remark}");
        assert_eq!(table_of(&imported).targets[..], [2.5, 6.0, 1.25]);
    }
}

#[test]
fn what_is_no_table_is_told_so() {
    let cases: [(&[u8], &str); 5] = [
        (b"PK\x03\x04rest", "no .xlsx workbook"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx or CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
        (b" \n", "empty"),
        (b"just,words\nand,more\n", "No column of numbers or of labels"),
    ];
    for (bytes, expected) in cases {
        let complaint = import(bytes).unwrap_err();
        assert!(complaint.contains(expected), "{complaint}");
    }
}

#[test]
fn signs_can_be_labels_and_a_column_of_gaps_costs_no_rows() {
    let rows: String = (0..12)
        .map(|row| {
            format!(
                "{},{},{}\n",
                row * row,
                if row < 3 { "7" } else { "?" }.repeat(1 + usize::from(row == 0)),
                ["+", "-"][row % 2]
            )
        })
        .collect();
    let table = raw_table(format!("a,b,c\n{rows}"));
    assert_eq!(
        (table.rows.len(), table.names.concat(), table.classes.concat()),
        (12, "ac".into(), "+-".into())
    );
}

#[test]
fn numbered_columns_are_a_header_and_spare_words_are_not() {
    assert_eq!(raw_table(",0,1\n0,5,7\n1,3,2\n2,8,9\n").names, ["0", "1"]);
    assert_eq!(raw_table("0,1,target\n0,5,7\n4,3,2\n2,8,9\n").names, ["0", "1", "target"]);
    assert_eq!(raw_table("Hours studied Score\n1 5\n3 6\n4 9\n").names, ["column 1", "column 2"]);
}

#[test]
fn limits_are_named() {
    assert!(import("1,2\n".repeat(100_100)).unwrap_err().contains("limit of 100,000 rows"));
    assert!(
        import(format!("{}1\n", "1,".repeat(400)).repeat(3)).unwrap_err().contains("limit of 200 columns")
    );
    assert!(import(vec![b'1'; 50_000_001]).unwrap_err().contains("limit of 50 MB"));
}

#[test]
fn the_guess_suits_the_target() {
    let guess = |text: &str| {
        import(text).map(|imported| (imported.selection.target, table_of(&imported).loss)).unwrap()
    };
    assert_eq!(guess("x,y\n1,2.5\n2,3.5\n3,9\n"), (1, Loss::Squared));
    assert_eq!(guess("x,y,z\n1,2,0\n2,3,1\n3,9,1\n"), (2, Loss::Logistic));
    assert_eq!(guess("kind,a,b\ncat,1,2\ndog,2,3\ncow,3,9\ncat,1,1\n"), (0, Loss::Softmax));
    assert_eq!(
        import("height\n1.5\n2.5\n8\n").unwrap().problem,
        ProblemSpec::mean(vec![1.5, 2.5, 8.0].into())
    );
}

#[test]
fn standardised_columns_have_mean_zero_and_deviation_one_at_any_size() {
    let ProblemSpec::Table(table) = import("a,b,y\n1e300,1e-300,1.5\n3e300,3e-300,2.5\n").unwrap().problem
    else {
        panic!()
    };
    crate::testing::assert_close(&table.rows.concat(), &[-1.0, -1.0, 1.0, 1.0], 1e-15);
}

#[test]
fn iris_has_fishers_means() {
    let table = raw_table(IRIS);
    assert_eq!(
        (table.loss, table.rows.len(), &table.classes[..]),
        (Loss::Softmax, 150, &["setosa", "versicolor", "virginica"].map(String::from)[..])
    );
    let setosa: Vec<f64> =
        (0..4).map(|column| table.rows[..50].iter().map(|row| row[column]).sum::<f64>() / 50.0).collect();
    crate::testing::assert_close(&setosa, &[5.006, 3.428, 1.462, 0.246], 1e-12);
}

#[test]
fn a_price_in_dollars_settles_that_commas_group_thousands() {
    let table = raw_table("area,price\n\"1,553\",\"$386,000\"\n980,\"$250,500\"\n\"2,100\",\"$512,000\"\n");
    assert_eq!((table.rows[0][0], table.targets[0]), (1553.0, 386_000.0));
}
