//! What an entry is called in the outline and in breadcrumbs.

use std::{borrow::Cow, ops::Range};

use base::{
    Document,
    domain::{Domain, ListNaming},
    table::Table,
    text::{Source, clip},
};
use semi_index::{Cursor, Kind, Text};
use templates::NamedTemplate;

use crate::entry::{Content, Entry};

const MAX_NAME: usize = 120;
const MAX_DETAIL: usize = 60;
/// The keys that name a list item, best first.
const NAME_KEYS: [&str; 2] = ["name", "id"];
/// How many entries of a mapping are searched for its name.
const MAX_SEARCHED: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label<'a> {
    /// Never blank.
    pub name: Cow<'a, str>,
    pub detail: Option<Cow<'a, str>>,
    pub kind: SymbolKind,
    /// The key; or the name of an object or a document; or else the entry's first character.
    pub selection: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Document,
    Mapping,
    Sequence,
    String,
    Number,
    Boolean,
    Null,
    Alias,
    /// A named template.
    Function,
}

/// What the entries of a collection inherit from the entries around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Plain,
    /// The top level of one of a domain's objects.
    Object(DomainId),
    InObject(DomainId),
    /// A list within an object, whose items the domain names in its own way.
    List(DomainId, ListNaming),
}

/// A position in [`domains::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DomainId(u8);

impl DomainId {
    fn get(self) -> &'static dyn Domain {
        domains::ALL[usize::from(self.0)]
    }
}

impl Scope {
    /// Whether the labels in this scope depend only on their collection's text. The name of an object
    /// may come through an alias from outside.
    pub(crate) fn is_self_contained(self) -> bool {
        !matches!(self, Scope::Object(_) | Scope::List(_, ListNaming::Objects))
    }

    /// The scope within an entry that no domain says more about.
    fn inner(self) -> Scope {
        match self {
            Scope::Plain => Scope::Plain,
            Scope::Object(domain) | Scope::InObject(domain) | Scope::List(domain, _) => {
                Scope::InObject(domain)
            }
        }
    }
}

/// The entry's label, and the scope of its children. A lone document without a name has no label.
#[inline]
pub(crate) fn label<'a>(
    document: &'a Document,
    entry: &Entry<'a>,
    scope: Scope,
) -> (Option<Label<'a>>, Scope) {
    let Some((key, selection)) = &entry.key else { return keyless_label(document, entry, scope) };
    let text = document.text();
    let (kind, detail) = describe(text, &entry.content, entry.range.end);
    let name = plain_key(text, selection.clone()).unwrap_or_else(|| visible(key.key_text()));
    let inner = match scope.inner() {
        Scope::InObject(domain) if kind == SymbolKind::Sequence => domain
            .get()
            .list_naming(&name, matches!(scope, Scope::Object(_)))
            .map_or(Scope::InObject(domain), |naming| Scope::List(domain, naming)),
        inner => inner,
    };
    (Some(Label { name, detail, kind, selection: selection.clone() }), inner)
}

/// The name of a key that needs no decoding, as most do not.
#[inline]
fn plain_key(text: &Source, range: Range<usize>) -> Option<Cow<'_, str>> {
    let Cow::Borrowed(raw) = text.string(range) else { return None };
    let name = match raw.as_bytes() {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => &raw[1..raw.len() - 1],
        _ => raw,
    };
    let is_plain =
        |byte: u8| byte.is_ascii_alphanumeric() | matches!(byte, b'-'..=b'/' | b'_' | b'$' | b'@');
    ((1..=MAX_NAME).contains(&name.len()) && name.bytes().all(is_plain)).then_some(name.into())
}

fn keyless_label<'a>(
    document: &'a Document,
    entry: &Entry<'a>,
    scope: Scope,
) -> (Option<Label<'a>>, Scope) {
    if let Some(table) = &document.table {
        return (Some(table_label(table, entry.content.node, entry.position)), scope);
    }
    let (text, content) = (document.text(), entry.content.node);
    let is_end_needed = entry.content.kind.is_leaf() || content.rule_name().is_some();
    let range = match entry.range.end {
        // A broken document may go on after its root.
        end if is_end_needed && (end == usize::MAX || entry.parent_kind.is_none()) => {
            entry.range.start..content.range().end
        }
        _ => entry.range.clone(),
    };
    let (kind, detail) = describe(text, &entry.content, range.end);
    let first_char = text.skip(range.start + 1, |byte| byte & 0xc0 == 0x80);
    let selection = range.start..first_char.min(range.end);
    if let Some(rule) = content.rule_name() {
        let label = content
            .label_range()
            .map(|label| label.start.max(range.start)..label.end.min(range.end))
            .filter(|label| !label.is_empty());
        let name = label.clone().map_or(rule.into(), |label| visible(text.string(label)));
        let kind =
            if content.first_child().is_some() { SymbolKind::Mapping } else { SymbolKind::String };
        let label = Label {
            name,
            detail: label.is_some().then(|| rule.into()),
            kind,
            selection: label.unwrap_or(selection),
        };
        return (entry.parent_kind.map(|_| label), scope);
    }
    let may_be_object =
        entry.parent_kind.is_none() || matches!(scope, Scope::List(_, ListNaming::Objects));
    // VS Code's sticky scroll pins the line of the selection, where `---` would say nothing.
    let at_name = |name: Cursor<'_>| {
        Some(name.range())
            .filter(|name| entry.range.start <= name.start && name.end <= content.range().end)
    };
    let mut domains = (0..).map(DomainId).zip(domains::ALL).filter(|_| may_be_object);
    if let Some((domain, object)) =
        domains.find_map(|(id, domain)| Some((id, domain.object_name(content)?)))
    {
        let (name, detail) = (visible(object.title.into()), object.detail.map(visible));
        let selection = at_name(object.node).unwrap_or(selection);
        let label = Label { name, detail, kind: SymbolKind::Document, selection };
        return (Some(label), Scope::Object(domain));
    }
    let inner = scope.inner();
    if entry.parent_kind.is_none() && !document.index.is_stream() {
        return (None, inner);
    }
    let position = format!("[{}]", entry.position);
    let named = item_name(content);
    let in_stream = named.as_ref().filter(|_| entry.parent_kind.is_none());
    let selection = in_stream.and_then(|&(_, node)| at_name(node)).unwrap_or(selection);
    let (name, detail) = match named {
        Some((name, _)) if matches!(scope, Scope::List(_, ListNaming::ByName)) => {
            (name, Some(position.into()))
        }
        Some((name, _)) => (format!("{position} {name}").into(), None),
        None => (position.into(), detail),
    };
    let kind = if entry.parent_kind.is_none() { SymbolKind::Document } else { kind };
    (Some(Label { name, detail, kind, selection }), inner)
}

/// A row goes by its number among the records, and a field by its column.
pub(crate) fn table_label<'a>(table: &'a Table, node: Cursor<'a>, position: usize) -> Label<'a> {
    let (is_field, range) = (node.depth() > 0, node.range());
    let number = format!("column {}", position + 1);
    let column = table.columns.get(position).filter(|column| !column.trim().is_empty());
    let (name, detail) = match position.checked_sub(table.first_record) {
        _ if is_field => column.map_or((number.clone().into(), None), |column| {
            (visible(column.as_str().into()), Some(number.into()))
        }),
        Some(record) => (format!("row {}", record + 1).into(), None),
        None => (if range.start < table.start { "title" } else { "header" }.into(), None),
    };
    let kind = if is_field { SymbolKind::String } else { SymbolKind::Sequence };
    Label { name, detail, kind, selection: range }
}

pub(crate) fn helper_label<'a>(document: &'a Document, helper: &NamedTemplate) -> Label<'a> {
    let name = base::text::clip(&document.text().string(helper.name.clone()), 200).into_owned();
    let name = if name.trim().is_empty() { "\"\"".to_owned() } else { name };
    Label {
        name: name.into(),
        detail: None,
        kind: SymbolKind::Function,
        selection: helper.name.clone(),
    }
}

/// The name of an item, and the node that holds it.
fn item_name(item: Cursor<'_>) -> Option<(Cow<'_, str>, Cursor<'_>)> {
    let mut best: Option<(usize, Cow<'_, str>, Cursor<'_>)> = None;
    for (key, value) in item.entries().take(MAX_SEARCHED) {
        let key = key.key_text();
        let rank = NAME_KEYS.iter().position(|name| key.eq_ignore_ascii_case(name));
        if let Some(rank) = rank.filter(|&rank| best.as_ref().is_none_or(|best| rank < best.0))
            && let Some(name) = value.value().filter(|name| !name.is_empty())
        {
            best = Some((rank, name, value));
            if rank == 0 {
                break;
            }
        }
    }
    best.map(|(_, name, node)| (visible(name), node))
}

/// The kind of a value that ends at `end`, and the start of its text if it is a leaf.
#[inline]
fn describe<'a>(
    text: &'a Source,
    &Content { kind, start, .. }: &Content<'a>,
    end: usize,
) -> (SymbolKind, Option<Cow<'a, str>>) {
    if !kind.is_leaf() {
        return (if kind.is_sequence() { SymbolKind::Sequence } else { SymbolKind::Mapping }, None);
    }
    if start < end && matches!(text.byte(start), b'|' | b'>') {
        return (SymbolKind::String, None);
    }
    let stop = end.min(start + MAX_DETAIL + 1);
    let is_ascii = text.read(start..stop).is_ascii();
    let head =
        text.string(start..if is_ascii { stop } else { end.min(start + 4 * (MAX_DETAIL + 1)) });
    if let Some(line_end) = memchr::memchr2(b'\n', b'\r', head.as_bytes()) {
        let shown = clip(&head[..line_end], MAX_DETAIL);
        return (SymbolKind::String, Some([shown.trim_end_matches('…'), "…"].concat().into()));
    }
    let kind = match &*head {
        _ if kind == Kind::Alias => SymbolKind::Alias,
        "" | "~" | "null" | "Null" | "NULL" => SymbolKind::Null,
        "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => SymbolKind::Boolean,
        word if word.ends_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok() => {
            SymbolKind::Number
        }
        _ => SymbolKind::String,
    };
    (kind, (!head.is_empty()).then(|| clipped(head, MAX_DETAIL)))
}

/// Editors reject a name that is blank.
fn visible(name: Cow<'_, str>) -> Cow<'_, str> {
    let is_blank = name.chars().all(|c| c.is_whitespace() || c == '\u{feff}');
    clipped(if is_blank { format!("\"{name}\"").into() } else { name }, MAX_NAME)
}

fn clipped(text: Cow<'_, str>, max_chars: usize) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => clip(text, max_chars),
        Cow::Owned(text) => clip(&text, max_chars).into_owned().into(),
    }
}
