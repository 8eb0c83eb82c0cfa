//! The schemas in use at a place: what they say there, why they apply, and how to name another.

use std::sync::Arc;

use base::{
    Document, Files, Fix,
    text::{clip, is_blank},
    uri,
};
use schema::{Choice, Chooser, Schema, Shape, modeline};
use semi_index::{Cursor, Text};
use serde_json::Value;

const MAX_LINES: usize = 40;

/// A schema that has been chosen, as the user is told of it.
#[derive(Debug, PartialEq, Eq)]
pub struct SchemaInUse {
    /// A few words, for a status bar.
    pub title: String,
    /// `None` for a schema that is built in, or written in the settings.
    pub uri: Option<String>,
    /// A sentence that names the schema and says why it applies.
    pub explanation: String,
    /// Why it cannot be loaded.
    pub error: Option<String>,
}

/// The schemas that cover one node, each with the root that it is for.
pub(crate) struct Applied<'d>(Vec<(Arc<Schema>, Cursor<'d>)>);

/// The schemas for the document at `offset`.
pub fn in_use(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &Document,
    offset: usize,
) -> Vec<SchemaInUse> {
    let near = file.index.locate_offset(offset.min(file.text().len().saturating_sub(1)));
    let Some(node) = near.or(file.index.document(0)).filter(|_| file.is_data()) else {
        let is_empty_yaml = file.language().is_yaml() && file.index.document_count() == 0;
        let end = file.text().len();
        return if is_empty_yaml {
            in_use(chooser, files, &file.replaced(end..end, "\n---"), end + 1)
        } else {
            Vec::new()
        };
    };
    choices(chooser, files, file, node)
        .iter()
        .map(|choice| SchemaInUse::new(file, choice))
        .collect()
}

/// The edit that makes `file` name the schema `name` for the document at `offset`.
pub fn name_in_file(file: &Document, offset: usize, name: &str) -> Option<Fix> {
    let text = file.text();
    let near = file
        .index
        .locate_offset(offset.min(text.len().saturating_sub(1)))
        .or(file.index.document(0));
    let root = near.and_then(|node| node.document().first_child());
    let stated =
        root.map_or_else(|| modeline::all(file).pop(), |root| modeline::stated_for(file, root));
    let fix = |range, text| Some(Fix { title: "Name the schema".to_owned(), range, text });
    if file.language().is_json() {
        let name = Value::from(name).to_string();
        if let Some(stated) = stated {
            return fix(stated.range, name);
        }
        let root = root.filter(|root| root.kind().is_mapping())?;
        return match root.first_child().map(Cursor::start) {
            Some(first) if text.starts_line(first) => {
                let margin = text.string(text.skip_back(first, is_blank)..first);
                fix(first..first, format!("\"$schema\": {name},{}{margin}", file.line_break()))
            }
            Some(first) => fix(first..first, format!("\"$schema\": {name}, ")),
            None => fix(root.start() + 1..root.start() + 1, format!("\"$schema\": {name}")),
        };
    }
    let name = name.replace(' ', "%20").replace(char::is_control, "");
    let document_start = root.map_or(0, |root| root.document().start());
    let previous_end = root
        .and_then(|root| root.document().previous_sibling())
        .map_or(0, |before| before.range().end);
    if let Some(stated) = stated.filter(|stated| stated.range.start >= previous_end) {
        return fix(stated.range, name);
    }
    let first = if previous_end == 0 { 0 } else { root.map_or(document_start, Cursor::start) };
    let has_mark = first == 0 && text.string(0..3).starts_with('\u{feff}');
    let at = if has_mark { 3 } else { text.line_range(text.line_of(first)).start };
    fix(at..at, format!("{}{name}{}", modeline::PREFIX, file.line_break()))
        .filter(|_| file.language().is_yaml())
}

impl SchemaInUse {
    fn new(file: &Document, choice: &Choice<'_>) -> SchemaInUse {
        let path = uri::to_path(&choice.name);
        let nearby = path.as_ref().map(|path| {
            let below = file.path.ancestors().find_map(|above| path.strip_prefix(above).ok());
            below.unwrap_or(path).display().to_string()
        });
        let name = nearby.as_ref().unwrap_or(&choice.name);
        let uri = choice.name.contains("://").then(|| choice.name.clone());
        let title = match &uri {
            Some(_) => name.trim_end_matches('/').rsplit(['/', '\\']).next().unwrap_or(name),
            None => name.strip_prefix("of ").unwrap_or(name),
        };
        let doubt =
            if choice.is_guess { " It is a guess, so its findings are warnings." } else { "" };
        SchemaInUse {
            title: clip(title, 60).into_owned(),
            uri,
            explanation: format!(
                "Schema {}, chosen by {}.{doubt}",
                clip(name, 300),
                choice.reason.replace('`', "")
            ),
            error: choice
                .schema
                .as_ref()
                .err()
                .map(|error| clip(&error.to_string(), 400).into_owned()),
        }
    }
}

impl<'d> Applied<'d> {
    pub(crate) fn at(
        chooser: &Chooser<'_>,
        files: &Files,
        file: &'d Document,
        node: Cursor<'d>,
    ) -> Applied<'d> {
        let choices = choices(chooser, files, file, node).into_iter();
        Applied(choices.filter_map(|choice| Some((choice.schema.ok()?, choice.root))).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn shape(&self, node: Cursor<'_>) -> Shape<'_> {
        let path = node.path();
        let shapes = self.0.iter().filter_map(|(schema, root)| {
            Some(Shape::at(schema, *root, path.steps().strip_prefix(root.path().steps())?))
        });
        shapes.fold(Shape::default(), Shape::and)
    }
}

/// The choices for the innermost root at or before `node`.
fn choices<'d>(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &'d Document,
    node: Cursor<'d>,
) -> Vec<Choice<'d>> {
    let mut choices = chooser.choose(files, file, node.document());
    let own =
        choices.iter().rfind(|choice| choice.root.start() <= node.start()).or(choices.first());
    let root = own.map(|choice| choice.root);
    choices.retain(|choice| Some(choice.root) == root);
    choices
}

/// The description, after a warning if the place is deprecated.
pub(crate) fn description(shape: &Shape<'_>) -> Option<String> {
    let warning = shape
        .deprecation()
        .map(|advice| format!("Deprecated. {}", shortened(advice)).trim_end().to_owned());
    let paragraphs: Vec<_> =
        warning.into_iter().chain(shape.description().map(shortened)).collect();
    (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
}

pub(crate) fn shortened(text: &str) -> String {
    text.lines().take(MAX_LINES).map(|line| clip(line.trim(), 2000)).collect::<Vec<_>>().join("\n")
}
