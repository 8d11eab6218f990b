use insta::assert_snapshot;

use crate::shell::Shell;

const YARD: &str = r#"{"bounds": [-9, -9, 9, 9], "obstacles": [
    {"id": "gate", "wall": [-9, 2, 9, 2], "during": [[0, 7]]}, {"id": "rack", "box": [4, 4, 8, 8]}]}"#;

const JOBS: &str = "\
id,from_x,from_y,to_x,to_y,depart
early,0,0,0,4,
=late,0,0,0,4,20
into the rack,0,0,5,5,
out of the rack,5,5,0,0,
off the yard,0,0,0,40,
typo,0,o,0,4,
";

fn shell() -> Shell {
    Shell::new().with("yard.json", YARD).with("jobs.csv", JOBS)
}

/// More rows than are printed at a time, and than a pipe holds.
fn many_jobs() -> String {
    let row =
        |index: i32| format!("{index},{},{},{},{}\n", index % 19 - 9, index % 7 - 3, index % 17 - 8, index % 13 - 4);
    "id,from_x,from_y,to_x,to_y\n".to_owned() + &(0..5000).map(row).collect::<String>()
}

#[test]
fn a_bad_row_does_not_stop_the_others() {
    assert_snapshot!(shell().transcript(&[
        "tobs batch yard.json jobs.csv",
        "tobs batch yard.json jobs.csv --format json",
        "tobs batch yard.json jobs.csv --format csv",
    ]));
}

#[test]
fn rows_with_paths() {
    assert_snapshot!(shell().transcript(&[
        "head -3 jobs.csv | tobs batch yard.json - --path",
        "head -3 jobs.csv | tobs batch yard.json - --path --format json",
        "head -3 jobs.csv | tobs batch yard.json - --format geojson",
    ]));
}

#[test]
fn a_table_without_rows_has_no_answers() {
    assert_eq!(shell().output("head -1 jobs.csv | tobs batch yard.json - --format json"), "");
}

#[test]
fn rows_keep_their_order_on_any_number_of_threads() {
    let shell = shell().with("many.csv", many_jobs());
    let run = |threads| shell.output(&format!("tobs batch yard.json many.csv --path --format csv --threads {threads}"));
    let alone = run(1);
    assert!(alone.lines().skip(1).map(|row| row.split(',').next().unwrap().parse::<i32>().unwrap()).eq(0..5000));
    assert!(run(2) == alone && run(7) == alone);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let ran = shell().with("many.csv", many_jobs()).run("(tobs batch yard.json many.csv; echo exit $? >&2) | head -1");
    assert_eq!((ran.stdout.lines().count(), &*ran.stderr), (1, "exit 0\n"));
}
