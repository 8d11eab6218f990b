//! The files of tobs, read as people really save them and written so that other programs can trust them.
//!
//! A [`Reader`] tells the format from the content: JSON and YAML scenes, tables and workbooks, Moving AI maps and
//! scenarios, MAPF plans, libMultiRobotPlanning files, ROS maps and GeoJSON, each gzipped or not. No number in a text
//! passes through a float.
//!
//! ```
//! use tobs_io::{Input, Reader};
//!
//! let mut reader = Reader::new();
//! let mut scene = reader.scene(Input::bytes("hall.map", "height 2\nwidth 3\nmap\n.@.\n...\n"))?;
//! reader.add_obstacles(&mut scene, Input::bytes("doors.csv", "x;y;appear;disappear\n1;1;8:00;8:05\n"))?;
//! assert_eq!(scene.obstacles().len(), 2);
//! assert_eq!(reader.spelling().show(28_830.into()), "08:00:30");
//! # Ok::<(), tobs_io::Error>(())
//! ```

mod context;
mod departure;
mod error;
mod formats;
mod input;
mod limits;
mod probe;
mod raster;
mod reader;
mod schedule_spans;
mod syntax;
mod time_notes;
mod write;

pub use error::{Error, ErrorKind, Warning};
pub use formats::scene::SCENE_SCHEMA;
pub use formats::{PathFile, Request, Row, Trips, Unknown, parse_stop};
pub use input::Input;
pub use limits::Limits;
pub use reader::Reader;
#[doc(hidden)]
pub use schedule_spans::ScheduleSpans;
pub use syntax::json::json_string;
pub use syntax::names::ColumnChoice;
pub use syntax::number::{parse_number, parse_point};
pub use syntax::time::{Spelling, Time};
pub use write::{
    Format, PlanFormat, Record, RowWriter, csv_text, rule_name, write_answer, write_faces, write_file, write_plan,
    write_scene,
};
