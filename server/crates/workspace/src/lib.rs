//! Everything that touches the disk or the network: configuration, language detection, the scan of a
//! workspace, and downloads. The other crates reach it through [`base::Files`].

pub mod config;
pub mod disk;
mod download;
pub mod encoding;
pub mod formatting;
pub mod language;
mod read_ahead;
mod repository;
pub mod scan;
mod summaries;
pub mod text_file;
mod view;
mod watch;
pub mod yamllint;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Document, Files, Format};
use config::{Config, ConfigError, Configs};
use download::Downloader;
pub use download::Network;
use summaries::Summaries;
pub use view::View;

/// What is known of the files around the documents. One lives as long as the program.
#[derive(Default)]
pub struct Workspace {
    configs: Configs,
    format_configs: formatting::Folders,
    summaries: Summaries,
    downloader: Downloader,
}

impl Workspace {
    /// The configuration that applies to the file or folder at `path`.
    pub fn config(&self, files: &Files, path: &Path) -> Result<Arc<Config>, ConfigError> {
        self.configs.for_file(files, path)
    }

    /// Makes the workspace, in place of a [scan](scan::Scanner), of `inputs` and the rest of their
    /// repositories. `named` has the absolute paths that `inputs` were found at or below. The files are
    /// read for a kind of summary only when a feature first asks for that kind.
    pub fn set_inputs(&self, named: Vec<PathBuf>, inputs: Vec<(Arc<Path>, Format)>) {
        self.summaries.set_inputs(named, inputs);
    }

    /// One of those inputs, if it has been read already.
    pub fn take_input(&self, path: &Path, format: &Format) -> Option<Document> {
        self.summaries.read_ahead.take(path, format)
    }
}
