//! The texts that the benchmarks run on.

pub mod generate;

use std::path::{Path, PathBuf};

use semi_index::Language;

/// A file to measure.
pub struct Sample {
    /// Its name, without folders.
    pub name: String,
    /// Where a peer can read it.
    pub path: PathBuf,
    /// By its extension.
    pub language: Language,
    /// Its content.
    pub text: String,
}

impl Sample {
    /// `None` for a file in no language that is measured.
    pub fn read(path: &Path) -> Option<Sample> {
        let language = match path.extension()?.to_str()? {
            "yaml" | "yml" => Language::Yaml,
            "json" => Language::Json,
            "jsonl" | "ndjson" => Language::JsonLines,
            "csv" => Language::Csv,
            _ => return None,
        };
        let text = std::fs::read_to_string(path)
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Some(Sample {
            name: path.file_name()?.to_str()?.to_owned(),
            path: path.canonicalize().ok()?,
            language,
            text,
        })
    }

    /// The start of a value near the middle, where a letter can be typed with no harm.
    pub fn middle(&self) -> usize {
        let index = semi_index::Index::new(&self.text[..], self.language);
        let nodes = index
            .documents()
            .flat_map(|document| document.descendants())
            .filter(|node| node.start() >= self.text.len() / 2);
        let is_word = |node: &semi_index::Cursor<'_>| {
            let raw = node.raw_value();
            node.kind().is_leaf()
                && raw.len() > 3
                && raw[1..3].iter().all(u8::is_ascii_alphabetic)
                && (self.language.is_yaml() || raw[0] == b'"')
                && !node.is_key()
        };
        nodes.filter(is_word).map(|node| node.start() + 2).next().unwrap_or(self.text.len())
    }
}

/// The files at `paths`; or without any, those of the corpus; or without that, generated ones,
/// which are written to `scratch`.
pub fn samples(paths: &[PathBuf], scratch: &Path) -> Vec<Sample> {
    let list = |folder: &Path| {
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
    };
    let mut paths: Vec<_> = match std::env::var_os("SEMI_LS_DATA") {
        _ if !paths.is_empty() => paths.to_vec(),
        Some(data) => list(&Path::new(&data).join("corpus/files")),
        None => {
            let files = [
                ("manifests.yaml", generate::manifests(4000)),
                ("records.json", generate::one_line_json(20_000)),
                ("notes.csv", generate::quoted_table(5000)),
            ];
            std::fs::create_dir_all(scratch).unwrap();
            files.iter().for_each(|(name, text)| std::fs::write(scratch.join(name), text).unwrap());
            list(scratch)
        }
    };
    paths.sort();
    paths.iter().filter_map(|path| Sample::read(path)).collect()
}
