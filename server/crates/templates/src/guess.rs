//! Tells a template from plain YAML or JSON, by its text alone.
//!
//! Plain files are full of actions too: in alerting rules, workflows and playbooks they are text
//! within a string. So an action is evidence only where the plain reading cannot take it as text:
//!
//! - It starts a line or a value, outside every scalar. That settles the matter.
//! - It is on the line of a syntax error. Then the text is a template only if reading it as one leaves
//!   fewer errors, since otherwise the action is not what broke the line.

use std::ops::Range;

use base::{
    Syntax, Trial, is_breaking,
    text::{Source, is_blank},
};
use memchr::memmem;
use semi_index::{ActionRole, Index, Style, TemplateDialect, Text};

use crate::{selectors, words};

/// How many problems are looked at for an action on their line, and how many are counted.
const MAX_SEARCHED: usize = 20;
const MAX_COUNTED: usize = 1000;
/// How much of a line, on either side of a place, is searched.
const REACH: usize = 1000;

const GO_WORDS: &[&str] = &["if", "range", "with", "define", "end", "template", "include"];

pub struct Guessed {
    pub index: Index<Source>,
    /// Whether the evidence includes a block or a selector, and not only values.
    pub has_blocks: bool,
}

/// An opener that the plain reading does not take as text.
#[derive(Clone, Copy)]
struct Sign {
    offset: usize,
    is_conclusive: bool,
}

/// The text as a template, if it is one.
pub fn guess(trial: &Trial<'_>) -> Option<Guessed> {
    let plain = &trial.named.index;
    let problems = plain.problems().filter(is_breaking).take(MAX_SEARCHED);
    let lines: Vec<_> =
        problems.map(|problem| line_near(plain.text(), problem.range().start)).collect();
    let read = |dialect| trial.read(Syntax { language: plain.language(), dialect: Some(dialect) });
    let is_better = |index: &Index<Source>| count_problems(index) < count_problems(plain);

    // Valid JSON has actions only in its strings.
    let scope = if plain.language().is_json() { 0..0 } else { trial.scope.clone() };
    let mut signs = Vec::new();
    for range in std::iter::once(scope.clone()).chain(lines.iter().cloned()) {
        signs.extend(conclusive_signs(plain, range).take(MAX_SEARCHED));
    }
    for line in &lines {
        let offsets = openers(&plain.text().read(line.clone())).into_iter().take(MAX_SEARCHED);
        signs.extend(offsets.map(|at| Sign { offset: line.start + at, is_conclusive: false }));
    }
    if let Some(first) = signs.first() {
        let index = read(dialect(plain.text(), first.offset));
        if let Some(guessed) = confirm(index, &signs, is_better) {
            return Some(guessed);
        }
    }
    if selectors::find(&plain.text().read(scope)).any(|line| line.is_certain()) {
        return Some(Guessed { index: read(TemplateDialect::Jinja), has_blocks: true });
    }
    let has_placeholder = |line: &Range<usize>| {
        let options = Syntax { dialect: Some(TemplateDialect::Placeholders), ..Syntax::of(plain) };
        !Index::new(&*plain.text().read(line.clone()), options.options()).actions().is_empty()
    };
    let may_have_placeholders = plain.template().is_none() && lines.iter().any(has_placeholder);
    let index = may_have_placeholders.then(|| read(TemplateDialect::Placeholders))?;
    is_better(&index).then_some(Guessed { index, has_blocks: true })
}

/// Whether `text` has anything that [`guess`] could take for evidence, other than a syntax error.
pub fn has_signs(text: &[u8]) -> bool {
    let may_start_value = |&at: &usize| {
        let before = text[..at].iter().rfind(|&&byte| !is_blank(byte));
        before.is_none_or(|byte| b"\r\n:-[,#".contains(byte))
    };
    openers(text).iter().any(may_start_value) || selectors::find(text).next().is_some()
}

/// Checks the signs against the actions that `index` has found.
fn confirm(
    index: Index<Source>,
    signs: &[Sign],
    is_better: impl Fn(&Index<Source>) -> bool,
) -> Option<Guessed> {
    let (dialect, actions) = (index.template()?, index.actions());
    let text = index.text().string(0..usize::MAX);
    let (mut has_sign, mut is_conclusive, mut has_blocks) = (false, false, false);
    for sign in signs {
        let Ok(position) = actions.binary_search_by_key(&sign.offset, |action| action.start) else {
            continue;
        };
        let action = index.text().string(actions[position].clone());
        if dialect.missing_closer(action.as_bytes()).is_none() && is_plausible(&action, &text) {
            has_sign = true;
            is_conclusive |= sign.is_conclusive;
            has_blocks |= dialect.role(action.as_bytes()) != ActionRole::Output;
        }
    }
    has_blocks |= dialect != TemplateDialect::Jinja;
    (is_conclusive || has_sign && is_better(&index))
        .then(|| Guessed { index: index.clone(), has_blocks })
}

/// Returns false for braces that are only nested mappings, and for an action with a variable that
/// `text` never sets: such a one belongs to a later template, as `{{ $value }}` in an alert does.
fn is_plausible(action: &str, text: &str) -> bool {
    let Some(code) = action.strip_prefix("{{") else { return true };
    let code = code.trim_start_matches(['-', ' ', '\t', '\r', '\n']);
    let name_end = |from: usize| {
        code[from..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .map_or(code.len(), |end| from + end)
    };
    if code.starts_with('$') && name_end(1) > 1 {
        let variable = &code[..name_end(1)];
        let is_set =
            |(at, _)| text[at + variable.len()..].trim_start().starts_with([':', ',', '=']);
        return text.match_indices(variable).any(is_set);
    }
    let after_key = match code.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').map_or("", |(_, rest)| rest),
        None => &code[name_end(0)..],
    };
    !after_key.starts_with(if code.starts_with('"') { ":" } else { ": " })
}

/// The openers in `range` that start a line or a value, and are in no string.
fn conclusive_signs(plain: &Index<Source>, range: Range<usize>) -> impl Iterator<Item = Sign> {
    let (text, mut string_end) = (plain.text(), 0);
    let offsets = openers(&text.read(range.clone())).into_iter().map(move |at| range.start + at);
    let is_sign = move |&offset: &usize| {
        if offset < string_end {
            return false;
        }
        let before = text.read(line_near(text, offset).start..offset);
        match before.trim_ascii() {
            // A comment hides the action from YAML tools, but its branches still repeat keys.
            b"#" => return is_else(&text.string(offset..offset + 12)),
            [] | [.., b':' | b'-' | b'[' | b','] if !is_in_comment(&before) => {}
            _ => return false,
        }
        let Some(node) = plain.locate_offset(offset).filter(|node| node.kind().is_leaf()) else {
            return true;
        };
        let range = node.range();
        let is_text = node.style().is_some_and(|style| style != Style::Plain)
            || range.start < offset && !before.trim_ascii().is_empty();
        // A plain scalar may go on over lines, and then `{{` is as likely to be its text.
        let is_continuation =
            range.start < offset && text.byte(offset + 1) == b'{' && !is_control(text, offset);
        let is_within = range.contains(&offset) && (is_text || is_continuation);
        if is_within && node.style() != Some(Style::Plain) {
            string_end = range.end;
        }
        !is_within
    };
    offsets.filter(is_sign).map(|offset| Sign { offset, is_conclusive: true })
}

fn is_in_comment(line_before: &[u8]) -> bool {
    line_before.starts_with(b"#") || memmem::find(line_before, b" #").is_some()
}

fn is_else(action: &str) -> bool {
    words::functions(action).next() == Some("else")
}

/// Whether the `{{` at `offset` starts a block or a branch of one.
fn is_control(text: &Source, offset: usize) -> bool {
    let action = text.read(offset..offset + 16);
    [TemplateDialect::Go, TemplateDialect::Handlebars]
        .iter()
        .any(|dialect| dialect.role(&action) != ActionRole::Output)
}

/// The offsets of the openers in `text`, in order. GitHub's `${{` is none.
fn openers(text: &[u8]) -> Vec<usize> {
    let before_percent = memchr::memchr_iter(b'%', text).filter_map(|at| at.checked_sub(1));
    let all = memmem::find_iter(text, b"{{")
        .chain(before_percent.filter(|&at| b"{<".contains(&text[at])));
    let mut offsets: Vec<_> = all.filter(|&at| !text[..at].ends_with(b"$")).collect();
    offsets.sort_unstable();
    offsets
}

/// The dialect of a text that has an action at `offset`.
fn dialect(text: &Source, offset: usize) -> TemplateDialect {
    match [text.byte(offset), text.byte(offset + 1)] {
        [b'<', _] => return TemplateDialect::Erb,
        [_, b'%'] => return TemplateDialect::Jinja,
        _ => {}
    }
    // Three dialects share `{{`. The first action from here on that only one of them could hold
    // decides, and a bare name counts as Jinja.
    let (before, after) = (text.read(0..offset), text.read(offset..usize::MAX));
    let telling = |text: &[u8]| {
        openers(text).into_iter().find_map(|at| only_dialect(&text[at..text.len().min(at + 40)]))
    };
    telling(&after).or_else(|| telling(&before)).unwrap_or(TemplateDialect::Jinja)
}

fn only_dialect(action: &[u8]) -> Option<TemplateDialect> {
    let action = String::from_utf8_lossy(action);
    let Some(code) = action.strip_prefix("{{") else {
        return action.starts_with("{%").then_some(TemplateDialect::Jinja);
    };
    let code = code.trim_start_matches(['-', '~', ' ']).split("}}").next().unwrap_or_default();
    let word = code.split([' ', '-']).next().unwrap_or_default();
    if code.starts_with(['.', '$'])
        || code.starts_with("/*")
        || GO_WORDS.contains(&word)
        || code.contains(" .")
    {
        Some(TemplateDialect::Go)
    } else {
        code.starts_with(['#', '^', '/', '!', '>', '{']).then_some(TemplateDialect::Handlebars)
    }
}

/// The line of `offset`, or as much of it as is within [`REACH`].
fn line_near(text: &Source, offset: usize) -> Range<usize> {
    let start = offset.saturating_sub(REACH);
    let before = memchr::memrchr2(b'\n', b'\r', &text.read(start..offset));
    let after = text.read(offset..offset + REACH);
    let end = memchr::memchr2(b'\n', b'\r', &after).unwrap_or(after.len());
    before.map_or(start, |at| start + at + 1)..offset + end
}

fn count_problems(index: &Index<Source>) -> usize {
    index.problems().filter(is_breaking).take(MAX_COUNTED).count()
}
