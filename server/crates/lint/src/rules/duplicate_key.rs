//! A mapping within one part is checked when the part is read. For a mapping that spans parts, each
//! part keeps its own keys, and they are compared when the parts are joined. The outcome is cached
//! under a fingerprint of the keys, so typing a value in a huge mapping compares nothing.

use std::{
    borrow::Cow,
    collections::HashMap,
    hash::{DefaultHasher, Hasher},
    sync::Arc,
};

use base::{
    Document, Finding, Rule, Severity, Span,
    rule::{
        Check, Evidence, Example, FileInfo, Gatherer, PartCheck, Reads, RelativeRange, Report,
        gather,
    },
    text::clip,
};
use semi_index::{Cursor, Error, Event, EventKind};
use templates::Template;

use super::{repeated_merge_key, syntax};
use crate::{
    keys::{self, KeyPlace, Keys, Repeat},
    style::rules::key_duplicates,
};

pub static RULE: Rule = Rule {
    name: "duplicate-key",
    severity: Some(Severity::Error),
    explanation: "\
        A mapping has the same key twice, so parsers reject the file or silently drop one value. \
        This is a warning in JSON, which allows it; and if the two values are equal, so that \
        nothing is lost, unless the document is a Kubernetes object. Keys are compared by value, so `a` and \
        `\"a\"` collide. Keys that are collections, aliases, block scalars or longer than 8 KiB \
        are not compared.",
    example: Example::yaml(
        r#"
lid: open
"lid": shut
"#,
        "lid: shut\n",
    ),
    checks: &[&MAPPINGS],
    review: Some(review),
    evidence: Evidence::BothPlaces,
    ..Rule::DEFAULT
};

/// The name of a plain `<<`. It is not UTF-8, so it differs from a quoted `"<<"`.
const MERGE: &[u8] = b"\xff<<";
/// Separates a name from the number of its branch in a template. It is not UTF-8 either.
const BRANCH: u8 = 0xfe;
/// How many syntax errors are remembered, to tell which repeats they have caused.
const MAX_MISTAKES: usize = 10_000;

/// Compares the keys of each mapping, for this rule, `repeated-merge-key` and `key-duplicates`.
pub(crate) static MAPPINGS: Check = Check::Parts(start);

type Repeats = Arc<[Repeat<KeyPlace>]>;

#[derive(Default)]
struct Mappings {
    is_json: bool,
    template: Option<Arc<Template>>,
    /// While a part is read: the keys of all its open collections, outermost first.
    keys: Keys,
    /// For each collection that was opened in that part, where its keys start.
    key_starts: Vec<usize>,
    /// While parts are joined: the keys so far of each open collection.
    open: Vec<Vec<PlacedKeys>>,
    /// The offsets of the syntax errors that may have changed the structure, in order.
    mistakes: Vec<usize>,
    /// The repeats in the mappings that span parts, by fingerprint. A stream keeps none.
    cache: Option<RepeatCache>,
}

#[derive(Default)]
struct RepeatCache {
    last_run: HashMap<u64, Repeats>,
    this_run: HashMap<u64, Repeats>,
}

#[derive(Default)]
struct Facts {
    /// The keys of each collection that the part closes but did not open, innermost first.
    closed: Vec<Option<Arc<PartKeys>>>,
    /// The keys of the collection that the part ends in but did not open; then of those that it
    /// leaves open.
    left_open: Vec<Option<Arc<PartKeys>>>,
    /// The repeats in the mappings that lie wholly within the part, each with its name.
    repeats: Vec<(Box<[u8]>, Repeat<RelativeRange>)>,
}

/// The keys that one mapping has in one part.
struct PartKeys {
    keys: Keys,
    fingerprint: u64,
}

struct PlacedKeys {
    part: Arc<PartKeys>,
    base: usize,
    /// The span of each key, if the text will be gone by the time that the mapping ends.
    kept: Vec<Span>,
}

fn start(file: &FileInfo<'_>) -> Option<Box<dyn PartCheck>> {
    file.table.is_none().then(|| {
        gather(Mappings {
            is_json: file.language.is_json(),
            template: file.document.and_then(Template::of),
            cache: file.document.map(|_| RepeatCache::default()),
            ..Mappings::default()
        })
    })
}

impl Gatherer for Mappings {
    type Facts = Facts;

    const READS: Reads = Reads::KEYS.and(Reads::OPENS).and(Reads::CLOSES);

    #[inline]
    fn event(&mut self, event: &Event<'_>, base: usize, facts: &mut Facts) {
        match event.kind() {
            EventKind::Open(_) => self.key_starts.push(self.keys.len()),
            EventKind::Close(_) => self.close_collection(facts),
            _ => {
                if let Some(name) = comparable_name(event, self.template.as_deref()) {
                    self.keys.push(&name, RelativeRange::new(event.range(), base));
                }
            }
        }
    }

    fn end_part(&mut self, facts: &mut Facts) {
        while let Some(from) = self.key_starts.pop() {
            facts.left_open.push(self.take_keys(from));
        }
        facts.left_open.push(self.take_keys(0));
        facts.left_open.reverse();
    }

    fn problem(&mut self, problem: &Error) {
        if !syntax::is_local(problem) && self.mistakes.len() < MAX_MISTAKES {
            let start = problem.range().start;
            self.mistakes.insert(self.mistakes.partition_point(|&known| known < start), start);
        }
    }

    fn join(&mut self, facts: &Facts, base: usize, report: &mut dyn Report) {
        for keys in &facts.closed {
            self.add_to_innermost(keys.as_ref(), base, report);
            let mapping = self.open.pop().unwrap_or_default();
            self.check_spanning(&mapping, report);
        }
        for (depth, keys) in facts.left_open.iter().enumerate() {
            if depth > 0 {
                self.open.push(Vec::new());
            }
            self.add_to_innermost(keys.as_ref(), base, report);
        }
        for (name, Repeat { again, first }) in &facts.repeats {
            self.report(name, again.at(base).into(), first.at(base).into(), report);
        }
    }

    fn finish(&mut self, _: &mut dyn Report) {
        self.open.clear();
        self.mistakes.clear();
        // A run that was cancelled early must not empty the cache.
        if let Some(cache) = self.cache.as_mut().filter(|cache| !cache.this_run.is_empty()) {
            cache.last_run = std::mem::take(&mut cache.this_run);
        }
    }
}

impl Mappings {
    #[inline]
    fn close_collection(&mut self, facts: &mut Facts) {
        let Some(from) = self.key_starts.pop() else {
            return facts.closed.push(self.take_keys(0));
        };
        for Repeat { again, first } in self.keys.repeats(from) {
            let ranges = Repeat { again: self.keys.range(again), first: self.keys.range(first) };
            facts.repeats.push((self.keys.name(again).into(), ranges));
        }
        self.keys.truncate(from);
    }

    fn take_keys(&mut self, from: usize) -> Option<Arc<PartKeys>> {
        let keys = (from < self.keys.len()).then(|| self.keys.split_off(from))?;
        Some(Arc::new(PartKeys { fingerprint: keys.fingerprint(), keys }))
    }

    fn add_to_innermost(&mut self, part: Option<&Arc<PartKeys>>, base: usize, report: &dyn Report) {
        let (Some(part), Some(mapping)) = (part, self.open.last_mut()) else { return };
        let keep = |key| {
            let mut span = part.keys.range(key).at(base).into();
            report.keep(&mut span);
            span
        };
        let is_stream = self.cache.is_none();
        let kept = if is_stream { (0..part.keys.len()).map(keep).collect() } else { Vec::new() };
        mapping.push(PlacedKeys { part: Arc::clone(part), base, kept });
    }

    /// Compares the keys of a mapping that spans parts.
    fn check_spanning(&mut self, mapping: &[PlacedKeys], report: &mut dyn Report) {
        if mapping.is_empty() {
            return;
        }
        let compare = || {
            let lists: Vec<_> = mapping.iter().map(|placed| &placed.part.keys).collect();
            Repeats::from(keys::repeats_across(&lists))
        };
        let repeats = match &mut self.cache {
            Some(cache) => {
                let mut fingerprint = DefaultHasher::new();
                mapping.iter().for_each(|placed| fingerprint.write_u64(placed.part.fingerprint));
                let fingerprint = fingerprint.finish();
                let repeats = cache.last_run.get(&fingerprint).cloned().unwrap_or_else(compare);
                cache.this_run.insert(fingerprint, Arc::clone(&repeats));
                repeats
            }
            None => compare(),
        };
        let span = |place: KeyPlace| mapping[place.list as usize].span(place.key as usize);
        for &Repeat { again, first } in repeats.iter() {
            let name = mapping[again.list as usize].part.keys.name(again.key as usize);
            self.report(name, span(again), span(first), report);
        }
    }

    fn report(&self, name: &[u8], mut again: Span, mut first: Span, report: &mut dyn Report) {
        let name = name.split(|&byte| byte == BRANCH).next().unwrap_or(name);
        let rule = if name == MERGE { &repeated_merge_key::RULE } else { &RULE };
        if ![rule, &key_duplicates::RULE].iter().any(|rule| report.wants(rule, again.range.start)) {
            return;
        }
        // Keys in different columns may share a mapping only because of a mistake between them.
        if self.has_mistake_between(first.range.start, again.range.start) {
            report.locate(&mut first);
            report.locate(&mut again);
            if first.start().column != again.start().column {
                return;
            }
        }
        let written = String::from_utf8_lossy(if name == MERGE { b"<<" } else { name });
        key_duplicates::report(&written, &again, &first, report);
        let message = if name == MERGE {
            repeated_merge_key::MESSAGE.to_owned()
        } else {
            format!("duplicate key `{}`; expected each key once in a mapping", clip(&written, 80))
        };
        let finding = Finding::new(rule, again, message).with_related(first, "first given here");
        report.push(if self.is_json { finding.into_warning() } else { finding });
    }

    fn has_mistake_between(&self, start: usize, end: usize) -> bool {
        let next = self.mistakes.partition_point(|&mistake| mistake < start);
        self.mistakes.get(next).is_some_and(|&mistake| mistake <= end)
    }
}

impl PlacedKeys {
    fn span(&self, key: usize) -> Span {
        self.kept
            .get(key)
            .cloned()
            .unwrap_or_else(|| self.part.keys.range(key).at(self.base).into())
    }
}

/// What a key is compared by. `None` for a key that is left out, very long or a block scalar.
#[inline]
fn comparable_name<'a>(key: &Event<'a>, template: Option<&Template>) -> Option<Cow<'a, [u8]>> {
    let name = match key.text() {
        b"" => None,
        b"<<" => Some(MERGE.into()),
        _ => key.value(),
    };
    let Some(template) = template else { return name };
    // Only the keys of one branch are sure to be rendered together.
    let name = name.filter(|_| !template.touches(key.range()))?;
    Some(match template.condition_at(key.range().start) {
        [0, 0] => name,
        condition => {
            [&name, &[BRANCH][..], condition.map(usize::to_le_bytes).as_flattened()].concat().into()
        }
    })
}

/// Lowers the finding to a warning if dropping either entry would lose nothing.
fn review(document: &Document, finding: Finding) -> Option<Finding> {
    let value = |span: &Span| document.index.locate_offset(span.range.start)?.next_sibling();
    let is_harmless = || {
        let (again, first) = (value(&finding.span)?, value(&finding.related.as_ref()?.span)?);
        let root = again.document().first_child()?;
        Some(
            are_equal(again, first)
                && !domains::ALL.iter().any(|domain| domain.rejects_repeated_keys(root)),
        )
    };
    let is_lowered = finding.severity == Severity::Error && is_harmless() == Some(true);
    Some(if is_lowered { finding.into_warning() } else { finding })
}

/// Compares two values node by node, so that layout and comments do not count.
fn are_equal(one: Cursor<'_>, other: Cursor<'_>) -> bool {
    fn nodes(value: Cursor<'_>) -> impl Iterator<Item = impl PartialEq> {
        let all = std::iter::once(value).chain(value.descendants());
        all.map(move |node| {
            let text = node.kind().is_leaf().then(|| node.key_text());
            (node.depth() - value.depth(), node.kind().is_mapping(), node.tag(), text)
        })
    }
    nodes(one).eq(nodes(other))
}
