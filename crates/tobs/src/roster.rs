//! The obstacles of a planner: a scene that is shared, and what has been added and removed since.

use std::sync::{Arc, OnceLock};

use crate::{Obstacle, ObstacleName, Scene};

/// What names an obstacle inside a planner. Unlike its place in the scene, it stays the same when others come and go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(pub(crate) u32);

/// An obstacle that was added, as the only one of a scene.
#[derive(Clone)]
pub(crate) struct Newcomer {
    pub(crate) key: Key,
    pub(crate) scene: Arc<Scene>,
}

#[derive(Clone)]
pub(crate) struct Roster {
    /// Its obstacles have their places as keys. Its settings hold for all.
    pub(crate) base: Arc<Scene>,
    /// The keys of the base's obstacles that have an id, in the order of their ids.
    by_id: Arc<OnceLock<Vec<Key>>>,
    /// The obstacles of the base that are gone, in the order in which they went.
    pub(crate) removed: Vec<Key>,
    /// By rising key.
    pub(crate) added: Vec<Newcomer>,
    /// How many changes it has been through.
    pub(crate) changes: usize,
}

impl Roster {
    pub(crate) fn new(scene: Scene) -> Roster {
        Roster { base: Arc::new(scene), by_id: Arc::default(), removed: Vec::new(), added: Vec::new(), changes: 0 }
    }

    /// Whether it is just its base.
    pub(crate) fn is_unchanged(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.base.obstacles().len() - self.removed.len() + self.added.len()
    }

    pub(crate) fn add(&mut self, obstacle: Obstacle) -> Newcomer {
        let key = Key((self.base.obstacles().len() + self.changes) as u32);
        self.added.push(Newcomer { key, scene: Arc::new(Scene::new().with_obstacles([obstacle])) });
        self.changes += 1;
        self.added[self.added.len() - 1].clone()
    }

    /// Removes obstacles that it has, given by rising key.
    pub(crate) fn remove(&mut self, keys: &[Key]) {
        self.added.retain(|added| keys.binary_search(&added.key).is_err());
        self.removed.extend(keys.iter().filter(|key| (key.0 as usize) < self.base.obstacles().len()));
        self.changes += 1;
    }

    /// The rising keys of its obstacles with this id. The first call sorts the ids of the base.
    pub(crate) fn keys_of(&self, id: &str) -> Vec<Key> {
        let id_of = |key: &Key| self.base.obstacles()[key.0 as usize].id();
        let sorted = self.by_id.get_or_init(|| {
            let mut keys: Vec<Key> =
                (0..self.base.obstacles().len() as u32).map(Key).filter(|key| id_of(key).is_some()).collect();
            keys.sort_by_key(id_of);
            keys
        });
        let in_base = sorted[sorted.partition_point(|key| id_of(key) < Some(id))..]
            .iter()
            .take_while(|key| id_of(key) == Some(id));
        let added =
            self.added.iter().filter(|added| added.scene.obstacles()[0].id() == Some(id)).map(|added| added.key);
        in_base.copied().filter(|key| !self.removed.contains(key)).chain(added).collect()
    }

    /// The key of the obstacle at this place of [`Roster::scene`], if there is one.
    pub(crate) fn key_at(&self, index: usize) -> Option<Key> {
        if let Some(later) = index.checked_sub(self.len() - self.added.len()) {
            return self.added.get(later).map(|added| added.key);
        }
        let mut removed = self.removed.clone();
        removed.sort_unstable();
        Some(removed.into_iter().fold(Key(index as u32), |key, gone| Key(key.0 + u32::from(gone <= key))))
    }

    /// The obstacle of a key that it has, and its place in [`Roster::scene`].
    fn find(&self, key: Key) -> (&Obstacle, usize) {
        match self.added.binary_search_by_key(&key, |added| added.key) {
            Ok(place) => (&self.added[place].scene.obstacles()[0], self.len() - self.added.len() + place),
            Err(_) => {
                let gone_before = self.removed.iter().filter(|&&gone| gone < key).count();
                (&self.base.obstacles()[key.0 as usize], key.0 as usize - gone_before)
            }
        }
    }

    pub(crate) fn obstacle(&self, key: Key) -> &Obstacle {
        self.find(key).0
    }

    pub(crate) fn name(&self, key: Key) -> ObstacleName {
        let (obstacle, index) = self.find(key);
        obstacle.name(index)
    }

    /// The obstacles of the base that were not removed, and then those that were added.
    pub(crate) fn obstacles(&self) -> impl Iterator<Item = &Obstacle> {
        let mut removed = self.removed.clone();
        removed.sort_unstable();
        let kept =
            (0..).map(Key).zip(self.base.obstacles()).filter(move |(key, _)| removed.binary_search(key).is_err());
        kept.map(|(_, obstacle)| obstacle).chain(self.added.iter().map(|added| &added.scene.obstacles()[0]))
    }

    /// The scene as it now is. Costs O(n).
    pub(crate) fn scene(&self) -> Scene {
        self.base.without_obstacles().with_obstacles(self.obstacles().cloned())
    }
}
