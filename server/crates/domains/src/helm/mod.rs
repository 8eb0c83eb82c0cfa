//! Helm charts: which files are templates, and what the code in their actions refers to.

mod analysis;
mod chart;
mod completion;
mod functions;
mod hover;
mod objects;
mod rename;
mod rules;
mod symbols;
mod values;
mod values_schema;

use std::{ops::Range, path::Path};

use analysis::Meaning;
use base::{
    Document, Files, LanguageName, Rule,
    domain::{Domain, Target},
    writing::{Completion, FileEdit, Hover, Refusal},
};
use symbols::Found;

pub(crate) struct Helm;

impl Domain for Helm {
    fn name(&self) -> &'static str {
        "Helm"
    }

    fn rules(&self) -> &'static [&'static Rule] {
        rules::ALL
    }

    fn language(&self, files: &Files, path: &Path) -> Option<LanguageName> {
        chart::is_template(files, path).then_some(LanguageName::Helm)
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        let found = file.is_template().then(|| Found::at(files, file, offset))??;
        Some(found.definitions())
    }

    fn references(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        let uses = Found::at(files, file, offset)?
            .mentions(|meaning| !matches!(meaning, Meaning::Define(_)));
        Some(uses).filter(|uses| file.is_template() || !uses.is_empty())
    }

    fn hover(&self, files: &Files, file: &Document, offset: usize) -> Option<Hover> {
        hover::hover(files, file, offset)
    }

    fn completions(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
    ) -> Option<Vec<Completion>> {
        completion::completions(files, file, offset)
    }

    fn prepare_rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
    ) -> Option<Result<Range<usize>, Refusal>> {
        Some(rename::prepare(&Found::at(files, file, offset)?, file))
    }

    fn rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
        new_name: &str,
    ) -> Result<Vec<FileEdit>, Refusal> {
        Found::at(files, file, offset)
            .map_or(Ok(Vec::new()), |found| rename::rename(files, &found, new_name))
    }
}
