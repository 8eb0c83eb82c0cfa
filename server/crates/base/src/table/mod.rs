//! Tables: where the header is, and what the columns are called.

mod detect;

use std::{collections::HashSet, ops::Range};

use semi_index::{Cursor, Index, Language, Options, Path, Step, Text};

use crate::text::Source;

/// The layout is judged from this much of the start, or more if that holds few lines.
const SAMPLE: usize = 64 << 10;
const MAX_SAMPLE: usize = 2 << 20;

/// What the file's name and the configuration say about a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableSettings {
    pub language: Language,
    pub delimiter: Option<u8>,
    pub header: Header,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Header {
    #[default]
    Detect,
    None,
    /// The header is on this line, counted from 0.
    Line(usize),
}

#[derive(Debug)]
pub struct Table {
    pub settings: TableSettings,
    pub options: Options,
    /// An edit beyond this offset changes nothing here.
    pub sample_len: usize,
    pub delimiter: u8,
    /// Empty if there is no header. A name that repeats gets a number.
    pub columns: Vec<String>,
    /// How many fields a row should have.
    pub width: usize,
    /// How many rows come before the first record.
    pub first_record: usize,
    /// The offset of the header; or without one, of the first record.
    pub start: usize,
    /// Whether the first field of the first row also starts the next, as the tag of a kind of record
    /// does. Each kind may have a width of its own.
    pub has_tagged_rows: bool,
    pub repeated_columns: Vec<RepeatedColumn>,
    pub ambiguity: Option<Ambiguity>,
}

/// A column with the name of an earlier one.
#[derive(Debug)]
pub struct RepeatedColumn {
    pub name: String,
    pub range: Range<usize>,
    pub first: Range<usize>,
}

/// A guess about the layout that could have gone another way.
#[derive(Debug)]
pub enum Ambiguity {
    /// The `rival` delimiter fits as well as the chosen one. `header` is the first row.
    Delimiter { rival: u8, header: Range<usize> },
    /// This line was taken for a title, but may be the header.
    Title(Range<usize>),
}

impl Table {
    /// `text` is the whole table, or at least its first few megabytes.
    pub fn new(text: &Source, settings: TableSettings) -> Table {
        let has_lines =
            |&len: &usize| memchr::memchr2_iter(b'\n', b'\r', &text.read(0..len)).nth(15).is_some();
        let sample_len = (0..)
            .map(|doublings| SAMPLE << doublings)
            .find(|len| *len >= MAX_SAMPLE || has_lines(len))
            .unwrap_or(SAMPLE);
        let sample = text.read(0..sample_len);
        let layout = detect::layout(&sample, sample.len() < sample_len, settings);
        let index = Index::new(&*sample, layout.options);
        let first = index.row(layout.first_row);
        let header = first.filter(|&first| match settings.header {
            Header::Detect => !detect::is_record(first),
            Header::None => false,
            Header::Line(_) => true,
        });
        let mut table = Table {
            settings,
            options: layout.options,
            sample_len,
            delimiter: layout.delimiter,
            columns: Vec::new(),
            width: first.map_or(0, Cursor::child_count),
            first_record: layout.first_row + usize::from(header.is_some()),
            start: first.map_or(sample.len(), Cursor::start),
            has_tagged_rows: settings.header == Header::Detect
                && header.is_some_and(detect::is_tagged),
            repeated_columns: Vec::new(),
            ambiguity: layout.ambiguity,
        };
        table.name_columns(header);
        table
    }

    /// The number of a row among the records, from 0. `None` for the header and above.
    pub fn record_number(&self, row: Cursor<'_>) -> Option<usize> {
        row.position().checked_sub(self.first_record)
    }

    /// Whether `row` is a comment between the records.
    pub fn is_comment(&self, row: Cursor<'_>) -> bool {
        row.child_count() != self.width && row.raw_value().starts_with(b"#")
    }

    /// `.[record].column`. The header and what is above it have the root's path.
    pub fn path_of(&self, node: Cursor<'_>) -> Path {
        let Some(record) = self.record_number(node.document()) else { return Path::default() };
        let step = |position| {
            self.columns
                .get(position)
                .map_or(Step::Item(position), |name: &String| Step::Key(name.clone()))
        };
        Path::new(
            Some(record),
            (node.depth() > 0).then(|| step(node.position())).into_iter().collect(),
        )
    }

    /// The node at `steps`. A column's name alone is its header.
    pub fn find<'a>(&self, index: &'a Index<Source>, steps: &[Step]) -> Option<Cursor<'a>> {
        let column = |step: &Step| match step {
            Step::Key(name) => self.columns.iter().position(|column| column == name),
            Step::Item(position) => Some(*position),
            _ => None,
        };
        match steps {
            [Step::Item(record), rest @ ..] if rest.len() < 2 => {
                let row = index.row(self.first_record.checked_add(*record)?)?;
                rest.first().map_or(Some(row), |step| row.child(column(step)?))
            }
            [name] => index.row(self.first_record.checked_sub(1)?)?.child(column(name)?),
            _ => None,
        }
    }

    fn name_columns(&mut self, header: Option<Cursor<'_>>) {
        let fields: Vec<_> = header
            .into_iter()
            .flat_map(Cursor::children)
            .map(|field| (field.key_text(), field.range()))
            .collect();
        let written: HashSet<_> = fields.iter().map(|(name, _)| &**name).collect();
        let mut seen = std::collections::HashMap::new();
        for (name, range) in &fields {
            let (first, count) = seen.entry(name).or_insert((range.clone(), 0));
            *count += 1;
            let mut unique = name.to_string();
            while *count > 1 && written.contains(&*unique) {
                *count += usize::from(unique != *name);
                unique = format!("{name}_{count}");
            }
            if *count > 1 && !name.is_empty() {
                self.repeated_columns.push(RepeatedColumn {
                    name: name.to_string(),
                    range: range.clone(),
                    first: first.clone(),
                });
            }
            self.columns.push(unique);
        }
    }
}
