use base::{
    Rule,
    rule::{Check, Example, style::Role},
};

use crate::style::{
    self, edits,
    rules::braces::{Enclosure, OPTIONS},
};

pub static RULE: Rule = Rule {
    name: "brackets",
    explanation: "\
        A flow sequence has too few or too many spaces inside its brackets, or is forbidden. The \
        limits for an empty sequence are the general ones while they are -1.",
    example: Example::yaml("sizes: [ 1, 2 ]\n", "sizes: [1, 2]\n"),
    options: OPTIONS,
    checks: &[&Check::Style(|options| Enclosure::start(&RULE, Role::OpenBracket, options))],
    fix: Some(edits::respace),
    ..style::RULE
};
