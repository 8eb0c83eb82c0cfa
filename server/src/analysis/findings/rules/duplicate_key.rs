//! `duplicate-key` and `repeated-merge-key`.

use std::borrow::Cow;

use semi_index::{Event, Language};

use crate::analysis::{
    findings::{Finding, Rule, Span},
    text::clip,
};

/// The name of a plain `<<`. It is no UTF-8, so a quoted `"<<"` is another key.
const MERGE: &[u8] = b"\xff<<";

/// What a key is compared by. Keys that are left out, very long or block scalars are not compared.
#[inline]
pub(crate) fn name<'a>(key: &Event<'a>) -> Option<Cow<'a, [u8]>> {
    match key.text() {
        b"" => None,
        b"<<" => Some(MERGE.into()),
        _ => key.value(),
    }
}

pub(crate) fn rule(name: &[u8]) -> Rule {
    if name == MERGE { Rule::RepeatedMergeKey } else { Rule::DuplicateKey }
}

pub(crate) fn finding(name: &[u8], [again, first]: [Span; 2], language: Language) -> Finding {
    let message = match name {
        MERGE => "a second `<<` in one mapping, which some parsers reject; expected one with a list: `<<: [*a, *b]`".to_owned(),
        _ => format!("duplicate key `{}`; expected each key once in a mapping", clip(&String::from_utf8_lossy(name), 80)),
    };
    let finding = Finding {
        related: Some((first, "first given here")),
        ..Finding::new(rule(name), again, message)
    };
    if language.is_json() { finding.lenient() } else { finding }
}
