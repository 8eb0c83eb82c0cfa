//! The sections of the report.

mod build;
mod check;
mod completion;
mod edit;
mod editor;
mod format;
mod grammar;
mod growth;
mod stream;
mod style;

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
    ("completion", completion::run),
    ("growth", growth::run),
    ("stream", stream::run),
    ("check", check::lint),
    ("style", style::run),
    ("schemas", check::schemas),
    ("workspace", check::workspace),
    ("format", format::peers),
    ("format-growth", format::growth),
    ("grammar", grammar::run),
];
