//! The layers that all formats share: text, tables, JSON and YAML, numbers and times.

pub(crate) mod image;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod time;
pub(crate) mod yaml;
