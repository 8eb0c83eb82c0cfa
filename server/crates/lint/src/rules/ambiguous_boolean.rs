use base::{
    Document, Finding, Fix, Rule, Suggestion,
    rule::{Check, Example, Reads, Scanner, scan},
};
use semi_index::{Event, EventKind};

use super::ambiguous_number;

pub static RULE: Rule = Rule {
    name: "ambiguous-boolean",
    group: "YAML 1.1 and 1.2",
    severity: None,
    explanation: "\
        `yes`, `no`, `on`, `off`, `y` and `n` are booleans in YAML 1.1 and strings in 1.2. \
        Switch it on where files pass through parsers of both versions; PyYAML and Kubernetes \
        read 1.1. The quick fix adds quotes.",
    example: Example::yaml(
        "country: no\n",
        r#"
country: "no"
"#,
    ),
    checks: &[&PLAIN_SCALARS],
    review: Some(offer_quotes),
    ..Rule::DEFAULT
};

/// The booleans of YAML 1.1, less `y` and `n`, which most loaders read as strings. The true come first.
#[rustfmt::skip]
pub(crate) const WORDS: [&str; 18] = [
    "true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON",
    "false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF",
];

/// The length of the longest scalar that is looked at.
const MAX_LENGTH: usize = 40;

/// Finds the scalars that YAML 1.1 and 1.2 read differently, for this rule and `ambiguous-number`.
pub(super) static PLAIN_SCALARS: Check =
    Check::Parts(|file| file.language.is_yaml().then(|| scan(PlainScalars::default())));

#[derive(Clone, Default, PartialEq)]
struct PlainScalars {
    /// A tag settles the type of the node after it.
    follows_tag: bool,
}

impl Scanner for PlainScalars {
    const READS: Reads = Reads::NODES;

    fn event(&mut self, event: &Event<'_>, findings: &mut Vec<Finding>) {
        if event.kind() == EventKind::Scalar && !self.follows_tag {
            findings.extend(check(event));
        }
        self.follows_tag = event.kind() == EventKind::Tag;
    }
}

/// Only the author knows whether a string was meant, so `--fix` does not apply this.
pub(super) fn offer_quotes(document: &Document, finding: Finding) -> Option<Finding> {
    let fix = Fix::quote(document.text(), finding.span.range.clone());
    Some(finding.with_suggestion(Suggestion::uncertain(fix)))
}

pub(crate) fn is_true(word: &str) -> bool {
    WORDS[..WORDS.len() / 2].contains(&word)
}

/// Returns true if one of [`WORDS`] is a boolean in YAML 1.2 as well.
pub(crate) fn is_in_both_versions(word: &str) -> bool {
    word.starts_with(['t', 'T', 'f', 'F'])
}

fn check(scalar: &Event<'_>) -> Option<Finding> {
    let text = str::from_utf8(scalar.text()).ok().filter(|text| text.len() <= MAX_LENGTH)?;
    let (rule, (old, new)) = match text {
        "y" | "Y" => (&RULE, ("true", "a string")),
        "n" | "N" => (&RULE, ("false", "a string")),
        _ if WORDS.contains(&text) && !is_in_both_versions(text) => {
            (&RULE, (if is_true(text) { "true" } else { "false" }, "a string"))
        }
        _ => (&ambiguous_number::RULE, ambiguous_number::readings(text)?),
    };
    let message = format!(
        "`{text}` is {old} in YAML 1.1 but {new} in YAML 1.2; \
         expected quotes, or a form that both read alike"
    );
    Some(Finding::new(rule, scalar.range(), message))
}
