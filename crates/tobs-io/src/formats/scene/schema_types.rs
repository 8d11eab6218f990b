//! The parts of the schema that no type of the reader spells out.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

pub(super) struct Time;

impl JsonSchema for Time {
    fn schema_name() -> Cow<'static, str> {
        "Time".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let description = "A number, a clock time such as 08:01:30, or a date such as 2026-12-21T08:00:00Z.";
        json_schema!({"description": description, "type": ["number", "string"]})
    }
}

pub(super) struct Id;

impl JsonSchema for Id {
    fn schema_name() -> Cow<'static, str> {
        "Id".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number"]})
    }
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
#[expect(dead_code, reason = "only its schema is used")]
pub(super) struct Repeat {
    /// The time from one copy to the next.
    every: Time,
    /// No copy appears at this time or later.
    until: Time,
}
