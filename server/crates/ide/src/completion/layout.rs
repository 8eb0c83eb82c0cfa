//! Writes a [`Body`] in the syntax and the indentation of the text around it.

use base::{Document, text::Unit};
use semi_index::{Cursor, Kind};

use super::body::Body;

/// How many nodes are looked at to learn a document's indentation.
const SAMPLE: usize = 500;

/// By how much a file indents a collection below its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Indentation {
    pub(crate) mapping: usize,
    pub(crate) sequence: usize,
    has_tabs: bool,
}

#[derive(Debug)]
pub(super) enum Layout {
    /// YAML without brackets. If `is_after_key`, `column` is that of the key.
    Block { column: usize, is_after_key: bool, indentation: Indentation },
    /// In brackets, on one line.
    Inline,
    /// In brackets, an entry to a line.
    Lines { margin: String, step: String },
}

impl Indentation {
    /// The collections around `offset` count most, and then those at the start of the file.
    pub(crate) fn of(document: &Document, offset: usize) -> Indentation {
        let text = document.text();
        let column = |node: Cursor<'_>| text.position(node.start(), Unit::Byte).column;
        let here = document.index.locate_offset(
            text.skip_back(offset, |byte| byte.is_ascii_whitespace()).saturating_sub(1),
        );
        let around = here.into_iter().flat_map(Cursor::ancestors);
        let (mut mapping, mut sequence, mut has_tabs) = (None, None, false);
        for node in
            around.chain(document.index.documents().flat_map(Cursor::descendants)).take(SAMPLE)
        {
            let Some(first) = node.first_child().filter(|_| node.kind() != Kind::Document) else {
                continue;
            };
            let key = node.previous_sibling().filter(|key| key.is_key());
            match (node.kind(), key) {
                (Kind::BlockSequence, Some(key)) => {
                    let dash = text.position(node.content_range().start, Unit::Byte).column;
                    sequence = sequence.or(dash.checked_sub(column(key)));
                }
                (Kind::BlockMapping, Some(key)) => {
                    mapping = mapping.or(column(first).checked_sub(column(key)))
                }
                _ if document.language().is_json()
                    && node.depth() == 1
                    && text.starts_line(first.start()) =>
                {
                    has_tabs = text.byte(first.start() - 1) == b'\t';
                    mapping = Some(column(first));
                }
                _ => {}
            }
            if mapping.is_some() && (sequence.is_some() || document.language().is_json()) {
                break;
            }
        }
        let mapping = mapping.filter(|step| (1..=8).contains(step)).unwrap_or(2);
        Indentation {
            mapping,
            sequence: sequence.filter(|&step| step <= 8).unwrap_or(mapping),
            has_tabs,
        }
    }

    pub(super) fn unit(self) -> String {
        (if self.has_tabs { "\t" } else { " " }).repeat(self.mapping)
    }
}

impl Layout {
    /// `body` as a value.
    pub(super) fn value(&self, body: &Body) -> String {
        match (self, body) {
            (&Layout::Block { column, is_after_key: true, indentation }, _) => {
                let written = after_colon(body, column, indentation);
                written.strip_prefix(' ').unwrap_or(&written).to_owned()
            }
            (_, Body::Scalar(text)) => text.clone(),
            (Layout::Block { .. }, Body::Mapping(entries)) if !entries.is_empty() => {
                self.entries(entries)
            }
            (Layout::Block { .. }, Body::Unfilled(stop)) => stop.clone(),
            (&Layout::Block { column, indentation, .. }, Body::Sequence(items))
                if !items.is_empty() =>
            {
                let inner = Layout::Block { column: column + 2, is_after_key: false, indentation };
                let items: Vec<_> =
                    items.iter().map(|item| format!("- {}", inner.value(item))).collect();
                items.join(&self.separator())
            }
            (_, Body::Unfilled(stop)) => self.enclose("{", stop, "}"),
            (_, Body::Mapping(entries)) => self.enclose("{", &self.inner().entries(entries), "}"),
            (_, Body::Sequence(items)) => match &items[..] {
                [Body::Scalar(only)] => format!("[{only}]"),
                _ => {
                    let inner = self.inner();
                    let items: Vec<_> = items.iter().map(|item| inner.value(item)).collect();
                    self.enclose("[", &items.join(&inner.separator()), "]")
                }
            },
        }
    }

    /// Entries of the mapping that is there already.
    pub(super) fn entries(&self, entries: &[(String, Body)]) -> String {
        let entry = |(key, value): &(String, Body)| match *self {
            Layout::Block { column, indentation, .. } => {
                format!("{key}:{}", after_colon(value, column, indentation))
            }
            _ => format!("{key}: {}", self.value(value)),
        };
        entries.iter().map(entry).collect::<Vec<_>>().join(&self.separator())
    }

    /// Text that is laid out already, moved to this place's margin.
    pub(super) fn verbatim(&self, text: &str) -> String {
        match *self {
            Layout::Block { column, is_after_key: true, indentation }
                if text.contains(": ") && !text.starts_with(['{', '[', '"']) =>
            {
                let below = Layout::Block {
                    column: column + indentation.mapping,
                    is_after_key: false,
                    indentation,
                };
                below.separator() + &below.verbatim(text)
            }
            Layout::Inline => text.to_owned(),
            _ => text.replace('\n', self.separator().trim_start_matches(',')),
        }
    }

    fn separator(&self) -> String {
        match self {
            Layout::Block { column, .. } => format!("\n{:column$}", ""),
            Layout::Inline => ", ".to_owned(),
            Layout::Lines { margin, .. } => format!(",\n{margin}"),
        }
    }

    fn inner(&self) -> Layout {
        match self {
            Layout::Lines { margin, step } => {
                Layout::Lines { margin: format!("{margin}{step}"), step: step.clone() }
            }
            _ => Layout::Inline,
        }
    }

    fn enclose(&self, opener: &str, content: &str, closer: &str) -> String {
        match self {
            Layout::Lines { margin, step } if !content.is_empty() => {
                format!("{opener}\n{margin}{step}{content}\n{margin}{closer}")
            }
            _ => format!("{opener}{content}{closer}"),
        }
    }
}

/// What follows the colon of a block key at `column`.
fn after_colon(body: &Body, column: usize, indentation: Indentation) -> String {
    let step = match body {
        Body::Unfilled(_) => indentation.mapping,
        Body::Mapping(entries) if !entries.is_empty() => indentation.mapping,
        Body::Sequence(items) if !items.is_empty() => indentation.sequence,
        _ => return format!(" {}", Layout::Inline.value(body)),
    };
    let below = Layout::Block { column: column + step, is_after_key: false, indentation };
    below.separator() + &below.value(body)
}
