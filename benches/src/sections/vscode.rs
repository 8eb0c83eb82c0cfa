//! Typing and breadcrumbs in real VS Code. The script is with the extension's test rig.

use std::process::Command;

use semi_index::Language;
use semi_ls_benches::Sample;

use super::editor::largest_yaml;

pub(super) fn run(samples: &[Sample]) {
    let yaml = samples.iter().filter(|sample| sample.language == Language::Yaml);
    let smallest = yaml.min_by_key(|sample| sample.text.len());
    let Some((small, large)) = smallest.zip(largest_yaml(samples)) else { return };
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../editors/vscode/scripts/measure.ts");
    let status = Command::new("node").arg(script).args([&small.path, &large.path]).status();
    assert!(status.as_ref().is_ok_and(|status| status.success()), "{status:?}");
}
