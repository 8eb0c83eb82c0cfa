//! Drives the built `semi-ls` from outside, for the tests and the benchmarks. Any failure panics.

mod client;
mod folder;

use std::path::{Path, PathBuf};

pub use client::{Client, position, uri};
pub use folder::{Folder, Output};

/// `SEMI_LS_BIN`, or else the binary that cargo built along with the running test.
pub fn binary() -> PathBuf {
    let beside = || std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join("semi-ls");
    let path = std::env::var_os("SEMI_LS_BIN")
        .map_or_else(|| beside().with_extension(std::env::consts::EXE_EXTENSION), PathBuf::from);
    assert!(
        path.exists(),
        "{} is missing; run `cargo test` from the workspace's root",
        path.display()
    );
    path
}

/// A path in the folder that `SEMI_LS_DATA` names. A test that calls this is marked
/// `#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]`.
pub fn data(path: &str) -> PathBuf {
    let root = std::env::var_os("SEMI_LS_DATA").expect("SEMI_LS_DATA is not set");
    let path = Path::new(&root).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The most memory that a running process has had, in bytes. Only Linux tells.
pub fn peak_memory(process: u32) -> Option<u64> {
    memory(process, "VmHWM:")
}

/// The heap and stacks that a running process has now, in bytes. Only Linux tells. The program's own
/// code is left out, since more of it is paged in whenever a feature is first used.
pub fn current_memory(process: u32) -> Option<u64> {
    memory(process, "RssAnon:")
}

fn memory(process: u32, field: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? * 1024)
}
