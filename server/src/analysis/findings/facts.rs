//! What the rules need to know about one stretch of text, whatever surrounds it.

use std::sync::Arc;

use semi_index::{Event, EventKind, Kind, Language};

use super::{
    Finding, Policy, Rule,
    keys::Keys,
    rules::{
        aliases::AnchorUse, ambiguous_value, duplicate_key, invalid_merge, ragged_row::RowFacts,
    },
    suppression::Suppression,
};
use crate::analysis::{helm::Template, table::Table};

/// Offsets count from the start of the stretch, and wrap for a place before it.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    /// The keys of each collection that does not lie wholly within it: first those that it
    /// closes, innermost first; then the one that it lies in; then those that it leaves open.
    pub(super) levels: Vec<Option<Arc<(Keys, u64)>>>,
    pub(super) closed: usize,
    pub(super) rows: RowFacts,
    pub(super) anchor_uses: Vec<AnchorUse>,
    pub(super) suppressions: Vec<Suppression>,
    pub(super) findings: Vec<Finding>,
    /// Findings for its first node, each of which stands only after that lead.
    pub(super) if_led_by: Vec<(Lead, Finding)>,
    /// What leads the node after it. `None` if it has no node and no tag.
    pub(super) lead: Option<Lead>,
}

/// What comes right before a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Lead {
    #[default]
    Nothing,
    Tag,
    MergeKey,
}

/// All that decides which facts a text gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setup {
    language: Language,
    checks_values: bool,
    table_width: Option<usize>,
}

/// Turns events into [`Facts`].
#[derive(Debug)]
pub(crate) struct Collector {
    setup: Setup,
    template: Option<Arc<Template>>,
    base: usize,
    facts: Facts,
    keys: Keys,
    /// For each collection that was opened in this stretch, where its keys start.
    open: Vec<usize>,
}

impl Setup {
    pub(crate) fn new(language: Language, table: Option<&Table>, policy: &Policy) -> Setup {
        let wants_values =
            policy.is_on(Rule::AmbiguousBoolean) || policy.is_on(Rule::AmbiguousNumber);
        Setup {
            language,
            checks_values: wants_values && language.is_yaml(),
            table_width: table.map(|table| table.width),
        }
    }
}

impl Collector {
    pub(crate) fn new(setup: Setup, template: Option<Arc<Template>>) -> Collector {
        Collector {
            setup,
            template,
            base: 0,
            facts: Facts::default(),
            keys: Keys::default(),
            open: Vec::new(),
        }
    }

    pub(crate) fn begin(&mut self, base: usize) {
        self.base = base;
    }

    #[inline]
    pub(crate) fn take(&mut self, event: &Event<'_>) {
        if let Some(width) = self.setup.table_width {
            return self.facts.rows.take(event, self.base, width);
        }
        match event.kind() {
            EventKind::Scalar => {
                if self.setup.checks_values || !matches!(self.facts.lead, Some(Lead::Nothing)) {
                    self.scalar(event);
                }
                if event.is_key() {
                    self.key(event);
                    if event.text() == b"<<" {
                        return self.facts.lead = Some(Lead::MergeKey);
                    }
                }
            }
            EventKind::Open(kind) => {
                self.open.push(self.keys.len());
                if kind == Kind::Document
                    && !matches!(self.facts.anchor_uses.last(), Some(AnchorUse::Document))
                {
                    self.facts.anchor_uses.push(AnchorUse::Document);
                }
            }
            EventKind::Close(_) => return self.close(),
            EventKind::Anchor | EventKind::Alias => {
                self.facts.anchor_uses.push(AnchorUse::new(event, self.base))
            }
            EventKind::Comment => {
                let start = event.range().start.wrapping_sub(self.base);
                return self
                    .facts
                    .suppressions
                    .extend(Suppression::parse(event.text(), (start..start).into()));
            }
            EventKind::Tag => return self.facts.lead = Some(Lead::Tag),
            _ => return,
        }
        if event.kind() != EventKind::Anchor {
            self.facts.lead = Some(Lead::Nothing);
        }
    }

    pub(crate) fn finish(&mut self) -> Facts {
        let mut levels: Vec<_> = std::mem::take(&mut self.open)
            .into_iter()
            .rev()
            .chain([0])
            .map(|from| self.level(from))
            .collect();
        levels.reverse();
        self.facts.levels.append(&mut levels);
        std::mem::take(&mut self.facts)
    }

    #[inline]
    fn key(&mut self, event: &Event<'_>) {
        if let Some(name) = duplicate_key::name(event, self.template.as_deref()) {
            let range = event.range();
            self.keys.push(&name, range.start.wrapping_sub(self.base) as isize, range.len());
        }
    }

    fn scalar(&mut self, event: &Event<'_>) {
        let facts = &mut self.facts;
        for lead in [Lead::Nothing, Lead::MergeKey] {
            let finding = match lead {
                _ if facts.lead.is_some_and(|known| known != lead) => None,
                Lead::MergeKey => invalid_merge::check(event),
                _ => self.setup.checks_values.then(|| ambiguous_value::check(event)).flatten(),
            };
            let finding =
                finding.map(|finding| finding.moved(|offset| offset.wrapping_sub(self.base)));
            match facts.lead {
                None => facts.if_led_by.extend(finding.map(|finding| (lead, finding))),
                Some(_) => facts.findings.extend(finding),
            }
        }
    }

    #[inline]
    fn close(&mut self) {
        let Some(from) = self.open.pop() else {
            let level = self.level(0);
            self.facts.levels.push(level);
            self.facts.closed += 1;
            return;
        };
        for (again, first) in self.keys.repeats(from) {
            let spans = [again, first].map(|key| self.keys.range(key, 0).into());
            self.facts.findings.push(duplicate_key::finding(
                self.keys.name(again),
                spans,
                self.setup.language,
            ));
        }
        self.keys.truncate(from);
    }

    fn level(&mut self, from: usize) -> Option<Arc<(Keys, u64)>> {
        let keys = (from < self.keys.len()).then(|| self.keys.split_off(from))?;
        let fingerprint = keys.fingerprint();
        Some(Arc::new((keys, fingerprint)))
    }
}
