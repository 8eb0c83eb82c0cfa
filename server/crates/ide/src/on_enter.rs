//! The indentation of a line that has just been begun.

use std::ops::Range;

use base::{Document, text::is_blank};
use semi_index::Style;

use crate::{
    completion::Indentation,
    line::{Line, Mark},
};

/// The blanks at the start of `line`, and how many spaces should be there. `None` if the editor's
/// own choice is as good.
pub fn indentation(document: &Document, line: usize) -> Option<(Range<usize>, usize)> {
    let above =
        Line::read(document, line.checked_sub(1).filter(|_| document.language().is_yaml())?)?;
    let (text, entry) = (document.text(), above.entry_column());
    let first = above.start + above.pieces.first()?.range.start;
    let is_in_text = document.index.locate_offset(first).is_some_and(|node| {
        node.start() < above.start
            && first < node.range().end
            && node.style().is_some_and(|style| style != Style::Plain)
    });
    let last =
        above.pieces.iter().rfind(|piece| !matches!(piece.mark, Mark::Comment | Mark::Property))?;
    let has_key = above.pieces.iter().any(|piece| piece.mark == Mark::Colon && !piece.is_in_flow);
    let step = Indentation::of(document, first).mapping;
    let column = match last.mark {
        _ if is_in_text || above.pieces[0].is_in_flow => return None,
        Mark::Colon | Mark::BlockHeader | Mark::Separator if has_key => entry + step,
        Mark::Dash => last.range.start + 2,
        Mark::BlockHeader => entry.max(step),
        _ if has_key && above.pieces[0].mark == Mark::Dash => entry,
        _ => return None,
    };
    let start = text.line_range(line).start;
    let blanks = start..text.skip(start, is_blank);
    (line < text.line_count() && text.string(blanks.clone()) != " ".repeat(column))
        .then_some((blanks, column))
}
