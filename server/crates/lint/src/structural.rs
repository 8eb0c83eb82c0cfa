//! The structural findings of an indexed document, computed again only where it changed.

use std::collections::HashMap;

use base::{
    Cancel, Cancelled, Document,
    rule::{FileInfo, Report},
    text::Source,
};
use semi_index::{Language, Part};

use crate::{
    Findings, Policy,
    causes::Causes,
    engine::{Engine, PartResults},
    findings::Reporter,
};

#[derive(Default)]
pub struct StructuralCache {
    /// `None` before the first run, and after one that panicked.
    state: Option<State>,
    /// How many bytes the last run read.
    pub bytes_read: usize,
}

struct State {
    setup: Setup,
    engine: Engine,
    /// By the stamps of the parts.
    results: HashMap<u64, PartResults, foldhash::fast::RandomState>,
}

/// Everything besides its text that the results of a part depend on.
#[derive(PartialEq)]
struct Setup {
    policy: Policy,
    language: Language,
    /// A table's width, and the offset of its header.
    table_layout: Option<(usize, usize)>,
    /// In a template, an action far away decides which branch a key is in.
    template_revision: Option<u64>,
}

impl StructuralCache {
    /// The caller may add other findings before it [finishes](Findings::finish) the result.
    pub fn findings(
        &mut self,
        document: &Document,
        policy: &Policy,
        cancel: &Cancel,
    ) -> Result<Findings, Cancelled> {
        let (language, table) = (document.language(), document.table.as_deref());
        let file = FileInfo { language, table, document: Some(document) };
        let setup = Setup {
            policy: policy.clone(),
            language,
            table_layout: table.map(|table| (table.width, table.start)),
            template_revision: document.is_template().then(|| document.revision()),
        };
        let mut state = match self.state.take() {
            Some(state) if state.setup == setup => state,
            _ => State { setup, engine: Engine::new(policy, &file), results: HashMap::default() },
        };
        let mut findings = Findings::in_document(policy, document);
        let reporter = &mut Reporter { findings: &mut findings, locator: document.text() };

        let parts: Vec<_> = document.index.parts().collect();
        document.index.problems().for_each(|problem| state.engine.announce_problem(&problem));
        let bytes_read = state.check_parts(&parts, document.text(), reporter, cancel);
        state.engine.finish(reporter);
        state.drop_stale_results(&parts);
        let state = self.state.insert(state);
        self.bytes_read = bytes_read?;

        state.engine.check_file(&file, reporter);
        let causes = Causes::find(document);
        for problem in document.index.problems().filter(|problem| !causes.explains(problem)) {
            state.engine.check_problem(&problem, &file, reporter);
        }
        causes.findings().for_each(|finding| reporter.push(finding));
        findings.remove(|finding| causes.is_follow_up(finding));
        Ok(findings)
    }
}

impl State {
    /// Returns how many bytes had to be read.
    fn check_parts(
        &mut self,
        parts: &[Part<'_>],
        text: &Source,
        reporter: &mut Reporter<'_>,
        cancel: &Cancel,
    ) -> Result<usize, Cancelled> {
        let mut bytes_read = 0;
        for part in parts {
            cancel.check()?;
            let (results, range) = (self.results.entry(part.stamp()).or_default(), part.range());
            let style = self.engine.style.as_mut();
            let mut is_read =
                style.is_some_and(|style| style.part(part, text, &mut results.style, reporter));
            if let Some(mut reader) = self.engine.reader(results, range.start) {
                part.events(|event| reader.event(&event));
                reader.finish();
                is_read = true;
            }
            bytes_read += if is_read { range.len() } else { 0 };
            self.engine.apply(results, range.start, reporter);
        }
        Ok(bytes_read)
    }

    /// Drops them in bulk, so that most keystrokes need not visit every result.
    fn drop_stale_results(&mut self, parts: &[Part<'_>]) {
        if self.results.len() > parts.len() + parts.len() / 4 + 4 {
            let current = parts.iter().filter_map(|part| self.results.remove_entry(&part.stamp()));
            self.results = current.collect();
        }
    }
}
