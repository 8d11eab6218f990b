//! Asking for the format of a file, without reading its scene.

use crate::context::Context;
use crate::formats::{Document, Kind};
use crate::input::Input;
use crate::syntax::table::Content;

impl Input {
    /// Whether it is a scene file of tobs, in JSON or YAML, and not a table, GeoJSON or another program's file.
    ///
    /// Only such a file can be replaced by what [`write_scene`](crate::write_scene) writes without a change of format.
    /// This reads the whole file, and is false if that fails.
    pub fn is_scene_file(mut self) -> bool {
        let context = &mut Context::default();
        let content = self.take_bytes(context).and_then(|bytes| Content::decode(bytes, context));
        content
            .and_then(|content| Document::detect(content, &self, context))
            .is_ok_and(|found| found.kind == Kind::Scene)
    }
}
