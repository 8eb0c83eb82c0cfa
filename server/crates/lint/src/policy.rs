//! Which rules are on, and how much each matters.

use std::sync::{Arc, LazyLock};

use base::{
    Rule, Severity,
    rule::{Check, Options},
};

use crate::{rules, style};

// These lists are searched for each file that is checked.
static ALL: LazyLock<Vec<&Rule>> = LazyLock::new(|| rules::all().collect());
static ON_BY_DEFAULT: LazyLock<Vec<&Rule>> =
    LazyLock::new(|| rules::all().filter(|rule| rule.severity.is_some()).collect());

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    /// The user's choices. `None` switches a rule off.
    choices: Vec<(&'static Rule, Option<Severity>)>,
    options: Vec<(&'static Rule, Arc<Options>)>,
    /// Whether a rule may have any number of findings in one file.
    pub is_uncapped: bool,
    /// Whether comments that switch rules off have no effect.
    pub ignores_comments: bool,
}

impl Policy {
    pub fn set(&mut self, rule: &'static Rule, severity: Option<Severity>) {
        self.reset(rule);
        self.choices.push((rule, severity));
    }

    /// Gives `rule` its own severity again.
    pub fn reset(&mut self, rule: &Rule) {
        self.choices.retain(|&(known, _)| known != rule);
    }

    pub fn set_options(&mut self, rule: &'static Rule, options: Arc<Options>) {
        self.options.retain(|&(known, _)| known != rule);
        self.options.push((rule, options));
    }

    pub fn options(&self, rule: &Rule) -> Arc<Options> {
        let own = self.options.iter().find(|&&(known, _)| known == rule);
        own.map_or_else(|| Arc::new(Options::defaults(rule)), |(_, options)| Arc::clone(options))
    }

    /// Sets what the user has not chosen for `rule` already.
    pub fn set_default(&mut self, rule: &'static Rule, severity: Severity, options: &Arc<Options>) {
        if self.choice(rule).is_none() {
            self.choices.push((rule, Some(severity)));
        }
        if self.options.iter().all(|&(known, _)| known != rule) {
            self.options.push((rule, Arc::clone(options)));
        }
    }

    pub(crate) fn has_style(&self) -> bool {
        self.choices.iter().any(|(rule, severity)| severity.is_some() && style::is_style(rule))
    }

    /// The severity that the user gave to `rule`. It replaces that of each finding.
    pub fn chosen_severity(&self, rule: &Rule) -> Option<Severity> {
        self.choice(rule).flatten()
    }

    pub fn is_on(&self, rule: &Rule) -> bool {
        self.severity(rule).is_some()
    }

    /// Switches off the rules that only the editor shows.
    pub fn drop_hints(&mut self) {
        let chosen = self.choices.iter().map(|&(rule, _)| rule);
        let candidates = ON_BY_DEFAULT.iter().copied().chain(chosen);
        let hints: Vec<_> =
            candidates.filter(|rule| self.severity(rule) == Some(Severity::Hint)).collect();
        hints.into_iter().for_each(|rule| self.set(rule, None));
    }

    /// The checks of the rules that are on, each once.
    pub(crate) fn checks(&self) -> Vec<&'static Check> {
        let adds_rules = self.choices.iter().any(|(rule, _)| rule.severity.is_none());
        let candidates = if adds_rules { &*ALL } else { &*ON_BY_DEFAULT };
        let mut checks: Vec<&'static Check> = Vec::with_capacity(candidates.len());
        for &check in candidates.iter().filter(|rule| self.is_on(rule)).flat_map(|rule| rule.checks)
        {
            if !checks.iter().any(|&known| std::ptr::eq(known, check)) {
                checks.push(check);
            }
        }
        checks
    }

    fn severity(&self, rule: &Rule) -> Option<Severity> {
        self.choice(rule).unwrap_or(rule.severity)
    }

    fn choice(&self, rule: &Rule) -> Option<Option<Severity>> {
        self.choices.iter().find(|&&(known, _)| known == rule).map(|&(_, severity)| severity)
    }
}
