//! The sections of the report.

mod build;
mod check;
mod completion;
mod copies;
mod edit;
mod editor;
mod format;
mod grammar;
mod growth;
mod stream;
mod style;
mod vscode;

use semi_ls_benches::Sample;

type Section = fn(&[Sample]);

pub(crate) const ALL: &[(&str, Section)] = &[
    ("yaml", build::yaml),
    ("json", build::json),
    ("tables", build::tables),
    ("kernels", build::kernels),
    ("size", build::size),
    ("edit", edit::run),
    ("editor", editor::run),
    ("baseline", editor::against_baseline),
    ("vscode", vscode::run),
    ("copies", copies::run),
    ("completion", completion::run),
    ("growth", growth::run),
    ("parser", stream::parser),
    ("stream", stream::pipe),
    ("check", check::lint),
    ("check-crds", check::large_definitions),
    ("style", style::run),
    ("schemas", check::schemas),
    ("workspace", check::workspace),
    ("format", format::peers),
    ("format-growth", format::growth),
    ("grammar", grammar::run),
];
