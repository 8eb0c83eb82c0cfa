//! Collects the findings of one file: applies the policy and the suppressions, and then the cap.

use std::{ops::Range, sync::Arc};

use base::{
    Document, Finding, Rule, Span,
    rule::{Options, Report},
    text::{LineColumn, Source, Unit},
};
use templates::Template;

use crate::{
    Policy,
    rules::limit,
    style::switches::Switch,
    suppression::{Scope, Suppressed, Suppression},
};

/// The most findings of one rule in one file. Those that come first in the text are kept.
const MAX_PER_RULE: usize = 2000;

#[derive(Clone, Debug)]
pub struct Findings {
    policy: Policy,
    /// `None` for a stream.
    document: Option<Document>,
    /// In a template, only the findings that hold for every rendering are kept.
    template: Option<Arc<Template>>,
    lists: Vec<RuleFindings>,
    suppressed: Suppressed,
}

/// Gives the lines of the text that is being checked.
pub trait Locator {
    fn lines(&self, range: &Range<usize>) -> Range<LineColumn>;

    /// Whether only the latest piece of the text can be located, as in a stream.
    fn is_transient(&self) -> bool {
        false
    }

    /// Called with the range of each finding that is kept.
    fn on_finding(&self, _range: &Range<usize>) {}
}

/// The findings of one rule, in no order.
#[derive(Clone, Debug)]
struct RuleFindings {
    rule: &'static Rule,
    findings: Vec<Finding>,
    /// Findings from this offset on are past the cap.
    cutoff: usize,
    last_line: usize,
}

/// Adds to [`Findings`], for a text that a [`Locator`] knows.
pub(crate) struct Reporter<'a> {
    pub(crate) findings: &'a mut Findings,
    pub(crate) locator: &'a dyn Locator,
}

impl Findings {
    pub fn new(policy: &Policy) -> Findings {
        let (document, template, lists, suppressed) = Default::default();
        Findings { policy: policy.clone(), document, template, lists, suppressed }
    }

    pub(crate) fn in_document(policy: &Policy, document: &Document) -> Findings {
        let (document, template) = (Some(document.clone()), Template::of(document));
        Findings { document, template, ..Findings::new(policy) }
    }

    pub(crate) fn remove(&mut self, is_removed: impl Fn(&Finding) -> bool) {
        self.lists.iter_mut().for_each(|list| list.findings.retain(|finding| !is_removed(finding)));
    }

    /// The finding as the whole document shows it. `None` if it does not hold.
    fn review(&self, mut finding: Finding) -> Option<Finding> {
        if let Some(template) = &self.template {
            if !template.is_certain(&finding) {
                return None;
            }
            if template.has_unknown_dialect() {
                finding = finding.into_warning();
            }
        }
        match self.document.as_ref().zip(finding.rule.review) {
            Some((document, review)) => review(document, finding),
            None => Some(finding),
        }
    }

    pub fn extend(&mut self, findings: impl IntoIterator<Item = Finding>, locator: &dyn Locator) {
        let mut reporter = Reporter { findings: self, locator };
        findings.into_iter().for_each(|finding| reporter.push(finding));
    }

    /// The findings in the order of the text, each with its lines.
    pub fn finish(self) -> Vec<Finding> {
        let (mut all, cap) =
            (Vec::new(), if self.policy.is_uncapped { usize::MAX } else { MAX_PER_RULE });
        for RuleFindings { mut findings, .. } in self.lists {
            sort(&mut findings);
            let first_cut = findings.drain(cap.min(findings.len())..).next();
            let overflow = first_cut.filter(|first| {
                self.policy.is_on(&limit::RULE)
                    && !self.suppressed.covers(&limit::RULE, first.span.start().line)
            });
            all.append(&mut findings);
            all.extend(overflow.map(|first| limit::too_many(first, MAX_PER_RULE)));
        }
        sort(&mut all);
        all.dedup_by(|own, previous| {
            own.span.start().line == previous.span.start().line
                && own.rule.repeats.is_some_and(|repeats| repeats(previous, own))
        });
        all
    }

    fn list(&mut self, rule: &'static Rule) -> &mut RuleFindings {
        let position = self.lists.iter().position(|list| list.rule == rule).unwrap_or_else(|| {
            self.lists.push(RuleFindings {
                rule,
                findings: Vec::new(),
                cutoff: usize::MAX,
                last_line: 0,
            });
            self.lists.len() - 1
        });
        &mut self.lists[position]
    }
}

impl Reporter<'_> {
    /// Takes one of yamllint's comments, whose line counts from `first_line`.
    pub(crate) fn switch(&mut self, switch: &Switch, first_line: usize) {
        let Findings { policy, lists, suppressed, .. } = &mut *self.findings;
        if policy.ignores_comments {
            return;
        }
        suppressed.switches.add(switch, first_line);
        let line = first_line + switch.line;
        for list in lists {
            if list.last_line >= line && suppressed.switches.cover(list.rule, line) {
                list.remove_line(line);
            }
        }
    }

    /// Takes a comment of the part that starts at `base`. The engine gives a part's comments before
    /// its findings, so only findings of earlier parts can need removing.
    pub(crate) fn suppress(&mut self, suppression: &Suppression, base: usize) {
        let Findings { policy, lists, suppressed, .. } = &mut *self.findings;
        if policy.ignores_comments {
            return;
        }
        let Scope::Line(distance) = suppression.scope else {
            suppressed.in_file.add(&suppression.rules);
            lists.retain(|list| !suppression.rules.contains(list.rule));
            return;
        };
        let line = self.locator.lines(&suppression.comment.at(base)).start.line + distance;
        suppressed.by_line.entry(line).or_default().add(&suppression.rules);
        for list in lists {
            if list.last_line >= line && suppression.rules.contains(list.rule) {
                list.remove_line(line);
            }
        }
    }
}

impl Report for Reporter<'_> {
    fn wants(&self, rule: &Rule, offset: usize) -> bool {
        let Findings { policy, lists, suppressed, .. } = &*self.findings;
        policy.is_on(rule)
            && !suppressed.in_file.contains(rule)
            && lists.iter().all(|list| list.rule != rule || offset < list.cutoff)
    }

    fn options(&self, rule: &Rule) -> Arc<Options> {
        self.findings.policy.options(rule)
    }

    fn push(&mut self, finding: Finding) {
        let rule = finding.rule;
        let wanted = Some(finding).filter(|finding| self.wants(rule, finding.span.range.start));
        let Some(mut finding) = wanted.and_then(|finding| self.findings.review(finding)) else {
            return;
        };
        finding.spans_mut().for_each(|span| self.locate(span));
        if self.findings.suppressed.covers(rule, finding.span.start().line) {
            return;
        }
        finding.severity = self.findings.policy.chosen_severity(rule).unwrap_or(finding.severity);
        self.locator.on_finding(&finding.span.range);
        let is_capped = !self.findings.policy.is_uncapped;
        self.findings.list(rule).push(finding, is_capped);
    }

    fn keep(&self, span: &mut Span) {
        if self.locator.is_transient() {
            self.locate(span);
        }
    }

    fn locate(&self, span: &mut Span) {
        if span.lines.is_none() {
            span.lines = Some(self.locator.lines(&span.range));
        }
    }
}

impl RuleFindings {
    fn push(&mut self, finding: Finding, is_capped: bool) {
        let is_same = |known: &Finding| known.is_about_file && known.message == finding.message;
        if finding.is_about_file && self.findings.iter().any(is_same) {
            return;
        }
        self.last_line = self.last_line.max(finding.span.start().line);
        self.findings.push(finding);
        if is_capped && self.findings.len() > 2 * MAX_PER_RULE {
            // One finding past the cap stays, to show that there were more.
            sort(&mut self.findings);
            self.findings.truncate(MAX_PER_RULE + 1);
            self.cutoff = self.findings[MAX_PER_RULE].span.range.start;
        }
    }

    /// `line` is the one being read. If removing it frees room, the cutoff was on that line, and so
    /// was every finding that the cutoff has dropped.
    fn remove_line(&mut self, line: usize) {
        self.findings.retain(|finding| finding.span.start().line != line);
        if self.findings.len() <= MAX_PER_RULE {
            self.cutoff = usize::MAX;
        }
    }
}

impl Locator for Source {
    fn lines(&self, range: &Range<usize>) -> Range<LineColumn> {
        self.positions(range, Unit::Char)
    }
}

fn sort(findings: &mut [Finding]) {
    fn key(finding: &Finding) -> impl Ord {
        (finding.span.range.start, finding.span.range.end, finding.rule.name, &finding.message)
    }
    findings.sort_by(|a, b| key(a).cmp(&key(b)));
}
