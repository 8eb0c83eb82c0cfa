//! Fills the gaps between the tokens that the oracle reports.

use super::{Token, TokenKind};
use crate::{
    Options,
    bytes::{BOM, after_break, is_blank, line_end, skip, skip_back},
};

/// A place in a list of reported tokens, and in the text that they and their gaps cover.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GapFiller {
    /// The number of the next reported token.
    pub(super) next: usize,
    /// The offset of the next token of either sort.
    pub(super) offset: usize,
}

impl GapFiller {
    /// The next token. `text` starts at offset `base`, and the last gap ends where `text` does.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        reported: &[Token],
        text: &[u8],
        base: usize,
        options: &Options,
    ) -> Option<Token> {
        let gap_end = match reported.get(self.next) {
            Some(&token) if token.start <= self.offset => {
                (self.next, self.offset) = (self.next + 1, token.end);
                return Some(token);
            }
            Some(token) => token.start - base,
            None => text.len(),
        };
        let gap = text.get(self.offset - base..gap_end)?;
        let (kind, length) = match *gap.first()? {
            b'\n' | b'\r' => (TokenKind::LineBreak, after_break(gap, 0)),
            byte if byte == options.delimiter && options.language.is_table() => {
                (TokenKind::Comma, 1)
            }
            b' ' | b'\t' => (TokenKind::Blank, blanks(gap)),
            _ => unreported_text(gap, self.offset, options),
        };
        let start = self.offset;
        self.offset += length;
        Some(Token::new(kind, start..self.offset))
    }
}

#[inline(always)]
fn blanks(gap: &[u8]) -> usize {
    let mut length = 0;
    while gap[length..].starts_with(b"        ") {
        length += 8;
    }
    skip(gap, length, is_blank)
}

/// The kind and length of the token that starts `gap` and is not white space.
#[cold]
fn unreported_text(gap: &[u8], offset: usize, options: &Options) -> (TokenKind, usize) {
    if offset == 0 && gap.starts_with(BOM) {
        return (TokenKind::ByteOrderMark, BOM.len());
    }
    // In a template, text that no oracle has reported was masked as blanks.
    let kind = if options.template.is_some() { TokenKind::Action } else { TokenKind::Skipped };
    (kind, skip_back(gap, 0, line_end(gap, 0), is_blank))
}
