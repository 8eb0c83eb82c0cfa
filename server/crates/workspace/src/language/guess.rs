//! What a text shows of its syntax, beyond what its name says.

use base::{Document, Syntax, Trial, is_breaking, json, text::Source};
use semi_index::{ErrorKind, Index, Language, TemplateDialect, Text};

/// A text of this size is checked as a stream, and so cannot be a template.
const MAX_TEMPLATE_BYTES: usize = 4 << 20;

/// See [`base::Guess`].
pub(super) fn guess(trial: &Trial<'_>) -> Option<Index<Source>> {
    if is_yaml_settings(trial.named) {
        return Some(trial.read(Language::Yaml.into()));
    }
    let template = template(trial);
    let index = template.as_ref().unwrap_or(&trial.named.index);
    let other_json = (index.language() == Language::Json).then(|| json_dialect(trial, index));
    other_json.flatten().or(template)
}

/// Tools that read a file such as `.eslintrc` take YAML as well as JSON.
fn is_yaml_settings(file: &Document) -> bool {
    let first = || file.text().byte(file.text().skip(0, |byte| byte.is_ascii_whitespace()));
    file.language() == Language::Jsonc
        && file.path.file_name().is_some_and(|name| name.as_encoded_bytes().ends_with(b"rc"))
        && (first().is_ascii_alphabetic() || b"-#".contains(&first()))
}

fn template(trial: &Trial<'_>) -> Option<Index<Source>> {
    let file = trial.named;
    // Placeholders stand in for the dialect of a name such as `a.yaml.tmpl`, which tells none.
    let is_open = matches!(file.index.template(), None | Some(TemplateDialect::Placeholders));
    if !is_open || file.text().len() >= MAX_TEMPLATE_BYTES {
        return None;
    }
    let guessed = templates::guess(trial)?;
    let is_plain = !guessed.has_blocks
        && !file.is_template()
        && domains::ALL.iter().any(|domain| domain.parses_before_rendering(file));
    (!is_plain).then_some(guessed.index)
}

/// The text as JSONC if it has a comment, or as JSON Lines if it is valid as that.
fn json_dialect(trial: &Trial<'_>, index: &Index<Source>) -> Option<Index<Source>> {
    let read = |language| trial.read(Syntax { language, ..Syntax::of(index) });
    if json::first_comment(index).is_some() {
        return Some(read(Language::Jsonc));
    }
    let first = index.problems().next()?;
    let is_second_record = first.kind() == ErrorKind::UnexpectedCharacter
        && b"{[".contains(&index.text().byte(first.range().start))
        && index.text().starts_line(first.range().start);
    let lines = is_second_record.then(|| read(Language::JsonLines))?;
    let is_valid = !lines.problems().any(|problem| is_breaking(&problem));
    is_valid.then_some(lines)
}
