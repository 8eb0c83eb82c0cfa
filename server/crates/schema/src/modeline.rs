//! Where a file names its own schema: a comment in YAML, and the key `$schema` in JSON.

use std::ops::Range;

use base::Document;
use semi_index::{Cursor, Text};

/// How a modeline starts, in the form that other servers know too.
pub const PREFIX: &str = "# yaml-language-server: $schema=";

/// How much of the text is searched at a time.
const WINDOW: usize = 1 << 20;
const WORD: &str = "$schema";

/// The name of a schema, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stated {
    pub name: String,
    pub range: Range<usize>,
}

/// The modelines of a file, in order.
struct Modelines(Vec<Stated>);

/// The schema that the file names for the document whose root is `root`. A modeline holds until the
/// next one.
pub fn stated_for(file: &Document, root: Cursor<'_>) -> Option<Stated> {
    if file.language().is_json() {
        let (_, value) = root.entries().take(64).find(|(key, _)| key.is_named(WORD))?;
        let name = value.value().filter(|name| !name.is_empty())?.into_owned();
        return Some(Stated { name, range: value.range() });
    }
    let Modelines(all) = &*file.derived(find_all)?;
    all[..all.partition_point(|stated| stated.range.start < root.start())].last().cloned()
}

/// Every place where `file` names a schema.
pub fn all(file: &Document) -> Vec<Stated> {
    if file.language().is_json() {
        let root = file.index.document(0).and_then(Cursor::first_child);
        return root.and_then(|root| stated_for(file, root)).into_iter().collect();
    }
    file.derived(find_all).map(|all| all.0.clone()).unwrap_or_default()
}

/// The root of the first document after a modeline.
pub(crate) fn root_below<'d>(file: &'d Document, stated: &Stated) -> Option<Cursor<'d>> {
    let near = file.index.locate_offset(stated.range.start).map(Cursor::document);
    let documents =
        std::iter::successors(near.or(file.index.document(0)), |document| document.next_sibling());
    let mut roots = documents.filter_map(Cursor::first_child);
    roots.find(|root| root.start() > stated.range.start && !root.range().is_empty())
}

/// The offset in `line` at which the schema's name starts, if the line is a modeline.
pub fn name_start(line: &str) -> Option<usize> {
    let (before, after) = line.split_once(WORD)?;
    let (indent, lead) = before.rsplit_once('#')?;
    let is_own_line = matches!(indent.trim_matches(['#', ' ', '\t', '\u{feff}']), "" | "---");
    let is_modeline =
        is_own_line && matches!(lead.trim(), "yaml-language-server:" | "semi-ls:" | "");
    let name = after.strip_prefix(['=', ':']).filter(|_| is_modeline)?;
    Some(line.len() - name.trim_start_matches(' ').len())
}

fn find_all(file: &Document) -> Option<Modelines> {
    let (text, mut found) = (file.text(), Vec::new());
    for start in (0..text.len()).step_by(WINDOW) {
        let window = text.read(start..text.len().min(start + WINDOW + WORD.len() - 1));
        found.extend(
            memchr::memmem::find_iter(&window, WORD).filter_map(|at| modeline_at(file, start + at)),
        );
    }
    (!found.is_empty()).then_some(Modelines(found))
}

fn modeline_at(file: &Document, word: usize) -> Option<Stated> {
    let text = file.text();
    if !matches!(text.byte(word.checked_sub(1)?), b' ' | b'\t' | b'#' | b':') {
        return None;
    }
    let before = text.line_before(word);
    let line_end = text.line_range(text.line_of(word)).end.min(word + 4096);
    let after = text.string(word..line_end);
    let skipped = name_start(&format!("{before}{after}"))?.checked_sub(before.len())?;
    let name = after[skipped..].split([' ', '\t']).next().filter(|name| !name.is_empty())?;
    // Within a document's value, such a line is about an embedded file, or is commented out with it.
    let node = file.index.locate_offset(word).and_then(|node| node.document().first_child());
    if node.is_some_and(|root| root.start() < word && word < root.range().end) {
        return None;
    }
    Some(Stated { name: name.to_owned(), range: word + skipped..word + skipped + name.len() })
}

/// A quick test. If it fails, `text` has no modeline.
pub fn may_be_in(text: &[u8]) -> bool {
    base::text::contains(text, WORD)
}
