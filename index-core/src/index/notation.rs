//! The event notation of the YAML test suite.

use std::fmt::{self, Write};

use super::{Cursor, Index};
use crate::{
    Kind, Style, Text,
    bytes::{BOM, lines},
    oracle::yaml::lex,
    scalar::hex,
};

impl<T: Text> Index<T> {
    /// The whole index in the event notation of the YAML test suite, an event to a line.
    pub fn event_notation(&self) -> impl fmt::Display {
        Notation(self.document(0))
    }
}

struct Notation<'a>(Option<Cursor<'a>>);

impl fmt::Display for Notation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("+STR\n")?;
        for document in std::iter::successors(self.0, |document| document.next_sibling()) {
            write_document(f, document)?;
        }
        f.write_str("-STR\n")
    }
}

fn write_document(f: &mut fmt::Formatter<'_>, document: Cursor<'_>) -> fmt::Result {
    let text = &document.index.text;
    let head = text.read(document.start()..document.first_child().map_or(0, Cursor::start));
    let tail =
        text.read(document.range().end..document.next_sibling().map_or(text.len(), Cursor::start));
    let has_marker = |text: &[u8], marker: &[u8]| {
        lines(text).any(|line| {
            text[line.clone()].strip_prefix(BOM).unwrap_or(&text[line]).starts_with(marker)
        })
    };

    f.write_str(if has_marker(&head, b"---") { "+DOC ---\n" } else { "+DOC\n" })?;
    let mut open: Vec<&str> = Vec::new();
    for node in document.descendants().skip(1) {
        open.drain(node.depth() - 1..).rev().try_for_each(|end| f.write_str(end))?;
        open.extend(write_node(f, node, &head)?);
    }
    open.iter().rev().try_for_each(|end| f.write_str(end))?;
    f.write_str(if has_marker(&tail, b"...") { "-DOC ...\n" } else { "-DOC\n" })
}

/// Returns the event that ends the node, if it needs one.
fn write_node(
    f: &mut fmt::Formatter<'_>,
    node: Cursor<'_>,
    head: &[u8],
) -> Result<Option<&'static str>, fmt::Error> {
    let (start, end) = match node.kind() {
        Kind::BlockMapping => ("+MAP", Some("-MAP\n")),
        Kind::FlowMapping => ("+MAP {}", Some("-MAP\n")),
        Kind::BlockSequence => ("+SEQ", Some("-SEQ\n")),
        Kind::FlowSequence => ("+SEQ []", Some("-SEQ\n")),
        Kind::Alias => ("=ALI *", None),
        _ => ("=VAL", None),
    };
    write!(f, "{start}{}", node.alias_name().unwrap_or_default())?;
    if let Some(name) = node.anchor_name() {
        write!(f, " &{name}")?;
    }
    if let Some(tag) = node.tag() {
        write!(f, " <{}>", String::from_utf8_lossy(&resolve_tag(tag.as_bytes(), head)))?;
    }
    if let Some((style, value)) = node.style().zip(node.value()) {
        f.write_str(match style {
            Style::Plain => " :",
            Style::SingleQuoted => " '",
            Style::DoubleQuoted => " \"",
            Style::Literal => " |",
            Style::Folded => " >",
        })?;
        value.chars().try_for_each(|c| match c {
            '\\' => f.write_str("\\\\"),
            '\0' => f.write_str("\\0"),
            '\x08' => f.write_str("\\b"),
            '\t' => f.write_str("\\t"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            _ if c.is_control() => write!(f, "\\x{:02x}", u32::from(c)),
            _ => f.write_char(c),
        })?;
    }
    f.write_char('\n')?;
    Ok(end)
}

/// `tag` with its handle replaced as the directives in `head` say, and its `%` escapes decoded.
fn resolve_tag(tag: &[u8], head: &[u8]) -> Vec<u8> {
    let Some((handle, mut suffix)) = lex::split_tag(tag).filter(|_| tag != b"!") else {
        return tag.to_vec();
    };
    let declared = lines(head).find_map(|line| {
        match lex::directive_words(&head[line]).collect::<Vec<_>>()[..] {
            [b"%TAG", name, prefix] if name == handle => Some(prefix),
            _ => None,
        }
    });
    let mut resolved =
        declared.unwrap_or(if handle == b"!!" { b"tag:yaml.org,2002:" } else { handle }).to_vec();
    while let [first, rest @ ..] = suffix {
        let escaped = rest.get(..2).and_then(hex).filter(|&code| *first == b'%' && code >= 0x20);
        resolved.push(escaped.map_or(*first, |code| code as u8));
        suffix = &rest[if escaped.is_some() { 2 } else { 0 }..];
    }
    resolved
}
