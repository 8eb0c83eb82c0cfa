//! Prints YAML.
//!
//! Throughout, `indent` is the column at which a node's later lines start. A function starts
//! writing where the output stands, and leaves its last line unended.

mod block;
mod block_scalar;
mod comments;
mod document;
mod flow;
mod pair;
mod prose;
mod scalar;

use crate::{
    Error, Options,
    comments::Queue,
    output::Output,
    text,
    tree::{NodeKind, Subtree, Tree},
};

pub(crate) fn print(tree: &Tree<'_>, options: &Options) -> Result<String, Error> {
    let options =
        Options { use_tabs: false, indent_width: options.indent_width.max(1), ..*options };
    let mut printer = Printer {
        tree,
        options,
        out: Output::new(tree.text, &options),
        comments: Queue(&tree.comments),
        gap: Gap::None,
        copied_to: 0,
        copied_under: 0,
    };
    printer.stream();
    printer.out.finish()
}

struct Printer<'a> {
    tree: &'a Tree<'a>,
    options: Options,
    out: Output,
    comments: Queue<'a>,
    gap: Gap,
    /// The end of the last block scalar or ignored entry. The empty lines before it are its own.
    copied_to: usize,
    /// The column of the collection that holds that text. A comment right after it that were
    /// indented further could become a part of it.
    copied_under: usize,
}

/// What comes before the next entry or comment that would start a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    /// Nothing: the output is at its start, or after a `- `.
    None,
    /// A line break.
    Break,
    /// A line break, and one empty line if the text has any there.
    AsWritten,
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Place {
    indent: usize,
    /// The column of the block collection that holds the node.
    parent: usize,
    /// The number of columns that must fit after the node on its line.
    after: usize,
}

impl Printer<'_> {
    /// Writes the comments before `node` and then the node, each after the pending gap.
    fn node_on_new_line(&mut self, node: Subtree<'_>, place: Place) {
        if node.is_block_collection() && !node.has_properties() {
            return self.block_collection(node, place.indent);
        }
        let start = self.tree.outer_start(&node);
        let is_ignored = self.comment_lines(start, place.indent);
        self.start_line(start, place.indent);
        if is_ignored && !node.is_block_scalar() {
            self.verbatim(start..node.end(), place.indent);
        } else {
            self.node(node, place);
        }
    }

    /// Writes `node` from the current column on. A block collection must have properties.
    fn node(&mut self, node: Subtree<'_>, place: Place) {
        if self.properties(node) && node.kind != NodeKind::Empty {
            self.gap = Gap::Break;
            let has_comments = self.comments_after_properties(node.start(), place.indent);
            if node.is_block_collection() {
                return self.block_collection(node, place.indent);
            } else if has_comments {
                self.comment_lines(node.start(), place.indent);
                self.out.new_line(place.indent);
            } else {
                self.out.push(" ");
            }
        }
        self.gap = Gap::AsWritten;
        match node.kind {
            NodeKind::Plain | NodeKind::Quoted => self.scalar(node, place.indent),
            NodeKind::BlockScalar { indent } => self.block_scalar(node, indent as usize, place),
            NodeKind::FlowMapping | NodeKind::FlowSequence => self.flow_collection(node, place),
            _ => self.out.push(self.tree.text_of(&node)),
        }
    }

    /// Writes the tag and the anchor. Returns false if there is neither.
    #[inline]
    fn properties(&mut self, node: Subtree<'_>) -> bool {
        let Some(properties) = self.tree.properties(&node) else { return false };
        self.out.push(properties.first);
        if !properties.second.is_empty() {
            self.out.push(" ");
            self.out.push(properties.second);
        }
        true
    }

    /// Writes the pending gap, before what is at `start` in the text.
    #[inline]
    fn start_line(&mut self, start: usize, indent: usize) {
        match std::mem::replace(&mut self.gap, Gap::AsWritten) {
            Gap::None => return,
            Gap::Break => {}
            Gap::AsWritten => {
                let before = self.tree.text.as_bytes().get(self.copied_to..start);
                if before.is_some_and(text::ends_with_empty_line) {
                    self.out.new_line(0);
                }
            }
        }
        self.out.new_line(indent);
    }

    /// Copies text after `# prettier-ignore`. Its first line is at `indent`, and if that is not
    /// where it was, the other lines move with it.
    fn verbatim(&mut self, range: std::ops::Range<usize>, indent: usize) {
        let old_indent = text::column(self.tree.text, range.start);
        self.comments.skip_to(range.end);
        (self.copied_to, self.copied_under) = (range.end, indent);
        let mut lines = text::lines(&self.tree.text[range]);
        self.out.push(lines.next().unwrap_or_default());
        for line in lines {
            let removed = text::leading_spaces(line).min(old_indent.saturating_sub(indent));
            self.out.new_line(if line.is_empty() { 0 } else { indent.saturating_sub(old_indent) });
            self.out.push(&line[removed..]);
        }
    }
}
