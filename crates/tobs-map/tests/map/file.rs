//! The saved file: damage, hostile content, and old files.

use tobs_geom::{Block, BlockId, Budget, Point, Rect, Span, Window};
use tobs_map::{BlockSearch, FileError, Map, reseal};
use tobs_testkit::{Case, Rng, cases, small};

use crate::{by_zones, maps_of};

fn probes(map: &Map) -> impl Iterator<Item = Point> + use<> {
    let (extent, mut rng) = (map.extent(), Rng::new(1));
    (0..12).map(move |_| Point::new(rng.range(extent.lo.x, extent.hi.x), rng.range(extent.lo.y, extent.hi.y)))
}

/// A scene whose map fills several checksummed pages.
fn sample() -> Case {
    let cases = (0..).map(|seed| small::shutters(&mut Rng::new(seed)));
    cases.into_iter().find(|case| by_zones(case).stats().bytes > 10_000).unwrap()
}

#[test]
fn any_flipped_bit_gives_an_error_or_the_right_answer() {
    for map in maps_of(&sample()) {
        let mut bytes = map.as_bytes().unwrap().to_vec();
        let right: Vec<_> = probes(&map).take(3).map(|goal| (goal, map.path(goal).unwrap())).collect();
        for index in (0..500).chain((500..bytes.len()).rev().step_by(11)) {
            bytes[index] ^= 1 << (index % 8);
            if let Ok(damaged) = Map::from_bytes(&bytes) {
                for (goal, path) in &right {
                    assert!(damaged.path(*goal).map_or(true, |found| found == *path), "byte {index}");
                }
                assert!(matches!(damaged.as_bytes(), Err(FileError::Checksum(_))), "byte {index}");
            }
            bytes[index] ^= 1 << (index % 8);
        }
    }
}

#[test]
fn a_file_that_is_cut_short_or_added_to_is_refused() {
    let map = by_zones(&sample());
    let bytes = map.as_bytes().unwrap();
    for length in (0..500).chain((500..bytes.len()).rev().step_by(7)) {
        assert!(Map::from_bytes(&bytes[..length]).is_err(), "{length} bytes");
    }
    assert!(matches!(Map::from_bytes(&[bytes, b"\n"].concat()), Err(FileError::Length { .. })));
}

#[test]
fn a_newer_version_is_named() {
    let mut bytes = by_zones(&sample()).as_bytes().unwrap().to_vec();
    bytes[8] = 4;
    assert!(matches!(Map::from_bytes(&bytes), Err(FileError::Version(4))));
    assert!(matches!(Map::from_bytes(b"{\"obstacles\": []}"), Err(FileError::NotAMap)));
}

/// Uses every part of `map`, and counts the errors.
fn errors_in_use(map: &Map) -> usize {
    let (budget, view) = (Budget::unlimited().with_memory_limit(1 << 24), map.extent());
    let mut failures = vec![
        map.faces(view, &budget).is_err(),
        map.isochrones(view, &[10, 50], &budget).is_err(),
        map.scene().is_err(),
        map.search_blocks(Span::new(0, 99), &mut Collect { area: view, found: Vec::new() }).is_err(),
        map.scene().is_ok_and(|scene| scene.blocks().any(|block| map.tag(block.id).is_err())),
    ];
    failures.extend(probes(map).map(|goal| map.path(goal).is_err()));
    failures.into_iter().map(usize::from).sum()
}

#[test]
fn hostile_content_behind_good_checksums_neither_panics_nor_hangs() {
    let mut errors = 0;
    for seed in 0..cases(50) {
        let rng = &mut Rng::new(seed);
        for map in maps_of(&small::any(rng)) {
            assert_eq!(errors_in_use(&map), 0);
            for _ in 0..10 {
                let mut bytes = map.as_bytes().unwrap().to_vec();
                for _ in 0..rng.range(1, 12) {
                    let at = 4 * rng.range(6, bytes.len() as i64 / 4 - 2) as usize;
                    let old = i64::from_le_bytes(*bytes[at..].first_chunk().unwrap());
                    let new = [0, 1, -1, i64::MAX, i64::MIN, 1 << rng.range(50, 62), old ^ 1 << rng.range(0, 6)];
                    bytes[at..at + 8].copy_from_slice(&new[rng.range(0, 6) as usize].to_le_bytes());
                }
                reseal(&mut bytes);
                errors += Map::from_bytes(&bytes).map_or(0, |hostile| errors_in_use(&hostile));
            }
        }
    }
    assert!(errors > 0, "no change got past the checksums");
}

#[test]
fn the_stored_scene_is_the_scene_and_its_index_matches_a_scan() {
    for seed in 0..cases(50) {
        let rng = &mut Rng::new(seed);
        let case = small::any(rng);
        let map = by_zones(&case);
        assert_eq!(map.scene().unwrap(), case.scene);
        for (a, b) in probes(&map).zip(probes(&map).skip(1)) {
            let mut search = Collect { area: Rect::new(a, b), found: Vec::new() };
            let during = Span::new(rng.range(0, 40), rng.range(0, 40));
            map.search_blocks(during, &mut search).unwrap();
            search.found.sort();
            let in_time = |window: &&Window| window.appear <= during.hi && during.lo <= window.disappear;
            let scan = case.scene.blocks().filter(|block| block.rect.intersection(search.area).is_some());
            let scan = scan.map(|block| (block.id, block.windows.iter().filter(in_time).copied().collect::<Vec<_>>()));
            assert_eq!(search.found, scan.filter(|(_, windows)| !windows.is_empty()).collect::<Vec<_>>());
        }
    }
}

struct Collect {
    area: Rect,
    found: Vec<(BlockId, Vec<Window>)>,
}

impl BlockSearch for Collect {
    fn entry(&self, rect: Rect, _: Span) -> Option<i128> {
        rect.intersection(self.area).map(|common| common.lo.x.into())
    }

    fn visit(&mut self, block: Block<'_>) {
        self.found.push((block.id, block.windows.to_vec()));
    }
}
