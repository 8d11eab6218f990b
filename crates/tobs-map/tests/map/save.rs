//! Saving a map loses no file, and disturbs no map that is open.

use std::fs::{self, File, Permissions, TryLockError};
use std::io::ErrorKind;
use std::os::unix::fs::{PermissionsExt, symlink};

use tobs_map::{FileError, Map};
use tobs_testkit::{Rng, small};

use crate::by_zones;

fn sample(seed: u64) -> Map {
    by_zones(&small::shutters(&mut Rng::new(seed)))
}

#[test]
fn a_dangling_link_and_a_long_name_get_a_plain_file() {
    let (map, folder) = (sample(0), tempfile::tempdir().unwrap());
    let (link, file) = (folder.path().join("link"), folder.path().join("n".repeat(250)));
    symlink(&file, &link).unwrap();
    map.save(&link).unwrap();
    assert!(link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o111 == 0);
    assert_eq!(fs::read(file).unwrap(), map.as_bytes().unwrap());
}

#[test]
fn a_read_only_file_and_the_name_of_a_folder_are_refused() {
    let (map, folder) = (sample(0), tempfile::tempdir().unwrap());
    let old = folder.path().join("old");
    fs::write(&old, "old").unwrap();
    fs::set_permissions(&old, Permissions::from_mode(0o444)).unwrap();
    assert!(matches!(map.save(&old), Err(FileError::Io(ErrorKind::PermissionDenied, _))));
    assert!(matches!(map.save(folder.path().join("new/")), Err(FileError::Io(ErrorKind::IsADirectory, _))));
    assert_eq!((fs::read(old).unwrap(), fs::read_dir(folder.path()).unwrap().count()), (b"old".to_vec(), 1));
}

#[test]
fn an_open_map_outlasts_a_save_to_its_file() {
    let (first, second, folder) = (sample(0), sample(1), tempfile::tempdir().unwrap());
    let file = folder.path().join("map");
    first.save(&file).unwrap();
    let open = Map::open(&file).unwrap();
    // The lock is what keeps a save that cannot rename from overwriting it.
    assert!(matches!(File::open(&file).unwrap().try_lock(), Err(TryLockError::WouldBlock)));
    second.save(&file).unwrap();
    assert_eq!(open.as_bytes(), first.as_bytes());
    assert_eq!(Map::open(&file).unwrap().as_bytes(), second.as_bytes());
}
