//! Files as people save them: their encodings, their names and their places.

mod encoding;
mod language;
pub(crate) mod uri;
mod watch;

use std::{
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
};

pub(crate) use encoding::{Decoder, Legacy};
use ignore::WalkBuilder;
pub(crate) use language::{LanguageName, detect};
pub(crate) use watch::{Stamp, Watch, stamp};

/// The largest file that is read because another file names it, or a scan finds it.
const MAX_SIZE: u64 = 32 << 20;

/// The text of a regular file, as UTF-8.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a FIFO would block.
    let size = path.metadata().and_then(|metadata| match metadata.len() {
        _ if !metadata.is_file() => Err(io::Error::other("not a regular file")),
        size @ ..=MAX_SIZE => Ok(size),
        _ => Err(io::Error::other(format!("the file is over {} MB", MAX_SIZE >> 20))),
    })?;
    let mut text = Vec::with_capacity(size as usize + 1);
    Decoder::new(File::open(path)?.take(MAX_SIZE), Legacy::Keep)?.read_to_end(&mut text)?;
    Ok(text)
}

/// Without `.` and `..`, so that its ancestors are the folders above it. Links are not followed.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut absolute = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(absolute.pop()),
            _ => absolute.push(component),
        }
    }
    absolute
}

/// The path that `name` means in the file at `from`. `None` if that is no file on disk.
pub(crate) fn beside(from: &Path, name: &str) -> Option<PathBuf> {
    Some(absolute(&from.parent().filter(|folder| folder.is_absolute())?.join(name)))
}

/// Honours `.gitignore`, enters dot folders other than those of version control, and follows no
/// link to a folder.
pub(crate) fn walker(folder: &Path) -> WalkBuilder {
    // In a repository, no `.gitignore` above its root applies.
    let is_in_repository = absolute(folder).ancestors().any(|above| above.join(".git").exists());
    let mut builder = WalkBuilder::new(folder);
    builder
        .hidden(false)
        .ignore(false)
        .git_global(false)
        .require_git(is_in_repository)
        .parents(is_in_repository);
    builder.filter_entry(|entry| {
        ![".git", ".hg", ".svn", ".jj"].iter().any(|name| entry.file_name() == *name)
    });
    builder
}

/// FNV-1a, for names that must be the same in every release.
pub(crate) fn stable_hash(text: &str) -> u128 {
    let step = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul(1 << 88 | 0x13b);
    text.bytes().fold(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d, step)
}
