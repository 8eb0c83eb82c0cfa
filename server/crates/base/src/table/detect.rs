//! Finds a table's delimiter and header from its first rows.

use std::{collections::BTreeMap, ops::Range};

use semi_index::{Cursor, Index, Language, Options};

use super::{Ambiguity, Header, TableSettings};
use crate::text::Source;

const DELIMITERS: [u8; 4] = *b",;\t|";
const MAX_ROWS: usize = 200;
const MAX_PREAMBLE: usize = 100;

pub(super) struct Layout {
    pub(super) delimiter: u8,
    pub(super) options: Options,
    /// The header; or without one, the first record.
    pub(super) first_row: usize,
    pub(super) ambiguity: Option<Ambiguity>,
    /// The share of the rows that are as wide as the first row, in thousandths. 0 for one column.
    score: usize,
    /// Whether every delimiter could be a decimal comma.
    splits_numbers: bool,
    first_range: Range<usize>,
}

struct Row<'a> {
    cursor: Cursor<'a>,
    text: &'a [u8],
    width: usize,
}

/// `is_whole`: whether `sample` is the whole table.
pub(super) fn layout(sample: &[u8], is_whole: bool, settings: TableSettings) -> Layout {
    let read = |delimiter| Layout::with(sample, is_whole, delimiter, settings);
    if let Some(stated) = settings.delimiter.or_else(|| stated_delimiter(sample)) {
        return read(stated);
    }
    let usual = match settings.language {
        Language::Tsv => b'\t',
        Language::Psv => b'|',
        _ => b',',
    };
    let mut best = read(usual);
    // Only `.csv` is used for tables of every kind.
    if usual != b',' && best.score > 0 {
        return best;
    }
    let mut rival = None;
    // A table of one column is not split if its header would then be taken for a title.
    let is_one_column = best.score == 0 && best.ambiguity.is_none();
    let others = DELIMITERS.into_iter().filter(|&other| other != usual && sample.contains(&other));
    for other in others.map(read).filter(|other| !is_one_column || other.ambiguity.is_none()) {
        if other.score > best.score
            || (other.score == best.score && other.score > 0 && best.splits_numbers)
        {
            (best, rival) = (other, None);
        } else if other.score == best.score && other.score > 0 {
            rival = Some(other.delimiter);
        }
    }
    if let Some(rival) = rival {
        best.ambiguity = Some(Ambiguity::Delimiter { rival, header: best.first_range.clone() });
    }
    best
}

/// The delimiter in Excel's first line `sep=;`.
fn stated_delimiter(sample: &[u8]) -> Option<u8> {
    let line = sample.strip_prefix("\u{feff}".as_bytes()).unwrap_or(sample);
    match line.strip_prefix(b"\"").unwrap_or(line) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, rest @ ..]
            if delimiter.is_ascii() && !delimiter.is_ascii_alphanumeric() =>
        {
            let rest = rest.iter().take_while(|byte| !b"\r\n".contains(byte));
            (!b"\r\n\"".contains(delimiter)
                && rest.clone().all(|byte| byte == delimiter || b"\" ".contains(byte)))
            .then_some(*delimiter)
        }
        _ => None,
    }
}

impl Layout {
    fn with(sample: &[u8], is_whole: bool, delimiter: u8, settings: TableSettings) -> Layout {
        let options = Options::new(settings.language).skip_blank_rows();
        let options = options.dialect(delimiter, b'"').unwrap_or(options);
        let index = Index::new(sample, options);
        let whole_rows =
            index.document_count() - usize::from(!is_whole && index.document_count() > 1);
        let rows = index.rows().take(whole_rows.min(MAX_ROWS + MAX_PREAMBLE));
        let rows: Vec<_> = rows
            .map(|cursor| Row {
                cursor,
                text: &sample[cursor.range()],
                width: cursor.child_count(),
            })
            .collect();

        let stated = usize::from(stated_delimiter(sample).is_some()).min(rows.len());
        let (first_row, ambiguity) = match settings.header {
            Header::Line(line) => {
                let start = Source::flat(sample).line_range(line).start;
                (index.rows().take_while(|row| row.start() < start).count(), None)
            }
            Header::None => (
                stated
                    + rows[stated..].iter().take_while(|row| row.text.starts_with(b"# ")).count(),
                None,
            ),
            Header::Detect => find_header(sample, &rows, stated),
        };
        let body = rows.get(first_row..).unwrap_or_default();
        let (width, end) = (
            body.first().map_or(0, |row| row.width),
            body.last().map_or(0, |row| row.cursor.range().end),
        );
        let start = body.first().map_or(0, |row| row.cursor.start());
        let mistakes = index
            .problems()
            .filter(|problem| (start..end).contains(&problem.range().start))
            .count();
        let fitting = body.iter().filter(|row| row.width == width && width > 1).count();
        let judged = rows.iter().filter(|row| row.width == width || !is_comment(row)).count();
        let is_in_number = |at: usize| {
            at > 0
                && sample[at - 1].is_ascii_digit()
                && sample.get(at + 1).is_some_and(u8::is_ascii_digit)
        };
        Layout {
            delimiter,
            options,
            first_row,
            ambiguity,
            score: (1000 * fitting).div_ceil(judged.max(1) + mistakes.div_ceil(2)),
            splits_numbers: delimiter == b','
                && memchr::memchr_iter(b',', &sample[..end]).all(is_in_number),
            first_range: body.first().map_or(0..0, |row| row.cursor.range()),
        }
    }
}

/// The first row that is not a title or a comment; and the ambiguity, if there is one.
fn find_header(sample: &[u8], rows: &[Row<'_>], from: usize) -> (usize, Option<Ambiguity>) {
    let mut counts = BTreeMap::new();
    for (number, row) in rows.iter().enumerate().skip(from).filter(|(_, row)| !is_comment(row)) {
        let entry = counts.entry(row.width).or_insert((0, number));
        entry.0 += 1;
    }
    // Of two widths that are as common, titles have the lesser.
    let usual = counts
        .iter()
        .max_by_key(|&(&width, &(count, first))| (count, width > 1, usize::MAX - first))
        .map_or(1, |(&width, _)| width);
    let filled =
        |row: &Row<'_>| row.cursor.children().filter(|field| !field.range().is_empty()).count();
    let is_set_apart = |number: usize| {
        let gap = &sample[rows[number].cursor.range().end..rows[number + 1].cursor.start()];
        gap.len() > 1 && gap != b"\r\n"
    };
    // The last of the first rows that are all narrower than the table, and end at an empty line.
    let narrow =
        (from..rows.len().saturating_sub(1)).take_while(|&number| rows[number].width < usual);
    let block_end =
        narrow.filter(|&number| is_set_apart(number) && !rows[number + 1].has_number()).last();
    let mut doubted = None;
    for (number, pair) in rows.windows(2).enumerate().skip(from).take(MAX_PREAMBLE) {
        let (row, next, is_set_apart) = (&pair[0], &pair[1], is_set_apart(number));
        let has_one_value = filled(row) == 1
            && row.cursor.first_child().is_some_and(|first| !first.range().is_empty());
        let is_title =
            has_one_value && usual > 1 && (row.width < usual || usual > 2 || is_set_apart);
        // No header follows, but a record.
        let leads_data = row.width == usual && next.has_number() || next.is_all_numbers();
        let is_hash_header = row.width == usual
            && usual > 1
            && (!row.text.starts_with(b"# ") || leads_data)
            && !is_comment(next)
            && !is_title;
        if is_comment(row) && !is_hash_header || is_title {
            let is_doubtful =
                leads_data || !is_set_apart && (next.is_prose() || number + 2 == rows.len());
            doubted = doubted.or((!is_comment(row) && is_doubtful).then_some(row));
        } else if Some(number) <= block_end || row.width != usual && is_set_apart {
            continue;
        } else if 2 * row.width <= usual && !next.is_all_numbers() {
            doubted = doubted.or(Some(row));
        } else {
            return (number, doubted.map(doubtful_title));
        }
    }
    match rows.len() {
        count if count > from + MAX_PREAMBLE => (from, None),
        count => (count.saturating_sub(1).max(from), doubted.map(doubtful_title)),
    }
}

impl Row<'_> {
    fn has_number(&self) -> bool {
        self.cursor.children().any(is_number)
    }

    fn is_all_numbers(&self) -> bool {
        self.cursor.children().all(is_number)
    }

    /// Whether it reads as one value, such as `Smith, John` or an address with a query.
    fn is_prose(&self) -> bool {
        let is_spaced = |field: Cursor<'_>| field.raw_value().starts_with(b" ");
        self.width == 2 && self.cursor.last_child().is_some_and(is_spaced)
            || memchr::memmem::find(self.text, b"://").is_some()
    }
}

/// Whether a first row is data, and no header: it has only numbers.
pub(super) fn is_record(row: Cursor<'_>) -> bool {
    row.children().all(is_number)
}

/// Whether `row` and the next start with the same word.
pub(super) fn is_tagged(row: Cursor<'_>) -> bool {
    let tags = [Some(row), row.next_sibling()].map(|row| Some(row?.first_child()?.key_text()));
    tags[0] == tags[1] && tags[0].as_ref().is_some_and(|tag| !tag.is_empty())
}

fn is_number(field: Cursor<'_>) -> bool {
    // `inf` and `nan` parse too, but are as likely to be names.
    let text = field.key_text();
    text.trim().parse::<f64>().is_ok() && text.contains(|c: char| c.is_ascii_digit())
}

fn is_comment(row: &Row<'_>) -> bool {
    row.text.starts_with(b"#") || row.text.starts_with(b"//")
}

fn doubtful_title(row: &Row<'_>) -> Ambiguity {
    Ambiguity::Title(row.cursor.range())
}
