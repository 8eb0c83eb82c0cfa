//! Where a node ends. The index stores no ends, so each is found by scanning the one leaf.
//!
//! Every `text` here starts at the node and stops no later than the next node's start. The oracle
//! marks the end of any leaf for which that is not enough.

use std::ops::Range;

use crate::{
    bytes::{after_break, byte_at, is_blank, is_break, is_space, line_end, lines, skip, skip_back},
    oracle::{json, yaml::lex},
};

/// How many bytes after a plain scalar's bound can decide what its last ones mean.
pub(crate) const CONTEXT: usize = lex::MARKER_LENGTH + 1;

/// A node's anchor and tag, and where its content starts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Properties {
    pub(crate) anchor: Option<Range<usize>>,
    pub(crate) tag: Option<Range<usize>>,
    /// The end of the last of them.
    pub(crate) end: usize,
    pub(crate) content: usize,
}

#[inline]
pub(crate) fn properties(text: &[u8]) -> Properties {
    let mut found = Properties::default();
    loop {
        let slot = match text.get(found.content) {
            Some(b'&') => &mut found.anchor,
            Some(b'!') => &mut found.tag,
            _ => return found,
        };
        found.end = lex::name_end(text, found.content);
        slot.get_or_insert(found.content..found.end);
        found.content = skip(text, found.end, is_space);
        while byte_at(text, found.content) == b'#' {
            found.content = skip(text, line_end(text, found.content), is_space);
        }
    }
}

/// The length of the YAML scalar or alias that starts `context` and ends by `bound`.
#[inline]
pub(crate) fn yaml_leaf(context: &[u8], bound: usize, flow: bool) -> usize {
    let text = &context[..bound];
    match text.first() {
        None => 0,
        Some(b'*') => lex::name_end(text, 0),
        Some(b'|' | b'>') => block_scalar(text),
        Some(&quote @ (b'"' | b'\'')) => {
            let mut at = lex::quoted_stop(text, 1, quote);
            while at < text.len() && text[at] != quote {
                at = lex::quoted_stop(text, at + 1, quote);
            }
            text.len().min(at + 1)
        }
        Some(_) => plain(context, bound, flow),
    }
}

/// The length of the JSON string, number or literal that starts `text`.
#[inline]
pub(crate) fn json_leaf(text: &[u8]) -> usize {
    let end = match byte_at(text, 0) {
        b'"' => json::lex::string_stop(text, 1) + 1,
        _ => json::lex::word_end(text, 0),
    };
    end.min(text.len())
}

/// The length of a block scalar's header, without its comment.
pub(crate) fn block_header(text: &[u8]) -> usize {
    match text[1..] {
        [b'1'..=b'9', b'+' | b'-', ..] | [b'+' | b'-', b'1'..=b'9', ..] => 3,
        [b'1'..=b'9' | b'+' | b'-', ..] => 2,
        _ => 1,
    }
}

/// A quicker way to the length of a leaf in block style: from `bound`, where the next node starts,
/// back over white space and a key's colon. `None` if anything else may lie between.
/// `may_have_hash` is false if no `#` comes before `bound`.
#[inline(always)]
pub(crate) fn from_behind(context: &[u8], bound: usize, may_have_hash: bool) -> Option<usize> {
    let mut text = &context[..bound];
    while let Some(&last) = text.last_chunk() {
        let spaces = (u64::from_le_bytes(last) ^ u64::from_le_bytes([b' '; 8])).leading_zeros() / 8;
        text = &text[..text.len() - spaces as usize];
        if spaces < 8 {
            break;
        }
    }
    text = &text[..skip_back(text, 0, text.len(), is_space)];
    let end = match text {
        [b'*', ..] | [.., b'-' | b'?'] | [b'|' | b'>', .., b':'] => return None,
        [.., b':'] if lex::is_indicator(context, text.len() - 1, false) => {
            skip_back(text, 0, text.len() - 1, is_blank)
        }
        _ => text.len(),
    };
    let may_be_comment = || memchr::memrchr2(b'#', b'\n', text).is_some_and(|at| text[at] == b'#');
    let last = *text[..end].last()?;
    (!is_space(last) && last != b'-' && !(may_have_hash && may_be_comment())).then_some(end)
}

fn plain(text: &[u8], bound: usize, flow: bool) -> usize {
    let (mut start, mut end) = (0, 0);
    loop {
        let stop = lex::plain_stop(text, start, bound, flow);
        if stop > start {
            end = skip_back(text, start, stop, is_blank);
        }
        if stop == bound || !is_break(text[stop]) {
            return end;
        }
        start = skip(text, after_break(text, stop), is_space);
        let is_marker = || is_break(text[start - 1]) && lex::is_document_marker(text, start);
        if start >= bound
            || text[start] == b'#'
            || lex::looks_like_entry(text, start)
            || is_marker()
        {
            return end;
        }
    }
}

fn block_scalar(text: &[u8]) -> usize {
    let mut end = block_header(text);
    let mut needed = None;
    for line in lines(text).skip(1) {
        let content = skip(text, line.start, |byte| byte == b' ');
        if content == line.end {
            continue;
        }
        let indent = content - line.start;
        if indent < *needed.get_or_insert(indent) || lex::is_document_marker(text, line.start) {
            break;
        }
        let content_end = skip_back(text, content, line.end, is_blank);
        end = if content_end > content { content_end } else { end };
    }
    end
}
