//! Tables as spreadsheets save them: any usual separator, a title above the header, columns in any order and case.

mod cells;
mod columns;
mod header;
mod records;
mod rows;
mod sheets;

pub(crate) use cells::{Cells, TimeColumn};
pub(crate) use columns::Table;
pub(crate) use header::{Column, Header, Layout};
pub(crate) use rows::Leftovers;
pub(crate) use sheets::{Content, read_tables};
