//! Completion within an action, whether or not it is closed yet.

use std::ops::Range;

use base::{
    Document, Files,
    text::clip,
    writing::{Completion, CompletionKind},
};
use semi_index::{ActionRole, Cursor};
use templates::{Action, Template, go::Keyword};

use super::{
    analysis::{self, Analysis, Key, Meaning, Mention, below_values, go_template},
    chart, functions, objects,
    rename::is_identifier,
    values::Family,
};

/// `None` if `offset` is in no action.
pub(super) fn completions(
    files: &Files,
    file: &Document,
    offset: usize,
) -> Option<Vec<Completion>> {
    let (template, analysis) = (go_template(file)?, Analysis::of(file)?);
    let action = action_at(&template, offset)?;
    let text = file.text();
    let before = text.string(action.range.start + 2..offset);
    let is_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let word = text.skip_back(offset, is_name)..text.skip(offset, is_name);
    let mention = analysis.at(offset);
    Some(match (mention, text.byte(word.start - 1)) {
        _ if action.role == ActionRole::Silent && before.contains("/*") => Vec::new(),
        (Some(Mention { range, meaning: Meaning::Include(_) }), _) => {
            named_templates(files, file, name_range(file, range, offset))
        }
        (Some(Mention { range, meaning: Meaning::Key(path) }), _) => {
            let is_quoted = text.byte(range.start - 1) != b'.';
            let range = if is_quoted { name_range(file, range, offset) } else { range.clone() };
            keys(files, file, &path[..path.len() - 1], range, is_quoted)
        }
        (_, b'.') => Vec::new(),
        _ if before.matches('"').count() % 2 == 1 => Vec::new(),
        (_, b'$') => variables(file, word.start - 1..word.end),
        _ => {
            let lead = text.string(action.range.start + 2..word.start);
            words(word, matches!(lead.trim_matches(['-', ' ']), "" | "else"))
        }
    })
}

/// The action whose code a cursor at `offset` is in.
fn action_at(template: &Template, offset: usize) -> Option<&Action> {
    let started = template.actions.partition_point(|action| action.range.start + 2 <= offset);
    let action = &template.actions[started.checked_sub(1)?];
    let closer = if template.code(action).ends_with("}}") { 2 } else { 0 };
    (offset + closer <= action.range.end).then_some(action)
}

/// The text of the string at `range`. If it is not closed, that is only what has been typed.
fn name_range(file: &Document, range: &Range<usize>, offset: usize) -> Range<usize> {
    let is_closed = file.text().byte(range.end) == file.text().byte(range.start - 1);
    let has_blank = file.text().string(offset..range.end).contains(char::is_whitespace);
    range.start..if is_closed && !has_blank { range.end } else { offset }
}

fn keys(
    files: &Files,
    file: &Document,
    parent: &[Key],
    range: Range<usize>,
    is_quoted: bool,
) -> Vec<Completion> {
    let Some(keys) = below_values(parent) else {
        let field = |(name, description): (&str, &str)| Completion {
            documentation: Some(description.to_owned()),
            ..Completion::word(name, CompletionKind::Key, range.clone())
        };
        return objects::fields(parent).map(field).collect();
    };
    let Some(family) = chart::enclosing(files, &file.path).map(|chart| Family::of(files, chart))
    else {
        return Vec::new();
    };
    let mut entries = family.children(&family.own().path(keys));
    if keys.is_empty() && !entries.iter().any(|entry| entry.key.key_text() == "global") {
        // A subchart sees the globals of its parents.
        entries.extend(family.entries(&family.own().path(&[Key::Named("global".into())])).first());
    }
    entries.retain(|entry| is_quoted || is_identifier(&entry.key.key_text()));
    let completion = |entry: &super::values::Entry<'_>| Completion {
        detail: Some(summary(entry.value)),
        documentation: entry.comment(),
        ..Completion::word(&entry.key.key_text(), CompletionKind::Key, range.clone())
    };
    entries.iter().map(completion).collect()
}

fn summary(value: Cursor<'_>) -> String {
    match value.value() {
        Some(text) => clip(&text, 40).into_owned(),
        None if value.kind().is_mapping() => "mapping".to_owned(),
        None => "list".to_owned(),
    }
}

fn named_templates(files: &Files, file: &Document, range: Range<usize>) -> Vec<Completion> {
    let charts =
        chart::enclosing(files, &file.path).map(|own| chart::family(files, chart::top(files, own)));
    let templates = charts.iter().flatten().flat_map(|chart| chart::templates(files, chart, file));
    let mut completions = Vec::new();
    for holder in templates.chain(charts.is_none().then(|| file.clone())) {
        for named in go_template(&holder).iter().flat_map(|template| template.named_templates()) {
            completions.push(Completion {
                detail: holder.path.file_name().map(|name| name.to_string_lossy().into_owned()),
                documentation: super::hover::comment_above(&holder, named.range.start),
                ..Completion::word(
                    &holder.text().string(named.name),
                    CompletionKind::Reference,
                    range.clone(),
                )
            });
        }
    }
    completions
}

fn variables(file: &Document, range: Range<usize>) -> Vec<Completion> {
    let mut seen = std::collections::HashSet::new();
    let visible = analysis::variables_at(file, range.start).into_iter().rev();
    let completion = |variable: analysis::Variable| Completion {
        detail: variable.value.as_deref().map(analysis::written),
        ..Completion::word(&variable.name, CompletionKind::Variable, range.clone())
    };
    visible.filter(|variable| seen.insert(variable.name.clone())).map(completion).collect()
}

/// The functions; and the keywords too, at the start of an action.
fn words(range: Range<usize>, is_first: bool) -> Vec<Completion> {
    let keywords = Keyword::ALL.iter().map(|&(_, word)| word).chain(["else"]).filter(|_| is_first);
    let keywords =
        keywords.map(|word| Completion::word(word, CompletionKind::Keyword, range.clone()));
    let functions = functions::all().map(|function| Completion {
        detail: Some(function.usage.to_owned()),
        documentation: Some(function.description.to_owned()),
        ..Completion::word(function.name, CompletionKind::Function, range.clone())
    });
    keywords.chain(functions).collect()
}
