//! The units that a reader sees: a document, a key with its value, or an item with its dash.

use std::ops::Range;

use base::text::{Source, is_blank};
use semi_index::{Cursor, Kind};

#[derive(Clone, Debug)]
pub(crate) struct Entry<'a> {
    /// The kind of the collection that holds the entry. A document has none.
    pub(crate) parent_kind: Option<Kind>,
    /// The position among its siblings.
    pub(crate) position: usize,
    pub(crate) key: Option<(Cursor<'a>, Range<usize>)>,
    /// The value, or a document's root.
    pub(crate) content: Content<'a>,
    /// In a [pass](super::pass), a collection's end is not known until it closes.
    pub(crate) range: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Content<'a> {
    pub(crate) node: Cursor<'a>,
    pub(crate) kind: Kind,
    pub(crate) start: usize,
}

impl<'a> Entry<'a> {
    /// The entries that hold `node`, outermost first. A key belongs to its entry.
    pub(crate) fn around(text: &Source, mut node: Cursor<'a>) -> Vec<Entry<'a>> {
        let mut places = Vec::new();
        for parent in node.ancestors() {
            let (kind, position) = (parent.kind(), node.position());
            if kind.is_mapping() {
                let is_key = position % 2 == 0;
                if is_key {
                    places.clear();
                }
                let (key, value) = if is_key {
                    (Some(node), node.next_sibling())
                } else {
                    (node.previous_sibling(), Some(node))
                };
                places.push((Some(kind), position / 2, key, value.unwrap_or(node)));
            } else if kind != Kind::Document || node.kind() == Kind::Element {
                places.push((Some(kind), position, None, node));
            }
            node = parent;
        }
        places.push((None, node.position(), None, node));

        let mut end = 0;
        let entry =
            |(parent_kind, position, key, value): (_, _, Option<Cursor<'a>>, Cursor<'a>)| {
                // A last entry in block style ends with its collection, so one scan serves them all.
                let is_last = matches!(parent_kind, Some(Kind::BlockMapping | Kind::BlockSequence))
                    && value.depth() > 2
                    && value.next_sibling().is_none();
                end = if is_last { end } else { value.range().end };
                let key = key.map(|key| (key, key.range()));
                Entry::new(text, (parent_kind, position), key, Content::of(value), end)
            };
        places.into_iter().rev().map(entry).collect()
    }

    #[inline(always)]
    pub(crate) fn new(
        text: &Source,
        (parent_kind, position): (Option<Kind>, usize),
        key: Option<(Cursor<'a>, Range<usize>)>,
        value: Content<'a>,
        end: usize,
    ) -> Entry<'a> {
        let start = match &key {
            Some((_, key)) => key.start,
            None if parent_kind == Some(Kind::BlockSequence) => dash(text, value.node),
            None => value.start,
        };
        let content = if value.kind == Kind::Document { value.root() } else { value };
        Entry { parent_kind, position, key, content, range: start..end }
    }
}

impl<'a> Content<'a> {
    pub(crate) fn of(node: Cursor<'a>) -> Content<'a> {
        Content { node, kind: node.kind(), start: node.start() }
    }

    /// A grammar's document is its own root.
    fn root(self) -> Content<'a> {
        let root = self.node.first_child().map(Content::of);
        root.filter(|root| root.kind != Kind::Element).unwrap_or(self)
    }
}

/// The dash of `item`; or its start, if the dash was left out.
fn dash(text: &Source, item: Cursor<'_>) -> usize {
    let start = item.start();
    let before = text.skip_back(start, is_blank);
    if before > 0 && text.byte(before - 1) == b'-' {
        return before - 1;
    }
    // Otherwise the dash ends an earlier line, with only comments in between.
    let is_after_previous_item = |at| {
        item.previous_sibling()
            .map_or(item.parent().map(Cursor::start), |before| Some(before.range().end))
            <= Some(at)
    };
    for line in (0..text.line_of(start)).rev().filter(|_| text.starts_line(start)) {
        let line = text.line_range(line);
        let end = text.skip(line.start, |byte| b" \t-?:".contains(&byte));
        let last = text.skip_back(end, is_blank);
        match (end == line.end || text.byte(end) == b'#', last > line.start) {
            (true, false) => {}
            (true, true) if text.byte(last - 1) == b'-' && is_after_previous_item(last - 1) => {
                return last - 1;
            }
            _ => break,
        }
    }
    start
}
