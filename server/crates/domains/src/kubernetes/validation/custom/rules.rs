//! The CEL rules in `x-kubernetes-validations`.

use base::text::clip;
use base::text::code;

use super::{
    schema::{Rule, Schema},
    value::value_of,
};
use crate::kubernetes::{
    cel::{Budget, Failure, Value},
    decode::Node,
    validation::report::Report,
};

const MAX_MESSAGE_CHARS: usize = 400;

pub(super) fn check(
    report: &mut Report,
    node: Node<'_>,
    rules: &[Rule],
    schema: &Schema,
    budget: &mut Budget,
) {
    let mut subject = None;
    for rule in rules {
        let Some(test) = rule.test.program().filter(|_| !budget.is_spent()) else { continue };
        let subject = subject.get_or_insert_with(|| {
            // Rules at several levels read the same text again.
            let _ = budget.spend(node.raw().len() / 64);
            value_of(node, schema)
        });
        match test.evaluate(subject, budget) {
            Ok(Value::Bool(false)) | Err(Failure::Malformed) => {
                report.conflict(blamed(node, rule), message(rule, subject, budget))
            }
            Err(Failure::NoSuchKey(key)) => {
                let (own, key) = (message(rule, subject, budget), code(key));
                report.absence(node, format!("{own} (the rule reads {key}, which is not set)"));
            }
            _ => {}
        }
    }
}

fn message(rule: &Rule, subject: &Value, budget: &mut Budget) -> String {
    let program = rule.message_expression.as_ref().and_then(|expression| expression.program());
    let text = match (program.map(|program| program.evaluate(subject, budget)), &rule.message) {
        (Some(Ok(Value::String(computed))), _) if !computed.trim().is_empty() => {
            computed.to_string()
        }
        (_, Some(stated)) => stated.to_string(),
        _ => format!(
            "this fails the rule `{}`",
            rule.test.source.split_whitespace().collect::<Vec<_>>().join(" ")
        ),
    };
    clip(&text, MAX_MESSAGE_CHARS).into_owned()
}

/// As much of the rule's `fieldPath`, such as `.a['b']`, as leads somewhere below `node`.
fn blamed<'a>(mut node: Node<'a>, rule: &Rule) -> Node<'a> {
    let mut path = rule.field_path.as_deref().unwrap_or_default();
    loop {
        let step = match (path.strip_prefix("['"), path.strip_prefix('.')) {
            (Some(rest), _) => rest.split_once("']"),
            (_, Some(rest)) => Some(rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len()))),
            _ => None,
        };
        let Some((inner, rest)) = step.and_then(|(name, rest)| Some((node.entry(name)?, rest)))
        else {
            return node;
        };
        (node, path) = (inner, rest);
    }
}
