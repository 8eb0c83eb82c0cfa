//! Comments that switch rules off, such as `# semi-ls: disable-next-line duplicate-key`.

use std::collections::HashMap;

use super::{Finding, Rule, Span};

#[derive(Clone, Debug)]
pub(super) struct Suppression {
    pub(super) span: Span,
    /// How many lines below the comment it applies; `None` for the whole file.
    distance: Option<usize>,
    /// A bit for each rule.
    rules: u64,
}

impl Suppression {
    /// With no rule named it is for all of them. Text after ` -- ` is the reason.
    pub(super) fn parse(comment: &[u8], span: Span) -> Option<Suppression> {
        let start = comment.iter().position(|byte| !b"#/* \t".contains(byte))?;
        let rest = String::from_utf8_lossy(comment[start..].strip_prefix(b"semi-ls:")?);
        let words = rest.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mut words = words.take_while(|word| !matches!(*word, "--" | "*/")).peekable();
        let distance = match words.next()? {
            "disable-line" => Some(0),
            "disable-next-line" => Some(1),
            "disable-file" => None,
            _ => return None,
        };
        let all = if words.peek().is_none() { u64::MAX } else { 0 };
        let rules = words
            .filter_map(|word| word.parse().ok())
            .fold(all, |rules, rule: Rule| rules | 1 << rule as u32);
        Some(Suppression { span, distance, rules })
    }

    /// A test for whether a finding is switched off. All must have their lines.
    pub(super) fn index(suppressions: &[Suppression]) -> impl Fn(&Finding) -> bool + use<> {
        let mut by_line: HashMap<_, u64> = HashMap::new();
        for Suppression { span, distance, rules } in suppressions {
            *by_line.entry(distance.map(|distance| span.start().line + distance)).or_default() |=
                rules;
        }
        move |finding| {
            let covers = |line| {
                by_line.get(&line).is_some_and(|rules| rules >> finding.rule as u32 & 1 == 1)
            };
            covers(None) || covers(Some(finding.span.start().line))
        }
    }
}
