//! YAML, rewritten as JSON line for line, so that one reader serves both and its line numbers hold for both.
//!
//! Numbers keep their digits. Aliases are expanded. A mapping with a merge key (`<<`) gains the entries that it
//! inherits; the key itself stays, and readers pass over it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use granit_parser::{Event, Parser, ScalarStyle, ScanError};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits::MAX_NESTING;
use crate::syntax::json::{Json, MERGE_KEY, json_string, too_deep};

/// The one document of `yaml`, as JSON.
pub(crate) fn to_json(yaml: &str, context: &Context) -> Result<String> {
    let mut rewriter = Rewriter { json: String::with_capacity(yaml.len() * 3 / 2), line: 1, ..Rewriter::default() };
    for step in Parser::new_from_str(yaml) {
        let (event, span) = step.map_err(|error| syntax_error(yaml, &error))?;
        let line = span.start.line();
        rewriter.write_event(event, line, context).map_err(|error| error.at_line(line))?;
    }
    Ok(rewriter.json)
}

fn syntax_error(yaml: &str, error: &ScanError) -> Error {
    let cause = format!("this is not valid YAML: {}", crate::error::printable(&error.info()));
    let remedy = if yaml.contains('\u{a0}') {
        "the file has no-break spaces, so replace them with plain ones"
    } else {
        "check the brackets and quotes here, and indent with spaces"
    };
    Error::new(cause, remedy).at_line(error.marker().line())
}

/// A list or mapping that has begun and not ended.
struct OpenCollection {
    is_mapping: bool,
    /// Keys and values so far.
    nodes: usize,
    start: usize,
    anchor: usize,
    /// Whether the last key is `<<`.
    is_merging: bool,
    /// The value of the `<<` key, as JSON.
    merged: Option<String>,
}

#[derive(Default)]
struct Rewriter {
    json: String,
    line: usize,
    open: Vec<OpenCollection>,
    anchors: HashMap<usize, Range<usize>>,
    nodes: usize,
    alias_bytes: usize,
    is_complete: bool,
}

impl Rewriter {
    fn write_event(&mut self, event: Event, line: usize, context: &Context) -> Result<()> {
        match event {
            // A closing `---` begins a document that holds nothing.
            Event::Scalar { value, .. } if self.open.is_empty() && is_null(&value) => Ok(()),
            Event::Scalar { value, style, anchor_id, .. } => {
                let is_key = self.begin_node(line, context)?;
                self.scalar(&value, matches!(style, ScalarStyle::Plain { .. }), is_key, anchor_id);
                Ok(())
            }
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, line, context),
            Event::SequenceStart { anchor_id, .. } => self.begin_collection(false, anchor_id, line, context),
            Event::MappingStart { anchor_id, .. } => self.begin_collection(true, anchor_id, line, context),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => self.end_collection(context),
            _ => Ok(()),
        }
    }

    /// Writes the separator and line ends before a node. Returns whether the node is a key.
    fn begin_node(&mut self, line: usize, context: &Context) -> Result<bool> {
        if self.is_complete {
            return Err(Error::new("a second YAML document begins here", "keep one document in a file"));
        }
        self.nodes += 1;
        if self.nodes > context.limits.yaml_nodes {
            return Err(Error::past_limit(context.limits.yaml_nodes, "YAML nodes", "use JSON or a table"));
        }
        context.poll(self.nodes, self.json.len())?;
        let mut is_key = false;
        if let Some(parent) = self.open.last_mut() {
            is_key = parent.is_mapping && parent.nodes.is_multiple_of(2);
            if parent.nodes > 0 {
                self.json.push(if parent.is_mapping && !is_key { ':' } else { ',' });
            }
            parent.nodes += 1;
        }
        self.json.extend(std::iter::repeat_n('\n', line.saturating_sub(self.line)));
        self.line = self.line.max(line);
        Ok(is_key)
    }

    /// As `begin_node`, for a node that JSON does not allow as a key.
    fn begin_value(&mut self, line: usize, context: &Context) -> Result<()> {
        if self.begin_node(line, context)? {
            return Err(Error::new("a list, mapping or alias is used as a key", "use plain text for keys"));
        }
        Ok(())
    }

    fn scalar(&mut self, value: &str, is_plain: bool, is_key: bool, anchor: usize) {
        let start = self.json.len();
        match value {
            _ if is_key || !is_plain => self.json.push_str(&json_string(value)),
            _ if is_null(value) => self.json.push_str("null"),
            "true" | "True" | "TRUE" => self.json.push_str("true"),
            "false" | "False" | "FALSE" => self.json.push_str("false"),
            _ if is_json_number(value) => self.json.push_str(value),
            _ => self.json.push_str(&json_string(value)),
        }
        self.end_node(start, anchor);
        if let (MERGE_KEY, true, Some(parent)) = (value, is_key && is_plain, self.open.last_mut()) {
            parent.is_merging = true;
        }
    }

    fn alias(&mut self, anchor: usize, line: usize, context: &Context) -> Result<()> {
        self.begin_value(line, context)?;
        let Some(target) = self.anchors.get(&anchor).cloned() else {
            return Err(Error::new("an alias stands inside its own anchor", "write the value out"));
        };
        self.count_alias_bytes(target.len(), context)?;
        let (start, copy) = (self.json.len(), self.json[target].replace('\n', ""));
        self.json.push_str(&copy);
        self.end_node(start, 0);
        Ok(())
    }

    fn count_alias_bytes(&mut self, bytes: usize, context: &Context) -> Result<()> {
        self.alias_bytes += bytes;
        let limit = context.limits.yaml_alias_bytes;
        if self.alias_bytes > limit {
            return Err(Error::past_limit(limit, "bytes that YAML aliases stand for", "use fewer or smaller aliases"));
        }
        Ok(())
    }

    fn begin_collection(&mut self, is_mapping: bool, anchor: usize, line: usize, context: &Context) -> Result<()> {
        self.begin_value(line, context)?;
        if self.open.len() == MAX_NESTING {
            return Err(too_deep());
        }
        self.open.push(OpenCollection {
            is_mapping,
            nodes: 0,
            start: self.json.len(),
            anchor,
            is_merging: false,
            merged: None,
        });
        self.json.push(if is_mapping { '{' } else { '[' });
        Ok(())
    }

    fn end_collection(&mut self, context: &Context) -> Result<()> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        self.json.push(if open.is_mapping { '}' } else { ']' });
        if let Some(merged) = &open.merged {
            self.count_alias_bytes(self.json.len() - open.start, context)?;
            let inherited = inherited_entries(&self.json[open.start..], merged)
                .map_err(|_| Error::new("the value of << is not a mapping", "merge a mapping, or a list of them"))?;
            self.json.insert_str(self.json.len() - 1, &inherited);
        }
        self.end_node(open.start, open.anchor);
        Ok(())
    }

    fn end_node(&mut self, start: usize, anchor: usize) {
        if anchor != 0 {
            self.anchors.insert(anchor, start..self.json.len());
        }
        match self.open.last_mut() {
            None => self.is_complete = true,
            Some(parent) if parent.is_merging => {
                parent.is_merging = false;
                parent.merged = Some(self.json[start..].to_owned());
            }
            Some(_) => {}
        }
    }
}

/// The entries of `merged` (a mapping or a list of them) whose keys `own` lacks, each after a comma.
fn inherited_entries(own: &str, merged: &str) -> Result<String> {
    let mut seen = HashSet::new();
    Json::new(own).entries(|json, key| {
        seen.insert(key);
        json.skip()
    })?;
    let mut inherited = String::new();
    let mut inherit = |json: &mut Json| {
        json.entries(|json, key| {
            let entry = format!(",{}:{}", json_string(&key), json.raw()?.replace('\n', ""));
            inherited.extend(seen.insert(key).then_some(entry));
            Ok(())
        })
    };
    let mut json = Json::new(merged);
    if merged.starts_with('[') {
        json.items(inherit)?
    } else {
        inherit(&mut json)?
    }
    Ok(inherited)
}

fn is_null(plain: &str) -> bool {
    matches!(plain, "" | "~" | "null" | "Null" | "NULL")
}

fn is_json_number(plain: &str) -> bool {
    let mut parser = jiter::Jiter::new(plain.as_bytes());
    plain.starts_with(|c: char| c == '-' || c.is_ascii_digit())
        && parser.next_number_bytes().is_ok()
        && parser.finish().is_ok()
}
