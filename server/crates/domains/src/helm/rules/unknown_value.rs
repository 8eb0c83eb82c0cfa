use base::{
    Document, Files, Finding, Rule, Severity,
    rule::{Check, Evidence, Example},
    text::{clip, contains, nearest},
};
use semi_index::Text;

use crate::helm::{
    analysis::{Analysis, Key, Meaning, Mention, below_values},
    chart,
    values::Family,
};

pub(super) static RULE: Rule = Rule {
    name: "helm-unknown-value",
    group: "Helm",
    severity: Some(Severity::Hint),
    explanation: "\
        A path below `.Values` has a key that `values.yaml` lacks, and that is nearly one which it \
        has. A value may well have no default, so only the editor shows this, unless you raise its \
        severity. The example's `values.yaml` has `replicas`.",
    example: Example {
        language: "helm",
        bad: "replicas: {{ .Values.replica }}\n",
        good: "replicas: {{ .Values.replicas }}\n",
    },
    checks: &[&Check::Project(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

fn check(file: &Document, files: &Files) -> Vec<Finding> {
    let Some(analysis) = Analysis::of(file) else { return Vec::new() };
    let Some(chart) = chart::enclosing(files, &file.path) else { return Vec::new() };
    let family = Family::of(files, chart);
    analysis.mentions.iter().filter_map(|mention| near_miss(&family, mention)).collect()
}

fn near_miss(family: &Family, Mention { range, meaning }: &Mention) -> Option<Finding> {
    let Meaning::Key(path) = meaning else { return None };
    let keys = below_values(path).filter(|keys| !keys.contains(&Key::Each))?;
    let (Key::Named(name), parent) = keys.split_last()? else { return None };
    if name.len() < 3 || !family.entries(&family.own().path(keys)).is_empty() {
        return None;
    }
    let siblings = family.children(&family.own().path(parent));
    let names: Vec<_> = siblings.iter().map(|entry| entry.key.key_text()).collect();
    let meant = nearest(name, names.iter().map(|name| &**name))?;
    // A key that is commented out is known, and only has no default.
    if contains(&siblings.first()?.file.text().read(0..usize::MAX), &format!("# {name}:")) {
        return None;
    }
    let message = format!("values.yaml has no key `{}` here", clip(name, 80));
    Some(super::misspelt(&RULE, range.clone(), message, Some(meant)))
}
