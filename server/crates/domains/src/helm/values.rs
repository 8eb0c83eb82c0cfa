//! The defaults in `values.yaml` that a path below `.Values` leads to.
//!
//! A chart and its subcharts share one tree of values: a subchart's are under its name in its
//! parent's, and `global` is the same for all. A [`ValuePath`] counts from the top of that tree.

use std::path::{Path, PathBuf};

use base::{Document, Files, merge};
use semi_index::{Cursor, Step};

use super::{analysis::Key, chart};

pub(super) const FILE_NAME: &str = "values.yaml";
/// How many items of a list are looked into.
const MAX_ITEMS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ValuePath(pub(super) Vec<Key>);

/// The charts that are installed together.
pub(super) struct Family(pub(super) Vec<Member>);

pub(super) struct Member {
    pub(super) folder: PathBuf,
    /// Where its values are among those of the outermost chart.
    prefix: Vec<Key>,
    values: Option<Document>,
}

/// A key of a `values.yaml`.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) file: &'a Document,
    pub(super) key: Cursor<'a>,
    pub(super) value: Cursor<'a>,
}

impl Family {
    /// The family of `own`, which comes first.
    pub(super) fn of(files: &Files, own: &Path) -> Family {
        let member = |folder: PathBuf| {
            let line = std::iter::successors(Some(&*folder), |chart| chart::parent(files, chart));
            let mut prefix: Vec<_> = line
                .map_while(|chart| chart::key_in_parent(files, chart))
                .map(Key::Named)
                .collect();
            prefix.reverse();
            Member { values: files.document(&folder.join(FILE_NAME)), folder, prefix }
        };
        let mut charts = chart::family(files, chart::top(files, own));
        charts.retain(|chart| chart != own);
        Family(std::iter::once(own.to_owned()).chain(charts).map(member).collect())
    }

    /// The chart that the family was asked for.
    pub(super) fn own(&self) -> &Member {
        &self.0[0]
    }

    /// Each default that is given for `path`, the own chart's first.
    pub(super) fn entries(&self, path: &ValuePath) -> Vec<Entry<'_>> {
        self.0
            .iter()
            .filter_map(|member| Some(entries(member.values.as_ref()?, member.local(path)?)))
            .flatten()
            .collect()
    }

    /// The keys that the defaults have below `path`, each once.
    pub(super) fn children(&self, path: &ValuePath) -> Vec<Entry<'_>> {
        let mut found: Vec<Entry<'_>> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for member in &self.0 {
            let (Some(file), Some(keys)) = (&member.values, member.local(path)) else { continue };
            let all = nodes(file, keys)
                .into_iter()
                .flat_map(|(_, node)| merge::entries(node, merge::resolved));
            found.extend(
                all.filter(|(key, _)| seen.insert(key.key_text())).map(|(key, value)| Entry {
                    file,
                    key,
                    value,
                }),
            );
        }
        found
    }
}

impl Member {
    /// The path of what this chart's templates call `.Values` and then `keys`.
    pub(super) fn path(&self, keys: &[Key]) -> ValuePath {
        ValuePath(if is_global(keys) { keys.to_vec() } else { [&self.prefix, keys].concat() })
    }

    /// The keys of `path` in this chart's own values, if it is among them.
    pub(super) fn local<'a>(&self, path: &'a ValuePath) -> Option<&'a [Key]> {
        if is_global(&path.0) { Some(&path.0) } else { path.0.strip_prefix(&self.prefix[..]) }
    }
}

/// The entries at `keys` in a file of values.
pub(super) fn entries<'a>(file: &'a Document, keys: &[Key]) -> Vec<Entry<'a>> {
    nodes(file, keys)
        .into_iter()
        .filter_map(|(key, value)| Some(Entry { file, key: key?, value }))
        .collect()
}

/// The keys that lead to `key` in its file.
pub(super) fn keys_of(key: Cursor<'_>) -> Vec<Key> {
    let key_of =
        |step: &Step| if let Step::Key(name) = step { Key::Named(name.clone()) } else { Key::Each };
    key.path().steps().iter().map(key_of).collect()
}

/// The values at `keys`, each with its own key if it has one.
fn nodes<'a>(file: &'a Document, keys: &[Key]) -> Vec<(Option<Cursor<'a>>, Cursor<'a>)> {
    let root = file.index.document(0).and_then(Cursor::first_child);
    let mut nodes: Vec<_> = root.map(|root| (None, root)).into_iter().collect();
    for key in keys {
        let children = |(_, node): (_, Cursor<'a>)| -> Vec<_> {
            match key {
                Key::Named(name) => merge::entry(node, name)
                    .map(|(key, value)| (Some(key), value))
                    .into_iter()
                    .collect(),
                Key::Each if node.kind().is_sequence() => node
                    .children()
                    .take(MAX_ITEMS)
                    .map(|item| (None, merge::resolved(item)))
                    .collect(),
                Key::Each => merge::entries(node, merge::resolved)
                    .into_iter()
                    .take(MAX_ITEMS)
                    .map(|(_, value)| (None, merge::resolved(value)))
                    .collect(),
            }
        };
        nodes = nodes.into_iter().flat_map(children).take(MAX_ITEMS).collect();
    }
    nodes
}

fn is_global(keys: &[Key]) -> bool {
    matches!(keys.first(), Some(Key::Named(name)) if name == "global")
}

impl Entry<'_> {
    /// The comment lines right above the key, and the one after its value, without their `#`.
    pub(super) fn comment(&self) -> Option<String> {
        const MAX_LINES: usize = 30;
        let text = self.file.text();
        let own = text.line_of(self.key.start());
        let comment = |line: usize| {
            let line = text.string(text.line_range(line));
            Some(line.trim_start().strip_prefix('#')?.trim_start_matches('#').trim().to_owned())
        };
        let mut lines: Vec<_> = (0..own).rev().take(MAX_LINES).map_while(comment).collect();
        lines.reverse();
        let end = text.line_range(own).end;
        let value_end = self.value.range().end;
        let rest =
            text.string(if value_end <= end { value_end..end } else { self.key.range().end..end });
        lines.extend(rest.split_once(" #").map(|(_, comment)| comment.trim().to_owned()));
        // `-- ` starts a description for helm-docs.
        let lines = lines
            .iter()
            .map(|line| line.strip_prefix("-- ").unwrap_or(line))
            .filter(|line| !line.is_empty());
        Some(lines.collect::<Vec<_>>().join("\n")).filter(|comment| !comment.is_empty())
    }
}
