//! The structural findings of an indexed document, worked out again only where it changed.

use std::collections::HashMap;

use semi_index::Language;

use super::{Collector, Findings, Policy, Tally, facts::Facts, problem, tally::Verdicts};
use crate::analysis::{Cancel, Cancelled, Document};

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// By the stamps of their parts.
    facts: HashMap<u64, Facts, foldhash::fast::RandomState>,
    collected_for: Option<(Language, bool)>,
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
        let mut findings = Findings::new(policy);
        let mut collector = Collector::new(document.language(), &findings);
        if self.collected_for.replace(collector.identity()) != Some(collector.identity()) {
            self.facts.clear();
        }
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

        for error in document.index.problems() {
            problem(&error, &mut findings);
        }
        let mut tally =
            Tally::new(document.language(), findings).reusing(std::mem::take(&mut self.verdicts));
        for part in &parts {
            tally.add(&self.facts[&part.stamp()], part.range().start, None);
        }
        (self.verdicts, self.work) = (tally.take_verdicts(), (read, tally.compared));
        Ok(tally.finish())
    }
}
