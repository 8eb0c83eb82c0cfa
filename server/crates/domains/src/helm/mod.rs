//! Helm charts: which files are templates, and the links between templates and values.

mod chart;
mod links;
mod values_schema;

use std::path::Path;

use base::{
    Document, Files, LanguageName,
    domain::{Domain, Target},
};
use chart::{chart_of, is_chart};

pub(crate) struct Helm;

impl Domain for Helm {
    fn name(&self) -> &'static str {
        "Helm"
    }

    fn language(&self, files: &Files, path: &Path) -> Option<LanguageName> {
        chart::is_template(files, path).then_some(LanguageName::Helm)
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::definitions(files, file, offset)
    }

    fn references(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::references(files, file, offset)
    }
}
