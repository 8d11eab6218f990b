//! Generates `scene.schema.json`, and fails when the committed copy is stale.

use std::collections::BTreeSet;

use schemars::schema_for;
use serde_json::{Value, json};

use super::{OBSTACLE_KEYS, SCENE_KEYS, SCENE_SCHEMA, SceneEntry, VERSION};
use crate::formats::schedule::Repeat;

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
        (&schema["$defs"]["Repeat"], Repeat::KEYS),
    ];
    for (part, keys) in parts {
        let listed: BTreeSet<_> = part["properties"].as_object().unwrap().keys().map(String::as_str).collect();
        assert_eq!(listed, keys.iter().copied().collect());
    }
}
