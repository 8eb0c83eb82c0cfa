use std::sync::Arc;

use base::{
    Finding, Fix, Rule, Suggestion,
    rule::{
        Accepts, Check, Evidence, Example, Literal, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};

use crate::rules::ambiguous_boolean::{WORDS, is_in_both_versions, is_true};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "truthy",
    explanation: "\
        A plain scalar is a boolean in YAML 1.1, and is not among the allowed spellings. After \
        `%YAML 1.2`, only the spellings of `true` and `false` count. `True` becomes `true` \
        unasked; `yes` does not, since it is a string in YAML 1.2.",
    example: Example::yaml("lid: True\n", "lid: true\n"),
    options: &[
        RuleOption {
            name: "allowed-values",
            default: Literal::List(&["true", "false"]),
            accepts: &[Accepts::Words(&WORDS)],
        },
        RuleOption::flag("check-keys", true),
    ],
    checks: &[&Check::Style(start)],
    evidence: Evidence::OwnText,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct Truthy {
    options: Arc<Options>,
    is_version_1_2: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(Truthy { options: Arc::clone(options), is_version_1_2: false })
}

impl StyleCheck for Truthy {
    fn reads(&self) -> &'static [Input] {
        &[
            Input::Lexemes(Role::Scalar),
            Input::Lexemes(Role::Directive),
            Input::Lexemes(Role::DocumentEnd),
        ]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        match site.own.role {
            Role::Directive => {
                let directive = String::from_utf8_lossy(site.written(site.own));
                self.is_version_1_2 |= directive.split_whitespace().eq(["%YAML", "1.2"]);
            }
            Role::DocumentEnd => self.is_version_1_2 = false,
            _ => findings.extend(self.scalar(site)),
        }
    }
}

impl Truthy {
    fn scalar(&self, site: &Site<'_>) -> Option<Finding> {
        let text = site.untagged_plain().filter(|text| text.len() <= "false".len())?;
        let word = *WORDS.iter().find(|word| word.as_bytes() == text)?;
        let allowed = || self.options.words("allowed-values");
        if allowed().any(|allowed| allowed == word)
            || self.is_version_1_2 && !is_in_both_versions(word)
            || site.previous.role == Role::Key && !self.options.flag("check-keys")
        {
            return None;
        }
        let expected: String = allowed().map(|word| format!("`{word}`, ")).collect();
        let message = format!("`{word}` can be read as a boolean; expected {expected}or quotes");
        let is_key = site.previous.role == Role::Key;
        let same = allowed().filter(|other| !is_key && is_true(other) == is_true(word));
        let suggestion = match same.max_by_key(|other| is_in_both_versions(other)) {
            Some(other) => Suggestion {
                fix: Fix {
                    title: format!("Change to `{other}`"),
                    range: site.own.range(),
                    text: other.into(),
                },
                is_certain: is_in_both_versions(word) && is_in_both_versions(other),
            },
            None => Suggestion::uncertain(Fix {
                title: "Put it in quotes".into(),
                range: site.own.range(),
                text: format!("\"{word}\""),
            }),
        };
        Some(Finding::new(&RULE, site.own.range(), message).with_suggestion(suggestion))
    }
}
