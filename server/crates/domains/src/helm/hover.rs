//! What a name in an action stands for: a default value, a named template, an object or a function.

use std::ops::Range;

use base::{
    Document, Files,
    writing::{Block, Hover},
};
use semi_index::ActionRole;

use super::{
    analysis::{Analysis, Key, Meaning, below_values, go_template, written},
    chart, functions, objects,
    symbols::Found,
    values::Family,
};

/// How much of a value or of a named template is shown.
const MAX_LINES: usize = 20;
const MAX_BYTES: usize = 4000;

pub(super) fn hover(files: &Files, file: &Document, offset: usize) -> Option<Hover> {
    let analysis = Analysis::of(file)?;
    let mention = analysis.at(offset).filter(|mention| mention.range.contains(&offset))?;
    let blocks = match &mention.meaning {
        Meaning::Key(path) | Meaning::Variable { value: Some(path), .. } => {
            of_path(files, file, path)?
        }
        Meaning::Include(_) => of_named_template(files, file, offset)?,
        Meaning::Function => {
            let function = functions::named(&file.text().string(mention.range.clone()))?;
            vec![
                code("text", function.usage.to_owned()),
                Block::Text(function.description.to_owned()),
            ]
        }
        Meaning::Variable { value: None, .. } | Meaning::Define(_) => return None,
    };
    Some(Hover { range: mention.range.clone(), blocks })
}

fn of_path(files: &Files, file: &Document, path: &[Key]) -> Option<Vec<Block>> {
    let mut blocks = vec![code("text", written(path))];
    let Some(keys) = below_values(path).filter(|keys| !keys.is_empty()) else {
        blocks.push(Block::Text(objects::description(path)?.to_owned()));
        return Some(blocks);
    };
    let family = Family::of(files, chart::enclosing(files, &file.path)?);
    // An item of a list has no key, so the list's stands for it.
    let named = &keys[..keys.iter().rposition(|key| *key != Key::Each)? + 1];
    let entries = family.entries(&family.own().path(named));
    // What a parent sets wins over its subchart's default.
    match entries.iter().min_by_key(|entry| entry.file.path.components().count()) {
        Some(entry) => {
            blocks.push(code(
                "yaml",
                excerpt(
                    entry.file,
                    entry.key.start()..entry.value.range().end.max(entry.key.range().end),
                ),
            ));
            blocks.extend(entries.iter().find_map(|entry| entry.comment()).map(Block::Text));
        }
        None => blocks.push(Block::Text("values.yaml gives it no default.".to_owned())),
    }
    Some(blocks)
}

fn of_named_template(files: &Files, file: &Document, offset: usize) -> Option<Vec<Block>> {
    let definition = Found::at(files, file, offset)?.definitions().into_iter().next()?;
    let holder = if definition.path == file.path {
        file.clone()
    } else {
        files.document(&definition.path)?
    };
    let named = go_template(&holder)?
        .named_templates()
        .into_iter()
        .find(|named| named.name == definition.range)?;
    let comment = comment_above(&holder, named.range.start).map(Block::Text);
    Some(comment.into_iter().chain([code("helm", excerpt(&holder, named.range))]).collect())
}

/// The text of the comment that comes right before the action at `offset`.
pub(super) fn comment_above(file: &Document, offset: usize) -> Option<String> {
    let template = go_template(file)?;
    let end = file.text().skip_back(offset, |byte| byte.is_ascii_whitespace());
    let position = template.actions.binary_search_by_key(&end, |action| action.range.end).ok()?;
    let action =
        Some(&template.actions[position]).filter(|action| action.role == ActionRole::Silent)?;
    let code = template.code(action);
    let comment = code.split_once("/*")?.1.rsplit_once("*/")?.0.trim();
    Some(comment.chars().take(MAX_BYTES).collect())
}

/// The first lines of `range`, moved to the left edge.
fn excerpt(file: &Document, range: Range<usize>) -> String {
    let indent = " ".repeat(file.text().line_before(range.start).len());
    let text = file.text().string(range.start..range.end.min(range.start + MAX_BYTES));
    let mut lines: Vec<_> = text
        .lines()
        .take(MAX_LINES)
        .map(|line| line.strip_prefix(&indent).unwrap_or(line))
        .collect();
    lines.extend((range.len() > MAX_BYTES || text.lines().nth(MAX_LINES).is_some()).then_some("…"));
    lines.join("\n")
}

fn code(language: &'static str, text: String) -> Block {
    Block::Code { language, text }
}
