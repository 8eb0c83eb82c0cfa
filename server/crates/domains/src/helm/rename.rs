//! Renames a key of the values, a named template or a variable.

use std::{ops::Range, sync::Arc};

use base::{
    Document, Files,
    domain::Target,
    merge,
    text::clip,
    writing::{FileEdit, Refusal, unquoted},
};
use semi_index::Cursor;

use super::{
    analysis::{Key, Meaning},
    symbols::{Found, Symbol},
    values::{self, Family, ValuePath},
    values_schema,
};

pub(super) fn prepare(found: &Found<'_>, file: &Document) -> Result<Range<usize>, Refusal> {
    match &found.symbol {
        Symbol::Template(name) if found.definitions().is_empty() => {
            Err(Refusal(format!("No file of this chart defines `{}`.", clip(name, 80))))
        }
        Symbol::Value(_) if found.family.is_none() => {
            Err(Refusal("This template is in no chart.".into()))
        }
        Symbol::Value(path) if path.0 == [Key::Named("global".into())] => {
            Err(Refusal("`global` is a name of Helm's own.".into()))
        }
        _ => Ok(unquoted(file, found.range.clone())),
    }
}

pub(super) fn rename(
    files: &Files,
    found: &Found<'_>,
    name: &str,
) -> Result<Vec<FileEdit>, Refusal> {
    let edits = |name: &str| {
        let edit = |Target { path, range, .. }| FileEdit { path, range, text: name.to_owned() };
        found.mentions(|_: &Meaning| true).into_iter().map(edit).collect::<Vec<_>>()
    };
    match (&found.symbol, &found.family) {
        (Symbol::Template(_), _) if name.is_empty() || name.contains(['"', '`', '\\', '\n']) => {
            Err(Refusal(
                "A template's name cannot be empty, or hold a quote or a backslash.".into(),
            ))
        }
        (Symbol::Template(_), _) => Ok(edits(name)),
        (Symbol::Variable(_), _) => {
            Ok(edits(&format!("${}", identifier(name.strip_prefix('$').unwrap_or(name))?)))
        }
        (Symbol::Value(path), Some(family)) => {
            let mut renamed = path.clone();
            renamed.0.pop();
            renamed.0.push(Key::Named(identifier(name)?.to_owned()));
            if renamed != *path && !family.entries(&renamed).is_empty() {
                return Err(Refusal(format!("The values already have a key `{name}` there.")));
            }
            Ok([edits(name), key_edits(files, family, path, name)].concat())
        }
        (Symbol::Value(_), None) => Ok(Vec::new()),
    }
}

/// A template can write only such a name after a dot or a `$`.
pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_numeric())
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn identifier(name: &str) -> Result<&str, Refusal> {
    let refusal =
        || Refusal("A template can refer only to a name of letters, digits and `_`.".into());
    Some(name).filter(|name| is_identifier(name)).ok_or_else(refusal)
}

/// The edits to each chart's files of values, and to its schema.
fn key_edits(files: &Files, family: &Family, path: &ValuePath, name: &str) -> Vec<FileEdit> {
    let mut edits = Vec::new();
    for member in &family.0 {
        let Some(keys) = member.local(path) else { continue };
        let in_folder = |folder: std::path::PathBuf| {
            files.names_in(&folder).into_iter().map(move |name| folder.join(name))
        };
        let paths = in_folder(member.folder.clone()).chain(in_folder(member.folder.join("ci")));
        for file in paths
            .filter(|path| values_schema::may_hold_values(path))
            .filter_map(|path| files.document(&path))
        {
            let entries = values::entries(&file, keys).into_iter();
            edits.extend(
                entries.filter_map(|entry| FileEdit::respell(&file, entry.key.start(), name)),
            );
        }
        if let Some(schema) = files.document(&member.folder.join(values_schema::FILE_NAME)) {
            let edit = |node: Cursor<'_>| FileEdit {
                path: Arc::clone(&schema.path),
                range: unquoted(&schema, node.content_range()),
                text: name.to_owned(),
            };
            edits.extend(in_schema(&schema, keys).unwrap_or_default().into_iter().map(edit));
        }
    }
    edits
}

/// The key under `properties`, and the item of `required`, that name the last of `keys`.
fn in_schema<'a>(schema: &'a Document, keys: &[Key]) -> Option<Vec<Cursor<'a>>> {
    let (Key::Named(last), above) = keys.split_last()? else { return None };
    let parent =
        above.iter().try_fold(schema.index.document(0)?.first_child()?, |node, key| match key {
            Key::Named(name) => merge::field(merge::field(node, "properties")?, name),
            Key::Each => merge::field(node, "items").or(merge::field(node, "additionalProperties")),
        })?;
    let mut found = merge::select(parent, "required[]");
    found.retain(|item| item.key_text() == *last);
    found.extend(
        merge::field(parent, "properties")
            .and_then(|all| merge::entry(all, last))
            .map(|(key, _)| key),
    );
    Some(found)
}
