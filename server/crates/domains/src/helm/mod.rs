//! Helm charts: which files are templates, and the links between templates and values.

mod links;
mod values_schema;

use std::path::Path;

use base::{
    Document, Files, LanguageName,
    domain::{Domain, Target},
    paths::folders_above,
};

pub(crate) struct Helm;

impl Domain for Helm {
    fn name(&self) -> &'static str {
        "Helm"
    }

    fn language(&self, files: &Files, path: &Path) -> Option<LanguageName> {
        let extension = path.extension()?;
        let is_rendered =
            ["yaml", "yml", "tpl"].iter().any(|known| extension.eq_ignore_ascii_case(known));
        (is_rendered && chart_of(files, path).is_some()).then_some(LanguageName::Helm)
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::definitions(files, file, offset)
    }

    fn references(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::references(files, file, offset)
    }
}

/// The folder of the chart that `path` is a template of.
fn chart_of<'a>(files: &Files, path: &'a Path) -> Option<&'a Path> {
    let templates = folders_above(path).filter(|folder| folder.ends_with("templates"));
    templates.filter_map(Path::parent).find(|chart| is_chart(files, chart))
}

fn is_chart(files: &Files, folder: &Path) -> bool {
    files.is_file(&folder.join("Chart.yaml"))
}
