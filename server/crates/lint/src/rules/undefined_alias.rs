use std::collections::HashMap;

use base::{
    Finding, Fix, Rule, Severity, Span, Suggestion,
    rule::{Check, Evidence, Example, Gatherer, Reads, RelativeRange, Report, gather},
    text::{clip, nearest, printable},
};
use semi_index::{Event, EventKind};

use super::unused_anchor;
use crate::style::rules::anchors::{self, Fault};

pub static RULE: Rule = Rule {
    name: "undefined-alias",
    severity: Some(Severity::Error),
    explanation: "\
        No anchor of that name comes earlier in the same document. The message suggests the \
        nearest name.",
    example: Example::yaml(
        "base: &plain {salt: 1}\nsoup: *plian\n",
        "base: &plain {salt: 1}\nsoup: *plain\n",
    ),
    checks: &[&ANCHORS],
    evidence: Evidence::WholeFile,
    repeats: Some(anchors::is_repeated_by),
    ..Rule::DEFAULT
};

/// How many names may be compared in one file, in search of suggestions.
const MAX_COMPARISONS: usize = 100_000;

/// Pairs aliases with anchors, for this rule, `unused-anchor` and `anchors`.
pub(crate) static ANCHORS: Check =
    Check::Parts(|file| file.language.is_yaml().then(|| gather(Anchors::default())));

#[derive(Default)]
struct Anchors {
    /// The anchors of the current document. An anchor's span is dropped once an alias uses it.
    by_name: HashMap<Box<str>, Option<Span>, foldhash::fast::RandomState>,
    comparisons: usize,
}

enum Fact {
    /// No earlier anchor counts from here on.
    DocumentStart,
    Anchor(Box<str>, RelativeRange),
    Alias(Box<str>, RelativeRange),
}

impl Gatherer for Anchors {
    type Facts = Vec<Fact>;

    const READS: Reads = Reads::DOCUMENT_STARTS.and(Reads::ANCHORS).and(Reads::ALIASES);

    fn event(&mut self, event: &Event<'_>, base: usize, facts: &mut Vec<Fact>) {
        let name = || String::from_utf8_lossy(event.text().get(1..).unwrap_or_default()).into();
        let range = RelativeRange::new(event.range(), base);
        match event.kind() {
            EventKind::Anchor => facts.push(Fact::Anchor(name(), range)),
            EventKind::Alias => facts.push(Fact::Alias(name(), range)),
            _ if matches!(facts.last(), Some(Fact::DocumentStart)) => {}
            _ => facts.push(Fact::DocumentStart),
        }
    }

    fn merge(&mut self, parts: &[(&Vec<Fact>, usize)]) -> Option<Vec<Fact>> {
        let mut all = Vec::new();
        for &(facts, distance) in parts {
            all.extend(facts.iter().map(|fact| match fact {
                Fact::DocumentStart => Fact::DocumentStart,
                Fact::Anchor(name, range) => Fact::Anchor(name.clone(), range.moved(distance)),
                Fact::Alias(name, range) => Fact::Alias(name.clone(), range.moved(distance)),
            }));
        }
        all.dedup_by(|own, previous| {
            matches!((own, previous), (Fact::DocumentStart, Fact::DocumentStart))
        });
        Some(all)
    }

    fn join(&mut self, facts: &Vec<Fact>, base: usize, report: &mut dyn Report) {
        for fact in facts {
            match fact {
                Fact::DocumentStart => self.end_document(report),
                Fact::Anchor(name, range) => self.define(name, range.at(base).into(), report),
                Fact::Alias(name, range) => self.resolve(name, range.at(base).into(), report),
            }
        }
    }

    fn finish(&mut self, report: &mut dyn Report) {
        self.end_document(report);
        self.comparisons = 0;
    }
}

impl Anchors {
    fn define(&mut self, name: &str, mut anchor: Span, report: &mut dyn Report) {
        if [&unused_anchor::RULE, &anchors::RULE]
            .iter()
            .any(|rule| report.wants(rule, anchor.range.start))
        {
            report.keep(&mut anchor);
        }
        if self.by_name.contains_key(name) {
            anchors::report(Fault::Duplicated, name, &anchor, report);
        }
        if let Some(Some(shadowed)) = self.by_name.insert(name.into(), Some(anchor)) {
            unused_anchor::report(name, shadowed, report);
        }
    }

    fn resolve(&mut self, name: &str, alias: Span, report: &mut dyn Report) {
        if let Some(anchor) = self.by_name.get_mut(name) {
            *anchor = None;
            return;
        }
        anchors::report(Fault::Undeclared, name, &alias, report);
        if report.wants(&RULE, alias.range.start) {
            let meant = self.nearest(name);
            let (shown, advice) = (clip(name, 80), advice(name, meant));
            let (start, end) = (alias.range.start, alias.range.end);
            let respell = |meant: &str| {
                let title = format!("Change to `*{}`", clip(meant, 80));
                Suggestion::uncertain(Fix { title, range: start..end, text: format!("*{meant}") })
            };
            let message = format!("no anchor `{shown}` comes earlier in this document{advice}");
            report.push(Finding::new(&RULE, alias, message).with_suggestion(meant.map(respell)));
        }
    }

    fn end_document(&mut self, report: &mut dyn Report) {
        if self.by_name.is_empty() {
            return;
        }
        for (name, anchor) in std::mem::take(&mut self.by_name) {
            if let Some(unused) = anchor {
                anchors::report(Fault::Unused, &name, &unused, report);
                unused_anchor::report(&name, unused, report);
            }
        }
    }

    /// The anchor that `name` is a slip for.
    fn nearest(&mut self, name: &str) -> Option<&str> {
        self.comparisons += self.by_name.len();
        if self.comparisons > MAX_COMPARISONS || name.ends_with(':') || is_text(name) {
            return None;
        }
        let mut names: Vec<_> = self.by_name.keys().map(|name| &**name).collect();
        names.sort_unstable();
        nearest(name, names)
    }
}

fn is_text(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_punctuation() && c != '_')
}

fn advice(name: &str, meant: Option<&str>) -> String {
    match meant {
        Some(meant) => format!("; did you mean `{}`?", printable(meant)),
        None if name.ends_with(':') => {
            "; expected a space between the alias and its `:`".to_owned()
        }
        None if is_text(name) => "; if this is text, put it in quotes".to_owned(),
        None => String::new(),
    }
}
