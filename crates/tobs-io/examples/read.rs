//! Reads a scene, or with `--queries` a file of queries, and prints how many items it holds and the seconds it took.
//!
//! `cargo run --example read -- examples/warehouse.json`

use std::process::ExitCode;
use std::time::Instant;

use tobs::Scene;
use tobs_io::{Input, Reader};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (mut reader, started) = (Reader::new(), Instant::now());
    let timed = |items: usize| (items, started.elapsed().as_secs_f64());
    let read = match &arguments[..] {
        [file] => reader.scene(Input::file(file)).map(|scene| timed(scene.obstacles().len())),
        [flag, file] if flag == "--queries" => {
            reader.queries(Input::file(file), &Scene::new()).map(|rows| timed(rows.len()))
        }
        _ => {
            eprintln!("usage: read [--queries] FILE");
            return ExitCode::from(2);
        }
    };
    match read {
        Ok((items, seconds)) => {
            println!("{items} {seconds}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
