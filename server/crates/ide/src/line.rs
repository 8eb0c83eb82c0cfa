//! Splits the line that is being typed into words. The parser's tokens do not serve here, since an
//! unfinished line is often a mistake, and is then skipped whole.

use std::ops::Range;

use base::{Document, text::is_blank};

/// Longer lines are not written by hand.
const MAX_LINE: usize = 16 << 10;

/// The key or value at the cursor, which may be empty.
#[derive(Debug)]
pub(crate) struct Word {
    /// With its quotes.
    pub(crate) range: Range<usize>,
    /// The text before the cursor, without a quote.
    pub(crate) typed: String,
    pub(crate) quote: Option<char>,
    pub(crate) follows: Mark,
    /// Whether the word is right after a `:` or a `-` of YAML, which needs a blank.
    pub(crate) needs_blank: bool,
    pub(crate) has_colon: bool,
    pub(crate) is_in_flow: bool,
    /// The column of the line's first key, or of where that would be.
    pub(crate) entry_column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    LineStart,
    Dash,
    Colon,
    /// An opening bracket or a comma.
    Separator,
    Closer,
    Scalar,
    BlockHeader,
    /// An anchor or a tag.
    Property,
    Comment,
}

#[derive(Debug)]
pub(crate) struct Piece {
    pub(crate) mark: Mark,
    /// Within the line.
    pub(crate) range: Range<usize>,
    pub(crate) is_in_flow: bool,
}

pub(crate) struct Line {
    pub(crate) start: usize,
    pub(crate) bytes: Vec<u8>,
    pub(crate) pieces: Vec<Piece>,
    is_json: bool,
    /// How many brackets are open at the point that has been read.
    depth: usize,
}

impl Line {
    pub(crate) fn read(document: &Document, number: usize) -> Option<Line> {
        let text = document.text();
        let mut range = Some(text.line_range(number)).filter(|range| range.len() <= MAX_LINE)?;
        if range.start == 0 && text.string(0..3).starts_with('\u{feff}') {
            range.start = 3;
        }
        let here = document.index.locate_offset(range.start);
        let around =
            here.into_iter().flat_map(|node| std::iter::once(node).chain(node.ancestors()));
        let open = around.filter(|node| {
            node.kind().is_flow() && node.start() < range.start && range.start < node.range().end
        });
        let (is_json, bytes) =
            (document.language().is_json(), text.string(range.clone()).into_owned().into_bytes());
        let mut line =
            Line { start: range.start, bytes, pieces: Vec::new(), is_json, depth: open.count() };
        let mut at = line.skip(0, is_blank);
        while at < line.bytes.len() {
            let piece = line.piece(at);
            at = line.skip(piece.range.end, is_blank);
            line.pieces.push(piece);
        }
        // Bytes that are not UTF-8 would shift every offset.
        (line.bytes.len() == range.len()).then_some(line)
    }

    /// The column after the line's indentation and its dashes.
    pub(crate) fn entry_column(&self) -> usize {
        let first = self.pieces.iter().find(|piece| piece.mark != Mark::Dash);
        first.map_or(self.bytes.len(), |piece| piece.range.start)
    }

    fn is_in_flow(&self) -> bool {
        self.is_json || self.depth > 0
    }

    fn byte(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(b' ')
    }

    fn skip(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        from + self.bytes[from..].iter().take_while(|&&byte| test(byte)).count()
    }

    fn piece(&mut self, start: usize) -> Piece {
        let is_in_flow = self.is_in_flow();
        let last = self.pieces.last();
        let stands_alone = is_blank(self.byte(start + 1));
        let (mark, end) = match self.byte(start) {
            b'#' if !self.is_json => (Mark::Comment, self.bytes.len()),
            b'/' if self.is_json && matches!(self.byte(start + 1), b'/' | b'*') => {
                (Mark::Comment, self.bytes.len())
            }
            b'-' if stands_alone
                && !is_in_flow
                && last.is_none_or(|last| last.mark == Mark::Dash) =>
            {
                (Mark::Dash, start + 1)
            }
            b':' if is_in_flow || stands_alone => (Mark::Colon, start + 1),
            b',' if is_in_flow => (Mark::Separator, start + 1),
            b'[' | b'{' => {
                self.depth += 1;
                (Mark::Separator, start + 1)
            }
            b']' | b'}' if is_in_flow => {
                self.depth = self.depth.saturating_sub(1);
                (Mark::Closer, start + 1)
            }
            b'|' | b'>' if !is_in_flow => {
                (Mark::BlockHeader, self.skip(start, |byte| !is_blank(byte)))
            }
            b'&' | b'!' if !self.is_json => {
                (Mark::Property, self.skip(start, |byte| !is_blank(byte)))
            }
            quote @ (b'"' | b'\'') => (Mark::Scalar, self.quoted_end(start, quote)),
            _ => (Mark::Scalar, self.plain_end(start)),
        };
        Piece { mark, range: start..end, is_in_flow }
    }

    /// A string that is not closed ends where a plain one would.
    fn quoted_end(&self, start: usize, quote: u8) -> usize {
        let mut at = start + 1;
        while at < self.bytes.len() {
            let is_escape = if quote == b'"' {
                self.byte(at) == b'\\'
            } else {
                self.bytes[at..].starts_with(b"''")
            };
            if !is_escape && self.byte(at) == quote {
                return at + 1;
            }
            at += 1 + usize::from(is_escape);
        }
        self.plain_end(start)
    }

    fn plain_end(&self, start: usize) -> usize {
        let is_punctuation = |byte| self.is_in_flow() && b",[]{}".contains(&byte);
        let is_value =
            !self.is_in_flow() && self.pieces.last().is_some_and(|last| last.mark == Mark::Colon);
        let ends = |&at: &usize| match self.byte(at) {
            // A value such as `AWS::S3::Bucket` is half typed.
            b':' if is_value || self.byte(at - 1) == b':' => false,
            b':' => is_blank(self.byte(at + 1)) || is_punctuation(self.byte(at + 1)),
            b' ' | b'\t' => self.is_json || self.byte(at + 1) == b'#',
            byte => is_punctuation(byte),
        };
        let end = (start + 1..self.bytes.len()).find(ends).unwrap_or(self.bytes.len());
        start + self.bytes[start..end].trim_ascii_end().len().max(1)
    }
}

impl Word {
    /// `None` where no key or value can be typed.
    pub(crate) fn at(document: &Document, offset: usize) -> Option<Word> {
        let line = Line::read(document, document.text().line_of(offset))?;
        let cursor = offset.checked_sub(line.start).filter(|&cursor| cursor <= line.bytes.len())?;
        let is_own = |piece: &Piece| {
            piece.mark == Mark::Scalar && (piece.range.start..=piece.range.end).contains(&cursor)
        };
        let own = line.pieces.iter().find(|piece| is_own(piece));
        let range = own.map_or(cursor..cursor, |piece| piece.range.clone());
        let (before, rest) = line
            .pieces
            .split_at(line.pieces.partition_point(|piece| piece.range.start < range.start));
        let next = rest.get(usize::from(own.is_some()));
        let last =
            before.iter().rfind(|piece| piece.mark != Mark::Property || piece.range.end >= cursor);
        let follows = last.map_or(Mark::LineStart, |piece| piece.mark);
        let is_in_flow = own.or(next).map_or(line.is_in_flow(), |piece| piece.is_in_flow);

        let quote = Some(char::from(line.byte(range.start)))
            .filter(|c| own.is_some() && "\"'".contains(*c));
        let typed = String::from_utf8_lossy(&line.bytes[range.start..cursor]);
        let typed = typed.strip_prefix(['"', '\'']).unwrap_or(&typed);
        let is_after_string =
            quote.is_some_and(|quote| cursor == range.end && typed.ends_with(quote));
        let is_before_content = !is_in_flow
            && next.is_some_and(|next| !matches!(next.mark, Mark::Colon | Mark::Comment));
        let may_start =
            matches!(follows, Mark::LineStart | Mark::Dash | Mark::Colon | Mark::Separator);
        // In JSON, the comma after the entry before may be missing.
        let lacks_comma =
            line.is_json && matches!(follows, Mark::Scalar | Mark::Closer) && quote.is_some();
        ((may_start || lacks_comma) && !is_after_string && !is_before_content).then(|| Word {
            typed: typed.to_owned(),
            quote,
            follows,
            needs_blank: !line.is_json
                && matches!(follows, Mark::Dash | Mark::Colon)
                && last.is_some_and(|last| last.range.end == range.start),
            has_colon: next.is_some_and(|next| next.mark == Mark::Colon),
            is_in_flow,
            entry_column: line.entry_column(),
            range: line.start + range.start..line.start + range.end,
        })
    }
}
