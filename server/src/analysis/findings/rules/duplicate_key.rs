//! `duplicate-key` and `repeated-merge-key`.

use std::borrow::Cow;

use semi_index::{Event, Language};

use crate::analysis::{
    findings::{Finding, Related, Rule, Span},
    helm::Template,
    text::clip,
};

/// The name of a plain `<<`. It is no UTF-8, so a quoted `"<<"` is another key.
const MERGE: &[u8] = b"\xff<<";

/// Parts a name from its branch of a template. It is no UTF-8 either.
const BRANCH: u8 = 0xfe;

/// What a key is compared by. Keys that are left out, very long or block scalars are not compared.
#[inline]
pub(crate) fn name<'a>(key: &Event<'a>, template: Option<&Template>) -> Option<Cow<'a, [u8]>> {
    let name = match key.text() {
        b"" => None,
        b"<<" => Some(MERGE.into()),
        _ => key.value(),
    };
    let Some(template) = template else { return name };
    // Only keys of one branch are sure to meet.
    let mut name = name.filter(|_| !template.touches(key.range()))?;
    if let branch @ 1.. = template.branch_at(key.range().start) {
        name = [&name, &[BRANCH][..], &branch.to_le_bytes()].concat().into();
    }
    Some(name)
}

pub(crate) fn rule(name: &[u8]) -> Rule {
    if name.starts_with(MERGE) { Rule::RepeatedMergeKey } else { Rule::DuplicateKey }
}

pub(crate) fn finding(name: &[u8], [again, first]: [Span; 2], language: Language) -> Finding {
    let name = name.split(|&byte| byte == BRANCH).next().unwrap_or(name);
    let message = match name {
        MERGE => "a second `<<` in one mapping, which some parsers reject; \
                  expected one with a list: `<<: [*a, *b]`"
            .to_owned(),
        _ => format!(
            "duplicate key `{}`; expected each key once in a mapping",
            clip(&String::from_utf8_lossy(name), 80)
        ),
    };
    let finding = Finding {
        related: Related::at(first, "first given here"),
        ..Finding::new(rule(name), again, message)
    };
    if language.is_json() { finding.lenient() } else { finding }
}
