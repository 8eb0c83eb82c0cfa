//! The keys of the mappings that span parts.

use std::{collections::HashMap, sync::Arc};

use base::{Span, rule::RelativeRange};

use crate::keys::{self, KeyPlace, Keys, Repeat};

/// The keys that one mapping has in one part, or in a group of parts.
pub(crate) struct KeyRun {
    fingerprint: Fingerprint,
    content: Content,
}

enum Content {
    Part(Keys),
    /// The bases count from the start of the group.
    Group(Vec<PlacedRun>),
}

#[derive(Clone)]
pub(crate) struct PlacedRun {
    run: Arc<KeyRun>,
    base: usize,
    /// The span of each key, if the text will be gone by the time that the mapping ends.
    kept: Vec<Span>,
}

/// What a part has of the collections that reach beyond it. `None` stands for one with no keys there.
#[derive(Default)]
pub(crate) struct Edges {
    /// Each collection that the part closes but did not open, innermost first.
    pub(crate) closed: Vec<Option<Arc<KeyRun>>>,
    /// The collection that the part ends in but did not open; then those that it leaves open.
    pub(crate) left_open: Vec<Option<Arc<KeyRun>>>,
}

/// The collections that are open after some parts, with their keys so far.
#[derive(Default)]
pub(crate) struct OpenMappings {
    /// Outermost first. Those before the first start belong to a collection that was open already.
    runs: Vec<PlacedRun>,
    starts: Vec<usize>,
}

/// A mapping that some parts have closed.
pub(crate) struct Closed<'a> {
    pub(crate) runs: &'a [PlacedRun],
    /// Whether the same parts opened it.
    pub(crate) is_whole: bool,
}

/// The repeats in the mappings of the latest runs, by the fingerprint of their keys. With it, typing a
/// value in a huge mapping compares nothing.
#[derive(Default)]
pub(crate) struct RepeatCache {
    last_run: HashMap<u64, Repeats, foldhash::fast::RandomState>,
    this_run: HashMap<u64, Repeats, foldhash::fast::RandomState>,
}

type Repeats = Arc<[Repeat<KeyPlace>]>;

/// A polynomial over the fingerprints of some parts, which is the same however they are grouped.
#[derive(Clone, Copy)]
struct Fingerprint {
    value: u64,
    /// [`Fingerprint::BASE`] to the power of the number of parts.
    weight: u64,
}

/// The keys of one part, as a [`PlacedRun`] has them.
struct PlacedKeys<'a> {
    keys: &'a Keys,
    base: usize,
    kept: &'a [Span],
}

impl KeyRun {
    pub(crate) fn of_part(keys: Keys) -> Arc<KeyRun> {
        let fingerprint = Fingerprint { value: keys.fingerprint(), weight: Fingerprint::BASE };
        Arc::new(KeyRun { fingerprint, content: Content::Part(keys) })
    }

    pub(crate) fn of_group(runs: &[PlacedRun]) -> Option<Arc<KeyRun>> {
        let run = || KeyRun {
            fingerprint: Fingerprint::of(runs),
            content: Content::Group(runs.to_vec()),
        };
        (!runs.is_empty()).then(|| Arc::new(run()))
    }

    /// The ranges of the keys, if the run is that of a single part.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = RelativeRange> {
        let keys = if let Content::Part(keys) = &self.content { Some(keys) } else { None };
        keys.into_iter().flat_map(|keys| (0..keys.len()).map(|key| keys.range(key)))
    }
}

impl OpenMappings {
    /// Goes past the next part, which starts at `base`. `keep` gives the spans to hold on to for a run.
    pub(crate) fn advance<C>(
        &mut self,
        (edges, base): (&Edges, usize),
        context: &mut C,
        keep: impl Fn(&C, &KeyRun) -> Vec<Span>,
        mut on_close: impl FnMut(&mut C, Closed<'_>),
    ) {
        let placed = |context: &C, run: &Option<Arc<KeyRun>>| {
            run.as_ref().map(|run| PlacedRun {
                run: Arc::clone(run),
                base,
                kept: keep(context, run),
            })
        };
        for run in &edges.closed {
            self.runs.extend(placed(context, run));
            let start = self.starts.pop();
            let from = start.unwrap_or(0);
            on_close(context, Closed { runs: &self.runs[from..], is_whole: start.is_some() });
            self.runs.truncate(from);
        }
        for (depth, run) in edges.left_open.iter().enumerate() {
            if depth > 0 {
                self.starts.push(self.runs.len());
            }
            self.runs.extend(placed(context, run));
        }
    }

    /// The open collections, as [`Edges::left_open`] has them.
    pub(crate) fn left_open(&self) -> Vec<Option<Arc<KeyRun>>> {
        let starts = std::iter::once(&0).chain(&self.starts);
        let ends = self.starts.iter().copied().chain([self.runs.len()]);
        starts.zip(ends).map(|(&start, end)| KeyRun::of_group(&self.runs[start..end])).collect()
    }

    pub(crate) fn clear(&mut self) {
        self.runs.clear();
        self.starts.clear();
    }
}

impl Closed<'_> {
    /// Visits the keys that repeat, in the order of the text, each with its name.
    pub(crate) fn each_repeat(
        &self,
        cache: Option<&mut RepeatCache>,
        mut visit: impl FnMut(&[u8], Repeat<Span>),
    ) {
        if self.runs.is_empty() {
            return;
        }
        let compare = || {
            let lists: Vec<_> = parts_of(self.runs).iter().map(|part| part.keys).collect();
            Repeats::from(keys::repeats_across(&lists))
        };
        let repeats = match cache {
            Some(cache) => cache.get(Fingerprint::of(self.runs).value, compare),
            None => compare(),
        };
        if repeats.is_empty() {
            return;
        }
        let parts = parts_of(self.runs);
        let span = |place: KeyPlace| parts[place.list as usize].span(place.key as usize);
        for &Repeat { again, first } in repeats.iter() {
            let name = parts[again.list as usize].keys.name(again.key as usize);
            visit(name, Repeat { again: span(again), first: span(first) });
        }
    }
}

impl RepeatCache {
    fn get(&mut self, fingerprint: u64, compare: impl FnOnce() -> Repeats) -> Repeats {
        let earlier = || self.last_run.get(&fingerprint).cloned().unwrap_or_else(compare);
        Arc::clone(self.this_run.entry(fingerprint).or_insert_with(earlier))
    }

    pub(crate) fn end_run(&mut self) {
        // A run that was cancelled early must not empty the cache.
        if !self.this_run.is_empty() {
            self.last_run = std::mem::take(&mut self.this_run);
        }
    }
}

impl Fingerprint {
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

    fn of(runs: &[PlacedRun]) -> Fingerprint {
        let then = |own: Fingerprint, next: Fingerprint| Fingerprint {
            value: own.value.wrapping_mul(next.weight).wrapping_add(next.value),
            weight: own.weight.wrapping_mul(next.weight),
        };
        runs.iter()
            .map(|placed| placed.run.fingerprint)
            .fold(Fingerprint { value: 0, weight: 1 }, then)
    }
}

impl PlacedKeys<'_> {
    fn span(&self, key: usize) -> Span {
        self.kept.get(key).cloned().unwrap_or_else(|| self.keys.range(key).at(self.base).into())
    }
}

fn parts_of(runs: &[PlacedRun]) -> Vec<PlacedKeys<'_>> {
    fn add<'a>(runs: &'a [PlacedRun], origin: usize, parts: &mut Vec<PlacedKeys<'a>>) {
        for PlacedRun { run, base, kept } in runs {
            match &run.content {
                Content::Part(keys) => parts.push(PlacedKeys { keys, base: origin + base, kept }),
                Content::Group(inner) => add(inner, origin + base, parts),
            }
        }
    }
    let mut parts = Vec::new();
    add(runs, 0, &mut parts);
    parts
}
