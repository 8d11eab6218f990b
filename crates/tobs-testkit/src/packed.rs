//! Workbooks and gzip files, made in memory.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// Style 1 is a clock time, 2 a date with a time, and 3 hours that count on past 24.
const STYLES: &str = r#"<styleSheet><cellXfs>
    <xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="22"/><xf numFmtId="46"/>
</cellXfs></styleSheet>"#;

/// `bytes`, compressed.
pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes.as_ref()).and_then(|()| packer.finish()).expect("writing to memory does not fail")
}

/// A ZIP archive of these names and contents.
pub fn archive<'a>(parts: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).expect("names are unique");
        archive.write_all(content).expect("writing to memory does not fail");
    }
    archive.finish().expect("writing to memory does not fail").into_inner()
}

/// An `.xlsx` file in the making.
#[derive(Default)]
pub struct Workbook {
    /// The XML of its properties, such as `<workbookPr date1904="1"/>`.
    pub properties: &'static str,
    /// The `<si>` elements that cells of the type `s` refer to.
    pub shared_strings: String,
    /// For each sheet, the XML attributes that name it, and the XML inside its `<worksheet>`.
    pub sheets: Vec<(String, String)>,
}

impl Workbook {
    /// Adds a sheet with the cells of a plain CSV text. See [`sheet_data`].
    pub fn with_sheet(self, name: &str, csv: &str) -> Workbook {
        self.with_xml(&format!("name=\"{name}\""), sheet_data(csv))
    }

    /// Adds a sheet by its `attributes` and the XML inside its `<worksheet>`.
    pub fn with_xml(mut self, attributes: &str, xml: impl Into<String>) -> Workbook {
        self.sheets.push((attributes.to_owned(), xml.into()));
        self
    }

    /// The file.
    pub fn bytes(&self) -> Vec<u8> {
        let link = |id: &str, kind: &str, target: &str| {
            format!(r#"<Relationship Id="{id}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>"#)
        };
        let (mut parts, mut list, mut links) = (Vec::new(), String::new(), String::new());
        for (index, (attributes, xml)) in self.sheets.iter().enumerate() {
            parts.push((format!("xl/worksheets/sheet{index}.xml"), format!("<worksheet>{xml}</worksheet>")));
            list += &format!(r#"<sheet {attributes} sheetId="{}" r:id="s{index}"/>"#, index + 1);
            links += &link(&format!("s{index}"), "worksheet", &format!("worksheets/sheet{index}.xml"));
        }
        let workbook =
            format!(r#"<workbook xmlns:r="{RELATIONSHIPS}">{}<sheets>{list}</sheets></workbook>"#, self.properties);
        let others = [
            (
                "_rels/.rels",
                format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")),
            ),
            ("xl/workbook.xml", workbook),
            ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
            ("xl/styles.xml", STYLES.to_owned()),
            ("xl/sharedStrings.xml", format!("<sst>{}</sst>", self.shared_strings)),
        ];
        archive(
            parts
                .iter()
                .map(|(name, xml)| (&**name, xml))
                .chain(others.iter().map(|(name, xml)| (*name, xml)))
                .map(|(name, xml)| (name, xml.as_bytes())),
        )
    }
}

/// The `<sheetData>` for a CSV text without quotes. A number followed by `@1`, `@2` or `@3` is a count of days that is
/// formatted as a clock time, as a date with a time, or as hours that count on past 24.
pub fn sheet_data(csv: &str) -> String {
    let mut xml = String::from("<sheetData>");
    for line in csv.lines() {
        xml += "<row>";
        for cell in line.split(',') {
            let (value, style) = cell.split_once('@').unwrap_or((cell, "0"));
            let _ = match value.parse::<f64>() {
                _ if cell.is_empty() => write!(xml, "<c/>"),
                Ok(_) => write!(xml, r#"<c s="{style}"><v>{value}</v></c>"#),
                Err(_) => write!(xml, r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData>"
}
