//! `ragged-row`: a row with more or fewer fields than the header.

use std::ops::Range;

use semi_index::{Event, EventKind};

use crate::analysis::{
    findings::{Finding, Findings, Rule, Span},
    text::LineColumn,
};

/// What one stretch shows of rows, at offsets within it.
#[derive(Debug, Default)]
pub(crate) struct RowFacts {
    /// The fields of the row that was open at its start, and where that ends if it does.
    head: Vec<Range<usize>>,
    head_end: Option<usize>,
    /// For each row within it that is ragged: the cause, and how many fields it has.
    ragged: Vec<(Range<usize>, usize)>,
    /// The row that it leaves open.
    tail: Option<Row>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    fields: usize,
    first_extra: Option<Span>,
}

/// The table's width, and the offset from which rows must have it.
pub(crate) type Shape = (usize, usize);

impl RowFacts {
    #[inline]
    pub(crate) fn take(&mut self, event: &Event<'_>, base: usize, width: usize) {
        let range = || event.range().start.wrapping_sub(base)..event.range().end.wrapping_sub(base);
        match (event.kind(), &mut self.tail) {
            (EventKind::Open(_), tail) => *tail = Some(Row::default()),
            (EventKind::Scalar, Some(row)) => row.add(width, || range().into()),
            (EventKind::Scalar, None) => self.head.push(range()),
            (EventKind::Close(_), tail) => match tail.take() {
                Some(row) => self.ragged.extend(
                    row.end(width, range().start).map(|(cause, fields)| (cause.range, fields)),
                ),
                None => self.head_end = Some(range().start),
            },
            _ => {}
        }
    }

    /// `open` is the row that was open before the stretch at `base`, and becomes the one after.
    pub(crate) fn apply(
        &self,
        open: &mut Row,
        base: usize,
        shape: Shape,
        findings: &mut Findings,
        locate: Option<&dyn Fn(usize) -> LineColumn>,
    ) {
        let moved =
            |range: &Range<usize>| base.wrapping_add(range.start)..base.wrapping_add(range.end);
        let held = |range: &Range<usize>| Span {
            lines: locate.map(|locate| locate(moved(range).start)..locate(moved(range).end)),
            range: moved(range),
        };
        self.head.iter().for_each(|field| open.add(shape.0, || held(field)));
        let head =
            self.head_end.and_then(|end| std::mem::take(open).end(shape.0, base.wrapping_add(end)));
        let within = self.ragged.iter().map(|(cause, fields)| (moved(cause).into(), *fields));
        for (cause, fields) in head
            .into_iter()
            .chain(within)
            .filter(|(cause, _): &(Span, _)| cause.range.start >= shape.1)
        {
            if !findings.admits(Rule::RaggedRow, cause.range.start) {
                break;
            }
            let message = format!(
                "this row has {fields} field{}; expected {}, like the first",
                if fields == 1 { "" } else { "s" },
                shape.0
            );
            findings.push(Finding::new(Rule::RaggedRow, cause, message));
        }
        if let Some(tail) = &self.tail {
            *open = Row {
                fields: tail.fields,
                first_extra: tail.first_extra.as_ref().map(|extra| held(&extra.range)),
            };
        }
    }
}

impl Row {
    #[inline]
    fn add(&mut self, width: usize, field: impl FnOnce() -> Span) {
        if self.fields == width {
            self.first_extra = Some(field());
        }
        self.fields += 1;
    }

    /// The cause and the count, if it is ragged.
    #[inline]
    fn end(self, width: usize, end: usize) -> Option<(Span, usize)> {
        (self.fields != width).then(|| (self.first_extra.unwrap_or((end..end).into()), self.fields))
    }
}
