use base::{
    Finding, Rule, Severity,
    rule::{Check, Example, Reads, Scanner, scan},
};
use semi_index::{Event, EventKind};

pub static RULE: Rule = Rule {
    name: "invalid-merge",
    severity: Some(Severity::Warning),
    explanation: "\
        The value of `<<` is a scalar, usually an alias that lacks its `*`. Parsers that merge \
        reject it.",
    example: Example::yaml(
        "warm: &warm {heat: 2}\nroom: {<<: warm}\n",
        "warm: &warm {heat: 2}\nroom: {<<: *warm}\n",
    ),
    checks: &[&Check::Parts(|file| file.language.is_yaml().then(|| scan(MergeValues::default())))],
    ..Rule::DEFAULT
};

const MESSAGE: &str = "only mappings can be merged, and most parsers reject this; \
                       expected an alias such as `*name`";

#[derive(Clone, Default, PartialEq)]
struct MergeValues {
    follows_merge_key: bool,
}

impl Scanner for MergeValues {
    const READS: Reads = Reads::NODES;

    #[inline]
    fn event(&mut self, event: &Event<'_>, findings: &mut Vec<Finding>) {
        // An empty value is still being typed, or is filled in by a template.
        if self.follows_merge_key && event.kind() == EventKind::Scalar && !event.text().is_empty() {
            findings.push(Finding::new(&RULE, event.range(), MESSAGE));
        }
        self.follows_merge_key = event.is_key() && event.text() == b"<<";
    }
}
