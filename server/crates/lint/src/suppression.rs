//! Comments that switch rules off, such as `# semi-ls: disable-next-line duplicate-key`.

use std::collections::HashMap;

use base::{Rule, rule::RelativeRange};
use semi_index::Event;

use crate::{rules, style::switches::Switches};

/// One such comment.
#[derive(Clone, Debug)]
pub(crate) struct Suppression {
    pub(crate) comment: RelativeRange,
    pub(crate) scope: Scope,
    pub(crate) rules: RuleSet,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scope {
    /// The line that is this many lines below the comment.
    Line(usize),
    File,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RuleSet {
    has_all: bool,
    named: Vec<&'static Rule>,
}

/// The rules that are switched off, by place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Suppressed {
    pub(crate) in_file: RuleSet,
    pub(crate) by_line: HashMap<usize, RuleSet, foldhash::fast::RandomState>,
    pub(crate) switches: Switches,
}

impl Suppression {
    /// Reads a comment of the part that starts at `base`. One that names no rule is for all rules,
    /// and text after ` -- ` is the author's reason.
    pub(crate) fn parse(comment: &Event<'_>, base: usize) -> Option<Suppression> {
        let text = comment.text();
        let start = text.iter().position(|byte| !b"#/* \t".contains(byte))?;
        let rest = String::from_utf8_lossy(text[start..].strip_prefix(b"semi-ls:")?);
        let words = rest.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mut words = words.take_while(|word| !matches!(*word, "--" | "*/")).peekable();
        let scope = match words.next()? {
            "disable-line" => Scope::Line(0),
            "disable-next-line" => Scope::Line(1),
            "disable-file" => Scope::File,
            _ => return None,
        };
        let has_all = words.peek().is_none();
        let named = words.filter_map(|word| rules::all().find(|rule| rule.name == word)).collect();
        let start = comment.range().start;
        let comment = RelativeRange::new(start..start, base);
        Some(Suppression { comment, scope, rules: RuleSet { has_all, named } })
    }
}

impl RuleSet {
    pub(crate) fn contains(&self, rule: &Rule) -> bool {
        self.has_all || self.named.contains(&rule)
    }

    pub(crate) fn add(&mut self, other: &RuleSet) {
        self.has_all |= other.has_all;
        for &rule in &other.named {
            if !self.contains(rule) {
                self.named.push(rule);
            }
        }
    }
}

impl Suppressed {
    pub(crate) fn covers(&self, rule: &Rule, line: usize) -> bool {
        self.in_file.contains(rule)
            || self.switches.cover(rule, line)
            || self.by_line.get(&line).is_some_and(|rules| rules.contains(rule))
    }
}
