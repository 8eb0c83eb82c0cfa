//! The entries of a block collection line up, or the text would not parse. So the rule is about
//! where each node starts: a `-`, `?` or `:` opens a slot for the node after it, and a bracket sets
//! the columns of its entries and of its closer.

use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Accepts, Check, Example, Literal, Options, RuleOption,
        style::{Input, Lexeme, Role, Site, StyleCheck},
    },
    text::is_break,
};
use semi_index::Style;

use crate::style::{self, edits, window::leading_spaces};

pub static RULE: Rule = Rule {
    name: "indentation",
    explanation: "\
        A line is not indented by one step more than its parent. With `consistent`, the first \
        indented line of the file sets the step, and the first sequence under a key decides \
        whether such sequences are indented. The fix moves a whole collection.",
    example: Example::yaml("pot:\n  lid:\n      size: 2\n", "pot:\n  lid:\n    size: 2\n"),
    options: &[
        RuleOption {
            name: "spaces",
            default: Literal::Word("consistent"),
            accepts: &[Accepts::Number, Accepts::Word("consistent")],
        },
        RuleOption {
            name: "indent-sequences",
            default: Literal::Bool(true),
            accepts: &[Accepts::Bool, Accepts::Word("whatever"), Accepts::Word("consistent")],
        },
        RuleOption::flag("check-multi-line-strings", false),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    ..style::RULE
};

/// What a fix indents by while the file has shown no step of its own.
const USUAL_STEP: usize = 2;

/// Columns are signed, since a step that is learnt from a misplaced line may be negative.
type Column = isize;

#[derive(Clone, Copy, PartialEq)]
enum Sequences {
    Indented,
    Level,
    Either,
    LikeTheFirst,
}

/// An open collection.
#[derive(Clone, Copy, Default, PartialEq)]
struct Level {
    /// The column of its entries.
    entries: Column,
    /// The column of its closing bracket, if that starts a line.
    closer: Column,
    /// Whether its current entry starts with `?`.
    is_explicit: bool,
}

/// The place that an indicator has opened for the next node.
#[derive(Clone, Copy, PartialEq)]
struct Slot {
    /// `None` if it has to be indented by a step that is not yet known.
    column: Option<Column>,
    /// Whether it follows the `:` of a key without `?`.
    is_simple_value: bool,
}

#[derive(Clone, PartialEq)]
struct Indentation {
    step: Option<Column>,
    sequences: Sequences,
    checks_scalars: bool,
    levels: Vec<Level>,
    slot: Option<Slot>,
    /// The indentation of the current line. `None` until a lexeme has started the line.
    line_indent: Option<Column>,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let sequences = match options.word("indent-sequences") {
        "whatever" => Sequences::Either,
        "consistent" => Sequences::LikeTheFirst,
        _ if options.flag("indent-sequences") => Sequences::Indented,
        _ => Sequences::Level,
    };
    Box::new(Indentation {
        step: options.number("spaces").map(|step| step.min(u16::MAX.into()) as Column),
        sequences,
        checks_scalars: options.flag("check-multi-line-strings"),
        levels: Vec::new(),
        slot: None,
        line_indent: None,
    })
}

impl StyleCheck for Indentation {
    fn reads(&self) -> &'static [Input] {
        &[Input::AllLexemes]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Site { previous, own, next, .. } = *site;
        if own.line > previous.end_line {
            self.line_indent = None;
        }
        if self.line_indent.is_none() && is_visible(site) {
            self.line_indent = Some(column(own));
            findings.extend(self.check_line_start(own));
        }
        if self.checks_scalars && own.end_line > own.line {
            self.check_later_lines(site, findings);
        }
        // Only under a key can a dash without a `BlockSequence` start a node.
        let is_next_item =
            next.role == Role::Dash && !self.slot.is_some_and(|slot| slot.is_simple_value);
        if matches!(own.role, Role::Anchor | Role::Tag) && starts_node(next) && !is_next_item {
            return;
        }
        self.slot = None;
        match own.role {
            Role::BlockMapping | Role::BlockSequence => {
                self.levels.push(Level { entries: column(own), ..Level::default() });
            }
            Role::OpenBrace | Role::OpenBracket => {
                let closer = self.line_indent.unwrap_or(0);
                let entries = if next.line == own.line {
                    column(next)
                } else {
                    self.step_from(closer, column(next))
                };
                self.levels.push(Level { entries, closer, is_explicit: false });
            }
            Role::BlockEnd | Role::CloseBrace | Role::CloseBracket => drop(self.levels.pop()),
            Role::Dash if starts_node(next) && next.role != Role::Dash => {
                let is_placed = next.line == own.line || next.column == own.column;
                let column = if is_placed {
                    column(next)
                } else {
                    self.step_from(column(own), column(next))
                };
                self.slot = Some(Slot { column: Some(column), is_simple_value: false });
            }
            Role::Key => {
                let is_explicit = own.end > own.start;
                if let Some(level) = self.levels.last_mut() {
                    level.is_explicit = is_explicit;
                }
                if is_explicit && next.line > own.line && starts_node(next) {
                    let column = Some(self.step_from(self.level().entries, column(next)));
                    self.slot = Some(Slot { column, is_simple_value: false });
                }
            }
            Role::Colon => self.slot = self.value_slot(site),
            _ => {}
        }
    }
}

impl Indentation {
    fn level(&self) -> Level {
        self.levels.last().copied().unwrap_or_default()
    }

    /// The column one step in from `parent`. If no step is known, `found` sets it.
    fn step_from(&mut self, parent: Column, found: Column) -> Column {
        parent + *self.step.get_or_insert(found - parent)
    }

    fn check_line_start(&self, own: &Lexeme) -> Option<Finding> {
        let expected = match (own.role, self.slot) {
            (Role::CloseBrace | Role::CloseBracket, _) => Some(self.level().closer),
            (_, Some(slot)) => slot.column,
            _ => Some(self.level().entries),
        };
        (expected != Some(column(own))).then(|| misplaced(own.range(), own.column, expected))
    }

    fn value_slot(&mut self, site: &Site<'_>) -> Option<Slot> {
        let (key, level) = (site.previous, self.level());
        // An anchor or a tag at the end of the key's line leaves the place to its node.
        let is_property = matches!(site.next.role, Role::Anchor | Role::Tag);
        let ends_line = site.next.line == key.line && site.after_next.line > key.line;
        let value = if is_property && ends_line { site.after_next } else { site.next };
        if !starts_node(value) {
            return None;
        }
        let (parent, found) = (level.entries, column(value));
        let column = if level.is_explicit {
            Some(self.step_from(parent, found))
        } else if value.line == key.line {
            Some(found)
        } else if matches!(value.role, Role::BlockSequence | Role::Dash) {
            self.sequence_column(parent, found)
        } else {
            Some(self.step_from(parent, found))
        };
        Some(Slot { column, is_simple_value: !level.is_explicit })
    }

    /// The column for a sequence under a key at `parent`.
    fn sequence_column(&mut self, parent: Column, found: Column) -> Option<Column> {
        let is_level = found == parent;
        if self.sequences == Sequences::LikeTheFirst {
            self.sequences = if is_level { Sequences::Level } else { Sequences::Indented };
        }
        match self.sequences {
            Sequences::Level => Some(parent),
            Sequences::Either if is_level => Some(parent),
            _ if is_level && self.step.is_none() => None,
            _ => Some(self.step_from(parent, found)),
        }
    }

    fn check_later_lines(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let (mut start, mut expected) = (site.own.start, None);
        for line in site.written(site.own).split_inclusive(|&byte| byte == b'\n') {
            let (found, is_first) = (leading_spaces(line), start == site.own.start);
            let content = start + found..start + line.trim_ascii_end().len().max(found);
            start += line.len();
            if is_first || line.get(found).is_some_and(|&byte| is_break(byte)) {
                continue;
            }
            let expected =
                *expected.get_or_insert_with(|| self.scalar_column(site, found as Column));
            if expected != found as Column {
                findings.push(misplaced(content, found, Some(expected)));
            }
        }
    }

    /// The column for the later lines of a scalar, the first of which is at `found`.
    fn scalar_column(&mut self, site: &Site<'_>, found: Column) -> Column {
        let own = column(site.own);
        let parent = match self.slot {
            _ if site.own.style == Some(Style::Plain) => return own,
            _ if !site.own.is_block_scalar() => return own + 1,
            Some(Slot { is_simple_value: true, .. }) => self.level().entries,
            None if self.levels.is_empty() => 0,
            _ => own,
        };
        self.step_from(parent, found)
    }
}

fn column(lexeme: &Lexeme) -> Column {
    lexeme.column as Column
}

fn starts_node(lexeme: &Lexeme) -> bool {
    use Role::*;
    matches!(
        lexeme.role,
        Scalar
            | Alias
            | Anchor
            | Tag
            | BlockMapping
            | BlockSequence
            | Dash
            | OpenBrace
            | OpenBracket
    )
}

/// Whether the lexeme can start a line. As in yamllint, an empty string cannot.
fn is_visible(site: &Site<'_>) -> bool {
    !matches!(site.own.role, Role::BlockEnd | Role::End)
        && !matches!(site.written(site.own), b"''" | b"\"\"")
}

fn misplaced(range: std::ops::Range<usize>, found: usize, expected: Option<Column>) -> Finding {
    match expected.and_then(|expected| usize::try_from(expected).ok()) {
        Some(wanted) => Finding::new(
            &RULE,
            range,
            format!("the line is indented by {found}; expected {wanted}"),
        )
        .wanting(wanted),
        None => {
            Finding::new(&RULE, range, format!("the line is indented by {found}; expected more"))
                .wanting(found + USUAL_STEP)
        }
    }
}

/// Within a block scalar, indentation is a part of the value.
fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    edits::respace(document, finding)
        .filter(|_| !edits::is_in_block_scalar(document, finding.span.range.start))
}
