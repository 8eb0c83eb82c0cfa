//! Joins the facts of one stretch after another into findings.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hasher},
    ops::Range,
    sync::Arc,
};

use semi_index::{Error, Language};

use super::{
    Findings, Rule, Span,
    facts::{Facts, Lead},
    keys::{self, Keys, Repeat},
    list::MAX_PER_RULE,
    rules::{aliases::Anchors, duplicate_key, ragged_row::Row, syntax},
};
use crate::analysis::{table::Table, text::LineColumn};

/// The repeats in the mappings that span stretches, by a fingerprint of all their keys.
pub(super) type Verdicts = HashMap<u64, Arc<[Repeat<(u32, u32)>]>>;

/// Gives the position of an offset in the current stretch.
type Locate<'a> = &'a dyn Fn(usize) -> LineColumn;

#[derive(Debug)]
pub(crate) struct Tally {
    pub(crate) findings: Findings,
    language: Language,
    table: Option<Arc<Table>>,
    row: Row,
    /// For each open collection, the keys that it has had so far.
    open: Vec<Vec<HeldKeys>>,
    anchors: Anchors,
    lead: Lead,
    /// Those of the last run, and of this one. A stream keeps none.
    verdicts: Option<(Verdicts, Verdicts)>,
    /// How many keys of such mappings were compared afresh.
    pub(super) compared: usize,
}

#[derive(Debug)]
struct HeldKeys {
    keys: Arc<(Keys, u64)>,
    base: usize,
    /// For each key, if the text will be gone by the time that the mapping ends.
    lines: Vec<Range<LineColumn>>,
}

impl Tally {
    pub(crate) fn new(
        language: Language,
        table: Option<Arc<Table>>,
        mut findings: Findings,
    ) -> Tally {
        findings.extend(table.iter().flat_map(|table| table.findings.clone()));
        Tally {
            findings,
            language,
            table,
            row: Row::default(),
            open: Vec::new(),
            anchors: Anchors::default(),
            lead: Lead::Nothing,
            verdicts: None,
            compared: 0,
        }
    }

    pub(super) fn reusing(self, verdicts: Verdicts) -> Tally {
        Tally { verdicts: Some((verdicts, Verdicts::new())), ..self }
    }

    pub(crate) fn problem(&mut self, error: &Error) {
        syntax::report(error, self.table.as_deref(), &mut self.findings);
    }

    /// Takes the facts of the stretch at `base`. A stream also says how to `locate` offsets in it.
    pub(crate) fn add(&mut self, facts: &Facts, base: usize, locate: Option<Locate<'_>>) {
        if let Some(table) = &self.table {
            facts.rows.apply(
                &mut self.row,
                base,
                (table.width, table.start),
                &mut self.findings,
                locate,
            );
        }
        for (number, keys) in facts.levels.iter().enumerate() {
            if number > facts.closed {
                self.open.push(Vec::new());
            }
            if let Some((keys, held)) = keys.as_ref().zip(self.open.last_mut()) {
                let ranges = (0..keys.0.len()).map(|key| keys.0.range(key, base));
                let lines = locate.map(|locate| {
                    ranges.map(|range| locate(range.start)..locate(range.end)).collect()
                });
                held.push(HeldKeys {
                    keys: Arc::clone(keys),
                    base,
                    lines: lines.unwrap_or_default(),
                });
            }
            if let Some(held) = self.open.pop_if(|_| number < facts.closed) {
                self.check_keys(&held);
            }
        }

        let first = facts.if_led_by.iter().filter(|(lead, _)| *lead == self.lead);
        for finding in facts.findings.iter().chain(first.map(|(_, finding)| finding)) {
            if self.findings.admits(finding.rule, base.wrapping_add(finding.span.range.start)) {
                self.findings.push(finding.clone().moved(|offset| base.wrapping_add(offset)));
            }
        }
        self.lead = facts.lead.unwrap_or(self.lead);
        for anchor_use in &facts.anchor_uses {
            self.anchors.take(anchor_use, base, &mut self.findings, locate);
        }
        for mut suppression in facts.suppressions.iter().cloned() {
            let start = base.wrapping_add(suppression.span.range.start);
            suppression.span = (start..start).into();
            self.findings.suppress(suppression);
        }
    }

    pub(crate) fn finish(mut self) -> Findings {
        self.anchors.end_document(&mut self.findings);
        self.findings
    }

    pub(super) fn take_verdicts(&mut self) -> Verdicts {
        self.verdicts.take().unwrap_or_default().1
    }

    fn check_keys(&mut self, held: &[HeldKeys]) {
        if held.is_empty() {
            return;
        }
        let mut fingerprint = DefaultHasher::new();
        held.iter().for_each(|held| fingerprint.write_u64(held.keys.1));
        let fingerprint = fingerprint.finish();
        let known = self.verdicts.as_ref().and_then(|(old, _)| old.get(&fingerprint).cloned());
        let repeats = known.unwrap_or_else(|| self.compare(held));
        for &(again, first) in repeats.iter() {
            let name = held[again.0 as usize].keys.0.name(again.1 as usize);
            let spans = [again, first].map(|(list, key)| held[list as usize].span(key as usize));
            self.findings.push(duplicate_key::finding(name, spans, self.language));
        }
        if let Some((_, new)) = &mut self.verdicts {
            new.insert(fingerprint, repeats);
        }
    }

    /// No more repeats than can be shown.
    fn compare(&mut self, held: &[HeldKeys]) -> Arc<[Repeat<(u32, u32)>]> {
        let lists: Vec<_> = held.iter().map(|held| &held.keys.0).collect();
        self.compared += lists.iter().map(|keys| keys.len()).sum::<usize>();
        let mut counts = [0; Rule::ALL.len()];
        let is_shown = |&((list, key), _): &Repeat<(u32, u32)>| {
            let count =
                &mut counts[duplicate_key::rule(lists[list as usize].name(key as usize)) as usize];
            *count += 1;
            *count <= MAX_PER_RULE + 1
        };
        keys::repeats_across(&lists).into_iter().filter(is_shown).collect()
    }
}

impl HeldKeys {
    fn span(&self, key: usize) -> Span {
        Span { range: self.keys.0.range(key, self.base), lines: self.lines.get(key).cloned() }
    }
}
