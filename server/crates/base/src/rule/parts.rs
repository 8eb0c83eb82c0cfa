//! Checks that read a text one part at a time.
//!
//! A part is about 32 KiB of an indexed document, or one batch of a stream. The engine keeps the
//! result of each part, so after a keystroke a check reads only the parts that changed. There are
//! two ways to write such a check:
//!
//! - A [`Scanner`] is a state machine with a small state. The result of a part is reused if the
//!   scanner reaches the part in the same state as before.
//! - A [`Gatherer`] is for a state that can grow large, such as all the keys of a mapping. It notes
//!   facts about each part alone, and then joins the facts of all parts in order.
//!
//! The results of neighbouring parts are merged into one for their group, and so on upwards. A
//! keystroke then visits a few dozen results, however long the text is.

use std::{any::Any, ops::Range};

use semi_index::{Error, Event, EventKind};

use super::{FileInfo, Report};
use crate::Finding;

/// Parts with more findings than this are not merged. Each level would hold a copy of them all, and
/// visiting the parts costs little beside reporting them.
pub const MAX_MERGED_FINDINGS: usize = 1000;

/// A set of the kinds of input that a check is called for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reads(u16);

pub trait Scanner: Clone + PartialEq + Send + 'static {
    const READS: Reads;

    /// The state must hold no offsets, since an edit above moves the part.
    fn event(&mut self, event: &Event<'_>, findings: &mut Vec<Finding>);
}

pub trait Gatherer: Send + 'static {
    /// What one part shows, whatever comes before or after it.
    type Facts: Default + Send + 'static;

    const READS: Reads;

    /// Called before each run over a version of the text.
    fn begin(&mut self, _file: &FileInfo<'_>) {}

    /// Notes an event of the part that starts at `base`. The facts must not depend on other parts.
    fn event(&mut self, event: &Event<'_>, base: usize, facts: &mut Self::Facts);

    /// Called after the last event of a part.
    fn end_part(&mut self, _facts: &mut Self::Facts) {}

    /// The facts that one part would have in place of `parts`, each of which comes with its distance
    /// from the first. With `None`, every run joins these parts one by one.
    fn merge(&mut self, _parts: &[(&Self::Facts, usize)]) -> Option<Self::Facts> {
        None
    }

    /// Called for each problem of the oracle, before the facts of its part are joined.
    fn problem(&mut self, _problem: &Error) {}

    /// Takes the facts of the next part, which now starts at `base`.
    fn join(&mut self, facts: &Self::Facts, base: usize, report: &mut dyn Report);

    /// Called after the last part. The gatherer may be used again for a later version of the text,
    /// and must forget all that it joined.
    fn finish(&mut self, _report: &mut dyn Report) {}
}

/// What a check made of one part.
pub type PartResult = Box<dyn Any + Send>;

/// A scanner or a gatherer, as the engine drives it. For each part in order, the engine either
/// reuses a result or calls `begin_part`, `event` and `end_part`; then it calls `apply`.
pub trait PartCheck: Send {
    fn reads(&self) -> Reads;

    fn begin(&mut self, file: &FileInfo<'_>);

    /// Returns true if `result`, from an earlier run over the same part, still holds.
    fn can_reuse(&self, result: &PartResult) -> bool;

    fn begin_part(&mut self, base: usize);

    fn event(&mut self, event: &Event<'_>);

    fn end_part(&mut self) -> PartResult;

    /// One result for `parts`, which have just been applied. Each comes with its distance from the
    /// first.
    fn merge(&mut self, parts: &[(&PartResult, usize)]) -> Option<PartResult>;

    fn problem(&mut self, problem: &Error);

    fn apply(&mut self, result: &PartResult, base: usize, report: &mut dyn Report);

    /// Ends a run, and makes the check ready for another.
    fn finish(&mut self, report: &mut dyn Report);
}

/// A range that counts from the start of a part, so that it stays true when the part moves. It may
/// begin before the part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelativeRange {
    start: i32,
    len: u32,
}

pub fn scan<S: Scanner>(initial: S) -> Box<dyn PartCheck> {
    let (state, working) = (initial.clone(), initial.clone());
    Box::new(Scanning { initial, state, working, base: 0, findings: Vec::new() })
}

pub fn gather<G: Gatherer>(gatherer: G) -> Box<dyn PartCheck> {
    Box::new(Gathering { gatherer, base: 0, facts: G::Facts::default() })
}

impl Reads {
    pub const KEYS: Reads = Reads(1);
    /// Scalars other than keys.
    pub const VALUES: Reads = Reads(1 << 1);
    pub const OPENS: Reads = Reads(1 << 2);
    pub const CLOSES: Reads = Reads(1 << 3);
    pub const DOCUMENT_STARTS: Reads = Reads(1 << 4);
    pub const ALIASES: Reads = Reads(1 << 5);
    pub const ANCHORS: Reads = Reads(1 << 6);
    pub const TAGS: Reads = Reads(1 << 7);
    /// Whatever starts a node, and the tags before nodes.
    pub const NODES: Reads =
        Reads::KEYS.and(Reads::VALUES).and(Reads::OPENS).and(Reads::ALIASES).and(Reads::TAGS);

    pub const fn and(self, other: Reads) -> Reads {
        Reads(self.0 | other.0)
    }

    /// The kinds that `event` belongs to.
    #[inline]
    pub fn of(event: &Event<'_>) -> Reads {
        match event.kind() {
            EventKind::Scalar if event.is_key() => Reads::KEYS,
            EventKind::Scalar => Reads::VALUES,
            EventKind::Open(semi_index::Kind::Document) => Reads::OPENS.and(Reads::DOCUMENT_STARTS),
            EventKind::Open(_) => Reads::OPENS,
            EventKind::Close(_) => Reads::CLOSES,
            EventKind::Alias => Reads::ALIASES,
            EventKind::Anchor => Reads::ANCHORS,
            EventKind::Tag => Reads::TAGS,
            _ => Reads(0),
        }
    }

    #[inline]
    pub fn overlaps(self, other: Reads) -> bool {
        self.0 & other.0 != 0
    }
}

impl RelativeRange {
    #[inline]
    pub fn new(range: Range<usize>, base: usize) -> RelativeRange {
        RelativeRange { start: range.start.wrapping_sub(base) as i32, len: range.len() as u32 }
    }

    /// The same range, counted from a start that is `distance` earlier.
    #[inline]
    pub fn moved(self, distance: usize) -> RelativeRange {
        RelativeRange { start: self.start + distance as i32, ..self }
    }

    /// The range in the text, when the part starts at `base`.
    #[inline]
    pub fn at(self, base: usize) -> Range<usize> {
        let start = base.wrapping_add_signed(self.start as isize);
        start..start + self.len as usize
    }
}

struct Scanning<S> {
    initial: S,
    /// The state before the current part.
    state: S,
    /// The state within the part that is being read.
    working: S,
    base: usize,
    findings: Vec<Finding>,
}

struct Scanned<S> {
    before: S,
    after: S,
    /// Where the part started when the findings were made.
    base: usize,
    findings: Vec<Finding>,
}

impl<S: Scanner> PartCheck for Scanning<S> {
    fn reads(&self) -> Reads {
        S::READS
    }

    fn begin(&mut self, _: &FileInfo<'_>) {}

    fn can_reuse(&self, result: &PartResult) -> bool {
        result.downcast_ref::<Scanned<S>>().is_some_and(|scanned| scanned.before == self.state)
    }

    fn begin_part(&mut self, base: usize) {
        self.working.clone_from(&self.state);
        self.base = base;
    }

    fn event(&mut self, event: &Event<'_>) {
        self.working.event(event, &mut self.findings);
    }

    fn end_part(&mut self) -> PartResult {
        Box::new(Scanned {
            before: self.state.clone(),
            after: self.working.clone(),
            base: self.base,
            findings: std::mem::take(&mut self.findings),
        })
    }

    fn merge(&mut self, parts: &[(&PartResult, usize)]) -> Option<PartResult> {
        let parts = downcast::<Scanned<S>>(parts)?;
        if parts.iter().map(|(part, _)| part.findings.len()).sum::<usize>() > MAX_MERGED_FINDINGS {
            return None;
        }
        // A finding may start before its part, and so the base must leave room below it.
        let base = i32::MAX as usize;
        let findings = parts.iter().flat_map(|&(part, distance)| {
            let moved = move |offset: usize| offset + base + distance - part.base;
            part.findings.iter().map(move |finding| finding.clone().moved(moved))
        });
        let (before, after) = (parts.first()?.0.before.clone(), parts.last()?.0.after.clone());
        Some(Box::new(Scanned { before, after, base, findings: findings.collect() }))
    }

    fn problem(&mut self, _: &Error) {}

    fn apply(&mut self, result: &PartResult, base: usize, report: &mut dyn Report) {
        let Some(scanned) = result.downcast_ref::<Scanned<S>>() else { return };
        let moved = |offset: usize| (offset + base).saturating_sub(scanned.base);
        for finding in &scanned.findings {
            if report.wants(finding.rule, moved(finding.span.range.start)) {
                report.push(finding.clone().moved(moved));
            }
        }
        self.state.clone_from(&scanned.after);
    }

    fn finish(&mut self, _: &mut dyn Report) {
        self.state.clone_from(&self.initial);
    }
}

struct Gathering<G: Gatherer> {
    gatherer: G,
    base: usize,
    facts: G::Facts,
}

impl<G: Gatherer> PartCheck for Gathering<G> {
    fn reads(&self) -> Reads {
        G::READS
    }

    fn begin(&mut self, file: &FileInfo<'_>) {
        self.gatherer.begin(file);
    }

    fn can_reuse(&self, _: &PartResult) -> bool {
        true
    }

    fn begin_part(&mut self, base: usize) {
        self.base = base;
    }

    fn event(&mut self, event: &Event<'_>) {
        self.gatherer.event(event, self.base, &mut self.facts);
    }

    fn end_part(&mut self) -> PartResult {
        self.gatherer.end_part(&mut self.facts);
        Box::new(std::mem::take(&mut self.facts))
    }

    fn merge(&mut self, parts: &[(&PartResult, usize)]) -> Option<PartResult> {
        Some(Box::new(self.gatherer.merge(&downcast(parts)?)?))
    }

    fn problem(&mut self, problem: &Error) {
        self.gatherer.problem(problem);
    }

    fn apply(&mut self, result: &PartResult, base: usize, report: &mut dyn Report) {
        if let Some(facts) = result.downcast_ref() {
            self.gatherer.join(facts, base, report);
        }
    }

    fn finish(&mut self, report: &mut dyn Report) {
        self.gatherer.finish(report);
    }
}

fn downcast<'a, T: Any>(parts: &[(&'a PartResult, usize)]) -> Option<Vec<(&'a T, usize)>> {
    parts.iter().map(|&(result, distance)| Some((result.downcast_ref()?, distance))).collect()
}
