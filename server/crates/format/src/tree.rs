//! The nodes and comments of a text, as two lists in the order of the text.

use std::ops::Range;

use semi_index::{ErrorKind, Index, Kind, Language, Style, TokenKind, Tokens};

use crate::{Error, comments::Comment, text};

/// Offsets are kept in 32 bits, of which the highest value means that there is none.
pub const MAX_BYTES: usize = i32::MAX as usize;
const NONE: u32 = u32::MAX;

pub(crate) struct Tree<'a> {
    pub(crate) text: &'a str,
    pub(crate) language: Language,
    /// Each collection is followed by its descendants. A mapping has keys and values in turn.
    pub(crate) nodes: Vec<Node>,
    pub(crate) comments: Vec<Comment<'a>>,
    properties: Vec<Properties<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) kind: NodeKind,
    start: u32,
    end: u32,
    descendants: u32,
    indicator: u32,
    properties: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    /// A directive, `---` or `...`.
    Marker,
    Empty,
    Alias,
    Plain,
    Quoted,
    /// From its header to the end of the last line that counts towards its value.
    BlockScalar {
        /// The column of its content.
        indent: u32,
    },
    BlockMapping,
    BlockSequence,
    FlowMapping,
    FlowSequence,
    /// The mapping without braces in `[key: value]`.
    FlowPair,
}

/// A node's tag and anchor, in the order of the text. The second is empty if there is only one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Properties<'a> {
    pub(crate) start: usize,
    pub(crate) first: &'a str,
    pub(crate) second: &'a str,
}

/// A node, followed by its descendants.
#[derive(Clone, Copy)]
pub(crate) struct Subtree<'a> {
    node: &'a Node,
    descendants: &'a [Node],
}

/// Nodes that have the same parent.
#[derive(Clone)]
pub(crate) struct Siblings<'a>(&'a [Node]);

impl<'a> Tree<'a> {
    /// Fails if common loaders would.
    pub(crate) fn parse(text: &'a str, language: Language) -> Result<Tree<'a>, Error> {
        if !crate::supports(language) {
            return Err(if language.is_yaml() {
                Error::Template { offset: 0 }
            } else {
                Error::Language
            });
        }
        if text.len() > MAX_BYTES {
            return Err(Error::TooLarge);
        }
        let nodes = Vec::with_capacity(text.len() / 16);
        let tree = Tree { text, language, nodes, comments: Vec::new(), properties: Vec::new() };
        let mut builder = Builder {
            tree,
            open: Vec::new(),
            indicator: NONE,
            properties: NONE,
            unplaced: 0,
            last_end: 0,
            follows_comma: false,
            error: None,
        };
        let mut tokens = Tokens::new(text.as_bytes(), language);
        for token in tokens.without_white_space() {
            builder.add(token.kind(), token.range(), token.is_single_pair());
        }
        if let Some(error @ Error::Template { .. }) = builder.error {
            return Err(error);
        }
        // An empty JSON file is no value, but has nothing to lose.
        if !text.is_empty() && tokens.problem_kinds().iter().any(|&kind| is_breaking(kind)) {
            let index = Index::new(text.as_bytes(), language);
            if let Some(problem) = index.problems().find(|problem| is_breaking(problem.kind())) {
                let offset = problem.range().start;
                return Err(Error::Syntax { offset, message: problem.message() });
            }
        }
        builder.error.map_or(Ok(builder.tree), Err)
    }

    /// The markers, and the value of each document.
    pub(crate) fn roots(&self) -> Siblings<'_> {
        Siblings(&self.nodes)
    }

    #[inline]
    pub(crate) fn text_of(&self, node: &Node) -> &'a str {
        &self.text[node.range()]
    }

    #[inline]
    pub(crate) fn properties(&self, node: &Node) -> Option<&Properties<'a>> {
        self.properties.get(node.properties as usize)
    }

    /// Where `node` starts, with its properties.
    #[inline]
    pub(crate) fn outer_start(&self, node: &Node) -> usize {
        self.properties(node).map_or(node.start(), |properties| properties.start)
    }
}

fn is_breaking(kind: ErrorKind) -> bool {
    !matches!(kind, ErrorKind::UnderIndented | ErrorKind::Tolerated)
}

impl Node {
    /// Where the content starts, after any properties. An empty node is at the end of the token
    /// before it.
    pub(crate) fn start(&self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(&self) -> usize {
        self.end as usize
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    pub(crate) fn descendant_count(&self) -> usize {
        self.descendants as usize
    }

    /// The offset of the `-`, `?` or `:` that introduces it.
    pub(crate) fn indicator(&self) -> Option<usize> {
        (self.indicator != NONE).then_some(self.indicator as usize)
    }

    pub(crate) fn has_properties(&self) -> bool {
        self.properties != NONE
    }

    /// Whether nothing at all is written for it.
    pub(crate) fn is_absent(&self) -> bool {
        self.kind == NodeKind::Empty && !self.has_properties()
    }

    pub(crate) fn is_block_collection(&self) -> bool {
        matches!(self.kind, NodeKind::BlockMapping | NodeKind::BlockSequence)
    }

    pub(crate) fn is_block_scalar(&self) -> bool {
        matches!(self.kind, NodeKind::BlockScalar { .. })
    }

    pub(crate) fn is_bracketed(&self) -> bool {
        matches!(self.kind, NodeKind::FlowMapping | NodeKind::FlowSequence)
    }

    pub(crate) fn is_mapping(&self) -> bool {
        matches!(self.kind, NodeKind::BlockMapping | NodeKind::FlowMapping | NodeKind::FlowPair)
    }
}

impl<'a> Subtree<'a> {
    pub(crate) fn children(self) -> Siblings<'a> {
        Siblings(self.descendants)
    }

    /// The last node in it, or itself if it has no children.
    pub(crate) fn last_leaf(self) -> &'a Node {
        self.descendants.last().unwrap_or(self.node)
    }

    /// The children of a mapping as keys and values, and those of a sequence as values alone.
    pub(crate) fn entries(self) -> impl Iterator<Item = (Option<Subtree<'a>>, Subtree<'a>)> {
        let (is_mapping, mut children) = (self.is_mapping(), self.children());
        std::iter::from_fn(move || {
            let key = if is_mapping { children.next() } else { None };
            Some((key, children.next()?))
        })
    }
}

impl std::ops::Deref for Subtree<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.node
    }
}

impl<'a> Iterator for Siblings<'a> {
    type Item = Subtree<'a>;

    #[inline]
    fn next(&mut self) -> Option<Subtree<'a>> {
        let (node, rest) = self.0.split_first()?;
        let (descendants, later) = rest.split_at(node.descendant_count());
        self.0 = later;
        Some(Subtree { node, descendants })
    }
}

struct Builder<'a> {
    tree: Tree<'a>,
    /// The collections that are open.
    open: Vec<usize>,
    /// What has been read of the next node.
    indicator: u32,
    properties: u32,
    /// How many of the innermost open collections have had no token yet, and so have no start.
    unplaced: usize,
    /// The end of the last token, not counting comments and commas.
    last_end: usize,
    follows_comma: bool,
    error: Option<Error>,
}

impl Builder<'_> {
    #[inline(always)]
    fn add(&mut self, kind: TokenKind, range: Range<usize>, is_single_pair: bool) {
        match kind {
            TokenKind::ByteOrderMark
            | TokenKind::Open(Kind::Document)
            | TokenKind::Close(Kind::Document) => {}
            TokenKind::Scalar(Style::Plain) => self.leaf(NodeKind::Plain, range),
            TokenKind::Scalar(Style::Literal | Style::Folded) => self.block_body(range),
            TokenKind::Scalar(_) => self.leaf(NodeKind::Quoted, range),
            TokenKind::Alias => self.leaf(NodeKind::Alias, range),
            TokenKind::BlockHeader => self.leaf(NodeKind::BlockScalar { indent: 0 }, range),
            TokenKind::DocumentStart | TokenKind::DocumentEnd | TokenKind::Directive => {
                let length = self.tree.text[range.clone()].trim_ascii_end().len();
                self.leaf(NodeKind::Marker, range.start..range.start + length);
            }
            TokenKind::Empty => self.push(NodeKind::Empty, self.last_end..self.last_end),
            TokenKind::Open(kind) => {
                let kind = match kind {
                    Kind::BlockMapping => NodeKind::BlockMapping,
                    Kind::BlockSequence => NodeKind::BlockSequence,
                    Kind::FlowSequence => NodeKind::FlowSequence,
                    _ if is_single_pair => NodeKind::FlowPair,
                    _ => NodeKind::FlowMapping,
                };
                self.open.push(self.tree.nodes.len());
                self.push(kind, range);
                self.unplaced += 1;
            }
            TokenKind::Close(_) => self.close(),
            TokenKind::Dash | TokenKind::QuestionMark | TokenKind::Colon => {
                self.indicator = range.start as u32;
                self.pass(range);
            }
            TokenKind::Anchor | TokenKind::Tag => self.property(range),
            TokenKind::OpeningBracket => {
                // `{{ name }}` is valid YAML, but nobody means it as a mapping whose key is one.
                if self.tree.text[range.start..].starts_with("{{") && self.tree.language.is_yaml() {
                    self.error.get_or_insert(Error::Template { offset: range.start });
                }
                self.pass(range);
            }
            TokenKind::ClosingBracket => self.pass(range),
            TokenKind::Comma => self.follows_comma = true,
            TokenKind::Comment => {
                let comment = Comment::new(self.tree.text, range, self.last_end);
                self.tree.comments.push(Comment { follows_comma: self.follows_comma, ..comment });
            }
            _ => {
                let message = "this text belongs to no value".to_owned();
                self.error.get_or_insert(Error::Syntax { offset: range.start, message });
            }
        }
    }

    /// Notes a token that has text.
    #[inline(always)]
    fn pass(&mut self, range: Range<usize>) {
        if self.unplaced > 0 {
            for &index in &self.open[self.open.len() - self.unplaced..] {
                self.tree.nodes[index].start = range.start as u32;
            }
            self.unplaced = 0;
        }
        (self.last_end, self.follows_comma) = (range.end, false);
    }

    #[inline(always)]
    fn leaf(&mut self, kind: NodeKind, range: Range<usize>) {
        self.pass(range.clone());
        self.push(kind, range);
    }

    #[inline(always)]
    fn push(&mut self, kind: NodeKind, range: Range<usize>) {
        self.tree.nodes.push(Node {
            kind,
            start: range.start as u32,
            end: range.end as u32,
            descendants: 0,
            indicator: std::mem::replace(&mut self.indicator, NONE),
            properties: std::mem::replace(&mut self.properties, NONE),
        });
    }

    fn close(&mut self) {
        let Some(index) = self.open.pop() else { return };
        self.unplaced = self.unplaced.saturating_sub(1);
        let descendants = (self.tree.nodes.len() - index - 1) as u32;
        let node = &mut self.tree.nodes[index];
        (node.end, node.descendants) = (node.start.max(self.last_end as u32), descendants);
    }

    fn property(&mut self, range: Range<usize>) {
        let Tree { text, properties, .. } = &mut self.tree;
        match properties.get_mut(self.properties as usize) {
            Some(known) => known.second = &text[range.clone()],
            None => {
                self.properties = properties.len() as u32;
                let first = &text[range.clone()];
                properties.push(Properties { start: range.start, first, second: "" });
            }
        }
        self.pass(range);
    }

    /// Extends the block scalar whose header is the last node. `body` leaves out the white space at
    /// its end, some of which may be content.
    fn block_body(&mut self, body: Range<usize>) {
        let text = self.tree.text;
        let parent = self.open.last().map(|&index| self.tree.nodes[index].start());
        let Some(node) = self.tree.nodes.last_mut() else { return };
        let header = &text[node.range()];
        let indent = match header.bytes().find(u8::is_ascii_digit).map(|digit| digit - b'0') {
            // A document's value is at column -1.
            Some(steps) => {
                let next_column = parent.map_or(0, |start| text::column(text, start) + 1);
                (next_column + usize::from(steps)).saturating_sub(1)
            }
            None => detect_indent(&text[body.start..], parent.map(|at| text::column(text, at))),
        };
        let mut end = text::line_end(text, if body.is_empty() { node.end() } else { body.end });
        let mut line_end = end;
        while let Some(start) = text::next_line(text, line_end)
            && text::ends_line(text, start)
        {
            line_end = text::line_end(text, start);
            let line = &text[start..line_end];
            if header.contains('+') || line.len() > indent && text::leading_spaces(line) >= indent {
                end = line_end;
            }
        }
        (node.kind, node.end) = (NodeKind::BlockScalar { indent: indent as u32 }, end as u32);
        self.last_end = end;
    }
}

/// The column of the content of a block scalar whose lines start `text`. If there is no content,
/// that is beyond any line. `parent` is the column of the collection that holds the scalar.
fn detect_indent(text: &str, parent: Option<usize>) -> usize {
    let first = text::lines(text).find(|line| text::leading_spaces(line) < line.len());
    let is_content = |&spaces: &usize| parent.is_none_or(|parent| spaces > parent);
    first.map(text::leading_spaces).filter(is_content).unwrap_or(MAX_BYTES)
}
