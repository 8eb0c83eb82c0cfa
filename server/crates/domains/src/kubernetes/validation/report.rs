//! What validation finds in one object, before any excuse is weighed.

use std::ops::Range;

use base::{
    Fix, Suggestion,
    text::{code, either, nearest},
};
use serde_json::Value;

use crate::kubernetes::decode::{Node, Type};

/// The most problems of one object that are looked at.
const MAX_PROBLEMS: usize = 2001;

#[derive(Default)]
pub(super) struct Report {
    pub(super) problems: Vec<Problem>,
}

#[derive(Debug)]
pub(super) struct Problem {
    pub(super) cause: Cause,
    pub(super) range: Range<usize>,
    pub(super) message: String,
    pub(super) suggestion: Option<Suggestion>,
    /// Whether the object may well be accepted all the same.
    pub(super) is_doubtful: bool,
}

/// What a problem rests on, which decides what excuses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    /// The API server drops the key, or refuses it if it is asked to be strict.
    UnknownKey,
    /// One value is wrong by itself.
    Value,
    /// The name or namespace of the object is wrong.
    Identity,
    /// Values that are given do not go together.
    Conflict,
    /// A mapping lacks a key that its schema requires.
    MissingKey,
    /// The object lacks something that another file could add.
    Absence,
}

impl Report {
    /// A problem at `node`, unless the node is a placeholder.
    pub(super) fn add(
        &mut self,
        cause: Cause,
        node: Node<'_>,
        message: impl Into<String>,
    ) -> Option<&mut Problem> {
        if self.is_full() || node.is_placeholder() {
            return None;
        }
        let (range, message) = (underlined(node), message.into());
        self.problems.push(Problem { cause, range, message, suggestion: None, is_doubtful: false });
        self.problems.last_mut()
    }

    pub(super) fn conflict(&mut self, node: Node<'_>, message: impl Into<String>) {
        self.add(Cause::Conflict, node, message);
    }

    pub(super) fn absence(&mut self, node: Node<'_>, message: impl Into<String>) {
        self.add(Cause::Absence, node, message);
    }

    /// `node` is wrong by itself.
    pub(super) fn invalid(&mut self, node: Node<'_>, message: impl Into<String>) {
        if let Some(problem) = self.add(Cause::Value, node, message) {
            problem.is_doubtful = node.string().is_some_and(|text| looks_like_placeholder(&text));
        }
    }

    /// `expected` completes "expected …".
    pub(super) fn unexpected(&mut self, node: Node<'_>, expected: &str) -> Option<&mut Problem> {
        let known = self.problems.len();
        self.invalid(node, format!("expected {expected}, found {}", found(node)));
        self.problems.get_mut(known)
    }

    /// If only a string will do, quotes mend a scalar.
    pub(super) fn wrong_type(&mut self, node: Node<'_>, expected: &str, wants_string: bool) {
        let Some(problem) = self.unexpected(node, expected) else { return };
        if wants_string && node.is_leaf() && !node.raw().starts_with(['"', '\'']) {
            let fix = Fix::quote(node.file().text(), node.range());
            problem.suggestion = Some(Suggestion { fix, is_certain: true });
        }
    }

    pub(super) fn not_among<'o>(
        &mut self,
        node: Node<'_>,
        options: impl Iterator<Item = &'o str> + Clone,
    ) {
        let expected = either(&options.clone().map(code).collect::<Vec<_>>());
        if let Some(problem) = self.unexpected(node, &expected)
            && let Some(meant) = nearest(&node.text(), options)
        {
            problem.suggest(node, meant);
        }
    }

    /// Returns the known key that was likely meant.
    pub(super) fn unknown_key<'k>(
        &mut self,
        key: Node<'_>,
        known: impl Iterator<Item = &'k str>,
    ) -> Option<&'k str> {
        let name = key.key_text();
        // Strategic merge patches have directives such as `$patch`.
        if name.starts_with('$') {
            return None;
        }
        let problem = self.add(Cause::UnknownKey, key, format!("unknown key {}", code(&name)))?;
        let meant = nearest(&name, known);
        match meant {
            _ if name != key.text() => {
                problem.message += &format!("; kubectl reads {} as a boolean", code(key.text()));
            }
            Some(meant) => problem.suggest(key, meant),
            None => problem.message += "; the schema does not allow it here",
        }
        meant
    }

    /// `mapping` lacks a value for each of `names`, and one would do.
    pub(super) fn missing(&mut self, cause: Cause, mapping: Node<'_>, names: &[&str]) {
        if mapping.entries().any(|(key, _)| key.is_placeholder()) {
            return;
        }
        if let [name] = names
            && let Some(empty) = mapping.entry(name)
        {
            return self.absence(empty, format!("{} needs a value", code(name)));
        }
        let listed = either(&names.iter().map(code).collect::<Vec<_>>());
        if let Some(problem) =
            self.add(cause, mapping, format!("missing the required key {listed}"))
            && let ([name], Some(cursor)) = (names, mapping.cursor())
        {
            problem.suggestion =
                Suggestion::add_keys(mapping.file(), cursor, &[(name, Value::Null)]);
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.problems.len() >= MAX_PROBLEMS
    }
}

impl Problem {
    /// Says that `meant` should stand in place of `node`.
    pub(super) fn suggest(&mut self, node: Node<'_>, meant: &str) {
        self.message += &format!("; did you mean {}?", code(meant));
        self.suggestion = node.cursor().map(|cursor| Suggestion::respell(cursor, meant));
        self.is_doubtful = false;
    }
}

fn found(node: Node<'_>) -> String {
    match node.ty() {
        Type::Null | Type::Opaque => "no value".to_owned(),
        Type::Boolean if node.key_text() == node.text().to_lowercase() => code(node.key_text()),
        Type::Boolean => format!("{}, which kubectl reads as a boolean", code(node.text())),
        Type::Integer | Type::Float => format!("the number {}", code(node.text())),
        Type::String if node.is_empty() => "an empty string".to_owned(),
        Type::String => format!("the string {}", code(node.text())),
        Type::List => "a list".to_owned(),
        Type::Mapping => "a mapping".to_owned(),
    }
}

/// What to underline for a value: itself if it is short, or else its key or its first line.
fn underlined(node: Node<'_>) -> Range<usize> {
    let (raw, range) = (node.raw(), node.range());
    let is_short = !raw.is_empty()
        && (node.is_leaf() || raw.starts_with(['[', '{']) && raw.len() < 200)
        && !raw.contains(['\n', '\r']);
    match node.key().or(node.entries().next().map(|(key, _)| key)) {
        _ if is_short => range,
        Some(key) => key.range(),
        None => range.start..range.end.min(range.start + 1),
    }
}

/// Whether `text` has the look of something that a script or a reader is to replace, though in no
/// notation that says so for certain.
fn looks_like_placeholder(text: &str) -> bool {
    const MARKS: [[&str; 2]; 6] =
        [["<", ">"], ["{", "}"], ["[", "]"], ["((", "))"], ["%", "%"], ["@", "@"]];
    const WORDS: &str = "PLACEHOLDER REPLACE CHANGE YOUR TODO FIXME XXX REDACTED NAME VERSION";
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c))
    };
    let is_marked = |[open, close]: &[&str; 2]| {
        text.split(open).skip(1).any(|rest| is_name(rest.split(close).next().unwrap_or(rest)))
            && text.split_once(open).is_some_and(|(_, rest)| rest.contains(close))
    };
    // As in `$name` and `web$NAME`, but not in `pa$$word`.
    let has_dollar = text.split_once('$').is_some_and(|(before, after)| {
        !before.ends_with(char::is_alphanumeric) || after.starts_with(char::is_uppercase)
    });
    let is_variable = |word: &str| {
        word.len() > 3
            && word.contains('_')
            && !word.contains(char::is_lowercase)
            && word.contains(char::is_uppercase)
    };
    has_dollar
        || text.contains("...")
        || MARKS.iter().any(is_marked)
        || WORDS.split(' ').any(|word| text.contains(word))
        || text.split(|c: char| !c.is_alphanumeric() && c != '_').any(is_variable)
}

#[test]
fn only_some_wrong_values_look_like_placeholders() {
    for text in
        ["web-$name", "a.<your domain>", "{name}-a", "%NAME%", "((a))", "web-MY_ID", "CHANGEME"]
    {
        assert!(looks_like_placeholder(text), "{text}");
    }
    for text in ["My_App", "HTTP", "128MB", "pa$$word", "a@b.c", "50%", r#"{"a": 1}"#, "/a[0-9]"] {
        assert!(!looks_like_placeholder(text), "{text}");
    }
}
