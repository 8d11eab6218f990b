//! ROS occupancy maps: a YAML file and the image that it names, read as Nav2's map server reads them.

mod choices;
mod occupancy;
mod placement;
mod settings;

use std::path::Path;

use tobs::Scene;

pub(crate) use self::choices::MapRole;
pub use self::choices::Unknown;
use self::placement::Placement;
use self::settings::Settings;
use crate::context::Context;
use crate::error::{Result, quoted};
use crate::input::Input;
use crate::syntax::image;
use crate::syntax::json::Json;

pub(super) fn read(text: &str, input: &mut Input, context: &mut Context) -> Result<Scene> {
    let settings = Settings::read(text, context)?;
    let line_of = |key| Json::new(text).find(key).map_or(1, |mut json| json.line());
    let mut file = find_image(&settings.image, input, context).map_err(|error| error.at_line(line_of("image")))?;
    let image = file.take_bytes(context).and_then(|bytes| image::decode(bytes, context));
    let image = image.map_err(|error| error.in_file(&file.name))?;
    image.warning.iter().for_each(|warning| context.warn(warning));

    let placement = Placement::new(&settings, &image, context);
    let placement = placement.map_err(|error| error.in_field("origin").at_line(line_of("origin")))?;
    let tiles = occupancy::blocked_tiles(&image, &settings, context)?;
    let obstacles = tiles.into_iter().map(|tile| placement.obstacle(tile));
    Ok(Scene::new().with_bounds(placement.bounds()).with_obstacles(obstacles))
}

/// The image that `map` calls `name`, or else one of that file name beside it.
///
/// Older map savers write the whole path, which is wrong as soon as the two files are copied somewhere else.
fn find_image(name: &str, map: &mut Input, context: &mut Context) -> Result<Input> {
    map.image(name).or_else(|missing| {
        let path = name.replace('\\', "/");
        let file_name = Path::new(&path).file_name().and_then(|name| name.to_str()).unwrap_or_default();
        if let Ok(image) = map.image(&path) {
            return Ok(image);
        }
        let image = map.image(file_name).map_err(|_| missing)?;
        let (name, found) = (quoted(name), quoted(file_name));
        context.warn(&format!("there is no image at {name}, so {found} beside this file is read; correct the name"));
        Ok(image)
    })
}
