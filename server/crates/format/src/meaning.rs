//! The safety check: whether two texts hold the same data and the same comments.

use std::borrow::Cow;

use semi_index::scalar_value;

use crate::{
    Error,
    comments::Comment,
    text,
    tree::{Node, NodeKind, Tree},
};

/// The tree of `new_text`, if it has the nodes, tags, anchors, values, markers and comments of
/// `old`, in the same order.
pub(crate) fn parse_and_compare<'a>(old: &Tree<'_>, new_text: &'a str) -> Result<Tree<'a>, Error> {
    let new = Tree::parse(new_text, old.language).map_err(|_| Error::Unsafe { offset: 0 })?;
    let node = first_difference(&old.nodes, &new.nodes, |a, b| is_same_node(old, a, &new, b));
    let comment = first_difference(&old.comments, &new.comments, is_same_comment);
    let offset = match (node, comment) {
        (None, None) => return Ok(new),
        (Some(index), _) => old.nodes.get(index).map(Node::start),
        (None, Some(index)) => old.comments.get(index).map(|comment| comment.start),
    };
    Err(Error::Unsafe { offset: offset.unwrap_or(old.text.len()) })
}

fn first_difference<A, B>(old: &[A], new: &[B], is_same: impl Fn(&A, &B) -> bool) -> Option<usize> {
    let same = old.iter().zip(new).take_while(|(old, new)| is_same(old, new)).count();
    (same < old.len().max(new.len())).then_some(same)
}

#[inline]
fn is_same_node(old_tree: &Tree<'_>, old: &Node, new_tree: &Tree<'_>, new: &Node) -> bool {
    if old.has_properties() || new.has_properties() {
        let old = old_tree.properties(old).map(|found| (found.first, found.second));
        if old != new_tree.properties(new).map(|found| (found.first, found.second)) {
            return false;
        }
    }
    let texts = || (old_tree.text_of(old), new_tree.text_of(new));
    match (old.kind, new.kind) {
        (NodeKind::BlockScalar { .. }, NodeKind::BlockScalar { .. }) => {
            is_same_block(old_tree, old, new_tree, new)
        }
        (old_kind, new_kind) if old_kind != new_kind => false,
        (NodeKind::Alias, _) => texts().0 == texts().1,
        (NodeKind::Marker, _) => {
            texts().0.split_ascii_whitespace().eq(texts().1.split_ascii_whitespace())
        }
        (NodeKind::Plain | NodeKind::Quoted, _) => {
            let (old_text, new_text) = texts();
            if old_text == new_text {
                true
            } else if old_tree.language.is_json() {
                Decimal::parse(old_text).is_some_and(|old| Decimal::parse(new_text) == Some(old))
            } else {
                value(old_tree, old) == value(new_tree, new)
            }
        }
        _ => old.descendant_count() == new.descendant_count(),
    }
}

fn is_same_block(old_tree: &Tree<'_>, old: &Node, new_tree: &Tree<'_>, new: &Node) -> bool {
    let is_only_moved = || {
        let old_lines = block_lines(old_tree, old);
        old_lines.eq(block_lines(new_tree, new))
            && (old.end() < old_tree.text.len()) == (new.end() < new_tree.text.len())
    };
    is_only_moved() || value(old_tree, old) == value(new_tree, new)
}

/// The header of a block scalar, and then its lines without their indentation.
fn block_lines<'a>(tree: &Tree<'a>, node: &Node) -> impl Iterator<Item = &'a str> {
    let indent = if let NodeKind::BlockScalar { indent } = node.kind { indent as usize } else { 0 };
    let mut lines = text::lines(tree.text_of(node));
    let header = lines.next();
    header.into_iter().chain(lines.map(move |line| &line[text::leading_spaces(line).min(indent)..]))
}

fn value<'a>(tree: &Tree<'a>, node: &Node) -> Cow<'a, [u8]> {
    let (end, indent) = match node.kind {
        NodeKind::BlockScalar { indent } => {
            let end = text::next_line(tree.text, node.end()).unwrap_or(tree.text.len());
            (end, Some(indent as usize))
        }
        _ => (node.end(), None),
    };
    scalar_value(&tree.text.as_bytes()[node.start()..end], tree.language, indent)
}

/// The lines of a `/* … */` comment may have been indented.
fn is_same_comment(old: &Comment<'_>, new: &Comment<'_>) -> bool {
    old.text == new.text
        || text::lines(old.text).map(str::trim).eq(text::lines(new.text).map(str::trim))
}

/// The exact value of a JSON number, and whether it is written as an integer.
#[derive(PartialEq)]
struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
    is_integer: bool,
}

impl Decimal<'_> {
    fn parse(text: &str) -> Option<Decimal<'_>> {
        text.parse::<f64>().ok()?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Some(Decimal {
            whole,
            fraction: fraction.trim_end_matches('0'),
            exponent: exponent.parse().ok()?,
            is_integer: whole == text,
        })
    }
}
