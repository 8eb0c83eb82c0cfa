//! A mapping within one part is checked when the part is read. For a mapping that
//! [spans parts](crate::spanning), each part keeps its own keys, and they are compared when the parts
//! are joined.

use std::{borrow::Cow, collections::hash_map::Entry, sync::Arc};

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
    keys::{Keys, Repeat},
    spanning::{Closed, Edges, KeyRun, OpenMappings, RepeatCache},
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
/// How many syntax errors are remembered, to tell which repeats they have caused.
const MAX_MISTAKES: usize = 10_000;

/// Compares the keys of each mapping, for this rule, `repeated-merge-key` and `key-duplicates`.
pub(crate) static MAPPINGS: Check = Check::Parts(start);

#[derive(Default)]
struct Mappings {
    /// While a part is read: the keys of all its open collections, outermost first.
    keys: Keys,
    /// For each collection that was opened in that part, where its keys start.
    key_starts: Vec<usize>,
    /// While parts are joined: the collections that are open.
    open: OpenMappings,
    /// A stream has none.
    cache: Option<RepeatCache>,
    judge: Judge,
}

/// Decides which repeats are mistakes. That may depend on text far from their parts.
#[derive(Default)]
struct Judge {
    is_json: bool,
    template: Option<Arc<Template>>,
    /// In a template, the first key under each condition, by the offset of the very first key of that
    /// name in its mapping.
    first_in_branch: foldhash::HashMap<(usize, [usize; 2]), Span>,
    /// The offsets of the syntax errors that may have changed the structure, in order.
    mistakes: Vec<usize>,
}

#[derive(Default)]
struct Facts {
    edges: Edges,
    /// The repeats in the mappings that lie wholly within the part, each with its name.
    repeats: Vec<(Box<[u8]>, Repeat<RelativeRange>)>,
}

fn start(file: &FileInfo<'_>) -> Option<Box<dyn PartCheck>> {
    file.table.is_none().then(|| {
        gather(Mappings {
            cache: file.document.map(|_| RepeatCache::default()),
            judge: Judge { is_json: file.language.is_json(), ..Judge::default() },
            ..Mappings::default()
        })
    })
}

impl Gatherer for Mappings {
    type Facts = Facts;

    const READS: Reads = Reads::KEYS.and(Reads::OPENS).and(Reads::CLOSES);

    fn begin(&mut self, file: &FileInfo<'_>) {
        self.judge.template = file.document.and_then(Template::of);
    }

    #[inline]
    fn event(&mut self, event: &Event<'_>, base: usize, facts: &mut Facts) {
        match event.kind() {
            EventKind::Open(_) => self.key_starts.push(self.keys.len()),
            EventKind::Close(_) => self.close_collection(facts),
            _ => {
                if let Some(name) = comparable_name(event) {
                    self.keys.push(&name, RelativeRange::new(event.range(), base));
                }
            }
        }
    }

    fn end_part(&mut self, Facts { edges, .. }: &mut Facts) {
        while let Some(from) = self.key_starts.pop() {
            edges.left_open.push(self.take_keys(from));
        }
        edges.left_open.push(self.take_keys(0));
        edges.left_open.reverse();
    }

    fn merge(&mut self, parts: &[(&Facts, usize)]) -> Option<Facts> {
        let (mut all, mut open) = (Facts::default(), OpenMappings::default());
        for &(facts, distance) in parts {
            let on_close = |all: &mut Facts, mapping: Closed<'_>| {
                if !mapping.is_whole {
                    return all.edges.closed.push(KeyRun::of_group(mapping.runs));
                }
                mapping.each_repeat(self.cache.as_mut(), |name, spans| {
                    all.repeats
                        .push((name.into(), spans.map(|span| RelativeRange::new(span.range, 0))));
                });
            };
            open.advance((&facts.edges, distance), &mut all, |_, _| Vec::new(), on_close);
            for (name, ranges) in &facts.repeats {
                all.repeats.push((name.clone(), ranges.map(|range| range.moved(distance))));
            }
        }
        all.edges.left_open = open.left_open();
        Some(all)
    }

    fn problem(&mut self, problem: &Error) {
        let mistakes = &mut self.judge.mistakes;
        if !syntax::is_local(problem) && mistakes.len() < MAX_MISTAKES {
            let start = problem.range().start;
            mistakes.insert(mistakes.partition_point(|&known| known < start), start);
        }
    }

    fn join(&mut self, facts: &Facts, base: usize, mut report: &mut dyn Report) {
        let Mappings { open, cache, judge, .. } = self;
        let is_stream = cache.is_none();
        let keep = |report: &&mut dyn Report, run: &KeyRun| {
            let kept = |range: RelativeRange| {
                let mut span = range.at(base).into();
                report.keep(&mut span);
                span
            };
            if is_stream { run.ranges().map(kept).collect() } else { Vec::new() }
        };
        open.advance((&facts.edges, base), &mut report, keep, |report, mapping| {
            mapping.each_repeat(cache.as_mut(), |name, spans| judge.report(name, spans, *report));
        });
        for (name, ranges) in &facts.repeats {
            judge.report(name, ranges.map(|range| range.at(base).into()), report);
        }
    }

    fn finish(&mut self, _: &mut dyn Report) {
        self.open.clear();
        self.judge = Judge { is_json: self.judge.is_json, ..Judge::default() };
        self.cache.iter_mut().for_each(RepeatCache::end_run);
    }
}

impl Mappings {
    #[inline]
    fn close_collection(&mut self, facts: &mut Facts) {
        let Some(from) = self.key_starts.pop() else {
            return facts.edges.closed.push(self.take_keys(0));
        };
        for repeat in self.keys.repeats(from) {
            let ranges = repeat.map(|key| self.keys.range(key));
            facts.repeats.push((self.keys.name(repeat.again).into(), ranges));
        }
        self.keys.truncate(from);
    }

    fn take_keys(&mut self, from: usize) -> Option<Arc<KeyRun>> {
        (from < self.keys.len()).then(|| KeyRun::of_part(self.keys.split_off(from)))
    }
}

impl Judge {
    /// Takes the repeats of each mapping in the order of the text.
    fn report(&mut self, name: &[u8], repeat: Repeat<Span>, report: &mut dyn Report) {
        let Some(Repeat { mut again, mut first }) = self.within_one_branch(repeat) else { return };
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

    /// In a template, only the keys of one branch are sure to be rendered together, and the name of a
    /// key with an action is not known.
    fn within_one_branch(&mut self, repeat: Repeat<Span>) -> Option<Repeat<Span>> {
        let Some(template) = &self.template else { return Some(repeat) };
        let Repeat { again, first } = repeat;
        let place = |key: &Span| {
            let condition = || (first.range.start, template.condition_at(key.range.start));
            (!template.touches(key.range.clone())).then(condition)
        };
        if let Some(place) = place(&first) {
            self.first_in_branch.entry(place).or_insert_with(|| first.clone());
        }
        match self.first_in_branch.entry(place(&again)?) {
            Entry::Occupied(first) => Some(Repeat { again, first: first.get().clone() }),
            Entry::Vacant(first) => {
                first.insert(again);
                None
            }
        }
    }

    fn has_mistake_between(&self, start: usize, end: usize) -> bool {
        let next = self.mistakes.partition_point(|&mistake| mistake < start);
        self.mistakes.get(next).is_some_and(|&mistake| mistake <= end)
    }
}

/// What a key is compared by. `None` for a key that is left out, very long or a block scalar.
#[inline]
fn comparable_name<'a>(key: &Event<'a>) -> Option<Cow<'a, [u8]>> {
    match key.text() {
        b"" => None,
        b"<<" => Some(MERGE.into()),
        _ => key.value(),
    }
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
