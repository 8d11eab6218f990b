//! Every example, saved again in each everyday way, means the same.

use std::fs;

use tobs::Scene;
use tobs_io::{Input, Reader};

use crate::{examples, written};

/// The names and texts of the examples.
pub(crate) fn texts() -> Vec<(String, String)> {
    let files = fs::read_dir(examples()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files = files.filter(|name| ![".pgm", ".md", ".py", ".ipynb"].iter().any(|ending| name.ends_with(ending)));
    files.map(|name| (name.clone(), fs::read_to_string(examples().join(name)).unwrap().replace('\r', ""))).collect()
}

/// All that is read from an example, as text. Its letter case is left out, since ids keep theirs.
fn meaning(name: &str, bytes: Vec<u8>) -> Result<String, tobs_io::Error> {
    let input = Input::ros_map("file", bytes, fs::read(examples().join("lab.pgm")).unwrap());
    let mut reader = Reader::new();
    let read = match name {
        "jobs.csv" | "aisles.map.scen" => format!("{:?}", reader.queries(input, &Scene::new())?),
        "picks.csv" => format!("{:?}", reader.trips(input, &Scene::new())?),
        "fleet.csv" => {
            let jobs = reader.jobs(input, &Scene::new())?.into_iter();
            format!("{:?}", Vec::from_iter(jobs.map(|job| (job.id, job.start, job.goal, job.depart, job.size))))
        }
        "stations.csv" => format!("{:?}", reader.points(input)?),
        _ => written(&reader.scene(input)?),
    };
    Ok(format!("{read}{:?}", reader.spelling()).to_lowercase())
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn each_cell(text: &str, separator: &str, change: impl Fn(&str) -> String) -> String {
    each_line(text, |line| line.split(',').map(&change).collect::<Vec<_>>().join(separator))
}

fn layouts(name: &str, text: &str) -> Vec<(&'static str, String)> {
    let mut ways = vec![
        ("as it is", text.to_owned()),
        ("CRLF", text.replace('\n', "\r\n")),
        ("CR", text.replace('\n', "\r")),
        ("no last line end", text.trim_end().to_owned()),
        ("empty rows", format!("\n{}", text.replace('\n', "\n\n  \n"))),
        ("spaces after lines", text.replace('\n', "  \n")),
        ("capitals", text.to_uppercase()),
        ("small letters", text.to_lowercase()),
        ("a code fence", format!("```text\n{text}```\n")),
    ];
    if name.ends_with(".csv") {
        let german = each_cell(text, ";", |cell| cell.replace('.', ","));
        ways.extend([
            ("a title", format!("Site: Hall 2, \"north\",,\n,,,\n{text},,,\n")),
            ("a title and decimal commas", format!("Halle 2;;;\n;;;\n{german};;;\n")),
            ("a separator line", format!("sep=;\n{german}")),
            ("tabs", text.replace(',', "\t")),
            ("tabs and decimal commas", german.replace(';', "\t")),
            ("quotes", each_cell(text, ",", |cell| format!("\"{cell}\""))),
            ("quotes after spaces", each_cell(text, ", ", |cell| format!("\"{cell}\""))),
            ("stray spaces", each_cell(text, ",", |cell| format!(" {cell}\u{a0}"))),
            ("columns reversed", each_line(text, |line| line.rsplit(',').collect::<Vec<_>>().join(","))),
            ("more columns", each_line(text, |line| format!(",{line},remarks,"))),
        ]);
    } else if name.ends_with(".txt") {
        ways.push(("semicolons", text.replace(',', ";") + ";;\n"));
    } else {
        ways.push(("spaces after commas", text.replace(",\n", " ,\n").replace("),", ") , ").replace('\t', "  ")));
    }
    ways
}

fn encodings(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let marked = format!("\u{feff}{text}");
    [
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16LE without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into_owned()),
    ]
}

#[test]
fn every_example_means_the_same_however_it_is_saved() {
    let examples = texts();
    assert!(examples.len() >= 10);
    for (name, text) in examples {
        let clean = meaning(&name, text.clone().into()).unwrap();
        for (layout, text) in layouts(&name, &text) {
            for (encoding, bytes) in encodings(&text) {
                let found = meaning(&name, bytes).unwrap_or_else(|error| error.to_string());
                assert_eq!(found, clean, "{name}, {layout}, {encoding}");
            }
        }
    }
}
