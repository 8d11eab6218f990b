//! Generates `scene.schema.json`, and fails when the committed copy is stale.

use std::borrow::Cow;
use std::collections::BTreeSet;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema, schema_for};
use serde_json::{Value, json};

use super::{OBSTACLE_KEYS, REPEAT_KEYS, SCENE_KEYS, SCENE_SCHEMA, SceneEntry, VERSION};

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

/// The schema of the types, with the rules that the reader checks and does not store.
fn generate() -> Value {
    let mut schema = schema_for!(SceneEntry).to_value();
    schema["properties"]["version"] = json!({"description": "The version of the format.", "const": VERSION});
    schema["properties"]["$schema"] = json!({"description": "Where an editor finds this schema.", "type": "string"});
    let obstacle = &mut schema["$defs"]["Obstacle"];
    obstacle["oneOf"] = json!(["wall", "box", "cells", "polygon", "track"].map(|shape| json!({"required": [shape]})));
    obstacle["dependentRequired"] = json!({"holes": ["polygon"], "size": ["track"], "track": ["size"]});
    // Another crate in the build may switch on the order of insertion.
    schema.sort_all_objects();
    schema
}

#[test]
fn the_committed_schema_is_fresh() {
    let fresh = format!("{:#}\n", generate());
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/scene.schema.json"), fresh).unwrap();
    } else {
        assert!(
            fresh == SCENE_SCHEMA.replace('\r', ""),
            "scene.schema.json is stale: run cargo xtask snapshots --update"
        );
    }
}

#[test]
fn the_schema_has_the_keys_that_are_read() {
    let schema = generate();
    let parts = [
        (&schema, SCENE_KEYS),
        (&schema["$defs"]["Obstacle"], OBSTACLE_KEYS),
        (&schema["$defs"]["Repeat"], REPEAT_KEYS),
    ];
    for (part, keys) in parts {
        let listed: BTreeSet<_> = part["properties"].as_object().unwrap().keys().map(String::as_str).collect();
        assert_eq!(listed, keys.iter().copied().collect());
    }
}
