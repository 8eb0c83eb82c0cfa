//! What holds for the tokens of any text. The fuzz targets use these checks too.

use std::ops::Range;

use semi_index::{Batch, Index, Kind, Options, Parser, Style, Text, Token, TokenKind, Tokens};

use crate::checks::{line_and_column, nodes};

/// A token in a form that can be joined and compared.
type Summary = (TokenKind, Range<usize>, bool);

fn summary(token: Token) -> Summary {
    (token.kind(), token.range(), token.is_key())
}

/// Checks that `tokens` follow each other without a gap, and cover `0..len`.
#[track_caller]
fn assert_cover(tokens: &[Token], len: usize) {
    let mut end = 0;
    for token in tokens {
        assert!(token.range().start == end && end <= token.range().end, "{token:?} after {end}");
        end = token.range().end;
    }
    assert_eq!(end, len);
}

/// Checks that the tokens join to the text, that each has a text of its kind, and that they hold
/// the nodes of the index. Returns them.
pub(crate) fn assert_tokens_fit(text: &[u8], options: Options) -> Vec<Token> {
    let mut reader = Tokens::new(text, options);
    let tokens: Vec<_> = reader.by_ref().collect();
    assert_cover(&tokens, text.len());
    let index = Index::new(text, options);
    assert!(index.problems().all(|problem| reader.problem_kinds().contains(&problem.kind())));
    let is_valid = index.problems().next().is_none();
    assert_eq!(reader.problem_kinds().is_empty(), is_valid);

    let (mut expected, mut open) = (nodes(&index), Vec::new());
    for token in &tokens {
        let written = &text[token.range()];
        let is_one_line = !written.is_empty() && !written.iter().any(|byte| b"\r\n".contains(byte));
        let fits = match token.kind() {
            TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Empty => written.is_empty(),
            TokenKind::Dash => written == b"-",
            TokenKind::QuestionMark => written == b"?",
            TokenKind::Colon => written == b":",
            TokenKind::Comma => written == b"," || index.language().is_table(),
            TokenKind::OpeningBracket => matches!(written, b"[" | b"{"),
            TokenKind::ClosingBracket => matches!(written, b"]" | b"}"),
            TokenKind::DocumentStart => written == b"---",
            TokenKind::DocumentEnd => written == b"...",
            TokenKind::LineBreak => matches!(written, b"\n" | b"\r\n" | b"\r"),
            TokenKind::Blank => is_one_line && written.iter().all(|byte| b" \t".contains(byte)),
            TokenKind::Comment => {
                written.starts_with(b"/*") || is_one_line && b"#/".contains(&written[0])
            }
            TokenKind::Skipped => is_one_line && (!is_valid || index.language().is_table()),
            TokenKind::Scalar(_) => true,
            _ => is_one_line,
        };
        assert!(fits, "{token:?}");
        let kind = match token.kind() {
            TokenKind::Open(kind) => kind,
            TokenKind::Scalar(_) | TokenKind::Empty => Kind::Scalar,
            TokenKind::Alias => Kind::Alias,
            TokenKind::Close(kind) => {
                assert_eq!(open.pop(), Some(kind));
                continue;
            }
            _ => continue,
        };
        let node = expected.next().unwrap();
        assert_eq!((node.kind(), node.depth(), node.is_key()), (kind, open.len(), token.is_key()));
        match token.kind() {
            TokenKind::Open(kind) => open.push(kind),
            TokenKind::Scalar(Style::Literal | Style::Folded) => {
                assert!(written.is_empty() || node.content_range().end == token.range().end);
            }
            TokenKind::Empty => assert!(node.content_range().is_empty()),
            _ => assert_eq!(node.content_range(), token.range()),
        }
    }
    assert_eq!((expected.next(), open.pop()), (None, None));
    tokens
}

/// The tokens that no boundary may cut.
fn without_gaps(tokens: impl IntoIterator<Item = Summary>) -> Vec<Summary> {
    use TokenKind::{Action, Blank, Comma, Skipped};
    // A table's skipped line may hold delimiters.
    tokens
        .into_iter()
        .filter(|token| !matches!(token.0, Action | Blank | Comma | Skipped))
        .collect()
}

/// Checks that `range` of the index, and its parts, have the tokens of the `whole` text.
pub(crate) fn assert_index_tokens_agree<T: Text>(
    index: &Index<T>,
    whole: &[Token],
    range: Range<usize>,
) {
    let len = index.text().len();
    assert_eq!(index.tokens(0..len).collect::<Vec<_>>(), whole);
    let overlaps = |token: &&Token| {
        let Range { start, end } = token.range();
        (end > range.start || start >= range.start) && (start < range.end || range.end >= len)
    };
    let expected: Vec<_> = whole.iter().filter(overlaps).copied().collect();
    assert_eq!(index.tokens(range.clone()).collect::<Vec<_>>(), expected, "{range:?}");

    let (mut from_parts, mut open) = (Vec::new(), Vec::new());
    for part in index.parts() {
        let nodes = part.open_nodes().into_iter();
        assert!(nodes.map(|node| (node.kind, node.is_indentless)).eq(open.iter().copied()));
        for token in part.tokens() {
            match token.kind() {
                TokenKind::Open(kind) => open.push((kind, token.is_indentless())),
                TokenKind::Close(_) => drop(open.pop()),
                _ => {}
            }
            from_parts.push(token);
        }
    }
    assert_cover(&from_parts, len);
    assert_eq!(
        without_gaps(from_parts.into_iter().map(summary)),
        without_gaps(whole.iter().copied().map(summary))
    );
}

/// Checks that `text`, in chunks of the given `sizes`, has the tokens of the `whole` text.
pub(crate) fn assert_stream_tokens_agree(
    text: &[u8],
    options: Options,
    sizes: &[usize],
    whole: &[Token],
) {
    let (mut parser, mut streamed) = (Parser::with_tokens(options), Vec::new());
    let mut take = |batch: Batch<'_>| {
        let (offset, held) = batch.token_text();
        for token in batch.tokens() {
            let Range { start, end } = token.range();
            assert_eq!(held[start - offset..end - offset], text[start..end]);
            let position = batch.position(start);
            assert_eq!((position.line, position.column), line_and_column(text, start));
            streamed.push(token);
        }
        batch.consumed()
    };
    let mut rest = text;
    for &size in sizes.iter().cycle() {
        if rest.is_empty() {
            break;
        }
        rest = &rest[take(parser.feed(&rest[..size.min(rest.len())]))..];
    }
    take(parser.finish());
    assert_cover(&streamed, text.len());

    let (mut joined, mut start) = (Vec::new(), None);
    for &token in &streamed {
        let range = start.take().unwrap_or(token.range().start)..token.range().end;
        match token.is_partial() {
            true => start = Some(range.start),
            false => joined.push((token.kind(), range, token.is_key())),
        }
    }
    let whole = whole.iter().copied().map(summary);
    if options == options.lookahead(usize::MAX) && text.len() < 8 << 10 {
        return assert_eq!(joined, whole.collect::<Vec<_>>());
    }
    // A long scalar may take white space along, and with it the line breaks there.
    let starts = |tokens: Vec<Summary>| -> Vec<_> {
        let tokens = tokens.into_iter().filter(|token| token.0 != TokenKind::LineBreak);
        tokens.map(|(kind, range, is_key)| (kind, range.start, is_key)).collect()
    };
    assert_eq!(starts(without_gaps(joined)), starts(without_gaps(whole)));
}
