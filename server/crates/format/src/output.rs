//! The new text, and the column that it has reached.

use unicode_width::UnicodeWidthStr;

use crate::{Error, Options, text::BOM};

const SPACES: &str = "                                                                ";
const SHORT_INDENT: usize = 32;
/// Indentation makes a text grow with the square of its depth. These bound the new text.
const MAX_GROWTH: usize = 32;
const ALWAYS_ALLOWED: usize = 64 << 20;

pub(crate) struct Output {
    text: String,
    line: Line,
    line_break: &'static str,
    /// The columns that a tab stands for, if indentation is made of tabs.
    tab_width: Option<usize>,
    line_width: usize,
    /// Beyond this length nothing is indented any more, and the result is an error.
    max_len: usize,
}

/// The last line of the output.
#[derive(Clone, Copy)]
struct Line {
    /// A place on the line, and its column. What follows that place has not been measured.
    offset: usize,
    column: usize,
}

/// A state of the output to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    len: usize,
    line: Line,
}

impl Output {
    /// An output for the formatted `source`, with the same byte order mark.
    pub(crate) fn new(source: &str, options: &Options) -> Output {
        let mut text = String::with_capacity(source.len() + source.len() / 8 + 64);
        if source.starts_with(BOM) {
            text.push_str(BOM);
        }
        Output {
            line: Line { offset: text.len(), column: 0 },
            text,
            line_break: options.line_ending.for_text(source),
            tab_width: options.use_tabs.then_some(options.indent_width.max(1)),
            line_width: options.line_width,
            max_len: source.len().saturating_mul(MAX_GROWTH).max(ALWAYS_ALLOWED),
        }
    }

    /// `text` has no line break.
    #[inline]
    pub(crate) fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub(crate) fn new_line(&mut self, indent: usize) {
        if self.line_break.len() == 1 {
            self.text.push(if self.line_break == "\n" { '\n' } else { '\r' });
        } else {
            self.text.push_str("\r\n");
        }
        match self.tab_width {
            _ if self.text.len() > self.max_len => {}
            Some(width) => self.text.extend(std::iter::repeat_n('\t', indent / width)),
            // A copy of a fixed size needs no call.
            None if indent <= SHORT_INDENT => {
                let end = self.text.len() + indent;
                self.text.push_str(&SPACES[..SHORT_INDENT]);
                self.text.truncate(end);
            }
            None => {
                let mut left = indent;
                while left > 0 {
                    let count = left.min(SPACES.len());
                    self.text.push_str(&SPACES[..count]);
                    left -= count;
                }
            }
        }
        self.line = Line { offset: self.text.len(), column: indent };
    }

    /// Returns true if the line has room for `columns` more.
    #[inline]
    pub(crate) fn fits(&mut self, columns: usize) -> bool {
        // No character is wider than it is long.
        if self.line.column + (self.text.len() - self.line.offset) + columns <= self.line_width {
            return true;
        }
        let column = self.line.column + width(&self.text[self.line.offset..]);
        self.line = Line { offset: self.text.len(), column };
        column + columns <= self.line_width
    }

    /// Returns true if `text` is too long for any line, which spares copying it to find that out.
    pub(crate) fn never_fits(&self, text: &str) -> bool {
        text.len() / 8 > self.line_width
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { len: self.text.len(), line: self.line }
    }

    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.text.truncate(mark.len);
        self.line = mark.line;
    }

    /// Ends the last line, unless there is none.
    pub(crate) fn finish(mut self) -> Result<String, Error> {
        if self.text.len() > self.max_len {
            return Err(Error::TooDeep);
        }
        if !self.text.is_empty() && self.text != BOM {
            self.new_line(0);
        }
        Ok(self.text)
    }
}

/// The columns that `text` takes in a terminal.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}
