//! The outline of a document, and the breadcrumbs at one place in it.

mod crumbs;
mod focus;
mod list;
mod table;

use std::ops::Range;

use base::{Cancel, Cancelled, Document};
pub use crumbs::{Place, locate};
pub use list::Outline;

pub use crate::names::{Label, SymbolKind};
use crate::{
    earlier::{Earlier, Version},
    entry::Entry,
    names::{self, Scope, helper_label},
    pass::{LevelBudget, Visitor, pass},
};

/// A symbol takes two levels of JSON, and some clients read no more than 128.
const MAX_DEPTH: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol<'a> {
    pub label: Label<'a>,
    pub range: Range<usize>,
    /// How many symbols it is inside of.
    pub depth: usize,
}

/// How much of a document an outline shows.
#[derive(Clone, Copy, Debug)]
pub struct Extent<'a> {
    /// Past this many symbols, outer levels win.
    pub symbols: usize,
    /// How many of a table's rows and fields follow its columns, for an editor that has no other
    /// source for its breadcrumbs.
    pub cells: usize,
    /// The symbols that touch these ranges are shown at any depth, and do not count against the limit.
    pub focus: &'a [Range<usize>],
}

/// The levels that fit into an outline.
#[derive(Clone, Copy)]
struct Cut {
    /// The deepest level that is shown.
    last_level: usize,
    /// How many more symbols of that level are shown.
    room: usize,
}

/// `earlier` is the outline of any earlier version of the text. What has not changed is taken from it.
pub fn outline(
    document: &Document,
    extent: Extent<'_>,
    earlier: Option<&Outline>,
    cancel: &Cancel,
) -> Result<Outline, Cancelled> {
    let (text, first, limit) = (document.text(), document.index.document(0), extent.symbols);
    if let Some(table) = &document.table {
        return Ok(table::outline(document, table, extent));
    }
    let mut list = list::Builder::default();
    if let Some(helpers) = templates::helpers(document) {
        for helper in helpers.iter().take(limit) {
            list.open(&helper_label(document, helper), helper.range.start, 0, Scope::Plain);
            list.close(helper.range.end);
        }
        return Ok(list.finish(helpers.len() <= limit, None));
    }
    let earlier = earlier.filter(|earlier| earlier.is_complete);
    // If all fitted before, it most likely fits again, and so nothing is counted first.
    if (earlier.is_some() || document.index.node_count() <= limit)
        && let Some(whole) = whole(document, limit, earlier, cancel)?
    {
        return Ok(whole);
    }
    let mut counter = SymbolCounter { document, budget: LevelBudget::new(limit) };
    pass(text, first, cancel, &mut counter)?;
    let Some((last_level, room)) = counter.budget.last_level() else {
        return Ok(whole(document, usize::MAX, None, cancel)?.unwrap_or_default());
    };
    let cut = Cut { last_level, room };
    if extent.focus.is_empty() {
        let mut symbols = Symbols::new(document, cut, usize::MAX, None);
        pass(text, first, cancel, &mut symbols)?;
        list = symbols.list;
    } else {
        focus::add(document, cut, extent.focus, cancel, &mut list)?;
    }
    Ok(list.finish(false, None))
}

/// `None` if there are more than `limit` symbols.
fn whole(
    document: &Document,
    limit: usize,
    earlier: Option<&Outline>,
    cancel: &Cancel,
) -> Result<Option<Outline>, Cancelled> {
    let version = Version::of(document);
    let earlier =
        earlier.and_then(|outline| Some((outline, outline.as_earlier(&version, document)?)));
    let mut symbols = Symbols::new(document, Cut::NONE, limit, earlier);
    pass(document.text(), document.index.document(0), cancel, &mut symbols)?;
    Ok((symbols.list.len() <= limit).then(|| symbols.list.finish(true, Some(version))))
}

impl Cut {
    const NONE: Cut = Cut { last_level: usize::MAX, room: usize::MAX };

    #[inline]
    fn admits(self, level: usize) -> bool {
        level < self.last_level || level == self.last_level && self.room > 0
    }

    #[inline]
    fn take(&mut self, level: usize) {
        self.room -= usize::from(level == self.last_level);
    }
}

/// Counts the symbols at each level, as far as there may be room for them.
struct SymbolCounter<'a> {
    document: &'a Document,
    budget: LevelBudget,
}

impl<'a> Visitor<'a> for SymbolCounter<'a> {
    fn wants(&self, level: usize) -> bool {
        level < MAX_DEPTH && self.budget.has_room_at(level)
    }

    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        if level > 0 || names::label(self.document, entry, Scope::Plain).0.is_some() {
            self.budget.take(level);
        }
    }

    fn leave(&mut self, _: usize) {}
}

struct Symbols<'a> {
    document: &'a Document,
    list: list::Builder,
    cut: Cut,
    /// Past this many symbols, the pass gives up.
    limit: usize,
    earlier: Option<(&'a Outline, Earlier<'a, list::Stored>)>,
    /// For each open entry, whether it is a symbol, and the scope of its children.
    open: Vec<(bool, Scope)>,
    /// Whether the children of the innermost open entry have been copied.
    has_copied: bool,
}

impl<'a> Symbols<'a> {
    fn new(
        document: &'a Document,
        cut: Cut,
        limit: usize,
        earlier: Option<(&'a Outline, Earlier<'a, list::Stored>)>,
    ) -> Symbols<'a> {
        let list =
            earlier.as_ref().map(|(outline, _)| list::Builder::like(outline)).unwrap_or_default();
        Symbols { document, list, cut, limit, earlier, open: Vec::new(), has_copied: false }
    }
}

impl<'a> Visitor<'a> for Symbols<'a> {
    #[inline]
    fn wants(&self, level: usize) -> bool {
        level < MAX_DEPTH
            && self.cut.admits(level)
            && !self.has_copied
            && self.list.len() <= self.limit
    }

    #[inline]
    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        let scope = self.open.last().map_or(Scope::Plain, |&(_, scope)| scope);
        let (label, scope) = names::label(self.document, entry, scope);
        self.open.push((label.is_some(), scope));
        self.cut.take(level);
        let Some(label) = label else { return };
        let depth = self.list.open(&label, entry.range.start, level, scope);
        if let Some((outline, earlier)) = &self.earlier
            && scope.is_self_contained()
            && let Some(unchanged) = earlier.find(entry, level, |old| old.is_at(depth, scope))
        {
            self.list.copy(outline, &unchanged);
            self.has_copied = true;
        }
    }

    #[inline]
    fn leave(&mut self, end: usize) {
        self.has_copied = false;
        if let Some((true, _)) = self.open.pop() {
            self.list.close(end);
        }
    }
}
