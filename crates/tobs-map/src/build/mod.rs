//! From a solver's flood to the bytes of a map.

mod choose;
mod directory;
mod layout;
mod strips;
mod subdivide;

use tobs_geom::{Budget, Point, Rect, Scene, Tick};
use tobs_wave::{Trail, Variant, Wavefront};
use tobs_zone::ZoneSearch;

use self::directory::Directory;
pub(crate) use self::layout::Layout;
use self::subdivide::subdivide;
use crate::file::{SOLIDS_VERSION, Section, Writer, store_point, store_rect};
use crate::patch::{Combs, Patch};
use crate::solver::{NoCombs, wave, zone};
use crate::{Error, Map, Notes, Solver, scene};

/// The settings of a map that is yet to be built; see [`Map::builder`].
///
/// Building uses rayon's current thread pool, and gives the same bytes on any number of threads.
#[must_use]
pub struct MapBuilder<'a> {
    scene: &'a Scene,
    start: Point,
    depart: Tick,
    notes: Notes,
    budget: Budget,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl Map {
    /// Prepares to map `scene` for a robot that leaves `start` at `depart`.
    pub fn builder(scene: &Scene, start: Point, depart: Tick) -> MapBuilder<'_> {
        MapBuilder { scene, start, depart, notes: Notes::default(), budget: Budget::unlimited(), progress: &|_| {} }
    }
}

impl<'a> MapBuilder<'a> {
    /// Stores `notes` in the map.
    pub fn notes(self, notes: Notes) -> Self {
        MapBuilder { notes, ..self }
    }

    /// Stops the search and the subdivision when `budget` ends.
    pub fn budget(self, budget: Budget) -> Self {
        MapBuilder { budget, ..self }
    }

    /// Calls `progress`, from any thread, with the share of the subdivision that is done. That is 0 when the search has
    /// ended and the subdivision begins, and 1 at the end.
    pub fn progress(self, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        MapBuilder { progress, ..self }
    }

    /// Builds the map with `search`, which must have been made for the same scene.
    pub fn build_by_zones(self, search: &ZoneSearch) -> Result<Map, Error> {
        let labels = search.flood(self.start, self.depart, &self.budget)?.labels;
        let patches = zone::patches(&labels, &self.budget)?;
        let mut layout = self.lay_out(patches, &NoCombs, size_of_val(labels.as_slice()))?;
        let mut writer = Writer::new();
        zone::write(&labels, &mut layout, &mut writer)?;
        drop(labels);
        self.finish(Solver::Zone, layout, writer)
    }

    /// Builds the map with `wavefront`, which must have been made for the same scene.
    ///
    /// Costs about O(n log n), and more where many wavelets cross many solids.
    pub fn build_by_wavefront(self, wavefront: &Wavefront, variant: Variant) -> Result<Map, Error> {
        let flood = wavefront.flood(self.start, self.depart, variant, &self.budget)?;
        let trail = Trail::open(flood.trail.as_slice()).map_err(wave::damaged)?;
        let layout = self.lay_out(wave::patches(flood.patches), &trail, size_of_val(flood.trail.as_slice()))?;
        let mut writer = Writer::new();
        if trail.is_among_solids() {
            writer.require_version(SOLIDS_VERSION);
        }
        wave::write(flood.trail, &mut writer)?;
        self.finish(Solver::Wave, layout, writer)
    }

    fn lay_out(&self, patches: Vec<Patch>, combs: &impl Combs, bytes_held: usize) -> Result<Layout, Error> {
        (self.progress)(0.0);
        subdivide(patches, combs, (&self.budget, bytes_held), self.progress).map(Layout::of)
    }

    fn finish(self, solver: Solver, mut layout: Layout, mut writer: Writer) -> Result<Map, Error> {
        let around_start = Rect::new(self.start, self.start);
        let extent = self.scene.bounds().or(self.scene.extent().map(|extent| extent.hull(around_start)));
        let (extent, cuts) = (extent.unwrap_or(around_start), layout.nodes.len() as u64);
        let Directory { tiling, roots, plain_times } = Directory::build(&mut layout, extent, &self.budget)?;
        let header = &mut writer.header;
        header.solver.set(solver as u32);
        header.start = store_point(self.start);
        header.depart.set(self.depart);
        header.half_size = store_point(self.scene.half_size());
        header.extent = store_rect(extent);
        header.is_bounded.set(self.scene.bounds().is_some().into());
        header.root = layout.root.store();
        header.latest.set(layout.latest.max(self.depart));
        header.node_count.set(2 * cuts + 1);
        header.tile_shifts = tiling.shifts.map(Into::into);
        header.tile_counts = tiling.counts.map(Into::into);
        writer.add(Section::Directory, roots)?;
        writer.add(Section::Nodes, layout.nodes)?;
        writer.add(Section::PlainTimes, plain_times)?;
        writer.add(Section::Leaves, layout.leaves)?;
        writer.add(Section::LeafRecords, layout.records)?;
        scene::write(self.scene, &self.notes.tags, &mut writer, &self.budget)?;
        self.notes.write(&mut writer)?;
        self.budget.check(2 * writer.length())?;
        Ok(Map::from_storage(writer.finish()?)?)
    }
}
