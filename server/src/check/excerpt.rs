//! The line that a finding is on, made safe to print.

use std::ops::Range;

use base::text::{is_break, printable};

/// The most bytes shown on either side of the cause, and of the cause itself.
const CONTEXT: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    pub(super) line: String,
    pub(super) cause: Range<usize>,
}

impl Excerpt {
    pub(super) fn new(text: &[u8], range: Range<usize>) -> Excerpt {
        let is_inside = |at: usize| text.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
        let on_char =
            |at: usize| (at..at + 3).find(|&at| !is_inside(at)).unwrap_or(at).min(text.len());
        let to_break = |from: usize, to: usize| {
            (from..on_char(to)).find(|&at| is_break(text[at])).unwrap_or(on_char(to).max(from))
        };
        let shown = |range: Range<usize>| {
            let text = String::from_utf8_lossy(&text[range]);
            text.split('\t').map(printable).collect::<Vec<_>>().join("\t")
        };
        let start = range.start.min(text.len());
        let farthest = on_char(start.saturating_sub(CONTEXT)).min(start);
        let from = (farthest..start).rfind(|&at| is_break(text[at])).map_or(farthest, |at| at + 1);
        let end = to_break(start, range.end.min(start + CONTEXT));
        let to = to_break(end, end + CONTEXT);

        let mut line = String::from(if from > 0 && !is_break(text[from - 1]) { "…" } else { "" });
        line += &shown(from..start);
        let cause_start = line.len();
        line += &shown(start..end);
        let cause = cause_start..line.len();
        line += &shown(end..to);
        line += if text.get(to).is_some_and(|&byte| !is_break(byte)) { "…" } else { "" };
        Excerpt { line, cause }
    }
}
