//! The structural findings of a text that passes by in batches.

use base::{rule::FileInfo, table::Table};
use semi_index::{Batch, Language, Options, Parser};

use crate::{
    Findings, Locator, Policy,
    engine::{Engine, PartResults},
    findings::Reporter,
};

pub struct StreamChecker<'a> {
    /// The caller may add semantic findings as it goes.
    pub findings: Findings,
    file: FileInfo<'a>,
    engine: Engine,
}

impl<'a> StreamChecker<'a> {
    /// `head` locates the start of the text, from which the table's layout was found.
    pub fn new(
        language: Language,
        table: Option<&'a Table>,
        policy: &Policy,
        head: &dyn Locator,
    ) -> StreamChecker<'a> {
        let file = FileInfo { language, table, document: None };
        let (engine, mut findings) = (Engine::new(policy, &file), Findings::new(policy));
        engine.check_file(&file, &mut Reporter { findings: &mut findings, locator: head });
        StreamChecker { findings, file, engine }
    }

    /// A parser whose batches have all that the checks read.
    pub fn parser(&self, options: Options) -> Parser {
        if self.engine.style.is_some() {
            Parser::with_tokens(options)
        } else {
            Parser::new(options)
        }
    }

    /// `base` is an offset near the batch.
    pub fn check(&mut self, batch: &Batch<'_>, base: usize, locator: &dyn Locator) {
        let (mut results, mut problems) = (PartResults::default(), Vec::new());
        if let Some(mut reader) = self.engine.reader(&mut results, base) {
            for event in batch.events() {
                reader.event(&event);
                problems.extend(event.problem());
            }
            reader.finish();
        }
        let reporter = &mut Reporter { findings: &mut self.findings, locator };
        self.engine.style.iter_mut().for_each(|style| style.batch(batch, reporter));
        problems.iter().for_each(|problem| self.engine.announce_problem(problem));
        self.engine.apply(&results, base, reporter);
        problems
            .iter()
            .for_each(|problem| self.engine.check_problem(problem, &self.file, reporter));
    }

    /// `locator` is that of the last batch.
    pub fn finish(mut self, locator: &dyn Locator) -> Findings {
        self.engine.finish(&mut Reporter { findings: &mut self.findings, locator });
        self.findings
    }
}
