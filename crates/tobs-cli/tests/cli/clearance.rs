use insta::assert_snapshot;

use crate::shell::Shell;

const SHELF: &str = r#"{"start": [0, 0], "goal": [0, 4], "bounds": [-1, -1, 5, 5], "obstacles": [{"id": "shelf", "box": [-1, 1, 2, 3]}]}"#;

#[test]
fn every_command_keeps_the_clearance() {
    assert_snapshot!(Shell::new().with("shelf.json", SHELF).transcript(&[
        "tobs path shelf.json --clearance 0.5",
        "tobs path shelf.json --clearance 0.5 --format json | tobs check shelf.json - --clearance 0.5",
        "tobs path shelf.json --format json | tobs check shelf.json - --clearance 0.5",
        "printf 'x,y,t\\n0,0,0\\n4.8,0,5\\n' | tobs check shelf.json - --clearance 0.5",
        "tobs map shelf.json --clearance 0.5 -o shelf.tobsmap && tobs query shelf.tobsmap 0,4 0,3.2",
        r#"echo '{"from": [0, 0], "to": [0, 4]}' | tobs stream shelf.json --clearance 0.5"#,
        "tobs convert shelf.json --clearance 0.5 -o kept.json && grep clearance kept.json",
        "tobs path kept.json --format csv",
        "tobs path kept.json --clearance 0 --format csv",
    ]));
}

#[test]
fn a_clearance_that_cannot_be_kept_is_named() {
    assert_snapshot!(Shell::new().with("shelf.json", SHELF).transcript(&[
        "tobs path shelf.json --clearance -1",
        r#"echo '{"clearance": -1}' | tobs convert -"#,
        "tobs path shelf.json --clearance 4",
        "tobs path shelf.json --clearance 0.5 --from 0,0.7",
        "tobs path shelf.json --clearance 0.5 --to 0,4.8",
        "tobs path shelf.json --clearance 0.5 --to 0,3.2",
        "tobs path shelf.json --robot 2.5,0.5 --clearance 0.3 --from 1,0 --to 1,4",
    ]));
}
