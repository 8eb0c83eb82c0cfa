//! `$ref` in OpenAPI and JSON Schema, within a file and to relative files.

mod writing;

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use base::{
    Document, Files,
    domain::{Domain, Target},
    files::{Summary, SummaryKind},
    paths::{self, distance},
    text::contains,
    writing::{FileEdit, FileLink, Proposal, Refusal},
};
use percent_encoding::percent_decode_str;
use semi_index::Cursor;

pub(crate) struct OpenApi;

impl Domain for OpenApi {
    fn name(&self) -> &'static str {
        "OpenAPI"
    }

    fn summaries(&self) -> &'static [SummaryKind] {
        const { &[SummaryKind::of::<OutgoingPointers>()] }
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
        typed: &str,
    ) -> Vec<Proposal> {
        writing::proposals(files, file, word, typed)
    }
}

/// A file's `$ref`s to other files.
struct OutgoingPointers(Vec<Pointer>);

impl Summary for OutgoingPointers {
    fn may_be_in(text: &[u8], _: &Path) -> bool {
        contains(text, "$ref")
    }

    fn extract(file: &Document) -> Option<OutgoingPointers> {
        let all = file.index.documents().flat_map(|scope| all_in(file, scope));
        let outgoing: Vec<_> = all.filter(|pointer| pointer.file.is_some()).collect();
        (!outgoing.is_empty()).then_some(OutgoingPointers(outgoing))
    }
}

/// The value of one `$ref`.
#[derive(Debug)]
struct Pointer {
    range: Range<usize>,
    /// `None` for the same file.
    file: Option<PathBuf>,
    /// A JSON Pointer, or the name of an anchor.
    fragment: String,
}

fn definitions(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    let here = document.index.locate_offset(offset)?;
    let key =
        if here.is_key() { here } else { here.previous_sibling().filter(|key| key.is_key())? };
    let pointer = Pointer::of(document, key)?;
    let other = pointer.file.as_deref().map(|file| files.document(file));
    let (holder, scope) = match &other {
        Some(other) => (other.as_ref()?, other.as_ref()?.index.document(0)?),
        None => (document, here.document()),
    };
    let node = resolve(scope, &pointer.fragment)?;
    Some(vec![Target::new(holder, Document::name_range(node), node.path().to_string())])
}

fn references(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    let here = document.index.locate_offset(offset)?;
    let node = if here.is_key() { here.next_sibling()? } else { here };
    let own = node.path().pointer();
    let leads_here = |pointer: &Pointer| match pointer.fragment.starts_with('/')
        || pointer.fragment.is_empty()
    {
        true => pointer.fragment == own,
        false => has_anchor(node, &pointer.fragment),
    };
    let mut found = Vec::new();
    let mut add = |path: &std::sync::Arc<Path>, pointer: &Pointer| {
        found.push((
            distance(&document.path, path),
            Target { path: path.clone(), range: pointer.range.clone(), title: String::new() },
        ));
    };
    all_in(document, node.document())
        .filter(|pointer| pointer.file.is_none() && leads_here(pointer))
        .for_each(|pointer| add(&document.path, &pointer));
    files.each_summary(|path, OutgoingPointers(pointers)| {
        let to_this_file =
            pointers.iter().filter(|pointer| pointer.file.as_deref() == Some(&document.path));
        to_this_file.filter(|pointer| leads_here(pointer)).for_each(|pointer| add(path, pointer));
    });
    Some(Target::ranked(found)).filter(|found| !found.is_empty())
}

fn all_in<'a>(document: &'a Document, scope: Cursor<'a>) -> impl Iterator<Item = Pointer> {
    let text = document.text();
    let may_be_ref =
        |node: &Cursor<'_>| text.byte(node.start()) == b'$' || text.byte(node.start() + 1) == b'$';
    scope.descendants().filter(may_be_ref).filter_map(|key| Pointer::of(document, key))
}

impl Pointer {
    fn of(document: &Document, key: Cursor<'_>) -> Option<Pointer> {
        let value = key.next_sibling().filter(|_| key.value().as_deref() == Some("$ref"))?;
        let text = value.value()?;
        let (file, fragment) = text.split_once('#').unwrap_or((&text, ""));
        let file = match percent_decode_str(file).decode_utf8_lossy() {
            name if name.is_empty() => None,
            name if name.contains(':') => return None,
            name => Some(paths::beside(&document.path, &name)?),
        };
        Some(Pointer {
            range: value.content_range(),
            file,
            fragment: percent_decode_str(fragment).decode_utf8_lossy().into_owned(),
        })
    }
}

fn resolve<'a>(scope: Cursor<'a>, fragment: &str) -> Option<Cursor<'a>> {
    match fragment.starts_with('/') || fragment.is_empty() {
        true => scope.find(fragment),
        false => scope.descendants().find(|&node| has_anchor(node, fragment)),
    }
}

fn has_anchor(node: Cursor<'_>, name: &str) -> bool {
    node.entries().any(|(key, value)| match &*key.key_text() {
        "$anchor" | "$dynamicAnchor" => value.key_text() == name,
        "$id" | "id" => value.value().is_some_and(|id| id.strip_prefix('#') == Some(name)),
        _ => false,
    })
}
