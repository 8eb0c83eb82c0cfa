use base::{
    Document, Files, Finding, Rule, Severity,
    rule::{Check, Evidence, Example},
    text::{clip, nearest},
};
use semi_index::Language;

use crate::helm::{
    analysis::{Analysis, Meaning, Mention, go_template},
    functions,
};

pub(super) static RULE: Rule = Rule {
    name: "helm-syntax",
    group: "Helm",
    severity: Some(Severity::Error),
    explanation: "\
        Go's parser rejects an action, so Helm cannot load the chart: an unknown function, an \
        undefined variable, a second `else`, a dash in a field's name, and so on. The functions \
        are those of Helm 3 and 4 together.",
    example: Example {
        language: "helm",
        bad: "name: {{ .Release.Name | qoute }}\n",
        good: "name: {{ .Release.Name | quote }}\n",
    },
    checks: &[&Check::Project(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

/// How many unknown functions of one file are reported. Each costs a search for the nearest name.
const MAX_FUNCTIONS: usize = 200;

/// It parses every action, and so waits for a pause in typing.
fn check(file: &Document, _: &Files) -> Vec<Finding> {
    if file.language() != Language::Helm {
        return Vec::new();
    }
    // `syntax` reports actions and blocks that are left open, which would cause all sorts of others.
    let is_whole = go_template(file).is_some_and(|template| template.mistakes.is_empty());
    let Some(analysis) = Analysis::of(file).filter(|_| is_whole) else { return Vec::new() };
    let mistakes = analysis.mistakes.iter();
    let mut findings: Vec<_> = mistakes
        .map(|mistake| Finding::new(&RULE, mistake.range.clone(), &mistake.message))
        .collect();
    // Other tools read Helm's dialect too, with functions of their own.
    if file.path.iter().any(|name| name == "templates") {
        let lines: std::collections::HashSet<_> =
            findings.iter().map(|finding| file.text().line_of(finding.span.range.start)).collect();
        let unknown = analysis
            .mentions
            .iter()
            .filter_map(|mention| unknown_function(file, mention))
            .take(MAX_FUNCTIONS);
        findings.extend(
            unknown
                .filter(|finding| !lines.contains(&file.text().line_of(finding.span.range.start))),
        );
    }
    findings
}

fn unknown_function(file: &Document, Mention { range, meaning }: &Mention) -> Option<Finding> {
    let name = (*meaning == Meaning::Function).then(|| file.text().string(range.clone()))?;
    if functions::named(&name).is_some() {
        return None;
    }
    let message = format!("unknown function `{}`", clip(&name, 80));
    let meant = nearest(&name, functions::all().map(|function| function.name));
    Some(super::misspelt(&RULE, range.clone(), message, meant))
}
