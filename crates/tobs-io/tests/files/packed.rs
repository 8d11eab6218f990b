//! Workbooks, and files that are compressed with gzip.

use std::fs;

use tobs::{Obstacle, Query, Scene};
use tobs_io::{ErrorKind, Input, Limits, Reader};
use tobs_testkit::packed::{Workbook, archive, gzip, sheet_data};

use crate::{
    assert_clean, assert_mentions, assert_obstacles, assert_refused, examples, read_with, scene, warned, written,
};

fn workbook(csv: &str) -> Vec<u8> {
    Workbook::default().with_sheet("Doors", csv).bytes()
}

fn from_xml(xml: &str) -> Vec<u8> {
    Workbook::default().with_xml("name=\"Doors\"", xml).bytes()
}

fn cell(x: i32) -> Obstacle {
    Obstacle::cells((x, 0), (x, 0))
}

#[track_caller]
fn assert_past(file_bytes: usize, bytes: Vec<u8>, words: &str) {
    let mut limits = Limits::default();
    limits.file_bytes = file_bytes;
    let error = Reader::new().with_limits(limits).scene(Input::bytes("file", bytes)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_mentions(error, &[words]);
}

#[test]
fn a_sheet_is_a_table_whose_lines_are_its_rows() {
    let csv = "Doors of hall 2\n\nid,x1,y1,x2,y2,appear,disappear\na,5,0,5,2.125,0.1,30\n\n7,6,0,6,2,,4\n";
    assert_eq!(scene(workbook(csv)), scene(csv));
    assert_eq!(scene(gzip(workbook(csv))), scene(csv));
    assert_refused(workbook("x,y\n\n1,oops\n"), &["line 3", "oops"]);
    let rows = Reader::new().queries(Input::bytes("jobs", workbook("sx,sy,gx,gy\n1,2,3,4")), &Scene::new()).unwrap();
    assert_eq!(rows[0].value.as_ref().unwrap(), &Query::new((1, 2), (3, 4)));
    assert_eq!(Reader::new().path(Input::bytes("path", workbook("x,y,t\n1,2,3"))).unwrap(), [(1, 2, 3).into()]);
}

#[test]
fn cells_that_are_formatted_as_times_are_times() {
    for (cells, from, to) in [
        ("0.3333333333333333@1,0.3336805555555555@1", 28_800.0, 28_830.0),
        ("0.5@1,1@1", 43_200.0, 86_400.0),
        ("0.5000057870370370@1,1.0625@3", 43_200.5, 91_800.0),
        ("46377.333333333336@2,46377.99999999999@2", 1_797_840_000.0, 1_797_897_600.0),
    ] {
        assert_clean(workbook(&format!("x,y,appear,disappear\n1,0,{cells}")), [cell(1).during(from, to)]);
    }
    let old_mac = Workbook { properties: r#"<workbookPr date1904="1"/>"#, ..Workbook::default() };
    let dated = [cell(1).during(1_797_854_400, f64::INFINITY)];
    assert_clean(old_mac.with_sheet("a", "x,y,appear\n1,0,44915.5@2").bytes(), dated.clone());
    assert_clean(workbook("x,y,start date,start time\n1,0,46377@2,0.5@1"), dated);
    assert_mentions(warned(workbook("x,y,appear,disappear\n1,0,46377@2,46378@2")), &["line 2", "leaves out that day"]);
}

#[test]
fn shared_text_merged_cells_and_formulas_are_read() {
    let mut book = Workbook { shared_strings: "<si><t>a, \"b\"\nc</t></si>".to_owned(), ..Workbook::default() };
    let rows = sheet_data("id,x,appear,y\nID,1,7,0\n,2,,0\n,3,,0\nlast,SUM,,0")
        .replace(r#"<c t="inlineStr"><is><t>ID</t></is></c>"#, r#"<c t="s"><v>0</v></c>"#);
    let merges = r#"<mergeCells><mergeCell ref="A2:A4"/><mergeCell ref="C2:C3"/></mergeCells>"#;
    let with_formula = |cell| rows.replace(r#"<c t="inlineStr"><is><t>SUM</t></is></c>"#, cell) + merges;
    book = book.with_xml("name=\"a\"", with_formula("<c><f>2+2</f><v>4</v></c>"));
    let named = |x| cell(x).with_id("a, \"b\" c");
    let from_7 = |x| named(x).during(7, f64::INFINITY);
    assert_clean(book.bytes(), [from_7(1), from_7(2), named(3), cell(4).with_id("last")]);
    for (cell, word) in [("<c><f>2+2</f><v/></c>", "no saved result"), (r#"<c t="e"><v>#REF!</v></c>"#, "#REF!")] {
        book.sheets[0].1 = with_formula(cell);
        assert_refused(book.bytes(), &["line 5", word]);
    }
}

#[test]
fn no_sheet_or_cell_with_numbers_is_passed_over_in_silence() {
    let book = Workbook::default()
        .with_sheet("Read me", "Doors of hall 2")
        .with_sheet("Walls", "x,y\n1,0")
        .with_sheet("Empty", "");
    assert_clean(book.bytes(), [cell(1)]);
    let book = book.with_sheet("Doors", "y,x\n0,2").with_sheet("Tore", "a,b\n3,0");
    let book = book.with_xml(r#"name="Old" state="hidden""#, sheet_data("x,y\n4,0"));
    let (read, warnings) = read_with(Reader::new(), book.bytes());
    assert_obstacles(&read, [cell(1), cell(2)]);
    assert_eq!(read.obstacles()[1].source().unwrap().to_string(), "file[Doors], line 2");
    assert_mentions(warnings, &["\"Walls\" and \"Doors\"", "belongs: \"Old\"", "not read: \"Tore\""]);
    assert_eq!(warned(workbook("x,y\n1,0,,see plan")), "");
    assert_mentions(warned(workbook("x,y\n1,0,,30")), &["column 4"]);
}

#[test]
fn a_broken_workbook_is_refused_with_its_cause() {
    let whole = workbook("x,y\n1,0");
    assert_refused(&whole[..whole.len() / 2], &["damaged or cut short"]);
    assert_refused(workbook(""), &["empty"]);
    assert_refused(workbook("a,b\n1,0"), &["no header"]);
    assert_refused(archive([("doors.csv", &b"x,y"[..])]), &["ZIP archive", "unpack"]);
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1".as_slice(), &[".xls", "save it as .xlsx"]);
    let cells = r#"<sheetData><row><c r="B2"><v>1</v></c><c r="A1"><v>1</v></c></row></sheetData>"#;
    assert_refused(from_xml(cells), &["out of order"]);
}

#[test]
fn the_limits_hold_for_what_a_workbook_unpacks_to() {
    let far = |row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#);
    assert_refused(from_xml(&format!("<sheetData>{}</sheetData>", far(1_048_576))), &["no header"]);
    let far_cells: String = (1..100).map(far).collect();
    assert_past(1 << 20, from_xml(&format!("<sheetData>{far_cells}</sheetData>")), "262144 bytes in the cells");
    assert_past(100_000, workbook(&"1,0\n".repeat(5000)), "100000 bytes in a file once it is unpacked");
    let many_strings = Workbook { shared_strings: "<si/>".repeat(14_000_000), ..Workbook::default() };
    assert_past(1 << 30, many_strings.bytes(), "shared text");
}

#[test]
fn a_part_that_hides_its_size_is_refused() {
    let padding = " ".repeat(0x012345 - "<worksheet></worksheet>".len());
    let mut bytes = from_xml(&padding);
    let places: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(&[0x45, 0x23, 0x01, 0])).collect();
    assert_eq!(places.len(), 2, "the size stands before the part and in the directory");
    places.into_iter().for_each(|at| bytes[at + 2] = 0);
    assert_refused(bytes, &["damaged"]);
}

#[test]
fn any_file_may_be_gzipped() {
    let read = |name: &str| fs::read(examples().join(name)).unwrap();
    for name in ["warehouse.json", "hazards.yaml", "lab-doors.csv", "aisles.map", "aisles-plan.txt", "site.geojson"] {
        assert_eq!(scene(gzip(read(name))), scene(read(name)), "{name}");
    }
    let map = |yaml, image| written(&Reader::new().scene(Input::ros_map("lab", yaml, image)).unwrap());
    assert_eq!(map(gzip(read("lab.yaml")), gzip(read("lab.pgm"))), map(read("lab.yaml"), read("lab.pgm")));
    assert_clean([gzip("x,y\n1,"), gzip("0\n")].concat(), [cell(1)]);
    let loose = Reader::new().scene(Input::bytes("a.yaml.gz", gzip(r#"{"speed": 2, stay: true}"#)));
    assert!(loose.unwrap().stay());
}

#[test]
fn a_gzip_file_must_be_whole_and_within_the_limit() {
    let packed = gzip("x,y\n1,0\n".repeat(100));
    assert_refused(&packed[..packed.len() - 1], &["damaged or cut short"]);
    assert_refused(gzip(&packed), &["twice"]);
    assert_refused(gzip(""), &["empty"]);
    assert_past(799, packed, "799 bytes in a file once it is unpacked");
    // This is large enough to be measured before it is kept.
    let long = [gzip("x,y\n1,0"), gzip(" ".repeat(1 << 20)).repeat(33), gzip("\n2,0")].concat();
    assert_clean(long.clone(), [cell(1), cell(2)]);
    assert_past(33 << 20, long, "unpacked");
}
