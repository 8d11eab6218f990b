//! Writes output files, so that each appears whole or not at all.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("greeting.txt");
//! tobs_file::Output::at(&path)?.write(|out| writeln!(out, "hello"))?;
//! assert_eq!(std::fs::read_to_string(&path)?, "hello\n");
//! # Ok::<(), std::io::Error>(())
//! ```

mod output;
mod replace;

pub use output::{Output, remedy};
