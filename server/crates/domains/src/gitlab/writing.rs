//! Completion and renaming of what a `!reference` names, and links to included files.

use std::ops::Range;

use base::{
    Document, Files, merge,
    paths::{folders_above, normalize},
    writing::{FileEdit, FileLink, Proposal, Refusal, unquoted},
};
use semi_index::Cursor;

use super::{INCLUDES, PIPELINE, definitions, is_reference, pipeline, references};

/// Where a job names other jobs, as paths for [`merge::select`].
const JOB_NAMES: [&str; 5] = [
    "extends",
    "extends|needs|dependencies[]",
    "needs[].job",
    "rules[].needs[]",
    "rules[].needs[].job",
];

pub(super) fn links(files: &Files, file: &Document) -> Vec<FileLink> {
    let roots = file.index.documents().take(2).filter_map(Cursor::first_child);
    let link = |name: Cursor<'_>| {
        let project =
            folders_above(&file.path).find(|folder| files.is_file(&folder.join(PIPELINE)))?;
        let path = normalize(&project.join(name.value()?.trim_start_matches('/')));
        files.is_file(&path).then(|| FileLink { range: name.content_range(), path: path.into() })
    };
    roots
        .flat_map(|root| INCLUDES.into_iter().flat_map(move |path| merge::select(root, path)))
        .filter_map(link)
        .collect()
}

pub(super) fn proposals(files: &Files, file: &Document, word: Cursor<'_>) -> Vec<Proposal> {
    let Some(list) = word.parent().filter(|&list| is_reference(list)) else { return Vec::new() };
    let mut found = Vec::new();
    for part in pipeline(files, file) {
        let mut earlier = list.children().take(word.position()).map(Cursor::key_text);
        let mapping = root_of(&part)
            .and_then(|root| earlier.try_fold(root, |node, name| merge::field(node, &name)));
        let keys =
            mapping.map(|mapping| merge::entries(mapping, merge::resolved)).unwrap_or_default();
        found.extend(keys.iter().map(|(key, _)| Proposal::name(&key.key_text(), None)));
    }
    found
}

pub(super) fn prepare_rename(
    files: &Files,
    file: &Document,
    offset: usize,
) -> Option<Result<Range<usize>, Refusal>> {
    let here = file.index.locate_offset(offset).filter(|node| node.kind().is_leaf())?;
    Some(subject(files, file, offset)?.map(|_| unquoted(file, here.content_range())))
}

pub(super) fn rename(
    files: &Files,
    file: &Document,
    offset: usize,
    new_name: &str,
) -> Result<Vec<FileEdit>, Refusal> {
    let Some((holder, start)) = subject(files, file, offset).transpose()? else {
        return Ok(Vec::new());
    };
    let Some(key) = holder.index.locate_offset(start) else { return Ok(Vec::new()) };
    if new_name.is_empty() || key.parent().is_some_and(|parent| parent.get(new_name).is_some()) {
        return Err(Refusal("that name is empty or taken".to_owned()));
    }
    let uses = references(files, &holder, start).unwrap_or_default();
    let mut edits = Vec::from_iter(FileEdit::respell(&holder, start, new_name));
    for part in pipeline(files, &holder) {
        let mut starts: Vec<_> = uses
            .iter()
            .filter(|target| target.path == part.path)
            .map(|target| target.range.start)
            .collect();
        let jobs =
            root_of(&part).filter(|_| key.depth() == 2).into_iter().flat_map(Cursor::entries);
        let names = jobs.flat_map(|(_, job)| {
            JOB_NAMES.into_iter().flat_map(move |path| merge::select(job, path))
        });
        starts.extend(names.filter(|name| name.value() == key.value()).map(Cursor::start));
        edits.extend(
            starts.into_iter().filter_map(|start| FileEdit::respell(&part, start, new_name)),
        );
    }
    Ok(edits)
}

/// The file and the offset of the key that is at `offset`, or that the `!reference` there names.
fn subject(
    files: &Files,
    file: &Document,
    offset: usize,
) -> Option<Result<(Document, usize), Refusal>> {
    match definitions(files, file, offset).as_deref() {
        Some([only]) if only.path == file.path => Some(Ok((file.clone(), only.range.start))),
        Some([only]) => Some(Ok((files.document(&only.path)?, only.range.start))),
        Some([]) => {
            Some(Err(Refusal("this is not defined in the pipeline's local files".to_owned())))
        }
        Some(_) => Some(Err(Refusal("several of the pipeline's files define this".to_owned()))),
        None => {
            references(files, file, offset)?;
            Some(Ok((file.clone(), file.index.locate_offset(offset)?.start())))
        }
    }
}

fn root_of(file: &Document) -> Option<Cursor<'_>> {
    file.index.documents().last()?.first_child()
}
