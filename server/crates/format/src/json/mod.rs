//! Prints JSON, with or without comments.

mod comments;
mod number;
pub(crate) mod records;

use semi_index::Language;

use crate::{
    Error, JsonStyle, Options,
    comments::Queue,
    output::Output,
    text,
    tree::{NodeKind, Subtree, Tree},
};

pub(crate) fn print(tree: &Tree<'_>, options: &Options) -> Result<String, Error> {
    let mut options = *options;
    // Only JSON with comments may have a trailing comma.
    options.trailing_commas &=
        options.json_style == JsonStyle::Jsonc && tree.language == Language::Jsonc;
    let out = Output::new(tree.text, &options);
    let mut printer = Printer { tree, options, out, comments: Queue(&tree.comments) };
    let root = tree.roots().find(|root| !root.is_absent());
    if let Some(root) = root {
        printer.leading_comments(root.start(), 0);
        printer.value(root, 0, 0);
        printer.trailing_comments(root.end(), false, 0);
    }
    printer.closing_comments(usize::MAX, 0, root.is_none());
    printer.out.finish()
}

struct Printer<'a> {
    tree: &'a Tree<'a>,
    options: Options,
    out: Output,
    comments: Queue<'a>,
}

impl Printer<'_> {
    /// `after` is the number of columns that must fit after the value on its line.
    #[inline]
    fn value(&mut self, node: Subtree<'_>, indent: usize, after: usize) {
        if !node.is_bracketed() {
            return self.scalar(node);
        }
        let (mark, comments) = (self.out.mark(), self.comments);
        let is_empty = node.descendant_count() == 0 && !comments.any_before(node.end());
        if !(self.try_one_line(node) && self.out.fits(after) || is_empty) {
            self.out.rewind(mark);
            self.comments = comments;
            self.expanded(node, indent);
        }
    }

    #[inline]
    fn scalar(&mut self, node: Subtree<'_>) {
        let text = self.tree.text_of(&node);
        if self.options.json_style != JsonStyle::Stringify && number::is_number(text) {
            number::write(text, &mut self.out);
        } else {
            self.out.push(text);
        }
    }

    /// Writes `node` on the current line. Returns false on finding that it cannot be there.
    fn try_one_line(&mut self, node: Subtree<'_>) -> bool {
        if !node.is_bracketed() {
            if self.out.never_fits(self.tree.text_of(&node)) {
                return false;
            }
            self.scalar(node);
            return self.out.fits(0);
        }
        let (opening, closing) = brackets(node);
        self.out.push(opening);
        let Some(first) = node.children().next() else {
            let fits = self.try_lone_comment(node.end());
            self.out.push(closing);
            return fits;
        };
        let is_kept_open = node.is_mapping()
            && !self.options.collapse_objects
            && text::has_break(&self.tree.text[node.start()..first.start()]);
        if is_kept_open || self.options.json_style == JsonStyle::Stringify || !self.out.fits(0) {
            return false;
        }
        let padding = if node.is_mapping() && self.options.bracket_spacing { " " } else { "" };
        let mut previous: Option<Subtree<'_>> = None;
        for (key, value) in node.entries() {
            let start = key.unwrap_or(value).start();
            if let Some(previous) = previous
                && self.has_empty_line(previous.end(), start, key.is_some())
                && (key.is_some() || self.is_number_list(node))
            {
                return false;
            }
            self.out.push(if previous.is_some() { ", " } else { padding });
            if let Some(key) = key {
                if !self.try_with_comments(key) {
                    return false;
                }
                self.out.push(": ");
            }
            if !self.try_with_comments(value) {
                return false;
            }
            previous = Some(value);
        }
        self.out.push(padding);
        self.out.push(closing);
        !self.comments.any_before(node.end()) && !self.is_table(node)
    }

    /// Writes a collection with its brackets on different lines.
    fn expanded(&mut self, node: Subtree<'_>, indent: usize) {
        let (opening, closing) = brackets(node);
        let inner = indent + self.options.indent_width;
        let is_filled = self.is_number_list(node);
        self.out.push(opening);
        let mut entries = node.entries().peekable();
        let mut previous_end = None;
        let mut is_line_open = false;
        while let Some((key, value)) = entries.next() {
            let start = key.unwrap_or(value).start();
            let has_comma = entries.peek().is_some() || self.options.trailing_commas;
            let comment = self.comments.peek(|comment| comment.start < start);
            let first = comment.map_or(start, |comment| comment.start);
            if previous_end.is_some_and(|end| self.has_empty_line(end, first, key.is_some())) {
                self.out.new_line(0);
                is_line_open = false;
            }
            if !(is_line_open && self.try_to_fill(value, has_comma)) {
                self.out.new_line(inner);
                self.entry(key, value, inner, usize::from(has_comma));
            }
            let has_line_comment = self.trailing_comments(value.end(), has_comma, inner);
            is_line_open = is_filled && !has_line_comment;
            previous_end = Some(value.end());
        }
        self.closing_comments(node.end(), inner, false);
        self.out.new_line(indent);
        self.out.push(closing);
    }

    /// Adds a number to a line of numbers, if there is room.
    fn try_to_fill(&mut self, number: Subtree<'_>, has_comma: bool) -> bool {
        let (mark, comments) = (self.out.mark(), self.comments);
        self.out.push(" ");
        let fits = self.try_inline_comments(number.start())
            && self.try_one_line(number)
            && self.out.fits(usize::from(has_comma));
        if !fits {
            self.out.rewind(mark);
            self.comments = comments;
        }
        fits
    }

    fn entry(&mut self, key: Option<Subtree<'_>>, value: Subtree<'_>, indent: usize, after: usize) {
        let start = key.unwrap_or(value).start();
        if self.leading_comments(start, indent) {
            self.comments.skip_to(value.end());
            return self.verbatim(&self.tree.text[start..value.end()]);
        }
        let mut indent = indent;
        match key {
            Some(key) if self.comments.any_before(value.start()) => {
                indent = self.key_with_comments(key, value, indent);
            }
            Some(key) => {
                self.scalar(key);
                self.out.push(": ");
            }
            None => {}
        }
        self.value(value, indent, after);
    }

    fn verbatim(&mut self, text: &str) {
        for (number, line) in text::lines(text).enumerate() {
            if number > 0 {
                self.out.new_line(0);
            }
            self.out.push(line);
        }
    }

    /// Returns true if an empty line is to be kept between an entry that ends at `end` and what
    /// starts at `next`. One before the comma counts only in an object.
    #[inline]
    fn has_empty_line(&self, end: usize, next: usize, is_in_object: bool) -> bool {
        let Some(gap) = self.tree.text.as_bytes().get(end..next) else { return false };
        if gap.len() < 3 || self.options.json_style == JsonStyle::Stringify {
            return false;
        }
        let before_comma = || gap.trim_ascii_end().strip_suffix(b",");
        text::ends_with_empty_line(gap)
            || is_in_object
                && gap[0] != b','
                && before_comma().is_some_and(text::ends_with_empty_line)
    }

    /// Returns true for a list of numbers, which fills its lines like a paragraph.
    fn is_number_list(&self, node: Subtree<'_>) -> bool {
        let is_number = |child: Subtree<'_>| number::is_number(self.tree.text_of(&child));
        if node.kind != NodeKind::FlowSequence
            || self.options.json_style == JsonStyle::Stringify
            || !node.children().all(is_number)
        {
            return false;
        }
        // A comment at the end of a number's line would seem to be about all numbers there.
        let later = self.tree.comments.partition_point(|comment| comment.after <= node.start() + 1);
        let mut inside = self.tree.comments[later..].iter().take_while(|c| c.start < node.end());
        !inside.any(|comment| !comment.starts_line && !comment.is_block())
    }

    /// Returns true for a list of several objects, or of several lists, each with several entries.
    fn is_table(&self, node: Subtree<'_>) -> bool {
        let mut rows = node.children();
        let Some(first) = rows.clone().next() else { return false };
        node.kind == NodeKind::FlowSequence
            && rows.clone().nth(1).is_some()
            && rows.all(|row| row.kind == first.kind && row.entries().nth(1).is_some())
    }
}

fn brackets(node: Subtree<'_>) -> (&'static str, &'static str) {
    if node.is_mapping() { ("{", "}") } else { ("[", "]") }
}
