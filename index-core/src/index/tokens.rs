//! The tokens of an indexed text, which the oracle finds again from a checkpoint.

use std::ops::Range;

use super::{AnyIndex, Index, edit::checkpoint};
use crate::{Text, Token, TokenKind, Tokens, tokens::Source};

impl<T: Text> Index<T> {
    /// The tokens that overlap `range`, each of them whole; and those without text that stand in
    /// it, or at the end of the text if `range` reaches that far.
    ///
    /// ```
    /// # use semi_index::{Index, Language, TokenKind};
    /// let index = Index::new("size: 1 # small\n", Language::Yaml);
    /// let token = index.tokens(10..11).next().unwrap();
    /// assert_eq!((token.kind(), token.range()), (TokenKind::Comment, 8..15));
    /// ```
    pub fn tokens(&self, range: Range<usize>) -> impl Iterator<Item = Token> {
        let Range { start, end } = range;
        let end = if end >= self.text.len() { usize::MAX } else { end };
        let mut number = self.tree.at_offset(start).map_or(0, |placed| placed.number());
        let mut step = 1;
        // The first token may begin in an earlier segment. A whole token before it shows that the
        // oracle resumed early enough.
        loop {
            let mut tokens = from_segment(self, number).peekable();
            let mut is_early_enough = number == 0;
            while let Some(token) =
                tokens.next_if(|token| token.range().start < start && token.range().end <= start)
            {
                let may_be_cut = matches!(
                    token.kind(),
                    TokenKind::Blank | TokenKind::Action | TokenKind::Skipped | TokenKind::Comma
                );
                is_early_enough |= !may_be_cut;
            }
            if is_early_enough {
                return tokens.take_while(move |token| token.range().start < end);
            }
            (number, step) = (number.saturating_sub(step), step.saturating_mul(2));
        }
    }
}

/// The tokens from the start of segment `number` on.
pub(super) fn from_segment<'a>(index: &'a AnyIndex<'a>, number: u32) -> Tokens<'a> {
    let start = index.tree.get(number).map_or(0, |placed| placed.range().start);
    Tokens::resume(Source::Text(&index.text), checkpoint(&index.tree, number, index.options), start)
}
