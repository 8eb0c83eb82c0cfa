//! Full descriptions of an index to compare, and what holds for any text. The fuzz targets use
//! them too.

use std::fmt::Write;

use semi_index::{Cursor, Event, EventKind, Index, Kind, Options, Parser, Text, Visit};

/// Text in pieces of a few bytes, as a rope would give it.
pub(crate) struct Pieces(pub(crate) Vec<u8>);

impl Text for Pieces {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn piece(&self, offset: usize) -> &[u8] {
        &self.0[offset..self.0.len().min(offset - offset % 7 + 7)]
    }
}

pub(crate) fn nodes<T: Text>(index: &Index<T>) -> impl Iterator<Item = Cursor<'_>> {
    index.documents().flat_map(Cursor::descendants)
}

pub(crate) fn problems<T: Text>(index: &Index<T>) -> Vec<String> {
    let mut problems: Vec<_> =
        index.problems().map(|error| format!("{:?} {}", error.range(), error.message())).collect();
    problems.sort();
    problems
}

/// Every answer that the index gives.
pub(crate) fn describe<T: Text>(index: &Index<T>) -> String {
    let mut out = format!("{} documents, {:?}\n", index.document_count(), problems(index));
    for node in nodes(index) {
        let (depth, position, count) = (node.depth(), node.position(), node.child_count());
        let (value, tag, anchor) = (node.value(), node.tag(), node.anchor_name());
        let (target, aliases) = (node.resolve_alias(), node.aliases().count());
        writeln!(
            out,
            "{depth} {node:?} {position}/{count} {value:?} {tag:?} {anchor:?} {target:?} {aliases}"
        )
        .unwrap();
    }
    for offset in 0..=index.text().len() {
        writeln!(
            out,
            "{offset}: {:?}",
            index.locate_offset(offset).map(|node| (node.depth(), node.start()))
        )
        .unwrap();
    }
    out
}

/// The first line in which two descriptions differ.
pub(crate) fn difference(left: &str, right: &str) -> Option<String> {
    let mut lines = left.lines().chain(["end"]).zip(right.lines().chain(["end"]));
    lines.find(|(left, right)| left != right).map(|(left, right)| format!("{left} | {right}"))
}

/// Checks what holds for the nodes of any text.
pub(crate) fn assert_well_formed<T: Text>(index: &Index<T>) {
    assert_eq!(index.documents().count(), index.document_count());
    [5, usize::MAX].into_iter().for_each(|stride| assert_walk_agrees(index, stride));
    for node in nodes(index) {
        let range = node.range();
        assert!(range.start <= range.end && range.end <= index.text().len(), "{node:?}");
        let name = node.key_text();
        assert!(node.is_named(&name) && !node.is_named(&format!("{name}x")), "{node:?}");
        let children: Vec<_> = node.children().collect();
        assert!(!node.kind().is_mapping() || children.len() % 2 == 0, "{node:?} has a key alone");
        assert!(!node.kind().is_leaf() || children.is_empty());
        assert_eq!(
            (node.child_count(), node.last_child()),
            (children.len(), children.last().copied())
        );
        assert_eq!(node.child(children.len()), None);
        let mut end = range.start;
        for (position, &child) in children.iter().enumerate() {
            assert_eq!((child.parent(), child.position()), (Some(node), position));
            assert_eq!(node.child(position), Some(child));
            assert_eq!(
                child.previous_sibling(),
                position.checked_sub(1).map(|before| children[before])
            );
            assert!(end <= child.start(), "{child:?} overlaps what is before it");
            end = child.range().end;
        }
        assert!(end <= range.end, "{node:?} ends before its last child");
    }
    for offset in 0..=index.text().len() {
        let path = index.locate_offset(offset).map(|node| node.path().to_string());
        assert!(path.map_or(index.document_count() == 0, |path| path.starts_with('.')));
    }
}

/// Checks a walk against the cursors. It skips the rest of a node after every `stride` steps.
fn assert_walk_agrees<T: Text>(index: &Index<T>, stride: usize) {
    let Some(first) = index.document(0) else { return };
    let (mut walk, mut open, mut next) = (first.walk(), Vec::<Cursor<'_>>::new(), Some(first));
    for step in 1.. {
        if step % stride == 0 && !open.is_empty() {
            walk.skip_rest();
            next = None;
        }
        let expected = match next {
            Some(node) if node.first_child().is_some() => {
                open.push(node);
                next = node.first_child();
                Visit::Open(node.kind(), node.start())
            }
            Some(node) => {
                next = node.next_sibling();
                Visit::Leaf(node.kind(), node.range())
            }
            None => {
                let Some(node) = open.pop() else { return assert_eq!(walk.next(), None) };
                next = node.next_sibling();
                Visit::Close(node.range().end)
            }
        };
        assert_eq!(walk.next(), Some(expected));
    }
}

/// An event in a form that outlives its batch.
pub(crate) type Summary = (EventKind, std::ops::Range<usize>, bool, Vec<u8>);

pub(crate) fn summary(event: &Event<'_>) -> Summary {
    (event.kind(), event.range(), event.is_key(), event.text().to_vec())
}

/// What a parser gives for `text` in chunks of the given `sizes`.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Streamed {
    pub(crate) events: Vec<Summary>,
    pub(crate) problems: Vec<String>,
}

/// Also checks the pieces of long scalars, and every position.
pub(crate) fn stream(parser: &mut Parser, text: &[u8], sizes: &[usize]) -> Streamed {
    let mut streamed = Streamed::default();
    let mut pieces = Vec::new();
    let mut take = |batch: semi_index::Batch<'_>| {
        for event in batch.events() {
            for offset in [event.range().start, event.range().end] {
                let position = batch.position(offset);
                assert_eq!(
                    (position.line, position.column),
                    line_and_column(text, offset),
                    "{event:?}"
                );
            }
            match event.kind() {
                EventKind::Piece => pieces.extend_from_slice(event.text()),
                EventKind::Problem => {
                    streamed.problems.push(format!(
                        "{:?} {}",
                        event.range(),
                        event.problem().unwrap().message()
                    ));
                }
                kind => {
                    if kind == EventKind::Scalar {
                        let whole = std::mem::take(&mut pieces);
                        assert!(
                            event.text() == &text[event.range()]
                                || whole.starts_with(&text[event.range()])
                        );
                    }
                    streamed.events.push(summary(&event));
                }
            }
        }
        batch.consumed()
    };
    let mut rest = text;
    for &size in sizes.iter().cycle() {
        if rest.is_empty() {
            break;
        }
        let consumed = take(parser.feed(&rest[..size.min(rest.len())]));
        rest = &rest[consumed..];
    }
    take(parser.finish());
    streamed.problems.sort();
    streamed
}

pub(crate) fn line_and_column(text: &[u8], offset: usize) -> (usize, usize) {
    let before = String::from_utf8_lossy(&text[..offset]).replace("\r\n", "\n").replace('\r', "\n");
    let line_start =
        text[..offset].iter().rposition(|byte| b"\r\n".contains(byte)).map_or(0, |at| at + 1);
    (
        before.matches('\n').count(),
        text[line_start..offset].iter().filter(|&&byte| byte & 0xc0 != 0x80).count(),
    )
}

/// Checks that a stream finds the nodes and problems of the index.
pub(crate) fn assert_stream_agrees(text: &[u8], options: Options, sizes: &[usize]) {
    let index = Index::new(text, options);
    let mut parser = Parser::new(options);
    let streamed = stream(&mut parser, text, sizes);
    assert_eq!(streamed, stream(&mut parser, text, &[usize::MAX]));
    assert_eq!(streamed.problems, problems(&index));

    // The index finds a closing bracket in the text, where a mistake or an action may hide it.
    let is_valid = streamed.problems.is_empty() && index.actions().is_empty();
    let mut open = Vec::new();
    let mut expected = nodes(&index);
    for (kind, range, is_key, _) in &streamed.events {
        let kind = match kind {
            EventKind::Open(kind) => *kind,
            EventKind::Scalar => Kind::Scalar,
            EventKind::Alias => Kind::Alias,
            EventKind::Close(_) => {
                let node: Cursor<'_> = open.pop().unwrap();
                assert!(!is_valid || node.range().end == range.end, "{node:?} ends at {range:?}");
                continue;
            }
            _ => continue,
        };
        let node = expected.next().unwrap();
        assert_eq!(
            (node.kind(), node.depth(), node.is_key()),
            (kind, open.len(), *is_key),
            "{node:?}"
        );
        if kind.is_leaf() {
            assert_eq!(node.content_range(), *range);
        } else {
            open.push(node);
        }
    }
    assert_eq!((expected.next(), open.pop()), (None, None));

    // A part has a scalar where it starts, so before the comments and properties that it spans.
    let mut from_parts = Vec::new();
    index.parts().for_each(|part| part.events(|event| from_parts.push(summary(&event))));
    let comparable = |events: &[Summary], comments: bool| -> Vec<Summary> {
        let events =
            events.iter().filter(|event| (event.0 == EventKind::Comment) == comments).cloned();
        events
            .map(|(kind, range, is_key, text)| {
                (kind, range.start..range.start + text.len(), is_key, text)
            })
            .collect()
    };
    for comments in [false, true] {
        assert_eq!(comparable(&from_parts, comments), comparable(&streamed.events, comments));
    }
}
