use std::sync::Arc;

use base::{
    Finding, Rule,
    rule::{
        Check, Evidence, Example, Options, RuleOption,
        style::{Input, Line, StyleCheck},
    },
};
use semi_index::{ErrorKind, Kind, Language, TokenKind, Tokens};

use crate::style::{
    self,
    window::{count_chars, leading_spaces, starts_char},
};

pub static RULE: Rule = Rule {
    name: "line-length",
    explanation: "\
        A line has too many characters. A line that is one word, perhaps after `-` or `#`, can \
        be allowed; so can a key whose value is one word.",
    example: Example::yaml("note: ‹20 × word ›end\n", "note: >-\n  ‹10 × word ›end\n  end\n"),
    options: &[
        RuleOption::number("max", 80),
        RuleOption::flag("allow-non-breakable-words", true),
        RuleOption::flag("allow-non-breakable-inline-mappings", false),
    ],
    checks: &[&Check::Style(start)],
    evidence: Evidence::Bytes,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct LineLength {
    max: usize,
    allows_word: bool,
    allows_pair: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let allows_pair = options.flag("allow-non-breakable-inline-mappings");
    Box::new(LineLength {
        max: options.number("max").unwrap_or(0),
        allows_word: allows_pair || options.flag("allow-non-breakable-words"),
        allows_pair,
    })
}

impl StyleCheck for LineLength {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lines]
    }

    fn line(&mut self, line: &Line<'_>, findings: &mut Vec<Finding>) {
        let (content, max) = (line.content, self.max);
        if content.len() <= max {
            return;
        }
        let length = count_chars(content);
        if length <= max
            || self.allows_word && is_one_word(content)
            || self.allows_pair && has_one_word_value(content)
        {
            return;
        }
        let mut starts = (0..content.len()).filter(|&at| starts_char(content[at]));
        let excess = if length == content.len() { max } else { starts.nth(max).unwrap_or(0) };
        let message = format!("the line has {length} characters; expected at most {max}");
        findings.push(Finding::new(&RULE, line.start + excess..line.end(), message));
    }
}

fn is_one_word(line: &[u8]) -> bool {
    let content = &line[leading_spaces(line)..];
    let marker = match content.first() {
        None => return false,
        Some(b'#') => content.iter().take_while(|&&byte| byte == b'#').count() + 1,
        Some(b'-') => 2,
        Some(_) => 0,
    };
    !content.get(marker..).is_some_and(|word| word.contains(&b' '))
}

/// The line is read by itself, so that a pair within a block scalar counts too.
fn has_one_word_value(line: &[u8]) -> bool {
    let mut tokens = Tokens::new(line, Language::Yaml);
    let (mut is_in_mapping, mut follows_colon) = (false, false);
    let value = tokens.without_white_space().find(|token| {
        let kind = token.kind();
        is_in_mapping |= kind == TokenKind::Open(Kind::BlockMapping);
        let is_value = std::mem::replace(&mut follows_colon, kind == TokenKind::Colon);
        is_in_mapping && is_value && matches!(kind, TokenKind::Scalar(_) | TokenKind::BlockHeader)
    });
    value.is_some_and(|value| !line[value.range().start..].contains(&b' '))
        && !tokens.problem_kinds().contains(&ErrorKind::UnclosedQuote)
        && !matches!(line.trim_ascii_start(), [b'`' | b'@' | b'%', ..])
}
