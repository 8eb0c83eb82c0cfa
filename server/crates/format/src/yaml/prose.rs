//! Fills lines with the words of a scalar.

use super::Printer;
use crate::{ProseWrap, output, text::is_blank};

impl Printer<'_> {
    /// Writes one line of a scalar, wrapped if the options ask for that. If it `continues` a
    /// paragraph, a space or a line break comes first.
    pub(super) fn words(&mut self, line: &str, indent: usize, continues: bool) {
        if self.options.prose_wrap != ProseWrap::Always {
            self.out.push(if continues { " " } else { "" });
            return self.out.push(line);
        }
        for (number, word) in words(line).enumerate() {
            if continues || number > 0 {
                if self.out.fits(1 + output::width(word)) {
                    self.out.push(" ");
                } else {
                    self.out.new_line(safe_indent(word, indent));
                }
            }
            self.out.push(word);
        }
    }
}

/// Splits `line` at each space that a line break may replace: a single one, after no backslash.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?;
        let is_gap = |three: &[u8]| {
            three[1] == b' ' && !is_blank(three[0]) && three[0] != b'\\' && !is_blank(three[2])
        };
        let gap = text.as_bytes().windows(3).position(is_gap).map(|at| at + 1);
        rest = gap.map(|at| &text[at + 1..]);
        Some(&text[..gap.unwrap_or(text.len())])
    })
}

/// The indentation for a later line of a scalar. At column 0, some would end the document.
pub(super) fn safe_indent(line: &str, indent: usize) -> usize {
    let is_marker = matches!(
        line.as_bytes(),
        [b'-', b'-', b'-', rest @ ..] | [b'.', b'.', b'.', rest @ ..]
            if rest.first().is_none_or(|&byte| is_blank(byte))
    );
    indent.max(usize::from(is_marker))
}
