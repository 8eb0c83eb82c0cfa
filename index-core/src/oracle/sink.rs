//! The traits through which an oracle reports nodes, tokens and problems.

use std::ops::Range;

use super::Shape;
use crate::{TokenKind, fault::Fault};

/// An offset from the start of the current window. It is negative for a place in an earlier one.
pub(crate) type At = isize;

/// What a leaf is, as far as reading it again depends on the context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// A node with no content.
    Empty,
    /// A scalar or alias outside flow collections.
    InBlock,
    /// A scalar or alias inside a flow collection.
    InFlow,
}

/// Something that is worth recording and is not a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// An `&name` token, which belongs to the next node.
    Anchor,
    /// A `*name` token, which is the next node.
    Alias,
    /// A tag, which belongs to the next node.
    Tag,
    /// A comment, up to the end of its first line.
    Comment,
    /// Skipped text starts here, so the latest leaf cannot reach beyond.
    SkippedText,
    /// The latest leaf ends exactly here, which its text alone does not show. `indent` is that of
    /// a block scalar's lines.
    ExactEnd { indent: u32 },
    /// Like `ExactEnd`, without an indentation.
    End,
    /// The latest node's content starts here, after its anchor or tag.
    Content,
    /// A problem in the marked range.
    Problem(Fault),
    /// A problem with the first byte of the innermost open collection.
    ProblemAtCollection(Fault),
    /// A problem with the first byte of the latest leaf.
    ProblemAtLeaf(Fault),
}

impl Mark {
    pub(crate) fn is_problem(self) -> bool {
        matches!(self, Mark::Problem(_) | Mark::ProblemAtCollection(_) | Mark::ProblemAtLeaf(_))
    }
}

/// Receives nodes in document order. `start` is where a node's anchor or tag begins, and `content`
/// where the node itself does; starts never decrease.
pub(crate) trait NodeSink {
    fn open(&mut self, shape: Shape, is_key: bool, start: At, content: At);

    fn close(&mut self, shape: Shape, end: At);

    /// Starts a leaf, whose end may come in a later run.
    fn leaf(&mut self, leaf: Leaf, is_key: bool, start: At, content: At);

    fn end_leaf(&mut self, end: At);

    /// A token that is no node, such as a `:`. Only the sink for tokens takes notice.
    #[inline(always)]
    fn token(&mut self, _kind: TokenKind, _range: Range<At>) {}

    /// The oracle has come as far as `at`. Among the tokens, the next empty nodes and ends of
    /// collections stand there.
    #[inline(always)]
    fn reached(&mut self, _at: At) {}
}

/// Receives all that an oracle finds.
pub(crate) trait Sink: NodeSink {
    /// Whether the sink wants comments and the end of every node. If not, it gets only the ends of
    /// leaves that started in an earlier run, and those in YAML.
    const NEEDS_ENDS: bool;
    /// Whether the sink wants punctuation. If not, an oracle need not look for it.
    const NEEDS_TOKENS: bool = false;

    fn mark(&mut self, mark: Mark, range: Range<At>);

    /// A writer for up to `count` nodes. It can keep its counters in registers until it is dropped.
    fn nodes(&mut self, count: usize) -> impl NodeSink;

    /// Like [`NodeSink::token`], for an anchor, a tag or a block scalar's header.
    #[inline(always)]
    fn node_prefix(&mut self, _kind: TokenKind, _is_key: bool, _range: Range<At>) {}

    /// Starts a comment, a directive or skipped text, whose end may come in a later run.
    #[inline(always)]
    fn start_trivia(&mut self, _kind: TokenKind, _start: At) {}

    /// Ends what [`Sink::start_trivia`] started, and the line of a block scalar's header.
    #[inline(always)]
    fn end_trivia(&mut self, _end: At) {}

    /// A table's fields: leaves with one delimiter between them. The first is at `start`, and
    /// `ends` count from `base`.
    #[inline(always)]
    fn fields(&mut self, mut start: At, base: At, ends: &[u16]) {
        for &end in ends {
            self.leaf(Leaf::InFlow, false, start, start);
            self.end_leaf(base + end as At);
            start = base + end as At + 1;
        }
    }
}

impl<N: NodeSink> NodeSink for &mut N {
    #[inline(always)]
    fn open(&mut self, shape: Shape, is_key: bool, start: At, content: At) {
        N::open(self, shape, is_key, start, content);
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape, end: At) {
        N::close(self, shape, end);
    }

    #[inline(always)]
    fn leaf(&mut self, leaf: Leaf, is_key: bool, start: At, content: At) {
        N::leaf(self, leaf, is_key, start, content);
    }

    #[inline(always)]
    fn end_leaf(&mut self, end: At) {
        N::end_leaf(self, end);
    }

    #[inline(always)]
    fn token(&mut self, kind: TokenKind, range: Range<At>) {
        N::token(self, kind, range);
    }

    #[inline(always)]
    fn reached(&mut self, at: At) {
        N::reached(self, at);
    }
}
