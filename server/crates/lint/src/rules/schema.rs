use base::{
    Finding, Rule, Severity,
    rule::{Check, DocumentCheck, DocumentContext, Evidence, Example, Violation, ViolationKind},
};

use super::limit;

pub static RULE: Rule = Rule {
    name: "schema",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Error),
    explanation: "\
        The document does not meet its [schema](schemas.md). These are warnings: a \
        deprecated key, a string that does not have its `format`, any finding from a schema that \
        is [only a guess](schemas.md#which-schema), and a schema that cannot be loaded. Misspelt \
        and missing keys have quick fixes.",
    example: Example::yaml(
        "
apiVersion: v1
kind: ConfigMap
metadata: {name: web}
data: {port: 80}
",
        r#"
apiVersion: v1
kind: ConfigMap
metadata: {name: web}
data: {port: "80"}
"#,
    ),
    checks: &[&Check::Document(DocumentCheck {
        check,
        may_apply: |text, path, files, schemas| schemas.may_apply(text, path, files),
        max_bytes: MAX_BYTES,
        too_large,
    })],
    evidence: Evidence::OwnTextAndApi,
    ..Rule::DEFAULT
};

const MAX_BYTES: usize = 64 << 20;

fn check(context: &DocumentContext<'_>) -> Vec<Finding> {
    let finding = |Violation { kind, range, message, suggestion }| match kind {
        ViolationKind::Invalid => Finding::new(&RULE, range, message).with_suggestion(suggestion),
        ViolationKind::Doubtful => {
            Finding::new(&RULE, range, message).with_suggestion(suggestion).into_warning()
        }
        ViolationKind::SchemaUnusable => {
            Finding { is_about_file: true, ..Finding::new(&RULE, range, message).into_warning() }
        }
        ViolationKind::Limit => Finding::new(&limit::RULE, range, message),
    };
    context.schemas.validate(context).into_iter().map(finding).collect()
}

fn too_large(context: &DocumentContext<'_>) -> Option<Finding> {
    let message =
        format!("this document is over {} MB, so its schema is not applied", MAX_BYTES >> 20);
    let start = context.document.start();
    context.schemas.has_schema(context).then(|| Finding::new(&limit::RULE, start..start, message))
}
