//! JSON Lines: a record to a line.
//!
//! Programs write these files, some with spaces and some without. All records get the spacing of the
//! first that shows one, so that a file which is consistent does not change.

use super::brackets;
use crate::{
    Error, Options,
    output::Output,
    text::is_space,
    tree::{NodeKind, Subtree, Tree},
};

struct Printer<'a> {
    tree: &'a Tree<'a>,
    out: Output,
    /// What follows a comma or colon, and what stands inside braces.
    gap: &'static str,
    padding: &'static str,
}

pub(crate) fn print(tree: &Tree<'_>, options: &Options) -> Result<String, Error> {
    let space_if = |offset: Option<usize>| {
        if offset.is_some_and(|offset| is_space(tree.text.as_bytes()[offset])) { " " } else { "" }
    };
    let is_object = |kind, descendants| kind == NodeKind::FlowMapping && descendants > 0;
    let first_object = tree.nodes.iter().find(|node| is_object(node.kind, node.descendant_count()));
    let mut printer = Printer {
        tree,
        out: Output::new(tree.text, options),
        gap: space_if(tree.roots().find_map(second_child).map(|start| start - 1)),
        padding: space_if(first_object.map(|object| object.start() + 1)),
    };
    for (number, record) in tree.roots().filter(|root| !root.is_absent()).enumerate() {
        if number > 0 {
            printer.out.new_line(0);
        }
        printer.value(record);
    }
    printer.out.finish()
}

/// The start of a node within `node` that follows a comma or colon.
fn second_child(node: Subtree<'_>) -> Option<usize> {
    let mut children = node.children();
    let first = children.next()?;
    children.next().map(|second| second.start()).or_else(|| second_child(first))
}

impl Printer<'_> {
    fn value(&mut self, node: Subtree<'_>) {
        if !node.is_bracketed() {
            return self.out.push(self.tree.text_of(&node));
        }
        let (opening, closing) = brackets(node);
        let padding =
            if node.is_mapping() && node.descendant_count() > 0 { self.padding } else { "" };
        self.out.push(opening);
        self.out.push(padding);
        for (number, child) in node.children().enumerate() {
            if number > 0 {
                self.out.push(if node.is_mapping() && number % 2 == 1 { ":" } else { "," });
                self.out.push(self.gap);
            }
            self.value(child);
        }
        self.out.push(padding);
        self.out.push(closing);
    }
}
