//! Completion of `$ref`, links to its files, and renaming what it leads to.

use std::{ops::Range, path::Path, sync::Arc};

use base::{
    Document, Files, merge, paths,
    writing::{FileEdit, FileLink, Proposal, Refusal, path_proposals, unquoted},
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use semi_index::Cursor;

use super::{OutgoingPointers, Pointer, all_in, definitions, resolve};

/// The mappings whose entries are there to be referred to, as paths for [`merge::select`].
const SHELVES: [&str; 2] = [
    "definitions|$defs|parameters|responses",
    "components.schemas|responses|parameters|examples|requestBodies|headers|links|callbacks|pathItems|messages",
];
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'{').add(b'}');
const MAX_TARGETS: usize = 5000;

pub(super) fn links(files: &Files, file: &Document) -> Vec<FileLink> {
    let Some(outgoing) = file.summary::<OutgoingPointers>() else { return Vec::new() };
    let link = |pointer: &Pointer| {
        let path = pointer.file.as_deref().filter(|path| files.is_file(path))?;
        Some(FileLink { range: pointer.range.clone(), path: path.into() })
    };
    outgoing.0.iter().filter_map(link).collect()
}

pub(super) fn proposals(
    files: &Files,
    file: &Document,
    word: Cursor<'_>,
    typed: &str,
) -> Vec<Proposal> {
    if !word.previous_sibling().is_some_and(|key| key.is_key() && key.is_named("$ref")) {
        return Vec::new();
    }
    let (name, _) = typed.split_once('#').unwrap_or_default();
    if !name.is_empty() {
        let other = paths::beside(&file.path, name).and_then(|path| files.document(&path));
        return other
            .as_ref()
            .and_then(|other| other.index.document(0))
            .map(|scope| targets(name, scope))
            .unwrap_or_default();
    }
    let mut found = targets("", word.document());
    if !typed.starts_with('#') {
        found.extend(path_proposals(files, file, typed, |name| {
            [".json", ".yaml", ".yml"].iter().any(|end| name.ends_with(end))
        }));
    }
    found
}

fn targets(file_name: &str, scope: Cursor<'_>) -> Vec<Proposal> {
    let Some(root) = scope.first_child() else { return Vec::new() };
    let mut shelves: Vec<_> = SHELVES.iter().flat_map(|path| merge::select(root, path)).collect();
    if shelves.is_empty() && !file_name.is_empty() {
        shelves.push(root);
    }
    let target = |(_, value): (Cursor<'_>, Cursor<'_>)| {
        let about = merge::text(value, "title|description")
            .and_then(|(_, text)| Some(text.lines().next()?.to_owned()));
        Proposal::name(
            &format!("{file_name}#{}", utf8_percent_encode(&value.path().pointer(), ESCAPED)),
            about,
        )
    };
    shelves.into_iter().flat_map(Cursor::entries).take(MAX_TARGETS).map(target).collect()
}

pub(super) fn prepare_rename(
    files: &Files,
    file: &Document,
    offset: usize,
) -> Option<Result<Range<usize>, Refusal>> {
    let here = file.index.locate_offset(offset).filter(|node| node.kind().is_leaf())?;
    let range = unquoted(file, here.content_range());
    let (holder, key) = subject(files, file, offset)?;
    if holder.path == file.path && here.start() == key {
        return Some(Ok(range));
    }
    Some(Ok(range.start + file.text().string(range.clone()).rfind('/')? + 1..range.end))
}

pub(super) fn rename(
    files: &Files,
    file: &Document,
    offset: usize,
    new_name: &str,
) -> Result<Vec<FileEdit>, Refusal> {
    let Some((holder, start)) = subject(files, file, offset) else { return Ok(Vec::new()) };
    let Some(key) = holder.index.locate_offset(start) else { return Ok(Vec::new()) };
    if new_name.is_empty() || key.parent().is_some_and(|parent| parent.get(new_name).is_some()) {
        return Err(Refusal("that name is empty or taken".to_owned()));
    }
    let depth = key.path().steps().len();
    let segment =
        utf8_percent_encode(&new_name.replace('~', "~0").replace('/', "~1"), ESCAPED).to_string();
    let mut edits = Vec::from_iter(FileEdit::respell(&holder, start, new_name));
    for (path, start) in pointers_through(files, &holder, key) {
        let Some(user) =
            (if path == holder.path { Some(holder.clone()) } else { files.document(&path) })
        else {
            continue;
        };
        let Some(written) = user.index.locate_offset(start).and_then(Cursor::value) else {
            continue;
        };
        let (name, fragment) = written.split_once('#').unwrap_or_default();
        let segments = fragment
            .split('/')
            .enumerate()
            .map(|(position, old)| if position == depth { &segment } else { old });
        edits.extend(FileEdit::respell(
            &user,
            start,
            &format!("{name}#{}", segments.collect::<Vec<_>>().join("/")),
        ));
    }
    Ok(edits)
}

/// The file and the offset of the key that is at `offset`, or that the `$ref` there leads to. `None`
/// if no `$ref` leads to that key.
fn subject(files: &Files, file: &Document, offset: usize) -> Option<(Document, usize)> {
    let here = file.index.locate_offset(offset)?;
    let (holder, start) = if here.is_key() {
        (file.clone(), here.start())
    } else {
        let target = definitions(files, file, offset)?.pop()?;
        (
            if target.path == file.path { file.clone() } else { files.document(&target.path)? },
            target.range.start,
        )
    };
    let key = holder.index.locate_offset(start).filter(|key| key.is_key())?;
    let is_on_shelf = key.document().first_child().is_some_and(|root| {
        SHELVES.iter().any(|path| {
            merge::select(root, path).into_iter().any(|shelf| key.parent() == Some(shelf))
        })
    });
    let is_used = !pointers_through(files, &holder, key).is_empty();
    (is_used
        && (is_on_shelf || !here.is_key() || super::references(files, &holder, start).is_some()))
    .then_some((holder, start))
}

/// The place of each `$ref` that leads to the value of `key`, or into it.
fn pointers_through(files: &Files, holder: &Document, key: Cursor<'_>) -> Vec<(Arc<Path>, usize)> {
    let own = key.path().pointer();
    let passes = |pointer: &Pointer| {
        pointer
            .fragment
            .strip_prefix(&own)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            && resolve(key.document(), &own).is_some()
    };
    let local =
        all_in(holder, key.document()).filter(|pointer| pointer.file.is_none() && passes(pointer));
    let mut found: Vec<_> =
        local.map(|pointer| (Arc::clone(&holder.path), pointer.range.start)).collect();
    files.each_summary(|path, OutgoingPointers(pointers)| {
        let inbound = pointers
            .iter()
            .filter(|pointer| pointer.file.as_deref() == Some(&holder.path) && passes(pointer));
        found.extend(inbound.map(|pointer| (Arc::clone(path), pointer.range.start)));
    });
    found
}
