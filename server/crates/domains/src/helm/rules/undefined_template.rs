use std::{collections::HashSet, ops::Range};

use base::{
    Document, Files, Finding, Rule, Severity,
    rule::{Check, Evidence, Example},
    text::{clip, nearest},
};
use semi_index::Language;

use crate::helm::{
    analysis::{Analysis, Meaning},
    chart,
};

pub(super) static RULE: Rule = Rule {
    name: "helm-undefined-template",
    group: "Helm",
    severity: Some(Severity::Warning),
    explanation: "\
        Nothing defines the template that an `include` or a `template` names, so rendering fails \
        when it gets there. This is judged only if every dependency of the chart is unpacked in \
        its `charts` folder, and not in a library chart.",
    example: Example {
        language: "helm",
        bad: "{{- define \"shop.name\" }}shop{{ end }}\nname: {{ include \"shop.nmae\" . }}\n",
        good: "{{- define \"shop.name\" }}shop{{ end }}\nname: {{ include \"shop.name\" . }}\n",
    },
    checks: &[&Check::Project(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

/// For how many names of one file the nearest is sought.
const MAX_REPORTED: usize = 200;

fn check(file: &Document, files: &Files) -> Vec<Finding> {
    let Some(analysis) = Analysis::of(file).filter(|_| file.language() == Language::Helm) else {
        return Vec::new();
    };
    let includes = analysis.mentions.iter().filter_map(|mention| match &mention.meaning {
        // Each file is a template too, named by its path.
        Meaning::Include(name) if !name.contains(['/', '\\']) => Some((&**name, &mention.range)),
        _ => None,
    });
    let mut missing: Vec<(&str, &Range<usize>)> = includes.collect();
    let Some(own) = chart::enclosing(files, &file.path).filter(|_| !missing.is_empty()) else {
        return Vec::new();
    };
    let mut defined = HashSet::new();
    let mut is_settled_by = |template: Document| {
        defined.extend(
            Analysis::of(&template).iter().flat_map(|analysis| &analysis.mentions).filter_map(
                |mention| {
                    if let Meaning::Define(name) = &mention.meaning {
                        Some(name.clone())
                    } else {
                        None
                    }
                },
            ),
        );
        missing.retain(|(name, _)| !defined.contains(*name));
        missing.is_empty()
    };
    // Nearly every name is in this one file, which spares listing the chart.
    if files.document(&own.join("templates/_helpers.tpl")).is_some_and(&mut is_settled_by) {
        return Vec::new();
    }
    let charts = chart::family(files, chart::top(files, own));
    if chart::field(files, own, "type").is_some_and(|kind| kind == "library")
        || !charts.iter().all(|chart| chart::has_all_dependencies(files, chart))
        || charts.iter().flat_map(|chart| chart::templates(files, chart, file)).any(is_settled_by)
    {
        return Vec::new();
    }
    let mut defined: Vec<_> = defined.iter().map(|name| &**name).collect();
    defined.sort_unstable();
    let finding = |(name, range): (&str, &Range<usize>)| {
        let message = format!("nothing in this chart defines `{}`", clip(name, 80));
        super::misspelt(&RULE, range.clone(), message, nearest(name, defined.iter().copied()))
    };
    missing.into_iter().take(MAX_REPORTED).map(finding).collect()
}
