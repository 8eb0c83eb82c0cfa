//! The comments that a printer has yet to write.

use crate::text::{self, BLANKS};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Comment<'a> {
    /// With its `#`, `//` or `/*`, and without trailing blanks.
    pub(crate) text: &'a str,
    pub(crate) start: usize,
    /// The end of the last token before it, not counting comments and commas.
    pub(crate) after: usize,
    pub(crate) starts_line: bool,
    pub(crate) ends_line: bool,
    /// Whether a comma stands between `after` and the comment.
    pub(crate) follows_comma: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Queue<'a>(pub(crate) &'a [Comment<'a>]);

impl<'a> Comment<'a> {
    pub(crate) fn new(source: &'a str, range: std::ops::Range<usize>, after: usize) -> Self {
        Comment {
            text: source[range.clone()].trim_end_matches(BLANKS),
            start: range.start,
            after,
            starts_line: text::starts_line(source, range.start),
            ends_line: text::ends_line(source, range.end),
            follows_comma: false,
        }
    }

    pub(crate) fn is_block(&self) -> bool {
        self.text.starts_with("/*")
    }

    /// Whether it asks for the next entry to be left as it is written.
    pub(crate) fn is_ignore(&self) -> bool {
        self.text.len() < 32
            && self.text.trim_matches(['#', '/', '*', ' ', '\t']) == "prettier-ignore"
    }
}

impl<'a> Queue<'a> {
    /// The next comment, if it passes `test`.
    #[inline]
    pub(crate) fn peek(&self, test: impl FnOnce(&Comment<'a>) -> bool) -> Option<&'a Comment<'a>> {
        self.0.first().filter(|comment| test(comment))
    }

    #[inline]
    pub(crate) fn take(
        &mut self,
        test: impl FnOnce(&Comment<'a>) -> bool,
    ) -> Option<&'a Comment<'a>> {
        let comment = self.peek(test)?;
        self.0 = &self.0[1..];
        Some(comment)
    }

    #[inline]
    pub(crate) fn any_before(&self, offset: usize) -> bool {
        self.peek(|comment| comment.start < offset).is_some()
    }

    #[inline]
    pub(crate) fn take_before(&mut self, offset: usize) -> Option<&'a Comment<'a>> {
        self.take(|comment| comment.start < offset)
    }

    /// Drops the comments of text that is copied as it is written.
    pub(crate) fn skip_to(&mut self, offset: usize) {
        while self.take_before(offset).is_some() {}
    }
}
