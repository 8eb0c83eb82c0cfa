//! Flow mappings and sequences: on one line if they fit, and otherwise an entry to a line.

use super::{Gap, Place, Printer, pair::Pair};
use crate::tree::{NodeKind, Subtree};

/// An attempt to write a node with no line breaks of the printer's choosing.
struct Flat {
    /// Whether a mapping's value may have line breaks of its own.
    allows_breaks: bool,
    /// Whether such a value has been written. Only the line before it has to fit.
    has_broken: bool,
}

impl Printer<'_> {
    /// The properties of `node` have been written.
    pub(super) fn flow_collection(&mut self, node: Subtree<'_>, place: Place) {
        let mark = self.out.mark();
        let mut flat = Flat { allows_breaks: true, has_broken: false };
        if !self.comments.any_before(node.end())
            && (self.flat_content(node, place.indent, &mut flat)
                && (flat.has_broken || self.out.fits(place.after))
                || node.descendant_count() == 0)
        {
            return;
        }
        self.out.rewind(mark);
        self.expanded(node, place.indent);
    }

    /// Writes `node` without breaking any collection. Returns false on finding that it cannot be.
    pub(super) fn try_flat(&mut self, node: Subtree<'_>, place: Place) -> bool {
        let mut flat = Flat { allows_breaks: true, has_broken: false };
        !self.comments.any_before(node.end())
            && self.flat(node, place.indent, &mut flat)
            && (flat.has_broken || self.out.fits(place.after))
    }

    /// Writes `node` on the current line. Returns false on finding that it cannot be there.
    pub(super) fn try_one_line(&mut self, node: Subtree<'_>) -> bool {
        !self.comments.any_before(node.end())
            && self.flat(node, 0, &mut Flat { allows_breaks: false, has_broken: false })
    }

    /// Returns true if `node` takes several lines at any width.
    pub(super) fn has_forced_break(&self, node: Subtree<'_>) -> bool {
        match node.kind {
            NodeKind::BlockScalar { .. } => true,
            NodeKind::Plain | NodeKind::Quoted => self.keeps_line_break(node),
            NodeKind::FlowSequence => {
                self.comments.any_before(node.end())
                    || node.children().any(|child| self.has_forced_break(child))
            }
            _ => self.comments.any_before(node.end()),
        }
    }

    fn flat(&mut self, node: Subtree<'_>, indent: usize, flat: &mut Flat) -> bool {
        if self.properties(node) && node.kind != NodeKind::Empty {
            self.out.push(" ");
        }
        self.flat_content(node, indent, flat)
    }

    fn flat_content(&mut self, node: Subtree<'_>, indent: usize, flat: &mut Flat) -> bool {
        match node.kind {
            NodeKind::Plain | NodeKind::Quoted => {
                let is_hopeless = !flat.has_broken && self.out.never_fits(self.tree.text_of(&node));
                if is_hopeless || self.keeps_line_break(node) {
                    return false;
                }
                self.scalar_on_one_line(node);
            }
            NodeKind::FlowMapping | NodeKind::FlowSequence | NodeKind::FlowPair => {
                let (opening, closing) = brackets(node);
                let is_padded = node.kind == NodeKind::FlowMapping
                    && node.descendant_count() > 0
                    && self.options.bracket_spacing;
                let padding = if is_padded { " " } else { "" };
                self.out.push(opening);
                let inner =
                    indent + if node.is_bracketed() { self.options.indent_width } else { 0 };
                for (number, (key, value)) in node.entries().enumerate() {
                    self.out.push(if number > 0 { ", " } else { padding });
                    let fits = flat.has_broken || self.out.fits(0);
                    if !fits || !self.flat_entry(node, key, value, inner, flat) {
                        return false;
                    }
                }
                self.out.push(padding);
                self.out.push(closing);
            }
            _ => self.out.push(self.tree.text_of(&node)),
        }
        flat.has_broken || self.out.fits(0)
    }

    fn flat_entry(
        &mut self,
        parent: Subtree<'_>,
        key: Option<Subtree<'_>>,
        value: Subtree<'_>,
        indent: usize,
        flat: &mut Flat,
    ) -> bool {
        let Some(key) = key else {
            let fits = self.flat(value, indent, flat);
            self.end_name(value);
            return fits;
        };
        let is_alone = is_lone_key(parent, key, value);
        if parent.kind == NodeKind::FlowPair && value.indicator().is_none() && !key.is_absent() {
            self.out.push("? ");
        }
        let allows_breaks = std::mem::replace(&mut flat.allows_breaks, false);
        if !self.flat(key, indent, flat) {
            return false;
        }
        flat.allows_breaks = allows_breaks;
        if is_alone || value.indicator().is_none() && !key.is_absent() {
            self.end_name(key);
            return true;
        }
        self.colon(key);
        if value.is_absent() {
            // To libyaml, a colon right before a comma or bracket is an error.
            self.out.push(if key.is_absent() { "" } else { " " });
            return true;
        }
        self.out.push(" ");
        let indent = indent + self.options.indent_width;
        if allows_breaks && !value.is_bracketed() && self.has_forced_break(value) {
            if self.properties(value) {
                self.out.push(" ");
            }
            if !flat.has_broken && !self.first_piece_fits(value) {
                return false;
            }
            flat.has_broken = true;
            self.scalar(value, indent);
            return true;
        }
        let fits = self.flat(value, indent, flat);
        self.end_name(value);
        fits
    }

    /// Writes a space after the tag or anchor of an empty node. Some parsers would take a comma or
    /// bracket for more of the name.
    fn end_name(&mut self, node: Subtree<'_>) {
        if node.kind == NodeKind::Empty && node.has_properties() {
            self.out.push(" ");
        }
    }

    fn expanded(&mut self, node: Subtree<'_>, indent: usize) {
        let (opening, closing) = brackets(node);
        let inner = indent + self.options.indent_width;
        self.out.push(opening);
        self.gap = Gap::Break;
        let mut entries = node.entries().peekable();
        while let Some((key, value)) = entries.next() {
            let has_comma = entries.peek().is_some() || self.options.trailing_commas;
            let start = self.entry_start(key, value);
            let is_ignored = self.comment_lines(start, inner);
            self.start_line(start, inner);
            let place = Place { indent: inner, parent: inner, after: usize::from(has_comma) };
            if is_ignored {
                self.verbatim(start..value.end(), inner);
            } else {
                self.expanded_entry(node, key, value, place);
            }
            if has_comma {
                self.out.push(",");
            }
            self.trailing_comment(value.end());
        }
        self.gap = Gap::Break;
        self.comment_lines(node.end(), inner);
        self.gap = Gap::AsWritten;
        self.out.new_line(indent);
        self.out.push(closing);
    }

    fn expanded_entry(
        &mut self,
        parent: Subtree<'_>,
        key: Option<Subtree<'_>>,
        value: Subtree<'_>,
        place: Place,
    ) {
        match key {
            None if value.kind == NodeKind::FlowPair => {
                for (key, inner) in value.entries() {
                    self.expanded_entry(value, key, inner, place);
                }
            }
            None => {
                self.node(value, place);
                self.end_name(value);
            }
            Some(key) if is_lone_key(parent, key, value) => {
                self.gap = Gap::None;
                self.node_on_new_line(key, place);
                self.end_name(key);
            }
            Some(key) => {
                self.pair(Pair { key, value, block_start: None, is_set: !key.is_absent() }, place);
                self.end_name(if value.indicator().is_some() { value } else { key });
                if value.is_absent() && value.indicator().is_some() && !key.is_absent() {
                    self.out.push(if place.after > 0 { " " } else { "" });
                }
            }
        }
    }
}

/// Returns true if the entry is written as its key alone, as in `{ a, b }`.
fn is_lone_key(parent: Subtree<'_>, key: Subtree<'_>, value: Subtree<'_>) -> bool {
    parent.kind == NodeKind::FlowMapping && value.is_absent() && !key.is_absent()
}

fn brackets(node: Subtree<'_>) -> (&'static str, &'static str) {
    match node.kind {
        NodeKind::FlowMapping => ("{", "}"),
        NodeKind::FlowSequence => ("[", "]"),
        _ => ("", ""),
    }
}
