use base::{
    Finding, Rule,
    rule::{
        Accepts, Check, Example, Literal, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};

use crate::style::{self, edits, spacing::Spacing};

pub static RULE: Rule = Rule {
    name: "braces",
    explanation: "\
        A flow mapping has too few or too many spaces inside its braces, or is forbidden. The \
        limits for an empty mapping are the general ones while they are -1.",
    example: Example::yaml("pot: { size: 2 }\n", "pot: {size: 2}\n"),
    options: OPTIONS,
    checks: &[&Check::Style(|options| Enclosure::start(&RULE, Role::OpenBrace, options))],
    fix: Some(edits::respace),
    ..style::RULE
};

/// For this rule and `brackets`.
pub(super) const OPTIONS: &[RuleOption] = &[
    RuleOption {
        name: "forbid",
        default: Literal::Bool(false),
        accepts: &[Accepts::Bool, Accepts::Word("non-empty")],
    },
    RuleOption::number("min-spaces-inside", 0),
    RuleOption::number("max-spaces-inside", 0),
    RuleOption::number("min-spaces-inside-empty", -1),
    RuleOption::number("max-spaces-inside-empty", -1),
];

/// Checks one kind of flow collection.
#[derive(Clone, PartialEq)]
pub(super) struct Enclosure {
    rule: &'static Rule,
    opener: Role,
    forbids_empty: bool,
    forbids_filled: bool,
    filled: Spacing,
    empty: Spacing,
}

impl Enclosure {
    pub(super) fn start(
        rule: &'static Rule,
        opener: Role,
        options: &Options,
    ) -> Box<dyn StyleCheck> {
        let filled = Spacing::between(options, "min-spaces-inside", "max-spaces-inside");
        let empty = Spacing::between(options, "min-spaces-inside-empty", "max-spaces-inside-empty");
        Box::new(Enclosure {
            rule,
            opener,
            forbids_empty: options.flag("forbid"),
            forbids_filled: options.flag("forbid") || options.word("forbid") == "non-empty",
            filled,
            empty: Spacing { min: empty.min.or(filled.min), max: empty.max.or(filled.max) },
        })
    }
}

impl StyleCheck for Enclosure {
    fn reads(&self) -> &'static [Input] {
        match self.opener {
            Role::OpenBrace => &[Input::Lexemes(Role::OpenBrace), Input::Lexemes(Role::CloseBrace)],
            _ => &[Input::Lexemes(Role::OpenBracket), Input::Lexemes(Role::CloseBracket)],
        }
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Site { previous, own, next, .. } = *site;
        let (closer, noun, after, before) = match self.opener {
            Role::OpenBrace => (Role::CloseBrace, "mapping", "after `{`", "before `}`"),
            _ => (Role::CloseBracket, "sequence", "after `[`", "before `]`"),
        };
        if own.role == closer {
            if previous.role != self.opener {
                findings.extend(self.filled.check(self.rule, (previous, own), before));
            }
            return;
        }
        let (is_forbidden, spacing) = match next.role == closer {
            true => (self.forbids_empty, self.empty),
            false => (self.forbids_filled, self.filled),
        };
        if is_forbidden {
            let message = format!("this is a flow {noun}; expected a block {noun}");
            findings.push(Finding::new(self.rule, own.end..own.end, message));
        } else {
            findings.extend(spacing.check(self.rule, (own, next), after));
        }
    }
}
