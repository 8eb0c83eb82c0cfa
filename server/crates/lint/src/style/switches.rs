//! yamllint's comments that turn style rules off and on, such as `# yamllint disable rule:colons`.

use std::collections::HashMap;

use base::{Rule, rule::style::Comment};

use super::rules;

/// A bit for each style rule, by its position in the list.
type RuleBits = u32;

/// One such comment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Switch {
    action: Action,
    /// The first line that it holds for.
    pub(crate) line: usize,
    rules: RuleBits,
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Disable,
    Enable,
    DisableLine,
    DisableFile,
}

/// Where rules are off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Switches {
    is_file_off: bool,
    /// In order: a line, and the rules that are off from there on.
    regions: Vec<(usize, RuleBits)>,
    lines: HashMap<usize, RuleBits, foldhash::fast::RandomState>,
}

impl Switch {
    pub(super) fn moved_down(self, lines: usize) -> Switch {
        Switch { line: self.line + lines, ..self }
    }

    /// A comment with anything else in it is an ordinary one, and an unknown rule is passed over.
    pub(super) fn parse(text: &[u8], comment: &Comment, line: usize) -> Option<Switch> {
        if comment.starts_text && disables_file(text) {
            return Some(Switch { action: Action::DisableFile, line, rules: RuleBits::MAX });
        }
        let rest = str::from_utf8(text.strip_prefix(b"# yamllint ")?).ok()?;
        let mut words = rest.trim_end().split(' ');
        let (action, line) = match words.next()? {
            "disable" => (Action::Disable, line),
            "enable" => (Action::Enable, line),
            "disable-line" => (Action::DisableLine, line + usize::from(!comment.is_trailing)),
            _ => return None,
        };
        let mut named = None;
        for word in words {
            let name = word.strip_prefix("rule:")?;
            *named.get_or_insert(0) |= bit(|rule| rule.name == name);
        }
        Some(Switch { action, line, rules: named.unwrap_or(RuleBits::MAX) })
    }
}

impl Switches {
    /// Switches come in the order of the text. The line of `switch` counts from `first_line`.
    pub(crate) fn add(&mut self, switch: &Switch, first_line: usize) {
        let (line, off) = (first_line + switch.line, self.regions.last().map_or(0, |last| last.1));
        match switch.action {
            Action::Disable => self.regions.push((line, off | switch.rules)),
            Action::Enable => self.regions.push((line, off & !switch.rules)),
            Action::DisableLine => *self.lines.entry(line).or_default() |= switch.rules,
            Action::DisableFile => self.is_file_off = true,
        }
    }

    pub(crate) fn cover(&self, rule: &Rule, line: usize) -> bool {
        let region = self.regions[..self.regions.partition_point(|region| region.0 <= line)].last();
        let off = region.map_or(0, |region| region.1) | self.lines.get(&line).unwrap_or(&0);
        let off = if self.is_file_off { RuleBits::MAX } else { off };
        off != 0 && off & bit(|known| known == rule) != 0
    }
}

/// Returns true if the first line of `text` turns off all the rules for the file.
pub fn disables_file(text: &[u8]) -> bool {
    let comment = text.strip_prefix(b"#").and_then(|rest| rest.split(|&byte| byte == b'\n').next());
    comment.is_some_and(|comment| comment.trim_ascii() == b"yamllint disable-file")
}

fn bit(is_meant: impl Fn(&Rule) -> bool) -> RuleBits {
    rules::ALL.iter().position(|rule| is_meant(rule)).map_or(0, |position| 1 << position)
}
