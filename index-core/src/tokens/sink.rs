//! Collects the tokens that an oracle reports, in the order of the text.

use std::ops::Range;

use super::{Token, TokenKind};
use crate::{
    ErrorKind, Kind, Options, Style,
    bytes::after_break,
    oracle::{At, Leaf, Mark, NodeSink, Oracle, Outcome, Shape, Sink, Window},
};

/// An oracle, and what it has reported.
#[derive(Debug)]
pub(super) struct Collector {
    pub(super) oracle: Oracle,
    /// How much the oracle has read.
    pub(super) offset: usize,
    pub(super) reports: Reports,
}

#[derive(Debug, Default)]
pub(super) struct Reports {
    /// The finished tokens, without the gaps between them.
    pub(super) tokens: Vec<Token>,
    /// The earliest place for the next token.
    pub(super) floor: usize,
    /// The scalar or alias whose end is not known yet.
    pub(super) leaf: Option<Token>,
    /// Whether `leaf` is a block scalar whose header line has not ended, so that it has no start.
    pub(super) in_header: bool,
    /// The comment, directive or skipped text whose end is not known yet.
    pub(super) trivia: Option<Token>,
    pub(super) handover: Handover,
    pub(super) problem_kinds: Vec<ErrorKind>,
    is_alias: bool,
}

/// Finds the first moment at which no token is unfinished. The tokens before that moment belong to
/// the part of an index in which they began, and those after it to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Handover {
    #[default]
    NotWanted,
    Wanted,
    Found {
        tokens: usize,
        offset: usize,
    },
}

impl Collector {
    /// `oracle` is as it was at `offset`. A token that it was in the middle of gets a stand-in,
    /// which ends before the [`Handover`].
    pub(super) fn new(oracle: Oracle, offset: usize) -> Collector {
        let unfinished = oracle.state.unfinished();
        let stand_in = Token::new(TokenKind::Skipped, offset..offset);
        let reports = Reports {
            floor: offset,
            leaf: unfinished.leaf.then_some(stand_in),
            in_header: unfinished.block_header,
            trivia: unfinished.trivia.then_some(stand_in),
            ..Reports::default()
        };
        Collector { oracle, offset, reports }
    }

    pub(super) fn run(&mut self, window: Window<'_>) -> Outcome {
        let mut sink = TokenSink {
            reports: std::mem::take(&mut self.reports),
            text: window.text,
            base: self.offset,
            options: self.oracle.options,
        };
        let outcome = self.oracle.run(window, &mut sink);
        self.reports = sink.reports;
        self.offset += outcome.consumed;
        outcome
    }
}

impl Reports {
    pub(super) fn want_handover(&mut self) {
        self.handover = Handover::Wanted;
        self.check_handover();
    }

    #[inline(always)]
    fn check_handover(&mut self) {
        if self.handover == Handover::Wanted && self.leaf.is_none() && self.trivia.is_none() {
            self.handover = Handover::Found { tokens: self.tokens.len(), offset: self.floor };
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, token: Token) {
        debug_assert!(self.floor <= token.start && token.start <= token.end, "{token:?}");
        self.floor = token.end;
        self.tokens.push(token);
    }
}

struct TokenSink<'a> {
    reports: Reports,
    /// The window as it is written, with no template action masked; and its offset.
    text: &'a [u8],
    base: usize,
    options: Options,
}

impl TokenSink<'_> {
    #[inline(always)]
    fn offset(&self, at: At) -> usize {
        self.base.wrapping_add_signed(at)
    }

    #[inline(always)]
    fn push_without_text(&mut self, kind: TokenKind, is_key: bool, shape: Option<Shape>) {
        let at = self.reports.floor;
        self.reports.push(Token { is_key, shape, ..Token::new(kind, at..at) });
    }
}

impl NodeSink for TokenSink<'_> {
    #[inline(always)]
    fn open(&mut self, shape: Shape, is_key: bool, _: At, content: At) {
        self.reached(content);
        self.push_without_text(TokenKind::Open(Kind::of(shape)), is_key, Some(shape));
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape, _: At) {
        self.push_without_text(TokenKind::Close(Kind::of(shape)), false, Some(shape));
    }

    #[inline(always)]
    fn leaf(&mut self, leaf: Leaf, is_key: bool, _: At, content: At) {
        if leaf == Leaf::Empty {
            return self.push_without_text(TokenKind::Empty, is_key, None);
        }
        let kind = if std::mem::take(&mut self.reports.is_alias) {
            TokenKind::Alias
        } else {
            let text = self.text.get(content as usize..).unwrap_or_default();
            TokenKind::Scalar(Style::of(text, &self.options))
        };
        let start = self.offset(content);
        self.reports.leaf = Some(Token { is_key, ..Token::new(kind, start..start) });
    }

    #[inline(always)]
    fn end_leaf(&mut self, end: At) {
        let Some(leaf) = self.reports.leaf.take() else { return };
        let in_header = std::mem::take(&mut self.reports.in_header);
        let start = if in_header { self.reports.floor } else { leaf.start };
        self.reports.push(Token { start, end: self.offset(end).max(start), ..leaf });
        self.reports.check_handover();
    }

    #[inline(always)]
    fn token(&mut self, kind: TokenKind, range: Range<At>) {
        self.reports.push(Token::new(kind, self.offset(range.start)..self.offset(range.end)));
    }

    #[inline(always)]
    fn reached(&mut self, at: At) {
        self.reports.floor = self.reports.floor.max(self.offset(at));
    }
}

impl Sink for TokenSink<'_> {
    const NEEDS_ENDS: bool = true;
    const NEEDS_TOKENS: bool = true;

    #[inline(always)]
    fn nodes(&mut self, _: usize) -> impl NodeSink {
        self
    }

    #[inline]
    fn mark(&mut self, mark: Mark, _: Range<At>) {
        match mark {
            Mark::Alias => self.reports.is_alias = true,
            Mark::Problem(fault)
            | Mark::ProblemAtLeaf(fault)
            | Mark::ProblemAtCollection(fault)
                if !self.reports.problem_kinds.contains(&fault.kind()) =>
            {
                self.reports.problem_kinds.push(fault.kind());
            }
            _ => {}
        }
    }

    fn node_prefix(&mut self, kind: TokenKind, is_key: bool, range: Range<At>) {
        let range = self.offset(range.start)..self.offset(range.end);
        self.reports.push(Token { is_key, ..Token::new(kind, range) });
        self.reports.in_header = kind == TokenKind::BlockHeader;
    }

    fn start_trivia(&mut self, kind: TokenKind, start: At) {
        let start = self.offset(start);
        self.reports.trivia = Some(Token::new(kind, start..start));
    }

    #[inline]
    fn end_trivia(&mut self, end: At) {
        let offset = self.offset(end);
        if let Some(trivia) = self.reports.trivia.take()
            && (offset > trivia.start || trivia.is_partial)
        {
            self.reports.push(Token { end: offset, is_partial: false, ..trivia });
        }
        if std::mem::take(&mut self.reports.in_header)
            && let Some(leaf) = &mut self.reports.leaf
        {
            leaf.start = self.base + after_break(self.text, end as usize).min(self.text.len());
        }
        self.reports.check_handover();
    }
}
