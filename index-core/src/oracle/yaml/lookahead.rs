//! Questions about the text ahead: is this a key, and is this quote or bracket ever closed?
//!
//! The answers decide where a mistake is blamed. A quote or bracket is judged unclosed only on
//! evidence that no valid document can give.

use super::lex::{self, MARKER_LENGTH, is_document_marker, is_indicator, plain_stop, quoted_stop};
use crate::bytes::{after_break, byte_at, is_blank, is_break, is_space, line_end, skip};

/// How far past its answer a scan may have looked.
const MARGIN: usize = MARKER_LENGTH + 1;

/// Whether a quote or bracket is closed, as far as the lookahead shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Closed,
    /// The lookahead ends first.
    Unknown,
    Unclosed,
    /// Unclosed, although the lines that follow are written as flow entries.
    UnclosedList,
}

/// The offset of the colon, if `line` starts with an implicit key.
pub(super) fn implicit_key(line: &[u8], flow: bool) -> Option<usize> {
    let mut at = 0;
    while matches!(byte_at(line, at), b'&' | b'!') {
        at = skip(line, lex::name_end(line, at), is_blank);
    }
    let first = byte_at(line, at);
    let end = match first {
        b'#' | b'|' | b'>' => return None,
        b'*' => match lex::colon_in_alias(line, at) {
            Some((colon, true)) => colon,
            _ => lex::name_end(line, at),
        },
        b'"' | b'\'' | b'[' | b'{' => at + closed_on_line(&line[at..])?,
        _ => plain_stop(line, at, line.len(), flow),
    };
    let colon = skip(line, end, is_blank);
    let adjacent = flow && matches!(first, b'"' | b'\'' | b'[' | b'{');
    (byte_at(line, colon) == b':' && (adjacent || is_indicator(line, colon, flow))).then_some(colon)
}

/// The length of the quoted scalar or flow collection that starts `line`, if it ends there too.
pub(super) fn closed_on_line(line: &[u8]) -> Option<usize> {
    let end = match line[0] {
        quote @ (b'"' | b'\'') => {
            Some(quoted_stop(line, 1, quote)).filter(|&at| byte_at(line, at) == quote)
        }
        _ => match (FlowScan { one_line: true, ..FlowScan::default() }).verdict(line, 1) {
            (Verdict::Closed, at) => Some(at),
            _ => None,
        },
    };
    end.map(|at| at + 1)
}

/// Whether the next line with content is a key at `column` or deeper, and how far that was read.
pub(super) fn key_follows(text: &[u8], column: i32) -> (bool, usize) {
    let mut end = line_end(text, 0);
    while end < text.len() {
        let start = after_break(text, end);
        let indent = skip(text, start, |byte| byte == b' ');
        let content = skip(text, indent, is_blank);
        if !matches!(byte_at(text, content), b'#' | b'\n' | b'\r') {
            if ((indent - start) as i32) < column || is_document_marker(text, start) {
                return (false, content + MARGIN);
            }
            let stop = plain_stop(text, content, text.len(), false);
            let is_key = byte_at(text, stop) == b':' && stop + 1 < text.len();
            return (is_key, stop + MARGIN);
        }
        end = line_end(text, content);
    }
    (false, end)
}

/// What is known about a quoted scalar whose rest is being looked at.
#[derive(Clone, Copy)]
pub(super) struct QuoteScan {
    pub(super) quote: u8,
    pub(super) flow: bool,
    pub(super) multiline: bool,
    pub(super) at_input_end: bool,
}

impl QuoteScan {
    /// Whether the scalar is closed, and the offset where that was decided.
    pub(super) fn verdict(mut self, text: &[u8], mut at: usize) -> (Verdict, usize) {
        loop {
            at = quoted_stop(text, at, self.quote);
            if at + MARGIN >= text.len() && self.multiline && !self.at_input_end {
                return (Verdict::Unknown, text.len());
            }
            match text.get(at) {
                None => {
                    return (
                        if self.at_input_end { Verdict::Unclosed } else { Verdict::Unknown },
                        at,
                    );
                }
                Some(&byte) if byte == self.quote => {
                    let ends = !self.multiline || may_follow_quote(text, at + 1, self.flow);
                    return (if ends { Verdict::Closed } else { Verdict::Unclosed }, at);
                }
                Some(_) => at += 1,
            }
            self.multiline = true;
            if is_document_marker(text, at) {
                return (Verdict::Unclosed, at);
            }
        }
    }
}

/// Whether what stands at `at` may follow a quoted scalar that spans lines. If not, its closing
/// quote was meant to open another.
pub(super) fn may_follow_quote(text: &[u8], at: usize, flow: bool) -> bool {
    let next = skip(text, at, is_blank);
    match byte_at(text, next) {
        b'\n' | b'\r' => true,
        b'#' => next > at,
        b',' | b']' | b'}' | b':' => flow,
        _ => false,
    }
}

/// The last byte that a scan which ended at `at` may have read.
pub(super) fn read_to(text: &[u8], at: usize) -> usize {
    skip(text, at + 1, is_blank) + MARGIN
}

/// What is known about a flow collection whose rest is being looked at.
#[derive(Clone, Copy, Default)]
pub(super) struct FlowScan {
    pub(super) one_line: bool,
    pub(super) at_input_end: bool,
    pub(super) in_plain: bool,
    pub(super) after_json_node: bool,
    /// The indentation of the block collection around it.
    pub(super) parent: i32,
    /// The current column, while only spaces precede it.
    pub(super) column: Option<i32>,
}

impl FlowScan {
    /// How many tokens that are valid only in block style settle that a bracket is unclosed. One
    /// or two may be missing commas.
    const ENOUGH_EVIDENCE: u32 = 4;
    /// Bounds the cost of a text whose every line leaves a bracket open.
    const MAX_OPEN_LINES: u32 = 64;

    /// Whether the collection is closed, and the offset where that was decided.
    pub(super) fn verdict(mut self, text: &[u8], mut at: usize) -> (Verdict, usize) {
        let (mut depth, mut evidence) = (1_u32, 0);
        // For each open bracket, innermost lowest: whether it is a brace.
        let mut braces = 0_u128;
        let (mut entry_has_colon, mut is_list) = (false, false);
        let unclosed = |is_list| if is_list { Verdict::UnclosedList } else { Verdict::Unclosed };
        while let Some(&byte) = text.get(at) {
            if is_space(byte) {
                at += 1;
                self.column =
                    if is_break(byte) { Some(0) } else { self.column.map(|column| column + 1) };
                if is_break(byte) {
                    if self.one_line || (depth > Self::MAX_OPEN_LINES && evidence == 0) {
                        return (Verdict::Unknown, at);
                    }
                    if evidence >= Self::ENOUGH_EVIDENCE
                        || (is_document_marker(text, at) && at + MARGIN <= text.len())
                    {
                        return (unclosed(is_list), at);
                    }
                }
                continue;
            }
            let in_plain = std::mem::take(&mut self.in_plain);
            let after_json_node = std::mem::take(&mut self.after_json_node);
            let is_outside = self.column.take().is_some_and(|column| column <= self.parent);
            let mut next = at + 1;
            // A closer that does not match the innermost bracket may close the one around it.
            if (2..u128::BITS).contains(&depth)
                && b"]}".contains(&byte)
                && (braces & 1 == 1) != (byte == b'}')
            {
                (depth, braces) = (depth - 1, braces >> 1);
            }
            match byte {
                b'[' | b'{' => {
                    (depth, entry_has_colon) = (depth + 1, false);
                    braces = if depth <= u128::BITS {
                        braces << 1 | u128::from(byte == b'{')
                    } else {
                        braces
                    };
                }
                b']' | b'}' if depth == 1 => return (Verdict::Closed, at),
                b']' | b'}' => {
                    braces >>= u32::from(depth <= u128::BITS);
                    depth -= 1;
                    (entry_has_colon, self.after_json_node) = (false, true);
                }
                b',' => {
                    entry_has_colon = false;
                    is_list |= evidence == 0 && is_break(byte_at(text, next));
                }
                b'#' if at > 0 && is_space(text[at - 1]) => {
                    next = line_end(text, at);
                    self.after_json_node = after_json_node;
                }
                b':' if after_json_node || is_indicator(text, at, true) => {
                    evidence += u32::from(std::mem::replace(&mut entry_has_colon, true));
                }
                b'-' | b'?' if (!in_plain || is_outside) && lex::looks_like_entry(text, at) => {
                    evidence += u32::from(byte == b'-');
                }
                b'&' | b'!' | b'*' if !in_plain => next = lex::name_end(text, at),
                quote @ (b'"' | b'\'') if !in_plain => match self.quoted(text, next, quote) {
                    (Verdict::Closed, end) => (next, self.after_json_node) = (end + 1, true),
                    // The quote will get the blame, and the bracket is judged again after it.
                    (_, end) => return (Verdict::Unknown, end),
                },
                _ => (next, self.in_plain) = (plain_stop(text, at, text.len(), true), true),
            }
            at = next;
        }
        (if self.at_input_end { unclosed(is_list) } else { Verdict::Unknown }, at)
    }

    fn quoted(self, text: &[u8], at: usize, quote: u8) -> (Verdict, usize) {
        if self.one_line {
            let end = quoted_stop(text, at, quote);
            return (
                if byte_at(text, end) == quote { Verdict::Closed } else { Verdict::Unknown },
                end,
            );
        }
        let at_input_end = self.at_input_end;
        QuoteScan { quote, flow: true, multiline: false, at_input_end }.verdict(text, at)
    }
}
