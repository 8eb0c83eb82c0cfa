//! The tokens of a text that is all there: the whole of it, or from a checkpoint on.

use std::{borrow::Cow, fmt, ops::Range};

use super::{
    Token, TokenKind,
    gaps::GapFiller,
    sink::{Collector, Handover},
};
use crate::{
    ErrorKind, Language, Options, Text,
    oracle::{MARGIN, Oracle, Window, stop_near},
};

/// How much the oracle reads at a time. The tokens of one run then stay in the cache.
const RUN: usize = 8 << 10;
/// How much is read at first to find the end of a part's last token, which is usually near.
const FIRST_TAIL: usize = 128;

/// The tokens of a text, in order. Any text has tokens, however broken it is.
///
/// ```
/// use semi_index::{Language, TokenKind, Tokens};
///
/// let text = "ports: [80] # web\n";
/// let tokens: Vec<_> = Tokens::new(text.as_bytes(), Language::Yaml).collect();
/// let comment = tokens.iter().find(|token| token.kind() == TokenKind::Comment).unwrap();
/// assert_eq!(&text[comment.range()], "# web");
/// assert_eq!(tokens.iter().map(|token| &text[token.range()]).collect::<String>(), text);
/// ```
pub struct Tokens<'a> {
    source: Source<'a>,
    collector: Collector,
    filler: GapFiller,
    /// The text of the collected tokens and their gaps, and its offset.
    covered: Cow<'a, [u8]>,
    covered_start: usize,
    is_finished: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Flat(&'a [u8]),
    Text(&'a dyn Text),
}

impl<'a> Tokens<'a> {
    /// The tokens of `text`. This builds no index.
    pub fn new(text: &'a [u8], options: impl Into<Options>) -> Tokens<'a> {
        Tokens::resume(Source::Flat(text), Oracle::new(options.into()), 0)
    }

    /// The kinds of the problems in the text that has been read, each once. After the last token
    /// these are the kinds that [`Index::problems`](crate::Index::problems) finds, and those that
    /// follow from them.
    pub fn problem_kinds(&self) -> &[ErrorKind] {
        &self.collector.reports.problem_kinds
    }

    /// The remaining tokens, less each `Blank` and `LineBreak`. This is faster than a filter, since
    /// those are not made in the first place.
    ///
    /// ```
    /// # use semi_index::{Language, Tokens};
    /// let text = "a:  1 # one\n";
    /// let mut tokens = Tokens::new(text.as_bytes(), Language::Yaml);
    /// let texts: String = tokens.without_white_space().map(|token| &text[token.range()]).collect();
    /// assert_eq!(texts, "a:1# one");
    /// ```
    #[inline]
    pub fn without_white_space(&mut self) -> impl Iterator<Item = Token> {
        let options = self.collector.oracle.options;
        // In YAML that is no template, the oracle reports all else but a first byte order mark.
        let are_gaps_blank = options.language == Language::Yaml && options.template.is_none();
        std::iter::from_fn(move || {
            if are_gaps_blank
                && self.filler.offset > 0
                && let Some(&token) = self.collector.reports.tokens.get(self.filler.next)
            {
                self.filler = GapFiller { next: self.filler.next + 1, offset: token.end };
                return Some(token);
            }
            self.find(|token| !matches!(token.kind, TokenKind::Blank | TokenKind::LineBreak))
        })
    }

    /// The tokens from `offset` on, less any that began before it. `oracle` is as it was there.
    pub(crate) fn resume(source: Source<'a>, oracle: Oracle, offset: usize) -> Tokens<'a> {
        let mut collector = Collector::new(oracle, offset);
        collector.reports.want_handover();
        Tokens {
            source,
            collector,
            filler: GapFiller { next: 0, offset },
            covered: Cow::Borrowed(&[]),
            covered_start: offset,
            is_finished: false,
        }
    }

    /// Keeps to the tokens of one part, which runs from where these resume to `end`. `later_parts`
    /// are the ranges of the parts after it.
    ///
    /// A token that crosses a boundary belongs to the part that it began in. So does the white
    /// space after a scalar, up to the part in which the oracle sees that the scalar has ended.
    pub(crate) fn into_part(
        mut self,
        end: usize,
        later_parts: impl Iterator<Item = Range<usize>>,
    ) -> Tokens<'a> {
        self.run(usize::MAX, end);
        self.is_finished = true;
        if !self.drop_earlier_tokens() {
            self.collector.reports.tokens.clear();
            return self;
        }
        self.collector.reports.want_handover();
        let (mut gap_end, mut size) = (end, FIRST_TAIL);
        for part in later_parts {
            if self.collector.reports.handover != Handover::Wanted {
                break;
            }
            gap_end = part.start;
            while self.collector.reports.handover == Handover::Wanted
                && self.collector.offset < part.end
            {
                self.run(size, part.end);
                size = RUN.min(2 * size);
            }
        }
        if let Handover::Found { tokens, .. } = self.collector.reports.handover {
            self.collector.reports.tokens.truncate(tokens);
        }
        self.cover(gap_end);
        self
    }

    /// Lets the oracle read about `size` bytes, but not beyond offset `limit`. Returns true at the
    /// end of the text.
    fn run(&mut self, size: usize, limit: usize) -> bool {
        let (start, lookahead) = (self.collector.offset, self.collector.oracle.options.lookahead);
        let size = size.min(limit - start);
        let text = self.source.read(start..start + size + lookahead + MARGIN);
        let last = start + text.len() == self.source.len();
        let stop = stop_near(&text, size, 0).min(limit - start);
        self.collector.run(Window { text: &text, stop, last }).finished
    }

    /// Passes over what began before the place where these tokens resume. Returns false if that
    /// has not ended yet.
    fn drop_earlier_tokens(&mut self) -> bool {
        let reports = &mut self.collector.reports;
        if let Handover::Found { tokens, offset } = reports.handover {
            self.filler = GapFiller { next: tokens, offset };
            reports.handover = Handover::NotWanted;
        }
        reports.handover == Handover::NotWanted
    }

    /// Reads the text of the collected tokens, and on to `gap_end` if they end before it.
    fn cover(&mut self, gap_end: usize) {
        let end = self.collector.reports.tokens.last().map_or(0, |token| token.end).max(gap_end);
        self.covered_start = self.filler.offset;
        self.covered = self.source.read(self.filler.offset..end);
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.collector.reports.tokens.clear();
        self.filler.next = 0;
        let size = RUN.min(self.collector.oracle.options.segment_size);
        while !self.is_finished {
            self.is_finished = self.run(size, usize::MAX);
            if self.drop_earlier_tokens() && !self.collector.reports.tokens.is_empty() {
                break;
            }
        }
        self.cover(if self.is_finished { self.source.len() } else { 0 });
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        loop {
            let Collector { oracle, reports, .. } = &self.collector;
            let token = self.filler.next(
                &reports.tokens,
                &self.covered,
                self.covered_start,
                &oracle.options,
            );
            if token.is_some() || self.is_finished {
                return token;
            }
            self.refill();
        }
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("offset", &self.filler.offset).finish_non_exhaustive()
    }
}

impl<'a> Source<'a> {
    fn len(self) -> usize {
        match self {
            Source::Flat(text) => text.len(),
            Source::Text(text) => text.len(),
        }
    }

    fn read(self, range: Range<usize>) -> Cow<'a, [u8]> {
        match self {
            Source::Flat(text) => text.read(range),
            Source::Text(text) => text.read(range),
        }
    }
}
