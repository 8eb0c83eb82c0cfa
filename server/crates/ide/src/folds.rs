//! The line ranges that can be folded away.

use base::{
    Cancel, Cancelled, Document,
    text::{Source, is_blank, is_break},
};
use semi_index::{EventKind, Kind, Language, Text};
use templates::Template;

use crate::{
    earlier::{Earlier, Record, Version},
    entry::{Content, Entry},
    pass::{LevelBudget, Visitor, pass},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// The line that stays visible.
    pub first: usize,
    pub last: usize,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Node,
    Comment,
    Region,
}

/// The lines of the nodes in one version of a text, from which the next version's folds are made.
#[derive(Debug, Default)]
pub struct FoldCache {
    version: Version,
    records: Vec<Record<Lines>>,
}

#[derive(Clone, Copy, Debug)]
struct Lines {
    first: u32,
    last: u32,
}

/// At most `limit` folds, in order, one for each first line. Past the limit, outer folds win.
pub fn folds(
    document: &Document,
    limit: usize,
    cache: &mut FoldCache,
    cancel: &Cancel,
) -> Result<Vec<Fold>, Cancelled> {
    let mut folds = node_folds(document, limit, cache, cancel)?;
    folds.extend(comment_folds(document, cancel)?);
    folds.sort_by_key(|fold| (fold.first, usize::MAX - fold.last));
    folds.dedup_by_key(|fold| fold.first);
    if folds.len() > limit {
        let mut open: Vec<usize> = Vec::new();
        let depth = |fold: &Fold| {
            open.truncate(
                open.iter().rposition(|&last| last > fold.first).map_or(0, |outer| outer + 1),
            );
            open.push(fold.last);
            (open.len(), *fold)
        };
        let mut ranked: Vec<_> = folds.iter().map(depth).collect();
        ranked.sort_by_key(|&(depth, _)| depth);
        folds = ranked.into_iter().take(limit).map(|(_, fold)| fold).collect();
        folds.sort_by_key(|fold| fold.first);
    }
    Ok(folds)
}

/// The folds of nodes, in order. There may be more than `limit`.
fn node_folds(
    document: &Document,
    limit: usize,
    cache: &mut FoldCache,
    cancel: &Cancel,
) -> Result<Vec<Fold>, Cancelled> {
    let (text, language) = (document.text(), document.language());
    if language == Language::JsonLines || language.is_table() && !has_quote(document) {
        return Ok(Vec::new());
    }
    if let Some(helpers) = templates::helpers(document) {
        let lines = helpers
            .iter()
            .map(|helper| [helper.range.start, helper.range.end - 1].map(|at| text.line_of(at)));
        let folds = lines.map(|[first, last]| Fold { first, last, kind: FoldKind::Node });
        return Ok(folds.filter(|fold| fold.last > fold.first).collect());
    }
    let (template, version) = (Template::of(document), Version::of(document));
    let mut nodes = NodeFolds {
        text,
        template: template.as_deref(),
        last_line: text.line_of(text.len().saturating_sub(1)) as u32,
        levels: if language.is_table() { 1 } else { usize::MAX },
        budget: LevelBudget::new(limit),
        open: Vec::new(),
        folds: Vec::with_capacity(cache.records.len()),
        earlier: Earlier::new(&cache.records, &cache.version, &version, document),
        has_copied: false,
    };
    pass(text, document.index.document(0), cancel, &mut nodes)?;
    let fold = |&Record { value: Lines { first, last }, .. }: &Record<Lines>| {
        (last > first).then_some(Fold {
            first: first as usize,
            last: last as usize,
            kind: FoldKind::Node,
        })
    };
    let folds: Vec<_> = nodes.folds.iter().filter_map(fold).collect();
    // A template's folds reach to actions outside their nodes.
    let can_be_copied = template.is_none() && nodes.budget.last_level().is_none();
    *cache = if can_be_copied {
        FoldCache { records: nodes.folds, version }
    } else {
        FoldCache::default()
    };
    Ok(folds)
}

fn has_quote(document: &Document) -> bool {
    document.index.parts().any(|part| document.text().read(part.range()).contains(&b'"'))
}

struct NodeFolds<'a> {
    text: &'a Source,
    template: Option<&'a Template>,
    last_line: u32,
    /// How many levels may fold.
    levels: usize,
    budget: LevelBudget,
    open: Vec<OpenFold>,
    /// Each entry takes its place here as it opens, with a fold of one line.
    folds: Vec<Record<Lines>>,
    earlier: Earlier<'a, Lines>,
    /// Whether the folds inside the innermost open entry have been copied.
    has_copied: bool,
}

struct OpenFold {
    /// The position in [`NodeFolds::folds`].
    at: usize,
    is_flow: bool,
    /// A document without `---` in block style has no line of its own to stay visible.
    is_bare: bool,
}

impl<'a> Visitor<'a> for NodeFolds<'_> {
    #[inline]
    fn wants(&self, level: usize) -> bool {
        let first = self.open.last().map(|open| self.folds[open.at].value.first);
        level < self.levels
            && !self.has_copied
            && self.budget.has_room_at(level)
            && first != Some(self.last_line)
    }

    #[inline]
    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        let Content { kind, start, .. } = entry.content;
        let is_bare = entry.parent_kind.is_none()
            && start == entry.range.start
            && matches!(kind, Kind::BlockMapping | Kind::BlockSequence | Kind::Document);
        let first = self.text.line_of(entry.range.start) as u32;
        self.open.push(OpenFold { at: self.folds.len(), is_flow: kind.is_flow(), is_bare });
        self.folds.push(Record::open(entry.range.start, level, Lines { first, last: first }));
        if let Some(unchanged) = self.earlier.find(entry, level, |_| true) {
            let down = |line: u32| line - unchanged.own.value.first + first;
            self.folds.extend(unchanged.inside.iter().map(|record| {
                let Lines { first, last } = record.value;
                record.moved(unchanged.shift, Lines { first: down(first), last: down(last) })
            }));
            self.has_copied = true;
        }
    }

    #[inline]
    fn leave(&mut self, end: usize) {
        self.has_copied = false;
        let Some(OpenFold { at, is_flow, is_bare }) = self.open.pop() else { return };
        let Record { start, value: Lines { first, .. }, .. } = self.folds[at];
        let end =
            self.template.map_or(end, |template| template.end_with_actions(start as usize, end));
        let last = self.text.line_of(end) as u32;
        if first == last {
            return self.folds.truncate(at);
        }
        self.folds[at].end = end as u32;
        let last = last - u32::from(is_flow && has_closing_line(self.text, end));
        let is_taken =
            |outer: &OpenFold| self.folds[outer.at].value.first == first && !outer.is_bare;
        if !is_bare && last > first {
            if !self.open.last().is_some_and(is_taken) {
                self.budget.take(self.open.len());
            }
            self.folds[at].value.last = last;
        }
    }
}

/// Whether only closing brackets come before `end` in its line.
fn has_closing_line(text: &Source, end: usize) -> bool {
    let closers = text.skip_back(end, |byte| b"]}".contains(&byte) || is_blank(byte));
    closers < end && closers > 0 && is_break(text.byte(closers - 1))
}

fn comment_folds(document: &Document, cancel: &Cancel) -> Result<Vec<Fold>, Cancelled> {
    let text = document.text();
    let marker = match document.language() {
        language if language.is_yaml() => b'#',
        Language::Jsonc => b'/',
        _ => return Ok(Vec::new()),
    };
    let mut folds: Vec<Fold> = Vec::new();
    let mut regions = Vec::new();
    for part in document.index.parts() {
        cancel.check()?;
        let start = part.range().start;
        if !memchr::memchr_iter(marker, &text.read(part.range()))
            .any(|at| text.starts_line(start + at))
        {
            continue;
        }
        part.events(|event| {
            let start = event.range().start;
            if event.kind() != EventKind::Comment || !text.starts_line(start) {
                return;
            }
            let line = text.line_of(start);
            let words = event.text().iter().position(|byte| !b"#/ \t".contains(byte));
            let first_word =
                event.text()[words.unwrap_or(0)..].split(|&byte| is_blank(byte)).next();
            match (first_word.unwrap_or_default(), folds.last_mut()) {
                (b"region", _) => regions.push(line),
                (b"endregion", _) => folds.extend(regions.pop().map(|first| Fold {
                    first,
                    last: line,
                    kind: FoldKind::Region,
                })),
                _ if event.text().starts_with(b"/*") => {
                    let end = (start + 2..text.len()).find(|&at| *text.read(at..at + 2) == *b"*/");
                    folds.push(Fold {
                        first: line,
                        last: text.line_of(end.unwrap_or(start)),
                        kind: FoldKind::Comment,
                    });
                }
                (_, Some(run)) if run.kind == FoldKind::Comment && run.last + 1 == line => {
                    run.last = line
                }
                _ => folds.push(Fold { first: line, last: line, kind: FoldKind::Comment }),
            }
        });
    }
    folds.retain(|fold| fold.last > fold.first);
    Ok(folds)
}
