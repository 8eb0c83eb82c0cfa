//! The line ranges that can be folded away.

use std::ops::Range;

use semi_index::{EventKind, Kind, Language, Text};

use super::{
    Cancel, Cancelled, Document,
    entry::Entry,
    text::{Source, is_blank, is_break},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fold {
    /// The line that stays visible.
    pub(crate) first: usize,
    pub(crate) last: usize,
    pub(crate) kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FoldKind {
    Node,
    Comment,
    Region,
}

/// At most `limit` folds, in order, one for each first line. Past the limit, outer folds win.
pub(crate) fn folds(
    document: &Document,
    limit: usize,
    cancel: &Cancel,
) -> Result<Vec<Fold>, Cancelled> {
    let mut folds = node_folds(document, limit, cancel)?;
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

/// Level by level, so that the limit bounds the work.
fn node_folds(document: &Document, limit: usize, cancel: &Cancel) -> Result<Vec<Fold>, Cancelled> {
    let text = document.text();
    let mut folds = Vec::new();
    // Entries that span lines, each with the first line of the fold around it.
    let mut parents = Vec::new();
    let mut entries: Box<dyn Iterator<Item = (Entry<'_>, Option<usize>)>> =
        match document.language() {
            Language::JsonLines => return Ok(folds),
            // Every line is a row, or none.
            language if language.is_table() && !has_quote(document) => return Ok(folds),
            _ => Box::new(Entry::documents(document).map(|entry| (entry, None))),
        };
    loop {
        for (entry, taken) in entries {
            cancel.check()?;
            let range = entry.range(text);
            let (first, last) = (text.line_of(range.start), text.line_of(range.end));
            if first == last {
                continue;
            }
            let fold =
                fold(text, entry, range, first..last).filter(|fold| Some(fold.first) != taken);
            folds.extend(fold);
            if folds.len() > limit {
                return Ok(folds);
            }
            if entry.value.first_child().is_some() && document.table.is_none() {
                parents.push((entry, fold.map(|fold| fold.first).or(taken)));
            }
        }
        if parents.is_empty() {
            return Ok(folds);
        }
        let level = std::mem::take(&mut parents).into_iter();
        entries = Box::new(
            level.flat_map(|(entry, taken)| entry.children().map(move |child| (child, taken))),
        );
    }
}

fn has_quote(document: &Document) -> bool {
    document.index.parts().any(|part| document.text().read(part.range()).contains(&b'"'))
}

fn fold(text: &Source, entry: Entry<'_>, range: Range<usize>, lines: Range<usize>) -> Option<Fold> {
    let content = entry.content();
    let is_bare_block = entry.holder.is_none()
        && content.start() == range.start
        && matches!(content.kind(), Kind::BlockMapping | Kind::BlockSequence | Kind::Document);
    let closers = text.skip_back(range.end, |byte| b"]}".contains(&byte) || is_blank(byte));
    let has_closing_line = closers < range.end
        && closers > 0
        && is_break(text.byte(closers - 1))
        && content.kind().is_flow();
    let last = lines.end - usize::from(has_closing_line);
    (!is_bare_block && last > lines.start).then_some(Fold {
        first: lines.start,
        last,
        kind: FoldKind::Node,
    })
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
