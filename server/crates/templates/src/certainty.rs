//! Which findings in a template hold however it is rendered. Only those are shown.

use std::ops::Range;

use base::{
    Finding,
    rule::{Branches, Evidence},
    text::is_blank,
};
use semi_index::{ActionRole, ErrorKind, TemplateDialect};

use crate::{Action, Template, words};

/// How many lines above a line are searched for its parent.
const MAX_LINES: usize = 500;
/// An action that ends in one of these joins the next line to what comes before the action.
const TRIMMING_CLOSERS: [&str; 6] = ["-}}", "-%}", "-#}", "~}}", "-%>", "~}"];

impl Branches for Template {
    fn has_fixed_shape(&self, range: Range<usize>) -> bool {
        let is_word = |action: &Action| {
            action.role == ActionRole::Output && !action.stands_alone && !self.is_indented(action)
        };
        self.actions_in(range).iter().all(is_word)
    }

    fn has_action(&self, range: Range<usize>) -> bool {
        self.touches(range)
    }

    fn is_certainly_under(&self, offset: usize, parent: usize) -> bool {
        self.implies(offset, parent) && !self.may_render_outer_lines(parent..offset)
    }
}

impl Template {
    /// Returns true if `finding` holds for every rendering.
    pub fn is_certain(&self, finding: &Finding) -> bool {
        let start = finding.span.range.start;
        match finding.rule.evidence {
            Evidence::Bytes => true,
            // Blocks that do not balance leave no way to tell what is rendered with what.
            _ if !self.mistakes.is_empty() => {
                self.has_known_blocks
                    && self.mistakes.iter().any(|mistake| mistake.message == finding.message)
            }
            _ if !self.renders_data || self.is_in_define(start) => false,
            Evidence::Syntax if self.first_json_problem.is_some() => {
                self.is_certain_json(start, finding.cause)
            }
            Evidence::Syntax => self.is_certain_syntax(start, finding.cause),
            Evidence::WholeFile => self.has_fixed_shape(0..usize::MAX),
            Evidence::BothPlaces => {
                let first = finding.related.as_ref().map_or(start, |first| first.span.range.start);
                !self.may_render_outer_lines(first..start)
            }
            Evidence::OwnTextAndApi if self.is_in_alternative(start) => finding.is_about_file,
            Evidence::OwnText | Evidence::OwnTextAndApi => {
                finding.is_about_file || !self.touches(finding.span.range.clone())
            }
        }
    }

    /// Whether an action in `range` may render lines at the left edge. Those can start another
    /// mapping or another document.
    fn may_render_outer_lines(&self, range: Range<usize>) -> bool {
        self.actions_in(range).iter().any(|action| {
            action.role == ActionRole::Output && action.stands_alone && !self.is_indented(action)
        })
    }

    /// Whether the action pipes its output through `indent` or `nindent`.
    fn is_indented(&self, action: &Action) -> bool {
        words::functions(&self.code(action)).any(|name| matches!(name, "indent" | "nindent"))
    }

    /// Any action may render a comma or a bracket, so a mistake is certain only well away from all of
    /// them, and only until the first problem has left the structure in doubt.
    fn is_certain_json(&self, offset: usize, cause: Option<ErrorKind>) -> bool {
        let is_space = |byte: u8| byte.is_ascii_whitespace();
        let line = self.text.line_range(self.text.line_of(offset));
        let above = self.text.line_of(self.text.skip_back(line.start, is_space));
        let below = self.text.line_of(self.text.skip(line.end, is_space));
        let around = self.text.line_range(above).start..self.text.line_range(below).end;
        let is_quoted = |action: &Action| {
            let quotes = self.text.line_before(action.range.start).matches('"').count();
            action.role == ActionRole::Output && quotes % 2 == 1
        };
        let is_about_brackets =
            cause == Some(ErrorKind::Unclosed) || b"{}[]".contains(&self.text.byte(offset));
        self.first_json_problem == Some(offset)
            && !self.touches(line)
            && self
                .actions_in(if is_about_brackets { 0..usize::MAX } else { around })
                .iter()
                .all(is_quoted)
    }

    fn is_certain_syntax(&self, offset: usize, cause: Option<ErrorKind>) -> bool {
        let number = self.text.line_of(offset);
        let line = self.text.line_range(number);
        if !self.is_plain_line(line.clone()) {
            return false;
        }
        match cause {
            Some(ErrorKind::TabIndentation) => true,
            // Another branch may open the same, or a rendered line close it.
            Some(ErrorKind::UnclosedQuote | ErrorKind::Unclosed) => {
                let next = self.text.skip(line.end, |byte| byte.is_ascii_whitespace());
                let may_go_on =
                    |action: &Action| matches!(action.role, ActionRole::Else | ActionRole::Output);
                !self.actions_in(next..next + 1).iter().any(may_go_on)
                    && !self.may_hide_closer(offset)
            }
            Some(ErrorKind::BadIndentation | ErrorKind::UnderIndented) => {
                self.has_fixed_place(number, offset)
            }
            Some(ErrorKind::Missing) => {
                !self.actions_in(line).iter().any(|action| self.may_be_header(action))
                    && self.has_fixed_place(number, offset)
            }
            _ => !self.touches(line) && self.has_fixed_place(number, offset),
        }
    }

    /// Whether the next closer for the quote or bracket at `offset` follows an action that starts its
    /// line. The index reads nothing of such a line.
    fn may_hide_closer(&self, offset: usize) -> bool {
        let closer = match self.text.byte(offset) {
            b'[' => b']',
            b'{' => b'}',
            quote => quote,
        };
        let mut at = self.text.skip(offset + 1, |byte| byte != closer);
        while let Some(action) = self.actions_in(at..at + 1).first() {
            at = self.text.skip(action.range.end, |byte| byte != closer);
        }
        let line_start = self.text.line_range(self.text.line_of(at)).start;
        self.actions_in(line_start..at).iter().any(|action| action.starts_line)
    }

    /// Whether the lines that decide where line `number` belongs are always rendered with it.
    fn has_fixed_place(&self, number: usize, offset: usize) -> bool {
        let indent = |line: &Range<usize>| self.text.skip(line.start, is_blank) - line.start;
        let own = indent(&self.text.line_range(number));
        let before = self
            .text
            .skip_back(self.text.line_range(number).start, |byte| byte.is_ascii_whitespace());
        let previous = self.text.string(before.saturating_sub(3)..before);
        if TRIMMING_CLOSERS.iter().any(|closer| previous.ends_with(closer)) {
            return false;
        }
        let mut topmost_deeper = None;
        for line in (number.saturating_sub(MAX_LINES)..number)
            .rev()
            .map(|above| self.text.line_range(above))
        {
            let content = line.start + indent(&line);
            let actions = self.actions_in(line.clone());
            let is_only_control = actions.first().is_some_and(|first| first.range.start <= content)
                && actions
                    .iter()
                    .all(|action| !matches!(action.role, ActionRole::Output | ActionRole::Else))
                && actions
                    .last()
                    .is_some_and(|last| self.text.skip(last.range.end, is_blank) >= line.end);
            // Other engines may drop such a line's break, and add its indentation to the next line.
            let leaves_no_trace = self.dialect == TemplateDialect::Go || content == line.start;
            if content >= line.end
                || self.text.byte(content) == b'#' && actions.is_empty()
                || is_only_control && leaves_no_trace
            {
                continue;
            }
            if !self.is_plain_line(line.clone()) {
                return false;
            }
            if indent(&line) <= own {
                // A value that is all one action may render to a header, or to nothing.
                let value = self
                    .text
                    .string(content..actions.first().map_or(content, |first| first.range.start));
                let may_open = indent(&line) < own
                    && matches!(value.trim_end().chars().last(), Some(':' | '-'))
                    && actions.iter().any(|action| self.may_be_header(action));
                return !may_open
                    && [Some(content), topmost_deeper]
                        .into_iter()
                        .flatten()
                        .all(|line| self.implies(offset, line));
            }
            topmost_deeper = Some(content);
        }
        !self.touches(0..offset)
    }

    /// Whether the action may render lines, or a tag or anchor that lines belong to.
    fn may_be_header(&self, action: &Action) -> bool {
        let code = self.code(action);
        code.starts_with("{{-")
            || self.dialect != TemplateDialect::Go
            || words::functions(&code).any(|name| matches!(name, "indent" | "nindent" | "tpl"))
            || words::mentions(&code, "yaml")
    }

    /// Whether the line starts with text, and its actions are words that end on it.
    fn is_plain_line(&self, line: Range<usize>) -> bool {
        let is_word = |action: &Action| {
            action.role == ActionRole::Output
                && !action.starts_line
                && line.start <= action.range.start
                && action.range.end <= line.end
        };
        self.actions_in(line.clone()).iter().all(is_word)
    }
}
