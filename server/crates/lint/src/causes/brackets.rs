//! Repairs for JSON: a bracket put back where the indentation shows that one is missing.

use base::text::Source;
use semi_index::Error;

use super::{
    Blame, Repair,
    lines::{Line, Window},
};

/// How many bytes on either side of the problem are read: more if the problem is a bracket, since
/// the brackets of a whole file may be off by one.
const NEAR: usize = 32 << 10;
const FAR: usize = 4 << 20;
/// How many breaks in the layout are followed up.
const MAX_SUSPECTS: usize = 4;

/// An open bracket.
struct Opener {
    offset: usize,
    closer: u8,
    /// The indentation of its line.
    indent: usize,
}

pub(super) fn repairs(text: &Source, problem: &Error) -> Vec<Repair> {
    let offset = problem.range().start;
    let reach = if b"{}[],".contains(&text.byte(offset)) { FAR } else { NEAR };
    let window = Window::around(text, offset, reach, reach);
    let lines: Vec<_> = window.lines().filter(|line| !b"/*".contains(&line.content[0])).collect();
    let (mut open, mut suspects) = (Vec::<Opener>::new(), Vec::new());
    for (number, &line) in lines.iter().enumerate() {
        let closer = Some(line.content[0]).filter(|first| b"}]".contains(first));
        // A bracket's entries are deeper than its line, and its closer is level with that line.
        if let Some(opener) =
            open.pop_if(|top| top.indent + usize::from(closer.is_none()) > line.indent)
        {
            suspects.push(close(&opener, lines[number - 1]));
        }
        let is_extra = open.last().map_or(window.is_at_start(), |top| top.indent < line.indent);
        let unopened = closer.filter(|_| is_extra);
        suspects.extend(unopened.map(|closer| reopen(text, closer, line.indent, &lines[..number])));
        for (at, bracket) in brackets(line.content).skip(usize::from(unopened.is_some())) {
            match bracket {
                // In ASCII, each closer is two after its opener.
                b'{' | b'[' => open.push(Opener {
                    offset: line.content_start() + at,
                    closer: bracket + 2,
                    indent: line.indent,
                }),
                _ => drop(open.pop()),
            }
        }
        if suspects.len() >= MAX_SUSPECTS {
            break;
        }
    }
    suspects.into_iter().flatten().collect()
}

/// Closes `opener` at the end of `last`, before or after the comma that may be there or be lost too.
fn close(opener: &Opener, last: Line<'_>) -> Vec<Repair> {
    let closer = char::from(opener.closer);
    let end = last.end() - usize::from(last.content.ends_with(b","));
    let repair = |text| Repair {
        range: end..end,
        text,
        blame: Some(Blame {
            range: opener.offset..opener.offset + 1,
            message: format!("this bracket is never closed; expected a matching `{closer}`"),
            title: "Close the bracket",
        }),
        cost: 0,
    };
    vec![repair(closer.to_string()), repair(format!("{closer},"))]
}

/// Opens the collection that a `closer` at `indent` ends. Its entries are the last of `above`.
fn reopen(text: &Source, closer: u8, indent: usize, above: &[Line<'_>]) -> Vec<Repair> {
    let first_entry =
        above.iter().rposition(|line| line.indent <= indent).map_or(0, |head| head + 1);
    let head = first_entry.checked_sub(1).map(|head| above[head]);
    let at = match (head.filter(|head| head.content.ends_with(b":")), above.get(first_entry)) {
        (Some(key), _) => key.end(),
        (None, Some(entry)) => {
            // A blank line above the first entry is what is left of the bracket's line.
            let line_above = text.line_range(text.line_of(entry.start).saturating_sub(1));
            let is_blank = head.is_none_or(|head| head.end() < line_above.start);
            if is_blank && line_above.end < entry.start {
                line_above.end
            } else {
                entry.content_start()
            }
        }
        (None, None) => return Vec::new(),
    };
    let (opener, closer) = (char::from(closer - 2), char::from(closer));
    vec![Repair {
        range: at..at,
        text: opener.to_string(),
        blame: Some(Blame {
            range: at..at,
            message: format!(
                "missing `{opener}` here, to match the `{closer}` that ends the lines below"
            ),
            title: "Open the bracket",
        }),
        cost: 0,
    }]
}

/// The brackets on a line that are in no string.
fn brackets(line: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    line.iter().copied().enumerate().filter(move |&(_, byte)| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = is_in_string && byte == b'\\' && !was_escaped;
        is_in_string ^= byte == b'"' && !was_escaped;
        !is_in_string && b"{}[]".contains(&byte)
    })
}
