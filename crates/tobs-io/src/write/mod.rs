//! Scenes and answers as text. Numbers are plain decimals, written from their exact values.

mod answer;
mod faces;
mod file;
mod json;
mod plan;
mod record;
mod scene;

pub use answer::{Format, RowWriter, csv_text, write_answer};
pub use faces::write_faces;
pub use file::write_file;
pub use plan::{PlanFormat, rule_name, write_plan};
pub use record::Record;
pub use scene::write_scene;
