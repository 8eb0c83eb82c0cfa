//! GitLab's `!reference [job, key]`, within a file and the local files that it includes.

mod writing;

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use base::{
    Document, Files,
    domain::{Domain, Target},
    merge,
    paths::{folders_above, normalize},
    writing::{FileEdit, FileLink, Proposal, Refusal},
};
use globset::GlobBuilder;
use semi_index::Cursor;

const PIPELINE: &str = ".gitlab-ci.yml";
/// Where a pipeline names local files, as paths for [`merge::select`].
const INCLUDES: [&str; 4] = ["include", "include[]", "include.local", "include[].local"];
const MAX_FILES: usize = 150;

pub(crate) struct GitLab;

impl Domain for GitLab {
    fn name(&self) -> &'static str {
        "GitLab CI"
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        definitions(files, file, offset)
    }

    fn references(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        references(files, file, offset)
    }

    fn prepare_rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
    ) -> Option<Result<Range<usize>, Refusal>> {
        writing::prepare_rename(files, file, offset)
    }

    fn rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
        new_name: &str,
    ) -> Result<Vec<FileEdit>, Refusal> {
        writing::rename(files, file, offset, new_name)
    }

    fn file_links(&self, files: &Files, file: &Document) -> Vec<FileLink> {
        writing::links(files, file)
    }

    fn proposals(
        &self,
        files: &Files,
        file: &Document,
        word: Cursor<'_>,
        _: &str,
    ) -> Vec<Proposal> {
        writing::proposals(files, file, word)
    }
}

fn definitions(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    let here = document.index.locate_offset(offset)?;
    let list = std::iter::once(here).chain(here.parent()).find(|&node| is_reference(node))?;
    let count = if list == here { usize::MAX } else { here.position() + 1 };
    let find = |file: &Document| {
        let mut keys = list.children().take(count).map(Cursor::key_text);
        let root = file.index.documents().last()?.first_child()?;
        let (key, _) = keys.try_fold((root, root), |(_, node), name| merge::entry(node, &name))?;
        Some(Target::new(file, key.range(), key.path().to_string()))
    };
    Some(pipeline(files, document).iter().filter_map(find).collect())
}

fn references(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    let key = document
        .index
        .locate_offset(offset)
        .filter(|key| key.is_key() && document.language().is_yaml())?;
    let pointer = key.path().pointer();
    let mut found = Vec::new();
    for file in pipeline(files, document) {
        for list in
            file.index.documents().flat_map(Cursor::descendants).filter(|&node| is_reference(node))
        {
            let mut written = String::new();
            let last = list.children().find(|name| {
                written += &format!("/{}", name.key_text().replace('~', "~0").replace('/', "~1"));
                written == pointer
            });
            found.extend(last.map(|name| Target::new(&file, name.range(), String::new())));
        }
    }
    Some(found).filter(|found| !found.is_empty())
}

fn is_reference(node: Cursor<'_>) -> bool {
    node.tag().as_deref() == Some("!reference")
}

/// The document, its project's pipeline, and what those include.
fn pipeline(files: &Files, document: &Document) -> Vec<Document> {
    let project =
        folders_above(&document.path).find(|folder| files.is_file(&folder.join(PIPELINE)));
    let mut found = vec![document.clone()];
    let mut names = vec![PIPELINE.to_owned()];
    let mut read = 0;
    while let Some(project) = project.filter(|_| read < found.len().min(MAX_FILES)) {
        for root in found[read].index.documents().filter_map(Cursor::first_child) {
            let includes = INCLUDES.into_iter().flat_map(|path| merge::select(root, path));
            names.extend(
                includes.filter_map(|name| Some(name.value()?.trim_start_matches('/').to_owned())),
            );
        }
        for path in names.drain(..).flat_map(|name| included(files, project, &name)) {
            if found.iter().all(|known| *known.path != path) {
                found.extend(files.document(&path));
            }
        }
        read += 1;
    }
    found
}

/// The files that `name` stands for. It may have wildcards, and `**` also matches part of a name.
fn included(files: &Files, project: &Path, name: &str) -> Vec<PathBuf> {
    let Some(star) = name.find('*') else { return vec![normalize(&project.join(name))] };
    let glob = GlobBuilder::new(name).literal_separator(!name.contains("**")).build();
    let Ok(glob) = glob.map(|glob| glob.compile_matcher()) else { return Vec::new() };
    let folder = project.join(name[..star].rsplit_once('/').map_or("", |(folder, _)| folder));

    let is_included =
        |path: &PathBuf| path.strip_prefix(project).is_ok_and(|path| glob.is_match(path));
    files.list(&folder).into_iter().filter(is_included).take(MAX_FILES).collect()
}
