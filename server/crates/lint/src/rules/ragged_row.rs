use base::{
    Document, Finding, Rule, Severity, Span,
    rule::{Check, Example, FileInfo, Gatherer, PartCheck, Reads, RelativeRange, Report, gather},
};
use semi_index::{Event, EventKind};

pub static RULE: Rule = Rule {
    name: "ragged-row",
    group: "Tables",
    severity: Some(Severity::Error),
    explanation: "\
        A row has more or fewer fields than the header. The finding is at the first extra field, \
        or at the end of a short row. [Tables](tables.md) says how the delimiter and the header \
        are found. A comment between rows, which starts with `#`, may have any width. So may a \
        row with a blank before a quote, which [`stray-quote`](#stray-quote) reports. It is a warning \
        if the first two rows start with the same word, since that may tag a kind of record.",
    example: Example {
        language: "csv",
        bad: "item,note\ntea,hot, strong\n",
        good: r#"
item,note
tea,"hot, strong"
"#,
    },
    checks: &[&Check::Parts(start)],
    review: Some(review),
    ..Rule::DEFAULT
};

struct Rows {
    width: usize,
    /// Rows before this offset are titles, and may have any width.
    table_start: usize,
    /// The row that is open after the parts that have been joined.
    open: Row<Span>,
}

#[derive(Default)]
struct RowFacts {
    /// The fields of the row that was open when the part began.
    first_fields: Vec<(RelativeRange, Field)>,
    /// Where that row ends, if it does.
    first_end: Option<RelativeRange>,
    /// For each ragged row within the part: the place to report, and how many fields it has.
    ragged: Vec<(RelativeRange, usize)>,
    /// The row that starts in the part and is still open at its end.
    last: Option<Row<RelativeRange>>,
}

/// A row that is being read. `P` is a place.
struct Row<P> {
    fields: usize,
    first_extra: Option<P>,
    /// Whether the row may have any width.
    is_excused: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Ordinary,
    StartsWithHash,
    /// Blanks come before its quote, so some readers take it as quoted and some do not.
    PaddedQuote,
}

impl Field {
    #[inline]
    fn of(text: &[u8]) -> Field {
        match text {
            [b'#', ..] => Field::StartsWithHash,
            [b' ', ..] if text.trim_ascii_start().starts_with(b"\"") => Field::PaddedQuote,
            _ => Field::Ordinary,
        }
    }
}

fn start(file: &FileInfo<'_>) -> Option<Box<dyn PartCheck>> {
    let table = file.table?;
    Some(gather(Rows { width: table.width, table_start: table.start, open: Row::EMPTY }))
}

fn review(document: &Document, finding: Finding) -> Option<Finding> {
    Some(if document.table.as_ref()?.has_tagged_rows { finding.into_warning() } else { finding })
}

impl Gatherer for Rows {
    type Facts = RowFacts;

    const READS: Reads = Reads::OPENS.and(Reads::VALUES).and(Reads::CLOSES);

    #[inline]
    fn event(&mut self, event: &Event<'_>, base: usize, facts: &mut RowFacts) {
        let range = RelativeRange::new(event.range(), base);
        match event.kind() {
            EventKind::Open(_) => facts.last = Some(Row::EMPTY),
            EventKind::Scalar => facts.add_field(self.width, range, Field::of(event.text())),
            _ => facts.end_row(self.width, range),
        }
    }

    fn merge(&mut self, parts: &[(&RowFacts, usize)]) -> Option<RowFacts> {
        let mut all = RowFacts::default();
        for &(facts, distance) in parts {
            let moved = |range: RelativeRange| range.moved(distance);
            for &(range, field) in &facts.first_fields {
                all.add_field(self.width, moved(range), field);
            }
            if let Some(end) = facts.first_end {
                all.end_row(self.width, moved(end));
            }
            all.ragged.extend(facts.ragged.iter().map(|&(place, fields)| (moved(place), fields)));
            if let Some(last) = &facts.last {
                all.last = Some(Row { first_extra: last.first_extra.map(moved), ..*last });
            }
        }
        Some(all)
    }

    fn join(&mut self, facts: &RowFacts, base: usize, report: &mut dyn Report) {
        let kept = |range: RelativeRange, report: &dyn Report| {
            let mut span = range.at(base).into();
            report.keep(&mut span);
            span
        };
        for &(range, field) in &facts.first_fields {
            self.open.add_field(self.width, field, || kept(range, report));
        }
        let first = facts.first_end.and_then(|end| {
            std::mem::replace(&mut self.open, Row::EMPTY).end(self.width, end.at(base).into())
        });
        let within = facts.ragged.iter().map(|&(place, fields)| (place.at(base).into(), fields));
        for (span, fields) in first.into_iter().chain(within) {
            if !report.wants(&RULE, span.range.start) {
                break;
            }
            if span.range.start >= self.table_start {
                let (plural, width) = (if fields == 1 { "" } else { "s" }, self.width);
                let message = format!(
                    "this row has {fields} field{plural}; expected {width}, like the first"
                );
                report.push(Finding::new(&RULE, span, message));
            }
        }
        if let Some(last) = &facts.last {
            let first_extra = last.first_extra.map(|extra| kept(extra, report));
            self.open = Row { fields: last.fields, first_extra, is_excused: last.is_excused };
        }
    }

    fn finish(&mut self, _: &mut dyn Report) {
        self.open = Row::EMPTY;
    }
}

impl RowFacts {
    #[inline]
    fn add_field(&mut self, width: usize, range: RelativeRange, field: Field) {
        match &mut self.last {
            Some(row) => row.add_field(width, field, || range),
            None => self.first_fields.push((range, field)),
        }
    }

    #[inline]
    fn end_row(&mut self, width: usize, end: RelativeRange) {
        match self.last.take() {
            Some(row) => self.ragged.extend(row.end(width, end)),
            None => self.first_end = Some(end),
        }
    }
}

impl<P> Row<P> {
    const EMPTY: Row<P> = Row { fields: 0, first_extra: None, is_excused: false };

    #[inline]
    fn add_field(&mut self, width: usize, field: Field, place: impl FnOnce() -> P) {
        self.is_excused |=
            field == Field::PaddedQuote || field == Field::StartsWithHash && self.fields == 0;
        if self.fields == width {
            self.first_extra = Some(place());
        }
        self.fields += 1;
    }

    /// If the row is ragged: its first extra field or else its `end`, and how many fields it has.
    #[inline]
    fn end(self, width: usize, end: P) -> Option<(P, usize)> {
        (self.fields != width && !self.is_excused)
            .then(|| (self.first_extra.unwrap_or(end), self.fields))
    }
}
