//! An outline as a flat list. It takes about a quarter of the memory of its reply, so the server keeps
//! it for the next keystroke.

use base::Document;

use super::{Label, Symbol, SymbolKind};
use crate::{
    earlier::{Earlier, Record, Unchanged, Version},
    names::Scope,
};

#[derive(Debug, Default)]
pub struct Outline {
    /// Whether no symbol is left out for the limit.
    pub is_complete: bool,
    records: Vec<Record<Stored>>,
    /// The name and the detail of each symbol.
    names: String,
    /// Set if a later outline may copy from this one.
    version: Option<Version>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    /// The start and the length of the selection, counted from the symbol's start.
    selection: (u32, u32),
    /// An offset in [`Outline::names`].
    name: u32,
    name_len: u16,
    /// 0 if there is no detail.
    detail_len: u16,
    kind: SymbolKind,
    depth: u8,
    /// The scope of its children.
    scope: Scope,
}

#[derive(Default)]
pub(super) struct Builder {
    outline: Outline,
    /// The positions of the open symbols.
    open: Vec<usize>,
}

impl Outline {
    /// The symbols in document order.
    #[inline]
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.records.iter().map(|record| {
            let Stored { selection: (offset, len), name_len, kind, depth, .. } = record.value;
            let (name, detail) = self.names[record.value.names()].split_at(name_len.into());
            let start = record.start.wrapping_add(offset) as usize;
            let label = Label {
                name: name.into(),
                detail: (!detail.is_empty()).then(|| detail.into()),
                kind,
                selection: start..start + len as usize,
            };
            Symbol { label, range: record.range(), depth: depth.into() }
        })
    }

    pub(super) fn as_earlier(
        &self,
        new: &Version,
        document: &Document,
    ) -> Option<Earlier<'_, Stored>> {
        Some(Earlier::new(&self.records, self.version.as_ref()?, new, document))
    }
}

impl Stored {
    pub(super) fn is_at(&self, depth: usize, scope: Scope) -> bool {
        usize::from(self.depth) == depth && self.scope == scope
    }

    #[inline]
    fn names(&self) -> std::ops::Range<usize> {
        let start = self.name as usize;
        start..start + usize::from(self.name_len) + usize::from(self.detail_len)
    }
}

impl Builder {
    /// With room for an outline of about the size of `earlier`.
    pub(super) fn like(earlier: &Outline) -> Builder {
        let mut builder = Builder::default();
        builder.outline.records.reserve(earlier.records.len() + 64);
        builder.outline.names.reserve(earlier.names.len() + 1024);
        builder
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.outline.records.len()
    }

    /// A symbol starts, inside those that are open. Returns how many those are.
    #[inline]
    pub(super) fn open(
        &mut self,
        label: &Label<'_>,
        start: usize,
        level: usize,
        scope: Scope,
    ) -> usize {
        let (Outline { records, names, .. }, depth) = (&mut self.outline, self.open.len());
        // A label is clipped to far less, but for the name of a grammar's rule.
        let [name, detail] = [&*label.name, label.detail.as_deref().unwrap_or_default()]
            .map(|text| &text[..text.floor_char_boundary(u16::MAX.into())]);
        let stored = Stored {
            selection: (
                label.selection.start.wrapping_sub(start) as u32,
                label.selection.len() as u32,
            ),
            name: names.len() as u32,
            name_len: name.len() as u16,
            detail_len: detail.len() as u16,
            kind: label.kind,
            depth: depth as u8,
            scope,
        };
        names.push_str(name);
        names.push_str(detail);
        self.open.push(records.len());
        records.push(Record::open(start, level, stored));
        depth
    }

    /// The innermost open symbol ends.
    #[inline]
    pub(super) fn close(&mut self, end: usize) {
        if let Some(position) = self.open.pop() {
            self.outline.records[position].end = end as u32;
        }
    }

    /// Gives the innermost open symbol the children that it had in `earlier`.
    pub(super) fn copy(&mut self, earlier: &Outline, unchanged: &Unchanged<'_, Stored>) {
        let Outline { records, names, .. } = &mut self.outline;
        let start = unchanged.own.value.names().end;
        let end = unchanged.inside.last().map_or(start, |last| last.value.names().end);
        let name_shift = names.len().wrapping_sub(start) as u32;
        names.push_str(&earlier.names[start..end]);
        records.extend(unchanged.inside.iter().map(|record| {
            let name = record.value.name.wrapping_add(name_shift);
            record.moved(unchanged.shift, Stored { name, ..record.value })
        }));
    }

    pub(super) fn finish(self, is_complete: bool, version: Option<Version>) -> Outline {
        Outline { is_complete, version, ..self.outline }
    }
}
