//! The tables in a file: one in a text, and one on each sheet of a workbook.

use tobs::Source;

use super::columns::Table;
use super::header::{Header, Layout};
use crate::context::Context;
use crate::error::{Error, Result, quoted_list};
use crate::syntax::text;
use crate::syntax::workbook::{self, Sheet};

/// What a file holds.
pub(crate) enum Content {
    Text(String),
    Workbook(Vec<Sheet>),
}

impl Content {
    pub(crate) fn decode(bytes: Vec<u8>, context: &mut Context) -> Result<Content> {
        if workbook::is_archive(&bytes) {
            workbook::sheets(&bytes, context).map(Content::Workbook)
        } else {
            text::decode(bytes, context).map(Content::Text)
        }
    }

    /// The text, or none for a workbook.
    pub(crate) fn text(&self) -> &str {
        if let Content::Text(text) = self { text } else { "" }
    }
}

/// Calls `read` for each table of this `layout`, and joins the results.
pub(crate) fn read_tables<T>(
    content: &Content,
    layout: &Layout,
    context: &mut Context,
    read: impl Fn(Table, &mut Context) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let read_text = |text: &str, sheet_width, context: &mut Context| {
        context.settling_day_order(text, |context| {
            read(Table::new(Header::find(text, layout, &context.choices)?, sheet_width), context)
        })
    };
    let sheets = match content {
        Content::Text(text) => return read_text(text, None, context),
        Content::Workbook(sheets) => sheets,
    };
    let (file, mut all) = (context.source.clone(), Vec::new());
    let name_of = |sheet: &Sheet| match sheets.len() {
        1 => file.file().to_owned(),
        _ => format!("{}[{}]", file.file(), sheet.name),
    };
    for sheet in choose(sheets, layout, context).map_err(|(sheet, error)| error.in_file(&name_of(sheet)))? {
        context.source = Source::new(name_of(sheet));
        let mut items =
            read_text(&sheet.text, Some(sheet.width), context).map_err(|error| error.in_file(&name_of(sheet)))?;
        if all.is_empty() {
            all = items
        } else {
            all.append(&mut items)
        }
        context.check_count(all.len())?;
    }
    context.source = file;
    Ok(all)
}

/// The visible sheets that have the header of `layout`. Warns of the others, if they hold numbers.
///
/// `sheets` is not empty. If none has the header, the error is that of the one which comes nearest.
fn choose<'s>(
    sheets: &'s [Sheet],
    layout: &Layout,
    context: &mut Context,
) -> std::result::Result<Vec<&'s Sheet>, (&'s Sheet, Error)> {
    let (mut chosen, mut hidden, mut refusals) = (Vec::new(), Vec::new(), Vec::new());
    for sheet in sheets {
        match Header::find(&sheet.text, layout, &context.choices) {
            Ok(_) if sheet.is_hidden => hidden.push(sheet),
            Ok(_) => chosen.push(sheet),
            Err(error) => refusals.push((sheet, error)),
        }
    }
    if chosen.is_empty() {
        chosen = std::mem::take(&mut hidden);
    }
    if chosen.is_empty() {
        return Err(refusals.swap_remove(refusals.iter().position(|(_, error)| error.line().is_some()).unwrap_or(0)));
    }
    let others: Vec<_> = refusals.iter().map(|&(sheet, _)| sheet).filter(|sheet| sheet.has_numbers).collect();
    let mut warn = |sheets: &[&Sheet], fate: &str| {
        if !sheets.is_empty() {
            context.warn(&format!("{fate}: {}", quoted_list(sheets.iter().map(|sheet| sheet.name.as_str()))));
        }
    };
    if chosen.len() > 1 {
        warn(&chosen, "several sheets are read as one table; hide any that does not belong");
    }
    warn(&hidden, "hidden sheets are not read; unhide any that belongs");
    warn(&others, &format!("sheets without the columns {} are not read", layout.shown));
    Ok(chosen)
}
