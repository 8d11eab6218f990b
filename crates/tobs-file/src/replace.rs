//! Giving a plain file new content, without a moment in which the old is lost and the new is not there.

use std::fs::{self, File, Metadata, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

/// Writes a draft beside the file at the absolute `path`, and renames it. Where that is not allowed, it overwrites.
pub(crate) fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // The name does not contain that of the file, which may already be as long as a name can be.
    let draft_path = path.with_file_name(format!(".tobs-{:016x}", RandomState::new().hash_one(path)));
    let mut draft = match AtomicWriteFile::open(&draft_path) {
        Ok(draft) => draft,
        Err(error) if old.is_some() && is_forbidden(&error) => {
            let mut content = Vec::new();
            fill(&mut content)?;
            return overwrite(path, Cursor::new(content));
        }
        Err(error) => return Err(error),
    };
    old.iter().for_each(|old| inherit(draft.as_file(), old));
    fill(&mut draft)?;
    let placed = draft.commit().and_then(|()| match fs::rename(&draft_path, path) {
        Err(error) if old.is_some() && is_forbidden(&error) => overwrite(path, File::open(&draft_path)?),
        renamed => renamed,
    });
    // Neither step can undo the outcome: the draft is usually gone, and not every system can sync a folder.
    let _ = fs::remove_file(&draft_path);
    let _ = File::open(path.with_file_name(".")).and_then(|folder| folder.sync_all());
    placed
}

/// Whether the folder is read-only or sticky, or the file is a mount point, as a file handed to a container is.
fn is_forbidden(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy)
}

/// Gives the draft the owner, group and permissions of the old file, as far as the user and the file system may.
fn inherit(draft: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(draft, None, Some(old.gid()));
        let _ = fchown(draft, Some(old.uid()), None);
    }
    let _ = draft.set_permissions(old.permissions());
}

/// Puts `content` into the file itself. What lies past the old end goes first, so a full disk costs nothing.
fn overwrite(path: &Path, mut content: impl Read + Seek) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    // A saved map is used in place, and is locked while it is open.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(io::Error::new(
            ErrorKind::ResourceBusy,
            "it is in use, and its folder lets no file take its place",
        ));
    }
    let (old_length, new_length) = (file.seek(SeekFrom::End(0))?, content.seek(SeekFrom::End(0))?);
    content.seek(SeekFrom::Start(old_length.min(new_length)))?;
    if let Err(error) = io::copy(&mut content, &mut file) {
        return file.set_len(old_length).and(Err(error));
    }
    file.rewind()?;
    content.rewind()?;
    io::copy(&mut content.take(old_length), &mut file)?;
    file.set_len(new_length)?;
    file.sync_all()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overwriting_leaves_just_the_new_content() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for content in ["four", "a longer one", "", "short", "equal", "ab"] {
            overwrite(file.path(), Cursor::new(content)).unwrap();
            assert_eq!(fs::read_to_string(file.path()).unwrap(), content);
        }
    }

    #[test]
    fn a_locked_file_is_not_overwritten() {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(b"old").unwrap();
        file.as_file().lock_shared().unwrap();
        assert_eq!(overwrite(file.path(), Cursor::new("new")).unwrap_err().kind(), ErrorKind::ResourceBusy);
        assert_eq!(fs::read(file.path()).unwrap(), b"old");
    }
}
