//! Paths, in jq's syntax and as JSON Pointers.

use std::fmt::{self, Write};

use crate::{Language, bytes::lossy, oracle::json, scalar};

/// The way from the root to a node. It displays in the syntax of jq and yq, such as
/// `.spec.containers[0].image`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    document: Option<usize>,
    steps: Vec<Step>,
}

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// To the value of this key.
    Key(String),
    /// To the item at this position, counted from 0.
    Item(usize),
}

impl Path {
    /// `document` is the position of the document, in a stream of several.
    pub fn new(document: Option<usize>, steps: Vec<Step>) -> Path {
        Path { document, steps }
    }

    /// Reads a path as it displays, or a JSON Pointer. A document's position comes back as the
    /// first step, since the text alone does not tell it from an item's.
    pub fn parse(path: &str) -> Option<Path> {
        Some(Path::new(None, parse(path)?))
    }

    /// The position of the document, in a stream of several.
    pub fn document(&self) -> Option<usize> {
        self.document
    }

    /// The steps within the document.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The JSON Pointer (RFC 6901) within the document.
    pub fn pointer(&self) -> String {
        let token = |step: &Step| match step {
            Step::Key(key) => format!("/{}", key.replace('~', "~0").replace('/', "~1")),
            Step::Item(position) => format!("/{position}"),
        };
        self.steps.iter().map(token).collect()
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let document = self.document.map(Step::Item);
        let mut steps = document.iter().chain(&self.steps).peekable();
        if !matches!(steps.peek(), Some(Step::Key(key)) if is_identifier(key)) {
            f.write_char('.')?;
        }
        steps.try_for_each(|step| match step {
            Step::Item(position) => write!(f, "[{position}]"),
            Step::Key(key) if is_identifier(key) => write!(f, ".{key}"),
            Step::Key(key) => {
                f.write_str("[\"")?;
                key.chars().try_for_each(|c| write_escaped(f, c))?;
                f.write_str("\"]")
            }
        })
    }
}

fn is_identifier(key: &str) -> bool {
    key.starts_with(|c: char| !c.is_ascii_digit())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn write_escaped(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '"' | '\\' => write!(f, "\\{c}"),
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ if c.is_control() => write!(f, "\\u{:04x}", u32::from(c)),
        _ => f.write_char(c),
    }
}

/// The steps of a path in either syntax. The first dot may be left out.
pub(crate) fn parse(path: &str) -> Option<Vec<Step>> {
    if let Some(pointer) = path.strip_prefix('/') {
        let key = |token: &str| Step::Key(token.replace("~1", "/").replace("~0", "~"));
        return Some(pointer.split('/').map(key).collect());
    }
    let mut steps = Vec::new();
    let mut rest = path.trim();
    while !matches!(rest, "" | ".") {
        rest = rest.strip_prefix('.').unwrap_or(rest);
        let inner = rest.strip_prefix('[');
        let text = inner.unwrap_or(rest);
        let length = if text.starts_with('"') {
            let close = json::lex::string_stop(text.as_bytes(), 1);
            let key = scalar::decode(text.as_bytes().get(..=close)?, &Language::Json.into());
            steps.push(Step::Key(lossy(key).into_owned()));
            close + 1
        } else {
            let word = text.split(if inner.is_some() { &[']'][..] } else { &['.', '['] }).next()?;
            steps.push(if inner.is_some() {
                Step::Item(word.parse().ok()?)
            } else {
                Step::Key(word.to_owned())
            });
            word.len()
        };
        rest = if inner.is_some() { text[length..].strip_prefix(']')? } else { &text[length..] };
    }
    Some(steps)
}
