//! The structural findings of an indexed document, computed again only where it changed.

use std::collections::HashMap;

use base::{
    Cancel, Cancelled, Document,
    rule::{FileInfo, Report},
    text::Source,
};
use semi_index::{Language, Part, PartGroup, TemplateDialect};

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
    /// How many parts and groups the last run took a result from.
    pub results_visited: usize,
}

/// By the stamps of the parts and their groups.
type Results = HashMap<u64, PartResults, foldhash::fast::RandomState>;

struct State {
    setup: Setup,
    engine: Engine,
    results: Results,
    /// How many results there were when none was stale.
    current_count: Option<usize>,
}

/// Everything besides its text that the results of a part depend on.
#[derive(PartialEq)]
struct Setup {
    policy: Policy,
    language: Language,
    /// A table's width, and the offset of its header.
    table_layout: Option<(usize, usize)>,
    dialect: Option<TemplateDialect>,
}

/// One run over the parts of a text.
struct Run<'a, 'r> {
    engine: &'a mut Engine,
    results: &'a mut Results,
    text: &'a Source,
    reporter: &'a mut Reporter<'r>,
    cancel: &'a Cancel,
    bytes_read: usize,
    results_visited: usize,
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
            dialect: document.index.template(),
        };
        let mut state = match self.state.take() {
            Some(state) if state.setup == setup => state,
            _ => {
                let engine = Engine::new(policy, &file);
                State { setup, engine, results: Results::default(), current_count: None }
            }
        };
        let mut findings = Findings::in_document(policy, document);
        let reporter = &mut Reporter { findings: &mut findings, locator: document.text() };

        let State { engine, results, .. } = &mut state;
        engine.begin(&file);
        document.index.problems().for_each(|problem| engine.announce_problem(&problem));
        let text = document.text();
        let mut run =
            Run { engine, results, text, reporter, cancel, bytes_read: 0, results_visited: 0 };
        let outcome = document.index.part_groups().try_for_each(|group| run.check(&group));
        (self.bytes_read, self.results_visited) = (run.bytes_read, run.results_visited);
        state.engine.finish(reporter);
        state.drop_stale_results(document);
        let state = self.state.insert(state);
        outcome?;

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

impl Run<'_, '_> {
    fn check(&mut self, group: &PartGroup<'_>) -> Result<(), Cancelled> {
        self.cancel.check()?;
        if let Some(part) = group.part() {
            self.check_part(&part);
            return Ok(());
        }
        let range = group.range();
        if let Some(merged) = self.results.get_mut(&group.stamp()) {
            if self.engine.apply_merged(merged, range.start, self.reporter) {
                self.results_visited += 1;
                return Ok(());
            }
            self.results.remove(&group.stamp());
        }
        let (children, read_before) = (Vec::from_iter(group.children()), self.bytes_read);
        children.iter().try_for_each(|child| self.check(child))?;
        // A group that was read only in part is being edited, and the next keystroke changes it again.
        if [0, range.len()].contains(&(self.bytes_read - read_before)) {
            let placed = |child: &PartGroup<'_>| {
                Some((self.results.get(&child.stamp())?, child.range().start - range.start))
            };
            let parts: Option<Vec<_>> = children.iter().map(placed).collect();
            let merged = parts.and_then(|parts| self.engine.merge(&parts));
            self.results.extend(merged.map(|merged| (group.stamp(), merged)));
        }
        Ok(())
    }

    fn check_part(&mut self, part: &Part<'_>) {
        let (results, range) = (self.results.entry(part.stamp()).or_default(), part.range());
        let style = self.engine.style.as_mut();
        let mut is_read = style
            .is_some_and(|style| style.part(part, self.text, &mut results.style, self.reporter));
        if let Some(mut reader) = self.engine.reader(results, range.start) {
            part.events(|event| reader.event(&event));
            reader.finish();
            is_read = true;
        }
        self.bytes_read += if is_read { range.len() } else { 0 };
        self.results_visited += 1;
        self.engine.apply(results, range.start, self.reporter);
    }
}

impl State {
    /// Drops them in bulk, so that most keystrokes need not visit every result.
    fn drop_stale_results(&mut self, document: &Document) {
        let count = *self.current_count.get_or_insert(self.results.len());
        if self.results.len() <= count + count / 4 + 4 {
            return;
        }
        let mut current = Results::default();
        let mut groups: Vec<_> = document.index.part_groups().collect();
        while let Some(group) = groups.pop() {
            current.extend(self.results.remove_entry(&group.stamp()));
            groups.extend(group.children());
        }
        (self.current_count, self.results) = (Some(current.len()), current);
    }
}
