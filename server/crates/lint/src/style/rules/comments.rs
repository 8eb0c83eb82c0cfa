use std::sync::Arc;

use base::{
    Finding, Fix, Rule, Suggestion,
    rule::{
        Check, Example, Options, RuleOption,
        style::{CommentSite, Input, Role, StyleCheck},
    },
};

use crate::style::{self, edits, spacing::spaces};

pub static RULE: Rule = Rule {
    name: "comments",
    explanation: "\
        A comment has no space after its `#`, or is too close to the content before it. The \
        space is added unasked only where the comment cannot be a mark for a tool, as \
        `#cloud-config` on the first line and `#@` are.",
    example: Example::yaml("size: 2 #litres\n", "size: 2  # litres\n"),
    options: &[
        RuleOption::flag("require-starting-space", true),
        RuleOption::flag("ignore-shebangs", true),
        RuleOption::number("min-spaces-from-content", 2),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(edits::respace),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct Comments {
    requires_space: bool,
    ignores_shebang: bool,
    min_distance: usize,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(Comments {
        requires_space: options.flag("require-starting-space"),
        ignores_shebang: options.flag("ignore-shebangs"),
        min_distance: options.number("min-spaces-from-content").unwrap_or(0),
    })
}

impl StyleCheck for Comments {
    fn reads(&self) -> &'static [Input] {
        &[Input::Comments]
    }

    fn comment(&mut self, site: &CommentSite<'_>, findings: &mut Vec<Finding>) {
        if is_passed_over(site) {
            return;
        }
        let (own, wanted) = (site.own, self.min_distance);
        let distance = own.start.saturating_sub(site.previous.end);
        if own.is_trailing && distance < wanted {
            let message =
                format!("{} before this comment; expected at least {wanted}", spaces(distance));
            findings.push(Finding::new(&RULE, own.start..own.end, message).wanting(wanted));
        }
        let comment = &site.text[own.start..own.end];
        let Some(hashes) = comment.iter().position(|&byte| byte != b'#') else { return };
        let (at, first) = (own.start + hashes, comment[hashes]);
        let is_shebang = own.starts_text && first == b'!';
        if self.requires_space && first != b' ' && !(is_shebang && self.ignores_shebang) {
            let fix =
                Fix { title: "Add a space after `#`".into(), range: at..at, text: " ".into() };
            let is_certain = !own.starts_text && !b"@!%".contains(&first);
            let finding = Finding::new(&RULE, at..own.end, "expected a space after `#`");
            findings.push(finding.with_suggestion(Suggestion { fix, is_certain }));
        }
    }
}

/// yamllint sees no comment after an unknown directive, or at the end of a block collection whose
/// last line has no line break.
fn is_passed_over(site: &CommentSite<'_>) -> bool {
    let CommentSite { text, own, previous, next, .. } = *site;
    let is_unknown_directive = previous.role == Role::Directive
        && ![&b"%YAML "[..], b"%TAG "].iter().any(|name| text[previous.range()].starts_with(name));
    let ends_text = next.role == Role::BlockEnd && next.line == previous.end_line;
    own.is_trailing && (is_unknown_directive || ends_text)
}
