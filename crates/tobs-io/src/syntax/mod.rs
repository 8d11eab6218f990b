//! The layers that all formats share: text, tables, workbooks, JSON and YAML, numbers, times and the names of fields.

pub(crate) mod gzip;
pub(crate) mod image;
pub(crate) mod json;
pub(crate) mod names;
pub(crate) mod number;
pub(crate) mod number_rows;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod time;
pub(crate) mod unit;
pub(crate) mod workbook;
pub(crate) mod yaml;
