//! Plain and quoted scalars: which quotes they get, and where their lines end.

use std::borrow::Cow;

use super::{Printer, prose};
use crate::{
    ProseWrap, output,
    text::{self, BLANKS},
    tree::{NodeKind, Subtree},
};

impl<'a> Printer<'a> {
    #[inline]
    pub(super) fn scalar(&mut self, node: Subtree<'_>, indent: usize) {
        let text = self.requoted(node);
        if self.options.prose_wrap != ProseWrap::Always && !text::has_break(&text) {
            return self.out.push(&text);
        }
        let mut previous: Option<&str> = None;
        let mut lines = trimmed_lines(&text).peekable();
        while let Some(line) = lines.next() {
            let is_last = lines.peek().is_none();
            match previous {
                None => self.words(line, indent, false),
                Some(_) if line.is_empty() && !is_last => self.out.new_line(0),
                Some(previous) if self.can_join(&text, previous, line) => {
                    self.words(line, indent, true);
                }
                Some(_) => {
                    self.out.new_line(prose::safe_indent(line, indent));
                    self.words(line, indent, false);
                }
            }
            previous = Some(line);
        }
    }

    /// `node` does not [keep a line break](Self::keeps_line_break).
    pub(super) fn scalar_on_one_line(&mut self, node: Subtree<'_>) {
        let text = self.requoted(node);
        if self.options.prose_wrap == ProseWrap::Preserve {
            return self.out.push(&text);
        }
        for (number, line) in trimmed_lines(&text).enumerate() {
            self.out.push(if number > 0 { " " } else { "" });
            self.out.push(line);
        }
    }

    /// Returns true if `node`, which is a leaf, takes one line however long that is.
    #[inline]
    pub(super) fn is_unbreakable(&self, node: Subtree<'_>) -> bool {
        let text = self.tree.text_of(&node);
        match self.options.prose_wrap {
            ProseWrap::Always | ProseWrap::Never
                if text.starts_with('"') && text.contains("\\n") =>
            {
                false
            }
            ProseWrap::Always => !text.bytes().any(text::is_space),
            _ => !self.keeps_line_break(node),
        }
    }

    /// Returns true if the scalar has a line break that cannot become a space.
    #[inline]
    pub(super) fn keeps_line_break(&self, node: Subtree<'_>) -> bool {
        let text = self.tree.text_of(&node);
        text::has_break(text) && {
            let mut pairs = trimmed_lines(text).zip(trimmed_lines(text).skip(1));
            pairs.any(|(previous, line)| !self.can_join(text, previous, line))
        }
    }

    /// Returns true if the scalar fits on the current line up to the first place where it may break.
    pub(super) fn first_piece_fits(&mut self, node: Subtree<'_>) -> bool {
        let text = self.requoted(node);
        let line = trimmed_lines(&text).next().unwrap_or_default();
        let piece = match self.options.prose_wrap {
            ProseWrap::Preserve => output::width(line),
            ProseWrap::Always => prose::words(line).next().map_or(0, output::width),
            ProseWrap::Never => {
                let pairs = trimmed_lines(&text).zip(trimmed_lines(&text).skip(1));
                let joined = pairs.take_while(|(above, next)| self.can_join(&text, above, next));
                output::width(line) + joined.map(|(_, next)| 1 + output::width(next)).sum::<usize>()
            }
        };
        self.out.fits(piece)
    }

    /// Returns true if a space may replace the break between two lines of `scalar`.
    fn can_join(&self, scalar: &str, previous: &str, line: &str) -> bool {
        let is_escaped =
            scalar.starts_with('"') && previous.trim_end_matches(BLANKS).ends_with('\\');
        self.options.prose_wrap != ProseWrap::Preserve
            && !previous.is_empty()
            && !line.is_empty()
            && !is_escaped
    }

    /// The scalar in the preferred quotes, unless the other kind spares an escape.
    #[inline]
    fn requoted(&self, node: Subtree<'_>) -> Cow<'a, str> {
        let text = self.tree.text_of(&node);
        if node.kind == NodeKind::Quoted {
            requote(text, self.options.single_quote)
        } else {
            Cow::Borrowed(text)
        }
    }
}

fn requote(text: &str, prefers_single: bool) -> Cow<'_, str> {
    let Some(inner) = text.get(1..text.len() - 1) else { return text.into() };
    let is_single = text.starts_with('\'');
    if memchr::memchr3(b'\\', b'"', b'\'', inner.as_bytes()).is_none() {
        let quote = if prefers_single { "'" } else { "\"" };
        let is_right = is_single == prefers_single;
        return if is_right { text.into() } else { [quote, inner, quote].concat().into() };
    }
    // A backslash means something else in the other kind of quotes.
    let mut after_backslashes = inner.split('\\').skip(1);
    if after_backslashes.any(|rest| is_single || !rest.starts_with('"')) {
        return text.into();
    }
    match (is_single, inner.contains('"')) {
        (true, false) => ["\"", &inner.replace("''", "'"), "\""].concat().into(),
        (false, true) => {
            ["'", &inner.replace("\\\"", "\"").replace('\'', "''"), "'"].concat().into()
        }
        _ => text.into(),
    }
}

/// The lines of a scalar, without the blanks around its line breaks, which are not content.
fn trimmed_lines(scalar: &str) -> impl Iterator<Item = &str> {
    let has_escapes = scalar.starts_with('"');
    text::lines(scalar).map(move |line| {
        let line = line.trim_start_matches(BLANKS);
        let trimmed = line.trim_end_matches(BLANKS);
        let backslashes = trimmed.bytes().rev().take_while(|&byte| byte == b'\\').count();
        let is_escaped = has_escapes && backslashes % 2 == 1 && trimmed.len() < line.len();
        &line[..trimmed.len() + usize::from(is_escaped)]
    })
}
