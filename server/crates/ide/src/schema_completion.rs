//! Completion of keys and values.
//!
//! A half-typed line has no settled place in the tree. So a copy of the document, which costs a
//! keystroke, gets a whole token there, and the index says where that is.

use std::ops::Range;

use base::{
    Document, Files, json, merge,
    text::{Source, Unit, is_blank, is_break, printable},
};
use schema::{Chooser, PLACEHOLDER, Shape};
use semi_index::{Cursor, Kind, Step};
use serde_json::Value;

use crate::{
    completion::{Completion, CompletionKind},
    schema_hover::{description, place},
};

struct Site<'a> {
    text: &'a Source,
    is_json: bool,
    /// The token that is being typed.
    range: Range<usize>,
    has_colon: bool,
}

pub(crate) fn complete(
    chooser: &Chooser<'_>,
    files: &Files,
    document: &Document,
    offset: usize,
) -> Option<Vec<Completion>> {
    let (text, is_json) = (document.text(), document.language().is_json());
    let range = token(text, offset, is_json)?;
    let site = Site {
        text,
        is_json,
        has_colon: text.byte(text.skip(range.end, is_blank)) == b':',
        range: range.clone(),
    };
    let starts_entry =
        !is_json && text.line_before(range.start).split(' ').all(|word| matches!(word, "" | "-"));
    let with = |token: String| document.replaced(range.clone(), &token);
    let mut trial =
        with(if is_json { format!("\"{PLACEHOLDER}\"") } else { PLACEHOLDER.to_owned() });
    let first_try = trial.index.locate_offset(range.start)?;
    let (is_in_flow, is_key) = (first_try.parent()?.kind().is_flow(), first_try.is_key());
    if starts_entry && !is_in_flow && !site.has_colon {
        trial = with(format!("{PLACEHOLDER}: "));
    } else if is_json && is_key && !site.has_colon {
        let comma = if text.byte(text.skip(range.end, |byte| byte.is_ascii_whitespace())) == b'"' {
            ","
        } else {
            ""
        };
        trial = with(format!("\"{PLACEHOLDER}\": 0{comma}"));
    }
    let node = trial
        .index
        .locate_offset(range.start)
        .filter(|node| node.value().as_deref() == Some(PLACEHOLDER))?;
    let subject = if node.is_key() { node.parent()? } else { node };
    let Some((schema, root, steps)) = place(chooser, files, &trial, subject) else {
        let names = chooser.sources.iter().find_map(|source| source.values_without_schema(node))?;
        return Some(names.into_iter().map(|name| site.value(&name.into())).collect());
    };
    let shape = Shape::at(&schema, root, &steps);

    let mut completions = if node.is_key() { site.keys(&shape, subject) } else { Vec::new() };
    // Alone in a block, the word may be the value itself and not the first key of one.
    if !node.is_key()
        || (subject.kind() == Kind::BlockMapping && subject.child_count() == 2 && !site.has_colon)
    {
        completions.extend(site.values(&shape));
    }
    Some(completions)
}

/// The word or string around `offset`. `None` in a comment, or right after a YAML key's colon.
fn token(text: &Source, offset: usize, is_json: bool) -> Option<Range<usize>> {
    let line = text.line_before(offset);
    let in_word = |byte: u8| !byte.is_ascii_whitespace() && !b"{}[],:\"'".contains(&byte);
    let mut range = text.skip_back(offset, in_word)..text.skip(offset, in_word);
    let quote = range
        .start
        .checked_sub(1)
        .map(|before| text.byte(before))
        .filter(|byte| b"\"'".contains(byte));
    if let Some(quote) = quote {
        // After a closing quote there is nothing to complete.
        let is_opening = text
            .line_before(range.start)
            .replace("\\\"", "")
            .bytes()
            .filter(|&byte| byte == quote)
            .count()
            % 2
            == 1;
        range = is_opening
            .then(|| range.start - 1..range.end + usize::from(text.byte(range.end) == quote))?;
    }
    let is_comment = !is_json && (line.starts_with('#') || line.contains(" #"));
    let touches_indicator = !is_json
        && (text.line_before(range.start).ends_with(':') || *text.string(range.clone()) == *"-");
    (!is_comment && !touches_indicator).then_some(range)
}

impl Site<'_> {
    fn keys(&self, shape: &Shape<'_>, mapping: Cursor<'_>) -> Vec<Completion> {
        let present: std::collections::HashSet<_> = merge::entries(mapping, merge::resolved)
            .into_iter()
            .map(|(key, _)| key.key_text())
            .collect();
        let mut names: Vec<_> =
            shape.properties().iter().map(|key| (key.name, key.is_required)).collect();
        names.retain(|(name, _)| !present.contains(*name));
        names.sort_by_key(|&(name, is_required)| (!is_required, name));
        let key = |(name, is_required): (&str, bool)| {
            let value = shape.step(&Step::Key(name.to_owned()), None);
            let types = value.types();
            let detail = [
                printable(&types.join(" or ")).into_owned(),
                if is_required { "(required)".to_owned() } else { String::new() },
            ];
            let tail = if self.has_colon { String::new() } else { self.after_key(&types, mapping) };
            Completion {
                label: printable(name).into_owned(),
                kind: CompletionKind::Key,
                detail: Some(detail.join(" ").trim().to_owned()),
                documentation: description(&value),
                range: self.range.clone(),
                text: self.written(&name.into()) + &tail,
            }
        };
        names.into_iter().map(key).collect()
    }

    /// The colon; and for a block collection, the start of its first line.
    fn after_key(&self, types: &[&str], mapping: Cursor<'_>) -> String {
        let ends_line = is_break(self.text.byte(self.text.skip(self.range.end, is_blank)));
        let column = self.text.position(self.range.start, Unit::Char).column;
        // Indent by as much as this mapping is within its own parent.
        let own_key = mapping.previous_sibling().filter(|key| key.is_key());
        let step = own_key
            .map(|key| column.saturating_sub(self.text.position(key.start(), Unit::Char).column))
            .filter(|step| (1..=8).contains(step));
        let indent = " ".repeat(column + step.unwrap_or(2));
        match types {
            ["object"] if ends_line && mapping.kind() == Kind::BlockMapping => {
                format!(":\n{indent}")
            }
            ["array"] if ends_line && mapping.kind() == Kind::BlockMapping => {
                format!(":\n{indent}- ")
            }
            _ => ": ".to_owned(),
        }
    }

    fn values(&self, shape: &Shape<'_>) -> Vec<Completion> {
        let mut values: Vec<_> = shape.values().iter().map(|allowed| allowed.value).collect();
        if values.is_empty() && shape.types().contains(&"boolean") {
            values = vec![&Value::Bool(true), &Value::Bool(false)];
        }
        values.into_iter().map(|value| self.value(value)).collect()
    }

    fn value(&self, value: &Value) -> Completion {
        Completion {
            label: printable(&value.as_str().map_or_else(|| value.to_string(), str::to_owned))
                .into_owned(),
            kind: CompletionKind::Value,
            detail: None,
            documentation: None,
            range: self.range.clone(),
            text: self.written(value),
        }
    }

    /// Without quotes where YAML of either version reads it the same.
    fn written(&self, value: &Value) -> String {
        let is_plain = |text: &&str| {
            let is_word = text.starts_with(|c: char| c.is_alphabetic() || "$_/".contains(c))
                && text.chars().all(|c| c.is_alphanumeric() || "$_-./".contains(c));
            is_word
                && json::typed(text).is_none()
                && !["yes", "no", "off"].contains(&&*text.to_lowercase())
        };
        let is_quoted = self.is_json
            || b"\"'".contains(&self.text.byte(self.range.start)) && !self.range.is_empty();
        value
            .as_str()
            .filter(|_| !is_quoted)
            .filter(is_plain)
            .map_or_else(|| value.to_string(), str::to_owned)
    }
}
