//! The structural findings of an indexed document, worked out again only where it changed.

use std::collections::HashMap;

use semi_index::Grammar;

use super::{
    Collector, Findings, Policy, Tally,
    facts::{Facts, Setup},
    grammar_mistake,
    tally::Verdicts,
};
use crate::analysis::{Cancel, Cancelled, Document};

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// By the stamps of their parts.
    facts: HashMap<u64, Facts, foldhash::fast::RandomState>,
    setup: Option<Setup>,
    verdicts: Verdicts,
    /// How many bytes the last run read, and how many keys of large mappings it compared.
    pub(crate) work: (usize, usize),
}

impl Cache {
    pub(crate) fn findings(
        &mut self,
        document: &Document,
        policy: &Policy,
        cancel: &Cancel,
    ) -> Result<Findings, Cancelled> {
        let template = document.template().cloned();
        let setup = Setup::new(document.language(), document.table.as_deref(), policy);
        // In a template, an action far away decides which branch a key is in.
        if self.setup.replace(setup) != Some(setup) || template.is_some() {
            self.facts.clear();
        }
        let mut collector = Collector::new(setup, template.clone());
        let parts: Vec<_> = document.index.parts().collect();
        let mut read = 0;
        for part in &parts {
            cancel.check()?;
            self.facts.entry(part.stamp()).or_insert_with(|| {
                read += part.range().len();
                collector.begin(part.range().start);
                part.events(|event| collector.take(&event));
                collector.finish()
            });
        }
        // Stale facts are dropped in bulk, so that a keystroke need not visit them all.
        if self.facts.len() > parts.len() + parts.len() / 4 + 4 {
            let current = parts.iter().filter_map(|part| self.facts.remove_entry(&part.stamp()));
            self.facts = current.collect();
        }

        let findings = Findings::new(policy).within(template);
        let mut tally = Tally::new(document.language(), document.table.clone(), findings)
            .reusing(std::mem::take(&mut self.verdicts));
        for error in document.index.problems() {
            tally.problem(&error);
        }
        for part in &parts {
            tally.add(&self.facts[&part.stamp()], part.range().start, None);
        }
        (self.verdicts, self.work) = (tally.take_verdicts(), (read, tally.compared));
        let mut findings = tally.finish();
        if document.is_ixml {
            findings.extend(
                Grammar::new(&document.text().string(0..usize::MAX))
                    .err()
                    .as_ref()
                    .map(grammar_mistake),
            );
        }
        Ok(findings)
    }
}
