//! Reads files and walks folders.

use std::{
    fs::File,
    hash::BuildHasher,
    io::{self, BufReader, Read},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use base::paths::normalize;
use ignore::WalkBuilder;

use crate::encoding::{Decoder, Legacy};

/// The largest file that is read because another file names it, or a scan finds it.
const MAX_SIZE: u64 = 32 << 20;
const MAX_BUFFER: u64 = 16 << 10;
pub(crate) const VERSION_CONTROL_FOLDERS: [&str; 4] = [".git", ".hg", ".svn", ".jj"];

/// What tells one version of a regular file from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub(crate) version: u64,
    pub(crate) size: u64,
}

/// If a read falls short just where the file was known to end, no further one is needed to tell.
struct SizedFile {
    file: File,
    left: u64,
    has_ended: bool,
}

/// `None` if there is no regular file at `path`.
pub(crate) fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    let facts = (metadata.len(), metadata.modified().ok(), metadata.created().ok());
    let version = foldhash::quality::FixedState::default().hash_one(facts);
    Some(Stamp { version, size: metadata.len() })
}

/// Opens a regular file that had `size` bytes a moment ago. A small one then takes a single read.
pub fn open(path: &Path, size: u64) -> io::Result<impl Read + use<>> {
    let file = SizedFile { file: File::open(path)?, left: size, has_ended: false };
    Ok(BufReader::with_capacity(size.min(MAX_BUFFER) as usize + 1, file))
}

impl Read for SizedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        self.has_ended = count < buffer.len() && count as u64 == self.left;
        self.left = self.left.wrapping_sub(count as u64);
        Ok(count)
    }
}

/// The text of a regular file, as UTF-8.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    // Opening a FIFO would block.
    if !metadata.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    if metadata.len() > MAX_SIZE {
        return Err(io::Error::other(format!("the file is over {} MB", MAX_SIZE >> 20)));
    }
    let mut text = Vec::with_capacity(metadata.len() as usize + 1);
    Decoder::new(open(path, metadata.len())?.take(MAX_SIZE), Legacy::Keep)?
        .read_to_end(&mut text)?;
    Ok(text)
}

/// `path` from the root and [normalized](normalize). Links are not followed.
pub fn absolute(path: &Path) -> PathBuf {
    static WORKING_FOLDER: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    normalize(&WORKING_FOLDER.join(path))
}

/// Honours `.gitignore`, enters dot folders other than those of version control, and follows no
/// link to a folder.
pub fn walker(folder: &Path) -> WalkBuilder {
    // In a repository, no `.gitignore` above its root applies.
    let is_in_repository = absolute(folder).ancestors().any(|above| above.join(".git").exists());
    let mut builder = WalkBuilder::new(folder);
    builder
        .hidden(false)
        .ignore(false)
        .git_global(false)
        .require_git(is_in_repository)
        .parents(is_in_repository)
        .filter_entry(|entry| {
            !VERSION_CONTROL_FOLDERS.iter().any(|name| entry.file_name() == *name)
        });
    builder
}

/// The files at any depth below `folder` that are not ignored, sorted.
pub(crate) fn list(folder: &Path) -> Vec<PathBuf> {
    let entries = walker(folder).build().flatten();
    let files = entries.filter(|entry| entry.file_type().is_some_and(|kind| !kind.is_dir()));
    let mut paths: Vec<_> = files.map(ignore::DirEntry::into_path).collect();
    paths.sort();
    paths
}

/// See [`base::files::FileSystem::names_in`].
pub(crate) fn names_in(folder: &Path) -> Vec<String> {
    const MAX_NAMES: usize = 2000;
    let name = |entry: std::fs::DirEntry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.take(MAX_NAMES).filter_map(name).collect();
    names.sort();
    names
}
