//! A scene that has been read.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tobs::Number;
use tobs_front::{Loading, set};
use tobs_io::{Input, Spelling};

use crate::files::save;
use crate::pickle;
use crate::values::{Decimal, Document, Pair, Reading, rectangle, sample, texts, time};
use crate::work::{Limits, Threads};

#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Scene {
    pub(crate) scene: Arc<tobs::Scene>,
    pub(crate) spelling: Spelling,
}

/// The settings that override those of the file.
#[derive(FromPyObject)]
struct Overrides {
    speed: Option<Decimal>,
    robot: Option<Pair>,
    clearance: Option<Decimal>,
    bounds: Option<[Decimal; 4]>,
    start: Option<Pair>,
    goal: Option<Pair>,
    depart: Option<String>,
    stay: Option<bool>,
}

/// The settings as they are.
#[derive(IntoPyObject)]
struct Facts {
    obstacles: usize,
    speed: String,
    robot: Option<[String; 2]>,
    clearance: String,
    bounds: Option<[[String; 2]; 2]>,
    start: Option<[String; 2]>,
    goal: Option<[String; 2]>,
    depart: Option<String>,
    stay: bool,
    spelling: String,
}

#[pymethods]
impl Scene {
    #[staticmethod]
    fn load(py: Python, first: Document, others: Vec<Document>, reading: Reading, given: Overrides) -> PyResult<Scene> {
        let loading = Loading {
            speed: given.speed.map(Number::from),
            robot: given.robot.map(Into::into),
            clearance: given.clearance.map(Number::from),
            bounds: given.bounds.map(rectangle),
            depart: given.depart.map(|text| time("depart", &text)).transpose()?,
            ..reading.loading()?
        };
        Limits::usual().run(py, Threads::ONE, move |work| {
            let (mut scene, mut reader) =
                loading.load(first.into(), others.into_iter().map(Input::from), &work.budget)?;
            scene = set(scene, given.start, tobs::Scene::with_start);
            scene = set(scene, given.goal, tobs::Scene::with_goal);
            scene = set(scene, given.stay, tobs::Scene::with_stay);
            scene.validate().map_err(tobs::Error::from)?;
            // Departures come with the questions, and are judged then.
            reader.note_departures([]);
            work.warn(reader.warnings(&scene));
            Ok(Scene { scene: Arc::new(scene), spelling: reader.spelling() })
        })
    }

    fn facts(&self) -> Facts {
        let scene = &self.scene;
        Facts {
            obstacles: scene.obstacles().len(),
            speed: scene.speed().to_string(),
            robot: scene.robot().map(|robot| [robot.width.to_string(), robot.height.to_string()]),
            clearance: scene.clearance().to_string(),
            bounds: scene.bounds().map(|bounds| [bounds.min(), bounds.max()].map(texts)),
            start: scene.start().map(texts),
            goal: scene.goal().map(texts),
            depart: scene.depart().map(|depart| depart.to_string()),
            stay: scene.stay(),
            spelling: sample(self.spelling),
        }
    }

    fn save(&self, py: Python, file: PathBuf) -> PyResult<()> {
        let (scene, spelling) = (Arc::clone(&self.scene), self.spelling);
        Limits::usual().run(py, Threads::ONE, move |_| save(file, |out| tobs_io::write_scene(out, &scene, spelling)))
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let (scene, spelling) = (Arc::clone(&self.scene), self.spelling);
        Limits::usual().run(py, Threads::ONE, move |_| pickle::dump(&scene, spelling))
    }

    #[staticmethod]
    fn from_bytes(py: Python, content: PyBackedBytes) -> PyResult<Scene> {
        let (scene, spelling) = Limits::usual().run(py, Threads::ONE, move |_| pickle::load(&content))?;
        Ok(Scene { scene: Arc::new(scene), spelling })
    }
}
