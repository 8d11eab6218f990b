//! A scene as the bytes of a pickle: a checksum, the release, and then the scene with the sources of its obstacles.
//!
//! A scene file would lose the sources, by which messages name obstacles, and would cut each agent into cells.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use tobs::{Number, Rect, Scene, Source};
use tobs_front::set;
use tobs_io::{Spelling, Time};

use crate::failure::{Failure, Result};
use crate::values::sample;

const RELEASE: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize, Deserialize)]
struct Pickled<S> {
    spelling: String,
    scene: S,
    files: Vec<String>,
    /// One for each obstacle.
    places: Vec<Option<Place>>,
}

/// A [`Source`], whose file is given by its index.
#[derive(Serialize, Deserialize)]
struct Place {
    file: usize,
    line: Option<usize>,
    pixels: Option<Rect>,
}

pub(crate) fn dump(scene: &Scene, spelling: Spelling) -> Result<Vec<u8>> {
    let (mut files, mut indices, mut places) = (Vec::new(), HashMap::new(), Vec::new());
    for obstacle in scene.obstacles() {
        places.push(obstacle.source().map(|source| {
            let file = *indices.entry(source.file()).or_insert_with(|| {
                files.push(source.file().to_owned());
                files.len() - 1
            });
            Place { file, line: source.line(), pixels: source.pixels() }
        }));
    }
    let body = postcard::to_stdvec(&(RELEASE, Pickled { spelling: sample(spelling), scene, files, places }));
    let body =
        body.map_err(|error| Failure::input(format!("the scene cannot be pickled: {error}; save it instead")))?;
    Ok([&crc32fast::hash(&body).to_le_bytes()[..], &body].concat())
}

pub(crate) fn load(bytes: &[u8]) -> Result<(Scene, Spelling)> {
    let damaged = || Failure::input("the pickled scene is damaged; pickle it again");
    let (checksum, body) = bytes.split_first_chunk().ok_or_else(damaged)?;
    if *checksum != crc32fast::hash(body).to_le_bytes() {
        return Err(damaged());
    }
    let (release, rest) = postcard::take_from_bytes::<&str>(body).map_err(|_| damaged())?;
    if release != RELEASE {
        return Err(Failure::input(format!(
            "the scene was pickled by tobs {release:?}, and this is {RELEASE}; install one release everywhere, or move \
             the scene as a file with its save()"
        )));
    }
    let Pickled::<Scene> { spelling, mut scene, files, places } = postcard::from_bytes(rest).map_err(|_| damaged())?;
    let files: Vec<Source> = files.into_iter().map(Source::new).collect();
    let sources = places.into_iter().map(|place| place?.source(&files)).chain(std::iter::repeat(None));
    let obstacles = scene.take_obstacles().into_iter().zip(sources);
    let obstacles = obstacles.map(|(obstacle, source)| set(obstacle, source, tobs::Obstacle::with_source));
    Ok((scene.with_obstacles(obstacles), spelling.parse::<Time>().map_err(|_| damaged())?.spelling()))
}

impl Place {
    fn source(self, files: &[Source]) -> Option<Source> {
        let file = files.get(self.file)?;
        let Some(pixels) = self.pixels else {
            return Some(set(file.clone(), self.line, |file, line| file.at_line(line)));
        };
        // Any image will do of which these pixels are the whole.
        let sides = [pixels.size().width.picos(), pixels.size().height.picos()];
        let resolution = greatest_common_divisor(sides[0], sides[1]);
        let [columns, rows] = sides.map(|side| u32::try_from(side.checked_div(resolution)?).ok());
        let image = Source::image(file.file(), pixels.min(), Number::from_picos(resolution), columns?);
        Some(image.at_pixels(0..columns?, 0..rows?))
    }
}

fn greatest_common_divisor(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
