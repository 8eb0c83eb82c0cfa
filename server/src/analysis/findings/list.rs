//! Gathers the findings of one document, within a limit, and puts them in their final form.

use std::sync::Arc;

use semi_index::ErrorKind;

use super::{Finding, Policy, Rule, Severity, Span, suppression::Suppression};
use crate::analysis::{
    helm::Template,
    text::{Source, Unit},
};

/// The most findings of one rule in one file. Those that come first in the text are kept.
pub(super) const MAX_PER_RULE: usize = 2000;

#[derive(Clone, Debug)]
pub(crate) struct Findings {
    policy: Policy,
    /// If there is one, only findings that hold for every rendering are kept.
    template: Option<Arc<Template>>,
    by_rule: [Vec<Finding>; Rule::ALL.len()],
    /// For each rule, the offset from which findings are past the limit.
    cutoffs: [usize; Rule::ALL.len()],
    suppressions: Vec<Suppression>,
    /// Whether any finding lacks its lines, and how many suppressions have theirs.
    is_dirty: bool,
    located_suppressions: usize,
}

impl Findings {
    pub(crate) fn new(policy: &Policy) -> Findings {
        let cutoffs =
            std::array::from_fn(|rule| if policy.is_on(Rule::ALL[rule]) { usize::MAX } else { 0 });
        let by_rule = Default::default();
        Findings {
            policy: policy.clone(),
            template: None,
            by_rule,
            cutoffs,
            suppressions: Vec::new(),
            is_dirty: false,
            located_suppressions: 0,
        }
    }

    pub(super) fn within(mut self, template: Option<Arc<Template>>) -> Findings {
        self.extend(template.iter().flat_map(|template| template.mistakes.clone()));
        Findings { template, ..self }
    }

    pub(crate) fn is_on(&self, rule: Rule) -> bool {
        self.policy.is_on(rule)
    }

    /// Whether a finding would be kept. Ask before making one is costly.
    pub(crate) fn admits(&self, rule: Rule, offset: usize) -> bool {
        offset < self.cutoffs[rule as usize]
    }

    pub(crate) fn push(&mut self, mut finding: Finding) {
        let rule = finding.rule;
        let is_certain =
            || self.template.as_ref().is_none_or(|template| template.is_certain(&finding));
        if !self.admits(rule, finding.span.range.start) || !is_certain() {
            return;
        }
        finding.severity = self.policy.chosen(rule).unwrap_or(finding.severity);
        self.is_dirty = true;
        let list = &mut self.by_rule[rule as usize];
        list.push(finding);
        if list.len() > 2 * MAX_PER_RULE {
            // One past the limit stays, to show that there were more.
            sort(list);
            list.truncate(MAX_PER_RULE + 1);
            self.cutoffs[rule as usize] = list[MAX_PER_RULE].span.range.start;
        }
    }

    pub(super) fn suppress(&mut self, suppression: Suppression) {
        self.suppressions.push(suppression);
    }

    /// Lets `locate` fill in the lines of the spans. It may be asked about one again.
    pub(crate) fn locate(&mut self, mut locate: impl FnMut(&mut Span)) {
        if self.is_dirty {
            self.by_rule.iter_mut().flatten().flat_map(Finding::spans_mut).for_each(&mut locate);
        }
        self.suppressions[self.located_suppressions..]
            .iter_mut()
            .for_each(|new| locate(&mut new.span));
        (self.is_dirty, self.located_suppressions) = (false, self.suppressions.len());
    }

    /// The one that comes first in the text, whatever comments say.
    pub(crate) fn first_error(self) -> Option<Finding> {
        let all = self.by_rule.into_iter().flatten();
        all.filter(|finding| finding.severity == Severity::Error)
            .min_by_key(|finding| finding.span.range.start)
    }

    pub(crate) fn finish_in(mut self, text: &Source) -> Vec<Finding> {
        self.locate(|span| {
            span.lines.get_or_insert_with(|| text.positions(&span.range, Unit::Char));
        });
        self.finish()
    }

    /// In the order of the text, without those that comments switch off. All have been located.
    pub(crate) fn finish(mut self) -> Vec<Finding> {
        let is_suppressed = Suppression::index(&self.suppressions);
        self.by_rule.iter_mut().for_each(|list| sort(list));
        let is_local = |cause| {
            matches!(
                cause,
                ErrorKind::TrailingComma
                    | ErrorKind::InvalidEscape
                    | ErrorKind::InvalidValue
                    | ErrorKind::Tolerated
            )
        };
        let mistakes = self.by_rule[Rule::Syntax as usize]
            .iter()
            .filter(|finding| !finding.cause.is_some_and(is_local));
        let mistakes: Vec<_> = mistakes.map(|finding| finding.span.range.start).collect();
        let mut findings = Vec::new();
        for mut list in self.by_rule {
            let excess = list.drain(MAX_PER_RULE.min(list.len())..).next();
            let excess =
                excess.filter(|first| !is_suppressed(first) && self.policy.is_on(Rule::Limit));
            findings.extend(list.into_iter().chain(excess.map(overflow)));
        }
        findings.retain(|finding| !is_suppressed(finding) && !follows_from(finding, &mistakes));
        sort(&mut findings);
        findings.dedup_by(|later, first| repeats(later, first));
        findings
    }
}

impl Extend<Finding> for Findings {
    fn extend<I: IntoIterator<Item = Finding>>(&mut self, findings: I) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }
}

fn sort(findings: &mut [Finding]) {
    findings.sort_by(|a, b| {
        let key =
            |finding: &Finding| (finding.span.range.start, finding.span.range.end, finding.rule);
        key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message))
    });
}

/// It keeps the severity: many warnings do not make an error.
fn overflow(first: Finding) -> Finding {
    let message = format!(
        "more than {MAX_PER_RULE} `{}` findings; those from here on are not shown",
        first.rule.name()
    );
    Finding { rule: Rule::Limit, message, related: None, cause: None, ..first }
}

/// Whether both come from one unquoted `*`, or from one string with plain backslashes.
fn repeats(later: &Finding, first: &Finding) -> bool {
    let is_escape = |finding: &Finding| finding.cause == Some(ErrorKind::InvalidEscape);
    let is_after_alias =
        first.rule == Rule::UndefinedAlias && later.cause == Some(ErrorKind::UnexpectedCharacter);
    later.span.start().line == first.span.start().line
        && (is_after_alias || is_escape(first) && is_escape(later))
}

/// Whether two keys are in one mapping only because of how a mistake between them was read.
fn follows_from(finding: &Finding, mistakes: &[usize]) -> bool {
    let Some(first) = finding
        .related
        .as_ref()
        .map(|related| &related.span)
        .filter(|_| finding.rule == Rule::DuplicateKey)
    else {
        return false;
    };
    let next = mistakes.get(mistakes.partition_point(|&mistake| mistake < first.range.start));
    first.start().column != finding.span.start().column
        && next.is_some_and(|&mistake| mistake <= finding.span.range.start)
}
