//! `undefined-alias` and `unused-anchor`.

use std::collections::HashMap;

use semi_index::{Event, EventKind};

use crate::analysis::{
    findings::{Finding, Findings, Rule, Span},
    text::{LineColumn, clip, suggest},
};

/// How many names may be compared in one file, in search of suggestions.
const MAX_COMPARISONS: usize = 100_000;

#[derive(Debug)]
pub(crate) enum AnchorUse {
    /// A document starts, so no earlier anchor counts.
    Document,
    /// An `&name` or `*name`, at an offset in its stretch.
    Token { is_anchor: bool, name: Box<str>, start: usize, len: usize },
}

/// The anchors of the current document.
#[derive(Debug, Default)]
pub(crate) struct Anchors {
    /// For each name, the latest anchor if no alias has used it.
    unused: HashMap<Box<str>, Option<Span>, foldhash::fast::RandomState>,
    comparisons: usize,
}

impl AnchorUse {
    pub(crate) fn new(token: &Event<'_>, base: usize) -> AnchorUse {
        let name = String::from_utf8_lossy(token.text().get(1..).unwrap_or_default()).into();
        let (start, len) = (token.range().start.wrapping_sub(base), token.range().len());
        AnchorUse::Token { is_anchor: token.kind() == EventKind::Anchor, name, start, len }
    }
}

impl Anchors {
    pub(crate) fn take(
        &mut self,
        anchor_use: &AnchorUse,
        base: usize,
        findings: &mut Findings,
        locate: Option<&dyn Fn(usize) -> LineColumn>,
    ) {
        let AnchorUse::Token { is_anchor, name, start, len } = anchor_use else {
            return self.end_document(findings);
        };
        let range = base.wrapping_add(*start)..base.wrapping_add(*start) + len;
        if *is_anchor {
            let lines = locate
                .filter(|_| findings.is_on(Rule::UnusedAnchor))
                .map(|locate| locate(range.start)..locate(range.end));
            if let Some(Some(shadowed)) =
                self.unused.insert(name.clone(), Some(Span { range, lines }))
            {
                report_unused(name, shadowed, findings);
            }
        } else if let Some(anchor) = self.unused.get_mut(name) {
            *anchor = None;
        } else if findings.admits(Rule::UndefinedAlias, range.start) {
            let message = format!(
                "no anchor `{}` comes earlier in this document{}",
                clip(name, 80),
                self.suggestion(name)
            );
            findings.push(Finding::new(Rule::UndefinedAlias, range, message));
        }
    }

    pub(crate) fn end_document(&mut self, findings: &mut Findings) {
        if !self.unused.is_empty() {
            let unused = std::mem::take(&mut self.unused)
                .into_iter()
                .filter_map(|(name, span)| Some((name, span?)));
            unused.for_each(|(name, span)| report_unused(&name, span, findings));
        }
    }

    fn suggestion(&mut self, name: &str) -> String {
        if name.ends_with(':') {
            return "; expected a space between the alias and its `:`".to_owned();
        }
        if name.starts_with(|c: char| c.is_ascii_punctuation() && c != '_') {
            return "; if this is text, put it in quotes".to_owned();
        }
        self.comparisons += self.unused.len();
        if self.comparisons > MAX_COMPARISONS {
            return String::new();
        }
        let mut names: Vec<_> = self.unused.keys().map(|name| &**name).collect();
        names.sort_unstable();
        suggest(name, names)
    }
}

fn report_unused(name: &str, span: Span, findings: &mut Findings) {
    if findings.admits(Rule::UnusedAnchor, span.range.start) {
        findings.push(Finding::new(
            Rule::UnusedAnchor,
            span,
            format!("no alias uses the anchor `{}`", clip(name, 80)),
        ));
    }
}
