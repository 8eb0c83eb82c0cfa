//! Repairs for YAML: a line moved sideways, or a space or colon put back.
//!
//! The slip is on the problem's own line, or on a line above it that is still open there. A move is
//! the likelier the more it makes the steps around the line like the other steps of the file.

use base::text::Source;
use semi_index::Error;

use super::{
    Blame, Repair,
    lines::{Line, Window},
};

/// How many bytes before and after the problem are read.
const BEFORE: usize = 32 << 10;
const AFTER: usize = 2 << 10;
/// How many of the open lines above the problem are suspected, outermost first.
const MAX_SUSPECTS: usize = 4;
const MAX_STEP: usize = 8;

struct Layout<'a> {
    /// Without comments.
    lines: Vec<Line<'a>>,
    /// How often a first key, and a first item, is each number of columns to the right of its parent.
    steps: [[u32; MAX_STEP + 1]; 2],
}

pub(super) fn repairs(text: &Source, problem: &Error) -> Vec<Repair> {
    let offset = problem.range().start;
    let window = Window::around(text, offset, BEFORE, AFTER);
    let layout = Layout::new(&window);
    let after = layout.lines.partition_point(|line| line.start <= offset);
    let Some(own) = after.checked_sub(1) else { return Vec::new() };
    let (open, line) = (layout.open_above(own), layout.lines[own]);
    let step = layout.usual_step();

    let mut columns: Vec<_> = open
        .iter()
        .flat_map(|&above| [layout.lines[above].indent, key_column(layout.lines[above])])
        .collect();
    columns.extend(open.first().map(|&above| key_column(layout.lines[above]) + step));
    columns.extend(layout.lines.get(own + 1).map(|next| next.indent));
    columns.sort_by_key(|column| column.abs_diff(line.indent));
    let mut repairs = layout.moves(own, columns, false);
    repairs.extend(punctuation(line).map(|repair| Repair { blame: None, ..repair }));
    repairs.extend(space_after_dash(line));

    for &suspect in open.iter().rev().take(MAX_SUSPECTS) {
        let above = layout.lines[suspect];
        let dashes = key_column(above) - above.indent;
        let columns = [0, dashes, step, dashes + step].map(|less| line.indent.checked_sub(less));
        repairs.extend(layout.moves(suspect, columns.into_iter().flatten().collect(), true));
        repairs.extend(space_after_dash(above).into_iter().chain(punctuation(above)));
    }
    repairs
}

impl<'a> Layout<'a> {
    fn new(window: &'a Window) -> Layout<'a> {
        let lines: Vec<_> = window.lines().filter(|line| line.content[0] != b'#').collect();
        // The usual steps of all files count a little more than one step of this file.
        let mut steps = [[0, 0, 3, 0, 1, 0, 0, 0, 0], [3, 0, 3, 0, 0, 0, 0, 0, 0]];
        for pair in lines.windows(2) {
            if let Some(step) = step_between(pair[0], pair[1]).filter(|&step| step <= MAX_STEP) {
                steps[usize::from(is_item(pair[1]))][step] += 2;
            }
        }
        Layout { lines, steps }
    }

    fn usual_step(&self) -> usize {
        (1..=MAX_STEP).rev().max_by_key(|&step| (self.steps[0][step], step == 2)).unwrap_or(2)
    }

    /// The lines above line `own` that are open at it, innermost first, up to its likely parent.
    fn open_above(&self, own: usize) -> Vec<usize> {
        let (mut open, floor) = (Vec::<usize>::new(), self.lines[own].indent);
        for (number, &line) in self.lines[..own].iter().enumerate().rev() {
            let inner = open.last().map(|&inner| self.lines[inner]);
            if inner.is_some_and(|inner| inner.indent + 1 < floor && !is_item(inner)) {
                break;
            }
            let holds = |inner: Line<'_>| {
                line.indent < inner.indent
                    || line.indent == inner.indent && is_item(inner) && !is_item(line)
            };
            if inner.is_none_or(holds) {
                open.push(number);
            }
        }
        open
    }

    /// A repair for each of `columns` that line `number` could be moved to.
    fn moves(&self, number: usize, columns: Vec<usize>, is_blamed: bool) -> Vec<Repair> {
        let (line, mut seen) = (self.lines[number], Vec::new());
        let mut repairs = Vec::new();
        for indent in columns {
            let distance = indent.abs_diff(line.indent);
            if distance == 0 || distance > MAX_STEP || seen.contains(&indent) {
                continue;
            }
            seen.push(indent);
            let oddity = self.oddity(number, Line { indent, ..line }) - self.oddity(number, line);
            let is_usual_slip = distance == 1 || distance == self.usual_step();
            let message = format!(
                "bad indentation: this line is indented by {}; expected {indent}, to match the lines below it",
                line.indent
            );
            let first_word =
                line.content.iter().take_while(|&&byte| !b": ".contains(&byte)).count();
            let range = line.content_start()..line.content_start() + first_word;
            repairs.push(Repair {
                range: line.start..line.content_start(),
                text: " ".repeat(indent),
                blame: is_blamed.then_some(Blame {
                    range,
                    message,
                    title: "Indent like the lines below",
                }),
                cost: 4 * oddity + 2 * i32::from(!is_usual_slip) + i32::from(is_blamed),
            });
        }
        repairs
    }

    /// How unusual the steps into and out of line `number` are, with `line` in its place.
    fn oddity(&self, number: usize, line: Line<'_>) -> i32 {
        let of_pair = |upper: Line<'_>, lower: Line<'_>| {
            let counts = &self.steps[usize::from(is_item(lower))];
            let most = counts.iter().max().copied().unwrap_or_default();
            match step_between(upper, lower).map(|step| (step, counts.get(step).copied())) {
                // A key that is left with no value.
                None if opens(upper) => 1,
                None => 0,
                Some((_, Some(count))) if count == most => 0,
                Some((step, Some(count))) if step % 2 == 0 || count > 4 => 1,
                Some(_) => 3,
            }
        };
        let above = number
            .checked_sub(1)
            .map_or(2 * line.indent.min(1) as i32, |above| of_pair(self.lines[above], line));
        above + self.lines.get(number + 1).map_or(0, |&below| of_pair(line, below))
    }
}

/// How far `lower` is to the right of the key on `upper`, if it is that key's first child.
fn step_between(upper: Line<'_>, lower: Line<'_>) -> Option<usize> {
    let step = lower.indent.checked_sub(key_column(upper))?;
    (opens(upper) && (step > 0 || is_item(lower)) && upper.content != b"-").then_some(step)
}

/// Whether the line's value is on the lines below.
fn opens(line: Line<'_>) -> bool {
    let before_comment = memchr::memmem::find(line.content, b" #").unwrap_or(line.content.len());
    let mut words = line.content[..before_comment].rsplit(|&byte| byte == b' ');
    let last = words.find(|word| !matches!(word.first(), None | Some(b'&' | b'!')));
    last.is_some_and(|word| word.ends_with(b":") || word.len() <= 3 && b"|>".contains(&word[0]))
}

fn is_item(line: Line<'_>) -> bool {
    matches!(line.content, [b'-'] | [b'-', b' ', ..])
}

/// The column of what follows the line's dashes.
fn key_column(line: Line<'_>) -> usize {
    let mut rest = line.content;
    while let [b'-', b' ', after @ ..] = rest {
        rest = after.trim_ascii_start();
    }
    line.indent + line.content.len() - rest.len()
}

fn space_after_dash(line: Line<'_>) -> Option<Repair> {
    let dash = line.content_start();
    matches!(line.content, [b'-', next, ..] if !b" \t-".contains(next)).then(|| Repair {
        range: dash + 1..dash + 1,
        text: " ".into(),
        blame: Some(Blame {
            range: dash..dash + 1,
            message: "missing space after this `-`; expected `- ` to start an item".into(),
            title: "Insert a space",
        }),
        cost: -100,
    })
}

/// Puts back the `:` of a line that has no key, or the space after it.
fn punctuation(line: Line<'_>) -> Option<Repair> {
    let start = line.start + key_column(line);
    let entry = &line.content[start - line.content_start()..];
    if opens(line)
        || memchr::memmem::find(entry, b": ").is_some()
        || b"[{-".contains(entry.first()?)
    {
        return None;
    }
    let key = entry.iter().position(|byte| b": ".contains(byte)).unwrap_or(entry.len());
    let (at, text, message, title) = match entry.get(key) {
        Some(b':') => (key + 1, " ", "missing space after this key's `:`", "Insert a space"),
        _ => (key, ":", "missing `:` after this key", "Insert `:`"),
    };
    Some(Repair {
        range: start + at..start + at,
        text: text.into(),
        blame: Some(Blame { range: start..start + key, message: message.into(), title }),
        cost: -2,
    })
}
