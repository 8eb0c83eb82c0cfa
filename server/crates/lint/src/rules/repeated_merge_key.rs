use base::{
    Rule, Severity,
    rule::{Evidence, Example},
};

use super::duplicate_key::MAPPINGS;

pub static RULE: Rule = Rule {
    name: "repeated-merge-key",
    severity: Some(Severity::Warning),
    explanation: "\
        A second `<<` in one mapping. Some parsers merge both, and others reject it.",
    example: Example::yaml(
        "
- &warm {heat: 2}
- &lit {lamps: 1}
- <<: *warm
  <<: *lit
",
        "- &warm {heat: 2}\n- &lit {lamps: 1}\n- <<: [*warm, *lit]\n",
    ),
    checks: &[&MAPPINGS],
    evidence: Evidence::BothPlaces,
    ..Rule::DEFAULT
};

pub(super) const MESSAGE: &str = "a second `<<` in one mapping, which some parsers reject; \
                                  expected one with a list: `<<: [*a, *b]`";
